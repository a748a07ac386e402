"""The expected profit of one week, for a turbine of one component."""

from typing import NamedTuple

from wtmaint.models.inspection.parameters import Turbine, running_share
from wtmaint.models.inspection.wear import CRITICAL, DEGRADED
from wtmaint.numerics.kernel import inlined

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
