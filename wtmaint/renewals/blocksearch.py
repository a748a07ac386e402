"""Block plans for several groups that share trips: the paper's sequences, and a search."""

import math
from collections.abc import Callable, Iterable, Iterator

import numpy as np

from wtmaint.numerics.arrays import Bools, Floats, Ints
from wtmaint.renewals.blocks import (
    arc_costs,
    cheapest_blocks,
    no_blocks,
    on_opportunities,
)
from wtmaint.renewals.evaluation import cost_of, rates_of
from wtmaint.renewals.fleet import NEVER, Fleet

Months = tuple[int, ...]
"""Sorted months of a cycle, from 0."""

ORDERS = ("frequent", "rare", "costly")
_DESCENTS = 6
_WORK = 2e8
"""Arcs that one search may look at, which keeps a long life or a large farm within seconds."""


def own_intervals(fleet: Fleet, setup: float) -> tuple[Ints, Floats]:
    """[group]: its best interval by itself under constant costs, or 0, and that cost a month."""
    costs, idle = fleet.block_costs(setup), fleet.corrective.mean(axis=1) / fleet.mean_life
    pays = costs.min(axis=1) < idle * (1 - 1e-6)
    intervals = np.where(pays, costs.argmin(axis=1) + 1, 0)
    return intervals[fleet.kind], np.minimum(costs.min(axis=1), idle)[fleet.kind] * fleet.size


def evenly(count: int, months: int, finite: bool) -> Iterator[Months]:
    """`count` months at equal gaps, in each position that the seasons tell apart."""
    gap = months / (count + finite)
    for offset in range(min(12, math.ceil(gap))):
        first = gap - 1 + offset - min(12, gap) // 2 if finite else offset
        yield tuple(sorted({int(first + k * gap) % months for k in range(count)}))


class Opportunities:
    """The cost of a plan that is given only as the months in which work may be done."""

    def __init__(self, fleet: Fleet, months: int) -> None:
        self.fleet, self.months = fleet, months
        nodes, free = months + 1 if fleet.horizon else 12, np.zeros(months)
        each = [arc_costs(fleet, group, nodes, free, free) for group in range(len(fleet.kind))]
        self._arcs, self._tails, self._idle = (np.array(part) for part in zip(*each, strict=True))
        self._known: dict[Months, float] = {}
        self.work = 0.0

    def cost(self, opportunities: Months) -> float:
        if opportunities not in self._known:
            self._known[opportunities] = self._solve(opportunities)[1]
        return self._known[opportunities]

    def plan(self, opportunities: Months) -> Ints:
        return self._solve(opportunities)[0]

    def shifted(self, opportunities: Months, which: Iterable[int], by: int) -> Months:
        moved = set(which)
        return tuple(
            sorted({(month + by * (month in moved)) % self.months for month in opportunities})
        )

    def widened(self, opportunities: Months) -> Months:
        """With months enough around each for all the campaigns that a cap calls for."""
        count = int(self.fleet.campaigns().max()) + 1
        around = range(-((count - 1) // 2), count // 2 + 1)
        return tuple(sorted({(month + k) % self.months for month in opportunities for k in around}))

    def _solve(self, opportunities: Months) -> tuple[Ints, float]:
        is_open, ages = np.zeros(self.months, bool), no_blocks(len(self.fleet.kind), self.months)
        is_open[list(opportunities)] = True
        paths = len(opportunities) ** (2 if self.fleet.horizon else 3) / 2
        self.work += 1e4 + len(ages) * (paths + 20 * self.months)
        return ages, on_opportunities(
            self.fleet, self._arcs, self._tails, self._idle, is_open, ages
        )


def sequential(fleet: Fleet, months: int, order: str) -> Ints:
    """Plan one group after another; a trip is free in a month that already has one."""
    intervals, costs = own_intervals(fleet._replace(corrective=fleet.corrective - fleet.setup), 0.0)
    rarity = np.where(intervals > 0, intervals, NEVER)
    groups = np.argsort(
        {"frequent": rarity, "rare": -rarity, "costly": -costs}[order], kind="stable"
    )
    plans = [no_blocks(len(groups), months) for _ in range(2)]
    # In the paper the first must have a block, and the others may then find it worth joining.
    for ages, may_idle in zip(plans, (True, False), strict=True):
        for group in groups:
            trips = np.where((ages == 1).any(axis=0), 0.0, fleet.setup)
            room, free = _has_room(fleet, ages, group), np.zeros(months)
            ages[group], _ = cheapest_blocks(
                fleet, group, trips, free, room, may_idle=may_idle or group != groups[0]
            )
    return min(plans, key=lambda ages: cost_of(fleet, ages))


def search(fleet: Fleet, months: int) -> Ints:
    """Descend over the months of the trips from many starts, and polish what comes of each."""
    if len(fleet.kind) == 1:
        trips, anywhere = np.full(months, fleet.setup), np.ones(months, bool)
        return cheapest_blocks(fleet, 0, trips, 0 * trips, anywhere, months % 12 == 0)[0][None]
    space = Opportunities(fleet, months)
    plans = [sequential(fleet, months, order) for order in ORDERS]
    if fleet.is_capped:
        starts = [space.widened(_used(search(fleet.without_cap(), months)))]
    else:
        intervals = own_intervals(fleet, 0.0)[0]
        most = min(months, months // intervals[intervals > 0].min(initial=12) + 1)
        counts = np.unique(np.geomspace(1, most, 30).round().astype(int))
        starts = [
            min(evenly(count, months, bool(fleet.horizon)), key=space.cost) for count in counts
        ]
    starts = sorted({*starts, *map(_used, plans)}, key=lambda start: (space.cost(start), start))
    space.work = 0.0
    plans += [
        space.plan(descend(start, space.cost, lambda now: _moves(space, now)))
        for start in starts[:_DESCENTS]
    ]
    return min((polished(fleet, ages) for ages in plans), key=lambda ages: cost_of(fleet, ages))


def descend(
    start: Months, cost: Callable[[Months], float], moves: Callable[[Months], Iterable[Months]]
) -> Months:
    """Take the first move that helps, until none does."""
    while True:
        enough = cost(start) * (1 - 1e-11)
        if (better := next((move for move in moves(start) if cost(move) < enough), None)) is None:
            return start
        start = better


def polished(fleet: Fleet, ages: Ints) -> Ints:
    """Give each group in turn its exactly best blocks, given the others', until none changes."""
    ages, cost = ages.copy(), cost_of(fleet, ages)
    for _ in range(20):
        quiet = fleet.size[:, None] * np.log1p(
            -np.minimum(rates_of(fleet, ages).failing, 1 - 1e-15)
        )
        for group in range(len(ages)):
            ages[group], quiet[group] = NEVER, 0.0
            trips = fleet.setup * np.exp(quiet.sum(axis=0))
            others = trips * (ages == 1).any(axis=0)
            ages[group], _ = cheapest_blocks(
                fleet, group, trips, others, _has_room(fleet, ages, group)
            )
            alone = fleet._replace(kind=fleet.kind[[group]])
            failing = np.minimum(rates_of(alone, ages[[group]]).failing[0], 1 - 1e-15)
            quiet[group] = fleet.size[group] * np.log1p(-failing)
        if fleet.is_capped:
            ages = _with_campaigns_swapped(fleet, ages)
        before, cost = cost, cost_of(fleet, ages)
        if cost >= before * (1 - 1e-9):
            break
    return ages


def _moves(space: Opportunities, now: Months) -> Iterator[Months]:
    """Shift a run of trips, drop one, add one, or move one further."""

    def moves() -> Iterator[Months]:
        for length in dict.fromkeys([1, len(now), 2, 3, *range(4, min(len(now), 9))]):
            for first in range(len(now) if length < len(now) else 1):
                yield from (
                    space.shifted(now, (now * 2)[first : first + length], by) for by in (1, -1)
                )
        yield from (now[:k] + now[k + 1 :] for k in range(len(now)))
        yield from (tuple(sorted({*now, month})) for month in range(space.months))
        for month in now:
            yield from (space.shifted(now, [month], by) for by in (2, -2, 3, -3, 11, -11, 12, -12))

    return (move for move in moves() if space.work < _WORK)


def _with_campaigns_swapped(fleet: Fleet, ages: Ints) -> Ints:
    """A group cannot move into a full month by itself, so let two months trade their work."""
    cost, months = cost_of(fleet, ages), ages.shape[1]
    for month in _used(ages)[: int(_WORK / (2000 * ages.size))]:
        for other in (month + np.array([-1, 1, 2, 3])) % months:
            trial = ages.copy()
            trial[:, [month, other]] = ages[:, [other, month]]
            if (trial_cost := cost_of(fleet, trial)) < cost:
                ages, cost = trial, trial_cost
    return ages


def _has_room(fleet: Fleet, ages: Ints, group: int) -> Bools:
    return np.asarray(fleet.size @ (ages != NEVER) + fleet.size[group] <= fleet.cap)


def _used(ages: Ints) -> Months:
    return tuple(np.flatnonzero((ages != NEVER).any(axis=0)).tolist())
