"""Behaviour cloning: fit a learner's network to the choices of a rule."""

import numpy as np
import torch
from torch.nn import functional

from wtmaint.engine.simulator import Policy
from wtmaint.learning.algorithms import Learner
from wtmaint.learning.dqn import BatchedDQN
from wtmaint.learning.vecenv import BatchVecEnv
from wtmaint.numerics.arrays import Array

_BATCH = 1024
_RATE = 5e-3
_DQN_SHARPNESS = 10.0
"""DQN's outputs are values. They are multiplied by this for the fit, so that they stay small."""


def imitate(learner: Learner, env: BatchVecEnv, teacher: Policy) -> None:
    """Minimise the cross-entropy of the teacher's choices."""
    training = env.training
    seen, chosen = map(torch.from_numpy, _demonstrations(env, teacher))
    sharpness = _DQN_SHARPNESS if isinstance(learner, BatchedDQN) else 1.0
    weights = [weight for module in learner.acting_layers() for weight in module.parameters()]
    optimizer = torch.optim.Adam(weights, _RATE, fused=True)
    updates = training.imitation_epochs * -(-len(seen) // _BATCH)
    falling = torch.optim.lr_scheduler.LinearLR(optimizer, 1.0, 0.01, updates)
    for _ in range(training.imitation_epochs):
        for rows in _epoch(chosen, training.imitation_balance).split(_BATCH):
            decisions = (sharpness * learner.scores(seen[rows])).split(env.encoding.choices, dim=1)
            losses = [
                functional.cross_entropy(logits, options, ignore_index=-1, reduction="sum")
                for logits, options in zip(decisions, chosen[rows].T, strict=True)
            ]
            optimizer.zero_grad()
            (torch.stack(losses).sum() / len(rows)).backward()
            optimizer.step()
            falling.step()
    if isinstance(learner, BatchedDQN):
        learner.q_net_target.load_state_dict(learner.q_net.state_dict())


def _epoch(chosen: torch.Tensor, balance: float) -> torch.Tensor:
    """The rows of one pass; with `balance`, those of a rare first choice come up more often."""
    if not balance:
        return torch.randperm(len(chosen))
    first = chosen[:, 0] + 1
    chances = (torch.bincount(first)[first].double() ** -balance).cumsum(0)
    return torch.searchsorted(chances, torch.rand(len(chosen), dtype=torch.double) * chances[-1])


def _demonstrations(env: BatchVecEnv, teacher: Policy) -> tuple[Array, Array]:
    """What was seen, and the option for each decision; -1 where no open one does as the rule."""
    choices = np.array(env.encoding.choices)
    random = np.random.default_rng(env.training_seed)
    seen = []
    chosen = []
    features = env.reset()
    for _ in range(-(-env.training.imitation_steps // env.num_envs)):
        observation = env.batch.observation
        options = env.encoding.options(observation, teacher(observation))
        if (mask := env.encoding.mask(observation)) is not None:
            columns = np.maximum(options, 0) + choices.cumsum() - choices
            options = np.where(np.take_along_axis(mask, columns, axis=1), options, -1)
        seen.append(features)
        chosen.append(options)
        slips = random.random(options.shape) < env.training.imitation_slips
        anything = random.integers(choices, size=options.shape)
        features, *_ = env.step(np.where(slips, anything, np.maximum(options, 0)))  # type: ignore[assignment]
    return np.concatenate(seen), np.concatenate(chosen).astype(np.int64)
