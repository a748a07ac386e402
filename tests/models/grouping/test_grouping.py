import numpy as np
import pytest

import wtmaint
from tests.helpers import BRIEFLY, ROOT, agree, batch_of, problem_of
from wtmaint.engine.montecarlo import play
from wtmaint.engine.network import Network
from wtmaint.engine.statistics import standard_error
from wtmaint.engine.tuning import tune
from wtmaint.models.grouping.solver import Table
from wtmaint.models.grouping.tables import action_values
from wtmaint.numerics.keys import Stream

SETUPS = (5, 10, 20, 30, 50)
AGE = {
    1: (1.318, 1.559, 1.974, 2.335, 2.985),
    3: (1.265, 1.470, 1.894, 2.268, 2.949),
    12: (1.200, 1.354, 1.769, 2.145, 2.894),
    32: (1.169, 1.302, 1.699, 2.052, 2.831),
    64: (1.157, 1.286, 1.672, 2.016, 2.784),
}
BOUND = {
    1: (1.299, 1.531, 1.943, 2.301, 2.958),
    3: (1.183, 1.323, 1.593, 1.862, 2.398),
    12: (1.114, 1.192, 1.347, 1.502, 1.811),
    32: (1.096, 1.156, 1.274, 1.392, 1.625),
    64: (1.091, 1.145, 1.252, 1.359, 1.565),
}
QUICK = {"years": 6, "setup_cost": 10, "life": {"shape": 2.5, "scale_months": 14}}
RULES = ["never", "calendar", "age", "modified-block", "priced:share=0.4,trigger=1"]


def cost(problem, policy, turbines=60_000):
    return play(problem, policy, turbines // problem.farm.turbines, Stream.SCORING).objective.mean()


@pytest.mark.slow
@pytest.mark.parametrize("turbines", AGE)
def test_the_reference_costs_and_bounds(turbines):
    never = (1.6438, 1.7932, 2.0920, 2.3909, 2.9885)
    for k, setup in enumerate(SETUPS):
        problem = problem_of(f"grouping/farm-{turbines}", {"setup_cost": setup})
        assert problem.bound() == pytest.approx(BOUND[turbines][k], abs=5.1e-4)
        assert problem.exact(problem.rule("never", {})) == pytest.approx(never[k], abs=5e-5)
        found = cost(problem, problem.rule("age", {}), 40_000)
        assert found == pytest.approx(AGE[turbines][k], rel=0.015 if turbines == 1 else 0.005)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("turbines", "setup", "reference"),
    [(1, 20, 1.967), (3, 50, 2.555), (12, 5, 1.127), (64, 30, 1.366)],
)
def test_tuned_priced_reaches_the_reference(turbines, setup, reference):
    problem = problem_of(f"grouping/farm-{turbines}", {"setup_cost": setup})
    problem.tuning_episodes //= 4
    found = cost(problem, problem.rule("priced", tune(problem, "priced", {})))
    assert problem.bound() < found < 1.005 * reference


def test_the_critical_ages_are_the_papers():
    ages = [problem_of("grouping/farm-1", {"setup_cost": s}).rule("age", {}).ages for s in SETUPS]
    assert [tuple(months[6:8]) for months in ages[:4]] == [(24, 16), (26, 20), (37, 27), (42, 33)]
    assert ages[4][7] == 44
    for months in ages:  # Whatever August spares is too young for any other month but July.
        reached = months <= months[7] - 1 + (np.arange(12) - 8) % 12 + 1
        assert set(np.flatnonzero(reached)) == ({7} if months is ages[4] else {6, 7})


@pytest.mark.slow
@pytest.mark.parametrize(
    "changes",
    [
        {"turbines": 1},
        {"turbines": 2, "start": "random"},
        {"turbines": 3},
        {"turbines": 3, "start": "random", "max_jobs_per_month": 2},
        {"turbines": 1, "start": "random", "life": {"shape": 0.7, "scale_months": 9}},
    ],
    ids=str,
)
def test_bound_optimum_and_rules_are_in_order_and_simulation_agrees(changes):
    policies = ["optimal", *RULES]
    summary = wtmaint.evaluate("grouping/farm-3", policies, set=QUICK | changes, episodes=20_000)
    assert agree(summary)
    assert summary["bound"][0] <= summary["exact"][0] * (1 + 1e-9)
    assert (summary["exact"][0] <= summary["exact"] * (1 + 1e-6)).all()


def test_a_perturbed_optimum_is_worse():
    problem = problem_of("grouping/farm-3", QUICK)
    best = problem.rule("optimal", {})
    for step, change in [(17, 1), (17, 3), (30, 1), (41, 2)]:
        jobs = best.jobs.copy()
        jobs[step] = (jobs[step] + change) % 4
        assert problem.exact(Table(jobs, best.ages)) > problem.exact(best) + 1e-4


def test_a_month_by_hand():
    problem = problem_of("grouping/farm-3", {"preventive.cost": 10, "corrective.cost": 50})
    batch = batch_of(problem, 2)
    batch.observed.age[:] = [9, 7, 4]
    batch.hidden.life[:] = [[9, 99, 99], [9, 7, 99]]
    assert batch.observation["month"].tolist() == [2, 2]
    batch.step(np.array([1, 3]))
    assert batch.observation["age"].tolist() == [[5, 1, 1], [1, 1, 1]]
    assert pytest.approx(np.array([[50, 10, 60], [100, 30, 90]])) == batch.ledger[:3].T * 3 * 360


@pytest.mark.parametrize("changes", [{}, {"start": "random", "max_jobs_per_month": 5}], ids=str)
def test_shaping_keeps_a_policys_expected_total_and_events_add_up(changes):
    problem = problem_of("grouping/farm-12", QUICK | changes)
    coach, policy = problem.coach(problem.scenario.training), problem.rule("age", {})
    batch = batch_of(problem, 4000)
    regrets = -sum(coach.step(batch, policy(batch.observation)) for _ in range(problem.steps))
    costs = batch.ledger[:3].sum(axis=0)
    beyond = costs - regrets * problem.farm.per_turbine_month
    assert beyond.mean() == pytest.approx(problem.bound(), abs=4 * standard_error(beyond))
    events = problem.trace(policy, batch.hidden.episode_key[:5])["events"]
    assert events.groupby("episode")[
        "cost"
    ].sum().to_numpy() * problem.farm.per_turbine_month == pytest.approx(costs[:5])


@pytest.mark.slow
def test_site_random_starts_and_a_cap_work_with_every_policy(cli):
    farm = (
        f"grouping/farm-12 --set years=5 --set site={ROOT}/configs/sites/north-sea.yaml "
        "--set start=random --set max_jobs_per_month=3 --set corrective.downtime_days=0.05 "
        f"--set training.steps=3000 {BRIEFLY} --episodes 100 --no-figures"
    )
    policies = " ".join(f"--policy {policy}" for policy in [*RULES, "dqn", "ppo"])
    ended = cli(f"evaluate {farm} {policies}")
    assert (ended.summary["mean"] > ended.summary["bound"] - 4 * ended.summary["stderr"]).all()
    assert (ended.summary["preventive_jobs"] <= 3 * ended.summary["trips"] + 1e-9).all()
    assert (ended.summary["trips"][1:5] > 0).all()


def test_a_network_treats_a_farm_of_twins_as_it_treats_one_of_each():
    small, large, tiny = (
        problem_of("grouping/farm-12", {"turbines": turbines, "years": 3, "training.gains": False})
        for turbines in (6, 12, 2)
    )
    own = small.encoding(small.scenario.training)
    random = np.random.default_rng(0)
    arrays = {"weights_0": random.normal(size=(21, 7)), "bias_0": np.zeros(7)}

    def network_on(problem, **scales):
        encoding = problem.encoding(problem.scenario.training, own.scales | scales)
        return Network.from_arrays(encoding, arrays, "relu")

    seen = dict(batch_of(small, 200).observation)
    seen["age"] = -np.sort(-random.integers(1, 40, (200, 6)).astype(seen["age"].dtype))
    jobs = network_on(small)(seen)
    assert len(set(jobs)) > 2
    assert (network_on(large)(seen | {"age": seen["age"].repeat(2, axis=1)}) == 2 * jobs).all()
    assert network_on(tiny).encoding.counts.tolist() == [0, 1, 1, 1, 1, 2, 2]
    assert action_values(tiny.farm, network_on(tiny))["jobs"].tolist() == [0, 1, 2] * 12
    with pytest.raises(ValueError, match="`options` must lie between"):
        network_on(large, options=1e12)


@pytest.mark.slow
def test_dqn_learns_and_its_policy_serves_another_farm(refused):
    changes = {"years": 10, "training.validations": 3}
    results = wtmaint.train(
        "grouping/farm-12", steps=120_000, set=changes, episodes=500, runs_dir="runs", figures=False
    )
    costs = results.set_index(results["policy"].str.partition(":")[0])["mean"]
    assert costs["dqn"] < 1.03 * costs["priced"] < costs["age"]
    larger = wtmaint.evaluate(
        "grouping/farm-32",
        ["age", "latest"],
        set=changes,
        episodes=500,
        runs_dir="runs",
        figures=False,
    )
    assert larger["gain"][1] > 4 * larger["gain_stderr"][1]
    assert "the solver takes 3 turbines at most" in refused("solve grouping/farm-12")


def test_a_saved_optimum_plays_as_it_did_and_on_a_longer_horizon():
    solved = wtmaint.solve("grouping/farm-3", "optimal", set=QUICK)
    for years, gap in ((6, 1e-12), (9, 0.001)):
        policies = [solved.saved_policy, "optimal"]
        exact = wtmaint.solve("grouping/farm-3", policies, set=QUICK | {"years": years})["exact"]
        assert exact[0] == pytest.approx(exact[1], rel=gap)
