"""How things are timed, and how a benchmark is registered."""

import logging
import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path
from typing import TypeVar

from loky import ProcessPoolExecutor
from threadpoolctl import threadpool_limits

from benchmarks.verdicts import Figure as Figure
from benchmarks.verdicts import Timing
from wtmaint.numerics.kernel import cache_root

Item = TypeVar("Item")
Answer = TypeVar("Answer")
_RSS_UNIT_GB = (1 if sys.platform == "darwin" else 1024) / 1e9

Benchmark = Callable[[Path], Iterator[Figure]]
BENCHMARKS: list[Benchmark] = []


def benchmark(function: Benchmark) -> Benchmark:
    """Register a function that takes a scratch folder and yields figures."""
    BENCHMARKS.append(function)
    return function


def seconds(work: Callable[[], object], repeats: int = 3) -> Timing:
    """The median of a few timings. Of three, it ignores a first one that had to compile."""
    timings = [_once(work) for _ in range(repeats)]
    return Timing(statistics.median(timings), _noise(timings))


def seconds_when_warm(work: Callable[[], object]) -> Timing:
    """One timing of a long command. It is taken again only if it had to compile."""
    before = _compiled_kernels()
    taken = seconds(work, 1)
    return taken if _compiled_kernels() == before else seconds(work, 1)


def _compiled_kernels() -> set[Path]:
    root = cache_root()
    return set(root.rglob("*.nbc")) if root else set()


def in_turns(works: list[Callable[[], object]], rounds: int) -> list[Timing]:
    """Each one's shortest time, for a ratio: a busy host adds time, and not to all alike."""
    timings = [[_once(work) for work in works] for _ in range(rounds)]
    return [shortest(column) for column in zip(*timings, strict=True)]


def shortest(timings: Sequence[float]) -> Timing:
    return Timing(min(timings), _noise(timings))


def _once(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def _noise(timings: Sequence[float]) -> float:
    """How much longer than the shortest a usual repeat took, as a share."""
    return statistics.median_low(timings) / min(timings) - 1


def on_all_cores(work: Callable[[Item], Answer], items: Iterable[Item]) -> list[Answer]:
    """`map`, without warnings, for seeded trials that are not timed."""
    with ProcessPoolExecutor(initializer=_start_worker) as pool:
        return list(pool.map(work, items))


def _start_worker() -> None:
    logging.disable(logging.WARNING)
    threadpool_limits(1)


def program(line: str) -> None:
    """Run wtmaint as a user would."""
    if (ended := subprocess.run(command(line), capture_output=True, text=True)).returncode:
        raise RuntimeError(f"`wtmaint {line}` failed: {ended.stderr}")


def command(line: str) -> list[str]:
    return [sys.executable, "-P", "-m", "wtmaint", *line.split()]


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
