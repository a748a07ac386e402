"""The posteriors of a batch, with a row for each episode. The filter is `wear.belief`'s."""

from typing import NamedTuple

import numpy as np
from scipy.special import log_ndtr

from wtmaint.models.erosion.parameters import Turbine
from wtmaint.numerics.arrays import Floats
from wtmaint.numerics.kernel import inlined
from wtmaint.wear.belief import GRID, Belief, Moment, coating_factors, summarise


class Beliefs(NamedTuple):
    """The fields of a `Belief`. All but the factors have a first axis for the episode."""

    factors: Floats
    weights: Floats
    means: Floats
    variances: Floats
    moments: Floats


def blank(turbine: Turbine, episodes: int) -> Beliefs:
    return Beliefs(
        factors=coating_factors(turbine.spread, GRID),
        weights=np.zeros((episodes, len(GRID))),
        means=np.zeros((episodes, len(GRID))),
        variances=np.zeros((episodes, len(GRID))),
        moments=np.zeros((episodes, len(Moment))),
    )


@inlined
def belief_of(beliefs: Beliefs, row: int) -> Belief:
    """Views of one episode's posterior.

    Call it from Python or from a helper, and never from a `@kernel` itself, which would release
    references to the views that this helper does not count.
    """
    return Belief(
        beliefs.factors,
        beliefs.weights[row],
        beliefs.means[row],
        beliefs.variances[row],
        beliefs.moments[row],
    )


def damage_by_coating(beliefs: Beliefs, rows: int | slice = slice(None)) -> tuple[Floats, Floats]:
    """The damage's mean and standard deviation today, with a last axis for the coating."""
    growth = beliefs.moments[rows, Moment.GROWTH, None]
    growth_variance = beliefs.moments[rows, Moment.GROWTH_VARIANCE, None]
    variances = beliefs.variances[rows] + beliefs.factors**2 * growth_variance
    return beliefs.means[rows] + beliefs.factors * growth, np.sqrt(variances) + 1e-9


def condition(beliefs: Beliefs, row: int, has_stopped: bool) -> None:
    """Learn from whether the turbine still runs. After years, that rules out many coatings."""
    means, deviations = damage_by_coating(beliefs, row)
    log_weights = log_ndtr((means - 1 if has_stopped else 1 - means) / deviations)
    log_weights += np.log(beliefs.weights[row] + 1e-300)
    beliefs.weights[row] = np.exp(log_weights - log_weights.max())
    beliefs.means[row] = means
    beliefs.variances[row] = deviations**2
    summarise(belief_of(beliefs, row))
