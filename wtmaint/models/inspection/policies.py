"""The policies that need no training. Each answers True where the turbine is to be inspected."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from wtmaint.engine.simulator import Observation, Policy
from wtmaint.models.inspection.dynamics import step_week
from wtmaint.models.inspection.lives import HiddenState
from wtmaint.models.inspection.observation import ObservedState, observe
from wtmaint.models.inspection.parameters import Turbine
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
        waiting_cost, weeks_left = observation["waiting_cost"], observation["weeks_left"]
        return np.asarray(_is_at_risk(self.threshold, self.stop, waiting_cost, weeks_left))


@inlined
def _is_at_risk(threshold: float, stop: int, waiting_cost: Any, weeks_left: Any) -> Any:
    """The rule of `Risk`, for arrays or for single numbers."""
    return (waiting_cost > threshold) & (weeks_left > stop)


@dataclass(frozen=True)
class WaitTable:
    """After an inspection or a renewal, wait for as many weeks as a table says.

    The table is indexed by the week and the age at that time. On another horizon than its own,
    it is read by the weeks left, and its middle week stands in for the times before its start.
    """

    table: Array

    def __call__(self, observation: Observation) -> Array:
        horizon = len(self.table)
        since = observation["weeks_since_inspection"]
        age_then = observation["age"][:, 0] - since
        week_then = horizon - observation["weeks_left"] - since
        week_then = np.maximum(week_then, np.minimum(age_then, horizon // 2))
        return np.asarray(since >= self.table[week_then, np.minimum(age_then, week_then)])


class KernelRule(NamedTuple):
    """A `Schedule` or a `Risk`, in a form that a kernel can play."""

    weeks: Bools
    threshold: float
    stop: int


def as_kernel_rule(policy: Policy, horizon: int) -> KernelRule | None:
    """None for a policy that has to be called from Python."""
    if isinstance(policy, Risk):
        return KernelRule(never(horizon).weeks, float(policy.threshold), int(policy.stop))
    if isinstance(policy, Schedule) and len(policy.weeks) >= horizon:
        return KernelRule(policy.weeks, np.inf, 0)
    return None


@kernel
def play_rule(
    rule: KernelRule,
    steps: int,
    turbine: Turbine,
    observed: ObservedState,
    hidden: HiddenState,
    ledger: Floats,
    episode_weeks: int,
) -> None:
    """Take `steps` steps without returning to Python. All episodes must be in the same week."""
    inspect = np.empty(len(observed.week), np.bool_)
    for _ in range(steps):
        is_scheduled = rule.weeks[observed.week[0]]
        for row in range(len(inspect)):
            inspect[row] = is_scheduled | _is_at_risk(
                rule.threshold, rule.stop, observed.waiting_cost[row], observed.weeks_left[row]
            )
        step_week(turbine, observed, hidden, ledger, inspect, episode_weeks)
        observe(turbine, observed)
