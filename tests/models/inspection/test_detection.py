"""Inspections that miss."""

import numpy as np
import pytest

import wtmaint
from tests.helpers import agree, batch_of, problem_of, write
from tests.models.inspection.test_truth import BLADE, KINDS, QUICK
from wtmaint.engine.statistics import standard_error
from wtmaint.inputs.errors import InputError
from wtmaint.models.inspection import scenario
from wtmaint.models.inspection.wear import BROKEN, SEVERE, WORN

MISSING = QUICK | {"inspection.detection": 0.6}


def is_near(values, expected):
    return abs(np.mean(values) - expected) <= 4 * standard_error(1.0 * values) + 1e-9


def test_two_weeks_worked_by_hand():
    # The part is degraded at its first draw, and fails at its second.
    at_once = {"shape": 1, "scale_days": 1}
    part = {"name": "a", "degraded": at_once, "failed": at_once}
    part |= {"repair": {"cost": 100}, "replace": {"cost": 5000}}
    changes = {"years": 2 / 52, "income_per_day": 1000, "components": [part]}
    changes["inspection"] = {"cost": 10, "hours": 0, "detection": 0.75}
    row = wtmaint.simulate(BLADE, "calendar:interval=1", set=changes, episodes=20_000).iloc[0]
    first_week = 7000 - 10 - 0.75 * 100
    second_week = 0.75 * first_week + 0.25 * (-10 - 0.75 * 5000)
    assert row["exact"] == pytest.approx(first_week + second_week)
    assert row["mean"] == pytest.approx(row["exact"], abs=4 * row["stderr"])
    assert row["bound"] == pytest.approx(2 * 7000 - 10 - 100)
    counts = row[["repairs", "replacements", "failures"]].tolist()
    assert counts == pytest.approx([0.75 + 0.75**2, 0.25 * 0.75, 0.25], abs=0.02)


@pytest.mark.parametrize("kind", ["age", "hidden, long work", "announced", "announced, long work"])
def test_a_calendar_keeps_its_exact_value_and_other_rules_are_simulated(kind):
    policies = ["calendar:interval=9", "never", "risk:threshold=900,stop=5"]
    summary = wtmaint.evaluate(BLADE, policies, set=MISSING | KINDS[kind], episodes=4000)
    perfect = problem_of(BLADE, QUICK | KINDS[kind])
    assert agree(summary.head(1))
    assert summary["exact"][1] == pytest.approx(perfect.exact(perfect.rule("never", {})))
    assert np.isnan(summary["exact"][2])
    assert (summary["bound"] == perfect.bound()).all()
    assert (summary["mean"] < summary["bound"]).all()


@pytest.mark.parametrize("kind", KINDS)
def test_rare_misses_give_the_value_of_perfect_inspections(kind):
    def value(detection):
        problem = problem_of(BLADE, QUICK | KINDS[kind] | {"inspection.detection": detection})
        return problem.exact(problem.rule("calendar", {"interval": 9}))

    assert value(1 - 1e-10) == pytest.approx(value(1), rel=1e-8)


def test_the_bound_holds_where_it_pays_to_miss():
    # Whatever is found must be renewed, and here the inspection is free and the repair is not.
    changes = {"inspection": {"cost": 0}, "components.0.repair.cost": 2e6}
    values = []
    for detection in (0, 0.5, 1):
        problem = problem_of(BLADE, QUICK | changes | {"inspection.detection": detection})
        values.append(problem.exact(problem.rule("calendar", {"interval": 30})))
    assert values[2] < values[1] < values[0] <= problem.bound()


@pytest.mark.parametrize("failures", ["hidden", "announced"])
def test_the_estimates_are_the_means_of_the_hidden_states(failures):
    batch = batch_of(problem_of(BLADE, MISSING | {"failures": failures}), 20_000)
    for week in range(85):
        batch.step(np.full(20_000, week in (20, 35, 60, 80)))
    seen = batch.observation
    rows = seen["age"][:, 0] == 85
    reached = batch.hidden.reaches[:, rows, 0] <= 86
    work = np.where(reached[SEVERE], 228_000, 4560 * reached[WORN])
    assert is_near(reached[BROKEN], 1 - seen["reliability"][rows].mean())
    assert is_near(work, seen["work_due"][rows].mean())
    assert np.ptp(seen["work_due"][rows]) == 0  # It does not betray which inspections missed.


def test_a_small_table_of_probabilities_changes_no_calendars_score(monkeypatch):
    def scores():
        changes = {"years": 3, "inspection.detection": 0.5}
        return wtmaint.simulate(
            "inspection/turbine", "calendar:interval=20", set=changes, episodes=20
        )["mean"][0]

    whole = scores()
    monkeypatch.setattr(scenario, "TABLE_BYTES", 1)
    assert scores() == pytest.approx(whole, rel=1e-9)


def test_the_plan_is_what_a_turbine_that_is_always_found_normal_gets():
    problem = problem_of(BLADE, {"years": 8, "inspection.detection": 0.5})
    policy = problem.rule("risk", {"threshold": 60})
    batch = batch_of(problem, 20)
    inspected = []
    for _ in range(problem.steps):
        inspected.append(policy(batch.observation))
        batch.step(inspected[-1])
    never_renewed = batch.observation["age"][:, 0].argmax()
    weeks = np.flatnonzero(np.array(inspected)[:, never_renewed])
    assert len(weeks) > 3
    assert problem.plan_tables(policy)["plan"]["week"].tolist() == weeks.tolist()


@pytest.mark.parametrize("kind", ["age", "hidden", "announced"])
def test_the_aids_keep_a_calendars_expected_total(kind):
    problem = problem_of(BLADE, MISSING | KINDS[kind] | {"training.subtract_income": False})
    coach = problem.coach(problem.scenario.training)
    policy = problem.rule("calendar", {"interval": 9})
    batch = batch_of(problem, 2000)
    totals = sum(coach.step(batch, policy(batch.observation)) for _ in range(problem.steps))
    assert is_near(totals, problem.exact(policy))


def test_solve_gives_the_best_calendar_and_no_optimum():
    summary = wtmaint.solve(BLADE, set=MISSING)
    assert summary["policy"].str.startswith("calendar").all()
    assert (summary["exact"] < summary["bound"]).all()
    with pytest.raises(InputError, match=r"inspection\.detection"):
        wtmaint.evaluate(BLADE, "optimal", set=MISSING)


@pytest.mark.parametrize("failures", ["hidden", "announced"])
def test_a_used_part_is_drawn_as_it_is_believed_to_be(failures):
    batch = batch_of(problem_of(BLADE, MISSING | {"failures": failures}), 20_000)
    batch.start_at(100, np.full((20_000, 1), 80), np.full(20_000, 5))
    reached = batch.hidden.reaches[:, :, 0] <= 81
    work = np.where(reached[SEVERE], 228_000, 4560 * reached[WORN])
    assert is_near(work, batch.observation["work_due"][0])


def test_advice_trusts_a_clean_inspection_less_if_it_may_have_missed():
    state = write("state.csv", "turbine,last_renewed,last_inspected\nT1,2012-01-01,2026-12-20\n")

    def first_inspection(detection):
        changes = {"years": 5, "inspection.detection": detection}
        results = wtmaint.advise(
            BLADE, state, today="2027-01-01", policy="risk:threshold=150", set=changes, episodes=50
        )
        return results.tables["plan"]["date"].iloc[0]

    assert first_inspection(0.8) == "2027-01-01" < first_inspection(1)
