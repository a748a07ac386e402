"""Warnings, monitoring, inspections and erosion, against formulas and the model `erosion`."""

import math

import numpy as np
import pytest
from scipy import stats

import wtmaint
from tests.helpers import batch_of, problem_of
from tests.models.farm.by_hand import BLADES, JOB, RELEASED_RULES, farm, play_days, rule_of
from wtmaint.engine.statistics import standard_error

PROMPT = {"vessel": "none", "hours": 0.01}
"""Work that needs no vessel, and hardly any time."""
SHARP = 100
"""The Weibull shape of a warning that is all but fixed."""


def by_episode(scenario, episodes, rule="on-alarm", **settings):
    """Each part of the cost and each indicator, with a value for each episode."""
    problem = problem_of(scenario)
    batch = batch_of(problem, episodes)
    play_days(problem, batch, rule_of(problem, rule, **settings), problem.steps)
    return dict(zip((*problem.parts, *problem.indicators), batch.ledger, strict=True))


def long_lived(warning_days, inspections=(), **keys):
    """20 lives end in each episode. Few of them are shorter than a year."""
    warning = {"shape": SHARP, "scale_days": warning_days / math.gamma(1 + 1 / SHARP)}
    part = PROMPT | {"rate_per_year": 0.02, "warning": warning} | keys
    inspections = [PROMPT | {"components": "part 0"} | keys for keys in inspections]
    return farm([part], turbines=40, years=25, inspections=inspections)


def assert_prevents(share, scenario):
    """Short lives, and the wait from a finding until midnight, are worth under 0.01."""
    neglected = by_episode(scenario, 200, "on-failure")["failures"]
    heeded = by_episode(scenario, 200)
    prevented = (neglected - heeded["failures"]) / neglected.mean()
    assert prevented.mean() == pytest.approx(share, abs=4 * standard_error(prevented) + 0.01)
    renewed = heeded["renewals"] / neglected.mean()
    assert renewed.mean() == pytest.approx(share, abs=4 * standard_error(renewed) + 0.01)


@pytest.mark.parametrize(
    ("detection", "days", "months"), [(1, 120, 12), (0.6, 240, 12), (0.9, 60, 6)]
)
def test_inspections_prevent_the_failures_whose_warning_they_fall_in(detection, days, months):
    scenario = long_lived(days, [{"every_months": months, "detection": detection}])
    assert_prevents(detection * days / (365 * months / 12), scenario)


def test_each_inspection_has_its_own_chance_to_find_a_defect():
    assert_prevents(1 - 0.6**2, long_lived(182, [{"every_months": 3, "detection": 0.4}]))


@pytest.mark.parametrize("detection", [0.3, 0.8, 1])
def test_monitoring_prevents_the_share_that_it_detects(detection):
    assert_prevents(detection, long_lived(60, monitoring={"detection": detection}))


def test_inspections_find_their_share_of_what_monitoring_misses():
    scenario = long_lived(146, [{"every_months": 12}], monitoring={"detection": 0.5})
    assert_prevents(0.5 + 0.5 * 146 / 365, scenario)


@pytest.mark.parametrize("rule", ["on-failure", "on-alarm"])
def test_false_alarms_come_at_their_rate_and_cost_a_visit_if_they_are_heeded(rule):
    """An alarm that comes while the last one's check is still open shares that visit."""
    sensors = {"detection": 0, "false_alarms_per_year": 0.5, "cost_per_year": 30}
    sensors["visit"] = {"hours": 3, "parts": 7}
    part = {"warning": {"shape": 2, "scale_days": 50}, "monitoring": sensors}
    found = by_episode(farm([part], turbines=20, years=10), 40, rule)

    alarms = 10 * found["false_alarms"]
    assert alarms.mean() == pytest.approx(100, abs=4 * math.sqrt(100 / 40))
    assert 0.001 < stats.chi2.cdf(39 * alarms.var(ddof=1) / 100, 39) < 0.999
    visits = found["false_alarms"].mean() * (rule == "on-alarm")
    assert found["parts_cost"].mean() == pytest.approx(7 * visits, rel=0.005)
    assert found["lost_revenue"].mean() == pytest.approx(3 * 100 * visits, rel=0.005)
    assert found["fixed_cost"] == pytest.approx(20 * 30)
    assert not (found["failures"] + found["defects_found"] + found["renewals"]).any()


@pytest.mark.parametrize("correlation", [0, 0.9])
def test_prognoses_err_by_as_much_as_they_say(correlation):
    """Every part has its defect, and so its alarm, from the first day."""
    sensors = {"detection": 1, "error_days": 40, "correlation": correlation}
    part = {"life": {"shape": 10, "scale_days": 300}, "monitoring": sensors}
    problem = problem_of(
        farm([part | {"warning": {"shape": SHARP, "scale_days": 900}}], turbines=400)
    )
    batch = batch_of(problem, 5)
    lives = batch.farms.lives[:, problem.params.watched["unit"]] / 24
    for day in (0, 30):
        play_days(problem, batch, problem.rule("on-failure", {}), day)
        sd = 40 / math.sqrt(1 + day * (1 - correlation) / (1 + correlation))
        assert batch.observation["remaining_life_sd"] == pytest.approx(sd)
        errors = batch.observation["remaining_life_days"] - (lives - day)
        assert stats.kstest(errors.ravel() / sd, "norm").pvalue > 0.001


def busy_farm(inspections=(), **keys):
    """Two parts fail often, and one of them needs the chartered crane."""
    gearbox = {"life": {"shape": 3, "scale_days": 200}, "vessel": "crane", "parts": 900}
    gearbox |= {"spares": 1, "parts_lead_days": 20}
    trip = {"rate_per_year": 4, "parts": 10}
    service = JOB | {"hours": 20, "overdue_factor": 1.5, "every_months": 6}
    parts = [gearbox | keys, trip | keys]
    return farm(parts, range(0, 8760, 100), turbines=6, years=3, service=service) | {
        "inspections": inspections
    }


@pytest.mark.parametrize("rule", [*RELEASED_RULES, "on-alarm"])
def test_a_warning_changes_no_failure(rule):
    plain = by_episode(busy_farm(), 3, rule)
    warned = by_episode(busy_farm(warning={"shape": 2, "scale_days": 30}), 3, rule)
    assert plain["failures"].all()
    np.testing.assert_equal(warned, plain)


@pytest.mark.parametrize("rule", RELEASED_RULES)
def test_the_released_rules_ignore_alarms_and_make_no_inspections(rule):
    watched = busy_farm(
        [JOB | {"components": ["part 0", "part 1"], "every_months": 1, "parts": 5}],
        warning={"shape": 2, "scale_days": 30},
        monitoring={"detection": 0.9, "false_alarms_per_year": 2},
    )
    found = by_episode(watched, 3, rule)
    plain = by_episode(busy_farm(), 3, rule)
    for name in ("defects_found", "false_alarms"):
        assert found.pop(name).all()
    del found["uncharged_repairs"]  # It counts the defects that are known at the end.
    for name, values in found.items():
        assert values == pytest.approx(plain[name]), name
    assert by_episode(watched, 3)["inspections"].all()


@pytest.mark.slow
@pytest.mark.parametrize(
    ("rule", "settings"), [("never", {}), ("threshold", {"damage": 0.6, "stop": 0})]
)
def test_without_weather_travel_or_want_of_people_blades_cost_what_erosion_says(rule, settings):
    """`erosion` acts at the start of a month, so its cycles of 3 to 5 years are 1% to 2% longer.

    Its loss of output rises evenly with the damage, and the farm's in ten steps.
    """
    site = wtmaint.load("erosion/mild").site.model_dump(exclude_unset=True)
    blade = {key: BLADES["erosion"][key] for key in ("rotor", "coating")}
    blade["coating"] = {"c2": 5, "mean_rate_per_year": 0.2, "spread": 0.2}
    edges = [0.2, 0.4, 0.8, 0.9, 1.0]
    prices = [0, 5000, 10_000, 20_000, 40_000, 80_000, 160_000]
    certain = {"p1_workable": 1, "p2_forecast_window": 1, "p3_forecast_holds": 1}
    erosion = blade | {
        "model": "erosion",
        "years": 50,
        "site": site,
        "energy_loss": 0.02,
        "severity_edges": edges,
        "access": [certain | {"month": m + 1, "severity": s} for m, s in np.ndindex(12, 7)],
        "jobs": [{"booking": 0, "access": 0, "work": price, "hours": 0} for price in prices],
    }
    expected = by_episode(erosion, 2000, rule, **settings)

    blade["severities"] = [
        {"damage": damage, "loss": 0.02 * (damage + 0.05), "hours": 0.01}
        | {"parts": prices[1 + np.searchsorted(edges, damage, "right")]}
        for damage in (np.arange(10) / 10).tolist()
    ]
    part = PROMPT | {"rate_per_year": None, "parts": prices[-1], "erosion": blade}
    dials = {"part_0.damage": 100 * settings.get("damage", 0), "last_upkeep_days": 0}
    found = by_episode(farm([part], site=site, turbines=50, years=50), 20, "campaign", **dials)
    for name, per_year in {
        "repairs": found["failures"] + found["renewals"],
        "work_cost": found["parts_cost"],
        "energy_loss": found["lost_revenue"],
    }.items():
        # With as many turbines as years, the farm's yearly figure is one turbine's total.
        error = math.hypot(standard_error(per_year), standard_error(expected[name]))
        mean = expected[name].mean()
        assert per_year.mean() == pytest.approx(mean, abs=4 * error + 0.02 * mean)


@pytest.mark.parametrize("error", [0, 0.01, 0.1])
def test_what_is_believed_of_a_blade_is_no_further_off_than_its_reading(error):
    """The last of three readings is a day old. An exact one also gives the coating's rate."""
    blades = BLADES | {"erosion": BLADES["erosion"] | {"inspection_error": error}}
    site = farm([])["site"] | {"climate": {"rain_mm": 60}}
    looks = [PROMPT | {"components": "part 0"}]
    problem = problem_of(farm([blades], site=site, turbines=100, years=2, inspections=looks))
    batch = batch_of(problem, 4)
    dials = {"part_0.damage": 0, "inspection.every_months": 6, "planned_wind_ms": 30}
    play_days(problem, batch, problem.rule("campaign", dials), 365)

    true = batch.farms.blades
    misses = batch.observation["damage"] - true["damage"]
    assert np.sqrt(np.mean(misses**2)) < error + 0.001
    if error == 0:
        assert np.abs(batch.farms.readings["factor"] / true["factor"] - 1).mean() < 0.05
