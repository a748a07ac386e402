"""One group's cheapest blocks, as a shortest path; every block planner is built on this.

A node is a block: node `i` is one in month `i - 1`. An arc costs the expected failures until the
next block, and that block. In the long run the path is a cycle; over a finite life it leads from
node 0, the new farm, to the end.
"""

import numpy as np

from wtmaint.numerics.arrays import Bools, Floats, Ints
from wtmaint.numerics.kernel import kernel
from wtmaint.renewals.evaluation import fill_for_blocks, yearly_cost
from wtmaint.renewals.fleet import NEVER, Fleet

Arcs = tuple[Floats, Floats, float]
"""[node, length]; [node], the cost from there to the end of a finite life; that of no block."""


def no_blocks(groups: int, months: int) -> Ints:
    return np.full((groups, months), NEVER)


def most_failing(fleet: Fleet, months: int) -> Floats:
    """[group]: a unit's highest chance of failing in a month, under any block plan."""
    highest = fleet.density[:, 1 : months + 1].max(axis=1)
    return np.asarray(
        np.maximum(highest, 0.0 if fleet.horizon else 1 / fleet.mean_life)[fleet.kind]
    )


def cheapest_blocks(
    fleet: Fleet,
    group: int,
    own_trip: Floats,
    others_trip: Floats,
    allowed: Bools,
    yearly: bool = False,
    may_idle: bool = True,
) -> tuple[Ints, float]:
    """A group's row of a plan, and its cost over the cycle.

    Should none of the group fail, a month with its block costs `own_trip`, and one without costs
    `others_trip`. If these and `allowed` are `yearly`, a cycle may as well start in the first year.
    """
    months = len(allowed)
    distinct = months + 1 if fleet.horizon else 12 if yearly else months
    arcs, tails, idle = arc_costs(fleet, group, distinct, own_trip, others_trip)
    row, nodes = np.empty(months, np.int64), np.flatnonzero(allowed) + 1
    return row, shortest(
        fleet.horizon,
        arcs,
        tails,
        idle if may_idle else np.inf,
        nodes,
        12 if yearly else months,
        row,
    )


@kernel
def arc_costs(fleet: Fleet, group: int, nodes: int, own_trip: Floats, others_trip: Floats) -> Arcs:
    kind, size, months = fleet.kind[group], fleet.size[group], len(own_trip)
    failing = fleet.density[kind, : months + 1]
    none_fails = (1 - failing) ** size
    arcs, tails = np.zeros((nodes, months + 1)), np.zeros(nodes)
    for node in range(nodes):
        month = node % months
        for length in range(1, months + 1 - node * (fleet.horizon > 0)):
            tails[node] += size * failing[length] * fleet.corrective[kind, month % 12]
            block = size * (1 - failing[length]) * fleet.preventive[kind, month % 12]
            arcs[node, length] = tails[node] + block + own_trip[month] * none_fails[length]
            tails[node] += others_trip[month] * none_fails[length]
            month = month + 1 if month + 1 < months else 0
    if fleet.horizon:
        return arcs, tails, tails[0]
    rate = 1 / fleet.mean_life[kind]
    idle = (
        months * size * rate * fleet.corrective[kind].mean()
        + others_trip.sum() * (1 - rate) ** size
    )
    return arcs, tails, idle


@kernel
def shortest(
    horizon: int, arcs: Floats, tails: Floats, idle: float, nodes: Ints, last_start: int, row: Ints
) -> float:
    """Fill `row` with the cheapest blocks among `nodes`. `arcs` repeats if it has few rows."""
    months, count = len(row), len(nodes)
    best, path = idle * (1 - 1e-12), np.empty(count + 1, np.int64)
    cost, previous = np.empty(count + 1), np.empty(count + 1, np.int64)
    row[:] = NEVER
    for first in range(1 if horizon else count):
        if horizon:
            path[0] = 0
            for k in range(count):
                path[k + 1] = nodes[k]
        elif nodes[first] <= last_start:
            for k in range(count + 1):
                path[k] = nodes[(first + k) % count] + months * (first + k >= count)
        else:
            break
        cost[0], cost[1:] = 0.0, np.inf
        for k in range(count):
            leaving = arcs[path[k] % len(arcs)]
            for later in range(k + 1, count + 1):
                total = cost[k] + leaving[path[later] - path[k]]
                if total < cost[later]:
                    cost[later], previous[later] = total, k
        for last in range(1 if horizon else count, count + 1):
            total = cost[last] + (tails[path[last]] if horizon else 0.0)
            if total < best:
                best, block = total * (1 - 1e-12), last
                row[:] = NEVER
                while block > 0:
                    row[(path[block] - 1) % months] = 1
                    block = previous[block]
    return best


@kernel
def on_opportunities(
    fleet: Fleet, arcs: Floats, tails: Floats, idle: Floats, open_months: Bools, ages: Ints
) -> float:
    """The exact cost if each group takes its cheapest among the open months that have room."""
    room = np.where(open_months, fleet.cap, 0)
    failing, renewed = np.empty(ages.shape), np.empty(ages.shape)
    for group in range(len(ages)):
        nodes = np.flatnonzero(room >= fleet.size[group]) + 1
        shortest(
            fleet.horizon, arcs[group], tails[group], idle[group], nodes, len(room), ages[group]
        )
        fill_for_blocks(fleet, fleet.kind[group], ages[group], failing[group], renewed[group])
        for node in nodes:
            room[node - 1] -= fleet.size[group] * (ages[group, node - 1] == 1)
    return yearly_cost(fleet, failing, renewed)
