"""A start from today's state draws what is hidden of the condition, given what is known of it."""

import math
from typing import Any

from wtmaint.models.farm.processes.eroding import publish, set_damage
from wtmaint.models.farm.processes.failures import set_life, start_life
from wtmaint.models.farm.processes.jobs import TODAY, unit_key
from wtmaint.models.farm.processes.monitoring import draw_warning
from wtmaint.models.farm.records import Parameters
from wtmaint.models.farm.state import Farm
from wtmaint.numerics.arrays import record
from wtmaint.numerics.kernel import inlined, outlined
from wtmaint.numerics.streams import branch, normal, uniform

QUANTILES = 400
_MOST_TRIES = 1000
_WORST_RUNNING = 0.999
"""The damage of a blade that has not failed."""

WATCHED_START = record(
    is_found=bool,
    # Only with a known defect:
    prognosis=float,  # In days, or NaN.
    remaining=(float, QUANTILES),  # Hours of life, each as likely as the others.
    # Only without one:
    since_inspection=float,  # The hours since the last one that looked at it, or NaN.
    detection=float,  # Of that inspection.
)


@outlined
def resume_defect(params: Parameters, farm: Farm, number: int, known: Any) -> None:
    """Give a part with a known defect its remaining life, and start its filter."""
    part, defect, finding = params.watched[number], farm.defects[number], farm.findings[number]
    draw = uniform(branch(unit_key(params, farm, part.unit), TODAY), 0)
    set_life(params, farm, part.unit, known.remaining[min(int(draw * QUANTILES), QUANTILES - 1)])
    draw_warning(params, farm, number)
    defect.is_present = True
    finding.defect_found = True
    if not math.isnan(known.prognosis):
        defect.error = known.prognosis - farm.lives[part.unit] / 24
        finding.prognoses = 1
        finding.prognosis = finding.remaining_life_days = known.prognosis
        finding.remaining_life_sd = params.conditions[part.task].assumed_error_days


@outlined
def resume_quiet_part(params: Parameters, farm: Farm, number: int, known: Any, age: float) -> None:
    """Draw a part's life and warning until they agree with nothing having been found.

    A draw in which a defect is present is kept with the chance that the sensors and the last
    inspection missed it. `age` is the one that the state gives, or NaN.
    """
    part, defect = params.watched[number], farm.defects[number]
    key = branch(unit_key(params, farm, part.unit), TODAY)
    for attempt in range(_MOST_TRIES):
        draw_warning(params, farm, number)
        since_onset = defect.warning - farm.lives[part.unit]
        missed = 1 - params.conditions[part.task].detection
        if known.since_inspection <= since_onset and not known.since_inspection > age:
            missed *= 1 - known.detection
        if since_onset < 0 or uniform(key, attempt) < missed:
            defect.is_present = since_onset >= 0
            return
        start_life(params, farm, part.unit, -farm.units[part.unit].born)
    draw_warning(params, farm, number)
    defect.warning = 0.0  # The part is so old that it will fail without any.


@outlined
def resume_blade(params: Parameters, farm: Farm, number: int, belief: Any, truth: Any) -> None:
    """Give a blade its belief, and draw its coating and damage. A plan takes their means."""
    index, reading = params.blades[number].unit, farm.readings[number]
    farm.beliefs[number] = belief
    publish(farm, number)
    factor, damage = _draw_blade(truth, branch(unit_key(params, farm, index), TODAY))
    if params.terms[0].nothing_fails:
        factor, damage = reading.factor, reading.damage
    most = 1.0 if farm.units[index].faults > 0 else _WORST_RUNNING
    set_damage(params, farm, number, min(max(damage, 0.0), most))
    farm.blades[number].factor = factor


@inlined
def _draw_blade(belief: Any, key: Any) -> tuple[float, float]:
    """A coating's factor, and the damage."""
    left = uniform(key, 0)
    coating = 0
    while coating < len(belief.weights) - 1 and left > belief.weights[coating]:
        left -= belief.weights[coating]
        coating += 1
    damage = belief.means[coating] + math.sqrt(belief.variances[coating]) * normal(key, 1)
    return float(belief.factors[coating]), float(damage)
