"""SB3's PPO with masks, and with a start in which only the critic learns.

The loss is SB3's (Schulman and others, 2017). With r the ratio of an action's chance to its chance
when it was taken, and A its standardised advantage, it is the mean over a batch of

    -min(r A, clip(r) A) - ent_coef * entropy + vf_coef * (value - return)^2.
"""

import math
from functools import cached_property
from typing import Any

import numpy as np
import torch
from gymnasium import spaces
from stable_baselines3 import PPO
from stable_baselines3.common.distributions import Distribution
from stable_baselines3.common.policies import ActorCriticPolicy
from stable_baselines3.common.type_aliases import RolloutBufferSamples

from wtmaint.learning.backpropagation import Perceptron, descend
from wtmaint.learning.masks import MaskSplitter, masked
from wtmaint.numerics.arrays import Array, Ints
from wtmaint.numerics.kernel import kernel


class MaskedActorCritic(ActorCriticPolicy):
    features_extractor: MaskSplitter

    @cached_property
    def actor(self) -> Perceptron:
        return Perceptron([*self.mlp_extractor.policy_net, self.action_net], "tanh")

    @cached_property
    def critic(self) -> Perceptron:
        return Perceptron([*self.mlp_extractor.value_net, self.value_net], "tanh")

    @cached_property
    def choices(self) -> Ints:
        """The number of options of each decision."""
        space = self.action_space
        assert isinstance(space, spaces.Discrete | spaces.MultiDiscrete)
        return np.array([space.n] if isinstance(space, spaces.Discrete) else space.nvec)

    def forward(
        self, obs: torch.Tensor, deterministic: bool = False
    ) -> tuple[torch.Tensor, torch.Tensor, torch.Tensor]:
        """For a step of a rollout: drawn actions, the values, and the actions' log chances."""
        assert not deterministic, "a rollout always draws"
        seen = obs.numpy()
        log_chances = _log_softmax(self.actor.open_scores(seen), self.choices)
        decisions = torch.from_numpy(np.exp(log_chances)).split(self.choices.tolist(), dim=1)
        # Torch's generator is the one that SB3 seeds, and that checkpoints keep.
        actions = np.hstack([torch.multinomial(each, 1, True).numpy() for each in decisions])
        columns = actions + self.choices.cumsum() - self.choices
        taken = log_chances[np.arange(len(seen))[:, None], columns].sum(axis=1)
        values = self.critic.forward(seen)[-1]
        actions = actions.reshape(-1, *self.action_space.shape or ())
        return torch.from_numpy(actions), torch.from_numpy(values), torch.from_numpy(taken)

    def _get_action_dist_from_latent(self, latent_pi: torch.Tensor) -> Distribution:
        logits = self.features_extractor.masked(self.action_net(latent_pi))
        return self.action_dist.proba_distribution(action_logits=logits)


class WarmedPPO(PPO):
    policy: MaskedActorCritic
    critic_steps = 0
    """Until then the actor stands still: an unfitted critic's advice would undo a clone."""

    def scores(self, observations: torch.Tensor) -> torch.Tensor:
        splitter = self.policy.features_extractor
        latent = self.policy.mlp_extractor.forward_actor(splitter(observations))
        return splitter.masked(self.policy.action_net(latent))

    def acting_layers(self) -> list[torch.nn.Module]:
        return [*self.policy.mlp_extractor.policy_net, self.policy.action_net]

    def train(self) -> None:
        optimizer = self.policy.optimizer
        self._update_learning_rate(optimizer)
        optimizer.zero_grad()  # A weight with no gradient is left alone.
        for _ in range(self.n_epochs):
            for batch in self.rollout_buffer.get(self.batch_size):
                moving = [self._find_critics_gradient(batch)]
                if self.num_timesteps > self.critic_steps:
                    moving.append(self._find_actors_gradient(batch))
                descend(optimizer, moving, self.max_grad_norm)
            self._n_updates += 1

    def _find_critics_gradient(self, batch: RolloutBufferSamples) -> Perceptron:
        critic = self.policy.critic
        signals = critic.forward(batch.observations.numpy())
        errors = signals[-1] - batch.returns.numpy()[:, None]
        critic.backward(signals, errors * (2 * self.vf_coef / len(errors)))
        return critic

    def _find_actors_gradient(self, batch: RolloutBufferSamples) -> Perceptron:
        actor, choices = self.policy.actor, self.policy.choices
        seen = batch.observations.numpy()
        signals = actor.forward(seen)
        advantages = batch.advantages.numpy()
        if len(advantages) > 1:
            advantages = (advantages - advantages.mean()) / (advantages.std(ddof=1) + 1e-8)
        assert callable(self.clip_range), "SB3 has made it a schedule"
        slopes = _score_slopes(
            _log_softmax(masked(signals[-1], seen[:, actor.inputs :]), choices),
            choices,
            batch.actions.numpy(),
            batch.old_log_prob.numpy(),
            advantages,
            float(self.clip_range(self._current_progress_remaining)),
            float(self.ent_coef),
        )
        actor.backward(signals, slopes)
        return actor

    def _update_info_buffer(self, *_: Any, **__: Any) -> None:
        """SB3 would search every environment's `info` for statistics that are not there."""


@kernel
def _log_softmax(scores: Array, choices: Ints) -> Array:
    """The log of each option's chance within its own decision."""
    log_chances = np.empty_like(scores)
    for row in range(len(scores)):
        first = 0
        for count in choices:
            options = range(first, first + count)
            highest = scores[row, first]
            for option in options:
                highest = max(highest, scores[row, option])
            total = np.float32(0)
            for option in options:
                total += math.exp(scores[row, option] - highest)
            log_total = math.log(total)
            for option in options:
                log_chances[row, option] = scores[row, option] - highest - log_total
            first += count
    return log_chances


@kernel
def _score_slopes(
    log_chances: Array,
    choices: Ints,
    actions: Array,
    old_log_chances: Array,
    advantages: Array,
    clip_range: float,
    entropy_weight: float,
) -> Array:
    """The slope of the mean loss in each option's score.

    With p an option's chance, the action's log chance has the slope [taken] - p, and the entropy H
    has -p (log p + H). A ratio that is clipped passes nothing on.
    """
    chances = np.exp(log_chances)
    slopes = np.empty_like(log_chances)
    firsts = choices.cumsum() - choices
    for row, advantage in enumerate(advantages):
        log_ratio = -old_log_chances[row]
        for decision, first in enumerate(firsts):
            log_ratio += log_chances[row, first + int(actions[row, decision])]
        ratio = math.exp(log_ratio)
        is_clipped = ratio > 1 + clip_range if advantage > 0 else ratio < 1 - clip_range
        pull = 0.0 if is_clipped else ratio * advantage
        for decision, first in enumerate(firsts):
            options = range(first, first + choices[decision])
            entropy = 0.0
            for option in options:
                entropy -= chances[row, option] * log_chances[row, option]
            for option in options:
                chance = chances[row, option]
                is_taken = option - first == actions[row, decision]
                entropy_slope = -chance * (log_chances[row, option] + entropy)
                gain = pull * (is_taken - chance) + entropy_weight * entropy_slope
                slopes[row, option] = -gain / len(advantages)
    return slopes
