"""The policies that need no training. Each answers True where the turbine is to be inspected."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from wtmaint.engine.simulator import Observation, Policy
from wtmaint.models.inspection.dynamics import Hidden, advance
from wtmaint.models.inspection.parameters import Sight, Turbine, look
from wtmaint.numerics.arrays import Array, Bools, Floats
from wtmaint.numerics.kernel import inlined, kernel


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
        seen = observation["waiting_cost"], observation["weeks_left"]
        return np.asarray(_is_at_risk(self.threshold, self.stop, *seen))


@inlined
def _is_at_risk(threshold: float, stop: int, waiting_cost: Any, weeks_left: Any) -> Any:
    return (waiting_cost > threshold) & (weeks_left > stop)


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


class Simple(NamedTuple):
    """A `Schedule` or a `Risk`, as a kernel can play it."""

    weeks: Bools
    threshold: float
    stop: int


def as_simple(policy: Policy, horizon: int) -> Simple | None:
    if isinstance(policy, Risk):
        return Simple(never(horizon).weeks, float(policy.threshold), int(policy.stop))
    if isinstance(policy, Schedule) and len(policy.weeks) >= horizon:
        return Simple(policy.weeks, np.inf, 0)
    return None


@kernel
def follow(
    rule: Simple,
    steps: int,
    turbine: Turbine,
    sight: Sight,
    hidden: Hidden,
    ledger: Floats,
    weeks: int,
) -> None:
    """As so many steps of episodes that share their week, without Python between them."""
    inspect = np.empty(len(sight.week), np.bool_)
    for _ in range(steps):
        is_date = rule.weeks[sight.week[0]]
        for row in range(len(inspect)):
            seen = sight.waiting_cost[row], sight.weeks_left[row]
            inspect[row] = is_date | _is_at_risk(rule.threshold, rule.stop, seen[0], seen[1])
        advance(turbine, sight, hidden, ledger, inspect, weeks)
        look(turbine, sight)
