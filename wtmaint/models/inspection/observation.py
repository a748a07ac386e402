"""What can be known about a turbine without looking inside it."""

from typing import NamedTuple

import numpy as np

from wtmaint.models.inspection.parameters import Turbine, has_whole_table
from wtmaint.models.inspection.wear import CRITICAL, DEGRADED, at_any_depth, tabulated
from wtmaint.numerics.arrays import Array, Floats, Ints
from wtmaint.numerics.kernel import inlined, kernel

IMPOSSIBLE = 1e-12
"""A component whose chance of having lasted so long is below this is taken to fail now."""


class ObservedState(NamedTuple):
    """What a policy sees of each episode. The last three allow for this week's draw."""

    week: Ints
    weeks_left: Ints
    month: Ints
    weeks_since_inspection: Ints
    """Or the weeks since the oldest component was new, if those are fewer."""
    age: Ints
    """[episode, component], in weeks."""
    reliability: Floats
    """The chance that no component has failed."""
    work_due: Floats
    """The expected `work_charge` of the work that an inspection would lead to."""
    waiting_cost: Floats
    """The expected cost of a week's delay: repairs that become replacements, and lost income."""


class StateChances(NamedTuple):
    """One component's chance of being in each state, after this week's draw."""

    normal: float
    degraded: float
    critical: float
    failed: float
    turns_severe: float
    """The chance that this very draw takes it beyond repair."""


def observed_at(
    turbine: Turbine, week: Array, age: Array, weeks_since_inspection: Array
) -> ObservedState:
    """The observation in the given states. `age` has one value a row, or one for each component."""
    rows = len(week)
    observed = ObservedState(
        week=np.array(week, np.int64),
        weeks_left=np.empty(rows, np.int64),
        month=np.empty(rows, np.int64),
        weeks_since_inspection=np.array(weeks_since_inspection, np.int64),
        age=np.empty((rows, len(turbine.repairable)), np.int64),
        reliability=np.empty(rows),
        work_due=np.empty(rows),
        waiting_cost=np.empty(rows),
    )
    observed.age[:] = age[:, None] if age.ndim == 1 else age
    observe(turbine, observed)
    return observed


@kernel
def observe(turbine: Turbine, observed: ObservedState) -> None:
    """Fill in the rest of the observation from the week, the ages and the last inspection."""
    for row in range(len(observed.week)):
        observed.weeks_left[row] = turbine.weeks - observed.week[row]
        observed.reliability[row] = 1.0
        observed.work_due[row] = 0.0
        observed.waiting_cost[row] = 0.0
    is_tabulated = has_whole_table(turbine) or _is_within_table(turbine, observed)
    for unit in range(observed.age.shape[1]):
        # A constant flag gives each call its own copy of the loop. The first is thrice as fast.
        if is_tabulated:
            _add_component(turbine, observed, unit, False)
        else:
            _add_component(turbine, observed, unit, True)
    for row in range(len(observed.week)):
        week = np.uint64(observed.week[row])
        observed.month[row] = turbine.month[week]
        observed.waiting_cost[row] += (1 - observed.reliability[row]) * turbine.income[week]


@inlined
def state_chances(
    turbine: Turbine, unit: int, age: int, weeks_since_inspection: int, any_depth: bool
) -> StateChances:
    """A component's chances, given that it was normal when it was last inspected or renewed.

    `any_depth` may be false only if the table of wear is known to cover the wait.
    """
    wear = turbine.wear
    unseen = age if wear.by_age else min(age, weeks_since_inspection)
    if any_depth:
        _, was_severe, had_failed = at_any_depth(wear, unit, age - unseen, unseen)
        worn, severe, failed = at_any_depth(wear, unit, age - unseen, unseen + 1)
    else:
        _, was_severe, had_failed = tabulated(wear, unit, age - unseen, unseen)
        worn, severe, failed = tabulated(wear, unit, age - unseen, unseen + 1)
    if not turbine.announced:
        return StateChances(1 - worn, worn - severe, severe - failed, failed, severe - was_severe)
    # An earlier failure would have been noticed, so condition on there having been none.
    if had_failed > 1 - IMPOSSIBLE:
        return StateChances(0.0, 0.0, 0.0, 1.0, 0.0)
    given = 1 / (1 - had_failed)
    return StateChances(
        given * (1 - worn),
        given * (worn - severe),
        given * (severe - failed),
        given * (failed - had_failed),
        given * (severe - was_severe),
    )


@inlined
def _is_within_table(turbine: Turbine, observed: ObservedState) -> bool:
    """Whether the table of wear covers every component's wait since it was known to be normal."""
    is_within = True
    for row in range(len(observed.week)):
        since = observed.weeks_since_inspection[row]
        if since >= turbine.wear.depth:
            for unit in range(observed.age.shape[1]):
                is_within &= observed.age[row, unit] <= since
    return is_within


@inlined
def _add_component(turbine: Turbine, observed: ObservedState, unit: int, any_depth: bool) -> None:
    """Add one component to the reliability, the work due and the cost of waiting."""
    repair, replace = turbine.work_charge[unit, DEGRADED], turbine.work_charge[unit, CRITICAL]
    for row in range(len(observed.week)):
        _, degraded, critical, failed, turns_severe = state_chances(
            turbine, unit, observed.age[row, unit], observed.weeks_since_inspection[row], any_depth
        )
        observed.reliability[row] *= 1 - failed
        observed.work_due[row] += degraded * repair + (critical + failed) * replace
        observed.waiting_cost[row] += turns_severe * (replace - repair)
