"""A table in place of a list of mappings: its columns are the keys, joined by `_`."""

import logging
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal, get_args, get_origin

import numpy as np

from wtmaint.inputs import limits, units
from wtmaint.inputs.document import Node
from wtmaint.inputs.errors import Fault, InputError, Place, quoted, refuse, suggest
from wtmaint.inputs.numerals import MISSING
from wtmaint.inputs.schema import Section, sections_in
from wtmaint.inputs.tables import Table, read_table, simplified

log = logging.getLogger(__name__)

_SYNONYMS = {"component": "name", "componentname": "name"}
_REMARKS = {"comment", "description", "note", "reference", "remark", "source", "subsystem"}
_BREAK = re.compile(r" *[^\S ]\s*")
"""A line break, a tab or a no-break space inside a cell."""
_NAME_AND_UNIT = re.compile(r"([^(\[]*)[(\[](.*)[)\]]")


@dataclass(frozen=True)
class _Key:
    """A single value of an item, which a column can give."""

    path: tuple[str, ...]
    kind: Literal["text", "number", "share"]

    @property
    def name(self) -> str:
        return "_".join(self.path)


def read_list(path: Path, item: type[Section]) -> Node:
    """A node for each row, in which every value knows its line and column."""
    keys = {_spelling(key.name): key for key in _keys_of(item)}
    table = read_table(path, lambda header: _key_named(header, keys) is not None)
    if len(table) > limits.COMPONENTS:
        raise InputError(f"more than the limit of {limits.COMPONENTS:,} rows", Place(table.source))
    faults: list[Fault] = []
    rows = [Node({}, table.place(row)) for row in range(len(table))]
    for key, column in _columns(table, keys, faults).items():
        try:
            _require_unit(table, column, key)
            for row, value in _values(table, column, key).items():
                node = Node(value, table.place(row, column), path.parent)
                rows[row] = rows[row].assign(list(key.path), node)
        except InputError as error:
            faults += error.faults
    refuse(faults)
    return Node(rows, Place(table.source))


def _spelling(header: str) -> str:
    letters = simplified(header).replace("_", "")
    return _SYNONYMS.get(letters, letters)


def _key_named(header: str, keys: dict[str, _Key]) -> _Key | None:
    """A header may add a currency to its key, or the key's own unit in brackets."""
    header = units.without_currency(header)
    match = _NAME_AND_UNIT.fullmatch(header)
    if match and (key := keys.get(_spelling(match[1]))):
        unit = units.plain_unit(match[2])
        if unit == "percent":
            return key if key.kind == "share" else None
        if not unit or units.states_unit(key.name, unit):
            return key
    return keys.get(_spelling(header))


def _columns(table: Table, keys: dict[str, _Key], faults: list[Fault]) -> dict[_Key, int]:
    """Each key's column. Those that are unknown or repeated go to `faults`."""
    columns: dict[_Key, int] = {}
    for column, header in enumerate(table.names):
        key = _key_named(header, keys)
        if key in columns:
            faults.append(Fault(f"duplicate column {quoted(header)}", table.place(), "Keep one."))
        elif key:
            columns[key] = column
        elif not _is_passed_over(table, column):
            hint = suggest(simplified(header), [known.name for known in keys.values()])
            faults.append(Fault(f"unknown column {quoted(header)}", table.place(), hint))
    return columns


def _is_passed_over(table: Table, column: int) -> bool:
    """Whether a column holds remarks or, without a name, nothing or the rows' numbers."""
    if name := simplified(table.names[column]):
        return name.removesuffix("s") in _REMARKS
    cells = table.text(column)
    return not any(cells) or (column == 0 and all(map(str.isdecimal, cells)))


def _require_unit(table: Table, column: int, key: _Key) -> None:
    """The key gives the unit, and a row of units under the header converts nothing."""
    if key.kind == "text":
        return
    place = table.place(None, column)
    for unit in (row[column].strip("()[] ") for row in table.subheaders):
        if re.fullmatch("(k|m|1000) ?(eur|gbp|usd|[€£$])", unit.lower()):
            log.warning("%s: amounts are taken as they stand, and not as %s", place, unit)
        elif units.measures_in(unit) - units.measures_in(key.name):
            hint = "Convert the values, or use the key that has this unit."
            raise InputError(f"the column is said to be in {unit}", place, hint)


def _values(table: Table, column: int, key: _Key) -> dict[int, str | float]:
    """The cells that have a value, by their rows."""
    if key.kind == "text":
        cells = enumerate(table.text(column))
        return {row: _BREAK.sub(" ", cell) for row, cell in cells if cell.lower() not in MISSING}
    numbers = table.shares(column) if key.kind == "share" else table.numbers(column)
    written_nan = np.strings.lower(table.cells[:, column]) == "nan"
    table.refuse(written_nan, column, "is not a number", "Leave the cell empty if it has no value.")
    return {row: float(number) for row, number in enumerate(numbers) if not np.isnan(number)}


def _keys_of(section: type[Section], path: tuple[str, ...] = ()) -> Iterator[_Key]:
    """Every single value in a section, and in the sections within it."""
    for name, field in section.model_fields.items():
        if _mentions(field.annotation, str):
            yield _Key((*path, name), "text")
        elif _mentions(field.annotation, float, int):
            is_share = any(getattr(bound, "le", None) == 1 for bound in field.metadata)
            yield _Key((*path, name), "share" if is_share else "number")
        for inner in sections_in(field.annotation):
            yield from _keys_of(inner, (*path, name))


def _mentions(annotation: Any, *kinds: type) -> bool:
    if get_origin(annotation) is dict:
        return False
    if get_origin(annotation) is Literal:
        return str in kinds
    return annotation in kinds or any(_mentions(inner, *kinds) for inner in get_args(annotation))
