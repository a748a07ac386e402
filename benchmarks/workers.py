"""Two worker processes against one."""

from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from statistics import median

from benchmarks.measuring import Figure, benchmark, program, seconds

SWEEP = (
    "sweep inspection/blade-age --policy calendar:interval=17 --episodes 40000 "
    "--threads 1 --no-figures --vary seed="
)


@benchmark
def sweep(scratch: Path) -> Iterator[Figure]:
    """In turns, since a shared machine's pace drifts. Two unrelated commands show its ceiling."""

    def halves() -> None:
        with ThreadPoolExecutor(2) as threads:
            list(threads.map(program, [f"{SWEEP}1..16", f"{SWEEP}17..32"]))

    program(f"{SWEEP}0")
    ways = [partial(program, f"{SWEEP}1..32 --workers {workers}") for workers in (1, 2)] + [halves]
    rounds = [[seconds(way, 1, warm_up=False) for way in ways] for _ in range(3)]
    yield Figure("a sweep of 32 cells on one worker", median(r[0] for r in rounds), "s")
    yield Figure(
        "two workers against one", median(r[0] / r[1] for r in rounds), "times", at_least=1.7
    )
    yield Figure(
        "two commands, with half each, against one", median(r[0] / r[2] for r in rounds), "times"
    )
