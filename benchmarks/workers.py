"""Two worker processes against one, and against two separate commands."""

from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

from benchmarks.measuring import Figure, benchmark, in_turns, program

SWEEP = (
    "sweep inspection/blade-age --policy calendar:interval=17 --episodes 40000 "
    "--threads 1 --no-figures --vary seed="
)


@benchmark
def sweep(scratch: Path) -> Iterator[Figure]:
    """Two unrelated commands show the machine's ceiling."""

    def halves() -> None:
        with ThreadPoolExecutor(2) as threads:
            list(threads.map(program, [f"{SWEEP}1..16", f"{SWEEP}17..32"]))

    program(f"{SWEEP}0")
    ways = [partial(program, f"{SWEEP}1..32 --workers {workers}") for workers in (1, 2)] + [halves]
    one, two, apart = in_turns(ways, 3)
    yield Figure("a sweep of 32 cells on one worker", one, "s")
    yield Figure("two workers against one", one / two, "times")
    yield Figure("two commands, with half each, against one", one / apart, "times")
    yield Figure("the workers' gain against the commands'", apart / two, "times", at_least=0.9)
