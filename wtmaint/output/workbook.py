"""`results.xlsx`: a run's tables for a spreadsheet, a sheet each, after one that lists them."""

import contextlib
import math
import re
from collections.abc import Iterable, Mapping, Sequence
from datetime import date, datetime, timedelta
from pathlib import Path
from typing import Any

import pandas as pd
from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Alignment, Font
from openpyxl.utils import get_column_letter

from wtmaint.inputs.phrases import counted
from wtmaint.output.atomic import whole_file
from wtmaint.output.csvfiles import TEXT_COLUMNS

MOST_CELLS = 50_000
"""Of a sheet. Writing so many takes up to three seconds, and a usual workbook a tenth of that."""
_FOR_FIGURES = ("timeline", "survival", "likelihood", "training")
_WIDEST = 60
_LONGEST_SHEET_NAME = 31
_BOLD = Font(name="Calibri", size=11, bold=True)
_DATE = re.compile(r"(19|2\d)\d\d-\d\d(?P<day>-\d\d(?P<time> \d\d:\d\d)?)?")
_CLOCK = re.compile(r"(\d\d):([0-5]\d)")
# XML cannot hold these characters, so the format spells them as in `_x001B_`. Text that already
# looks like such a spelling has its first underscore spelt too.
_TO_SPELL = re.compile(r"[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")

Formatted = tuple[Any, str]
"""A cell's value, and its number format."""


def write_workbook(path: Path, tables: Mapping[str, pd.DataFrame], words: Sequence[str]) -> None:
    """`words` stand on the first sheet, above the list of tables. The first of them is bold."""
    book = Workbook(write_only=True)  # Rows go to disk as they come.
    about = book.create_sheet("about")
    contents = []
    for name in sorted(tables, key=lambda name: name != "summary"):
        table = tables[name]
        if reason := _why_left_out(name, table):
            contents.append(f"{name}.csv is left out, because {reason}.")
            continue
        shown = table.head(MOST_CELLS // max(len(table.columns), 1))
        sheet = book.create_sheet(_sheet_name(name, book.sheetnames))
        _fill(sheet, shown)
        share = "the" if len(shown) == len(table) else f"only the first {len(shown):,} of the"
        rows = counted(len(table), "row")
        contents.append(f"The sheet {sheet.title} has {share} {rows} of {name}.csv.")
    _fill_about(about, [*words, "", *contents])
    with whole_file(path) as file:
        book.save(file)


def _why_left_out(name: str, table: pd.DataFrame) -> str | None:
    if "episode" in table:
        return "its rows are of single simulated futures"
    return "it only holds the points of a figure" if name in _FOR_FIGURES else None


def _sheet_name(name: str, taken: Iterable[str]) -> str:
    """One that Excel accepts. It ignores case, and keeps `History` for itself."""
    in_use = {"history", *(title.lower() for title in taken)}
    stem = re.sub(r"[^\w -]", "_", name) or "table"
    title = stem[:_LONGEST_SHEET_NAME]
    number = 1
    while title.lower() in in_use:
        number += 1
        title = f"{stem[: _LONGEST_SHEET_NAME - 4]} {number}"
    return title


def _fill_about(sheet: Any, lines: Sequence[str]) -> None:
    sheet.column_dimensions["A"].width = 2 * _WIDEST
    for number, line in enumerate(lines):
        cell = _cell(sheet, _text(line), is_bold=number == 0)
        cell.alignment = Alignment(wrap_text=True, vertical="top")
        sheet.append([cell])


def _fill(sheet: Any, table: pd.DataFrame) -> None:
    header = [_text(str(name)) for name in table.columns]
    columns = [
        [_formatted(value, is_name=name in TEXT_COLUMNS) for value in column.tolist()]
        for name, column in table.items()
    ]
    for number, (title, column) in enumerate(zip(header, columns, strict=True), start=1):
        width = max(_width(value) for value, _ in [title, *column])
        sheet.column_dimensions[get_column_letter(number)].width = min(width + 3, _WIDEST)
    sheet.freeze_panes = "A2"
    sheet.append([_cell(sheet, title, is_bold=True) for title in header])
    for row in zip(*columns, strict=True):
        sheet.append([_cell(sheet, formatted) for formatted in row])


def _cell(sheet: Any, formatted: Formatted, is_bold: bool = False) -> Any:
    value, number_format = formatted
    cell = WriteOnlyCell(sheet, value)
    if isinstance(value, str):
        cell.data_type = "s"  # openpyxl takes `=1+1` for a formula, and `#N/A` for an error.
    if number_format != "General":
        cell.number_format = number_format
    if is_bold:
        cell.font = _BOLD
    return cell


def _formatted(value: Any, is_name: bool) -> Formatted:
    if pd.isna(value) or value == "":
        return None, "General"
    if isinstance(value, int):
        return value, "General" if abs(value) < 10_000 else "#,##0"  # A year has no comma.
    if isinstance(value, float) and math.isfinite(value):
        return value, _number_format(value)
    return (None if is_name else _date_or_time(str(value))) or _text(str(value))


def _number_format(value: float) -> str:
    """It only sets what is shown. The cell keeps the digits."""
    if abs(value) >= 1000 or value.is_integer():
        return "#,##0"
    return "0.00" if abs(value) >= 1 else "0.0000" if abs(value) >= 0.001 else "0.00E+00"


def _date_or_time(text: str) -> Formatted | None:
    """The tables spell these as `2027-05`, `2027-05-03`, `2027-05-03 08:15` and `08:15`."""
    if clock := _CLOCK.fullmatch(text):
        return timedelta(hours=int(clock[1]), minutes=int(clock[2])), "[hh]:mm"  # It may be 24:00.
    if found := _DATE.fullmatch(text):
        with contextlib.suppress(ValueError):
            if found["time"]:
                return datetime.fromisoformat(text), "yyyy-mm-dd hh:mm"
            if found["day"]:
                return date.fromisoformat(text), "yyyy-mm-dd"
            return date.fromisoformat(f"{text}-01"), "yyyy-mm"
    return None


def _text(text: str) -> Formatted:
    """The format `@` keeps it text even after someone edits the cell."""
    spelt = _TO_SPELL.sub(lambda found: f"_x{ord(found[0]):04X}_", text)
    # Some versions of Excel show a longer cell of that format as hashes.
    return spelt, "@" if len(spelt) <= 255 else "General"


def _width(value: Any) -> int:
    if isinstance(value, float):
        return max(len(f"{value:,.0f}"), 8)
    return len(f"{value:,}" if isinstance(value, int) else str(value))
