"""A standstill counts in full, however long it lasts, and nothing else is capped in silence."""

import numpy as np
import pytest

import wtmaint
from tests.helpers import problem_of
from wtmaint.numerics.keys import Stream, keys_of_episodes

BLADE = "inspection/blade-inspected"
HOURLY_INCOME = 15_000 / 24
LONG_REPLACEMENT = {
    "years": 25,
    "income_per_day": 15_000,
    "failures": "announced",
    "inspection": {"cost": 2500, "hours": 2},
    "components": [
        {
            "name": "blades",
            "degraded": {"shape": 1.5, "scale_years": 15},
            "failed": {"shape": 2, "scale_years": 2},
            "repair": {"cost": 40_000, "hours": 40},
            "replace": {"cost": 3_500_000, "hours": 2000},
        }
    ],
}
AGELESS = {"name": "a", "failed": {"shape": 1, "scale_years": 1}, "replace": {"cost": 0}}


def advise(tmp_path, row, changes, **options):
    state = tmp_path / "state.csv"
    state.write_text(f"turbine,last_renewed,failed\n{row}\n")
    return wtmaint.advise(BLADE, state, "2026-01-01", "never", set=changes, **options)


def test_all_hours_of_a_long_replacement_are_lost():
    results = wtmaint.simulate(BLADE, "never", set=LONG_REPLACEMENT, episodes=2000)
    (row,) = results.itertuples()
    lost_hours = -results.tables["episodes"]["lost_production"].mean() / HOURLY_INCOME
    assert 0.985 * 2000 < lost_hours / row.failures <= 2000  # A few run into the horizon.
    assert row.availability == pytest.approx(100 * (1 - lost_hours / (25 * 52 * 168)))
    assert row.mean == pytest.approx(row.exact, abs=4 * row.stderr)


@pytest.mark.parametrize(("week", "weeks_lost"), [(3, [2, 0.5]), (8, [0, 1])])
def test_a_standstill_loses_the_income_of_its_own_weeks_up_to_the_horizon(week, weeks_lost):
    # Weeks 0 to 4 are in January, and 5 to 8 in February.
    changes = {
        "years": 9 / 52,
        "income_per_day": [1000, 3000, *[0] * 10],
        "inspection": {"cost": 0, "hours": 2.5 * 168},
        "components.0.degraded.scale_years": 1e12,
    }
    policy = f"calendar:interval=99,first={week}"
    (row,) = wtmaint.simulate(BLADE, policy, set=changes, episodes=2).itertuples()
    profit = np.dot(np.subtract([5, 4], weeks_lost), [7000, 21_000])
    assert [row.mean, row.exact] == pytest.approx([profit, profit])
    assert row.availability == pytest.approx(100 * (1 - sum(weeks_lost) / 9))


def test_short_jobs_that_fill_more_than_a_week_together_all_count():
    worn_at_once = {
        "critical": {"shape": 1, "scale_days": 1},
        "failed": {"shape": 2, "scale_years": 1e9},
        "replace": {"cost": 0, "hours": 100},
    }
    changes = {"years": 1, "components": [worn_at_once | {"name": name} for name in "abcd"]}
    summary = wtmaint.simulate(BLADE, "calendar:interval=99,first=9", set=changes, episodes=2)
    assert summary["availability"][0] == pytest.approx(100 * (1 - 401 / (52 * 168)))


def test_the_optimum_inspects_more_often_if_a_failure_stops_the_turbine_for_longer():
    def inspections(hours):
        changes = LONG_REPLACEMENT | {
            "years": 6,
            "components.0.replace": {"cost": 1e5, "hours": hours},
        }
        return len(wtmaint.solve(BLADE, "optimal", set=changes).tables["plan"])

    assert inspections(2000) > inspections(168)


@pytest.mark.slow
@pytest.mark.parametrize("kind", [{"belief": "age"}, {}, {"failures": "announced"}])
def test_the_expected_rewards_of_training_add_up_to_the_exact_profit(kind):
    changes = {
        "years": 2,
        "inspection.hours": 200,
        "components.0.degraded.scale_years": 1,
        "components.0.critical.scale_years": 0.3,
        "components.0.failed.scale_years": 0.3,
        "components.0.repair.hours": 300,
        "components.0.replace": {"cost": 1000, "hours": 2000},
        "training.subtract_income": False,
    }
    problem = problem_of(BLADE, changes | kind)
    policy = problem.rule("calendar", {"interval": 30})
    coach = problem.coach(problem.scenario.training_for("ppo"))
    batch = problem.batch(keys_of_episodes(0, Stream.TRAINING, np.arange(4000)))
    returns = sum(coach.step(batch, policy(batch.observation)) for _ in range(problem.steps))
    margin = 4 * returns.std() / np.sqrt(len(returns))
    assert returns.mean() == pytest.approx(problem.exact(policy), abs=margin)
    assert margin < 0.01 * returns.mean()


def test_advice_counts_the_whole_replacement_of_a_failed_part(tmp_path):
    changes = LONG_REPLACEMENT | {"years": 1, "components.0.degraded.scale_years": 1e12}
    results = advise(tmp_path, "A,2020-01-01,yes", changes, episodes=2)
    lost = 2000 * HOURLY_INCOME
    assert results.tables["plan"]["expected_cost"].tolist() == pytest.approx([3_500_000 + lost])
    assert results.tables["budget"]["lost_production"].sum() == pytest.approx(lost)
    assert results["availability"][0] == pytest.approx(100 * (1 - 2000 / (52 * 168)))


def test_a_part_that_has_outlived_its_kind_keeps_its_true_prospects(tmp_path):
    # One in 30,000 lasts these ten years. But it fails at random, so it is as good as new.
    changes = {"years": 1, "failures": "announced", "components": [AGELESS]}
    results = advise(tmp_path, "A,2016-01-01,no", changes, episodes=2000)
    assert results["failures"][0] == pytest.approx(1, abs=4 / np.sqrt(2000))
    assert "taken to fail now" not in " ".join(results.notes)


def test_a_part_that_cannot_have_lasted_so_long_is_mentioned(tmp_path):
    changes = {"years": 1, "failures": "announced", "components": [AGELESS]}
    results = advise(tmp_path, "A,1990-01-01,no", changes, episodes=2)
    assert "a part of A cannot last beyond this week" in " ".join(results.notes)


@pytest.mark.parametrize(("interval", "overlaps"), [(2, True), (52, False)])
def test_overlapping_standstills_are_mentioned(interval, overlaps):
    changes = {"years": 2, "inspection.hours": 400}
    results = wtmaint.evaluate(BLADE, f"calendar:interval={interval}", set=changes, episodes=2)
    assert ("will overlap" in " ".join(results.notes)) == overlaps


def test_a_stage_that_whole_weeks_would_stretch_is_mentioned():
    assert not wtmaint.load(BLADE).warnings()
    brief = wtmaint.load(BLADE, {"components.0.failed": {"shape": 2, "scale_days": 3}})
    assert "a stage of blades has a scale below two weeks" in " ".join(brief.warnings())
