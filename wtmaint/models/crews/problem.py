"""The crews model, as the engine sees it."""

import math
from collections.abc import Callable

import numpy as np
import pandas as pd

from wtmaint.engine.montecarlo import first_scored_keys, once_a_policy
from wtmaint.engine.protocols import Problem
from wtmaint.engine.rules import Settings
from wtmaint.engine.simulator import Policy, Search
from wtmaint.engine.training import Training
from wtmaint.models.crews import dynamics, policies, tables
from wtmaint.models.crews.coach import CrewsCoach
from wtmaint.models.crews.encodings import PaperEncoding, RankedEncoding, natural_scales
from wtmaint.models.crews.parameters import build_farm, mean_life
from wtmaint.models.crews.scenario import CrewsScenario, CrewsTraining
from wtmaint.models.crews.solver import upper_bound
from wtmaint.numerics.arrays import Keys

_TURBINES_IN_A_CHUNK = 50_000
_TURBINE_DAYS_TUNED_ON = 25_000_000
_TURBINE_DAYS_WATCHED = 2_500_000
_RULES: dict[str, Callable[..., policies.Dispatch]] = {
    "never": policies.never,
    "calendar": policies.calendar,
    "predictive": policies.predictive,
    "filtered": policies.filtered,
}


class CrewsProblem(Problem):
    scenario: CrewsScenario
    step_unit = "days"
    parts = dynamics.PARTS
    indicators = dynamics.INDICATORS

    def __init__(self, scenario: CrewsScenario) -> None:
        self.scenario, self.farm, self.steps = scenario, build_farm(scenario), scenario.days
        self.chunk = max(1, _TURBINES_IN_A_CHUNK // max(scenario.turbines, 8))
        self.tuning_episodes = max(16, min(self._episodes_in(_TURBINE_DAYS_TUNED_ON), 2000))
        self._watched_keys = first_scored_keys(
            self, min(self._episodes_in(_TURBINE_DAYS_WATCHED), 100)
        )

    def batch(self, episode_keys: Keys) -> dynamics.CrewsBatch:
        return dynamics.CrewsBatch(self.farm, episode_keys)

    def rule(self, name: str, settings: Settings) -> Policy:
        return _RULES[name](**settings)

    def searches(self, name: str, given: Settings) -> dict[str, Search]:
        life, searches = min(mean_life(self.farm), self.steps), {}
        if name == "calendar":
            searches["interval"] = Search(max(1, math.floor(life / 20)), self.steps + 1)
        elif name != "never":
            longest = max(life / 2, 3 * self.farm.error, 10)
            searches["threshold"] = Search(0.25, longest, whole=False)
        if name == "filtered":
            searches["margin"] = Search(0, 4, whole=False, guess=1)
            searches["calm"] = Search(0, 20, whole=False, guess=3)
        return {key: search for key, search in searches.items() if key not in given}

    def encoding(
        self, training: Training, scales: dict[str, float] | None = None
    ) -> RankedEncoding | PaperEncoding:
        assert isinstance(training, CrewsTraining)
        ranked, has_seasons = training.observation == "ranked", self.scenario.site is not None
        scales = scales or natural_scales(self.farm, ranked, has_seasons)
        return (RankedEncoding if scales["ranked"] else PaperEncoding)(scales, self.farm)

    def coach(self, training: Training) -> CrewsCoach:
        assert isinstance(training, CrewsTraining)
        return CrewsCoach(self.farm, training.shaping)

    def trace(self, policy: Policy, episode_keys: Keys) -> dict[str, pd.DataFrame]:
        is_known = np.array_equal(episode_keys, self._watched_keys[: len(episode_keys)])
        seen = self._watched(policy) if is_known else tables.watch(self.farm, policy, episode_keys)
        events = seen["events"]
        return {"events": events[events["episode"] < len(episode_keys)], "power": seen["power"]}

    def bound(self) -> float:
        return upper_bound(self.farm)

    def describe(self, policy: Policy) -> str:
        return policy.words if isinstance(policy, policies.Dispatch) else ""

    def plan_tables(self, policy: Policy) -> dict[str, pd.DataFrame]:
        return tables.habits(self._watched(policy), len(self._watched_keys))

    @once_a_policy
    def _watched(self, policy: Policy) -> dict[str, pd.DataFrame]:
        return tables.watch(self.farm, policy, self._watched_keys)

    def _episodes_in(self, turbine_days: int) -> int:
        return -(-turbine_days // (self.farm.turbines * self.steps))


build = CrewsProblem
