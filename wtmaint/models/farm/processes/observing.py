"""Midnight: the new date and its weather, and all that a policy will see of the farm."""

from typing import Any

from wtmaint.models.farm.processes.dispatch import may_be_served
from wtmaint.models.farm.processes.jobs import end_of_repairs
from wtmaint.models.farm.processes.planning import is_in_season
from wtmaint.models.farm.processes.towing import waits_for_berth
from wtmaint.models.farm.records import NONE, REPAIR, SERVICE, Parameters
from wtmaint.models.farm.state import EARLY, PLANNED, Farm
from wtmaint.numerics.kernel import inlined
from wtmaint.sites.years import drawn_year


@inlined
def set_date(params: Parameters, farm: Farm, day: int) -> None:
    terms, today, date = params.terms[0], farm.today, params.calendar[day]
    today.day = day
    today.days_left = terms.days - day
    today.midnight = 24.0 * day
    today.day_of_year = date.day_of_year
    today.year = date.year
    today.discount_factor = date.discount_factor
    today.escalation = date.escalation
    if date.day_of_year == 0 or day == 0:
        years = len(params.weather)
        drawn = drawn_year(today.episode_key, date.year, years)
        today.weather_year = date.year % years if terms.replays else drawn


@inlined
def observe(params: Parameters, farm: Farm) -> None:
    terms, today = params.terms[0], farm.today
    weather = params.weather[today.weather_year, today.day_of_year]
    today.wind_ms = weather.wind_ms
    today.wave_m = weather.wave_m
    is_due = today.service_left > 1e-6
    today.service_backlog = today.service_left / terms.service_hours if is_due else 0.0
    for number in range(len(params.vessels)):
        fleet, hire = farm.fleet[number], params.hire[today.day, number]
        is_fair = params.windows[number, today.weather_year, today.day_of_year].can_work
        fleet.can_work = is_fair and hire.season_days > 0 and hire.back_at < 24
        fleet.jobs_waiting = fleet.planned_waiting = fleet.early_defects = 0
        fleet.longest_wait_days = fleet.next_ready_days = 0.0
        fleet.stays_on = False
    for craft in farm.craft:
        if craft.job != NONE and params.vessels[craft.vessel].finishes_job:
            farm.fleet[craft.vessel].stays_on = True
    has_condition = len(params.watched) + len(params.blades) > 0
    for place in range(today.queued if terms.services_chartered else end_of_repairs(farm)):
        row = farm.queue[place]
        job = farm.jobs[row]
        if has_condition and job.ready > today.midnight:
            _note_part_on_its_way(params, farm, job)
        if job.kind == REPAIR and job.only_vessel != NONE and job.held == NONE:  # The usual case.
            if job.ready <= _earliest_arrival(params, farm, job.only_vessel):
                _count_for(farm, job, job.only_vessel)
        elif job.kind == SERVICE:  # Only a vessel that must be ordered for a service counts it.
            vessels = params.tasks[job.task].chartered
            if vessels and may_be_served(params, farm, job, True):
                _count_as_waiting(params, farm, row, vessels)
        elif job.is_begun or (job.need >= PLANNED and is_in_season(params, farm, job)):
            _count_as_waiting(params, farm, row, -1)
        elif job.need == EARLY:
            farm.fleet[params.tasks[job.task].vessel].early_defects += 1


@inlined
def _count_as_waiting(params: Parameters, farm: Farm, row: int, vessels: int) -> None:
    """A job counts for each of these vessels that, if ordered now, would find it ready."""
    today, job = farm.today, farm.jobs[row]
    if job.held != NONE and params.vessels[farm.craft[job.held].vessel].finishes_job:
        vessels &= ~(1 << farm.craft[job.held].vessel)
    if waits_for_berth(params, farm, row):
        return
    ready = job.ready
    for number in range(job.phase, params.tasks[job.task].last_phase + 1):
        phase = params.phases[number]
        for option in params.options[phase.first_option : phase.end_option]:
            arrives = _earliest_arrival(params, farm, option.ordered)
            if vessels >> option.ordered & 1 and ready <= arrives:
                vessels &= ~(1 << option.ordered)
                _count_for(farm, job, option.ordered)
                farm.fleet[option.ordered].jobs_waiting += job.rounds_after
        share_left = job.hours_left / phase.hours if number == job.phase else 1.0
        ready = max(ready, today.midnight) + share_left * phase.elapsed


@inlined
def _note_part_on_its_way(params: Parameters, farm: Farm, job: Any) -> None:
    number = params.tasks[job.task].vessel
    fleet = farm.fleet[number]
    days = (job.ready - _earliest_arrival(params, farm, number)) / 24
    if days > 0 and not 0 < fleet.next_ready_days < days:
        fleet.next_ready_days = days


@inlined
def _earliest_arrival(params: Parameters, farm: Farm, number: int) -> float:
    return float(farm.today.midnight + 24 * params.vessels[number].lead_days)


@inlined
def _count_for(farm: Farm, job: Any, number: int) -> None:
    fleet = farm.fleet[number]
    fleet.jobs_waiting += 1
    fleet.planned_waiting += job.kind not in (REPAIR, SERVICE) and not job.is_begun
    fleet.longest_wait_days = max(fleet.longest_wait_days, farm.today.day - job.since / 24)
