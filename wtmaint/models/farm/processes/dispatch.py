"""Who works where: jobs are offered to their vessels, in the order of the queue.

Jobs are given out in a dispatch whenever some vessel's shift starts. Between dispatches, a job that
has just arisen, or reached a new phase, is offered at once. So is the queue, when a berth, the
port's people or a vessel that stayed for several phases become free.
"""

from typing import Any

from wtmaint.models.farm.actions import SERVICE_COLUMN
from wtmaint.models.farm.processes.access import book, promise
from wtmaint.models.farm.processes.bookings import ABSENT, LATER, OCCUPIED
from wtmaint.models.farm.processes.charters import start_shift
from wtmaint.models.farm.processes.dropping import move_team
from wtmaint.models.farm.processes.jobs import count_booking, end_of_repairs
from wtmaint.models.farm.processes.planning import is_grouped, is_in_season, jobs_ahead, may_begin
from wtmaint.models.farm.processes.renewals import raise_renewal, renews_by_age
from wtmaint.models.farm.processes.towing import (
    is_held_on_site,
    is_leaving_port,
    other_job_in_port,
    skip_tow,
    take_berth,
    waits_for_berth,
)
from wtmaint.models.farm.records import NONE, RENEWAL, REPAIR, SERVICE, TIERS, TOW_OUT, Parameters
from wtmaint.models.farm.state import (
    OFF_SHIFT,
    PARTS,
    PLANNED,
    SPARE_TIME,
    VESSEL,
    WEATHER,
    WORK,
    Farm,
)
from wtmaint.numerics.kernel import inlined, outlined, pasted


@pasted
def give_out_jobs(params: Parameters, farm: Farm, hour: int, starting: int) -> None:
    """One dispatch. `starting` has a bit for each vessel whose shift starts now."""
    terms, today = params.terms[0], farm.today
    count_booking(farm)
    for number in range(len(params.vessels)):
        farm.fleet[number].promised = 0.0
        if starting >> number & 1:
            start_shift(params, farm, number)
    ready = starting | terms.on_call
    # Jobs that keep their vessel go first, and among them those that cannot pause.
    for is_first in (True, False):
        for craft in farm.craft:
            if craft.job != NONE and craft.cannot_pause == is_first and ready >> craft.vessel & 1:
                offer_now(params, farm, craft.job, float(hour))

    renews = renews_by_age(params, farm)
    place = repairs_seen = 0
    for tier in range(TIERS - 1, -1, -1):
        if renews:
            _raise_renewals(params, farm, tier, hour, starting)
        if tier == 0 and terms.second_jobs:
            _give_second_jobs(params, farm, float(hour))
        while place < today.queued:
            row = farm.queue[place]
            job = farm.jobs[row]
            if job.precedence < tier and tier > 0:
                break
            if repairs_seen >= today.repairs_queued and not _can_serve(params, farm, ready):
                break  # Only services are left, and there may be many.
            repairs_seen += job.kind != SERVICE
            if _is_for(farm, job, ready) and _can_be_offered(params, farm, row):
                _offer(params, farm, row, float(hour))
            place += 1


@outlined
def offer_now(params: Parameters, farm: Farm, row: int, hour: float) -> None:
    """Offer one job outside the order of the queue."""
    if _can_be_offered(params, farm, row):
        count_booking(farm)
        _offer(params, farm, row, hour)


@outlined
def offer_to_freed(params: Parameters, farm: Farm, hour: float) -> None:
    """Offer the queue to the vessels that have just become able to take a job."""
    for place in range(farm.today.queued):
        row = farm.queue[place]
        if hour < 24 and _is_for(farm, farm.jobs[row], farm.today.freed):
            offer_now(params, farm, row, hour)
    farm.today.freed = 0


@pasted
def _raise_renewals(params: Parameters, farm: Farm, tier: int, hour: int, starting: int) -> None:
    """Once a vessel has had its repairs, it may have time for a renewal."""
    for number in range(len(params.vessels)):
        vessel = params.vessels[number]
        has_any = vessel.end_renewable > vessel.first_renewable
        if has_any and vessel.repair_tier == tier + 1 and starting >> number & 1:
            raise_renewal(params, farm, number, float(hour))


@inlined
def _can_serve(params: Parameters, farm: Farm, ready: int) -> bool:
    """False if no more services can be booked in this dispatch."""
    terms, today = params.terms[0], farm.today
    are_all_refused = today.services_refused == terms.plain_services
    return bool(
        today.turbines_in_port > 0 or (terms.service_vessels & ready and not are_all_refused)
    )


@inlined
def _is_for(farm: Farm, job: Any, ready: int) -> bool:
    """Whether one of the vessels that take jobs in this dispatch could do the job.

    A job that keeps its asset standing is offered to absent vessels too, to note why it waits.
    """
    if job.vessels & ready & (-1 if job.is_stopping_fault or job.is_begun else farm.today.present):
        return bool(job.held == NONE)
    return bool(farm.today.turbines_in_port > 0 and farm.assets[job.asset].is_in_port)


@inlined
def _can_be_offered(params: Parameters, farm: Farm, row: int) -> bool:
    job = farm.jobs[row]
    asset = farm.assets[job.asset]
    if job.has_visit:
        return False
    if asset.towed_by != NONE:
        return bool(asset.towed_by == row or asset.is_in_port)
    is_taken = asset.free_from >= farm.today.midnight + 24
    if is_taken and not job.vessels >> params.terms[0].home_base & 1:
        return False
    if job.kind == SERVICE:
        return may_be_served(params, farm, job, farm.action[SERVICE_COLUMN])
    return bool(job.kind == REPAIR or job.is_begun or may_begin(params, farm, job))


@inlined
def may_be_served(params: Parameters, farm: Farm, service: Any, serves: int) -> bool:
    """A service that holds neither its asset nor a vessel needs its months and a running asset.

    If work is grouped, an asset that stands will do too, whether or not service goes out.
    """
    if service.held != NONE or (service.is_begun and params.tasks[service.task].throughout):
        return True
    is_wanted = serves and farm.assets[service.asset].faults == 0
    return (is_wanted or is_grouped(params, farm, service)) and is_in_season(params, farm, service)


@inlined
def _offer(params: Parameters, farm: Farm, row: int, hour: float) -> None:
    """Book a vessel if one can work, and note why the asset waits for the rest of the time."""
    job = farm.jobs[row]
    task, asset = params.tasks[job.task], farm.assets[job.asset]
    memo = farm.tasks[task.alike]
    step = job.phase - task.first_phase
    is_ordinary = params.phases[job.phase].is_uniform and not asset.is_in_port and job.held == NONE
    if job.ready > farm.today.midnight + hour:
        cause = PARTS
    elif is_ordinary and memo.refused_at == farm.today.bookings and memo.refused_step == step:
        cause = memo.refusal  # Nothing has changed since a job like this one was refused.
    else:
        bookings = farm.today.bookings
        cause = _book_first_choice(params, farm, row, hour)
        if is_ordinary and cause != OCCUPIED and farm.today.bookings == bookings:
            is_news = memo.refused_at != bookings
            farm.today.services_refused += is_news and job.kind == SERVICE
            memo.refused_at = bookings
            memo.refused_step = step
            memo.refusal = cause
    stops_asset = job.is_stopping_fault or (task.throughout and (job.is_begun or job.has_visit))
    if stops_asset and cause != OCCUPIED:
        asset.cause = cause


@outlined
def _book_first_choice(params: Parameters, farm: Farm, row: int, hour: float) -> int:
    """Returns why the job waits: all day, or outside the visit if one was booked."""
    job = farm.jobs[row]
    asset, phase = farm.assets[job.asset], params.phases[job.phase]
    first, end = phase.first_option, phase.end_option
    needs_berth = phase.needs_berth and not asset.is_in_port
    if asset.is_in_port and asset.towed_by != row:
        if is_leaving_port(params, farm, job.asset):
            return OCCUPIED
        skip_tow(params, job)
        first = params.terms[0].port_option
        end = first + 1
    elif asset.is_in_port and phase.tow == TOW_OUT:
        if other_job_in_port(farm, job.asset, hour) != NONE:
            return OCCUPIED
    elif _must_not_begin(params, farm, row, hour):
        return VESSEL

    obstacle = ABSENT
    for option in params.options[first:end]:
        if job.held != NONE and farm.craft[job.held].vessel != option.vessel:
            continue
        answer = book(params, farm, row, option, hour)
        if needs_berth and (answer == WORK or job.held != NONE):
            take_berth(farm, row)
        if answer == WORK:
            vessel = params.vessels[option.vessel]
            is_weathered_off = vessel.works_all_day and not vessel.drops_teams
            return WEATHER if is_weathered_off or job.worked == 0 else OFF_SHIFT
        if answer == LATER:
            if end - first == 1 or job.held != NONE or promise(params, farm, row, option):
                return OFF_SHIFT
            answer = VESSEL
        if answer == OCCUPIED or job.held != NONE:
            return VESSEL if answer == ABSENT else answer
        if obstacle == ABSENT:
            obstacle = answer
    return VESSEL if obstacle == ABSENT else obstacle


@inlined
def _must_not_begin(params: Parameters, farm: Farm, row: int, hour: float) -> bool:
    """A tow needs a berth. A renewal needs a charter that outlasts what others must prepare."""
    job = farm.jobs[row]
    task = params.tasks[job.task]
    if params.phases[job.phase].needs_berth:
        return waits_for_berth(params, farm, row) or is_held_on_site(farm, row)
    if job.kind != RENEWAL or job.is_begun:
        return False
    fits_a_charter = task.hours_on_charter <= 24 * (params.vessels[task.vessel].charter_days - 1)
    if job.need >= PLANNED and task.hours_on_charter > 0 and not fits_a_charter:
        return False  # It is prepared before its vessel comes, as a repair is.
    hours_left = max(24 * farm.fleet[task.vessel].charter_days_left - hour, 0.0)
    if job.need == SPARE_TIME or not 0 < task.hours_on_charter <= hours_left:
        return bool(task.hours_on_charter > hours_left)
    # Many defects may wait, and each turbine stands once it is prepared. So only the next one is.
    turns = jobs_ahead(params, farm, job) // params.vessels[task.vessel].craft_count
    return bool(turns > 1 or (turns + 1) * task.hours_on_charter > hours_left)


@outlined
def _give_second_jobs(params: Parameters, farm: Farm, hour: float) -> None:
    """A team that will finish moves on, by one transfer, to the first repair that it can do."""
    first = 0
    end = end_of_repairs(farm)
    while True:
        while first < end and not _wants_team(params, farm, farm.queue[first], hour):
            first += 1
        done = _oldest_to_finish(farm, end) if first < end else NONE
        if done == NONE:
            return
        for place in range(first, end):
            row = farm.queue[place]
            if _wants_team(params, farm, row, hour) and move_team(params, farm, done, row):
                done = row
                if not farm.jobs[done].can_move_on:
                    break
        farm.jobs[done].can_move_on = False


@inlined
def _wants_team(params: Parameters, farm: Farm, row: int, hour: float) -> bool:
    job = farm.jobs[row]
    asset, now = farm.assets[job.asset], farm.today.midnight + hour
    is_free = asset.free_from <= now and asset.towed_by == NONE
    is_waiting = job.ready <= now and not job.has_visit and job.held == NONE
    return bool(job.kind == REPAIR and is_waiting and is_free)


@inlined
def _oldest_to_finish(farm: Farm, end: int) -> int:
    """The oldest job whose team will have time left."""
    oldest = NONE
    for place in range(end):
        job = farm.jobs[farm.queue[place]]
        if job.can_move_on and (oldest == NONE or job.since < farm.jobs[oldest].since):
            oldest = farm.queue[place]
    return int(oldest)
