"""A scenario as arrays."""

import logging
import math
from typing import NamedTuple

import numpy as np
from scipy.special import ndtr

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
    """Of the Weibull life, in days."""
    error: float
    """The standard deviation of a prognosis, in days."""
    correlation: float
    assumed_error: float
    """The filter's figures, which stay as stated when the true ones are drawn."""
    assumed_correlation: float
    preventive_cost: float
    preventive_days: float
    corrective_cost: float
    corrective_days: float
    crew_cost: float
    noise: float
    """The standard deviation of one turbine's power around the shared one."""
    forecast_days: int
    forecast_error: float
    power: Floats
    """[year, day of it]: the shared power. Without a site, one long year holds all the days."""
    access: Bools
    """[year, day of it]: whether crews can sail."""
    full_income: Floats
    """[day of the year]: what a turbine earns at full power."""


def build_farm(scenario: CrewsScenario) -> Farm:
    power, access, full_income = _daily_tables(scenario)
    return Farm(
        turbines=scenario.turbines,
        crews=scenario.crews,
        days=scenario.days,
        shape=float(scenario.life.shape),
        scale=float(scenario.life.scale("days")),
        error=float(scenario.prognosis.error_days),
        correlation=float(scenario.prognosis.correlation),
        assumed_error=float(scenario.stated.prognosis.error_days),
        assumed_correlation=float(scenario.stated.prognosis.correlation),
        preventive_cost=float(scenario.preventive.cost),
        preventive_days=float(scenario.preventive.mean_days),
        corrective_cost=float(scenario.corrective.cost),
        corrective_days=float(scenario.corrective.mean_days),
        crew_cost=float(scenario.crew_cost_per_day),
        noise=float(scenario.power.noise if scenario.power else 0),
        forecast_days=scenario.forecast.days,
        forecast_error=float(scenario.forecast.error),
        power=power,
        access=access,
        full_income=full_income,
    )


def mean_life(farm: Farm) -> float:
    """In days. It is kept finite for a shape near 0."""
    return farm.scale * math.exp(min(math.lgamma(1 + 1 / farm.shape), 50))


def mean_power(farm: Farm) -> Floats:
    """[year, day of it]: a turbine's expected power, after the noise and the clipping."""
    if not farm.noise:
        return farm.power.clip(0, 1)

    def mean_excess_over(level: float) -> Floats:
        z = (farm.power - level) / farm.noise
        density = np.exp(-z * z / 2) / np.sqrt(2 * np.pi)
        return np.asarray(farm.noise * (z * ndtr(z) + density))

    return mean_excess_over(0) - mean_excess_over(1)


def _daily_tables(scenario: CrewsScenario) -> tuple[Floats, Bools, Floats]:
    """Each day's power, access and income at full power."""
    site = scenario.site
    income = float(scenario.full_income_per_day or 0)
    if site is None:
        assert scenario.power
        sine = scenario.power
        days = np.arange(scenario.days + scenario.forecast.days + 1)
        power = sine.mean + sine.amplitude * np.sin(2 * np.pi * days / sine.period_days)
        return power[None], np.ones((1, len(days)), bool), np.full(len(days), income)
    curve = site.survey.curve
    assert curve
    wind, waves = (hours.reshape(-1, 365, 24) for hours in hourly_years(site))
    rated = curve.kilowatts.max()
    if site.price_per_mwh is not None:
        incomes = np.array(site.survey.monthly_prices)[MONTH_OF_DAY] * rated * 24 / 1000
    else:
        incomes = np.full(365, income)
    access = within(scenario.limits, wind, waves)[:, :, _SAILING_HOURS].all(axis=2)
    if not access.any():
        log.warning("the weather is never within `access`, so no crew ever sails.")
    return curve(wind).mean(axis=2) / rated, np.asarray(access), incomes
