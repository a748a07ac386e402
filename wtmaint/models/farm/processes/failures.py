"""Lives, and what happens when one ends.

A life is Weibull, and passes only while its asset runs. The n-th life of a unit is the same draw
under every policy. Only this module, `production` and `monitoring` read how long a life will be.
The time to a sensor's next false alarm is drawn as a life too.
"""

import math

from wtmaint.models.farm.processes.accounts import is_traced, log
from wtmaint.models.farm.processes.agenda import LIFE_ENDS, schedule
from wtmaint.models.farm.processes.jobs import PAST_LIVES, close_job, enqueue, new_job, unit_key
from wtmaint.models.farm.processes.production import refresh_status
from wtmaint.models.farm.processes.spares import take_part
from wtmaint.models.farm.records import INSPECTION, NONE, REPAIR, SERVICE, Parameters
from wtmaint.models.farm.state import FAILURE, OFF_SHIFT, PARTS, VESSEL, Farm
from wtmaint.numerics.kernel import inlined, outlined
from wtmaint.numerics.streams import branch, uniform

_NEVER = 1e300
_LONG_AGO = 1e9
"""In hours. An inspection that was last made then is due on the first day."""


@inlined
def start_life(params: Parameters, farm: Farm, index: int, age: float) -> None:
    """Draw the life of a unit that has already lasted for `age` hours."""
    unit, task = farm.units[index], params.tasks[params.units[index].task]
    asset = farm.assets[params.units[index].asset]
    scales = 1.0  # A service on the asset's clock falls due after exactly its interval.
    if task.kind != SERVICE and params.terms[0].nothing_fails:
        scales = math.inf
    elif task.kind != SERVICE:
        scales = -math.log(uniform(unit_key(params, farm, index), unit.lives))
        scales /= asset.rate_factor if task.kind == REPAIR else 1.0
        if task.weibull_shape != 1 or age > 0:
            survived = (age / task.scale_hours) ** task.weibull_shape
            scales = (survived + scales) ** (1 / task.weibull_shape)
    unit.born = asset.clock - age
    unit.lives += 1
    set_life(params, farm, index, unit.born + min(task.scale_hours * scales, _NEVER))


@inlined
def set_life(params: Parameters, farm: Farm, index: int, ends: float) -> None:
    """A defect's onset moves with the end of its life."""
    farm.lives[index] = ends
    if params.units[index].watched != NONE:
        farm.defects[params.units[index].watched].quiet_until = 0.0


@inlined
def likely_age(params: Parameters, farm: Farm, index: int) -> float:
    """A unit's age at the start, if each one that failed since commissioning was replaced."""
    task = params.tasks[params.units[index].task]
    age = params.assets[params.units[index].asset].age_hours
    if task.kind == INSPECTION:
        return _LONG_AGO
    if task.kind == SERVICE or task.weibull_shape == 1:
        return 0.0
    key = branch(unit_key(params, farm, index), PAST_LIVES)
    earlier = 0
    while True:
        life = task.scale_hours * (-math.log(uniform(key, earlier))) ** (1 / task.weibull_shape)
        if life >= age:
            return float(age)
        age -= life
        earlier += 1


@inlined
def schedule_failures(farm: Farm) -> None:
    """Put on the agenda each life that will end today, if its asset runs on."""
    midnight = farm.today.midnight
    for number in range(len(farm.hazards)):
        if farm.hazards[number].at <= midnight + 24:
            schedule(farm, farm.hazards[number].at - midnight, LIFE_ENDS, number)


@inlined
def ended_life(params: Parameters, farm: Farm, number: int, hour: float) -> int:
    """The unit whose life ends now. NONE if the asset has stood since this was scheduled."""
    if farm.hazards[number].at - farm.today.midnight != hour:
        return NONE
    index = params.assets[number].first_unit
    while farm.lives[index] != farm.hazards[number].clock:
        index += 1
    return int(index)


@inlined
def fail(params: Parameters, farm: Farm, index: int, hour: float) -> int:
    """Count a unit's failure, and return the job of its repair."""
    fixed = params.units[index]
    farm.tasks[fixed.task].raised += 1
    farm.assets[fixed.asset].failures += 1
    if is_traced(farm):
        event = log(farm, FAILURE, 0.0)
        event.task = fixed.task
        event.asset = fixed.asset
        event.from_hour = hour
    return break_down(params, farm, index, farm.today.midnight + hour)


@inlined
def break_down(params: Parameters, farm: Farm, index: int, now: float) -> int:
    unit, fixed = farm.units[index], params.units[index]
    task = params.tasks[fixed.task]
    if unit.job != NONE and farm.jobs[unit.job].has_part:  # The repair gets the renewal's part.
        ready = max(farm.jobs[unit.job].ready, now)
    else:
        ready = take_part(params, farm, fixed.task, now)
    if unit.job != NONE:
        _cancel_renewal(params, farm, unit.job)
    row = new_job(params, farm, index, fixed.task, now)
    farm.jobs[row].ready = ready
    enqueue(farm, row)
    unit.faults += 1
    farm.lives[index] = math.inf
    if task.recurs:
        start_life(params, farm, index, 0.0)
    if task.derate == 1:
        first_choice = params.options[params.phases[task.first_phase].first_option].vessel
        cause = OFF_SHIFT if params.vessels[first_choice].drops_teams else VESSEL
        farm.assets[fixed.asset].cause = PARTS if farm.jobs[row].ready > now else cause
    return row


@outlined
def _cancel_renewal(params: Parameters, farm: Farm, row: int) -> None:
    """A team that is already on its way still makes its visit, in vain."""
    job = farm.jobs[row]
    if job.has_visit:
        job.is_cancelled = True
        job.finishes = False
        farm.units[job.unit].job = NONE
    else:
        close_job(params, farm, row)


@inlined
def count_faults(params: Parameters, farm: Farm, number: int) -> None:
    """Work out an asset's faults, its output and its shortest life from its units."""
    asset = farm.assets[number]
    asset.faults = 0
    asset.output = 1.0
    shortest = math.inf
    worst_derate = 0.0
    for index in range(params.assets[number].first_unit, params.assets[number].end_unit):
        shortest = min(shortest, farm.lives[index])
        for _ in range(farm.units[index].faults):
            derate = params.tasks[params.units[index].task].derate
            if derate == 1:
                asset.faults += 1
            else:
                asset.output *= 1 - derate
            if derate > worst_derate:
                worst_derate = derate
                asset.worst_fault = params.units[index].task
    farm.hazards[number].clock = shortest


@outlined
def refresh_lives(params: Parameters, farm: Farm, number: int, hour: float) -> None:
    """Bring an asset's next failure up to date, after a change to its lives while it is settled."""
    count_faults(params, farm, number)
    refresh_status(params, farm, number, hour)


@inlined
def set_rate_factor(params: Parameters, farm: Farm, number: int, factor: float) -> None:
    """Multiply a settled asset's failure rates by this, from now on.

    A life ends when its cumulative hazard, (age / scale) ** shape, has grown by its draw. What is
    left of that draw is used up faster by the ratio of the new factor to the old.
    """
    asset = farm.assets[number]
    for index in range(params.assets[number].first_unit, params.assets[number].end_unit):
        task, born = params.tasks[params.units[index].task], farm.units[index].born
        if task.kind == REPAIR and farm.lives[index] < _NEVER:
            used = ((asset.clock - born) / task.scale_hours) ** task.weibull_shape
            at_end = ((farm.lives[index] - born) / task.scale_hours) ** task.weibull_shape
            at_end = used + max(at_end - used, 0.0) * asset.rate_factor / factor
            life = task.scale_hours * at_end ** (1 / task.weibull_shape)
            set_life(params, farm, index, born + life)
    asset.rate_factor = factor
