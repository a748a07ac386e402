"""What this machine reaches with no model at all: the yardsticks for times and for threads."""

import subprocess
import sys
from collections.abc import Callable
from functools import partial

import numpy as np

from benchmarks.measuring import in_turns, seconds
from benchmarks.verdicts import Timing
from wtmaint.engine.montecarlo import in_threads
from wtmaint.numerics.keys import Stream, keys_of_episodes
from wtmaint.numerics.streams import uniforms

# The targets in seconds were set on a host that takes so long.
_SECONDS_OF_A_DRAW = 2.6e-9
_SECONDS_OF_IMPORTS = 1.0

_KEYS = keys_of_episodes(0, Stream.SCORING, np.arange(100))


def slowness() -> float:
    """How many times as long this host takes just now, at the worse of the two yardsticks."""
    factor = max(one_draw() / _SECONDS_OF_A_DRAW, imports() / _SECONDS_OF_IMPORTS)
    print(f"  (this host now takes {factor:.2f} times as long as that of the targets)")
    return factor


def one_draw() -> Timing:
    return in_turns([partial(_draw, 500, 300)], 7)[0] / (500 * 300 * len(_KEYS))


def imports() -> Timing:
    line = "import gymnasium, numba, pandas, scipy.special, typer"
    return seconds(partial(subprocess.check_call, [sys.executable, "-c", line]))


def bare_draws(threads: int) -> Callable[[], object]:
    """Work that two threads share perfectly."""
    return lambda: list(in_threads(lambda arrays: _draw(arrays, 1000), [500, 500], threads))


def _draw(arrays: int, draws: int) -> None:
    for _ in range(arrays):
        uniforms(_KEYS, draws)
