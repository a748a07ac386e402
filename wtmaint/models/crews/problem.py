"""The crews model, as the engine sees it."""

import math
from collections.abc import Callable

import numpy as np
import pandas as pd

from wtmaint.engine.abilities import Learnable, Solvable
from wtmaint.engine.budgets import EpisodeBudget
from wtmaint.engine.montecarlo import once_a_policy
from wtmaint.engine.rules import Settings
from wtmaint.engine.simulator import Policy, Search
from wtmaint.engine.tracing import Sampled
from wtmaint.engine.training import Training
from wtmaint.models.crews import policies, solver, tables
from wtmaint.models.crews.dynamics import CrewsBatch, Entry
from wtmaint.models.crews.learning import CrewsCoach, PaperEncoding, RankedEncoding, natural_scales
from wtmaint.models.crews.parameters import build_farm, mean_life
from wtmaint.models.crews.scenario import RANKED, CrewsScenario, CrewsTraining
from wtmaint.numerics.arrays import Keys

_CHUNK = EpisodeBudget(50_000, most=6250)  # In turbines. The other two are in turbine-days.
_TUNING = EpisodeBudget(25_000_000, fewest=16, most=2000, rounds_up=True)
_SAMPLE = EpisodeBudget(2_500_000, most=100, rounds_up=True)

_RULES: dict[str, Callable[..., policies.Dispatch]] = {
    "never": policies.never,
    "calendar": policies.calendar,
    "predictive": policies.predictive,
    "filtered": policies.filtered,
}


class CrewsSimulator(Sampled, Solvable, Learnable):
    scenario: CrewsScenario
    step_unit = "days"
    tuning_generations = 12  # Each candidate's days take time, however few its episodes are.
    parts = Entry.parts()
    indicators = Entry.indicators()

    def __init__(self, scenario: CrewsScenario) -> None:
        self.scenario = scenario
        self.farm = build_farm(scenario)
        self.steps = scenario.days
        self.chunk = _CHUNK.episodes(scenario.turbines)
        self.tuning_episodes = _TUNING.episodes(scenario.turbines * scenario.days)
        self.sampled_episodes = _SAMPLE.episodes(scenario.turbines * scenario.days)

    def batch(self, episode_keys: Keys) -> CrewsBatch:
        return CrewsBatch(self.farm, episode_keys)

    def rule(self, name: str, settings: Settings) -> Policy:
        return _RULES[name](**settings)

    def searches(self, name: str, given: Settings) -> dict[str, Search]:
        life = min(mean_life(self.farm), self.steps)
        searches = {}
        if name == "calendar":
            searches["interval"] = Search(max(1, math.floor(life / 20)), self.steps + 1)
        elif name != "never":
            longest = max(life / 2, 3 * self.farm.error, 10)
            searches["threshold"] = Search(0.25, longest, whole=False)
        if name == "filtered":
            searches["margin"] = Search(0, 4, whole=False, guess=1, step=0.5)
            searches["calm"] = Search(0, 20, whole=False, guess=3, step=2)
        return {key: search for key, search in searches.items() if key not in given}

    def trace(self, policy: Policy, episode_keys: Keys) -> dict[str, pd.DataFrame]:
        trace = self._trace_including(policy, episode_keys)
        events = trace.events[trace.events["episode"] < len(episode_keys)]
        return {"events": events, "power": trace.power}

    def policy_statistics(self, policy: Policy, episode_keys: Keys) -> dict[str, pd.DataFrame]:
        return tables.policy_statistics(self._trace_including(policy, episode_keys))

    def bound(self) -> float:
        return solver.upper_bound(self.farm)

    def encoding(
        self, training: Training, scales: dict[str, float] | None = None
    ) -> RankedEncoding | PaperEncoding:
        assert isinstance(training, CrewsTraining)
        scales = scales or natural_scales(
            self.farm,
            ranked=training.observation == "ranked",
            has_seasons=self.scenario.site is not None,
        )
        return (RankedEncoding if scales["ranked"] else PaperEncoding)(scales, self.farm)

    def feature_names(self, encoding: RankedEncoding | PaperEncoding) -> list[str]:
        ahead = range(self.farm.forecast_days + 1)
        powers = [f"power_day_{day}" for day in ahead]
        if isinstance(encoding, PaperEncoding):
            kinds = ["fails_soon", "stands", *powers, "work_left"]
            turbines = range(1, self.farm.turbines + 1)
            return [*(f"turbine_{number}.{kind}" for kind in kinds for number in turbines), "day"]
        kinds = ["failed", "life", "error", "urgency", "outlasts_horizon", *powers]
        return [
            *("free_crews", "season_cosine", "season_sine", "end_is_very_near", "end_is_near"),
            *("failed", "due_very_soon", "due_soon", "due_later", "due_much_later"),
            *(f"rank_{rank + 1}.{kind}" for rank in range(RANKED) for kind in kinds),
            *(f"no_access_day_{day}" for day in ahead),
        ]

    def coach(self, training: Training) -> CrewsCoach:
        assert isinstance(training, CrewsTraining)
        return CrewsCoach(self.farm, training.shaping)

    def _trace_including(self, policy: Policy, episode_keys: Keys) -> tables.Trace:
        """Tracing is slow, so the sample's trace is used again if it starts with these episodes."""
        if np.array_equal(episode_keys, self.sample_keys()[: len(episode_keys)]):
            return self._sample_trace(policy)
        return tables.trace(self.batch(episode_keys), policy)

    @once_a_policy
    def _sample_trace(self, policy: Policy) -> tables.Trace:
        return tables.trace(self.batch(self.sample_keys()), policy)


build = CrewsSimulator
