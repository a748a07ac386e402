"""A farm of independent turbines, from a model of one turbine."""

from collections.abc import Callable

import numpy as np

from wtmaint.engine.simulator import Batch, Observation
from wtmaint.numerics.arrays import Array, Floats, Ints, Keys
from wtmaint.numerics.streams import siblings


class SideBySide:
    """Independent turbines as one farm, each with a row of the model's own batch in each episode.

    The first turbine meets the episode's own future, so a farm of one is the model itself.
    """

    def __init__(
        self, make: Callable[[Keys], Batch], episode_keys: Keys, turbines: int, shares: Ints
    ) -> None:
        """`shares` are the ledger's entries that are averaged, and not added up."""
        self.inner, self.turbines, self.shares = (
            make(siblings(episode_keys, turbines)),
            turbines,
            shares,
        )

    @property
    def observation(self) -> Observation:
        return self.inner.observation

    @property
    def ledger(self) -> Floats:
        sums = self.inner.ledger.reshape(len(self.inner.ledger), -1, self.turbines).sum(axis=2)
        sums[self.shares] /= self.turbines
        return np.asarray(sums)

    @property
    def state(self) -> dict[str, Array]:
        return self.inner.state

    def step(self, actions: Array) -> None:
        self.inner.step(actions)

    def restart(self, slots: Ints, episode_keys: Keys) -> None:
        rows = (slots[:, None] * self.turbines + np.arange(self.turbines)).ravel()
        self.inner.restart(rows, siblings(episode_keys, self.turbines))
