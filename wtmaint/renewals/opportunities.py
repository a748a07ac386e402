"""Block plans that are given only as their opportunities: the months in which work may be done.

Each group takes its cheapest blocks among those months. So a search need only choose the trips.
"""

import math
from collections.abc import Callable, Iterable, Iterator

import numpy as np

from wtmaint.numerics.arrays import Bools, Floats, Ints
from wtmaint.numerics.kernel import kernel
from wtmaint.renewals.blocks import arc_costs, shortest_path
from wtmaint.renewals.evaluation import fill_rates_of_blocks, yearly_cost
from wtmaint.renewals.fleet import BLOCK, NEVER, Fleet, no_work

Months = tuple[int, ...]
"""Sorted months of a cycle, from 0."""


class Opportunities:
    """The plans and costs that follow from sets of opportunities, in a cycle of `months`."""

    def __init__(self, fleet: Fleet, months: int) -> None:
        self.fleet = fleet
        self.months = months
        self.work = 0.0
        """Roughly the arcs looked at so far. Searches stop on this count."""
        nodes = months + 1 if fleet.horizon else 12
        free = np.zeros(months)
        arcs = [arc_costs(fleet, group, nodes, free, free) for group in range(len(fleet.kind))]
        self._to_block = np.array([group.to_block for group in arcs])
        self._to_end = np.array([group.to_end for group in arcs])
        self._without_blocks = np.array([group.without_blocks for group in arcs])
        self._costs: dict[Months, float] = {}

    def cost(self, opportunities: Months) -> float:
        if opportunities not in self._costs:
            _, self._costs[opportunities] = self._solve(opportunities)
        return self._costs[opportunities]

    def plan(self, opportunities: Months) -> Ints:
        ages, _ = self._solve(opportunities)
        return ages

    def shifted(self, opportunities: Months, which: Iterable[int], by: int) -> Months:
        """The opportunities, with those in `which` moved `by` months on."""
        moved = set(which)
        months = (month + by if month in moved else month for month in opportunities)
        return tuple(sorted({month % self.months for month in months}))

    def widened(self, opportunities: Months) -> Months:
        """The opportunities, with enough months around each for all the campaigns under a cap."""
        count = int(self.fleet.campaigns().max()) + 1
        around = range(-((count - 1) // 2), count // 2 + 1)
        return tuple(sorted({(month + k) % self.months for month in opportunities for k in around}))

    def _solve(self, opportunities: Months) -> tuple[Ints, float]:
        is_open = np.zeros(self.months, bool)
        is_open[list(opportunities)] = True
        ages = no_work(len(self.fleet.kind), self.months)
        arcs_tried = len(opportunities) ** (2 if self.fleet.horizon else 3) / 2
        self.work += 1e4 + len(ages) * (arcs_tried + 20 * self.months)
        cost = _plan_groups(
            self.fleet, self._to_block, self._to_end, self._without_blocks, is_open, ages
        )
        return ages, cost


def months_with_work(ages: Ints) -> Months:
    return tuple(np.flatnonzero((ages != NEVER).any(axis=0)).tolist())


def evenly_spaced(count: int, months: int, is_finite: bool) -> Iterator[Months]:
    """`count` months at equal gaps, in each position that the seasons tell apart."""
    gap = months / (count + 1 if is_finite else count)
    for offset in range(min(12, math.ceil(gap))):
        first = gap - 1 + offset - min(12, gap) // 2 if is_finite else offset
        yield tuple(sorted({int(first + k * gap) % months for k in range(count)}))


def descend(
    start: Months, cost: Callable[[Months], float], moves: Callable[[Months], Iterable[Months]]
) -> Months:
    """Take the first move that lowers the cost, again and again until none does."""
    now = start
    while True:
        to_beat = cost(now) * (1 - 1e-11)
        better = next((move for move in moves(now) if cost(move) < to_beat), None)
        if better is None:
            return now
        now = better


@kernel
def _plan_groups(
    fleet: Fleet,
    to_block: Floats,
    to_end: Floats,
    without_blocks: Floats,
    is_open: Bools,
    ages: Ints,
) -> float:
    """Give each group its cheapest among the open months with room, and return the exact cost."""
    room = np.where(is_open, fleet.cap, 0)
    failing, renewed = np.empty(ages.shape), np.empty(ages.shape)
    for group in range(len(ages)):
        nodes = np.flatnonzero(room >= fleet.size[group]) + 1
        shortest_path(
            fleet.horizon,
            to_block[group],
            to_end[group],
            without_blocks[group],
            nodes,
            len(room),
            ages[group],
        )
        fill_rates_of_blocks(fleet, fleet.kind[group], ages[group], failing[group], renewed[group])
        for node in nodes:
            if ages[group, node - 1] == BLOCK:
                room[node - 1] -= fleet.size[group]
    return yearly_cost(fleet, failing, renewed)
