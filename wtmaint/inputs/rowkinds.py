"""Tell a table's data from the rows around it: units, comments, footers and other headers.

A row that is taken for one of these is not read. So each test also looks at the data near the
row, and a row that looks like that data is always data.
"""

import re
from collections.abc import Callable, Sequence

from wtmaint.inputs.numerals import MISSING
from wtmaint.inputs.units import is_unit

Recognises = Callable[[str], bool]
"""Whether a cell is the name of a column that the caller knows."""
Cells = Sequence[str]

_VALUE = re.compile(r"[-+]?[.,]?\d[\d.,:/ T+Z-]*")
_STARTS_AS_VALUE = re.compile(r"\W{0,3}\d|\w{3,9}\W{1,2}\d+\w{0,2}\W{1,2}\d")
_LOGGER_WORD = re.compile(r"#?(units?|heights?|yr|ts|avg|smp|mm|deg)")
_UNIT_LIKE = re.compile(r"[(\[].*[)\]]|[a-z]+ ?/ ?[a-z]+")
_COLUMN_TYPES = MISSING | {"text", "string", "name", "id"}
_SUBHEADER_LABEL = re.compile(r"units?|heights?|[-=+| ]{3,}")
_TOTAL = re.compile(r"(grand )?(totals?|sum|average|mean)\b.{0,12}", re.IGNORECASE)


def is_value(cell: str) -> bool:
    """Whether a cell is a number, or a date in digits."""
    return _VALUE.fullmatch(cell.strip()) is not None


def width(cells: Cells) -> int:
    """The number of cells up to the last one that is filled."""
    return max((count for count, cell in enumerate(cells, start=1) if cell.strip()), default=0)


def names_in(cells: Cells) -> list[str]:
    """The filled cells of a header, without the `#` that some formats put before it."""
    return [name for cell in cells if (name := cell.strip().lstrip("#"))]


def is_comment(cells: Cells) -> bool:
    """A line that starts with `#` is a comment, but `#3` and `# 3` number a turbine."""
    first = cells[0]
    if not first.startswith("#") or (len(cells) > 1 and first[1:].strip().isdecimal()):
        return False
    return first[1:2].isspace() or width(cells) == 1


def is_subheader(cells: Cells, below: Sequence[Cells]) -> bool:
    """Whether a row under the header gives units or heights, as `,m/s,m` does."""
    words = {column: word for column, cell in enumerate(cells) if (word := cell.strip().lower())}
    if _SUBHEADER_LABEL.fullmatch(next(iter(words.values()))) or set(words.values()) == {"-"}:
        return True
    data = [row for row in below if any(map(_STARTS_AS_VALUE.match, row))] or below
    if not data or any(map(is_value, cells)) or _looks_like(cells, data):
        return False
    over_values = {column: words[column] for column in words if _holds_values(data, column)}
    if any(_is_unit(word) and _column(data, column) for column, word in over_values.items()):
        return True
    # `(tbd)`, or `y` over an empty column, may be data. So the row must also name nothing.
    has_unit = any(_may_be_unit(word) and word != "n/a" for word in over_values.values())
    over_text = [word for column, word in words.items() if column not in over_values]
    return has_unit and all(word in _COLUMN_TYPES or _may_be_unit(word) for word in over_text)


def starts_a_table(
    cells: Cells, header: Cells, above: Sequence[Cells], is_set_apart: bool, recognises: Recognises
) -> bool:
    """Whether a row is another table's header. It `is_set_apart` by an empty row or a title."""
    names = [name for name in names_in(cells) if name.lower() not in MISSING]
    if len(names) < 2 or any(map(is_value, cells)) or _looks_like(cells, above):
        return False
    if cells[0].strip() and cells[0].strip().lower() == header[0].strip().lower():
        return True
    if not is_set_apart or any(map(_STARTS_AS_VALUE.match, names)):
        return False
    under_values = {
        cell for column, cell in enumerate(cells) if cell in names and _holds_values(above, column)
    }
    is_known = 2 * sum(map(recognises, names)) > len(names)
    return len(under_values) >= 2 or (is_known and bool(under_values))


def is_footer(cells: Cells, above: Sequence[Cells]) -> bool:
    """Whether a last row is a total, a remark in words, or a ruled line."""
    first = cells[0]
    is_alone = len(cells) > 1 and width(cells) == 1
    is_sentence = " " in first and not first[0].isdigit()
    is_rule = not any(map(str.isalnum, first))
    if not (_TOTAL.fullmatch(first) or (is_alone and (is_sentence or is_rule))):
        return False
    return not _looks_like([first], [row for row in above if width(row) > 1])


def _is_unit(word: str) -> bool:
    return is_unit(word) or bool(_LOGGER_WORD.fullmatch(word))


def _may_be_unit(word: str) -> bool:
    return _is_unit(word) or bool(_UNIT_LIKE.fullmatch(word))


def _column(rows: Sequence[Cells], column: int) -> list[str]:
    """A column's cells that have a value, in lower case."""
    cells = (row[column].strip().lower() for row in rows if column < len(row))
    return [cell for cell in cells if cell not in MISSING]


def _holds_values(rows: Sequence[Cells], column: int) -> bool:
    """Whether a column holds mostly numbers or dates, or else nothing."""
    cells = _column(rows, column)
    return 2 * sum(bool(_STARTS_AS_VALUE.match(cell)) for cell in cells) >= len(cells)


def _looks_like(cells: Cells, rows: Sequence[Cells]) -> bool:
    """Whether some cell recurs in its column of `rows`, but for its digits: `T1` is like `T2`."""
    return any(
        _pattern(cell.strip().lower()) in map(_pattern, _column(rows, column))
        for column, cell in enumerate(cells)
    )


def _pattern(cell: str) -> str:
    if _STARTS_AS_VALUE.match(cell):
        cell = re.sub(r"[^\W\d]+", "a", cell)  # The month of `25-Mar-20`.
    return re.sub(r"\d+", "0", cell)
