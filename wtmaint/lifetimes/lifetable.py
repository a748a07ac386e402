"""Lifetime tables: a row for each unit, or for several alike, with the age that it reached."""

import logging
from collections.abc import Mapping

import numpy as np

from wtmaint.inputs.headers import unrecognised
from wtmaint.lifetimes.columns import Sheet, meanings, unit_of
from wtmaint.lifetimes.lives import PER_YEAR, Lives, Records
from wtmaint.numerics.arrays import Bools, Floats

log = logging.getLogger(__name__)

_ENDLESS = ("inf", "+inf", "infinity", "∞")


def read_life_table(sheet: Sheet, unit: str | None, kinds: Mapping[str, str], name: str) -> Records:
    table, columns = sheet.table, sheet.columns
    if "time" not in columns and not {"lower", "upper"} <= columns.keys():
        remedy = (
            "Name it with --column time=NAME, or for a log with one date a row --column date=NAME."
        )
        raise unrecognised(table, "an age or a date", remedy)
    stated = unit_of(table, columns.get("time", columns.get("lower", 0)))
    notes = [f"{table.source}: a table of {len(table):,} rows, in which {sheet.describe(*columns)}"]
    if not stated:
        notes.append(
            f"ages are in {unit}" if unit else "ages are in years (assumed; --unit changes that)"
        )
    unit = unit or stated or "years"

    def ages(role: str) -> Floats:
        if (column := columns.get(role)) is None:
            return np.full(len(table), np.nan)
        if role == "upper":
            table.cells[np.isin(np.strings.lower(table.cells[:, column]), _ENDLESS), column] = ""
        values = table.numbers(column)
        table.refuse(values < 0, column, "is a negative age")
        table.refuse(
            (values > 1e12) | (values > 0) & (values < 1e-12), column, "is not a possible age"
        )
        return values * (PER_YEAR[unit] / PER_YEAR[unit_of(table, column) or stated or unit])

    time, lower, upper, entry = (
        ages("time"),
        ages("lower"),
        ages("upper"),
        np.nan_to_num(ages("entry")),
    )
    timed, first = np.isnan(lower) & np.isnan(upper), columns.get("time", columns.get("lower", 0))
    table.refuse(timed & np.isnan(time), first, "gives no age")
    failed = _failed(sheet, kinds) if timed.any() else timed
    lower = np.where(timed, time, np.where(np.isnan(lower), entry, lower))
    upper = np.where(
        timed, np.where(failed, time, np.inf), np.where(np.isnan(upper), np.inf, upper)
    )
    table.refuse(upper < lower, columns.get("upper", first), "is below the lower bound")
    table.refuse(upper == 0, first, "is a failure at age 0", "Leave out what was dead on arrival.")
    table.refuse(
        entry > lower, columns.get("entry", first), "is an entry after the end of the life"
    )

    rows = np.column_stack([lower, upper, entry, _counts(sheet)])
    components = np.array(sheet.groups("component", name))
    lives = {str(part): Lives.of(rows[components == part]) for part in dict.fromkeys(components)}
    return Records(lives, unit, notes)


def _failed(sheet: Sheet, kinds: Mapping[str, str]) -> Bools:
    role = next((role for role in ("status", "censored", "kind") if role in sheet.columns), None)
    if role is None:
        log.warning(
            "%s: no column says which units failed, so all are taken to have. Leaving out those "
            "that still run makes lives look short; --column status=NAME names a column in which "
            "yes means failed, and --column censored=NAME one in which it means still running.",
            sheet.table.source,
        )
        return np.ones(len(sheet.table), bool)
    column = sheet.columns[role]
    failed = np.array(meanings(sheet, column, kinds, ("failure", "preventive"))) == "failure"
    if (
        role == "censored"
    ):  # There a yes means that it did not fail, but `failed` means that it did.
        answers = (
            "1",
            "0",
            "1.0",
            "0.0",
            "1,0",
            "0,0",
            "true",
            "false",
            "yes",
            "no",
            "y",
            "n",
            "x",
        )
        failed ^= np.isin(np.strings.lower(sheet.table.cells[:, column]), answers)
    return np.asarray(failed)


def _counts(sheet: Sheet) -> Floats:
    if (column := sheet.columns.get("count")) is None:
        return np.ones(len(sheet.table))
    counts = sheet.table.numbers(column)
    sheet.table.refuse(
        ~((counts >= 0) & (counts <= 1e12) & (counts % 1 == 0)), column, "is not a count"
    )
    return counts
