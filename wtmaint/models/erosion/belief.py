"""A posterior over the coating's rate and the damage, from the readings alone.

For each of a grid of coatings, a Kalman filter follows the damage, whose noise is the weather's.
The grid is touched only at a reading; between two, the posterior's moments move in closed form.
"""

import math
from typing import NamedTuple

import numpy as np

from wtmaint.models.erosion.parameters import Turbine
from wtmaint.numerics.arrays import Floats
from wtmaint.numerics.kernel import inlined, kernel

SCORES = np.linspace(-3.5, 4.5, 17)
"""The grid of coatings, in standard deviations."""
_FACTOR, _FACTOR_SQUARED, _DAMAGE, _DAMAGE_SQUARED, _PRODUCT, _GROWTH, _VARIANCE = range(7)


class Belief(NamedTuple):
    """As it stood after the last reading."""

    factors: Floats
    """[coating]: its rate over the average one's."""
    weights: Floats
    """[episode, coating], as are the damage's next two."""
    means: Floats
    variances: Floats
    moments: Floats
    """[episode, which]: five means over the posterior, and an average coating's growth since."""


def coating_factors(spread: float, scores: Floats) -> Floats:
    return np.asarray(np.exp(spread * scores - spread**2 / 2))


def blank(turbine: Turbine, rows: int) -> Belief:
    weights, means, variances = (np.zeros((rows, len(SCORES))) for _ in range(3))
    factors = coating_factors(turbine.spread, SCORES)
    return Belief(factors, weights, means, variances, np.zeros((rows, _VARIANCE + 1)))


def by_coating(belief: Belief) -> tuple[Floats, Floats]:
    """[episode, coating]: the damage's mean and standard deviation today."""
    growth, noise = belief.moments[:, _GROWTH, None], belief.moments[:, _VARIANCE, None]
    variances = belief.variances + belief.factors**2 * noise
    return belief.means + belief.factors * growth, np.sqrt(variances) + 1e-9


def of_one(belief: Belief, row: int) -> Belief:
    """A view of one episode."""
    return Belief(belief.factors, *(array[row : row + 1] for array in belief[1:]))


def condition(belief: Belief, row: int, has_stopped: bool) -> None:
    """Learn from whether the turbine still runs. After years, that rules out many coatings."""
    from scipy.special import log_ndtr

    (means,), (deviations,) = by_coating(of_one(belief, row))
    fits = log_ndtr((means - 1 if has_stopped else 1 - means) / deviations)
    fits += np.log(belief.weights[row] + 1e-300)
    belief.weights[row] = np.exp(fits - fits.max())
    belief.means[row], belief.variances[row] = means, deviations**2
    _summarise(belief, row)


@kernel
def begin(belief: Belief, row: int) -> None:
    for k in range(len(SCORES)):
        belief.weights[row, k] = math.exp(-(SCORES[k] ** 2) / 2)
    reset(belief, row, 0.0, 0.0)


@kernel
def reset(belief: Belief, row: int, damage: float, sd: float) -> None:
    """A repair sets the damage, and leaves the coating as it is."""
    for k in range(len(SCORES)):
        belief.means[row, k], belief.variances[row, k] = damage, sd**2
    _summarise(belief, row)


@kernel
def read(belief: Belief, row: int, reading: float, error: float) -> None:
    growth, noise = belief.moments[row, _GROWTH], belief.moments[row, _VARIANCE]
    for k in range(len(SCORES)):
        mean = min(belief.means[row, k] + belief.factors[k] * growth, 1.0)
        variance = belief.variances[row, k] + belief.factors[k] ** 2 * noise
        total = variance + error**2 + 1e-8
        # Readings outside 0 to 1 are drawn again. A logistic curve stands in for that share.
        outside = math.exp(-1.702 * min(mean, 1 - mean) / math.sqrt(total))
        likelihood = math.exp(-((reading - mean) ** 2) / (2 * total)) / math.sqrt(total)
        belief.weights[row, k] *= likelihood * (1 + outside) + 1e-30
        belief.means[row, k] = mean + variance / total * (reading - mean)
        belief.variances[row, k] = variance * (1 - variance / total)
    _summarise(belief, row)


@inlined
def age(moments: Floats, row: int, growth: float, variance: float) -> None:
    moments[row, _GROWTH] += growth
    moments[row, _VARIANCE] += variance


@inlined
def today(moments: Floats, row: int) -> tuple[float, float, float, float]:
    """The damage's mean and standard deviation, and then those of the coating's factor."""
    growth, factor, squared = (
        moments[row, _GROWTH],
        moments[row, _FACTOR],
        moments[row, _FACTOR_SQUARED],
    )
    mean = moments[row, _DAMAGE] + factor * growth
    second = moments[row, _DAMAGE_SQUARED] + 2 * growth * moments[row, _PRODUCT]
    second += squared * (growth**2 + moments[row, _VARIANCE])
    spread, doubt = math.sqrt(max(second - mean**2, 0.0)), math.sqrt(max(squared - factor**2, 0.0))
    return min(mean, 1.0), min(spread, 0.5), factor, doubt


@kernel
def _summarise(belief: Belief, row: int) -> None:
    total = 0.0
    for k in range(len(SCORES)):
        total += belief.weights[row, k]
    for which in range(_VARIANCE + 1):
        belief.moments[row, which] = 0.0
    for k in range(len(SCORES)):
        belief.weights[row, k] = weight = belief.weights[row, k] / total
        factor, mean = belief.factors[k], belief.means[row, k]
        belief.moments[row, _FACTOR] += weight * factor
        belief.moments[row, _FACTOR_SQUARED] += weight * factor**2
        belief.moments[row, _DAMAGE] += weight * mean
        belief.moments[row, _DAMAGE_SQUARED] += weight * (mean**2 + belief.variances[row, k])
        belief.moments[row, _PRODUCT] += weight * mean * factor
