"""A farm from its state today. This month takes the place of the model's first January."""

from collections.abc import Iterator

import numpy as np

from wtmaint.engine.fleetstate import FleetState
from wtmaint.engine.outlook import FleetOutlook, PlannedJob, months_from
from wtmaint.engine.simulator import Batch, Policy
from wtmaint.engine.tracing import Step, each_step
from wtmaint.models.grouping.dynamics import Entry, GroupingBatch
from wtmaint.models.grouping.parameters import HAS_FAILED, build_farm
from wtmaint.models.grouping.policies import Calendar, CriticalAges
from wtmaint.models.grouping.problem import GroupingSimulator
from wtmaint.models.grouping.scenario import GroupingScenario
from wtmaint.numerics.arrays import Array, Floats
from wtmaint.output.reasons import renewal_reason

_ENDLESS_LIFE = np.iinfo(np.int32).max


class GroupingOutlook(FleetOutlook, GroupingSimulator):
    def __init__(self, scenario: GroupingScenario, state: FleetState) -> None:
        ages = np.where(state.has_failed, HAS_FAILED, state.months_since("last_renewed"))
        super().__init__(scenario, build_farm(scenario, state.today.month - 1, ages[:, 0]))
        self.state = state

    def from_new(self) -> GroupingSimulator:
        return GroupingSimulator(self.scenario)

    def for_tuning(self) -> GroupingSimulator:
        """Today's farm, because the best month for a calendar depends on the turbines' ages."""
        return GroupingSimulator(self.scenario, self.farm)

    def advised(self) -> list[str]:
        return ["priced" if self.scenario.unsolvable() else "optimal"]

    def dates(self) -> Array:
        return months_from(self.state.today, self.steps, first=1)

    def caveats(self) -> list[str]:
        caveats = [
            "Renewals are planned a month ahead. The budget starts with next month, and books "
            "today's failures then."
        ]
        if self.scenario.start == "random":
            caveats.append("The state file's ages take the place of `start: random`.")
        return caveats

    def ledger_amounts(self, batch: Batch) -> Floats:
        return batch.ledger / self.farm.per_turbine_month

    def parts_used(self, batch: Batch) -> Floats:
        per_year = batch.ledger[Entry.FAILURES] + batch.ledger[Entry.PREVENTIVE_JOBS]
        return np.asarray(per_year * self.steps / 12)

    def jobs_by_step(self, policy: Policy) -> Iterator[list[PlannedJob]]:
        repair = self.farm.corrective[0] + self.farm.setup
        yield self.replace_failed(np.array([repair]), at_once=True)
        batch = self.batch(np.zeros(1, np.uint64))
        for step in each_step(batch, policy, self.steps):
            batch.hidden.life[:] = _ENDLESS_LIFE
            yield list(self._trip(batch, step, policy))

    def _trip(self, batch: GroupingBatch, step: Step, policy: Policy) -> Iterator[PlannedJob]:
        """The jobs that a step's action names."""
        count = int(step.actions[0])
        month = int(batch.observed.month[0]) - 1
        why = "the calendar's month" if isinstance(policy, Calendar) else "the whole trip pays now"
        critical = int(policy.age_in(step.number)) if isinstance(policy, CriticalAges) else None
        savings = self.bound_savings[step.number]
        for place in range(count):
            age = int(batch.observed.age[0, place])
            cost = self.farm.preventive[step.number] + self.farm.setup / count
            yield PlannedJob(
                step=step.number,
                turbine=self.state.turbines[batch.hidden.turbine[0, place]],
                component=self.state.components[0],
                action="renew",
                expected_cost=cost,
                reason=renewal_reason(age, month, critical, count - 1, why),
                urgency=age,
                cost_of_waiting=savings[min(age, len(savings)) - 1] - cost,
            )


build = GroupingOutlook
