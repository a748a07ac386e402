"""A site's weather in the years of the calendar, each hour as it was recorded."""

import numpy as np

from wtmaint.numerics.arrays import Array, Floats, Ints
from wtmaint.sites.records import Weather
from wtmaint.sites.series import HOUR, MONTH_STARTS, YEAR, bridged, recorded

_HOURS = YEAR // HOUR


def recorded_hours(weather: Weather) -> tuple[Ints, Floats, Floats]:
    """The years that have records, and their winds and waves as [year, hour].

    Short gaps are bridged, and longer ones are NaN.
    """
    years = np.unique(weather.local.astype("datetime64[s]").astype("datetime64[Y]"))
    series = recorded(weather).at(HOUR)
    wind, wave = np.full((2, len(years) * _HOURS), np.nan)
    for hours, values in [(wind, series.wind), (wave, series.wave)]:
        hours[: len(values)] = bridged(values[: len(hours)])
    return years.astype(np.int64) + 1970, wind.reshape(-1, _HOURS), wave.reshape(-1, _HOURS)


def recorded_shares(weather: Weather, months: Array) -> Floats:
    """[wind or waves, month]: the share of the hours that the records cover."""
    years, *quantities = recorded_hours(weather)
    edges = 24 * MONTH_STARTS
    by_month = np.add.reduceat(~np.isnan(quantities), edges, axis=2) / np.diff(edges, append=_HOURS)
    year, month = np.divmod(months.astype(np.int64) + 12 * 1970, 12)
    rows = np.searchsorted(years, year).clip(max=len(years) - 1)
    return np.asarray(by_month[:, rows, month] * (years[rows] == year))
