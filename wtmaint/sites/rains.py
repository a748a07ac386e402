"""Rain as wet and dry spells of geometric length, each wet one with a lognormal intensity."""

import math
from typing import NamedTuple

import numpy as np

from wtmaint.numerics.arrays import Array, Floats
from wtmaint.numerics.kernel import kernel
from wtmaint.numerics.streams import branch, normal, uniform

SPELL_HOURS = 2.0
"""Without records: the mean length of a wet spell."""


class Spells(NamedTuple):
    """The law of one month's rain."""

    starts: float
    """The chance that a dry step is followed by a wet one."""
    stops: float
    """The chance that a wet step is followed by a dry one."""
    mean: float
    """While it rains, in mm an hour."""
    spread: float
    """The standard deviation of the intensity's logarithm."""


def fitted(rain: Floats) -> Spells:
    wet = rain > 0
    if not wet.any():
        return Spells(0.0, 1.0, 0.0, 0.0)
    spells = max(1, int((wet & ~np.roll(wet, 1)).sum()))
    starts = spells / max(1, int((~wet).sum()))
    stops = 0.0 if wet.all() else spells / wet.sum()
    return Spells(starts, stops, float(rain[wet].mean()), float(np.log(rain[wet]).std()))


def from_figures(per_hour: float, wet_share: float, spread: float, step_hours: float) -> Spells:
    stops = min(-math.expm1(-step_hours / SPELL_HOURS), (1 - wet_share) / wet_share)
    return Spells(stops * wet_share / (1 - wet_share), stops, per_hour / wet_share, spread)


def generate(spells: list[Spells], month: Array, key: np.uint64) -> Floats:
    starts, stops, means, spreads = np.array(spells, float).T.copy()
    return _spells(starts, stops, means, spreads, month, key)


@kernel
def _spells(
    starts: Floats, stops: Floats, means: Floats, spreads: Floats, month: Array, key: np.uint64
) -> Floats:
    """Each step needs the last, and the kernel is over 1,000 times as fast as Python."""
    rain = np.empty(len(month))
    intensity = 0.0
    changes, sizes = branch(key, 0), branch(key, 1)
    for step in range(len(month)):
        now = month[step]
        if intensity > 0:
            if uniform(changes, step) < stops[now]:
                intensity = 0.0
        elif uniform(changes, step) < starts[now]:
            spread = spreads[now]
            intensity = means[now] * math.exp(spread * normal(sizes, step) - spread**2 / 2)
        rain[step] = intensity
    return rain
