"""What a farm's state file may say, and where it contradicts itself or the scenario."""

import math
from collections.abc import Iterator
from datetime import date

import numpy as np

from wtmaint.engine.fleetstate import Booking, FleetState, StateForm, StateRow, day_number
from wtmaint.inputs.errors import Fault, quoted
from wtmaint.inputs.phrases import counted
from wtmaint.models.farm.checks.obstacles import Obstacles
from wtmaint.models.farm.components import Failure
from wtmaint.models.farm.keys import FarmKeys
from wtmaint.models.farm.seasons import in_season
from wtmaint.models.farm.work import Work

_COLUMNS = ("last_renewed", "failed", "last_serviced", "failed_on", "hours_left", "spares")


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
    return StateForm(
        turbines=farm.turbines,
        components={part.name: 1 for part in own},
        columns=_COLUMNS,
        needed=("last_renewed",),
        microseconds=0.1 * farm.days,
        ageless=frozenset(part.name for part in parts if not part.life),
        shared=tuple(asset.name for asset in farm.shared_assets),
        irreparable={part.name: found.why for part in parts if (found := obstacles.of(part))},
        names=tuple(asset.name for asset in turbines) if farm.layout else (),
        only_in={
            part.name: fitted_in[part.name]
            for part in own
            if len(fitted_in[part.name]) < farm.turbines
        },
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


def failures(farm: FarmKeys) -> dict[str, Failure]:
    """The components and the shared assets, by name."""
    return {part.name: part for part in (*farm.components, *farm.shared_assets)}


def hours_of(job: Work) -> float:
    """Its hours of work, to which tows do not count."""
    return sum(step.hours or 0.0 for step in job.steps)


def progress(job: Work, hours_left: float) -> tuple[int, float]:
    """The position of the next phase of a job with this much work left, and the hours done of it.

    A tow that lies just before the work that is left is taken to be still to come.
    """
    done = hours_of(job) - hours_left
    position = 0
    while round(done, 6) > 0 and round(done, 6) >= (job.steps[position].hours or 0.0):
        done -= job.steps[position].hours or 0.0
        position += 1
    return position, max(round(done, 6), 0.0)


def is_in_port(job: Work, position: int) -> bool:
    """Whether the turbine lies in port when the phase at this position is next."""
    return sum(step.tow is not None for step in job.steps[:position]) == 1


def state_faults(farm: FarmKeys, state: FleetState) -> list[Fault]:
    parts = failures(farm)
    faults = [fault for row in state.rows for fault in _of_row(farm, parts[row.component], row)]
    faults = faults or list(_of_berths(farm, state))
    faults += _of_stocks(farm, state)
    faults.sort(key=lambda fault: (fault.place and fault.place.line) or 0)
    return [*faults, *_of_bookings(farm, state)]


def _of_row(farm: FarmKeys, part: Failure, row: StateRow) -> Iterator[Fault]:
    cells = row.cells
    name = quoted(part.name)
    if not row.asset and part not in farm.shared_assets:
        if any(value > 0 for column, value in cells.items() if column != "spares"):
            hint = "Name its turbine, or leave only `component` and `spares` in the row."
            yield Fault("the row names no turbine", row.place, hint)
        return
    if cells["failed_on"] > cells["last_renewed"]:
        hint = "If it has been mended, leave `failed_on` empty."
        yield Fault(f"{name} was renewed after it failed", row.place, hint)
    hours = cells["hours_left"]
    if cells["failed"] != 1 and abs(hours) > 0:
        hint = "Write yes under `failed`, or leave `hours_left` empty."
        yield Fault(f"{name} has hours of repair left, and has not failed", row.place, hint)
    elif cells["failed"] == 1 and hours < 0.01:
        hint = "If it is done, write no under `failed`. If not, leave `hours_left` empty."
        yield Fault(f"the repair of {name} has {hours:g} hours left", row.place, hint)
    elif round(hours - hours_of(part), 6) > 0:
        problem = f"the repair of {name} has {hours:g} hours left, of {hours_of(part):g} in all"
        hint = "Count the hours on the turbine, not those of each technician or of a tow."
        yield Fault(problem, row.place, hint)


def _of_berths(farm: FarmKeys, state: FleetState) -> Iterator[Fault]:
    """The hours left of a job with a tow may mean that its turbine lies in port."""
    parts = failures(farm)
    berths = farm.port.berths if farm.port else 0
    in_port: set[str] = set()
    for row in state.rows:
        job, hours = parts[row.component], row.cells["hours_left"]
        if not (hours > 0 and is_in_port(job, progress(job, hours)[0])):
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
        waiting = sum(waits_for_work(parts[row.component], row) for row in rows)
        if other := next((row for row in counts if row.cells["spares"] != count), None):
            hint = "Give the whole farm's number, in one row or the same in all."
            yield Fault(f"{has} in line {first.line}, and another number here", other.place, hint)
        elif count > parts[name].spares + waiting and parts[name].parts_lead_days:
            key = "shared_assets" if parts[name] in farm.shared_assets else "components"
            hint = f"Raise its level, as with --set '{key}.{name}.spares={count - waiting:g}'."
            yield Fault(f"{has}, and the scenario keeps {parts[name].spares}", first, hint)


def waits_for_work(part: Failure, row: StateRow) -> bool:
    """Whether the row has a job that is not begun, and so has yet to take its part."""
    return row.cells["failed"] == 1 and not is_begun(part, row)


def is_begun(part: Failure, row: StateRow) -> bool:
    return row.cells["failed"] == 1 and round(hours_of(part) - row.cells["hours_left"], 6) > 0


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
