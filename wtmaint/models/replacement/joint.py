"""The best of all policies for one or two units, by value iteration over the month and the ages.

A single unit is given a partner that never fails. Age 0 is a unit that has just been renewed: on
failure before the month's decision, or for either reason after it.
"""

import logging
from typing import NamedTuple

import numpy as np

from wtmaint.engine.simulator import Policy
from wtmaint.lifetimes.renewal import lumped_hazard
from wtmaint.models.replacement.dynamics import as_renewals
from wtmaint.models.replacement.scenario import ReplacementScenario
from wtmaint.numerics.arrays import Array, Floats
from wtmaint.numerics.kernel import kernel
from wtmaint.renewals.evaluation import Rates, fill_for_lives, yearly_cost
from wtmaint.renewals.fleet import NEVER, Fleet

log = logging.getLogger(__name__)

_TOLERANCE = 1e-10
_WORTH_A_WARNING = 1e-5
_MOST_UPDATES = 3e9


class Pair(NamedTuple):
    horizon: int
    setup: float
    both_at_once: bool
    first_hazard: Floats
    """[age]: the chance of failing within a month. The last age keeps the mean life right."""
    second_hazard: Floats
    preventive: Floats
    """[unit, month of the year]"""
    corrective: Floats

    @property
    def table_shape(self) -> tuple[int, int, int]:
        return self.horizon or 12, len(self.first_hazard), len(self.second_hazard)


def build_pair(scenario: ReplacementScenario, fleet: Fleet, negligible: float = 1e-9) -> Pair:
    kinds = fleet.kind.repeat(fleet.size)
    hazards = [np.zeros(2), np.zeros(2)]
    preventive, corrective = np.full((2, 12), np.inf), np.zeros((2, 12))
    for unit, (kind, ages) in enumerate(zip(kinds, scenario.joint_ages(negligible), strict=True)):
        hazards[unit] = lumped_hazard(scenario.components[kind].life, ages)
        preventive[unit], corrective[unit] = fleet.preventive[kind], fleet.corrective[kind]
    return Pair(
        fleet.horizon, fleet.setup, fleet.cap > 1, hazards[0], hazards[1], preventive, corrective
    )


def best_table(pair: Pair) -> Array:
    table = np.zeros(pair.table_shape, np.uint8)
    _iterate(pair, table, True)
    return table


def table_cost(fleet: Fleet, pair: Pair, table: Array) -> float:
    """The exact yearly cost of following a table."""
    if fleet.size.sum() == 2:
        return _iterate(pair, table, False)
    return yearly_cost(fleet, *single_rates(fleet, table))


def single_rates(fleet: Fleet, table: Array) -> Rates:
    """Of one unit, whose life under a table ends at the first age that says so."""
    months, ages = (
        len(table),
        np.arange(1, fleet.oldest[fleet.kind[0]] + 1)[: fleet.horizon or None],
    )
    rows = np.minimum(ages, table.shape[1] - 1)
    renews = (table[(np.arange(months)[:, None] + ages - 1) % months, rows, 1] & 1) > 0
    planned_life = np.where(renews.any(axis=1), renews.argmax(axis=1) + 1, NEVER)
    rates = Rates(np.empty((1, months)), np.empty((1, months)))
    fill_for_lives(fleet, fleet.kind[0], planned_life, rates.failing[0], rates.renewed[0])
    return rates


def tabulate(pair: Pair, units: int, policy: Policy, first_month: int = 0) -> Array:
    """What a policy does in every state of a year, or of a finite life."""
    table = np.zeros(pair.table_shape, np.uint8)
    ages = np.indices(table.shape[1:], np.int32).reshape(2, -1).T
    for month in range(len(table)):
        elapsed = np.full(len(ages), first_month + month + 1)
        seen = {"elapsed": elapsed, "month": (elapsed - 1) % 12 + 1, "age": ages[:, :units]}
        jobs = as_renewals(policy(seen), seen["age"].shape) & (seen["age"] > 0)
        if units == 2 and not pair.both_at_once:  # As in the simulation, the older goes first.
            both, second_is_older = jobs.all(axis=1), ages[:, 1] > ages[:, 0]
            jobs[both] = np.column_stack([~second_is_older, second_is_older])[both]
        table[month] = (jobs @ np.array([1, 2])[:units]).reshape(table.shape[1:])
    return table


def _iterate(pair: Pair, table: Array, choose: bool) -> float:
    """The yearly cost of the table, which is first filled with the best actions if `choose`."""
    onward = np.zeros(table.shape[1:])
    if pair.horizon:
        for month in reversed(range(pair.horizon)):
            onward = _month_back(pair, month % 12, onward, table[month], choose)
        return 12 * float(onward[0, 0]) / pair.horizon
    for _ in range(int(np.clip(_MOST_UPDATES / table.size, 500, 20_000))):
        year = _year_back(pair, onward, table, choose) - onward
        if np.ptp(year) <= _TOLERANCE * abs(year[0, 0]):
            break
        # Only part of the step, or a plan of several years would make the values swing for ever.
        onward += 0.7 * (year - year[0, 0])
    if np.ptp(year) > _WORTH_A_WARNING * abs(year[0, 0]):
        log.warning(
            "value iteration reached its limit of work: the joint rule's yearly cost is known "
            "only to lie between %.6g and %.6g.",
            year.min(),
            year.max(),
        )
    return float(year[0, 0])


@kernel
def _year_back(pair: Pair, onward: Floats, table: Array, choose: bool) -> Floats:
    for month in range(11, -1, -1):
        onward = _month_back(pair, month, onward, table[month], choose)
    return onward


@kernel
def _month_back(pair: Pair, month: int, onward: Floats, actions: Array, choose: bool) -> Floats:
    """From the cost still to come after this month's decision, that after last month's."""
    rows, columns = onward.shape
    first_job, second_job = pair.preventive[0, month], pair.preventive[1, month]
    facing = np.empty_like(onward)
    for a in range(rows):
        for b in range(columns):
            trip = pair.setup if a > 0 and b > 0 else 0.0
            options = (
                onward[a, b],
                trip + first_job + onward[0, b] if a > 0 else np.inf,
                trip + second_job + onward[a, 0] if b > 0 else np.inf,
                trip + first_job + second_job + onward[0, 0]
                if a * b * pair.both_at_once
                else np.inf,
            )
            if choose:
                actions[a, b] = 0
                for action in range(1, 4):
                    if options[action] < options[actions[a, b]] - 1e-11 * abs(options[0]):
                        actions[a, b] = action
            facing[a, b] = options[actions[a, b]]
    facing[0, :] += pair.corrective[0, month]
    facing[:, 0] += pair.corrective[1, month]

    before = np.empty_like(onward)
    for a in range(rows):
        older, fails = min(a + 1, rows - 1), pair.first_hazard[a]
        for b in range(columns):
            other = min(b + 1, columns - 1)
            if_second_fails = fails * facing[0, 0] + (1 - fails) * facing[older, 0]
            if_it_lasts = fails * facing[0, other] + (1 - fails) * facing[older, other]
            before[a, b] = if_it_lasts + pair.second_hazard[b] * (if_second_fails - if_it_lasts)
    return before
