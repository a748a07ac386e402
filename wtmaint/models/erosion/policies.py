"""The rules. Each answers 0 to operate, 1 to try an inspection, or 2 to try a repair."""

import math
from dataclasses import dataclass

import numpy as np

from wtmaint.engine.simulator import Observation
from wtmaint.inputs.phrases import counted
from wtmaint.models.erosion.dynamics import INSPECT, OPERATE, REPAIR
from wtmaint.models.erosion.parameters import Turbine
from wtmaint.models.erosion.solver import saving
from wtmaint.numerics.arrays import Array, Floats, Ints
from wtmaint.numerics.kernel import inlined, kernel


@dataclass(frozen=True)
class Threshold:
    """Try to repair once something that is observed reaches a level, but not in the last months."""

    observed: str
    level: float
    stop: int
    words: str

    def __call__(self, observation: Observation) -> Array:
        due = observation[self.observed] >= self.level
        return np.asarray(REPAIR * (due & (observation["months_left"] > self.stop)))


def never() -> Threshold:
    return Threshold("estimate", math.inf, 0, "repair only a turbine that has stopped")


def calendar(interval: int) -> Threshold:
    words = f"try to repair from {counted(interval, 'month')} after the last repair"
    return Threshold("months_since_repair", interval, 0, words)


def threshold(damage: float, stop: int = 0) -> Threshold:
    end = f", but not in the last {counted(stop, 'month')}" * (stop > 0)
    return Threshold("estimate", damage, stop, f"try to repair from an estimate of {damage:g}{end}")


@dataclass(frozen=True)
class Believing:
    """Do as the planner who knows all would, if both rate and damage were `margin` too high.

    That planner's tables weigh the risk of a costly severity against the chances of access in the
    months ahead. Where the caution alone calls for a repair, and the damage is uncertain by more
    than `doubt`, inspect first.
    """

    turbine: Turbine
    savings: Array
    margin: float
    doubt: float

    @property
    def words(self) -> str:
        return (
            "try to repair when that would pay if the damage and its rate were "
            f"{self.margin:g} standard deviations above what is believed"
        )

    def __call__(self, observation: Observation) -> Array:
        names = (
            "months_left",
            "belief_damage",
            "belief_damage_sd",
            "belief_rate",
            "belief_rate_sd",
        )
        prior = self.turbine.mean_rate, self.turbine.spread
        caution = float(self.margin), float(self.doubt)
        return _decide(self.savings, *prior, *caution, *(observation[name] for name in names))


@inlined
def coating_of(rate: float, mean_rate: float, spread: float) -> float:
    """In standard deviations."""
    if spread * mean_rate == 0:
        return 0.0
    return math.log(max(rate / mean_rate, 1e-9)) / spread + spread / 2


@kernel
def _decide(
    savings: Array,
    mean_rate: float,
    spread: float,
    margin: float,
    doubt: float,
    left: Ints,
    damage: Floats,
    damage_sd: Floats,
    rate: Floats,
    rate_sd: Floats,
) -> Ints:
    actions = np.full(len(left), OPERATE)
    for row in range(len(left)):
        step = len(savings) - max(left[row], 1)
        feared = coating_of(rate[row] + margin * rate_sd[row], mean_rate, spread)
        # Past some damage a repair no longer pays, but what is only feared is no reason to give up.
        if saving(savings, step, feared, damage[row] + margin * damage_sd[row]) > 0:
            actions[row] = INSPECT if damage_sd[row] > doubt else REPAIR
        if actions[row] != REPAIR and margin >= 0:
            likely = coating_of(rate[row], mean_rate, spread)
            if saving(savings, step, likely, damage[row]) > 0:
                actions[row] = REPAIR
    return actions
