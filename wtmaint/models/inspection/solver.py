"""Exact results for one component: the value of any policy, and the optimum.

Both rest on cohorts. A component that was new in a given week, and has not been renewed since,
has had only clean inspections, so a deterministic policy leads it along a single path.
"""

from typing import NamedTuple

import numpy as np

from wtmaint.engine.protocols import Policy
from wtmaint.models.inspection.dynamics import as_inspections
from wtmaint.models.inspection.policies import Schedule, Waits
from wtmaint.models.inspection.turbine import Turbine, outlook, running_share, sight_of
from wtmaint.models.inspection.wear import tabulated
from wtmaint.numerics.arrays import Array, Bools, Floats, Ints
from wtmaint.numerics.kernel import inlined, kernel

NEVER = np.iinfo(np.int16).max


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
def _terms(turbine: Turbine) -> Terms:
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
def _waiting_profit(terms: Terms, income: float, running: float, failed: float) -> float:
    return income * running - (failed * terms.replace_cost if terms.announced else 0.0)


@inlined
def _inspecting_profit(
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
    if isinstance(policy, Schedule):
        return _schedule_value(turbine, policy.weeks, mass, since)
    value, inspect = 0.0, np.zeros(turbine.weeks, bool)
    for week in range(turbine.weeks):
        cohorts = np.flatnonzero(mass)
        sight = sight_of(turbine, np.full(len(cohorts), week), week - cohorts, since[cohorts])
        inspect[cohorts] = as_inspections(policy(sight._asdict()), len(cohorts))
        value += _carry(turbine, week, cohorts, inspect, mass, since)
    return value


@kernel
def _schedule_value(turbine: Turbine, weeks: Bools, mass: Floats, since: Ints) -> float:
    value, count = 0.0, 0
    cohorts = np.empty(turbine.weeks, np.int64)
    nowhere, everywhere = np.zeros(turbine.weeks, np.bool_), np.ones(turbine.weeks, np.bool_)
    for week in range(turbine.weeks):
        if mass[week] > 0:
            cohorts[count] = week
            count += 1
        inspect = everywhere if weeks[week] else nowhere
        value += _carry(turbine, week, cohorts[:count], inspect, mass, since)
    return value


@kernel
def _carry(
    turbine: Turbine, week: int, cohorts: Ints, inspect: Bools, mass: Floats, since: Ints
) -> float:
    """A week's expected profit. What is renewed in it becomes next week's cohort."""
    terms, income = _terms(turbine), turbine.income[week]
    value = renewed = 0.0
    for cohort in cohorts:
        normal, degraded, critical, failed, _ = outlook(
            turbine, 0, week - cohort, since[cohort], False
        )
        if inspect[cohort]:
            profit = _inspecting_profit(terms, income, normal, degraded, critical, failed)
            leaving, since[cohort] = 1 - normal, 0
        else:
            profit = _waiting_profit(terms, income, 1 - failed, failed)
            leaving = failed if terms.announced else 0.0
            since[cohort] += 1
        value += mass[cohort] * profit
        renewed += mass[cohort] * leaving
        mass[cohort] *= 1 - leaving
    mass[week + 1] = renewed
    return value


def optimum(turbine: Turbine) -> tuple[Waits, float]:
    """The best policy and its value, by backward induction over the cohorts."""
    waits = np.full((turbine.weeks, turbine.weeks), NEVER, np.int16)
    when_new = np.zeros(turbine.weeks + 1)
    solve = _solve_cohort_by_age if turbine.wear.by_age else _solve_cohort
    for cohort in reversed(range(turbine.weeks)):
        when_new[cohort] = solve(turbine, cohort, when_new, waits)
    return Waits(waits), float(when_new[0])


@kernel
def _solve_cohort_by_age(turbine: Turbine, cohort: int, when_new: Floats, waits: Array) -> float:
    """An inspection teaches nothing, so each week is a choice between two."""
    terms, value, wait = _terms(turbine), 0.0, NEVER
    for week in range(turbine.weeks - 1, cohort - 1, -1):
        income = turbine.income[week]
        normal, degraded, critical, failed, _ = outlook(turbine, 0, week - cohort, 0, False)
        waiting = _waiting_profit(terms, income, 1 - failed, failed) + value
        inspecting = _inspecting_profit(terms, income, normal, degraded, critical, failed)
        inspecting += normal * value + (1 - normal) * when_new[week + 1]
        value, wait = max(waiting, inspecting), 0 if inspecting > waiting else min(wait + 1, NEVER)
        waits[week, week - cohort] = wait
    return value


@kernel
def _solve_cohort(turbine: Turbine, cohort: int, when_new: Floats, waits: Array) -> float:
    """From each week in which the component is known to be normal, find the best wait."""
    terms, horizon = _terms(turbine), turbine.weeks
    when_normal = np.zeros(horizon + 1)
    income_left, best_when_failed = np.zeros(horizon + 1), np.zeros(horizon + 1)
    for week in range(horizon - 1, cohort - 1, -1):
        income_left[week] = income_left[week + 1] + turbine.income[week]
        renewal = when_new[week + 1] - terms.replace_cost
        best_when_failed[week] = (
            0.0 if terms.announced else max(best_when_failed[week + 1], renewal)
        )
    best_income = turbine.income.max()

    for start in range(horizon - 1, cohort - 1, -1):
        best, best_wait, so_far, had_failed = -np.inf, NEVER, 0.0, 0.0
        for week in range(start, horizon):
            worn, severe, failed = tabulated(turbine.wear, 0, start - cohort, week - start + 1)
            income, fails = turbine.income[week], failed - had_failed
            clean = (1 - worn) * when_normal[week + 1]
            inspecting = so_far + clean + (worn - had_failed) * when_new[week + 1]
            inspecting += _inspecting_profit(
                terms, income, 1 - worn, worn - severe, severe - failed, fails
            )
            if inspecting > best:
                best, best_wait = inspecting, week - start
            so_far += _waiting_profit(terms, income, 1 - failed, fails)
            if terms.announced:
                so_far += fails * when_new[week + 1]
                had_failed = failed
            # No longer wait can beat knowing now whether it is normal, with every worn part
            # earning in full to the end. One week's income covers the independence above.
            ceiling = so_far + clean + worn * best_income
            ceiling += (worn - failed) * income_left[week + 1] + failed * best_when_failed[week + 1]
            if ceiling < best:
                break
        else:
            if so_far >= best:
                best, best_wait = so_far, NEVER
        when_normal[start], waits[start, start - cohort] = best, best_wait
    return float(when_normal[cohort])
