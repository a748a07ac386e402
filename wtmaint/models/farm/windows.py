"""When each vessel can work.

`fair` is [vessel, year, hour]: whether the weather is within that vessel's limits.
"""

import numpy as np

from wtmaint.models.farm.scenario import FarmScenario
from wtmaint.numerics.arrays import Array, Bools
from wtmaint.sites.years import HOURS


def run_lengths(fair: Bools) -> Array:
    """Along the last axis, the number of consecutive true values that start at each position."""
    steps = np.arange(fair.shape[-1])
    breaks = np.where(fair, len(steps), steps)
    return np.asarray(np.minimum.accumulate(breaks[..., ::-1], axis=-1)[..., ::-1] - steps)


def spells(scenario: FarmScenario, fair: Bools) -> Array:
    """[vessel, year, day, 2]: the hours at which each shift's longest fair spell starts and ends.

    Without `part_shifts`, a spell that is shorter than the shift has no length.
    """
    shift = scenario.shift
    runs = run_lengths(fair.reshape(len(fair), -1, 365, 24)[..., shift.start : shift.end])
    first = shift.start + runs.argmax(axis=-1)
    length = runs.max(axis=-1)
    if not scenario.part_shifts:
        length[length < shift.end - shift.start] = 0
    return np.stack([first, first + length], axis=-1).astype(np.int8)


def calm(scenario: FarmScenario, fair: Bools) -> Array:
    """[vessel, year, hour]: for how many consecutive hours a vessel on site can work.

    The next year is not yet drawn, so a window at a year's end runs on into its own January.
    """
    hours = np.arange(HOURS) % 24
    in_shift = (scenario.shift.start <= hours) & (hours < scenario.shift.end)
    on_duty = np.array([in_shift | vessel.around_the_clock for vessel in scenario.vessels.values()])
    return run_lengths(np.tile(fair & on_duty[:, None], 2))[..., :HOURS].astype(np.int16)
