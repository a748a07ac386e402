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
from wtmaint.models.farm import delays, events, timetable
from wtmaint.models.farm.batch import FarmBatch
from wtmaint.models.farm.fleet import vessel_names
from wtmaint.models.farm.names import REMOTE
from wtmaint.models.farm.parameters import build_parameters, hourly_incomes
from wtmaint.models.farm.problem import FarmSimulator
from wtmaint.models.farm.processes.production import clock_at
from wtmaint.models.farm.processes.starting import Start, as_built
from wtmaint.models.farm.records import RENEWAL, REPAIR, SERVICE
from wtmaint.models.farm.scenario import FarmScenario
from wtmaint.models.farm.state import VISIT
from wtmaint.models.farm.tasks import list_tasks
from wtmaint.models.farm.work import Service
from wtmaint.numerics.arrays import Array, Floats
from wtmaint.sites.series import MONTH_OF_DAY
from wtmaint.sites.years import HOURS

_TUNING_SPEEDUP = 16
_DAYS_PLANNED = 730


class FarmOutlook(FleetOutlook, FarmSimulator):
    phased_action = "repair"

    def __init__(self, scenario: FarmScenario, state: FleetState) -> None:
        super().__init__(scenario, 365 * state.today.year + state.day_of_year)
        self.state = state
        self._tasks = list_tasks(scenario)
        self._assets = scenario.assets()
        self._incomes = hourly_incomes(self.params)
        self.start = self._start_today()

    def from_new(self) -> FarmSimulator:
        return FarmSimulator(self.scenario)

    def for_tuning(self) -> Simulator:
        return hurried(self.from_new(), _TUNING_SPEEDUP, fewest=4)

    def advised(self) -> list[str]:
        return ["seasonal", "thresholds"] if self.scenario.has_thresholds else ["seasonal"]

    def dates(self) -> Array:
        return days_from(self.state.today, self.steps)

    def caveats(self) -> list[str]:
        caveats = [
            "The plan is for two years of fair weather, so its dates are the earliest. It takes "
            "no vessel to be on order, every failure to have happened today, and a turbine without "
            "a `last_serviced` in this year to be still due."
        ]
        if len(self.params.holding):
            caveats.append("It takes all spares to be in stock, before today's failures use any.")
        if any(asset.kind in ("substation", "cable") for asset in self._assets):
            caveats.append(
                "It takes the layout's substations and cables to be sound. To plan for one that "
                "has failed, describe it in `shared_assets`."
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
        """A job is listed with its first visit, and each further phase with its own."""
        params = build_parameters(self.scenario, self.start_date, is_ideal=True)
        batch = FarmBatch(
            params,
            self.charges,
            self.vessel_names,
            np.zeros(1, np.uint64),
            self.start,
            events.room_in_log(params, 1),
        )
        fleet = batch.farms.fleet[0]
        under_way = set()
        last_phases: dict[tuple[int, int], int] = {}
        for step in each_step(batch, policy, min(self.steps, _DAYS_PLANNED)):
            fleet_before = fleet.copy()
            born = batch.farms.units["born"][0].copy()
            clocks = [clock_at(asset, 24 * step.number) for asset in batch.farms.assets[0]]
            step.take()

            has_arrived = fleet["charters"] > fleet_before["charters"]
            is_ordered = (fleet["charter_starts_in"] >= 0) | has_arrived
            new_orders = np.flatnonzero(
                is_ordered & (fleet_before["charter_starts_in"] < 0)
            ).tolist()
            jobs = [self._order(step.number, k, fleet_before[k], fleet[k]) for k in new_orders]
            log = events.take_log(batch.farms)[1]
            for visit in np.sort(log[log["event"] == VISIT], order=["asset", "from_hour"]):
                unit = self._unit_of(visit)
                work = (unit, visit["phase"], self._round(visit))
                if work not in under_way:
                    begins = last_phases.get((unit, visit["task"]), math.inf) > visit["phase"]
                    jobs.append(self._visit(visit, clocks[visit["asset"]] - born[unit], begins))
                last_phases[unit, visit["task"]] = visit["phase"]
                under_way.add(work)
                if visit["finished"]:
                    under_way.remove(work)
            yield jobs

    def _start_today(self) -> Start:
        """Parts that the state file does not cover start as the scenario has them."""
        ages, failed, service_due = as_built(self.params)
        since_service = np.fmin.reduce(self.state.values["last_serviced"], axis=1, initial=np.inf)
        for index, unit in enumerate(self.params.units):
            task = self._tasks[unit["task"]]
            asset = self._assets[unit["asset"]]
            is_turbine = asset.kind == "turbine"
            if isinstance(task.source, Service):
                days = since_service[unit["asset"]] if is_turbine else math.inf
                service_due[index] = self._is_due(task.source, days)
                if task.source.every_running_days and not service_due[index]:
                    ages[index] = 24 * days
                continue
            row = self.state.shared.get(asset.name, {}) if asset.kind == "shared" else {}
            if is_turbine:
                place = unit["asset"], self.state.components.index(task.name)
                row = {column: values[place] for column, values in self.state.values.items()}
            ages[index] = 24 * row.get("last_renewed", math.nan)
            failed[index] = row.get("failed") == 1
        return Start(ages, failed, service_due)

    def _is_due(self, service: Service, days_since: float) -> bool:
        """Whether its last round fell due after the last service. One due today comes anyway."""
        if service.every_running_days:
            return days_since >= service.every_running_days
        today = self.start_date
        rounds = timetable.rounds(self.scenario, service, today, today + 1)
        last_due = max((due for due, _ in rounds if due <= today), default=today)
        leap_day = self.state.today.timetuple().tm_yday - 1 - self.state.day_of_year
        return last_due < today and days_since > today - last_due + leap_day

    def _unit_of(self, visit: np.void) -> int:
        """The unit that a visit is for. A renewal has that of its component."""
        units = self.params.units
        tasks = self.params.tasks
        asset = self.params.assets[visit["asset"]]
        own = units["task"][asset["first_unit"] : asset["end_unit"]]
        is_it = (own == visit["task"]) | (tasks["renewal"][own] == visit["task"])
        return int(asset["first_unit"] + is_it.argmax())

    def _round(self, visit: np.void) -> int:
        """Tells the rounds of a service apart, as one visit may run on into the next."""
        if self._tasks[visit["task"]].kind != SERVICE:
            return 0
        return int(self.params.calendar["year"][visit["day"]])

    def _order(self, step: int, number: int, before: np.void, after: np.void) -> PlannedJob:
        vessel = self.params.vessels[number]
        wait = int(after["charter_starts_in"]) + 1
        day_rate = self.params.hire["day_rate"][min(step + wait, self.steps), number]
        cost = vessel["craft_count"] * (vessel["fee"] + day_rate * vessel["charter_days"])
        reason = f"it arrives after {counted(wait, 'day')}"
        if waiting := int(before["jobs_waiting"]):
            longest = counted(round(before["longest_wait_days"]), "day")
            reason = f"for {counted(waiting, 'job')} after a wait of {longest}; {reason}"
        return PlannedJob(step, "", self.vessel_names[number], "charter", cost, reason, math.inf)

    def _visit(self, visit: np.void, age_hours: float, begins_job: bool) -> PlannedJob:
        """The plan's row for the first visit of a phase.

        A job's parts are charged to the phase with which it begins. That is a phase in port if
        another job has towed the turbine there.
        """
        number = int(visit["asset"])
        day = int(visit["day"])
        task = self._tasks[visit["task"]]
        record = self.params.tasks[visit["task"]]
        position = visit["phase"] - record["first_phase"]
        step = task.work.steps[position]
        cost = self.params.phases["hours"][visit["phase"]] * self._incomes[number]
        cost += record["parts"] if position == 0 or begins_job else 0.0
        vessel = vessel_names(self.scenario)[visit["vessel"]]
        by_vessel = self._by(vessel)
        team = int(visit["team"])
        means = f"{counted(team, 'technician')}, {by_vessel}" if team else by_vessel
        if task.work.phases:
            means = f"{events.phase_name(step) or f'phase {position + 1}'}: {means}"
        asset = self._assets[number]
        where = self.state.turbines[number] if asset.kind == "turbine" else asset.name
        where = "" if asset.kind == "shared" and task.kind == REPAIR else where

        if isinstance(task.source, Service):
            component = "all" if task.name == "service" else task.name
            reason = f"its {_interval(task.source, record['hours'])}, {by_vessel}"
            reason = f"{reason}; {means}" if task.work.phases else reason
            return PlannedJob(day, where, component, "service", cost, reason)
        if task.kind == RENEWAL:
            repair = self.params.units["task"][self._unit_of(visit)]
            worn = age_hours / self.params.tasks["scale_hours"][repair]
            reason = f"age {age_hours / HOURS:.1f} years, {worn:.0%} of its scale; {means}"
            return PlannedJob(day, where, task.name, "renew", cost, reason, worn)
        waiting = record["derate"] * self._income_until_next_chance(number, visit["vessel"], day)
        reason = f"has failed; {means}"
        return PlannedJob(day, where, task.name, "repair", cost, reason, math.inf, waiting)

    def _by(self, vessel: str) -> str:
        if vessel in self.scenario.vessels:
            return f"by {vessel}"
        return "remotely" if vessel == REMOTE else "in port"

    def _income_until_next_chance(self, number: int, vessel: int, day: int) -> float:
        """The income of all the turbines that this asset stops, until the next workable day."""
        params = self.params
        asset = self.params.assets[number]
        stopped = np.append(params.links[asset["first_behind"] : asset["end_behind"]], number)
        curves = params.assets["curve"][stopped[stopped < params.turbines]]
        month = MONTH_OF_DAY[params.calendar["day_of_year"][day]]
        return float(self._incomes_by_month[curves, vessel, month].sum())

    @cached_property
    def _incomes_by_month(self) -> Floats:
        return delays.income_until_next_chance(self.params)


def _interval(service: Service, hours: float) -> str:
    days = service.every_days or service.every_running_days
    if not days and service.every_months in (None, 12):
        return f"yearly {hours:g} hours"
    interval = counted(round(days), "day") if days else counted(service.every_months or 0, "month")
    return f"{hours:g} hours, every {interval}"


build = FarmOutlook
