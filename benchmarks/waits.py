"""A user's wait for `evaluate` and `train` with the defaults, figures and report included.

`advice` has the wait for `advise`, and `learning` that for the farm's `train`.
"""

import os
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from unittest.mock import patch

import pandas as pd

from benchmarks.measuring import Figure, benchmark, program, seconds
from benchmarks.release import both_versions

_OF_THE_PAPERS = (
    "inspection/blade-age",
    "replacement/single",
    "grouping/farm-32",
    "crews/farm-50",
    "erosion/mild",
)
_BRIEFLY = (
    "--steps 1000 --episodes 20 --no-figures --set training.validations=1 "
    "--set training.validation_episodes=10 --set training.imitate=none"
)
_SCORES = ["policy", "mean", "exact", "bound", "gain", "gain_stderr"]


@benchmark
def evaluate(scratch: Path) -> Iterator[Figure]:
    """It tunes and scores every rule of the model."""
    for scenario in (*_OF_THE_PAPERS, "farm/reference"):
        with patch.dict(os.environ, WTMAINT_CACHE_DIR=str(scratch / "cache" / scenario)):
            for cache in ("cold", "warm"):
                taken = seconds(partial(program, f"evaluate {scenario}"), 1)
                yield Figure(f"{scenario}: evaluate, {cache}", taken, "s")


@benchmark
def train(scratch: Path) -> Iterator[Figure]:
    """Each version trains with its own defaults, after a brief training that compiles."""
    for scenario in _OF_THE_PAPERS:
        times = []
        for version, environment in zip(("release 0.1", "now"), both_versions(), strict=True):
            with patch.dict(os.environ, environment):
                program(f"train {scenario} {_BRIEFLY}")
                times.append(seconds(partial(program, f"train {scenario}"), 1))
            yield Figure(f"{scenario}: train, {version}", times[-1], "s")
            scores = pd.read_csv(scratch / "latest/summary.csv")[_SCORES]
            print(scores.to_string(index=False, na_rep="", float_format="{:.9g}".format))
        yield Figure("  against the release", times[1] / times[0], "times", 0.67)
