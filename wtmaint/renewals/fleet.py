"""A farm's units as arrays. Month 0 of any plan is a January, and units are ordered by kind."""

import math
from collections.abc import Sequence
from typing import NamedTuple, Self

import numpy as np

from wtmaint.inputs import limits
from wtmaint.lifetimes.renewal import months_beyond, renewal_density, survival
from wtmaint.lifetimes.weibull import Lifetime
from wtmaint.numerics.arrays import Floats, Ints

NEVER = 2**30
"""A critical age that no unit reaches."""


class Fleet(NamedTuple):
    """A group is the units of one kind that share a plan: all of them, unless a cap splits them."""

    horizon: int
    """In months; 0 for the long run."""
    setup: float
    cap: int
    kind: Ints
    """[group]"""
    size: Ints
    """[group]"""
    preventive: Floats
    """[kind, month of the year]"""
    corrective: Floats
    """The same, with the set-up that each failure pays."""
    survival: Floats
    """[kind, age], up to `oldest`."""
    oldest: Ints
    """[kind]: the age beyond which survival is negligible."""
    mean_life: Floats
    density: Floats
    """[kind, months since a renewal]: the chance of a failure, under no further planned work."""

    @property
    def is_capped(self) -> bool:
        return self.cap < int(self.size.sum())

    def as_seen_by(self, months: int) -> Self:
        """With the prices that a cycle of so many months meets, as it drifts through the year."""
        if (step := math.gcd(months, 12)) == 12:
            return self

        def averaged(prices: Floats) -> Floats:
            return np.tile(prices.reshape(len(prices), -1, step).mean(axis=1), 12 // step)

        return self._replace(
            preventive=averaged(self.preventive), corrective=averaged(self.corrective)
        )

    def from_month(self, first: int) -> Self:
        """For plans whose month 0 is that one of the year."""
        return self._replace(
            preventive=np.roll(self.preventive, -first, axis=1),
            corrective=np.roll(self.corrective, -first, axis=1),
        )

    def without_seasons(self) -> Self:
        return self.as_seen_by(1)

    def without_cap(self) -> Self:
        sizes = np.bincount(self.kind, self.size).astype(np.int64)
        return self._replace(cap=int(sizes.sum()), kind=np.arange(len(sizes)), size=sizes)

    def keeps_to_the_cap(self, ages: Ints) -> bool:
        """Whether critical ages, [group, month], can never name more units than a month takes."""
        return bool((self.size @ (ages != NEVER)).max() <= self.cap)

    def block_costs(self, setup: float = 0.0) -> Floats:
        """[kind, interval - 1]: a unit's cost a month at mean prices, with its share of a trip."""
        failing = self.density[:, 1:]
        corrective, preventive = (
            p.mean(axis=1)[:, None] for p in (self.corrective, self.preventive)
        )
        cycles = corrective * failing.cumsum(axis=1) + (preventive + setup) * (1 - failing)
        return np.asarray(cycles / np.arange(1, self.density.shape[1]))

    def campaigns(self) -> Ints:
        """[group]: which of the cap's lots it belongs to."""
        return np.asarray((self.size.cumsum() - 1) // self.cap)


class Kind(NamedTuple):
    """Like units, and their jobs' prices from January, without the set-up."""

    life: Lifetime
    units: int
    preventive: Sequence[float]
    corrective: Sequence[float]


def build_fleet(kinds: Sequence[Kind], setup: float, cap: int, horizon: int) -> Fleet:
    oldest = np.array([kind.life.months_until(1e-13) for kind in kinds])
    survivals = np.array([survival(kind.life, oldest.max()) for kind in kinds])

    # Cut the row of units wherever the kind changes, and after each month's worth of jobs.
    ends = np.cumsum([kind.units for kind in kinds])
    cuts = np.union1d(ends, np.arange(cap, ends[-1], cap))
    return Fleet(
        horizon=horizon,
        setup=float(setup),
        cap=cap,
        kind=np.searchsorted(ends, cuts),
        size=np.diff(cuts, prepend=0),
        preventive=np.array([kind.preventive for kind in kinds], float),
        corrective=np.array([kind.corrective for kind in kinds], float) + setup,
        survival=survivals,
        oldest=oldest,
        mean_life=np.array([months_beyond(kind.life, 0) for kind in kinds]),
        density=np.array(
            [
                renewal_density(s[: n + 1], 12 * limits.YEARS)
                for s, n in zip(survivals, oldest, strict=True)
            ]
        ),
    )
