"""The learners' own gradients, against autograd and SB3."""

import copy

import numpy as np
import pytest
import torch
from stable_baselines3 import PPO
from stable_baselines3.common.policies import ActorCriticPolicy
from torch.nn import functional

from tests.helpers import SHORT, problem_of
from wtmaint.learning.algorithms import build_learner
from wtmaint.learning.vecenv import BatchVecEnv

BRIEF = {"environments": 16, "rollout_steps": 16, "batch_size": 64, "imitate": "none"}
MASKED = "grouping/farm-12", SHORT["grouping"], {"age_floor": True, "random_starts": True}
SEVERAL_DECISIONS = "crews/farm-50", SHORT["crews"] | {"crews": 2}, {"observation": "paper"}


def learner_of(case, algo, **settings):
    scenario, changes, training = case
    problem = problem_of(scenario, changes | {"training": BRIEF | training | settings})
    training = problem.scenario.training_for(algo)
    return build_learner(BatchVecEnv(problem, training, 0), training, 0)


def weights_of(learner):
    return torch.nn.utils.parameters_to_vector(learner.policy.parameters()).detach().numpy()


@pytest.mark.parametrize("case", [MASKED, SEVERAL_DECISIONS])
def test_ppo_draws_and_learns_as_sb3_does(case, monkeypatch):
    settings = {"entropy": 0.05, "clip_range": 0.02, "learning_rate_decay": 0}
    start = weights_of(learner_of(case, "ppo", **settings))
    ours = learner_of(case, "ppo", **settings).learn(512)
    monkeypatch.setattr(type(ours), "train", PPO.train)
    monkeypatch.setattr(type(ours.policy), "forward", ActorCriticPolicy.forward)
    theirs = learner_of(case, "ppo", **settings).learn(512)

    assert theirs.logger.name_to_value["train/clip_fraction"] > 0.05
    np.testing.assert_array_equal(ours.rollout_buffer.actions, theirs.rollout_buffer.actions)
    moved = np.abs(weights_of(theirs) - start).max()
    np.testing.assert_allclose(weights_of(ours), weights_of(theirs), atol=moved / 100)


@pytest.mark.parametrize(
    ("name", "loss"), [("squared", functional.mse_loss), ("huber", functional.huber_loss)]
)
def test_dqns_gradient_is_autograds(name, loss):
    learner = learner_of(MASKED, "dqn", loss=name, prioritised=True, reward_scale=35).learn(512)
    sample = learner.replay_buffer.draw(64)
    errors = learner.find_gradient(sample)
    assert np.abs(errors).min() < 1 < np.abs(errors).max()
    assert np.ptp(sample.weights) > 0

    network = copy.deepcopy(learner.q_net)
    network.zero_grad()
    values = network(torch.tensor(sample.observations)).gather(1, torch.tensor(sample.actions))
    losses = loss(values[:, 0], torch.tensor(learner.targets(sample)), reduction="none")
    (losses * torch.tensor(sample.weights)).mean().backward()
    for ours, theirs in zip(learner.q_net.parameters(), network.parameters(), strict=True):
        np.testing.assert_allclose(ours.grad, theirs.grad, rtol=1e-3, atol=1e-5)
