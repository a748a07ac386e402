"""What each uncertain input does to an expected result, from the means of a design's draws.

The means y are regressed on all the inputs at once,

    y = mean + g1(x1) + g2(x2) + ... + the rest,

where each g is a broken line. It estimates how the expected result moves once that input alone is
known. So the variance of g over that of the expected result is the input's first-order (Sobol')
share, and choosing the best policy by the g's gives the expected value of perfect information
about that input.

A fitted g follows the noise too, which would raise both figures. So a g that an F-test cannot
tell from noise is taken as 0, and any other is shrunk by the variance that noise adds to it.
"""

from collections.abc import Mapping

import numpy as np
from scipy.special import fdtri, ndtri

from wtmaint.engine.uncertain import Design
from wtmaint.numerics.arrays import Floats

DRAWS_FOR_A_COEFFICIENT = 3
_MOST_PIECES = 6
_FALSE_ALARMS = 0.01
"""The chance that an input which does nothing is given an effect."""
_ROUNDING = 1e-9


class Effects:
    """The regression on one design's inputs."""

    def __init__(self, design: Design) -> None:
        pieces = design.count // (DRAWS_FOR_A_COEFFICIENT * design.numbers)
        pieces = min(pieces, _MOST_PIECES)
        self._bases = {name: _basis(design, name, pieces) for name in design.values}
        self._solver = np.linalg.pinv(np.hstack(list(self._bases.values())))
        edges = np.cumsum([0, *(basis.shape[1] for basis in self._bases.values())])
        self._rows = dict(zip(self._bases, map(slice, edges[:-1], edges[1:]), strict=True))
        self._freedom = design.count - 1 - len(self._solver)

    def of(self, means: Floats) -> tuple[Mapping[str, Floats], float]:
        """Each input's g in each draw, and the variance of the rest."""
        centred = means - means.mean()
        coefficients = self._solver @ centred
        fitted = {name: self._bases[name] @ coefficients[rows] for name, rows in self._rows.items()}
        rest = float(np.sum((centred - sum(fitted.values())) ** 2) / self._freedom)
        noise = max(rest, (_ROUNDING * np.abs(means).max()) ** 2)
        effects = {}
        for name, rows in self._rows.items():
            own = coefficients[rows]
            covariance = self._solver[rows] @ self._solver[rows].T
            evidence = own @ np.linalg.solve(covariance, own)
            needed = len(own) * noise * fdtri(len(own), self._freedom, 1 - _FALSE_ALARMS)
            kept = 1 - noise * covariance.trace() / (own @ own) if evidence > needed else 0.0
            effects[name] = np.sqrt(max(kept, 0.0)) * fitted[name]
        return effects, rest

    def variances(self, means: Floats, chance: float) -> tuple[dict[str, float], float]:
        """The variance that each input causes alone, and that which all cause together.

        `chance` is the variance that a draw's mean has from its episodes.
        """
        effects, rest = self.of(means)
        alone = {name: float(effect.var()) for name, effect in effects.items()}
        return alone, sum(alone.values()) + max(rest - chance, 0.0)

    def values_of_knowing(self, merits: Floats) -> dict[str, float]:
        """What choosing a policy with one input known would gain. `merits` is [policy, draw]."""
        behind = merits - merits[merits.mean(axis=1).argmax()]
        effects = [self.of(row)[0] for row in behind]
        values = {}
        for name in self._bases:
            known = behind.mean(axis=1, keepdims=True) + [effect[name] for effect in effects]
            values[name] = float(known.max(axis=0).mean())
        return values


def _basis(design: Design, name: str, pieces: int) -> Floats:
    """[draw, coefficient]: orthonormal columns that span the input's broken lines."""
    values = design.values[name]
    columns = []
    if values.shape[1] > 1:  # A fitted life, whose two levels are independent.
        values = ndtri(design.levels[name])
        columns = [values.prod(axis=1)] if pieces > 1 else []
    for number in values.T:
        knots = np.quantile(number, np.arange(pieces) / pieces)
        columns += [np.maximum(number - knot, 0) for knot in knots]
    table = np.transpose(columns)
    vectors, sizes, _ = np.linalg.svd(table - table.mean(axis=0), full_matrices=False)
    return np.asarray(vectors[:, sizes > _ROUNDING * np.abs(values).max()])
