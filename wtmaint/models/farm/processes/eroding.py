"""Rain wears the blades, by the physics of `wtmaint.wear`, and worn blades lose output.

Each day adds f x g x r to a blade's damage: f is the factor of its coating, g is what that day's
wind and rain do to an average coating, and r is the share of the day in which the turbine ran. At
a damage of 1 it fails. Its severity's `loss` is a share of what the turbine would have produced.
The operator knows g and r, and learns about f and the damage from noisy readings. What is true
stands in `farm.blades`, and what is known in `farm.readings` and `farm.beliefs`.
"""

from typing import Any

from wtmaint.models.farm.processes.failures import refresh_lives
from wtmaint.models.farm.processes.jobs import COATING, LOOKS, unit_key
from wtmaint.models.farm.processes.production import book_lost_output, settle
from wtmaint.models.farm.records import Parameters
from wtmaint.models.farm.state import Farm
from wtmaint.numerics.kernel import inlined, outlined
from wtmaint.numerics.streams import branch, normal
from wtmaint.wear import belief as beliefs

DETECTION_DRAW, _REPAIR_DRAW, _READING_DRAW = range(3)
"""The draws of one look at a blade."""
_GRID_STEP = float(beliefs.GRID[1] - beliefs.GRID[0])


@outlined
def fit_blade(params: Parameters, farm: Farm, number: int) -> None:
    """Start an episode with a new blade. It keeps its coating's factor through all repairs."""
    part, blade = params.blades[number], farm.blades[number]
    law = params.conditions[part.task]
    coating = normal(branch(unit_key(params, farm, part.unit), COATING), 0)
    blade.life = farm.units[part.unit].lives
    blade.factor = beliefs.coating_factors(law.spread, coating)
    set_damage(params, farm, number, 0.0)
    beliefs.set_to_prior(farm.beliefs[number], law.assumed_spread)
    publish(farm, number)


@outlined
def wear_blades(params: Parameters, farm: Farm) -> None:
    """At the day's end, book what erosion took of its output, and add its damage."""
    today, assets, units, blades = farm.today, farm.assets, farm.units, farm.blades
    growths = params.erosion[:, today.weather_year, today.day_of_year]
    for number, part in enumerate(params.blades):
        blade, asset = blades[number], assets[part.asset]
        if blade.life != units[part.unit].lives:
            _finish_repair(params, farm, number)
        if blade.loss > 0:
            _book_loss(params, farm, part, blade)
        law = params.conditions[part.task]
        if growths[law.coating] > 0:
            share_run = 1 - (asset.downtime - blade.downtime) / 24
            growth = growths[law.coating] * share_run
            _erode(params, farm, number, growth, growths[law.assumed_coating] * share_run)
        blade.downtime = asset.downtime
    for number, part in enumerate(params.blades):  # Only now, since a turbine may have several.
        blades[number].lost_energy = assets[part.asset].lost_energy
        blades[number].lost_revenue = assets[part.asset].lost_revenue


@inlined
def _erode(params: Parameters, farm: Farm, number: int, growth: float, assumed: float) -> None:
    blade, reading = farm.blades[number], farm.readings[number]
    blade.damage += blade.factor * growth
    if blade.damage >= blade.next_edge:
        set_damage(params, farm, number, blade.damage)
    beliefs.grow(farm.beliefs[number], assumed, 0.0)
    reading.damage = min(reading.damage + reading.factor * assumed, 1.0)


@outlined
def set_damage(params: Parameters, farm: Farm, number: int, damage: float) -> None:
    blade, law = farm.blades[number], params.conditions[params.blades[number].task]
    blade.damage = min(damage, 1.0)
    blade.severity = law.lightest
    blade.loss = 0.0
    blade.next_edge = 1.0
    for task in range(law.lightest, law.worst + 1):
        severity = params.conditions[task]
        if damage < severity.from_damage:
            blade.next_edge = severity.from_damage
            break
        blade.severity = task
        blade.loss = severity.loss


@inlined
def _book_loss(params: Parameters, farm: Farm, part: Any, blade: Any) -> None:
    today, asset = farm.today, farm.assets[part.asset]
    yields = params.yields[params.assets[part.asset].curve, today.weather_year]
    before, after = yields[24 * today.day_of_year], yields[24 * today.day_of_year + 24]
    energy = after.energy - before.energy - (asset.lost_energy - blade.lost_energy)
    revenue = after.revenue - before.revenue
    revenue -= (asset.lost_revenue - blade.lost_revenue) / today.discount_factor
    book_lost_output(farm, asset, part.task, blade.loss * energy, blade.loss * revenue)


@outlined
def fail_worn_blades(params: Parameters, farm: Farm) -> None:
    """End their lives at this midnight, so that they fail as any other part does."""
    for number, blade in enumerate(farm.blades):
        if blade.damage >= 1 and farm.units[params.blades[number].unit].faults == 0:
            part = params.blades[number]
            settle(params, farm, part.asset, 0.0)
            farm.lives[part.unit] = farm.assets[part.asset].clock
            refresh_lives(params, farm, part.asset, 0.0)


@outlined
def _finish_repair(params: Parameters, farm: Farm, number: int) -> None:
    """A repair gives a reading too, which tells of the coating."""
    part = params.blades[number]
    law = params.conditions[part.task]
    key = next_look(params, farm, number)
    read_damage(params, farm, number, key)
    left = beliefs.draw_repaired_damage(key, _REPAIR_DRAW, law.repaired, law.repaired_sd)
    set_damage(params, farm, number, left)
    farm.blades[number].life = farm.units[part.unit].lives
    beliefs.reset(farm.beliefs[number], law.assumed_repaired, law.assumed_repaired_sd)
    publish(farm, number)
    farm.readings[number].is_found = False


@inlined
def next_look(params: Parameters, farm: Farm, number: int) -> Any:
    """The key of the draws of one more inspection or repair."""
    farm.blades[number].looks += 1
    key = branch(unit_key(params, farm, params.blades[number].unit), LOOKS)
    return branch(key, farm.blades[number].looks)


@outlined
def read_damage(params: Parameters, farm: Farm, number: int, key: Any) -> None:
    law, belief = params.conditions[params.blades[number].task], farm.beliefs[number]
    noise = 0.0 if params.terms[0].nothing_fails else law.reading_error  # A plan's are true.
    reading = beliefs.draw_reading(key, _READING_DRAW, farm.blades[number].damage, noise)
    # The true coating lies between those of the grid. Without this doubt, none of them would
    # explain an exact reading, and it would be passed over.
    between = _GRID_STEP * law.assumed_spread * belief.moments[beliefs.Moment.GROWTH]
    beliefs.grow(belief, 0.0, between**2 / 12)
    beliefs.read(belief, reading, law.assumed_reading_error)
    publish(farm, number)


@inlined
def publish(farm: Farm, number: int) -> None:
    """Put the belief's means where a policy sees them."""
    reading = farm.readings[number]
    reading.damage, _, reading.factor, _ = beliefs.today(farm.beliefs[number])
