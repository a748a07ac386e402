"""Two worker processes against one."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path

from benchmarks.measuring import Figure, benchmark, program, seconds

SWEEP = (
    "sweep inspection/blade-age --policy calendar:interval=17 --episodes 40000 "
    "--threads 1 --no-figures --vary seed="
)


@benchmark
def sweep(scratch: Path) -> Iterator[Figure]:
    program(f"{SWEEP}0")
    one, two = (
        seconds(partial(program, f"{SWEEP}1..24 --workers {workers}"), 1, warm_up=False)
        for workers in (1, 2)
    )
    yield Figure("a sweep of 24 cells on one worker", one, "s")
    yield Figure("two workers against one", one / two, "times", at_least=1.7)
