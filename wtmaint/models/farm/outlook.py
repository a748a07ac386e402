"""A farm from its state today."""

import math
from collections.abc import Iterator
from functools import cached_property

import numpy as np

from wtmaint.engine.fleetstate import FleetState
from wtmaint.engine.outlook import FleetOutlook, PlannedJob, days_from, hurried
from wtmaint.engine.simulator import Batch, Policy, Simulator
from wtmaint.engine.tracing import each_step
from wtmaint.inputs.phrases import counted
from wtmaint.models.farm import delays
from wtmaint.models.farm.dynamics import FarmBatch, Start
from wtmaint.models.farm.parameters import in_fair_weather
from wtmaint.models.farm.problem import FarmSimulator
from wtmaint.models.farm.scenario import FarmScenario
from wtmaint.models.farm.state import NO_JOB, SERVICE
from wtmaint.numerics.arrays import Array, Floats, Keys
from wtmaint.sites.series import MONTH_OF_DAY
from wtmaint.sites.years import HOURS

_TUNING_SPEEDUP = 16
_DAYS_PLANNED = 730


class FarmOutlook(FleetOutlook, FarmSimulator):
    def __init__(self, scenario: FarmScenario, state: FleetState) -> None:
        super().__init__(scenario, state.day_of_year)
        self.state = state
        days_since_service = np.fmin.reduce(state.values["last_serviced"], axis=1, initial=np.inf)
        was_serviced_this_year = days_since_service < state.today.timetuple().tm_yday
        self.start = Start(
            ages=24 * self._by_unit("last_renewed"),
            failed=self._by_unit("failed") == 1,
            # On 1 January the model itself makes the service fall due.
            service_due=~was_serviced_this_year & (state.day_of_year > 0),
        )

    def from_new(self) -> FarmSimulator:
        return FarmSimulator(self.scenario)

    def for_tuning(self) -> Simulator:
        return hurried(self.from_new(), _TUNING_SPEEDUP, fewest=4)

    def batch(self, episode_keys: Keys) -> FarmBatch:
        return FarmBatch(self.layout, self.vessel_names, episode_keys, self.start)

    def advised(self) -> list[str]:
        return ["seasonal"]

    def dates(self) -> Array:
        return days_from(self.state.today, self.steps)

    def caveats(self) -> list[str]:
        caveats = [
            "The plan is for two years of fair weather, so its dates are the earliest. It takes "
            "no vessel to be on order, every failure to have happened today, and a turbine without "
            "a `last_serviced` in this year to be still due."
        ]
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
        layout = in_fair_weather(self.layout)
        batch = FarmBatch(layout, self.vessel_names, np.zeros(1, np.uint64), self.start)
        assets, units, fleet = batch.farms.assets[0], batch.farms.units[0], batch.farms.fleet[0]
        begun = set()  # A job of several days is listed on its first.
        for step in each_step(batch, policy, min(self.steps, _DAYS_PLANNED)):
            units["fails"] = np.inf
            assets["next_failure"] = np.inf
            fleet_before = fleet.copy()
            lives = units["lives"].copy()
            ages = assets["clock"][layout.unit_asset] - units["born"]
            step.take()

            has_arrived = fleet["charters"] > fleet_before["charters"]
            is_ordered = (fleet["charter_starts_in"] >= 0) | has_arrived
            new_orders = np.flatnonzero(is_ordered & (fleet_before["charter_starts_in"] < 0))
            jobs = [self._order(step.number, k, fleet_before[k]) for k in new_orders.tolist()]
            year = (step.number + self.state.day_of_year) // 365
            for asset in np.flatnonzero(assets["job"] != NO_JOB).tolist():
                unit = int(assets["job"][asset])
                job = (asset, unit, year if unit == SERVICE else lives[unit])
                if job in begun:
                    continue
                begun.add(job)
                if unit == SERVICE:
                    jobs.append(self._service(step.number, asset))
                elif assets["renews"][asset]:
                    jobs.append(self._renewal(step.number, unit, ages[unit]))
                else:
                    jobs.append(self._repair(step.number, unit))
            yield jobs

    def _by_unit(self, column: str) -> Floats:
        """A column of the state file, in the order of the units, with 0 for an empty cell."""
        shared_rows = (self.state.shared.get(a.name, {}) for a in self.scenario.shared_assets)
        values = [*self.state.values[column].ravel(), *(row.get(column, 0) for row in shared_rows)]
        return np.asarray(np.nan_to_num(values), float)

    def _order(self, step: int, number: int, fleet: np.void) -> PlannedJob:
        vessel = self.layout.vessels[number]
        cost = vessel["number"] * (vessel["fee"] + vessel["day_rate"] * vessel["charter_days"])
        reason = f"it arrives after {counted(int(vessel['lead_days']), 'day')}"
        if waiting := int(fleet["jobs_waiting"]):
            longest = counted(round(fleet["longest_wait_days"]), "day")
            reason = f"for {counted(waiting, 'job')} after a wait of {longest}; {reason}"
        return PlannedJob(step, "", self.vessel_names[number], "charter", cost, reason, math.inf)

    def _service(self, step: int, turbine: int) -> PlannedJob:
        service = self.scenario.service
        assert service
        cost = service.parts + service.hours * self._hourly_income
        reason = f"its yearly {service.hours:g} hours, by {service.vessel}"
        return PlannedJob(step, self.state.turbines[turbine], "all", "service", cost, reason)

    def _renewal(self, step: int, unit: int, age_hours: float) -> PlannedJob:
        kind = self.layout.kinds[self.layout.unit_kind[unit]]
        worn = age_hours / kind["scale_hours"]
        cost = kind["renewal_parts"] + kind["renewal_hours"] * self._hourly_income
        reason = f"age {age_hours / HOURS:.1f} years, {worn:.0%} of its scale"
        return self._job_on(unit, step, "renew", cost, reason, urgency=worn)

    def _repair(self, step: int, unit: int) -> PlannedJob:
        layout = self.layout
        kind = layout.kinds[layout.unit_kind[unit]]
        shared = layout.unit_asset[unit] - layout.turbines
        turbines_stopped = 1 if shared < 0 else int(layout.feeds[shared].sum())
        cost = kind["parts"] + kind["hours"] * self._hourly_income * turbines_stopped
        job = self._job_on(unit, step, "repair", cost, "has failed", urgency=math.inf)
        month = MONTH_OF_DAY[(self.state.day_of_year + step) % 365]
        income = self._income_until_next_chance[kind["vessel"], month]
        return job._replace(cost_of_waiting=income * turbines_stopped * kind["derate"])

    def _job_on(
        self, unit: int, step: int, action: str, cost: float, reason: str, urgency: float
    ) -> PlannedJob:
        """A job with the names of the unit's turbine and component, and with its means."""
        layout, scenario = self.layout, self.scenario
        asset = layout.unit_asset[unit]
        turbine = self.state.turbines[asset] if asset < layout.turbines else ""
        part = (*scenario.components, *scenario.shared_assets)[layout.unit_kind[unit]]
        reason += f"; {counted(part.technicians, 'technician')}, by {part.vessel}"
        return PlannedJob(step, turbine, part.name, action, cost, reason, urgency)

    @cached_property
    def _income_until_next_chance(self) -> Floats:
        return delays.income_until_next_chance(self.layout)

    @property
    def _hourly_income(self) -> float:
        """One turbine's, on average over the year."""
        return float(self.layout.terms["mean_income"][0])


build = FarmOutlook
