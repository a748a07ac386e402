"""The simulator of a backtest: a farm from a day in the past, in the weather that followed."""

from collections.abc import Sequence

import numpy as np

from wtmaint.engine.abilities import Learnable
from wtmaint.engine.fleetstate import FleetState
from wtmaint.engine.montecarlo import Readings
from wtmaint.engine.rules import Settings
from wtmaint.engine.simulator import Batch, Tuner
from wtmaint.engine.training import Training
from wtmaint.models.farm.batch import FarmBatch
from wtmaint.models.farm.problem import FarmSimulator
from wtmaint.models.farm.scenario import FarmScenario
from wtmaint.models.farm.today import enter_bookings, start_today
from wtmaint.numerics.arrays import Floats

_YEARS_AFTER = 2
"""The farm lasts at least so long after the last month, or a rule would let it run down."""


class FarmRerun(FarmSimulator):
    """Policies are tuned and trained in the scenario as it is stated, and not in these months."""

    def __init__(
        self, scenario: FarmScenario, start_date: int, days: int, state: FleetState | None
    ) -> None:
        self.stated = scenario
        changes = {
            "site": scenario.site.as_recorded_from(start_date // 365),
            "weather_years": "replay",
            "years": max(scenario.years, days / 365 + _YEARS_AFTER),
        }
        super().__init__(scenario.model_copy(update=changes), start_date)
        if state:
            self.start = start_today(self.scenario, self.params, state)
            enter_bookings(self.scenario, self.params, state)

    def tune(self, name: str, given: Settings, tuner: Tuner) -> Settings:
        if self.searches(name, given):
            return FarmSimulator(self.stated).tune(name, given, tuner)
        return super().tune(name, given, tuner)

    def for_learning(self, training: Training) -> Learnable:
        return FarmSimulator(self.stated).for_learning(training)


def totals_after(days: Sequence[int]) -> Readings:
    """The turbines' hours of downtime, the MWh and the undiscounted OPEX, each so far."""

    def read(batch: Batch) -> Floats:
        assert isinstance(batch, FarmBatch)
        years = batch.farms.years
        energy = years["possible_energy"] - years["lost_energy"]
        return np.asarray(np.sum([years["downtime"], energy, years["opex"]], axis=2))

    return Readings(days, read)
