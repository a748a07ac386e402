"""The cells of a state file as numbers: dates as days before today, and yes or no as 1 or 0."""

import logging
from datetime import date

import numpy as np

from wtmaint.engine.fleetstate import DATE_COLUMNS, DATES, StateForm
from wtmaint.inputs import limits, units
from wtmaint.inputs.dates import DAY, DateOrder, is_date, order_shown, read_times
from wtmaint.inputs.errors import Fault, InputError, quoted, refuse
from wtmaint.inputs.numerals import MISSING
from wtmaint.inputs.tables import Table
from wtmaint.numerics.arrays import Floats

log = logging.getLogger(__name__)

_NO_DATE = MISSING | {"never"}
_OLDEST_YEARS = limits.YEARS // 2
_UNITS = {"remaining_life_days": "day", "hours_left": "hour"}
_WORDS = {
    "failed": (["failed"], ["ok", "running"]),
    "defect": (["defect", "found", "alarm"], ["ok"]),
}
"""What else a column may say for yes, and for no."""


def read_cells(
    table: Table,
    columns: dict[str, int],
    form: StateForm,
    today: date,
    order: DateOrder | None,
    faults: list[Fault],
) -> dict[str, Floats]:
    """Each of the form's columns, by row, with NaN where it has no value.

    What cannot be read is added to `faults`.
    """
    # One column's dates may show in which order another's are written.
    dated = (*DATES, *DATE_COLUMNS, *DATE_COLUMNS.values())
    dates = (cell for name in dated if name in columns for cell in table.text(columns[name]))
    order = order or order_shown(dates)
    cells = {name: np.full(len(table), np.nan) for name in form.columns}
    events = {flag: since for flag, since in DATE_COLUMNS.items() if since in form.columns}
    for name in form.columns:
        try:
            if name in events:
                pair = [columns[each] for each in (name, events[name]) if each in columns]
                cells[name], cells[events[name]] = _events(table, pair, name, today, order)
            elif name in columns and name not in events.values():
                cells[name] = _values(table, columns[name], name, today, order)
        except InputError as error:
            faults += error.faults
    return cells


def _values(table: Table, column: int, name: str, today: date, order: DateOrder | None) -> Floats:
    if name in DATES:
        return _days_ago(table, column, today, order)
    if name in _WORDS:
        return table.flags(column, *_WORDS[name]).astype(float)
    if name in _UNITS:
        return time_left(table, column, _UNITS[name])
    return _counts(table, column) if name == "spares" else _shares(table, column)


def _events(
    table: Table, columns: list[int], name: str, today: date, order: DateOrder | None
) -> tuple[Floats, Floats]:
    """Whether something has happened, and how many days ago.

    Each of the columns may say yes, no or the date, and they must agree.
    """
    says, days = np.full((2, len(table)), np.nan)
    for column in columns:
        texts = table.text(column)
        is_dated = np.array([is_date(text) or _is_long_number(text) for text in texts])
        own_says = np.where([text.lower() in _NO_DATE for text in texts], np.nan, 1.0)
        own_days = np.full(len(table), np.nan)
        if len(dated := np.flatnonzero(is_dated)):
            own_days[dated] = _days_ago(table.only(dated), column, today, order)
        if len(worded := np.flatnonzero(~is_dated & (own_says == 1))):
            own_says[worded] = table.only(worded).flags(column, *_WORDS[name])
        differs = (np.abs(own_says - says) > 0) | (np.abs(own_days - days) > 0)
        problem = f"contradicts the column {quoted(table.names[columns[0]])}"
        table.refuse(differs, column, problem, "Give the date only of what is not yet mended.")
        says = np.fmax(says, own_says)
        days = np.fmax(days, own_days)
    return np.nan_to_num(says), days


def _is_long_number(text: str) -> bool:
    """A spreadsheet may write a date as its count of days, such as 46100."""
    return len(text) >= 5 and text[:5].isdecimal()


def _days_ago(table: Table, column: int, today: date, order: DateOrder | None) -> Floats:
    days = np.full(len(table), np.nan)
    rows = np.flatnonzero([cell.lower() not in _NO_DATE for cell in table.text(column)])
    if not len(rows):
        return days
    dated = table.only(rows)
    times = read_times(dated, column, dated.text(column), order, "--date-order")
    for note in times.assumed:
        log.info("%s: %s", table.place(None, column), note)
    days[rows] = (today - date(1970, 1, 1)).days - times.day // DAY
    refuse(
        table.faults(days < 0, column, f"lies in the future, as today is {today}")
        + table.faults(days > 365 * _OLDEST_YEARS, column, f"is over {_OLDEST_YEARS} years ago")
    )
    return days


def time_left(table: Table, column: int, unit: str) -> Floats:
    """A noisy prognosis may well be negative."""
    for other in ("minute", "hour", "day", "week", "month", "year"):
        if other != unit and other in units.measures_in(table.heading(column)):
            problem = f"the column is said to be in {other}s"
            raise InputError(problem, table.place(None, column), f"Convert it to {unit}s.")
    times = table.numbers(column)
    table.refuse(np.abs(times) > 1e6, column, f"is too many {unit}s")
    return times


def _counts(table: Table, column: int) -> Floats:
    counts = table.numbers(column)
    table.refuse((counts < 0) | (counts % 1 > 0), column, "is not a whole number of parts")
    return counts


def _shares(table: Table, column: int) -> Floats:
    shares = table.shares(column)
    table.refuse((shares < 0) | (shares > 1), column, "is not a share from 0 to 1")
    return shares
