"""The exact yearly cost of a plan, for any number of units.

Under a plan each unit minds only its own age, so the units are independent. All follows from one
unit's chance, in each month of the cycle, of failing and of being renewed. A trip is paid for when
nothing fails and something is renewed, and that chance is a difference of two products.

A life that starts in state `i` has age 1 in month `i`; so state 0 is that of a new farm.
"""

from typing import NamedTuple

import numpy as np

from wtmaint.numerics.arrays import Floats, Ints
from wtmaint.numerics.kernel import kernel
from wtmaint.renewals.fleet import NEVER, Fleet

_LEAK = 1e-14
"""A chance of starting afresh, so that of two possible long runs a new farm's is taken."""


class Rates(NamedTuple):
    """[group, month], for one unit."""

    failing: Floats
    renewed: Floats


def rates_of(fleet: Fleet, ages: Ints) -> Rates:
    rates = Rates(np.empty(ages.shape), np.empty(ages.shape))
    _fill_all(fleet, np.ascontiguousarray(ages), rates.failing, rates.renewed)
    return rates


def cost_of(fleet: Fleet, ages: Ints) -> float:
    """A plan of any length is repeated, through a finite life or for ever."""
    if fleet.horizon:
        ages = ages[:, np.arange(fleet.horizon) % ages.shape[1]]
    return yearly_cost(
        fleet.as_seen_by(12 if fleet.horizon else ages.shape[1]), *rates_of(fleet, ages)
    )


@kernel
def yearly_cost(fleet: Fleet, failing: Floats, renewed: Floats) -> float:
    return 12 * float(cost_by_month(fleet, failing, renewed).mean())


@kernel
def cost_by_month(fleet: Fleet, failing: Floats, renewed: Floats) -> Floats:
    costs = np.zeros(failing.shape[1])
    for month in range(len(costs)):
        no_failure = no_work = 1.0
        for group in range(len(failing)):
            kind, size = fleet.kind[group], fleet.size[group]
            fails, renews = failing[group, month], renewed[group, month]
            costs[month] += size * fails * fleet.corrective[kind, month % 12]
            costs[month] += size * renews * fleet.preventive[kind, month % 12]
            no_failure *= (1 - fails) ** size
            no_work *= max(0.0, 1 - fails - renews) ** size
        costs[month] += fleet.setup * (no_failure - no_work)
    return costs


@kernel
def _fill_all(fleet: Fleet, ages: Ints, failing: Floats, renewed: Floats) -> None:
    for group in range(len(ages)):
        fill(fleet, fleet.kind[group], ages[group], failing[group], renewed[group])


@kernel
def fill(fleet: Fleet, kind: int, ages: Ints, failing: Floats, renewed: Floats) -> None:
    """One unit's rates, under a critical age for each month."""
    months, is_block = len(ages), True
    for age in ages:
        is_block &= age == 1 or age == NEVER
    if is_block:
        fill_for_blocks(fleet, kind, ages, failing, renewed)
        return
    planned_life = np.full(months, NEVER)
    for start in range(months):
        month = start
        for age in range(1, fleet.oldest[kind] + 1):
            if age >= ages[month]:
                planned_life[start] = age
                break
            month = month + 1 if month + 1 < months else 0
    fill_for_lives(fleet, kind, planned_life, failing, renewed)


@kernel
def fill_for_blocks(fleet: Fleet, kind: int, ages: Ints, failing: Floats, renewed: Floats) -> None:
    """A block leaves the unit new whatever came before, so the renewal density tells all."""
    since = 0
    if not fleet.horizon:
        while since < len(ages) and ages[len(ages) - 1 - since] == NEVER:
            since += 1
    never = since == len(ages)
    for month in range(len(ages)):
        since += 1
        failing[month] = 1 / fleet.mean_life[kind] if never else fleet.density[kind, since]
        renewed[month] = 0.0
        if ages[month] != NEVER:
            renewed[month], since = 1 - failing[month], 0


@kernel
def fill_for_lives(
    fleet: Fleet, kind: int, planned_life: Ints, failing: Floats, renewed: Floats
) -> None:
    """`planned_life` is, by the state in which a life starts, the age at which it is renewed."""
    months, oldest, survival = len(planned_life), fleet.oldest[kind], fleet.survival[kind]
    starts = np.zeros(months) if fleet.horizon else _long_run_starts(fleet, kind, planned_life)
    failing[:], renewed[:] = 0.0, 0.0
    for start in range(months):
        last = min(planned_life[start], oldest)
        if fleet.horizon:
            starts[start] = failing[start - 1] + renewed[start - 1] if start else 1.0
            last = min(last, months - start)
        month = start
        for age in range(1, last + 1):
            failing[month] += starts[start] * (survival[age - 1] - survival[age])
            if age == planned_life[start]:
                renewed[month] += starts[start] * survival[age]
            month = month + 1 if month + 1 < months else 0
        if planned_life[start] > oldest and not fleet.horizon:
            failing += starts[start] * survival[oldest] / months


@kernel
def _long_run_starts(fleet: Fleet, kind: int, planned_life: Ints) -> Floats:
    """How often a life starts in each state, in one cycle of the long run."""
    months, oldest, survival = len(planned_life), fleet.oldest[kind], fleet.survival[kind]
    moves, lengths = np.zeros((months, months)), np.zeros(months)
    for start in range(months):
        state = start
        for age in range(1, min(planned_life[start], oldest) + 1):
            state = state + 1 if state + 1 < months else 0
            moves[start, state] += survival[age - 1] - (age < planned_life[start]) * survival[age]
            lengths[start] += survival[age - 1]
        if planned_life[start] > oldest:
            moves[start] += survival[oldest] / months
            lengths[start] = fleet.mean_life[kind]
        moves[start, 0] += _LEAK

    # Grassmann, Taksar and Heyman's elimination, which never subtracts.
    for state in range(months - 1, 0, -1):
        leaving = moves[state, :state].sum()
        for source in range(state):
            if moves[source, state] > 0:
                share = moves[source, state] = moves[source, state] / leaving
                for target in range(state):
                    moves[source, target] += share * moves[state, target]
    starts = np.ones(months)
    for state in range(1, months):
        starts[state] = 0.0
        for source in range(state):
            starts[state] += starts[source] * moves[source, state]
    starts *= months / (starts * lengths).sum()
    return starts
