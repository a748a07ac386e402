"""A farm from its state today."""

import math
from collections.abc import Iterator

import numpy as np

from wtmaint.engine.budgets import EpisodeBudget
from wtmaint.engine.fleetstate import FleetState, day_number
from wtmaint.engine.outlook import FleetOutlook, PlannedJob, days_from, hurried
from wtmaint.engine.rules import Settings
from wtmaint.engine.simulator import Batch, Policy, Simulator, Tuner
from wtmaint.models.farm.batch import FarmBatch
from wtmaint.models.farm.plan import Planner
from wtmaint.models.farm.problem import FarmSimulator
from wtmaint.models.farm.scenario import FarmScenario
from wtmaint.models.farm.today import enter_bookings, start_today
from wtmaint.numerics.arrays import Array, Floats
from wtmaint.output.wording import listed

_TUNING_SPEEDUP = 16
# The search for `campaign`, in turbine-days. Condition makes each of them about twice as slow.
_SEARCH = EpisodeBudget(500_000_000, most=2000)
_SEARCH_WITH_CONDITION = EpisodeBudget(270_000_000, most=2000)


class FarmOutlook(FleetOutlook, FarmSimulator):
    phased_action = "repair"
    tunes_coarsely = True

    def __init__(self, scenario: FarmScenario, state: FleetState) -> None:
        super().__init__(scenario, day_number(state.today))
        self.state = state
        self.start = start_today(scenario, self.params, state)
        enter_bookings(scenario, self.params, state)

    def from_new(self) -> FarmSimulator:
        return FarmSimulator(self.scenario)

    def for_tuning(self) -> Simulator:
        return hurried(self.from_new(), _TUNING_SPEEDUP, fewest=4)

    def tune(self, name: str, given: Settings, tuner: Tuner) -> Settings:
        """`campaign` is tuned from today's state, as an aged fleet needs other ages and orders."""
        return tuner(self, name, given) if name == "campaign" else super().tune(name, given, tuner)

    def tuning_budget(self, name: str, parameters: int) -> int:
        search = _SEARCH_WITH_CONDITION if self.params.has_condition else _SEARCH
        return search.episodes(self.scenario.turbines * self.steps)

    def advised(self) -> list[str]:
        return ["campaign", "thresholds"] if self.scenario.has_thresholds else ["campaign"]

    def dates(self) -> Array:
        return days_from(self.state.today, self.steps)

    def caveats(self) -> list[str]:
        """Only those that bear on this state."""
        caveats = ["The plan is for two years of fair weather, so its dates are the earliest."]
        if assumed := list(self._assumptions()):
            caveats.append(listed("Where the state is silent, the advice takes:", assumed))
        if self.state.defective():
            caveats.append(
                "A known defect's part is taken to be ordered when the defect was found, or else "
                "today. In the plan the part lasts as long as its prognosis, or else its median "
                "life. It may fail sooner, which the budget allows for."
            )
        if self.state.bookings:
            caveats.append(
                "Ahead of a booked charter, the same vessel is ordered only if the faults that "
                "need it would lose more by waiting than a further charter costs."
            )
        if self.scenario.discount_rate > 0:
            caveats.append("The budget is in present values, and the plan's costs are not.")
        return caveats

    def _assumptions(self) -> Iterator[str]:
        """What stands in for the empty cells and the missing rows."""
        rows = self.state.rows
        if self.scenario.services:
            yield "a turbine without a `last_serviced` in this year to be still due"
        if self.scenario.inspections:
            yield "an inspection without a `last_inspected` to be due today"
        if any(row.cells["failed"] == 1 and math.isnan(row.cells["failed_on"]) for row in rows):
            yield "a failure without a `failed_on` to have happened today"
        if self.scenario.chartered and not self.state.bookings:
            yield "no charter to be booked (see --booked)"
        if len(self.params.holding):
            yield "a stock without a count of `spares` to lack only what these jobs used"
        if any(row.cells["spares"] >= 0 for row in rows):
            yield "missing spares that no job here accounts for to be ordered today"
        if any(asset.kind in ("substation", "cable") for asset in self.scenario.assets()):
            yield "a substation or a cable without a row to be sound"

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
