"""Observed lives, in one form that covers failures, survivors, bounds and late entry."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from wtmaint.lifetimes import weibull
from wtmaint.numerics.arrays import Floats

PER_YEAR = dict[str, int](weibull.PER_YEAR.items(), hours=8760)


@dataclass(frozen=True)
class Lives:
    """Each life ended between the ages `lower` and `upper`.

    The two are equal for a failure at a known age, and `upper` is infinite for a survivor.
    """

    lower: Floats
    upper: Floats
    entry: Floats
    """The age from which it was watched. Had it ended before, it would not be in the records."""
    count: Floats
    unknown_age: "Lives | None" = None
    """Further lives, of the parts that were in place when a late log began. Their "ages" count
    from when the turbine was new, and the part may have been renewed at any time before `entry`."""

    @classmethod
    def of(cls, rows: Floats) -> Self:
        """From rows of lower, upper, entry and count. Equal rows merge, and empty ones go."""
        rows = rows.reshape(-1, 4)
        rows = rows[(rows[:, 3] > 0) & ~(np.isinf(rows[:, 1]) & (rows[:, 0] <= 0))]
        rows = rows[np.lexsort(rows.T[2::-1])]
        is_first = np.ones(len(rows), bool)
        is_first[1:] = (rows[1:, :3] != rows[:-1, :3]).any(axis=1)
        lower, upper, entry = rows[is_first, :3].T.copy()
        counts = np.bincount(is_first.cumsum() - 1, rows[:, 3], len(lower))
        return cls(lower, upper, entry, counts.astype(float))

    @property
    def rows(self) -> Floats:
        """The lives of known ages, as `of` takes them."""
        return np.column_stack([self.lower, self.upper, self.entry, self.count])

    @property
    def failures(self) -> int:
        others = self.unknown_age.failures if self.unknown_age else 0
        return int(self.count[np.isfinite(self.upper)].sum()) + others

    @property
    def survivors(self) -> int:
        others = self.unknown_age.survivors if self.unknown_age else 0
        return int(self.count[np.isinf(self.upper)].sum()) + others

    @property
    def oldest(self) -> float:
        """The greatest finite age."""
        others = self.unknown_age.oldest if self.unknown_age else 0.0
        return float(np.where(np.isinf(self.upper), self.lower, self.upper).max(initial=others))


def kaplan_meier(lives: Lives) -> dict[str, Floats]:
    """Survival after each age at which something failed, with Greenwood's log-log 95% band.

    The survival is the product of `1 - deaths / at_risk` over those ages. A failure that is known
    only between bounds counts at their middle. Lives of unknown age are left out.
    """
    failed = np.isfinite(lives.upper)
    ends = np.where(failed, (lives.lower + lives.upper) / 2, lives.lower)
    ages, position = np.unique(ends[failed], return_inverse=True)
    deaths = np.bincount(position, lives.count[failed], len(ages))

    def before(times: Floats) -> Floats:
        """How many of the lives have their time before each age."""
        order = np.argsort(times)
        return np.append(0.0, lives.count[order].cumsum())[np.searchsorted(times[order], ages)]

    at_risk = np.maximum(before(lives.entry) - before(ends), deaths)
    survival = np.cumprod(1 - deaths / at_risk)
    with np.errstate(divide="ignore", invalid="ignore"):
        variance_of_log = np.cumsum(deaths / (at_risk * (at_risk - deaths)))
        spread = 1.96 * np.sqrt(variance_of_log) / -np.log(survival)
        low, high = (np.where(survival > 0, survival ** np.exp(s), 0.0) for s in (spread, -spread))
    return {
        "age": ages,
        "at_risk": at_risk,
        "survival": survival,
        "survival_low": low,
        "survival_high": high,
    }
