"""Numbers and lists in sentences."""

import itertools
import math
from collections.abc import Mapping, Sequence
from typing import Any

from wtmaint.inputs.phrases import joined


def amount(value: float, like: float | None = None) -> str:
    """A number with about five digits or all its whole ones, to the decimals that `like` gets."""
    size = abs(value if like is None else like)
    decimals = min(6, max(0, 4 - math.floor(math.log10(size)))) if size > 0 else 0
    return f"{round(value, decimals) + 0.0:,.{decimals}f}"


def rounded(value: float, digits: int = 3) -> str:
    """A number for a sentence, to a few digits: "26.4 million" or "412,000"."""
    value = float(f"{value:.{digits}g}")
    if abs(value) >= 1e6:
        return f"{value / 1e6:,g} million"
    return f"{round(value, 6) + 0.0:,g}"


def with_margin(value: float, margin: float, like: float) -> str:
    return amount(value, like) + (f" ± {amount(margin, like)}" if margin > 0 else "")


def listed(heading: str, items: Sequence[str]) -> str:
    """A note that is a list. The terminal and the report set each further line as an item."""
    return "\n".join([heading, *(f"- {item}" for item in items)])


def spelt_keys(values: Mapping[Any, Any]) -> str:
    """Such as "years=20, turbines=3"."""
    return ", ".join(f"{key}={value}" for key, value in values.items())


def spans(values: Sequence[int], chosen: Sequence[bool]) -> str:
    """The chosen values, with neighbours run together: "7, 9 to 12 and 15"."""
    pairs = zip(values, chosen, strict=True)
    runs = [list(run) for is_in, run in itertools.groupby(pairs, lambda pair: pair[1]) if is_in]
    if len(runs) > 4:
        return f"{sum(chosen)} of those from {runs[0][0][0]} to {runs[-1][-1][0]}"
    return joined([f"{r[0][0]} to {r[-1][0]}" if len(r) > 1 else str(r[0][0]) for r in runs])
