"""Any model as a Gymnasium environment: a batch of one."""

from functools import cached_property
from typing import Any

import gymnasium
import numpy as np

from wtmaint.engine.abilities import Learnable
from wtmaint.inputs.errors import InputError
from wtmaint.learning import spaces
from wtmaint.numerics.arrays import Array, Bools
from wtmaint.numerics.keys import Stream, keys_of_episodes

_SEEDS = 2**63


class MaintenanceEnv(gymnasium.Env[Array, Any]):
    """Rewards are the true profit, or minus the cost, in the scenario's unit, with no aids.

    `reset(seed=s)` starts the training futures of seed `s`, and each plain `reset()` takes the
    next. If no seed is ever given, one is drawn at random, as Gymnasium prescribes.

    `reset(options={"episode": i})` plays instead the future that `evaluate` scores as episode
    `i`: under the scenario's seed, or under the `seed` of that same call.

    `info["observation"]` holds the observation in its natural units.
    """

    def __init__(self, simulator: Learnable) -> None:
        training = simulator.scenario.training.in_effect()
        self.encoding = simulator.encoding(training)
        self.problem = simulator.for_learning(training)
        """The simulator of the training episodes."""
        self._simulator = simulator
        self._training_seed: int | None = None
        self._episodes_begun = 0
        self._begin(self.problem, simulator.scenario.seed, Stream.TRAINING, 0)
        self.observation_space = spaces.observation_space(len(self._features()))
        self.action_space = spaces.action_space(self.encoding)

    def reset(
        self, *, seed: int | None = None, options: dict[str, Any] | None = None
    ) -> tuple[Array, dict[str, Any]]:
        super().reset(seed=seed)
        if seed is not None:
            self._training_seed = seed % _SEEDS
            self._episodes_begun = 0
        elif self._training_seed is None:
            self._training_seed = int(self.np_random.integers(_SEEDS))
        if options and "episode" in options:
            scoring_seed = self.problem.scenario.seed if seed is None else self._training_seed
            self._begin(self._unaided, scoring_seed, Stream.SCORING, options["episode"])
        else:
            self._begin(self.problem, self._training_seed, Stream.TRAINING, self._episodes_begun)
            self._episodes_begun += 1
        return self._features(), self._info()

    def step(self, action: Any) -> tuple[Array, float, bool, bool, dict[str, Any]]:
        if not self.action_space.contains(action):
            raise InputError(f"the action {action!r} is not in {self.action_space}")
        before = self._objective()
        chosen = np.asarray(action, np.int64).reshape(1, -1)
        self._batch.step(self.encoding.actions(self._batch.observation, chosen))
        self._steps_left -= 1
        reward = self.problem.scenario.objective.sign * (self._objective() - before)
        terminated = self._steps_left == 0 and self.problem.ends
        truncated = self._steps_left == 0 and not self.problem.ends
        return self._features(), reward, terminated, truncated, self._info()

    def action_masks(self) -> Bools:
        """The open options, as sb3-contrib's `MaskablePPO` asks for them."""
        mask = self.encoding.mask(self._batch.observation)
        return np.ones(sum(self.encoding.choices), bool) if mask is None else mask[0]

    @cached_property
    def _unaided(self) -> Learnable:
        """An aid may change how training episodes start, and a scored episode must not."""
        return self._simulator.for_learning(self._simulator.scenario.training.without_aids())

    def _begin(self, simulator: Learnable, seed: int, stream: Stream, episode: int) -> None:
        if not isinstance(episode, int | np.integer) or episode < 0:
            raise InputError(f"the episode is {episode!r}, but must be a whole number from 0")
        self._batch = simulator.batch(keys_of_episodes(seed, stream, np.array([episode])))
        self._steps_left = simulator.steps

    def _objective(self) -> float:
        return float(self._batch.ledger[: len(self.problem.parts), 0].sum())

    def _features(self) -> Array:
        return np.asarray(spaces.features(self.encoding, self._batch.observation)[0])

    def _info(self) -> dict[str, Any]:
        return {"observation": {k: v[0].copy() for k, v in self._batch.observation.items()}}
