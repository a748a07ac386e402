"""Services fall due, pile up while they are not done, and become overdue.

A unit has one job for all its undone rounds. Among services of equal priority, those that are begun
go first, and then the larger backlog.
"""

from typing import Any

from wtmaint.models.farm.processes.accounts import pay
from wtmaint.models.farm.processes.failures import refresh_lives, set_rate_factor, start_life
from wtmaint.models.farm.processes.jobs import dequeue, enqueue, new_job
from wtmaint.models.farm.processes.production import settle
from wtmaint.models.farm.records import NONE, SERVICE, Parameters
from wtmaint.models.farm.state import ROUNDING, Entry, Farm
from wtmaint.numerics.kernel import inlined, outlined

_BEGUN = 1e6
"""Added to the urgency of a service that is begun. It is more than any backlog of rounds."""
_BOOKINGS_AT_MOST = 2**40


@inlined
def has_dues(params: Parameters, day: int) -> bool:
    return bool(params.calendar[day + 1].first_due > params.calendar[day].first_due)


@outlined
def follow_calendar(params: Parameters, farm: Farm) -> None:
    """At midnight, let today's services become overdue or fall due."""
    day = farm.today.day
    for due in params.dues[params.calendar[day].first_due : params.calendar[day + 1].first_due]:
        for index in range(len(params.units)):
            if params.units[index].task != due.task:
                continue
            if not due.is_deadline:
                fall_due(params, farm, index, 0.0)
            elif farm.units[index].job != NONE:
                job = farm.jobs[farm.units[index].job]
                job.overdue = job.outstanding
                refresh_rates(params, farm, job.asset, 0.0)


@outlined
def fall_due_by_clock(params: Parameters, farm: Farm, index: int, hour: float) -> int:
    """A service's running time is up, so any earlier round is overdue. Returns its job."""
    if farm.units[index].job != NONE:
        job = farm.jobs[farm.units[index].job]
        job.overdue = job.outstanding
    start_life(params, farm, index, 0.0)
    refresh_rates(params, farm, params.units[index].asset, hour)
    return fall_due(params, farm, index, hour)


@outlined
def fall_due(params: Parameters, farm: Farm, index: int, hour: float) -> int:
    """Add a round to a unit's service, and return its job."""
    unit, number = farm.units[index], params.units[index].task
    task = params.tasks[number]
    if unit.job == NONE:
        unit.job = new_job(params, farm, index, number, farm.today.midnight + hour)
    else:
        dequeue(farm, unit.job)
        if task.runs_on and not farm.jobs[unit.job].has_visit:
            farm.jobs[unit.job].hours_left += task.hours
        else:
            farm.jobs[unit.job].rounds_after += 1
    unit.lives += 1
    farm.tasks[number].raised += 1
    farm.tasks[number].hours_due += task.hours
    farm.today.service_left += task.hours
    farm.jobs[unit.job].outstanding += task.hours
    rank(params, farm, farm.jobs[unit.job])
    enqueue(farm, unit.job)
    return int(unit.job)


@inlined
def rank(params: Parameters, farm: Farm, job: Any) -> None:
    """Set what gives a service its place. It must be out of the queue meanwhile."""
    job.urgency = _urgency(job.outstanding, params.tasks[job.task].hours)
    job.turn = farm.units[job.unit].turn


@inlined
def _urgency(outstanding: float, hours_per_round: float) -> float:
    rounds = outstanding / hours_per_round
    is_begun = abs(rounds - int(rounds + 0.5)) > ROUNDING
    return rounds + _BEGUN if is_begun else rounds


@inlined
def note_visit(params: Parameters, farm: Farm, job: Any) -> None:
    """Give a service that has just been booked the turn that it will have after its visit.

    Services keep their order when they become equally urgent. So one whose urgency falls goes
    before those that it joins, and one whose urgency rises goes after them.
    """
    rises = _urgency(job.outstanding - job.worked, params.tasks[job.task].hours) > job.urgency
    day = (farm.today.day + 1) * _BOOKINGS_AT_MOST
    farm.units[job.unit].turn = farm.today.bookings + (day if rises else -day)


@inlined
def credit_work(params: Parameters, farm: Farm, job: Any, is_done: bool) -> float:
    """Book the hours by which a visit has cut a service, and pay its parts. Returns their price."""
    task = params.tasks[job.task]
    outstanding = job.hours_left + params.phases[job.phase].hours_after
    outstanding = 0.0 if is_done else outstanding + job.rounds_after * task.hours
    hours = job.outstanding - outstanding
    job.outstanding = outstanding
    job.overdue = max(job.overdue - hours, 0.0)
    farm.today.service_left -= hours
    farm.tasks[job.task].hours_done += hours
    return pay_for_parts(farm, job, hours * task.parts / task.hours)


@inlined
def pay_for_parts(farm: Farm, job: Any, price: float) -> float:
    cost = pay(farm, Entry.PARTS_COST, price)
    farm.tasks[job.task].parts_cost += cost
    farm.assets[job.asset].parts_cost += cost
    return price


@outlined
def refresh_rates(params: Parameters, farm: Farm, number: int, hour: float) -> None:
    """Make an asset's failure rates follow those of its services that are overdue."""
    factor = 1.0
    for index in range(params.assets[number].first_unit, params.assets[number].end_unit):
        task, row = params.tasks[params.units[index].task], farm.units[index].job
        if task.kind == SERVICE and row != NONE and farm.jobs[row].overdue > ROUNDING:
            factor *= task.overdue_factor
    if factor != farm.assets[number].rate_factor:
        settle(params, farm, number, hour)
        set_rate_factor(params, farm, number, factor)
        refresh_lives(params, farm, number, hour)
