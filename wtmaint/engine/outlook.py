"""A problem whose episodes start from a fleet's state today, and the plan that it gives."""

from abc import abstractmethod
from datetime import date
from typing import NamedTuple

import numpy as np

from wtmaint.engine.fleetstate import FleetState
from wtmaint.engine.rules import Settings
from wtmaint.engine.simulator import Batch, Policy, Simulator, Tuner
from wtmaint.numerics.arrays import Array, Floats

MOST_JOBS = 100_000
"""A plan ends with the step in which it grows past this."""


class PlannedJob(NamedTuple):
    step: int
    turbine: str
    component: str
    action: str
    expected_cost: float
    reason: str
    urgency: float = 0.0
    """Orders the jobs of one date; infinite for a failure."""
    cost_of_waiting: float = float("nan")
    """For one more step."""
    at_once: bool = False
    """It is dated today, even where the model's first step lies ahead."""


class Outlook(Simulator):
    """It runs for the scenario's whole horizon, from today."""

    state: FleetState

    @abstractmethod
    def advised(self) -> list[str]:
        """The rules among which to find the best, when no policy is named."""

    @abstractmethod
    def dates(self) -> Array:
        """[step]"""

    @abstractmethod
    def spent(self, batch: Batch) -> dict[str, Floats]:
        """[episode], so far: each kind of cost in the currency, and last `expected_parts`."""

    @abstractmethod
    def jobs(self, policy: Policy) -> list[PlannedJob]:
        """What the policy does now, and from then on if nothing fails."""

    def for_tuning(self) -> Simulator:
        """The simulator on which a rule's parameters are found."""
        return self

    def tune(self, name: str, given: Settings, tuner: Tuner) -> Settings:
        if self.searches(name, given) and (simulator := self.for_tuning()) is not self:
            return simulator.tune(name, given, tuner)
        return super().tune(name, given, tuner)

    def caveats(self) -> list[str]:
        """What a planner should know of how the plan was made."""
        return []

    def quick_exact(self, policy: Policy) -> float | None:
        """A model's exact values are for a new farm."""
        return None


def months_from(today: date, steps: int, first: int = 0) -> Array:
    """The first day of each month, but today for this one."""
    months = np.datetime64(today, "M") + np.arange(first, first + steps)
    return np.asarray(np.maximum(months.astype("datetime64[D]"), np.datetime64(today)))


def days_from(today: date, steps: int) -> Array:
    """Without leap days, which the models' years lack."""
    days = np.datetime64(today) + np.arange(steps + steps // 1400 + 2)
    is_leap_day = np.strings.endswith(days.astype(str), "02-29") & (days > days[0])
    return np.asarray(days[~is_leap_day][:steps])
