"""Inspections fall due at the action's intervals, and may find what is wrong.

An inspection's unit is born whenever a round falls due. A round that is still undone when the next
one falls due stands for both.
"""

from wtmaint.models.farm.processes.eroding import DETECTION_DRAW, next_look, read_damage
from wtmaint.models.farm.processes.jobs import LOOKS, raise_job, unit_key
from wtmaint.models.farm.processes.monitoring import count_finding, find_defect, has_defect
from wtmaint.models.farm.records import NONE, Parameters
from wtmaint.models.farm.state import PLANNED, Farm
from wtmaint.numerics.kernel import inlined, outlined
from wtmaint.numerics.streams import branch, uniform


@outlined
def raise_inspections(params: Parameters, farm: Farm) -> None:
    action, conditions, units, now = farm.action, params.conditions, farm.units, farm.today.midnight
    for member in params.inspected:
        unit = units[member.unit]
        if 0 < 24 * action[conditions[member.task].interval_column] <= now - unit.born:
            unit.born = now
            if unit.job == NONE:
                unit.lives += 1
                farm.tasks[member.task].raised += 1
                raise_job(params, farm, member.unit, member.task, PLANNED)


@outlined
def inspect(params: Parameters, farm: Farm, task: int, asset: int, hour: float) -> None:
    """An inspection of an asset has just been finished."""
    detection = params.conditions[task].detection
    covers = params.covers[params.conditions[task].inspection]
    for number in range(len(params.watched)):
        if params.watched[number].asset == asset and covers[params.watched[number].task]:
            _look_for_defect(params, farm, number, detection, hour)
    for number in range(len(params.blades)):
        if params.blades[number].asset == asset and covers[params.blades[number].task]:
            _look_at_blade(params, farm, number, detection, hour)


@inlined
def _look_for_defect(
    params: Parameters, farm: Farm, number: int, detection: float, hour: float
) -> None:
    if has_defect(params, farm, number, farm.today.midnight + hour):
        defect = farm.defects[number]
        defect.inspections += 1
        key = branch(unit_key(params, farm, params.watched[number].unit), LOOKS)
        if uniform(branch(key, defect.life), defect.inspections) < detection:
            find_defect(params, farm, number, hour)


@inlined
def _look_at_blade(
    params: Parameters, farm: Farm, number: int, detection: float, hour: float
) -> None:
    """A blade whose damage is then believed to be within a severity counts as a defect."""
    part, reading = params.blades[number], farm.readings[number]
    unit = farm.units[part.unit]
    key = next_look(params, farm, number)
    is_in_use = unit.faults == 0 and unit.lives == farm.blades[number].life
    if is_in_use and uniform(key, DETECTION_DRAW) < detection:
        read_damage(params, farm, number, key)
        lightest = params.conditions[params.conditions[part.task].lightest]
        if reading.damage >= lightest.from_damage and not reading.is_found:
            reading.is_found = True
            count_finding(farm, part, hour)
