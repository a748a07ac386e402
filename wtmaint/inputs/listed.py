"""A table in place of a list of mappings: its columns are the keys, joined by `_`."""

import logging
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any, Literal, get_args, get_origin

import numpy as np

from wtmaint.inputs import limits
from wtmaint.inputs.document import Node
from wtmaint.inputs.errors import Fault, InputError, Place, quoted, refuse, suggest
from wtmaint.inputs.numerals import MISSING
from wtmaint.inputs.schema import Section, sections_in
from wtmaint.inputs.tables import Table, read_table, simplified

log = logging.getLogger(__name__)

_SYNONYMS = {"component": "name", "component_name": "name"}
_REMARKS = {"comment", "description", "note", "reference", "remark", "source", "subsystem"}


def read_list(path: Path, item: type[Section]) -> Node:
    """A node for each row, in which every value knows its line and column."""
    columns = {"_".join(keys): (keys, is_text) for keys, is_text in _leaves(item)}
    spellings = {name.replace("_", ""): name for name in columns}

    def key_of(name: str) -> str:
        plain = _SYNONYMS.get(simplified(name), simplified(name))
        return spellings.get(plain.replace("_", ""), plain)

    table = read_table(path, lambda name: key_of(name) in columns)
    if len(table) > limits.COMPONENTS:
        raise InputError(f"more than the limit of {limits.COMPONENTS:,} rows", Place(table.source))
    rows = [Node({}, table.place(row)) for row in range(len(table))]
    faults, seen = [], set()
    for column, name in enumerate(table.names):
        key = key_of(name)
        if (key.removesuffix("s") in _REMARKS and key not in columns) or (
            not key and _is_blank_or_index(table, column)
        ):
            continue
        if key in seen:
            faults.append(Fault(f"duplicate column {quoted(name)}", table.place(), "Keep one."))
        elif key not in columns:
            hint = suggest(key, columns)
            faults.append(Fault(f"unknown column {quoted(name)}", table.place(), hint))
        else:
            seen.add(key)
            faults += _contradicting_units(table, column, key)
            keys, is_text = columns[key]
            try:
                for row, value in _values(table, column, is_text):
                    node = Node(value, table.place(row, column), path.parent)
                    rows[row] = rows[row].assign(list(keys), node)
            except InputError as error:
                faults += error.faults
    refuse(faults)
    return Node(rows, Place(table.source))


def _contradicting_units(table: Table, column: int, key: str) -> Iterator[Fault]:
    """The key gives the unit, and a row of units under the header converts nothing."""
    for unit in (row[column].strip("()[] ").lower() for row in table.subheaders):
        if re.fullmatch("(hour|day|week|month|year)s?", unit) and unit.rstrip("s") not in key:
            hint = "Convert the values, or use the key that has this unit."
            yield Fault(f"the column is said to be in {unit}", table.place(None, column), hint)
        elif re.fullmatch("[km] ?(eur|gbp|usd|[€£$])", unit):
            log.warning(
                "%s: amounts are taken as they stand, and not as %s",
                table.place(None, column),
                unit,
            )


def _values(table: Table, column: int, is_text: bool) -> list[tuple[int, Any]]:
    if is_text:
        return [
            (k, cell) for k, cell in enumerate(table.text(column)) if cell.lower() not in MISSING
        ]
    numbers = table.numbers(column)
    written_nan = np.strings.lower(table.cells[:, column]) == "nan"
    table.refuse(written_nan, column, "is not a number", "Leave the cell empty if it has no value.")
    return [(k, float(number)) for k, number in enumerate(numbers) if not np.isnan(number)]


def _is_blank_or_index(table: Table, column: int) -> bool:
    cells = table.text(column)
    return not any(cells) or (column == 0 and all(map(str.isdecimal, cells)))


def _leaves(section: type[Section]) -> Iterator[tuple[tuple[str, ...], bool]]:
    """The path of every single value in a section, and whether it is text."""
    for name, field in section.model_fields.items():
        if (is_text := _mentions(field.annotation, str)) or _mentions(field.annotation, float, int):
            yield (name,), is_text
        for inner in sections_in(field.annotation):
            yield from (((name, *keys), is_text) for keys, is_text in _leaves(inner))


def _mentions(annotation: Any, *kinds: type) -> bool:
    if get_origin(annotation) is dict:
        return False
    if get_origin(annotation) is Literal:
        return str in kinds
    return annotation in kinds or any(_mentions(inner, *kinds) for inner in get_args(annotation))
