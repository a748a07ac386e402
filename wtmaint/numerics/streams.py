"""Random numbers as a pure function of a key and the number of the draw, for kernels.

Nothing is consumed, so two policies that act differently still meet the same third gearbox
life in episode 17, on any thread. A model takes `branch(episode_key, unit)` for each unit, and
numbers that unit's draws by something that no policy changes, such as the count of its lives.
"""

import math
from statistics import NormalDist

import numpy as np

from wtmaint.numerics.arrays import Floats, Keys
from wtmaint.numerics.kernel import inlined, kernel
from wtmaint.numerics.keys import child_key

_APART = 2**40  # Larger than any unit's or step's number, so its keys are never a model's.
_CELLS = 2**11
_TAIL_CELLS = 6
_QUANTILES = np.array([0.0, *(NormalDist().inv_cdf(k / _CELLS) for k in range(1, _CELLS))])
_RISES = np.diff(_QUANTILES, append=np.nan)
_RISES[:_TAIL_CELLS] = _RISES[-_TAIL_CELLS:] = np.nan


branch = kernel(child_key)


@kernel
def uniform(key: np.uint64, draw: int) -> float:
    """The `draw`-th number of `key`, strictly between 0 and 1."""
    return (float(np.int64(branch(key, draw) >> np.uint64(12))) + 0.5) / 2.0**52


@inlined
def normal(key: np.uint64, draw: int) -> float:
    """The `draw`-th standard normal number of `key`.

    It inverts the distribution by a table, so only the tails need a logarithm.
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
    cell = bits >> np.uint64(53)
    within = np.int64(bits & np.uint64(2**53 - 1)) / 2.0**53
    return float(_QUANTILES[cell] + within * _RISES[cell])


@inlined
def _tail_quantile(chance: float) -> float:
    """Abramowitz and Stegun's 26.2.23, which errs by less than 0.00045."""
    t = math.sqrt(-2 * math.log(min(chance, 1 - chance)))
    size = t - (2.515517 + t * (0.802853 + t * 0.010328)) / (
        1 + t * (1.432788 + t * (0.189269 + t * 0.001308))
    )
    return size if chance > 0.5 else -size


@kernel
def siblings(episode_keys: Keys, count: int) -> Keys:
    """`count` independent keys for each episode, of which the first is the episode's own."""
    keys = episode_keys.repeat(count)
    for slot in range(len(keys)):
        if slot % count:
            keys[slot] = branch(branch(keys[slot], _APART), slot % count)
    return keys


@kernel
def uniforms(episode_keys: Keys, count: int) -> Floats:
    """[episode, draw]: numbers independent of all that a model draws as its episode runs."""
    numbers = np.empty((len(episode_keys), count))
    for row in range(len(episode_keys)):
        for draw in range(count):
            numbers[row, draw] = uniform(branch(episode_keys[row], _APART + 1), draw)
    return numbers
