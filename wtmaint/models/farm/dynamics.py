"""The farm model: a wind farm with its weather, vessels, technicians, port and spares.

State. An asset is a turbine, a substation or a cable, and a unit is one of its components or
services. A component has a hidden Weibull life that passes only while its asset runs. A failure, a
renewal or a service that falls due raises a job of one or more phases, and all jobs wait in one
queue. Beside these stand the charters, the stocks, the berths and the year of hourly weather. A
part may have a hidden defect before it fails, and a blade hidden damage. Sensors and inspections
tell of them. `records` has what a scenario fixes, and `state` what changes.

Action. A row of decisions by vessel, by component and by inspection; see `actions`.

A step is a day, within which time is continuous. The modules named here are in `processes`:

1. Order. Charters are ordered and begin, and the day's vessels and people are paid (`charters`).
   Inspections fall due, and known defects become jobs (`inspections`, `planning`).
2. Assign. Whenever a shift starts, the queue is offered to its vessels (`dispatch`, `access`).
3. Advance. Lives end, and visits begin and end, in the order of time (`failures`, `visits`).
4. Account. Each turbine's downtime and lost output are booked, and its blades wear (`production`,
   `eroding`).
5. Observe. Services fall due, defects begin, and the policy sees the new day (`services`,
   `monitoring`, `observing`).

Cost. Day d of a horizon of T days, in its year y, adds

    365 / T x (1 + discount_rate)^(-d / 365) x ((1 + escalation)^y x OPEX + lost revenue)

and what is left undone is charged in the same way at the end (`horizon`). So the objective is the
cost per year, or with a discount rate the present value of all costs divided by the years.
"""

import numpy as np

from wtmaint.models.farm.deciding import Settings, decide
from wtmaint.models.farm.network.perceptron import write_factors
from wtmaint.models.farm.processes import (
    agenda,
    charters,
    eroding,
    failures,
    inspections,
    monitoring,
    planning,
    production,
    services,
    visits,
)
from wtmaint.models.farm.processes.dispatch import give_out_jobs, offer_now, offer_to_freed
from wtmaint.models.farm.processes.observing import observe, set_date
from wtmaint.models.farm.processes.spares import pay_for_stock
from wtmaint.models.farm.records import CHECK, NONE, SERVICE, Parameters
from wtmaint.models.farm.state import Farm, farm_at
from wtmaint.numerics.kernel import kernel, pasted
from wtmaint.numerics.references import by_reference


@kernel
def play(params: Parameters, farms: Farm, rule: Settings, days: int) -> None:
    """Play some days, one farm at a time, without Python between the steps.

    Given actions and rules share this kernel, because it is slow to compile.
    """
    shared = by_reference(params)
    settings = by_reference(rule)
    network = by_reference(rule.network)
    signals = np.empty(rule.network.signals)
    factors = np.ones(len(rule.plan))
    for row in range(len(farms.today)):
        farm = by_reference(farm_at(farms, row))
        for _ in range(min(days, farm.today.days_left)):
            if len(signals) > 0:
                seen = farm.today, farm.fleet, farm.findings, farm.readings
                write_factors(network, row, *seen, signals, factors)
            if rule.decides:
                decide(settings, farm.today, farm.fleet, factors, farm.action)
            step_day(shared, farm)


@pasted
def step_day(params: Parameters, farm: Farm) -> None:
    terms, today = params.terms[0], farm.today
    has_condition = len(params.watched) + len(params.blades) > 0
    charters.start_day(params, farm)
    pay_for_stock(params, farm)
    if has_condition:
        eroding.fail_worn_blades(params, farm)
        inspections.raise_inspections(params, farm)
        planning.plan_work(params, farm)
    failures.schedule_failures(farm)
    for number in range(terms.dispatches):
        hour = terms.dispatch_hour[number]
        give_out_jobs(params, farm, hour, terms.dispatch_vessels[number])
        until = float(terms.dispatch_hour[number + 1])
        while agenda.has_appointment(farm, until):
            _keep_appointment(params, farm)
        production.settle_impaired(params, farm, until)
    charters.end_day(params, farm)
    if has_condition:
        eroding.wear_blades(params, farm)

    year = farm.years[today.year]
    year.possible_energy += params.weather[today.weather_year, today.day_of_year].energy
    set_date(params, farm, today.day + 1)
    if today.days_left > 0 and services.has_dues(params, today.day):
        services.follow_calendar(params, farm)
    if has_condition:
        monitoring.follow_defects(params, farm)
    observe(params, farm)


@pasted
def _keep_appointment(params: Parameters, farm: Farm) -> None:
    hour, what, index = agenda.next_appointment(farm)
    if what == agenda.LIFE_ENDS:
        number = index
        index = failures.ended_life(params, farm, number, hour)
        if index == NONE:
            return
    else:
        number = farm.jobs[index].asset
    production.settle(params, farm, number, hour)

    ready_job = NONE
    if what == agenda.VISIT_BEGINS:
        visits.begin_visit(params, farm, index)
    elif what == agenda.VISIT_ENDS:
        ready_job = visits.end_visit(params, farm, index, hour)
    else:
        ready_job = _end_life(params, farm, index, hour)
    production.refresh_status(params, farm, number, hour)
    if ready_job != NONE and hour < 24:
        offer_now(params, farm, ready_job, hour)
    if farm.today.freed:
        offer_to_freed(params, farm, hour)


@pasted
def _end_life(params: Parameters, farm: Farm, index: int, hour: float) -> int:
    """A part fails, a service's running time is up, or a false alarm comes.

    Returns its job, if a vessel is on call for it.
    """
    unit = params.units[index]
    if params.tasks[unit.task].kind == SERVICE:
        row = services.fall_due_by_clock(params, farm, index, hour)
    elif params.tasks[unit.task].kind == CHECK:
        row = monitoring.false_alarm(params, farm, index, hour)
    else:
        row = failures.fail(params, farm, index, hour)
    failures.count_faults(params, farm, unit.asset)
    is_on_call = row != NONE and farm.jobs[row].vessels & params.terms[0].on_call
    return row if is_on_call else NONE
