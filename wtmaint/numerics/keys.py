"""The key of each episode, from which all of its randomness follows.

The seed, the stream and the episode's number are folded in one after another, with the
SplitMix64 finaliser. This module is plain NumPy, so that the engine loads without Numba.
"""

from enum import IntEnum
from typing import Any

import numpy as np

from wtmaint.numerics.arrays import Ints, Keys


class Stream(IntEnum):
    """Separate sets of futures. Whatever chooses a policy never sees `SCORING`."""

    SCORING = 0
    TUNING = 1
    TRAINING = 2
    VALIDATION = 3
    ESTIMATION = 4


def child_key(key: Any, field: Any) -> Any:
    """The key of the `field`-th child of `key`. Either may be an array."""
    # Every operand is cast, because Numba turns mixed arithmetic into int64 or float64.
    x = np.uint64(key) + np.uint64(0x9E3779B97F4A7C15) * (np.uint64(field) + np.uint64(1))
    x = (x ^ (x >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    x = (x ^ (x >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return x ^ (x >> np.uint64(31))


def keys_of_episodes(seed: int | Ints, stream: Stream, episodes: Ints) -> Keys:
    """One key for each of the numbered episodes, under one seed or under a seed each."""
    with np.errstate(over="ignore"):  # The arithmetic is meant to wrap round.
        keys: Keys = child_key(child_key(child_key(0, seed), int(stream)), episodes)
    return keys
