"""The exact value of any deterministic policy, by carrying the cohorts forward week by week."""

from typing import NamedTuple

import numpy as np

from wtmaint.engine.simulator import Policy
from wtmaint.models.inspection.dynamics import as_inspections
from wtmaint.models.inspection.observation import observed_at, state_chances
from wtmaint.models.inspection.parameters import Turbine, has_whole_table
from wtmaint.models.inspection.policies import Schedule
from wtmaint.models.inspection.solver.profit import (
    UNIT,
    Overruns,
    inspecting_overrun,
    inspecting_profit,
    overruns_of,
    terms_of,
    waiting_profit,
)
from wtmaint.numerics.arrays import Bools, Floats, Ints
from wtmaint.numerics.kernel import inlined, kernel

_NEGLIGIBLE = 1e-22
"""A cohort this unlikely changes no digit of a sum."""


class Cohorts(NamedTuple):
    """Each array is indexed by the week in which the cohort was new."""

    chance: Floats
    """The probability that this cohort is the one in the turbine."""
    weeks_since_inspection: Ints


def exact_value(turbine: Turbine, policy: Policy) -> float:
    """The policy's expected profit over the horizon, if inspections never miss."""
    cohorts = Cohorts(np.zeros(turbine.weeks + 1), np.zeros(turbine.weeks + 1, np.int64))
    cohorts.chance[0] = 1.0
    overruns = overruns_of(turbine)
    if isinstance(policy, Schedule) and len(policy.weeks) >= turbine.weeks:
        return float(_schedule_value(turbine, overruns, policy.weeks, cohorts))
    value = 0.0
    inspect = np.zeros(turbine.weeks, bool)
    for week in range(turbine.weeks):
        alive = np.flatnonzero(cohorts.chance)
        since = cohorts.weeks_since_inspection[alive]
        observed = observed_at(turbine, np.full(len(alive), week), week - alive, since)
        inspect[alive] = as_inspections(policy(observed.for_policy()), len(alive))
        value += _carry_from_python(turbine, overruns, week, alive, inspect, cohorts)
    return value


@kernel
def _schedule_value(
    turbine: Turbine, overruns: Overruns, is_scheduled: Bools, cohorts: Cohorts
) -> float:
    """A schedule does not look at the observation, so all weeks can be played in one kernel."""
    none = np.zeros(turbine.weeks, np.bool_)
    every = np.ones(turbine.weeks, np.bool_)
    # The cohorts that matter are `alive[first:end]`, oldest first.
    alive = np.empty(turbine.weeks, np.int64)
    first = end = 0
    value = 0.0
    for week in range(turbine.weeks):
        if cohorts.chance[week] > 0:
            alive[end] = week
            end += 1
        while first < end and cohorts.chance[alive[first]] < _NEGLIGIBLE:
            first += 1
        inspect = every if is_scheduled[week] else none
        value += _carry(turbine, overruns, week, alive[first:end], inspect, cohorts)
    return value


@kernel
def _carry_from_python(
    turbine: Turbine, overruns: Overruns, week: int, alive: Ints, inspect: Bools, cohorts: Cohorts
) -> float:
    return _carry(turbine, overruns, week, alive, inspect, cohorts)


@inlined
def _carry(
    turbine: Turbine, overruns: Overruns, week: int, alive: Ints, inspect: Bools, cohorts: Cohorts
) -> float:
    """Return a week's expected profit. What is renewed in it becomes next week's cohort."""
    # A constant flag gives each call its own copy of the loop, and the first is faster.
    if has_whole_table(turbine):
        return _carry_cohorts(turbine, overruns, week, alive, inspect, cohorts, False)
    return _carry_cohorts(turbine, overruns, week, alive, inspect, cohorts, True)


@inlined
def _carry_cohorts(
    turbine: Turbine,
    overruns: Overruns,
    week: int,
    alive: Ints,
    inspect: Bools,
    cohorts: Cohorts,
    any_depth: bool,
) -> float:
    terms = terms_of(turbine)
    income = turbine.income[week]
    breakdown_overrun = overruns.breakdown[week]
    chance, since = cohorts
    value = renewed = 0.0
    for k in range(len(alive)):
        cohort = alive[k]
        normal, degraded, critical, failed, _ = state_chances(
            turbine, UNIT, week - cohort, since[cohort], any_depth
        )
        if inspect[cohort]:
            profit = inspecting_profit(terms, income, normal, degraded, critical, failed)
            profit -= inspecting_overrun(overruns, week, normal, degraded, critical + failed)
            leaving = 1 - normal
            since[cohort] = 0
        else:
            profit = waiting_profit(terms, income, 1 - failed, failed) - failed * breakdown_overrun
            leaving = failed if terms.announced else 0.0
            since[cohort] += 1
        value += chance[cohort] * profit
        renewed += chance[cohort] * leaving
        chance[cohort] *= 1 - leaving
    chance[week + 1] = renewed
    return value
