"""The paper's linear and mixed-integer programs, for HiGHS: a check on the other solvers."""

import itertools

import numpy as np
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, linprog, milp

from wtmaint.models.replacement.joint import Pair
from wtmaint.numerics.arrays import Array, Ints
from wtmaint.renewals.blocks import arc_costs, most_failing, no_blocks
from wtmaint.renewals.fleet import Fleet

_NODES = 200
_DENSE_ENTRIES = 100_000


def age_by_lp(pair: Pair) -> Array:
    """The table that is cheapest by the long-run frequencies of states and actions."""
    shape = pair.table_shape
    month, a, b, action = np.indices((*shape, 4)).reshape(4, -1)
    first, second = action & 1 > 0, action & 2 > 0
    cost = np.where(first, pair.preventive[0, month], 0) + np.where(
        second, pair.preventive[1, month], 0
    )
    cost += (a == 0) * pair.corrective[0, month] + (b == 0) * pair.corrective[1, month]
    cost += pair.setup * ((action > 0) & (a > 0) & (b > 0))
    allowed = (
        np.isfinite(cost)
        & ~(first & (a == 0) | second & (b == 0))
        & ((action < 3) | pair.both_at_once)
    )
    month, a, b, action, first, second, cost = (
        x[allowed] for x in (month, a, b, action, first, second, cost)
    )

    variables, states = np.arange(len(cost)), int(np.prod(shape))
    rows, weights = [np.ravel_multi_index((month, a, b), shape)], [np.ones(len(cost))]
    kept = np.where(first, 0, a), np.where(second, 0, b)
    for fails in itertools.product((True, False), repeat=2):
        chance, ages = np.ones(len(cost)), []
        for age, hazard, failed in zip(
            kept, (pair.first_hazard, pair.second_hazard), fails, strict=True
        ):
            chance *= hazard[age] if failed else 1 - hazard[age]
            ages.append(0 * age if failed else np.minimum(age + 1, len(hazard) - 1))
        rows.append(np.ravel_multi_index(((month + 1) % 12, *ages), shape))
        weights.append(-chance)
    balance = sparse.coo_array(
        (np.concatenate(weights), (np.concatenate(rows), np.tile(variables, 5)))
    )
    # One balance is implied by the others; in its place, the frequencies are scaled far above
    # the solver's tolerance.
    system = sparse.vstack([np.ones((1, len(cost))), balance.tocsr()[1:]])
    solved = linprog(
        cost / (cost.max() or 1), A_eq=system, b_eq=np.eye(1, states)[0] * 1e4, method="highs-ipm"
    )
    if solved.x is None:
        raise RuntimeError(f"HiGHS did not solve the LP: {solved.message}")

    frequency = np.zeros((*shape, 4))
    frequency[month, a, b, action] = solved.x
    table, visited = frequency.argmax(axis=3).astype(np.uint8), frequency.sum(axis=3) > 1e-6
    for x, y in np.ndindex(shape[1:]):  # The LP is silent on states that it never visits.
        younger = table[:, max(x - 1, 0), y] | table[:, x, max(y - 1, 0)]
        younger = younger if pair.both_at_once else np.minimum(younger, 2)
        table[:, x, y] = np.where(visited[:, x, y], table[:, x, y], younger)
    return np.asarray(table)


def blocks_by_mip(fleet: Fleet, months: int) -> tuple[Ints, float]:
    """A block plan, and a bound on the yearly cost of every plan for these groups.

    Each group's blocks are a path of arcs. A month's trip costs the set-up times the chance that
    nothing fails, which is a product. Two things lie below it and are linear in the arcs: 1 less
    the sum of the failure chances, and the product with the other groups at their worst.
    """
    groups, closed = len(fleet.kind), not fleet.horizon
    start, length = (
        x.ravel()
        for x in np.meshgrid(np.arange(months + 1), np.arange(1, months + 2), indexing="ij")
    )
    # Over a finite life, an arc to one past the end stands for no more blocks.
    possible = (start < months) & (length <= months) if closed else start + length <= months + 1
    start, length = start[possible], length[possible]
    arcs, end = np.arange(len(start)), start + length
    is_block, month = closed | (end <= months), (end - 1) % months
    arrivals = _matrix(1.0 * is_block, month, arcs, months, len(arcs))
    departures = _matrix(
        1.0 * (closed | (start > 0)), (start - 1) % months, arcs, months, len(arcs)
    )
    once_round = sparse.csr_array([1.0 * (end >= months if closed else start == 0)])

    # The variables: for each group its arcs and whether it has none; then each month's trip,
    # and whether it has a block.
    costs, blocks, paths, trips, chances = [], [], [], [], []
    no_trips, quiet = np.zeros(months), (1 - most_failing(fleet, months)) ** fleet.size
    is_small = groups * months**3 / 2 <= _DENSE_ENTRIES and groups > 1
    for group, (kind, size) in enumerate(zip(fleet.kind, fleet.size, strict=True)):
        table, tails, idle = arc_costs(fleet, group, months + 1, no_trips, no_trips)
        costs.append(
            np.append(
                np.where(is_block, table[start, np.minimum(length, months)], tails[start]), idle
            )
        )
        blocks.append(sparse.hstack([arrivals, np.zeros((months, 1))]))
        paths.append(
            sparse.block_array([[arrivals - departures, None], [once_round, [[float(closed)]]]])
        )
        alone = (1 - fleet.density[kind, np.minimum(length, months)]) ** size * np.delete(
            quiet, group
        ).prod()
        trips.append(blocks[-1] @ sparse.diags_array(np.append(alone, 0.0)))
        if is_small:
            chances.append(
                size
                * _failure_chances(
                    fleet,
                    kind,
                    start,
                    np.minimum(length, months) if closed else np.minimum(length, months - start),
                    months,
                )
            )
        if not closed:
            costs[-1][-1] = 0.0

    each_month, stacked = (
        sparse.eye_array(months),
        sparse.vstack([sparse.eye_array(months)] * groups),
    )
    rows = [
        [sparse.block_diag(paths), None, None],
        [sparse.block_diag(trips), -stacked, None],
        [sparse.block_diag(blocks), None, -stacked],
        [
            sparse.hstack([size * rows for size, rows in zip(fleet.size, blocks, strict=True)]),
            None,
            None,
        ],
    ]
    balanced = np.tile(np.eye(1, months + 1, months)[0], groups)
    upper = [balanced, np.zeros(2 * groups * months), np.full(months, fleet.cap)]
    if is_small:
        rows.append([-sparse.hstack(chances), -each_month, each_month])
        upper.append(np.zeros(months))
    high = np.concatenate(upper)
    low = np.concatenate([balanced, np.full(len(high) - len(balanced), -np.inf)])
    cost = np.concatenate([*costs, np.full(months, fleet.setup), np.zeros(months)])
    whole = np.concatenate([np.ones(len(cost) - 2 * months), np.zeros(months), np.ones(months)])
    scale = float(np.median(cost)) or 1.0
    solved = milp(
        cost / scale,
        integrality=whole,
        bounds=Bounds(0, 1),
        constraints=LinearConstraint(sparse.block_array(rows), low, high),
        options={"node_limit": _NODES, "mip_rel_gap": 1e-7, "presolve": False},
    )
    ages = no_blocks(groups, months)
    if solved.x is None:
        return ages, 0.0
    chosen = solved.x[: -2 * months].reshape(groups, -1)[:, :-1] > 0.5
    for group in range(groups):
        ages[group, month[chosen[group] & is_block]] = 1
    return ages, 12 * scale * float(solved.mip_dual_bound) / months


def _failure_chances(
    fleet: Fleet, kind: int, start: Ints, length: Ints, months: int
) -> sparse.csr_array:
    """[month, arc, and last no arc]: one unit's chance of failing."""
    since = (np.arange(months)[:, None] - start) % months + 1
    chances = np.where(since <= length, fleet.density[kind, since], 0.0)
    idle = 0.0 if fleet.horizon else 1 / fleet.mean_life[kind]
    return sparse.csr_array(np.column_stack([chances, np.full(months, idle)]))


def _matrix(values: Array, rows: Ints, columns: Ints, height: int, width: int) -> sparse.csr_array:
    return sparse.csr_array((values, (rows, columns)), shape=(height, width))
