"""Plans of fixed intervals, which need not fit the year: `calendar`, and `seasons=false`.

An argument named `flat` is a fleet whose prices are the same in every month.
"""

import math
from collections.abc import Iterator

import numpy as np

from wtmaint.models.replacement.scenario import MONTHS_PLANNED
from wtmaint.numerics.arrays import Ints
from wtmaint.renewals.blocksearch import polished
from wtmaint.renewals.evaluation import cheapest, cost_of, first_of_cheapest
from wtmaint.renewals.fleet import BLOCK, NEVER, Fleet, no_work
from wtmaint.renewals.modified import UNSET, ModifiedSearch

_MULTIPLES = np.array([1, 2, 3, 4, 6, 12])
"""A group may join every trip, every second one, and so on."""
_LONGEST_IMPROVED = 300
"""A cycle of more months than this is too slow to polish, or to give critical ages."""


def calendar(fleet: Fleet, interval: int, first: int | None) -> Ints:
    """Renew everything every `interval` months, from month `first` (counted from 1).

    Under a cap the campaigns follow one another, a month each, as far as they fit the interval.
    """
    if first is None and not fleet.horizon:
        firsts = range(1, math.gcd(interval, 12) + 1)
        return cheapest(fleet, (calendar(fleet, interval, first) for first in firsts))
    ages = no_work(len(fleet.kind), fleet.horizon or interval)
    for group, campaign in enumerate(fleet.campaigns()):
        start = (first or interval) - 1 + campaign
        if campaign < interval:
            ages[group, start if fleet.horizon else start % interval :: interval] = BLOCK
    return ages


def best_blocks(flat: Fleet) -> Ints:
    """The best block plan found for the long run, with a cycle of any length."""
    best = first_of_cheapest(flat, [no_work(len(flat.kind), 1), *_on_regular_trips(flat)])
    if len(flat.kind) == 1 or best.shape[1] > _LONGEST_IMPROVED:
        return best
    return first_of_cheapest(flat, [best, polished(flat, best)])


def best_modified_blocks(flat: Fleet, shared: bool) -> Ints:
    """The best of the block plan and of each common interval, given their best critical ages."""

    def with_best_ages(ages: Ints) -> Ints:
        return ModifiedSearch(flat, ages.shape[1], shared, work=0).tuned(ages).ages

    plans = [no_work(len(flat.kind), 1)]
    if not shared:
        blocks = best_blocks(flat)
        plans.append(blocks)
        if blocks.shape[1] <= _LONGEST_IMPROVED:
            plans.append(with_best_ages(blocks))
    lowest_cost = math.inf
    best_interval = 0
    for interval in range(1, _LONGEST_IMPROVED + 1):
        blocks = calendar(flat, interval, interval)
        plans.append(with_best_ages(np.where(blocks == NEVER, NEVER, UNSET)))
        if (cost := cost_of(flat, plans[-1])) < lowest_cost:
            lowest_cost, best_interval = cost, interval
        if interval - best_interval >= 6 + interval // 4:  # It is well past the minimum.
            break
    return first_of_cheapest(flat, plans)


def in_an_average_month(fleet: Fleet, ages: Ints) -> Ints:
    """A plan made without the seasons could start in any month. Take the one of average cost."""
    options = [np.roll(ages, months, axis=1) for months in range(math.gcd(ages.shape[1], 12))]
    costs = np.array([cost_of(fleet, option) for option in options])
    return options[int(np.abs(costs - costs.mean()).round(9).argmin())]


def shortest_repeat(ages: Ints, step: int) -> Ints:
    """The same plan, cut to its shortest period and rotated to start its work early.

    Both the period and the rotation are multiples of `step` months.
    """
    if (ages == NEVER).all():
        return no_work(len(ages), step)
    months = ages.shape[1]
    divisors = (period for period in range(step, months, step) if months % period == 0)
    periods = (period for period in divisors if (ages == np.roll(ages, period, axis=1)).all())
    ages = ages[:, : next(periods, months)]
    rotations = (np.roll(ages, -start, axis=1) for start in range(0, ages.shape[1], step))
    return min(rotations, key=lambda rotated: (rotated == NEVER).all(axis=0).tolist())


def _on_regular_trips(flat: Fleet) -> Iterator[Ints]:
    """For each gap between trips: all groups on every trip, and each on its own best share."""
    monthly_costs = flat.interval_costs()
    if_left_to_fail = flat.corrective[:, 0] / flat.mean_life
    campaigns = flat.campaigns()
    for gap in range(1, int(min(MONTHS_PLANNED, 3 * flat.mean_life.max())) + 1):
        yield calendar(flat, gap, gap)
        options = gap * _MULTIPLES[gap * _MULTIPLES <= MONTHS_PLANNED]
        costs = monthly_costs[:, options - 1]
        interval = options[costs.argmin(axis=1)]
        pays = costs.min(axis=1) < if_left_to_fail
        months = math.lcm(gap, *interval[pays])
        if months <= MONTHS_PLANNED:
            ages = no_work(len(flat.kind), months)
            for group in np.flatnonzero(pays[flat.kind] & (campaigns < gap)):
                ages[group, campaigns[group] :: interval[flat.kind[group]]] = BLOCK
            yield ages
