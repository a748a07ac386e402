"""SB3's DQN with masks, double Q-learning, priorities, and exploration for each environment."""

from functools import cached_property
from typing import Any

import numpy as np
import torch
from stable_baselines3 import DQN
from stable_baselines3.dqn.policies import DQNPolicy

from wtmaint.learning.backpropagation import Perceptron, descend
from wtmaint.learning.masks import MaskSplitter
from wtmaint.learning.replay import Replay, Sample
from wtmaint.numerics.arrays import Array


class PlainQNetworks(DQNPolicy):
    def set_training_mode(self, mode: bool) -> None:
        """No layer acts otherwise in training, so SB3 need not visit them all at every step."""


class BatchedDQN(DQN):
    replay_buffer: Replay

    def scores(self, observations: torch.Tensor) -> torch.Tensor:
        splitter = self.q_net.features_extractor
        assert isinstance(splitter, MaskSplitter)
        return splitter.masked(self.q_net.q_net(splitter(observations)))

    def acting_layers(self) -> list[torch.nn.Module]:
        return list(self.q_net.q_net)

    @cached_property
    def _online(self) -> Perceptron:
        return Perceptron(self.q_net.q_net, "relu")

    @cached_property
    def _target(self) -> Perceptron:
        return Perceptron(self.q_net_target.q_net, "relu")

    def _update_info_buffer(self, *_: Any, **__: Any) -> None:
        """SB3 would search every environment's `info` for statistics that are not there."""

    def _sample_action(
        self, learning_starts: int, action_noise: Any = None, n_envs: int = 1
    ) -> tuple[Array, Array]:
        """SB3 makes one draw for all environments, and knows no mask."""
        assert isinstance(self._last_obs, np.ndarray)
        actions = self._online.open_scores(self._last_obs).argmax(axis=1)
        # The global generator is the one that SB3 seeds, and that checkpoints keep.
        explores = np.random.random(n_envs) < self.exploration_rate
        lots = np.random.random((explores.sum(), self.q_net.action_space.n))
        if (mask := self._last_obs[explores, self.q_net.features_dim :]).size:
            lots += mask
        actions[explores] = lots.argmax(axis=1)
        return actions, actions

    def targets(self, sample: Sample) -> Array:
        """Under `double`, the learning network picks the option and the target one values it."""
        later = sample.later_observations
        values = self._target.open_scores(later)
        chooser = self._online.open_scores(later) if self.replay_buffer.training.double else values
        onward = values[np.arange(len(later)), chooser.argmax(axis=1)]
        return np.asarray(sample.returns + sample.discounts * onward)

    def train(self, gradient_steps: int, batch_size: int = 100) -> None:
        replay = self.replay_buffer
        optimizer = self.policy.optimizer
        if replay.is_empty:
            return
        self._update_learning_rate(optimizer)
        for _ in range(gradient_steps):
            sample = replay.draw(batch_size)
            errors = self.find_gradient(sample)
            descend(optimizer, [self._online], self.max_grad_norm)
            if replay.training.prioritised:
                replay.reprioritise(sample.slots, errors)
        self._n_updates += gradient_steps

    def find_gradient(self, sample: Sample) -> Array:
        """Set the gradient of the sample's weighted mean loss, and return the errors."""
        signals = self._online.forward(sample.observations)
        taken = np.arange(len(sample.actions)), sample.actions[:, 0]
        errors: Array = signals[-1][taken] - self.targets(sample)
        is_squared = self.replay_buffer.training.loss == "squared"
        loss_slopes = 2 * errors if is_squared else errors.clip(-1, 1)
        slopes = np.zeros_like(signals[-1])
        slopes[taken] = loss_slopes * sample.weights / len(errors)
        self._online.backward(signals, slopes)
        return errors
