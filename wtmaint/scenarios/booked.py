"""Charters that are booked already: as in `hlv=2027-06-01..2027-06-28`, or in a table."""

import logging
import re
from collections.abc import Sequence
from datetime import date, datetime, timedelta
from itertools import pairwise
from pathlib import Path

import numpy as np

from wtmaint.engine.fleetstate import Booking, StateForm
from wtmaint.inputs.dates import DAY, DateOrder, order_shown, read_date, read_times
from wtmaint.inputs.errors import InputError, Place, quoted, suggest
from wtmaint.inputs.headers import bare, identity, unrecognised
from wtmaint.inputs.numerals import MISSING
from wtmaint.inputs.tables import Table, read_table

log = logging.getLogger(__name__)

_DATES = re.compile(r"(?P<first>[^+]*?)(\.\.(?P<last>.+)|\+\s*(?P<days>\d{1,4})\s*(d|days?)?)?")
_FORMS = (
    "Write VESSEL=FIRST for a usual charter, VESSEL=FIRST..LAST, VESSEL=FIRST+DAYS, "
    "or VESSEL=..LAST for a vessel on site; or name a table."
)
_HEADERS = {
    "vessel": ("vessel", "vesselname", "ship"),
    "first": ("first", "firstday", "start", "from", "arrives", "arrival", "onhire"),
    "last": ("last", "lastday", "end", "to", "until", "leaves", "departure", "offhire"),
    "days": ("days", "durationdays", "charterdays"),
}
_MOST_DAYS = 9999

Booked = str | Path | Sequence[str | Path]


def read_bookings(
    texts: Booked, form: StateForm, today: date, order: DateOrder | None
) -> tuple[Booking, ...]:
    """The bookings in the order of their dates. Those of one vessel must not overlap."""
    bookings = []
    for text in map(str, [texts] if isinstance(texts, str | Path) else texts):
        if Path(text).is_file() or (Path(text).suffix and "=" not in text):
            bookings += _read_rows(Path(text), form, today, order)
        else:
            bookings.append(_read_booking(text, form, today, order))
    for earlier, later in pairwise(sorted(bookings, key=lambda each: (each.vessel, each.first))):
        if earlier.vessel == later.vessel and later.first <= earlier.last:
            problem = f"it overlaps the charter that lasts until {earlier.last}"
            raise InputError(problem, later.place, "Give the two as one.")
    return tuple(sorted(bookings, key=lambda booking: booking.first))


def read_today(today: str | date | None, order: DateOrder | None) -> date:
    """What `--today` gives; by default the clock's date."""
    if isinstance(today, datetime):
        return today.date()
    if not isinstance(today, str):
        return today or date.today()
    return read_day(today, order, Place("--today"))


def read_day(text: str, order: DateOrder | None, place: Place) -> date:
    """A date that a flag gives."""
    seconds = read_date(text.strip(), order)
    if seconds is None:
        hint = "Write it as in 2027-03-31, or add --date-order."
        raise InputError(f"{quoted(text)} is not a date, or could be two", place, hint)
    return date(1970, 1, 1) + timedelta(seconds=seconds)


def _read_booking(text: str, form: StateForm, today: date, order: DateOrder | None) -> Booking:
    place = Place(f"--booked {text}")
    name, _, dates = text.rpartition("=")
    written = _DATES.fullmatch(dates.strip())
    if not (name and written and (written["first"] or written["last"])):
        raise InputError("this is not a vessel with its dates", place, _FORMS)
    vessel = _chartered(name.strip(), form, place)
    order = order or order_shown(dates.split(".."))
    first, last = (
        read_day(written[end], order, place) if written[end] else None for end in ("first", "last")
    )
    days = int(written["days"] or form.charter_days[vessel])
    if not days:
        raise InputError("the charter has no days", place, _FORMS)
    return _booking(vessel, first, last, days, today, place)


def _read_rows(path: Path, form: StateForm, today: date, order: DateOrder | None) -> list[Booking]:
    """A table has `vessel` and `first`, and may have `last` or `days`."""
    table = read_table(path, lambda header: _column_named(header) is not None)
    columns = _find_columns(table)
    dated = [columns[end] for end in ("first", "last") if end in columns]
    order = order or order_shown(cell for column in dated for cell in table.text(column))
    firsts, lasts = (_days_in(table, columns.get(end), order) for end in ("first", "last"))
    lengths = np.full(len(table), np.nan)
    if "days" in columns:
        lengths = table.numbers(columns["days"])
        is_wrong = (lengths < 1) | (lengths > _MOST_DAYS) | (lengths % 1 > 0)
        table.refuse(is_wrong, columns["days"], f"is not a whole number from 1 to {_MOST_DAYS}")

    bookings = []
    for row, name in enumerate(table.text(columns["vessel"])):
        first, last, place = firsts[row], lasts[row], table.place(row)
        vessel = _chartered(name, form, place)
        days = int(np.nan_to_num(lengths[row])) or None
        if not (first or last):
            raise InputError("the charter has no date", place, "Give its first or its last day.")
        if first and last and days and (between := (last - first).days + 1) != days:
            problem = f"its dates make {between} days, with the last one, and not {days}"
            raise InputError(problem, place, "Give either `last` or `days`.")
        if last and days:
            first = last - timedelta(days=days - 1)
        days = days or form.charter_days[vessel]
        bookings.append(_booking(vessel, first, last, days, today, place))
    return bookings


def _column_named(header: str) -> str | None:
    stem = bare(header).removesuffix("date")
    return next((name for name, spellings in _HEADERS.items() if stem in spellings), None)


def _find_columns(table: Table) -> dict[str, int]:
    columns: dict[str, int] = {}
    for column, header in enumerate(table.names):
        name, place = _column_named(header), table.place(None, column)
        if name in columns:
            raise InputError(f"two columns give `{name}`", place, "Keep one.")
        if name:
            columns[name] = column
        elif header:
            log.warning("%s: the column is passed over", place)
    for name in ("vessel", "first"):
        if name not in columns:
            raise unrecognised(table, f"`{name}`", "Give `vessel`, `first`, and `last` or `days`.")
    return columns


def _days_in(table: Table, column: int | None, order: DateOrder | None) -> list[date | None]:
    """None for an empty cell, and for all if the table has no such column."""
    days: list[date | None] = [None] * len(table)
    if column is None:
        return days
    rows = np.flatnonzero([cell.lower() not in MISSING for cell in table.text(column)])
    if len(rows):
        dated = table.only(rows)
        times = read_times(dated, column, dated.text(column), order, "--date-order")
        for row, number in zip(rows, times.day // DAY, strict=True):
            days[row] = date(1970, 1, 1) + timedelta(days=int(number))
    return days


def _booking(
    vessel: str, first: date | None, last: date | None, days: int, today: date, place: Place
) -> Booking:
    """Without a first day the vessel is on site, and without a last it stays for `days`."""
    if first and last and last < first:
        raise InputError("the charter ends before it begins", place, "Give its first day first.")
    first = first or today - timedelta(days=1)
    last = last or first + timedelta(days=days - 1)
    if last < today:
        hint = "Leave it out, or give its last day."
        raise InputError(f"the charter ended on {last}, and today is {today}", place, hint)
    return Booking(vessel, first, last, place)


def _chartered(name: str, form: StateForm, place: Place) -> str:
    """The scenario's name for a vessel that can be booked."""
    known = {identity(vessel): vessel for vessel in form.charter_days}
    vessel = name if name in form.charter_days else known.get(identity(name))
    if not known:
        raise InputError("the scenario charters no vessels", place, "Leave the flag out.")
    if vessel is None:
        raise InputError(f"unknown vessel {quoted(name)}", place, suggest(name, form.charter_days))
    if not form.charter_days[vessel]:
        problem = f"{quoted(vessel)} has no `charter`, so it is there without a booking"
        raise InputError(problem, place, "Leave it out, or give the vessel a `charter`.")
    return vessel
