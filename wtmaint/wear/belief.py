"""Readings of a blade's damage, and the posterior over its coating and damage that they give.

A coating erodes f times as fast as an average one, where f is lognormal with mean 1. For each of
a grid of coatings, a Kalman filter follows the damage, whose noise is the weather's. The grid is
touched only at a reading or a repair. Between two, the posterior's moments move in closed form.

The functions are helpers of kernels, and work in place on one blade's `Belief`.
"""

import math
from enum import IntEnum
from typing import NamedTuple, TypeVar

import numpy as np

from wtmaint.numerics.arrays import Floats, record
from wtmaint.numerics.kernel import inlined, outlined
from wtmaint.numerics.streams import normal

Numbers = TypeVar("Numbers", float, Floats)

GRID = np.linspace(-3.5, 4.5, 17)
"""The coatings, in standard deviations."""


class Moment(IntEnum):
    """The entries of `Belief.moments`."""

    # Means over the posterior, as it stood after the last reading:
    FACTOR = 0
    FACTOR_SQUARED = 1
    DAMAGE = 2
    DAMAGE_SQUARED = 3
    DAMAGE_TIMES_FACTOR = 4
    # An average coating's growth since then:
    GROWTH = 5
    GROWTH_VARIANCE = 6


_MOMENTS = len(Moment)


class Belief(NamedTuple):
    """One blade's posterior, as it stood after the last reading. A `BELIEF` record serves too."""

    factors: Floats
    """[coating]: its rate over an average coating's."""
    weights: Floats
    """[coating]: its probability."""
    means: Floats
    """[coating]: the mean of the damage, if that is the coating."""
    variances: Floats
    """[coating]: the variance of the damage."""
    moments: Floats
    """[`Moment`]"""


BELIEF = record(
    factors=(float, len(GRID)),
    weights=(float, len(GRID)),
    means=(float, len(GRID)),
    variances=(float, len(GRID)),
    moments=(float, _MOMENTS),
)


@inlined
def coating_factors(spread: float, coatings: Numbers) -> Numbers:
    """The rates of coatings that are given in standard deviations. They average 1."""
    factors: Numbers = np.exp(spread * coatings - spread**2 / 2)
    return factors


@inlined
def draw_reading(key: np.uint64, draw: int, damage: float, error: float) -> float:
    """The damage plus a Gaussian error, drawn again until it lies in [0, 1].

    It may use any number of the key's draws from `draw` on. The damage must lie in [0, 1].
    """
    reading = -1.0
    while not 0 <= reading <= 1:
        reading = damage + error * normal(key, draw)
        draw += 1
    return reading


@inlined
def draw_repaired_damage(key: np.uint64, draw: int, mean: float, sd: float) -> float:
    """The damage that a repair leaves."""
    return min(max(mean + sd * normal(key, draw), 0.0), 1.0)


@outlined
def set_to_prior(belief: Belief, spread: float) -> None:
    """Start with a new blade, the logarithm of whose rate has this standard deviation."""
    for k in range(len(GRID)):
        belief.factors[k] = coating_factors(spread, GRID[k])
    forget(belief)


@inlined
def forget(belief: Belief) -> None:
    """Go back to the prior of a new blade, with the factors that the belief has."""
    for k in range(len(GRID)):
        belief.weights[k] = math.exp(-(GRID[k] ** 2) / 2)
    reset(belief, 0.0, 0.0)


@outlined
def reset(belief: Belief, damage: float, sd: float) -> None:
    """Set the damage, as a repair does, and keep what is known of the coating."""
    for k in range(len(GRID)):
        belief.means[k] = damage
        belief.variances[k] = sd**2
    summarise(belief)


@outlined
def read(belief: Belief, reading: float, error: float) -> None:
    """Update each coating's filter with a reading, and its weight with the reading's likelihood."""
    growth = belief.moments[Moment.GROWTH]
    growth_variance = belief.moments[Moment.GROWTH_VARIANCE]
    for k in range(len(GRID)):
        mean = min(belief.means[k] + belief.factors[k] * growth, 1.0)
        variance = belief.variances[k] + belief.factors[k] ** 2 * growth_variance
        total = variance + error**2 + 1e-8
        # Readings outside 0 to 1 are drawn again. A logistic curve approximates their odds.
        outside = math.exp(-1.702 * min(mean, 1 - mean) / math.sqrt(total))
        likelihood = math.exp(-((reading - mean) ** 2) / (2 * total)) / math.sqrt(total)
        belief.weights[k] *= likelihood * (1 + outside) + 1e-30
        belief.means[k] = mean + variance / total * (reading - mean)
        belief.variances[k] = variance * (1 - variance / total)
    summarise(belief)


@inlined
def grow(belief: Belief, growth: float, variance: float) -> None:
    """Add a period in which an average coating's damage grows with this mean and variance."""
    belief.moments[Moment.GROWTH] += growth
    belief.moments[Moment.GROWTH_VARIANCE] += variance


@inlined
def today(belief: Belief) -> tuple[float, float, float, float]:
    """The damage's mean and standard deviation, and then those of the coating's factor."""
    growth = belief.moments[Moment.GROWTH]
    factor = belief.moments[Moment.FACTOR]
    factor_squared = belief.moments[Moment.FACTOR_SQUARED]
    damage = belief.moments[Moment.DAMAGE] + factor * growth
    damage_squared = belief.moments[Moment.DAMAGE_SQUARED]
    damage_squared += 2 * growth * belief.moments[Moment.DAMAGE_TIMES_FACTOR]
    damage_squared += factor_squared * (growth**2 + belief.moments[Moment.GROWTH_VARIANCE])
    damage_sd = math.sqrt(max(damage_squared - damage**2, 0.0))
    factor_sd = math.sqrt(max(factor_squared - factor**2, 0.0))
    return min(damage, 1.0), min(damage_sd, 0.5), factor, factor_sd


@outlined
def summarise(belief: Belief) -> None:
    """Normalise the weights, work out the moments, and set the growth since then to none."""
    total = 0.0
    for k in range(len(GRID)):
        total += belief.weights[k]
    for column in range(_MOMENTS):
        belief.moments[column] = 0.0
    for k in range(len(GRID)):
        weight = belief.weights[k] / total
        factor = belief.factors[k]
        mean = belief.means[k]
        belief.weights[k] = weight
        belief.moments[Moment.FACTOR] += weight * factor
        belief.moments[Moment.FACTOR_SQUARED] += weight * factor**2
        belief.moments[Moment.DAMAGE] += weight * mean
        belief.moments[Moment.DAMAGE_SQUARED] += weight * (mean**2 + belief.variances[k])
        belief.moments[Moment.DAMAGE_TIMES_FACTOR] += weight * mean * factor
