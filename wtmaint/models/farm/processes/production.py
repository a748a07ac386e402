"""Assets run and age, or stand and lose output.

An asset's level is the share of its output that it gives. It changes only at events, so the time
between two events is booked in one go: `settle` before a change, and `refresh_status` after it. A
turbine at its full level needs no booking at all. The others are settled at each midnight, too.
"""

import math
from typing import Any

from wtmaint.models.farm.processes.agenda import LIFE_ENDS, schedule
from wtmaint.models.farm.records import NONE, Parameters
from wtmaint.models.farm.state import WORK, Entry, Farm
from wtmaint.numerics.arrays import Array
from wtmaint.numerics.kernel import inlined, outlined


@inlined
def settle(params: Parameters, farm: Farm, number: int, hour: float) -> None:
    """Book an asset's running, downtime and losses until this hour of today."""
    asset = farm.assets[number]
    now = farm.today.midnight + hour
    if now > asset.settled:
        if asset.level > 0:
            asset.clock += now - asset.settled
        if asset.place != NONE:
            _book_losses(params, farm, number, asset.settled - farm.today.midnight, hour)
        asset.settled = now


@inlined
def settle_impaired(params: Parameters, farm: Farm, hour: float) -> None:
    for place in range(farm.today.impaired):
        settle(params, farm, farm.impaired[place], hour)


@inlined
def clock_at(asset: Any, now: float) -> float:
    return float(asset.clock + (now - asset.settled if asset.level > 0 else 0.0))


@inlined
def _book_losses(params: Parameters, farm: Farm, number: int, start: float, end: float) -> None:
    today, asset = farm.today, farm.assets[number]
    yields = params.yields[params.assets[number].curve, today.weather_year]
    energy_before, revenue_before = _yield_by(yields, today.day_of_year, start)
    energy, revenue = _yield_by(yields, today.day_of_year, end)
    lost_energy = (1 - asset.level) * (energy - energy_before)
    lost_revenue = (1 - asset.level) * (revenue - revenue_before)
    cause, task = _cause_and_task(farm, asset)

    book_lost_output(farm, asset, task, lost_energy, lost_revenue)
    if asset.level == 0:
        farm.years[today.year].downtime += end - start
        asset.downtime += end - start
        today.downtime[cause] += end - start
        farm.tasks[task].downtime[cause] += end - start


@inlined
def book_lost_output(farm: Farm, asset: Any, task: int, energy: float, revenue: float) -> None:
    year = farm.years[farm.today.year]
    year.lost_energy += energy
    year.lost_revenue += revenue
    asset.lost_energy += energy
    revenue *= farm.today.discount_factor
    farm.today.costs[Entry.LOST_REVENUE] += revenue
    asset.lost_revenue += revenue
    farm.tasks[task].lost_revenue += revenue


@inlined
def _yield_by(yields: Array, day_of_year: int, hour: float) -> tuple[float, float]:
    """A turbine's MWh and income from the year's start until an hour of today."""
    whole = int(hour)
    before = yields[24 * day_of_year + whole]
    after = yields[24 * day_of_year + whole + 1]
    energy = before.energy + (hour - whole) * (after.energy - before.energy)
    return energy, before.revenue + (hour - whole) * (after.revenue - before.revenue)


@inlined
def _cause_and_task(farm: Farm, asset: Any) -> tuple[int, int]:
    """Why an impaired turbine waits, and the task to which its losses are put down."""
    if _stops_itself(asset) or asset.supply >= asset.output:
        cause = WORK if asset.workers > 0 else asset.cause
    else:
        asset = farm.assets[asset.limited_by]
        cause = WORK if asset.visited_on == farm.today.day else asset.cause
    if asset.faults > 0 or not _stops_itself(asset):
        return cause, asset.worst_fault
    return cause, asset.last_worked if asset.workers > 0 else asset.halted_by


@inlined
def _stops_itself(asset: Any) -> bool:
    return bool(asset.faults + asset.workers + asset.halts > 0)


@inlined
def refresh_status(params: Parameters, farm: Farm, number: int, hour: float) -> None:
    """After a change to a settled asset, work out its level and that of all behind it."""
    _refresh_level(params, farm, number, hour)
    if params.assets[number].end_behind > params.assets[number].first_behind:
        _refresh_behind(params, farm, number, hour)


@outlined
def _refresh_behind(params: Parameters, farm: Farm, number: int, hour: float) -> None:
    for link in range(params.assets[number].first_behind, params.assets[number].end_behind):
        behind = params.links[link]
        settle(params, farm, behind, hour)
        asset = farm.assets[behind]
        asset.supply = lowest = 1.0
        for k in range(params.assets[behind].first_feeder, params.assets[behind].end_feeder):
            feeder = farm.assets[params.links[k]]
            level = 0.0 if _stops_itself(feeder) else feeder.output
            asset.supply *= level
            if level <= lowest:
                lowest = level
                asset.limited_by = params.links[k]
        _refresh_level(params, farm, behind, hour)


@inlined
def _refresh_level(params: Parameters, farm: Farm, number: int, hour: float) -> None:
    today, asset = farm.today, farm.assets[number]
    fault_level = 0.0 if asset.faults > 0 else asset.output * asset.supply
    level = 0.0 if _stops_itself(asset) else fault_level
    if number < params.terms[0].turbines:
        today.turbines_down += int(level == 0) - int(asset.level == 0)
        today.output += params.assets[number].share * (fault_level - asset.fault_level)
        _list_as_impaired(farm, number, level < 1)
    asset.fault_level = fault_level
    asset.level = level

    hazard = farm.hazards[number]
    hazard.at = math.inf
    if level > 0:
        hazard.at = today.midnight + hour + max(hazard.clock - asset.clock, 0.0)
        if hazard.at <= today.midnight + 24:
            schedule(farm, hazard.at - today.midnight, LIFE_ENDS, number)


@inlined
def _list_as_impaired(farm: Farm, number: int, is_impaired: bool) -> None:
    today, asset = farm.today, farm.assets[number]
    if is_impaired and asset.place == NONE:
        asset.place = today.impaired
        farm.impaired[today.impaired] = number
        today.impaired += 1
    elif not is_impaired and asset.place != NONE:
        today.impaired -= 1
        last = farm.impaired[today.impaired]
        farm.impaired[asset.place] = last
        farm.assets[last].place = asset.place
        asset.place = NONE
