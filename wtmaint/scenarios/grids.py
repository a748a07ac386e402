"""The values of `--vary KEY=V1,V2,...`, where `A..B` and `A..B:STEP` are ranges."""

import math
import re
from collections.abc import Iterator, Mapping
from decimal import Decimal

from wtmaint.inputs import limits
from wtmaint.inputs.document import Node
from wtmaint.inputs.errors import InputError, Place
from wtmaint.inputs.yamlfile import parse_value
from wtmaint.scenarios.loading import Changes, split_assignment

_NUMBER = r"[-+]?(?:\d{1,20}(?:\.\d{1,20})?|\.\d{1,20})(?:[eE][-+]?\d{1,2})?"
_RANGE = re.compile(rf"({_NUMBER})\s*\.\.\s*({_NUMBER})(?::({_NUMBER}))?")
_TOKEN = re.compile(r""""[^"]*"|'[^']*'|.""", re.DOTALL)


def read_grid(vary: Changes) -> dict[str, list[Node]]:
    """Each varied key's values."""
    grid: dict[str, list[Node]] = {}
    for key, values, place in _axes(vary):
        if key in grid:
            raise InputError(f"`{key}` is varied twice", place, "Give all its values together.")
        if not values:
            raise InputError(
                "no values are given", place, f"Write it as in {key}=1,2 or {key}=1..5."
            )
        grid[key] = list({repr(node.plain()): node for node in values}.values())
        _require_within_limit(math.prod(map(len, grid.values())), place)
    if not grid:
        raise InputError("nothing is varied", hint="Give --vary KEY=V1,V2,... or use `evaluate`.")
    return grid


def _axes(vary: Changes) -> Iterator[tuple[str, list[Node], Place]]:
    if isinstance(vary, Mapping):
        for key, values in vary.items():
            place = Place(f"vary {key}")
            if isinstance(values, str):
                yield from _axes([f"{key}={values}"])
            else:
                _require_within_limit(len(values), place)
                yield key, [Node.wrap(value, place) for value in values], place
        return
    for text in [vary] if isinstance(vary, str) else vary:
        key, listed, place = split_assignment(text, "--vary")
        yield key, [node for item in _items(listed) for node in _values(item, place)], place


def _items(text: str) -> list[str]:
    """Split at the commas that stand outside brackets and quotes."""
    items = [""]
    depth = 0
    for token in _TOKEN.findall(text):
        depth += (token in "[{") - (token in "]}")
        if token == "," and depth == 0:
            items.append("")
        else:
            items[-1] += token
    return [item.strip() for item in items if item.strip()]


def _values(item: str, place: Place) -> list[Node]:
    if not (match := _RANGE.fullmatch(item)):
        return [parse_value(item, place)]
    # Decimals, so that 0.1..0.3:0.1 ends on 0.3 and not just short of it.
    first, last, step = (Decimal(text or 1) for text in match.groups())
    if step <= 0 or last < first:
        hint = "Write it as A..B or A..B:STEP, with A at most B and a STEP above 0."
        raise InputError(f"the range {item} holds no values", place, hint)
    count = int((last - first) / step) + 1
    _require_within_limit(count, place)
    kind = int if first == int(first) and step == int(step) else float
    return [Node(kind(first + k * step), place) for k in range(count)]


def _require_within_limit(cells: int, place: Place) -> None:
    if cells > limits.SWEEP_CELLS:
        problem = f"the sweep has {cells:,} cells, more than the limit of {limits.SWEEP_CELLS:,}"
        raise InputError(problem, place)
