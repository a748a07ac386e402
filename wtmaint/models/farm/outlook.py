"""A farm from its state today."""

import math

import numpy as np

from wtmaint.engine.fleetstate import FleetState
from wtmaint.engine.outlook import Outlook, PlannedJob, days_from
from wtmaint.engine.protocols import Problem
from wtmaint.engine.simulator import Batch, Policy
from wtmaint.engine.training import Training
from wtmaint.inputs.phrases import counted
from wtmaint.models.farm.dynamics import PARTS, FarmBatch, Start
from wtmaint.models.farm.parameters import in_fair_weather
from wtmaint.models.farm.problem import FarmProblem
from wtmaint.models.farm.scenario import FarmScenario
from wtmaint.models.farm.state import NO_JOB, SERVICE
from wtmaint.numerics.arrays import Array, Floats, Keys

_TUNING_SHARE = 16
"""A planner is waiting, so a rule is tuned on this many times fewer episodes."""
_DAYS_PLANNED = 730


class FarmOutlook(Outlook, FarmProblem):
    def __init__(self, scenario: FarmScenario, state: FleetState) -> None:
        super().__init__(scenario, state.day_of_year)
        self.state, shared = state, [state.shared.get(a.name, {}) for a in scenario.shared_assets]

        def by_unit(column: str) -> Floats:
            values = [*state.values[column].ravel(), *(row.get(column, 0) for row in shared)]
            return np.asarray(np.nan_to_num(values), float)

        serviced = np.fmin.reduce(state.values["last_serviced"], axis=1, initial=np.inf)
        is_due = ~(serviced < state.today.timetuple().tm_yday) & (state.day_of_year > 0)
        self.start = Start(24 * by_unit("last_renewed"), by_unit("failed") == 1, is_due)

    def for_tuning(self) -> Problem:
        return FarmProblem(self.scenario).hurried(_TUNING_SHARE, fewest=4)

    def for_learning(self, training: Training) -> Problem:
        return FarmProblem(self.scenario)

    def batch(self, episode_keys: Keys) -> FarmBatch:
        return FarmBatch(self.layout, self.names, episode_keys, self.start)

    def advised(self) -> list[str]:
        return ["seasonal"]

    def dates(self) -> Array:
        return days_from(self.state.today, self.steps)

    def caveats(self) -> list[str]:
        is_discounted = self.scenario.discount_rate > 0
        return [
            "The plan is for two years of fair weather, so its dates are the earliest. It takes "
            "no vessel to be on order, every failure to have happened today, and a turbine without "
            "a `last_serviced` in this year to be still due.",
            *["The budget is discounted to today, and the plan's costs are not."] * is_discounted,
        ]

    def spent(self, batch: Batch) -> dict[str, Floats]:
        assert isinstance(batch, FarmBatch)
        costs = dict(zip(PARTS, batch.ledger * (self.steps / 365), strict=False))
        return costs | {"expected_parts": batch.farms.today["parts_fitted"].astype(float)}

    def jobs(self, policy: Policy) -> list[PlannedJob]:
        layout, jobs, begun = in_fair_weather(self.layout), [], set()
        batch = FarmBatch(layout, self.names, np.zeros(1, np.uint64), self.start)
        assets, units, fleet = (array[0] for array in batch.farms[1:4])
        for step in range(min(self.steps, _DAYS_PLANNED)):
            units["fails"] = assets["next_failure"] = np.inf
            before, lives, ages = (
                fleet.copy(),
                units["lives"].copy(),
                assets["clock"][layout.unit_asset] - units["born"],
            )
            batch.step(policy(batch.observation))
            is_ordered = (fleet["charter_starts_in"] >= 0) | (
                fleet["charters"] > before["charters"]
            )
            for number in np.flatnonzero(is_ordered & (before["charter_starts_in"] < 0)):
                jobs.append(self._order(step, int(number), before[number]))
            for number in np.flatnonzero(assets["job"] != NO_JOB):
                unit = int(assets["job"][number])
                year = (step + self.state.day_of_year) // 365
                if (key := (number, unit, year if unit == SERVICE else lives[unit])) not in begun:
                    begun.add(key)
                    jobs.append(self._visit(step, int(number), assets[number], ages))
        return jobs

    def _order(self, step: int, number: int, fleet: np.void) -> PlannedJob:
        vessel = self.layout.vessels[number]
        cost = vessel["number"] * (vessel["fee"] + vessel["day_rate"] * vessel["charter_days"])
        reason = f"it arrives after {counted(int(vessel['lead_days']), 'day')}"
        if waiting := int(fleet["jobs_waiting"]):
            longest = counted(round(fleet["longest_wait_days"]), "day")
            reason = f"for {counted(waiting, 'job')} after a wait of {longest}; {reason}"
        return PlannedJob(step, "", self.names[number], "charter", cost, reason, math.inf)

    def _visit(self, step: int, number: int, asset: np.void, ages: Floats) -> PlannedJob:
        layout, scenario, unit = self.layout, self.scenario, int(asset["job"])
        turbine = self.state.turbines[number] if number < layout.turbines else ""
        income = float(layout.terms["mean_income"][0])
        if unit == SERVICE and (service := scenario.service):
            reason = f"its yearly {service.hours:g} hours, by {service.vessel}"
            return PlannedJob(
                step, turbine, "all", "service", service.parts + service.hours * income, reason
            )
        kind, part = (
            layout.kinds[layout.unit_kind[unit]],
            (*scenario.components, *scenario.shared_assets)[layout.unit_kind[unit]],
        )
        stopped = 1 if turbine else int(layout.feeds[number - layout.turbines].sum())
        means = f"{counted(part.technicians, 'technician')}, by {part.vessel}"
        if asset["renews"]:
            worn = ages[unit] / kind["scale_hours"]
            reason = f"age {ages[unit] / 8760:.1f} years, {worn:.0%} of its scale; {means}"
            cost = kind["renewal_parts"] + kind["renewal_hours"] * income
            return PlannedJob(step, turbine, part.name, "renew", cost, reason, worn)
        cost, waiting = (
            part.parts + part.hours * income * stopped,
            24 * income * stopped * kind["derate"],
        )
        return PlannedJob(
            step, turbine, part.name, "repair", cost, f"has failed; {means}", math.inf, waiting
        )


build = FarmOutlook
