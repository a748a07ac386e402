"""The inspection model, as the engine sees it."""

import copy
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Self, cast

import numpy as np
import pandas as pd

from wtmaint.engine.abilities import Learnable, Solvable
from wtmaint.engine.budgets import EpisodeBudget
from wtmaint.engine.rules import Settings
from wtmaint.engine.scenario import Scenario
from wtmaint.engine.simulator import Batch, Observation, Policy, Search, draw_numbers
from wtmaint.engine.training import Training
from wtmaint.models.inspection import learning, policies, solver, tables
from wtmaint.models.inspection.dynamics import Entry, InspectionBatch
from wtmaint.models.inspection.observation import observed_at
from wtmaint.models.inspection.parameters import Turbine, build_turbine, has_whole_table
from wtmaint.models.inspection.scenario import (
    WEEKS_PER_YEAR,
    InspectionScenario,
    InspectionTraining,
)
from wtmaint.models.inspection.wear import build_wear
from wtmaint.models.inspection.words import in_words
from wtmaint.numerics.arrays import Array, Keys

_COMPONENTS_IN_A_CHUNK = EpisodeBudget(16_000)
_WEEKS_AT_ONCE = 520  # Ctrl-C is noticed between kernel calls.
_WEEKS_SOLVED_QUICKLY = 60 * WEEKS_PER_YEAR
"""The optimum takes a second or two here. Its time and memory grow with the horizon squared."""


class InspectionSimulator(Solvable, Learnable):
    """Exact values and the bound exist for a turbine of one component.

    If inspections may miss, only schedules have exact values. The bound is always the optimum
    under perfect inspections.
    """

    scenario: InspectionScenario
    step_unit = "weeks"
    parts = Entry.parts()
    indicators = Entry.indicators()

    def __init__(self, scenario: InspectionScenario) -> None:
        self.scenario = scenario
        self.turbine = build_turbine(scenario)
        self.names = [component.name for component in scenario.components]
        self.steps = scenario.weeks
        self.chunk = _COMPONENTS_IN_A_CHUNK.episodes(len(self.names))

    # Simulating

    def batch(self, episode_keys: Keys) -> InspectionBatch:
        return InspectionBatch(self.turbine, episode_keys)

    def share_draws(self, scenarios: Sequence[Scenario]) -> None:
        compared = cast("Sequence[InspectionScenario]", scenarios)
        names = [[part.name for part in scenario.components] for scenario in compared]
        self.turbine.draw_number[:] = draw_numbers(self.names, names)

    def for_scoring(self, policy: Policy) -> Self:
        """A rule that a kernel plays is fastest in chunks that fit the processor's cache."""
        if not policies.as_kernel_rule(policy, self.turbine.weeks):
            return self
        simulator = copy.copy(self)
        simulator.chunk = max(1, self.chunk // 4)
        return simulator

    def advance(self, batch: Batch, policy: Policy, most: int) -> int:
        assert isinstance(batch, InspectionBatch)
        policy = self._without_the_draw(policy, batch)
        rule = policies.as_kernel_rule(policy, self.turbine.weeks)
        if not rule:
            return super().advance(batch, policy, most)
        steps = min(most, _WEEKS_AT_ONCE)
        policies.play_rule(
            rule,
            steps,
            batch.turbine,
            batch.observed,
            batch.hidden,
            batch.ledger,
            batch.episode_weeks,
        )
        return steps

    def rule(self, name: str, settings: Settings) -> Policy:
        match name:
            case "never":
                return policies.never(self.turbine.weeks)
            case "calendar":
                return policies.calendar(self.steps, **settings)
            case "risk":
                return policies.Risk(**settings)
            case _:
                return self._optimum.policy

    def searches(self, name: str, given: Settings) -> dict[str, Search]:
        searches = {}
        if name == "calendar":
            searches["interval"] = Search(1, self.steps + 1)  # The longest never inspects.
        elif name == "risk" and "threshold" not in given:
            wait = learning.typical_wait(self.turbine)
            weekly = learning.visit_cost(self.turbine) / wait
            searches["threshold"] = Search(weekly / 4, weekly * 250, whole=False)
            searches["stop"] = Search(0, min(self.steps, max(8 * wait, 4 * WEEKS_PER_YEAR)))
        return {key: search for key, search in searches.items() if key not in given}

    def _without_the_draw(self, policy: Policy, batch: InspectionBatch) -> Policy:
        """In a draw of uncertain inputs, a policy sees the chances that the stated inputs give."""
        is_blind = isinstance(policy, policies.Schedule | policies.WaitTable)
        if is_blind or self.scenario.stated is self.scenario:
            return policy

        def decide(seen: Observation) -> Array:
            believed = observed_at(
                self._stated_turbine,
                seen["week"],
                seen["age"],
                seen["weeks_since_inspection"],
                batch.observed.earlier_inspections,
            )
            return policy(believed.for_policy())

        return decide

    @cached_property
    def _stated_turbine(self) -> Turbine:
        """An outlook lengthens the horizon, so this takes the simulator's own."""
        return build_turbine(self.scenario.stated.model_copy(update={"years": self.scenario.years}))

    # Reporting

    def trace(self, policy: Policy, episode_keys: Keys) -> dict[str, pd.DataFrame]:
        batch = InspectionBatch(self.turbine, episode_keys)
        return tables.trace(batch, self.names, self._without_the_draw(policy, batch))

    def describe(self, policy: Policy) -> str:
        if isinstance(policy, policies.Schedule):
            return policy.words
        name = self.names[0] if len(self.names) == 1 else "turbine"
        subject = f"new {name}" if name.endswith("s") else f"a new {name}"
        plan = tables.clean_plan(self.turbine, policy)
        return in_words(plan, self.steps, subject, self.turbine.wear.by_age)

    def plan_tables(self, policy: Policy) -> dict[str, pd.DataFrame]:
        found = {"plan": tables.clean_plan(self.turbine, policy)}
        # Where earlier inspections matter too, the age and the week do not settle the next one.
        if not (isinstance(policy, policies.Schedule) or self.turbine.inspections_remembered):
            found["policy_map"] = tables.policy_map(self.turbine, policy)
        return found

    # Solving

    def exact(self, policy: Policy) -> float | None:
        if self.scenario.unsolvable():
            return None
        if not self.scenario.may_miss:
            return solver.exact_value(self.turbine, policy)
        if isinstance(policy, policies.Schedule) and len(policy.weeks) >= self.turbine.weeks:
            return solver.value_with_misses(self.turbine, policy.weeks)
        return None

    def quick_exact(self, policy: Policy) -> float | None:
        is_slow = self.scenario.may_miss and self.steps > _WEEKS_SOLVED_QUICKLY
        return None if is_slow else self.exact(policy)

    def bound(self) -> float | None:
        return None if self.scenario.unsolvable() else self._optimum.value

    def bound_is_slow(self) -> bool:
        is_solved = "_optimum" in vars(self)
        if is_solved or self.scenario.unsolvable() or self.turbine.wear.by_age:
            return False
        return self.steps > _WEEKS_SOLVED_QUICKLY

    def explain(
        self, policies: Sequence[Policy], summary: pd.DataFrame
    ) -> tuple[pd.DataFrame, list[str]]:
        if not self.scenario.may_miss:
            return summary, []
        return summary, [
            "The bound is the optimum under perfect inspections. The best policy with inspections "
            "that miss is not known: `evaluate` and `train` may find one that beats a calendar."
        ]

    def export(self, policy: Policy) -> dict[str, Array] | None:
        return {"waits": policy.table} if isinstance(policy, policies.WaitTable) else None

    def restore(self, arrays: Mapping[str, Array]) -> Policy:
        waits = arrays["waits"]
        if waits.dtype != np.int16 or waits.ndim != 2 or waits.shape[0] != waits.shape[1]:
            raise ValueError("`waits` is not a square table of weeks")
        return policies.WaitTable(waits)

    @cached_property
    def _optimum(self) -> solver.Optimum:
        turbine = self.turbine
        if not has_whole_table(turbine):
            turbine = turbine._replace(wear=build_wear(self.scenario, turbine.weeks + 1))
        return solver.optimum(turbine)

    # Learning

    def encoding(
        self, training: Training, scales: dict[str, float] | None = None
    ) -> learning.InspectionEncoding:
        assert isinstance(training, InspectionTraining)
        scales = scales or learning.natural_scales(self.turbine, training.estimates)
        return learning.InspectionEncoding(scales)

    def feature_names(self, encoding: learning.InspectionEncoding) -> list[str]:
        return [
            *("weeks_since_inspection", "weeks_left", "end_is_very_near", "end_is_near"),
            *("season_cosine", "season_sine", "work_due", "waiting_cost"),
            *(f"{name}.age" for name in self.names),
        ]

    def coach(self, training: Training) -> learning.InspectionCoach:
        assert isinstance(training, InspectionTraining)
        return learning.InspectionCoach(self.turbine, training)


build = InspectionSimulator
