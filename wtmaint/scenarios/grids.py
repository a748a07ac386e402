"""The values of `--vary KEY=V1,V2,...`, where `A..B` and `A..B:STEP` are ranges."""

import math
import re
from collections.abc import Iterator, Mapping
from decimal import Decimal
from typing import Any, NamedTuple

from wtmaint.inputs import limits
from wtmaint.inputs.document import Node
from wtmaint.inputs.errors import InputError, Place
from wtmaint.inputs.yamlfile import parse_value, to_yaml
from wtmaint.scenarios.loading import Changes, split_assignment

_NUMBER = r"[-+]?(?:\d{1,20}(?:\.\d{1,20})?|\.\d{1,20})(?:[eE][-+]?\d{1,2})?"
_RANGE = re.compile(rf"({_NUMBER})\s*\.\.\s*({_NUMBER})(?::({_NUMBER}))?")
_TOKEN = re.compile(r""""[^"]*"|'[^']*'|.""", re.DOTALL)


class Span(NamedTuple):
    """`A..B` without a step, which in a search may stand for every number between its ends."""

    low: float
    high: float
    place: Place


def read_grid(vary: Changes) -> dict[str, list[Node]]:
    """Each varied key's values."""
    grid: dict[str, list[Node]] = {}
    for key, given, place in _axes(vary):
        grid[key] = _listed(key, given, place)
        _require_within_limit(math.prod(map(len, grid.values())), place)
    if not grid:
        raise InputError("nothing is varied", hint="Give --vary KEY=V1,V2,... or use `evaluate`.")
    return grid


def read_ranges(vary: Changes) -> dict[str, list[Node] | Span]:
    """Each varied key's values or span, for a search, which never lists their combinations."""
    ranges: dict[str, list[Node] | Span] = {}
    for key, given, place in _axes(vary):
        match = _RANGE.fullmatch(given.strip()) if isinstance(given, str) else None
        if match and not match[3]:
            first, last, _ = _ends_and_step(match, place)
            ranges[key] = Span(float(first), float(last), place)
        else:
            ranges[key] = _listed(key, given, place)
    return ranges


def cell_value(node: Node) -> Any:
    """A key's value as a table shows it."""
    if isinstance(node.value, list | dict):
        return to_yaml(node.plain(), one_line=True)
    return "null" if node.value is None else node.value


def with_keys(keys: dict[str, Any], row: Mapping[Any, Any]) -> dict[str, Any]:
    """The varied keys, and then the row. An indicator with a key's name gets the prefix `mean_`."""
    clashes = row.keys() & keys.keys() - {"episodes"}
    return keys | {f"mean_{name}" if name in clashes else name: cell for name, cell in row.items()}


def _axes(vary: Changes) -> Iterator[tuple[str, Any, Place]]:
    """Each key, with its values as text or as a collection."""
    if isinstance(vary, Mapping):
        for key, values in vary.items():
            if isinstance(values, str):
                yield split_assignment(f"{key}={values}", "--vary")
            else:
                yield key, values, Place(f"vary {key}")
        return
    seen = set()
    for text in [vary] if isinstance(vary, str) else vary:
        key, listed, place = split_assignment(text, "--vary")
        if key in seen:
            raise InputError(f"`{key}` is varied twice", place, "Give all its values together.")
        seen.add(key)
        yield key, listed, place


def _listed(key: str, given: Any, place: Place) -> list[Node]:
    if isinstance(given, str):
        values = [node for item in _items(given) for node in _values(item, place)]
    else:
        _require_within_limit(len(given), place)
        values = [Node.wrap(value, place) for value in given]
    if not values:
        raise InputError("no values are given", place, f"Write it as in {key}=1,2 or {key}=1..5.")
    return list({repr(node.plain()): node for node in values}.values())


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
    first, last, step = _ends_and_step(match, place)
    count = int((last - first) / step) + 1
    _require_within_limit(count, place)
    kind = int if first == int(first) and step == int(step) else float
    return [Node(kind(first + k * step), place) for k in range(count)]


def _ends_and_step(match: re.Match[str], place: Place) -> tuple[Decimal, Decimal, Decimal]:
    """As decimals, so that 0.1..0.3:0.1 ends on 0.3 and not just short of it."""
    first, last, step = (Decimal(text or 1) for text in match.groups())
    if step <= 0 or last < first:
        hint = "Write it as A..B or A..B:STEP, with A at most B and a STEP above 0."
        raise InputError(f"the range {match[0]} holds no values", place, hint)
    return first, last, step


def _require_within_limit(cells: int, place: Place) -> None:
    if cells > limits.SWEEP_CELLS:
        problem = f"the sweep has {cells:,} cells, more than the limit of {limits.SWEEP_CELLS:,}"
        raise InputError(problem, place)
