"""Numbers as people write them: decimal commas, grouped thousands, currency signs."""

import math
import re
from collections.abc import Iterable

MISSING = frozenset(
    {"", "-", "--", "---", "?", "#n/a", "mm", "n.a.", "n/a", "na", "nan", "none", "null"}
    | {"\N{EN DASH}", "\N{EM DASH}"}
)

_DECORATION = re.compile(r"[€£$]|^'|(?<=\d)[\s'\N{RIGHT SINGLE QUOTATION MARK}](?=\d{3}(?!\d))")
_PLAIN = re.compile(r"[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?")
_GROUPED = {
    ".": re.compile(r"[-+]?[1-9]\d{0,2}(,\d{2,3})*,\d{3}(\.\d*)?"),
    ",": re.compile(r"[-+]?[1-9]\d{0,2}(\.\d{3})+(,\d*)?"),
}


def read_number(cell: str, decimal_mark: str) -> float | None:
    """The finite number that a cell means under one convention, if it is one."""
    text = _DECORATION.sub("", cell).strip().replace("\N{MINUS SIGN}", "-")
    group_mark = "," if decimal_mark == "." else "."
    if group_mark in text:
        if not _GROUPED[decimal_mark].fullmatch(text):
            return None
        text = text.replace(group_mark, "")
    text = text.replace(",", ".")
    return float(text) if _PLAIN.fullmatch(text) and math.isfinite(float(text)) else None


def decimal_mark(cells: Iterable[str]) -> str | None:
    """The convention that most of the telling cells follow. `1,5` tells; `1,500` does not."""
    votes = 0
    for cell in cells:
        if "." in cell or "," in cell:
            votes += (read_number(cell, ".") is not None) - (read_number(cell, ",") is not None)
    return None if votes == 0 else "." if votes > 0 else ","
