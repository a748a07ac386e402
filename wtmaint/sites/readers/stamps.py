"""Find a table's time in one column or in several, and the zone that the file gives it."""

import re
from collections.abc import Sequence
from functools import partial

import pandas as pd

from wtmaint.inputs.dates import Times, full_year, is_date, read_times
from wtmaint.inputs.headers import bare, columns_named, first_of, unrecognised, words_in
from wtmaint.inputs.tables import Table
from wtmaint.sites.readers import layouts
from wtmaint.sites.readers.named import NamedFile

_CLOCK_PERIOD = re.compile(r"(\d\d?(?::\d\d)?)\s*[-\N{EN DASH}]\s*\d\d?(?::\d\d)?")
_PERIOD = re.compile(r"(.*?\d:\d\d(?::\d\d)?(?: ?[AP]M)?)(?: \([A-Z/]+\))?\s+[-\N{EN DASH}]\s+\d.*")
_OFFSET = re.compile(r"(?:UTC|GMT) ?[-+] ?(?:1[0-4]|0?\d)(?::?[0-5]\d)?(?!\d)", re.IGNORECASE)
_LAST_PERIODS = (25, 48, 50, 96, 100)
"""The hours, half hours or quarter hours in a day, which has 25 hours when the clocks go back."""
_ZONES = {
    "cest": "Europe/Brussels",
    "mesz": "Europe/Brussels",
    "eest": "Europe/Helsinki",
    "bst": "Europe/London",
    "cet": "CET",
    "mez": "CET",
    "eet": "EET",
    "wet": "WET",
    "utc": "UTC",
    "gmt": "UTC",
}


def time_columns(table: Table, file: NamedFile) -> list[int]:
    """One column; or a date and a clock time; or the year, month, day, hour and minute."""
    named = file.keys.columns.time
    if named and (chosen := file.look_up("columns.time", partial(_named_columns, table, named))):
        return chosen
    parts = _parts(table, layouts.TIME_PARTS)
    stamp = first_of(table, layouts.TIME_NAMES, parts if len(parts) >= 3 else ())
    if len(parts) >= 3 and (stamp is None or not _holds_dates(table, stamp)):
        return parts
    if stamp is None:
        stamp = next((k for k in range(len(table.names)) if _holds_dates(table, k)), None)
    if stamp is None:
        year, _, _, *clock_parts = layouts.TIME_PARTS
        if len(parts := _parts(table, [year, layouts.DAY_OF_YEAR_NAMES, *clock_parts])) >= 2:
            return parts
        raise unrecognised(table, "the time", file.advice("Name it with `columns: {time: NAME}`."))
    clocks = [*layouts.CLOCK_NAMES, *(n for n in map(bare, table.names) if n.startswith("time"))]
    clocks += layouts.PERIOD_NAMES
    clock = first_of(table, [name for name in clocks if "zone" not in name], [stamp])
    if clock is None or _has_clock(table, stamp) or _holds_dates(table, clock):
        return [stamp]
    minute = first_of(table, ("minute", "min", "mn"))
    return [stamp, clock] if minute is None or _has_clock(table, clock) else [stamp, clock, minute]


def read_stamps(table: Table, columns: list[int], file: NamedFile) -> Times:
    """The time of each row. A period, such as `00:00 - 01:00`, is known by its start."""
    texts = _joined_cells(table, columns)
    return read_times(table, columns[0], texts, file.keys.date_order, "`date_order`", regular=True)


def stated_zone(table: Table, columns: list[int]) -> str | None:
    """The zone of the stamps, as their header or the file's first lines state it."""
    header = " ".join(row[k] for k in columns for row in [table.names, *table.subheaders])
    if match := _OFFSET.search(header):
        return match[0]
    words = words_in(header)
    if zone := next((zone for word, zone in _ZONES.items() if word in words), None):
        return zone
    # Open-Meteo puts a small table above the records, with one offset for all of them.
    if match := re.search(r"((?:\w+ )*)utc_offset_seconds.*\n(.*)", table.preamble):
        offset = match[2].split()[len(match[1].split()) :][:1]
        if offset and re.fullmatch(r"-?\d{1,5}", offset[0]):
            hours, minutes = divmod(abs(int(offset[0])) // 60, 60)
            return f"UTC{'-' if int(offset[0]) < 0 else '+'}{hours}:{minutes:02}"
    return None


def _parts(table: Table, spellings: Sequence[Sequence[str]]) -> list[int]:
    """The column of each part of the time, up to the first that the table lacks."""
    parts: list[int] = []
    for names in spellings:
        if (part := first_of(table, names, parts)) is None:
            break
        parts.append(part)
    return parts


def _named_columns(table: Table, names: tuple[str | int, ...]) -> list[int]:
    chosen: list[int] = []
    for name in names:
        found = columns_named(table, name, "`columns.time`")
        chosen.append(next((k for k in found if k not in chosen), found[0]))
    return chosen


def _joined_cells(table: Table, columns: list[int]) -> list[str]:
    """The columns' cells, joined into dates and times."""
    cells = [_period_starts(table.text(column)) for column in columns]
    if len(cells) == 1:
        return cells[0]
    cells = [[cell.removesuffix(".0").removesuffix(",0") for cell in column] for column in cells]
    if bare(table.names[columns[1]]) in layouts.DAY_OF_YEAR_NAMES:
        days = _dates_of_numbered_days(cells[0], cells[1])
        clock = cells[2:]
    elif len(cells) >= 3 and len(cells[0][0]) <= 4:
        years = {y: full_year(int(y)) for y in set(cells[0]) if len(y) == 2 and y.isdecimal()}
        days = [f"{years.get(y, y)}-{m}-{d}" for y, m, d in zip(*cells[:3], strict=True)]
        clock = cells[3:]
    else:
        days = [cell.removesuffix(" 00:00:00") for cell in cells[0]]
        clock = cells[1:]
    if len(clock) > 1:
        clock = [[f"{hour}:{minute:0>2}" for hour, minute in zip(*clock[:2], strict=True)]]
    elif clock and all(cell.isdecimal() and len(cell) < 9 for cell in clock[0]):
        numbers = pd.Series(map(int, clock[0]))
        if numbers.min() == 1 and numbers.max() in _LAST_PERIODS:
            clock = [_starts_of_numbered_periods(days, numbers)]
        elif max(map(len, clock[0])) > 2:
            clock = [[cell.zfill(4) for cell in clock[0]]]  # In HHMM, 10 is ten past midnight.
    return [f"{day} {time}" for day, time in zip(days, clock[0], strict=True)] if clock else days


def _dates_of_numbered_days(years: list[str], days: list[str]) -> list[str]:
    """Dates from years and days of the year. What is no date stays as it is, to be refused."""
    written = pd.Series([f"{year} day {day}" for year, day in zip(years, days, strict=True)])
    dates = pd.to_datetime(written, format="%Y day %j", errors="coerce").dt.strftime("%Y-%m-%d")
    return dates.where(dates.str[:4] == years, written).tolist()


def _starts_of_numbered_periods(days: list[str], numbers: "pd.Series[int]") -> list[str]:
    """The clock times of a market's periods, which count from 1 through each day."""
    length = 60 // round(numbers.max() / 24)
    minutes = (numbers - 1) * length
    day_length = numbers.groupby(pd.Series(days)).transform("max") * length
    # The clocks change at 1:00 in Britain, which has the half hours, and elsewhere at 2:00.
    change = 60 if length == 30 else 120
    minutes += 60 * ((day_length == 23 * 60) & (minutes >= change))
    minutes -= 60 * ((day_length == 25 * 60) & (minutes >= change + 60))
    return [f"{minute // 60}:{minute % 60:02}" for minute in minutes]


def _period_starts(cells: list[str]) -> list[str]:
    for period in (_CLOCK_PERIOD, _PERIOD):
        if period.fullmatch(cells[0][:200]):
            return [match[1] if (match := period.fullmatch(cell[:200])) else cell for cell in cells]
    return cells


def _holds_dates(table: Table, column: int) -> bool:
    cell = table.cells[0, column]
    name = bare(table.names[column])
    counts_seconds = ("time" in name or "epoch" in name) and cell.isdecimal() and len(cell) >= 9
    return counts_seconds or is_date(cell)


def _has_clock(table: Table, column: int) -> bool:
    """A spreadsheet adds a midnight to every plain date, so a midnight proves nothing."""
    return any(":" in cell.removesuffix(" 00:00:00") for cell in table.cells[:3, column].tolist())
