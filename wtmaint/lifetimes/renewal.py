"""Renewal theory for Weibull lives that are rounded up to whole months.

With the cumulative hazard `H(x) = (x / scale) ** shape`, a life outlasts month `x` with chance
`S(x) = exp(-H(x))`, and a part of age `x` fails within a month with chance `1 - S(x + 1) / S(x)`.
The mean life is the sum of `S(x)` from 0. If each failure is renewed at once, the chance `u(t)` of
a failure in month `t` solves `u(t) = sum over x of (S(x - 1) - S(x)) * u(t - x)`, with `u(0) = 1`.
"""

import math

import numpy as np
from scipy.special import gamma, gammaincc

from wtmaint.lifetimes.weibull import Lifetime
from wtmaint.numerics.arrays import Floats
from wtmaint.numerics.kernel import inlined, kernel

LONGEST_LIFE = 2**30


def survival(life: Lifetime, months: int) -> Floats:
    """P(life > x), for x from 0 to `months`."""
    return np.exp(-_cumulative_hazard(life, months))


def hazard(life: Lifetime, months: int) -> Floats:
    """The chance that a unit of age x fails within a month, for x below `months`."""
    with np.errstate(invalid="ignore"):
        return np.nan_to_num(-np.expm1(-np.diff(_cumulative_hazard(life, months))), nan=1.0)


def lumped_hazard(life: Lifetime, ages: int) -> Floats:
    """As `hazard`, but the last age stands for all older ones, and keeps the mean life exact."""
    chances = hazard(life, ages)
    if (beyond := months_beyond(life, ages - 1)) > 1e-200:
        chances[-1] = min(1.0, survival(life, ages - 1)[-1] / beyond)
    return chances


def months_beyond(life: Lifetime, age: int) -> float:
    """The sum of the survival from `age` on. From 0, that is the mean life."""
    last = max(age, life.months_until(1e-16))
    scale = life.scale("months")
    summed = survival(life, last)
    # Beyond the last month that is summed, the integral of the survival stands in for its sum.
    share_left = gammaincc(1 / life.shape, _cumulative_hazard(life, last)[-1])
    integral = scale * gamma(1 + 1 / life.shape) * share_left if share_left else 0.0
    return float(min(summed[age:last].sum() + summed[last] / 2 + integral, 1e300))


@inlined
def whole_life(shape: float, scale: float, age: int, draw: float) -> int:
    """The life in months of a unit that has lasted to `age`, for a uniform random `draw`."""
    total_hazard = ((age / scale) ** shape if age else 0.0) - math.log(draw)
    # A square root is far quicker than a general power.
    life = math.sqrt(total_hazard) if shape == 2 else total_hazard ** (1 / shape)
    return max(age + 1, math.ceil(min(scale * life, LONGEST_LIFE)))


@kernel
def renewal_density(survival: Floats, months: int) -> Floats:
    """The chance of a failure in each month after a renewal, when each is renewed at once."""
    first_failure = survival[:-1] - survival[1:]
    density = np.zeros(months + 1)
    density[0] = 1.0
    for month in range(1, months + 1):
        for life in range(1, min(month, len(first_failure)) + 1):
            density[month] += first_failure[life - 1] * density[month - life]
    return np.minimum(density, 1.0)


def _cumulative_hazard(life: Lifetime, months: int) -> Floats:
    with np.errstate(over="ignore"):
        return (np.arange(months + 1) / life.scale("months")) ** life.shape
