"""Each of `campaign`'s parameters does what its instructions say, worked out by hand."""

import math

import pytest

import wtmaint
from tests.helpers import problem_of
from tests.models.farm.by_hand import JOB, farm, outcome, whole_days

PLAIN_ORDERS = {"jobs": 1, "season": 1, "patience_days": 10**6, "last_days": 0, "days_per_job": 1}
ANY_DAY = {"wind_ms": 99, "planned_wind_ms": 99, "group": 0, "last_upkeep_days": 0}
WATCHED = {
    "name": "gearbox",
    "life": {"shape": 30, "scale_days": 30},
    "warning": {"shape": 30, "scale_days": 20},
    "monitoring": {"detection": 1},
}
HEEDS_DEFECTS = ANY_DAY | {"gearbox.age": 0, "gearbox.margin_days": 5}


def days_of(found, event):
    return found["events"].query("event == @event")["day"].unique().tolist()


def arrivals(fails_at, hours=4, **dials):
    """The days on which the crane comes, five days after its order."""
    scenario = farm([{"vessel": "crane", "hours": hours}], turbines=len(fails_at))
    settings = {f"crane.{dial}": value for dial, value in (PLAIN_ORDERS | dials).items()}
    return days_of(outcome(scenario, fails_at, "campaign", **settings), "charter")


@pytest.mark.parametrize(("jobs", "day"), [(1, 1 + 5), (2, 4 + 5)])
def test_a_vessel_is_ordered_for_so_many_jobs(jobs, day):
    assert arrivals([1, 73], jobs=jobs) == [day]


def test_a_job_counts_double_once_it_has_waited_for_the_patience():
    assert arrivals([1], jobs=2, patience_days=10) == [11 + 5]


def test_the_threshold_follows_the_season():
    # Half a job, times the root of 4, is one job: a quarter of a year before the best day.
    assert arrivals([1], jobs=0.5, season=4, best_day=120) == [math.ceil(120 - 365 / 4) + 5]


@pytest.mark.parametrize(("fails_on", "days"), [(14, [20]), (15, [])])
def test_the_threshold_doubles_with_the_last_days_left_after_the_arrival(fails_on, days):
    assert arrivals([24 * fails_on + 1], jobs=0.5, last_days=20) == days


@pytest.mark.parametrize(("days_per_job", "again"), [(1, 16 + 5), (10, 16)])
def test_a_vessel_is_kept_on_for_work_that_its_charter_will_not_cover(days_per_job, again):
    assert arrivals([1], hours=300, jobs=0.5, days_per_job=days_per_job) == [6, again]


def due_day():
    """The first midnight at which the gearbox has five days or less to live."""
    failure = outcome(farm([WATCHED]))["events"].query("event == 'failure'").iloc[0]
    return failure["day"] + 1 - 5


def test_a_defect_is_renewed_once_its_prognosis_is_within_the_margin():
    found = outcome(farm([WATCHED]), rule="campaign", **HEEDS_DEFECTS)
    assert days_of(found, "defect")[0] < due_day() - 5
    assert days_of(found, "renewal") == [due_day()]
    assert found["failures"] == 0


def test_alarms_are_ignored_in_the_farms_last_days():
    settings = HEEDS_DEFECTS | {"last_upkeep_days": 39}
    found = outcome(farm([WATCHED]), rule="campaign", **settings)
    assert (days_of(found, "renewal"), found["failures"]) == ([], pytest.approx(1))


@pytest.mark.parametrize(("limit", "day"), [(99, 0), (12, 3)])
def test_an_inspection_waits_for_less_wind(limit, day):
    look = JOB | {"name": "look", "components": "gearbox"}
    scenario = farm([WATCHED], windy_hours=whole_days(0, 1, 2), inspections=[look])
    settings = HEEDS_DEFECTS | {"planned_wind_ms": limit, "look.every_months": 12}
    assert days_of(outcome(scenario, rule="campaign", **settings), "inspection") == [day]


@pytest.mark.parametrize(("group", "days"), [(0, []), (100, [2])])
def test_a_turbine_that_stands_anyway_is_serviced_in_any_wind(group, days):
    scenario = farm([{"parts_lead_days": 10}], service=JOB)
    settings = ANY_DAY | {"wind_ms": 5, "group": group}
    found = outcome(scenario | {"years": 20 / 365}, [49], "campaign", **settings)
    assert days_of(found, "service") == days


def test_the_instructions_give_the_values_and_leave_out_what_is_switched_off():
    problem = problem_of("farm/monitored", {"years": 2})
    given = {"jack-up.jobs": 2.5, "jack-up.season": 1, "gearbox.age": 50}
    given |= {"generator.margin_days": 0, "drone_survey.every_months": 9, "leading_edge.damage": 0}
    words = problem.rule("campaign", given).words
    assert "Order jack-up when its points reach 2.5." in words
    assert "renew gearbox from 16.0 years" in words
    assert "Ignore the defects of generator." in words
    assert "Make the drone survey every 9 months" in words
    assert "Repair leading edge" not in words


def test_a_parameter_of_something_that_the_farm_lacks_is_refused():
    with pytest.raises(wtmaint.InputError, match=r"hlv\.jobs"):
        wtmaint.evaluate("farm/reference", "campaign:hvl.jobs=2")


@pytest.mark.slow
def test_the_tuned_spelling_plays_the_same_policy_again():
    scenario = farm([{"vessel": "crane", "rate_per_year": 20}], turbines=3, episodes=20)
    tuned = wtmaint.evaluate(scenario, "campaign:crane.season=1,crane.best_day=0")
    again = wtmaint.evaluate(scenario, tuned["policy"][0])
    assert "crane.jobs=" in tuned["policy"][0]
    assert again["mean"][0] == tuned["mean"][0]
