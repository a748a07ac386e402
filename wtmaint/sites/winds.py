"""The wind as a Markov chain for each month, whose states are half a metre per second wide."""

import math
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.special import ndtri

from wtmaint.numerics.arrays import Array, Floats
from wtmaint.numerics.kernel import kernel

MEMORY_HOURS = 20.0
"""Without records: the time in which the wind's autocorrelation falls to 1/e."""
_MATCHED_HOURS = 4.0
_WIDTH = 0.5
_STATES = 100
_GUIDES = 512
_WAVE_CORRELATION = 0.8


class Chain(NamedTuple):
    """One month's Markov chain."""

    speeds: Floats
    """[state]: the mean wind in that state."""
    flows: Floats
    """[state, next state]: how often that step is taken, in any unit."""


def fitted(wind: Floats, step_hours: float) -> Chain:
    """A chain with the records' distribution, and their autocorrelation after `_MATCHED_HOURS`.

    The last record is followed by the first, which makes the chain's stationary distribution
    that of the records. Counting transitions between neighbours would give too long a memory
    for a smooth hindcast, and too short a one for gusty measurements. So transitions are counted
    over the lag that gives the right memory, mixing two whole lags if it lies between them.
    """
    states = np.minimum(wind / _WIDTH, _STATES - 1).astype(np.int64)
    speeds = np.bincount(states, wind, _STATES) / np.maximum(np.bincount(states, None, _STATES), 1)
    steps = max(1, round(_MATCHED_HOURS / step_hours))
    lag = 1.0
    if (centred := speeds[states] - wind.mean()).std() > 1e-9:
        lost = [1 - centred @ np.roll(centred, k) / (centred @ centred) for k in range(steps + 1)]
        wanted = 1 - max(1 - lost[-1], 0.01) ** (1 / steps)
        lag = max(float(np.interp(wanted, np.maximum.accumulate(lost), range(steps + 1))), 0.05)
    flows = np.zeros(_STATES**2)
    for whole, share in ((int(lag), 1 - lag % 1), (int(lag) + 1, lag % 1)):
        flows += share * np.bincount(states * _STATES + np.roll(states, -whole), None, _STATES**2)
    return Chain(speeds, flows.reshape(_STATES, _STATES))


def from_figures(mean: float, shape: float, step_hours: float) -> Chain:
    """A Weibull wind, whose normal scores follow a first-order autoregression."""
    edges = np.arange(_STATES + 1) * _WIDTH
    scale = max(mean, 1e-9) / math.gamma(1 + 1 / shape)
    above = np.exp(-((edges / scale) ** shape))
    shares = -np.diff(above)
    live = shares > 1e-9
    scores = -ndtri((above[:-1] + above[1:])[live] / 2)
    kept = math.exp(-step_hours / MEMORY_HOURS)
    near = np.exp(-kept * (scores[:, None] - scores) ** 2 / (2 * (1 - kept**2)))
    weights = shares[live]
    for _ in range(200):  # Sinkhorn's scaling, until each state is visited as the law says.
        weights = np.sqrt(weights * shares[live] / (near @ weights))
    flows = np.zeros((_STATES, _STATES))
    flows[np.ix_(live, live)] = weights[:, None] * near * weights
    speeds = edges[:-1] + _WIDTH / 2
    return Chain(speeds * mean / (shares @ speeds), flows)


def following(wave: Floats, wind: Floats, month: Array) -> Floats:
    """Generated winds, reordered within each month so that they rise and fall with these waves.

    The order is that of a mix of the two series' normal scores.
    """
    result = np.empty(len(wind))
    for number in range(12):
        steps = np.flatnonzero(month == number)
        sea, own = (ndtri(pd.Series(v[steps]).rank() / (len(steps) + 1)) for v in (wave, wind))
        mixed = _WAVE_CORRELATION * sea + math.sqrt(1 - _WAVE_CORRELATION**2) * own
        result[steps[np.argsort(np.asarray(mixed), kind="stable")]] = np.sort(wind[steps])
    return result


def generate(chains: list[Chain], month: Array, draws: Floats) -> Floats:
    """A wind for each step, from one uniform draw each. It overwrites `draws`, to save memory."""
    cumulative = np.empty((12, _STATES, _STATES))
    for number, chain in enumerate(chains):
        # A month may start in a state that it never visits; the nearest one stands in.
        visited = np.flatnonzero(chain.flows.any(axis=1))
        nearest = visited[np.abs(np.arange(_STATES)[:, None] - visited).argmin(axis=1)]
        sums = chain.flows[nearest].cumsum(axis=1)
        cumulative[number] = sums / sums[:, -1:]
    speeds = np.array([chain.speeds for chain in chains])
    commonest = int(chains[0].flows.sum(axis=1).argmax())
    _walk(cumulative, speeds, month, draws, commonest)
    return draws


@kernel
def _walk(cumulative: Floats, speeds: Floats, month: Array, draws: Floats, state: int) -> None:
    """Run the chains. Each step needs the last, and the kernel is 150 times as fast as Python."""
    # A guide table gives the first state that each range of draws can lead to, so the search for
    # the next state nearly always ends at once.
    guide = np.empty((12, _STATES, _GUIDES), np.uint8)
    for now in range(12):
        for origin in range(_STATES):
            first = 0
            for slot in range(_GUIDES):
                while cumulative[now, origin, first] <= slot / _GUIDES:
                    first += 1
                guide[now, origin, slot] = first
    for step in range(len(draws)):
        now = month[step]
        origin = state
        state = guide[now, origin, int(draws[step] * _GUIDES)]
        while cumulative[now, origin, state] <= draws[step]:
            state += 1
        draws[step] = speeds[now, state]
