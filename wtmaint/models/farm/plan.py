"""The plan of `advise`: what a policy does from today in ideal weather, if nothing more fails."""

import math
from collections.abc import Iterator
from datetime import timedelta
from functools import cached_property

import numpy as np

from wtmaint.engine.fleetstate import Booking, FleetState, day_number
from wtmaint.engine.outlook import PlannedJob
from wtmaint.engine.simulator import Policy
from wtmaint.engine.tracing import each_step
from wtmaint.inputs.phrases import counted
from wtmaint.models.farm import delays, events
from wtmaint.models.farm.batch import FarmBatch
from wtmaint.models.farm.fleet import vessel_names
from wtmaint.models.farm.names import REMOTE
from wtmaint.models.farm.parameters import build_parameters, hourly_incomes
from wtmaint.models.farm.problem import FarmSimulator
from wtmaint.models.farm.processes.production import clock_at
from wtmaint.models.farm.records import RENEWAL, REPAIR, SERVICE
from wtmaint.models.farm.state import VISIT
from wtmaint.models.farm.tasks import list_tasks
from wtmaint.models.farm.today import asset_names, enter_bookings
from wtmaint.models.farm.work import Service
from wtmaint.numerics.arrays import Array, Floats
from wtmaint.sites.series import MONTH_OF_DAY
from wtmaint.sites.years import HOURS

_DAYS_PLANNED = 730


class Planner:
    """Plays one ideal episode, and words its orders and visits as the rows of a plan."""

    def __init__(self, simulator: FarmSimulator, state: FleetState) -> None:
        """The simulator starts from the state."""
        self.scenario = simulator.scenario
        self.params = simulator.params
        self.state = state
        self._today = simulator.start_date
        self._given = simulator.start.units
        self._tasks = list_tasks(self.scenario)
        self._assets = self.scenario.assets()
        self._names = asset_names(self.scenario, state)
        self._vessel_names = vessel_names(self.scenario)
        self._incomes = hourly_incomes(self.params)
        ideal = build_parameters(self.scenario, self._today, is_ideal=True)
        enter_bookings(self.scenario, ideal, state)
        self._batch = FarmBatch(
            ideal,
            simulator.charges,
            simulator.vessel_names,
            np.zeros(1, np.uint64),
            simulator.start,
            events.room_in_log(ideal, 1),
        )

    def jobs_by_step(self, policy: Policy) -> Iterator[list[PlannedJob]]:
        """A job is listed with its first visit, and each further phase with its own."""
        farms = self._batch.farms
        booked = [self._booked(booking) for booking in self.state.bookings]
        under_way = set()
        last_phases: dict[tuple[int, int], int] = {}
        for step in each_step(self._batch, policy, min(self.params.days, _DAYS_PLANNED)):
            fleet_before = farms.fleet[0].copy()
            born = farms.units["born"][0].copy()
            clocks = [clock_at(asset, 24 * step.number) for asset in farms.assets[0]]
            step.take()

            jobs = [job for job in booked if job.step == step.number]
            jobs += self._orders(step.number, fleet_before, farms.fleet[0])
            log = events.take_log(farms)[1]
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

    def _orders(self, step: int, before: Array, after: Array) -> list[PlannedJob]:
        """The day's new orders, found from the fleet before and after it."""
        hire = self.params.hire[step]
        is_booked = (hire["booked_days"] > 0) & (hire["booked_in"] == 0)
        has_arrived = (after["charters"] > before["charters"]) & ~is_booked
        is_ordered = (after["charter_starts_in"] >= 0) | has_arrived
        new_orders = np.flatnonzero(is_ordered & (before["charter_starts_in"] < 0)).tolist()
        return [self._order(step, k, before[k], after[k]) for k in new_orders]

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
        day_rate = self.params.hire["day_rate"][min(step + wait, self.params.days), number]
        cost = vessel["craft_count"] * (vessel["fee"] + day_rate * vessel["charter_days"])
        reason = f"it arrives after {counted(wait, 'day')}"
        if waiting := int(before["jobs_waiting"]):
            longest = counted(round(before["longest_wait_days"]), "day")
            reason = f"for {counted(waiting, 'job')} after a wait of {longest}; {reason}"
        return PlannedJob(step, "", self._vessel_names[number], "charter", cost, reason, math.inf)

    def _booked(self, booking: Booking) -> PlannedJob:
        """The plan's row for the arrival of a booked vessel, with what is still to pay."""
        number = self._vessel_names.index(booking.vessel)
        vessel = self.params.vessels[number]
        is_on_site = booking.first < self.state.today
        first = max(day_number(booking.first) - self._today, 0)
        end = min(day_number(booking.last) - self._today + 1, self.params.days)
        hire = self.params.hire["day_rate"][first:end, number].sum()
        cost = vessel["craft_count"] * (hire + (0.0 if is_on_site else vessel["fee"]))
        reason = f"it {'is on site' if is_on_site else 'arrives, and stays'} until {booking.last}"
        return PlannedJob(first, "", booking.vessel, "booked", cost, reason, math.inf)

    def _visit(self, visit: np.void, age_hours: float, begins_job: bool) -> PlannedJob:
        """The plan's row for the first visit of a phase.

        A job's parts are charged to the phase with which it begins. That is a phase in port if
        another job has towed the turbine there.
        """
        number = int(visit["asset"])
        day = int(visit["day"])
        task = self._tasks[visit["task"]]
        record = self.params.tasks[visit["task"]]
        given = self._given[self._unit_of(visit)]
        position = visit["phase"] - record["first_phase"]
        hours = self.params.phases["hours"][visit["phase"]]
        means = self._means(visit)
        if task.kind == REPAIR and position == given["position"] and given["hours_done"] > 0:
            hours -= given["hours_done"]
            means += f", for the last {hours:g} hours"
        cost = hours * self._incomes[number]
        cost += record["parts"] if position == 0 or begins_job else 0.0
        is_shared = self._assets[number].kind == "shared"
        where = "" if is_shared and task.kind == REPAIR else self._names[number]

        if isinstance(task.source, Service):
            component = "all" if task.name == "service" else task.name
            reason = f"its {_interval(task.source, record['hours'])}, {self._by(visit)}"
            reason = f"{reason}; {means}" if task.work.phases else reason
            return PlannedJob(day, where, component, "service", cost, reason)
        if task.kind == RENEWAL:
            repair = self.params.units["task"][self._unit_of(visit)]
            worn = age_hours / self.params.tasks["scale_hours"][repair]
            reason = f"age {age_hours / HOURS:.1f} years, {worn:.0%} of its scale; {means}"
            return PlannedJob(day, where, task.name, "renew", cost, reason, worn)
        waiting = record["derate"] * self._income_until_next_chance(number, visit["vessel"], day)
        reason = f"failed on {self._date(given['since'])}" if given["since"] else "has failed"
        if begins_job and given["ready"] > 0:
            reason += f"; its part comes on {self._date(given['ready'])}"
        reason += f"; {means}"
        return PlannedJob(day, where, task.name, "repair", cost, reason, math.inf, waiting)

    def _date(self, hour: float) -> str:
        return str(self.state.today + timedelta(days=hour // 24))

    def _means(self, visit: np.void) -> str:
        """A visit's phase, team and vessel, in words."""
        team = int(visit["team"])
        means = f"{counted(team, 'technician')}, {self._by(visit)}" if team else self._by(visit)
        work = self._tasks[visit["task"]].work
        if not work.phases:
            return means
        position = visit["phase"] - self.params.tasks["first_phase"][visit["task"]]
        return f"{events.phase_name(work.steps[position]) or f'phase {position + 1}'}: {means}"

    def _by(self, visit: np.void) -> str:
        vessel = self._vessel_names[visit["vessel"]]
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
