"""A scenario as arrays. Month 0 of any plan is a January, and units are ordered by kind."""

import math
from typing import NamedTuple, Self

import numpy as np

from wtmaint.lifetimes.renewal import months_beyond, renewal_density, survival
from wtmaint.models.replacement.scenario import MONTHS_PLANNED, ReplacementScenario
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

    def without_seasons(self) -> Self:
        return self.as_seen_by(1)

    def without_cap(self) -> Self:
        sizes = np.bincount(self.kind, self.size).astype(np.int64)
        return self._replace(cap=int(sizes.sum()), kind=np.arange(len(sizes)), size=sizes)

    def campaigns(self) -> Ints:
        """[group]: which of the cap's lots it belongs to."""
        return np.asarray((self.size.cumsum() - 1) // self.cap)


def build_fleet(scenario: ReplacementScenario) -> Fleet:
    parts, income = scenario.components, scenario.monthly_income()
    oldest = np.array([part.life.months_until(1e-13) for part in parts])
    survivals = np.array([survival(part.life, oldest.max()) for part in parts])

    # Cut the row of units wherever the kind changes, and after each month's worth of jobs.
    ends = np.cumsum([part.count * scenario.turbines for part in parts])
    cuts = np.union1d(ends, np.arange(scenario.cap, scenario.units, scenario.cap))
    return Fleet(
        horizon=scenario.horizon,
        setup=float(scenario.setup_cost),
        cap=scenario.cap,
        kind=np.searchsorted(ends, cuts),
        size=np.diff(cuts, prepend=0),
        preventive=np.array([part.preventive.by_month(income) for part in parts]),
        corrective=np.array([part.corrective.by_month(income) for part in parts])
        + scenario.setup_cost,
        survival=survivals,
        oldest=oldest,
        mean_life=np.array([months_beyond(part.life, 0) for part in parts]),
        density=np.array(
            [
                renewal_density(s[: n + 1], MONTHS_PLANNED)
                for s, n in zip(survivals, oldest, strict=True)
            ]
        ),
    )
