"""A scenario as arrays."""

import logging
import math
from typing import NamedTuple

import numpy as np

from wtmaint.inputs.fields import by_month
from wtmaint.models.crews.scenario import CrewsScenario
from wtmaint.numerics.arrays import Bools, Floats
from wtmaint.sites.access import within
from wtmaint.sites.series import MONTH_OF_DAY
from wtmaint.sites.years import hourly_years

log = logging.getLogger(__name__)

_SAILING_HOURS = slice(7, 19)


class Farm(NamedTuple):
    turbines: int
    crews: int
    days: int
    shape: float
    scale: float
    error: float
    correlation: float
    preventive_cost: float
    preventive_days: float
    corrective_cost: float
    corrective_days: float
    crew_cost: float
    noise: float
    forecast_days: int
    forecast_error: float
    power: Floats
    """[year, day of it], before the noise. Without a site, one long year holds all the days."""
    access: Bools
    """[year, day of it]"""
    full_income: Floats
    """[day of the year]"""
    filter_gain: Floats
    """[prognoses so far in this life]: the weight of the newest one's surprise."""
    filter_error: Floats
    """The same: the standard error of the estimate."""


def build_farm(scenario: CrewsScenario) -> Farm:
    # With errors in a first-order autoregression, each new prognosis is worth a part of one.
    error, correlation = scenario.prognosis.error_days, scenario.prognosis.correlation
    worth = 1 + (np.arange(scenario.days + 3) - 1).clip(0) * (1 - correlation) / (1 + correlation)
    numbers = (
        *(scenario.life.shape, scenario.life.scale("days"), error, correlation),
        *(scenario.preventive.cost, scenario.preventive.mean_days),
        *(scenario.corrective.cost, scenario.corrective.mean_days),
        *(scenario.crew_cost_per_day, scenario.power.noise if scenario.power else 0),
    )
    return Farm._make(
        [
            *(scenario.turbines, scenario.crews, scenario.days, *map(float, numbers)),
            *(scenario.forecast.days, float(scenario.forecast.error), *_days(scenario)),
            *(1 / ((1 + correlation) * worth), error / np.sqrt(worth)),
        ]
    )


def mean_life(farm: Farm) -> float:
    return farm.scale * math.exp(min(math.lgamma(1 + 1 / farm.shape), 50))


def _days(scenario: CrewsScenario) -> tuple[Floats, Bools, Floats]:
    """Each day's power, access and income at full power."""
    site, income = scenario.site, float(scenario.full_income_per_day or 0)
    if site is None:
        assert scenario.power
        wave, days = scenario.power, np.arange(scenario.days + scenario.forecast.days + 1)
        power = wave.mean + wave.amplitude * np.sin(2 * np.pi * days / wave.period_days)
        return power[None], np.ones((1, len(days)), bool), np.full(len(days), income)
    curve = site.survey.curve
    assert curve
    wind, waves = (hours.reshape(-1, 365, 24) for hours in hourly_years(site))
    rated = curve.kilowatts.max()
    if site.price_per_mwh is not None:
        incomes = np.array(by_month(site.price_per_mwh))[MONTH_OF_DAY] * rated * 24 / 1000
    else:
        incomes = np.full(365, income)
    access = within(scenario.limits, wind, waves)[:, :, _SAILING_HOURS].all(axis=2)
    if not access.any():
        log.warning("the weather is never within `access`, so no crew ever sails.")
    return curve(wind).mean(axis=2) / rated, np.asarray(access), incomes
