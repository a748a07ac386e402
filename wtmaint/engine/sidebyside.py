"""A farm of independent turbines, from a model of one turbine."""

from collections.abc import Callable, Sequence

import numpy as np

from wtmaint.engine.simulator import Batch, Observation
from wtmaint.numerics.arrays import Array, Floats, Ints, Keys
from wtmaint.numerics.streams import siblings


class SideBySide:
    """A batch of farms, in which each turbine is one row of the model's own batch.

    The first turbine has the episode's own key, so a farm of one turbine is the model itself.
    """

    def __init__(
        self,
        make: Callable[[Keys], Batch],
        episode_keys: Keys,
        turbines: int,
        shares: Sequence[int] | Ints,
    ) -> None:
        """`shares` are the ledger's entries that are averaged over the turbines, and not summed."""
        self.inner = make(siblings(episode_keys, turbines))
        self.turbines = turbines
        self.shares = np.array(shares, np.int64)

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
