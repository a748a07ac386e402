"""One batch of episodes as a Stable-Baselines3 `VecEnv`, stepped by one kernel call."""

from typing import Any

import numpy as np
from scipy.special import softmax
from stable_baselines3.common.vec_env import VecEnv
from stable_baselines3.common.vec_env.base_vec_env import VecEnvIndices, VecEnvStepReturn

from wtmaint.engine.abilities import Correctable, Learnable
from wtmaint.engine.simulator import Observation, Policy
from wtmaint.engine.training import Training
from wtmaint.learning import spaces
from wtmaint.numerics.arrays import Array, Ints
from wtmaint.numerics.keys import Stream, keys_of_episodes


class OneBatchVecEnv(VecEnv):
    """Its rows are not objects of their own, so the batch answers for each of them."""

    render_mode = None

    def close(self) -> None:
        """There is nothing to release."""

    def get_attr(self, attr_name: str, indices: VecEnvIndices = None) -> list[Any]:
        return [getattr(self, attr_name) for _ in self._get_indices(indices)]

    def set_attr(self, attr_name: str, value: Any, indices: VecEnvIndices = None) -> None:
        setattr(self, attr_name, value)

    def env_method(
        self, method_name: str, *args: Any, indices: VecEnvIndices = None, **kwargs: Any
    ) -> list[Any]:
        return [method(*args, **kwargs) for method in self.get_attr(method_name, indices)]

    def env_is_wrapped(self, wrapper_class: type, indices: VecEnvIndices = None) -> list[bool]:
        return [False for _ in self._get_indices(indices)]


class BatchVecEnv(OneBatchVecEnv):
    """Plays the training futures of `seed`, with the rewards of the model's coach."""

    def __init__(
        self, simulator: Learnable, training: Training, seed: int, teacher: Policy | None = None
    ) -> None:
        if training.corrects and teacher and isinstance(simulator, Correctable):
            self.encoding = simulator.overrides(teacher)
        else:
            self.encoding = simulator.encoding(training)
        self.simulator = simulator = simulator.for_learning(training)
        self.training = training
        self.training_seed = seed
        self.coach = simulator.coach(training)
        self.teacher = teacher
        self.reward_scale = training.reward_scale or self.coach.reward_scale
        self.batch = simulator.batch(np.zeros(training.environments, np.uint64))
        self.elapsed = np.zeros(training.environments, np.int64)
        self.started = np.zeros(1, np.int64)
        has_mask = self.encoding.mask(self.batch.observation) is not None
        self.masked_options = sum(self.encoding.choices) if has_mask else 0
        """How many columns at the end of an observation are the mask."""
        super().__init__(
            training.environments,
            spaces.observation_space(self._features().shape[1]),
            spaces.action_space(self.encoding),
        )

    @property
    def state(self) -> dict[str, Array]:
        """The counters that change. The batch has its own state, whose names may be the same."""
        return {"elapsed": self.elapsed, "started": self.started}

    def reset(self) -> Array:
        self._restart(np.arange(self.num_envs))
        if self.training.stagger:
            self._stagger()
        return self._features()

    def step_async(self, actions: Array) -> None:
        self._chosen = actions.reshape(self.num_envs, -1)

    def step_wait(self) -> VecEnvStepReturn:
        actions = self.encoding.actions(self.batch.observation, self._chosen)
        rewards = self.coach.step(self.batch, actions) / self.reward_scale
        self.elapsed += 1
        over = self.elapsed == self.simulator.steps
        infos: list[dict[str, Any]] = [{}] * self.num_envs  # SB3 only reads them.
        if over.any():
            # Where the time left is observed this is a termination, and nothing is bootstrapped.
            last = self._features()
            slots = np.flatnonzero(over)
            for slot in slots:
                infos[slot] = {
                    "terminal_observation": last[slot],
                    "TimeLimit.truncated": not self.simulator.ends,
                }
            self._restart(slots)
        return self._features(), rewards.astype(np.float32), over, infos

    def _features(self) -> Array:
        features = spaces.features(self.encoding, self.batch.observation)
        mask = self.encoding.mask(self.batch.observation)
        return features if mask is None else np.hstack([features, mask])

    def _restart(self, slots: Ints) -> None:
        episodes = self.started[0] + np.arange(len(slots))
        self.batch.restart(slots, keys_of_episodes(self.training_seed, Stream.TRAINING, episodes))
        self.started += len(slots)
        self.elapsed[slots] = 0

    def _stagger(self) -> None:
        """Play one horizon as the first policy would, restarting the rows at even gaps."""
        policy = self.teacher or self._untrained()
        restart_at = np.arange(self.num_envs) * self.simulator.steps // self.num_envs
        for step in range(self.simulator.steps):
            self.batch.step(policy(self.batch.observation))
            self.elapsed += 1
            if len(slots := np.flatnonzero(restart_at == step)):
                self._restart(slots)

    def _untrained(self) -> Policy:
        random = np.random.default_rng(self.training_seed)
        choices = self.encoding.choices
        logits = np.array(self.coach.first_logits or [0.0] * sum(choices))
        chances = [softmax(part) for part in np.split(logits, np.cumsum(choices)[:-1])]

        def draw(observation: Observation) -> Array:
            chosen = np.stack([random.choice(len(p), self.num_envs, p=p) for p in chances], axis=1)
            return self.encoding.actions(observation, chosen)

        return draw
