"""The best policy for one component, by backward induction.

Let V(t, a) be the profit still to come in week t, with a component of age a that is known to be
normal. The only decision is how many weeks w to wait until the next inspection:

    V(t, a) = max over w of   the profit of the w weeks of waiting, and of the inspection's week
                            + P(it is found normal) V(t + w + 1, a + w + 1)
                            + the sum over weeks u of P(it is renewed in week u) V(u + 1, 0).

The optimum is V(0, 0). Along a cohort t - a stays the same, so the cohorts are solved from the
last to the first, and each from its highest age down.
"""

from typing import NamedTuple

import numpy as np

from wtmaint.models.inspection.observation import state_chances
from wtmaint.models.inspection.parameters import Turbine
from wtmaint.models.inspection.policies import WaitTable
from wtmaint.models.inspection.solver.profit import (
    UNIT,
    Overruns,
    inspecting_overrun,
    inspecting_profit,
    overruns_of,
    terms_of,
    waiting_profit,
)
from wtmaint.models.inspection.wear import FAILED, STATES, tabulated
from wtmaint.numerics.arrays import Array, Floats
from wtmaint.numerics.kernel import inlined, kernel

NEVER = np.iinfo(np.int16).max
"""A wait that outlasts any horizon."""
_LANES = 32
"""Cohorts that are solved side by side. At one age they share their chances, which vectorises."""
_WAITS_BETWEEN_CHECKS = 16
"""How often the search asks whether a longer wait could still be better."""


class Optimum(NamedTuple):
    policy: WaitTable
    value: float


class ByWeek(NamedTuple):
    """Arrays by the week. They hold zeros from the horizon on, so that lanes may run past it."""

    in_horizon: Floats
    """1 for each week before the horizon."""
    income: Floats
    income_left: Floats
    value_when_new: Floats
    """V(week, 0), as far as it is known."""
    most_when_failed: Floats
    """An upper limit on the profit to come, if the component has already failed unnoticed."""
    highest_income: float
    overruns: Overruns


class WaitSearch(NamedTuple):
    """[lane]: the state of the search for each cohort's best wait."""

    while_waiting: Floats
    """The expected profit of the weeks waited so far, and of all that follows a breakdown."""
    best_value: Floats
    best_wait: Floats
    overrun: Floats
    """The expected overrun of an inspection after the wait that is being tried."""


def optimum(turbine: Turbine) -> Optimum:
    """The best policy and its expected profit. The table of wear must cover every wait."""
    weeks = turbine.weeks
    waits = np.full((weeks, weeks), NEVER, np.int16)
    if turbine.wear.by_age:
        return Optimum(WaitTable(waits), _solve_by_age(turbine, overruns_of(turbine), waits))
    padding = _LANES + 2
    income = np.pad(turbine.income[:weeks], (0, padding))
    by_week = ByWeek(
        in_horizon=np.pad(np.ones(weeks), (0, padding)),
        income=income,
        income_left=income[::-1].cumsum()[::-1].copy(),
        value_when_new=np.zeros_like(income),
        most_when_failed=np.zeros_like(income),
        highest_income=turbine.income.max(),
        overruns=overruns_of(turbine, padding),
    )
    search = WaitSearch._make(np.zeros(_LANES) for _ in WaitSearch._fields)
    for first in reversed(range(0, weeks, _LANES)):
        value_when_normal = np.zeros((weeks - first + 2, _LANES))
        _solve_cohorts(turbine, first, by_week, search, value_when_normal, waits)
    return Optimum(WaitTable(waits), float(by_week.value_when_new[0]))


@kernel
def _solve_by_age(turbine: Turbine, overruns: Overruns, waits: Array) -> float:
    """Under `belief: age` an inspection teaches nothing, so the week and the age are the state."""
    terms = terms_of(turbine)
    weeks = turbine.weeks
    normal, degraded, critical, failed = np.empty((len(STATES), weeks))
    for age in range(weeks):
        normal[age], degraded[age], critical[age], failed[age], _ = state_chances(
            turbine, UNIT, age, 0, False
        )
    value = np.zeros(weeks + 1)
    next_value = np.zeros(weeks + 1)
    next_waits = np.full(weeks + 1, NEVER, np.int16)
    for week in range(weeks - 1, -1, -1):
        value, next_value = next_value, value
        income = turbine.income[week]
        when_new = next_value[0]
        for age in range(week + 1):
            when_kept = next_value[age + 1]
            waiting = waiting_profit(terms, income, 1 - failed[age], failed[age]) + when_kept
            inspecting = inspecting_profit(
                terms, income, normal[age], degraded[age], critical[age], failed[age]
            )
            inspecting += normal[age] * when_kept + (1 - normal[age]) * when_new
            if overruns.exist:  # Failures are hidden here, so waiting has no overrun.
                severe = critical[age] + failed[age]
                inspecting -= inspecting_overrun(overruns, week, normal[age], degraded[age], severe)
            value[age] = max(waiting, inspecting)
            longer_wait = min(next_waits[age + 1], NEVER - 1) + 1
            waits[week, age] = 0 if inspecting > waiting else longer_wait
        next_waits = waits[week]
    return float(value[0])


@kernel
def _solve_cohorts(
    turbine: Turbine,
    first: int,
    by_week: ByWeek,
    search: WaitSearch,
    value_when_normal: Floats,
    waits: Array,
) -> None:
    """Solve the cohorts from `first` on, one in each lane. `value_when_normal` is [age, lane].

    A young cohort may be renewed into the cohort of a later lane, whose value must then be known.
    So the lanes are solved side by side at the higher ages, and one by one at the lowest.
    """
    weeks = turbine.weeks - first
    count = min(_LANES, weeks)
    for age in range(weeks - 1, count - 1, -1):
        lanes = min(count, weeks - age)
        _find_best_waits(turbine, first, age, 0, lanes, by_week, search, value_when_normal)
        for lane in range(lanes):
            waits[first + lane + age, age] = search.best_wait[lane]
    for lane in range(count - 1, -1, -1):
        cohort = first + lane
        for age in range(min(count, weeks - lane) - 1, -1, -1):
            _find_best_waits(turbine, first, age, lane, 1, by_week, search, value_when_normal)
            waits[cohort + age, age] = search.best_wait[0]
        by_week.value_when_new[cohort] = value_when_normal[0, lane]
        if not turbine.announced:
            renewed_now = by_week.value_when_new[cohort + 1] - turbine.work_cost[UNIT, FAILED]
            renewed_later = by_week.most_when_failed[cohort + 1]
            by_week.most_when_failed[cohort] = max(renewed_later, renewed_now)


@inlined
def _find_best_waits(
    turbine: Turbine,
    first: int,
    age: int,
    first_lane: int,
    lanes: int,
    by_week: ByWeek,
    search: WaitSearch,
    value_when_normal: Floats,
) -> None:
    """Try ever longer waits, for neighbouring cohorts that are known to be normal at one age.

    An inspection at the horizon or beyond is free, and stands for no inspection.
    """
    terms = terms_of(turbine)
    start = first + first_lane + age
    overruns = by_week.overruns
    while_waiting, best_value, best_wait, overrun = search
    for k in range(lanes):
        while_waiting[k] = 0.0
        best_value[k] = -np.inf
    broke_earlier = 0.0  # The chance of an announced failure in the weeks waited so far.
    for wait in range(turbine.weeks - start + 1):
        week = start + wait
        worn, severe, broken = tabulated(turbine.wear, UNIT, age, wait + 1)
        failed = broken - broke_earlier
        in_horizon = by_week.in_horizon[week:]
        income = by_week.income[week:]
        when_new = by_week.value_when_new[week + 1 :]
        when_normal = value_when_normal[age + wait + 1, first_lane:]
        if overruns.exist:  # Charged here and refunded below, to keep the main loop short.
            for k in range(lanes):
                overrun[k] = inspecting_overrun(
                    overruns, week + k, 1 - worn, worn - severe, severe - broke_earlier
                )
                while_waiting[k] -= overrun[k]
        for k in range(lanes):
            value = while_waiting[k] + (1 - worn) * when_normal[k]
            value += (worn - broke_earlier) * when_new[k]
            value += in_horizon[k] * inspecting_profit(
                terms, income[k], 1 - worn, worn - severe, severe - broken, failed
            )
            # A tie goes to no inspection. Selections in place of branches keep this vectorised.
            is_better = (value > best_value[k]) | ((value == best_value[k]) & (in_horizon[k] == 0))
            best_wait[k] = (wait if in_horizon[k] else NEVER) if is_better else best_wait[k]
            best_value[k] = value if is_better else best_value[k]
            while_waiting[k] += in_horizon[k] * waiting_profit(terms, income[k], 1 - broken, failed)
            while_waiting[k] += terms.announced * failed * when_new[k]
        if overruns.exist:
            for k in range(lanes):
                while_waiting[k] += overrun[k] - failed * overruns.breakdown[week + k]
        broke_earlier = terms.announced * broken
        is_checked = (wait + 1) % _WAITS_BETWEEN_CHECKS == 0
        if is_checked and not _may_improve(week, lanes, worn, broken, when_normal, by_week, search):
            break
    for k in range(lanes):
        value_when_normal[age, first_lane + k] = best_value[k]


@inlined
def _may_improve(
    week: int,
    lanes: int,
    worn: float,
    broken: float,
    when_normal: Floats,
    by_week: ByWeek,
    search: WaitSearch,
) -> bool:
    """Whether waiting beyond `week` could beat the best wait so far, in any lane.

    No longer wait can beat being told now, for free, whether the component is normal, with a
    worn one then earning in full to the end. One more week's income covers the approximation
    that the reliability and the work of a week are independent.
    """
    income_left = by_week.income_left[week + 1 :]
    most_when_failed = by_week.most_when_failed[week + 1 :]
    promising = 0
    for k in range(lanes):
        ceiling = search.while_waiting[k] + (1 - worn) * when_normal[k]
        ceiling += worn * by_week.highest_income
        ceiling += (worn - broken) * income_left[k]
        ceiling += broken * most_when_failed[k]
        promising += ceiling >= search.best_value[k]
    return promising > 0
