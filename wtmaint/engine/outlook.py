"""A problem whose episodes start from a fleet's state today, and the plan that it gives."""

from abc import abstractmethod
from collections.abc import Callable
from datetime import date
from typing import NamedTuple

import numpy as np

from wtmaint.engine.fleetstate import FleetState
from wtmaint.engine.protocols import Batch, Observation, Policy, Problem
from wtmaint.numerics.arrays import Array, Floats, Ints, Keys
from wtmaint.numerics.streams import siblings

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


class Outlook(Problem):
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


class SideBySide:
    """Independent turbines as one farm, each with a row of the model's own batch in each episode.

    The first turbine meets the episode's own future, so a farm of one is the model itself.
    """

    def __init__(
        self, make: Callable[[Keys], Batch], futures: Keys, turbines: int, shares: Ints
    ) -> None:
        """`shares` are the ledger's entries that are averaged, and not added up."""
        self.inner, self.turbines, self.shares = make(siblings(futures, turbines)), turbines, shares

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

    def restart(self, slots: Ints, futures: Keys) -> None:
        rows = (slots[:, None] * self.turbines + np.arange(self.turbines)).ravel()
        self.inner.restart(rows, siblings(futures, self.turbines))
