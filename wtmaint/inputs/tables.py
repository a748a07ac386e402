"""The one reader of users' tables. It finds the header, and keeps every row's line number."""

import logging
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

import numpy as np
import pandas as pd
from numpy.dtypes import StringDType

from wtmaint.inputs import layout, limits, units
from wtmaint.inputs.errors import (
    MAX_FAULTS_SHOWN,
    Fault,
    NoRowsError,
    Place,
    listing,
    quoted,
    refuse,
)
from wtmaint.inputs.files import read_bytes, shown
from wtmaint.inputs.formulas import unescaped
from wtmaint.inputs.numerals import MISSING, decimal_mark, is_number, read_numbers
from wtmaint.inputs.packing import unpacked
from wtmaint.inputs.parquet import PARQUET_SIGNATURE, read_parquet
from wtmaint.inputs.rowkinds import Recognises
from wtmaint.inputs.rows import Reading, readings
from wtmaint.numerics.arrays import Array, Bools, Floats, Ints

log = logging.getLogger(__name__)

_YES = ("yes", "y", "true", "1", "1.0", "1,0", "x", "ja", "wahr")
_NO = ("no", "n", "false", "0", "0.0", "0,0", "nein", "nee", "falsch")


def simplified(name: str) -> str:
    """A header without case, spacing or punctuation: `Wind Speed [m/s]` is `wind_speed_m_s`."""
    return "_".join(re.findall(r"[^\W_]+", name.lower()))


@dataclass(frozen=True)
class Table:
    """Cells as text. The caller says which columns matter, and what they should hold."""

    source: str
    header_line: int
    names: list[str]
    subheaders: list[list[str]]
    """Rows between the header and the data, such as units or heights."""
    preamble: str
    """The text above the header."""
    cells: Array
    """[row, column], without blanks at either end."""
    lines: Ints
    """[row]: its line in the file."""
    separator: str
    """Empty for a workbook or a Parquet file."""

    def __len__(self) -> int:
        return len(self.lines)

    def place(self, row: int | None = None, column: int | None = None) -> Place:
        """Where a cell is, for a message. Without a row, it is in the header."""
        line = self.header_line if row is None else int(self.lines[row])
        return Place(self.source, line, None if column is None else self.names[column])

    def only(self, rows: Ints) -> "Table":
        """The table with these rows alone."""
        return replace(self, cells=self.cells[rows], lines=self.lines[rows])

    def heading(self, column: int) -> str:
        """A column's name, and what the rows of units say of it."""
        return " ".join(row[column] for row in [self.names, *self.subheaders])

    def text(self, column: int) -> list[str]:
        """A column's cells."""
        cells: list[str] = self.cells[:, column].tolist()
        return cells

    def numbers(self, column: int) -> Floats:
        """A column's values, with NaN where a cell is empty or says that it has none.

        A cell may repeat the unit of its column. Any other cell that is no number is refused.
        """
        cells = self.cells[:, column]
        plain = _plain_numbers(cells)
        if plain is None:
            cells = self._without_units(column)
        mark = self._decimal_mark_of(cells, column)
        if plain is not None and mark != ",":
            return plain

        codes, distinct = _distinct(cells)
        mark = mark or decimal_mark(distinct)
        if mark is None:
            # Where nothing in the table tells, `1.500` is read as a program would read it.
            doubtful = np.array(["," in cell and is_number(cell, ",") for cell in distinct])
            hint = "Save the table without thousands separators, or with decimal points."
            problem = "may have a decimal comma or a thousands comma"
            self.refuse(doubtful[codes], column, problem, hint)
        numbers = read_numbers(distinct, mark or ".")
        is_missing = np.array([cell.lower() in MISSING for cell in distinct])
        hint = "Write a number, or leave the cell empty if it has no value."
        self.refuse((np.isnan(numbers) & ~is_missing)[codes], column, "is not a number", hint)
        return numbers[codes]

    def shares(self, column: int) -> Floats:
        """As `numbers`, for a column of fractions, in which `5%` is 0.05."""
        in_percent = np.strings.endswith(self.cells[:, column], "%")
        in_percent |= units.states_unit(self.heading(column), "%")
        cells = self.cells.copy()
        cells[:, column] = np.strings.rstrip(cells[:, column], "% \N{NO-BREAK SPACE}")
        numbers = replace(self, cells=cells).numbers(column)
        # Move the point in the text, since 66.14 / 100 differs from 0.6614 in the last bit.
        numbers[in_percent] = [float(f"{number / 100:.15g}") for number in numbers[in_percent]]
        return numbers

    def flags(self, column: int, yes: Sequence[str] = (), no: Sequence[str] = ()) -> Bools:
        """Which cells say yes; an empty one does not. `yes` and `no` add to the usual words."""
        words = [cell.lower() for cell in self.text(column)]
        says_yes = np.array([word in (*_YES, *yes) for word in words])
        says_no = np.array([word in MISSING or word in (*_NO, *no) for word in words])
        self.refuse(~says_yes & ~says_no, column, "is neither yes nor no")
        return says_yes

    def refuse(
        self, rows: Bools, column: int, problem: str, hint: str = "", texts: Sequence[str] = ()
    ) -> None:
        """Raise for the marked cells, if there are any, quoting each before `problem`."""
        refuse(self.faults(rows, column, problem, hint, texts))

    def faults(
        self, rows: Bools, column: int, problem: str, hint: str = "", texts: Sequence[str] = ()
    ) -> list[Fault]:
        """What `refuse` raises. `texts` are quoted in place of the cells, if they are given."""
        marked = np.flatnonzero(rows)
        faults = []
        for row in marked[: MAX_FAULTS_SHOWN // 2]:
            cell = texts[row] if texts else self.cells[row, column]
            found = quoted(cell) if cell else "an empty cell"
            faults.append(Fault(f"{found} {problem}", self.place(row, column), hint))
        if (more := len(marked) - len(faults)) > 0:
            faults.append(Fault(f"{more:,} more cells like these", self.place(None, column)))
        return faults

    def _without_units(self, column: int) -> Array:
        """A column's cells, without a currency or the unit that its heading states."""
        cells = self.cells[:, column]
        if not np.strings.strip(cells, "0123456789.,-+ ").any():
            return cells
        heading = self.heading(column)
        codes, distinct = _distinct(cells)
        currencies = [units.currency_in(cell) for cell in distinct]
        own = units.currency_in(heading) or next(filter(None, currencies), "")
        is_foreign = np.array([currency not in (None, own) for currency in currencies])
        problem = f"is in another currency than its column, which is in {own.upper()}"
        self.refuse(is_foreign[codes], column, problem, "Convert it.")
        numbers = [
            number if not unit or units.states_unit(heading, unit) else cell
            for cell, (number, unit) in zip(distinct, map(units.split_unit, distinct), strict=True)
        ]
        return np.array(numbers, StringDType())[codes]

    def _decimal_mark_of(self, cells: Array, column: int) -> str | None:
        """The mark that a sample of the column shows, or else of the table."""
        mark = decimal_mark(cells[:: len(cells) // 500 + 1].tolist()) or self._decimal_mark
        if mark is None and self.separator == ";":
            self._doubt_points(cells.tolist(), column)
        return mark

    def _doubt_points(self, texts: list[str], column: int) -> None:
        """Where semicolons separate the cells, `1.500` may well be fifteen hundred."""
        dotted = np.array(["." in text and text.lower() not in MISSING for text in texts])
        if not dotted.any() or decimal_mark(set(texts)):
            return
        hint = "Save the table without thousands separators, or with a decimal comma."
        if dotted.sum() < 20 or any(map(str.isdecimal, texts)):
            self.refuse(dotted, column, "may have a decimal point or a thousands point", hint)
        log.warning(
            "%s: took its points for decimal points. If not: %s", self.place(None, column), hint
        )

    @cached_property
    def _decimal_mark(self) -> str | None:
        sample = set(self.cells[:: len(self) // 100 + 1].ravel().tolist())
        return decimal_mark(units.split_unit(cell)[0] for cell in sample)


def _plain_numbers(cells: Array) -> Floats | None:
    """The quick way, for a column that a program wrote. It gives None for any other."""
    try:
        numbers: Floats = np.where(cells == "", "nan", cells).astype(float)
    except ValueError:
        return None
    return None if np.isinf(numbers).any() or np.strings.count(cells, "_").any() else numbers


def _distinct(cells: Array) -> tuple[Ints, list[str]]:
    """Each cell's position among the distinct cells, and those."""
    codes, distinct = pd.factorize(cells.astype(object))
    return codes, distinct.tolist()


def read_table(path: Path, recognises: Recognises) -> Table:
    """Read a text file, a workbook or a Parquet file, which may be in a `.zip` or a `.gz`.

    The header is the row in which `recognises` knows the most names.
    """
    place = Place(shown(path))
    content = unpacked(read_bytes(path, limits.TABLE_BYTES), place)
    if content.startswith(PARQUET_SIGNATURE):
        table = _parquet_table(content, place)
    else:
        ways = readings(content, place)
        del content  # A long record's bytes and cells need not be in memory together.
        table = _table_in(ways, recognises, place.source)
    guarded = np.strings.startswith(table.cells, "'")
    table.cells[guarded] = [unescaped(cell).strip() for cell in table.cells[guarded].tolist()]
    return table


def _parquet_table(content: bytes, place: Place) -> Table:
    """Rows are numbered as in a spreadsheet, with the names on line 1."""
    names, cells = read_parquet(content, place)
    filled = np.flatnonzero((cells != "").any(axis=1))
    if not len(filled):
        raise NoRowsError("the table has a header, but no rows", place)
    return Table(place.source, 1, names, [], "", cells[filled], filled + 2, "")


def _table_in(ways: list[Reading], recognises: Recognises, source: str) -> Table:
    reading, line = layout.find_header(ways, recognises, source)
    if others := [other.sheet for other in ways if other.sheet != reading.sheet]:
        log.warning(
            "%s: read the sheet %s alone, and not %s",
            source,
            quoted(reading.sheet),
            listing(map(quoted, others)),
        )
    header, rows = layout.read_header(reading, Place(source, line))
    cells, lines = layout.read_body(header, rows, recognises)
    names = [" ".join(cell.split()) for cell in (header.cells[0].lstrip("#"), *header.cells[1:])]
    preamble = "\n".join(" ".join(row) for _, row in header.above)
    table = Table(source, line, names, header.subheaders, preamble, cells, lines, reading.separator)
    _warn_of_swallowed_rows(table)
    return table


def _warn_of_swallowed_rows(table: Table) -> None:
    """A stray quote, such as a ditto mark, makes one cell of all the lines up to the next quote."""
    if not table.separator:
        return
    before_a_gap = np.diff(table.lines, append=table.lines[-1] + 2) > 1
    for row in np.flatnonzero(before_a_gap)[:1000]:
        inner = [line for cell in table.cells[row].tolist() for line in cell.splitlines()[1:]]
        if any(line.count(table.separator) >= len(table.names) - 1 for line in inner):
            log.warning(
                "%s: a quoted cell runs on over lines that look like rows, which are not read. "
                "Is a quote astray?",
                table.place(row),
            )
