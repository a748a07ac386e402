"""Read a table of what a farm achieved: a row a month, with its availability, energy and cost."""

import logging
import re
from dataclasses import replace
from pathlib import Path

import numpy as np

from wtmaint.engine.replaying import METRICS, Actuals
from wtmaint.inputs import limits, units
from wtmaint.inputs.dates import DateOrder
from wtmaint.inputs.errors import Fault, InputError, quoted, refuse
from wtmaint.inputs.headers import bare, first_of, unrecognised
from wtmaint.inputs.months import named_months, read_months
from wtmaint.inputs.tables import Table, read_table
from wtmaint.numerics.arrays import Array, Floats

log = logging.getLogger(__name__)

_HEADERS = {
    "month": ("month", "yearmonth", "period", "date", "monthstart", "time", "timestamp"),
    "year": ("year",),
    "availability": ("timeavailability", "timebasedavailability", "tba", "availability", "avail"),
    "energy_mwh": ("energy", "netenergy", "production", "netproduction", "generation", "output"),
    "cost": ("cost", "costs", "opex", "totalcost", "omcost", "omcosts"),
}
"""The spellings of each column, best first. A unit may follow."""
_MWH = {"kwh": 0.001, "mwh": 1.0, "gwh": 1000.0}
_UNIT = re.compile(r"(?i)[\s_](in[\s_])?([kmg]wh|pct|percent)$|(?<=[a-z])[kmg]wh$")
_MULTIPLE = re.compile(r"(?i)(?<![a-z&])([kmt]|mn|mio|millions?|thousands?)(?![a-z])|000")
_BY_ENERGY = re.compile(r"(?i)energy|production|yield|[pe]ba")


def read_actuals(path: Path, currency: str, order: DateOrder | None) -> Actuals:
    """Every month from the file's earliest to its latest, whichever order its rows have."""
    known = {spelling for spellings in _HEADERS.values() for spelling in spellings}
    table = read_table(path, lambda header: bare(_without_unit(header)) in known)
    columns = _find_columns(table)
    if len(table) > limits.ACTUAL_MONTHS:
        problem = f"there are {len(table):,} rows, and the limit is {limits.ACTUAL_MONTHS} months"
        raise InputError(problem, table.place(), "Give one row a month, for the whole farm.")
    months = read_months(table, columns["month"], columns.get("year"), order)
    refuse(_repeats(table, months))
    span = np.arange(months.min(), months.max() + 1)
    if len(span) > limits.ACTUAL_MONTHS:
        problem = f"from {span[0]} to {span[-1]} are more than {limits.ACTUAL_MONTHS} months"
        raise InputError(problem, table.place(None, columns["month"]), "Check the years.")

    given = {"availability": _availability(table, columns["availability"])}
    if "energy_mwh" in columns:
        given["energy_mwh"] = _energy(table, columns["energy_mwh"])
    if "cost" in columns:
        given["cost"] = _cost(table, columns["cost"], currency)
    values = {metric: np.full(len(span), np.nan) for metric in given}
    for metric, column in given.items():
        values[metric][np.searchsorted(span, months)] = column
        if len(empty := months[np.isnan(column)]):
            place = table.place(None, columns[metric])
            log.warning("%s: passed over %s, without a value", place, named_months(empty))
    if len(absent := np.setdiff1d(span, months)):
        log.warning("%s: passed over %s, without a row", table.place(), named_months(absent))
    rows = {month: row for row, month in enumerate(months)}
    return Actuals(span, values, [table.place(rows.get(month)) for month in span])


def _without_unit(header: str) -> str:
    return _UNIT.sub("", units.without_currency(header).strip("_ "))


def _find_columns(table: Table) -> dict[str, int]:
    plain = replace(table, names=[_without_unit(header) for header in table.names])
    found = {name: first_of(plain, spellings) for name, spellings in _HEADERS.items()}
    for name in ("month", "availability"):
        if found[name] is None:
            hint = "The table needs `month`, and the time-based `availability` in percent."
            raise unrecognised(table, f"`{name}`", hint)
    columns = {name: column for name, column in found.items() if column is not None}
    used = {bare(plain.names[column]) for column in columns.values()}
    absent = [f"`{metric}`" for metric in METRICS if metric not in columns]
    for column, header in enumerate(plain.names):
        if column in columns.values() or not header:
            continue
        place = table.place(None, column)
        if bare(header) in used:
            raise InputError("two columns have this name", place, "Keep one.")
        if absent:
            log.warning("%s: the column is passed over; is it %s?", place, " or ".join(absent))
        else:
            log.info("%s: the column is passed over", place)
    return columns


def _repeats(table: Table, months: Array) -> list[Fault]:
    _, firsts, which = np.unique(months, return_index=True, return_inverse=True)
    return [
        Fault(
            f"{months[row]} is the month of line {table.lines[first]} too",
            table.place(row),
            "Give one row a month, for the whole farm.",
        )
        for row, first in enumerate(firsts[which])
        if row != first
    ]


def _availability(table: Table, column: int) -> Floats:
    place = table.place(None, column)
    if _BY_ENERGY.search(table.heading(column)):
        hint = "Give the time-based one. The column `energy_mwh` compares the production."
        raise InputError("this availability is by energy, and not by time", place, hint)
    cells = table.cells.copy()
    cells[:, column] = np.strings.rstrip(cells[:, column], "% \N{NO-BREAK SPACE}")
    percent = replace(table, cells=cells).numbers(column)
    if np.isnan(percent).all():
        raise InputError("the column has no values", place, "Give each month's, as in 96.5.")
    table.refuse((percent < 0) | (percent > 100), column, "is not a percentage from 0 to 100")
    is_doubtful = (percent > 0) & (percent <= 1) & ~np.strings.endswith(table.cells[:, column], "%")
    if is_doubtful.any() and np.nanmax(percent) <= 1:
        hint = "Multiply them by 100, as in 96.5."
        raise InputError("these look like fractions, and not percentages", place, hint)
    hint = "Multiply it by 100; or, if the farm really stood all month, add a % sign."
    table.refuse(is_doubtful, column, "looks like a fraction, and not a percentage", hint)
    return percent


def _energy(table: Table, column: int) -> Floats:
    stated = re.findall("|".join(_MWH), table.heading(column).lower())
    if len(set(stated)) != 1:
        hint = "Name it `energy_mwh`, or add (kWh), (MWh) or (GWh) to its name."
        raise InputError("the energy's unit is not clear", table.place(None, column), hint)
    return table.numbers(column) * _MWH[stated[0]]


def _cost(table: Table, column: int, currency: str) -> Floats:
    heading, place = table.heading(column), table.place(None, column)
    code = units.currency_in(currency) or currency.lower()
    scale = re.sub(r"(?i)eur|gbp|usd|[dns][keo]k|chf|pln|cad|aud|cny|jpy", " ", heading)
    if (
        _MULTIPLE.search(scale)
        or "per" in units.plain_unit(scale).removesuffix("per month").split()
    ):
        hint = f"Give each month's whole amount in {currency}, under the name `cost`."
        raise InputError("the costs seem to be scaled", place, hint)
    for text in (heading, *table.text(column)):
        if (stated := units.currency_in(text)) not in (None, code):
            problem = f"the costs are in {stated.upper()}, and the scenario's in {quoted(currency)}"
            raise InputError(problem, place, "Convert them, or correct the scenario's `currency`.")
    return table.numbers(column)
