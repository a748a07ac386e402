"""Counts and lists in sentences, for messages at every layer."""

from collections.abc import Sequence


def counted(count: int, noun: str) -> str:
    """As in "1 turbine" or "1,200 turbines"."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def every(count: int, noun: str) -> str:
    """Such as "every week" or "every 29 weeks"."""
    return f"every {noun if count == 1 else counted(count, noun)}"


def joined(words: Sequence[str], most: int | None = None) -> str:
    """As in "a, b and c"; or, where there are many more than `most`, "a, b and 7 more"."""
    if most is not None and len(words) > most + 1:
        words = [*words[:most], f"{len(words) - most:,} more"]
    return f"{', '.join(words[:-1])} and {words[-1]}" if len(words) > 1 else "".join(words)
