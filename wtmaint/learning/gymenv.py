"""Any model as a Gymnasium environment: a batch of one."""

from typing import Any

import gymnasium
import numpy as np

from wtmaint.engine.abilities import Learnable
from wtmaint.inputs.errors import InputError
from wtmaint.learning.slots import Slots
from wtmaint.learning.view import Kind, Shown, one_row
from wtmaint.numerics.arrays import Bools


class MaintenanceEnv(gymnasium.Env[Shown, Any]):
    """Rewards are the true profit, or minus the cost, in the scenario's unit, with no aids.

    `reset(seed=s)` starts the training futures of seed `s`, and each plain `reset()` takes the
    next. If no seed is ever given, one is drawn at random, as Gymnasium prescribes.

    `reset(options={"episode": i})` plays instead the future that `evaluate` scores as episode
    `i`: under the scenario's seed, or under the `seed` of that same call.

    `info["observation"]` holds the observation in its natural units.
    """

    def __init__(self, simulator: Learnable, observation: Kind = "features") -> None:
        self._slots = Slots(simulator, 1, observation)
        view = self._slots.view
        self.problem = self._slots.simulator
        """The simulator of the training episodes."""
        self.encoding = view.encoding
        self.feature_names = view.feature_names
        """What each entry of an observation is."""
        self.observation_space = view.observation_space
        self.action_space = view.action_space

    def reset(
        self, *, seed: int | None = None, options: dict[str, Any] | None = None
    ) -> tuple[Shown, dict[str, Any]]:
        super().reset(seed=seed)
        self._slots.reset(self._slots.all, [seed], self.np_random, (options or {}).get("episode"))
        return one_row(self._slots.shown(), 0), self._info()

    def step(self, action: Any) -> tuple[Shown, float, bool, bool, dict[str, Any]]:
        if not self.action_space.contains(action):
            raise InputError(f"the action {action!r} is not in {self.action_space}")
        (reward,) = self._slots.step(np.reshape(action, (1, -1)))
        (terminated,), (truncated,) = self._slots.endings()
        shown = one_row(self._slots.shown(), 0)
        return shown, float(reward), bool(terminated), bool(truncated), self._info()

    def action_masks(self) -> Bools:
        """The open options, as sb3-contrib's `MaskablePPO` asks for them."""
        return np.asarray(self._slots.masks()[0])

    def _info(self) -> dict[str, Any]:
        return {"observation": {k: v[0].copy() for k, v in self._slots.observation.items()}}
