"""One group's cheapest blocks, as a shortest path. Every block planner is built on this.

Node `i` is a block in month `i - 1`. An arc costs the expected failures until the next block, and
that block. In the long run the path is a cycle. Over a finite life it leads from node 0, the new
farm, to the end.
"""

from typing import NamedTuple

import numpy as np

from wtmaint.numerics.arrays import Bools, Floats, Ints
from wtmaint.numerics.kernel import kernel
from wtmaint.renewals.fleet import BLOCK, NEVER, Fleet

_TIE = 1e-12
"""A path must be cheaper by this share to replace an earlier one."""


class Arcs(NamedTuple):
    """The costs of one group's possible paths."""

    to_block: Floats
    """[node, months to the next block]. If it has few rows, they repeat."""
    to_end: Floats
    """[node]: the cost from there to the end of a finite life, without another block."""
    without_blocks: float
    """The cost of the whole cycle, or life, if the group has no block at all."""


class Blocks(NamedTuple):
    ages: Ints
    """One group's row of a plan."""
    cost: float
    """Over the whole cycle."""


def cheapest_blocks(
    fleet: Fleet,
    group: int,
    trip_with_block: Floats,
    trip_without: Floats,
    allowed: Bools,
    yearly: bool = False,
    needs_a_block: bool = False,
) -> Blocks:
    """One group's best blocks, given what the rest of the farm does.

    Args:
        trip_with_block: By month, the expected cost of the trip if the group has a block, and
            none of its units fails.
        trip_without: The same if it has no block.
        allowed: The months in which it may have one.
        yearly: Whether those three repeat each year, so that a cycle may start in the first.
        needs_a_block: Whether the group is forbidden to run to failure.
    """
    months = len(allowed)
    period = 12 if yearly else months
    distinct_nodes = months + 1 if fleet.horizon else period
    arcs = arc_costs(fleet, group, distinct_nodes, trip_with_block, trip_without)
    if needs_a_block:
        arcs = arcs._replace(without_blocks=np.inf)
    ages = np.empty(months, np.int64)
    cost = shortest_path(fleet.horizon, *arcs, np.flatnonzero(allowed) + 1, period, ages)
    return Blocks(ages, cost)


def best_intervals(fleet: Fleet, setup: float) -> Ints:
    """[group]: its best interval by itself, at mean prices and with `setup` a job; 0 for none."""
    costs = fleet.interval_costs(setup)
    pays = costs.min(axis=1) < failure_costs(fleet) * (1 - 1e-6)
    return np.asarray(np.where(pays, costs.argmin(axis=1) + 1, 0)[fleet.kind])


def failure_costs(fleet: Fleet) -> Floats:
    """[kind]: a unit's monthly cost in the long run, if it is left to fail."""
    return np.asarray(fleet.corrective.mean(axis=1) / fleet.mean_life)


def least_chance_of_no_failure(fleet: Fleet, months: int) -> Floats:
    """[group]: a lower bound on the chance that none of it fails in a month, under any blocks."""
    highest = fleet.density[:, 1 : months + 1].max(axis=1)
    if not fleet.horizon:
        highest = np.maximum(highest, 1 / fleet.mean_life)
    return np.asarray((1 - highest[fleet.kind]) ** fleet.size)


def arc_costs(
    fleet: Fleet, group: int, nodes: int, trip_with_block: Floats, trip_without: Floats
) -> Arcs:
    """The arcs that leave the first `nodes` nodes. The trips are as for `cheapest_blocks`."""
    # Numba is slow to return a named tuple, so the kernel returns a plain one.
    return Arcs(*_arc_costs(fleet, group, nodes, trip_with_block, trip_without))


@kernel
def _arc_costs(
    fleet: Fleet, group: int, nodes: int, trip_with_block: Floats, trip_without: Floats
) -> tuple[Floats, Floats, float]:
    kind, size = fleet.kind[group], fleet.size[group]
    months = len(trip_with_block)
    failing = fleet.density[kind, : months + 1]
    none_fails = (1 - failing) ** size
    to_block = np.zeros((nodes, months + 1))
    to_end = np.zeros(nodes)
    for node in range(nodes):
        month = node % months
        longest = months - node if fleet.horizon else months
        so_far = 0.0
        for length in range(1, longest + 1):
            so_far += size * failing[length] * fleet.corrective[kind, month % 12]
            jobs = size * (1 - failing[length]) * fleet.preventive[kind, month % 12]
            to_block[node, length] = so_far + jobs + trip_with_block[month] * none_fails[length]
            so_far += trip_without[month] * none_fails[length]
            month = month + 1 if month + 1 < months else 0
        to_end[node] = so_far
    if fleet.horizon:
        return to_block, to_end, to_end[0]
    rate = 1 / fleet.mean_life[kind]
    failures = months * size * rate * fleet.corrective[kind].mean()
    return to_block, to_end, failures + trip_without.sum() * (1 - rate) ** size


@kernel
def shortest_path(
    horizon: int,
    to_block: Floats,
    to_end: Floats,
    without_blocks: float,
    nodes: Ints,
    latest_start: int,
    ages: Ints,
) -> float:
    """Fill `ages` with the cheapest blocks among `nodes`, and return their cost.

    A cycle is cut open at each node up to `latest_start` in turn, and solved as a path.
    """
    months = len(ages)
    count = len(nodes)
    stops = np.empty(count + 1, np.int64)  # The nodes that a path may visit, in order.
    cost = np.empty(count + 1)
    previous = np.empty(count + 1, np.int64)
    best = without_blocks * (1 - _TIE)
    ages[:] = NEVER
    for first in range(1 if horizon else count):
        if horizon:
            stops[0] = 0
            for k in range(count):
                stops[k + 1] = nodes[k]
        elif nodes[first] <= latest_start:
            for k in range(count + 1):
                lap = 0 if first + k < count else months
                stops[k] = nodes[(first + k) % count] + lap
        else:
            break

        cost[0] = 0.0
        cost[1:] = np.inf
        for k in range(count):
            leaving = to_block[stops[k] % len(to_block)]
            for later in range(k + 1, count + 1):
                total = cost[k] + leaving[stops[later] - stops[k]]
                if total < cost[later]:
                    cost[later] = total
                    previous[later] = k

        # A finite life may have its last block anywhere. A cycle must come back to its start.
        for last in range(1 if horizon else count, count + 1):
            total = cost[last] + (to_end[stops[last]] if horizon else 0.0)
            if total < best:
                best = total * (1 - _TIE)
                ages[:] = NEVER
                stop = last
                while stop > 0:
                    ages[(stops[stop] - 1) % months] = BLOCK
                    stop = previous[stop]
    return best
