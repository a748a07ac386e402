"""The posteriors of a batch, with a row for each episode. The filter is `wear.belief`'s."""

from typing import NamedTuple

import numpy as np

from wtmaint.models.erosion.parameters import Turbine
from wtmaint.numerics.arrays import Floats
from wtmaint.numerics.kernel import inlined
from wtmaint.wear.belief import GRID, Belief, Moment, coating_factors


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
