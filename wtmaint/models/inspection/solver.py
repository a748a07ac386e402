"""The best policy for one component, by backward induction over the cohorts of `exact`."""

from typing import NamedTuple

import numpy as np

from wtmaint.models.inspection.exact import inspecting_profit, terms_of, waiting_profit
from wtmaint.models.inspection.parameters import Turbine, outlook
from wtmaint.models.inspection.policies import Waits
from wtmaint.models.inspection.wear import tabulated
from wtmaint.numerics.arrays import Array, Floats
from wtmaint.numerics.kernel import inlined, kernel

NEVER = np.iinfo(np.int16).max
_ABREAST = 32
"""Cohorts that are solved side by side. At one age they share their chances, which vectorises."""


class Ahead(NamedTuple):
    """By the week, with zeros from the horizon on."""

    is_open: Floats
    income: Floats
    income_left: Floats
    when_new: Floats
    when_failed: Floats
    """The most that a part can still earn whose hidden failure came before."""
    best_income: float


class Trial(NamedTuple):
    """[cohort]: a search for the best wait."""

    so_far: Floats
    best: Floats
    wait: Floats


def optimum(turbine: Turbine) -> tuple[Waits, float]:
    """The best policy and its value."""
    weeks = turbine.weeks
    waits = np.full((weeks, weeks), NEVER, np.int16)
    if turbine.wear.by_age:
        return Waits(waits), _solve_by_age(turbine, waits)
    ahead = Ahead._make([*np.zeros((5, weeks + _ABREAST + 2)), turbine.income.max()])
    ahead.is_open[:weeks], ahead.income[:weeks] = 1.0, turbine.income[:weeks]
    ahead.income_left[:] = ahead.income[::-1].cumsum()[::-1]
    trial = Trial._make(np.empty((3, _ABREAST)))
    for first in reversed(range(0, weeks, _ABREAST)):
        when_normal = np.zeros((weeks - first + 2, _ABREAST))
        _solve_cohorts(turbine, first, ahead, trial, when_normal, waits)
    return Waits(waits), float(ahead.when_new[0])


@kernel
def _solve_by_age(turbine: Turbine, waits: Array) -> float:
    """An inspection teaches nothing, so each week and age is a choice between two."""
    terms, weeks = terms_of(turbine), turbine.weeks
    normal, degraded, critical, failed = np.empty((4, weeks))
    for age in range(weeks):
        normal[age], degraded[age], critical[age], failed[age], _ = outlook(
            turbine, 0, age, 0, False
        )
    value, onward = np.zeros(weeks + 1), np.zeros(weeks + 1)
    later_waits = np.full(weeks + 1, NEVER, np.int16)
    for week in range(weeks - 1, -1, -1):
        value, onward, income, when_new = onward, value, turbine.income[week], value[0]
        for age in range(week + 1):
            chances = normal[age], degraded[age], critical[age], failed[age]
            waiting = waiting_profit(terms, income, 1 - failed[age], failed[age]) + onward[age + 1]
            inspecting = inspecting_profit(terms, income, *chances)
            inspecting += normal[age] * onward[age + 1] + (1 - normal[age]) * when_new
            value[age] = max(waiting, inspecting)
            waits[week, age] = 0 if inspecting > waiting else min(later_waits[age + 1] + 1, NEVER)
        later_waits = waits[week]
    return float(value[0])


@kernel
def _solve_cohorts(
    turbine: Turbine, first: int, ahead: Ahead, trial: Trial, when_normal: Floats, waits: Array
) -> None:
    """`when_normal` gets [age, cohort - first]: the value of being known to be normal then.

    While young, a cohort may be renewed into one of its neighbours, so it is finished alone.
    """
    weeks, count = turbine.weeks - first, min(_ABREAST, turbine.weeks - first)
    for age in range(weeks - 1, count - 1, -1):
        _best_waits(turbine, first, age, 0, min(count, weeks - age), ahead, trial, when_normal)
        for lane in range(min(count, weeks - age)):
            waits[first + lane + age, age] = trial.wait[lane]
    for lane in range(count - 1, -1, -1):
        for age in range(min(count, weeks - lane) - 1, -1, -1):
            _best_waits(turbine, first, age, lane, 1, ahead, trial, when_normal)
            waits[first + lane + age, age] = trial.wait[0]
        cohort = first + lane
        ahead.when_new[cohort] = when_normal[0, lane]
        if not turbine.announced:
            renewal = ahead.when_new[cohort + 1] - turbine.work_cost[0, 2]
            ahead.when_failed[cohort] = max(ahead.when_failed[cohort + 1], renewal)


@inlined
def _best_waits(
    turbine: Turbine,
    first: int,
    age: int,
    lane: int,
    lanes: int,
    ahead: Ahead,
    trial: Trial,
    when_normal: Floats,
) -> None:
    """For some neighbouring cohorts that are known to be normal at an age.

    An inspection at the horizon or beyond is free, and stands for none.
    """
    terms, start, had_failed = terms_of(turbine), first + lane + age, 0.0
    so_far, best, best_wait = trial
    for k in range(lanes):
        so_far[k], best[k] = 0.0, -np.inf
    for wait in range(turbine.weeks - start + 1):
        worn, severe, failed = tabulated(turbine.wear, 0, age, wait + 1)
        fails, week = failed - had_failed, start + wait
        is_open, income = ahead.is_open[week:], ahead.income[week:]
        new, normal = ahead.when_new[week + 1 :], when_normal[age + wait + 1, lane:]
        for k in range(lanes):
            inspecting = so_far[k] + (1 - worn) * normal[k] + (worn - had_failed) * new[k]
            inspecting += is_open[k] * inspecting_profit(
                terms, income[k], 1 - worn, worn - severe, severe - failed, fails
            )
            is_better = (inspecting > best[k]) | ((inspecting == best[k]) & (is_open[k] == 0))
            best_wait[k] = (wait if is_open[k] else NEVER) if is_better else best_wait[k]
            best[k] = inspecting if is_better else best[k]
            so_far[k] += is_open[k] * waiting_profit(terms, income[k], 1 - failed, fails)
            so_far[k] += terms.announced * fails * new[k]
        had_failed = terms.announced * failed
        if wait % 16 == 15:
            # No longer wait can beat knowing now whether it is normal, with every worn part
            # earning in full to the end. One week's income covers the independence in a week.
            left, lost = ahead.income_left[week + 1 :], ahead.when_failed[week + 1 :]
            hopeful = 0
            for k in range(lanes):
                ceiling = so_far[k] + (1 - worn) * normal[k] + worn * ahead.best_income
                hopeful += ceiling + (worn - failed) * left[k] + failed * lost[k] >= best[k]
            if not hopeful:
                break
    for k in range(lanes):
        when_normal[age, lane + k] = best[k]
