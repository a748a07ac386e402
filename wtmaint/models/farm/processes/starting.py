"""How an episode starts: as the scenario has the farm, or from its state today."""

import math
from typing import Any, NamedTuple

import numpy as np

from wtmaint.models.farm.processes import (
    eroding,
    failures,
    monitoring,
    production,
    services,
    towing,
)
from wtmaint.models.farm.processes.jobs import enter_phase, raise_job
from wtmaint.models.farm.processes.observing import observe, set_date
from wtmaint.models.farm.processes.resuming import (
    WATCHED_START,
    resume_blade,
    resume_defect,
    resume_quiet_part,
)
from wtmaint.models.farm.records import NONE, Parameters
from wtmaint.models.farm.state import EARLY, PARTS, URGENT, VESSEL, Farm, farm_at
from wtmaint.numerics.arrays import Array, Bools, Floats, Ints, record
from wtmaint.numerics.kernel import kernel, outlined, pasted
from wtmaint.numerics.references import by_reference
from wtmaint.wear.belief import BELIEF

UNIT_START = record(
    age=float,  # In hours of running. NaN stands for what its asset's age makes likely.
    has_failed=bool,
    is_due=bool,  # A round of a service, beside any that falls due on the first day.
    has_job=bool,  # Its repair, or the renewal for a known defect.
    # Of that job:
    since=float,  # The hour at which it arose, which is 0 or less.
    ordered=float,  # The same for the order of its part.
    ready=float,  # When its parts are there.
    is_begun=bool,
    position=int,  # Of its next phase, from 0.
    hours_done=float,  # Of that phase.
)


class Start(NamedTuple):
    units: Array
    """[unit]: a `UNIT_START`."""
    spares: Floats
    """[spare]: when it is in stock, the earliest of each stock first."""
    watched: Array
    """[watched unit]: a `WATCHED_START`. This and the rest are empty for a farm as it was built."""
    beliefs: Array
    """[blade]: the operator's `BELIEF`."""
    truths: Array
    """[blade]: the same, if the draw of the uncertain inputs were known. Its damage is drawn so."""
    is_found: Bools
    """[blade]: whether its last reading put its damage within a severity."""


def as_built(params: Parameters) -> Start:
    units = np.zeros(len(params.units), UNIT_START)
    units["age"] = np.nan
    of_condition = (np.zeros(0, kind) for kind in (WATCHED_START, BELIEF, BELIEF, bool))
    return Start(units, np.zeros(len(params.holding)), *of_condition)


@kernel
def begin(params: Parameters, farms: Farm, rows: Ints, start: Start) -> None:
    """Draw the first lives of farms whose state has been cleared, and raise their first jobs."""
    for row in rows:
        _begin_episode(by_reference(params), by_reference(farm_at(farms, row)), start)


@pasted
def _begin_episode(params: Parameters, farm: Farm, start: Start) -> None:
    set_date(params, farm, 0)
    for index in range(len(params.units)):
        given = start.units[index]
        age = failures.likely_age(params, farm, index) if math.isnan(given.age) else given.age
        failures.start_life(params, farm, index, age)
        if given.has_failed:
            _resume_job(params, farm, failures.break_down(params, farm, index, given.since), given)
        elif given.has_job:
            _resume_renewal(params, farm, index, given)
        if given.is_due:
            services.fall_due(params, farm, index, 0.0)
    for number, known in enumerate(start.watched):
        given = start.units[params.watched[number].unit]
        if known.is_found:
            resume_defect(params, farm, number, known)
        elif not given.has_failed:
            resume_quiet_part(params, farm, number, known, given.age)
    # The start knows what the open jobs have taken from the stocks.
    for spare in range(len(farm.spares)):
        farm.spares[spare] = start.spares[spare]
    for task in farm.tasks:
        task.next_spare = 0
    for number in range(len(params.assets)):
        failures.count_faults(params, farm, number)
    for number in range(len(params.assets)):
        production.refresh_status(params, farm, number, 0.0)
    for number in range(len(params.blades)):
        eroding.fit_blade(params, farm, number)
    for number, belief in enumerate(start.beliefs):
        resume_blade(params, farm, number, belief, start.truths[number])
        farm.readings[number].is_found = start.is_found[number]
    if len(start.watched) == 0:
        monitoring.follow_defects(params, farm)
    services.follow_calendar(params, farm)
    observe(params, farm)


@outlined
def _resume_renewal(params: Parameters, farm: Farm, index: int, given: Any) -> None:
    """A known defect's renewal has its part on order. The policy says when it is due."""
    renewal = params.tasks[params.units[index].task].renewal
    row = raise_job(params, farm, index, renewal, URGENT if given.is_begun else EARLY)
    farm.jobs[row].since = given.since
    farm.jobs[row].has_part = True
    _resume_job(params, farm, row, given)


@outlined
def _resume_job(params: Parameters, farm: Farm, row: int, given: Any) -> None:
    """Bring a job that has just been raised to where it stands today."""
    job = farm.jobs[row]
    task, asset = params.tasks[job.task], farm.assets[job.asset]
    job.ready = given.ready
    if job.is_stopping_fault and (job.ready > 0) != (asset.cause == PARTS):
        asset.cause = PARTS if job.ready > 0 else VESSEL
    if not given.is_begun:
        return
    enter_phase(params, job, task.first_phase + given.position)
    job.hours_left -= given.hours_done
    job.is_begun = True
    job.is_phase_begun = given.hours_done > 0
    if task.throughout:
        asset.halts += 1
        asset.halted_by = job.task
    if task.first_in_port != NONE and task.first_in_port <= job.phase <= task.last_in_port + 1:
        towing.take_berth(farm, row)
        towing.arrive_in_port(farm, asset)
