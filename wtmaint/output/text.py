"""Rows of text as aligned columns, or as a Markdown table."""

import re
from collections.abc import Sequence

_NUMERIC = re.compile(r"[-+±]? ?\d[\d,.]*%?( ± +[\d,.]+| \([\d,.]+\))?|\.\.\.|")


def is_numeric(cells: Sequence[str]) -> bool:
    return all(map(_NUMERIC.fullmatch, cells))


def aligned(header: Sequence[str], rows: Sequence[Sequence[str]]) -> list[str]:
    """Columns of numbers stand to the right, and others to the left."""
    columns = []
    for name, *cells in zip(header, *rows, strict=True):
        width = max(map(len, [name, *cells]))
        pad = str.rjust if is_numeric(cells) else str.ljust
        columns.append([pad(cell, width) for cell in [name, "-" * width, *cells]])
    return ["  ".join(line).rstrip() for line in zip(*columns, strict=True)]


def markdown(header: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    escaped = ([re.sub(r"[|<\\]", r"\\\g<0>", cell) for cell in line] for line in lines)
    return "".join(f"| {' | '.join(line)} |\n" for line in escaped)
