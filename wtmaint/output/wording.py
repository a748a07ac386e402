"""Numbers and lists in sentences."""

import math
from collections.abc import Sequence


def amount(value: float, like: float | None = None) -> str:
    """A number with about five digits or all its whole ones, to the decimals that `like` gets."""
    size = abs(value if like is None else like)
    decimals = min(6, max(0, 4 - math.floor(math.log10(size)))) if size > 0 else 0
    return f"{round(value, decimals) + 0.0:,.{decimals}f}"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def joined(words: Sequence[str]) -> str:
    return f"{', '.join(words[:-1])} and {words[-1]}" if len(words) > 1 else "".join(words)


def short_name(policy: str) -> str:
    """A policy's spelling, with a run folder's path cut down to its name."""
    return policy.rstrip("/").rpartition("/")[2] if "/" in policy else policy
