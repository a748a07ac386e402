"""Make a power curve from four numbers, or read it from a table."""

import logging
import re

import numpy as np

from wtmaint.inputs.errors import InputError, Place, listing, quoted, suggest
from wtmaint.inputs.headers import bare, columns_named, first_of, unrecognised
from wtmaint.inputs.numerals import read_number
from wtmaint.inputs.tables import Table, read_table, simplified
from wtmaint.numerics.arrays import Floats
from wtmaint.sites.notes import Note
from wtmaint.sites.power import PowerCurve
from wtmaint.sites.readers.columns import FACTORS
from wtmaint.sites.readers.layouts import unit_in
from wtmaint.sites.readers.named import path_of
from wtmaint.sites.section import RatedCurve, Site

log = logging.getLogger(__name__)

_KILOWATTS = {"W": 1e-3, "kW": 1.0, "MW": 1e3}
_SPEED = re.compile(
    r"wind|^(?!rotor|gen|tip|pitch).*(speed|velocity|geschw)|^(ws|v|u)(hub|ms|\d*)$"
)
_POWER = re.compile(
    r"^(?!.*(coeff|sound|density|rated|nominal)).*(power|leistung|output|vermogen)|^(p|p?[km]?w|value)$"
)
_TYPE_NAMES = ("turbinetype", "turbine", "type", "model", "turbinemodel", "name")


def power_curve(site: Site) -> PowerCurve | None:
    """The site's curve in m/s and kW, if it has one."""
    if site.power_curve is None:
        return None
    if isinstance(rated := site.power_curve, RatedCurve):
        speeds = np.linspace(rated.cut_in_ms, rated.rated_ms, 1001)
        power = rated.rated_kw * (speeds**3 - speeds[0] ** 3) / (speeds[-1] ** 3 - speeds[0] ** 3)
        return _curve(speeds, power, site.cut_out_ms or rated.cut_out_ms, Note("cubic up to rated"))
    named = {
        bare(str(name))
        for name in (site.columns.speed, site.columns.power, site.turbine_type)
        if name
    }
    table = read_table(
        path_of(str(site.power_curve)), lambda name: _is_known(name) or bare(name) in named
    )
    return _from_table(table, site)


def _is_known(name: str) -> bool:
    plain = bare(name)
    return bool(_SPEED.search(plain) or _POWER.search(plain)) or plain in _TYPE_NAMES


def _from_table(table: Table, site: Site) -> PowerCurve:
    place = Place(table.source)
    across = _speeds_across(table)
    speeds, power, header = _wide(table, site, across) if len(across) >= 4 else _long(table, site)
    known = ~np.isnan(speeds + power)  # An empty cell is no point, and not zero.
    points = np.unique(np.column_stack([speeds[known], power[known]]), axis=0)
    if len(points) < 2 or points[:, 1].max() <= 0:
        hint = "If another column holds the power, name it with `columns: {power: NAME}`."
        raise InputError("the power curve needs two points or more, and some power", place, hint)
    speeds, power = _without_repeats(points, place).T
    if speeds[0] < 0 or speeds[-1] > 60:
        problem = f"the curve's wind runs from {speeds[0]:g} to {speeds[-1]:g} m/s"
        raise InputError(problem, place, "Give it in m/s, or state the unit in its header.")

    unit, is_assumed = _power_unit(site, header, float(power.max()), place)
    if site.cut_out_ms is None and speeds[-1] < 20 and power[-1] > 0:
        log.warning(
            "%s: the curve ends at %g m/s, and gives nothing above that. If the turbine runs on, "
            "give `cut_out_ms`.",
            place,
            speeds[-1],
        )
    if speeds[power > 0][-1] > 40:
        hint = "If its wind is not in m/s, state the unit in the header, as in `wind (knots)`."
        log.warning("%s: no turbine runs at %g m/s. %s", place, speeds[power > 0][-1], hint)
    rising = power[: power.argmax() + 1]
    if (np.maximum.accumulate(rising) - rising).max() > 0.05 * power.max():
        log.warning("%s: the power falls before it is full; check the table.", place)
    which = f"{quoted(site.turbine_type)}, " if site.turbine_type else ""
    kilowatts = np.maximum(power, 0.0) * _KILOWATTS[unit]
    if not 0.1 <= kilowatts.max() <= 50_000:
        log.warning("%s: no turbine gives %g kW; check `units.power`.", place, kilowatts.max())
    how = " (assumed from their size; `units.power` changes that)" if is_assumed else ""
    origin = Note(f"{which}{len(speeds)} points in {unit}{how}", is_assumed)
    return _curve(speeds, kilowatts, site.cut_out_ms, origin)


def _without_repeats(points: Floats, place: Place) -> Floats:
    """Refuse a speed that is listed twice, unless it is the jump at cut-in or cut-out."""
    twice = np.flatnonzero(np.diff(points[:, 0]) == 0)
    for k in twice:
        if points[k, 1] != 0 or len(twice) > 2:
            problem = f"the curve has several powers at {points[k, 0]:g} m/s"
            hint = "Keep one curve; or name them in a column `type`, and give `turbine_type`."
            raise InputError(problem, place, hint)
    points = points.copy()
    for k in twice:
        if points[:k, 1].any():  # At cut-out, the zero comes just after the power.
            points[k, 0] += 1e-9
        elif points[k, 0] > 0:  # At cut-in, it comes just before.
            points[k, 0] -= 1e-9
    return points[np.argsort(points[:, 0], kind="stable")]


def _curve(speeds: Floats, kilowatts: Floats, cut_out: float | None, origin: Note) -> PowerCurve:
    if cut_out is not None:
        last = np.flatnonzero(kilowatts)[-1] + 1
        speeds = speeds[:last]
        kilowatts = kilowatts[:last]
        end = np.interp(cut_out, speeds, kilowatts)
        below = speeds < cut_out
        if not kilowatts[below].any():
            problem = f"the turbine gives no power below `cut_out_ms`, {cut_out:g} m/s"
            raise InputError(problem, hint="Give the wind at which it stops in a storm.")
        speeds = np.append(speeds[below], cut_out)
        kilowatts = np.append(kilowatts[below], end)
    running = speeds[kilowatts > 0]
    note = (
        f"power curve: {origin.text}; highest power {kilowatts.max():,.6g} kW, first at "
        f"{speeds[kilowatts.argmax()]:g} m/s; cut-in {round(running[0], 1):g} m/s, cut-out "
        f"{running[-1]:g} m/s"
    )
    return PowerCurve(speeds, kilowatts, Note(note, origin.assumed))


def _speeds_across(table: Table) -> dict[int, float]:
    """The columns whose headers are wind speeds. Numbers close together are air densities."""
    texts = (re.sub(r"\s*m/s$", "", name).replace(",", ".") for name in table.names)
    numbers = {column: read_number(text, ".") for column, text in enumerate(texts)}
    speeds = {column: speed for column, speed in numbers.items() if speed is not None}
    return speeds if speeds and np.ptp(list(speeds.values())) > 2 else {}


def _wide(table: Table, site: Site, across: dict[int, float]) -> tuple[Floats, Floats, str]:
    """A row for each turbine, and a column for each speed."""
    labels = first_of(table, _TYPE_NAMES) or 0
    names = table.text(labels)
    powers = [k for k, name in enumerate(names) if _POWER.search(bare(name))]
    # A single row that is named as the power belongs to a long table that was transposed.
    row = powers[0] if len(powers) == 1 else _chosen(names, site, table)
    power = np.array([table.numbers(column)[row] for column in across])
    header = f"{table.names[labels]} {names[row]}" if row in powers else table.names[labels]
    return np.array(list(across.values())), power, header


def _long(table: Table, site: Site) -> tuple[Floats, Floats, str]:
    """A row for each speed; several turbines have a column each, or a column that names them."""
    names = [bare(name) for name in table.names]
    speed = next(
        (k for k, name in enumerate(names) if _SPEED.search(name) and not _POWER.search(name)), None
    )
    if site.columns.speed:
        speed = columns_named(table, site.columns.speed, "`columns.speed`")[0]
    if speed is None:
        raise unrecognised(
            table, "the curve's wind speed", "Name it with `columns: {speed: NAME}`."
        )
    named = (
        columns_named(table, site.columns.power, "`columns.power`") if site.columns.power else []
    )
    kinds = first_of(table, _TYPE_NAMES, [speed, *named])
    others = [k for k, name in enumerate(names) if name and k not in (speed, kinds)]
    powers = (
        named[:1]
        or [k for k in others if _POWER.search(names[k])]
        or [k for k in others if _unit_of(table.names[k])]
        or others
    )
    if not powers:
        raise unrecognised(table, "the power", "Name it with `columns: {power: NAME}`.")
    power = powers[_chosen([table.names[k] for k in powers], site, table) if len(powers) > 1 else 0]

    rows = np.ones(len(table), bool)
    if kinds is not None:
        types = list(dict.fromkeys(table.text(kinds)))
        rows = table.cells[:, kinds] == types[_chosen(types, site, table)]
    speed_header, header = (
        " ".join(row[k] for row in [table.names, *table.subheaders]) for k in (speed, power)
    )
    factor = FACTORS["wind"].get(unit_in(speed_header, "wind") or "m/s", 1.0)
    return factor * table.numbers(speed)[rows], table.numbers(power)[rows], header


def _chosen(types: list[str], site: Site, table: Table) -> int:
    if site.turbine_type is None:
        if len(types) == 1:
            return 0
        hint = f"Choose one with `turbine_type`: {listing(types, 12)}"
        raise InputError(f"the table holds {len(types)} power curves", Place(table.source), hint)
    for spell in (str.strip, simplified, bare):
        if spell(site.turbine_type) in (spelt := [spell(name) for name in types]):
            return spelt.index(spell(site.turbine_type))
    problem = f"the table has no `turbine_type` {quoted(site.turbine_type)}"
    raise InputError(problem, Place(table.source), suggest(site.turbine_type, types))


def _unit_of(header: str) -> str | None:
    if match := re.search(
        r"(?<![a-z])(?:power|p)?(?:(k|m|kilo|mega)[ _-]?)?(w|watts?)(?![a-z])", header.lower()
    ):
        return {"k": "kW", "m": "MW", "": "W"}[(match[1] or "")[:1]]
    return None


def _power_unit(site: Site, header: str, highest: float, place: Place) -> tuple[str, bool]:
    """The unit of the table's power, and whether it was guessed from the power's size."""
    if unit := site.units.power or _unit_of(header):
        return unit, False
    if "%" in header:
        raise InputError("the power is in per cent", place, "Give it in W, kW or MW.")
    if highest <= 30:
        hint = "Say which, with `units: {power: MW}` or `units: {power: kW}`."
        raise InputError(f"the power reaches {highest:g}, which could be MW or kW", place, hint)
    return ("kW" if highest <= 30_000 else "W"), True
