"""The replacement model, as the engine sees it."""

import copy
import math
from collections.abc import Mapping, Sequence
from typing import Self, cast

import pandas as pd

from wtmaint.engine.abilities import Learnable, Solvable
from wtmaint.engine.budgets import EpisodeBudget
from wtmaint.engine.rules import Settings
from wtmaint.engine.scenario import Scenario
from wtmaint.engine.simulator import Policy, Search, draw_numbers
from wtmaint.engine.training import Training
from wtmaint.inputs.errors import InputError
from wtmaint.models.replacement import findings, learning, policies, tables
from wtmaint.models.replacement.dynamics import Entry, ReplacementBatch
from wtmaint.models.replacement.parameters import build_units, fleet_of, unit_names
from wtmaint.models.replacement.policies import JointRule, Plan
from wtmaint.models.replacement.scenario import (
    MONTHS_PLANNED,
    ReplacementScenario,
    ReplacementTraining,
)
from wtmaint.models.replacement.solver import Evaluator, Planner
from wtmaint.models.replacement.words import in_words
from wtmaint.numerics.arrays import Array, Keys

_UNITS_IN_A_CHUNK = EpisodeBudget(200_000, most=25_000)
_WARM_UP_LIVES = 10
_FEWEST_MONTHS_SCORED = 24 * 12
"""This is a whole number of cycles of 1, 2, 3, 4, 6 and 8 years. Other cycles get more."""


class ReplacementSimulator(Solvable, Learnable):
    """In the long run, an episode is a warm-up followed by whole cycles of the policy."""

    scenario: ReplacementScenario
    step_unit = "months"
    parts = Entry.parts()
    indicators = Entry.indicators()

    def __init__(self, scenario: ReplacementScenario, first_month: int = 0) -> None:
        """`first_month` is the month of the year in which episodes and plans start, from 0."""
        from_january = fleet_of(scenario)
        self.scenario = scenario
        self.names = [part.name for part in scenario.components]
        self.units = build_units(scenario, from_january, first_month)
        self.fleet = from_january.from_month(first_month)
        self.chunk = _UNITS_IN_A_CHUNK.episodes(scenario.units)
        self.ends = bool(scenario.horizon)
        longest_life = min(float(self.fleet.mean_life.max()), MONTHS_PLANNED)
        self.warm_up = 0 if self.ends else 12 * math.ceil(_WARM_UP_LIVES * longest_life / 12)
        self.steps = scenario.horizon or self.warm_up + _FEWEST_MONTHS_SCORED
        self.planner = Planner(scenario, self.fleet)
        self.evaluator = Evaluator(scenario, self.fleet, self.steps)

    # Simulating

    def batch(self, episode_keys: Keys) -> ReplacementBatch:
        return ReplacementBatch(self.units, episode_keys, self.warm_up, self.steps)

    def share_draws(self, scenarios: Sequence[Scenario]) -> None:
        names = map(unit_names, cast("Sequence[ReplacementScenario]", scenarios))
        self.units.draw_number[:] = draw_numbers(unit_names(self.scenario), names)

    def for_scoring(self, policy: Policy) -> Self:
        if isinstance(policy, Plan | JointRule):
            cycle = math.lcm(policy.months, 12)
        else:
            cycle = 12 * (self.scenario.cycle_years or 1)
        return self._lasting(self.warm_up, cycle * math.ceil(_FEWEST_MONTHS_SCORED / cycle))

    def rule(self, name: str, settings: Settings) -> Policy:
        return self.planner.solve(name, settings)

    def searches(self, name: str, given: Settings) -> dict[str, Search]:
        if name != "calendar" or "interval" in given:
            return {}
        if self.ends:
            longest = self.scenario.horizon + 1
        else:
            longest = math.ceil(max(24, 4 * self.fleet.mean_life.max()))
        return {"interval": Search(1, min(longest, MONTHS_PLANNED))}

    def _lasting(self, warm_up: int, scored: int) -> Self:
        """A copy with episodes of another length. A finite life keeps its own."""
        if self.ends:
            return self
        simulator = copy.copy(self)
        simulator.warm_up = warm_up
        simulator.steps = warm_up + scored
        return simulator

    # Reporting

    def trace(self, policy: Policy, episode_keys: Keys) -> dict[str, pd.DataFrame]:
        batch = self.for_scoring(policy).batch(episode_keys)
        return {"events": tables.event_table(batch, self.names, policy)}

    def describe(self, policy: Policy) -> str:
        details = self.evaluator.details(policy)
        if details is None:
            return ""
        plan = tables.plan_table(details, self.names)
        reasons = findings.reasons_for_no_work(self.scenario, self.fleet, policy)
        words = in_words(self.scenario, plan, details.ages.shape[1], reasons)
        if isinstance(policy, Plan) and not self.evaluator.keeps_to_the_cap(policy):
            cap = self.fleet.cap
            return f"{words}; but the cap lets only the {cap:,} oldest of a month be renewed"
        if details.rates is None and not plan.empty:
            return f"{words}; sooner beside the other unit's work"
        return words

    def plan_tables(self, policy: Policy) -> dict[str, pd.DataFrame]:
        found = {"prices": tables.price_table(self.fleet, self.names)}
        if details := self.evaluator.details(policy):
            found["plan"] = tables.plan_table(details, self.names)
            if details.rates:
                found["monthly"] = tables.monthly_table(details.fleet, details.rates)
            elif (table := self.evaluator.as_table(policy)) is not None:
                found["joint_rule"] = tables.joint_table(self.fleet, self.names, table)
        if isinstance(policy, Plan) and len(policy.origin.by_cycle) > 1:
            found["cycles"] = tables.cycle_table(policy.origin)
        return found

    # Solving

    def exact(self, policy: Policy) -> float | None:
        return self.evaluator.cost(policy)

    def bound(self) -> float | None:
        if self.scenario.too_large_for_a_joint_rule():
            return None
        return self.exact(self.rule("age", {}))

    def bound_is_slow(self) -> bool:
        return self.scenario.joint_rule_is_slow() and not self.planner.has_solved("age")

    def explain(
        self, policies: Sequence[Policy], summary: pd.DataFrame
    ) -> tuple[pd.DataFrame, list[str]]:
        cells = [findings.solver_columns(one, self.planner, self.evaluator) for one in policies]
        summary = summary.join(pd.DataFrame(cells))
        remarks = list(filter(None, map(findings.remark_on, summary.to_dict("records"), policies)))
        long_intervals: dict[str, int] = {}
        for policy in policies:
            long_intervals |= findings.beyond_the_cycles(self.scenario, self.fleet, policy)
        if long_intervals:
            remarks.append(findings.advice_on_cycles(long_intervals))
        if self.ends and self.scenario.cycle_years:
            remarks.append("`cycle_years` is ignored: a plan for a finite life need not repeat.")
        if "gap" in summary and not self.ends:
            remarks += findings.guarantees(self.scenario, self.fleet)
        return summary, remarks

    def export(self, policy: Policy) -> dict[str, Array] | None:
        return policies.to_arrays(policy)

    def restore(self, arrays: Mapping[str, Array]) -> Plan | JointRule:
        return policies.from_arrays(arrays, self.units.kind)

    # Learning

    def for_learning(self, training: Training) -> Learnable:
        return self._lasting(0, self.steps)

    def encoding(
        self, training: Training, scales: dict[str, float] | None = None
    ) -> learning.ReplacementEncoding:
        if reason := self.scenario.unlearnable(training.algo):
            raise InputError(reason)
        scales = scales or learning.natural_scales(self.fleet)
        return learning.ReplacementEncoding(scales, self.units.kind, self.fleet.horizon)

    def feature_names(self, encoding: learning.ReplacementEncoding) -> list[str]:
        months = [f"month_{month}" for month in range(1, 13)]
        ages = [f"{name}.mean_age" for name in self.names]
        return [*months, "trip_is_paid", "end_is_near", *ages]

    def coach(self, training: Training) -> learning.ReplacementCoach:
        assert isinstance(training, ReplacementTraining)
        return learning.ReplacementCoach(self.scenario, self.fleet, training.expected_costs)


build = ReplacementSimulator
