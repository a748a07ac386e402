"""The visits of a plan as its rows: what each is for, why, by what means and at what cost."""

import math
from collections.abc import Iterator
from datetime import timedelta
from functools import cached_property

import numpy as np

from wtmaint.engine.fleetstate import FleetState
from wtmaint.engine.outlook import PlannedJob
from wtmaint.inputs.phrases import counted, joined
from wtmaint.models.farm import delays, events
from wtmaint.models.farm.condition import Inspection, Severity
from wtmaint.models.farm.fleet import vessel_names
from wtmaint.models.farm.keys import FarmKeys
from wtmaint.models.farm.names import REMOTE
from wtmaint.models.farm.parameters import hourly_incomes
from wtmaint.models.farm.processes.production import clock_at
from wtmaint.models.farm.processes.starting import Start
from wtmaint.models.farm.records import RENEWAL, REPAIR, SERVICE, Parameters
from wtmaint.models.farm.state import FAILURE, VISIT, Farm
from wtmaint.models.farm.tasks import list_tasks
from wtmaint.models.farm.today import asset_names
from wtmaint.models.farm.work import Service
from wtmaint.numerics.arrays import Array, Floats
from wtmaint.sites.series import MONTH_OF_DAY
from wtmaint.sites.years import HOURS


class PlannedVisits:
    """Follows an episode's log. A job is listed with the first visit of each of its phases."""

    def __init__(
        self, scenario: FarmKeys, params: Parameters, state: FleetState, start: Start
    ) -> None:
        self.scenario = scenario
        self.params = params
        self.state = state
        self._tasks = list_tasks(scenario)
        self._assets = scenario.assets()
        self._names = asset_names(scenario, state)
        self._vessel_names = vessel_names(scenario)
        self._incomes = hourly_incomes(params)
        self._under_way: set[tuple[int, int, int]] = set()
        self._last_phases: dict[tuple[int, int], int] = {}
        # These are by unit.
        self._open = {k: given for k, given in enumerate(start.units) if given["has_job"]}
        self._defects = dict(zip(params.watched["unit"].tolist(), start.watched, strict=True))
        self._fails_at: dict[int, float] = {}
        self._ages = np.zeros(len(params.units))
        self._damages = np.zeros(len(params.units))

    def note_morning(self, farms: Farm, day: int) -> None:
        """Keep the parts' ages and believed damages, which the day's work may reset."""
        clocks = np.array([clock_at(asset, 24 * day) for asset in farms.assets[0]])
        self._ages = clocks[self.params.units["asset"]] - farms.units["born"][0]
        self._damages[self.params.blades["unit"]] = farms.readings["damage"][0]

    def rows(self, log: Array) -> Iterator[PlannedJob]:
        """From one day's events."""
        for event in np.sort(log, order=["asset", "from_hour"]):
            if event["event"] == FAILURE:
                self._fails_at[self._unit_of(event)] = 24.0 * event["day"]
            elif event["event"] == VISIT:
                yield from self._follow(event, self._unit_of(event))

    def _follow(self, visit: np.void, unit: int) -> Iterator[PlannedJob]:
        work = (unit, visit["phase"], self._round(visit))
        if work not in self._under_way:
            begins = self._last_phases.get((unit, visit["task"]), math.inf) >= visit["phase"]
            yield self._row(visit, unit, begins)
        self._last_phases[unit, visit["task"]] = visit["phase"]
        self._under_way.add(work)
        if visit["finished"]:
            self._under_way.remove(work)
            if visit["phase"] == self.params.tasks["last_phase"][visit["task"]]:
                self._open.pop(unit, None)

    def _unit_of(self, event: np.void) -> int:
        """A renewal, or a blade's repair, has the unit of its component."""
        number = event["task"]
        if self._tasks[number].kind == RENEWAL:
            number = [task.source for task in self._tasks].index(self._tasks[number].source)
        asset = self.params.assets[event["asset"]]
        own = self.params.units["task"][asset["first_unit"] : asset["end_unit"]]
        return int(asset["first_unit"] + (own == number).argmax())

    def _round(self, visit: np.void) -> int:
        """Tells the rounds of a service apart, as one visit may run on into the next."""
        if self._tasks[visit["task"]].kind != SERVICE:
            return 0
        return int(self.params.calendar["year"][visit["day"]])

    def _row(self, visit: np.void, unit: int, begins_job: bool) -> PlannedJob:
        """The plan's row for the first visit of a phase.

        A job's parts are charged to the phase with which it begins. That is a phase in port if
        another job has towed the turbine there.
        """
        number = int(visit["asset"])
        day = int(visit["day"])
        task = self._tasks[visit["task"]]
        record = self.params.tasks[visit["task"]]
        given = None if unit in self._fails_at else self._open.get(unit)
        position = visit["phase"] - record["first_phase"]
        hours = self.params.phases["hours"][visit["phase"]]
        means = self._means(visit)
        if given is not None and position == given["position"] and given["hours_done"] > 0:
            hours -= given["hours_done"]
            means += f", for the last {hours:g} hours"
        if unit in self._open and begins_job and (ready := self._open[unit]["ready"]) > 0:
            means = f"its part comes on {self._date(ready)}; {means}"
        cost = hours * self._incomes[number] * record["stops_for_work"]
        cost += record["parts"] if position == 0 or begins_job else 0.0
        is_shared = self._assets[number].kind == "shared"
        where = "" if is_shared and task.kind == REPAIR else self._names[number]

        def row(action: str, why: str, urgency: float = 0.0) -> PlannedJob:
            return PlannedJob(day, where, task.name, action, cost, f"{why}; {means}", urgency)

        if isinstance(task.source, Service):
            component = "all" if task.name == "service" else task.name
            reason = f"its {_interval(task.source, record['hours'])}, {self._by(visit)}"
            reason = f"{reason}; {means}" if task.work.phases else reason
            return PlannedJob(day, where, component, "service", cost, reason)
        if isinstance(task.source, Inspection):
            return row("inspect", f"of {joined(task.source.components)}")
        if isinstance(task.work, Severity):
            damage = self._damages[unit]
            return row("repair blade", f"estimated damage {damage:.0%}", damage)
        if task.kind == RENEWAL and unit in self._open:
            return row("renew", self._defect(unit), math.inf)
        if task.kind == RENEWAL:
            age = self._ages[unit]
            worn = age / self.params.tasks["scale_hours"][self.params.units["task"][unit]]
            return row("renew", f"age {age / HOURS:.1f} years, {worn:.0%} of its scale", worn)
        waiting = record["derate"] * self._income_until_next_chance(number, visit["vessel"], day)
        return row("repair", self._failure(unit), math.inf)._replace(cost_of_waiting=waiting)

    def _defect(self, unit: int) -> str:
        since = self._open[unit]["since"]
        found = f"defect found on {self._date(since)}" if since else "has a defect"
        return f"{found}, and would fail about {self._date(self._defects[unit]['remaining'][0])}"

    def _failure(self, unit: int) -> str:
        if unit in self._fails_at:
            return f"is expected to fail about {self._date(self._fails_at[unit])}"
        since = self._open[unit]["since"]
        return f"failed on {self._date(since)}" if since else "has failed"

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
