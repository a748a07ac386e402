"""Refuse a job that is malformed, or that could never be done."""

from wtmaint.inputs.errors import quoted, suggest
from wtmaint.inputs.schema import ConflictError, Keys
from wtmaint.models.farm.checks.obstacles import Obstacles, parent_of
from wtmaint.models.farm.components import Component, SharedAsset
from wtmaint.models.farm.condition import Inspection, Visit
from wtmaint.models.farm.keys import FarmKeys
from wtmaint.models.farm.names import QUAY, REMOTE
from wtmaint.models.farm.work import Phase, Service, Work

_TOWING = "Write one `tow: in`, then one or more phases with `vessel: port`, then one `tow: out`."


def require_possible_jobs(farm: FarmKeys) -> None:
    obstacles = Obstacles(farm)
    for keys, job in farm.jobs():
        for number, phase in enumerate(job.steps):
            _check_vessels_and_team(farm, keys, job, number, phase)
        _check_towing(farm, keys, job)
        if job.arises and (obstacle := obstacles.of(job)):
            at_fault = [*keys, "phases", obstacle.phase] if job.phases else keys
            remedy = obstacle.remedy
            if isinstance(job, Visit):
                remedy += " Or give `monitoring.visit` its own `hours`, `technicians` and `vessel`."
            raise ConflictError(at_fault, f"could never be done: {obstacle.why}", remedy)


def _keys_of(key: str, keys: Keys, job: Work, number: int) -> Keys:
    """Where a phase's key stands, or should stand: in the phase, unless its job has the key."""
    if not job.phases or (getattr(job.phases[number], key) is None and getattr(job, key)):
        return [*keys, key]
    return [*keys, "phases", number, key]


def _check_vessels_and_team(
    farm: FarmKeys, keys: Keys, job: Work, number: int, phase: Phase
) -> None:
    vessel_keys = _keys_of("vessel", keys, job, number)
    if not phase.vessels:
        hint = f"Name one of `vessels`, or `{REMOTE}` for remote work."
        raise ConflictError(vessel_keys, "is missing", hint)
    for name in phase.vessels:
        if name not in (*farm.vessels, REMOTE, QUAY):
            problem = f"is {quoted(name)}, which is none of `vessels`"
            raise ConflictError(vessel_keys, problem, suggest(name, [*farm.vessels, REMOTE]))
    if phase.technicians is None and any(_needs_a_team(farm, name) for name in phase.vessels):
        hint = "Give the size of its team, or 0 if the vessel's own crew does the work."
        raise ConflictError(_keys_of("technicians", keys, job, number), "is missing", hint)


def _needs_a_team(farm: FarmKeys, name: str) -> bool:
    """A tug has its own crew, and so has every vessel of a farm without technicians."""
    if vessel := farm.vessels.get(name):
        has_people = any(farm.technicians.by_month) or farm.technicians_aboard > 0
        return has_people and not vessel.traits.tows
    return name == QUAY and bool(farm.port and farm.port.technicians)


def _check_towing(farm: FarmKeys, keys: Keys, job: Work) -> None:
    steps = job.steps
    tows = [number for number, phase in enumerate(steps) if phase.tow]
    in_port = range(tows[0] + 1, tows[-1]) if tows else range(0)
    if tows:
        if [steps[number].tow for number in tows] != ["in", "out"] or not in_port:
            raise ConflictError([*keys, "phases"], "do not make a tow to the port", _TOWING)
        _check_may_be_towed(farm, keys, job)
    for number, phase in enumerate(steps):
        vessel_keys = _keys_of("vessel", keys, job, number)
        if number in in_port and phase.vessels != (QUAY,):
            raise ConflictError(vessel_keys, f"must be `{QUAY}` between the tows", _TOWING)
        if number not in in_port and QUAY in phase.vessels and QUAY not in farm.vessels:
            raise ConflictError(vessel_keys, f"is `{QUAY}`, but the turbine is not there", _TOWING)
        for name in phase.vessels if phase.tow else ():
            if not (name in farm.vessels and farm.vessels[name].tow_speed_kmh):
                hint = "A tow needs a vessel with `kind: tug` and `tow_speed_kmh`."
                raise ConflictError(vessel_keys, f"is {quoted(name)}, which cannot tow", hint)


def _check_may_be_towed(farm: FarmKeys, keys: Keys, job: Work) -> None:
    if isinstance(job, Inspection | Visit):
        hint = "Only a repair, a renewal or a service can. Give this job `hours` and a `vessel`."
        raise ConflictError(keys, "tows its turbine for no more than a look", hint)
    if not farm.port:
        hint = "Add one, as in `port: {berths: 1, technicians: 10}`."
        raise ConflictError(keys, "tows its turbine, and the farm has no `port`", hint)
    if QUAY in farm.vessels:
        hint = "Rename the vessel, so that a phase can name the quay."
        raise ConflictError(["vessels", QUAY], "has the name of the quay", hint)
    if job.stops not in (None, "throughout"):
        hint = "Remove it. A turbine that is towed stands throughout."
        raise ConflictError([*keys, "stops"], "is not for a job with a tow", hint)
    owner = parent_of(farm, keys) or job
    names = owner.assets if isinstance(owner, Component | Service) else None
    others = (asset for asset in farm.all_assets() if asset.kind != "turbine")
    if isinstance(owner, SharedAsset) or (names and any(a.is_among(names) for a in others)):
        hint = "Give the other assets a job of their own, which is done in place."
        raise ConflictError(keys, "tows an asset that is no turbine", hint)
