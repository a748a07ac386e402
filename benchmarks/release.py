"""Speed and results beside release 0.1, which is taken from the git history."""

import contextlib
import io
import json
import math
import os
import subprocess
import sys
import tarfile
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from benchmarks.cases import CASES
from benchmarks.measuring import Figure, benchmark, shortest

RELEASE = "ca02d97"
ROOT = Path(__file__).parents[1]
_ROUNDS = {"play": 5, "train": 3, "solve": 3, "weather": 5, "fit": 5}
"""A long job varies less from one round to the next."""
_SLOWER_AT_MOST = 1.1
_FARM_SLOWER_AT_MOST = 1.5
"""The farm's kernel does far more than the released one."""
_FOR_TRAINING: dict[str, dict[str, Any]] = {
    "replacement": {"turbines": 1},
    # Any key of imitation gives the farm the released kind of PPO.
    "farm": {"training.algo": "ppo", "training.imitation_epochs": 20},
}


def both_versions() -> list[dict[str, str]]:
    """The environment variables that make Python import the release, and this checkout."""
    folder = ROOT / ".peers/release"
    if not folder.exists():
        archive = subprocess.check_output(["git", "-C", ROOT, "archive", RELEASE])
        with tarfile.open(fileobj=io.BytesIO(archive)) as files:
            files.extractall(folder, filter="data")
    return [os.environ | {"PYTHONPATH": str(path)} for path in (folder, ROOT)]


def _jobs(scratch: Path) -> Iterator[tuple[str, dict[str, Any]]]:
    """What `rivals/time_wtmaint.py` is asked to time."""
    for name, case in CASES.items():
        rule = {"scenario": case.scenario, "rule": case.rule, "settings": case.settings}
        yield f"{name}: playing", {"job": "play", "episodes": case.episodes // 2, **rule}
        changes = _FOR_TRAINING.get(name, {})
        yield f"{name}: training", {"job": "train", "scenario": case.scenario, "changes": changes}
    for scenario in ("inspection/blade-inspected", "replacement/pair", "grouping/farm-3"):
        yield f"{scenario}: solving", {"job": "solve", "scenario": scenario}

    random = np.random.default_rng(0)
    hours = pd.date_range("2000-01-01", periods=13 * 8766, freq="h")
    wind = 10 * random.weibull(2, len(hours))
    weather = pd.DataFrame({"datetime": hours, "windspeed": wind, "waveheight": wind / 6})
    weather.to_csv(scratch / "weather.csv", index=False, date_format="%m/%d/%Y %H:%M")
    yield "reading 13 years of weather", {"job": "weather", "file": str(scratch / "weather.csv")}
    days = np.ceil(900 * random.weibull(2, (1000, 20))).cumsum(axis=1).ravel()
    log = pd.DataFrame({"turbine": [f"T{k // 20}" for k in range(len(days))], "part": "gearbox"})
    log["date"] = pd.Timestamp("1990-01-01") + pd.to_timedelta(days, "D")
    log[log["date"] < "2020"].to_csv(scratch / "log.csv", index=False)
    yield "reading and fitting a log", {"job": "fit", "file": str(scratch / "log.csv")}


@benchmark
def speed(scratch: Path) -> Iterator[Figure]:
    """Each version lives in a process of its own. They take turns, and each one's best counts."""
    timer = [sys.executable, "-P", ROOT / "benchmarks/rivals/time_wtmaint.py"]
    pipes: dict[str, Any] = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with contextlib.ExitStack() as stack:
        processes = [
            stack.enter_context(subprocess.Popen(timer, env=environment, **pipes))
            for environment in both_versions()
        ]
        for what, job in _jobs(scratch):
            turns = range(_ROUNDS[job["job"]])
            rounds = [[_ask(process, job) for process in processes] for _ in turns]
            before, now = map(shortest, zip(*rounds, strict=True))
            is_farm = job.get("scenario") == CASES["farm"].scenario
            limit = _FARM_SLOWER_AT_MOST if is_farm else _SLOWER_AT_MOST
            yield Figure(f"{what}, against the release", now / before, "times", limit)


def _ask(process: Any, job: dict[str, Any]) -> float:
    print(json.dumps(job), file=process.stdin, flush=True)
    return float(process.stdout.readline())


@benchmark
def results(scratch: Path) -> Iterator[Figure]:
    """Every table of the compatibility cases, with their tuning, solving, advice and training."""

    def record(version: str, environment: dict[str, str]) -> Any:
        file = scratch / f"{version}.json"
        command = [sys.executable, "-P", ROOT / "tests/compatibility/cases.py", file, "--all"]
        subprocess.run(command, env=environment, check=True, capture_output=True)
        return json.loads(file.read_text())

    with ThreadPoolExecutor(2) as threads:  # Nothing is timed, so the two run side by side.
        before, now = threads.map(record, ["before", "now"], both_versions())
    identical = rounded = 0
    for case, tables in before.items():
        different = 0
        for table, columns in tables.items():
            for column, values in columns.items():
                ours = now[case].get(table, {}).get(column, [])
                if ours == values:
                    identical += 1
                elif len(ours) == len(values) and all(map(_agree, ours, values)):
                    rounded += 1
                else:
                    different += 1
        if different:
            yield Figure(f"differs from the release: {case}", different, "columns")
    yield Figure("the same as the release's, digit for digit", identical, "columns")
    yield Figure("the same to nine digits", rounded, "columns")


def _agree(ours: Any, theirs: Any) -> bool:
    are_numbers = isinstance(ours, float) and isinstance(theirs, float)
    return math.isclose(ours, theirs, rel_tol=1e-9) if are_numbers else bool(ours == theirs)
