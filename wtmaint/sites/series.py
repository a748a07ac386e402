"""Weather at even steps, in years of 365 days."""

from dataclasses import dataclass

import numpy as np

from wtmaint.numerics.arrays import Array, Floats, Ints
from wtmaint.sites.records import Weather

HOUR, DAY, TEN_MINUTES = 3600, 86_400, 600
DAYS_IN_MONTH = np.array([31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])
MONTH_OF_DAY = np.arange(12).repeat(DAYS_IN_MONTH)
YEAR = 365 * DAY


@dataclass(frozen=True)
class Series:
    """It starts on a 1 January. What is unknown is NaN."""

    step: int
    """In seconds."""
    wind: Floats
    """At the height at which it was measured."""
    wave: Floats
    rain: Floats
    """In mm an hour."""

    @property
    def month(self) -> Array:
        return months_of(len(self.wind), self.step)

    def at(self, step: int) -> "Series":
        """At shorter steps, with each value held; or at longer ones, averaged."""
        if step == self.step:
            return self
        columns, seconds = (self.wind, self.wave, self.rain), len(self.wind) * self.step
        if step < self.step:
            held = np.arange(seconds // step) * step // self.step
            return Series(step, *(values[held] for values in columns))
        merged, rest = divmod(step, self.step)
        if not (rest or seconds % step or any(np.isnan(values).any() for values in columns)):
            sums = (sum(values[k::merged] for k in range(merged)) for values in columns)
            return Series(step, *(np.asarray(total / merged) for total in sums))
        slots = np.arange(len(self.wind)) * self.step // step
        return Series(step, *(means(slots, values, slots[-1] + 1) for values in columns))


def months_of(count: int, step: int) -> Array:
    """Of each step from a 1 January on, from 0."""
    steps_by_day = np.diff(-(-np.arange(count * step // DAY + 2) * DAY // step))
    return np.resize(MONTH_OF_DAY.astype(np.int8), len(steps_by_day)).repeat(steps_by_day)[:count]


def means(groups: Array, values: Array, count: int) -> Floats:
    """Of the known values in each group."""
    known = ~np.isnan(values)
    sums, sizes = (np.bincount(groups[known], w, count) for w in (values[known], None))
    return np.asarray(sums / np.where(sizes > 0, sizes, np.nan))


def recorded(weather: Weather) -> Series:
    """Records at their own step, or at ten minutes if theirs is shorter, without leap days."""
    step = max(weather.timeline.step, TEN_MINUTES)
    seconds, kept = _without_leap_days(weather.timeline.seconds)
    slots = seconds[kept] // step
    count = -(-(seconds[kept].max(initial=0) // YEAR + 1) * YEAR // step)
    columns = (weather.wind, weather.wave, weather.rain_per_hour)
    return Series(
        step,
        *(np.full(count, np.nan) if c is None else means(slots, c[kept], count) for c in columns),
    )


def _without_leap_days(seconds: Ints) -> tuple[Ints, Array]:
    """Seconds since the first year's start, counting only years with records; and which to keep."""
    years = seconds.astype("datetime64[s]").astype("datetime64[Y]")
    starts, ends = (edge.astype("datetime64[s]").astype(np.int64) for edge in (years, years + 1))
    within, is_leap = seconds - starts, ends - starts > YEAR
    kept = ~(is_leap & (within // DAY == 59))
    within -= DAY * (is_leap & (within >= 59 * DAY))
    return np.unique(years, return_inverse=True)[1] * YEAR + within, kept
