"""How a figure is measured and shown."""

import os
import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

RSS_UNIT_GB = (1 if sys.platform == "darwin" else 1024) / 1e9


@dataclass(frozen=True)
class Figure:
    what: str
    value: float
    unit: str
    at_most: float | None = None
    at_least: float | None = None

    @property
    def is_met(self) -> bool:
        return (self.at_least or 0) <= self.value <= (self.at_most or self.value)

    def __str__(self) -> str:
        target = f"at most {self.at_most:g}" if self.at_most else ""
        target = f"at least {self.at_least:g}" if self.at_least else target
        verdict = f"{target}: {'met' if self.is_met else 'MISSED'}" if target else ""
        return f"{self.what:<66}{float(f'{self.value:.3g}'):>9g} {self.unit:<6}{verdict}"


Benchmark = Callable[[Path], Iterator[Figure]]
BENCHMARKS: list[Benchmark] = []


def benchmark(function: Benchmark) -> Benchmark:
    """Register a function that takes a scratch folder and yields figures."""
    BENCHMARKS.append(function)
    return function


def seconds(work: Callable[[], object], repeats: int = 3, warm_up: bool = True) -> float:
    """The median of a few timings, after one that compiles and fills the caches."""
    timings = []
    for _ in range(repeats + warm_up):
        start = time.perf_counter()
        work()
        timings.append(time.perf_counter() - start)
    return statistics.median(timings[warm_up:])


def program(line: str) -> float:
    """Run wtmaint as a user would, and return its peak memory in GB."""
    process = subprocess.Popen(
        [sys.executable, "-m", "wtmaint", *line.split()], stdout=subprocess.DEVNULL
    )
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        raise RuntimeError(f"`wtmaint {line}` failed")
    return usage.ru_maxrss * RSS_UNIT_GB
