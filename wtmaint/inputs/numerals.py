"""Numbers as people write them: decimal commas, grouped thousands, currency signs."""

import re
from collections.abc import Iterable, Sequence

import numpy as np
import pandas as pd

from wtmaint.numerics.arrays import Floats

MISSING = frozenset(
    {"", "-", "--", "---", "?", "#n/a", "mm", "n.a.", "n/a", "na", "nan", "none", "null"}
    | {"\N{EN DASH}", "\N{EM DASH}"}
)
"""The cells, in lower case, that say that there is no value."""

_DECORATION = re.compile(
    r"\s*[€£$]\s*|^'|(?<=\d)[\s'\N{RIGHT SINGLE QUOTATION MARK}](?=\d{3}(?!\d))"
)
_THOUSANDS_MARK = {".": ",", ",": "."}
_EXPONENT = r"([eE][-+]?\d+)?"
_SPELLINGS = {
    ".": rf"[-+]?((\d+(\.\d*)?|\.\d+){_EXPONENT}|[1-9]\d?\d?(,\d\d\d?)*,\d\d\d(\.\d*)?)",
    ",": rf"[-+]?((\d+(,\d*)?|,\d+){_EXPONENT}|[1-9]\d?\d?(\.\d\d\d)+(,\d*)?)",
}
"""By the decimal mark. The groups of thousands are checked, so that `1,5` is never 15."""


def read_numbers(cells: Sequence[str], mark: str) -> Floats:
    """What each cell means under a decimal mark, or NaN if it is no finite number."""
    texts = pd.Series([_undecorated(cell) for cell in cells], dtype="str")
    texts = texts.where(texts.str.fullmatch(_SPELLINGS[mark]))
    numbers = texts.str.replace(_THOUSANDS_MARK[mark], "").str.replace(",", ".").to_numpy(float)
    return np.where(np.isfinite(numbers), numbers, np.nan)


def read_number(cell: str, mark: str) -> float | None:
    """The same for one cell, with None for what is no number. It avoids pandas' overhead."""
    if not is_number(cell, mark):
        return None
    number = float(_undecorated(cell).replace(_THOUSANDS_MARK[mark], "").replace(",", "."))
    return number if np.isfinite(number) else None


def is_number(cell: str, mark: str) -> bool:
    """Whether a cell is spelt as a number under a decimal mark."""
    return re.fullmatch(_SPELLINGS[mark], _undecorated(cell), re.ASCII) is not None


def decimal_mark(cells: Iterable[str]) -> str | None:
    """The mark that most cells show, if any does. `1,5` shows it, and `1,500` could be either."""
    marked = (cell for cell in cells if "." in cell or "," in cell)
    votes = sum(is_number(cell, ".") - is_number(cell, ",") for cell in marked)
    if votes == 0:
        return None
    return "." if votes > 0 else ","


def _undecorated(cell: str) -> str:
    return _DECORATION.sub("", cell).strip().replace("\N{MINUS SIGN}", "-")
