"""When each vessel can work, from its fair hours: [vessel, year, hour]."""

import numpy as np

from wtmaint.models.farm.scenario import FarmScenario
from wtmaint.models.farm.sections import Vessel
from wtmaint.numerics.arrays import Array, Bools
from wtmaint.sites.years import HOURS


def ahead(fair: Bools) -> Array:
    """Along the last axis: for how many steps on end something holds, from each."""
    steps = np.arange(fair.shape[-1])
    breaks = np.where(fair, len(steps), steps)
    return np.asarray(np.minimum.accumulate(breaks[..., ::-1], axis=-1)[..., ::-1] - steps)


def spells(scenario: FarmScenario, fair: Bools) -> Array:
    """Each shift's longest fair stretch."""
    start, end = scenario.shift.start, scenario.shift.end
    runs = ahead(fair.reshape(len(fair), -1, 365, 24)[..., start:end])
    first, length = start + runs.argmax(axis=-1), runs.max(axis=-1)
    if not scenario.part_shifts:
        length *= length == end - start
    return np.stack([first, first + length], axis=-1).astype(np.int8)


def calm(scenario: FarmScenario, fair: Bools) -> Array:
    """At a year's end, a window runs on into that year's own January."""
    hours = np.arange(HOURS) % 24
    in_shift = (scenario.shift.start <= hours) & (hours < scenario.shift.end)
    vessels: list[Vessel] = list(scenario.vessels.values())
    on_duty = np.array([in_shift | vessel.around_the_clock for vessel in vessels])
    return ahead(np.tile(fair & on_duty[:, None], 2))[..., :HOURS].astype(np.int16)
