"""The simulation, the solver and the probabilities are written apart, and must agree."""

import itertools

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import wtmaint
from tests.helpers import problem_of
from wtmaint.engine.montecarlo import play
from wtmaint.engine.statistics import standard_error
from wtmaint.models.inspection import scenario
from wtmaint.models.inspection.policies import WaitTable
from wtmaint.models.inspection.wear import BROKEN
from wtmaint.numerics.keys import Stream, keys_of_episodes

BLADE = "inspection/blade-inspected"
QUICK = {
    "years": 4,
    "income_per_day": {"mean": 2000, "swing": 0.4, "peak_month": 2},
    "components.0.degraded": {"shape": 1.5, "scale_years": 1.5},
    "components.0.critical": {"shape": 0.8, "scale_months": 5},
    "components.0.failed": {"shape": 2, "scale_days": 100},
}
LONG_WORK = {
    "inspection.hours": 100,
    "components.0.repair.hours": 200,
    "components.0.replace.hours": 2000,
}
KINDS = {
    "age": {"belief": "age"},
    "hidden": {},
    "announced": {"failures": "announced"},
    "no repair": {"failures": "announced", "components.0.repair": None},
    "no degraded": {"failures": "announced", "components.0.degraded": None},
    "age, long work": LONG_WORK | {"belief": "age"},
    "hidden, long work": LONG_WORK,
    "announced, long work": LONG_WORK | {"failures": "announced"},
}


@pytest.mark.slow
@pytest.mark.parametrize("kind", KINDS)
def test_simulation_agrees_with_the_exact_value_and_nothing_beats_the_bound(kind):
    policies = ["optimal", "calendar:interval=9", "risk:threshold=900,stop=5", "never"]
    summary = wtmaint.evaluate(BLADE, policies, set=QUICK | KINDS[kind], episodes=20_000)
    assert ((summary["mean"] - summary["exact"]).abs() <= 4 * summary["stderr"] + 1e-3).all()
    assert summary["exact"][0] == pytest.approx(summary["bound"][0], rel=1e-12)
    # Where nothing can be repaired no inspection pays, and the last two policies make none.
    is_futile = kind in ("no degraded", "no repair")
    is_optimal = np.isclose(summary["exact"], summary["bound"], rtol=1e-12, atol=0)
    assert is_optimal.tolist() == [True, False, is_futile, is_futile]
    assert (summary["exact"] < summary["bound"])[~is_optimal].all()


@pytest.mark.parametrize("kind", ["age", "hidden", "announced", "announced, long work"])
@pytest.mark.parametrize("shift", [-1, 1])
def test_a_perturbed_optimum_is_worse(kind, shift):
    problem = problem_of(BLADE, QUICK | KINDS[kind])
    waits = problem.rule("optimal", {}).table.astype(int)
    assert problem.exact(WaitTable(np.maximum(waits + shift, 0))) < problem.bound()


@pytest.mark.parametrize("hours", [70, 400])
def test_no_schedule_of_a_short_horizon_beats_the_optimum(hours):
    law = {"shape": 1.5, "scale_days": 20}
    changes = {f"components.0.{stage}": law for stage in ("degraded", "critical", "failed")}
    changes["components.0.replace"] = {"cost": 30_000, "hours": hours}
    problem = problem_of(BLADE, changes | {"years": 9 / 52})
    values = [
        problem.exact(lambda seen, weeks=weeks: np.array(weeks)[seen["week"]])
        for weeks in itertools.product([False, True], repeat=9)
    ]
    assert values[0] < max(values) <= problem.bound() + 1e-6


def test_a_week_worked_by_hand():
    # A hazard of 1 fails the part at its first draw, so nothing is earned and all is paid.
    certain = {"name": "a", "failed": {"shape": 1, "scale_days": 1}, "replace": {"cost": 500}}
    summary = wtmaint.simulate(
        BLADE, "calendar:interval=1", set={"years": 1 / 52 + 1e-3, "components": [certain]}
    )
    assert summary.loc[0, ["mean", "exact", "failures"]].tolist() == [-2500, -2500, 1]


def test_with_announced_failures_and_no_warning_inspections_are_useless(caplog):
    changes = {
        "failures": "announced",
        "components.0.degraded": None,
        "components.0.critical": None,
    }
    summary = wtmaint.solve(BLADE, ["optimal", "never"], set=QUICK | changes)
    assert summary["exact"][0] == pytest.approx(summary["exact"][1], rel=1e-12)
    assert "supply the warning time" in caplog.text


@pytest.mark.parametrize("belief", ["age", "inspection"])
def test_monte_carlo_probabilities_converge_to_the_exact_ones(belief):
    def table(walks):
        changes = QUICK | {"belief": belief, "probabilities.monte_carlo": walks}
        return problem_of(BLADE, changes).turbine.wear.table

    rough, fine = (np.abs(table(walks) - table(None)).max() for walks in (400, 100_000))
    assert 0 < fine < 0.005 < rough


def test_hidden_states_have_the_probabilities_that_the_policy_sees():
    problem = problem_of(BLADE, QUICK)
    batch = problem.batch(keys_of_episodes(0, Stream.SCORING, np.arange(40_000)))
    for week in range(120):
        batch.step(np.full(40_000, week == 40))
    failed = batch.observed.age[:, 0] + 1 >= batch.hidden.reaches[BROKEN, :, 0]
    expected = 1 - batch.observed.reliability.mean()
    assert failed.mean() == pytest.approx(expected, abs=4 * standard_error(failed * 1.0))
    assert expected > 0.1


def test_a_small_table_of_probabilities_gives_the_same_episodes(monkeypatch):
    def episodes():
        problem = problem_of("inspection/turbine", {"years": 3})
        return play(problem, problem.rule("calendar", {"interval": 40}), 50, Stream.SCORING).parts

    whole = episodes()
    monkeypatch.setattr(scenario, "TABLE_BYTES", 1)
    np.testing.assert_allclose(episodes(), whole, rtol=1e-9)


@pytest.mark.slow
@pytest.mark.parametrize("failures", ["hidden", "announced"])
def test_a_small_table_of_probabilities_gives_the_same_exact_values(failures, monkeypatch):
    def values():
        problem = problem_of(BLADE, {"years": 15, "failures": failures})
        rarely = problem.rule("calendar", {"interval": 500, "first": 70})
        simulated = play(problem, rarely, 50, Stream.SCORING).objective.mean()
        return problem.turbine.wear.table.size, [simulated, problem.exact(rarely), problem.bound()]

    whole_size, whole = values()
    monkeypatch.setattr(scenario, "TABLE_BYTES", 1)
    size, found = values()
    assert size < whole_size
    assert found == pytest.approx(whole, rel=1e-12)


@pytest.mark.slow
def test_two_centuries_are_evaluated_without_the_optimum_and_in_little_memory(caplog):
    summary = wtmaint.evaluate(BLADE, "calendar:interval=20", set={"years": 200}, episodes=20)
    assert summary["bound"].isna().all()
    assert summary["exact"].notna().all()
    assert "the bound is left out" in caplog.text
    assert problem_of(BLADE, {"years": 200}).turbine.wear.table.nbytes < 120e6


def test_the_events_add_up_to_the_ledger():
    changes = {"years": 12, "failures": "announced"}
    results = wtmaint.simulate(
        "inspection/turbine", "calendar:interval=30", set=changes, episodes=3
    )
    paid = results.tables["episodes"][["inspection_cost", "repair_cost", "replacement_cost"]]
    events = results.tables["events"]
    assert set(events["event"]) == {"inspection", "repair", "replacement"}
    np.testing.assert_allclose(events.groupby("episode")["cost"].sum(), -paid.sum(axis=1))


LAWS = st.fixed_dictionaries({"shape": st.floats(0.05, 100), "scale_days": st.floats(1e-3, 1e9)})
WORK = st.fixed_dictionaries({"cost": st.floats(0, 1e9), "hours": st.floats(0, 500)})
PARTS = st.fixed_dictionaries(
    {"name": st.just("a"), "failed": LAWS, "replace": WORK},
    optional={"degraded": LAWS, "critical": LAWS, "repair": WORK},
)


@pytest.mark.slow
@settings(max_examples=60)
@given(PARTS, WORK, st.floats(0, 1e6), st.floats(0.02, 1.5), st.sampled_from(list(KINDS)[:3]))
def test_any_valid_scenario_gives_finite_values_within_the_bound(part, visit, income, years, kind):
    changes = {"components": [part], "inspection": visit, "income_per_day": income, "years": years}
    policies = ["optimal", "calendar:interval=3", "risk:threshold=10", "never"]
    summary = wtmaint.evaluate(BLADE, policies, set=changes | KINDS[kind], episodes=20)
    assert np.isfinite(summary[["mean", "exact", "bound", "cvar95"]].to_numpy()).all()
    slack = 1e-9 * (summary["exact"].abs().max() + 1)
    assert (summary["exact"] <= summary["bound"] + slack).all()
    assert summary["exact"][0] == pytest.approx(summary["bound"][0], abs=slack)
