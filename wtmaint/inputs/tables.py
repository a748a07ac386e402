"""The one reader of users' tables. It finds the header, and keeps every row's line number."""

import array
import contextlib
import itertools
import logging
import re
import statistics
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

import numpy as np
from numpy.dtypes import StringDType

from wtmaint.inputs import limits
from wtmaint.inputs.errors import (
    MAX_FAULTS_SHOWN,
    Fault,
    InputError,
    Place,
    listing,
    quoted,
    refuse,
)
from wtmaint.inputs.files import read_bytes, shown
from wtmaint.inputs.numerals import MISSING, decimal_mark, read_number
from wtmaint.inputs.packing import unpacked
from wtmaint.inputs.parquet import PARQUET_SIGNATURE, read_parquet
from wtmaint.inputs.rows import Reading, Row, readings
from wtmaint.numerics.arrays import Array, Bools, Floats, Ints

log = logging.getLogger(__name__)

_ROWS_SEARCHED = 400
_ROWS_IN_A_BLOCK = 300
"""So few that their lists are gone before the garbage collector takes them for long-lived."""
_UNIT = re.compile(
    r"[(\[].*[)\]]|#?(units?|heights?|yr|ts|avg|smp|m|mm|cm|ft|deg|%|[km]?w|h|hours?|days?|weeks?"
    r"|months?|years?|eur|gbp|usd|[€£$]|kn|kts?|knots?|mph|[a-z]+ ?/ ?[a-z]+)"
)
_VALUE = re.compile(r"[-+]?[.,]?\d[\d.,:/ T+Z-]*")
_FOOTER = re.compile(r"(grand )?(totals?|sum|average|mean)\b.{0,12}", re.IGNORECASE)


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
    cells: Array
    lines: Ints
    separator: str

    def __len__(self) -> int:
        return len(self.lines)

    def place(self, row: int | None = None, column: int | None = None) -> Place:
        line = self.header_line if row is None else int(self.lines[row])
        return Place(self.source, line, None if column is None else self.names[column])

    def only(self, rows: Ints) -> "Table":
        return replace(self, cells=self.cells[rows], lines=self.lines[rows])

    def text(self, column: int) -> list[str]:
        cells: list[str] = self.cells[:, column].tolist()
        return cells

    def numbers(self, column: int) -> Floats:
        """A column's values, NaN where a cell is empty or says that it has none."""
        cells = self.cells[:, column]
        sample = cells[:: len(cells) // 500 + 1].tolist()
        mark = decimal_mark(sample) or self._decimal_mark
        if mark is None and self.separator == ";":
            self._doubt_points(column)
        if mark != ",":
            with contextlib.suppress(ValueError):
                plain: Floats = np.where(cells == "", "nan", cells).astype(float)
                if not (np.isinf(plain).any() or np.strings.count(cells, "_").any()):
                    return plain

        texts = self.text(column)
        distinct = set(texts)
        mark = mark or decimal_mark(distinct)
        known = {c: np.nan if c.lower() in MISSING else _number(c, mark) for c in distinct}
        unread = np.array([known[cell] is None for cell in texts])
        if mark is None and any(read_number(texts[row], ",") for row in np.flatnonzero(unread)[:9]):
            hint = "Save the table without thousands separators, or with decimal points."
            self.refuse(unread, column, "may have a decimal comma or a thousands comma", hint)
        self.refuse(unread, column, "is not a number")
        return np.array([known[cell] for cell in texts], float)

    def refuse(
        self, rows: Bools, column: int, problem: str, hint: str = "", texts: Sequence[str] = ()
    ) -> None:
        """Raise for the marked cells, if there are any, quoting each before `problem`."""
        marked = np.flatnonzero(rows)
        faults = []
        for row in marked[: MAX_FAULTS_SHOWN // 2]:
            cell = texts[row] if texts else self.cells[row, column]
            found = quoted(cell) if cell else "an empty cell"
            faults.append(Fault(f"{found} {problem}", self.place(row, column), hint))
        if (more := len(marked) - len(faults)) > 0:
            faults.append(Fault(f"{more:,} more cells like these", self.place(None, column)))
        refuse(faults)

    def _doubt_points(self, column: int) -> None:
        """Where semicolons part the cells, `1.500` may well be fifteen hundred."""
        texts = self.text(column)
        dotted = np.array(["." in text for text in texts])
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
        return decimal_mark(set(self.cells[:: len(self) // 100 + 1].ravel().tolist()))


def _number(cell: str, mark: str | None) -> float | None:
    """Where nothing in the table tells, `1.500` is read as a program would; `1,500` is not."""
    return None if mark is None and "," in cell else read_number(cell, mark or ".")


def read_table(path: Path, recognises: Callable[[str], bool]) -> Table:
    """The table under the row in which `recognises` knows the most names."""
    source = shown(path)
    content = unpacked(read_bytes(path, limits.TABLE_BYTES), Place(source))
    if content.startswith(PARQUET_SIGNATURE):
        return _parquet_table(content, source)
    candidates = readings(content, Place(source))
    del content
    reading, header_line = _find_header(candidates, recognises, source)
    if others := [other.sheet for other in candidates if other.sheet != reading.sheet]:
        log.warning(
            "%s: read the sheet %s alone, and not %s",
            source,
            quoted(reading.sheet),
            listing(map(quoted, others)),
        )
    rows = _filled(reading.rows())
    preamble = []
    while (row := next(rows))[0] != header_line:
        preamble.append(" ".join(row[1]))
    header = [cell.strip() for cell in row[1]]
    if all(_VALUE.fullmatch(cell) for cell in header if cell):
        hint = "Add a line that names the columns."
        raise InputError("the table has no header", Place(source, header_line), hint)
    names = [" ".join(cell.split()) for cell in (header[0].lstrip("#"), *header[1:])]

    subheaders = []
    for row in rows:
        if not _is_subheader(row[1]):
            break
        subheaders.append([cell.strip() for cell in row[1] + [""] * len(names)][: len(names)])
    else:
        raise InputError("the table has a header, but no rows", Place(source, header_line))
    cells, lines = _gather(itertools.chain([row], rows), len(names), source)
    kept = ~(cells == np.array(header, StringDType())).all(axis=1)  # Joined files repeat it.
    _drop_footer(cells, lines, kept, source)
    if not kept.any():
        raise InputError("the table has a header, but no rows", Place(source, header_line))
    if not kept.all():
        cells, lines = cells[kept], lines[kept]
    table = Table(
        source, header_line, names, subheaders, "\n".join(preamble), cells, lines, reading.separator
    )
    _warn_of_swallowed_rows(table)
    return table


def _parquet_table(content: bytes, source: str) -> Table:
    """Rows are numbered as in a spreadsheet, with the names on line 1."""
    names, cells = read_parquet(content, Place(source))
    filled = np.flatnonzero((cells != "").any(axis=1))
    if not len(filled):
        raise InputError("the table has a header, but no rows", Place(source))
    return Table(source, 1, names, [], "", cells[filled], filled + 2, "")


def _warn_of_swallowed_rows(table: Table) -> None:
    """A stray quote, such as a ditto mark, makes one cell of all that comes before the next."""
    for row in np.flatnonzero(np.diff(table.lines, append=table.lines[-1] + 2) > 1)[:1000]:
        inner = [line for cell in table.cells[row].tolist() for line in cell.splitlines()[1:]]
        if table.separator and any(
            line.count(table.separator) >= len(table.names) - 1 for line in inner
        ):
            log.warning(
                "%s: a quoted cell runs on over lines that look like rows, which are not read. "
                "Is a quote astray?",
                table.place(row),
            )


def _filled(rows: Iterator[Row]) -> Iterator[Row]:
    return (row for row in rows if "".join(row[1]).strip())


def _width(cells: list[str]) -> int:
    return max(k for k, cell in enumerate(cells, start=1) if cell.strip())


def _find_header(
    candidates: list[Reading], recognises: Callable[[str], bool], source: str
) -> tuple[Reading, int]:
    """The way to split the file, and the line, that give known names above data of their width."""
    found: list[tuple[tuple[bool, ...], Reading, int]] = []
    failure = InputError("the file is empty", Place(source))
    is_separated = False
    for reading in candidates:
        if is_separated and reading.separator == " ":
            break  # Then blanks are part of the names.
        try:
            sample = list(itertools.islice(_filled(reading.rows()), _ROWS_SEARCHED))
        except InputError as error:
            failure = error
            continue
        if not sample:
            continue
        data = [cells for _, cells in sample[len(sample) // 2 :]]
        width = statistics.median_low(map(_width, data))
        length = statistics.median_high(map(len, data))
        rows = [row for row in sample[: len(sample) - 1 or 1] if len(row[1]) >= min(width, 2)]
        rows = [row for row in rows if len(row[1]) >= width] or rows or sample
        known = [_known_names(cells, recognises) for _, cells in rows]
        line, header = max(zip(known, rows, strict=True), key=lambda pair: pair[0])[1]
        split = min(length, len(header)) > 1
        fits = len(header) == length or width <= _width(header) <= length
        merit = (max(known)[0] > 1 and split, max(known)[0] > 0 and fits, split)
        if all(merit):
            return reading, line
        if split and len(header) == length and max(known)[reading.separator != ","] > 0:
            is_separated = True
        found.append((merit, reading, line))
    if not found:
        raise failure
    return max(found, key=lambda candidate: candidate[0])[1:]


def _known_names(cells: list[str], recognises: Callable[[str], bool]) -> tuple[int, int]:
    """How many names are known and, to tell a title from a header, how many there are."""
    if _VALUE.fullmatch(cells[0].strip()) or len(cells) > 10_000:
        return 0, 0
    names = [name for cell in cells if (name := cell.strip().lstrip("#"))]
    return sum(map(recognises, names)), len(names)


def _is_subheader(cells: list[str]) -> bool:
    words = [word for cell in cells if (word := cell.strip().lower())]
    if re.fullmatch(r"units?|heights?|[-=+| ]{3,}", words[0]) or set(words) == {"-"}:
        return True
    return any(map(_UNIT.fullmatch, words)) and not any(map(_VALUE.fullmatch, words))


def _gather(rows: Iterator[Row], width: int, source: str) -> tuple[Array, Ints]:
    """The rows as one array, built in blocks so that few Python strings are alive at once."""
    blocks, lines, faults = [], array.array("q"), []
    while block := list(itertools.islice(rows, _ROWS_IN_A_BLOCK)):
        kept = []
        for line, cells in block:
            if cells[0].startswith("#") and (cells[0][1:2].isspace() or _width(cells) == 1):
                continue
            if len(cells) != width:
                if fault := _misfit(cells, width):
                    faults.append(Fault(fault[0], Place(source, line), fault[1]))
                cells = (cells + [""] * width)[:width]
            kept.append(cells)
            lines.append(line)
        refuse(faults)
        blocks.append(np.strings.strip(np.array(kept, StringDType()).reshape(-1, width)))
    return np.concatenate(blocks), np.array(lines, np.int64)


def _misfit(cells: list[str], width: int) -> tuple[str, str] | None:
    """What is wrong with a row of another length. One that merely stops early is fine."""
    if "\n" in cells[-1] or "\r" in cells[-1]:
        return "a quote opens here and never closes", ""
    if _width(cells) > width and _VALUE.search("".join(cells)):
        hint = "Quote any cell that holds the separator, such as a number with a comma."
        return f"the row has {_width(cells)} cells, but the header has {width}", hint
    return None


def _drop_footer(cells: Array, lines: Ints, kept: Bools, source: str) -> None:
    """Totals and remarks under the table are not data."""
    for row in range(len(cells) - 1, max(0, len(cells) - 10), -1):
        first, *rest = cells[row].tolist()
        remark = len(rest) > 0 and not any(rest) and " " in first and not first[0].isdigit()
        if not (remark or _FOOTER.fullmatch(first)):
            return
        kept[row] = False
        log.warning("%s: took %s for a footer", Place(source, int(lines[row])), quoted(first))
