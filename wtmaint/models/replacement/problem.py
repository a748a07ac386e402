"""The replacement model, as the engine sees it."""

import copy
import math
from collections.abc import Mapping
from functools import cached_property
from typing import Any, Self

import numpy as np
import pandas as pd

from wtmaint.engine.montecarlo import once_a_policy
from wtmaint.engine.network import Network
from wtmaint.engine.protocols import Problem
from wtmaint.engine.rules import Settings
from wtmaint.engine.simulator import Policy, Search
from wtmaint.engine.training import Training
from wtmaint.inputs.errors import InputError
from wtmaint.models.replacement import dynamics, joint, tables, words
from wtmaint.models.replacement.learning import (
    ReplacementCoach,
    ReplacementEncoding,
    natural_scales,
)
from wtmaint.models.replacement.planner import Planner
from wtmaint.models.replacement.policies import JointRule, Plan
from wtmaint.models.replacement.scenario import (
    MONTHS_PLANNED,
    ReplacementScenario,
    ReplacementTraining,
)
from wtmaint.numerics.arrays import Array, Ints, Keys
from wtmaint.renewals.blocksearch import own_intervals
from wtmaint.renewals.evaluation import Rates, cost_of, rates_of
from wtmaint.renewals.fleet import Fleet, Kind, build_fleet

_UNITS_IN_A_CHUNK = 200_000
_WARM_UP_LIVES = 10
_SCORED_MONTHS = 24 * 12
"""At least; these are whole cycles of 1, 2, 3, 4, 6 and 8 years, and longer for the others."""
_TABULATED_STATES = 2_000_000


class ReplacementProblem(Problem):
    scenario: ReplacementScenario
    step_unit = "months"
    parts = dynamics.PARTS
    indicators = dynamics.INDICATORS

    def __init__(self, scenario: ReplacementScenario, first_month: int = 0) -> None:
        income = scenario.monthly_income()
        kinds = [
            Kind(
                part.life,
                part.count * scenario.turbines,
                part.preventive.by_month(income),
                part.corrective.by_month(income),
            )
            for part in scenario.components
        ]
        self.scenario = scenario
        fleet = build_fleet(kinds, scenario.setup_cost, scenario.cap, scenario.horizon)
        self.units, self.fleet = (
            dynamics.build_units(scenario, fleet, first_month),
            fleet.from_month(first_month),
        )
        self.planner = Planner(scenario, self.fleet)
        self.names = [part.name for part in scenario.components]
        self.chunk = max(1, _UNITS_IN_A_CHUNK // max(scenario.units, 8))
        self.ends = bool(scenario.horizon)
        longest = min(float(self.fleet.mean_life.max()), MONTHS_PLANNED)
        self.warm_up = 0 if self.ends else 12 * math.ceil(_WARM_UP_LIVES * longest / 12)
        self.steps = scenario.horizon or self.warm_up + _SCORED_MONTHS

    def for_scoring(self, policy: Policy) -> Self:
        months = (
            policy.months
            if isinstance(policy, Plan | JointRule)
            else 12 * (self.scenario.cycle_years or 1)
        )
        cycle = math.lcm(months, 12)
        return self._lasting(self.warm_up, cycle * math.ceil(_SCORED_MONTHS / cycle))

    def for_learning(self, training: Training) -> Problem:
        return self._lasting(0, self.steps)

    def batch(self, episode_keys: Keys) -> dynamics.ReplacementBatch:
        return dynamics.ReplacementBatch(self.units, episode_keys, self.warm_up, self.steps)

    def rule(self, name: str, settings: Settings) -> Policy:
        return self.planner.solve(name, settings)

    def searches(self, name: str, given: Settings) -> dict[str, Search]:
        if name != "calendar" or "interval" in given:
            return {}
        longest = (
            self.scenario.horizon + 1 if self.ends else max(24.0, 4 * self.fleet.mean_life.max())
        )
        return {"interval": Search(1, math.ceil(min(longest, MONTHS_PLANNED)))}

    def encoding(
        self, training: Training, scales: dict[str, float] | None = None
    ) -> ReplacementEncoding:
        if reason := self.scenario.unlearnable(training.algo):
            raise InputError(reason)
        return ReplacementEncoding(
            scales or natural_scales(self.fleet), self.units.kind, self.fleet.horizon
        )

    def coach(self, training: Training) -> ReplacementCoach:
        assert isinstance(training, ReplacementTraining)
        return ReplacementCoach(self.scenario, self.fleet, training.expected_costs)

    def trace(self, policy: Policy, episode_keys: Keys) -> dict[str, pd.DataFrame]:
        return {
            "events": tables.event_table(
                self.for_scoring(policy).batch(episode_keys), self.names, policy
            )
        }

    def exact(self, policy: Policy) -> float | None:
        if isinstance(policy, Plan) and self._keeps_to_the_cap(policy):
            return cost_of(self._grouped_as(policy), policy.ages)
        return (self._rule_cost if isinstance(policy, JointRule) else self._table_cost)(policy)

    def bound(self) -> float | None:
        return self._bound

    def describe(self, policy: Policy) -> str:
        if (found := self._plan(policy)) is None:
            return ""
        fleet, ages, rates = found
        plan, reasons = tables.plan_table(fleet, self.names, ages, rates), {}
        if isinstance(policy, Plan | JointRule) and policy.origin.is_optimised:
            reasons = words.reasons_for_no_work(self.scenario, self._outgrown(policy))
        text = words.in_words(self.scenario, plan, ages.shape[1], reasons)
        if isinstance(policy, Plan) and not self._keeps_to_the_cap(policy):
            return f"{text}; but the cap lets only the {fleet.cap:,} oldest of a month be renewed"
        return text if rates or plan.empty else f"{text}; sooner beside the other unit's work"

    def facts(self, policy: Policy) -> dict[str, Any]:
        if not isinstance(policy, Plan | JointRule) or (cost := self.exact(policy)) is None:
            return {}
        origin = policy.origin
        facts: dict[str, Any] = {} if self.ends else {"cycle_years": policy.months / 12}
        if not origin.is_optimised or origin.settings.get("seasons") is False:
            return facts
        kept = {key: value for key, value in origin.settings.items() if key == "shared"}
        blind = self.exact(self.rule(origin.rule, kept | {"seasons": False}))
        facts["saving"] = None if blind is None else blind - cost
        if origin.rule == "block":
            bound = min(cost, min((bound for _, bound in origin.by_cycle.values()), default=cost))
            facts |= {"block_bound": bound, "gap": (cost - bound) / (cost or 1)}
        return facts

    def remarks(self, policies: list[Policy], rows: list[dict[Any, Any]]) -> list[str]:
        remarks = [remark for row in rows if (remark := words.remark_on(row))]
        if outgrown := {k: v for policy in policies for k, v in self._outgrown(policy).items()}:
            remarks.append(words.longer_cycles(outgrown))
        if any("gap" in row for row in rows) and not self.ends:
            remarks += words.guarantees(self.scenario, self.fleet)
        return remarks

    def plan_tables(self, policy: Policy) -> dict[str, pd.DataFrame]:
        found = {"prices": tables.price_table(self.fleet, self.names)}
        if plan := self._plan(policy):
            fleet, ages, rates = plan
            found["plan"] = tables.plan_table(fleet, self.names, ages, rates)
            if rates:
                found["monthly"] = tables.monthly_table(fleet, rates)
            elif (table := self._table(policy)) is not None:
                found["joint_rule"] = tables.joint_table(self.fleet, self.names, JointRule(table))
        if isinstance(policy, Plan) and len(policy.origin.by_cycle) > 1:
            found["cycles"] = tables.cycle_table(policy.origin)
        return found

    def export(self, policy: Policy) -> dict[str, Array] | None:
        if isinstance(policy, JointRule):
            return {"table": policy.table}
        if isinstance(policy, Plan) and policy.origin.rule not in ("never", "calendar"):
            return {"kind": policy.kind, "size": policy.size, "ages": policy.ages}
        return None

    def restore(self, arrays: Mapping[str, Array]) -> Policy:
        if "table" in arrays:
            table = arrays["table"]
            if (
                table.dtype != np.uint8
                or table.ndim != 3
                or min(table.shape[1:]) < 2
                or table.max() > 3
            ):
                raise ValueError("`table` is not a joint rule")
            return JointRule(table)
        kind, size, ages = (arrays[name].astype(np.int64) for name in ("kind", "size", "ages"))
        fits = np.array_equal(kind.repeat(size), self.units.kind) and ages.shape[:-1] == kind.shape
        if not fits or ages.min() < 1 or ages.shape[1] > MONTHS_PLANNED:
            raise ValueError("the plan is not for these units")
        return Plan(kind, size, ages)

    @cached_property
    def _bound(self) -> float | None:
        return (
            None if self.scenario.too_large_for_a_joint_rule() else self.exact(self.rule("age", {}))
        )

    def _lasting(self, warm_up: int, scored: int) -> Self:
        if self.ends:
            return self
        problem = copy.copy(self)
        problem.warm_up, problem.steps = warm_up, warm_up + scored
        return problem

    def _keeps_to_the_cap(self, plan: Plan) -> bool:
        return self._grouped_as(plan).keeps_to_the_cap(plan.ages)

    def _outgrown(self, policy: Policy) -> dict[str, int]:
        """The components whose best interval is well beyond the cycles that a solver tried."""
        if self.ends or not isinstance(policy, Plan) or not policy.origin.by_cycle:
            return {}
        intervals, _ = own_intervals(self.fleet, self.fleet.setup / self.scenario.units)
        wanted = zip(self.fleet.kind, intervals.tolist(), strict=True)
        return {
            self.names[kind]: months
            for kind, months in wanted
            if months > 1.2 * max(policy.origin.by_cycle)
        }

    def _grouped_as(self, plan: Plan) -> Fleet:
        return self.fleet._replace(kind=plan.kind, size=plan.size)

    @once_a_policy
    def _rule_cost(self, policy: Policy) -> float | None:
        return self._table_cost(policy)

    def _table_cost(self, policy: Policy) -> float | None:
        table = self._table(policy)
        return None if table is None else joint.table_cost(self.fleet, self.planner.pair, table)

    def _table(self, policy: Policy) -> Array | None:
        """Any policy as a joint rule, if there are few enough states and it repeats each year."""
        scenario = self.scenario
        if scenario.units > 2 or (
            scenario.joint_states() > _TABULATED_STATES and not isinstance(policy, JointRule)
        ):
            return None
        pair = self.planner.pair
        if (
            isinstance(policy, JointRule)
            and policy.table.shape == pair.table_shape
            and pair.both_at_once
        ):
            return policy.table
        if scenario.joint_states() > _TABULATED_STATES and scenario.too_large_for_a_joint_rule():
            return None
        table = joint.tabulate(pair, scenario.units, policy)
        is_yearly = isinstance(policy, Network) or getattr(policy, "months", 0) == 12
        others = () if self.ends or is_yearly else range(12, self.steps, 12)
        same = all(
            (joint.tabulate(pair, scenario.units, policy, first) == table).all() for first in others
        )
        return table if same else None

    def _plan(self, policy: Policy) -> tuple[Fleet, Ints, Rates | None] | None:
        """The groups, their critical ages and, unless two units decide together, their rates."""
        if isinstance(policy, Plan):
            fleet = self._grouped_as(policy)
            ages = policy.ages[:, np.arange(fleet.horizon or policy.months) % policy.months]
            return fleet, ages, rates_of(fleet, ages)
        if (table := self._table(policy)) is None:
            return None
        units = self.scenario.units
        fleet = self.fleet._replace(kind=self.units.kind, size=np.ones(units, np.int64))
        return (
            fleet,
            tables.critical_ages(table, units),
            joint.single_rates(fleet, table) if units == 1 else None,
        )


build = ReplacementProblem
