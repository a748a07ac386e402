"""Find a table in a file's rows: its header, its rows of units, its data and its end."""

import array
import itertools
import logging
import statistics
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from numpy.dtypes import StringDType

from wtmaint.inputs import rowkinds
from wtmaint.inputs.errors import (
    MAX_FAULTS_SHOWN,
    Fault,
    InputError,
    NoRowsError,
    Place,
    quoted,
    refuse,
)
from wtmaint.inputs.rowkinds import Recognises, is_value, names_in, starts_a_table, width
from wtmaint.inputs.rows import Reading, Row
from wtmaint.numerics.arrays import Array, Ints

log = logging.getLogger(__name__)

_ROWS_SEARCHED = 400
_ROWS_COMPARED = 30
_ROWS_IN_A_BLOCK = 300
"""Small, so that a block's lists are freed before the garbage collector has to scan them."""
_BYTE_ORDER_MARK = "\ufeff"


@dataclass(frozen=True)
class Header:
    """A table's header, with the rows above it and the rows of units under it."""

    place: Place
    cells: list[str]
    above: list[Row]
    subheaders: list[list[str]]


class _Merit(NamedTuple):
    """How well a way of splitting the file fits. An earlier field counts for more."""

    has_several_known_names: bool
    has_a_known_name_and_fits: bool
    has_several_columns: bool


def find_header(
    readings: list[Reading], recognises: Recognises, source: str
) -> tuple[Reading, int]:
    """The way to split the file, and the line, that give known names above data of their width."""
    found: list[tuple[_Merit, Reading, int]] = []
    failure = InputError("the file is empty", Place(source))
    has_separator = False
    for reading in readings:
        if has_separator and reading.separator == " ":
            break  # The blanks are then part of the names.
        try:
            sample = list(itertools.islice(filled(reading.rows()), _ROWS_SEARCHED))
        except InputError as error:
            failure = error
            continue
        if not sample:
            continue
        data = [cells for _, cells in sample[len(sample) // 2 :]]
        data_width = statistics.median_low(map(width, data))
        data_length = statistics.median_high(map(len, data))
        rows = _without_data(_possible_headers(sample, data_width), recognises)
        line, header = max(rows, key=lambda row: _count_names(row[1], recognises))
        known, names = _count_names(header, recognises)
        is_split = min(data_length, len(header)) > 1
        fits = len(header) == data_length or data_width <= width(header) <= data_length
        merit = _Merit(known > 1 and is_split, known > 0 and fits, is_split)
        if all(merit):
            return reading, line
        # Commas may be decimal marks, so only a known name shows that they are the separator.
        evidence = known if reading.separator == "," else names
        if is_split and len(header) == data_length and evidence > 0:
            has_separator = True
        found.append((merit, reading, line))
    if not found:
        raise failure
    return max(found, key=lambda candidate: candidate[0])[1:]


def read_header(reading: Reading, place: Place) -> tuple[Header, Iterator[Row]]:
    """The header on the line of `place`, and the rows that follow its rows of units."""
    rows = filled(reading.rows())
    above = []
    while (row := next(rows))[0] != place.line:
        above.append(row)
    cells = [cell.strip() for cell in row[1]]
    if all(is_value(cell) for cell in cells if cell):
        raise InputError("the table has no header", place, "Add a line that names the columns.")
    below = list(itertools.islice(rows, _ROWS_COMPARED))
    subheaders = []
    while below and rowkinds.is_subheader(below[0][1], [cells for _, cells in below[1:]]):
        subheaders.append([cell.strip() for cell in _padded(below.pop(0)[1], len(cells))])
    return Header(place, cells, above, subheaders), itertools.chain(below, rows)


def read_body(header: Header, rows: Iterator[Row], recognises: Recognises) -> tuple[Array, Ints]:
    """The data's cells, and each row's line. It is built in blocks, to keep few strings alive."""
    _look_above(header, recognises)
    data = _data_rows(header, rows, recognises)
    blocks = []
    lines = array.array("q")
    while block := list(itertools.islice(data, _ROWS_IN_A_BLOCK)):
        lines.extend([line for line, _ in block])
        blocks.append(np.strings.strip(np.array([cells for _, cells in block], StringDType())))
    if not blocks:
        raise NoRowsError("the table has a header, but no rows", header.place)
    cells = np.concatenate(blocks)
    end = len(cells)
    while end > max(1, len(cells) - 9):
        *above, last = cells[max(0, end - _ROWS_COMPARED) : end].tolist()
        if not rowkinds.is_footer(last, above):
            break
        end -= 1
        place = Place(header.place.source, lines[end])
        log.warning("%s: took %s for a footer", place, quoted(last[0]))
    return cells[:end], np.array(lines[:end], np.int64)


def filled(rows: Iterator[Row]) -> Iterator[Row]:
    """The rows that are not empty."""
    return (row for row in rows if "".join(row[1]).strip())


def _possible_headers(sample: list[Row], data_width: int) -> list[Row]:
    """The rows that are as wide as the data, or that head a narrower table of their own."""
    rows = sample[: max(1, len(sample) - 1)]
    wide = [
        row
        for position, row in enumerate(rows)
        if len(row[1]) >= data_width or _heads_values(sample, position)
    ]
    return wide or [row for row in rows if len(row[1]) >= 2] or sample


def _without_data(rows: list[Row], recognises: Recognises) -> list[Row]:
    """Leave out rows with values, whose known name recurs in its column, as `failure` may."""
    distinct = {tuple(cells) for _, cells in rows}
    counts = Counter(pair for cells in distinct for pair in enumerate(cells))
    recurring = {pair for pair, count in counts.items() if count > 1 and recognises(pair[1])}
    return [
        (line, cells)
        for line, cells in rows
        if recurring.isdisjoint(enumerate(cells)) or not any(map(is_value, cells))
    ] or rows


def _heads_values(rows: list[Row], position: int) -> bool:
    """Whether a row of names has three rows of its own length under it, each with a value."""
    header, *below = (cells for _, cells in rows[position : position + 4])
    if len(header) < 2 or len(below) < 3 or any(map(is_value, header)):
        return False
    return all(len(cells) == len(header) and any(map(is_value, cells)) for cells in below)


def _count_names(cells: list[str], recognises: Recognises) -> tuple[int, int]:
    """How many names are known and, to tell a title from a header, how many there are."""
    if is_value(cells[0]) or len(cells) > 10_000:
        return 0, 0
    names = names_in(cells)
    return sum(map(recognises, names)), len(names)


def _look_above(header: Header, recognises: Recognises) -> None:
    """What stands above the header may be a whole table."""
    for position, (line, cells) in enumerate(header.above):
        is_table = _heads_values(header.above, position) and not rowkinds.is_comment(cells)
        if is_table and any(map(recognises, names_in(cells))):
            _pass_over_table(header, (line, cells), recognises)


def _pass_over_table(header: Header, other: Row, recognises: Recognises) -> None:
    """Warn of another table. If it has the same known columns, it may hold more of the data."""
    line, cells = other
    place = Place(header.place.source, line)
    known = {name.lower() for name in names_in(header.cells) if recognises(name)}
    if known and known == {name.lower() for name in names_in(cells) if recognises(name)}:
        problem = f"another table starts here, with columns like those on line {header.place.line}"
        raise InputError(problem, place, "Join the two under one header, or keep one.")
    log.warning(
        "%s: another table starts here, and is not read; only the one on line %s is",
        place,
        header.place.line,
    )


def _data_rows(header: Header, rows: Iterator[Row], recognises: Recognises) -> Iterator[Row]:
    """The rows of data, each as long as the header, up to any other table."""
    length = len(header.cells)
    # Files that were joined end to end repeat their header and their rows of units.
    repeats = [_spelling(cells) for cells in [header.cells, *header.subheaders]]
    first_name = header.cells[0]
    suspect_starts = {first_name, _BYTE_ORDER_MARK + first_name}
    first_rows = list(itertools.islice(rows, _ROWS_COMPARED))
    faults: list[Fault] = []
    next_line = 0  # A row on any other line follows an empty row, a comment or a title.
    for line, cells in itertools.chain(first_rows, rows):
        is_set_apart = line != next_line
        next_line = line + 1
        first = cells[0]
        if "#" in first and rowkinds.is_comment(cells):
            next_line = 0
            continue
        if (is_set_apart or first in suspect_starts) and not is_value(first):
            if _spelling(cells) in repeats:
                next_line = 0
                continue
            above = [earlier for number, earlier in first_rows if number < line]
            if above and starts_a_table(cells, header.cells, above, is_set_apart, recognises):
                _pass_over_table(header, (line, cells), recognises)
                break
            if width(cells) == 1:
                next_line = 0  # This may be the title of another table.
        if len(cells) != length:
            if fault := _misfit(cells, length):
                faults.append(replace(fault, place=Place(header.place.source, line)))
            if len(faults) > MAX_FAULTS_SHOWN:
                break
            cells = _padded(cells, length)
        yield line, cells
    refuse(faults)


def _misfit(cells: list[str], length: int) -> Fault | None:
    """What is wrong with a row of another length. It may stop early, or end with a remark."""
    if "\n" in cells[-1] or "\r" in cells[-1]:
        return Fault("a quote opens here and never closes")
    if "".join(cells[length:]).strip() and any(map(str.isdecimal, "".join(cells))):
        hint = "Quote any cell that holds the separator, such as a number with a comma."
        return Fault(f"the row has {width(cells)} cells, but the header has {length}", hint=hint)
    return None


def _padded(cells: list[str], length: int) -> list[str]:
    return (cells + [""] * length)[:length]


def _spelling(cells: list[str]) -> list[str]:
    return [cell.lstrip(_BYTE_ORDER_MARK).strip().lower() for cell in cells[: width(cells)]]
