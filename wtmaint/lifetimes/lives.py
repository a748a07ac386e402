"""Observed lives, in the one form that covers failures, survivors, bounds and late entry."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from wtmaint.lifetimes import weibull
from wtmaint.numerics.arrays import Floats

PER_YEAR = dict[str, int](weibull.PER_YEAR.items(), hours=8760)


@dataclass(frozen=True)
class Lives:
    """Each life ended between `lower` and `upper`: equal for a failure, infinite for a survivor."""

    lower: Floats
    upper: Floats
    entry: Floats
    """The age from which it was watched. Had it ended before, it would not be in the records."""
    count: Floats

    @classmethod
    def of(cls, rows: Floats) -> Self:
        """From rows of lower, upper, entry and count. Equal lives merge, and empty ones go."""
        rows = rows.reshape(-1, 4)
        rows = rows[(rows[:, 3] > 0) & ~(np.isinf(rows[:, 1]) & (rows[:, 0] <= 0))]
        rows = rows[np.lexsort(rows.T[2::-1])]
        is_first = np.ones(len(rows), bool)
        is_first[1:] = (rows[1:, :3] != rows[:-1, :3]).any(axis=1)
        lower, upper, entry = rows[is_first, :3].T.copy()
        counts = np.bincount(is_first.cumsum() - 1, rows[:, 3], len(lower))
        return cls(lower, upper, entry, counts.astype(float))

    @property
    def failures(self) -> int:
        return int(self.count[np.isfinite(self.upper)].sum())

    @property
    def survivors(self) -> int:
        return int(self.count[np.isinf(self.upper)].sum())


@dataclass(frozen=True)
class Records:
    lives: dict[str, Lives]
    """By component."""
    unit: str
    notes: list[str]
    """What was recognised, and what was assumed."""


def kaplan_meier(lives: Lives) -> dict[str, Floats]:
    """Survival after each age at which something failed, with Greenwood's log-log 95% band.

    A failure that is known only between bounds counts at their middle.
    """
    failed = np.isfinite(lives.upper)
    ends = np.where(failed, (lives.lower + lives.upper) / 2, lives.lower)
    ages, position = np.unique(ends[failed], return_inverse=True)
    deaths = np.bincount(position, lives.count[failed], len(ages))

    def before(times: Floats) -> Floats:
        order = np.argsort(times)
        return np.append(0.0, lives.count[order].cumsum())[np.searchsorted(times[order], ages)]

    at_risk = np.maximum(before(lives.entry) - before(ends), deaths)
    survival = np.cumprod(1 - deaths / at_risk)
    with np.errstate(divide="ignore", invalid="ignore"):
        spread = (
            1.96 * np.sqrt(np.cumsum(deaths / (at_risk * (at_risk - deaths)))) / -np.log(survival)
        )
        low, high = (np.where(survival > 0, survival ** np.exp(s), 0.0) for s in (spread, -spread))
    return {
        "age": ages,
        "at_risk": at_risk,
        "survival": survival,
        "survival_low": low,
        "survival_high": high,
    }
