"""Block plans for several groups that share trips: a local search, and planning in sequence."""

import itertools
from collections.abc import Iterator

import numpy as np

from wtmaint.numerics.arrays import Bools, Floats, Ints
from wtmaint.renewals.blocks import best_intervals, cheapest_blocks, failure_costs
from wtmaint.renewals.evaluation import cheapest, cost_of, rates_of
from wtmaint.renewals.fleet import BLOCK, NEVER, Fleet, no_work
from wtmaint.renewals.opportunities import (
    Months,
    Opportunities,
    descend,
    evenly_spaced,
    months_with_work,
)

ORDERS = ("frequent", "rare", "costly")
"""Which groups `sequential` may plan first."""
_DESCENTS = 6
_SPACINGS_TRIED = 30
_POLISHING_ROUNDS = 20
_WORK = 2e8
"""Arcs that one search may look at, which keeps a long life or a large farm within seconds."""


def search(fleet: Fleet, months: int) -> Ints:
    """The best block plan that can be found for a cycle. For a single group it is the optimum.

    It descends over the months of the trips from several starts, and polishes each result.
    """
    if len(fleet.kind) == 1:
        trips = np.full(months, fleet.setup)
        anywhere = np.ones(months, bool)
        blocks = cheapest_blocks(fleet, 0, trips, np.zeros(months), anywhere, months % 12 == 0)
        return blocks.ages[None]
    space = Opportunities(fleet, months)
    plans = [sequential(fleet, months, order) for order in ORDERS]
    candidates = {*_starts(space), *map(months_with_work, plans)}
    starts = sorted(candidates, key=lambda start: (space.cost(start), start))[:_DESCENTS]
    space.work = 0.0

    def affordable_moves(now: Months) -> Iterator[Months]:
        return itertools.takewhile(lambda _: space.work < _WORK, _moves(space, now))

    plans += [space.plan(descend(start, space.cost, affordable_moves)) for start in starts]
    return cheapest(fleet, (polished(fleet, ages) for ages in plans))


def sequential(fleet: Fleet, months: int, order: str) -> Ints:
    """Plan one group after another, with a free trip in each month that already has one.

    This is the method of Schouten (2019). There the first group must have a block, which the
    others may then find worth joining. It is tried with and without that demand.
    """
    groups = _in_order(fleet, order)
    free = np.zeros(months)
    plans = []
    for first_needs_a_block in (False, True):
        ages = no_work(len(groups), months)
        for group in groups:
            trips = np.where((ages == BLOCK).any(axis=0), 0.0, fleet.setup)
            room = _has_room(fleet, ages, group)
            needs_a_block = first_needs_a_block and group == groups[0]
            blocks = cheapest_blocks(fleet, group, trips, free, room, needs_a_block=needs_a_block)
            ages[group] = blocks.ages
        plans.append(ages)
    return cheapest(fleet, plans)


def polished(fleet: Fleet, ages: Ints) -> Ints:
    """Give each group in turn its exactly best blocks, given the others', until none changes."""
    ages = ages.copy()
    cost = cost_of(fleet, ages)
    for _ in range(_POLISHING_ROUNDS):
        log_no_failure = _log_chance_of_no_failure(fleet, ages)
        for group in range(len(ages)):
            # Take the group out. A trip is paid for only if none of the others fails.
            ages[group] = NEVER
            log_no_failure[group] = 0.0
            trips = fleet.setup * np.exp(log_no_failure.sum(axis=0))
            others_trips = np.where((ages == BLOCK).any(axis=0), trips, 0.0)
            room = _has_room(fleet, ages, group)
            ages[group] = cheapest_blocks(fleet, group, trips, others_trips, room).ages
            alone = fleet._replace(kind=fleet.kind[[group]], size=fleet.size[[group]])
            log_no_failure[[group]] = _log_chance_of_no_failure(alone, ages[[group]])
        if fleet.is_capped:
            ages = _with_campaigns_swapped(fleet, ages)
        cost_before = cost
        cost = cost_of(fleet, ages)
        if cost >= cost_before * (1 - 1e-9):
            break
    return ages


def _in_order(fleet: Fleet, order: str) -> Ints:
    """The groups, sorted by what each would do by itself if trips were free."""
    fleet = fleet.without_trips()
    if order == "costly":
        unit_costs = np.minimum(fleet.interval_costs().min(axis=1), failure_costs(fleet))
        return np.argsort(-unit_costs[fleet.kind] * fleet.size, kind="stable")
    intervals = best_intervals(fleet, 0.0)
    intervals = np.where(intervals > 0, intervals, NEVER)
    return np.argsort(intervals if order == "frequent" else -intervals, kind="stable")


def _starts(space: Opportunities) -> list[Months]:
    """The best even spacing for each number of trips, or under a cap the plan without one."""
    fleet, months = space.fleet, space.months
    if fleet.is_capped:
        return [space.widened(months_with_work(search(fleet.without_cap(), months)))]
    intervals = best_intervals(fleet, 0.0)
    most_trips = min(months, months // intervals[intervals > 0].min(initial=12) + 1)
    counts = np.unique(np.geomspace(1, most_trips, _SPACINGS_TRIED).round().astype(int))
    is_finite = bool(fleet.horizon)
    return [min(evenly_spaced(count, months, is_finite), key=space.cost) for count in counts]


def _moves(space: Opportunities, now: Months) -> Iterator[Months]:
    """Shift a run of trips by a month, drop a trip, add one, or move one further."""
    trips = len(now)
    for length in dict.fromkeys([1, trips, 2, 3, *range(4, min(trips, 9))]):
        for first in range(trips if length < trips else 1):
            run = (now + now)[first : first + length]
            yield from (space.shifted(now, run, by) for by in (1, -1))
    yield from (now[:k] + now[k + 1 :] for k in range(trips))
    yield from (tuple(sorted({*now, month})) for month in range(space.months))
    for month in now:
        yield from (space.shifted(now, [month], by) for by in (2, -2, 3, -3, 11, -11, 12, -12))


def _with_campaigns_swapped(fleet: Fleet, ages: Ints) -> Ints:
    """A group cannot move into a full month by itself, so let two months trade all their work."""
    cost = cost_of(fleet, ages)
    affordable = int(_WORK / (2000 * ages.size))
    for month in months_with_work(ages)[:affordable]:
        for other in (month + np.array([-1, 1, 2, 3])) % ages.shape[1]:
            trial = ages.copy()
            trial[:, [month, other]] = ages[:, [other, month]]
            if (trial_cost := cost_of(fleet, trial)) < cost:
                ages, cost = trial, trial_cost
    return ages


def _log_chance_of_no_failure(fleet: Fleet, ages: Ints) -> Floats:
    """[group, month]"""
    failing = np.minimum(rates_of(fleet, ages).failing, 1 - 1e-15)
    return np.asarray(fleet.size[:, None] * np.log1p(-failing))


def _has_room(fleet: Fleet, ages: Ints, group: int) -> Bools:
    """[month]: whether the cap lets a group, which is not yet in the plan, have a block."""
    return np.asarray(fleet.size @ (ages != NEVER) + fleet.size[group] <= fleet.cap)
