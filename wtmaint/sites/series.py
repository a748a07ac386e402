"""Weather at even steps, in years of 365 days."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from wtmaint.numerics.arrays import Array, Floats, Ints
from wtmaint.sites.records import Weather

HOUR = 3600
DAY = 24 * HOUR
TEN_MINUTES = 600
DAYS_IN_MONTH = np.array([31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])
MONTH_STARTS = DAYS_IN_MONTH.cumsum() - DAYS_IN_MONTH
MONTH_OF_DAY = np.arange(12).repeat(DAYS_IN_MONTH)
YEAR = 365 * DAY
BRIDGED_HOURS = 6
GENERATED_YEARS = 40
"""The years of weather that a site without records has."""


@dataclass(frozen=True)
class Series:
    """Weather from a 1 January on. What is unknown is NaN."""

    step: int
    """In seconds."""
    wind: Floats
    """At the height at which it was measured."""
    wave: Floats
    rain: Floats
    """In mm per hour."""

    @property
    def month(self) -> Array:
        return months_of(len(self.wind), self.step)

    def at(self, step: int) -> "Series":
        """The series at shorter steps, with each value held; or at longer ones, averaged."""
        if step == self.step:
            return self
        columns = (self.wind, self.wave, self.rain)
        seconds = len(self.wind) * self.step
        if step < self.step:
            held = np.arange(seconds // step) * step // self.step
            return Series(step, *(values[held] for values in columns))
        merged, rest = divmod(step, self.step)
        if not (rest or seconds % step or any(np.isnan(values).any() for values in columns)):
            sums = (sum(values[k::merged] for k in range(merged)) for values in columns)
            return Series(step, *(np.asarray(total / merged) for total in sums))
        slots = np.arange(len(self.wind)) * self.step // step
        return Series(step, *(means(slots, values, slots[-1] + 1) for values in columns))

    def with_rarer_values_held(self) -> "Series":
        """Where a quantity is recorded less often than the step, hold each of its values."""
        columns = (self.wind, self.wave, self.rain)
        return Series(self.step, *(_held(values, DAY // self.step) for values in columns))


def months_of(count: int, step: int) -> Array:
    """The month of each step from a 1 January on, counted from 0."""
    steps_by_day = np.diff(-(-np.arange(count * step // DAY + 2) * DAY // step))
    return np.resize(MONTH_OF_DAY.astype(np.int8), len(steps_by_day)).repeat(steps_by_day)[:count]


def means(groups: Array, values: Array, count: int) -> Floats:
    """The mean of the known values in each of `count` groups."""
    known = ~np.isnan(values)
    sums = np.bincount(groups[known], values[known], count)
    sizes = np.bincount(groups[known], None, count)
    return np.asarray(sums / np.where(sizes > 0, sizes, np.nan))


def recorded(weather: Weather) -> Series:
    """The records by the site's clock, at their own step or at ten minutes if theirs is shorter.

    Years without records are left out, and so are leap days.
    """
    step = max(weather.step, TEN_MINUTES)
    seconds, kept = without_leap_days(weather.local)
    slots = seconds[kept] // step
    count = -(-(seconds[kept].max(initial=0) // YEAR + 1) * YEAR // step)
    columns = (weather.wind, weather.wave, weather.rain_per_hour)
    return Series(step, *(means(slots, values[kept], count) for values in columns))


def without_leap_days(seconds: Ints) -> tuple[Ints, Array]:
    """Seconds since the first year's start, counting only years with records; and which to keep."""
    years = seconds.astype("datetime64[s]").astype("datetime64[Y]")
    starts, ends = (edge.astype("datetime64[s]").astype(np.int64) for edge in (years, years + 1))
    within = seconds - starts
    is_leap = ends - starts > YEAR
    kept = ~(is_leap & (within // DAY == 59))
    within -= DAY * (is_leap & (within >= 59 * DAY))
    return np.unique(years, return_inverse=True)[1] * YEAR + within, kept


def bridged(values: Floats) -> Floats:
    """Hourly values, with straight lines across their short gaps."""
    known = np.flatnonzero(~np.isnan(values))
    if len(known) < 2:
        return values
    hours = np.arange(len(values))
    after = np.searchsorted(known, hours).clip(1, len(known) - 1)
    inside = (known[0] < hours) & (hours < known[-1])
    short = inside & (known[after] - known[after - 1] <= BRIDGED_HOURS + 1)
    return np.where(short, np.interp(hours, known, values[known]), values)


def _held(values: Floats, longest: int) -> Floats:
    """Each value repeated over the usual gap after it, if that is from 2 to `longest` steps."""
    gaps = np.diff(np.flatnonzero(~np.isnan(values)))
    if not len(gaps) or not 1 < (usual := np.median(gaps)) <= longest:
        return values
    # Buoys may report at uneven times, such as 10 and 30 minutes past the hour.
    reach = int(min(np.quantile(gaps, 0.9, method="higher"), 2 * usual))
    return np.asarray(pd.Series(values).ffill(limit=reach - 1), float)
