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
    words = f"try to repair from an estimate of {damage:g}"
    if stop > 0:
        words += f", but not in the last {counted(stop, 'month')}"
    return Threshold("estimate", damage, stop, words)


@dataclass(frozen=True)
class BeliefRule:
    """Read the solver's tables at a cautious point of the posterior.

    The tables weigh the risk of a costly severity against the chances of access in the months
    ahead. They are read with the damage and its rate `margin` standard deviations above their
    means. Where only this caution calls for a repair, and the damage's standard deviation is above
    `doubt`, the rule inspects first.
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
        return _decide(
            self.savings,
            self.turbine.mean_rate,
            self.turbine.spread,
            float(self.margin),
            float(self.doubt),
            observation["months_left"],
            observation["belief_damage"],
            observation["belief_damage_sd"],
            observation["belief_rate"],
            observation["belief_rate_sd"],
        )


@inlined
def coating_of(rate: float, mean_rate: float, spread: float) -> float:
    """The coating that has this rate, in standard deviations."""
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
    months_left: Ints,
    damage: Floats,
    damage_sd: Floats,
    rate: Floats,
    rate_sd: Floats,
) -> Ints:
    actions = np.full(len(months_left), OPERATE)
    for row in range(len(months_left)):
        step = len(savings) - max(months_left[row], 1)
        feared = coating_of(rate[row] + margin * rate_sd[row], mean_rate, spread)
        if saving(savings, step, feared, damage[row] + margin * damage_sd[row]) > 0:
            actions[row] = INSPECT if damage_sd[row] > doubt else REPAIR
        # Past some damage a repair no longer pays. So the cautious point can miss a repair that
        # pays at the means, and these are tried too.
        if actions[row] != REPAIR and margin >= 0:
            likely = coating_of(rate[row], mean_rate, spread)
            if saving(savings, step, likely, damage[row]) > 0:
                actions[row] = REPAIR
    return actions
