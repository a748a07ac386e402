"""Parts are made new before they fail: singly by idle vessels, or with their whole assembly."""

from typing import Any

from wtmaint.models.farm.processes.failures import start_life
from wtmaint.models.farm.processes.jobs import close_job, is_taken, raise_job
from wtmaint.models.farm.processes.production import clock_at
from wtmaint.models.farm.records import NONE, REPAIR, SERVICE, Parameters
from wtmaint.models.farm.state import SPARE_TIME, Farm
from wtmaint.numerics.kernel import inlined, outlined


@outlined
def raise_renewal(params: Parameters, farm: Farm, number: int, hour: float) -> None:
    """If a vessel has room, queue its most worn part that is older than the action allows."""
    vessel, fleet = params.vessels[number], farm.fleet[number]
    is_there = fleet.can_work and fleet.present > 0 and not fleet.is_on_overtime
    if not (is_there and fleet.renewals_open < vessel.craft_count and _has_time(farm, vessel)):
        return
    now = farm.today.midnight + hour
    oldest = NONE
    most_worn = 0.0
    group = farm.action[params.terms[0].group_column]
    for link in range(vessel.first_renewable, vessel.end_renewable):
        index = params.links[link]
        unit, fixed = farm.units[index], params.units[index]
        task, asset = params.tasks[fixed.task], farm.assets[fixed.asset]
        percent = farm.action[task.age_column] or farm.action[params.terms[0].renew_column]
        if percent > 0 and unit.faults == 0 and unit.job == NONE:
            limit = percent / 100 * (group / 100 if group > 0 and asset.level == 0 else 1.0)
            age = clock_at(asset, now) - unit.born
            if age > max(most_worn, limit) * task.assumed_scale_hours:
                oldest = index
                most_worn = age / task.assumed_scale_hours
    if oldest != NONE:
        renewal = params.tasks[params.units[oldest].task].renewal
        raise_job(params, farm, oldest, renewal, SPARE_TIME)
        farm.tasks[renewal].raised += 1
        fleet.renewals_open += 1


@inlined
def renews_by_age(params: Parameters, farm: Farm) -> bool:
    """Whether today's action gives any part an age for its renewal."""
    renews = farm.action[params.terms[0].renew_column] > 0
    for task in params.tasks:
        renews |= task.age_column > 0 and farm.action[task.age_column] > 0
    return bool(renews)


@inlined
def _has_time(farm: Farm, vessel: Any) -> bool:
    """Jobs go to the first craft that is free, so the last one is the likeliest to be idle."""
    last = farm.craft[vessel.first_craft + vessel.craft_count - 1]
    return bool(vessel.drops_teams or (last.job == NONE and last.free_from < 24))


@outlined
def renew_assembly(params: Parameters, farm: Farm, number: int, assembly: int) -> None:
    """Cancel the assembly's jobs that no vessel has taken yet, and start its lives anew."""
    for place in range(farm.today.queued - 1, -1, -1):
        row = farm.queue[place]
        job = farm.jobs[row]
        is_in_it = params.tasks[params.units[job.unit].task].assembly == assembly
        if job.asset != number or is_taken(job) or not is_in_it:
            continue
        close_job(params, farm, row)
        if job.kind == REPAIR:
            farm.units[job.unit].faults -= 1
        elif job.kind == SERVICE:
            farm.tasks[job.task].hours_due -= job.outstanding
            farm.today.service_left -= job.outstanding
    for index in range(params.assets[number].first_unit, params.assets[number].end_unit):
        task = params.tasks[params.units[index].task]
        if task.assembly == assembly and (task.recurs or farm.units[index].faults == 0):
            start_life(params, farm, index, 0.0)
