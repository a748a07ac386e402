"""Whether a history of months could be one more of a model's own episodes.

If it could, then it and the N episodes are interchangeable, and its rank among them by any measure
is uniform. That holds however the months are correlated, and whatever their distribution is.

Three measures are ranked: how low the history's mean is, how high it is, and how unusual its months
are one by one, which is the sum of the squares of their normal scores. A history is as extreme as
its best rank of the three, and the p-value is the share of the N + 1 histories that are as extreme.
"""

from typing import Literal, NamedTuple

import numpy as np
import pandas as pd
from scipy.special import ndtri

from wtmaint.numerics.arrays import Floats

LEVEL = 0.05
FEWEST_EPISODES = 20
"""With fewer, no p-value lies below the level."""


class Consistency(NamedTuple):
    p_value: float
    accepted_low: float
    """The lowest mean of the histories that pass."""
    accepted_high: float


def consistency(actual: Floats, simulated: Floats, weights: Floats) -> Consistency:
    """`actual` and `weights` are by month, and `simulated` is [episode, month]."""
    histories = np.vstack([actual, simulated])
    means = (histories * weights).sum(axis=1)
    scores = ndtri(_ranks(histories, "average") / (len(histories) + 1))
    measures = np.column_stack([means, -means, -(scores**2).sum(axis=1)])
    best_ranks = _ranks(measures, "max").min(axis=1)
    # Of two with the same best rank, the one whose mean lies further out is the more extreme.
    nearness = _ranks(-np.abs(means - np.median(means)), "max").ravel()
    p_values = _ranks(best_ranks * len(histories) + nearness, "max").ravel() / len(histories)
    accepted = means[p_values > LEVEL]
    return Consistency(float(p_values[0]), float(accepted.min()), float(accepted.max()))


def _ranks(values: Floats, ties: Literal["average", "max"]) -> Floats:
    """Within each column, from 1 for the lowest."""
    return pd.DataFrame(values).rank(method=ties).to_numpy()
