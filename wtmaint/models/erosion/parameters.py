"""A scenario as arrays."""

import logging
from typing import NamedTuple

import numpy as np

from wtmaint.inputs.fields import MONTHS
from wtmaint.inputs.phrases import joined
from wtmaint.models.erosion.access import three_stages
from wtmaint.models.erosion.physics import build_bank, generated_weather
from wtmaint.models.erosion.scenario import SEVERITIES, ErosionScenario
from wtmaint.numerics.arrays import Bools, Floats
from wtmaint.sites.series import DAYS_IN_MONTH
from wtmaint.sites.years import hourly_years

log = logging.getLogger(__name__)


class Turbine(NamedTuple):
    spread: float
    mean_rate: float
    """Damage a year, of an average coating."""
    error: float
    """Of a reading, as the filter takes it; and next, as it is drawn."""
    drawn_error: float
    repaired: float
    repaired_sd: float
    months: int
    first_month: int
    """From 0 for January."""
    forced: Bools
    """[completed months of operation]"""
    edges: Floats
    chances: Floats
    """[month, severity, stage]: of being booked, of then sailing, and of then finishing."""
    prices: Floats
    """[severity, stage]"""
    downtime: Floats
    """[month, severity]: the income that finished work loses."""
    growth: Floats
    """[month, year of the bank]"""
    growth_mean: Floats
    """[month]"""
    growth_variance: Floats
    income: Floats
    """[month, year of the bank]"""
    loss: Floats
    """[month, damage in hundredths]"""


def build_turbine(scenario: ErosionScenario) -> Turbine:
    bank, jobs = build_bank(scenario, generated_weather(scenario.site)), scenario.jobs
    hourly = bank.income.mean(axis=1) / (24 * DAYS_IN_MONTH)
    return Turbine(
        spread=float(scenario.coating.spread),
        mean_rate=float(bank.damage.mean(axis=1).sum()),
        error=float(scenario.inspection_error),
        drawn_error=float(scenario.inspection_error),
        months=scenario.months,
        first_month=0,
        repaired=float(scenario.repaired_damage.mean),
        repaired_sd=float(scenario.repaired_damage.sd),
        forced=np.isin(np.arange(1, scenario.months + 1), scenario.forced_inspections),
        edges=np.array(scenario.severity_edges, float),
        chances=_chances(scenario),
        prices=np.array([(job.booking, job.access, job.work) for job in jobs], float),
        downtime=np.outer(hourly, [job.hours for job in jobs]),
        growth=bank.damage,
        growth_mean=bank.damage.mean(axis=1),
        growth_variance=bank.damage.var(axis=1),
        income=bank.income,
        loss=bank.loss,
    )


def _chances(scenario: ErosionScenario) -> Floats:
    chances = np.empty((12, SEVERITIES, 3))
    if scenario.access == "weather":
        for severity, job in enumerate(scenario.jobs):
            chances[:, severity] = three_stages(hourly_years(scenario.site), job, job.hours)
    else:
        for row in scenario.access:
            stages = row.p1_workable, row.p2_forecast_window, row.p3_forecast_holds
            chances[row.month - 1, row.severity] = stages
    possible = chances.min(axis=2) > 0
    if closed := [
        name for name, any_job in zip(MONTHS, possible.any(axis=1), strict=True) if not any_job
    ]:
        log.warning("no work can ever be done in %s.", joined(closed))
    if hopeless := [str(k) for k in range(1, SEVERITIES) if not possible[:, k].any()]:
        log.warning(
            "no month allows a repair of severity %s, so a turbine that stops may stay so.",
            joined(hopeless),
        )
    return chances
