"""The cells of a column as the values that YAML would give its key."""

import logging
import re
from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from wtmaint.inputs import units
from wtmaint.inputs.columns import ColumnKey
from wtmaint.inputs.dates import in_words, read_times
from wtmaint.inputs.errors import InputError, quoted
from wtmaint.inputs.numerals import MISSING
from wtmaint.inputs.tables import Table

log = logging.getLogger(__name__)

_BREAK = re.compile(r" *[^\S ]\s*")
"""A line break, a tab or a no-break space inside a cell."""
_ITEM = re.compile(r""""([^"]*)"|'([^']*)'|([^,;|\s][^,;|\r\n]*)""")
_RANGE_DOTS = re.compile(r"\s*\.\.\s*")
_SEPARATORS_OF_AMOUNTS = (r"\s*[;|\n]\s*", r",\s+", r"\s+", ",")
_MOST_WORDS_IN_AN_AMOUNT = 5
"""As in `1 500 000 000 EUR`. A cell with more is a list."""
_DAY_OF_EVERY_YEAR = re.compile(r"\d\d?-\d\d?")


def read_column(table: Table, column: int, key: ColumnKey) -> dict[int, Any]:
    """The cells that have a value, by their rows."""
    if key.kind in ("number", "whole", "share"):
        _require_unit(table, column, key)
    cells = {
        row: cell
        for row, cell in enumerate(table.text(column))
        if cell.lower() not in MISSING or cell.lower() in key.words
    }
    if key.kind == "flag":
        flags = table.flags(column)
        return {row: bool(flags[row]) for row in cells}
    if key.kind == "text":
        return {row: _text(cell, key) for row, cell in cells.items()}
    if key.kind == "pairs":
        return _pairs(table, column, key, cells)
    if key.kind == "date":
        return _read_items(table, column, key, cells, split_list, _dates)
    if not key.takes_list:
        return _numbers(table, column, key)
    if key.takes_one:
        return _read_items(table, column, key, cells, _split_amounts, _numbers)
    return {row: _numbers_and_ranges(cell) for row, cell in cells.items()}


def split_list(text: str) -> list[str]:
    """The items of `a, b`, `a; b`, `a | b` or `[a, b]`. Quotes keep an item's own commas."""
    return ["".join(spellings).strip() for spellings in _ITEM.findall(_unbracketed(text))]


def _unbracketed(text: str) -> str:
    return text[1:-1].strip() if text.startswith("[") and text.endswith("]") else text


def _require_unit(table: Table, column: int, key: ColumnKey) -> None:
    """The key gives the unit, and a row of units under the header converts nothing."""
    place = table.place(None, column)
    for unit in (row[column].strip("()[] ") for row in table.subheaders):
        if re.fullmatch("(k|m|1000) ?(eur|gbp|usd|[€£$])", unit.lower()):
            log.warning("%s: amounts are taken as they stand, and not as %s", place, unit)
        elif units.measures_in(unit) - units.measures_in(key.name):
            hint = "Convert the values, or use the key that has this unit."
            raise InputError(f"the column is said to be in {unit}", place, hint)


def _text(cell: str, key: ColumnKey) -> str | list[str]:
    """A key that takes one text gets the cell whole, since a name may hold a comma."""
    if not key.takes_one:
        return [_BREAK.sub(" ", item) for item in split_list(cell)]
    is_a_choice = cell.lower() in key.words and not key.takes_list
    return cell.lower() if is_a_choice else _BREAK.sub(" ", cell)


def _numbers_and_ranges(cell: str) -> list[int | str]:
    """As in `1..8, 12`. What is no whole number stays text, for the key to read or to refuse."""
    items = re.findall(r"[^\s,;|]+", _RANGE_DOTS.sub("..", _unbracketed(cell)))
    return [int(float(item)) if re.fullmatch(r"\d{1,9}(\.0)?", item) else item for item in items]


def _split_amounts(cell: str) -> list[str]:
    """Commas and blanks also stand within one amount, so they separate only a long list."""
    text = _unbracketed(cell)
    for separator in _SEPARATORS_OF_AMOUNTS:
        if len(items := re.split(separator, text)) > _MOST_WORDS_IN_AN_AMOUNT:
            return items
    return re.split(_SEPARATORS_OF_AMOUNTS[0], text)


def _pairs(table: Table, column: int, key: ColumnKey, cells: dict[int, str]) -> dict[int, Any]:
    """Numbers by numbers, as in `3: 7; 11.4: 12.1`. All of them share one decimal mark."""
    for row, cell in cells.items():
        if not all(len(pair.split(":")) == 2 for pair in _split_pairs(cell)):
            hint = "Write it as in `3: 7; 11.4: 12.1`."
            raise InputError(f"{quoted(cell)} is no list of pairs", table.place(row, column), hint)

    def split(cell: str) -> list[str]:
        return [number.strip(" '\"") for pair in _split_pairs(cell) for number in pair.split(":")]

    as_list = replace(key, kind="number", takes_one=False, takes_list=True)
    found = {}
    for row, numbers in _read_items(table, column, as_list, cells, split, _numbers).items():
        keys = [str(number).removesuffix(".0") for number in numbers[::2]]
        if len(set(keys)) < len(keys):
            problem = f"{quoted(cells[row])} has a value twice before the colons"
            raise InputError(problem, table.place(row, column), "Keep one pair for each.")
        found[row] = dict(zip(keys, numbers[1::2], strict=True))
    return found


def _split_pairs(cell: str) -> list[str]:
    """A comma without a blank after it may be a decimal one, so it separates nothing."""
    return re.split(r"\s*[;|\n]\s*|,\s+", cell.strip("{}; "))


def _read_items(
    table: Table,
    column: int,
    key: ColumnKey,
    cells: dict[int, str],
    split: Callable[[str], list[str]],
    read: Callable[[Table, int, ColumnKey], dict[int, Any]],
) -> dict[int, Any]:
    """Read the items of all the cells as one column, in which they share their conventions."""
    items = [
        (row, item)
        for row, cell in cells.items()
        for item in (split(cell) if key.takes_list else [cell])
    ]
    if not items:
        return {}
    values = read(_with_a_row_each(table, column, items), column, key)
    lists = defaultdict(list)
    for position, (row, item) in enumerate(items):
        lists[row].append(values.get(position, item))
    return {row: own[0] if key.takes_one and len(own) == 1 else own for row, own in lists.items()}


def _with_a_row_each(table: Table, column: int, items: list[tuple[int, str]]) -> Table:
    """The table in which each item stands alone, in a copy of its row."""
    rows = np.array([row for row, _ in items])
    cells = table.cells[rows]
    cells[:, column] = [item for _, item in items]
    return replace(table, cells=cells, lines=table.lines[rows])


def _numbers(table: Table, column: int, key: ColumnKey) -> dict[int, float]:
    numbers = table.shares(column) if key.kind == "share" else table.numbers(column)
    written_nan = np.strings.lower(table.cells[:, column]) == "nan"
    table.refuse(written_nan, column, "is not a number", "Leave the cell empty if it has no value.")
    return {row: float(number) for row, number in enumerate(numbers) if not np.isnan(number)}


def _dates(table: Table, column: int, _: ColumnKey) -> dict[int, str]:
    """Each date, or range of dates, as a scenario spells it. One without a year is left alone."""
    ends = [_RANGE_DOTS.split(cell) for cell in table.text(column)]
    dated = [
        (row, end)
        for row, own in enumerate(ends)
        for end in own
        if not _DAY_OF_EVERY_YEAR.fullmatch(end)
    ]
    spelt = {}
    if dated:
        texts = [end for _, end in dated]
        column_of_dates = _with_a_row_each(table, column, dated)
        times = read_times(column_of_dates, column, texts, None, "the header's suffix")
        for note in times.assumed:
            log.info("%s: %s", table.place(None, column), note)
        spelt = {text: in_words(day, False) for text, day in zip(texts, times.day, strict=True)}
    return {row: "..".join(spelt.get(end, end) for end in own) for row, own in enumerate(ends)}
