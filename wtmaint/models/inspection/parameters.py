"""A scenario as the arrays that the kernels read."""

from typing import NamedTuple

import numpy as np

from wtmaint.models.inspection.scenario import HOURS_PER_WEEK, WEEKS_PER_YEAR, InspectionScenario
from wtmaint.models.inspection.wear import Wear, build_wear
from wtmaint.numerics.arrays import Bools, Floats, Ints
from wtmaint.numerics.kernel import inlined


class Turbine(NamedTuple):
    """All that stays the same through an episode."""

    weeks: int
    announced: bool
    """Whether a failure is noticed in the week in which it happens."""
    month: Ints
    """[week], from 1 for January. Like `income`, it runs one week past the horizon."""
    income: Floats
    """[week]: what a whole week of running earns."""
    inspection_cost: float
    inspection_hours: float
    repairable: Bools
    """[component]: whether it is repaired, and not replaced, when it is found degraded."""
    work_cost: Floats
    """[component, state]: the cost of the work that follows from finding it in that state."""
    work_hours: Floats
    """[component, state]: how long the turbine stands still for that work."""
    wear: Wear


def build_turbine(scenario: InspectionScenario) -> Turbine:
    month = 12 * (np.arange(scenario.weeks + 1) % WEEKS_PER_YEAR) // WEEKS_PER_YEAR + 1
    repairs = [part.repair if part.degraded else None for part in scenario.components]
    # The work on each component when it is degraded, critical and failed.
    works = [
        (repair or part.replace, part.replace, part.replace)
        for part, repair in zip(scenario.components, repairs, strict=True)
    ]
    return Turbine(
        weeks=scenario.weeks,
        announced=scenario.failures == "announced",
        month=month,
        income=7.0 * np.array(scenario.monthly_income())[month - 1],
        inspection_cost=float(scenario.inspection.cost),
        inspection_hours=float(scenario.inspection.hours),
        repairable=np.array([repair is not None for repair in repairs]),
        work_cost=np.array([[0.0, *(work.cost for work in row)] for row in works]),
        work_hours=np.array([[0.0, *(work.hours for work in row)] for row in works]),
        wear=build_wear(scenario),
    )


@inlined
def running_share(stopped_hours: float) -> float:
    """The share of a week that is left for production."""
    return max(0.0, 1 - stopped_hours / HOURS_PER_WEEK)
