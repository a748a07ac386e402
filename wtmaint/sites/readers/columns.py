"""Turn one column of a weather file into m/s, m or mm per hour. What is missing becomes NaN."""

import logging
from dataclasses import dataclass, replace

import numpy as np

from wtmaint.inputs.errors import InputError, Place, quoted
from wtmaint.inputs.phrases import counted
from wtmaint.numerics.arrays import Bools, Floats, Ints
from wtmaint.sites.notes import Note
from wtmaint.sites.readers import rainfall
from wtmaint.sites.readers.layouts import Header, kind_of
from wtmaint.sites.readers.named import NamedFile
from wtmaint.sites.readers.timeline import Timeline
from wtmaint.sites.series import HOUR

log = logging.getLogger(__name__)

FACTORS = {
    "wind": {
        "m/s": 1.0,
        "km/h": 1 / 3.6,
        "knots": 1852 / 3600,
        "mph": 0.44704,
        "cm/s": 0.01,
        "ft/s": 0.3048,
    },
    "wave": {"m": 1.0, "cm": 0.01, "ft": 0.3048},
    "rain": {"mm": 1.0, "cm": 10.0, "m": 1000.0, "in": 25.4},
}
_RAIN_RATE_SECONDS = {"mm/s": 1, "mm/h": 3600, "mm/day": 86_400}
_NINES = (99, 99.9, 99.99, 999, 999.9, 999.99, 9999, 9999.9, 9999.99, 99999, 999999)
_MISSING_CODES = (*_NINES, 6999, 7999, 9900, 32767, 32768)
_CODE_FROM = {"wind": 45.0, "wave": 20.0, "rain": 60.0}
"""A value such as 99 is a code for "missing" only if it is larger than this, once converted."""
_IMPOSSIBLE_FROM = {"wind": 75.0, "wave": 30.0, "rain": 600.0}
_ROUNDING = 0.005
"""A value may be this far below zero, and still count as zero."""


@dataclass(frozen=True)
class Column:
    """One quantity of one file, with a value for each record of its timeline."""

    header: Header
    values: Floats
    timeline: Timeline
    file: NamedFile
    place: Place
    lines: Ints | None = None
    """The line of each value, if the file has lines."""
    rain_hours: Floats | float | None = None
    """The hours that each value of rain covers, if the file says."""

    @property
    def step(self) -> int:
        return self.timeline.step_of(~np.isnan(self.values))


def converted(column: Column) -> tuple[Column, list[Note]]:
    """The column in m/s, m or mm per hour, with notes on how it was read."""
    header = column.header
    keys = column.file.keys
    raw = column.values
    kind = kind_of(header.quantity)
    is_signed = header.quantity in ("u", "v")
    given = getattr(keys.units, kind)
    unit = given or header.unit or next(iter(FACTORS[kind]))
    is_amount = kind == "rain" and unit.removeprefix("0.1 ") not in _RAIN_RATE_SECONDS

    is_code = np.isin(np.abs(raw), _MISSING_CODES)
    # A rain gauge may be read less often than the wind, and then sums over longer.
    step = column.timeline.step_of((raw >= 0) & ~is_code) if kind == "rain" else HOUR
    hours: Floats | float = step / HOUR
    values = raw * _factor(column, unit, step / HOUR)
    allowance = max(step / HOUR, 1.0) ** 0.5
    size = np.abs(values) if is_signed else values
    coded = is_code & ((size < 0) | (size > _CODE_FROM[kind] * allowance))
    coded |= np.isin(raw, keys.missing) | (np.abs(raw) > 1e15)
    values = np.where(coded, np.nan, values)

    remarks: list[Note] = []
    if is_amount:
        stated = keys.rain_hours or column.rain_hours
        running = None if keys.rain_hours else rainfall.increments(values, column.timeline, step)
        if running is not None:
            values = running
            remarks.append(Note("the rain is a running total, so its increases are taken"))
        elif stated is not None:
            hours = stated
        elif header.is_era5_rain:
            hours, remarks = rainfall.era5_hours(values, step)
    elif kind == "rain" and keys.rain_hours:
        remarks.append(Note(f"`rain_hours` is ignored, since {unit} is a rate", assumed=True))

    size = np.abs(values) if is_signed else values
    impossible = (size < -_ROUNDING) | (size > _IMPOSSIBLE_FROM[kind] * allowance)
    _report_impossible(column, unit, impossible, ~np.isnan(values))
    values = np.where(impossible, np.nan, values if is_signed else np.maximum(values, 0.0))
    if kind == "rain" and (reason := rainfall.bias_of_gaps(values, column.timeline, step)):
        hint = "Write 0 where it was dry, or drop the rain with `columns: {rain: null}`."
        log.warning("%s: %s, so it is left out. %s", column.place, reason, column.file.advice(hint))
        values = np.full(len(values), np.nan)
    return replace(column, values=values / hours), [_note(column, unit, values), *remarks]


def _factor(column: Column, unit: str, step_hours: float) -> float:
    """What turns a value into m/s, into m, or into the mm of one step."""
    kind = kind_of(column.header.quantity)
    plain = unit.removeprefix("0.1 ")
    scale = 1.0 if plain == unit else 0.1
    if plain in _RAIN_RATE_SECONDS:
        return scale * step_hours * HOUR / _RAIN_RATE_SECONDS[plain]
    if plain not in FACTORS[kind]:
        units = ", ".join(name for name in FACTORS[kind] if name != "ft/s")
        hint = f"Give the {kind} in one of {units}, and say which in `units.{kind}`."
        raise InputError(f"the {kind} is in {unit}", column.place, column.file.advice(hint))
    return scale * FACTORS[kind][plain]


def _note(column: Column, unit: str, values: Floats) -> Note:
    header = column.header
    kind = kind_of(header.quantity)
    given = getattr(column.file.keys.units, kind)
    text = f"{kind if kind == header.quantity else 'wind component'}: {quoted(header.name)}"
    if kind == "wind" and header.height_m:
        text += f" at {header.height_m:g} m"
    text += f", in {unit}"
    # Among several files, the site's `units` may have been meant for another.
    is_overruled = header.unit not in (None, unit) and not column.file.is_alone
    if is_overruled:
        text += f" (by `units.{kind}`, though {column.file.name} says {header.unit})"
    elif not (given or header.unit):
        text += f" (assumed; `units.{kind}` changes that)"
    if missing := int(np.isnan(values).sum()):
        text += f"; {counted(missing, 'value')} missing"
    return Note(text, assumed=is_overruled or not (given or header.unit))


def _report_impossible(column: Column, unit: str, impossible: Bools, present: Bools) -> None:
    """A few impossible values get a warning. Many mean a wrong unit, and are refused."""
    if not impossible.any():
        return
    kind = kind_of(column.header.quantity)
    first = int(np.argmax(impossible))
    place = column.place
    if column.lines is not None:
        place = replace(place, line=int(column.lines[first]))
    problem = (
        f"{impossible.sum():,} values, such as {column.values[first]:g}, are impossible as "
        f"{kind} in {unit}"
    )
    hint = column.file.advice(
        f"If the unit is another, give `units.{kind}`; if they mean no data, list them in "
        "`missing`."
    )
    if impossible.sum() > 0.2 * present.sum():
        raise InputError(problem, place, hint)
    log.warning("%s: %s, and count as missing. %s", place, problem, hint)
