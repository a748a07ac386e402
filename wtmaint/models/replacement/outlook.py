"""A farm from its state today. Plans are solved with this month as their first."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Self

import numpy as np

from wtmaint.engine.fleetstate import FleetState
from wtmaint.engine.outlook import MOST_JOBS, Outlook, PlannedJob, months_from
from wtmaint.engine.protocols import Problem
from wtmaint.engine.rules import Settings
from wtmaint.engine.simulator import Batch, Policy
from wtmaint.engine.training import Training
from wtmaint.engine.tuning import merit
from wtmaint.lifetimes.renewal import lumped_hazard
from wtmaint.models.replacement.dynamics import FAILURES, JOBS, PARTS, ReplacementBatch
from wtmaint.models.replacement.policies import JointRule, Plan
from wtmaint.models.replacement.problem import ReplacementProblem
from wtmaint.models.replacement.scenario import ADVISED_YEARS, MONTHS_PLANNED, ReplacementScenario
from wtmaint.numerics.arrays import Array, Floats, Keys
from wtmaint.numerics.keys import Stream
from wtmaint.output.reasons import renewal_reason
from wtmaint.renewals.unit import long_run_gains

_PHASE_UNITS = 20_000
_KINDS_PRICED = 30
"""The cost of waiting is worked out for the first year's jobs, in a farm of no more kinds."""


class ReplacementOutlook(Outlook, ReplacementProblem):
    def __init__(self, scenario: ReplacementScenario, state: FleetState) -> None:
        super().__init__(scenario, state.today.month - 1)
        self.state, self.warm_up, self.ends = state, 0, True
        self.steps = scenario.horizon or 12 * ADVISED_YEARS
        # The model's units are in order of kind, and the state's in order of turbine.
        kinds = np.array([self.names.index(name) for name in state.components])
        order = np.argsort(np.tile(kinds, len(state.turbines)), kind="stable")
        self.owners = order // len(kinds)
        self.ages = np.maximum(state.months_since("last_renewed").ravel()[order] - 1, 0)
        self.failed = state.values["failed"].ravel()[order] == 1

    def for_tuning(self) -> Problem:
        return ReplacementProblem(self.scenario, self.units.first_month)

    def for_learning(self, training: Training) -> Problem:
        return ReplacementProblem(self.scenario).for_learning(training)

    def for_scoring(self, policy: Policy) -> Self:
        return self

    def batch(self, episode_keys: Keys) -> ReplacementBatch:
        batch = ReplacementBatch(self.units, episode_keys, 0, self.steps, self.ages)
        batch.fail(self.failed)
        return batch

    def rule(self, name: str, settings: Settings) -> Policy:
        """A cycle of the long run may start in any of its years; the best from today is taken."""
        plan = super().rule(name, settings)
        if self.scenario.horizon or not isinstance(plan, Plan) or "first" in settings:
            return plan
        shifts = range(0, plan.months, 12)[:25]
        plans = [replace(plan, ages=np.roll(plan.ages, -shift, axis=1)) for shift in shifts]
        episodes = max(8, min(_PHASE_UNITS // self.scenario.units, 2000))
        if len(plans) == 1:
            return plan
        return max(plans, key=lambda plan: merit(self, plan, episodes, Stream.TUNING))

    def restore(self, arrays: Mapping[str, Array]) -> Policy:
        """A saved plan's first month is a January: that of this year."""
        saved, first = super().restore(arrays), self.units.first_month
        if isinstance(saved, JointRule):
            return replace(saved, table=np.roll(saved.table, -first, axis=0))
        assert isinstance(saved, Plan)
        return replace(saved, ages=np.roll(saved.ages, -first, axis=1))

    def advised(self) -> list[str]:
        if not self.scenario.too_large_for_a_joint_rule():
            return ["age"]
        return ["modified-block", *["own-age"] * (self.scenario.cap == self.scenario.units)]

    def dates(self) -> Array:
        return months_from(self.state.today, self.steps)

    def describe(self, policy: Policy) -> str:
        if self.scenario.horizon or not isinstance(policy, Plan) or policy.months <= 12:
            return ""
        return (
            f"its cycle of {policy.months} months starts where that costs least from today; "
            "another start may be nearly as good, so the dates can jump between two runs"
        )

    def caveats(self) -> list[str]:
        if self.scenario.horizon:
            return []
        return [f"The policy is for the long run, and is followed for {ADVISED_YEARS} years here."]

    def spent(self, batch: Batch) -> dict[str, Floats]:
        totals = batch.ledger * (self.steps / 12)
        return dict(zip(PARTS, totals, strict=False)) | {
            "expected_parts": totals[FAILURES] + totals[JOBS]
        }

    def jobs(self, policy: Policy) -> list[PlannedJob]:
        batch, units, jobs = self.batch(np.zeros(1, np.uint64)), self.units, list[PlannedJob]()
        farms, gains = batch.farms, dict[tuple[int, int], Floats]()
        farms.age[0] = np.where(self.failed, 0, self.ages + 1)
        for step in range(self.steps):
            month, ages, renewed = (
                int(farms.month[0]) - 1,
                farms.age[0],
                batch.jobs(policy(batch.observation)),
            )
            count, failures = int(renewed.sum()), np.flatnonzero(ages == 0).tolist()
            for unit in failures:
                cost = units.corrective[units.kind[unit], month] + units.setup
                jobs.append(
                    PlannedJob(step, *self._named(unit), "replace", cost, "has failed", math.inf)
                )
            trip = 0.0 if len(failures) else units.setup / max(count, 1)
            critical = policy.critical(step) if isinstance(policy, Plan) else None
            for unit in np.flatnonzero(renewed[0]).tolist():
                kind, age, waiting = int(units.kind[unit]), int(ages[unit]), math.nan
                level = None if critical is None else int(critical[unit])
                why = "the plan's month for it" if level else "renewing it pays now"
                reason = renewal_reason(age, month, level, count + len(failures) - 1, why)
                if step < 12 and len(self.names) <= _KINDS_PRICED:
                    if (kind, step) not in gains:
                        gains[kind, step] = self._gains(kind, units.setup / count)[month]
                    waiting = gains[kind, step][:age][-1] + units.setup / count - trip
                cost, urgency = (
                    units.preventive[kind, month] + trip,
                    age / self.fleet.mean_life[kind],
                )
                jobs.append(
                    PlannedJob(step, *self._named(unit), "renew", cost, reason, urgency, waiting)
                )
            batch.step_without_failures(renewed)
            if len(jobs) > MOST_JOBS:
                break
        return jobs

    def _named(self, unit: int) -> tuple[str, str]:
        return self.state.turbines[self.owners[unit]], self.names[self.units.kind[unit]]

    def _gains(self, kind: int, trip: float) -> Floats:
        life, units = self.scenario.components[kind].life, self.units
        hazard = lumped_hazard(life, min(life.months_until(1e-6), MONTHS_PLANNED) + 2)
        return long_run_gains(
            hazard, units.preventive[kind] + trip, units.corrective[kind] + units.setup
        )


build = ReplacementOutlook
