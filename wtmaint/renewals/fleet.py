"""A farm's units as arrays.

A kind is a type of component. A group is the units of one kind that share a plan: all of them,
unless a cap on a month's jobs splits them up. Units are ordered by kind, and month 0 is a January.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple, Self

import numpy as np

from wtmaint.inputs import limits
from wtmaint.lifetimes.renewal import months_beyond, renewal_density, survival
from wtmaint.lifetimes.weibull import Lifetime
from wtmaint.numerics.arrays import Floats, Ints

BLOCK = 1
"""The critical age that every unit has reached, unless it has just failed."""
NEVER = 2**30
"""A critical age that no unit reaches."""
_NEGLIGIBLE_SURVIVAL = 1e-13


class Kind(NamedTuple):
    """Like units, and the prices of their jobs from January on, without the set-up."""

    life: Lifetime
    units: int
    preventive: Sequence[float]
    corrective: Sequence[float]


class Fleet(NamedTuple):
    """All that the cost of a plan depends on."""

    horizon: int
    """In months; 0 for the long run."""
    setup: float
    """The cost of a trip."""
    cap: int
    """The most preventive jobs in a month."""
    kind: Ints
    """[group]"""
    size: Ints
    """[group]: its number of units."""
    preventive: Floats
    """[kind, month of the year]: the price of a job."""
    corrective: Floats
    """[kind, month of the year]: the price of a failure, with the set-up that each one pays."""
    survival: Floats
    """[kind, age], up to `oldest`."""
    oldest: Ints
    """[kind]: the age beyond which survival is negligible."""
    mean_life: Floats
    """[kind], in months."""
    density: Floats
    """[kind, months since a renewal]: the chance of a failure, under no further planned work."""

    @property
    def is_capped(self) -> bool:
        return self.cap < int(self.size.sum())

    def for_cycle(self, months: int) -> Self:
        """The fleet with the mean prices that each month of a cycle meets in the long run.

        A cycle that is no whole number of years drifts through the seasons.
        """
        period = math.gcd(months, 12)
        if period == 12:
            return self

        def averaged(prices: Floats) -> Floats:
            return np.tile(prices.reshape(len(prices), -1, period).mean(axis=1), 12 // period)

        return self._replace(
            preventive=averaged(self.preventive), corrective=averaged(self.corrective)
        )

    def from_month(self, first: int) -> Self:
        """The fleet for plans that start in month `first` of the year, counted from 0."""
        return self._replace(
            preventive=np.roll(self.preventive, -first, axis=1),
            corrective=np.roll(self.corrective, -first, axis=1),
        )

    def without_seasons(self) -> Self:
        return self.for_cycle(1)

    def without_cap(self) -> Self:
        sizes = np.bincount(self.kind, self.size).astype(np.int64)
        return self._replace(cap=int(sizes.sum()), kind=np.arange(len(sizes)), size=sizes)

    def without_trips(self) -> Self:
        return self._replace(setup=0.0, corrective=self.corrective - self.setup)

    def with_kinds_in(self, order: Ints) -> Self:
        """The same farm with its kinds in another order, and its units grouped afresh."""
        units = np.bincount(self.kind, self.size).astype(np.int64)
        kind, size = _groups(units[order].tolist(), self.cap)
        return self._replace(
            kind=kind,
            size=size,
            preventive=self.preventive[order],
            corrective=self.corrective[order],
            survival=self.survival[order],
            oldest=self.oldest[order],
            mean_life=self.mean_life[order],
            density=self.density[order],
        )

    def keeps_to_the_cap(self, ages: Ints) -> bool:
        """Whether a plan can never call for more jobs in a month than the cap allows."""
        return bool((self.size @ (ages != NEVER)).max() <= self.cap)

    def interval_costs(self, setup: float = 0.0) -> Floats:
        """[kind, interval - 1]: a unit's monthly cost under blocks at a fixed interval.

        The prices are the year's means, and each job also pays `setup`.
        """
        failing = self.density[:, 1:]
        corrective = self.corrective.mean(axis=1)[:, None]
        preventive = self.preventive.mean(axis=1)[:, None]
        per_cycle = corrective * failing.cumsum(axis=1) + (preventive + setup) * (1 - failing)
        return np.asarray(per_cycle / np.arange(1, self.density.shape[1]))

    def campaigns(self) -> Ints:
        """[group]: in which month, from 0, its turn comes if all units are renewed at the cap."""
        return np.asarray((self.size.cumsum() - 1) // self.cap)


def build_fleet(kinds: Sequence[Kind], setup: float, cap: int, horizon: int) -> Fleet:
    oldest = np.array([kind.life.months_until(_NEGLIGIBLE_SURVIVAL) for kind in kinds])
    survivals = np.array([survival(kind.life, oldest.max()) for kind in kinds])
    densities = [
        renewal_density(curve[: age + 1], 12 * limits.YEARS)
        for curve, age in zip(survivals, oldest, strict=True)
    ]
    group_kind, group_size = _groups([kind.units for kind in kinds], cap)
    return Fleet(
        horizon=horizon,
        setup=float(setup),
        cap=cap,
        kind=group_kind,
        size=group_size,
        preventive=np.array([kind.preventive for kind in kinds], float),
        corrective=np.array([kind.corrective for kind in kinds], float) + setup,
        survival=survivals,
        oldest=oldest,
        mean_life=np.array([months_beyond(kind.life, 0) for kind in kinds]),
        density=np.array(densities),
    )


def no_work(groups: int, months: int) -> Ints:
    """The plan that leaves every unit to fail."""
    return np.full((groups, months), NEVER)


def _groups(units_by_kind: Sequence[int], cap: int) -> tuple[Ints, Ints]:
    """Cut the row of units wherever the kind changes, and after each month's worth of jobs."""
    ends = np.cumsum(units_by_kind)
    cuts = np.union1d(ends, np.arange(cap, ends[-1], cap))
    return np.searchsorted(ends, cuts), np.diff(cuts, prepend=0)
