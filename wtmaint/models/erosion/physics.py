"""From ten-minute weather to each month's damage and energy.

Damage is a sum over the steps, so a bank of generated months is reduced once, and drawn from.
"""

from collections.abc import Hashable
from typing import NamedTuple

import numpy as np
import pandas as pd

from wtmaint.models.erosion.scenario import ErosionScenario
from wtmaint.numerics.arrays import Floats
from wtmaint.sites.generator import Generator
from wtmaint.sites.remembered import remembered, weather_key
from wtmaint.sites.section import Site
from wtmaint.sites.series import DAY, HOUR, MONTH_STARTS, TEN_MINUTES, YEAR, Series
from wtmaint.wear.impingement import impingement, strength, water_in_air

BANK_YEARS = 100
LOSS_POINTS = 101
_MOST_KNOWN_SUMS = 200

_known_sums: dict[Hashable, Floats] = {}


class Bank(NamedTuple):
    damage: Floats
    """[month, year]: what the month does to an average coating."""
    income: Floats
    """[month, year]: what it earns with whole blades."""
    loss: Floats
    """[month, damage in hundredths]: the share of that which is lost."""


@remembered
def generated_weather(site: Site) -> Series:
    return Generator.of(site).generate(BANK_YEARS, with_waves=False).at(TEN_MINUTES)


def build_bank(scenario: ErosionScenario, weather: Series) -> Bank:
    return _priced(scenario, _sums(scenario, weather))


def generated_bank(scenario: ErosionScenario) -> Bank:
    """The bank of the site's generated weather. Its sums are slow, and are kept for other draws."""
    curves = scenario.energy_loss if isinstance(scenario.energy_loss, tuple) else ()
    key = (weather_key(scenario.site), repr(scenario.rotor), scenario.coating.c2, curves)
    if (sums := _known_sums.get(key)) is None:
        sums = _sums(scenario, generated_weather(scenario.site))
        if len(_known_sums) >= _MOST_KNOWN_SUMS:
            _known_sums.clear()
        _known_sums[key] = sums
    return _priced(scenario, sums)


def _sums(scenario: ErosionScenario, weather: Series) -> Floats:
    """[quantity, month, year], with the quantities of `_monthly_sums`."""
    steps = YEAR // TEN_MINUTES
    years = len(weather.wind) // steps
    winds, rains = (v[: years * steps].reshape(years, steps) for v in (weather.wind, weather.rain))
    by_year = [_monthly_sums(scenario, wind, rain) for wind, rain in zip(winds, rains, strict=True)]
    return np.transpose(by_year, (1, 2, 0)).copy()


def _priced(scenario: ErosionScenario, sums: Floats) -> Bank:
    damage, power, *eroded = sums
    c1 = strength(scenario.coating, damage.sum() / damage.shape[1])
    prices = np.array(scenario.site.survey.monthly_prices)[:, None]
    income = power * prices * (TEN_MINUTES / HOUR / 1000)
    return Bank(damage / c1, income, _loss_shares(scenario, power, eroded))


def _loss_shares(scenario: ErosionScenario, power: Floats, eroded: list[Floats]) -> Floats:
    """[month, damage in hundredths], from the monthly sums of the whole and the eroded power."""
    levels = np.linspace(0, 1, LOSS_POINTS)
    if not isinstance(scenario.energy_loss, tuple):
        return np.tile(scenario.energy_loss * levels, (12, 1))

    # The loss is 0 at no damage, linear between the curves, and in proportion beyond the last.
    whole = np.maximum(power.sum(axis=1), 1e-300)
    losses = {0.0: np.zeros(12)}
    for level, left in zip(_eroded_curves(scenario), eroded, strict=True):
        losses[level] = 1 - left.sum(axis=1) / whole
    losses[1.0] = np.minimum(losses[max(losses)] / max(losses), 1.0)
    by_month = np.transpose(list(losses.values()))
    return np.array([np.interp(levels, list(losses), month) for month in by_month])


def _monthly_sums(scenario: ErosionScenario, measured: Floats, rain: Floats) -> list[Floats]:
    """One year's damage for a `c1` of 1, its power, and its power under each eroded curve."""
    survey = scenario.site.survey
    assert survey.curve
    # Generated winds take few distinct values, so the curves are read once for each.
    which, distinct = pd.factorize(measured, use_na_sentinel=False)
    winds = survey.hub_factor * distinct
    powers = survey.curve(winds)
    curves = _eroded_curves(scenario).values()
    eroded = [np.minimum(np.interp(winds, *curve), powers)[which] for curve in curves]
    power = powers[which]
    damage = np.zeros(len(rain))
    wet = np.flatnonzero((rain > 0) & (power > 0))  # A parked rotor takes no damage.
    damage[wet] = impingement(
        scenario.rotor, scenario.coating.c2, winds[which[wet]], water_in_air(rain[wet]), TEN_MINUTES
    )
    starts = MONTH_STARTS * (DAY // TEN_MINUTES)
    return [np.add.reduceat(values, starts) for values in (damage, power, *eroded)]


def _eroded_curves(scenario: ErosionScenario) -> dict[float, Floats]:
    """The winds and powers at each level of damage, the lowest first."""
    points = scenario.energy_loss if isinstance(scenario.energy_loss, tuple) else ()
    return {
        level: np.transpose(sorted((p.wind_ms, p.power_kw) for p in points if p.damage == level))
        for level in sorted({point.damage for point in points})
    }
