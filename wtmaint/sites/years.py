"""A site's whole years of hourly weather, without gaps, for the models that replay weather."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from wtmaint.numerics.arrays import Bools, Floats, Ints
from wtmaint.numerics.kernel import inlined
from wtmaint.numerics.streams import branch, uniform
from wtmaint.sites import winds
from wtmaint.sites.generator import Generator
from wtmaint.sites.past import recorded_hours
from wtmaint.sites.records import Prices, Weather
from wtmaint.sites.remembered import remembered
from wtmaint.sites.section import Site
from wtmaint.sites.series import (
    GENERATED_YEARS,
    HOUR,
    MONTH_OF_DAY,
    Series,
    bridged,
    months_of,
    recorded,
    without_leap_days,
)

HOURS = 8760
_WEATHER = 2**30
"""The branch of an episode's key for its weather. No turbine has so high a number."""
_GENERATED = -1
"""Stands for the recorded year of an hour that is generated."""


class Years(NamedTuple):
    """Each array is [year, hour], by the site's clock."""

    wind: Floats
    """At the hub."""
    wave: Floats


def hourly_years(site: Site) -> Years:
    return _replayed(site)[0]


def hourly_prices(site: Site) -> Floats:
    """[year, hour]: the price per MWh that goes with each hour of `hourly_years`.

    An hour has its own price if the site has a table with its date, and otherwise its month's.
    """
    survey = site.survey
    sources = _replayed(site)[1]
    monthly = survey.prices.monthly if survey.prices else np.array(survey.monthly_prices)
    prices = np.tile(monthly[MONTH_OF_DAY].repeat(24), (len(sources), 1))
    if survey.prices and survey.weather and survey.weather.has_wind:
        own = np.take_along_axis(_own_prices(survey.prices, survey.weather), sources, axis=0)
        prices = np.where((sources == _GENERATED) | np.isnan(own), prices, own)
    return prices


def hourly_rain(site: Site, effect: Callable[[Floats], Floats] = np.asarray) -> Floats:
    """[year, hour]: the rain in mm an hour that goes with each hour of `hourly_years`.

    An hour has the rain that was recorded with its wind. Gaps are filled as the wind's are.
    An `effect` of the rain's intensity is worked out at the weather's own step, and then averaged.
    """

    def by_hour(series: Series) -> Floats:
        hours = replace(series, rain=effect(series.rain)).at(HOUR).rain
        return bridged(hours[: len(hours) // HOURS * HOURS]).reshape(-1, HOURS)

    sources = _replayed(site)[1]
    years = len(sources)
    rain = np.full(sources.shape, np.nan)
    if weather := site.survey.weather:
        records = by_hour(recorded(weather).with_rarer_values_held())
        own = np.take_along_axis(records, sources, axis=0)
        borrowed = np.take_along_axis(records, _in_turn(~np.isnan(records), years), axis=0)
        rain = np.where((sources == _GENERATED) | np.isnan(own), borrowed, own)
    if np.isnan(rain).any():
        generated = Generator.of(site).generate(max(years, GENERATED_YEARS), with_waves=False)
        rain = np.where(np.isnan(rain), by_hour(generated)[:years], rain)
    return rain


@inlined
def drawn_year(episode_key: np.uint64, number: int, years: int) -> int:
    """Which of a site's years an episode meets as its `number`-th."""
    return int(uniform(branch(episode_key, _WEATHER), number) * years)


@remembered
def _replayed(site: Site) -> tuple[Years, Ints]:
    """The years, and for each of their hours the recorded year from which it comes."""
    if weather := site.survey.weather:
        (wind, wave), sources = _without_gaps(recorded(weather).at(HOUR), site)
        if site.survey.replayed_from is not None:
            first = site.survey.replayed_from
            (wind, wave), sources = _by_calendar(weather, first, Years(wind, wave), sources)
    else:
        wind, wave = _generated(site, GENERATED_YEARS)
        sources = np.broadcast_to(_GENERATED, wind.shape)
    return Years(site.survey.hub_factor * wind, wave), sources


def _by_calendar(weather: Weather, first: int, filled: Years, sources: Ints) -> tuple[Years, Ints]:
    """The years from `first` to the last recorded one. `filled` gives the hours that they lack.

    Any earlier records come after them, so that the site keeps its whole climate.
    """
    years, *records = recorded_hours(weather)
    order = np.append(np.arange(first, years[-1] + 1), years[years < first])
    own = np.searchsorted(years, order)
    spare = np.arange(len(order)) % len(sources)
    is_known = ~np.isnan(records)[:, own] & (years[own] == order)[:, None]
    wind, wave = np.where(is_known, np.array(records)[:, own], np.array(filled)[:, spare])
    return Years(wind, wave), np.where(is_known[0], own[:, None], sources[spare])


def _generated(site: Site, years: int) -> Years:
    """The generator scales its months over all the years, so it always makes some tens of them."""
    series = Generator.of(site).generate(max(years, GENERATED_YEARS)).at(HOUR)
    return Years(*(v[: years * HOURS].reshape(years, HOURS) for v in (series.wind, series.wave)))


def _without_gaps(records: Series, site: Site) -> tuple[Years, Ints]:
    """Short gaps are bridged. A longer one takes the same hours of the next year that has them.

    Hours that no year has are generated, and so is the wind or the waves if the records lack it.
    """
    whole = len(records.wind) // HOURS * HOURS
    wind: Floats = bridged(records.wind[:whole]).reshape(-1, HOURS)
    wave: Floats = bridged(records.wave[:whole]).reshape(-1, HOURS)
    has_wind = bool(np.isfinite(wind).any())
    has_both = bool(np.isfinite(wind + wave).any())
    known = np.isfinite(wind + wave if has_both else wind if has_wind else wave)
    if not known.any():  # The records hold only rain.
        return _generated(site, GENERATED_YEARS), np.full((GENERATED_YEARS, HOURS), _GENERATED)

    counts = known.sum(axis=0)
    years = max(1, int(np.median(counts)))
    sources = _in_turn(known, years)
    wind = np.take_along_axis(wind, sources, axis=0)
    wave = np.take_along_axis(wave, sources, axis=0)
    unknown = counts == 0
    if unknown.any() or not has_wind:
        generated = _generated(site, years)
        wind[:, unknown] = generated.wind[:, unknown]
        wave[:, unknown] = generated.wave[:, unknown]
        sources[:, unknown] = _GENERATED
        if not has_wind:
            month = months_of(wave.size, HOUR)
            wind = winds.following(wave.ravel(), generated.wind.ravel(), month).reshape(-1, HOURS)
    if has_wind and not has_both:
        series = Series(HOUR, wind.ravel(), wave.ravel(), np.zeros(wind.size))
        wave = Generator.of(site).waves_for(series).reshape(-1, HOURS)
    return Years(wind, wave), sources


def _in_turn(known: Bools, years: int) -> Ints:
    """[year, hour]: the recorded years in which each hour is known, repeated to fill `years`."""
    turns = np.arange(years)[:, None] % np.maximum(known.sum(axis=0), 1)
    return np.take_along_axis(np.argsort(~known, axis=0, kind="stable"), turns, axis=0)


def _own_prices(prices: Prices, weather: Weather) -> Floats:
    """[recorded year, hour]: the table's prices by the site's clock, NaN where it has none."""
    years = np.unique(weather.local.astype("datetime64[s]").astype("datetime64[Y]"))
    days = np.arange(years[0], years[-1] + 1, dtype="datetime64[D]")
    days = days[np.isin(days.astype("datetime64[Y]"), years)]
    midnights = days.astype("datetime64[s]").astype(np.int64)
    midnights = midnights[without_leap_days(midnights)[1]]
    # Each hour is looked up twice, so that the one which autumn repeats gets the mean of both.
    local = (midnights[:, None] + HOUR * np.arange(24)).repeat(2)
    instants = weather.clock.utc(local) if weather.clock else local
    return np.asarray(prices.over(instants, HOUR).reshape(-1, HOURS, 2).mean(axis=2))
