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
    income_before: Floats
    """[week]: the sum of `income` over all earlier weeks."""
    inspection_cost: float
    inspection_hours: float
    detection: float
    """The chance that an inspection sees a component's true state."""
    inspections_remembered: int
    """How many inspections before the last bear on the observation."""
    draw_number: Ints
    """[component]: the branch of an episode's key from which it draws."""
    repairable: Bools
    """[component]: whether it is repaired, and not replaced, when it is found degraded."""
    work_cost: Floats
    """[component, state]: the cost of the work that follows from finding it in that state."""
    work_hours: Floats
    """[component, state]: how long the turbine stands still for that work."""
    work_charge: Floats
    """[component, state]: `work_cost`, plus the work's hours beyond a week at the mean income."""
    wear: Wear


def build_turbine(scenario: InspectionScenario) -> Turbine:
    month = 12 * (np.arange(scenario.weeks + 1) % WEEKS_PER_YEAR) // WEEKS_PER_YEAR + 1
    repairs = [part.repair if part.degraded else None for part in scenario.components]
    # The work on each component when it is degraded, critical and failed.
    works = [
        (repair or part.replace, part.replace, part.replace)
        for part, repair in zip(scenario.components, repairs, strict=True)
    ]
    income = 7.0 * np.array(scenario.monthly_income())[month - 1]
    work_cost = np.array([[0.0, *(work.cost for work in row)] for row in works])
    work_hours = np.array([[0.0, *(work.hours for work in row)] for row in works])
    further_weeks = np.maximum(work_hours / HOURS_PER_WEEK - 1, 0)
    return Turbine(
        weeks=scenario.weeks,
        announced=scenario.failures == "announced",
        month=month,
        income=income,
        income_before=np.concatenate([[0.0], income[:-1].cumsum()]),
        inspection_cost=float(scenario.inspection.cost),
        inspection_hours=float(scenario.inspection.hours),
        detection=float(scenario.inspection.detection),
        inspections_remembered=scenario.inspections_remembered,
        draw_number=np.arange(len(repairs)),
        repairable=np.array([repair is not None for repair in repairs]),
        work_cost=work_cost,
        work_hours=work_hours,
        work_charge=work_cost + further_weeks * income.mean(),
        wear=build_wear(scenario, scenario.table_depth),
    )


@inlined
def has_whole_table(turbine: Turbine) -> bool:
    """Whether the table of wear covers every wait that the horizon allows."""
    return turbine.wear.by_age or turbine.wear.depth > turbine.weeks


@inlined
def running_share(stopped_hours: float) -> float:
    """The share of its first week that a standstill leaves. The rest of it is its overrun."""
    return max(0.0, 1 - stopped_hours / HOURS_PER_WEEK)


@inlined
def overrun_weeks(turbine: Turbine, week: int, stopped_hours: float) -> float:
    """How far a standstill reaches beyond the week in which it starts, up to the horizon."""
    return max(0.0, min(stopped_hours / HOURS_PER_WEEK, turbine.weeks - week) - 1)


@inlined
def overrun_loss(turbine: Turbine, week: int, stopped_hours: float) -> float:
    """The income that those later weeks would have earned."""
    if stopped_hours <= HOURS_PER_WEEK:
        return 0.0
    end = week + 1 + overrun_weeks(turbine, week, stopped_hours)
    last_week = int(end)
    whole_weeks = turbine.income_before[last_week] - turbine.income_before[week + 1]
    return float(whole_weeks + (end - last_week) * turbine.income[last_week])
