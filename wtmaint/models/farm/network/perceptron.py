"""A sparse perceptron that gives, for each column of the action, a factor on the rule's threshold.

Its signals are the features, and then the hidden units. Each unit, hidden or not, sums its own
links. A hidden unit passes on the positive part of its sum, and an output is the factor exp(sum).
With no weight on the outputs' links, every factor is 1.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from wtmaint.models.farm.network.features import NO_YARDSTICKS, Yardsticks, write_features
from wtmaint.numerics.arrays import Array, Floats, Ints
from wtmaint.numerics.kernel import outlined

_LARGEST_SUM = 5.0


class Perceptron(NamedTuple):
    yardsticks: Yardsticks
    signals: int
    """How many there are."""
    first_links: Ints
    """[unit], the hidden ones first. A unit's links end at the next one's first."""
    sources: Ints
    """[link]: the signal that it carries."""
    weights: Floats
    """[episode, link], or one row for all episodes."""


NO_PERCEPTRON = Perceptron(
    NO_YARDSTICKS, 0, np.zeros(0, np.int64), np.zeros(0, np.int64), np.zeros((0, 0))
)


@outlined
def write_factors(
    network: Perceptron,
    episode: int,
    today: Any,
    fleets: Array,
    findings: Array,
    readings: Array,
    signals: Floats,
    factors: Floats,
) -> None:
    """`signals` is room to work in."""
    write_features(network.yardsticks, today, fleets, findings, readings, signals)
    features = network.yardsticks.features
    hidden = network.signals - features
    row = episode if len(network.weights) > 1 else 0
    for unit in range(hidden + len(factors)):
        total = 0.0
        for link in range(network.first_links[unit], network.first_links[unit + 1]):
            total += network.weights[row, link] * signals[network.sources[link]]
        if unit < hidden:
            signals[features + unit] = max(total, 0.0)
        else:
            factors[unit - hidden] = math.exp(min(max(total, -_LARGEST_SUM), _LARGEST_SUM))
