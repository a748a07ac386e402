"""A posterior over the coating's rate and the damage, from the readings alone.

For each of a grid of coatings, a Kalman filter follows the damage, whose noise is the weather's.
The grid is touched only at a reading. Between two, the posterior's moments move in closed form.
"""

import math
from enum import IntEnum
from typing import NamedTuple

import numpy as np
from scipy.special import log_ndtr

from wtmaint.models.erosion.parameters import Turbine
from wtmaint.numerics.arrays import Floats
from wtmaint.numerics.kernel import inlined, kernel

GRID = np.linspace(-3.5, 4.5, 17)
"""The coatings, in standard deviations."""


class _Moment(IntEnum):
    """The columns of `Belief.moments`."""

    # Means over the posterior, as it stood after the last reading:
    FACTOR = 0
    FACTOR_SQUARED = 1
    DAMAGE = 2
    DAMAGE_SQUARED = 3
    DAMAGE_TIMES_FACTOR = 4
    # An average coating's growth since then:
    GROWTH = 5
    GROWTH_VARIANCE = 6


_MOMENTS = len(_Moment)


class Belief(NamedTuple):
    """The posterior as it stood after the last reading."""

    factors: Floats
    """[coating]: its rate over an average coating's."""
    weights: Floats
    """[episode, coating]: its probability."""
    means: Floats
    """[episode, coating]: the mean of the damage, if that is the coating."""
    variances: Floats
    """[episode, coating]: the variance of the damage."""
    moments: Floats
    """[episode, `_Moment`]"""


def coating_factors(spread: float, coatings: Floats) -> Floats:
    """The rates of coatings that are given in standard deviations. They average 1."""
    return np.asarray(np.exp(spread * coatings - spread**2 / 2))


def blank(turbine: Turbine, episodes: int) -> Belief:
    return Belief(
        factors=coating_factors(turbine.spread, GRID),
        weights=np.zeros((episodes, len(GRID))),
        means=np.zeros((episodes, len(GRID))),
        variances=np.zeros((episodes, len(GRID))),
        moments=np.zeros((episodes, _MOMENTS)),
    )


def damage_by_coating(belief: Belief, rows: int | slice = slice(None)) -> tuple[Floats, Floats]:
    """The damage's mean and standard deviation today, with a last axis for the coating."""
    growth = belief.moments[rows, _Moment.GROWTH, None]
    growth_variance = belief.moments[rows, _Moment.GROWTH_VARIANCE, None]
    variances = belief.variances[rows] + belief.factors**2 * growth_variance
    return belief.means[rows] + belief.factors * growth, np.sqrt(variances) + 1e-9


def condition(belief: Belief, row: int, has_stopped: bool) -> None:
    """Learn from whether the turbine still runs. After years, that rules out many coatings."""
    means, deviations = damage_by_coating(belief, row)
    log_weights = log_ndtr((means - 1 if has_stopped else 1 - means) / deviations)
    log_weights += np.log(belief.weights[row] + 1e-300)
    belief.weights[row] = np.exp(log_weights - log_weights.max())
    belief.means[row] = means
    belief.variances[row] = deviations**2
    _summarise(belief, row)


@kernel
def set_to_prior(belief: Belief, row: int) -> None:
    for k in range(len(GRID)):
        belief.weights[row, k] = math.exp(-(GRID[k] ** 2) / 2)
    reset(belief, row, 0.0, 0.0)


@kernel
def reset(belief: Belief, row: int, damage: float, sd: float) -> None:
    """Set the damage, as a repair does, and keep what is known of the coating."""
    for k in range(len(GRID)):
        belief.means[row, k] = damage
        belief.variances[row, k] = sd**2
    _summarise(belief, row)


@kernel
def read(belief: Belief, row: int, reading: float, error: float) -> None:
    """Update each coating's filter with a reading, and its weight with the reading's likelihood."""
    growth = belief.moments[row, _Moment.GROWTH]
    growth_variance = belief.moments[row, _Moment.GROWTH_VARIANCE]
    for k in range(len(GRID)):
        mean = min(belief.means[row, k] + belief.factors[k] * growth, 1.0)
        variance = belief.variances[row, k] + belief.factors[k] ** 2 * growth_variance
        total = variance + error**2 + 1e-8
        # Readings outside 0 to 1 are drawn again. A logistic curve approximates their odds.
        outside = math.exp(-1.702 * min(mean, 1 - mean) / math.sqrt(total))
        likelihood = math.exp(-((reading - mean) ** 2) / (2 * total)) / math.sqrt(total)
        belief.weights[row, k] *= likelihood * (1 + outside) + 1e-30
        belief.means[row, k] = mean + variance / total * (reading - mean)
        belief.variances[row, k] = variance * (1 - variance / total)
    _summarise(belief, row)


@inlined
def grow(moments: Floats, row: int, growth: float, variance: float) -> None:
    """Add a month in which an average coating's damage grows with this mean and variance."""
    moments[row, _Moment.GROWTH] += growth
    moments[row, _Moment.GROWTH_VARIANCE] += variance


@inlined
def today(moments: Floats, row: int) -> tuple[float, float, float, float]:
    """The damage's mean and standard deviation, and then those of the coating's factor."""
    growth = moments[row, _Moment.GROWTH]
    factor = moments[row, _Moment.FACTOR]
    factor_squared = moments[row, _Moment.FACTOR_SQUARED]
    damage = moments[row, _Moment.DAMAGE] + factor * growth
    damage_squared = moments[row, _Moment.DAMAGE_SQUARED]
    damage_squared += 2 * growth * moments[row, _Moment.DAMAGE_TIMES_FACTOR]
    damage_squared += factor_squared * (growth**2 + moments[row, _Moment.GROWTH_VARIANCE])
    damage_sd = math.sqrt(max(damage_squared - damage**2, 0.0))
    factor_sd = math.sqrt(max(factor_squared - factor**2, 0.0))
    return min(damage, 1.0), min(damage_sd, 0.5), factor, factor_sd


@kernel
def _summarise(belief: Belief, row: int) -> None:
    """Normalise the weights, work out the moments, and set the growth since then to none."""
    total = 0.0
    for k in range(len(GRID)):
        total += belief.weights[row, k]
    for column in range(_MOMENTS):
        belief.moments[row, column] = 0.0
    for k in range(len(GRID)):
        weight = belief.weights[row, k] / total
        factor = belief.factors[k]
        mean = belief.means[row, k]
        belief.weights[row, k] = weight
        belief.moments[row, _Moment.FACTOR] += weight * factor
        belief.moments[row, _Moment.FACTOR_SQUARED] += weight * factor**2
        belief.moments[row, _Moment.DAMAGE] += weight * mean
        belief.moments[row, _Moment.DAMAGE_SQUARED] += weight * (mean**2 + belief.variances[row, k])
        belief.moments[row, _Moment.DAMAGE_TIMES_FACTOR] += weight * mean * factor
