"""A site's access by month, and its generated weather beside its records."""

import numpy as np

from wtmaint.numerics.arrays import Floats
from wtmaint.sites.access import window_shares
from wtmaint.sites.generator import Generator
from wtmaint.sites.section import Site, Window
from wtmaint.sites.series import DAYS_IN_MONTH, HOUR, means, recorded

_YEARS = 100
_USUAL_WINDOW = {"wave_m": 1.5, "wind_ms": 12.0}


def beside_generated(site: Site) -> tuple[dict[str, Floats], list[str]]:
    """Further columns for the twelve months and the year, and notes on them."""
    survey, window = site.survey, site.access or Window.model_validate(_USUAL_WINDOW)
    known = {name: len(survey.months_without(name)) < 12 for name in ("wave_m", "rain_mm")}
    if not known["wave_m"]:
        window = window.model_copy(update={"wave_m": None})
    limits = [f"{window.wave_m} m waves"] * (window.wave_m is not None)
    limits += [f"{window.wind_ms} m/s at the hub"] * (window.wind_ms is not None)
    notes = [
        f"access is the share of moments that start {window.hours:g} hours within "
        f"{' and '.join(limits) or 'no limits'}; the site's `access` key changes that."
    ]
    columns = {}
    if survey.weather:
        records = recorded(survey.weather)
        columns["access"] = window_shares(records, survey.hub_factor, window, window.hours)
    if survey.months_without("wind_ms"):
        return columns, [*notes, "no weather is generated, since that needs all twelve months."]

    weather = Generator.of(site).generate(_YEARS, known["wave_m"])
    month, hours = weather.month, 24 * np.append(DAYS_IN_MONTH, 365)
    for name, values in (
        ("wind_ms", weather.wind),
        ("wave_m", weather.wave),
        ("rain_mm", weather.rain),
    ):
        if known.get(name, True):
            found = np.append(means(month, values, 12), values.mean())
            columns[f"generated_{name}"] = found * hours if name == "rain_mm" else found
    hourly = weather if survey.weather else weather.at(HOUR)
    columns["generated_access"] = window_shares(hourly, survey.hub_factor, window, window.hours)
    return columns, [*notes, f"the figures in brackets are from {_YEARS} generated years."]
