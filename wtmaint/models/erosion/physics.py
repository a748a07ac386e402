"""From ten-minute weather to each month's damage and energy.

Damage is a sum over the steps, so a bank of generated months is reduced once, and drawn from.
"""

import math
from typing import NamedTuple

import numpy as np
import pandas as pd

from wtmaint.inputs.errors import InputError
from wtmaint.models.erosion.scenario import ErosionScenario
from wtmaint.numerics.arrays import Floats
from wtmaint.sites.generator import Generator
from wtmaint.sites.remembered import remembered
from wtmaint.sites.section import Site
from wtmaint.sites.series import DAY, HOUR, MONTH_STARTS, TEN_MINUTES, YEAR, Series
from wtmaint.wear.coatings import Rotor

BANK_YEARS = 100
LOSS_POINTS = 101


class Bank(NamedTuple):
    damage: Floats
    """[month, year]: what the month does to an average coating."""
    income: Floats
    """[month, year]: what it earns with whole blades."""
    loss: Floats
    """[month, damage in hundredths]: the share of that which is lost."""


def impingement(rotor: Rotor, c2: float, wind: Floats, rain: Floats) -> Floats:
    """The damage in ten minutes at the tip of a turning blade, for a `c1` of 1."""
    winds, rpm = zip(*sorted((float(wind), rpm) for wind, rpm in rotor.rpm.items()), strict=True)
    drop_mm = 1.3 * rain**0.232 * math.log(2) ** (1 / 2.25)
    fall_speed = ((0.0481 * drop_mm - 0.8037) * drop_mm + 4.621) * drop_mm
    impact = np.hypot(np.interp(wind, winds, rpm) * (2 * np.pi / 60) * rotor.radius_m, wind)
    water_m = rain / (1000 * HOUR) / fall_speed * impact * TEN_MINUTES
    return np.asarray(water_m * impact**c2)


@remembered
def generated_weather(site: Site) -> Series:
    return Generator.of(site).generate(BANK_YEARS, with_waves=False).at(TEN_MINUTES)


def build_bank(scenario: ErosionScenario, weather: Series) -> Bank:
    coating = scenario.coating
    steps = YEAR // TEN_MINUTES
    years = len(weather.wind) // steps
    winds, rains = (v[: years * steps].reshape(years, steps) for v in (weather.wind, weather.rain))
    by_year = [_monthly_sums(scenario, wind, rain) for wind, rain in zip(winds, rains, strict=True)]
    damage, power, *eroded = np.transpose(by_year, (1, 2, 0)).copy()
    c1 = coating.c1 or damage.sum() / years / (coating.mean_rate_per_year or 1)
    if not c1:
        hint = "Check the site's rain and power curve, or give the coating a `c1`."
        raise InputError("it never rains while the rotor turns, so nothing erodes", hint=hint)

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
    damage[wet] = impingement(scenario.rotor, scenario.coating.c2, winds[which[wet]], rain[wet])
    starts = MONTH_STARTS * (DAY // TEN_MINUTES)
    return [np.add.reduceat(values, starts) for values in (damage, power, *eroded)]


def _eroded_curves(scenario: ErosionScenario) -> dict[float, Floats]:
    """The winds and powers at each level of damage, the lowest first."""
    points = scenario.energy_loss if isinstance(scenario.energy_loss, tuple) else ()
    return {
        level: np.transpose(sorted((p.wind_ms, p.power_kw) for p in points if p.damage == level))
        for level in sorted({point.damage for point in points})
    }
