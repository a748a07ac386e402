"""A site's months: wind, waves and rain, and the power and income that follow."""

import logging
from pathlib import Path

import numpy as np

from wtmaint.inputs.fields import MONTHS, Cosine, by_month
from wtmaint.inputs.files import shown
from wtmaint.inputs.phrases import joined
from wtmaint.numerics.arrays import Bools, Floats, Ints
from wtmaint.sites.notes import Note
from wtmaint.sites.power import PowerCurve
from wtmaint.sites.readers.curves import power_curve
from wtmaint.sites.readers.plausibility import doubts
from wtmaint.sites.readers.weather import read_weather
from wtmaint.sites.records import Weather
from wtmaint.sites.section import Site
from wtmaint.sites.shear import hub_factor
from wtmaint.sites.survey import Survey

log = logging.getLogger(__name__)

DAYS = np.array([31, 28.25, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])
_THIN_COVERAGE = 0.5


def surveyed(site: Site) -> Site:
    """Read the site's files, attach what they hold to it, and return it."""
    site.attach(_survey(site))
    return site


def _survey(site: Site) -> Survey:
    weather = read_weather(Path(site.weather), site) if site.weather else None
    curve, notes, factor = power_curve(site), list[Note](), 1.0
    months = {name: np.full(13, np.nan) for name in ("wind_ms", "wave_m", "rain_mm", "coverage")}
    if weather:
        months |= _recorded(weather)
        notes += [
            Note(f"{shown(Path(weather.source))}: {weather.notes[0].text}"),
            *weather.notes[1:],
        ]
        _warn(weather, months["coverage"], curve is not None, site)
    recorded = ~np.isnan(months["wind_ms"][:12])
    notes += _fill_from_climate(site, months)

    if curve or site.hub_height_m:
        factor, profile = hub_factor(
            site, weather.height_m if weather else site.measured_at_m or site.hub_height_m
        )
        months["hub_wind_ms"] = factor * months["wind_ms"]
        notes.append(profile)
    if curve:
        notes.append(curve.note)
        months |= _production(site, weather, curve, factor, months["hub_wind_ms"], recorded)
    return Survey({k: tuple(v.tolist()) for k, v in months.items()}, notes, weather, curve, factor)


def fit_cosine(monthly: tuple[float, ...]) -> Cosine | None:
    """The least-squares seasonal amount, if all twelve months are known."""
    values = np.array(monthly[:12])
    if np.isnan(values).any() or not values.mean() > 0:
        return None
    wave = 2 * np.mean(values * np.exp(2j * np.pi * np.arange(1, 13) / 12))
    peak = (np.angle(wave) * 12 / (2 * np.pi) - 0.5) % 12 + 0.5
    swing = min(1.0, round(abs(wave) / values.mean(), 12))
    peak = peak if swing else 1.0
    return Cosine.model_construct(
        mean=float(values.mean()), swing=float(swing), peak_month=float(peak)
    )


def _means(month: Ints, values: Floats) -> Floats:
    """Of the valid records: in each month, and then in all."""
    valid = ~np.isnan(values)
    sums, counts = np.bincount(month[valid], values[valid], 12), np.bincount(month[valid], None, 12)
    return np.append(sums, sums.sum()) / np.where(
        (n := np.append(counts, counts.sum())) > 0, n, np.nan
    )


def _recorded(weather: Weather) -> dict[str, Floats]:
    month, expected = weather.timeline.month, weather.timeline.expected
    valid = np.bincount(month[~np.isnan(weather.wind)], minlength=12)
    shares = np.append(valid, valid.sum()) / np.maximum(np.append(expected, expected.sum()), 1)
    columns = {"wind_ms": _means(month, weather.wind), "coverage": np.minimum(shares, 1.0)}
    if weather.wave is not None:
        columns["wave_m"] = _means(month, weather.wave)
    if weather.rain_per_hour is not None:
        columns["rain_mm"] = _means(month, weather.rain_per_hour) * 24 * np.append(DAYS, DAYS.sum())
    return columns


def _fill_from_climate(site: Site, months: dict[str, Floats]) -> list[Note]:
    notes = []
    for name in ("wind_ms", "wave_m", "rain_mm"):
        given, values = getattr(site.climate, name, None), months[name]
        if given is not None and (unknown := np.isnan(values[:12])).any():
            values[:12] = np.where(unknown, by_month(given), values[:12])
            values[12] = (
                values[:12].sum() if name == "rain_mm" else np.average(values[:12], weights=DAYS)
            )
            where = "" if unknown.all() else f" for {joined(np.array(MONTHS)[unknown].tolist())}"
            notes.append(Note(f"{name} comes from `climate`{where}"))
    if not site.weather and not 1.5 <= (wind := months["wind_ms"][12]) <= 15:
        log.warning(
            "the climate's mean wind is %.1f m/s, which no wind farm has; is it in m/s?", wind
        )
    return notes


def _production(
    site: Site,
    weather: Weather | None,
    curve: PowerCurve,
    factor: float,
    hub_wind: Floats,
    recorded: Bools,
) -> dict[str, Floats]:
    """Record by record, because the power in the mean wind is not the mean power."""
    prices = (
        np.array(by_month(site.price_per_mwh))
        if site.price_per_mwh is not None
        else np.full(12, np.nan)
    )
    power, weights = np.full(12, np.nan), DAYS
    if weather:
        month = weather.timeline.month
        power = _means(month, curve(factor * weather.wind))[:12]
    if site.climate and site.climate.wind_ms is not None and not recorded.all():
        for k in np.flatnonzero(~recorded):
            power[k] = curve.mean_under_weibull(hub_wind[k], site.climate.weibull_shape)
    elif weather:
        weights = np.bincount(month[~np.isnan(weather.wind)], minlength=12).astype(float)
    columns = {"power_kw": power, "income_per_day": power * prices * 24 / 1000}
    counted = weights > 0
    return {
        name: np.append(v, np.average(v[counted], weights=weights[counted]))
        for name, v in columns.items()
    }


def _warn(weather: Weather, coverage: Floats, has_turbine: bool, site: Site) -> None:
    warnings = list(doubts(weather))
    if thin := [
        name for name, share in zip(MONTHS, coverage, strict=False) if 0 < share < _THIN_COVERAGE
    ]:
        warnings.append(f"over half of the wind records are missing in {joined(thin)}.")
    if weather.timeline.step >= 12 * 3600:
        warnings.append(
            "daily means hide the wind's swings within a day, and so understate how the power "
            "curve bends: power comes out too low at a calm site, and too high at a windy one. "
            "Use hourly records if you can."
        )
    if has_turbine and not site.hub_height_m and (weather.height_m or 100) < 30:
        warnings.append(
            f"the wind is at {weather.height_m:g} m, which understates the power; give "
            "`hub_height_m`."
        )
    for warning in warnings:
        log.warning("%s: %s", weather.source, warning)
