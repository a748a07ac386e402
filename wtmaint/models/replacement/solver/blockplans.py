"""The best block plan over several lengths of cycle, with a bound for each length."""

import math

from wtmaint.models.replacement.policies import CycleResult
from wtmaint.models.replacement.solver.blockbound import lower_bound
from wtmaint.models.replacement.solver.evolution import evolve
from wtmaint.numerics.arrays import Ints
from wtmaint.renewals import blocksearch
from wtmaint.renewals.evaluation import cheapest, cost_of, first_of_cheapest
from wtmaint.renewals.fleet import Fleet

_QUICK_MIP_ARCS = 600
"""The default method also runs the MIP if it has no more arcs than this."""


class BlockPlanner:
    """Block plans for one fleet. It keeps the default method's, which other rules start from."""

    def __init__(self, fleet: Fleet, seed: int) -> None:
        self.fleet = fleet
        self.seed = seed
        self._searched: dict[int, Ints] = {}

    def searched(self, months: int) -> Ints:
        if months not in self._searched:
            self._searched[months] = blocksearch.search(self.fleet, months)
        return self._searched[months]

    def best(self, cycles: list[int], method: str) -> tuple[Ints, dict[int, CycleResult]]:
        """The cheapest plan of all, and the result for each length in `cycles`."""
        fleet = self.fleet
        bounds = {months: lower_bound(fleet, months) for months in cycles}
        plans = {} if method == "mip" else {months: self._plan(months, method) for months in cycles}

        def may_be_better(months: int) -> bool:
            costs = (cost_of(fleet, ages) for ages in plans.values())
            return all(bounds[months] < cost * (1 - 1e-9) for cost in costs)

        longest = max(filter(may_be_better, cycles), default=0)
        mip_is_quick = len(fleet.kind) * longest**2 <= _QUICK_MIP_ARCS
        if method == "mip" or (method == "search" and mip_is_quick):
            # The most promising length goes first, since its plan may rule out the others.
            for months in sorted(cycles, key=lambda months: (round(bounds[months], 6), months)):
                if may_be_better(months):
                    plans[months], bound = self._improved_by_mip(months, plans.get(months))
                    bounds[months] = max(bounds[months], bound)

        by_cycle = {}
        for months in cycles:
            cost = cost_of(fleet, plans[months]) if months in plans else math.nan
            by_cycle[months] = CycleResult(cost, min(bounds[months], cost))
        return first_of_cheapest(fleet, [plans[months] for months in sorted(plans)]), by_cycle

    def _plan(self, months: int, method: str) -> Ints:
        if method == "search":
            return self.searched(months)
        if method in ("genetic", "memetic"):
            return evolve(self.fleet, months, method == "memetic", self.seed)
        return blocksearch.sequential(self.fleet, months, method.removeprefix("sequential-"))

    def _improved_by_mip(self, months: int, known: Ints | None) -> tuple[Ints, float]:
        """The cheaper of the MIP's plan and the known one, and a bound on all plans."""
        from wtmaint.models.replacement.solver.mip import (
            blocks_by_mip,
        )  # It imports SciPy's solvers.

        ages, bound = blocks_by_mip(self.fleet, months)
        # The MIP's trips are a little too cheap, so its plan is polished by the exact cost.
        ages = blocksearch.polished(self.fleet, ages)
        if known is not None:
            ages = cheapest(self.fleet, [ages, known])
        # Under a cap, the MIP's bound holds only for one way to split the units into groups.
        return ages, 0.0 if self.fleet.is_capped else bound
