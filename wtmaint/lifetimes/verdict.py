"""Whether a part wears out, which decides whether renewing it early can pay.

A Weibull law's hazard is proportional to `age ** (shape - 1)`. It rises with age if the shape is
above 1, and falls if the shape is below 1. A verdict needs the whole 95% interval on one side.

A repair that leaves its part as old as it was ends no life. The same hazard then gives the rate of
repairs at each age, and the verdict is on the trend of that rate.
"""

import enum
import math
from collections.abc import Mapping
from typing import Any

FEWEST_FAILURES = 3
"""Two parameters are not estimated from fewer failures."""
ENOUGH_FAILURES = 10
"""With fewer failures, the likelihood's intervals are too narrow to judge by."""

SIGNIFICANT = 0.05
ALL_REPAIRS = "all repairs"
"""The name under which the repairs of every mode are tested together."""


class Effect(enum.StrEnum):
    """What the mending of a failure does to its part."""

    RENEWAL = "renewal"
    REPAIR = "repair"
    """The part stays as old as it was."""


class Verdict(enum.Enum):
    TOO_FEW_TO_FIT = enum.auto()
    TOO_ALIKE_TO_FIT = enum.auto()
    TOO_FEW_TO_TRUST = enum.auto()
    IN_DOUBT = enum.auto()
    """The records may have been misread, in a way that could change the verdict."""
    WEARS_OUT = enum.auto()
    FAILS_YOUNG = enum.auto()
    NO_CLEAR_WEAR = enum.auto()
    TOO_FEW_FOR_A_TREND = enum.auto()
    RATE_RISES = enum.auto()
    RATE_FALLS = enum.auto()
    NO_CLEAR_TREND = enum.auto()


_OF_REPAIRS = {
    Verdict.IN_DOUBT: Verdict.IN_DOUBT,
    Verdict.WEARS_OUT: Verdict.RATE_RISES,
    Verdict.FAILS_YOUNG: Verdict.RATE_FALLS,
    Verdict.NO_CLEAR_WEAR: Verdict.NO_CLEAR_TREND,
}


def verdict_of(row: Mapping[Any, Any]) -> Verdict:
    """The verdict on a row of a fit's summary. Its wording there is not read."""
    verdict = _on_the_shape(row)
    if row.get("effect") == Effect.REPAIR:
        return _OF_REPAIRS.get(verdict, Verdict.TOO_FEW_FOR_A_TREND)
    return verdict


def _on_the_shape(row: Mapping[Any, Any]) -> Verdict:
    if row["failures"] < FEWEST_FAILURES:
        return Verdict.TOO_FEW_TO_FIT
    if math.isnan(row["shape"]):
        return Verdict.TOO_ALIKE_TO_FIT
    if row["failures"] < ENOUGH_FAILURES:
        return Verdict.TOO_FEW_TO_TRUST
    if row.get("in_doubt", False):  # Runs of release 0.1 lack this column.
        return Verdict.IN_DOUBT
    if row.get("trend_p", 0.0) > SIGNIFICANT:  # Among many tests, an interval alone is not enough.
        return Verdict.NO_CLEAR_WEAR
    if row["shape_low"] > 1:
        return Verdict.WEARS_OUT
    if row["shape_high"] < 1:
        return Verdict.FAILS_YOUNG
    return Verdict.NO_CLEAR_WEAR
