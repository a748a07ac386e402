"""What can be known about a turbine without looking inside it.

An inspection sees a component's true state with the chance p, and otherwise sees nothing. So after
clean inspections, the last one that saw the component is the k-th latest, counted from 0, with a
weight of p (1 - p)^k times the chance that the component was normal then. Its chances are the
weighted mean of those that follow from being normal at each of these times. If p is 1, only the
latest counts.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from wtmaint.models.inspection.parameters import Turbine, has_whole_table
from wtmaint.models.inspection.wear import (
    BROKEN,
    CRITICAL,
    DEGRADED,
    SEVERE,
    WORN,
    at_any_depth,
    tabulated,
)
from wtmaint.numerics.arrays import Array, Floats, Ints
from wtmaint.numerics.kernel import inlined, kernel, outlined

IMPOSSIBLE = 1e-12
"""A component whose chance of having lasted so long is below this is taken to fail now."""


class ObservedState(NamedTuple):
    """What a policy sees of each episode. The three estimates allow for this week's draw."""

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
    """The expected `work_charge` of the work that would follow if all wear were found."""
    waiting_cost: Floats
    """The expected cost of a week's delay: repairs that become replacements, and lost income."""
    earlier_inspections: Ints
    """[episode, `inspections_remembered`]: the week after each one before the last, or else 0.

    The latest comes first. A policy sees them only through the estimates.
    """

    def for_policy(self) -> dict[str, Array]:
        arrays = self._asdict()
        del arrays["earlier_inspections"]
        return arrays


class StateChances(NamedTuple):
    """One component's chance of being in each state, after this week's draw."""

    normal: float
    degraded: float
    critical: float
    failed: float
    turns_severe: float
    """The chance that this very draw takes it beyond repair."""


def observed_at(
    turbine: Turbine,
    week: Array,
    age: Array,
    weeks_since_inspection: Array,
    earlier_inspections: Sequence[int] | Ints = (),
) -> ObservedState:
    """The observation in the given states. `age` has one value a row, or one for each component.

    `earlier_inspections` has a row for each, or one row for all.
    """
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
        earlier_inspections=np.zeros((rows, turbine.inspections_remembered), np.int64),
    )
    remembered = np.asarray(earlier_inspections, np.int64)[..., : turbine.inspections_remembered]
    observed.earlier_inspections[:, : remembered.shape[-1]] = remembered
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
        if turbine.inspections_remembered:
            _add_doubtful_component(turbine, observed, unit)
        elif is_tabulated:
            _add_component(turbine, observed, unit, False)
        else:
            _add_component(turbine, observed, unit, True)
    for row in range(len(observed.week)):
        week = np.uint64(observed.week[row])
        observed.month[row] = turbine.month[week]
        observed.waiting_cost[row] += (1 - observed.reliability[row]) * turbine.income[week]


@inlined
def note_inspection(observed: ObservedState, row: int, next_week: int) -> None:
    """Record an inspection. `weeks_since_inspection` must already have grown to `next_week`."""
    earlier = observed.earlier_inspections
    for k in range(earlier.shape[1] - 1, 0, -1):
        earlier[row, k] = earlier[row, k - 1]
    if earlier.shape[1]:
        earlier[row, 0] = next_week - observed.weeks_since_inspection[row]
    observed.weeks_since_inspection[row] = 0


@inlined
def believed_chances(
    turbine: Turbine, observed: ObservedState, row: int, unit: int
) -> StateChances:
    """A component's chances, given all that has been observed."""
    age = observed.age[row, unit]
    since = observed.weeks_since_inspection[row]
    if not turbine.inspections_remembered:
        return state_chances(turbine, unit, age, since, True)
    return _allowing_for_misses(
        turbine, unit, age, since, observed.week[row], observed.earlier_inspections[row]
    )


@inlined
def state_chances(
    turbine: Turbine, unit: int, age: int, weeks_since_inspection: int, any_depth: bool
) -> StateChances:
    """A component's chances, given that it was normal so many weeks ago, or when it was new.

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
    return _from_levels(turbine, worn, severe, failed, was_severe, had_failed)


@outlined
def _allowing_for_misses(
    turbine: Turbine, unit: int, age: int, since: int, week: int, earlier_inspections: Ints
) -> StateChances:
    """The weighted mean over the inspections, from the latest back.

    The oldest that is remembered is taken to have seen the component. One that lies further back
    than the table of wear reaches is moved to its edge, since a longer wait is slow to look up.
    """
    wear = turbine.wear
    total = worn = severe = failed = was_severe = had_failed = 0.0
    later_ones_missed = 1.0
    unseen = unseen_by_later = min(since, age)
    for k in range(len(earlier_inspections) + 1):
        is_oldest = unseen == age or k == len(earlier_inspections)
        weight = later_ones_missed * (1.0 if is_oldest else turbine.detection)
        stayed_normal = 1 - at_any_depth(wear, unit, age - unseen, unseen - unseen_by_later)[WORN]
        before = at_any_depth(wear, unit, age - unseen, unseen)
        after = at_any_depth(wear, unit, age - unseen, unseen + 1)
        total = stayed_normal * total + weight
        worn = stayed_normal * worn + weight * after[WORN]
        severe = stayed_normal * severe + weight * after[SEVERE]
        failed = stayed_normal * failed + weight * after[BROKEN]
        was_severe = stayed_normal * was_severe + weight * before[SEVERE]
        had_failed = stayed_normal * had_failed + weight * before[BROKEN]
        if is_oldest:
            break
        later_ones_missed *= 1 - turbine.detection
        unseen_by_later = unseen
        waited = week - earlier_inspections[k]
        unseen = age if waited >= age else max(unseen, min(waited, wear.depth - 1))
    return _from_levels(
        turbine,
        worn / total,
        severe / total,
        failed / total,
        was_severe / total,
        had_failed / total,
    )


@inlined
def _from_levels(
    turbine: Turbine,
    worn: float,
    severe: float,
    failed: float,
    was_severe: float,
    had_failed: float,
) -> StateChances:
    """From the chances of each level of wear after this week's draw, and of two before it."""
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
    for row in range(len(observed.week)):
        chances = state_chances(
            turbine, unit, observed.age[row, unit], observed.weeks_since_inspection[row], any_depth
        )
        _add_to_estimates(turbine, observed, row, unit, chances)


@outlined
def _add_doubtful_component(turbine: Turbine, observed: ObservedState, unit: int) -> None:
    for row in range(len(observed.week)):
        chances = believed_chances(turbine, observed, row, unit)
        _add_to_estimates(turbine, observed, row, unit, chances)


@inlined
def _add_to_estimates(
    turbine: Turbine, observed: ObservedState, row: int, unit: int, chances: StateChances
) -> None:
    """Add one component to the reliability, the work due and the cost of waiting."""
    repair, replace = turbine.work_charge[unit, DEGRADED], turbine.work_charge[unit, CRITICAL]
    _, degraded, critical, failed, turns_severe = chances
    observed.reliability[row] *= 1 - failed
    observed.work_due[row] += degraded * repair + (critical + failed) * replace
    observed.waiting_cost[row] += turns_severe * (replace - repair)
