"""Rows of text as aligned columns, or as a Markdown table."""

import re
import textwrap
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import zip_longest

WIDTH = 100
"""No table in the terminal is wider."""
_NUMERIC = re.compile(r"[-+±]? ?\d[\d,.]*%?( ± +[\d,.]+| \([\d,.]+\))?|\.\.\.|")
_GAP = "  "
_NARROWEST_TEXT = 22


@dataclass
class _Column:
    title: str
    cells: Sequence[str]
    width: int

    def __post_init__(self) -> None:
        self.is_numeric = is_numeric(self.cells)

    def narrowest(self, text_width: int) -> int:
        """With its title folded, and any text folded at `text_width`."""
        cells = max(map(len, self.cells), default=0)
        words = max(map(len, self.title.split()), default=0)
        return max(min(words, text_width), cells if self.is_numeric else min(cells, text_width))

    def padded(self, text: str) -> str:
        return text.rjust(self.width) if self.is_numeric else text.ljust(self.width)


def is_numeric(cells: Sequence[str]) -> bool:
    return all(map(_NUMERIC.fullmatch, cells))


def aligned(header: Sequence[str], rows: Sequence[Sequence[str]]) -> list[str]:
    """A line for each row. Columns of numbers stand to the right, and others to the left."""
    return _lines(_columns(header, rows), None)


def fitted(header: Sequence[str], rows: Sequence[Sequence[str]], width: int = WIDTH) -> list[str]:
    """As `aligned`, within a width, and with nothing left out.

    Titles are folded first, and then the longest texts. A word that is too long for its column,
    such as a policy's spelling, stays whole, and its row goes on in the next line. Columns that
    still have no room follow in a table of their own, which repeats the first.
    """
    first, *others = _columns(header, rows)
    tables = [[first]]
    for column in others:
        widths = [each.narrowest(_NARROWEST_TEXT) for each in [*tables[-1], column]]
        if _total(widths) > width and len(tables[-1]) > 1:
            tables.append([_Column(first.title, first.cells, first.width)])
        tables[-1].append(column)
    lines = []
    for columns in tables:
        _narrow(columns, width)
        lines += ["", *_lines(columns, width)]
    return lines[1:]


def markdown(header: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    escaped = ([re.sub(r"[|<\\]", r"\\\g<0>", cell) for cell in line] for line in lines)
    return "".join(f"| {' | '.join(line)} |\n" for line in escaped)


def _columns(header: Sequence[str], rows: Sequence[Sequence[str]]) -> list[_Column]:
    return [
        _Column(title, cells, max(map(len, [title, *cells])))
        for title, *cells in zip(header, *rows, strict=True)
    ]


def _total(widths: Sequence[int]) -> int:
    return sum(widths) + len(_GAP) * (len(widths) - 1)


def _narrow(columns: list[_Column], width: int) -> None:
    """Take one place at a time from the column that has the most to spare."""
    for text_width in (width, _NARROWEST_TEXT):
        floors = [column.narrowest(text_width) for column in columns]
        while _total([column.width for column in columns]) > width:
            spare = [column.width - floor for column, floor in zip(columns, floors, strict=True)]
            if max(spare) <= 0:
                break
            columns[spare.index(max(spare))].width -= 1
    for column in columns:  # A folded title may leave room unused.
        title = _folded(column.title, column.width, column.width)
        column.width = min(column.width, max(map(len, [*title, *column.cells])))


def _lines(columns: list[_Column], width: int | None) -> list[str]:
    titles = [_folded(column.title, column.width, column.width) for column in columns]
    height = max(map(len, titles))
    lines = _side_by_side(columns, [[""] * (height - len(title)) + title for title in titles])
    lines.append(_GAP.join("-" * column.width for column in columns))
    for row in zip(*(column.cells for column in columns), strict=True):
        lines += _row(columns, row, width)
    return lines


def _row(columns: list[_Column], row: Sequence[str], width: int | None) -> list[str]:
    """A cell that overhangs its column pushes the cells after it to the lines below."""
    cells = []
    lines_above = 0
    start = 0
    for column, text in zip(columns, row, strict=True):
        pieces = _folded(text, column.width, width - start if width else column.width)
        cells.append([""] * lines_above + pieces)
        overhanging = [k for k, piece in enumerate(pieces) if len(piece) > column.width]
        lines_above += overhanging[-1] + 1 if overhanging else 0
        start += column.width + len(_GAP)
    return _side_by_side(columns, cells)


def _folded(text: str, width: int, longest_word: int) -> list[str]:
    if len(text) <= width:
        return [text]
    lines = textwrap.wrap(text, width, break_long_words=False, break_on_hyphens=False)
    return [piece for line in lines for piece in textwrap.wrap(line, max(longest_word, width))]


def _side_by_side(columns: list[_Column], cells: list[list[str]]) -> list[str]:
    return [
        _GAP.join(map(_Column.padded, columns, line)).rstrip()
        for line in zip_longest(*cells, fillvalue="")
    ]
