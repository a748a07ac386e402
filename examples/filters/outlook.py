"""The filter as it is today, and the plan for it. This is all that `advise` needs."""

from collections.abc import Iterator

import numpy as np

from wtmaint.authoring import (
    Array,
    Batch,
    FleetOutlook,
    FleetState,
    Floats,
    Keys,
    PlannedJob,
    Policy,
    months_from,
)

from .dynamics import Entry, FiltersBatch
from .problem import FiltersSimulator
from .scenario import FiltersScenario


class FiltersOutlook(FleetOutlook, FiltersSimulator):
    def __init__(self, scenario: FiltersScenario, state: FleetState) -> None:
        self.state = state
        self.is_clogged = state.has_failed.item()
        age = state.months_since("last_renewed").item()
        super().__init__(scenario, first_age=0 if self.is_clogged else age)

    def batch(self, episode_keys: Keys) -> FiltersBatch:
        batch = super().batch(episode_keys)
        if self.is_clogged:  # It is changed today, under any policy.
            batch.ledger[Entry.CLOG_COST] += self.scenario.clog_cost
            batch.filters.changes[:] = 1
        return batch

    def from_new(self) -> FiltersSimulator:
        return FiltersSimulator(self.scenario)

    def advised(self) -> list[str]:
        return ["optimal"]

    def dates(self) -> Array:
        return months_from(self.state.today, self.steps)

    def parts_used(self, batch: Batch) -> Floats:
        return batch.state["changes"].astype(float)

    def jobs_by_step(self, policy: Policy) -> Iterator[list[PlannedJob]]:
        yield self.replace_failed(np.array([self.scenario.clog_cost]))
        turbine = self.state.turbines[0]
        cost = self.scenario.change_cost
        age = self.parameters.first_age
        for step in range(self.steps):
            if policy({"months_left": np.array([self.steps - step]), "age": np.array([age])})[0]:
                yield [PlannedJob(step, turbine, "filter", "change", cost, f"{age} months old")]
                age = 0
            age += 1


build = FiltersOutlook
