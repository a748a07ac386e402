"""Random numbers as a pure function of (seed, stream, episode, unit, draw).

Nothing is consumed, so two policies that act differently still meet the same third gearbox
life in episode 17, on any thread. Each field is folded in with the SplitMix64 finaliser.
"""

from enum import IntEnum

import numpy as np

from wtmaint.numerics.arrays import Ints, Keys
from wtmaint.numerics.kernel import kernel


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
    return (float(branch(key, draw) >> np.uint64(12)) + 0.5) / 2.0**52


def futures(seed: int, stream: Stream, episodes: Ints) -> Keys:
    """One key for each episode, from which all of its randomness follows."""
    return _episode_keys(seed, int(stream), np.ascontiguousarray(episodes, dtype=np.int64))


@kernel
def _episode_keys(seed: int, stream: int, episodes: Ints) -> Keys:
    root = branch(branch(np.uint64(0), seed), stream)
    keys = np.empty(len(episodes), np.uint64)
    for slot in range(len(episodes)):
        keys[slot] = branch(root, episodes[slot])
    return keys
