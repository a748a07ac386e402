import numpy as np
import pytest

import wtmaint
from tests.helpers import BRIEFLY, batch_of, problem_of
from wtmaint.engine.montecarlo import play
from wtmaint.engine.statistics import standard_error
from wtmaint.engine.tuning import tune
from wtmaint.models.crews.dynamics import Entry
from wtmaint.models.crews.parameters import mean_power
from wtmaint.numerics.keys import Stream

FARM = "crews/farm-50"
FILTERED = {"threshold": 6.5, "margin": 1.25, "calm": 4}
STEADY = {
    "turbines": 3,
    "crews": 2,
    "days": 30,
    "power": {"mean": 0.5, "amplitude": 0, "noise": 0},
    "life.scale_days": 1e6,
}


def profits(problem, name, settings, episodes=300):
    return play(problem, problem.rule(name, settings), episodes, Stream.SCORING).objective


def entry(batch, name):
    return batch.ledger[Entry[name.upper()], 0]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("crews", "predictive", "filtered"),
    [(1, 2.3379, 2.3429), (2, 2.3394, 2.3447), (3, 2.3395, 2.3448)],
)
def test_the_reference_profits(crews, predictive, filtered):
    problem = problem_of(FARM, {"crews": crews})
    plain = profits(problem, "predictive", {"threshold": 8 if crews == 1 else 6})
    better = profits(problem, "filtered", FILTERED | ({} if crews == 1 else {"threshold": 4}))
    assert [plain.mean() / 1e6, better.mean() / 1e6] == pytest.approx(
        [predictive, filtered], rel=0.003
    )
    if crews == 1:
        assert (better - plain).mean() == pytest.approx(
            4800, abs=3 * np.hypot(300, standard_error(better - plain))
        )
        assert plain.std() == pytest.approx(7000, rel=0.2)


@pytest.mark.slow
def test_never_the_full_income_the_bound_and_the_best_threshold():
    problem = problem_of(FARM)
    assert profits(problem, "never", {}).mean() == pytest.approx(1.661e6, rel=0.01)
    assert 50 * 96 * mean_power(problem.farm)[0, :1000].sum() == pytest.approx(2.4133e6, abs=100)
    assert problem.bound() == pytest.approx(2.354e6, abs=1000)
    problem.tuning_episodes = 100
    assert 6.5 <= tune(problem, "predictive", {})["threshold"] <= 10


@pytest.mark.slow
@pytest.mark.parametrize(
    "changes",
    [
        {
            "prognosis.error_days": 0,
            "crews": 8,
            "preventive.mean_days": 0,
            "corrective.mean_days": 0,
        },
        {"corrective.cost": 100, "preventive.mean_days": 4, "crews": 8},
        {"life": {"shape": 4, "scale_days": 3}, "preventive.cost": 60, "crews": 8},
    ],
)
def test_no_rule_beats_the_bound(changes):
    problem = problem_of(FARM, {"turbines": 8, "days": 200} | changes)
    for name, settings in [("never", {}), ("predictive", {"threshold": 1}), ("filtered", FILTERED)]:
        found = profits(problem, name, settings, 1000)
        assert found.mean() < problem.bound() + 3 * standard_error(found)


@pytest.mark.parametrize("correlation", [0, 0.8, 1])
def test_no_policy_can_see_a_true_remaining_life(correlation):
    """Two farms whose lives differ, but whose prognoses agree, look the same in every way."""
    problem = problem_of(FARM, {"prognosis.correlation": 1, "life.scale_days": 1e5, "turbines": 5})
    one, other = batch_of(problem, 3), batch_of(problem, 3)
    other.hidden.remaining_life[:] += 64
    other.hidden.error[:] -= 64
    for _ in range(10):
        for batch in (one, other):
            batch.step(np.full((3, 1), -1))
        for name, seen in one.observation.items():
            assert not any(np.shares_memory(seen, hidden) for hidden in one.hidden)
            np.testing.assert_allclose(seen, other.observation[name], atol=1e-8)

    # The estimate is the least-squares one from the prognoses alone, and as wrong as it says.
    changes = {"prognosis.correlation": correlation, "life": {"shape": 50, "scale_days": 999}}
    batch, days = batch_of(problem_of(FARM, changes), 100), 12
    failure_days = []
    for day in range(days):
        if day:
            batch.step(np.full((100, 1), -1))
        failure_days.append(batch.observation["prognosis"] + day)
    lags = np.abs(np.subtract.outer(np.arange(days), np.arange(days)))
    weights = np.linalg.pinv(float(correlation) ** lags).sum(axis=0)
    estimate = batch.observation["estimate"]
    assert estimate + days - 1 == pytest.approx(np.average(failure_days, 0, weights))
    misses = (estimate - batch.hidden.remaining_life) / batch.observation["estimate_error"]
    assert misses.std() == pytest.approx(1, abs=0.04)


def test_two_crews_sent_to_one_turbine_make_one_job():
    batch = batch_of(problem_of(FARM, STEADY), 1)
    batch.step(np.array([[1, 1]]))
    assert [entry(batch, "preventive_jobs"), entry(batch, "preventive_cost")] == [1, -180]
    assert batch.observation["crew_work_left"][0, 1] == 0


def test_long_work_keeps_its_crew_and_its_turbine_and_loses_just_its_length():
    batch = batch_of(problem_of(FARM, STEADY | {"preventive.mean_days": 6}), 1)
    batch.step(np.array([[0, -1]]))
    length, life = 1 + batch.observation["work_left"][0, 0], batch.hidden.remaining_life[0, 0]
    assert 2 < length < 25
    while batch.observation["work_left"][0, 0] > 0:
        batch.step(np.array([[2, 0]]))  # The first crew is busy, and the second's turbine taken.
    assert entry(batch, "preventive_jobs") == 1
    assert entry(batch, "lost_production") == pytest.approx(-48 * length)
    assert batch.hidden.remaining_life[0, 0] == pytest.approx(life - (-length % 1))


def test_a_failure_within_the_day_loses_the_rest_of_it_and_makes_the_next_job_corrective():
    batch = batch_of(problem_of(FARM, STEADY | {"corrective.mean_days": 0}), 1)
    batch.hidden.remaining_life[0, 2] = 0.25
    batch.step(np.array([[3, -1]]))  # The number after the last turbine is the depot too.
    assert batch.observation["failed"].tolist() == [[False, False, True]]
    batch.step(np.array([[-1, 2]]))
    assert batch.ledger[:5, 0] == pytest.approx([2 * 3 * 48, -36, 0, -2247, 0])


def test_more_crews_than_turbines_work_and_the_ledger_adds_up():
    changes = {"turbines": 3, "days": 150, "life.scale_days": 20, "corrective.mean_days": 3}
    three, seven = (
        wtmaint.simulate(
            FARM,
            "predictive:threshold=2",
            set=changes | {"crews": n, "crew_cost_per_day": 2},
            episodes=3,
        )
        for n in (3, 7)
    )
    episodes, events = seven.tables["episodes"], seven.tables["events"]
    assert three.tables["episodes"]["objective"].to_numpy() == pytest.approx(
        episodes["objective"] + 4 * 2 * 150
    )
    paid = events.groupby("episode")["cost"].sum().to_numpy()
    assert -paid == pytest.approx(episodes["preventive_cost"] + episodes["corrective_cost"])
    assert (events["event"] == "failure").sum() == pytest.approx(3 * seven["failures"][0])


def test_with_a_site_all_share_the_weather_and_nobody_sails_in_a_storm():
    problem = problem_of("crews/scarce", {"days": 200, "access.wave_m": 1.5, "turbines": 20})
    batch, policy, sailed = batch_of(problem, 20), problem.rule("calendar", {"interval": 1}), []
    for _ in range(200):
        access, before = batch.observation["access"].copy(), batch.ledger[6:8].sum(axis=0)
        assert np.ptp(batch.hidden.true_power, axis=2).max() == 0
        batch.step(policy(batch.observation))
        assert (batch.observation["access"][:, 0] == access[:, 1]).all()
        sailed.append((access[:, 0], batch.ledger[6:8].sum(axis=0) > before))
    access, worked = np.hstack(sailed)
    assert 0.3 < access.mean() < 0.6
    assert not worked[~access].any()
    assert worked[access].mean() > 0.8


@pytest.mark.slow
def test_one_ranked_network_serves_any_farm_and_the_papers_only_its_own(cli, refused):
    small = f"--set days=40 --set turbines=6 --set crews=2 --episodes 20 --no-figures {BRIEFLY}"
    ranked = cli(f"train {FARM} {small} --steps 1000 --algo dqn").folder
    assert cli(f"evaluate {FARM} {small} --set turbines=2 --set crews=3 --policy {ranked}").folder
    flat = cli(f"train crews/farm-50-paper {small} --steps 1000").folder
    assert np.load(flat / "policy.npz")["weights_0"].shape == (6 * 6 + 1, 64)
    assert np.load(flat / "policy.npz")["bias_2"].shape == (2 * 7,)
    assert "turbines is 6 there and 50 here" in refused(f"evaluate {FARM} --policy {flat}")
    assert "one choice a step" in refused(f"train crews/farm-50-paper {small} --algo dqn")


def test_power_comes_from_one_place(refused):
    assert "follows from `site`" in refused("validate crews/scarce --set power.mean=0.4")
    assert "needs a `site`" in refused(f"validate {FARM} --set access.wave_m=2")
