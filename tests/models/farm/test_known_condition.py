"""Known defects, inspections and blade readings in a farm's state file, worked out by hand."""

import math
from datetime import date

import numpy as np
import pytest

import wtmaint
from tests.helpers import problem_of, write
from tests.models.farm.by_hand import JOB, farm
from tests.models.farm.test_today import LIFT, TODAY, advice
from wtmaint.engine.montecarlo import first_scored_keys
from wtmaint.models.farm.outlook import FarmOutlook
from wtmaint.scenarios.statefile import read_state

WARNED = {"name": "gearbox", "rate_per_year": 1e-4, "warning": {"shape": 1, "scale_days": 100}}
SENSED = WARNED | {"monitoring": {"detection": 1, "error_days": 2}}
RENEWED = {"preventive": {"hours": 2, "parts": 700}, "parts": 5000}
LOOK = JOB | {"name": "survey", "components": ["gearbox"], "every_months": 1, "hours": 1}
AT_ONCE = "campaign:wind_ms=99,planned_wind_ms=99,group=0,last_renewal_days=0,last_upkeep_days=0"
CRANE_AT_ONCE = ",crane.jobs=1,crane.season=1,crane.last_days=0,crane.planned=1"


def reasons(results):
    return results.tables["plan"]["reason"].tolist()


def started(scenario, header, *rows, episodes=4000):
    """The hidden state in which many episodes start."""
    loaded = wtmaint.load(scenario)
    path = write("state.csv", "\n".join([f"turbine,component,{header}", *rows]))
    state = read_state(path, loaded.state_form(), date.fromisoformat(TODAY), None)
    outlook = FarmOutlook(loaded, state)
    return outlook.batch(first_scored_keys(outlook, episodes)).farms


def test_a_known_defect_is_renewed_when_its_part_comes():
    scenario = farm([WARNED | RENEWED | {"parts_lead_days": 12}])
    plan, _, results = advice(scenario, "found_on", "A,gearbox,2027-02-21", policy="on-alarm")
    assert plan == [(4, "A", "renew")]
    # What is left of an exponential warning has the median 100 ln 2, or 69 days.
    assert reasons(results) == [
        "defect found on 2027-02-21, and would fail about 2027-05-09; "
        "its part comes on 2027-03-05; 2 technicians, by boat"
    ]
    assert results.tables["plan"]["expected_cost"][0] == pytest.approx(700 + 200)
    assert "Known defects are seen to: A gearbox on 2027-03-05." in results.notes


def test_a_defect_falls_due_when_its_prognosis_is_within_the_margin():
    rule = f"{AT_ONCE}{CRANE_AT_ONCE},gearbox.margin_days=20"
    header = "defect,remaining_life_days"
    plan, _, _ = advice(farm([SENSED | RENEWED]), header, "A,gearbox,yes,30.5", policy=rule)
    assert plan == [(11, "A", "renew")]


def test_a_defect_that_is_ignored_fails_as_foretold():
    header = "defect,remaining_life_days"
    plan, _, results = advice(farm([SENSED | RENEWED]), header, "A,gearbox,yes,10")
    assert plan == [(10, "A", "repair")]
    assert reasons(results)[0].startswith("is expected to fail about 2027-03-1")
    assert "A gearbox on 2027-03-11 (after it is expected to fail)" in results.notes[0]


@pytest.mark.parametrize(("prognosis", "waited"), [("", 9), ("45", 6)])
def test_a_defect_has_waited_since_it_fell_due(prognosis, waited):
    """Otherwise each day's advice would put the order off anew."""
    rule = f"{AT_ONCE}{CRANE_AT_ONCE},gearbox.margin_days=50"
    row = f"A,gearbox,2027-02-21,{prognosis}"
    _, _, results = advice(farm([SENSED | LIFT]), "found_on,remaining_life_days", row, policy=rule)
    assert reasons(results)[0].startswith(f"for 1 job after a wait of {waited} days")


def test_the_one_spare_goes_to_a_failure_before_an_older_defect():
    scenario = farm([WARNED | RENEWED | {"parts_lead_days": 30, "spares": 1}], turbines=2)
    rows = ["A,gearbox,2027-02-09,,1", "B,gearbox,,2027-02-21,"]
    plan, _, _ = advice(scenario, "found_on,failed_on,spares", *rows, policy="on-alarm")
    assert plan == [(0, "B", "repair"), (10, "A", "renew")]


def test_a_renewal_that_is_begun_is_finished():
    header = "defect,hours_left"
    plan, costs, results = advice(farm([WARNED | RENEWED]), header, "A,gearbox,yes,0.5")
    assert plan == [(0, "A", "renew")]
    assert reasons(results)[0].endswith("for the last 0.5 hours")
    assert (costs["lost_revenue"], costs["expected_parts"]) == (900, 1)


def test_the_remaining_life_follows_the_warning_and_the_prognosis():
    days = started(farm([WARNED]), "defect", "A,gearbox,yes").lives[:, 0] / 24
    assert days.mean() == pytest.approx(100, abs=6)
    assert (days > 200).mean() == pytest.approx(math.exp(-2), abs=0.02)
    # An exponential prior moves a Gaussian likelihood by its variance over the prior's mean.
    sensed = WARNED | {"monitoring": {"detection": 1, "error_days": 20}}
    days = started(farm([sensed]), "defect,RUL", "A,gearbox,yes,150").lives[:, 0] / 24
    assert (days.mean(), days.std()) == pytest.approx((150 - 20**2 / 100, 20), abs=1.2)


@pytest.mark.parametrize(
    ("sensors", "inspected", "missed"),
    [(None, "", 1), ({"detection": 0.6}, "", 0.4), (None, TODAY, 0.25)],
)
def test_a_part_without_a_finding_may_hide_a_defect(sensors, inspected, missed):
    """Half of all parts have a defect, as the warning is as long as the life on average."""
    part = WARNED | {"rate_per_year": 3.65, "monitoring": sensors}
    scenario = farm([part], inspections=[LOOK | {"detection": 0.75}])
    farms = started(scenario, "last_inspected", f"A,gearbox,{inspected}")
    assert farms.defects["is_present"].mean() == pytest.approx(missed / (1 + missed), abs=0.03)
    assert not farms.findings["defect_found"].any()


def test_an_inspection_is_due_an_interval_after_the_last():
    scenario = farm([WARNED], inspections=[LOOK], turbines=2)
    rows = ["A,gearbox,2027-02-09", "B,gearbox,"]
    plan, _, results = advice(scenario, "last_inspected", *rows, policy="on-alarm")
    assert plan == [(0, "B", "inspect"), (10, "A", "inspect"), (30, "B", "inspect")]
    assert set(reasons(results)) == {"of gearbox; 2 technicians, by boat"}


def eroding(rate_per_year=0.1, error=0.0, **keys):
    erosion = {
        "rotor": {"radius_m": 60, "rpm": {3: 12, 25: 12}},
        "coating": {"c2": 5, "mean_rate_per_year": rate_per_year, "spread": 0.5},
        "inspection_error": error,
        "severities": [
            {"damage": 0.2, "hours": 2, "parts": 200},
            {"damage": 0.5, "hours": 5, "parts": 900},
        ],
    }
    scenario = farm([{}, {"name": "blade", "rate_per_year": None, "erosion": erosion}], **keys)
    scenario["site"]["climate"] = {"rain_mm": 70, "wet_share": 0.5}
    return scenario


READ = "last_renewed,last_inspected,damage"


def test_a_blade_gets_the_repair_of_the_damage_that_was_read():
    damages = {"A": 0.15, "B": 0.3, "C": 0.6}
    rows = [f"{name},blade,2023-03-01,{TODAY},{damage}" for name, damage in damages.items()]
    plan, _, results = advice(eroding(turbines=3), READ, *rows, policy="on-alarm")
    assert plan == [(0, "C", "repair blade"), (0, "B", "repair blade")]
    assert [reason[:20] for reason in reasons(results)] == [
        "estimated damage 60%",
        "estimated damage 30%",
    ]
    assert results.tables["plan"]["expected_cost"].tolist() == pytest.approx([1400, 400])


def test_a_reading_tells_how_fast_a_blade_has_worn_since():
    """It lost 0.4 in two years, which is twice the mean rate. A year has passed since."""
    farms = started(eroding(), READ, "A,blade,2024-03-01,2026-03-01,0.4", episodes=500)
    assert farms.readings["damage"].mean() == pytest.approx(0.6, abs=0.02)
    assert farms.blades["damage"].mean() == pytest.approx(0.6, abs=0.02)


def test_an_exact_reading_is_believed():
    scenario = eroding(2, inspections=[LOOK | {"components": ["blade"]}])
    problem = problem_of(scenario)
    batch = problem.batch(first_scored_keys(problem, 50))
    only_looks = {"blade.damage": 0, "last_upkeep_days": 0, "planned_wind_ms": 99}
    problem.advance(batch, problem.rule("campaign", only_looks), 31)
    true, believed = batch.farms.blades["damage"], batch.farms.readings["damage"]
    assert true.std() > 0.05
    assert np.abs(believed - true).max() < 0.01


@pytest.mark.parametrize(
    ("part", "header", "cells", "message"),
    [
        ({}, "defect", "yes", "has a defect, and no `warning`"),
        (WARNED, "defect,RUL", "yes,30", "has a prognosis, and no `monitoring`"),
        (SENSED, "defect,RUL", "no,30", "has a prognosis, and no known defect"),
        (WARNED, "defect,found_on", "no,2027-02-01", "contradicts the column `defect`"),
        (WARNED, "found_on,last_renewed", "2027-02-01,2027-02-02", "renewed after its defect"),
        (WARNED, "found_on,failed_on", "2027-02-02,2027-02-01", "failed before its defect"),
    ],
)
def test_a_finding_that_cannot_be_is_refused(part, header, cells, message):
    with pytest.raises(wtmaint.InputError, match=f"line 2.*{message}"):
        advice(farm([part | {"name": "gearbox"}]), header, f"A,gearbox,{cells}")
