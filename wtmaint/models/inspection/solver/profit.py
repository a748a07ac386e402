"""The expected profit of one week, for a turbine of one component.

What a standstill loses in later weeks is kept apart, as `Overruns`, since most scenarios have none.
"""

from typing import NamedTuple

import numpy as np

from wtmaint.models.inspection.parameters import Turbine, overrun_loss, running_share
from wtmaint.models.inspection.scenario import HOURS_PER_WEEK
from wtmaint.models.inspection.wear import CRITICAL, DEGRADED, FAILED
from wtmaint.numerics.arrays import Floats
from wtmaint.numerics.kernel import inlined, kernel

UNIT = 0
"""The index of the only component."""


class Terms(NamedTuple):
    """The component's prices, and the share of a week that each kind of visit leaves."""

    announced: bool
    inspection_cost: float
    repair_cost: float
    replace_cost: float
    after_clean: float
    after_repair: float
    after_replace: float


class Overruns(NamedTuple):
    """[week]: the `overrun_loss` of each kind of standstill that starts then."""

    clean: Floats
    repair: Floats
    replace: Floats
    breakdown: Floats
    """For an announced failure in a week without an inspection. A hidden one starts no work."""
    exist: bool


def overruns_of(turbine: Turbine, padding: int = 0) -> Overruns:
    """The arrays end in `padding` zeros."""
    visit = turbine.inspection_hours
    work = turbine.work_hours[UNIT]

    def losses(hours: float) -> Floats:
        by_week = np.zeros(turbine.weeks + padding)
        if hours > HOURS_PER_WEEK:
            _fill_losses(turbine, hours, by_week)
        return by_week

    return Overruns(
        clean=losses(visit),
        repair=losses(visit + work[DEGRADED]),
        replace=losses(visit + work[CRITICAL]),
        breakdown=losses(work[FAILED] if turbine.announced else 0.0),
        exist=bool(visit + work.max() > HOURS_PER_WEEK),
    )


@kernel
def _fill_losses(turbine: Turbine, hours: float, losses: Floats) -> None:
    for week in range(turbine.weeks):
        losses[week] = overrun_loss(turbine, week, hours)


@inlined
def inspecting_overrun(
    overruns: Overruns, week: int, normal: float, degraded: float, severe: float
) -> float:
    """The expected loss after the week of an inspection. `severe` is critical or failed."""
    return float(
        normal * overruns.clean[week]
        + degraded * overruns.repair[week]
        + severe * overruns.replace[week]
    )


@inlined
def terms_of(turbine: Turbine) -> Terms:
    return Terms(
        turbine.announced,
        turbine.inspection_cost,
        turbine.work_cost[UNIT, DEGRADED],
        turbine.work_cost[UNIT, CRITICAL],
        running_share(turbine.inspection_hours),
        running_share(turbine.inspection_hours + turbine.work_hours[UNIT, DEGRADED]),
        running_share(turbine.inspection_hours + turbine.work_hours[UNIT, CRITICAL]),
    )


@inlined
def waiting_profit(terms: Terms, income: float, running: float, failed: float) -> float:
    """For a week without an inspection, given the chances of running and of having failed."""
    return income * running - (failed * terms.replace_cost if terms.announced else 0.0)


@inlined
def inspecting_profit(
    terms: Terms, income: float, normal: float, degraded: float, critical: float, failed: float
) -> float:
    """For a week with an inspection. The four chances may leave out a part that failed earlier."""
    running = (
        normal * terms.after_clean + degraded * terms.after_repair + critical * terms.after_replace
    )
    if not terms.announced:  # The reliability and the work are taken as independent.
        running = (1 - failed) * (running + failed * terms.after_replace)
    return (
        income * running
        - (normal + degraded + critical + failed) * terms.inspection_cost
        - degraded * terms.repair_cost
        - (critical + failed) * terms.replace_cost
    )
