"""What a farm's keys are refused for, and what they get a warning for."""

import re
from datetime import date
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pandas as pd
import psutil
import pytest

import wtmaint
from tests.helpers import write
from wtmaint.scenarios.statefile import read_state

EXAMPLE = Path(__file__).with_name("example") / "in-yaml.yaml"
TOW = "components.main bearing"
LIFT = "components.gearbox.phases.lift"


def message_of(changes, scenario=EXAMPLE):
    with pytest.raises(wtmaint.InputError) as refusal:
        wtmaint.load(scenario, changes)
    return str(refusal.value)


def warnings_of(changes, scenario=EXAMPLE):
    return "\n".join(wtmaint.load(scenario, changes).warnings())


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (
            "technicians.count=4",
            "line 20: `components.4` could never be done: it needs 5 technicians",
        ),
        ("vessels.ctv.seats=2", "`ctv` seats 2"),
        ("vessels.ctv.count=0", "there is no `ctv`"),
        ("distance_km=300", "which is the whole shift"),
        ("components.0.vessel=cvt", "Did you mean `ctv`?"),
        ("vessels.hlv=null", "`components.4.vessel` is `hlv`, which is none of `vessels`"),
        ("vessels.ctv.seat=3", "Did you mean `seats`?"),
        ("unbroken_window=true --set vessels.hlv.charter.days=2", "longer than a charter"),
    ],
)
def test_a_run_refuses_a_job_that_could_never_be_done(change, message, refused):
    assert message in refused(f"simulate farm/reference --set {change}")


# Each case has the change that makes a job impossible, the reason, and one that just mends it.
IMPOSSIBLE = [
    ({"technicians.count": 7}, "8 technicians, and there are 7 ashore", {"technicians.count": 8}),
    (
        {"technicians.count": [8] * 3 + [7] * 9, "vessels.jack-up.months": "4..9"},
        "there are 7 in the months when `jack-up` can do it",
        {"vessels.jack-up.months": "3..9"},
    ),
    (
        {"service.annual.vessel": "ctv", "technicians.count": [8] * 3 + [2] * 6 + [8] * 3},
        "there are 2 in the months when `ctv` can do it",
        {"service.annual.technicians": 2},
    ),
    (
        {"service.annual.vessel": "ctv", "service.annual.months": "10..3"},
        "`ctv` cannot be had in the job's `months`",
        {"service.annual.months": "10..4"},
    ),
    ({"vessels.sov.technicians": 10}, "`sov` has 5 in a shift", {"vessels.sov.technicians": 11}),
    ({"port.technicians": 7}, "the port has 7", {"port.technicians": 8}),
    (
        {"components.trip.vessel": ["launch", "heli"], "components.trip.technicians": 6.1},
        "it needs 7 technicians, and `launch` seats 6; it needs 7 technicians, and `heli` seats 3",
        {"components.trip.technicians": 6},
    ),
    ({"vessels.sov.transfer_hours": 6}, "whole shift", {"vessels.sov.transfer_hours": 5.9}),
    (
        {f"{LIFT}.vessel": "ctv", f"{LIFT}.hours": 6.6},
        "longer than the 6.5 that a shift of `ctv` leaves",
        {f"{LIFT}.hours": 6.5},
    ),
    (
        {f"{TOW}.phases.exchange.unbroken": True},
        "longer than the port's shift",
        {f"{TOW}.phases.exchange.hours": 12},
    ),
    (
        {"vessels.tugs.tow_speed_kmh": 0.4},
        "275 hours, which is longer than a charter of `tugs`",
        {"vessels.tugs.charter.finish_job": True},
    ),
    (
        {"vessels.tugs.charter": None, "vessels.tugs.dates": "06-01..06-01", "distance_km": 150},
        "25 hours, which is longer than the season of `tugs`",
        {"vessels.tugs.dates": "06-01..06-02"},
    ),
    (
        {"vessels.jack-up.charter": None, "vessels.jack-up.dates": "06-01..06-01"}
        | {"vessels.jack-up.transfer_hours": 5.5},
        "14 hours, which is longer than the season of `jack-up` leaves",
        {"vessels.jack-up.finish_job": True},
    ),
    (
        {"vessels.jack-up.dates": "12-20..01-07"},
        "no charter of 20 days fits into the season of `jack-up`",
        {"vessels.jack-up.dates": "12-20..01-08"},
    ),
    (
        {"vessels.jack-up.months": 7, "years": 0.4},
        "the season of `jack-up` lies outside the horizon",
        {"years": 0.6},
    ),
    (
        {"vessels.jack-up.dates": "2020-05-01..2020-09-01"},
        "the season of `jack-up` lies outside the horizon",
        {"vessels.jack-up.dates": "2040-05-01..2040-09-01"},
    ),
    (
        {"vessels.sov.port_call": {"every_days": 2, "hours": 37}},
        "`sov` is away for 48.0 hours in every 2 days",
        {"vessels.sov.port_call.hours": 36},
    ),
]


@pytest.mark.parametrize(("changes", "reason", "mend"), IMPOSSIBLE, ids=range(len(IMPOSSIBLE)))
def test_an_impossible_job_is_refused_until_it_is_possible(changes, reason, mend):
    message = message_of(changes)
    assert "could never be done: " in message
    assert reason in message
    assert "\n  " in message  # It has a remedy.
    wtmaint.load(EXAMPLE, changes | mend)


def test_a_failure_that_never_arises_needs_no_means():
    changes = {"port.technicians": 7, f"{TOW}.rate_per_year": 0}
    form = wtmaint.load(EXAMPLE, changes).state_form()
    assert form.irreparable == {"main bearing": "it needs 8 technicians, and the port has 7"}


CONTRADICTIONS = [
    ({"components.trip.vessel": None}, "`components.1.vessel` is missing"),
    ({f"{LIFT}.technicians": None}, "`components.3.phases.1.technicians` is missing"),
    ({f"{TOW}.phases.exchange.technicians": None}, "phases.2.technicians` is missing"),
    ({f"{TOW}.phases.1.tow": "out"}, "`components.4.phases` do not make a tow"),
    ({f"{TOW}.phases.3": {"hours": 2, "vessel": "tugs"}}, "do not make a tow"),
    ({f"{TOW}.phases.exchange.vessel": "sov"}, "must be `port` between the tows"),
    ({"components.trip.vessel": "port"}, "is `port`, but the turbine is not there"),
    ({f"{TOW}.phases.1.vessel": "sov", f"{TOW}.technicians": 2}, "`sov`, which cannot tow"),
    ({"vessels.tugs.tow_speed_kmh": None}, "`tugs`, which cannot tow"),
    ({"port": None}, "the farm has no `port`"),
    ({f"{TOW}.stops": "work"}, "`components.4.stops` is not for a job with a tow"),
    ({f"{TOW}.assets": ["A1", "OSS"]}, "tows an asset that is no turbine"),
    ({"layout.A1.upstream": "A2"}, "leads in a circle: A1 → A2 → A1"),
    ({"layout.OSS.upstream": "OSS"}, "leads in a circle: OSS → OSS"),
    ({"layout.A1.upstream": "OSX"}, "Did you mean `OSS`?"),
    ({"layout.B1.name": "A1"}, "`layout.3.name` repeats `A1`"),
    ({"layout.B1.name": "cable of A1"}, "is a cable's name"),
    ({"service.survey.name": "annual"}, "`service.1.name` repeats `annual`"),
    ({"shared_assets.0.name": "OSS"}, "is in the layout too"),
    ({"layout.B1": {"name": "B1", "x_km": 1, "y_km": 2}}, "`layout.3` has `x_km`"),
    ({"layout.B1": {"name": "B1"}}, "`layout.3` has no coordinates"),
    ({"turbines": 4}, "`turbines` is 4, and `layout` lists 3 turbines"),
    ({"vessels.launch.mother": None}, "`vessels.launch.mother` is missing"),
    ({"vessels.launch.mother": "ctv"}, "is `ctv`, which is no SOV among `vessels`"),
    ({"vessels.sov.count": 0}, "is `sov`, whose `count` is 0"),
    ({"vessels.launch.charter": {"lead_days": 1, "days": 5}}, "is not for a daughter"),
    ({"components.cable fault.assets": "aray cable"}, "Did you mean `array cable`?"),
    ({"components.trip.stock": "gerbox"}, "Did you mean `gearbox`?"),
    ({"components.trip.stock": "trip"}, "which has no stock of its own"),
    ({"layout.A1.type": "smal"}, "`turbine_types.small` is no turbine's `type`"),
    (
        {f"service.annual.{k}": v for k, v in [("every_months", None), ("assembly", "drive")]}
        | {"service.annual.every_running_days": 300},
        "is `drive`, which is no component's `assembly`",
    ),
    ({"vessels.tugs.finish_job": True}, "Give it as `charter.finish_job`."),
    ({"first_year": None}, "the horizon has no calendar year"),
    ({"first_year": 2022}, "line 12: `layout.2.commissioned` is 2022-03-25, after the horizon"),
]


@pytest.mark.parametrize(("changes", "message"), CONTRADICTIONS, ids=range(len(CONTRADICTIONS)))
def test_keys_that_contradict_each_other_are_refused(changes, message):
    assert message in message_of(changes)


def test_a_string_of_cables_has_a_limit():
    rows = [{"name": f"T{k}", "upstream": f"T{k - 1}" if k else None} for k in range(201)]
    changes = {"layout": rows, "turbines": None}
    assert "limit of 200 cables" in message_of(changes, "farm/reference")
    assert wtmaint.load("farm/reference", changes | {"layout": rows[:200]}).turbines == 200


def test_a_farm_that_would_not_fit_in_memory_is_refused(monkeypatch):
    monkeypatch.setattr(psutil, "virtual_memory", lambda: SimpleNamespace(total=2e9))
    job = {"rate_per_year": 1, "hours": 2, "technicians": 2, "vessel": "ctv"}
    many = {"components": [job | {"name": f"part {k}"} for k in range(1000)]}
    assert wtmaint.load("farm/reference", many).turbines == 80
    assert "GB of memory" in message_of(many | {"turbines": 2000}, "farm/reference")
    # Each distinct limit has a table of hourly weather.
    limited = [part | {"wind_ms": 10 + k / 100} for k, part in enumerate(many["components"])]
    assert "GB of memory" in message_of({"components": limited}, "farm/reference")


def test_a_shared_asset_named_turbine_is_no_turbine():
    farm = wtmaint.load("farm/wearing", {"shared_assets.2.name": "turbine"})
    assert sum(asset.is_among(None) for asset in farm.assets()) == farm.turbines


def test_a_name_may_be_in_another_case():
    changes = {
        "vessels.launch.mother": "SOV",
        "layout.A2.upstream": "a1",
        f"{LIFT}.vessel": "Jack-Up",
    }
    assert wtmaint.load(EXAMPLE, changes) == wtmaint.load(EXAMPLE)


IDLE = [
    ({"vessels.heli.wave_m": 2}, "`vessels.heli.wave_m` has no effect"),
    ({"components.0.technicians": 1}, "`components.0.technicians` has no effect"),
    ({f"{TOW}.phases.exchange.wind_ms": 9}, "`components.4.phases.2.wind_ms` has no effect"),
    (
        {"vessels.ctv.charter": {"lead_days": 1, "days": 9, "finish_job": True}},
        "`vessels.ctv.charter.finish_job` has no effect",
    ),
    ({"vessels.ctv.finish_job": True}, "`vessels.ctv.finish_job` has no effect"),
    ({f"{TOW}.vessel": "ctv"}, "`components.4.vessel` has no effect"),
    ({"vessels.jack-up.cost_per_hour": 9}, "`vessels.jack-up.cost_per_hour` has no effect"),
    (
        {"vessels.jack-up.speed_kmh": 9, "vessels.jack-up.distance_km": 9},
        "`vessels.jack-up.distance_km` has no effect",
    ),
    ({"components.trip.spares": 2}, "`components.1.spares` has no effect"),
    (
        {"vessels.tugs.charter.order_at_output": 0.9, "shared_assets": []}
        | {"service.survey.assets": "substation"}
        | {f"components.{k}.derate": 0 for k in range(6)},
        "`vessels.tugs.charter.order_at_output` has no effect",
    ),
    ({"components.trip.vessel": "sov"}, "no job names `heli` as its `vessel`"),
    ({"components.trip.technicians": 4}, "`components.1.vessel: heli` has no effect"),
    ({"components.0.vessel": ["none", "sov"], "components.0.technicians": 0}, "takes all the work"),
    ({"layout.A2.type": "large", "layout.B1.type": "lrage"}, "`large` and `lrage` all have"),
]


@pytest.mark.parametrize(("changes", "warning"), IDLE, ids=range(len(IDLE)))
def test_a_key_that_changes_nothing_gets_a_warning(changes, warning):
    assert warning in warnings_of(changes)


def test_a_daughter_is_under_way_only_in_a_layout():
    fuel = {"vessels.launch.cost_per_hour": 100}
    assert warnings_of(fuel) == ""
    no_layout = {"layout": None, "turbines": 3, "turbine_types": {}}
    no_layout |= {"components.cable fault.assets": None, "service.survey.assets": "switchgear"}
    assert "`vessels.launch.cost_per_hour` has no effect" in warnings_of(fuel | no_layout)


def test_a_mobilisation_fee_without_a_season_is_paid_and_so_gets_no_warning():
    assert warnings_of({"vessels.sov.mobilisation_fee": 100}) == ""


def test_the_example_gets_no_warning():
    assert warnings_of({}) == ""


def site_with(is_calm):
    """A year in which the waves are 1 m in the calm hours, and 3 m in the others."""
    times = pd.date_range("2021-01-01", periods=8760, freq="h")
    waves = np.where(is_calm(np.arange(8760)), 1, 3)
    table = pd.DataFrame({"time": times, "wind (m/s)": 9, "wave height (m)": waves})
    table.to_csv("sea.csv", index=False)
    return {"site.weather": "sea.csv", "site.climate": None, "site.drop_stuck": False}


def test_a_rare_window_is_named_with_its_wait_and_its_idle_charters():
    """The one window of 52 hours in every 73 days opens at midnight."""
    changes = site_with(lambda hour: (hour % (73 * 24) < 52) | (hour % 24 > 5))
    assert "weather seldom" not in warnings_of(changes, "farm/reference")
    changes |= {"unbroken_window": True, "components.4.hours": 70}
    found = warnings_of(changes, "farm/reference")
    # The window runs from 6:00 of the day before, and so holds 70 hours exactly once.
    assert "the weather seldom lets `hlv` do `major replacement`" in found
    assert "70 hours on end with waves up to 2 m and wind up to 10 m/s is 36 days" in found
    # A charter meets it if it starts on one of the 25 midnights that leave 70 of its 672 hours.
    assert f"{1 - 25 / 73:.0%} of its charters of 28 days meet none" in found
    finishing = warnings_of(changes | {"vessels.hlv.charter.finish_job": True}, "farm/reference")
    assert f"{1 - 28 / 73:.0%} of its charters" in finishing
    longer = warnings_of(changes | {"components.4.hours": 70.5}, "farm/reference")
    assert "the weather never lets `hlv` do `major replacement`" in longer


def test_the_remedy_for_a_boat_without_a_whole_shift_works():
    changes = site_with(lambda hour: hour % 24 != 17)
    found = warnings_of(changes, "farm/reference")
    assert re.search("the weather never lets `ctv` do `manual reset`.*`part_shifts: true`", found)
    assert "the weather" not in warnings_of(changes | {"part_shifts": True}, "farm/reference")


def test_the_weather_counts_only_in_a_vessels_season_and_for_any_of_a_jobs_vessels():
    changes = site_with(lambda hour: hour < 181 * 24)
    assert "the weather seldom lets `ctv`" in warnings_of(changes, "farm/reference")
    in_spring = warnings_of(changes | {"vessels.ctv.months": "1..6"}, "farm/reference")
    assert "lets `ctv`" not in in_spring
    in_autumn = changes | {"vessels.ctv.months": "7..12"}
    assert "never lets `ctv` do `manual reset`" in warnings_of(in_autumn, "farm/reference")
    flown = {"vessels.heli": {"kind": "helicopter", "seats": 3, "speed_kmh": 200}}
    flown |= {"components.0.vessel": ["ctv", "heli"]}
    assert "`manual reset`" not in warnings_of(in_autumn | flown, "farm/reference")


def test_a_slow_tow_is_named():
    found = warnings_of({"vessels.tugs.tow_speed_kmh": 1})
    assert "seldom lets `tugs` do the tow in of `main bearing` and the tow out of" in found


@pytest.mark.slow
def test_validate_and_the_run_both_name_what_the_weather_never_allows(cli):
    days = pd.date_range("2020-01-01", "2020-12-31")
    rows = "".join(f"{day:%Y-%m-%d},{12 + day.day % 9}\n" for day in days)
    write("daily.csv", f"date,wind (m/s)\n{rows}")
    line = "farm/reference --set site.weather=daily.csv --set site.climate=null --set years=1"
    said = cli(f"validate {line}").err
    for warning in ("no waves for any month", "a record every 24 hours", "fewer than five"):
        assert warning in said
    ended = cli(f"simulate {line} --episodes 2 --no-figures")
    for text in (said, ended.err):
        assert "the weather never lets `hlv` do `major replacement`" in text
    assert 0 < ended.summary["time_availability"][0] < 100


def state_of(rows, changes=()):
    form = wtmaint.load(EXAMPLE, changes).state_form()
    table = write("state.csv", "\n".join(["turbine,component,last_renewed", *rows]))
    return read_state(table, form, date(2030, 1, 11), None)


def test_a_state_file_is_matched_to_the_layout_by_name(caplog):
    rows = ["b1,gearbox,2030-01-08", "A1,gearbox,2030-01-10", "A02,gearbox,2030-01-09"]
    state = state_of(rows)
    assert "cable fault" not in state.components
    ages = state.days_since("last_renewed")[:, state.components.index("gearbox")]
    assert (state.turbines, ages.tolist()) == (["A1", "A02", "b1"], [1, 2, 3])
    with pytest.raises(wtmaint.InputError, match="line 2: the scenario has no turbine `b2`"):
        state_of([rows[0].replace("b1", "b2"), *rows[1:]])
    assert state_of([f"WTG {k},gearbox,2030-01-01" for k in (3, 1, 2)]).turbines[0] == "WTG 3"
    assert "taken in the file's order, as A1, A2 and B1" in caplog.text


def test_a_turbine_needs_rows_only_for_the_components_that_it_has():
    changes = {"components.gearbox.assets": "small"}
    rows = ["A1,gearbox,2030-01-10", "A2,trip,", "B1,trip,"]
    assert state_of(rows, changes).turbines == ["A1", "A2", "B1"]
    with pytest.raises(wtmaint.InputError, match="turbine `A2` has no `gearbox` in the scenario"):
        state_of([*rows, "A2,gearbox,2030-01-10"], changes)
    with pytest.raises(wtmaint.InputError, match="turbine `A1` has 0 rows for `gearbox`"):
        state_of(["A1,trip,", *rows[1:]], changes)
