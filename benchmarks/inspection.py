"""The inspection model, and the program's start."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path

import wtmaint
from benchmarks.measuring import Figure, benchmark, program, seconds
from wtmaint.engine.montecarlo import play
from wtmaint.models import MODELS
from wtmaint.numerics.streams import Stream

BLADES = ("inspection/blade-age", "inspection/blade-inspected")


@benchmark
def start_up(scratch: Path) -> Iterator[Figure]:
    yield Figure("--help", seconds(partial(program, "--help"), 5), "s", 0.3)
    yield Figure("validate", seconds(partial(program, f"validate {BLADES[0]}"), 5), "s")


@benchmark
def episodes(scratch: Path) -> Iterator[Figure]:
    for name in BLADES:
        problem = MODELS["inspection"].problem(wtmaint.load(name))
        policy = problem.rule("calendar", {"interval": 17})
        one, two = (
            seconds(partial(play, problem, policy, 10_000, Stream.SCORING, threads), 5)
            for threads in (1, 2)
        )
        yield Figure(f"{name}: 10,000 episodes on two threads", two, "s", 1)
        yield Figure(f"{name}: two threads against one", one / two, "times")


@benchmark
def exact(scratch: Path) -> Iterator[Figure]:
    for name in BLADES:
        search = f"sweep-interval {name} --set years=100 --to 200"
        what = f"{name}: 200 intervals over 100 years"
        yield Figure(what, seconds(partial(program, search)), "s", 10)
        yield Figure(f"{name}: solve", seconds(partial(program, f"solve {name}")), "s", 10)


@benchmark
def memory(scratch: Path) -> Iterator[Figure]:
    peak = program(f"simulate {BLADES[1]} --policy calendar:interval=68 --episodes 1000000")
    yield Figure("simulate, a million episodes: peak memory", peak, "GB", 1)
