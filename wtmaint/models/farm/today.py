"""From a farm's state today to the start of its episodes."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from wtmaint.engine.fleetstate import FleetState, StateRow, day_number
from wtmaint.models.farm import timetable
from wtmaint.models.farm.checks.state import failures, is_begun, progress, waits_for_work
from wtmaint.models.farm.components import Failure
from wtmaint.models.farm.keys import FarmKeys
from wtmaint.models.farm.processes.starting import Start, as_built
from wtmaint.models.farm.records import Parameters
from wtmaint.models.farm.tasks import list_tasks
from wtmaint.models.farm.work import Service


class _Described(NamedTuple):
    """A unit for which the state file has a row."""

    unit: int
    part: Failure
    row: StateRow


def asset_names(scenario: FarmKeys, state: FleetState) -> list[str]:
    """[asset]: its name, which for a turbine is the state file's."""
    return [*state.turbines, *(asset.name for asset in scenario.assets()[scenario.turbines :])]


def start_today(scenario: FarmKeys, params: Parameters, state: FleetState) -> Start:
    """Parts that the state file does not cover start as the scenario has them."""
    start = as_built(params)
    described = list(_described_units(scenario, params, state))
    for index, part, row in described:
        unit = start.units[index]
        unit["age"] = 24 * row.cells["last_renewed"]
        unit["has_failed"] = row.cells["failed"] == 1
        unit["since"] = -24 * np.nan_to_num(row.cells["failed_on"])
        if is_begun(part, row):
            unit["is_begun"] = True
            unit["position"], unit["hours_done"] = progress(part, row.cells["hours_left"])
    _start_services(scenario, params, state, described, start)
    _start_stocks(scenario, params, state, described, start)
    return start


def enter_bookings(scenario: FarmKeys, params: Parameters, state: FleetState) -> None:
    """Write the booked charters into the vessels' calendar."""
    today = day_number(state.today)
    for booking in reversed(state.bookings):
        hire = params.hire[:, list(scenario.vessels).index(booking.vessel)]
        first = max(day_number(booking.first) - today, 0)
        hire["booked_in"][: first + 1] = np.arange(first, -1, -1)
        hire["booked_days"][: first + 1] = day_number(booking.last) - today - first + 1
        hire["has_arrived"][0] = booking.first < state.today


def _described_units(
    scenario: FarmKeys, params: Parameters, state: FleetState
) -> Iterator[_Described]:
    tasks = list_tasks(scenario)
    assets = scenario.assets()
    names = asset_names(scenario, state)
    rows = {(row.asset, row.component): row for row in state.rows}
    for index, (asset, task) in enumerate(params.units[["asset", "task"]].tolist()):
        name = "" if assets[asset].kind == "shared" else names[asset]
        part = tasks[task].source
        if isinstance(part, Failure) and (row := rows.get((name, part.name))):
            yield _Described(index, part, row)


def _start_services(
    scenario: FarmKeys,
    params: Parameters,
    state: FleetState,
    described: list[_Described],
    start: Start,
) -> None:
    """An asset was last serviced on the latest date that any of its rows gives."""
    days_since = np.full(len(params.assets), np.inf)
    for index, _, row in described:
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


def _start_stocks(
    scenario: FarmKeys,
    params: Parameters,
    state: FleetState,
    described: list[_Described],
    start: Start,
) -> None:
    """The parts that come first go to the oldest jobs, and the rest refill the stock."""
    parts = failures(scenario)
    counted = (row for row in state.rows if row.cells["spares"] >= 0)
    counts = {parts[row.component].stock or row.component: row.cells["spares"] for row in counted}
    since = start.units["since"]
    for task, name in zip(params.tasks, parts, strict=False):  # The repairs come first.
        users = [each for each in described if (each.part.stock or each.part.name) == name]
        waiting = [index for index, part, row in users if waits_for_work(part, row)]
        waiting.sort(key=since.__getitem__)
        begun = [index for index, part, row in users if is_begun(part, row)]
        arrivals = _arrivals(task, counts.get(name), since[waiting].tolist(), since[begun].tolist())
        start.units["ready"][waiting] = arrivals[: len(waiting)]
        stock = slice(task["first_spare"], task["first_spare"] + task["spares"])
        start.spares[stock] = arrivals[len(waiting) :]


def _arrivals(
    task: np.void, in_stock: float | None, waiting: list[float], begun: list[float]
) -> list[float]:
    """When each part of a stock is there, in order: one for each waiting job, and then its level.

    Each job ordered a part at the hour at which it arose, which `waiting` and `begun` give. A
    waiting job's part that is overdue is taken to have come. Whatever else is missing from the
    stock is taken to be ordered today.
    """
    level, lead = int(task["spares"]), float(task["lead_hours"])
    parts = level + len(waiting)
    orders = sorted((hour + lead for hour in waiting if hour + lead > 0), reverse=True)
    overdue = len(waiting) - len(orders)
    orders += sorted((hour + lead for hour in begun if hour + lead > 0), reverse=True)[:level]
    missing = len(orders) if in_stock is None else max(parts - max(int(in_stock), overdue), 0)
    on_order = (orders + [lead] * missing)[:missing]
    return [0.0] * (parts - missing) + sorted(on_order)
