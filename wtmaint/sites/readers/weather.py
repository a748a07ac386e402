"""Read weather records into m/s, m and mm. What is missing stays missing, as NaN."""

import logging
from pathlib import Path

import numpy as np

from wtmaint.inputs.errors import InputError, listing, quoted
from wtmaint.inputs.headers import bare, columns_named, unrecognised
from wtmaint.inputs.phrases import counted
from wtmaint.inputs.tables import Table, read_table
from wtmaint.numerics.arrays import Bools, Floats
from wtmaint.sites.notes import Note
from wtmaint.sites.readers import layouts
from wtmaint.sites.readers.layouts import Header, Quantity
from wtmaint.sites.readers.timeline import read_timeline, time_columns
from wtmaint.sites.records import Timeline, Weather
from wtmaint.sites.section import Site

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
_RAIN_RATES = {"mm/s": 1, "mm/h": 3600, "mm/day": 86_400}
_NINES = (
    99,
    99.9,
    99.99,
    999,
    999.9,
    999.99,
    6999,
    7999,
    9900,
    9999,
    9999.9,
    9999.99,
    32767,
    32768,
    99999,
    999999,
)
# A run of nines is a code from the first size on; anything is impossible past the second.
_SIZES = {"wind": (45.0, 75.0), "wave": (20.0, 30.0), "rain": (60.0, 600.0)}


def read_weather(path: Path, site: Site) -> Weather:
    named = {
        bare(name)
        for _, value in site.columns
        for name in (value if isinstance(value, tuple) else [value])
        if isinstance(name, str)
    }
    table = read_table(path, lambda name: layouts.is_known(name) or bare(name) in named)
    times = time_columns(table, site)
    wind = _wind_headers(table, site)
    others = {
        kind: headers[0] for kind in ("wave", "rain") if (headers := _headers(table, site, kind))
    }
    raw = np.column_stack([table.numbers(header.column) for header in [*wind, *others.values()]])
    timeline = read_timeline(table, times, site, raw)

    reader = _Reader(table, site, timeline)
    parts = [
        reader.read("wind", header, raw[:, k], len(wind) == 2) for k, header in enumerate(wind)
    ]
    speed = np.hypot(*parts) if len(parts) == 2 else parts[0]
    if np.isnan(speed).all():
        hint = "Name another column with `columns: {wind: NAME}`."
        raise InputError("the wind has no valid value", table.place(None, wind[0].column), hint)
    series = {
        kind: reader.read(kind, header, raw[:, k])
        for k, (kind, header) in enumerate(others.items(), len(wind))
    }
    series = {kind: values for kind, values in series.items() if not np.isnan(values).all()}

    height = site.measured_at_m or wind[0].height_m
    if wind[0].height_m not in (None, height):
        log.warning(
            "%s: the wind seems to be at %g m, but `measured_at_m` says %g",
            table.source,
            wind[0].height_m,
            height,
        )
    convention = layouts.convention_of(table)
    notes = [Note(f"in the layout of {convention.service}")] if convention else []
    notes += [*map(Note, timeline.notes), *reader.notes]
    taken = {header.column for header in wind}
    winds = layouts.candidates(table, "wind") + layouts.candidates(table, "u")
    if names := listing((_named(table, h) for h in winds if h.column not in taken), 6):
        notes.append(Note(f"other winds are {names}; `measured_at_m` or `columns.wind` chooses"))
    return Weather(
        table.source, timeline, speed, series.get("wave"), series.get("rain"), height, notes
    )


def _named(table: Table, header: Header) -> str:
    height = f" at {header.height_m:g} m" if header.height_m else ""
    return quoted(table.names[header.column]) + height


def _headers(table: Table, site: Site, quantity: Quantity) -> list[Header]:
    if (name := getattr(site.columns, quantity)) is None:
        return layouts.candidates(table, quantity)
    columns = columns_named(table, name, f"`columns.{quantity}`")
    return [layouts.describe(table, column, quantity) for column in columns]


def _wind_headers(table: Table, site: Site) -> list[Header]:
    """A speed, or u and v: at the measuring height, or else nearest the hub, or else highest."""
    speeds = [] if site.columns.u and not site.columns.wind else _headers(table, site, "wind")
    options = [[header] for header in speeds]
    if not site.columns.wind:
        us, vs = _headers(table, site, "u"), _headers(table, site, "v")
        pairs = [[u, v] for u in us for v in vs]
        options += [
            pair
            for pair in pairs
            if pair[0].height_m == pair[1].height_m
            or (not (pair[0].height_m and pair[1].height_m) and site.columns.u)
        ]
        if pairs and not options:
            hint = "Give both at one height, or a speed with `columns: {wind: NAME}`."
            raise InputError("the wind's u and v are at different heights", table.place(), hint)
    if not options:
        raise unrecognised(table, "the mean wind speed", "Name it with `columns: {wind: NAME}`.")
    heights = sorted({height for option in options if (height := option[0].height_m)})
    if len(heights) > 1 and site.measured_at_m not in (None, *heights):
        listed = ", ".join(f"{height:g}" for height in heights)
        problem = (
            f"the wind is at {listed} m, and not at the {site.measured_at_m:g} m of `measured_at_m`"
        )
        raise InputError(
            problem, table.place(), "Choose one of these, or name it in `columns.wind`."
        )
    wanted = site.measured_at_m or site.hub_height_m or 1000
    return min(options, key=lambda option: abs((option[0].height_m or -1000) - wanted))


class _Reader:
    """Converts columns, and keeps a note of each."""

    def __init__(self, table: Table, site: Site, timeline: Timeline) -> None:
        self.table, self.site, self.timeline = table, site, timeline
        self.notes: list[Note] = []

    def read(self, kind: str, header: Header, raw: Floats, signed: bool = False) -> Floats:
        """A column in order of time; rain comes out as mm an hour."""
        raw, convention = raw[self.timeline.rows], layouts.convention_of(self.table)
        if kind == "rain" and convention:
            raw = np.where(raw == convention.trace_of_rain, 0.0, raw)
        given = getattr(self.site.units, kind)
        unit = given or header.unit or next(iter(FACTORS[kind]))
        if kind == "wind" and not (given or header.unit):
            self._require_no_other_unit(header)
        hours = self._hours_in_a_step(raw) if kind == "rain" else 1.0
        values = raw * self._factor(kind, unit, header, hours)

        suspect, impossible = (size * max(hours, 1.0) ** 0.5 for size in _SIZES[kind])
        size = np.abs(values) if signed else values
        nines = np.isin(np.abs(raw), _NINES)
        coded = (
            np.isin(raw, self.site.missing)
            | (np.abs(raw) > 1e15)
            | nines & ((size < 0) | (size > suspect))
        )
        wild = ~coded & ((size < -0.005) | (size > impossible))
        self._report(kind, header, unit, raw, wild, ~np.isnan(raw) & ~coded)
        values = np.where(coded | wild, np.nan, values if signed else np.maximum(values, 0.0))

        how = "" if given or header.unit else f" (assumed; `units.{kind}` changes that)"
        height = f" at {header.height_m:g} m" if kind == "wind" and header.height_m else ""
        absent = (
            f"; {counted(int(count), 'value')} missing" if (count := np.isnan(values).sum()) else ""
        )
        name = quoted(self.table.names[header.column])
        what = f"{kind} component" if signed else kind
        text = f"{what}: {name}{height}, in {unit}{how}{absent}"
        self.notes.append(Note(text, assumed=not (given or header.unit)))
        return values / hours

    def _require_no_other_unit(self, header: Header) -> None:
        """Before m/s is assumed: a title, or a column of units, may say otherwise."""
        texts = [self.table.preamble, *self.table.cells[0].tolist()]
        for unit in {layouts.unit_in(text, "wind") for text in texts} - {None, "m/s"}:
            place = self.table.place(None, header.column)
            problem = f"the wind's header states no unit, and the file mentions {unit}"
            raise InputError(problem, place, "Say which it is, with `units.wind`.")

    def _hours_in_a_step(self, raw: Floats) -> float:
        """A rain gauge may be read less often than the wind, and then sums over longer."""
        gaps = np.diff(self.timeline.seconds[(raw >= 0) & ~np.isin(raw, _NINES)])
        usual = np.quantile(gaps, 0.5, method="lower") if len(gaps) else 0
        is_regular = usual > self.timeline.step and np.mean(gaps == usual) > 0.8
        return float(usual if is_regular else self.timeline.step) / 3600

    def _factor(self, kind: str, unit: str, header: Header, hours: float) -> float:
        plain, tenths = unit.removeprefix("0.1 "), 0.1 if unit.startswith("0.1 ") else 1.0
        if plain in _RAIN_RATES:
            return tenths * hours * 3600 / _RAIN_RATES[plain]
        if plain not in FACTORS[kind]:
            hint = (
                f"Give the {kind} in one of {', '.join(FACTORS[kind])}, and say which in "
                f"`units.{kind}`."
            )
            raise InputError(
                f"the {kind} is in {unit}", self.table.place(None, header.column), hint
            )
        return tenths * FACTORS[kind][plain]

    def _report(
        self, kind: str, header: Header, unit: str, raw: Floats, wild: Bools, present: Bools
    ) -> None:
        if not wild.any():
            return
        first = int(np.argmax(wild))
        place = self.table.place(self.timeline.rows[first], header.column)
        problem = (
            f"{wild.sum():,} values, such as {raw[first]:g}, are impossible as {kind} in {unit}"
        )
        hint = (
            f"If the unit is another, give `units.{kind}`; if they mean no data, list them in "
            "`missing`."
        )
        if wild.sum() > 0.2 * present.sum():
            raise InputError(problem, place, hint)
        log.warning("%s: %s, and count as missing. %s", place, problem, hint)
