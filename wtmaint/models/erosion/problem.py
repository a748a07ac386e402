"""The erosion model, as the engine sees it."""

import math
from functools import cached_property

import pandas as pd

from wtmaint.engine.abilities import Learnable, Solvable
from wtmaint.engine.budgets import EpisodeBudget
from wtmaint.engine.rules import Settings
from wtmaint.engine.simulator import Policy, Search
from wtmaint.engine.tracing import Sampled
from wtmaint.engine.training import Training
from wtmaint.models.erosion import policies, solver, tables
from wtmaint.models.erosion.dynamics import Entry, ErosionBatch
from wtmaint.models.erosion.learning import ErosionCoach, ErosionEncoding
from wtmaint.models.erosion.parameters import Turbine, build_turbine
from wtmaint.models.erosion.scenario import ErosionScenario, ErosionTraining
from wtmaint.numerics.arrays import Keys

_TUNING = EpisodeBudget(6_000_000, most=20_000)
"""In months. It is large, because a few bad coatings carry much of the cost."""
_LIVES_SAMPLED = 2000


class ErosionSimulator(Sampled, Solvable, Learnable):
    scenario: ErosionScenario
    step_unit = "months"
    chunk = 8000
    parts = Entry.parts()
    indicators = Entry.indicators()

    def __init__(self, scenario: ErosionScenario, turbine: Turbine | None = None) -> None:
        self.scenario = scenario
        self.turbine = turbine or build_turbine(scenario)
        self.steps = scenario.months
        self.tuning_episodes = _TUNING.episodes(scenario.months)
        self.sampled_episodes = min(scenario.episodes, _LIVES_SAMPLED)

    def batch(self, episode_keys: Keys) -> ErosionBatch:
        return ErosionBatch(self.turbine, episode_keys)

    def rule(self, name: str, settings: Settings) -> Policy:
        match name:
            case "never":
                return policies.never()
            case "calendar":
                return policies.calendar(**settings)
            case "threshold":
                return policies.threshold(**settings)
            case _:
                return policies.BeliefRule(self.turbine, self.solution.savings, **settings)

    def searches(self, name: str, given: Settings) -> dict[str, Search]:
        months_to_failure = math.ceil(min(12 / (self.turbine.mean_rate or 1e-9), self.steps))
        searches = {}
        if name == "calendar":
            searches["interval"] = Search(1, min(2 * months_to_failure, self.steps + 1))
        elif name == "threshold" and "damage" not in given:
            searches["damage"] = Search(0.05, 1, whole=False)
            searches["stop"] = Search(0, months_to_failure)
        elif name == "belief":
            searches["margin"] = Search(0, 4, whole=False)
            searches["doubt"] = Search(0.02, 0.5, whole=False, guess=0.5)
        return {key: search for key, search in searches.items() if key not in given}

    def trace(self, policy: Policy, episode_keys: Keys) -> dict[str, pd.DataFrame]:
        trace = tables.trace(ErosionBatch(self.turbine, episode_keys), policy)
        return {"events": tables.events(self.turbine, trace)}

    def policy_statistics(self, policy: Policy, episode_keys: Keys) -> dict[str, pd.DataFrame]:
        trace = tables.trace(ErosionBatch(self.turbine, episode_keys), policy)
        return tables.policy_statistics(self.turbine, trace)

    def bound(self) -> float:
        return self.solution.cost

    def encoding(
        self, training: Training, scales: dict[str, float] | None = None
    ) -> ErosionEncoding:
        assert isinstance(training, ErosionTraining)
        rate = max(self.turbine.mean_rate, 0.01)
        return ErosionEncoding(scales or {"rate": rate, "belief": training.observation == "belief"})

    def feature_names(self, encoding: ErosionEncoding) -> list[str]:
        names = ["season_cosine", "double_cosine", "season_sine", "double_sine"]
        names += ["months_since_repair", "months_left", "end_is_near", "estimate", "rate"]
        if encoding.scales["belief"]:
            names += ["belief_damage", "belief_damage_sd", "belief_rate", "belief_rate_sd"]
        return names

    def coach(self, training: Training) -> ErosionCoach:
        assert isinstance(training, ErosionTraining)
        return ErosionCoach(self.turbine, self.solution.savings if training.shaping else None)

    @cached_property
    def solution(self) -> solver.Solution:
        return solver.solve(self.turbine)


build = ErosionSimulator
