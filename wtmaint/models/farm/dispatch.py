"""Who works where today: the pool of technicians is shared out over vessels and jobs."""

import math

from wtmaint.models.farm.parameters import AROUND_THE_CLOCK, BOAT, Layout
from wtmaint.models.farm.running import join_queue
from wtmaint.models.farm.state import (
    FAILED,
    NO_JOB,
    OFF_SHIFT,
    PARTS,
    RENEWING,
    SERVICE,
    SOUND,
    TECHNICIANS,
    VESSEL,
    WEATHER,
    WORK,
    Farms,
)
from wtmaint.numerics.kernel import inlined

_DONE = 1e-9
"""Hours of work that are only rounding."""


@inlined
def dispatch(layout: Layout, farms: Farms, row: int, kind: int, hour: int, renew: int) -> None:
    """Give the vessels of one kind their repairs, and then the renewals from `renew` percent."""
    today, queue, units = farms.today[row], farms.queue[row], farms.units[row]
    for state in (FAILED, RENEWING):
        if state == RENEWING and not _plan_renewals(layout, farms, row, kind, renew):
            return
        for place in range(today.queued):
            index = queue[place]
            part, unit = layout.kinds[layout.unit_kind[index]], units[index]
            if unit.state != state or layout.vessels[part.vessel].kind != kind:
                continue
            number = layout.unit_asset[index]
            asset = farms.assets[row, number]
            if asset.job != NO_JOB:  # A turbine takes one team a day.
                continue
            if state == FAILED and unit.since + part.lead_hours > 24 * today.day + hour:
                cause = PARTS
            elif kind == BOAT:
                cause = _board(layout, farms, row, number, part.vessel, part.team)
            else:
                cause = _moor(layout, farms, row, number, index)
            if cause == WORK and kind == BOAT:
                _set_to_work(farms, row, number, index)
            asset.renews = state == RENEWING
            if cause == WORK:  # Then this is why the rest of the day brings no work.
                cause = WEATHER if kind == AROUND_THE_CLOCK else OFF_SHIFT
            if state == FAILED and part.derate == 1:
                asset.cause = cause


@inlined
def _board(layout: Layout, farms: Farms, row: int, number: int, fleet: int, team: int) -> int:
    """Put a team on the boat with most free seats. Returns `WORK`, or what stands in the way."""
    today, vessel, craft = farms.today[row], layout.vessels[fleet], farms.craft[row]
    if not farms.fleet[row, fleet].can_work:
        return WEATHER
    if today.pool < team:
        return TECHNICIANS
    best = vessel.first
    for other in range(vessel.first, vessel.first + vessel.number):
        if craft[other].seats > craft[best].seats:
            best = other
    away = vessel.transit + (craft[best].teams + 1) * vessel.transfer
    start = layout.spells[fleet, today.year, today.day_of_year, 0] + away
    end = layout.spells[fleet, today.year, today.day_of_year, 1] - away
    if craft[best].seats < team or end <= start:
        return VESSEL
    _take(farms, row, number, fleet, best, team)
    asset = farms.assets[row, number]
    asset.work_from, asset.pick_up = start, end
    return WORK


@inlined
def _moor(layout: Layout, farms: Farms, row: int, number: int, index: int) -> int:
    """Bring a vessel on site to a job, for the hours that allow work. Returns as `_board`."""
    today, unit, part = (
        farms.today[row],
        farms.units[row, index],
        layout.kinds[layout.unit_kind[index]],
    )
    vessel, fleet = layout.vessels[part.vessel], farms.fleet[row, part.vessel]
    craft, free = farms.craft[row], vessel.first
    for other in range(vessel.first, vessel.first + vessel.number):
        if craft[other].free_from < craft[free].free_from:
            free = other
    if vessel.charter_days > 0 and fleet.charter_days_left == 0:
        return VESSEL
    start, end, left = -1.0, 0.0, unit.work_left
    for hour in range(math.ceil(craft[free].free_from), 24):
        calm = layout.calm[part.vessel, today.year, 24 * today.day_of_year + hour]
        if vessel.charter_days > 0:
            calm = min(calm, 24 * fleet.charter_days_left - hour)
        if left > _DONE and calm >= (left if vessel.needs_window else 1):
            start, end = hour if start < 0 else start, hour + min(left, 1.0)
            left -= min(left, 1.0)
    if start < 0:
        return VESSEL if craft[free].teams > 0 else WEATHER
    if today.pool < part.team:
        return TECHNICIANS
    _take(farms, row, number, part.vessel, free, part.team)
    asset = farms.assets[row, number]
    if number < layout.terms[0].turbines:  # The turbine stands through the pauses too.
        paused = end - start - (unit.work_left - left)
        today.downtime[WORK] -= paused
        today.downtime[WEATHER] += paused
    asset.job, asset.work_from, asset.work_until, asset.pick_up = index, start, end, end
    unit.work_left, asset.finishes = left, left <= _DONE
    craft[free].free_from = end if asset.finishes else 24.0
    return WORK


@inlined
def _take(farms: Farms, row: int, number: int, fleet: int, single: int, team: int) -> None:
    asset, craft = farms.assets[row, number], farms.craft[row, single]
    farms.fleet[row, fleet].days_used += craft.teams == 0
    farms.today[row].pool -= team
    craft.seats, craft.teams = craft.seats - team, craft.teams + 1
    asset.team, asset.craft, asset.follows = team, single, False


@inlined
def _set_to_work(farms: Farms, row: int, number: int, index: int) -> None:
    asset, unit = farms.assets[row, number], farms.units[row, index]
    hours = min(unit.work_left, asset.pick_up - asset.work_from)
    unit.work_left -= hours
    asset.job, asset.work_until, asset.finishes = (
        index,
        asset.work_from + hours,
        unit.work_left <= _DONE,
    )


@inlined
def _plan_renewals(layout: Layout, farms: Farms, row: int, kind: int, renew: int) -> bool:
    """Queue the oldest part for each type of vessel that has room. Returns whether any is open."""
    today, units, any_open = farms.today[row], farms.units[row], False
    for number in range(len(layout.vessels)):
        vessel, fleet = layout.vessels[number], farms.fleet[row, number]
        if vessel.kind != kind or not vessel.renews:
            continue
        is_there = fleet.can_work and (vessel.charter_days == 0 or fleet.charter_days_left > 0)
        is_idle = kind == BOAT or farms.craft[row, vessel.first + vessel.number - 1].free_from < 24
        if renew > 0 and is_there and is_idle and fleet.renewals_open < vessel.number:
            oldest, highest = -1, renew / 100
            for index in range(len(units)):
                part = layout.kinds[layout.unit_kind[index]]
                if part.renewal_hours > 0 and part.vessel == number and units[index].state == SOUND:
                    age = farms.assets[row, layout.unit_asset[index]].clock - units[index].born
                    if age > highest * part.scale_hours:
                        oldest, highest = index, age / part.scale_hours
            if oldest >= 0:
                units[oldest].state = RENEWING
                units[oldest].work_left = layout.kinds[layout.unit_kind[oldest]].renewal_hours
                join_queue(farms, row, oldest, 24.0 * today.day)
                fleet.renewals_open += 1
        any_open |= fleet.renewals_open > 0
    return any_open


@inlined
def second_jobs(layout: Layout, farms: Farms, row: int) -> None:
    """A team that finishes moves on, by one transfer, to the oldest repair that it can do."""
    today, queue, assets = farms.today[row], farms.queue[row], farms.assets[row]
    unserved, now = 0, 24 * today.day + layout.terms[0].shift_start
    for place in range(today.queued):
        done, fleet = (
            assets[layout.unit_asset[queue[place]]],
            layout.kinds[layout.unit_kind[queue[place]]].vessel,
        )
        if done.job != queue[place] or done.follows or layout.vessels[fleet].kind != BOAT:
            continue
        while unserved < today.queued and assets[layout.unit_asset[queue[unserved]]].job != NO_JOB:
            unserved += 1
        for later in range(unserved, today.queued):
            start = done.work_until + layout.vessels[fleet].transfer
            if not done.finishes or start + _DONE >= done.pick_up:
                break
            index = queue[later]
            part, unit = layout.kinds[layout.unit_kind[index]], farms.units[row, index]
            asset = assets[layout.unit_asset[index]]
            is_ready = unit.state == FAILED and unit.since + part.lead_hours <= now
            if is_ready and asset.job == NO_JOB and part.vessel == fleet and part.team <= done.team:
                asset.team, asset.craft, asset.follows = done.team, done.craft, True
                asset.renews = False
                asset.work_from, asset.pick_up = start, done.pick_up
                _set_to_work(farms, row, layout.unit_asset[index], index)
                done = asset


@inlined
def serve(layout: Layout, farms: Farms, row: int) -> None:
    """Spare teams take the services that are begun, and then the largest backlogs."""
    terms, today, assets, order = (
        layout.terms[0],
        farms.today[row],
        farms.assets[row],
        farms.service_order[row],
    )
    if not farms.fleet[row, terms.service_vessel].can_work or today.pool < terms.service_team:
        return
    for place in range(1, len(order)):  # An insertion sort, as yesterday's order is nearly right.
        number = order[place]
        rank = _service_rank(assets[number].backlog, terms.service_hours)
        while (
            place > 0
            and _service_rank(assets[order[place - 1]].backlog, terms.service_hours) < rank
        ):
            order[place] = order[place - 1]
            place -= 1
        order[place] = number
    for number in order:
        asset = assets[number]
        if asset.faults > 0 or asset.job != NO_JOB:
            continue
        if (
            asset.backlog == 0
            or _board(layout, farms, row, number, terms.service_vessel, terms.service_team) != WORK
        ):
            return
        hours = min(asset.backlog, asset.pick_up - asset.work_from)
        asset.job, asset.work_until, asset.finishes = SERVICE, asset.work_from + hours, False
        asset.backlog = asset.backlog - hours if asset.backlog - hours > _DONE else 0.0
        today.service_done += hours
        today.parts_cost += today.worth * hours * terms.service_parts


@inlined
def _service_rank(backlog: float, yearly: float) -> float:
    services = backlog / yearly
    return services + 1e6 * (abs(services - int(services + 0.5)) > _DONE)
