"""The model, as the engine sees it."""

import math

import pandas as pd
from wtmaint.models.filters.dynamics import INDICATORS, PARTS, FiltersBatch
from wtmaint.models.filters.learning import FiltersCoach, FiltersEncoding
from wtmaint.models.filters.scenario import FiltersScenario

from wtmaint.engine.protocols import Policy, Problem, Search
from wtmaint.engine.rules import Settings
from wtmaint.engine.training import Training
from wtmaint.numerics.arrays import Keys


class FiltersProblem(Problem):
    scenario: FiltersScenario
    step_unit, chunk, parts, indicators = "months", 4000, PARTS, INDICATORS

    def __init__(self, scenario: FiltersScenario) -> None:
        self.scenario, self.steps = scenario, scenario.months

    def batch(self, futures: Keys) -> FiltersBatch:
        return FiltersBatch(self.scenario, futures)

    def rule(self, name: str, settings: Settings) -> Policy:
        interval = settings["interval"] if name == "calendar" else math.inf
        return lambda seen: seen["age"] >= interval

    def searches(self, name: str, given: Settings) -> dict[str, Search]:
        return {"interval": Search(1, self.steps)} if name == "calendar" and not given else {}

    def encoding(
        self, training: Training, scales: dict[str, float] | None = None
    ) -> FiltersEncoding:
        return FiltersEncoding(scales or {"life": self.scenario.life.scale("months")})

    def coach(self, training: Training) -> FiltersCoach:
        return FiltersCoach(self.scenario.clog_cost or 1.0)

    def trace(self, policy: Policy, futures: Keys) -> dict[str, pd.DataFrame]:
        batch, events = self.batch(futures), []
        for month in range(self.steps):
            changes = policy(batch.observation)
            events += [(episode, month, "change") for episode in changes.nonzero()[0]]
            batch.step(changes)
        return {"events": pd.DataFrame(events, columns=["episode", "month", "event"])}


build = FiltersProblem
