"""Spells: lives with their dates. A log and a register both come down to these."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np

from wtmaint.inputs.dates import DAY
from wtmaint.lifetimes.fitting import Trend, fit_trend
from wtmaint.lifetimes.lives import PER_YEAR, Lives
from wtmaint.numerics.arrays import Bools, Floats, Ints

YEAR = 365 * DAY


class Spell(NamedTuple):
    """The time that a part spent in its place, in seconds since 1970."""

    start: float
    watched_from: float
    """A failure before this time would not be in the records."""
    end: float
    failed: bool
    age_is_known: bool = True
    """If not, the place was new at `start`, but its part may have been renewed unseen."""
    parts: float = 1
    turbine: int = 0


@dataclass(frozen=True)
class Spells:
    """The spells of one component that were watched, as an array for each field of `Spell`."""

    start: Floats
    watched_from: Floats
    end: Floats
    failed: Bools
    age_is_known: Bools
    parts: Floats
    turbine: Ints

    @classmethod
    def of(cls, spells: list[Spell]) -> Self:
        fields = np.array(spells, float).reshape(-1, len(Spell._fields)).T
        start, watched_from, end, failed, age_is_known, parts, turbine = fields
        every = cls(
            start, watched_from, end, failed > 0, age_is_known > 0, parts, turbine.astype(np.int64)
        )
        return every.watched_after(-np.inf)

    def watched_after(self, time: float | Floats) -> Self:
        """The same spells, had nothing been recorded before some time."""
        later = replace(self, watched_from=np.maximum(self.watched_from, time))
        kept = (later.end > later.watched_from) & (later.parts > 0)
        return replace(later, **{name: getattr(later, name)[kept] for name in Spell._fields})

    def as_repaired(self) -> Self:
        """The same spells, had each failure left its part as old as it was.

        The next spell then goes on from that age. A log's spells are in order within each turbine.
        """
        goes_on = np.append(False, self.failed[:-1] & (np.diff(self.turbine) == 0))
        positions = np.arange(len(self.start))
        first = np.maximum.accumulate(np.where(goes_on[: len(positions)], 0, positions))
        return replace(self, start=self.start[first])

    @property
    def failures(self) -> float:
        return float(self.parts @ self.failed)

    @cached_property
    def trend(self) -> Trend | None:
        return fit_trend(self.lives("years"))

    def lives(self, unit: str) -> Lives:
        per_second = PER_YEAR[unit] / YEAR
        age = (self.end - self.start) * per_second
        entry = (self.watched_from - self.start) * per_second
        rows = np.column_stack([age, np.where(self.failed, age, np.inf), entry, self.parts])
        if self.age_is_known.all():
            return Lives.of(rows)
        unknown = Lives.of(rows[~self.age_is_known])
        return replace(Lives.of(rows[self.age_is_known]), unknown_age=unknown)

    def last_ages(self, unit: str) -> tuple[float, ...]:
        """The age at which each turbine's last spell ends."""
        is_last = np.diff(self.turbine, append=-1) != 0
        ages = (self.end - self.start)[is_last] * PER_YEAR[unit] / YEAR
        return tuple(ages.repeat(self.parts[is_last].astype(int)).tolist())

    def exposure(self, start: float = -np.inf, end: float | Floats = np.inf) -> float:
        """The seconds for which the parts were watched between two times, in total."""
        first, last = self._within(start, end)
        return float(self.parts @ (last - first))

    def failures_due(self, start: float, end: float | Floats) -> float:
        """How many failures were to be expected between two times, of the parts then in place."""
        if self.trend is None or not self.age_is_known.all():
            return self.failures * self.exposure(start, end) / max(self.exposure(), 1)
        ages = (np.array(self._within(start, end)) - self.start) / YEAR
        before, after = (ages / self.trend.scale) ** self.trend.shape
        return float(self.parts @ (after - before))

    def _within(self, start: float, end: float | Floats) -> tuple[Floats, Floats]:
        """When each spell begins and ends, if it is cut to the time between two others."""
        first = np.clip(start, self.watched_from, self.end)
        return first, np.clip(end, first, self.end)
