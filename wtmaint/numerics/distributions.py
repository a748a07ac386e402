"""The few distributions that short runs need, in which importing SciPy would be a tenth."""

import math
from statistics import NormalDist

import numpy as np

from wtmaint.numerics.arrays import Floats

_SERIES_HOLDS_FROM = 50


def normal_below(scores: Floats) -> Floats:
    """The chance that a standard normal number lies below each."""
    return np.asarray(np.vectorize(math.erfc, [float])(scores / -math.sqrt(2)) / 2)


def normal_scores(chances: Floats) -> Floats:
    """Its inverse, for chances strictly between 0 and 1."""
    return np.asarray(np.vectorize(NormalDist().inv_cdf, [float])(chances))


def student_95(freedom: int) -> float:
    """The half-width of a 95% interval, in standard errors.

    Abramowitz and Stegun's series 26.7.5 gives it to eight digits, unless the sample is small.
    """
    if freedom < _SERIES_HOLDS_FROM:
        from scipy.special import stdtrit

        return float(stdtrit(freedom, 0.975))
    z = NormalDist().inv_cdf(0.975)
    terms = ((1,), (1, 1), (5, 16, 3), (3, 19, 17, -15), (79, 776, 1482, -1920, -945))
    divisors = (1, 4, 96, 384, 92160)
    return z * sum(
        float(np.polyval(term, z * z)) / divisor / freedom**power
        for power, (term, divisor) in enumerate(zip(terms, divisors, strict=True))
    )
