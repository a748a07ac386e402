"""Turbines from their state today, for `advise`.

The model's tables count from a new turbine in a January. So today becomes a later week of a longer
horizon: the first one in today's season by which the oldest part could have reached its age.
"""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from wtmaint.engine.budgets import EpisodeBudget
from wtmaint.engine.fleetstate import FleetState
from wtmaint.engine.outlook import FleetOutlook, PlannedJob
from wtmaint.engine.rules import Settings
from wtmaint.engine.sidebyside import SideBySide
from wtmaint.engine.simulator import Batch, Observation, Policy, Simulator
from wtmaint.inputs.phrases import counted, joined
from wtmaint.models.inspection.dynamics import Entry, InspectionBatch, as_inspections
from wtmaint.models.inspection.observation import (
    ObservedState,
    note_inspection,
    observe,
    observed_at,
)
from wtmaint.models.inspection.parameters import overrun_loss
from wtmaint.models.inspection.policies import Risk
from wtmaint.models.inspection.problem import InspectionSimulator
from wtmaint.models.inspection.scenario import HOURS_PER_WEEK, WEEKS_PER_YEAR, InspectionScenario
from wtmaint.models.inspection.wear import FAILED
from wtmaint.numerics.arrays import Array, Floats, Keys
from wtmaint.output.wording import amount

_DAYS_PER_WEEK = 365.25 / WEEKS_PER_YEAR
_MOST_WEEKS_SOLVED = 45 * WEEKS_PER_YEAR
_COMPONENT_WEEKS_TUNED_ON = EpisodeBudget(3_000_000, fewest=32, most=Simulator.tuning_episodes)


class InspectionOutlook(FleetOutlook, InspectionSimulator):
    """The turbines are independent, and each is a row of the model's own batch."""

    revenues = ("income",)

    def __init__(self, scenario: InspectionScenario, state: FleetState) -> None:
        self.state = state
        # A failed part is replaced today, so its age is 0.
        days_old = np.where(state.has_failed, 0, state.days_since("last_renewed"))
        self.ages = _in_weeks(days_old).astype(np.int64)
        # An inspection covers the whole turbine, so its latest date stands for all the parts.
        inspected = _in_weeks(np.fmin.reduce(state.values["last_inspected"], axis=1))
        self.weeks_since_inspection = np.fmin(inspected, self.ages.max(axis=1)).astype(np.int64)

        week_of_year = state.day_of_year * WEEKS_PER_YEAR // 365
        years_before = math.ceil(max(self.ages.max() - week_of_year, 0) / WEEKS_PER_YEAR)
        self.first_week = week_of_year + WEEKS_PER_YEAR * years_before
        years = (self.first_week + scenario.weeks) / WEEKS_PER_YEAR
        super().__init__(scenario.model_copy(update={"years": years}))
        self._given_scenario = scenario
        self.steps = scenario.weeks
        self.chunk = max(1, self.chunk // len(state.turbines))

    @property
    def given_scenario(self) -> InspectionScenario:
        return self._given_scenario

    def from_new(self) -> InspectionSimulator:
        return InspectionSimulator(self._given_scenario)

    def for_tuning(self) -> InspectionSimulator:
        simulator = self.from_new()
        component_weeks = simulator.steps * len(self.names)
        simulator.tuning_episodes = _COMPONENT_WEEKS_TUNED_ON.episodes(component_weeks)
        return simulator

    def batch(self, episode_keys: Keys) -> Any:
        turbines = len(self.state.turbines)
        return SideBySide(self._turbine_batch, episode_keys, turbines, [Entry.AVAILABILITY])

    def advance(self, batch: Batch, policy: Policy, most: int) -> int:
        assert isinstance(batch, SideBySide)
        return super().advance(batch.inner, policy, most)

    def rule(self, name: str, settings: Settings) -> Policy:
        """A calendar counts from each turbine's own last inspection, unless `first` is given."""
        if name != "calendar":
            return super().rule(name, settings)
        interval = settings["interval"]
        first = np.maximum(interval - 1 - self.weeks_since_inspection, 0)
        if "first" in settings:
            first[:] = settings["first"]

        def on_its_dates(observation: Observation) -> Array:
            since_first = observation["week"].reshape(-1, len(first)) - self.first_week - first
            return np.asarray((since_first >= 0) & (since_first % interval == 0)).ravel()

        return on_its_dates

    def describe(self, policy: Policy) -> str:
        return ""

    def advised(self) -> list[str]:
        is_quick = not self.scenario.unsolvable() and self.turbine.weeks <= _MOST_WEEKS_SOLVED
        return ["optimal" if is_quick and not self.scenario.may_miss else "risk"]

    def dates(self) -> Array:
        days = np.round(np.arange(self.steps) * _DAYS_PER_WEEK).astype(np.int64)
        return np.asarray(np.datetime64(self.state.today) + days)

    def caveats(self) -> list[str]:
        caveats = [
            "The plan holds while inspections find nothing. Each one's cost includes the work "
            "that it is expected to find. The first week of that work's downtime is counted in "
            "the budget, and not in the plan."
        ]
        if self.turbine.inspections_remembered:
            caveats.append(
                "Inspections may miss, and each turbine is taken to have had none before its "
                "`last_inspected`. If it had earlier clean ones, its wear is overstated."
            )
        doomed = np.flatnonzero(self._observed_today().reliability == 0)
        if self.turbine.announced and len(doomed):
            names = joined([self.state.turbines[row] for row in doomed], most=8)
            caveats.append(
                f"By the scenario's lives, a part of {names} cannot last beyond this week, so it "
                "is taken to fail now. Check its `last_renewed`, and those lives."
            )
        return caveats

    def parts_used(self, batch: Batch) -> Floats:
        ledger = batch.ledger
        return np.asarray(ledger[Entry.REPAIRS] + ledger[Entry.REPLACEMENTS])

    def jobs_by_step(self, policy: Policy) -> Iterator[list[PlannedJob]]:
        costs, losses = self._replacing_today()
        yield self.replace_failed(costs + losses)
        turbines = len(self.state.turbines)
        observed = self._observed_today()
        for _ in range(self.steps):
            inspect = as_inspections(policy(observed.for_policy()), turbines)
            rows = np.flatnonzero(inspect).tolist()
            yield [self._inspection(policy, observed, row) for row in rows]
            observed.week[:] += 1
            observed.age[:] += 1
            observed.weeks_since_inspection[:] += 1
            for row in rows:
                note_inspection(observed, row, observed.week[row])
            observe(self.turbine, observed)

    def _observed_today(self) -> ObservedState:
        week = np.full(len(self.state.turbines), self.first_week)
        return observed_at(self.turbine, week, self.ages, self.weeks_since_inspection)

    def _inspection(self, policy: Policy, observed: ObservedState, row: int) -> PlannedJob:
        turbine = self.turbine
        week = int(observed.week[row])
        work_found = turbine.detection * observed.work_due[row]
        age = counted(int(observed.age[row].max()), "week")
        unseen = observed.weeks_since_inspection[row]
        reason = f"age {age}, unseen for {unseen:,}; the expected work is {amount(work_found, 1e4)}"
        if isinstance(policy, Risk):
            reason += f"; a week's wait costs more than {policy.threshold:g}"
        downtime = self._downtime_loss(week, turbine.inspection_hours)
        return PlannedJob(
            step=week - self.first_week,
            turbine=self.state.turbines[row],
            component=self.names[0] if len(self.names) == 1 else "all",
            action="inspect",
            expected_cost=turbine.inspection_cost + downtime + work_found,
            reason=reason,
            urgency=observed.waiting_cost[row],
            cost_of_waiting=observed.waiting_cost[row],
        )

    def _downtime_loss(self, week: int, hours: float) -> float:
        """The income that is lost in a standstill."""
        first_week = self.turbine.income[week] * min(hours / HOURS_PER_WEEK, 1)
        return float(first_week + overrun_loss(self.turbine, week, hours))

    def _replacing_today(self) -> tuple[Floats, Floats]:
        """[component]: the cost of replacing a failed one today, and the income that this loses."""
        hours = self.turbine.work_hours[:, FAILED]
        losses = [self._downtime_loss(self.first_week, each) for each in hours]
        return self.turbine.work_cost[:, FAILED], np.array(losses)

    def _turbine_batch(self, turbine_keys: Keys) -> InspectionBatch:
        """A part that is known to have failed is replaced at once, under any policy."""
        episodes = len(turbine_keys) // len(self.state.turbines)
        batch = InspectionBatch(self.turbine, turbine_keys)
        ages = np.tile(self.ages, (episodes, 1))
        batch.start_at(self.first_week, ages, np.tile(self.weeks_since_inspection, episodes))
        has_failed = np.tile(self.state.has_failed, (episodes, 1))
        costs, losses = self._replacing_today()
        weeks_lost = np.minimum(self.turbine.work_hours[:, FAILED] / HOURS_PER_WEEK, self.steps)
        batch.ledger[Entry.REPLACEMENT_COST] -= has_failed @ costs
        batch.ledger[Entry.LOST_PRODUCTION] -= has_failed @ losses
        batch.ledger[Entry.AVAILABILITY] -= has_failed @ weeks_lost * (100 / self.steps)
        batch.ledger[Entry.REPLACEMENTS] += has_failed.sum(axis=1)
        return batch


def _in_weeks(days: Floats) -> Floats:
    return np.round(days / _DAYS_PER_WEEK)


build = InspectionOutlook
