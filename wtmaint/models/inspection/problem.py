"""The inspection model, as the engine sees it."""

import copy
from collections.abc import Mapping
from functools import cached_property
from typing import Self

import numpy as np
import pandas as pd

from wtmaint.engine.protocols import Problem
from wtmaint.engine.rules import Settings
from wtmaint.engine.simulator import Batch, Policy, Search
from wtmaint.engine.training import Training
from wtmaint.models.inspection import dynamics, plans, policies, solver
from wtmaint.models.inspection.coach import InspectionCoach
from wtmaint.models.inspection.encoding import (
    InspectionEncoding,
    natural_scales,
    typical_wait,
    visit_cost,
)
from wtmaint.models.inspection.exact import exact_value
from wtmaint.models.inspection.parameters import build_turbine
from wtmaint.models.inspection.scenario import InspectionScenario, InspectionTraining
from wtmaint.models.inspection.trace import trace
from wtmaint.numerics.arrays import Array, Keys

_UNITS_IN_A_CHUNK = 16_000
_WEEKS_AT_ONCE = 520  # Ctrl-C is noticed between kernel calls.
_WEEKS_SOLVED_QUICKLY = 40 * 52


class InspectionProblem(Problem):
    scenario: InspectionScenario
    step_unit = "weeks"
    parts = dynamics.PARTS
    indicators = dynamics.INDICATORS

    def __init__(self, scenario: InspectionScenario) -> None:
        self.scenario = scenario
        self.turbine = build_turbine(scenario)
        self.names = [component.name for component in scenario.components]
        self.steps = scenario.weeks
        self.chunk = _UNITS_IN_A_CHUNK // len(self.names)

    def batch(self, episode_keys: Keys) -> dynamics.InspectionBatch:
        return dynamics.InspectionBatch(self.turbine, episode_keys)

    def for_scoring(self, policy: Policy) -> Self:
        """Without Python between the steps, it pays to have a batch fit the processor's cache."""
        if not policies.as_simple(policy, self.turbine.weeks):
            return self
        problem = copy.copy(self)
        problem.chunk = max(1, self.chunk // 4)
        return problem

    def advance(self, batch: Batch, policy: Policy, most: int) -> int:
        if not (rule := policies.as_simple(policy, self.turbine.weeks)):
            return super().advance(batch, policy, most)
        assert isinstance(batch, dynamics.InspectionBatch)
        steps, parts = min(most, _WEEKS_AT_ONCE), (batch.sight, batch.hidden, batch.ledger)
        policies.follow(rule, steps, batch.turbine, *parts, batch.weeks)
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
                return self._optimum[0]

    def searches(self, name: str, given: Settings) -> dict[str, Search]:
        searches = {}
        if name == "calendar":
            searches["interval"] = Search(1, self.steps + 1)  # The last never inspects.
        elif name == "risk" and "threshold" not in given:
            wait = typical_wait(self.turbine)
            weekly = visit_cost(self.turbine) / wait
            searches["threshold"] = Search(weekly / 4, weekly * 250, whole=False)
            searches["stop"] = Search(0, min(self.steps, max(8 * wait, 208)))
        return {key: search for key, search in searches.items() if key not in given}

    def encoding(
        self, training: Training, scales: dict[str, float] | None = None
    ) -> InspectionEncoding:
        assert isinstance(training, InspectionTraining)
        return InspectionEncoding(scales or natural_scales(self.turbine, training.estimates))

    def coach(self, training: Training) -> InspectionCoach:
        assert isinstance(training, InspectionTraining)
        return InspectionCoach(self.turbine, training)

    def trace(self, policy: Policy, episode_keys: Keys) -> dict[str, pd.DataFrame]:
        return trace(self.turbine, self.names, policy, episode_keys)

    def exact(self, policy: Policy) -> float | None:
        return exact_value(self.turbine, policy) if len(self.names) == 1 else None

    def bound(self) -> float | None:
        return self._optimum[1] if len(self.names) == 1 else None

    def quick_bound(self) -> float | None:
        quick = self.turbine.wear.by_age or self.steps <= _WEEKS_SOLVED_QUICKLY
        return self.bound() if quick else None

    def describe(self, policy: Policy) -> str:
        if isinstance(policy, policies.Schedule):
            return policy.words
        name = self.names[0] if len(self.names) == 1 else "turbine"
        subject = f"new {name}" if name.endswith("s") else f"a new {name}"
        words = plans.in_words(plans.clean_plan(self.turbine, policy), self.steps, subject)
        if self.turbine.wear.by_age:
            return words.replace("every week,", "every week (a clean one teaches nothing here),")
        return words

    def plan_tables(self, policy: Policy) -> dict[str, pd.DataFrame]:
        tables = {"plan": plans.clean_plan(self.turbine, policy)}
        if not isinstance(policy, policies.Schedule):
            tables["policy_map"] = plans.policy_map(self.turbine, policy)
        return tables

    def export(self, policy: Policy) -> dict[str, Array] | None:
        return {"waits": policy.table} if isinstance(policy, policies.Waits) else None

    def restore(self, arrays: Mapping[str, Array]) -> Policy:
        waits = arrays["waits"]
        if waits.dtype != np.int16 or waits.ndim != 2 or waits.shape[0] != waits.shape[1]:
            raise ValueError("`waits` is not a square table of weeks")
        return policies.Waits(waits)

    @cached_property
    def _optimum(self) -> tuple[policies.Waits, float]:
        return solver.optimum(self.turbine)


build = InspectionProblem
