"""What a fit leaves open: the joint law of the shape and the scale, from the likelihood.

The prior is flat in the logarithms of both. For complete samples that makes every interval cover
exactly as often as it claims. The law is kept as quantiles: those of the shape, and for each of
these the quantiles of the scale.
"""

import math
from collections.abc import Callable

import numpy as np
from scipy.integrate import cumulative_trapezoid
from scipy.interpolate import PchipInterpolator
from scipy.special import ndtr

from wtmaint.lifetimes.fitting import LOG_SHAPES, Fit, profile_of
from wtmaint.lifetimes.lives import Lives
from wtmaint.lifetimes.weibull import SCORES
from wtmaint.numerics.arrays import Floats

_NEGLIGIBLE = 8.0
"""A log density this far below its peak is four standard deviations out."""
_MOST_STEPS = 60
_FINE_POINTS = 400


def quantiles_of_fit(lives: Lives, fit: Fit) -> tuple[Floats, Floats]:
    """The shapes at each of `SCORES`, and [shape, score] the scales, in the lives' own unit."""
    profile = profile_of(lives)
    # Where ages are unknown there may be several peaks, so a walk covers the whole interval.
    ends = np.log(np.array([fit.scale_low, fit.scale_high]) / profile.oldest)
    log_scale_ends = ends[~np.isnan(ends)] if lives.unknown_age else ends[:0]

    def scales_given(log_shape: float) -> tuple[float, Floats]:
        step = 0.8 / (math.exp(log_shape) * math.sqrt(lives.failures))
        return _integrated(
            lambda log_scale: profile.log_likelihood(log_shape, log_scale),
            profile.best_log_scale(log_shape),
            step,
            covering=log_scale_ends,
        )

    log_shape_ends = np.log([fit.shape_low, fit.shape_high])
    log_shape_ends = log_shape_ends[~np.isnan(log_shape_ends)]
    step = np.abs(log_shape_ends - math.log(fit.shape)).min(initial=1.0) / 2.5
    _, log_shapes = _integrated(
        lambda log_shape: scales_given(log_shape)[0],
        math.log(fit.shape),
        step,
        covering=log_shape_ends,
        limits=LOG_SHAPES,
    )
    log_scales = np.array([scales_given(log_shape)[1] for log_shape in log_shapes])
    return np.exp(log_shapes), profile.oldest * np.exp(log_scales.clip(-600, 600))


def _integrated(
    log_density: Callable[[float], float],
    start: float,
    step: float,
    covering: Floats,
    limits: tuple[float, float] = (-math.inf, math.inf),
) -> tuple[float, Floats]:
    """The logarithm of a density's integral, and its quantiles at `SCORES`.

    It walks both ways from `start`, past the points of `covering`, until the density is negligible.
    """
    found = {start: log_density(start)}
    for way in (-1, 1):
        for count in range(1, _MOST_STEPS + 1):
            point = min(max(start + way * count * step, limits[0]), limits[1])
            found[point] = log_density(point)
            is_negligible = found[point] < max(found.values()) - _NEGLIGIBLE
            if point in limits or (is_negligible and (way * (point - covering) >= 0).all()):
                break
    points, logs = np.transpose(sorted(found.items()))
    fine = np.linspace(points[0], points[-1], _FINE_POINTS)
    relative = np.maximum(logs - logs.max(), -100.0)
    below = cumulative_trapezoid(np.exp(PchipInterpolator(points, relative)(fine)), fine, initial=0)
    return logs.max() + math.log(below[-1]), np.interp(ndtr(SCORES), below / below[-1], fine)
