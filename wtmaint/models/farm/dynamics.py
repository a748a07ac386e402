"""The farm model: a wind farm with its weather, vessels, technicians, port and spares.

State. An asset is a turbine, a substation or a cable, and a unit is one of its components or
services. A component has a hidden Weibull life that passes only while its asset runs. A failure, a
renewal or a service that falls due raises a job of one or more phases, and all jobs wait in one
queue. Beside these stand the charters, the stocks, the berths and the year of hourly weather.
`records` has what a scenario fixes, and `state` what changes.

Action. A row: whether service goes out today, whether to order each chartered vessel, and the age
from which idle vessels renew parts, in percent of a life's scale, or 0.

A step is a day, within which time is continuous. The modules named here are in `processes`:

1. Order. Charters are ordered and begin, and the day's vessels and people are paid (`charters`).
2. Assign. Whenever a shift starts, the queue is offered to its vessels (`dispatch`, `access`).
3. Advance. Lives end, and visits begin and end, in the order of time (`failures`, `visits`).
4. Account. Each turbine's downtime and lost output are booked (`production`).
5. Observe. Services fall due, and the policy sees the new day (`services`, `observing`).

Cost. Day d of a horizon of T days, in its year y, adds

    365 / T x (1 + discount_rate)^(-d / 365) x ((1 + escalation)^y x OPEX + lost revenue)

and what is left undone is charged in the same way at the end (`horizon`). So the objective is the
cost per year, or with a discount rate the present value of all costs divided by the years.
"""

from wtmaint.models.farm.processes import agenda, charters, failures, production, services, visits
from wtmaint.models.farm.processes.dispatch import give_out_jobs, offer_now, offer_to_freed
from wtmaint.models.farm.processes.observing import observe, set_date
from wtmaint.models.farm.processes.spares import pay_for_stock
from wtmaint.models.farm.records import NONE, SERVICE, Parameters
from wtmaint.models.farm.state import Farm, farm_at
from wtmaint.numerics.arrays import Ints
from wtmaint.numerics.kernel import kernel, pasted
from wtmaint.numerics.references import by_reference


@kernel
def advance(params: Parameters, farms: Farm, actions: Ints) -> None:
    for row in range(len(actions)):
        step_day(by_reference(params), by_reference(farm_at(farms, row)), actions[row])


@pasted
def step_day(params: Parameters, farm: Farm, action: Ints) -> None:
    terms, today = params.terms[0], farm.today
    charters.start_day(params, farm, action)
    pay_for_stock(params, farm)
    failures.schedule_failures(farm)
    for number in range(terms.dispatches):
        hour = terms.dispatch_hour[number]
        give_out_jobs(params, farm, hour, terms.dispatch_vessels[number], action)
        until = float(terms.dispatch_hour[number + 1])
        while agenda.has_appointment(farm, until):
            _keep_appointment(params, farm, action[0])
        production.settle_impaired(params, farm, until)
    charters.end_day(params, farm)

    year = farm.years[today.year]
    year.possible_energy += params.weather[today.weather_year, today.day_of_year].energy
    set_date(params, farm, today.day + 1)
    if today.days_left > 0 and services.has_dues(params, today.day):
        services.follow_calendar(params, farm)
    observe(params, farm)


@pasted
def _keep_appointment(params: Parameters, farm: Farm, serves: int) -> None:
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
        offer_now(params, farm, ready_job, hour, serves)
    if farm.today.freed:
        offer_to_freed(params, farm, hour, serves)


@pasted
def _end_life(params: Parameters, farm: Farm, index: int, hour: float) -> int:
    """A part fails, or a service's running time is up. Returns its job, if a vessel is on call."""
    unit = params.units[index]
    if params.tasks[unit.task].kind == SERVICE:
        row = services.fall_due_by_clock(params, farm, index, hour)
    else:
        row = failures.fail(params, farm, index, hour)
    failures.count_faults(params, farm, unit.asset)
    is_on_call = farm.jobs[row].vessels & params.terms[0].on_call
    return row if is_on_call else NONE
