"""SB3's DQN with masks, double Q-learning, priorities, and exploration for each environment."""

from typing import Any

import numpy as np
import torch
from stable_baselines3 import DQN
from stable_baselines3.dqn.policies import QNetwork
from torch.nn import functional

from wtmaint.learning.masks import MaskSplitter
from wtmaint.learning.replay import Replay, Sample
from wtmaint.numerics.arrays import Array


class BatchedDQN(DQN):
    replay_buffer: Replay

    def scores(self, observations: torch.Tensor) -> torch.Tensor:
        return _open_values(self.q_net, observations)

    def acting_layers(self) -> list[torch.nn.Module]:
        return list(self.q_net.q_net)

    def _sample_action(
        self, learning_starts: int, action_noise: Any = None, n_envs: int = 1
    ) -> tuple[Array, Array]:
        """SB3 makes one draw for all environments, and knows no mask."""
        assert isinstance(self._last_obs, np.ndarray)
        with torch.no_grad():
            actions = self.scores(torch.from_numpy(self._last_obs)).argmax(dim=1).numpy()
        # The global generator is the one that SB3 seeds, and that checkpoints keep.
        explores = np.random.random(n_envs) < self.exploration_rate
        lots = np.random.random((explores.sum(), self.q_net.action_space.n))
        if (mask := self._last_obs[explores, self.q_net.features_dim :]).size:
            lots += mask
        actions[explores] = lots.argmax(axis=1)
        return actions, actions

    def targets(self, sample: Sample) -> torch.Tensor:
        """Under `double`, the learning network picks the option and the target one values it."""
        later = torch.from_numpy(sample.later_observations)
        with torch.no_grad():
            values = _open_values(self.q_net_target, later)
            chooser = self.scores(later) if self.replay_buffer.training.double else values
            onward = values.gather(1, chooser.argmax(dim=1, keepdim=True))[:, 0]
        return torch.from_numpy(sample.returns) + torch.from_numpy(sample.discounts) * onward

    def train(self, gradient_steps: int, batch_size: int = 100) -> None:
        replay = self.replay_buffer
        optimizer = self.policy.optimizer
        if replay.is_empty:
            return
        self._update_learning_rate(optimizer)
        loss_of = (
            functional.mse_loss if replay.training.loss == "squared" else functional.huber_loss
        )
        weights = optimizer.param_groups[0]["params"]
        for _ in range(gradient_steps):
            sample = replay.draw(batch_size)
            targets = self.targets(sample)
            values = self.q_net(torch.from_numpy(sample.observations))
            values = values.gather(1, torch.from_numpy(sample.actions))[:, 0]
            losses = loss_of(values, targets, reduction="none")
            optimizer.zero_grad()
            (losses * torch.from_numpy(sample.weights)).mean().backward()
            torch.nn.utils.clip_grad_norm_(weights, self.max_grad_norm, foreach=True)
            optimizer.step()
            if replay.training.prioritised:
                replay.reprioritise(sample.slots, (values.detach() - targets).numpy())
        self._n_updates += gradient_steps


def _open_values(network: QNetwork, observations: torch.Tensor) -> torch.Tensor:
    splitter = network.features_extractor
    assert isinstance(splitter, MaskSplitter)
    return splitter.masked(network.q_net(splitter(observations)))
