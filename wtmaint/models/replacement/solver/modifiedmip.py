"""The paper's mixed-integer program for the modified block plans of one or two units.

It is the LP of the joint rule, with whole variables for the months that have a block and for their
critical ages. It is solved here by branch and bound. A node gives each group and month a range of
critical ages. Its relaxation renews every unit above the range, none below it, and chooses freely
within it. That is a Markov decision process, so value iteration takes the place of the simplex
method. After any number of passes, the least that a cycle adds to a state's cost is a lower bound.

The search decides the months in order, and then halves the ranges of the blocks. It always
continues from the node with the lowest bound, which is thus a bound on all plans.
"""

import heapq
import itertools
import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from wtmaint.models.replacement.solver.joint import DAMPING, Pair, before_failures
from wtmaint.numerics.arrays import Floats, Ints
from wtmaint.numerics.kernel import kernel
from wtmaint.renewals.evaluation import cost_of
from wtmaint.renewals.fleet import NEVER, Fleet

_TOLERANCE = 1e-8
"""A plan counts as cheaper only if it saves this share of the cost."""
_MOST_PASSES = 200
_UPDATES_BESIDE_A_MONTH = 500
"""What a month's step costs beyond its states, counted in states."""


class Node(NamedTuple):
    """The plans whose critical ages lie within ranges. `NEVER` stands for no block."""

    low: Ints
    """[group, month]"""
    high: Ints
    months_decided: int
    """In so many months from the first, it is settled which groups have a block."""


class ModifiedProgram:
    """The program for one length of cycle.

    Args:
        pair: The fleet's units, in the order of its groups.
        shared: Whether all groups must have their blocks in the same months.
        work: When to stop, in updates of a state.
    """

    def __init__(self, fleet: Fleet, pair: Pair, months: int, shared: bool, work: float) -> None:
        self.fleet = fleet
        self.pair = pair
        self.months = months
        self.work_left = work
        groups = len(fleet.kind)
        self._patterns = [
            np.array(has_block)
            for has_block in itertools.product((False, True), repeat=groups)
            if fleet.size @ has_block <= fleet.cap and not (shared and len(set(has_block)) > 1)
        ]
        self._group_of_unit = [0, groups - 1]
        self._to_come = np.zeros(pair.table_shape[1:])

    def solve(self, to_beat: float) -> tuple[Ints | None, float]:
        """The best plan found that costs less than `to_beat`, and a bound on every plan's cost."""
        shape = (len(self.fleet.kind), self.months)
        root = Node(np.ones(shape, np.int64), np.full(shape, NEVER), 0)
        arrival = itertools.count()  # It breaks ties, so that nodes are never compared.
        open_nodes = [(self._relaxed_cost(root, math.inf), next(arrival), root)]
        best = None
        while open_nodes and open_nodes[0][0] < to_beat * (1 - _TOLERANCE):
            if self.work_left <= 0:
                return best, open_nodes[0][0]
            parents_bound, _, parent = heapq.heappop(open_nodes)
            for node in self._branches(parent):
                cutoff = to_beat * (1 - _TOLERANCE)
                if (node.low == node.high).all():
                    if (cost := cost_of(self.fleet, node.low)) < cutoff:
                        best, to_beat = node.low, cost
                elif (bound := max(parents_bound, self._relaxed_cost(node, cutoff))) < cutoff:
                    heapq.heappush(open_nodes, (bound, next(arrival), node))
        return best, to_beat

    def _branches(self, node: Node) -> Iterator[Node]:
        if node.months_decided < self.months:
            yield from (self._with_blocks(node, pattern) for pattern in self._patterns)
            return
        widest = np.unravel_index((node.high - node.low).argmax(), node.low.shape)
        middle = (node.low[widest] + node.high[widest]) // 2
        high, low = node.high.copy(), node.low.copy()
        high[widest] = middle
        low[widest] = middle + 1
        yield node._replace(high=high)
        yield node._replace(low=low)

    def _with_blocks(self, node: Node, has_block: Ints) -> Node:
        """Decide the next month. A block's critical age is at most the gap since the last."""
        month = node.months_decided
        low, high = node.low.copy(), node.high.copy()
        low[~has_block, month] = NEVER
        for group in np.flatnonzero(has_block):
            earlier = np.flatnonzero(high[group] < NEVER)
            if len(earlier):
                high[group, month] = month - earlier[-1]
            else:
                high[group, month] = month + 1 if self.fleet.horizon else self.months
            if len(earlier) and not self.fleet.horizon:  # It comes before the next cycle's first.
                high[group, earlier[0]] = earlier[0] + self.months - month
        return Node(low, high, month + 1)

    def _relaxed_cost(self, node: Node, cutoff: float) -> float:
        """A bound on the yearly cost of a node's plans. It need not be close beyond `cutoff`."""
        ranges = node.low[self._group_of_unit], node.high[self._group_of_unit]
        years = self.months / 12
        cost, passes = _cycle_cost(self.pair, *ranges, self._to_come, cutoff * years)
        self.work_left -= passes * self.months * (self._to_come.size + _UPDATES_BESIDE_A_MONTH)
        return cost / years


@kernel
def _cycle_cost(
    pair: Pair, low: Ints, high: Ints, to_come: Floats, cutoff: float
) -> tuple[float, int]:
    """A bound on the cost of a cycle, and the passes that it took. `low` and `high` are by unit.

    `to_come` is left as the last pass found it, since that is a good start for the next node.
    """
    bound = 0.0
    for passes in range(1, _MOST_PASSES + 1):
        earlier = to_come
        for month in range(low.shape[1] - 1, -1, -1):
            at_decision = _decide(pair, month % 12, low[:, month], high[:, month], earlier)
            earlier = before_failures(pair, month % 12, at_decision)
        if pair.horizon:
            return earlier[0, 0], passes
        added = earlier - to_come
        bound = added.min()
        if bound >= cutoff or added.max() - bound <= 0.1 * _TOLERANCE * bound:
            break
        to_come += DAMPING * (added - added[0, 0])
    return bound, passes


@kernel
def _decide(pair: Pair, month: int, low: Ints, high: Ints, to_come: Floats) -> Floats:
    """[first age, second age]: the cost to come before the month's decision, within its ranges."""
    first_job, second_job = pair.first.preventive[month], pair.second.preventive[month]
    rows, columns = to_come.shape
    # The last age stands for all older ones, so it may be renewed at any block.
    first_from = low[0] if low[0] == NEVER else min(low[0], rows - 1)
    second_from = low[1] if low[1] == NEVER else min(low[1], columns - 1)
    has_second = np.isfinite(second_job)
    at_decision = np.empty_like(to_come)
    for a in range(rows):
        may_keep_first, may_renew_first = a < high[0], a >= first_from
        for b in range(columns):
            may_keep_second, may_renew_second = b < high[1] or not has_second, b >= second_from
            trip = pair.setup if a > 0 and b > 0 else 0.0
            cost = to_come[a, b] if may_keep_first and may_keep_second else np.inf
            if may_renew_first and may_keep_second:
                cost = min(cost, trip + first_job + to_come[0, b])
            if may_keep_first and may_renew_second:
                cost = min(cost, trip + second_job + to_come[a, 0])
            if may_renew_first and may_renew_second and pair.both_at_once:
                cost = min(cost, trip + first_job + second_job + to_come[0, 0])
            at_decision[a, b] = cost
    return at_decision
