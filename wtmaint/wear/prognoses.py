"""Noisy prognoses of a remaining life, and the Kalman filter that pools them.

A prognosis is the remaining life plus an error, which is Gaussian with the standard deviation s,
and has the correlation r with the error before it. Then n prognoses of one life are worth
m = 1 + (n - 1)(1 - r) / (1 + r) independent ones, and their estimate's standard error is
s / sqrt(m). The filter is fed the prognoses alone, so it knows no more than a policy could.

In these helpers of kernels, `count` is n: the prognoses of this life so far, with the new one.
"""

import math

from wtmaint.numerics.kernel import inlined


@inlined
def next_error(error: float, count: int, sd: float, correlation: float, normal: float) -> float:
    """The new prognosis's error, from the last one's and a standard normal number."""
    if count == 1:
        return sd * normal
    return correlation * error + math.sqrt(1 - correlation**2) * sd * normal


@inlined
def next_estimate(
    estimate: float, last_prognosis: float, prognosis: float, count: int, correlation: float
) -> float:
    """The estimate of the remaining life, after a new prognosis.

    The caller first lowers `estimate` and `last_prognosis` by the days that the part has run since.
    """
    if count == 1:
        return prognosis
    expected = estimate + correlation * (last_prognosis - estimate)
    gain = 1 / ((1 + correlation) * _independent_prognoses(count, correlation))
    return estimate + gain * (prognosis - expected)


@inlined
def standard_error(count: int, sd: float, correlation: float) -> float:
    """Of the estimate."""
    return sd / math.sqrt(_independent_prognoses(count, correlation))


@inlined
def _independent_prognoses(count: int, correlation: float) -> float:
    return 1 + (count - 1.0) * (1 - correlation) / (1 + correlation)
