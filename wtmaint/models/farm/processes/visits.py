"""A booked visit begins and ends, and with it perhaps a phase or a whole job."""

from typing import Any

from wtmaint.models.farm.processes.accounts import is_traced, log
from wtmaint.models.farm.processes.dropping import move_team
from wtmaint.models.farm.processes.failures import count_faults, start_life
from wtmaint.models.farm.processes.inspections import inspect
from wtmaint.models.farm.processes.jobs import close_job, dequeue, enqueue, enter_phase
from wtmaint.models.farm.processes.renewals import renew_assembly
from wtmaint.models.farm.processes.services import credit_work, pay_for_parts, rank, refresh_rates
from wtmaint.models.farm.processes.towing import arrive_in_port, leave_port, other_job_in_port
from wtmaint.models.farm.records import (
    INSPECTION,
    NONE,
    RENEWAL,
    REPAIR,
    SERVICE,
    TOW_IN,
    TOW_OUT,
    Parameters,
)
from wtmaint.models.farm.state import VISIT, WEATHER, WORK, Farm
from wtmaint.numerics.kernel import inlined, outlined


@inlined
def begin_visit(params: Parameters, farm: Farm, row: int) -> None:
    job = farm.jobs[row]
    asset = farm.assets[job.asset]
    if params.tasks[job.task].stops_for_work:
        asset.workers += 1
        asset.last_worked = job.task
    if params.tasks[job.task].throughout and not job.is_begun:
        asset.halts += 1
    if params.tasks[job.task].throughout and asset.towed_by in (NONE, row):
        asset.halted_by = job.task
    if asset.is_in_port and params.phases[job.phase].tow == TOW_OUT:
        leave_port(farm, asset)
        farm.today.freed |= params.terms[0].on_call
    job.is_begun = job.is_phase_begun = True


@inlined
def end_visit(params: Parameters, farm: Farm, row: int, hour: float) -> int:
    """Returns a job that can go on at once, if a vessel is there for it; otherwise NONE."""
    job = farm.jobs[row]
    task, asset = params.tasks[job.task], farm.assets[job.asset]
    number = farm.craft[job.craft].vessel
    phase = job.phase
    if task.stops_for_work:
        asset.workers -= 1
    job.has_visit = job.can_move_on = False
    job.hours_left -= job.worked
    farm.fleet[number].visits += 1
    if job.paused > 0 and job.asset < params.terms[0].turbines:
        _book_pause(farm, job)

    is_guest = asset.is_in_port and asset.towed_by != row and task.last_in_port != NONE
    ends_round = job.finishes and phase == (task.last_in_port if is_guest else task.last_phase)
    is_done = ends_round and job.rounds_after == 0
    if ends_round and not is_done:
        _start_next_round(params, farm, row)
    elif job.finishes and not is_done:
        enter_phase(params, job, phase + 1)
    cost = _book_work(params, farm, job, is_done)
    if is_traced(farm):
        _log_visit(farm, job, phase, cost)

    if is_done or job.is_cancelled:
        close_job(params, farm, row)
    elif job.kind == SERVICE:
        dequeue(farm, row)
        rank(params, farm, job)
        enqueue(farm, row)
    if is_done and job.kind in (REPAIR, RENEWAL):
        _make_new(params, farm, job)
    elif is_done and job.kind == INSPECTION:
        inspect(params, farm, job.task, job.asset, hour)
    if asset.rate_factor != 1:
        refresh_rates(params, farm, job.asset, hour)
    if number == params.terms[0].port:
        farm.fleet[number].people += job.team
    if job.finishes and (asset.is_in_port or not ends_round):
        return _go_on(params, farm, row, phase, hour)
    return NONE


@inlined
def _book_pause(farm: Farm, job: Any) -> None:
    """The turbine stood through the whole visit, but some of its hours went to the weather."""
    of_task = farm.tasks[_blamed(farm, job)].downtime
    paused = min(job.paused, of_task[WORK])  # Remote work may have had some of the visit's hours.
    for downtime in (farm.today.downtime, of_task):
        downtime[WORK] -= paused
        downtime[WEATHER] += paused


@inlined
def _blamed(farm: Farm, job: Any) -> int:
    asset = farm.assets[job.asset]
    return int(asset.worst_fault if asset.faults > 0 else job.task)


@inlined
def _start_next_round(params: Parameters, farm: Farm, row: int) -> None:
    """The next round of a service is a job like a new one, and the asset runs meanwhile."""
    job = farm.jobs[row]
    task, asset = params.tasks[job.task], farm.assets[job.asset]
    if task.throughout:
        asset.halts -= 1
    if asset.towed_by == row:
        asset.towed_by = NONE
    job.is_begun = False
    job.rounds_after -= 1
    enter_phase(params, job, task.first_phase)


@inlined
def _book_work(params: Parameters, farm: Farm, job: Any, is_done: bool) -> float:
    """Returns the price of the parts that the visit has used."""
    farm.tasks[job.task].finished += is_done
    if job.kind == SERVICE:
        return credit_work(params, farm, job, is_done)
    farm.tasks[job.task].hours_done += job.worked
    if not (is_done and params.tasks[job.task].parts > 0):
        return 0.0
    farm.today.parts_fitted += job.kind in (REPAIR, RENEWAL)
    return pay_for_parts(farm, job, params.tasks[job.task].parts)


@inlined
def _make_new(params: Parameters, farm: Farm, job: Any) -> None:
    task = params.tasks[job.task]
    if job.kind == REPAIR:
        farm.units[job.unit].faults -= 1
    if task.renews_assembly:
        renew_assembly(params, farm, job.asset, task.assembly)
    elif not task.recurs:
        start_life(params, farm, job.unit, 0.0)
    count_faults(params, farm, job.asset)


@outlined
def _go_on(params: Parameters, farm: Farm, row: int, ended: int, hour: float) -> int:
    """After a phase, the team goes on if it can, or else the next work is offered to others."""
    job = farm.jobs[row]
    asset, number = farm.assets[job.asset], farm.craft[job.craft].vessel
    vessel = params.vessels[number]
    if params.phases[ended].tow == TOW_IN:
        arrive_in_port(farm, asset)
    if vessel.drops_teams and move_team(params, farm, row, row):
        return NONE
    if job.held != NONE:  # The craft keeps its team too, which the next booking takes again.
        farm.fleet[vessel.employer].people += job.team
    if job.held != NONE or number == params.terms[0].port:
        farm.today.freed |= 1 << number
    if number != params.terms[0].home_base:
        asset.free_from = farm.today.midnight + hour
    if not asset.is_in_port:
        return row
    other = other_job_in_port(farm, job.asset, hour)
    return other if other != NONE else int(asset.towed_by)


@inlined
def _log_visit(farm: Farm, job: Any, phase: int, cost: float) -> None:
    event = log(farm, VISIT, cost)
    event.task = job.task
    event.phase = phase
    event.asset = job.asset
    event.craft = job.craft
    event.vessel = farm.craft[job.craft].vessel
    event.team = job.team
    event.follows = job.follows
    event.finished = job.finishes
    event.from_hour = job.work_from
    event.until_hour = job.work_until
    event.worked = job.worked
