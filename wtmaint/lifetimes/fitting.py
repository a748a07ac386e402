"""Weibull maximum likelihood, with intervals from the profile likelihood.

The profile of one parameter is the log-likelihood at the best value of the other. Its 95% interval
holds the values at which the profile lies within 1.92 of its peak, which is half of the 95% point
of chi-squared with one degree of freedom. Every search is in one dimension, in logarithms.

Where most ages are unknown, the likelihood can have a peak for each number of unseen renewals.
An interval then spans all the peaks that are high enough. If few failures have a known age, the
rule of 1.92 covers too rarely, so the intervals span the joint 95% region of both parameters.
"""

import functools
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.optimize import brentq, minimize_scalar
from scipy.special import chdtrc

from wtmaint.lifetimes.likelihood import KnownAges, UnknownAges
from wtmaint.lifetimes.lives import Lives
from wtmaint.lifetimes.verdict import ENOUGH_FAILURES, FEWEST_FAILURES, Verdict
from wtmaint.numerics.arrays import Floats

_DROP = 3.841458820694124 / 2
_JOINT_DROP = -math.log(0.05)
LOG_SHAPES = (math.log(0.02), math.log(100.0))
_LOG_SCALE_REACH = 25.0
_SCANNED_LOG_SHAPES = np.log([0.02, 0.3, 0.6, 1, 1.5, 2.2, 3.3, 5, 8, 15, 100])
_SCANNED_LOG_SCALE_STEPS = np.linspace(-1.2, 1.2, 17)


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


@dataclass(frozen=True)
class Trend:
    """A quick fit without intervals, for comparing two readings of the same records."""

    shape: float
    scale: float
    log_likelihood: float
    gain: float
    """How far the log-likelihood exceeds that of failures at a constant rate."""

    @property
    def verdict(self) -> Verdict:
        if self.gain <= _DROP:
            return Verdict.NO_CLEAR_WEAR
        return Verdict.WEARS_OUT if self.shape > 1 else Verdict.FAILS_YOUNG


class _Profile:
    """The profiles of lives of known ages. The scale is relative to the oldest age."""

    def __init__(self, lives: Lives) -> None:
        self.oldest = lives.oldest
        self.known = KnownAges(lives, self.oldest)
        self.exact_failures = self.known.exact_failures
        self.drop = _DROP

    def log_likelihood(self, log_shape: float, log_scale: float) -> float:
        return self.known(log_shape, log_scale)

    def in_own_unit(self, log_likelihood: float) -> float:
        """Undo the scaling of the ages, which changes the density at each exact failure."""
        return log_likelihood - self.exact_failures * math.log(self.oldest)

    def best_log_shape(self, function: Callable[[float], float], within: float) -> float:
        return _peak(function, *LOG_SHAPES, within)

    def best_log_scale(self, log_shape: float) -> float:
        shape = math.exp(log_shape)
        if not len(self.known.between_bounds):
            return self.known.best_log_scale(shape)
        # Search in shape * log(scale), in which the peak has the same width at any shape.
        return _peak(lambda x: self.log_likelihood(log_shape, x / shape), -60.0, 40.0) / shape

    def by_shape(self, log_shape: float) -> float:
        return self.log_likelihood(log_shape, self.best_log_scale(log_shape))

    def by_scale(self, log_scale: float) -> float:
        log_shape = self.best_log_shape(lambda x: self.log_likelihood(x, log_scale), 1e-5)
        return self.log_likelihood(log_shape, log_scale)

    def inside(
        self, log_shape: float, log_scale: float, best: float
    ) -> tuple[list[float], list[float]]:
        """Log shapes and log scales inside the intervals, from which to search for their ends."""
        return [log_shape], [log_scale]


class _ProfileWithUnknownAges(_Profile):
    """Here there may be several peaks, so each search first scans its range."""

    def __init__(self, lives: Lives, unknown: Lives) -> None:
        super().__init__(lives)
        self.unknown = UnknownAges(unknown, self.oldest)
        if self.exact_failures < ENOUGH_FAILURES:
            self.drop = _JOINT_DROP
        self.exact_failures += unknown.failures
        # The scale lies near those of two extremes: never renewed, and renewed as the log began.
        just_renewed = unknown.rows.copy()
        just_renewed[:, :3] -= unknown.entry[:, None]
        self.extremes = [
            KnownAges(Lives.of(np.vstack([lives.rows, rows])), self.oldest)
            for rows in (unknown.rows, just_renewed)
        ]

    def log_likelihood(self, log_shape: float, log_scale: float) -> float:
        return self.known(log_shape, log_scale) + self.unknown(log_shape, log_scale)

    def best_log_shape(self, function: Callable[[float], float], within: float) -> float:
        return _highest_peak(function, _SCANNED_LOG_SHAPES)

    def best_log_scale(self, log_shape: float) -> float:
        shape = math.exp(log_shape)
        extremes = [extreme.best_log_scale(shape) for extreme in self.extremes]
        margin = 0.5 / min(shape, 1.0)
        scanned = np.linspace(
            min(extremes) - margin, max(extremes) + margin, 8 + min(round(shape), 8)
        )
        return _highest_peak(lambda x: self.log_likelihood(log_shape, x), scanned)

    def inside(
        self, log_shape: float, log_scale: float, best: float
    ) -> tuple[list[float], list[float]]:
        lowest = best - self.drop
        shapes = [x for x in _SCANNED_LOG_SHAPES if self.by_shape(x) > lowest]
        scales = [x for x in log_scale + _SCANNED_LOG_SCALE_STEPS if self.by_scale(x) > lowest]
        return [log_shape, *shapes], [log_scale, *scales]


def profile_of(lives: Lives) -> _Profile:
    unknown = lives.unknown_age
    return _Profile(lives) if unknown is None else _ProfileWithUnknownAges(lives, unknown)


def fit_weibull(lives: Lives) -> Fit | None:
    """The likeliest law, or None if the lives do not determine one, as when all end at one age."""
    if not _can_be_fitted(lives):
        return None
    profile = profile_of(lives)
    log_shape = profile.best_log_shape(profile.by_shape, 1e-10)
    log_scale = profile.best_log_scale(log_shape)
    best = profile.log_likelihood(log_shape, log_scale)
    if abs(log_scale) > _LOG_SCALE_REACH or max(map(profile.by_shape, LOG_SHAPES)) > best - 1e-6:
        return None
    shapes, scales = profile.inside(log_shape, log_scale, best)

    def end(of: Callable[[float], float], inner: float, limit: float) -> float:
        return _interval_end(of, inner, limit, best, profile.drop)

    return Fit(
        shape=math.exp(log_shape),
        scale=profile.oldest * math.exp(log_scale),
        log_likelihood=profile.in_own_unit(best),
        shape_low=end(profile.by_shape, min(shapes), LOG_SHAPES[0]),
        shape_high=end(profile.by_shape, max(shapes), LOG_SHAPES[1]),
        scale_low=profile.oldest * end(profile.by_scale, min(scales), log_scale - _LOG_SCALE_REACH),
        scale_high=profile.oldest
        * end(profile.by_scale, max(scales), log_scale + _LOG_SCALE_REACH),
    )


def fit_trend(lives: Lives) -> Trend | None:
    """The trend among the lives of known ages, or None if they hold too few failures."""
    lives = replace(lives, unknown_age=None)
    if not _can_be_fitted(lives):
        return None
    profile = _Profile(lives)
    log_shape = profile.best_log_shape(profile.by_shape, 1e-3)
    log_scale = profile.best_log_scale(log_shape)
    best = profile.log_likelihood(log_shape, log_scale)
    scale = profile.oldest * math.exp(np.clip(log_scale, -300.0, 300.0))
    return Trend(math.exp(log_shape), scale, profile.in_own_unit(best), best - profile.by_shape(0))


def chance_of_trend(lives: Lives, fit: Fit) -> float:
    """The p-value of the likelihood-ratio test of a shape of 1, which is a constant rate."""
    profile = profile_of(lives)
    return _chance_of_gain(fit.log_likelihood - profile.in_own_unit(profile.by_shape(0.0)))


def common_trend(all_lives: Sequence[Lives]) -> tuple[float, float]:
    """The one shape that best fits several components, each with its own scale; and its p-value."""
    profiles = [_Profile(lives) for lives in all_lives if lives.failures]

    def by_shape(log_shape: float) -> float:
        return sum(profile.by_shape(log_shape) for profile in profiles)

    log_shape = _peak(by_shape, *LOG_SHAPES, 1e-5)
    return math.exp(log_shape), _chance_of_gain(by_shape(log_shape) - by_shape(0.0))


def _chance_of_gain(gain: float) -> float:
    return float(chdtrc(1, 2 * max(gain, 0.0)))


def _can_be_fitted(lives: Lives) -> bool:
    was_watched = lives.unknown_age is not None or bool((lives.lower > lives.entry).any())
    return lives.failures >= FEWEST_FAILURES and was_watched


def _peak(
    function: Callable[[float], float], low: float, high: float, within: float = 1e-10
) -> float:
    found = minimize_scalar(
        lambda x: -function(x), bounds=(low, high), method="bounded", options={"xatol": within}
    )
    return float(found.x)


def _highest_peak(function: Callable[[float], float], scanned: Floats) -> float:
    """The peak between the neighbours of the best of some points."""
    best = int(np.argmax([function(x) for x in scanned]))
    around = scanned[max(best - 1, 0) : best + 2]
    return _peak(function, around[0], around[-1], 1e-4)


def _interval_end(
    profile: Callable[[float], float], start: float, limit: float, best: float, drop: float
) -> float:
    """Where the profile is `drop` below `best`, between the logarithms `start` and `limit`."""

    @functools.cache
    def excess(x: float) -> float:
        """The square root makes this nearly linear, so that the search takes few steps."""
        return math.sqrt(max(best - profile(x), 0.0)) - math.sqrt(drop)

    inner = start
    for share in (0.004, 0.02, 0.1, 0.3, 1.0):
        outer = start + share * (limit - start)
        if excess(outer) > 0:
            return math.exp(brentq(excess, inner, outer, xtol=1e-8))
        inner = outer
    return math.nan
