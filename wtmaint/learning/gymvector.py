"""Any model as a Gymnasium vector environment, stepped by one kernel call."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from gymnasium.error import ResetNeeded
from gymnasium.vector import AutoresetMode, VectorEnv
from gymnasium.vector.utils import batch_space

from wtmaint.engine.abilities import Learnable
from wtmaint.inputs.errors import InputError
from wtmaint.learning.slots import Slots
from wtmaint.learning.view import Kind, Shown, one_row
from wtmaint.numerics.arrays import Array, Bools, Floats, Ints

Info = dict[str, Any]


class MaintenanceVectorEnv(VectorEnv[Shown, Array, Array]):
    """Gives what Gymnasium's `SyncVectorEnv` gives of as many `MaintenanceEnv`s.

    The option `episode` of `reset` may also hold a number for each environment.
    """

    def __init__(
        self, simulator: Learnable, count: int, observation: Kind, autoreset_mode: AutoresetMode
    ) -> None:
        self._slots = Slots(simulator, count, observation)
        self._is_reset = False
        view = self._slots.view
        self.num_envs = count
        self.metadata = {"autoreset_mode": autoreset_mode}
        self.feature_names = view.feature_names
        """What each entry of an observation is."""
        self.single_observation_space = view.observation_space
        self.single_action_space = view.action_space
        self.observation_space = batch_space(view.observation_space, count)
        self.action_space = batch_space(view.action_space, count)

    def reset(
        self, *, seed: int | Sequence[int | None] | None = None, options: Info | None = None
    ) -> tuple[Shown, Info]:
        options = options or {}
        seeds = self._seeds_of(seed)
        is_reset = self._checked_mask(options.get("reset_mask"))
        slots = np.flatnonzero(is_reset)
        super().reset(seed=None if seeds[0] is None else int(seeds[0]))
        own_seeds = [seeds[slot] for slot in slots.tolist()]
        self._slots.reset(slots, own_seeds, self.np_random, options.get("episode"))
        self._is_reset = True
        return self._slots.shown(), self._info(is_reset)

    def step(self, actions: Array) -> tuple[Shown, Floats, Bools, Bools, Info]:
        if not self._is_reset:
            raise ResetNeeded("Call `reset` before `step`.")
        slots = self._slots
        mode = self.metadata["autoreset_mode"]
        if mode is AutoresetMode.NEXT_STEP:
            rewards = slots.step_or_begin(actions)
        else:
            rewards = slots.step(actions)
        terminated, truncated = slots.endings()
        final: Info = {}
        if mode is AutoresetMode.SAME_STEP and len(over := np.flatnonzero(slots.is_over)):
            final = self._final_info(over)
            slots.begin_next(over)
        info = self._info(np.ones(self.num_envs, bool)) | final
        return slots.shown(), rewards, terminated, truncated, info

    def action_masks(self) -> Bools:
        """[environment, option]: which are open, with a step's decisions side by side."""
        return self._slots.masks()

    def _seeds_of(self, seed: int | Sequence[int | None] | None) -> Sequence[int | None]:
        if seed is None:
            return [None] * self.num_envs
        if isinstance(seed, int | np.integer):
            return range(seed, int(seed) + self.num_envs)
        if len(seed) != self.num_envs:
            problem = f"{len(seed):,} seeds are given for {self.num_envs:,} environments"
            raise InputError(problem, hint="Give one seed, or one for each environment.")
        return seed

    def _checked_mask(self, reset_mask: Any) -> Bools:
        mask = np.ones(self.num_envs, bool) if reset_mask is None else np.array(reset_mask)
        if mask.dtype != np.bool_ or mask.shape != (self.num_envs,) or not mask.any():
            problem = f"`reset_mask` must hold {self.num_envs:,} booleans, of which some are true"
            raise InputError(problem)
        if not (self._is_reset or mask.all()):
            raise ResetNeeded("Reset all the environments before some of them.")
        return mask

    def _info(self, holds: Bools) -> Info:
        """Gymnasium pairs each key with one that says for which environments it holds."""
        arrays = {name: array.copy() for name, array in self._slots.observation.items()}
        holding = {f"_{name}": holds for name in arrays}
        return {"observation": arrays | holding, "_observation": holds}

    def _final_info(self, over: Ints) -> Info:
        is_over = self._slots.is_over
        shown = self._slots.shown()
        last = np.full(self.num_envs, None)
        for slot in over.tolist():
            last[slot] = one_row(shown, slot)
        final = {"final_obs": last, "final_info": self._info(is_over)}
        return final | {f"_{key}": is_over for key in final}
