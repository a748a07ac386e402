"""The model, as the engine sees it."""

import math

import numpy as np
import pandas as pd

from wtmaint.authoring import (
    Keys,
    Learnable,
    Policy,
    Rows,
    Search,
    Settings,
    Solvable,
    Training,
    each_step,
)

from . import solver
from .dynamics import Entry, FiltersBatch
from .learning import FiltersCoach, FiltersEncoding
from .parameters import build_parameters
from .scenario import FiltersScenario


class FiltersSimulator(Solvable, Learnable):
    scenario: FiltersScenario
    step_unit = "months"
    chunk = 4000
    parts = Entry.parts()
    indicators = Entry.indicators()

    def __init__(self, scenario: FiltersScenario, first_age: int = 0) -> None:
        self.scenario = scenario
        self.parameters = build_parameters(scenario, first_age)
        self.steps = scenario.months

    def batch(self, episode_keys: Keys) -> FiltersBatch:
        return FiltersBatch(self.parameters, episode_keys)

    def rule(self, name: str, settings: Settings) -> Policy:
        if name == "optimal":
            changes = solver.best_choices(self.parameters)
            return lambda observation: changes[observation["months_left"], observation["age"]]
        interval = settings["interval"] if name == "calendar" else math.inf
        return lambda observation: observation["age"] >= interval

    def searches(self, name: str, given: Settings) -> dict[str, Search]:
        return {"interval": Search(1, self.steps)} if name == "calendar" and not given else {}

    def trace(self, policy: Policy, episode_keys: Keys) -> dict[str, pd.DataFrame]:
        events = Rows()
        for step in each_step(self.batch(episode_keys), policy, self.steps):
            events.add(episode=np.flatnonzero(step.actions), month=step.number, event="change")
        return {"events": events.table()}

    def exact(self, policy: Policy) -> float:
        return solver.expected_cost(self.parameters, policy)

    def bound(self) -> float:
        return self.exact(self.rule("optimal", {}))

    def encoding(
        self, training: Training, scales: dict[str, float] | None = None
    ) -> FiltersEncoding:
        return FiltersEncoding(scales or {"life": self.parameters.scale_months})

    def coach(self, training: Training) -> FiltersCoach:
        return FiltersCoach(reward_scale=self.scenario.clog_cost or 1.0)


build = FiltersSimulator
