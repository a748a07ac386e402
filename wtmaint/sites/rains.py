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
    """For one month."""

    starts: float
    """The chance that a dry step is followed by a wet one."""
    stops: float
    mean: float
    """While it rains, in mm an hour."""
    spread: float
    """The standard deviation of the intensity's logarithm."""


def fitted(rain: Floats) -> Spells:
    wet = rain > 0
    if not wet.any():
        return Spells(0.0, 1.0, 0.0, 0.0)
    spells = max(1, int((wet & ~np.roll(wet, 1)).sum()))
    starts, spread = spells / max(1, int((~wet).sum())), float(np.log(rain[wet]).std())
    return Spells(starts, spells / wet.sum() * (not wet.all()), float(rain[wet].mean()), spread)


def from_figures(per_hour: float, wet_share: float, spread: float, step_hours: float) -> Spells:
    stops = min(-math.expm1(-step_hours / SPELL_HOURS), (1 - wet_share) / wet_share)
    return Spells(stops * wet_share / (1 - wet_share), stops, per_hour / wet_share, spread)


def generate(spells: list[Spells], month: Array, key: np.uint64) -> Floats:
    return _spells(np.array(spells, float), month, key)


@kernel
def _spells(laws: Floats, month: Array, key: np.uint64) -> Floats:
    rain, intensity = np.empty(len(month)), 0.0
    changes, sizes = branch(key, 0), branch(key, 1)
    for step in range(len(month)):
        now = month[step]
        if intensity > 0:
            intensity *= uniform(changes, step) >= laws[now, 1]
        elif uniform(changes, step) < laws[now, 0]:
            spread = laws[now, 3]
            intensity = laws[now, 2] * math.exp(spread * normal(sizes, step) - spread**2 / 2)
        rain[step] = intensity
    return rain
