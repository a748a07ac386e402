"""One column of a summary, read for each episode."""

import numpy as np

from wtmaint.engine.montecarlo import Episodes, Readings
from wtmaint.engine.simulator import Batch, Simulator
from wtmaint.inputs.errors import InputError, Place, quoted, suggest
from wtmaint.numerics.arrays import Floats

_NUDGE = 1e-4


class Metric:
    """The objective, a part of it, an indicator, or what a model works out from its indicators."""

    def __init__(self, simulator: Simulator, name: str) -> None:
        objective = simulator.scenario.objective
        self._simulator = simulator
        self._entries = (*simulator.parts, *simulator.indicators)
        self.name = objective.name if name == "mean" else name
        self.unit = objective.unit if self.name in (objective.name, *simulator.parts) else ""
        columns = simulator.summary_columns(np.ones(len(simulator.indicators)))
        known = dict.fromkeys([objective.name, *columns, *simulator.parts])
        if self.name not in known:
            problem = f"the {simulator.scenario.model} model has no metric {quoted(name)}"
            raise InputError(problem, Place(f"--metric {name}"), suggest(name, known))

    @property
    def readings(self) -> Readings | None:
        """What `play` must be asked for.

        It is not stored, because a reference cycle would keep the simulator's arrays in memory.
        """
        is_objective = self.name == self._simulator.scenario.objective.name
        return None if is_objective else Readings((), self._read)

    def values(self, played: Episodes) -> Floats:
        """[episode]. Their mean is the summary's column."""
        if not self.readings:
            return played.objective
        if self.name in self._entries:
            return np.asarray(played.readings[0, 0])
        return self._of_ratio(played.readings[0].T)

    def in_ledger(self, ledger: Floats) -> Floats:
        """As `values`, from the whole ledger, which several metrics can share."""
        if self.name in self._entries:
            return np.asarray(ledger[self._entries.index(self.name)])
        return self._of_ratio(ledger[len(self._simulator.parts) :].T)

    def _of_ratio(self, indicators: Floats) -> Floats:
        """A ratio of means is no mean, so each episode gets its first-order effect on the ratio."""
        means = indicators.mean(axis=0)
        value = self._column(means)
        if not np.isfinite(value):
            raise InputError(f"`{self.name}` has no value here", hint="Choose another column.")
        nudged = np.array([self._column(means + _NUDGE * (own - means)) for own in indicators])
        return np.asarray(value + (nudged - nudged.mean()) / _NUDGE)

    def _column(self, indicators: Floats) -> float:
        return self._simulator.summary_columns(indicators)[self.name]

    def _read(self, batch: Batch) -> Floats:
        if self.name in self._entries:
            return batch.ledger[[self._entries.index(self.name)]]
        return batch.ledger[len(self._simulator.parts) :].copy()
