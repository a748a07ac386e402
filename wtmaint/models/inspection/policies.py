"""The policies that need no training. Each answers True where the turbine is to be inspected."""

from dataclasses import dataclass

import numpy as np

from wtmaint.engine.protocols import Observation
from wtmaint.numerics.arrays import Array, Bools


@dataclass(frozen=True)
class Schedule:
    """Inspect in fixed weeks, whatever is found."""

    weeks: Bools
    words: str

    def __call__(self, observation: Observation) -> Array:
        return np.asarray(self.weeks.take(observation["week"]))


def never(horizon: int) -> Schedule:
    return Schedule(np.zeros(horizon, bool), "never inspect")


def calendar(horizon: int, interval: int, first: int | None = None) -> Schedule:
    weeks = np.zeros(horizon, bool)
    weeks[interval - 1 if first is None else first :: interval] = True
    if not weeks.any():
        return never(horizon)
    start = "" if first is None else f", starting in week {first} (counted from 0)"
    return Schedule(weeks, f"inspect {every(interval)}{start}")


def every(weeks: int) -> str:
    return "every week" if weeks == 1 else f"every {weeks} weeks"


@dataclass(frozen=True)
class Risk:
    """Inspect when another week's wait would cost more than `threshold`.

    In the last `stop` weeks it does not, because work done then cannot earn its cost back.
    """

    threshold: float
    stop: int = 0

    def __call__(self, observation: Observation) -> Array:
        costly = observation["waiting_cost"] > self.threshold
        return costly & (observation["weeks_left"] > self.stop)


@dataclass(frozen=True)
class Waits:
    """After an inspection or a renewal, wait for as many weeks as a table says.

    The table is indexed by [week, age] at that time. On a horizon other than its own it is
    read by the weeks left, and its middle stands in for times before its start.
    """

    table: Array

    def __call__(self, observation: Observation) -> Array:
        horizon, since = len(self.table), observation["weeks_since_inspection"]
        age = observation["age"][:, 0] - since
        week = horizon - observation["weeks_left"] - since
        week = np.maximum(week, np.minimum(age, horizon // 2))
        return np.asarray(since >= self.table[week, np.minimum(age, week)])
