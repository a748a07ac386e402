"""Between the dispatches: assets run and age, fail, stand still, and restart."""

import math
from typing import Any

from wtmaint.models.farm.parameters import BOAT, Layout
from wtmaint.models.farm.state import (
    FAILED,
    NO_JOB,
    OFF_SHIFT,
    PARTS,
    RENEWING,
    SOUND,
    VESSEL,
    WORK,
    Farms,
)
from wtmaint.numerics.arrays import Floats
from wtmaint.numerics.kernel import inlined
from wtmaint.numerics.streams import branch, uniform


@inlined
def run(layout: Layout, farms: Farms, row: int, start: float, end: float) -> None:
    """Advance a farm through a part of the day."""
    assets, turbines, is_cut = farms.assets[row], layout.terms[0].turbines, False
    for number in range(turbines, len(assets)):
        up_from, up_until = _run_asset(layout, farms, row, number, start, end)
        if up_from > start or up_until < end:
            is_cut, cause = True, WORK if assets[number].job != NO_JOB else assets[number].cause
            for turbine in range(turbines):
                if layout.feeds[number - turbines, turbine]:
                    fed = assets[turbine]
                    fed.supply_from, fed.supply_cause = max(fed.supply_from, up_from), cause
                    fed.supply_until = min(fed.supply_until, up_until)
    untouched = 0
    for number in range(turbines):
        asset = assets[number]
        is_whole = asset.faults == 0 and asset.job == NO_JOB and asset.output == 1 and not is_cut
        if is_whole and asset.clock + (end - start) < asset.next_failure:
            asset.clock += end - start
            untouched += 1
        else:
            _run_asset(layout, farms, row, number, start, end)
            asset.supply_from, asset.supply_until = 0.0, 24.0
    farms.today[row].running_hours += untouched * (end - start)


@inlined
def _run_asset(
    layout: Layout, farms: Farms, row: int, number: int, now: float, end: float
) -> tuple[float, float]:
    """From one change of its state to the next. Returns when it first and last ran."""
    asset, today = farms.assets[row, number], farms.today[row]
    first, last = end, end
    while now < end:
        is_worked_on = asset.job != NO_JOB and asset.work_from <= now < asset.work_until
        until, cause, fails = end, -1, False
        if asset.job != NO_JOB and now < asset.work_until:
            until = min(end, asset.work_until if is_worked_on else asset.work_from)
        if is_worked_on or asset.faults > 0:
            cause = WORK if is_worked_on else asset.cause
        elif not asset.supply_from <= now < asset.supply_until:
            cause = asset.supply_cause
            until = min(until, asset.supply_from) if now < asset.supply_from else until
        else:
            until = min(until, asset.supply_until)
            fails = asset.clock + (until - now) >= asset.next_failure
            until = min(until, now + max(asset.next_failure - asset.clock, 0.0))
            asset.clock += until - now
            first, last = min(first, now), until

        if number < layout.terms[0].turbines:
            if cause < 0:
                today.running_hours += until - now
            else:
                today.downtime[cause] += until - now
            lost = energy_by(layout, farms, row, until) - energy_by(layout, farms, row, now)
            lost_share = 1 - asset.output * (cause < 0)
            lost *= lost_share
            today.lost_energy += lost
            if len(layout.revenue):
                income = _total_by(layout.revenue, today, until)
                income -= _total_by(layout.revenue, today, now)
                today.lost_revenue += today.worth * lost_share * income
            else:
                today.lost_revenue += today.worth * lost * layout.price[today.day_of_year]
        now = until
        if fails:
            _fail(layout, farms, row, number, now)
        elif is_worked_on and now == asset.work_until and asset.finishes:
            _finish(layout, farms, row, asset.job)
    return first, last


@inlined
def energy_by(layout: Layout, farms: Farms, row: int, hour: float) -> float:
    """A turbine's output from the year's start until an hour of today."""
    return _total_by(layout.energy, farms.today[row], hour)


@inlined
def _total_by(totals: Floats, today: Any, hour: float) -> float:
    whole = int(hour)
    before = totals[today.year, 24 * today.day_of_year + whole]
    after = totals[today.year, 24 * today.day_of_year + whole + 1]
    return float(before + (hour - whole) * (after - before))


@inlined
def _fail(layout: Layout, farms: Farms, row: int, number: int, hour: float) -> None:
    asset, units, first = farms.assets[row, number], farms.units[row], layout.first_unit[number]
    while units[first].state == FAILED or units[first].fails != asset.next_failure:
        first += 1
    if asset.job == first and units[first].state == RENEWING:  # Today's plan is now too little.
        asset.finishes = False
    farms.today[row].failures += 1
    break_down(layout, farms, row, first, 24 * farms.today[row].day + hour)


@inlined
def break_down(layout: Layout, farms: Farms, row: int, index: int, since: float) -> None:
    unit, kind = farms.units[row, index], layout.kinds[layout.unit_kind[index]]
    asset = farms.assets[row, layout.unit_asset[index]]
    if unit.state == RENEWING:
        _leave_queue(layout, farms, row, index)
    unit.state, unit.work_left, unit.failed_at = FAILED, kind.hours, since
    join_queue(farms, row, index, since)
    if kind.derate == 1:
        by_boat = layout.vessels[kind.vessel].kind == BOAT
        asset.cause = PARTS if kind.lead_hours > 0 else OFF_SHIFT if by_boat else VESSEL
    take_stock(layout, farms, row, layout.unit_asset[index])


@inlined
def _finish(layout: Layout, farms: Farms, row: int, index: int) -> None:
    today, kind = farms.today[row], layout.kinds[layout.unit_kind[index]]
    is_renewal = farms.units[row, index].state == RENEWING
    today.parts_cost += today.worth * (kind.renewal_parts if is_renewal else kind.parts)
    today.renewals += is_renewal
    today.parts_fitted += (kind.renewal_parts if is_renewal else kind.parts) > 0
    _leave_queue(layout, farms, row, index)
    start_life(layout, farms, row, index, 0.0)
    take_stock(layout, farms, row, layout.unit_asset[index])


@inlined
def start_life(layout: Layout, farms: Farms, row: int, index: int, age: float) -> None:
    """Draw the life of a unit that has lasted for `age` hours."""
    unit, number = farms.units[row, index], layout.unit_asset[index]
    kind = layout.kinds[layout.unit_kind[index]]
    key = branch(branch(farms.today[row].future, number), layout.unit_kind[index])
    worn = -math.log(uniform(key, unit.lives))
    if kind["shape"] != 1 or age > 0:
        worn = ((age / kind.scale_hours) ** kind["shape"] + worn) ** (1 / kind["shape"])
    unit.born = farms.assets[row, number].clock - age
    unit.fails, unit.state = unit.born + min(kind.scale_hours * worn, 1e300), SOUND
    unit.lives += 1


@inlined
def take_stock(layout: Layout, farms: Farms, row: int, number: int) -> None:
    """Work out an asset's faults, output and next failure from its units."""
    asset = farms.assets[row, number]
    asset.faults, asset.output, asset.next_failure = 0, 1.0, math.inf
    for index in range(layout.first_unit[number], layout.first_unit[number + 1]):
        unit, derate = farms.units[row, index], layout.kinds[layout.unit_kind[index]].derate
        if unit.state != FAILED:
            asset.next_failure = min(asset.next_failure, unit.fails)
        elif derate == 1:
            asset.faults += 1
        else:
            asset.output *= 1 - derate


@inlined
def join_queue(farms: Farms, row: int, index: int, since: float) -> None:
    queue, units, place = farms.queue[row], farms.units[row], farms.today[row].queued
    while place > 0 and units[queue[place - 1]].since > since:
        queue[place] = queue[place - 1]
        place -= 1
    queue[place], units[index].since = index, since
    farms.today[row].queued += 1


@inlined
def _leave_queue(layout: Layout, farms: Farms, row: int, index: int) -> None:
    queue, today, place = farms.queue[row], farms.today[row], 0
    while queue[place] != index:
        place += 1
    today.queued -= 1
    for later in range(place, today.queued):
        queue[later] = queue[later + 1]
    if farms.units[row, index].state == RENEWING:
        farms.fleet[row, layout.kinds[layout.unit_kind[index]].vessel].renewals_open -= 1
