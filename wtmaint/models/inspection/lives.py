"""The hidden lives of the components.

A component's whole life is drawn when it is new, so that every policy meets the same one.
"""

from typing import NamedTuple

from wtmaint.models.inspection.observation import ObservedState
from wtmaint.models.inspection.parameters import Turbine
from wtmaint.models.inspection.wear import BROKEN, SEVERE, WORN, tabulated
from wtmaint.numerics.arrays import Floats, Ints, Keys
from wtmaint.numerics.kernel import inlined, kernel
from wtmaint.numerics.streams import branch, uniform

_MOST_REDRAWS = 200


class HiddenState(NamedTuple):
    """What no policy sees."""

    episode_key: Keys
    lives: Ints
    """[episode, component]: the lives drawn before this one, which number its random draws."""
    reaches: Ints
    """[level, episode, component]: the weekly draw at which this life reaches each level."""
    found: Ints
    """[episode, component]: the state in which it was last renewed."""


@inlined
def draw_life(turbine: Turbine, hidden: HiddenState, row: int, unit: int, ruled_out: float) -> None:
    """Draw when a component becomes worn, severe and broken.

    `ruled_out` is the chance of the early onsets that a clean inspection has excluded.

    One random number sets the pace of both later stages. Each week's state still has its right
    distribution, and nothing more can be observed, because whatever is found worn is renewed.
    """
    wear = turbine.wear
    key = branch(hidden.episode_key[row], unit)
    life = hidden.lives[row, unit]
    onset_draw = ruled_out + (1 - ruled_out) * uniform(key, 2 * life)
    onset = _quantile(wear.table, unit, WORN, turbine.weeks, onset_draw)
    pace = uniform(key, 2 * life + 1)
    hidden.reaches[WORN, row, unit] = onset
    for level in (SEVERE, BROKEN):
        delay = _quantile(wear.after_onset, unit, level, turbine.weeks, pace)
        hidden.reaches[level, row, unit] = onset + delay


@kernel
def draw_first_lives(turbine: Turbine, hidden: HiddenState, rows: Ints) -> None:
    for row in rows:
        for unit in range(hidden.lives.shape[1]):
            draw_life(turbine, hidden, row, unit, 0.0)


@kernel
def draw_used_lives(turbine: Turbine, observed: ObservedState, hidden: HiddenState) -> None:
    """Draw lives that agree with what is known of used components.

    If failures are announced, a life that would have ended by now is drawn again.
    """
    for row in range(observed.age.shape[0]):
        for unit in range(observed.age.shape[1]):
            age = observed.age[row, unit]
            normal_at = max(age - observed.weeks_since_inspection[row], 0)
            ruled_out = tabulated(turbine.wear, unit, 0, normal_at)[WORN]
            for _ in range(_MOST_REDRAWS):
                draw_life(turbine, hidden, row, unit, ruled_out)
                if not turbine.announced or hidden.reaches[BROKEN, row, unit] > age:
                    break
                hidden.lives[row, unit] += 1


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
