"""The hidden lives of the components.

A component's whole life is drawn when it is new, so that every policy meets the same one.
"""

from typing import NamedTuple

import numpy as np

from wtmaint.models.inspection.observation import IMPOSSIBLE, ObservedState
from wtmaint.models.inspection.parameters import Turbine
from wtmaint.models.inspection.wear import BROKEN, SEVERE, WORN, at_any_depth, tabulated
from wtmaint.numerics.arrays import Floats, Ints, Keys
from wtmaint.numerics.kernel import inlined, kernel
from wtmaint.numerics.streams import branch, uniform

_MOST_REDRAWS = 200
_DETECTION_BRANCH = 2**30  # Larger than the number of any other draw of a component.


class HiddenState(NamedTuple):
    """What no policy sees."""

    episode_key: Keys
    lives: Ints
    """[episode, component]: the lives drawn before this one, which number its random draws."""
    reaches: Ints
    """[level, episode, component]: the weekly draw at which this life reaches each level."""
    found: Ints
    """[episode, component]: the state in which it was last renewed."""
    normal_at: Ints
    """[episode, component]: its age when an inspection last really saw it, or else 0."""


@inlined
def is_seen(turbine: Turbine, hidden: HiddenState, row: int, unit: int, week: int) -> bool:
    """Whether an inspection in this week sees the component's true state."""
    if turbine.detection == 1:
        return True
    return _detection_draw(turbine, hidden, row, unit, week + 1) < turbine.detection


@inlined
def draw_life(turbine: Turbine, hidden: HiddenState, row: int, unit: int, ruled_out: float) -> None:
    """Draw when a component becomes worn, severe and broken.

    `ruled_out` is the chance of the early onsets that a clean inspection has excluded.

    One random number sets the pace of both later stages. Each week's state still has its right
    distribution, and nothing more can be observed, because whatever is found worn is renewed.
    """
    key = branch(hidden.episode_key[row], turbine.draw_number[unit])
    life = hidden.lives[row, unit]
    onset_draw = ruled_out + (1 - ruled_out) * uniform(key, 2 * life)
    onset = _quantile(turbine.wear.table, unit, WORN, turbine.weeks, onset_draw)
    _set_life(turbine, hidden, row, unit, onset, uniform(key, 2 * life + 1))


@kernel
def draw_first_lives(turbine: Turbine, hidden: HiddenState, rows: Ints) -> None:
    for row in rows:
        for unit in range(hidden.lives.shape[1]):
            draw_life(turbine, hidden, row, unit, 0.0)


@kernel
def draw_used_lives(turbine: Turbine, observed: ObservedState, hidden: HiddenState) -> None:
    """Draw lives that agree with what is known of used components.

    If failures are announced, a life that would have ended by now is drawn again. That is quick,
    unless the component has outlived nearly all of its kind. Then `_draw_survivor` takes over.
    """
    for row in range(observed.age.shape[0]):
        for unit in range(observed.age.shape[1]):
            age = observed.age[row, unit]
            normal_at = max(age - observed.weeks_since_inspection[row], 0)
            if _was_overlooked(turbine, hidden, row, unit, normal_at, age):
                normal_at = 0
            hidden.normal_at[row, unit] = normal_at
            ruled_out = tabulated(turbine.wear, unit, 0, normal_at)[WORN]
            for _ in range(_MOST_REDRAWS):
                draw_life(turbine, hidden, row, unit, ruled_out)
                if not turbine.announced or hidden.reaches[BROKEN, row, unit] > age:
                    break
                hidden.lives[row, unit] += 1
            else:
                _draw_survivor(turbine, hidden, row, unit, normal_at, age)


@inlined
def _was_overlooked(
    turbine: Turbine, hidden: HiddenState, row: int, unit: int, inspected_at: int, age: int
) -> bool:
    """Draw whether a used component's one clean inspection failed to see it, by Bayes' rule."""
    if not turbine.inspections_remembered:
        return False
    wear = turbine.wear
    seen = turbine.detection * (1 - tabulated(wear, unit, 0, inspected_at)[WORN])
    overlooked = 1 - turbine.detection
    if turbine.announced:
        seen *= 1 - at_any_depth(wear, unit, inspected_at, age - inspected_at)[BROKEN]
        overlooked *= 1 - tabulated(wear, unit, 0, age)[BROKEN]
    return _detection_draw(turbine, hidden, row, unit, 0) * (seen + overlooked) < overlooked


@inlined
def _detection_draw(turbine: Turbine, hidden: HiddenState, row: int, unit: int, draw: int) -> float:
    """Draw 0 is for an inspection before the episode, and the others are for each week in turn."""
    key = branch(hidden.episode_key[row], turbine.draw_number[unit])
    return uniform(branch(key, _DETECTION_BRANCH), draw)


@inlined
def _draw_survivor(
    turbine: Turbine, hidden: HiddenState, row: int, unit: int, normal_at: int, age: int
) -> None:
    """Draw a life that was normal at one age, and has not failed by a later one.

    Each onset is weighted by its own chance, times that of lasting from then to `age`. If the
    scenario all but rules this out, the life stays as it is, and fails at once.
    """
    survival, _ = _sum_over_onsets(turbine, unit, normal_at, age, np.inf)
    if survival < IMPOSSIBLE:
        return
    key = branch(hidden.episode_key[row], turbine.draw_number[unit])
    life = hidden.lives[row, unit]
    _, onset = _sum_over_onsets(turbine, unit, normal_at, age, survival * uniform(key, 2 * life))
    too_fast = _broken_by(turbine, unit, age - onset)
    pace = too_fast + (1 - too_fast) * uniform(key, 2 * life + 1)
    _set_life(turbine, hidden, row, unit, onset, pace)


@inlined
def _sum_over_onsets(
    turbine: Turbine, unit: int, normal_at: int, age: int, enough: float
) -> tuple[float, int]:
    """Add up the onsets' weights until the sum is `enough`. Return it, and the last onset."""
    total = 0.0
    still_normal = 1.0
    for onset in range(normal_at + 1, turbine.weeks + 1):
        hazard = turbine.wear.onset_hazard[unit, onset - 1]
        total += still_normal * hazard * (1 - _broken_by(turbine, unit, age - onset))
        still_normal *= 1 - hazard
        if total >= enough:
            return total, onset
    return total + still_normal, turbine.weeks + 1


@inlined
def _broken_by(turbine: Turbine, unit: int, draws_since_onset: int) -> float:
    if draws_since_onset < 0:
        return 0.0
    return float(turbine.wear.after_onset[unit, draws_since_onset, BROKEN])


@inlined
def _set_life(
    turbine: Turbine, hidden: HiddenState, row: int, unit: int, onset: int, pace: float
) -> None:
    hidden.reaches[WORN, row, unit] = onset
    for level in (SEVERE, BROKEN):
        delay = _quantile(turbine.wear.after_onset, unit, level, turbine.weeks, pace)
        hidden.reaches[level, row, unit] = onset + delay


@inlined
def _quantile(cumulative: Floats, unit: int, level: int, weeks: int, chance: float) -> int:
    """The first number of draws with at least that chance, or one past the horizon."""
    low, high = 0, weeks + 1
    while low < high:
        middle = (low + high) // 2
        if cumulative[unit, middle, level] < chance:
            low = middle + 1
        else:
            high = middle
    return low
