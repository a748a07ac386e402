"""How a figure is measured and shown."""

import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

_RSS_UNIT_GB = (1 if sys.platform == "darwin" else 1024) / 1e9


@dataclass(frozen=True)
class Figure:
    what: str
    value: float
    unit: str
    at_most: float | None = None
    at_least: float | None = None

    @property
    def is_met(self) -> bool:
        return (self.at_least or self.value) <= self.value <= (self.at_most or self.value)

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


def in_turns(works: list[Callable[[], object]], rounds: int) -> list[float]:
    """Each one's shortest time, for a ratio: a busy host adds time, and not to all alike."""
    timings = [[seconds(work, 1, warm_up=False) for work in works] for _ in range(rounds)]
    return [min(column) for column in zip(*timings, strict=True)]


def program(line: str) -> None:
    """Run wtmaint as a user would."""
    if (ended := subprocess.run(command(line), capture_output=True, text=True)).returncode:
        raise RuntimeError(f"`wtmaint {line}` failed: {ended.stderr}")


def command(line: str) -> list[str]:
    return [sys.executable, "-m", "wtmaint", *line.split()]


def with_peak_memory(words: list[str]) -> tuple[str, float]:
    """A program's output, and its peak memory in GB.

    A child inherits the peak of its parent, so a small process stands between it and this one.
    """
    script = (
        "import resource, subprocess, sys; subprocess.run(sys.argv[1:], check=True);"
        "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
    )
    *output, peak = subprocess.check_output(
        [sys.executable, "-c", script, *words], text=True
    ).splitlines()
    return "\n".join(output), int(peak) * _RSS_UNIT_GB
