"""What `backtest` gives a model, and what it asks of it."""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass
from datetime import date
from typing import TYPE_CHECKING

from wtmaint.engine.scenario import Scenario
from wtmaint.inputs.errors import Place
from wtmaint.numerics.arrays import Array, Floats, Ints

if TYPE_CHECKING:
    from wtmaint.engine.montecarlo import Readings
    from wtmaint.engine.simulator import Simulator

METRICS = ("availability", "energy_mwh", "cost")


@dataclass(frozen=True)
class Actuals:
    """What really happened, in months that follow each other."""

    months: Array
    """Of the type `datetime64[M]`."""
    values: dict[str, Floats]
    """By month, for those of `METRICS` that are given. NaN is a month to pass over."""
    places: list[Place]
    """Each month's row."""

    @property
    def first_day(self) -> date:
        first: date = self.months[0].item()
        return first

    @property
    def days(self) -> Ints:
        """Of each month."""
        days: Ints = ((self.months + 1).astype("datetime64[D]") - self.months).astype(int)
        return days


class Replay(ABC):
    """A scenario in some months of the past. It is checked when it is made, without Numba."""

    actuals: Actuals
    """Without the values that the model cannot be held to."""
    notes: list[str]
    """What the reader should know of how the months are played."""

    @abstractmethod
    def simulator(self, scenario: Scenario) -> Simulator:
        """For the scenario, or for a draw of its uncertain inputs."""

    @abstractmethod
    def readings(self) -> Readings:
        """What to read of the simulator's batches, and when."""

    @abstractmethod
    def by_month(self, readings: Floats) -> dict[str, Floats]:
        """[episode, month] for each of `METRICS`."""
