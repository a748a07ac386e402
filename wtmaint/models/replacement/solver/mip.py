"""Block plans by a mixed-integer program, which also bounds the cost of all such plans.

Each group's blocks are a path of arcs, as in `renewals.blocks`. The variables are:

- for each group, whether it takes each arc, and last whether it has no block at all;
- for each month, the chance that its trip is paid for;
- for each month, whether any group has a block.

A month with a block pays for its trip if nothing fails, and that chance is a product. Two lower
bounds on it are linear in the arcs: a group's own chance of no failure times the least that the
others' can be, and 1 less the sum of all failure chances. The second is dense, so only a small
program has it. Both make trips a little too cheap, which is why the optimum is a bound.
"""

from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, milp

from wtmaint.numerics.arrays import Bools, Floats, Ints
from wtmaint.renewals.blocks import arc_costs, least_chance_of_no_failure
from wtmaint.renewals.fleet import BLOCK, Fleet, no_work

_MOST_NODES = 200
_MOST_DENSE_ENTRIES = 100_000


class Graph(NamedTuple):
    """The arcs, which are the same for every group."""

    months: int
    is_cycle: bool
    start: Ints
    """[arc]: the node that it leaves."""
    length: Ints
    """[arc]: the months that it covers."""
    has_block: Bools
    """[arc]: whether it ends in a block, and not at the end of a finite life."""

    @property
    def last_month(self) -> Ints:
        return (self.start + self.length - 1) % self.months


def blocks_by_mip(fleet: Fleet, months: int) -> tuple[Ints, float]:
    """A block plan, and a bound on the yearly cost of every plan for these groups."""
    groups = len(fleet.kind)
    graph = _graph(months, is_cycle=not fleet.horizon)
    path_costs = np.concatenate([_path_costs(fleet, group, graph) for group in range(groups)])
    cost = np.concatenate([path_costs, np.full(months, fleet.setup), np.zeros(months)])
    is_whole = np.concatenate([np.ones(len(path_costs)), np.zeros(months), np.ones(months)])
    scale = float(np.median(cost)) or 1.0
    solved = milp(
        cost / scale,
        integrality=is_whole,
        bounds=Bounds(0, 1),
        constraints=_constraints(fleet, graph),
        options={"node_limit": _MOST_NODES, "mip_rel_gap": 1e-7, "presolve": False},
    )
    ages = no_work(groups, months)
    if solved.x is None:
        return ages, 0.0
    is_taken = solved.x[: len(path_costs)].reshape(groups, -1)[:, : len(graph.start)] > 0.5
    for group in range(groups):
        ages[group, graph.last_month[is_taken[group] & graph.has_block]] = BLOCK
    return ages, 12 * scale * float(solved.mip_dual_bound) / months


def _graph(months: int, is_cycle: bool) -> Graph:
    grid = np.meshgrid(np.arange(months + 1), np.arange(1, months + 2), indexing="ij")
    start, length = (axis.ravel() for axis in grid)
    if is_cycle:
        exists = (start < months) & (length <= months)
        return Graph(months, True, start[exists], length[exists], np.ones(exists.sum(), bool))
    # An arc to one node past the end stands for no more blocks, and covers the remaining months.
    exists = start + length <= months + 1
    start, length = start[exists], length[exists]
    return Graph(months, False, start, np.minimum(length, months - start), start + length <= months)


def _path_costs(fleet: Fleet, group: int, graph: Graph) -> Floats:
    """The cost of each of a group's variables, without trips."""
    free = np.zeros(graph.months)
    arcs = arc_costs(fleet, group, graph.months + 1, free, free)
    to_block = arcs.to_block[graph.start, graph.length]
    costs = np.where(graph.has_block, to_block, arcs.to_end[graph.start])
    return np.append(costs, arcs.without_blocks if graph.is_cycle else 0.0)


def _constraints(fleet: Fleet, graph: Graph) -> LinearConstraint:
    groups, months = len(fleet.kind), graph.months
    arrivals = _by_month(graph, graph.last_month, graph.has_block)
    blocks = sparse.hstack([arrivals, np.zeros((months, 1))])
    each_month = sparse.eye_array(months)
    for_each_group = sparse.vstack([each_month] * groups)
    paid_trips = [
        blocks @ sparse.diags_array(_least_trip_chances(fleet, group, graph))
        for group in range(groups)
    ]
    one_path = np.tile(np.append(np.zeros(months), 1.0), groups)

    # Each entry has the coefficients of the three sorts of variable, and then its two limits.
    constraints: list[tuple[list[sparse.sparray | None], Floats | float, Floats | float]] = [
        # Each group follows one path.
        ([sparse.block_diag([_flows(graph, arrivals)] * groups), None, None], one_path, one_path),
        # A group's block makes the trip at least this likely to be paid for.
        ([sparse.block_diag(paid_trips), -for_each_group, None], -np.inf, 0.0),
        # A group's block marks the month as having one.
        ([sparse.block_diag([blocks] * groups), None, -for_each_group], -np.inf, 0.0),
        # A month's jobs keep to the cap.
        ([sparse.hstack([size * blocks for size in fleet.size]), None, None], -np.inf, fleet.cap),
    ]
    if groups > 1 and groups * months**3 / 2 <= _MOST_DENSE_ENTRIES:
        # A marked month's trip is at least as likely as 1 less the expected failures.
        failures = sparse.hstack([_failures(fleet, group, graph) for group in range(groups)])
        constraints.append(([-failures, -each_month, each_month], -np.inf, 0.0))
    rows, lows, highs = zip(*constraints, strict=True)
    heights = [of_paths.shape[0] for of_paths, _, _ in rows]
    low, high = (
        np.concatenate(list(map(np.broadcast_to, side, heights))) for side in (lows, highs)
    )
    return LinearConstraint(sparse.block_array(rows), low, high)


def _flows(graph: Graph, arrivals: sparse.csr_array) -> sparse.coo_array:
    """Each block is left as often as it is reached. The last row counts the group's paths."""
    leaves_a_block = graph.is_cycle | (graph.start > 0)
    departures = _by_month(graph, (graph.start - 1) % graph.months, leaves_a_block)
    # A cycle passes the end of the last month once. A finite life leaves node 0 once.
    counted = graph.start + graph.length >= graph.months if graph.is_cycle else graph.start == 0
    paths = sparse.csr_array([counted.astype(float)])
    return sparse.block_array([[arrivals - departures, None], [paths, [[float(graph.is_cycle)]]]])


def _least_trip_chances(fleet: Fleet, group: int, graph: Graph) -> Floats:
    """For each of a group's variables, a lower bound on the chance of no failure at its block."""
    own = (1 - fleet.density[fleet.kind[group], graph.length]) ** fleet.size[group]
    others = np.delete(least_chance_of_no_failure(fleet, graph.months), group).prod()
    return np.append(own * others, 0.0)


def _failures(fleet: Fleet, group: int, graph: Graph) -> sparse.csr_array:
    """[month, variable]: the group's expected failures."""
    kind = fleet.kind[group]
    since_block = (np.arange(graph.months)[:, None] - graph.start) % graph.months + 1
    on_arcs = np.where(since_block <= graph.length, fleet.density[kind, since_block], 0.0)
    without_blocks = np.full(graph.months, 1 / fleet.mean_life[kind] if graph.is_cycle else 0.0)
    return fleet.size[group] * sparse.csr_array(np.column_stack([on_arcs, without_blocks]))


def _by_month(graph: Graph, month: Ints, counts: Bools) -> sparse.csr_array:
    """[month, arc]: 1 in each arc's given month, where it counts."""
    arcs = np.arange(len(month))
    return sparse.csr_array((counts.astype(float), (month, arcs)), shape=(graph.months, len(arcs)))
