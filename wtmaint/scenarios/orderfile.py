"""Read a table of open work orders, and match its turbines and jobs to a scenario's."""

import logging
import re
from collections import Counter
from collections.abc import Callable, Iterable
from datetime import date, datetime, timedelta
from pathlib import Path
from typing import Any

import numpy as np

from wtmaint.engine.scheduling import Order, OrderForm
from wtmaint.inputs import limits
from wtmaint.inputs.dates import DateOrder, order_shown, read_times
from wtmaint.inputs.errors import Fault, InputError, NoRowsError, nearest, quoted, refuse, suggest
from wtmaint.inputs.headers import bare, first_of, identity, unrecognised
from wtmaint.inputs.numerals import MISSING
from wtmaint.inputs.tables import Table, read_table
from wtmaint.scenarios.statecells import time_left

log = logging.getLogger(__name__)

_HEADERS = {
    "turbine": ("turbine", "turbineid", "turbinename", "wtg", "wtgid", "windturbine", "asset"),
    "job": ("job", "jobtype", "task", "component", "failuremode", "work"),
    "id": ("id", "orderid", "order", "workorder", "workorderid", "ordernumber", "orderno", "wo"),
    "raised": ("raised", "raisedon", "dateraised", "raiseddate", "created", "opened", "reported"),
    "hours_left": ("hoursleft", "hoursremaining", "remaininghours", "workleft", "remainingwork"),
    "due": ("due", "duedate", "dueon", "dueby", "deadline"),
    "parts_arrive": ("partsarrive", "partsarrival", "partseta", "partsdate", "partsavailable"),
    "priority": ("priority", "prio"),
}
"""The spellings of each column, best first."""
_DATES = ("raised", "due", "parts_arrive")
_NUMBERED = re.compile(r"(\D*)(\d{1,6})")
_CLOSED = re.compile(r"closed|done|complete|completed|finished|cancell?ed", re.IGNORECASE)
_FURTHEST_YEARS = 50


def read_orders(
    path: Path, form: OrderForm, today: date, date_order: DateOrder | None
) -> tuple[Order, ...]:
    """The orders in the file's order. Its faults are reported together, by line."""
    known = {spelling for spellings in _HEADERS.values() for spelling in spellings}
    try:
        table = read_table(path, lambda header: bare(header) in known)
    except NoRowsError:
        return ()
    columns = _find_columns(table)
    if len(table) > limits.ORDERS:
        problem = f"there are {len(table):,} orders, and the limit is {limits.ORDERS:,}"
        raise InputError(
            problem, table.place(), "Keep those that could be done in the coming days."
        )

    faults: list[Fault] = []
    cells = _read_cells(table, columns, today, date_order, faults)
    names = _Names(form)
    orders = []
    for row in range(len(table)):
        try:
            orders.append(_order(table, columns, row, names, {k: v[row] for k, v in cells.items()}))
        except InputError as error:
            faults += error.faults
    faults += _repeats(orders)
    refuse(sorted(faults, key=lambda fault: (fault.place and fault.place.line) or 0))
    return tuple(orders)


def _find_columns(table: Table) -> dict[str, int]:
    found = {name: first_of(table, spellings) for name, spellings in _HEADERS.items()}
    for name in ("turbine", "job"):
        if found[name] is None:
            raise unrecognised(table, f"`{name}`", "Orders need the columns `turbine` and `job`.")
    columns = {name: column for name, column in found.items() if column is not None}
    used = {bare(table.names[column]) for column in columns.values()}
    for column, header in enumerate(table.names):
        if column in columns.values() or not header:
            continue
        place = table.place(None, column)
        if bare(header) in used:
            raise InputError("two columns have this name", place, "Keep one.")
        if any(map(_CLOSED.fullmatch, table.text(column))):
            log.warning("%s: every row is planned, even those that this column calls done", place)
        elif meant := nearest(bare(header), _HEADERS.keys() - columns.keys()):
            log.warning("%s: the column is passed over; is it `%s`?", place, meant)
        else:
            log.info("%s: the column is passed over", place)
    return columns


def _read_cells(
    table: Table, columns: dict[str, int], today: date, order: DateOrder | None, faults: list[Fault]
) -> dict[str, list[Any]]:
    """The optional columns by row, with None for no value. What is unreadable goes to `faults`."""
    # One column's dates may show in which order another's are written.
    dates = (cell for name in _DATES if name in columns for cell in table.text(columns[name]))
    order = order or order_shown(dates)
    readers: dict[str, Callable[[int], list[Any]]] = {
        "raised": lambda column: _moments(table, column, today, order, is_past=True),
        "due": lambda column: _moments(table, column, today, order),
        "parts_arrive": lambda column: _moments(table, column, today, order),
        "hours_left": lambda column: _values(time_left(table, column, "hour")),
        "priority": lambda column: _values(table.numbers(column)),
    }
    cells: dict[str, list[Any]] = {name: [None] * len(table) for name in readers}
    for name in filter(columns.__contains__, readers):
        try:
            cells[name] = readers[name](columns[name])
        except InputError as error:
            faults += error.faults
    return cells


def _values(numbers: Iterable[float]) -> list[float | None]:
    return [None if np.isnan(number) else float(number) for number in numbers]


def _moments(
    table: Table, column: int, today: date, order: DateOrder | None, is_past: bool = False
) -> list[datetime | None]:
    moments: list[datetime | None] = [None] * len(table)
    rows = np.flatnonzero([cell.lower() not in MISSING for cell in table.text(column)])
    if not len(rows):
        return moments
    dated = table.only(rows)
    times = read_times(dated, column, dated.text(column), order, "--date-order")
    days = times.day // 86_400 - (today - date(1970, 1, 1)).days
    dated.refuse(np.abs(days) > 365 * _FURTHEST_YEARS, column, f"is far from today, {today}")
    hint = "Leave the order out, or give another day with --today."
    dated.refuse((days > 0) & is_past, column, f"lies in the future, as today is {today}", hint)
    for row, seconds in zip(rows, times.local.tolist(), strict=True):
        moments[row] = datetime(1970, 1, 1) + timedelta(seconds=seconds)
    return moments


class _Names:
    """The scenario's assets, by what the orders call them."""

    def __init__(self, form: OrderForm) -> None:
        self.form = form
        self.known = {identity(name): name for name in form.jobs}
        self.written: dict[str, str] = {}
        """By asset: how its first order spells it."""

    def asset(self, text: str) -> str | None:
        if name := text if text in self.form.jobs else self.known.get(identity(text)):
            return name
        match = _NUMBERED.fullmatch(text)
        is_numbered = match and 1 <= int(match[2]) <= len(self.form.numbered)
        return self.form.numbered[int(match[2]) - 1] if match and is_numbered else None

    def hint(self, text: str) -> str:
        if not (numbered := self.form.numbered):
            return suggest(text, self.form.jobs)
        others = [name for name in self.form.jobs if name not in numbered]
        if not _NUMBERED.fullmatch(text) and (meant := nearest(text, others)):
            return f"Did you mean `{meant}`?"
        return (
            f"Its turbines are {numbered[0]} to {numbered[-1]}, under any name that ends in the "
            "number. For other names, list the turbines in the scenario's `layout`."
        )


def _order(
    table: Table, columns: dict[str, int], row: int, names: _Names, cells: dict[str, Any]
) -> Order:
    turbine, written = (str(table.cells[row, columns[name]]) for name in ("turbine", "job"))
    place = table.place(row, columns["turbine"])
    if not turbine and written in names.form.jobs.get(names.asset(written) or "", ()):
        turbine = written  # A shared asset is its own job.
    if not (asset := names.asset(turbine)):
        problem = f"the scenario has no turbine {quoted(turbine)}"
        raise InputError(
            problem if turbine else "the row names no turbine", place, names.hint(turbine)
        )
    first = names.written.setdefault(asset, turbine)
    if identity(first) != identity(turbine):
        problem = f"{quoted(turbine)} and {quoted(first)} would both be the scenario's {asset}"
        hint = (
            "Spell them alike. If they are two turbines, list the names in the scenario's `layout`."
        )
        raise InputError(problem, place, hint)

    jobs = names.form.jobs[asset]
    job = (
        written
        if written in jobs
        else {identity(name): name for name in jobs}.get(identity(written))
    )
    if job is None:
        problem = (
            f"{quoted(turbine)} has no job {quoted(written)}" if written else "the row names no job"
        )
        raise InputError(problem, table.place(row, columns["job"]), suggest(written, jobs))
    if (hours := cells["hours_left"]) is not None:
        place = table.place(row, columns["hours_left"])
        if hours < 0.01:
            hint = "If it is done, leave the row out. If it is not begun, leave the cell empty."
            raise InputError(f"the order has {hours:g} hours left", place, hint)
        if hours > limits.HOURS_OF_AN_ORDER:
            raise InputError(f"{hours:g} hours are more than a year", place)
    label = str(table.cells[row, columns["id"]]) if "id" in columns else ""
    cells["due"] = cells["due"] and cells["due"].date()
    return Order(label, asset, first, job, **cells, place=table.place(row))


def _repeats(orders: list[Order]) -> list[Fault]:
    """An order must not stand twice. Two alike without ids may well be two faults."""
    faults = []
    first: dict[object, Order] = {}
    counts: Counter[str] = Counter()
    for order in orders:
        earlier = first.setdefault(order.id or order[:-1], order)
        line = earlier.place.line
        if earlier is not order and order.id:
            problem = f"the id {quoted(order.id)} is that of line {line} too"
            faults.append(Fault(problem, order.place, "Give each order one row, and its own id."))
        elif earlier is not order:
            log.warning("%s: the row repeats line %s, and both are planned", order.place, line)
        counts[order.asset] += 1
        if counts[order.asset] == limits.ORDERS_OF_A_TURBINE + 1:
            problem = f"{quoted(order.turbine)} has more than {limits.ORDERS_OF_A_TURBINE} orders"
            faults.append(Fault(problem, order.place, "Keep those that are most urgent."))
    return faults
