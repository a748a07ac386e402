"""The wind as a Markov chain for each month, over steps of half a metre a second."""

import math
from typing import NamedTuple

import numpy as np

from wtmaint.numerics.arrays import Array, Floats
from wtmaint.numerics.distributions import normal_scores
from wtmaint.numerics.kernel import kernel

MEMORY_HOURS = 20.0
"""Without records: the time in which the wind's autocorrelation falls to 1/e."""
_MATCHED_HOURS = 4.0
_WIDTH, _STATES = 0.5, 100
_GUIDES = 512


class Chain(NamedTuple):
    """For one month."""

    speeds: Floats
    """[state]"""
    flows: Floats
    """[state, next state]: how often that step is taken, in any unit."""


def fitted(wind: Floats, step_hours: float) -> Chain:
    """The records are closed into a ring, so that the chain's long run is their distribution.

    A chain that copies their single steps remembers too long if they are smooth, as a hindcast
    is, and too briefly if they are gusty. So its steps are theirs over that lag, whole or not,
    which gives it their autocorrelation after `_MATCHED_HOURS`.
    """
    states = np.minimum(wind / _WIDTH, _STATES - 1).astype(np.int64)
    speeds = np.bincount(states, wind, _STATES) / np.maximum(np.bincount(states, None, _STATES), 1)
    steps, lag = max(1, round(_MATCHED_HOURS / step_hours)), 1.0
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
    edges, scale = np.arange(_STATES + 1) * _WIDTH, max(mean, 1e-9) / math.gamma(1 + 1 / shape)
    above = np.exp(-((edges / scale) ** shape))
    shares = -np.diff(above)
    live = shares > 1e-9
    scores = -normal_scores((above[:-1] + above[1:])[live] / 2)
    kept = math.exp(-step_hours / MEMORY_HOURS)
    near = np.exp(-kept * (scores[:, None] - scores) ** 2 / (2 * (1 - kept**2)))
    weights = shares[live]
    for _ in range(200):  # Sinkhorn's scaling, until each state is visited as the law says.
        weights = np.sqrt(weights * shares[live] / (near @ weights))
    flows = np.zeros((_STATES, _STATES))
    flows[np.ix_(live, live)] = weights[:, None] * near * weights
    speeds = edges[:-1] + _WIDTH / 2
    return Chain(speeds * mean / (shares @ speeds), flows)


def generate(chains: list[Chain], month: Array, luck: Floats) -> Floats:
    """`luck` is overwritten with the wind."""
    cumulative = np.empty((12, _STATES, _STATES))
    for number, chain in enumerate(chains):
        # A month may start in a state that it never visits; the nearest one stands in.
        visited = np.flatnonzero(chain.flows.any(axis=1))
        nearest = visited[np.abs(np.arange(_STATES)[:, None] - visited).argmin(axis=1)]
        sums = chain.flows[nearest].cumsum(axis=1)
        cumulative[number] = sums / sums[:, -1:]
    speeds, usual = np.array([chain.speeds for chain in chains]), chains[0].flows.sum(axis=1)
    _walk(cumulative, speeds, month, luck, int(usual.argmax()))
    return luck


@kernel
def _walk(cumulative: Floats, speeds: Floats, month: Array, luck: Floats, state: int) -> None:
    # Each search starts from a guide, which is nearly always the answer.
    guide = np.empty((12, _STATES, _GUIDES), np.uint8)
    for now in range(12):
        for origin in range(_STATES):
            first = 0
            for slot in range(_GUIDES):
                while cumulative[now, origin, first] <= slot / _GUIDES:
                    first += 1
                guide[now, origin, slot] = first
    for step in range(len(luck)):
        now, origin = month[step], state
        state = guide[now, origin, int(luck[step] * _GUIDES)]
        while cumulative[now, origin, state] <= luck[step]:
            state += 1
        luck[step] = speeds[now, state]
