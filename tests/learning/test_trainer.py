from pathlib import Path

import numpy as np
import pytest
import torch

import wtmaint
from tests.helpers import problem_of
from wtmaint.learning import trainer
from wtmaint.learning.algorithms import build_learner, greedy_network
from wtmaint.learning.vecenv import BatchVecEnv
from wtmaint.numerics.keys import Stream, keys_of_episodes

BLADE = "inspection/blade-inspected"
SMALL = {
    "years": 4,
    "components.0.degraded.scale_years": 2,
    "components.0.critical.scale_years": 0.5,
    "training": {"environments": 64, "batch_size": 512, "validations": 6},
}


@pytest.mark.slow
@pytest.mark.parametrize("algo", ["ppo", "dqn"])
def test_learning_closes_most_of_the_gap_to_the_optimum(algo):
    results = wtmaint.train(BLADE, algo, steps=100_000, set=SMALL, episodes=100)
    never = wtmaint.solve(BLADE, "never", set=SMALL)["exact"][0]
    curve, learned = results.tables["training"], results.iloc[-1]
    assert learned["policy"] == algo
    assert curve["objective"][0] < curve["objective"].max() == learned["exact"] <= learned["bound"]
    assert learned["exact"] > never + 0.9 * (learned["bound"] - never)


@pytest.mark.slow
@pytest.mark.parametrize("algo", ["ppo", "dqn"])
def test_an_interrupted_training_resumes_bit_for_bit(algo, monkeypatch):
    monkeypatch.setattr(trainer, "SECONDS_BETWEEN_CAPTURES", 0)
    problem = problem_of(BLADE, SMALL | {"training.steps": 20_000, "training.keep_best": False})
    training, file = problem.scenario.training_for(algo), Path("checkpoint.npz")
    taken = []

    def interrupt(steps):
        taken.append(steps)
        if sum(taken) > 11_111:
            raise KeyboardInterrupt

    whole = trainer.learn(problem, training, 3)
    with pytest.raises(KeyboardInterrupt):
        trainer.learn(problem, training, 3, checkpoint_file=file, on_steps=interrupt)
    taken.clear()
    resumed = trainer.learn(problem, training, 3, checkpoint_file=file, on_steps=taken.append)
    assert taken[0] > 9_000
    assert resumed.curve == whole.curve
    np.testing.assert_equal(resumed.network.arrays(), whole.network.arrays())


@pytest.mark.parametrize("algo", ["ppo", "dqn"])
def test_numpy_plays_the_network_as_torch_does(algo):
    problem = problem_of(BLADE, SMALL)
    training = problem.scenario.training_for(algo)
    env = BatchVecEnv(problem, training, 0)
    learner = build_learner(env, training, 0)
    features = env.reset()
    seen = set()
    for _ in range(10):
        for weights in learner.policy.parameters():
            torch.nn.init.normal_(weights)
        actions, _ = learner.predict(features, deterministic=True)
        np.testing.assert_array_equal(greedy_network(learner, env)(env.batch.observation), actions)
        seen |= set(actions)
    assert seen == {0, 1}


@pytest.mark.parametrize("belief", ["age", "inspection"])
@pytest.mark.parametrize("expected_costs", [True, False])
def test_the_aids_keep_a_policys_expected_total(belief, expected_costs):
    aids = {"training.expected_costs": expected_costs, "training.subtract_income": False}
    problem = problem_of(BLADE, SMALL | aids | {"belief": belief})
    coach, policy = (
        problem.coach(problem.scenario.training),
        problem.rule("risk", {"threshold": 99}),
    )
    batch = problem.batch(keys_of_episodes(0, Stream.TRAINING, np.arange(4000)))
    totals = sum(coach.step(batch, policy(batch.observation)) for _ in range(problem.steps))
    assert totals.mean() == pytest.approx(problem.exact(policy), abs=4 * totals.std() / 4000**0.5)
