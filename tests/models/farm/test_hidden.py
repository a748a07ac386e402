"""No policy can see a true remaining life, a defect that is not yet found, or tomorrow's weather.

Two farms differ in one hidden thing alone. Their observations, and each rule's decisions, must be
the same until the day on which that thing shows, and must differ on that day.
"""

import numpy as np
import pandas as pd
import pytest

from tests.helpers import problem_of, write
from tests.models.farm.by_hand import BLADES, CURVE, JOB, farm, rule_of, set_life
from wtmaint.engine.montecarlo import first_scored_keys
from wtmaint.models import MODELS
from wtmaint.models.farm.events import take_log
from wtmaint.models.farm.state import DEFECT, FAILURE, VISIT

RULES = [rule.name for rule in MODELS["farm"].rules]
GEARBOX, BLADE = 0, 1
"""The numbers of these components, and of their units on the first turbine."""
SAME_WEATHER_DAYS = 70
DAYS = 150


def write_two_years():
    """They have the same first days, and then each goes its own way."""
    generator = np.random.default_rng(0)
    shape = (2, 365)
    days = {
        "wind (m/s)": generator.uniform(4, 16, shape),
        "wave height (m)": generator.uniform(0.2, 1.9, shape),
        "rain (mm/h)": generator.exponential(0.1, shape),
    }
    table = pd.DataFrame({"time": pd.date_range("2021", periods=2 * 8760, freq="h")})
    for name, values in days.items():
        values[1, :SAME_WEATHER_DAYS] = values[0, :SAME_WEATHER_DAYS]
        table[name] = values.round(2).repeat(24)
    return str(write("two-years.csv", table.to_csv(index=False)))


def watched_farm(detection=0.0, **blade_keys):
    """Other failures, service and charters keep the rules busy.

    The inspection cannot be made before April, which begins on day 90.
    """
    gearbox = {"life": {"shape": 3, "scale_years": 1000}, "vessel": "crane", "parts": 900}
    gearbox |= {"warning": {"shape": 100, "scale_days": 30}, "spares": 1, "parts_lead_days": 20}
    gearbox["monitoring"] = {"detection": detection, "false_alarms_per_year": 3, "error_days": 5}
    blades = BLADES | {"erosion": BLADES["erosion"] | blade_keys}
    others = [{"rate_per_year": 8}, {"life": {"shape": 3, "scale_days": 150}, "vessel": "crane"}]
    scenario = farm(
        [gearbox, blades, *others],
        turbines=4,
        years=DAYS / 365,
        site={"weather": write_two_years(), "power_curve": CURVE, "price_per_mwh": 100},
        service=JOB | {"hours": 30},
        inspections=[JOB | {"components": ["part 0", "part 1"], "months": "4..9"}],
    )
    return problem_of(scenario)


def first_difference(problem, policy, changes, peek=lambda farms: 0):
    """The first day on which a policy could tell two farms apart, and the events of both by then.

    Each of the two `changes` alters one farm. `peek` gives a policy more than its observation.
    """
    batches = [problem.batch(first_scored_keys(problem, 1), 2000) for _ in changes]
    for batch, change in zip(batches, changes, strict=True):
        change(batch)
    day = 0
    while day < DAYS:
        seen = [{**batch.observation, "peek": peek(batch.farms)} for batch in batches]
        if not all(np.array_equal(seen[0][name], seen[1][name]) for name in seen[0]):
            break
        for batch in batches:
            decided = batch.checked(policy(batch.observation))
            problem.advance(batch, policy, 1)
            np.testing.assert_array_equal(batch.farms.action, decided, "the kernel knows more")
        np.testing.assert_array_equal(*(batch.farms.action for batch in batches))
        day += 1
    return day, np.concatenate([take_log(batch.farms)[1] for batch in batches])


def days_of(log, event, task):
    """Of the first turbine."""
    return log["day"][(log["event"] == event) & (log["task"] == task) & (log["asset"] == 0)]


def gearbox_lasts(days, warning_days=30):
    def change(batch):
        set_life(batch, GEARBOX, 24 * days)
        batch.farms.defects["warning"][0, 0] = 24 * warning_days

    return change


def blade_is(damage, factor=1.0):
    def change(batch):
        batch.farms.blades[["damage", "factor", "next_edge"]][0, 0] = (damage, factor, 0.0)

    return change


def year_is(number):
    def change(batch):
        batch.farms.today["weather_year"] = number

    return change


@pytest.fixture(params=RULES)
def rule(request):
    """`campaign` is told to inspect until the end."""
    dials = {"last_upkeep_days": 0} if request.param == "campaign" else {}
    return lambda problem: rule_of(problem, request.param, **dials)


@pytest.mark.parametrize("detection", [0, 1])
def test_a_remaining_life_shows_only_by_its_failure_or_its_alarm(rule, detection):
    problem = watched_farm(detection)
    day, log = first_difference(problem, rule(problem), [gearbox_lasts(50), gearbox_lasts(5000)])
    # An alarm comes at midnight, and a failure is seen at the next one.
    shown = days_of(log, DEFECT, GEARBOX) if detection else days_of(log, FAILURE, GEARBOX) + 1
    assert [day] == shown.tolist()
    assert day >= 50 - 30 * detection


def test_a_defect_shows_only_to_an_inspection(rule):
    problem = watched_farm()
    changes = [gearbox_lasts(400, warning_days=390), gearbox_lasts(400, warning_days=30)]
    policy = rule(problem)
    day, log = first_difference(problem, policy, changes)
    inspects = policy.settings.plan[-1] > 0
    assert [day] == ((days_of(log, DEFECT, GEARBOX) + 1).tolist() if inspects else [DAYS])
    assert day > 90


@pytest.mark.parametrize("other", [blade_is(0.6), blade_is(0.0, factor=3)])
def test_a_blades_damage_and_coating_show_only_to_an_inspection(rule, other):
    problem = watched_farm()
    policy = rule(problem)
    day, log = first_difference(problem, policy, [blade_is(0.0), other])
    inspection = problem.params.inspected["task"][0]
    inspects = policy.settings.plan[-1] > 0
    assert day == (days_of(log, VISIT, inspection).max() + 1 if inspects else DAYS)
    assert day > 90


def test_a_blade_that_waits_for_its_repair_does_not_show_that_it_gets_worse():
    """The repair is ordered within days, and its crane never comes."""
    severities = [{"damage": damage, "hours": 5, "vessel": "crane"} for damage in (0.1, 0.3)]
    problem = watched_farm(severities=severities)
    dials = {"part_1.damage": 1, "last_upkeep_days": 0, "crane.jobs": 1e6}
    policy = rule_of(problem, "campaign", **dials, **{"inspection.every_months": 0})
    changes = [blade_is(0.0), blade_is(0.25)]
    assert first_difference(problem, policy, changes)[0] == DAYS
    severity_of_job = lambda farms: farms.jobs["task"][0, farms.units["job"][0, BLADE]]  # noqa: E731
    assert first_difference(problem, policy, changes, severity_of_job)[0] < DAYS


def test_a_days_weather_shows_only_on_that_day(rule):
    problem = watched_farm()
    day, _ = first_difference(problem, rule(problem), [year_is(0), year_is(1)])
    assert day == SAME_WEATHER_DAYS


def test_a_policy_that_peeks_would_be_caught():
    problem = watched_farm()
    policy = rule_of(problem, "on-alarm")

    def tomorrows_wind(farms):
        return problem.params.weather["wind_ms"][
            farms.today["weather_year"], farms.today["day"] + 1
        ]

    for changes, peek, caught_by in [
        ([gearbox_lasts(50), gearbox_lasts(5000)], lambda farms: farms.lives, 0),
        (
            [gearbox_lasts(400, 390), gearbox_lasts(400)],
            lambda farms: farms.defects["is_present"],
            20,
        ),
        ([blade_is(0.0), blade_is(0.6)], lambda farms: farms.blades["loss"], 2),
        ([year_is(0), year_is(1)], tomorrows_wind, SAME_WEATHER_DAYS - 1),
    ]:
        assert first_difference(problem, policy, changes, peek)[0] <= caught_by
        assert first_difference(problem, policy, changes)[0] > caught_by
