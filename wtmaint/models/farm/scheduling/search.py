"""Find a good plan, and a bound: prices, a dive, local search, and last a proof.

At the prices of the bound L, an arc's excess is what the cheapest path through it costs more than
the turbine's cheapest path. A plan with that arc costs at least L plus the excess. So a better plan
than the one in hand can only have arcs whose excess is below the gap. If those are few, the integer
program over them finds the optimum, or at least a higher bound.

Each part stops on a count of work, so the same case always gives the same plan.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from wtmaint.models.farm.scheduling.bookings import NO_BOOKING
from wtmaint.models.farm.scheduling.diving import Dive
from wtmaint.models.farm.scheduling.moves import ROUNDING, LocalSearch
from wtmaint.models.farm.scheduling.occupancy import Occupancy
from wtmaint.models.farm.scheduling.plans import Plan
from wtmaint.models.farm.scheduling.prices import Prices, Relaxation
from wtmaint.models.farm.scheduling.program import Program
from wtmaint.numerics.arrays import Ints

STAGES = 4
_ROUNDS_OF_PRICES = 50
_ARCS_OF_A_PROOF = 1200
"""The most visits that the program of a whole plan may choose from."""
_NODES_OF_A_PROOF = 200


class Solution(NamedTuple):
    plan: Plan
    bound: float


def optimise(start: Plan, advance: Callable[[int], None] = lambda stages: None) -> Solution:
    """A plan that is no worse than the start, and a cost that no plan can beat."""
    if not start.problem.graphs:
        return Solution(start, 0.0)
    relaxation = Relaxation(start)
    prices = relaxation.prices(_ROUNDS_OF_PRICES)
    bound = prices.bound
    advance(1)

    plan = Plan(start.problem, start.courses)
    if plan.cost > bound + ROUNDING and (found := Dive(relaxation).plan()):
        plan = min(plan, found, key=lambda each: each.cost)
    advance(1)

    search = LocalSearch(plan, prices)
    if not _promising_arcs(plan, prices):
        search.improve()
    advance(1)

    if plan.cost > bound + ROUNDING and (arcs := _promising_arcs(plan, prices)):
        courses, proven = Program(Occupancy(plan.problem), arcs).solve(_NODES_OF_A_PROOF, 1e-9)
        search.offer(courses or {})
        bound = max(bound, proven)
    search.tidy()
    advance(1)
    return Solution(plan, min(bound, plan.cost))


def _promising_arcs(plan: Plan, prices: Prices) -> dict[int, Ints] | None:
    """By turbine: all that a plan could have which is no worse. None if they are too many."""
    gap = plan.cost - prices.bound + ROUNDING
    arcs = {}
    visits = 0
    for turbine, graph in enumerate(plan.problem.graphs):
        promising = np.flatnonzero(graph.excess(prices.of_bookings[graph.bookings]) <= gap)
        arcs[turbine] = np.union1d(promising, plan.courses[turbine].path)
        visits += int(np.count_nonzero(graph.booking[promising] != NO_BOOKING))
        if visits > _ARCS_OF_A_PROOF:
            return None
    return arcs
