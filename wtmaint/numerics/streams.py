"""Random numbers as a pure function of (seed, stream, episode, unit, draw).

Nothing is consumed, so two policies that act differently still meet the same third gearbox
life in episode 17, on any thread. Each field is folded in with the SplitMix64 finaliser.
"""

import math
from enum import IntEnum
from statistics import NormalDist

import numpy as np

from wtmaint.numerics.arrays import Floats, Ints, Keys
from wtmaint.numerics.kernel import inlined, kernel

_APART = 2**40  # No unit's or step's number.
_CELLS, _TAIL_CELLS = 2**11, 6
_QUANTILES = np.array([0.0, *(NormalDist().inv_cdf(k / _CELLS) for k in range(1, _CELLS))])
_RISES = np.diff(_QUANTILES, append=np.nan)
_RISES[:_TAIL_CELLS] = _RISES[-_TAIL_CELLS:] = np.nan


class Stream(IntEnum):
    """Separate sets of futures. Whatever chooses a policy never sees `SCORING`."""

    SCORING = 0
    TUNING = 1
    TRAINING = 2
    VALIDATION = 3
    ESTIMATION = 4


@kernel
def branch(key: np.uint64, field: int) -> np.uint64:
    """The key of the `field`-th child of `key`."""
    # Every operand is cast, because Numba turns mixed arithmetic into int64 or float64.
    x = np.uint64(key) + np.uint64(0x9E3779B97F4A7C15) * (np.uint64(field) + np.uint64(1))
    x = (x ^ (x >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    x = (x ^ (x >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return x ^ (x >> np.uint64(31))


@kernel
def uniform(key: np.uint64, draw: int) -> float:
    """The `draw`-th number of `key`, strictly between 0 and 1."""
    return (float(np.int64(branch(key, draw) >> np.uint64(12))) + 0.5) / 2.0**52


@inlined
def normal(key: np.uint64, draw: int) -> float:
    """The `draw`-th standard normal number of `key`.

    It inverts the distribution by a table, which needs no logarithm but in the tails.
    """
    number = _tabulated_normal(key, draw)
    return _tail_quantile(uniform(key, draw)) if math.isnan(number) else number


@inlined
def fill_normals(keys: Keys, draw: int, numbers: Floats) -> None:
    """One draw of many keys. With the tails left for later, the first loop is vectorised."""
    for k in range(len(keys)):
        numbers[k] = _tabulated_normal(keys[k], draw)
    for k in range(len(keys)):
        if math.isnan(numbers[k]):
            numbers[k] = _tail_quantile(uniform(keys[k], draw))


@inlined
def _tabulated_normal(key: np.uint64, draw: int) -> float:
    """NaN in the tails."""
    bits = branch(key, draw)
    cell, within = bits >> np.uint64(53), np.int64(bits & np.uint64(2**53 - 1)) / 2.0**53
    return float(_QUANTILES[cell] + within * _RISES[cell])


@inlined
def _tail_quantile(chance: float) -> float:
    """Abramowitz and Stegun's 26.2.23, which errs by less than 0.00045."""
    t = math.sqrt(-2 * math.log(min(chance, 1 - chance)))
    size = t - (2.515517 + t * (0.802853 + t * 0.010328)) / (
        1 + t * (1.432788 + t * (0.189269 + t * 0.001308))
    )
    return size if chance > 0.5 else -size


def futures(seed: int, stream: Stream, episodes: Ints) -> Keys:
    """One key for each episode, from which all of its randomness follows."""
    return _episode_keys(seed, int(stream), np.ascontiguousarray(episodes, dtype=np.int64))


@kernel
def siblings(futures: Keys, count: int) -> Keys:
    """For each future so many independent ones, of which the first is itself."""
    keys = futures.repeat(count)
    for slot in range(len(keys)):
        if slot % count:
            keys[slot] = branch(branch(keys[slot], _APART), slot % count)
    return keys


@kernel
def uniforms(futures: Keys, count: int) -> Floats:
    """[future, draw], apart from all that a model draws as its episode runs."""
    numbers = np.empty((len(futures), count))
    for row in range(len(futures)):
        for draw in range(count):
            numbers[row, draw] = uniform(branch(futures[row], _APART + 1), draw)
    return numbers


@kernel
def _episode_keys(seed: int, stream: int, episodes: Ints) -> Keys:
    root = branch(branch(np.uint64(0), seed), stream)
    keys = np.empty(len(episodes), np.uint64)
    for slot in range(len(episodes)):
        keys[slot] = branch(root, episodes[slot])
    return keys
