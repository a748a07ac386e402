"""Defects, their alarms and prognoses, and false alarms.

A life of length L has a Weibull warning W, and its defect is present from L - W until the failure.
So a warning changes no failure. At the first midnight after the onset, the sensors raise an alarm
with the chance `detection`. From then on, each midnight brings a noisy prognosis of the remaining
life, which a filter pools. What is true stands in `farm.defects`, and what is known in
`farm.findings`.
"""

import math
from typing import Any

from wtmaint.models.farm.processes.accounts import is_traced, log
from wtmaint.models.farm.processes.failures import start_life
from wtmaint.models.farm.processes.jobs import ALARMS, PROGNOSES, WARNINGS, raise_job, unit_key
from wtmaint.models.farm.processes.production import clock_at
from wtmaint.models.farm.records import NONE, Parameters
from wtmaint.models.farm.state import DEFECT, FALSE_ALARM, URGENT, Farm
from wtmaint.numerics.kernel import inlined, outlined
from wtmaint.numerics.streams import branch, normal, uniform
from wtmaint.wear import prognoses


@outlined
def follow_defects(params: Parameters, farm: Farm) -> None:
    """At midnight, let defects begin, and bring the prognoses."""
    now = farm.today.midnight
    for number, defect in enumerate(farm.defects):
        if defect.quiet_until <= now:
            _follow_part(params, farm, number)


@outlined
def _follow_part(params: Parameters, farm: Farm, number: int) -> None:
    part, defect, now = params.watched[number], farm.defects[number], farm.today.midnight
    if defect.life != farm.units[part.unit].lives:
        draw_warning(params, farm, number)
    if farm.units[part.unit].faults > 0:
        _forget(farm.findings[number])
    elif farm.findings[number].prognoses > 0:
        prognose(params, farm, number)
    elif not has_defect(params, farm, number, now):
        left = farm.lives[part.unit] - clock_at(farm.assets[part.asset], now)
        defect.quiet_until = now + left - defect.warning
    elif not defect.is_present:
        _begin_defect(params, farm, number)


@inlined
def has_defect(params: Parameters, farm: Farm, number: int, now: float) -> bool:
    """False for a part that has failed, or that was fitted since midnight."""
    part, defect = params.watched[number], farm.defects[number]
    left = farm.lives[part.unit] - clock_at(farm.assets[part.asset], now)
    is_in_warning = left <= defect.warning or (defect.is_present and left < math.inf)
    return bool(is_in_warning and defect.life == farm.units[part.unit].lives)


@outlined
def draw_warning(params: Parameters, farm: Farm, number: int) -> None:
    """A new life has begun."""
    part, defect = params.watched[number], farm.defects[number]
    law = params.conditions[part.task]
    defect.life = farm.units[part.unit].lives
    draw = uniform(branch(unit_key(params, farm, part.unit), WARNINGS), defect.life)
    defect.warning = law.warning_hours * (-math.log(draw)) ** (1 / law.warning_shape)
    defect.is_present = False
    defect.inspections = 0
    _forget(farm.findings[number])


@inlined
def _forget(finding: Any) -> None:
    finding.defect_found = False
    finding.prognoses = 0
    finding.remaining_life_days = finding.remaining_life_sd = 0.0


@inlined
def _begin_defect(params: Parameters, farm: Farm, number: int) -> None:
    part, defect = params.watched[number], farm.defects[number]
    defect.is_present = True
    draw = uniform(branch(unit_key(params, farm, part.unit), ALARMS), defect.life)
    if draw < params.conditions[part.task].detection:
        find_defect(params, farm, number, 0.0)
        prognose(params, farm, number)


@outlined
def prognose(params: Parameters, farm: Farm, number: int) -> None:
    """Draw today's prognosis, and feed it to the filter."""
    part, defect, finding = params.watched[number], farm.defects[number], farm.findings[number]
    sensors = params.conditions[part.task]
    sd, correlation = sensors.error_days, sensors.correlation
    clock = clock_at(farm.assets[part.asset], farm.today.midnight)
    count = finding.prognoses + 1
    key = branch(branch(unit_key(params, farm, part.unit), PROGNOSES), defect.life)
    defect.error = prognoses.next_error(defect.error, count, sd, correlation, normal(key, count))
    prognosis = (farm.lives[part.unit] - clock) / 24 + defect.error

    days_run = (clock - finding.clock) / 24
    estimate = finding.remaining_life_days - days_run
    finding.remaining_life_days = prognoses.next_estimate(
        estimate, finding.prognosis - days_run, prognosis, count, sensors.assumed_correlation
    )
    finding.remaining_life_sd = prognoses.standard_error(
        count, sensors.assumed_error_days, sensors.assumed_correlation
    )
    finding.prognoses = count
    finding.prognosis = prognosis
    finding.clock = clock


@inlined
def find_defect(params: Parameters, farm: Farm, number: int, hour: float) -> None:
    if not farm.findings[number].defect_found:
        farm.findings[number].defect_found = True
        count_finding(farm, params.watched[number], hour)


@inlined
def count_finding(farm: Farm, part: Any, hour: float) -> None:
    farm.tasks[part.task].defects_found += 1
    _log_news(farm, DEFECT, part, hour)


@outlined
def false_alarm(params: Parameters, farm: Farm, index: int, hour: float) -> int:
    """Count a false alarm. Returns the job of its check, or NONE if it leads to no new visit."""
    sensor = params.units[index]
    farm.tasks[sensor.task].raised += 1
    _log_news(farm, FALSE_ALARM, sensor, hour)
    start_life(params, farm, index, 0.0)
    is_heeded = farm.action[params.conditions[sensor.task].margin_column] > 0
    if is_heeded and farm.units[index].job == NONE:
        return raise_job(params, farm, index, sensor.task, URGENT)
    return NONE


@inlined
def _log_news(farm: Farm, what: int, unit: Any, hour: float) -> None:
    if is_traced(farm):
        event = log(farm, what, 0.0)
        event.task = unit.task
        event.asset = unit.asset
        event.from_hour = hour
