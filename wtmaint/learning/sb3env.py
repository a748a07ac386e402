"""Any model as a Stable-Baselines3 `VecEnv`, for agents that are trained outside wtmaint."""

from typing import Any

import numpy as np
from gymnasium import spaces
from stable_baselines3.common.vec_env.base_vec_env import VecEnvIndices, VecEnvStepReturn

from wtmaint.engine.abilities import Learnable
from wtmaint.inputs.errors import InputError
from wtmaint.learning.slots import Slots
from wtmaint.learning.vecenv import OneBatchVecEnv
from wtmaint.learning.view import Kind, Shown, one_row
from wtmaint.numerics.arrays import Array, Bools


class MaintenanceVecEnv(OneBatchVecEnv):
    """Gives what SB3's `DummyVecEnv` gives of as many `MaintenanceEnv`s, but for their infos.

    SB3's networks take no array without an axis, so each raw array is shown as a row.
    """

    def __init__(self, simulator: Learnable, count: int, observation: Kind) -> None:
        self._slots = Slots(simulator, count, observation)
        self._random = np.random.default_rng()
        view = self._slots.view
        self.feature_names = view.feature_names
        """What each entry of an observation is."""
        space = view.observation_space
        if isinstance(space, spaces.Dict):
            rows = [(name, spaces.flatten_space(box)) for name, box in space.items()]
            space = spaces.Dict(rows, sort_keys=False)
        super().__init__(count, space, view.action_space)

    def reset(self) -> Shown:
        episodes = [options["episode"] for options in self._options if "episode" in options]
        if 0 < len(episodes) < self.num_envs:
            raise InputError("name an `episode` for every environment, or for none")
        self._slots.reset(self._slots.all, self._seeds, self._random, episodes or None)
        self._reset_seeds()
        self._reset_options()
        return self._shown()

    def step_async(self, actions: Array) -> None:
        self._chosen = actions

    def step_wait(self) -> VecEnvStepReturn:
        rewards = self._slots.step(self._chosen)
        is_over = self._slots.is_over
        infos: list[dict[str, Any]] = [{} for _ in range(self.num_envs)]
        if is_over.any():
            last = self._shown()
            over = np.flatnonzero(is_over)
            for slot in over.tolist():
                infos[slot]["terminal_observation"] = one_row(last, slot)
                infos[slot]["TimeLimit.truncated"] = not self._slots.simulator.ends
            self._slots.begin_next(over)
        return self._shown(), rewards.astype(np.float32), is_over, infos

    def action_masks(self) -> Bools:
        """[environment, option]: which are open, with a step's decisions side by side."""
        return self._slots.masks()

    def env_method(
        self, method_name: str, *args: Any, indices: VecEnvIndices = None, **kwargs: Any
    ) -> list[Any]:
        """sb3-contrib asks in this way for each environment's own mask."""
        if method_name == "action_masks":
            return list(self.action_masks()[list(self._get_indices(indices))])
        return super().env_method(method_name, *args, indices=indices, **kwargs)

    def _shown(self) -> Shown:
        shown = self._slots.shown()
        if isinstance(shown, dict):
            return {name: array.reshape(self.num_envs, -1) for name, array in shown.items()}
        return shown
