"""A site's whole years of hourly weather, without gaps, for the models that replay weather."""

from typing import NamedTuple

import numpy as np

from wtmaint.numerics.arrays import Floats
from wtmaint.numerics.kernel import inlined
from wtmaint.numerics.streams import branch, uniform
from wtmaint.sites.generator import Generator
from wtmaint.sites.remembered import remembered
from wtmaint.sites.section import Site
from wtmaint.sites.series import HOUR, Series, recorded

HOURS = 8760
GENERATED_YEARS = 40
BRIDGED_HOURS = 6
_WEATHER = 2**30  # No turbine's number.


class Years(NamedTuple):
    """[year, hour]"""

    wind: Floats
    """At the hub."""
    wave: Floats


@remembered
def hourly_years(site: Site) -> Years:
    weather = site.survey.weather
    series = _mended(recorded(weather).at(HOUR), site) if weather else _generated(site)
    wind, wave = (values.reshape(-1, HOURS) for values in (series.wind, series.wave))
    return Years(site.survey.hub_factor * wind, wave)


@inlined
def drawn_year(future: np.uint64, number: int, years: int) -> int:
    """Which of a site's years an episode meets as its `number`-th."""
    return int(uniform(branch(future, _WEATHER), number) * years)


def _generated(site: Site, years: int = GENERATED_YEARS) -> Series:
    series = Generator.of(site).generate(years).at(HOUR)
    return Series(HOUR, *(v[: years * HOURS] for v in (series.wind, series.wave, series.rain)))


def _mended(records: Series, site: Site) -> Series:
    """Short gaps are bridged. A longer one takes the same hours of the next year that has them.

    Hours that no year has are generated.
    """
    whole = len(records.wind) // HOURS * HOURS
    wind: Floats
    wave: Floats
    wind, wave = (_bridged(v[:whole]).reshape(-1, HOURS) for v in (records.wind, records.wave))
    has_waves = bool(np.isfinite(wind + wave).any())
    known = np.isfinite(wind + wave if has_waves else wind)
    counts = known.sum(axis=0)
    turns = np.arange(max(1, int(np.median(counts))))[:, None] % np.maximum(counts, 1)
    sources = np.take_along_axis(np.argsort(~known, axis=0, kind="stable"), turns, axis=0)
    wind, wave = (np.take_along_axis(values, sources, axis=0).ravel() for values in (wind, wave))
    if (void := np.tile(counts == 0, len(turns))).any():
        generated = _generated(site, max(len(turns), GENERATED_YEARS))
        wind[void], wave[void] = (v[: len(void)][void] for v in (generated.wind, generated.wave))
    series = Series(HOUR, wind, wave, np.zeros(len(wind)))
    return (
        series
        if has_waves
        else Series(HOUR, wind, Generator.of(site).waves_for(series), series.rain)
    )


def _bridged(values: Floats) -> Floats:
    known = np.flatnonzero(~np.isnan(values))
    if len(known) < 2:
        return values
    hours = np.arange(len(values))
    after = np.searchsorted(known, hours).clip(1, len(known) - 1)
    inside = (known[0] < hours) & (hours < known[-1])
    short = inside & (known[after] - known[after - 1] <= BRIDGED_HOURS + 1)
    return np.where(short, np.interp(hours, known, values[known]), values)
