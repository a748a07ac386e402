"""From a rule's name and settings to its best policy, by way of the solver that fits."""

import math
from functools import cached_property
from typing import Any

import numpy as np

from wtmaint.engine.rules import Settings
from wtmaint.models.replacement import intervals, joint
from wtmaint.models.replacement.bound import lower_bound
from wtmaint.models.replacement.evolution import evolve
from wtmaint.models.replacement.ownage import own_ages
from wtmaint.models.replacement.policies import JointRule, Origin, Plan
from wtmaint.models.replacement.scenario import NEGLIGIBLE_IN_THE_LP, ReplacementScenario
from wtmaint.numerics.arrays import Array, Ints
from wtmaint.renewals import blocksearch
from wtmaint.renewals.blocks import no_blocks
from wtmaint.renewals.evaluation import cost_of
from wtmaint.renewals.fleet import NEVER, Fleet
from wtmaint.renewals.modified import ModifiedSearch

_QUICK_MIP_ARCS = 600
_MODIFIED_WORK = {"one": 1e9, "several": 6e9}
_MODIFIED_MONTHS = 300


class Planner:
    def __init__(self, scenario: ReplacementScenario, fleet: Fleet) -> None:
        self.scenario, self.fleet = scenario, fleet
        self._solved: dict[tuple[Any, ...], Plan | JointRule] = {}
        self._blocks: dict[tuple[bool, int], Ints] = {}

    @cached_property
    def pair(self) -> joint.Pair:
        return joint.build_pair(self.scenario, self.fleet)

    def solve(self, rule: str, settings: Settings) -> Plan | JointRule:
        rule = "age" if rule == "optimal" else rule
        if rule == "calendar":
            ages = intervals.calendar(self.fleet, settings["interval"], settings.get("first"))
            return Plan(self.fleet.kind, self.fleet.size, ages, Origin(rule, dict(settings)))
        if (key := (rule, *sorted(settings.items()))) not in self._solved:
            self._solved[key] = self._solve(Origin(rule, dict(settings)), **settings)
        return self._solved[key]

    def _solve(
        self,
        origin: Origin,
        seasons: bool = True,
        method: str | None = None,
        cycle_years: int | None = None,
        shared: bool = False,
    ) -> Plan | JointRule:
        fleet = self.fleet if seasons else self.fleet.without_seasons()
        ages, any_interval = no_blocks(len(fleet.kind), 12), not (seasons or fleet.horizon)
        if origin.rule == "never" or not self.scenario.wears():
            return Plan(fleet.kind, fleet.size, ages, origin)
        if origin.rule == "age":
            return JointRule(self._age(fleet, method), origin)
        cycles = self.scenario.cycles(cycle_years)
        if origin.rule == "own-age":
            ages = own_ages(fleet)
        elif origin.rule == "block" and any_interval:
            ages = self._block_at_any_interval(fleet)
        elif origin.rule == "block":
            ages = self._block(fleet, cycles, method or "search", origin)
        elif any_interval:
            ages = self._modified_at_any_interval(fleet, shared)
        else:
            ages = self._modified(fleet, cycles, shared, origin)
        if not fleet.horizon and ages.shape[1] > 1:
            ages = intervals.shortest_repeat(ages, 1 if any_interval else 12)
            ages = intervals.in_an_average_month(self.fleet, ages) if any_interval else ages
        return Plan(fleet.kind, fleet.size, ages, origin)

    def _age(self, fleet: Fleet, method: str | None) -> Array:
        if method == "lp":
            from wtmaint.models.replacement.programs import age_by_lp

            negligible = NEGLIGIBLE_IN_THE_LP[self.scenario.units]
            return age_by_lp(joint.build_pair(self.scenario, fleet, negligible))
        return joint.best_table(joint.build_pair(self.scenario, fleet))

    def _searched(self, fleet: Fleet, months: int) -> Ints:
        if (key := (fleet is self.fleet, months)) not in self._blocks:
            self._blocks[key] = blocksearch.search(fleet, months)
        return self._blocks[key]

    def _block(self, fleet: Fleet, cycles: list[int], method: str, origin: Origin) -> Ints:
        bounds = {months: lower_bound(fleet, months) for months in cycles}
        plans: dict[int, Ints] = {}
        for months in cycles if method != "mip" else ():
            if method == "search":
                plans[months] = self._searched(fleet, months)
            elif method in ("genetic", "memetic"):
                plans[months] = evolve(fleet, months, method == "memetic", self.scenario.seed)
            else:
                plans[months] = blocksearch.sequential(fleet, months, method.partition("-")[2])

        def is_open(months: int) -> bool:
            return all(
                bounds[months] < cost_of(fleet, ages) * (1 - 1e-9) for ages in plans.values()
            )

        is_quick = len(fleet.kind) * max(filter(is_open, cycles), default=0) ** 2 <= _QUICK_MIP_ARCS
        if method == "mip" or (method == "search" and is_quick):
            for months in filter(is_open, sorted(cycles, key=lambda k: (round(bounds[k], 6), k))):
                from wtmaint.models.replacement.programs import blocks_by_mip

                ages, bound = blocks_by_mip(fleet, months)
                # The MIP's trips are a little cheap, so its plan is finished by the exact cost.
                found = [
                    blocksearch.polished(fleet, ages),
                    *([plans[months]] if months in plans else []),
                ]
                plans[months] = min(found, key=lambda ages: cost_of(fleet, ages))
                if (
                    not fleet.is_capped
                ):  # There its bound holds only for one way to split the units.
                    bounds[months] = max(bounds[months], bound)
        for months in cycles:
            cost = cost_of(fleet, plans[months]) if months in plans else math.nan
            origin.by_cycle[months] = cost, min(bounds[months], cost)
        return _cheapest(fleet, [plans[months] for months in sorted(plans)])

    def _block_at_any_interval(self, flat: Fleet) -> Ints:
        best = _cheapest(flat, [no_blocks(len(flat.kind), 1), *intervals.common_intervals(flat)])
        if len(flat.kind) == 1 or best.shape[1] > _MODIFIED_MONTHS:
            return best
        return _cheapest(flat, [best, blocksearch.polished(flat, best)])

    def _modified(self, fleet: Fleet, cycles: list[int], shared: bool, origin: Origin) -> Ints:
        work = _MODIFIED_WORK["one" if len(fleet.kind) == 1 else "several"] / len(cycles)
        plans = []
        for months in cycles:
            blocks = self._searched(fleet, months)
            if shared:
                blocks = np.tile(blocks.min(axis=0), (len(blocks), 1))
            best = ModifiedSearch(fleet, months, shared, work).best([blocks])
            origin.by_cycle[months] = best.cost, math.nan
            plans.append(best.ages)
        return _cheapest(fleet, plans)

    def _modified_at_any_interval(self, flat: Fleet, shared: bool) -> Ints:
        """The block plan and each common interval, with their best ages."""
        starts = [] if shared else [self._block_at_any_interval(flat)]
        months, worse, best = 0, 0, math.inf
        plans = [no_blocks(len(flat.kind), 1), *starts]
        plans += [
            ModifiedSearch(flat, s.shape[1], shared, 0).tuned(s).ages
            for s in starts
            if s.shape[1] <= _MODIFIED_MONTHS
        ]
        while worse < 6 + months // 4 and (months := months + 1) <= _MODIFIED_MONTHS:
            blocks = intervals.calendar(flat, months, months)
            trial = ModifiedSearch(flat, months, shared, 0).tuned(
                np.where(blocks == NEVER, NEVER, 0)
            )
            worse, best = (0, trial.cost) if trial.cost < best else (worse + 1, best)
            plans.append(trial.ages)
        return _cheapest(flat, plans)


def _cheapest(fleet: Fleet, plans: list[Ints]) -> Ints:
    """The first, of equals."""
    costs = np.array([cost_of(fleet, ages) for ages in plans])
    return plans[int(np.argmax(costs <= costs.min() * (1 + 1e-10)))]
