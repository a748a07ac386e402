"""The table of jobs, and the one queue in which they all wait."""

from typing import Any

import numpy as np

from wtmaint.models.farm.records import NONE, SERVICE, Parameters
from wtmaint.models.farm.state import SPARE_TIME, URGENT, Farm
from wtmaint.numerics.kernel import inlined, outlined
from wtmaint.numerics.streams import branch, uniform

TEAMS, PAST_LIVES, WARNINGS, ALARMS, PROGNOSES, LOOKS, COATING, TODAY = range(2**31, 2**31 + 8)
"""Branches of a unit's key, for the draws beside its lives."""


@inlined
def unit_key(params: Parameters, farm: Farm, index: int) -> Any:
    unit = params.units[index]
    return branch(branch(farm.today.episode_key, unit.asset_key), unit.task_key)


@inlined
def new_job(params: Parameters, farm: Farm, index: int, task: int, since: float) -> int:
    """A row for a job on a unit. It joins the queue with `enqueue`, before the next is raised."""
    today = farm.today
    if today.queued == len(farm.queue) - 1:
        today.has_overflowed = True
    row = farm.queue[today.queued]
    job = farm.jobs[row]
    job.task = task
    job.kind = params.tasks[task].kind
    job.is_stopping_fault = params.tasks[task].derate == 1
    job.unit = index
    job.asset = params.units[index].asset
    job.since = job.ready = since
    job.precedence = params.tasks[task].precedence
    job.urgency = -since
    job.turn = today.jobs_raised
    job.team_draw = uniform(branch(unit_key(params, farm, index), TEAMS), farm.units[index].lives)
    job.held = NONE
    job.need = URGENT
    job.is_begun = job.is_cancelled = job.has_visit = job.can_move_on = job.has_part = False
    job.rounds_after = 0
    job.outstanding = job.overdue = 0.0
    enter_phase(params, job, params.tasks[task].first_phase)
    today.jobs_raised += 1
    return int(row)


@outlined
def raise_job(params: Parameters, farm: Farm, index: int, task: int, need: int) -> int:
    """Queue the one job, other than a repair, that a unit may have. Returns its row."""
    row = new_job(params, farm, index, task, farm.today.midnight)
    farm.jobs[row].need = need
    farm.units[index].job = row
    enqueue(farm, row)
    return row


@inlined
def is_taken(job: Any) -> bool:
    """Whether a vessel has begun it, or is about to."""
    return bool(job.is_begun or job.has_visit or job.held != NONE)


@inlined
def enter_phase(params: Parameters, job: Any, phase: int) -> None:
    job.phase = phase
    job.vessels = params.phases[phase].vessels
    job.only_vessel = params.phases[phase].only_vessel
    job.hours_left = params.phases[phase].hours
    job.is_phase_begun = False


@inlined
def team_size(params: Parameters, job: Any) -> int:
    """A mean of 2.3 gives 3 if the job's draw is below 0.3, and otherwise 2."""
    mean = params.phases[job.phase].team
    return int(mean) + int(job.team_draw < mean - int(mean))


@inlined
def enqueue(farm: Farm, row: int) -> None:
    """Put the first free row, which `new_job` or `dequeue` has just given, in its place."""
    queue, today = farm.queue, farm.today
    if today.has_overflowed:
        return
    place = _place_of(farm, farm.jobs[row])
    for later in range(today.queued, place, -1):
        queue[_unsigned(later)] = queue[_unsigned(later - 1)]
    queue[place] = row
    today.queued += 1
    today.repairs_queued += farm.jobs[row].kind != SERVICE


@inlined
def dequeue(farm: Farm, row: int) -> None:
    """Make a job's row the first free one."""
    queue, today = farm.queue, farm.today
    if today.has_overflowed:
        return
    place = 0
    while queue[place] != row:
        place += 1
    today.queued -= 1
    today.repairs_queued -= farm.jobs[row].kind != SERVICE
    for later in range(place, today.queued):
        queue[_unsigned(later)] = queue[_unsigned(later + 1)]
    queue[today.queued] = row


@inlined
def _unsigned(index: int) -> np.uint64:
    """Numba skips its test for a negative index if that is unsigned, and so moves rows in bulk."""
    return np.uint64(index)


@inlined
def _place_of(farm: Farm, job: Any) -> int:
    """The number of jobs that go before this one, by bisection."""
    low, high = 0, farm.today.queued
    while low < high:
        middle = (low + high) // 2
        if _goes_before(farm.jobs[farm.queue[middle]], job):
            low = middle + 1
        else:
            high = middle
    return low


@inlined
def _goes_before(job: Any, other: Any) -> bool:
    if job.precedence != other.precedence:
        return bool(job.precedence > other.precedence)
    if job.urgency != other.urgency:
        return bool(job.urgency > other.urgency)
    return bool(job.turn < other.turn)


@inlined
def end_of_repairs(farm: Farm) -> int:
    """The place in the queue from which there are only services."""
    place = repairs = 0
    while repairs < farm.today.repairs_queued:
        repairs += farm.jobs[farm.queue[place]].kind != SERVICE
        place += 1
    return place


@inlined
def count_booking(farm: Farm) -> None:
    """Vessels or people have changed, so earlier refusals no longer hold."""
    farm.today.bookings += 1
    farm.today.services_refused = 0


@inlined
def release_craft(farm: Farm, job: Any) -> None:
    if job.held != NONE:
        farm.craft[job.held].job = NONE
        job.held = NONE


@outlined
def close_job(params: Parameters, farm: Farm, row: int) -> None:
    """Take a job that is done or cancelled out of the queue, and give back all that it holds."""
    job = farm.jobs[row]
    task, asset = params.tasks[job.task], farm.assets[job.asset]
    dequeue(farm, row)
    release_craft(farm, job)
    if job.is_begun and task.throughout:
        asset.halts -= 1
    if asset.towed_by == row:
        asset.towed_by = NONE
        if job.phase < task.first_in_port:  # It was cancelled before its tow.
            farm.today.berths_taken -= 1
    if farm.units[job.unit].job == row:
        farm.units[job.unit].job = NONE
    if job.need == SPARE_TIME:
        farm.fleet[task.vessel].renewals_open -= 1
