"""The episodes behind the public environments: one batch, in which each row is an environment."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np

from wtmaint.engine.abilities import Learnable
from wtmaint.engine.simulator import Observation
from wtmaint.inputs.errors import InputError
from wtmaint.learning.view import Kind, Shown, View
from wtmaint.numerics.arrays import Array, Bools, Floats, Ints, Keys
from wtmaint.numerics.keys import Stream, keys_of_episodes

_SEEDS = 2**63
_UNSEEDED = -1


class Slots:
    """Each slot has a seed of its own, and plays that seed's training futures in order.

    Rewards are the true profit, or minus the cost, in the scenario's unit, with no aids.
    """

    def __init__(self, simulator: Learnable, count: int, kind: Kind) -> None:
        training = simulator.scenario.training.in_effect()
        self.view = View(simulator, training, kind)
        self.simulator = simulator.for_learning(training)
        """The simulator of the training episodes."""
        self.all = np.arange(count)
        self._stated = simulator
        self._seeds = np.full(count, _UNSEEDED)
        self._episodes_begun = np.zeros(count, np.int64)
        self._steps_left = np.zeros(count, np.int64)
        first_keys = keys_of_episodes(simulator.scenario.seed, Stream.TRAINING, self.all)
        self._begin(self.simulator, self.all, first_keys)

    @property
    def observation(self) -> Observation:
        return self._batch.observation

    @property
    def is_over(self) -> Bools:
        return np.asarray(self._steps_left == 0)

    def endings(self) -> tuple[Bools, Bools]:
        """Which episodes are terminated, and which truncated, because they only stop counting."""
        is_over = self.is_over
        return is_over & self.simulator.ends, is_over & (not self.simulator.ends)

    def shown(self) -> Shown:
        return self.view.shown(self.observation)

    def masks(self) -> Bools:
        return self.view.masks(self.observation)

    def reset(
        self,
        slots: Ints,
        seeds: Sequence[int | None],
        random: np.random.Generator,
        episodes: Any = None,
    ) -> None:
        """Begin episodes as Gymnasium's `reset` does.

        Args:
            slots: The rows to begin in.
            seeds: One for each of those. With None a slot keeps its seed, or draws its first.
            random: What such a seed is drawn from.
            episodes: The numbers of scored episodes to play, in place of training futures.
        """
        numbers = None if episodes is None else self._checked_numbers(episodes, slots)
        for slot, seed in zip(slots, seeds, strict=True):
            if seed is not None:
                self._seeds[slot] = int(seed) % _SEEDS
                self._episodes_begun[slot] = 0
            elif self._seeds[slot] == _UNSEEDED:
                self._seeds[slot] = random.integers(_SEEDS)
        if numbers is None:
            self.begin_next(slots)
            return
        is_seeded = [seed is not None for seed in seeds]
        scoring_seeds = np.where(is_seeded, self._seeds, self.simulator.scenario.seed)
        self._begin(self._unaided, slots, keys_of_episodes(scoring_seeds, Stream.SCORING, numbers))

    def begin_next(self, slots: Ints) -> None:
        """Begin the next training future in each of these slots."""
        self._begin(self.simulator, slots, self._next_keys(slots))
        self._episodes_begun[slots] += 1

    def step(self, chosen: Array) -> Floats:
        """Advance every slot, and return the rewards."""
        before = self.simulator.objective_so_far(self._batch)
        self._batch.step(self.view.actions(self.observation, chosen))
        self._steps_left -= 1
        after = self.simulator.objective_so_far(self._batch)
        return self.simulator.scenario.objective.sign * (after - before)

    def step_or_begin(self, chosen: Array) -> Floats:
        """Advance the slots that are under way. The rest begin anew, for a reward of zero."""
        over = np.flatnonzero(self.is_over)
        if not len(over):
            return self.step(chosen)
        rewards = np.zeros(len(self.all))
        if len(over) < len(self.all):
            # A batch steps all of its rows or none, so these take a step that is thrown away.
            self.view.actions(self.observation, chosen)  # A refusal must change nothing.
            self._begin(self.simulator, over, self._next_keys(over))
            rewards = self.step(chosen)
            rewards[over] = 0.0
        self.begin_next(over)
        return rewards

    @cached_property
    def _unaided(self) -> Learnable:
        """An aid may change how training episodes start, and a scored episode must not."""
        return self._stated.for_learning(self._stated.scenario.training.without_aids())

    def _checked_numbers(self, episodes: Any, slots: Ints) -> Ints:
        numbers = np.asarray(episodes)
        if numbers.dtype.kind not in "iu" or (numbers < 0).any():
            raise InputError(f"the episode is {episodes!r}, but must be a whole number from 0")
        if len(slots) < len(self.all):
            hint = "Leave out `reset_mask`."
            raise InputError("scored episodes begin in all environments at once", hint=hint)
        if numbers.shape not in ((), slots.shape):
            problem = f"{numbers.size:,} episodes are named for {len(slots):,} environments"
            raise InputError(problem, hint="Give one number, or one for each environment.")
        return np.broadcast_to(numbers, slots.shape)

    def _next_keys(self, slots: Ints) -> Keys:
        return keys_of_episodes(self._seeds[slots], Stream.TRAINING, self._episodes_begun[slots])

    def _begin(self, simulator: Learnable, slots: Ints, keys: Keys) -> None:
        if len(slots) == len(self.all):
            self._batch = simulator.batch(keys)
        else:
            self._batch.restart(slots, keys)
        self._steps_left[slots] = simulator.steps
