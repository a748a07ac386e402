"""A scenario as arrays, and what can be known about the turbine without looking inside."""

from typing import NamedTuple

import numpy as np

from wtmaint.models.inspection.scenario import HOURS_PER_WEEK, WEEKS_PER_YEAR, InspectionScenario
from wtmaint.models.inspection.wear import Wear, build_wear, chances, tabulated
from wtmaint.numerics.arrays import Array, Bools, Floats, Ints
from wtmaint.numerics.kernel import inlined, kernel


class Turbine(NamedTuple):
    weeks: int
    announced: bool
    month: Ints
    """[week], from 1; like `income`, it runs one week past the horizon."""
    income: Floats
    """[week]: what a whole week of running earns."""
    inspection_cost: float
    inspection_hours: float
    repairable: Bools
    work_cost: Floats
    """[component, state]: of the work that follows from finding it in that state."""
    work_hours: Floats
    wear: Wear


class Sight(NamedTuple):
    """The observation. The estimates at its end allow for this week's draw."""

    week: Ints
    weeks_left: Ints
    month: Ints
    weeks_since_inspection: Ints
    """Or since the oldest component was new, if that is later."""
    age: Ints
    """[episode, component], in weeks."""
    reliability: Floats
    """The chance that no component has failed."""
    work_due: Floats
    """The expected cost of the work that an inspection would lead to."""
    waiting_cost: Floats
    """The expected cost of a week's delay: repairs that become replacements, and lost income."""


def build_turbine(scenario: InspectionScenario) -> Turbine:
    month = 12 * (np.arange(scenario.weeks + 1) % WEEKS_PER_YEAR) // WEEKS_PER_YEAR + 1
    repairs = [part.repair if part.degraded else None for part in scenario.components]
    jobs = [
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
        work_cost=np.array([[0.0, *(job.cost for job in row)] for row in jobs]),
        work_hours=np.array([[0.0, *(job.hours for job in row)] for row in jobs]),
        wear=build_wear(scenario),
    )


def sight_of(turbine: Turbine, week: Array, age: Array, weeks_since_inspection: Array) -> Sight:
    """The observation in given states; one age a row stands for all the components."""
    rows, components = len(week), len(turbine.repairable)
    sight = Sight(
        week=np.array(week, np.int64),
        weeks_left=np.empty(rows, np.int64),
        month=np.empty(rows, np.int64),
        weeks_since_inspection=np.array(weeks_since_inspection, np.int64),
        age=np.empty((rows, components), np.int64),
        reliability=np.empty(rows),
        work_due=np.empty(rows),
        waiting_cost=np.empty(rows),
    )
    sight.age[:] = age[:, None]
    look(turbine, sight)
    return sight


@kernel
def look(turbine: Turbine, sight: Sight) -> None:
    """Fill in the rest of the observation from the week, the ages and the last inspection."""
    for row in range(len(sight.week)):
        sight.weeks_left[row] = turbine.weeks - sight.week[row]
        sight.reliability[row], sight.work_due[row], sight.waiting_cost[row] = 1.0, 0.0, 0.0
    is_shallow = turbine.wear.by_age or _within_table(turbine.wear.depth, turbine.weeks, sight)
    for unit in range(sight.age.shape[1]):
        if is_shallow:  # A copy of the loop, which is three times as fast.
            _allow_for(turbine, sight, unit, False)
        else:
            _allow_for(turbine, sight, unit, True)
    for row in range(len(sight.week)):
        week = np.uint64(sight.week[row])
        sight.month[row] = turbine.month[week]
        sight.waiting_cost[row] += (1 - sight.reliability[row]) * turbine.income[week]


@inlined
def _within_table(depth: int, weeks: int, sight: Sight) -> bool:
    if depth > weeks:
        return True
    within = True
    for row in range(len(sight.week)):
        since = sight.weeks_since_inspection[row]
        if since >= depth:
            for unit in range(sight.age.shape[1]):
                within &= sight.age[row, unit] <= since
    return within


@inlined
def _allow_for(turbine: Turbine, sight: Sight, unit: int, deep: bool) -> None:
    """Add one component to the estimates."""
    repair, replace = turbine.work_cost[unit, 1], turbine.work_cost[unit, 2]
    for row in range(len(sight.week)):
        _, degraded, critical, failed, worsens = outlook(
            turbine, unit, sight.age[row, unit], sight.weeks_since_inspection[row], deep
        )
        sight.reliability[row] *= 1 - failed
        sight.work_due[row] += degraded * repair + (critical + failed) * replace
        sight.waiting_cost[row] += worsens * (replace - repair)


@inlined
def outlook(
    turbine: Turbine, unit: int, age: int, weeks_since_inspection: int, deep: bool
) -> tuple[float, float, float, float, float]:
    """The four states' chances after this week's draw, and that of just turning critical.

    `deep` may be false only where the wait is known to lie within the table.
    """
    since = age if turbine.wear.by_age else min(age, weeks_since_inspection)
    if deep:
        _, was_severe, had_failed = chances(turbine.wear, unit, age - since, since)
        worn, severe, failed = chances(turbine.wear, unit, age - since, since + 1)
    else:
        _, was_severe, had_failed = tabulated(turbine.wear, unit, age - since, since)
        worn, severe, failed = tabulated(turbine.wear, unit, age - since, since + 1)
    if not turbine.announced:
        return 1 - worn, worn - severe, severe - failed, failed, severe - was_severe
    # An earlier failure would have been noticed, so condition on there having been none.
    if had_failed > 1 - 1e-12:
        return 0.0, 0.0, 0.0, 1.0, 0.0
    given = 1 / (1 - had_failed)
    return (
        given * (1 - worn),
        given * (worn - severe),
        given * (severe - failed),
        given * (failed - had_failed),
        given * (severe - was_severe),
    )


@inlined
def running_share(stopped_hours: float) -> float:
    """The share of a week that is left for production."""
    return max(0.0, 1 - stopped_hours / HOURS_PER_WEEK)
