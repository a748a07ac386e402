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


@outlined
def fit_blade(params: Parameters, farm: Farm, number: int) -> None:
    """Start an episode with a new blade. It keeps its coating's factor through all repairs."""
    part, blade = params.blades[number], farm.blades[number]
    spread = params.conditions[part.task].spread
    coating = normal(branch(unit_key(params, farm, part.unit), COATING), 0)
    blade.life = farm.units[part.unit].lives
    blade.factor = beliefs.coating_factors(spread, coating)
    set_damage(params, farm, number, 0.0)
    beliefs.set_to_prior(farm.beliefs[number], spread)
    publish(farm, number)


@outlined
def wear_blades(params: Parameters, farm: Farm) -> None:
    """At the day's end, book what erosion took of its output, and add its damage."""
    today = farm.today
    for number in range(len(params.blades)):
        part, blade = params.blades[number], farm.blades[number]
        asset, law = farm.assets[part.asset], params.conditions[part.task]
        if blade.life != farm.units[part.unit].lives:
            _finish_repair(params, farm, number)
        if blade.loss > 0:
            _book_loss(params, farm, part, blade)
        share_run = 1 - (asset.downtime - blade.downtime) / 24
        blade.downtime = asset.downtime

        growth = params.erosion[law.coating, today.weather_year, today.day_of_year] * share_run
        if growth > 0:
            set_damage(params, farm, number, blade.damage + blade.factor * growth)
            beliefs.grow(farm.beliefs[number], growth, 0.0)
            reading = farm.readings[number]
            reading.damage = min(reading.damage + reading.factor * growth, 1.0)
    for number in range(len(params.blades)):  # Only now, since a turbine may have several.
        blade, asset = farm.blades[number], farm.assets[params.blades[number].asset]
        blade.lost_energy = asset.lost_energy
        blade.lost_revenue = asset.lost_revenue


@outlined
def fail_worn_blades(params: Parameters, farm: Farm) -> None:
    for number in range(len(params.blades)):
        part = params.blades[number]
        if farm.blades[number].damage == 1 and farm.units[part.unit].faults == 0:
            _wear_through(params, farm, part)


@inlined
def set_damage(params: Parameters, farm: Farm, number: int, damage: float) -> None:
    blade, law = farm.blades[number], params.conditions[params.blades[number].task]
    severity = law.lightest
    while severity < law.worst and damage >= params.conditions[severity + 1].from_damage:
        severity += 1
    blade.damage = min(damage, 1.0)
    blade.severity = severity
    is_felt = damage >= params.conditions[severity].from_damage
    blade.loss = params.conditions[severity].loss if is_felt else 0.0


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
def _wear_through(params: Parameters, farm: Farm, part: Any) -> None:
    """End the blade's life at this midnight, so that it fails as any other part does."""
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
    beliefs.reset(farm.beliefs[number], law.repaired, law.repaired_sd)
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
    error = params.conditions[params.blades[number].task].reading_error
    reading = beliefs.draw_reading(key, _READING_DRAW, farm.blades[number].damage, error)
    beliefs.read(farm.beliefs[number], reading, error)
    publish(farm, number)


@inlined
def publish(farm: Farm, number: int) -> None:
    """Put the belief's means where a policy sees them."""
    reading = farm.readings[number]
    reading.damage, _, reading.factor, _ = beliefs.today(farm.beliefs[number])
