"""From a rule's name and settings to its best policy, by way of the solver that fits."""

import logging
import math
from typing import Any

import numpy as np

from wtmaint.engine.rules import Settings
from wtmaint.inputs.phrases import joined
from wtmaint.models.replacement.policies import CycleResult, JointRule, Origin, Plan
from wtmaint.models.replacement.scenario import NEGLIGIBLE_IN_THE_LP, ReplacementScenario
from wtmaint.models.replacement.solver import intervals, joint
from wtmaint.models.replacement.solver.blockplans import BlockPlanner
from wtmaint.models.replacement.solver.modifiedmip import ModifiedProgram
from wtmaint.models.replacement.solver.ownage import own_ages
from wtmaint.numerics.arrays import Array, Ints
from wtmaint.renewals.blocks import failure_costs
from wtmaint.renewals.evaluation import cost_of, first_of_cheapest
from wtmaint.renewals.fleet import Fleet, no_work
from wtmaint.renewals.modified import ModifiedSearch

log = logging.getLogger(__name__)

_MODIFIED_WORK_FOR_ONE_GROUP = 1e9
_MODIFIED_WORK_FOR_SEVERAL = 6e9
_MODIFIED_WORK_FOR_THE_MIP = 3e10

ByCycle = dict[int, Ints]
"""A plan for each length of cycle, in months."""


class Planner:
    """Solves the rules of one scenario, each only once.

    Most solvers are local searches, whose result depends on the order in which they meet the
    components. So they all get them in one fixed order, whichever order the scenario has.
    """

    def __init__(self, scenario: ReplacementScenario, fleet: Fleet) -> None:
        self.scenario = scenario
        self._listed_fleet = fleet
        self._order = _costliest_first(fleet)
        self.fleet = fleet.with_kinds_in(self._order)
        self._solved: dict[tuple[Any, ...], Plan | JointRule] = {}
        self._seasonal = BlockPlanner(self.fleet, scenario.seed)
        self._constant = BlockPlanner(self.fleet.without_seasons(), scenario.seed)

    def solve(self, rule: str, settings: Settings) -> Plan | JointRule:
        rule = "age" if rule == "optimal" else rule
        if rule == "calendar":
            fleet = self._listed_fleet  # Under a cap, its campaigns go down the scenario's list.
            ages = intervals.calendar(fleet, settings["interval"], settings.get("first"))
            return Plan(fleet.kind, fleet.size, ages, Origin(rule, dict(settings)))
        key = (rule, *sorted(settings.items()))
        if key not in self._solved:
            self._solved[key] = self._solve(rule, dict(settings))
        return self._solved[key]

    def has_solved(self, rule: str) -> bool:
        """Whether the rule, with its default settings, is known already."""
        return (rule,) in self._solved

    def _solve(self, rule: str, settings: Settings) -> Plan | JointRule:
        if rule == "never" or not self.scenario.wears():
            return self._as_plan(no_work(len(self.fleet.kind), 12), Origin(rule, settings))
        seasons = settings.get("seasons", True)
        if rule == "age":
            table = self._joint_table(seasons, settings.get("method"))
            return JointRule(table, Origin(rule, settings))

        # Without seasons, a plan for the long run has no reason to repeat in whole years.
        any_interval = not (seasons or self.fleet.horizon)
        if any_interval and (ignored := sorted(settings.keys() & {"cycle_years", "method"})):
            log.warning(
                "`%s:seasons=false` searches all intervals in its own way, and ignores %s.",
                rule,
                joined([f"`{key}`" for key in ignored]),
            )
        blocks = self._seasonal if seasons else self._constant
        cycles = self.scenario.cycles(settings.get("cycle_years"))
        shared = settings.get("shared", False)
        by_cycle: dict[int, CycleResult] = {}
        if rule == "own-age":
            ages = own_ages(blocks.fleet)
        elif rule == "block" and any_interval:
            ages = intervals.best_blocks(blocks.fleet)
        elif rule == "block":
            ages, by_cycle = blocks.best(cycles, settings.get("method", "search"))
        elif any_interval:
            ages = intervals.best_modified_blocks(blocks.fleet, shared)
        else:
            plans = _searched_modified_blocks(blocks, cycles, shared)
            bounds = dict.fromkeys(cycles, math.nan)
            if settings.get("method") == "mip":
                plans, bounds = _improved_by_mip(blocks.fleet, self._pair(seasons), plans, shared)
            ages = first_of_cheapest(blocks.fleet, list(plans.values()))
            for months, plan in plans.items():
                by_cycle[months] = CycleResult(cost_of(blocks.fleet, plan), bounds[months])

        if not self.fleet.horizon and ages.shape[1] > 1:
            ages = intervals.shortest_repeat(ages, 1 if any_interval else 12)
            if any_interval:
                ages = intervals.in_an_average_month(self.fleet, ages)
        return self._as_plan(ages, Origin(rule, settings, by_cycle))

    def _joint_table(self, seasons: bool, method: str | None) -> Array:
        """This is the optimum in any order, so it keeps that of the scenario."""
        fleet = self._listed_fleet if seasons else self._listed_fleet.without_seasons()
        if method != "lp":
            return joint.best_table(joint.build_pair(self.scenario, fleet))
        from wtmaint.models.replacement.solver.lp import table_by_lp  # It imports SciPy's solvers.

        negligible = NEGLIGIBLE_IN_THE_LP[self.scenario.units]
        return table_by_lp(joint.build_pair(self.scenario, fleet, negligible))

    def _pair(self, seasons: bool) -> joint.Pair:
        """The units in the solvers' order."""
        fleet = self._listed_fleet if seasons else self._listed_fleet.without_seasons()
        pair = joint.build_pair(self.scenario, fleet)
        return pair._replace(first=pair.second, second=pair.first) if self._order[0] else pair

    def _as_plan(self, ages: Ints, origin: Origin) -> Plan:
        """Put the groups back in the order of the scenario's components."""
        kind = self._order[self.fleet.kind]
        as_listed = np.argsort(kind, kind="stable")
        return Plan(kind[as_listed], self.fleet.size[as_listed], ages[as_listed], origin)


def _costliest_first(fleet: Fleet) -> Ints:
    """The kinds, by what their failures cost. Only kinds that are alike in every way can tie."""
    units = np.bincount(fleet.kind, fleet.size)
    costs = units * failure_costs(fleet)

    def rank(kind: int) -> list[float]:
        prices = [*fleet.preventive[kind], *fleet.corrective[kind]]
        return [-costs[kind], -units[kind], *prices, *fleet.survival[kind]]

    return np.array(sorted(range(len(units)), key=rank))


def _searched_modified_blocks(blocks: BlockPlanner, cycles: list[int], shared: bool) -> ByCycle:
    """For each length of cycle, search from its best block plan."""
    fleet = blocks.fleet
    work = _MODIFIED_WORK_FOR_ONE_GROUP if len(fleet.kind) == 1 else _MODIFIED_WORK_FOR_SEVERAL
    plans = {}
    for months in cycles:
        start = blocks.searched(months)
        if shared:
            start = np.tile(start.min(axis=0), (len(start), 1))
        plans[months] = ModifiedSearch(fleet, months, shared, work / len(cycles)).best([start]).ages
    return plans


def _improved_by_mip(
    fleet: Fleet, pair: joint.Pair, searched: ByCycle, shared: bool
) -> tuple[ByCycle, dict[int, float]]:
    """The plans, and a bound for each length. Only a plan that beats all lengths is looked for."""
    plans = dict(searched)
    bounds = {}
    work_left = _MODIFIED_WORK_FOR_THE_MIP
    for done, months in enumerate(searched):
        work = work_left / (len(searched) - done)
        program = ModifiedProgram(fleet, pair, months, shared, work)
        better, bounds[months] = program.solve(min(cost_of(fleet, ages) for ages in plans.values()))
        if better is not None:
            plans[months] = better
        work_left -= work - program.work_left
    return plans, bounds
