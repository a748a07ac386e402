"""The exact yearly cost of a plan, for any number of units.

Under a plan each unit minds only its own age, so the units are independent. Let f and r be one
unit's chances of failing, and of being renewed, in a month of the cycle. With its corrective and
preventive prices c and p, and with sums and products over the units, that month costs

    sum(f c + r p) + setup (product(1 - f) - product(1 - f - r)).

The last term is the chance that nothing fails and something is renewed, which takes a trip.

A life that starts in month `i` has age 1 in that month. A new farm's lives start in month 0.
"""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from wtmaint.numerics.arrays import Floats, Ints
from wtmaint.numerics.kernel import kernel
from wtmaint.renewals.fleet import BLOCK, NEVER, Fleet

_RESTART_CHANCE = 1e-14
"""A plan can have two possible long runs. This chance of starting afresh picks a new farm's."""


class Rates(NamedTuple):
    """[group, month]: one unit's chances."""

    failing: Floats
    renewed: Floats


def cost_of(fleet: Fleet, ages: Ints) -> float:
    """The yearly cost of a plan of any length, repeated up to the horizon or for ever."""
    if fleet.horizon:
        ages = ages[:, np.arange(fleet.horizon) % ages.shape[1]]
    else:
        fleet = fleet.for_cycle(ages.shape[1])
    return yearly_cost(fleet, *rates_of(fleet, ages))


def cheapest(fleet: Fleet, plans: Iterable[Ints]) -> Ints:
    return min(plans, key=lambda ages: cost_of(fleet, ages))


def first_of_cheapest(fleet: Fleet, plans: list[Ints]) -> Ints:
    """As `cheapest`, but a later plan must be cheaper by more than rounding to be taken."""
    costs = np.array([cost_of(fleet, ages) for ages in plans])
    return plans[int(np.argmax(costs <= costs.min() * (1 + 1e-10)))]


def rates_of(fleet: Fleet, ages: Ints) -> Rates:
    rates = Rates(np.empty(ages.shape), np.empty(ages.shape))
    _fill_all_rates(fleet, np.ascontiguousarray(ages), rates.failing, rates.renewed)
    return rates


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
def fill_rates(fleet: Fleet, kind: int, ages: Ints, failing: Floats, renewed: Floats) -> None:
    """Write one unit's rates, under a critical age for each month."""
    has_only_blocks = True
    for age in ages:
        has_only_blocks &= age in (BLOCK, NEVER)
    if has_only_blocks:
        fill_rates_of_blocks(fleet, kind, ages, failing, renewed)
        return
    months = len(ages)
    planned_life = np.full(months, NEVER)
    for start in range(months):
        month = start
        for age in range(1, fleet.oldest[kind] + 1):
            if age >= ages[month]:
                planned_life[start] = age
                break
            month = month + 1 if month + 1 < months else 0  # This is faster than a remainder.
    fill_rates_of_lives(fleet, kind, planned_life, failing, renewed)


@kernel
def fill_rates_of_blocks(
    fleet: Fleet, kind: int, ages: Ints, failing: Floats, renewed: Floats
) -> None:
    """A block leaves the unit new whatever came before, so the renewal density gives the rates."""
    since_block = 0
    if not fleet.horizon:  # Count back to the last block of the cycle before.
        while since_block < len(ages) and ages[len(ages) - 1 - since_block] == NEVER:
            since_block += 1
    runs_to_failure = since_block == len(ages)
    for month in range(len(ages)):
        since_block += 1
        if runs_to_failure:
            failing[month] = 1 / fleet.mean_life[kind]
        else:
            failing[month] = fleet.density[kind, since_block]
        renewed[month] = 0.0
        if ages[month] != NEVER:
            renewed[month] = 1 - failing[month]
            since_block = 0


@kernel
def fill_rates_of_lives(
    fleet: Fleet, kind: int, planned_life: Ints, failing: Floats, renewed: Floats
) -> None:
    """`planned_life` is the age at which a unit is renewed, by the month in which it starts."""
    months = len(planned_life)
    oldest = fleet.oldest[kind]
    survival = fleet.survival[kind]
    starts = np.zeros(months) if fleet.horizon else _long_run_starts(fleet, kind, planned_life)
    failing[:] = 0.0
    renewed[:] = 0.0
    for start in range(months):
        last_age = min(planned_life[start], oldest)
        if fleet.horizon:
            starts[start] = failing[start - 1] + renewed[start - 1] if start else 1.0
            last_age = min(last_age, months - start)
        month = start
        for age in range(1, last_age + 1):
            failing[month] += starts[start] * (survival[age - 1] - survival[age])
            if age == planned_life[start]:
                renewed[month] += starts[start] * survival[age]
            month = month + 1 if month + 1 < months else 0
        if planned_life[start] > oldest and not fleet.horizon:
            # The few lives that outlast the table end in any month alike.
            failing += starts[start] * survival[oldest] / months


@kernel
def _fill_all_rates(fleet: Fleet, ages: Ints, failing: Floats, renewed: Floats) -> None:
    for group in range(len(ages)):
        fill_rates(fleet, fleet.kind[group], ages[group], failing[group], renewed[group])


@kernel
def _long_run_starts(fleet: Fleet, kind: int, planned_life: Ints) -> Floats:
    """How often a life starts in each month, in one cycle of the long run.

    The months in which successive lives start form a Markov chain.
    """
    months = len(planned_life)
    oldest = fleet.oldest[kind]
    survival = fleet.survival[kind]
    transitions = np.zeros((months, months))
    mean_length = np.zeros(months)
    for start in range(months):
        next_start = start
        for age in range(1, min(planned_life[start], oldest) + 1):
            next_start = next_start + 1 if next_start + 1 < months else 0
            goes_on = survival[age] if age < planned_life[start] else 0.0
            transitions[start, next_start] += survival[age - 1] - goes_on
            mean_length[start] += survival[age - 1]
        if planned_life[start] > oldest:
            transitions[start] += survival[oldest] / months
            mean_length[start] = fleet.mean_life[kind]
        transitions[start, 0] += _RESTART_CHANCE
    starts = _stationary_weights(transitions)
    starts *= months / (starts * mean_length).sum()
    return starts


@kernel
def _stationary_weights(transitions: Floats) -> Floats:
    """A chain's stationary distribution, up to a factor. `transitions` is overwritten.

    This is the elimination of Grassmann, Taksar and Heyman, which is stable as it never subtracts.
    """
    states = len(transitions)
    for state in range(states - 1, 0, -1):
        leaving = transitions[state, :state].sum()
        for source in range(state):
            if transitions[source, state] > 0:
                share = transitions[source, state] / leaving
                transitions[source, state] = share
                for target in range(state):
                    transitions[source, target] += share * transitions[state, target]
    weights = np.zeros(states)
    weights[0] = 1.0
    for state in range(1, states):
        for source in range(state):
            weights[state] += weights[source] * transitions[source, state]
    return weights
