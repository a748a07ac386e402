"""The erosion model, as the engine sees it."""

import math
from functools import cached_property

import pandas as pd

from wtmaint.engine.montecarlo import first_scored_keys
from wtmaint.engine.protocols import Problem
from wtmaint.engine.rules import Settings
from wtmaint.engine.simulator import Policy, Search
from wtmaint.engine.training import Training
from wtmaint.models.erosion import dynamics, policies, solver, tables
from wtmaint.models.erosion.learning import ErosionCoach, ErosionEncoding
from wtmaint.models.erosion.parameters import Turbine, build_turbine
from wtmaint.models.erosion.scenario import ErosionScenario, ErosionTraining
from wtmaint.numerics.arrays import Keys

_MONTHS_TUNED_ON = 6_000_000
"""Many, because a few bad coatings carry much of the cost."""
_LIVES_WATCHED = 2000


class ErosionProblem(Problem):
    scenario: ErosionScenario
    step_unit = "months"
    chunk = 8000
    parts = dynamics.PARTS
    indicators = dynamics.INDICATORS

    def __init__(self, scenario: ErosionScenario, turbine: Turbine | None = None) -> None:
        self.scenario, self.steps = scenario, scenario.months
        self.turbine = turbine or build_turbine(scenario)
        self.tuning_episodes = min(_MONTHS_TUNED_ON // self.steps, 20_000)

    def batch(self, episode_keys: Keys) -> dynamics.ErosionBatch:
        return dynamics.ErosionBatch(self.turbine, episode_keys)

    def rule(self, name: str, settings: Settings) -> Policy:
        match name:
            case "never":
                return policies.never()
            case "calendar":
                return policies.calendar(**settings)
            case "threshold":
                return policies.threshold(**settings)
            case _:
                return policies.Believing(self.turbine, self._solution.savings, **settings)

    def searches(self, name: str, given: Settings) -> dict[str, Search]:
        searches, to_failure = {}, math.ceil(min(12 / (self.turbine.mean_rate or 1e-9), self.steps))
        if name == "calendar":
            searches["interval"] = Search(1, min(2 * to_failure, self.steps + 1))
        elif name == "threshold" and "damage" not in given:
            searches["damage"] = Search(0.05, 1, whole=False)
            searches["stop"] = Search(0, to_failure)
        elif name == "belief":
            searches["margin"] = Search(0, 4, whole=False)
            searches["doubt"] = Search(0.02, 0.5, whole=False, guess=0.5)
        return {key: search for key, search in searches.items() if key not in given}

    def encoding(
        self, training: Training, scales: dict[str, float] | None = None
    ) -> ErosionEncoding:
        assert isinstance(training, ErosionTraining)
        rate, believes = max(self.turbine.mean_rate, 0.01), training.observation == "belief"
        return ErosionEncoding(scales or {"rate": rate, "belief": believes})

    def coach(self, training: Training) -> ErosionCoach:
        assert isinstance(training, ErosionTraining)
        return ErosionCoach(self.turbine, self._solution.savings if training.shaping else None)

    def trace(self, policy: Policy, episode_keys: Keys) -> dict[str, pd.DataFrame]:
        return {
            "events": tables.events(self.turbine, tables.watch(self.turbine, policy, episode_keys))
        }

    def bound(self) -> float:
        return self._solution.cost

    def describe(self, policy: Policy) -> str:
        return policy.words if isinstance(policy, policies.Threshold | policies.Believing) else ""

    def plan_tables(self, policy: Policy) -> dict[str, pd.DataFrame]:
        keys = first_scored_keys(self, min(self.scenario.episodes, _LIVES_WATCHED))
        return tables.habits(self.turbine, tables.watch(self.turbine, policy, keys))

    @cached_property
    def _solution(self) -> solver.Solution:
        return solver.solve(self.turbine)


build = ErosionProblem
