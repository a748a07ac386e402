"""Split a text file or a workbook into rows of cells, in each way that might be the right one.

`csv` does the splitting and not pandas, which gives neither a row's line nor its own length.
"""

import csv
import io
import re
import warnings
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial

from wtmaint.inputs import limits
from wtmaint.inputs.errors import InputError, Place
from wtmaint.inputs.files import decode
from wtmaint.inputs.packing import ZIP_SIGNATURE

Row = tuple[int, list[str]]
"""A line number, and the cells on that line."""


@dataclass(frozen=True)
class Reading:
    """One way to split a file into rows. Each call of `rows` starts again from the top."""

    rows: Callable[[], Iterator[Row]]
    separator: str = ""
    sheet: str = ""


_MEMORY_PER_BYTE = 12
_LONGEST_LINE = 1_000_000
_OLD_EXCEL_SIGNATURE = b"\xd0\xcf\x11\xe0"
_LINE = re.compile(r"[^\r\n]*(?:\r*\n|\r|\Z)")
_WORD = re.compile(r'"[^"]*"|\S+')
_WORD_OR_TIMESTAMP = re.compile(r'"[^"]*"|\S+\d \d\d?:\d\d\S*|\S+(?: [(\[][^)\]]*[)\]])?')
_WIDE_GAP = re.compile(r"\s{2,}")


def readings(content: bytes, place: Place) -> list[Reading]:
    """The ways to read a file, likeliest first: a workbook's sheets, or each separator."""
    if content.startswith(ZIP_SIGNATURE):
        return _sheets(content, place)
    if content.startswith(_OLD_EXCEL_SIGNATURE):
        raise InputError("this is an old Excel file", place, "Save it as .xlsx or as CSV.")
    limits.require_memory(_MEMORY_PER_BYTE * len(content), str(place), "Drop unused columns.")
    text = decode(content, place)
    separators = [mark for mark in "\t;|," if mark in text]
    splitters = (_WORD.findall, _WORD_OR_TIMESTAMP.findall, _WIDE_GAP.split, lambda line: [line])
    return [
        *(Reading(partial(_separated, text, mark, place), mark) for mark in separators),
        *(Reading(partial(_split, text, splitter, place), " ") for splitter in splitters),
    ]


def _lines(text: str, place: Place) -> Iterator[str]:
    """Each line with its ending. Unlike `io.StringIO`, this makes no copy of the whole text."""
    for number, match in enumerate(_LINE.finditer(text), start=1):
        line = match[0]
        if len(line) > _LONGEST_LINE:
            raise InputError("this line is too long for a table", Place(place.source, number))
        yield line


def _separated(text: str, mark: str, place: Place) -> Iterator[Row]:
    reader = csv.reader(_lines(text, place), delimiter=mark, skipinitialspace=True)
    line = 1
    try:
        for cells in reader:
            yield line, cells
            line = reader.line_num + 1
    except csv.Error:
        raise InputError("a quote opens here and never closes", Place(place.source, line)) from None


def _split(text: str, split: Callable[[str], list[str]], place: Place) -> Iterator[Row]:
    for number, line in enumerate(_lines(text, place), start=1):
        cells = split(line.strip())
        if cells and cells[0] == "#":  # The `#` before a header is not a column.
            cells = [f"# {''.join(cells[1:2])}", *cells[2:]]
        yield number, [cell.strip('"') for cell in cells] if '"' in line else cells


def _sheets(content: bytes, place: Place) -> list[Reading]:
    import openpyxl  # It is slow to import, and few tables need it.

    damaged = InputError(
        "this is not a readable .xlsx workbook", place, "Save it as .xlsx or as CSV."
    )

    def rows(name: str) -> Iterator[Row]:
        try:
            book[name].reset_dimensions()  # Many programs write them wrongly.
            for number, values in enumerate(book[name].iter_rows(values_only=True), start=1):
                yield number, ["" if value is None else str(value) for value in values]
        except Exception as error:
            raise damaged from error

    try:
        with warnings.catch_warnings(action="ignore"):
            book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
    except Exception as error:  # openpyxl passes on whatever its zip and XML readers raise.
        raise damaged from error
    return [Reading(partial(rows, sheet.title), sheet=sheet.title) for sheet in book.worksheets]
