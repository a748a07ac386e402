"""The best of all policies for one or two units, by value iteration over the month and the ages.

A single unit is given a partner that never fails. Age 0 is a unit that has just been renewed: on
failure before the month's decision, or for either reason after it.

A finite life takes one pass backward through its months. In the long run, passes through the year
are repeated until each adds the same amount to every state. That amount is the yearly cost.
"""

import logging
from typing import NamedTuple

import numpy as np

from wtmaint.engine.simulator import Policy
from wtmaint.lifetimes.renewal import lumped_hazard
from wtmaint.models.replacement.dynamics import as_renewals
from wtmaint.models.replacement.policies import (
    BOTH,
    FIRST,
    NEARLY_NEW,
    NEITHER,
    SECOND,
    UNIT_BITS,
)
from wtmaint.models.replacement.scenario import NEGLIGIBLE_SURVIVAL, ReplacementScenario
from wtmaint.numerics.arrays import Array, Bools, Floats, Ints
from wtmaint.numerics.kernel import kernel
from wtmaint.renewals.evaluation import Rates, fill_rates_of_lives, yearly_cost
from wtmaint.renewals.fleet import NEVER, Fleet

log = logging.getLogger(__name__)

_TOLERANCE = 1e-10
_WARNED_OF_ABOVE = 1e-5
_MOST_UPDATES = 3e9
DAMPING = 0.7
"""The share of each step that is taken. At 1, a plan of several years would swing for ever."""


class Unit(NamedTuple):
    hazard: Floats
    """[age]: the chance of failing within a month. The last age keeps the mean life right."""
    preventive: Floats
    """[month of the year]"""
    corrective: Floats
    """[month of the year], with the set-up."""


class Pair(NamedTuple):
    horizon: int
    setup: float
    both_at_once: bool
    """Whether the cap allows two jobs in a month."""
    first: Unit
    second: Unit

    @property
    def table_shape(self) -> tuple[int, int, int]:
        return self.horizon or 12, len(self.first.hazard), len(self.second.hazard)


def build_pair(
    scenario: ReplacementScenario, fleet: Fleet, negligible: float = NEGLIGIBLE_SURVIVAL
) -> Pair:
    """All ages that a unit reaches with a chance below `negligible` are lumped together."""
    unit_kinds = fleet.kind.repeat(fleet.size)
    units = [
        Unit(
            hazard=lumped_hazard(scenario.components[kind].life, ages),
            preventive=np.ascontiguousarray(fleet.preventive[kind]),
            corrective=np.ascontiguousarray(fleet.corrective[kind]),
        )
        for kind, ages in zip(unit_kinds, scenario.joint_ages(negligible), strict=True)
    ]
    if len(units) == 1:
        units.append(Unit(np.zeros(NEARLY_NEW + 1), np.full(12, np.inf), np.zeros(12)))
    return Pair(fleet.horizon, fleet.setup, fleet.cap > 1, *units)


def best_table(pair: Pair) -> Array:
    table = np.zeros(pair.table_shape, np.uint8)
    _iterate(pair, table, choose=True)
    return table


def table_cost(fleet: Fleet, pair: Pair, table: Array) -> float:
    """The exact yearly cost of following a table."""
    if fleet.size.sum() == 2:
        return _iterate(pair, table, choose=False)
    return yearly_cost(fleet, *rates_of_one_unit(fleet, table))


def rates_of_one_unit(fleet: Fleet, table: Array) -> Rates:
    """A single unit's life under a table ends at the first age at which the table renews it."""
    (kind,) = fleet.kind
    months = len(table)
    ages = np.arange(1, fleet.oldest[kind] + 1)[: fleet.horizon or None]
    month_at_age = (np.arange(months)[:, None] + ages - 1) % months
    actions = table[month_at_age, np.minimum(ages, table.shape[1] - 1), NEARLY_NEW]
    planned_life = _first_age((actions & FIRST) > 0)
    failing, renewed = np.empty(months), np.empty(months)
    fill_rates_of_lives(fleet, kind, planned_life, failing, renewed)
    return Rates(failing[None], renewed[None])


def critical_ages(table: Array, units: int) -> Ints:
    """[unit, month]: the age from which a table renews a unit whose partner is nearly new."""
    first = (table[:, NEARLY_NEW:, NEARLY_NEW] & FIRST) > 0
    second = (table[:, NEARLY_NEW, NEARLY_NEW:] & SECOND) > 0
    return np.array([_first_age(renews) for renews in (first, second)[:units]])


def tabulate(pair: Pair, units: int, policy: Policy, first_month: int = 0) -> Array:
    """What a policy does in every state of a year, or of a finite life."""
    table = np.zeros(pair.table_shape, np.uint8)
    ages = np.indices(table.shape[1:], np.int32).reshape(2, -1).T[:, :units]
    for month in range(len(table)):
        elapsed = np.full(len(ages), first_month + month + 1)
        observation = {"elapsed": elapsed, "month": (elapsed - 1) % 12 + 1, "age": ages}
        jobs = as_renewals(policy(observation), ages.shape) & (ages > 0)
        actions = jobs @ UNIT_BITS[:units]
        if units == 2 and not pair.both_at_once:  # As in the simulation, the older goes first.
            older = UNIT_BITS[ages.argmax(axis=1)]
            actions = np.where(actions == BOTH, older, actions)
        table[month] = actions.reshape(table.shape[1:])
    return table


def _first_age(renews: Bools) -> Ints:
    """For each row, whose columns are the ages from 1 on, the first at which it is true."""
    return np.where(renews.any(axis=1), renews.argmax(axis=1) + 1, NEVER)


def _iterate(pair: Pair, table: Array, choose: bool) -> float:
    """The yearly cost of the table. If `choose`, it is filled with the best actions on the way."""
    to_come = np.zeros(table.shape[1:])
    if pair.horizon:
        for month in reversed(range(pair.horizon)):
            to_come = _month_back(pair, month % 12, to_come, table[month], choose)
        return 12 * float(to_come[0, 0]) / pair.horizon
    for _ in range(int(np.clip(_MOST_UPDATES / table.size, 500, 20_000))):
        added = _year_back(pair, to_come, table, choose) - to_come
        cost = float(added[0, 0])
        if np.ptp(added) <= _TOLERANCE * abs(cost):
            break
        to_come += DAMPING * (added - cost)
    if np.ptp(added) > _WARNED_OF_ABOVE * abs(cost):
        log.warning(
            "value iteration reached its limit of work: the joint rule's yearly cost is known "
            "only to lie between %.6g and %.6g.",
            added.min(),
            added.max(),
        )
    return cost


@kernel
def _year_back(pair: Pair, to_come: Floats, table: Array, choose: bool) -> Floats:
    for month in range(11, -1, -1):
        to_come = _month_back(pair, month, to_come, table[month], choose)
    return to_come


@kernel
def _month_back(pair: Pair, month: int, to_come: Floats, actions: Array, choose: bool) -> Floats:
    """Turn the cost to come after this month's decision into that after last month's.

    Both are indexed by the first unit's age `a` and the second's age `b`.
    """
    rows, columns = to_come.shape
    first_job, second_job = pair.first.preventive[month], pair.second.preventive[month]
    at_decision = np.empty_like(to_come)
    for a in range(rows):
        for b in range(columns):
            none_failed = a > 0 and b > 0
            trip = pair.setup if none_failed else 0.0
            may_renew_both = none_failed and pair.both_at_once
            costs = (
                to_come[a, b],
                trip + first_job + to_come[0, b] if a > 0 else np.inf,
                trip + second_job + to_come[a, 0] if b > 0 else np.inf,
                trip + first_job + second_job + to_come[0, 0] if may_renew_both else np.inf,
            )
            if choose:
                actions[a, b] = NEITHER
                for action in range(FIRST, BOTH + 1):
                    if costs[action] < costs[actions[a, b]] - 1e-11 * abs(costs[NEITHER]):
                        actions[a, b] = action
            at_decision[a, b] = costs[actions[a, b]]
    return before_failures(pair, month, at_decision)


@kernel
def before_failures(pair: Pair, month: int, at_decision: Floats) -> Floats:
    """The cost to come before a month's failures, whose prices are added to `at_decision`.

    Each unit either comes to the decision with age 0, or is a month older.
    """
    rows, columns = at_decision.shape
    at_decision[0, :] += pair.first.corrective[month]
    at_decision[:, 0] += pair.second.corrective[month]
    before = np.empty_like(at_decision)
    second_hazard = pair.second.hazard
    for a in range(rows):
        next_a = min(a + 1, rows - 1)
        fails = pair.first.hazard[a]
        for b in range(columns):
            next_b = min(b + 1, columns - 1)
            second_fails = fails * at_decision[0, 0] + (1 - fails) * at_decision[next_a, 0]
            second_lasts = (
                fails * at_decision[0, next_b] + (1 - fails) * at_decision[next_a, next_b]
            )
            before[a, b] = second_lasts + second_hazard[b] * (second_fails - second_lasts)
    return before
