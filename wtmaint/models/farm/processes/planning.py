"""What is known of the parts becomes jobs, by today's action, and those jobs bide their time.

A known defect becomes a job at once, so that its part is ordered. It is due when its prognosis
is within the margin. Until then it waits for a chance: a chartered vessel that is there anyway, or
a turbine that stands anyway.
"""

from typing import Any

from wtmaint.models.farm.processes.jobs import close_job, end_of_repairs, is_taken, raise_job
from wtmaint.models.farm.processes.spares import take_part
from wtmaint.models.farm.records import NONE, Parameters
from wtmaint.models.farm.state import EARLY, PLANNED, SPARE_TIME, URGENT, Farm
from wtmaint.numerics.kernel import inlined, outlined


@outlined
def plan_work(params: Parameters, farm: Farm) -> None:
    for number, finding in enumerate(farm.findings):
        if finding.defect_found:
            _plan_renewal(params, farm, params.watched[number], finding)
    action, readings, units = farm.action, farm.readings, farm.units
    for number, part in enumerate(params.blades):
        law, reading = params.conditions[part.task], readings[number]
        is_due = 0 < action[law.damage_column] <= 100 * reading.damage
        is_due |= reading.is_found and action[law.margin_column] > 0
        if is_due or units[part.unit].job != NONE:
            _plan_blade_repair(params, farm, number)


@outlined
def _plan_renewal(params: Parameters, farm: Farm, part: Any, finding: Any) -> None:
    unit, now = farm.units[part.unit], farm.today.midnight
    margin = farm.action[params.conditions[part.task].margin_column]
    renewal = params.tasks[part.task].renewal
    if margin == 0:
        return
    if unit.job == NONE:
        job = farm.jobs[raise_job(params, farm, part.unit, renewal, EARLY)]
        job.ready = take_part(params, farm, part.task, now)
        job.has_part = True
        farm.tasks[renewal].raised += 1
    job = farm.jobs[unit.job]
    if job.need == SPARE_TIME:  # It was to be renewed for its age, so it has a part.
        farm.fleet[params.tasks[renewal].vessel].renewals_open -= 1
        job.need = EARLY
    if job.need == EARLY and finding.remaining_life_days <= margin:
        job.need = URGENT
        if farm.today.day > 0:
            job.since = now
        elif finding.prognoses > 0:  # A defect in today's state may have been due for some time.
            job.since = max(job.since, 24 * (finding.remaining_life_days - margin))


@outlined
def _plan_blade_repair(params: Parameters, farm: Farm, number: int) -> None:
    """The order goes by what is known. The job is that of the true severity, until it is begun."""
    index = params.blades[number].unit
    unit, severity = farm.units[index], farm.blades[number].severity
    since = farm.today.midnight
    if unit.job != NONE:
        job = farm.jobs[unit.job]
        since = job.since  # A wait that began anew would show a policy that the severity has risen.
        if job.task != severity and not is_taken(job):
            farm.tasks[job.task].raised -= 1
            close_job(params, farm, unit.job)
    if unit.job == NONE and unit.faults == 0:
        farm.jobs[raise_job(params, farm, index, severity, PLANNED)].since = since
        farm.tasks[severity].raised += 1


@inlined
def may_begin(params: Parameters, farm: Farm, job: Any) -> bool:
    """For a renewal, an inspection or a check. A chartered vessel is too dear to wait."""
    task = params.tasks[job.task]
    if not is_in_season(params, farm, job):
        return False
    if job.need == URGENT:
        return True
    if params.vessels[task.vessel].charter_days > 0:
        return bool(job.need != EARLY or farm.fleet[task.vessel].charter_days_left > 0)
    if is_grouped(params, farm, job):
        return True
    return bool(job.need != EARLY and not farm.action[params.terms[0].hold_column])


@inlined
def is_in_season(params: Parameters, farm: Farm, job: Any) -> bool:
    return bool(params.tasks[job.task].months & params.calendar[farm.today.day].month_bit)


@inlined
def is_grouped(params: Parameters, farm: Farm, job: Any) -> bool:
    """Whether the job goes ahead because its asset stands anyway."""
    return bool(farm.action[params.terms[0].group_column] and farm.assets[job.asset].level == 0)


@outlined
def jobs_ahead(params: Parameters, farm: Farm, job: Any) -> int:
    """How many other jobs are under way that still need the vessel which sets this one's pace."""
    vessel = params.tasks[job.task].vessel
    count = 0
    for place in range(end_of_repairs(farm)):
        other = farm.jobs[farm.queue[place]]
        if is_taken(other):
            phases = params.phases[other.phase : params.tasks[other.task].last_phase + 1]
            vessels = 0
            for phase in phases:
                vessels |= phase.vessels
            count += vessels >> vessel & 1
    return count
