"""A site's weather records and prices, once they are read. Times are seconds since 1970."""

from dataclasses import dataclass

import numpy as np

from wtmaint.numerics.arrays import Floats, Ints
from wtmaint.sites.clocks import Clock
from wtmaint.sites.notes import Note

CURRENCY_SIGNS = {"€": "EUR", "£": "GBP", "$": "USD"}


@dataclass(frozen=True)
class Weather:
    """Records in order of time, each with all three quantities. What is missing is NaN."""

    source: str
    """The files' names."""
    local: Ints
    """When each record was taken, by the site's clock."""
    instants: Ints
    """The same in UTC, or as written if there is no `clock`."""
    clock: Clock | None
    """The site's clock, if its offset from UTC is known."""
    is_utc_by_default: bool
    """Whether the clock is UTC only because the records are, and no `time_zone` is given."""
    month: Ints
    """From 0."""
    step: int
    """Seconds between two records."""
    wind: Floats
    """In m/s, at `height_m`."""
    wave: Floats
    """The significant height, in m."""
    rain_per_hour: Floats
    """In mm."""
    height_m: float | None
    is_near_surface: bool
    """Whether the wind is a buoy's or a weather station's, whatever its exact height."""
    wind_step: int
    """Seconds between two measurements of the wind, where they are furthest apart."""
    expected: Floats
    """[month]: how many winds it would have without gaps, from the first record to the last."""
    notes: list[Note]

    @property
    def has_wind(self) -> bool:
        return not np.isnan(self.wind).all()


@dataclass(frozen=True)
class Prices:
    """Prices per MWh, each for a period. The periods are on the scale of `Weather.instants`."""

    starts: Ints
    ends: Ints
    per_mwh: Floats
    monthly: Floats
    """[month]: the mean price, or the whole table's mean for a month that it lacks."""
    currency: str | None
    """If the table states one, and no factor converts it."""
    states_zone: bool
    """Whether the zone of the table's times is known."""
    notes: list[Note]

    def over(self, starts: Ints, seconds: int) -> Floats:
        """The mean price in each period of this length; NaN where the table has none of it."""
        edges = np.column_stack([self.starts, self.ends]).ravel()

        def integral(rates: Floats) -> Floats:
            totals = np.append(0, np.cumsum(rates * (self.ends - self.starts))).repeat(2)[1:-1]
            at_start, at_end = np.interp([starts, starts + seconds], edges, totals)
            return np.asarray(at_end - at_start)

        covered = integral(np.ones(len(self.starts)))
        return np.asarray(integral(self.per_mwh) / np.where(covered > 0, covered, np.nan))


def month_of(seconds: Ints) -> Ints:
    """From 0 for January."""
    return seconds.astype("datetime64[s]").astype("datetime64[M]").astype(np.int64) % 12
