"""What a farm's state file may say, and where it contradicts itself or the scenario."""

import math
from collections.abc import Iterator
from datetime import date

import numpy as np

from wtmaint.engine.fleetstate import Booking, FleetState, StateForm, StateRow, day_number
from wtmaint.inputs.errors import Fault, quoted
from wtmaint.inputs.phrases import counted
from wtmaint.models.farm.checks.obstacles import Obstacles
from wtmaint.models.farm.components import Component, Failure
from wtmaint.models.farm.keys import FarmKeys
from wtmaint.models.farm.progress import failures, hours_of, open_job, progress
from wtmaint.models.farm.seasons import in_season

_COLUMNS = (
    *("last_renewed", "failed", "last_serviced", "failed_on", "hours_left", "spares"),
    *("defect", "found_on"),
)
_OF_CONDITION = ("remaining_life_days", "last_inspected", "last_repaired", "damage")
"""Read only if some component can fill them."""

Objections = Iterator[tuple[str, str]]
"""What is wrong with a part, and the remedy."""


def state_form(farm: FarmKeys) -> StateForm:
    """Each turbine needs a row. A layout's substations and cables may have rows."""
    assets = farm.all_assets()
    turbines = assets[: farm.turbines]
    fitted_in = {
        part.name: frozenset(asset.name for asset in turbines if asset.is_among(part.assets))
        for part in farm.components
    }
    own = [part for part in farm.components if fitted_in[part.name]]
    parts = failures(farm).values()
    obstacles = Obstacles(farm)
    warning = frozenset(part.name for part in farm.components if part.warning)
    blades = frozenset(part.name for part in farm.components if part.erosion)
    inspected = frozenset(name for look in farm.inspections for name in look.components)
    only_for = {
        "defect": warning,
        "found_on": warning,
        "remaining_life_days": warning,
        "last_inspected": inspected | blades,
        "last_repaired": blades,
        "damage": blades,
    }
    return StateForm(
        turbines=farm.turbines,
        components={part.name: 1 for part in own},
        columns=(*_COLUMNS, *(name for name in _OF_CONDITION if only_for[name])),
        needed=("last_renewed",),
        microseconds=0.1 * farm.days,
        ageless=frozenset(part.name for part in parts if not part.life) - blades,
        shared=tuple(asset.name for asset in farm.shared_assets),
        irreparable={part.name: found.why for part in parts if (found := obstacles.of(part))},
        names=tuple(asset.name for asset in turbines) if farm.layout else (),
        only_in={
            part.name: fitted_in[part.name]
            for part in own
            if len(fitted_in[part.name]) < farm.turbines
        },
        only_for=only_for,
        other_assets={
            asset.name: tuple(part.name for part in farm.components if asset.is_among(part.assets))
            for asset in assets
            if asset.kind in ("substation", "cable")
        },
        charter_days={
            name: vessel.charter.days if vessel.charter else 0
            for name, vessel in farm.vessels.items()
        },
    )


def state_faults(farm: FarmKeys, state: FleetState) -> list[Fault]:
    parts = failures(farm)
    faults = [fault for row in state.rows for fault in _of_row(farm, parts[row.component], row)]
    faults = faults or [*_of_berths(farm, state), *_of_stocks(farm, state)]
    faults.sort(key=lambda fault: (fault.place and fault.place.line) or 0)
    return [*faults, *_of_bookings(farm, state)]


def _of_row(farm: FarmKeys, part: Failure, row: StateRow) -> Iterator[Fault]:
    if row.asset or part in farm.shared_assets:
        for problem, hint in (*_of_dates(row), *_of_condition(part, row), *_of_hours(part, row)):
            yield Fault(f"{quoted(part.name)} {problem}", row.place, hint)
    elif any(value > 0 for column, value in row.cells.items() if column != "spares"):
        hint = "Name its turbine, or leave only `component` and `spares` in the row."
        yield Fault("the row names no turbine", row.place, hint)


def _of_dates(row: StateRow) -> Objections:
    days_ago = row.cells
    if days_ago["failed_on"] > days_ago["last_renewed"]:
        yield "was renewed after it failed", "If it has been mended, leave `failed_on` empty."
    if days_ago["found_on"] > days_ago["last_renewed"]:
        yield "was renewed after its defect was found", "If that is gone, leave `found_on` empty."
    if days_ago["failed_on"] > days_ago["found_on"]:
        yield "failed before its defect was found", "Leave `found_on` empty."


def _of_condition(part: Failure, row: StateRow) -> Objections:
    cells = row.cells
    own = part if isinstance(part, Component) else None
    if cells.get("damage", 0) > 0 and not (own and own.erosion):
        yield "has a `damage`, and no `erosion` in the scenario", "Leave the cell empty."
    if cells["failed"] == 1:
        return
    if cells["defect"] == 1 and not (own and own.warning):
        hint = "Give the component a `warning`; or, if it has failed, write yes under `failed`."
        if own and own.erosion:
            hint = "A blade that erodes has a `damage` in its place."
        yield "has a defect, and no `warning` in the scenario", hint
    elif not math.isnan(cells.get("remaining_life_days", math.nan)):
        if cells["defect"] != 1:
            hint = "Write yes under `defect`, or leave `remaining_life_days` empty."
            yield "has a prognosis, and no known defect", hint
        elif not (own and own.monitoring):
            hint = "Say how far it may be out, as in `monitoring: {detection: 0, error_days: 60}`."
            yield "has a prognosis, and no `monitoring` in the scenario", hint


def _of_hours(part: Failure, row: StateRow) -> Objections:
    hours = row.cells["hours_left"]
    if not (job := open_job(part, row)):
        if abs(hours) > 0:
            hint = "Write yes under `failed` or `defect`, or leave `hours_left` empty."
            yield "has hours of work left, and has not failed", hint
    elif hours < 0.01:
        hint = "If the job is done, mark the part as sound. If not, leave `hours_left` empty."
        yield f"has {hours:g} hours left", hint
    elif round(hours - hours_of(job), 6) > 0:
        hint = "Count the hours on the turbine, not those of each technician or of a tow."
        yield f"has {hours:g} hours left, of {hours_of(job):g} in all", hint


def _of_berths(farm: FarmKeys, state: FleetState) -> Iterator[Fault]:
    """The hours left of a job with a tow may mean that its turbine lies in port."""
    parts = failures(farm)
    berths = farm.port.berths if farm.port else 0
    in_port: set[str] = set()
    for row in state.rows:
        job = progress(parts[row.component], row)
        if not (job and job.is_in_port):
            continue
        if row.asset in in_port:
            hint = "Give `hours_left` only for the job for which it was towed."
            yield Fault(f"{quoted(row.asset)} is in port for another job", row.place, hint)
        elif len(in_port) >= berths:
            problem = f"by its `hours_left`, {quoted(row.asset)} is in port, which is full"
            yield Fault(problem, row.place, f"The port has {counted(berths, 'berth')}.")
        in_port.add(row.asset)


def _of_stocks(farm: FarmKeys, state: FleetState) -> Iterator[Fault]:
    """Rows of one stock must agree, and it holds no more than its level and the parts awaited."""
    parts = failures(farm)
    stocks: dict[str, list[StateRow]] = {}
    for row in state.rows:
        stocks.setdefault(parts[row.component].stock or row.component, []).append(row)
    for name, rows in stocks.items():
        counts = [row for row in rows if not math.isnan(row.cells["spares"])]
        if not counts:
            continue
        count, first = counts[0].cells["spares"], counts[0].place
        has = f"the stock of {quoted(name)} has {counted(int(count), 'spare')}"
        jobs = (progress(parts[row.component], row) for row in rows)
        waiting = sum(not job.is_begun for job in jobs if job)
        if other := next((row for row in counts if row.cells["spares"] != count), None):
            hint = "Give the whole farm's number, in one row or the same in all."
            yield Fault(f"{has} in line {first.line}, and another number here", other.place, hint)
        elif count > parts[name].spares + waiting and parts[name].parts_lead_days:
            key = "shared_assets" if parts[name] in farm.shared_assets else "components"
            hint = f"Raise its level, as with --set '{key}.{name}.spares={count - waiting:g}'."
            yield Fault(f"{has}, and the scenario keeps {parts[name].spares}", first, hint)


def _of_bookings(farm: FarmKeys, state: FleetState) -> Iterator[Fault]:
    for booking in state.bookings:
        if day_number(booking.first) >= day_number(state.today) + farm.days:
            hint = "Leave it out, or raise `years`."
            yield Fault("the charter begins after the horizon", booking.place, hint)
        else:
            yield from season_faults(farm, booking, state.today)


def season_faults(farm: FarmKeys, booking: Booking, today: date) -> Iterator[Fault]:
    """What is left of a booked charter must lie within its vessel's season."""
    vessel = farm.vessels[booking.vessel]
    days = np.arange(day_number(max(booking.first, today)), day_number(booking.last) + 1)
    if not in_season(days, vessel.months, vessel.dates).all():
        problem = f"the charter lies outside the season of {quoted(booking.vessel)}"
        yield Fault(problem, booking.place, "Widen the vessel's `months` or `dates`.")
