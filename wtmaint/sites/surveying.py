"""Read a site's files, and work out its months: wind, waves, rain, power and income."""

import logging
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from wtmaint.inputs.fields import MONTHS, Cosine, by_month
from wtmaint.inputs.phrases import joined
from wtmaint.numerics.arrays import Bools, Floats, Ints
from wtmaint.sites.clocks import Zone
from wtmaint.sites.notes import Note
from wtmaint.sites.power import PowerCurve
from wtmaint.sites.readers.curves import power_curve
from wtmaint.sites.readers.heights import HIGHEST_HUB_M, LOWEST_HUB_M
from wtmaint.sites.readers.named import named_files, require_named_columns
from wtmaint.sites.readers.prices import read_prices
from wtmaint.sites.readers.weather import read_weather
from wtmaint.sites.records import Prices, Weather
from wtmaint.sites.section import Site, TurbineType
from wtmaint.sites.series import HOUR
from wtmaint.sites.shear import hub_factor
from wtmaint.sites.survey import Survey

log = logging.getLogger(__name__)

DAYS = np.array([31, 28.25, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])
_THIN_COVERAGE = 0.5
_KEYS_BESIDE_THE_FILES = {
    *("climate", "roughness_m", "shear_exponent", "power_curve"),
    *("price_per_mwh", "price_factor", "access"),
}


def surveyed(site: Site) -> Site:
    """Read the site's files, attach what they hold to it, and return it."""
    site.attach(_survey(site, *_read_records(site), power_curve(site)))
    return site


def resurveyed(site: Site, stated: Site, changed_types: Mapping[str, TurbineType]) -> Site:
    """A surveyed copy of a site that differs from the `stated` one in some numbers.

    The stated site's records serve again, unless those numbers bear on how a file is read.
    """
    known = stated.survey
    if {key for key, value in site if value != getattr(stated, key)} <= _KEYS_BESIDE_THE_FILES:
        prices = known.prices
        if prices:
            factor = (site.price_factor or 1) / (stated.price_factor or 1)
            prices = replace(
                prices, per_mwh=factor * prices.per_mwh, monthly=factor * prices.monthly
            )
        curve = known.curve if site.power_curve == stated.power_curve else power_curve(site)
        survey = _survey(site, known.weather, prices, curve)
    else:
        survey = _survey(site, *_read_records(site), power_curve(site))
    curves = {name: curve_of_type(site, keys) for name, keys in changed_types.items()}
    copy = site.model_copy()
    copy.attach(survey.with_curves(known.curves_by_type | curves))
    return copy


def _survey(
    site: Site, weather: Weather | None, prices: Prices | None, curve: PowerCurve | None
) -> Survey:
    months = {name: np.full(13, np.nan) for name in ("wind_ms", "wave_m", "rain_mm", "coverage")}
    notes: list[Note] = []
    if weather:
        months |= _recorded(weather)
        notes += weather.notes
        _warn(weather, months["coverage"], curve is not None, site)
    has_records = ~np.isnan(months["wind_ms"][:12])
    notes += _fill_from_climate(site, months)

    factor = 1.0
    if curve or site.hub_height_m:
        if weather and weather.has_wind:
            factor, profile = hub_factor(site, weather.height_m, weather.is_near_surface)
        else:
            factor, profile = hub_factor(site, site.measured_at_m or site.hub_height_m)
        months["hub_wind_ms"] = factor * months["wind_ms"]
        notes.append(profile)

    monthly_prices = prices.monthly if prices else _seasonal_prices(site)
    if prices:
        notes += prices.notes
    if curve:
        notes.append(curve.note)
        if prices:
            monthly_prices, note = _earned_prices(prices, weather, curve, factor)
            notes.append(note)
        months |= _production(site, weather, curve, factor, monthly_prices, months, has_records)
    if prices:
        months["price_per_mwh"] = np.append(monthly_prices, _yearly_price(monthly_prices, months))

    columns = {name: tuple(values.tolist()) for name, values in months.items()}
    return Survey(columns, notes, weather, curve, factor, prices, tuple(monthly_prices.tolist()))


def curve_of_type(site: Site, turbine_type: TurbineType) -> PowerCurve:
    """Read a power curve as the site's is read, with the type's keys in place of the site's."""
    keys = dict(turbine_type)
    for key in ("columns", "units"):
        keys[key] = getattr(site, key).model_copy(update=dict(keys[key]))
    curve = power_curve(site.model_copy(update=keys))
    assert curve
    return curve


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


def _read_records(site: Site) -> tuple[Weather | None, Prices | None]:
    zone = Zone.named(site.time_zone) if site.time_zone else None
    weather_files = named_files(site, site.weather_files)
    weather = read_weather(weather_files, site) if weather_files else None
    # The site's keys for times and missing values describe its weather, and not its prices.
    for_prices = {"columns": site.columns.model_copy(update={"time": None})}
    keys = site.model_copy(update=for_prices | {"stamps_in": None, "missing": ()})
    price_files = named_files(keys if weather else site, site.price_files)
    prices = None
    if price_files:
        prices = read_prices(price_files, weather.clock if weather else zone, site.price_factor)
    require_named_columns([*weather_files, *price_files])
    return weather, prices


def _means(month: Ints, values: Floats) -> Floats:
    """The mean of the valid records in each month, and then that of all."""
    valid = ~np.isnan(values)
    sums = np.bincount(month[valid], values[valid], 12)
    counts = np.bincount(month[valid], None, 12)
    counts = np.append(counts, counts.sum())
    return np.append(sums, sums.sum()) / np.where(counts > 0, counts, np.nan)


def _recorded(weather: Weather) -> dict[str, Floats]:
    columns = {
        "wind_ms": _means(weather.month, weather.wind),
        "wave_m": _means(weather.month, weather.wave),
        "rain_mm": _means(weather.month, weather.rain_per_hour) * 24 * np.append(DAYS, DAYS.sum()),
    }
    if weather.has_wind:
        valid = np.bincount(weather.month[~np.isnan(weather.wind)], minlength=12)
        expected = np.maximum(np.append(weather.expected, weather.expected.sum()), 1)
        columns["coverage"] = np.minimum(np.append(valid, valid.sum()) / expected, 1.0)
    return columns


def _fill_from_climate(site: Site, months: dict[str, Floats]) -> list[Note]:
    notes = []
    has_wind = not np.isnan(months["wind_ms"][12])
    for name in ("wind_ms", "wave_m", "rain_mm"):
        given = getattr(site.climate, name, None)
        values = months[name]
        if given is not None and (unknown := np.isnan(values[:12])).any():
            values[:12] = np.where(unknown, by_month(given), values[:12])
            is_total = name == "rain_mm"
            values[12] = values[:12].sum() if is_total else np.average(values[:12], weights=DAYS)
            where = "" if unknown.all() else f" for {joined(np.array(MONTHS)[unknown].tolist())}"
            notes.append(Note(f"{name} comes from `climate`{where}"))
    if not has_wind and not 1.5 <= (wind := months["wind_ms"][12]) <= 15:
        log.warning("the climate's mean wind is %.1f m/s, unlike any wind farm's. Give m/s.", wind)
    return notes


def _seasonal_prices(site: Site) -> Floats:
    price = site.seasonal_price
    return np.full(12, np.nan) if price is None else np.array(by_month(price), float)


def _earned_prices(
    prices: Prices, weather: Weather | None, curve: PowerCurve, factor: float
) -> tuple[Floats, Note]:
    """What a MWh earns in each month, with each record at its own price if the table has it."""
    caveat = "the table's mean for its month, which ignores that wind tends to lower prices"
    if not (weather and weather.has_wind):
        return prices.monthly, Note(f"without wind records, each hour earns {caveat}", True)
    power = curve(factor * weather.wind)
    own = prices.over(weather.instants, weather.step)
    price = np.where(np.isnan(own), prices.monthly[weather.month], own)
    mean_power = _means(weather.month, power)[:12]
    revenue = _means(weather.month, power * price)[:12]
    earned = np.divide(revenue, mean_power, out=prices.monthly.copy(), where=mean_power > 0)

    share = float(np.mean(~np.isnan(own[~np.isnan(power)])))
    if share == 0:
        text = f"the prices and the wind share no date, so each hour earns {caveat}"
        return earned, Note(text, assumed=True)
    text = f"{share:.1%} of the wind records have their own price"
    if round(share, 3) < 1:
        text += f"; each other one earns {caveat}"
    is_unmatched = weather.clock is None if prices.states_zone else weather.is_utc_by_default
    if is_unmatched:
        text += "; only one of the two states its zone, so give the site's `time_zone`"
    return earned, Note(text, assumed=share < 0.99 or is_unmatched)


def _production(
    site: Site,
    weather: Weather | None,
    curve: PowerCurve,
    factor: float,
    prices: Floats,
    months: dict[str, Floats],
    has_records: Bools,
) -> dict[str, Floats]:
    """Power and income, record by record: the power in the mean wind is not the mean power."""
    power = np.full(12, np.nan)
    weights = DAYS
    if weather:
        power = _means(weather.month, curve(factor * weather.wind))[:12]
    if site.climate and site.climate.wind_ms is not None and not has_records.all():
        for k in np.flatnonzero(~has_records):
            power[k] = curve.mean_under_weibull(
                months["hub_wind_ms"][k], site.climate.weibull_shape
            )
    elif weather:
        weights = np.bincount(weather.month[~np.isnan(weather.wind)], minlength=12).astype(float)
    columns = {"power_kw": power, "income_per_day": power * prices * 24 / 1000}
    counted = weights > 0
    return {
        name: np.append(values, np.average(values[counted], weights=weights[counted]))
        for name, values in columns.items()
    }


def _yearly_price(monthly_prices: Floats, months: dict[str, Floats]) -> float:
    if "power_kw" in months and months["power_kw"][12] > 0:
        return float(months["income_per_day"][12] / (months["power_kw"][12] * 24 / 1000))
    return float(np.average(monthly_prices, weights=DAYS))


def _warn(weather: Weather, coverage: Floats, has_turbine: bool, site: Site) -> None:
    if not weather.has_wind:
        return
    warnings = []
    shares = zip(MONTHS, coverage, strict=False)
    if thin := [name for name, share in shares if 0 < share < _THIN_COVERAGE]:
        warnings.append(f"over half of the wind records are missing in {joined(thin)}.")
    if weather.wind_step >= 12 * HOUR:
        warnings.append(
            "daily means hide the wind's swings within a day, and so understate how the power "
            "curve bends: power comes out too low at a calm site, and too high at a windy one. "
            "Use hourly records if you can."
        )
    if has_turbine and not site.hub_height_m:
        height = weather.height_m
        if height is None and weather.is_near_surface:
            warnings.append(
                "the wind is a buoy's or a weather station's, a few metres up, which understates "
                "the power; give `measured_at_m` and `hub_height_m`."
            )
        elif height and not LOWEST_HUB_M <= height <= HIGHEST_HUB_M:
            effect = "understates" if height < LOWEST_HUB_M else "overstates"
            warnings.append(
                f"the wind is at {height:g} m, which {effect} the power; give `hub_height_m`."
            )
    for warning in warnings:
        log.warning("%s: %s", weather.source, warning)
