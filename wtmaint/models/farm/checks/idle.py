"""The keys of a farm that are given but change nothing, each with the reason."""

from collections.abc import Iterator

from wtmaint.inputs.errors import quoted
from wtmaint.inputs.phrases import joined
from wtmaint.models.farm.checks.condition import idle_condition_keys
from wtmaint.models.farm.checks.obstacles import Obstacles, parent_of
from wtmaint.models.farm.components import Component
from wtmaint.models.farm.condition import Visit
from wtmaint.models.farm.keys import FarmKeys
from wtmaint.models.farm.names import REMOTE
from wtmaint.models.farm.vessels import Vessel
from wtmaint.models.farm.work import INHERITED, Phase, Work

IdleKeys = Iterator[tuple[str, str]]


def idle_key_warnings(farm: FarmKeys) -> list[str]:
    idle = [*_of_vessels(farm), *_of_jobs(farm), *_of_parts(farm), *_of_the_farm(farm)]
    idle += idle_condition_keys(farm)
    found = [f"`{key}` has no effect, because {why}." for key, why in dict.fromkeys(idle)]
    return [*found, *_unused_vessels(farm), *_types_without_curves(farm), *_free_spares(farm)]


def _free_spares(farm: FarmKeys) -> Iterator[str]:
    has_stock = any(
        part.spares and part.parts_lead_days for part in (*farm.components, *farm.shared_assets)
    )
    if has_stock and "holding_rate" not in farm.model_fields_set:
        yield (
            "`spares` cost nothing to keep, so a larger stock never costs more. Give "
            "`holding_rate`, the share of its price that a part in stock costs per year."
        )


def _of_vessels(farm: FarmKeys) -> IdleKeys:
    for name, vessel in farm.vessels.items():
        for key, why in _of_vessel(farm, vessel):
            yield f"vessels.{name}.{key}", why


def _of_vessel(farm: FarmKeys, vessel: Vessel) -> IdleKeys:
    for key in ("speed_kmh", "transfer_hours", "distance_km", "cost_per_hour"):
        if getattr(vessel, key) and not vessel.travels:
            yield key, "a vessel on site needs no time to move, unless it has `kind: crane`"
    if vessel.travels and not (vessel.is_boat or vessel.traits.tows or vessel.port_call):
        yield from _of_vessel_that_stays(farm, vessel)
    if vessel.traits.flies and vessel.wave_m is not None:
        yield "wave_m", "a helicopter ignores waves"
    if vessel.teams and vessel.teams > 1 and not vessel.drops_teams:
        yield "teams", "this vessel serves one job at a time"
    if vessel.finish_job and not (vessel.months or vessel.dates):
        yield "finish_job", "a vessel without `months` or `dates` never leaves"
    charter = vessel.charter
    if vessel.finishes_job and vessel.drops_teams:
        key = "charter.finish_job" if charter else "finish_job"
        yield key, "a vessel that drops teams has no job in hand"
    if not charter:
        return
    takes_output = farm.shared_assets or any(part.derate > 0 for part in farm.components)
    if charter.order_at_output not in (None, 1) and not takes_output:
        yield "charter.order_at_output", "no fault takes any output"


def _of_vessel_that_stays(farm: FarmKeys, vessel: Vessel) -> IdleKeys:
    """A crane, a daughter or an SOV without port calls is under way only between the assets."""
    if vessel.distance_km:
        yield "distance_km", "this vessel stays in the field"
    for key in ("speed_kmh", "cost_per_hour"):
        if getattr(vessel, key) and not farm.layout:
            yield key, "this vessel stays in the field, which has no distances without a `layout`"
        elif getattr(vessel, key) and not vessel.speed:
            yield key, "a crane without `speed_kmh` needs no time to move"


def _of_jobs(farm: FarmKeys) -> IdleKeys:
    obstacles = Obstacles(farm)
    for keys, job in farm.jobs():
        key = ".".join(map(str, keys))
        parent = parent_of(farm, keys)
        if parent and parent.monitoring and isinstance(job, Visit) and not parent.monitoring.visit:
            continue  # The user wrote none of its keys.
        hands_down = isinstance(job, Component) and (job.preventive or job.is_watched)
        if job.phases and not (parent or hands_down):
            for name in INHERITED:
                is_overruled = all(getattr(phase, name) is not None for phase in job.phases)
                if getattr(job, name) is not None and is_overruled:
                    yield f"{key}.{name}", "each of the `phases` has its own"
        for number, phase in enumerate(job.steps):
            own = f"{key}.phases.{number}" if job.phases else key
            if not parent:  # Otherwise its keys may be those of the repair.
                written = job.phases[number] if job.phases else job
                for name, why in _of_phase(farm, phase):
                    if getattr(written, name):
                        yield f"{own}.{name}", why
            yield from _of_choices(farm, obstacles, job, phase, own)


def _of_phase(farm: FarmKeys, phase: Phase) -> IdleKeys:
    vessels = [farm.vessels[name] for name in phase.vessels if name in farm.vessels]
    if not vessels:
        is_remote = phase.vessels[0] == REMOTE
        where = "remote work" if is_remote else "work in port"
        for key in ("wave_m", "wind_ms"):
            yield key, f"{where} has no weather"
        if is_remote:
            yield "technicians", "remote work needs no people"
    elif all(vessel.traits.flies for vessel in vessels):
        yield "wave_m", "a helicopter ignores waves"


def _of_choices(
    farm: FarmKeys, obstacles: Obstacles, job: Work, phase: Phase, key: str
) -> IdleKeys:
    """The vessels in a list that will never get the work. A `count` of 0 is taken as meant."""
    if len(phase.vessels) == 1 or not job.arises:
        return
    is_taken = False
    for name in phase.vessels:
        if name in farm.vessels and farm.vessels[name].count == 0:
            continue
        if is_taken:
            yield f"{key}.vessel: {name}", f"`{REMOTE}` stands before it, and takes all the work"
        elif obstacle := obstacles.for_vessel(job, phase, name):
            yield f"{key}.vessel: {name}", obstacle.why
        is_taken |= name == REMOTE and name not in farm.vessels


def _of_parts(farm: FarmKeys) -> IdleKeys:
    for key in ("components", "shared_assets"):
        for number, part in enumerate(getattr(farm, key)):
            if part.spares and not part.parts_lead_days:
                why = "without `parts_lead_days` a part arrives at once"
                yield f"{key}.{number}.spares", why
    for number, component in enumerate(farm.components):
        if component.preventive and not component.renewal:
            which = "that `recurs`" if component.recurs else "with a `life.shape` of 1 or less"
            yield f"components.{number}.preventive", f"a part {which} is never renewed"


def _of_the_farm(farm: FarmKeys) -> IdleKeys:
    vessels = farm.vessels.values()
    if farm.unbroken_window and not any(map(farm.is_lift, vessels)):
        yield "unbroken_window", "no crane works `around_the_clock`"
    parts = (*farm.components, *farm.shared_assets)
    if farm.holding_rate and not any(part.spares or part.parts_lead_days for part in parts):
        yield "holding_rate", "no part has `spares`"
    if farm.port and not any(phase.tow for _, job in farm.jobs() for phase in job.steps):
        yield "port.berths", "no job has a tow; the port's `fee_per_year` is still paid"


def _unused_vessels(farm: FarmKeys) -> Iterator[str]:
    named = {name for _, job in farm.jobs() for phase in job.steps for name in phase.vessels}
    named |= {farm.vessels[name].mother or name for name in named & farm.vessels.keys()}
    for name, vessel in farm.vessels.items():
        if vessel.count and name not in named:
            paid = "" if vessel.charter else ", but is paid for"
            yield f"no job names {quoted(name)} as its `vessel`, so it does no work{paid}."


def _types_without_curves(farm: FarmKeys) -> Iterator[str]:
    """One type may be the site's own turbine. If there are more, one may be misspelt."""
    types = dict.fromkeys(row.type for row in farm.positions if row.kind == "turbine" and row.type)
    if len(left := [quoted(name) for name in types if name not in farm.turbine_types]) > 1:
        yield (
            f"the types {joined(left, most=5)} all have the site's power curve. If they differ, "
            "give each its own in `turbine_types`."
        )
