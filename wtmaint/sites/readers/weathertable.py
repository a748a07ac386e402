"""Read the weather in a table: text, a workbook or Parquet."""

from dataclasses import replace
from functools import partial

import numpy as np

from wtmaint.inputs.errors import InputError, Place
from wtmaint.inputs.headers import columns_named, unrecognised
from wtmaint.inputs.tables import Table
from wtmaint.numerics.arrays import Floats
from wtmaint.sites.notes import Note
from wtmaint.sites.readers import heights, layouts, selection, stamps
from wtmaint.sites.readers.columns import Column
from wtmaint.sites.readers.layouts import Header, Quantity
from wtmaint.sites.readers.named import NamedFile
from wtmaint.sites.readers.timeline import Timeline, table_timeline
from wtmaint.sites.series import HOUR

_YEAR_2000 = 946_684_800


def read_weather_table(file: NamedFile) -> tuple[list[Column], list[Note]]:
    """The table's wind, waves and rain as they are written, and notes on what was recognised."""
    table = file.read_table(layouts.is_known)
    table, selected = selection.selected_rows(table, file)
    time_columns = stamps.time_columns(table, file)
    headers = heights.chosen_headers(partial(_headers, table, file), file, table.place())
    _require_something(table, headers, file)
    raw = np.column_stack([_numbers(table, header) for header in headers])

    convention = layouts.convention_of(table)
    zone = stamps.stated_zone(table, time_columns) or (convention.zone if convention else None)
    times = stamps.read_stamps(table, time_columns, file)
    timeline = table_timeline(table, times, zone, raw, file)
    if convention and convention.was_on_cet and file.zone(zone) == convention.zone:
        timeline = _with_cet_before_2000(timeline)
    if file.keys.time_zone or file.keys.price_files or not file.is_alone:
        timeline = timeline.by_starts()  # So that each hour meets its own shift, price or waves.

    columns = []
    for header, values in zip(headers, raw[timeline.rows].T, strict=True):
        place = table.place(None, header.column)
        column = Column(header, values, timeline, file, place, table.lines[timeline.rows])
        if header.quantity == "rain":
            if convention:
                values = np.where(values == convention.trace_of_rain, 0.0, values)
            hours = _rain_hours(table, header, timeline)
            column = replace(column, values=values, rain_hours=hours)
        elif header.quantity != "wave" and not (header.unit or file.keys.units.wind):
            _require_no_other_unit(table, place, file)
        columns.append(column)

    notes = [Note(f"in the layout of {convention.service}")] if convention else []
    winds = layouts.candidates(table, "wind") + layouts.candidates(table, "u")
    return columns, [*notes, *selected, *timeline.notes, *heights.other_winds(winds, headers)]


def _headers(table: Table, file: NamedFile, quantity: Quantity) -> list[Header]:
    if name := getattr(file.keys.columns, quantity):
        key = f"columns.{quantity}"
        if columns := file.look_up(key, partial(columns_named, table, name, f"`{key}`")):
            described = (layouts.describe(table, column, quantity) for column in columns)
            return [replace(header, is_named=True) for header in described]
    return layouts.candidates(table, quantity)


def _numbers(table: Table, header: Header) -> Floats:
    """A column's values. Weather services write `M` for missing, and `T` for a trace of rain."""
    cells = table.cells[:, header.column]
    is_missing = cells == "M"
    is_trace = np.zeros_like(is_missing)
    if header.quantity == "rain":
        is_trace = np.isin(cells, ("T", "tr", "Tr", "trace", "Trace"))
    if is_missing.any() or is_trace.any():
        table = replace(table, cells=table.cells.copy())
        table.cells[is_missing, header.column] = ""
        table.cells[is_trace, header.column] = "0"
    return table.numbers(header.column)


def _require_something(table: Table, headers: list[Header], file: NamedFile) -> None:
    """A file may lack the wind if another file or the climate gives it, but not everything."""
    has_wind = any(layouts.kind_of(header.quantity) == "wind" for header in headers)
    climate = file.keys.climate
    wind_is_elsewhere = not file.is_alone or (climate and climate.wind_ms is not None)
    if has_wind or (headers and wind_is_elsewhere):
        return
    hint = "Name it with `columns: {wind: NAME}`."
    if headers:
        hint += " If it has none, list another file in `weather`, or give `climate.wind_ms`."
    elif wind_is_elsewhere:
        hint += " Waves and rain are named by `columns.wave` and `columns.rain`."
    raise unrecognised(table, "the mean wind speed", file.advice(hint))


def _require_no_other_unit(table: Table, place: Place, file: NamedFile) -> None:
    """Before m/s is assumed: a title, or a column of units, may say otherwise."""
    about_wind = [line for line in table.preamble.splitlines() if "wind" in line.lower()]
    texts = [table.preamble, *about_wind, *table.cells[0].tolist()]
    for unit in {layouts.unit_in(text, "wind") for text in texts} - {None, "m/s"}:
        problem = f"the wind's header states no unit, and the file mentions {unit}"
        raise InputError(problem, place, file.advice("Say which it is, with `units.wind`."))


def _rain_hours(table: Table, rain: Header, timeline: Timeline) -> Floats | float | None:
    """The hours that each value covers, if another column or the header says."""
    if (column := layouts.rain_period_column(table)) is None:
        return layouts.hours_in(rain.name)
    hours = table.numbers(column)[timeline.rows]
    return np.where((hours > 0) & (hours < 99), hours, timeline.step / HOUR)


def _with_cet_before_2000(timeline: Timeline) -> Timeline:
    """DWD's records of ten minutes or less are in UTC only from the year 2000."""
    if timeline.utc is None or timeline.step >= HOUR:
        return timeline
    return replace(timeline, utc=timeline.utc - HOUR * (timeline.local < _YEAR_2000))
