"""Turbines from their state today.

The model's clock is wound on to a week of today's season in which the oldest part could have its
age, so that every table that counts from a new turbine still holds.
"""

import math
from typing import Any

import numpy as np

from wtmaint.engine.fleetstate import FleetState
from wtmaint.engine.outlook import MOST_JOBS, Outlook, PlannedJob
from wtmaint.engine.protocols import Problem
from wtmaint.engine.rules import Settings
from wtmaint.engine.sidebyside import SideBySide
from wtmaint.engine.simulator import Batch, Observation, Policy
from wtmaint.engine.training import Training
from wtmaint.inputs.phrases import counted
from wtmaint.models.inspection import dynamics, policies
from wtmaint.models.inspection.dynamics import InspectionBatch, as_inspections
from wtmaint.models.inspection.parameters import look, sight_of
from wtmaint.models.inspection.problem import InspectionProblem
from wtmaint.models.inspection.scenario import HOURS_PER_WEEK, WEEKS_PER_YEAR, InspectionScenario
from wtmaint.models.inspection.wear import FAILED
from wtmaint.numerics.arrays import Array, Floats, Keys
from wtmaint.output.wording import amount

_DAYS_A_WEEK = 365.25 / WEEKS_PER_YEAR
_WEEKS_SOLVED = 45 * WEEKS_PER_YEAR
_UNIT_WEEKS_TUNED_ON = 3_000_000


class InspectionOutlook(Outlook, InspectionProblem):
    def __init__(self, scenario: InspectionScenario, state: FleetState) -> None:
        self.state, self.failed = state, state.values["failed"] == 1
        self.ages = _weeks(state.days_since("last_renewed") * ~self.failed).astype(np.int64)
        # An inspection covers the whole turbine, so its latest date stands for all the parts.
        inspected = _weeks(np.fmin.reduce(state.values["last_inspected"], axis=1))
        self.since = np.fmin(inspected, self.ages.max(axis=1)).astype(np.int64)
        season = state.day_of_year * WEEKS_PER_YEAR // 365
        self.start = season + WEEKS_PER_YEAR * math.ceil(
            max(self.ages.max() - season, 0) / WEEKS_PER_YEAR
        )
        years = (self.start + scenario.weeks) / WEEKS_PER_YEAR
        super().__init__(scenario.model_copy(update={"years": years}))
        self._from_new, self.steps = scenario, scenario.weeks
        self.chunk = max(1, self.chunk // len(state.turbines))

    def for_tuning(self) -> Problem:
        problem = InspectionProblem(self._from_new)
        affordable = _UNIT_WEEKS_TUNED_ON // (problem.steps * len(self.names))
        problem.tuning_episodes = max(32, min(affordable, problem.tuning_episodes))
        return problem

    def for_learning(self, training: Training) -> Problem:
        return InspectionProblem(self._from_new)

    def batch(self, episode_keys: Keys) -> Any:
        return SideBySide(
            self._turbines, episode_keys, len(self.since), np.array([dynamics.AVAILABILITY])
        )

    def advance(self, batch: Batch, policy: Policy, most: int) -> int:
        assert isinstance(batch, SideBySide)
        return super().advance(batch.inner, policy, most)

    def rule(self, name: str, settings: Settings) -> Policy:
        if name != "calendar":
            return super().rule(name, settings)
        interval = settings["interval"]
        first = (
            np.full(len(self.since), settings["first"])
            if "first" in settings
            else interval - 1 - self.since
        )

        def on_its_dates(observation: Observation) -> Array:
            weeks = observation["week"].reshape(-1, len(first)) - self.start - first.clip(0)
            return np.asarray((weeks >= 0) & (weeks % interval == 0)).ravel()

        return on_its_dates

    def advised(self) -> list[str]:
        is_quick = not self.scenario.unsolvable() and self.turbine.weeks <= _WEEKS_SOLVED
        return ["optimal" if is_quick else "risk"]

    def dates(self) -> Array:
        days = np.round(np.arange(self.steps) * _DAYS_A_WEEK).astype(np.int64)
        return np.asarray(np.datetime64(self.state.today) + days)

    def describe(self, policy: Policy) -> str:
        return ""

    def caveats(self) -> list[str]:
        return [
            "The plan holds while inspections find nothing. Each one's cost includes the work "
            "that it is expected to find."
        ]

    def spent(self, batch: Batch) -> dict[str, Floats]:
        ledger = batch.ledger
        costs = dict(zip(dynamics.PARTS[1:], -ledger[1:], strict=False))
        return costs | {"expected_parts": ledger[dynamics.REPAIRS] + ledger[dynamics.REPLACEMENTS]}

    def jobs(self, policy: Policy) -> list[PlannedJob]:
        turbine, names = self.turbine, self.state.turbines
        jobs = [
            PlannedJob(
                0,
                names[k],
                self.names[unit],
                "replace",
                self._replacing()[unit],
                "has failed",
                math.inf,
            )
            for k, unit in np.argwhere(self.failed)
        ]
        sight = sight_of(turbine, np.full(len(names), self.start), self.since, self.since)
        sight.age[:], part = self.ages, self.names[0] if len(self.names) == 1 else "all"
        for step in range(self.steps):
            look(turbine, sight)
            inspects = as_inspections(policy(sight._asdict()), len(names))
            downtime = turbine.income[self.start + step] * min(
                turbine.inspection_hours / HOURS_PER_WEEK, 1
            )
            for k in np.flatnonzero(inspects):
                waiting, due = sight.waiting_cost[k], sight.work_due[k]
                reason = (
                    f"age {counted(int(sight.age[k].max()), 'week')}, unseen for "
                    f"{sight.weeks_since_inspection[k]:,}; the expected work is {amount(due, 1e4)}"
                )
                if isinstance(policy, policies.Risk):
                    reason += f"; a week's wait costs more than {policy.threshold:g}"
                cost = turbine.inspection_cost + downtime + due
                jobs.append(
                    PlannedJob(step, names[k], part, "inspect", cost, reason, waiting, waiting)
                )
            sight.weeks_since_inspection[:] = (sight.weeks_since_inspection + 1) * ~inspects
            sight.week[:], sight.age[:] = sight.week + 1, sight.age + 1
            if len(jobs) > MOST_JOBS:
                break
        return jobs

    def _replacing(self) -> Floats:
        """[component]: today, with the downtime."""
        weeks = np.minimum(self.turbine.work_hours[:, FAILED] / HOURS_PER_WEEK, 1)
        return np.asarray(
            self.turbine.work_cost[:, FAILED] + weeks * self.turbine.income[self.start]
        )

    def _turbines(self, episode_keys: Keys) -> InspectionBatch:
        """A part that is known to have failed is replaced at once, under any policy."""
        batch, episodes = (
            InspectionBatch(self.turbine, episode_keys),
            len(episode_keys) // len(self.since),
        )
        batch.go_to(self.start, np.tile(self.ages, (episodes, 1)), np.tile(self.since, episodes))
        batch.ledger[dynamics.REPLACEMENT_COST] -= np.tile(
            self.failed @ self._replacing(), episodes
        )
        batch.ledger[dynamics.REPLACEMENTS] += np.tile(self.failed.sum(axis=1), episodes)
        return batch


def _weeks(days: Floats) -> Floats:
    return np.round(days / _DAYS_A_WEEK)


build = InspectionOutlook
