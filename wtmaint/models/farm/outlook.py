"""A farm from its state today."""

import math
from collections.abc import Iterator

import numpy as np

from wtmaint.engine.fleetstate import FleetState, day_number
from wtmaint.engine.outlook import FleetOutlook, PlannedJob, days_from, hurried
from wtmaint.engine.simulator import Batch, Policy, Simulator
from wtmaint.inputs.phrases import joined
from wtmaint.models.farm.batch import FarmBatch
from wtmaint.models.farm.plan import Planner
from wtmaint.models.farm.problem import FarmSimulator
from wtmaint.models.farm.scenario import FarmScenario
from wtmaint.models.farm.today import enter_bookings, start_today
from wtmaint.numerics.arrays import Array, Floats

_TUNING_SPEEDUP = 16


class FarmOutlook(FleetOutlook, FarmSimulator):
    phased_action = "repair"

    def __init__(self, scenario: FarmScenario, state: FleetState) -> None:
        super().__init__(scenario, day_number(state.today))
        self.state = state
        self.start = start_today(scenario, self.params, state)
        enter_bookings(scenario, self.params, state)

    def from_new(self) -> FarmSimulator:
        return FarmSimulator(self.scenario)

    def for_tuning(self) -> Simulator:
        return hurried(self.from_new(), _TUNING_SPEEDUP, fewest=4)

    def advised(self) -> list[str]:
        return ["seasonal", "thresholds"] if self.scenario.has_thresholds else ["seasonal"]

    def dates(self) -> Array:
        return days_from(self.state.today, self.steps)

    def caveats(self) -> list[str]:
        """Only those that bear on this state."""
        rows = self.state.rows
        assumed = ["a turbine without a `last_serviced` in this year to be still due"]
        if any(row.cells["failed"] == 1 and math.isnan(row.cells["failed_on"]) for row in rows):
            assumed.append("a failure without a `failed_on` to have happened today")
        if self.scenario.chartered and not self.state.bookings:
            assumed.append("no charter to be booked (see --booked)")
        if len(self.params.holding):
            assumed.append("a stock without a count of `spares` to lack only what these jobs used")
        if any(row.cells["spares"] >= 0 for row in rows):
            assumed.append("missing spares that no job here accounts for to be ordered today")
        if any(asset.kind in ("substation", "cable") for asset in self.scenario.assets()):
            assumed.append("a substation or a cable without a row to be sound")
        caveats = [
            "The plan is for two years of fair weather, so its dates are the earliest. "
            f"It takes {joined(assumed)}."
        ]
        if self.state.bookings:
            caveats.append(
                "Ahead of a booked charter, the same vessel is ordered only if the faults that "
                "need it would lose more by waiting than a further charter costs."
            )
        if self.scenario.discount_rate > 0:
            caveats.append("The budget is in present values, and the plan's costs are not.")
        return caveats

    def budget_unit(self) -> str:
        return self.scenario.discounted(self.scenario.currency)

    def ledger_amounts(self, batch: Batch) -> Floats:
        return batch.ledger * (self.steps / 365)

    def parts_used(self, batch: Batch) -> Floats:
        assert isinstance(batch, FarmBatch)
        return np.asarray(batch.farms.today["parts_fitted"], float)

    def jobs_by_step(self, policy: Policy) -> Iterator[list[PlannedJob]]:
        return Planner(self, self.state).jobs_by_step(policy)


build = FarmOutlook
