"""From a farm's state today to the start of its episodes."""

import math

import numpy as np

from wtmaint.engine.fleetstate import FleetState, StateRow, day_number
from wtmaint.models.farm import timetable
from wtmaint.models.farm.history import known_condition
from wtmaint.models.farm.keys import FarmKeys
from wtmaint.models.farm.processes.starting import Start, as_built
from wtmaint.models.farm.progress import failures, progress
from wtmaint.models.farm.records import Parameters
from wtmaint.models.farm.tasks import list_tasks
from wtmaint.models.farm.work import Service
from wtmaint.numerics.arrays import Floats

Rows = dict[int, StateRow]
"""By the unit that each describes."""


def asset_names(scenario: FarmKeys, state: FleetState) -> list[str]:
    """[asset]: its name, which for a turbine is the state file's."""
    return [*state.turbines, *(asset.name for asset in scenario.assets()[scenario.turbines :])]


def start_today(scenario: FarmKeys, params: Parameters, state: FleetState) -> Start:
    """Parts that the state file does not cover start as the scenario has them."""
    start = as_built(params)
    parts = failures(scenario)
    rows = _rows_by_unit(scenario, params, state)
    for index, row in rows.items():
        unit, cells = start.units[index], row.cells
        unit["age"] = 24 * cells["last_renewed"]
        unit["has_failed"] = cells["failed"] == 1
        if job := progress(parts[row.component], row):
            days_open = np.nan_to_num(cells["failed_on" if unit["has_failed"] else "found_on"])
            unit["has_job"] = True
            unit["since"] = -24 * days_open
            unit["ordered"] = -24 * np.fmax(days_open, cells["found_on"])
            unit["is_begun"] = job.is_begun
            unit["position"] = job.position
            unit["hours_done"] = job.hours_done
    _start_services(scenario, params, state, rows, start)
    _start_stocks(scenario, params, state, start)
    return known_condition(params, state, rows, start)


def enter_bookings(scenario: FarmKeys, params: Parameters, state: FleetState) -> None:
    """Write the booked charters into the vessels' calendar."""
    today = day_number(state.today)
    for booking in reversed(state.bookings):
        hire = params.hire[:, list(scenario.vessels).index(booking.vessel)]
        first = max(day_number(booking.first) - today, 0)
        hire["booked_in"][: first + 1] = np.arange(first, -1, -1)
        hire["booked_days"][: first + 1] = day_number(booking.last) - today - first + 1
        hire["has_arrived"][0] = booking.first < state.today


def _rows_by_unit(scenario: FarmKeys, params: Parameters, state: FleetState) -> Rows:
    parts = list(failures(scenario))
    names = asset_names(scenario, state)
    owners = [
        "" if a.kind == "shared" else n for a, n in zip(scenario.assets(), names, strict=True)
    ]
    rows = {(row.asset, parts.index(row.component)): row for row in state.rows}
    units = ((owners[asset], task) for asset, task in params.units[["asset", "task"]].tolist())
    return {index: rows[unit] for index, unit in enumerate(units) if unit in rows}


def _start_services(
    scenario: FarmKeys, params: Parameters, state: FleetState, rows: Rows, start: Start
) -> None:
    """An asset was last serviced on the latest date that any of its rows gives."""
    days_since = np.full(len(params.assets), np.inf)
    for index, row in rows.items():
        asset = params.units["asset"][index]
        days_since[asset] = np.fmin(days_since[asset], row.cells["last_serviced"])
    for number, task in enumerate(list_tasks(scenario)):
        if isinstance(service := task.source, Service):
            units = np.flatnonzero(params.units["task"] == number)
            days = days_since[params.units["asset"][units]]
            if service.every_running_days:
                is_due = days >= service.every_running_days
                start.units["age"][units[~is_due]] = 24 * days[~is_due]
            else:
                is_due = days > _days_since_due(scenario, service, state)
            start.units["is_due"][units] = is_due


def _days_since_due(scenario: FarmKeys, service: Service, state: FleetState) -> float:
    """Infinite if no round fell due before today. One that is due today comes anyway."""
    today = day_number(state.today)
    rounds = timetable.rounds(scenario, service, today, today + 1)
    last_due = max((due for due, _ in rounds if due <= today), default=today)
    leap_day = state.today.timetuple().tm_yday - 1 - state.day_of_year
    return today - last_due + leap_day if last_due < today else math.inf


def _start_stocks(scenario: FarmKeys, params: Parameters, state: FleetState, start: Start) -> None:
    """The first parts go to failures, then to defects, the oldest first, and then to stock."""
    parts = failures(scenario)
    counted = (row for row in state.rows if row.cells["spares"] >= 0)
    counts = {parts[row.component].stock or row.component: row.cells["spares"] for row in counted}
    stocks = params.tasks["stock"][params.units["task"]]
    ordered = start.units["ordered"]
    for number, name in enumerate(parts):
        task = params.tasks[number]
        jobs = np.flatnonzero(start.units["has_job"] & (stocks == number))
        jobs = jobs[np.lexsort((ordered[jobs], ~start.units["has_failed"][jobs]))]
        is_begun = start.units["is_begun"][jobs]
        waiting = jobs[~is_begun]
        arrivals = _arrivals(task, counts.get(name), ordered[waiting], ordered[jobs[is_begun]])
        start.units["ready"][waiting] = arrivals[: len(waiting)]
        stock = slice(task["first_spare"], task["first_spare"] + task["spares"])
        start.spares[stock] = arrivals[len(waiting) :]


def _arrivals(task: np.void, in_stock: float | None, waiting: Floats, begun: Floats) -> list[float]:
    """When each part of a stock is there, in order: one for each waiting job, and then its level.

    Each job ordered a part, at the hour that `waiting` or `begun` gives. A waiting job's part that
    is overdue is taken to have come. Whatever else is missing is taken to be ordered today.
    """
    level, lead = int(task["spares"]), float(task["lead_hours"])
    parts = level + len(waiting)
    orders = sorted((hour + lead for hour in waiting if hour + lead > 0), reverse=True)
    overdue = len(waiting) - len(orders)
    orders += sorted((hour + lead for hour in begun if hour + lead > 0), reverse=True)[:level]
    missing = len(orders) if in_stock is None else max(parts - max(int(in_stock), overdue), 0)
    on_order = (orders + [lead] * missing)[:missing]
    return [0.0] * (parts - missing) + sorted(on_order)
