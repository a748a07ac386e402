"""What a blade's past adds to its belief, for a start from a fleet's state today."""

import numpy as np
from scipy.special import log_ndtr

from wtmaint.numerics.arrays import Floats
from wtmaint.wear.belief import Belief, Moment, summarise

_MOST_SURPRISE = 4.0
"""A reading defies the model if it lies this many standard deviations from every coating's mean."""


def damage_by_coating(belief: Belief) -> tuple[Floats, Floats]:
    """The damage's mean and standard deviation today, with a last axis for the coating.

    The belief's fields may have a first axis, for several blades.
    """
    growth = belief.moments[..., Moment.GROWTH, None]
    growth_variance = belief.moments[..., Moment.GROWTH_VARIANCE, None]
    variances = belief.variances + belief.factors**2 * growth_variance
    return belief.means + belief.factors * growth, np.sqrt(variances) + 1e-9


def condition(belief: Belief, is_worn_through: bool) -> None:
    """Learn from whether the blade has lasted. After years, that rules out many coatings."""
    means, deviations = damage_by_coating(belief)
    log_weights = log_ndtr((means - 1 if is_worn_through else 1 - means) / deviations)
    log_weights += np.log(belief.weights + 1e-300)
    belief.weights[:] = np.exp(log_weights - log_weights.max())
    belief.means[:] = means
    belief.variances[:] = deviations**2
    summarise(belief)


def is_inexplicable(belief: Belief, reading: float, error: float) -> bool:
    """Whether no coating explains a reading."""
    means, deviations = damage_by_coating(belief)
    surprises = np.abs(means - reading) / np.hypot(deviations, error + 0.01)
    return bool(surprises.min() > _MOST_SURPRISE)
