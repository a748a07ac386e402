"""Any model as a Gymnasium environment: a batch of one."""

from typing import Any

import gymnasium
import numpy as np

from wtmaint.engine.abilities import Learnable
from wtmaint.inputs.errors import InputError
from wtmaint.learning import spaces
from wtmaint.numerics.arrays import Array, Bools
from wtmaint.numerics.keys import Stream, keys_of_episodes


class MaintenanceEnv(gymnasium.Env[Array, Any]):
    """Rewards are the true profit, or minus the cost, in the scenario's unit, with no aids.

    `reset(seed=s)` starts the training futures of seed `s`, and each plain `reset()` takes the
    next. `options={"episode": i}` plays instead the future that `evaluate` scores as episode `i`.
    `info["observation"]` holds the observation in its natural units.
    """

    def __init__(self, problem: Learnable) -> None:
        training = problem.scenario.training
        self.encoding = problem.encoding(training)
        self.problem = problem = problem.for_learning(training)
        self._seed, self._episode, self._elapsed = problem.scenario.seed, 0, 0
        self._batch = problem.batch(keys_of_episodes(self._seed, Stream.TRAINING, np.array([0])))
        self.observation_space = spaces.observation_space(len(self._features()))
        self.action_space = spaces.action_space(self.encoding)

    def reset(
        self, *, seed: int | None = None, options: dict[str, Any] | None = None
    ) -> tuple[Array, dict[str, Any]]:
        super().reset(seed=seed)
        if seed is not None:
            self._seed, self._episode = seed % 2**63, 0
        if options and "episode" in options:
            future = keys_of_episodes(self._seed, Stream.SCORING, np.array([options["episode"]]))
        else:
            future = keys_of_episodes(self._seed, Stream.TRAINING, np.array([self._episode]))
            self._episode += 1
        self._batch.restart(np.array([0]), future)
        self._elapsed = 0
        return self._features(), self._info()

    def step(self, action: Any) -> tuple[Array, float, bool, bool, dict[str, Any]]:
        if not self.action_space.contains(action):
            raise InputError(f"the action {action!r} is not in {self.action_space}")
        before = self._objective()
        chosen = np.asarray(action, np.int64).reshape(1, -1)
        self._batch.step(self.encoding.actions(self._batch.observation, chosen))
        self._elapsed += 1
        reward = self.problem.scenario.objective.sign * (self._objective() - before)
        over, ends = self._elapsed == self.problem.steps, self.problem.ends
        return self._features(), reward, over and ends, over and not ends, self._info()

    def action_masks(self) -> Bools:
        """The open options, as sb3-contrib's `MaskablePPO` asks for them."""
        mask = self.encoding.mask(self._batch.observation)
        return np.ones(sum(self.encoding.choices), bool) if mask is None else mask[0]

    def _objective(self) -> float:
        return float(self._batch.ledger[: len(self.problem.parts), 0].sum())

    def _features(self) -> Array:
        return np.asarray(spaces.features(self.encoding, self._batch.observation)[0])

    def _info(self) -> dict[str, Any]:
        return {"observation": {k: v[0].copy() for k, v in self._batch.observation.items()}}
