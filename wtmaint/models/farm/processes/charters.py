"""Which vessels are there today, and what they and the rest of the day cost."""

import math
from typing import Any

from wtmaint.models.farm.processes.accounts import is_traced, log, pay
from wtmaint.models.farm.processes.jobs import release_craft
from wtmaint.models.farm.records import NONE, Parameters
from wtmaint.models.farm.state import CHARTER, EXTENSION, Entry, Farm
from wtmaint.numerics.kernel import inlined, outlined


@inlined
def start_day(params: Parameters, farm: Farm) -> None:
    """Place the orders, let charters begin, and pay for the day."""
    terms, date = params.terms[0], params.calendar[farm.today.day]
    for number in range(terms.home_base):
        vessel, fleet = params.vessels[number], farm.fleet[number]
        if vessel.charter_days > 0 and farm.action[vessel.switch] and fleet.charter_starts_in < 0:
            wait = max(vessel.lead_days, fleet.charter_days_left)
            earliest = params.hire[min(farm.today.day + wait, terms.days), number]
            if _is_needed_before_booking(params, farm, number, wait + earliest.postponed):
                fleet.charter_starts_in = wait + earliest.postponed
        hire = params.hire[farm.today.day, number]
        if hire.booked_days > 0 and hire.booked_in == 0:
            _begin_charter(params, farm, number, hire.booked_days)
        elif fleet.charter_starts_in == 0:
            _begin_charter(params, farm, number, vessel.charter_days)
        if vessel.mother == NONE:
            _hire_for_the_day(params, farm, number)
    for number in range(terms.home_base):
        if params.vessels[number].mother != NONE:
            _hire_daughter(params, farm, number)
    farm.today.present = 0
    for number in range(len(farm.fleet)):
        farm.today.present |= int(farm.fleet[number].present > 0) << number
        farm.fleet[number].shift = NONE
    farm.fleet[terms.home_base].people = date.technicians
    farm.today.port_was_used = farm.today.turbines_in_port > 0
    pay(farm, Entry.SALARIES, date.salaries)
    pay(farm, Entry.CHARTER_FEES, date.retainers)
    pay(farm, Entry.PORT_COST, date.port_fee)
    pay(farm, Entry.FIXED_COST, date.fixed_cost)


@inlined
def end_day(params: Parameters, farm: Farm) -> None:
    if farm.today.port_was_used:
        pay(farm, Entry.PORT_COST, params.terms[0].port_fee_per_day)
    for number in range(params.terms[0].home_base):
        fleet = farm.fleet[number]
        fleet.charter_days_left = max(fleet.charter_days_left - 1, 0)
        if fleet.charter_starts_in > 0:
            fleet.charter_starts_in -= 1


@outlined
def _is_needed_before_booking(params: Parameters, farm: Farm, number: int, wait: int) -> bool:
    """Whether to place an order that would bring a vessel after `wait` days.

    It always is, unless a booked charter lies ahead. Then the new one must end before that begins,
    and cost less than the faults that need the vessel would lose by waiting for the booked one.
    """
    vessel, hire = params.vessels[number], params.hire[farm.today.day, number]
    if hire.booked_days == 0:
        return True
    days_gained = hire.booked_in - wait
    if days_gained < vessel.charter_days:
        return False
    loss_per_hour = 0.0
    for row in farm.queue[: farm.today.queued]:
        task = params.tasks[farm.jobs[row].task]
        loss_per_hour += (task.chartered >> number & 1) * task.derate * task.income_per_hour
    day_rate = params.hire[farm.today.day + wait, number].day_rate
    cost = vessel.craft_count * (vessel.fee + vessel.charter_days * day_rate)
    return bool(24 * days_gained * loss_per_hour > cost)


@outlined
def _begin_charter(params: Parameters, farm: Farm, number: int, days: int) -> None:
    vessel, fleet, day = params.vessels[number], farm.fleet[number], farm.today.day
    fleet.charter_starts_in = -1
    fleet.charter_days_left = days
    if params.hire[day, number].has_arrived:
        return
    fleet.charters += 1
    fleet.fees += pay(farm, Entry.CHARTER_FEES, vessel.craft_count * vessel.fee)
    if is_traced(farm):
        cost = vessel.fee
        for later in range(day, min(day + days, params.terms[0].days)):
            rise = params.calendar[later].escalation / farm.today.escalation
            cost += rise * params.hire[later, number].day_rate
        log(farm, CHARTER, vessel.craft_count * cost).vessel = number


@inlined
def _hire_for_the_day(params: Parameters, farm: Farm, number: int) -> None:
    vessel, fleet = params.vessels[number], farm.fleet[number]
    hire = params.hire[farm.today.day, number]
    days = fleet.charter_days_left if vessel.charter_days > 0 else hire.season_days
    if days > 0:
        fleet.present = vessel.craft_count
    elif fleet.present > 0:
        fleet.present = _stay_on_or_leave(params, farm, number)
    fleet.is_on_overtime = days == 0
    if fleet.present == 0:
        return
    fleet.hours_left = math.inf if vessel.finishes_job else 24.0 * days
    fleet.back_at = hire.back_at
    fleet.days_present += fleet.present
    fleet.hire_cost += pay(farm, Entry.VESSEL_COST, fleet.present * hire.day_rate)
    if hire.fee > 0:
        fleet.fees += pay(farm, Entry.CHARTER_FEES, fleet.present * hire.fee)
    if vessel.lives_at_sea:
        pay(farm, Entry.SALARIES, fleet.present * vessel.salaries)
        fleet.hours_at_sea += fleet.present * (24 - hire.back_at + hire.voyage_hours)
        sail(farm, vessel, fleet, fleet.present * hire.voyage_hours)


@outlined
def _hire_daughter(params: Parameters, farm: Farm, number: int) -> None:
    """It comes and goes with its mother."""
    if farm.fleet[params.vessels[number].mother].present > 0:
        _hire_for_the_day(params, farm, number)
    else:
        farm.fleet[number].present = 0


@outlined
def _stay_on_or_leave(params: Parameters, farm: Farm, number: int) -> int:
    """A vessel's time is up. Returns how many craft stay on, to finish the job in hand."""
    vessel = params.vessels[number]
    staying = 0
    for craft in farm.craft[vessel.first_craft : vessel.first_craft + vessel.craft_count]:
        if craft.job != NONE and vessel.finishes_job:
            staying += 1
        elif craft.job != NONE:
            release_craft(farm, farm.jobs[craft.job])
    if staying > 0 and is_traced(farm):
        log(farm, EXTENSION, staying * params.hire[farm.today.day, number].day_rate).vessel = number
    return staying


@inlined
def start_shift(params: Parameters, farm: Farm, number: int) -> None:
    """Free a vessel's seats, and the people whom it employs for this shift."""
    vessel, fleet = params.vessels[number], farm.fleet[number]
    fleet.shift += 1
    if vessel.people > 0:
        # If the people do not divide evenly, the earlier shifts have one more.
        on_shift = (vessel.people + vessel.shifts - 1 - fleet.shift) // vessel.shifts
        fleet.people = fleet.present * on_shift
    for craft_index in range(vessel.first_craft, vessel.first_craft + vessel.craft_count):
        craft = farm.craft[craft_index]
        craft.seats = vessel.seats
        craft.teams = 0
        craft.flights = 1
        craft.busy = 0.0
        craft.free_from = max(craft.free_from - 24, 0.0)  # A tug may sail through midnight.
        if vessel.commutes or fleet.present == 0:
            craft.asset = NONE


@inlined
def sail(farm: Farm, vessel: Any, fleet: Any, hours: float) -> None:
    fleet.hours_under_way += hours
    if vessel.cost_per_hour > 0:
        fleet.sailing_cost += pay(farm, Entry.SAILING_COST, hours * vessel.cost_per_hour)
