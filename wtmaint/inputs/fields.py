"""Kinds of value that mean the same in every scenario."""

import math
from dataclasses import dataclass
from typing import Annotated, Any

from annotated_types import Interval, Len
from pydantic import AfterValidator, BeforeValidator, Discriminator, Tag

from wtmaint.inputs import limits
from wtmaint.inputs.schema import ConflictError, Section

MONTHS = (
    "January",
    "February",
    "March",
    "April",
    "May",
    "June",
    "July",
    "August",
    "September",
    "October",
    "November",
    "December",
)
_INVISIBLE_IN_WORDS = "\N{NO-BREAK SPACE}\N{ZERO WIDTH JOINER}\N{ZERO WIDTH NON-JOINER}"


@dataclass(frozen=True)
class InTables:
    """A note on a key's type, which says how a table's column gives it."""

    is_date: bool = False
    words: tuple[str, ...] = ()
    """Words that are values here, even where they look like an empty cell, as `none` does."""
    headers: tuple[str, ...] = ()
    """Other names for the column."""


@dataclass(frozen=True)
class _Mark:
    is_estimate: bool


ESTIMATE = _Mark(is_estimate=True)
"""Marks the type of a rate, a time or a price, which `sensitivity` varies by default."""
NO_ESTIMATE = _Mark(is_estimate=False)
"""Marks a key in which nothing is varied by default, whatever the types within it."""


def _whole(value: Any) -> Any:
    """Let `2e6` stand for a count."""
    return int(value) if isinstance(value, float) and value.is_integer() else value


def as_tuple(value: Any) -> Any:
    """Let one item stand for a list of one."""
    return value if isinstance(value, tuple) else (value,)


def _printable(text: str) -> str:
    if not all(c.isprintable() or c in _INVISIBLE_IN_WORDS for c in text):
        raise ValueError("printable text on one line")
    return text


# These take no `Field`: pydantic 2.10 writes a key's default into its `Field`, and so into every
# other key that shares it.
Whole = Annotated[int, BeforeValidator(_whole)]
Count = Annotated[int, Interval(ge=1, le=10**12), BeforeValidator(_whole)]
"""The type of a key that is a whole number from 1."""
Seed = Annotated[int, Interval(ge=0, le=10**18), BeforeValidator(_whole)]
Episodes = Annotated[int, Interval(ge=1, le=limits.EPISODES), BeforeValidator(_whole)]
Share = Annotated[float, Interval(ge=0, le=1)]
"""The type of a key that is a number from 0 to 1."""
# The ceilings keep sums and squares over millions of episodes finite.
Amount = Annotated[float, Interval(ge=0, le=1e15), ESTIMATE]
"""The type of a key that is a cost, a rate or a time, from 0. It is marked with `ESTIMATE`."""
Positive = Annotated[float, Interval(gt=0, le=1e15)]
"""The type of a key that is a number above 0."""
Label = Annotated[str, Len(1, 200), AfterValidator(_printable)]
"""The type of a key that is a short line of printable text."""
Spelling = Annotated[str, Len(1), AfterValidator(_printable)]
"""A rule with its parameters, of which a large farm's has hundreds."""


class Cosine(Section):
    """`mean * (1 + swing * cos(2π (month - peak_month) / 12))`."""

    mean: Amount
    """The average over the year."""
    swing: Share = 0.0
    """The peak's excess over the mean, as a share of the mean."""
    peak_month: Annotated[float, Interval(ge=0, le=13)] = 1.0
    """The month of the peak; 1 is January."""


def _spelling(value: Any) -> str:
    """The tag of the union's member that a value is written as."""
    if isinstance(value, dict | Section):
        return "<mapping>"
    return "<list>" if isinstance(value, tuple | list) else "<number>"


Twelve = Annotated[tuple[Amount, ...], Len(12, 12)]
Seasonal = Annotated[
    Annotated[Amount, Tag("<number>")]
    | Annotated[Twelve, Tag("<list>")]
    | Annotated[Cosine, Tag("<mapping>")],
    Discriminator(_spelling),
]
"""The type of a key that is one amount, twelve monthly ones, or a cosine over the year."""


def require_distinct_names(names: list[str], key: str) -> None:
    """Refuse a name that two items of the list at `key` share."""
    first_positions: dict[str, int] = {}
    for position, name in enumerate(names):
        if first_positions.setdefault(name, position) != position:
            hint = "Give each a name of its own."
            raise ConflictError([key, position, "name"], f"repeats `{name}`", hint)


def by_month(amount: float | tuple[float, ...] | Cosine) -> tuple[float, ...]:
    """A seasonal amount's twelve values, from January."""
    if isinstance(amount, Cosine):
        phases = (2 * math.pi * (month - amount.peak_month) / 12 for month in range(1, 13))
        return tuple(amount.mean * (1 + amount.swing * math.cos(phase)) for phase in phases)
    return amount if isinstance(amount, tuple) else (amount,) * 12
