"""Exact results for one component: what a week earns, and the value of any policy.

They rest on cohorts. A component that was new in a given week, and has not been renewed since,
has had only clean inspections, so a deterministic policy leads it along a single path.
"""

from typing import NamedTuple

import numpy as np

from wtmaint.engine.simulator import Policy
from wtmaint.models.inspection.dynamics import as_inspections
from wtmaint.models.inspection.parameters import Turbine, outlook, running_share, sight_of
from wtmaint.models.inspection.policies import Schedule
from wtmaint.numerics.arrays import Bools, Floats, Ints
from wtmaint.numerics.kernel import inlined, kernel

_NEGLIGIBLE = 1e-22
"""A cohort this unlikely changes no digit of a sum."""


class Terms(NamedTuple):
    """The single component's prices, and the share of a week left after each finding."""

    announced: bool
    inspection_cost: float
    repair_cost: float
    replace_cost: float
    after_clean: float
    after_repair: float
    after_replace: float


@inlined
def terms_of(turbine: Turbine) -> Terms:
    return Terms(
        turbine.announced,
        turbine.inspection_cost,
        turbine.work_cost[0, 1],
        turbine.work_cost[0, 2],
        running_share(turbine.inspection_hours),
        running_share(turbine.inspection_hours + turbine.work_hours[0, 1]),
        running_share(turbine.inspection_hours + turbine.work_hours[0, 2]),
    )


@inlined
def waiting_profit(terms: Terms, income: float, running: float, failed: float) -> float:
    return income * running - (failed * terms.replace_cost if terms.announced else 0.0)


@inlined
def inspecting_profit(
    terms: Terms, income: float, normal: float, degraded: float, critical: float, failed: float
) -> float:
    running = (
        normal * terms.after_clean + degraded * terms.after_repair + critical * terms.after_replace
    )
    if not terms.announced:  # The reliability and the work are taken as independent.
        running = (1 - failed) * (running + failed * terms.after_replace)
    return (
        income * running
        - (normal + degraded + critical + failed) * terms.inspection_cost
        - degraded * terms.repair_cost
        - (critical + failed) * terms.replace_cost
    )


def exact_value(turbine: Turbine, policy: Policy) -> float:
    """Carry each cohort's probability forward, asking the policy what it does with each."""
    mass, since = np.zeros(turbine.weeks + 1), np.zeros(turbine.weeks + 1, np.int64)
    mass[0] = 1.0
    if isinstance(policy, Schedule) and len(policy.weeks) >= turbine.weeks:
        return _schedule_value(turbine, policy.weeks, mass, since)
    value, inspect = 0.0, np.zeros(turbine.weeks, bool)
    for week in range(turbine.weeks):
        cohorts = np.flatnonzero(mass)
        sight = sight_of(turbine, np.full(len(cohorts), week), week - cohorts, since[cohorts])
        inspect[cohorts] = as_inspections(policy(sight._asdict()), len(cohorts))
        value += _carry_a_week(turbine, week, cohorts, inspect, mass, since)
    return value


@kernel
def _schedule_value(turbine: Turbine, weeks: Bools, mass: Floats, since: Ints) -> float:
    value, first, count = 0.0, 0, 0
    cohorts = np.empty(turbine.weeks, np.int64)
    nowhere, everywhere = np.zeros(turbine.weeks, np.bool_), np.ones(turbine.weeks, np.bool_)
    for week in range(turbine.weeks):
        if mass[week] > 0:
            cohorts[count] = week
            count += 1
        while first < count and mass[cohorts[first]] < _NEGLIGIBLE:
            first += 1
        inspect = everywhere if weeks[week] else nowhere
        value += _carry(turbine, week, cohorts[first:count], inspect, mass, since)
    return value


@kernel
def _carry_a_week(
    turbine: Turbine, week: int, cohorts: Ints, inspect: Bools, mass: Floats, since: Ints
) -> float:
    return _carry(turbine, week, cohorts, inspect, mass, since)


@inlined
def _carry(
    turbine: Turbine, week: int, cohorts: Ints, inspect: Bools, mass: Floats, since: Ints
) -> float:
    """A week's expected profit. What is renewed in it becomes next week's cohort."""
    terms, income = terms_of(turbine), turbine.income[week]
    value = renewed = 0.0
    for k in range(len(cohorts)):
        cohort = cohorts[k]
        normal, degraded, critical, failed, _ = outlook(
            turbine, 0, week - cohort, since[cohort], False
        )
        if inspect[cohort]:
            profit = inspecting_profit(terms, income, normal, degraded, critical, failed)
            leaving, since[cohort] = 1 - normal, 0
        else:
            profit = waiting_profit(terms, income, 1 - failed, failed)
            leaving = failed if terms.announced else 0.0
            since[cohort] += 1
        value += mass[cohort] * profit
        renewed += mass[cohort] * leaving
        mass[cohort] *= 1 - leaving
    mass[week + 1] = renewed
    return value
