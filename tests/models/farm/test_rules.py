"""Cases that can be worked out by hand, and what holds on any farm."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import wtmaint
from tests.helpers import batch_of, problem_of, write
from wtmaint.engine.montecarlo import play
from wtmaint.engine.statistics import standard_error
from wtmaint.engine.tuning import tune
from wtmaint.models.farm.dynamics import DIRECT
from wtmaint.models.farm.state import CAUSES
from wtmaint.numerics.keys import Stream

CURVE = {"rated_kw": 1000, "cut_in_ms": 3, "rated_ms": 9, "cut_out_ms": 25}
BOAT = {"seats": 12, "speed_kmh": 50, "transfer_hours": 0.5, "wave_m": 1.5}
CRANE = {"day_rate": 1000, "around_the_clock": True, "wave_m": 1.5}
CRANE["charter"] = {"lead_days": 5, "days": 10, "fee": 7}


@pytest.fixture
def farm():
    """A running turbine earns 100 an hour, and a boat's first team works from 8:30 to 17:30."""

    def make(components, rough_hours=(), **keys):
        times = pd.date_range("2021-01-01", periods=8760, freq="h")
        waves = np.where(np.isin(np.arange(8760), rough_hours), 3, 1)
        pd.DataFrame({"time": times, "wind (m/s)": 10, "wave height (m)": waves}).to_csv(
            "sea.csv", index=False
        )
        return {
            "model": "farm",
            "turbines": 1,
            "years": 40 / 365,
            "site": {"weather": "sea.csv", "power_curve": CURVE, "price_per_mwh": 100},
            "distance_km": 50,
            "technicians": {"count": 10},
            "vessels": {"boat": BOAT, "crane": CRANE},
            "components": [
                {
                    "name": f"part {k}",
                    "rate_per_year": 1e-9,
                    "hours": 4,
                    "technicians": 2,
                    "vessel": "boat",
                }
                | part
                for k, part in enumerate(components)
            ],
        } | keys

    return make


def outcome(scenario, fails_at, rule="on-failure", **given):
    """The totals of an episode whose first units fail after these hours of running."""
    problem = problem_of(scenario)
    batch, policy = batch_of(problem, 1), problem.rule(rule, given)
    batch.farms.units["fails"][0, : len(fails_at)] = fails_at
    np.minimum.at(
        batch.farms.assets["next_failure"][0], problem.layout.unit_asset[: len(fails_at)], fails_at
    )
    for _ in range(problem.steps):
        batch.step(policy(batch.observation))
    years, found = (
        problem.steps / 365,
        dict(zip(problem.indicators, batch.ledger[6:, 0], strict=True)),
    )
    hours = {
        cause: found[f"downtime_{cause}"] * years * problem.scenario.turbines for cause in CAUSES
    }
    totals = dict(zip(problem.parts, batch.ledger[:, 0] * years, strict=False))
    return found | hours | totals | {"down": sum(hours.values())}


def test_a_repair_waits_for_the_boat_and_the_weather_and_carries_over(farm):
    found = outcome(farm([{"hours": 11, "parts": 50}], rough_hours=[24 + 18]), [10])
    assert found["down"] == pytest.approx(3 * 24 + 10.5 - 10)
    assert [found["work"], found["weather"]] == pytest.approx([11, 24])
    assert [found["lost_revenue"], found["parts_cost"]] == pytest.approx([100 * found["down"], 50])


def test_part_shifts_use_the_longest_calm_spell(farm):
    found = outcome(farm([{}], rough_hours=[24 + 9], part_shifts=True), [10])
    assert found["down"] == pytest.approx(24 + 10 + 1.5 + 4 - 10)


@pytest.mark.parametrize(("second_jobs", "restart"), [(False, 24 + 12.5), (True, 17)])
def test_a_team_that_finishes_may_take_a_second_job(farm, second_jobs, restart):
    scenario = farm([{}], turbines=2, technicians={"count": 3}, second_jobs=second_jobs)
    assert outcome(scenario, [1, 2])["down"] == pytest.approx(12.5 - 1 + restart - 2)


@pytest.mark.parametrize(("unbroken", "restart"), [(False, 6 * 24 + 31), (True, 6 * 24 + 21 + 30)])
def test_a_charter_comes_after_its_lead_time_and_is_paid_in_full(farm, unbroken, restart):
    scenario = farm([{"vessel": "crane", "hours": 30}], [6 * 24 + 20], unbroken_window=unbroken)
    found = outcome(scenario, [10])
    assert [found["down"], found["work"]] == pytest.approx([restart - 10, 30])
    assert [found["vessel_cost"], found["charter_fees"]] == pytest.approx([10_000, 7])
    assert outcome(scenario | {"years": 9 / 365}, [10])["vessel_cost"] == pytest.approx(3000)


def test_a_derated_turbine_runs_on_until_the_work_begins(farm):
    found = outcome(farm([{"derate": 0.25}]), [10])
    assert found["down"] == pytest.approx(4)
    assert found["lost_revenue"] == pytest.approx(25 * 22.5 + 400)
    assert found["energy_availability"] == pytest.approx(100 - found["lost_revenue"] / 960)


def test_a_repair_waits_for_its_parts(farm):
    found = outcome(farm([{"parts_lead_days": 3}]), [10])
    assert [found["down"], found["parts"]] == pytest.approx([4 * 24 + 12.5 - 10, 4 * 24 + 7 - 10])


def test_a_cable_stops_its_turbines_which_then_do_not_age(farm):
    cable = {
        "name": "cable",
        "turbines": "2..3",
        "rate_per_year": 1e-9,
        "hours": 4,
        "technicians": 2,
        "vessel": "boat",
    }
    scenario, sound = farm([{}], turbines=4, shared_assets=[cable]), 1e9
    assert outcome(scenario, [sound] * 4 + [10])["down"] == pytest.approx(2 * 26.5)
    # The second turbine's own failure comes 26.5 hours later for it: at 7:30, just after the boat.
    found = outcome(scenario, [sound, 29, sound, sound, 10])
    assert found["down"] == pytest.approx(2 * 26.5 + 24 + 5)

    problem = problem_of(scenario)
    batch = batch_of(problem, 1)
    batch.farms.units["fails"][0, [1, 4]] = batch.farms.assets["next_failure"][0, [1, 4]] = 9, 10
    batch.step(problem.rule("never", {})(batch.observation))
    assert batch.observation["turbines_down"].tolist() == [2]


def test_discounting_weighs_each_day(farm):
    scenario = farm(
        [{"parts": 1000}], technicians={"count": 2, "cost_per_year": 365}, discount_rate=0.5
    )
    found, day = outcome(scenario, [30 * 24]), 1.5 ** (-1 / 365)
    assert found["salaries"] == pytest.approx(2 * (1 - day**40) / (1 - day))
    assert [found["parts_cost"], found["lost_revenue"]] == pytest.approx(
        [1000 * day**30, 1250 * day**30]
    )


def test_a_part_that_wears_out_fails_on_time_unless_it_is_renewed(farm):
    part = {"rate_per_year": None, "life": {"shape": 100, "scale_days": 100.5}, "parts": 900}
    scenario = farm([part | {"preventive": {"hours": 2, "parts": 300}}], years=1)
    rule = "seasonal:jobs=1,max_wait_days=0,months=12,wind_ms=30,renew="
    failing, renewed = wtmaint.evaluate(scenario, [f"{rule}0", f"{rule}80"], episodes=20).to_dict(
        "records"
    )
    assert [failing["failures"], failing["parts_cost"]] == pytest.approx([3, 2700])
    assert [renewed["failures"], renewed["renewals"], renewed["parts_cost"]] == pytest.approx(
        [0, 4, 1200]
    )
    assert renewed["lost_revenue"] == pytest.approx(4 * 2 * 100)


def test_service_that_is_left_undone_costs_as_much_as_doing_it(farm):
    service = {"hours": 20, "technicians": 3, "vessel": "boat", "parts": 500}
    done, undone = (
        outcome(farm([], service=service), [], rule) for rule in ("on-failure", "never")
    )
    assert done["parts_cost"] + done["lost_revenue"] == pytest.approx(2500)
    assert [undone["service_backlog"], undone["direct_cost"]] == pytest.approx([2500, 0])
    assert [done["service_done"], undone["service_done"]] == pytest.approx([100, 0])


@st.composite
def farms(draw):
    def job(name):
        return {
            "name": name,
            "hours": draw(st.floats(0.5, 30)),
            "technicians": draw(st.integers(1, 4)),
            "vessel": draw(st.sampled_from(["boat", "boat", "crane", "barge"])),
            "parts": 100,
            "parts_lead_days": draw(st.sampled_from([0, 0, 2.5])),
        } | draw(st.sampled_from([{"rate_per_year": 25}, {"life": {"shape": 3, "scale_days": 15}}]))

    parts = [
        job(f"part {k}") | {"derate": draw(st.sampled_from([1, 0.4]))}
        for k in range(draw(st.integers(1, 3)))
    ]
    return {
        "extends": "farm/reference",
        "turbines": draw(st.integers(2, 9)),
        "years": 60 / 365,
        "seed": draw(st.integers(0, 99)),
        "discount_rate": 0,
        "technicians": {"count": draw(st.integers(4, 14))},
        "vessels": dict.fromkeys(["ctv", "fsv", "hlv"])
        | {
            "boat": BOAT
            | {"count": draw(st.integers(1, 3)), "seats": draw(st.integers(4, 8)), "wave_m": 3},
            "crane": CRANE | {"wave_m": 4, "count": draw(st.integers(1, 2))},
            "barge": {"wave_m": 3, "day_rate": 5},
        },
        "components": parts,
        "shared_assets": [job("cable") | {"turbines": [1, 2]}] * draw(st.booleans()),
        "service": {"vessel": "boat", "hours": 25},
        **{key: draw(st.booleans()) for key in ("second_jobs", "part_shifts", "unbroken_window")},
    }


@pytest.mark.slow
@settings(max_examples=25)
@given(farms())
def test_any_farm_keeps_its_books_and_uses_nothing_twice(keys):
    problem = problem_of(keys)
    scenario, rule = (
        problem.scenario,
        {"jobs": 1, "max_wait_days": 0, "months": 12, "wind_ms": 12, "renew": 60},
    )
    policy, batch = problem.rule("seasonal", rule), batch_of(problem, 2)
    played = play(problem, policy, 2, Stream.SCORING)
    stepped = play(problem, lambda seen: policy(seen), 2, Stream.SCORING)
    np.testing.assert_array_equal(played.parts, stepped.parts)

    found = dict(zip(problem.indicators, played.indicators, strict=True))
    hours = [found[f"downtime_{cause}"] for cause in CAUSES]
    assert min(hours) > -1e-6
    assert sum(hours) == pytest.approx(87.6 * (100 - found["time_availability"]))
    assert found["direct_cost"] == pytest.approx(sum(found[name] for name in DIRECT))
    assert played.parts[:, :5].sum() / 2 == pytest.approx(
        found["direct_cost"] + found["lost_revenue"]
    )
    events = problem.trace(policy, batch.farms.today["future"].copy())["events"]
    own = 5 * 365 + scenario.technicians.count * 80_000
    assert events["cost"].sum() / 2 / scenario.years + own == pytest.approx(found["direct_cost"])

    visits = events.dropna(subset="craft")
    teams = visits[~visits["second_job"].astype(bool)]
    assert (
        teams.groupby(["episode", "day"])["technicians"].sum().max() <= scenario.technicians.count
    )
    assert not visits.dropna(subset="turbine").duplicated(["episode", "day", "turbine"]).any()
    for name, rows in teams.groupby("vessel"):
        vessel, loads = (
            scenario.vessels[name],
            rows.groupby(["episode", "day", "craft"])["technicians"],
        )
        assert rows["craft"].max() <= vessel.count
        if vessel.is_boat:
            assert loads.sum().max() <= vessel.seats
        else:
            turns = rows.sort_values("from_hour")
            before = turns.groupby(["episode", "day", "craft"])["until_hour"].shift()
            assert not (turns["from_hour"] < before).any()
    for _, day in visits[visits["vessel"] == "boat"].groupby(["episode", "day", "craft"]):
        at_work = (day["from_hour"].to_numpy() <= day[["from_hour"]].to_numpy()) & (
            day[["from_hour"]].to_numpy() < day["until_hour"].to_numpy()
        )
        assert (at_work @ day["technicians"].to_numpy(int)).max() <= day.loc[
            ~day["second_job"].astype(bool), "technicians"
        ].sum()


@settings(max_examples=15)
@given(farms())
def test_nothing_stays_broken_once_the_failures_stop(keys):
    problem = problem_of(keys | {"years": 1.5})
    batch, policy = batch_of(problem, 2), problem.rule("on-failure", {})
    problem.advance(batch, policy, 40)
    assert batch.farms.today["failures"].all()
    for _ in range(problem.steps - 40):
        batch.farms.units["fails"] = batch.farms.assets["next_failure"] = np.inf
        problem.advance(batch, policy, 1)
        batch.farms.units["fails"] = np.inf
    assert batch.farms.today["queued"].max() <= 1  # A new part may fail on its first day.
    assert (batch.farms.units["failed_at"][batch.farms.units["state"] == 1] > 24 * 450).all()


def test_tuned_seasonal_beats_on_failure():
    problem = problem_of("farm/reference", {"years": 4})
    problem.tuning_episodes = 16
    rules = [problem.rule(name, tune(problem, name, {})) for name in ("on-failure", "seasonal")]
    gains = np.subtract(*(play(problem, rule, 40, Stream.SCORING).objective for rule in rules))
    assert gains.mean() > 3 * standard_error(gains)


def test_the_bundled_farm_uses_every_extension():
    scenario = wtmaint.load("farm/wearing")
    rule = "seasonal:jobs=2,max_wait_days=200,months=6,wind_ms=12,renew=70"
    results = wtmaint.simulate(scenario, rule, episodes=4, trace=0).iloc[0]
    assert min(results["renewals"], results["downtime_parts"], scenario.discount_rate) > 0
    assert scenario.shared_assets
    assert any(part.derate < 1 for part in scenario.components)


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
        ("service.vessel=fsv", "is no crew boat"),
        ("unbroken_window=true --set vessels.hlv.charter.days=2", "longer than a charter"),
    ],
)
def test_a_job_that_could_never_be_done_is_refused(change, message, refused):
    assert message in refused(f"simulate farm/reference --set {change}")


def test_weather_that_does_not_suit_is_said_before_the_run(cli):
    days = pd.date_range("2020-01-01", "2020-12-31")
    write(
        "daily.csv",
        "date,wind (m/s)\n" + "".join(f"{day:%Y-%m-%d},{12 + day.day % 9}\n" for day in days),
    )
    line = "farm/reference --set site.weather=daily.csv --set site.climate=null --set years=1"
    said = cli(f"validate {line}").err
    for warning in ("no waves for any month", "a record every 24 hours", "fewer than five"):
        assert warning in said
    ended = cli(f"simulate {line} --episodes 2 --no-figures")
    assert "the weather never lets `hlv` do `major replacement`" in ended.err
    assert 0 < ended.summary["time_availability"][0] < 100


@pytest.mark.parametrize("hourly_prices", [False, True])
def test_the_cost_of_waiting_follows_the_season_and_the_fault(farm, hourly_prices):
    """In December the price is double, and the boat can sail only on every third day."""
    rough = [hour for hour in range(334 * 24, 8760) if (hour // 24 - 335) % 3]
    cable = {"name": "cable", "rate_per_year": 1e-9, "hours": 4, "technicians": 2, "vessel": "boat"}
    scenario = farm([{}, {"derate": 0.25}, {"vessel": "barge"}], rough, turbines=3, years=0.02)
    scenario |= {"vessels": {"boat": BOAT, "barge": {}}, "shared_assets": [cable]}
    scenario["site"]["price_per_mwh"] = [100] * 11 + [200]
    if hourly_prices:
        times = pd.date_range("2021-01-01", periods=8760, freq="h")
        prices = pd.DataFrame({"time": times, "price": np.where(times.month == 12, 200, 100)})
        scenario["site"]["price_per_mwh"] = str(write("prices.csv", prices.to_csv(index=False)))
    rows = ["turbine,component,failed", *(f"T{k},part {k},yes" for k in range(3)), ",cable,yes"]
    state = write("state.csv", "\n".join(rows))

    def costs(today):
        plan = wtmaint.advise(scenario, state, today, "on-failure", episodes=2).tables["plan"]
        return plan.set_index("component")["cost_of_waiting"].sort_index().tolist()

    assert costs("2027-08-10") == pytest.approx([3 * 2400, 2400, 600, 2400])
    # Each vessel's last wait ends at noon on 1 January, when the price has fallen again.
    by_boat = (9 * 3 * 4800 + 2.5 * 4800 + 0.5 * 2400) / 10
    by_barge = (30 * 4800 + 0.5 * 4800 + 0.5 * 2400) / 31
    assert costs("2027-12-10") == pytest.approx([3 * by_boat, by_boat, by_boat / 4, by_barge])
