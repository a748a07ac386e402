"""A constant rate of failures, from a count and the time in which it arose.

The count `n` in `T` years is Poisson, so the estimate is `n / T`. Garwood's exact 95% interval runs
from the 2.5% point of a gamma law of shape `n` to the 97.5% point of one of shape `n + 1`, both
divided by `T`.

A published rate `r` counts as one more failure in `1 / r` more years. That is an exponential prior
with the mean `r`, whose middle 90% runs from a twentieth of `r` to three times it. The rate then
has a gamma law of shape `n + 1` over `T + 1 / r`, and the estimate and interval are that law's.
"""

import math
from typing import NamedTuple

from scipy.special import gammaincinv

_TAIL = 0.025
_CONFLICT = 0.01


class Rate(NamedTuple):
    """Per year, with its 95% interval."""

    rate_per_year: float
    rate_low: float
    rate_high: float


def rate_of(failures: float, years: float) -> Rate:
    if not years > 0:
        return Rate(math.nan, math.nan, math.nan)
    low = gammaincinv(failures, _TAIL) if failures else 0.0
    return Rate(failures / years, low / years, gammaincinv(failures + 1, 1 - _TAIL) / years)


def drawn_rate(failures: int, years: float, published: float) -> Rate:
    shape = failures + 1
    years += 1 / published
    return Rate(shape / years, *gammaincinv(shape, [_TAIL, 1 - _TAIL]) / years)


def contradicts(failures: int, years: float, published: float) -> bool:
    """Whether the prior gives so many failures, or so few, a chance of under 1 in 100.

    Under an exponential prior the count is geometric: it is `n` or more with the chance `q ** n`.
    """
    q = published * years / (1 + published * years)
    return min(q**failures, 1 - q ** (failures + 1)) < _CONFLICT


def spread_of(rate: float, shape: float) -> tuple[float, float]:
    """The 5% and 95% points of the gamma law that has this mean and shape."""
    low, high = gammaincinv(shape, [0.05, 0.95]) * rate / shape
    return float(low), float(high)
