"""A site's access by month, and its generated weather beside its records."""

import numpy as np

from wtmaint.numerics.arrays import Floats
from wtmaint.sites.access import window_shares
from wtmaint.sites.generator import Generator
from wtmaint.sites.section import Site, Window
from wtmaint.sites.series import DAYS_IN_MONTH, HOUR, means, recorded

YEARS = 100
_USUAL_WAVE_M = 1.5
_USUAL_WIND_MS = 12.0


def working_window(site: Site) -> Window:
    """The site's `access`, with the usual value for what it leaves out.

    It has no limit for the waves if the site has none.
    """
    given = site.access or Window()
    has_waves = len(site.survey.months_without("wave_m")) < 12
    wave_m = _USUAL_WAVE_M if given.wave_m is None else given.wave_m
    wind_ms = _USUAL_WIND_MS if given.wind_ms is None else given.wind_ms
    return Window(hours=given.hours, wave_m=wave_m if has_waves else None, wind_ms=wind_ms)


def recorded_access(site: Site) -> Floats:
    """The share of moments that start a working window: in each month, and then in all."""
    assert site.survey.weather
    window = working_window(site)
    records = recorded(site.survey.weather).with_rarer_values_held()
    return window_shares(records, site.survey.hub_factor, window, window.hours)


def generated_months(site: Site) -> dict[str, Floats]:
    """Columns for the twelve months and the year, from `YEARS` generated years."""
    survey = site.survey
    window = working_window(site)
    weather = Generator.of(site).generate(YEARS, with_waves=window.wave_m is not None)
    month = weather.month
    hours = 24 * np.append(DAYS_IN_MONTH, 365)
    columns = {}
    quantities = {"wind_ms": weather.wind, "wave_m": weather.wave, "rain_mm": weather.rain}
    for name, values in quantities.items():
        if len(survey.months_without(name)) < 12:
            found = np.append(means(month, values, 12), values.mean())
            if name == "rain_mm":  # The generator leaves a month dry if its rain is unknown.
                unknown = np.isnan(survey.months[name][:12])
                found = np.where(np.append(unknown, unknown.any()), np.nan, found * hours)
            columns[f"generated_{name}"] = found
    hourly = weather if survey.weather else weather.at(HOUR)
    columns["generated_access"] = window_shares(hourly, survey.hub_factor, window, window.hours)
    return columns
