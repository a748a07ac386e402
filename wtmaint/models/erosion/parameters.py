"""A scenario as arrays."""

import functools
import logging
import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from wtmaint.inputs.fields import MONTHS
from wtmaint.inputs.phrases import joined
from wtmaint.models.erosion.access import three_stages
from wtmaint.models.erosion.physics import generated_bank
from wtmaint.models.erosion.scenario import ErosionScenario
from wtmaint.models.erosion.sections import SEVERITIES
from wtmaint.numerics.arrays import Bools, Floats, Ints
from wtmaint.sites.remembered import remembered
from wtmaint.sites.section import Limits, Site
from wtmaint.sites.series import DAYS_IN_MONTH
from wtmaint.sites.years import hourly_years

log = logging.getLogger(__name__)


INSPECTION = 0
"""The severity of an inspection."""
LIGHTEST_REPAIR = 1
STAGES = 3
"""An attempt is booked, then the vessel sails, and then the work is done."""


class Turbine(NamedTuple):
    """The `drawn_` fields and `growth` make the truth. Their namesakes are what is believed.

    The two differ only in a plan, and in a draw of uncertain inputs.
    """

    spread: float
    """The standard deviation of the logarithm of a coating's rate."""
    drawn_spread: float
    mean_rate: float
    """An average coating's damage per year."""
    error: float
    """The standard deviation of a reading."""
    drawn_error: float
    repaired: float
    """The mean damage that a repair leaves."""
    repaired_sd: float
    drawn_repaired: float
    drawn_repaired_sd: float
    months: int
    first_month: int
    """From 0 for January."""
    forced: Bools
    """[completed months of operation]: whether an inspection must be tried."""
    edges: Floats
    """The damage at which each severity after the lightest repair begins."""
    chances: Floats
    """[month, severity, stage]: the chance of passing the stage, once it is reached."""
    prices: Floats
    """[severity, stage]"""
    downtime: Floats
    """[month, severity]: the income that finished work loses."""
    growth: Floats
    """[month, year of the bank]: the damage that the month does to an average coating."""
    growth_mean: Floats
    """[month]"""
    growth_variance: Floats
    income: Floats
    """[month, year of the bank]"""
    loss: Floats
    """[month, damage in hundredths]: the share of the income that is lost."""

    def severity(self, damage: Floats, is_repair: Bools) -> Ints:
        """The severity of attempts at this true damage."""
        of_repair = LIGHTEST_REPAIR + np.searchsorted(self.edges, damage, "right")
        return np.where(is_repair, of_repair, INSPECTION)


def build_turbine(scenario: ErosionScenario, believed: ErosionScenario | None = None) -> Turbine:
    """What is `believed` is by default the scenario as it was stated."""
    believed = believed or scenario.stated
    believed_growth = generated_bank(believed).damage
    bank = generated_bank(scenario)
    jobs = scenario.jobs
    hourly_income = bank.income.mean(axis=1) / (24 * DAYS_IN_MONTH)
    return Turbine(
        spread=float(believed.coating.spread),
        drawn_spread=float(scenario.coating.spread),
        mean_rate=float(believed_growth.mean(axis=1).sum()),
        error=float(believed.inspection_error),
        drawn_error=float(scenario.inspection_error),
        months=scenario.months,
        first_month=0,
        repaired=float(believed.repaired_damage.mean),
        repaired_sd=float(believed.repaired_damage.sd),
        drawn_repaired=float(scenario.repaired_damage.mean),
        drawn_repaired_sd=float(scenario.repaired_damage.sd),
        forced=np.isin(np.arange(1, scenario.months + 1), scenario.forced_inspections),
        edges=np.array(scenario.severity_edges, float),
        chances=_chances(scenario),
        prices=np.array([(job.booking, job.access, job.work) for job in jobs], float),
        downtime=np.outer(hourly_income, [job.hours for job in jobs]),
        growth=bank.damage,
        growth_mean=believed_growth.mean(axis=1),
        growth_variance=believed_growth.var(axis=1),
        income=bank.income,
        loss=bank.loss,
    )


def _chances(scenario: ErosionScenario) -> Floats:
    chances = np.empty((12, SEVERITIES, STAGES))
    if scenario.access == "weather":
        for severity, job in enumerate(scenario.jobs):
            limits = Limits(wave_m=job.wave_m, wind_ms=job.wind_ms)
            chances[:, severity] = _stages_at(scenario.site)(limits, math.ceil(job.hours))
    else:
        for row in scenario.access:
            stages = row.p1_workable, row.p2_forecast_window, row.p3_forecast_holds
            chances[row.month - 1, row.severity] = stages
    _warn_of_impossible_work(chances.min(axis=2) > 0)
    return chances


@remembered
def _stages_at(site: Site) -> Callable[[Limits, int], Floats]:
    """A job's chances by its limits and whole hours, kept for the next draw or cell."""
    return functools.lru_cache(1000)(functools.partial(three_stages, hourly_years(site)))


def _warn_of_impossible_work(possible: Bools) -> None:
    """`possible` is [month, severity]."""
    if closed := [MONTHS[month] for month in range(12) if not possible[month].any()]:
        log.warning("no work can ever be done in %s.", joined(closed))
    repairs = range(LIGHTEST_REPAIR, SEVERITIES)
    if hopeless := [str(severity) for severity in repairs if not possible[:, severity].any()]:
        log.warning(
            "no month allows a repair of severity %s, so a turbine that stops may stay so.",
            joined(hopeless),
        )
