"""Follow a few episodes step by step, and keep what happens in them as tables.

A model's `tables.py` records with `each_step` and `Rows`:

    jobs = Rows()
    for step in each_step(batch, policy, steps):
        episodes = np.flatnonzero(step.actions)
        jobs.add(episode=episodes, month=step.number + 1, age=batch.observation["age"][episodes])
    events = jobs.table()
"""

from abc import abstractmethod
from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from wtmaint.engine.batches import ArrayBatch
from wtmaint.engine.memory import fresh
from wtmaint.engine.montecarlo import first_scored_keys, once_a_policy
from wtmaint.engine.simulator import Policy, Simulator
from wtmaint.numerics.arrays import Array, Keys


class Step:
    """A step whose actions have been chosen."""

    def __init__(self, batch: ArrayBatch, number: int, actions: Array) -> None:
        self.number = number
        """From 0."""
        self.actions = actions
        """The policy's answer, as the batch will carry it out."""
        self._batch = batch
        self._is_taken = False

    def take(self) -> None:
        """Advance the batch now, in order to record the outcome. A step is taken only once."""
        if not self._is_taken:
            self._is_taken = True
            self._batch.step(self.actions)


def each_step(batch: ArrayBatch, policy: Policy, steps: int) -> Iterator[Step]:
    """Play a batch, and pause before each step, while it still stands as the policy saw it."""
    for number in range(steps):
        step = Step(batch, number, batch.accepted(policy(batch.observation)))
        yield step
        step.take()


class Rows:
    """A table that grows by some rows in each step."""

    def __init__(self) -> None:
        self._blocks: list[dict[str, Any]] = []

    def add(self, **columns: Any) -> None:
        """Add a block of rows, with the same columns every time.

        The first column is an array. Each of the others is as long, or one value for all rows.
        Nothing is copied, so do not pass an array that the next step overwrites.
        """
        self._blocks.append(columns)

    def columns(self) -> dict[str, Array]:
        """The blocks end to end. There must be at least one, which may be empty."""
        names = list(self._blocks[0])
        lengths = [len(block[names[0]]) for block in self._blocks]
        columns = {}
        for name in names:
            cells = [block[name] for block in self._blocks]
            is_single = np.ndim(cells[0]) == 0
            columns[name] = np.repeat(cells, lengths) if is_single else np.concatenate(cells)
        return columns

    def table(self) -> pd.DataFrame:
        return pd.DataFrame(self.columns())


class Sampled(Simulator):
    """A simulator whose plan tables are statistics of a policy's first scored episodes."""

    sampled_episodes: int

    @abstractmethod
    def policy_statistics(self, policy: Policy, episode_keys: Keys) -> dict[str, pd.DataFrame]:
        """Tables of what the policy does on average in these episodes."""

    def plan_tables(self, policy: Policy) -> dict[str, pd.DataFrame]:
        return dict(self._sample_statistics(policy))

    def sample_keys(self) -> Keys:
        return first_scored_keys(self, self.sampled_episodes)

    @once_a_policy
    def _sample_statistics(self, policy: Policy) -> dict[str, pd.DataFrame]:
        return self.policy_statistics(fresh(policy), self.sample_keys())
