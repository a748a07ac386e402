"""Whether a part wears out, which decides whether renewing it early can pay.

A Weibull law's hazard is proportional to `age ** (shape - 1)`. It rises with age if the shape is
above 1, and falls if the shape is below 1. A verdict needs the whole 95% interval on one side.
"""

import enum
import math
from collections.abc import Mapping
from typing import Any

FEWEST_FAILURES = 3
"""Two parameters are not estimated from fewer failures."""
ENOUGH_FAILURES = 10
"""With fewer failures, the likelihood's intervals are too narrow to judge by."""


class Verdict(enum.Enum):
    TOO_FEW_TO_FIT = enum.auto()
    TOO_ALIKE_TO_FIT = enum.auto()
    TOO_FEW_TO_TRUST = enum.auto()
    IN_DOUBT = enum.auto()
    """The records may have been misread, in a way that could change the verdict."""
    WEARS_OUT = enum.auto()
    FAILS_YOUNG = enum.auto()
    NO_CLEAR_WEAR = enum.auto()


def verdict_of(row: Mapping[Any, Any]) -> Verdict:
    """The verdict on a row of a fit's summary. Its wording there is not read."""
    if row["failures"] < FEWEST_FAILURES:
        return Verdict.TOO_FEW_TO_FIT
    if math.isnan(row["shape"]):
        return Verdict.TOO_ALIKE_TO_FIT
    if row["failures"] < ENOUGH_FAILURES:
        return Verdict.TOO_FEW_TO_TRUST
    if row.get("in_doubt", False):  # Runs of release 0.1 lack this column.
        return Verdict.IN_DOUBT
    if row["shape_low"] > 1:
        return Verdict.WEARS_OUT
    if row["shape_high"] < 1:
        return Verdict.FAILS_YOUNG
    return Verdict.NO_CLEAR_WEAR
