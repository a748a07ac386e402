"""A farm from its state today. This month stands in for the model's first January."""

import math

import numpy as np

from wtmaint.engine.fleetstate import FleetState
from wtmaint.engine.outlook import MOST_JOBS, Outlook, PlannedJob, months_from
from wtmaint.engine.protocols import Problem
from wtmaint.engine.simulator import Batch, Policy
from wtmaint.engine.training import Training
from wtmaint.models.grouping.dynamics import FAILURES, JOBS, PARTS, GroupingBatch, as_jobs
from wtmaint.models.grouping.parameters import build_farm
from wtmaint.models.grouping.policies import Calendar, CriticalAges
from wtmaint.models.grouping.problem import GroupingProblem
from wtmaint.models.grouping.scenario import GroupingScenario
from wtmaint.numerics.arrays import Array, Floats
from wtmaint.output.reasons import renewal_reason
from wtmaint.renewals.unit import renewal_savings

_FAILED = -1


class GroupingOutlook(Outlook, GroupingProblem):
    def __init__(self, scenario: GroupingScenario, state: FleetState) -> None:
        ages = np.where(state.values["failed"] == 1, _FAILED, state.months_since("last_renewed"))
        farm = build_farm(scenario, state.today.month - 1, ages[:, 0])
        super().__init__(scenario, farm)
        self.state = state

    def for_tuning(self) -> Problem:
        return GroupingProblem(self.scenario, self.farm)

    def for_learning(self, training: Training) -> Problem:
        return GroupingProblem(self.scenario).for_learning(training)

    def advised(self) -> list[str]:
        return ["priced" if self.scenario.unsolvable() else "optimal"]

    def dates(self) -> Array:
        return months_from(self.state.today, self.steps, first=1)

    def describe(self, policy: Policy) -> str:
        return ""

    def caveats(self) -> list[str]:
        return [
            "Renewals are planned a month ahead. The budget starts with next month, and books "
            "today's failures then."
        ]

    def spent(self, batch: Batch) -> dict[str, Floats]:
        costs = dict(zip(PARTS, batch.ledger / self.farm.weight, strict=False))
        return costs | {
            "expected_parts": batch.ledger[[FAILURES, JOBS]].sum(axis=0) * self.steps / 12
        }

    def jobs(self, policy: Policy) -> list[PlannedJob]:
        farm, names, (part,) = self.farm, self.state.turbines, self.state.components
        batch, worth = (
            GroupingBatch(farm, np.zeros(1, np.uint64)),
            renewal_savings(self._bound_costs),
        )
        farms, repair = batch.farms, farm.corrective[0] + farm.setup
        jobs = [
            PlannedJob(0, names[k], part, "replace", repair, "has failed", math.inf, at_once=True)
            for k in np.flatnonzero(farm.first_ages == _FAILED)
        ]
        for step in range(self.steps):
            farms.life[:] = np.iinfo(np.int32).max
            named, month = as_jobs(policy(batch.observation), 1, farm), int(farms.month[0]) - 1
            count, critical = int(named[0]), None
            why = (
                "the calendar's month"
                if isinstance(policy, Calendar)
                else "the whole trip pays now"
            )
            if isinstance(policy, CriticalAges):
                critical = int(policy.ages[(step + 1) % len(policy.ages)])
            for age, turbine in zip(farms.age[0, :count].tolist(), farms.turbine[0], strict=False):
                cost = farm.preventive[step] + farm.setup / count
                reason = renewal_reason(age, month, critical, count - 1, why)
                waiting = worth[step, min(age, worth.shape[1]) - 1] - cost
                jobs.append(
                    PlannedJob(step, names[turbine], part, "renew", cost, reason, age, waiting)
                )
            batch.step(named)
            if len(jobs) > MOST_JOBS:
                break
        return jobs


build = GroupingOutlook
