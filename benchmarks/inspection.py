"""The inspection model's exact searches, beside the paper's way of searching."""

import random
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from benchmarks.measuring import (
    Figure,
    benchmark,
    command,
    in_turns,
    program,
    seconds,
    with_peak_memory,
)

BLADES = ("inspection/blade-age", "inspection/blade-inspected")
_SCALES = (23.02 * 52, 2.88 * 52, 2.88 * 52)
_SAMPLED_INTERVALS = (25, 75, 125, 175)


def nested_monte_carlo(interval: int, weeks: int = 5200, walks: int = 5) -> float:
    """One run of the paper's search, in plain Python: each week's chances come from new walks."""
    profit, age = 0.0, 0
    for week in range(1, weeks + 1):
        states = [_walk(age + 1) for _ in range(walks)]
        running, hours, age = 1 - states.count(3) / walks, 168, age + 1
        if week % interval == 0:
            found = random.choice(states)
            profit -= 2000 + (0, 4560, 228_000, 228_000)[found]
            hours -= 1 + (0, 3, 70, 70)[found]
            age = 0 if found else age
        profit += running * hours * 98
    return profit


def _walk(weeks: int) -> int:
    state = since = 0
    for _ in range(weeks):
        if state < 3 and random.random() < 1.2 / _SCALES[state] * (since / _SCALES[state]) ** 0.2:
            state, since = state + 1, 0
        else:
            since += 1
    return state


@benchmark
def exact(scratch: Path) -> Iterator[Figure]:
    lines = [f"sweep-interval {name} --set years=100 --to 200 --no-figures" for name in BLADES]
    for name, line in zip(BLADES, lines, strict=True):
        taken = seconds(partial(program, line))
        yield Figure(f"{name}: 200 intervals over 100 years", taken, "s", 10)
        yield Figure(f"{name}: solve", seconds(partial(program, f"solve {name}")), "s", 10)

    def sample() -> None:
        random.seed(0)
        for interval in _SAMPLED_INTERVALS:
            nested_monte_carlo(interval)

    sampled, ours = in_turns([sample, partial(program, lines[0])], 3)
    whole = sampled * 200 * 5 / len(_SAMPLED_INTERVALS)
    yield Figure("the paper's search, from 4 of its 1,000 runs", whole, "s")
    yield Figure("that against sweep-interval", whole / ours, "times", at_least=1000)


@benchmark
def memory(scratch: Path) -> Iterator[Figure]:
    line = f"simulate {BLADES[1]} --policy calendar:interval=68 --episodes 1000000"
    _, peak = with_peak_memory(command(line))
    yield Figure("simulate, a million episodes: peak memory", peak, "GB", 1)
