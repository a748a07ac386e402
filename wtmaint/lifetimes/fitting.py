"""Weibull maximum likelihood, with intervals from the profile likelihood."""

import functools
import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq, minimize_scalar
from scipy.special import logsumexp

from wtmaint.lifetimes.lives import Lives
from wtmaint.lifetimes.verdict import FEWEST_FAILURES
from wtmaint.numerics.arrays import Floats

_DROP = 3.841458820694124 / 2  # Half of chi-squared's 95% point, at one degree of freedom.
_LOG_SHAPES = (math.log(0.02), math.log(100.0))
_LOG_SCALE_REACH = 25.0


@dataclass(frozen=True)
class Fit:
    """The intervals are 95% ones. An end that the records leave open is NaN."""

    shape: float
    scale: float
    log_likelihood: float
    shape_low: float
    shape_high: float
    scale_low: float
    scale_high: float


class _Likelihood:
    """In the logarithms of the shape and the scale, with ages relative to the oldest."""

    def __init__(self, lives: Lives) -> None:
        ended = np.isfinite(lives.upper)
        self.oldest = float(max(lives.lower.max(), lives.upper[ended].max()))
        with np.errstate(divide="ignore"):
            self.lower, self.upper, self.entry = (
                np.log(t / self.oldest) for t in (lives.lower, lives.upper, lives.entry)
            )
        self.count, self.exact = lives.count, lives.lower == lives.upper
        self.between, self.late = np.flatnonzero(ended & ~self.exact), np.flatnonzero(lives.entry)
        self.failures = float(self.count[self.exact].sum())
        self.log_ages = float(self.count[self.exact] @ self.lower[self.exact])

    def __call__(self, log_shape: float, log_scale: float) -> float:
        shape = math.exp(log_shape)

        def hazard_until(log_age: Floats) -> Floats:
            return np.exp(np.minimum(shape * (log_age - log_scale), 600.0))

        lower = hazard_until(self.lower)
        value = self.failures * (log_shape - shape * log_scale) + (shape - 1) * self.log_ages
        within = hazard_until(self.upper[self.between]) - lower[self.between]
        lower[self.late] -= hazard_until(self.entry[self.late])
        value -= float(self.count @ lower)
        return float(value + self.count[self.between] @ np.log(-np.expm1(-within) + 1e-300))

    def best_log_scale(self, log_shape: float) -> float:
        shape = math.exp(log_shape)
        if len(self.between):  # In shape x log(scale) the likelihood has one width at any shape.
            return _peak(lambda x: self(log_shape, x / shape), -60.0, 40.0) / shape
        watched = self.lower > self.entry
        spans = -np.expm1(shape * (self.entry[watched] - self.lower[watched])) * self.count[watched]
        return (
            float(logsumexp(shape * self.lower[watched], b=spans) - math.log(self.failures)) / shape
        )

    def by_shape(self, log_shape: float) -> float:
        return self(log_shape, self.best_log_scale(log_shape))

    def by_scale(self, log_scale: float) -> float:
        return self(_peak(lambda x: self(x, log_scale), *_LOG_SHAPES, 1e-5), log_scale)


def fit_weibull(lives: Lives) -> Fit | None:
    """None where the records do not determine a law, as when all lives end at one age."""
    if lives.failures < FEWEST_FAILURES or not (lives.lower > lives.entry).any():
        return None
    likelihood = _Likelihood(lives)
    log_shape = _peak(likelihood.by_shape, *_LOG_SHAPES)
    log_scale = likelihood.best_log_scale(log_shape)
    best = likelihood(log_shape, log_scale)
    if (
        abs(log_scale) > _LOG_SCALE_REACH
        or max(map(likelihood.by_shape, _LOG_SHAPES)) > best - 1e-6
    ):
        return None
    shapes = [_edge(likelihood.by_shape, log_shape, end, best) for end in _LOG_SHAPES]
    reaches = (log_scale - _LOG_SCALE_REACH, log_scale + _LOG_SCALE_REACH)
    scales = [
        likelihood.oldest * _edge(likelihood.by_scale, log_scale, end, best) for end in reaches
    ]
    in_own_unit = best - likelihood.failures * math.log(likelihood.oldest)
    return Fit(
        math.exp(log_shape), likelihood.oldest * math.exp(log_scale), in_own_unit, *shapes, *scales
    )


def _peak(
    function: Callable[[float], float], low: float, high: float, within: float = 1e-10
) -> float:
    found = minimize_scalar(
        lambda x: -function(x), bounds=(low, high), method="bounded", options={"xatol": within}
    )
    return float(found.x)


def _edge(profile: Callable[[float], float], peak: float, end: float, best: float) -> float:
    """Where the profile has fallen by `_DROP`, between the logarithms `peak` and `end`."""

    @functools.cache
    def beyond(x: float) -> float:
        """Nearly linear, by the root, so that the search takes few steps."""
        return math.sqrt(max(best - profile(x), 0.0)) - math.sqrt(_DROP)

    inner = peak
    for share in (0.004, 0.02, 0.1, 0.3, 1.0):
        if beyond(outer := peak + share * (end - peak)) > 0:
            return math.exp(brentq(beyond, inner, outer, xtol=1e-8))
        inner = outer
    return math.nan
