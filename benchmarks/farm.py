"""The farm's speed, and how it grows. `release` compares it with the released kernel."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from benchmarks.cases import CASES
from benchmarks.measuring import Figure, benchmark, command, in_turns, program, with_peak_memory

_TEN_FARMS = {
    "turbines": 600,
    "technicians.count": 80,
    **{f"vessels.{name}.count": 10 for name in ("sov", "launch", "heli", "jack-up")},
    "components.gearbox.spares": 20,
}


@benchmark
def speed(scratch: Path) -> Iterator[Figure]:
    reference = CASES["farm"]
    small, large = in_turns(
        [
            reference.work(reference.problem(), 50, 1),
            reference.work(reference.problem(reference.larger), 5, 1),
        ],
        5,
    )
    yield Figure("farm/reference: an episode of 80 turbines and 10 years", 20 * small, "ms", 20)
    yield Figure("farm/reference: 800 turbines against 80", 10 * large / small, "times", 13)

    offshore = replace(reference, scenario="farm/far-offshore")
    sizes = [({}, 20), (_TEN_FARMS, 2), ({"years": 10}, 20), ({"years": 100}, 2)]
    works = [offshore.work(offshore.problem(changes), episodes, 1) for changes, episodes in sizes]
    usual, wide, short, long = in_turns(works, 5)
    yield Figure("farm/far-offshore: an episode of 60 turbines and 25 years", 50 * usual, "ms", 60)
    yield Figure("farm/far-offshore: 600 turbines against 60", 10 * wide / usual, "times", 13)
    yield Figure("farm/far-offshore: 100 years against 10", 10 * long / short, "times", 13)


@benchmark
def condition(scratch: Path) -> Iterator[Figure]:
    """Under `on-alarm`, which makes every inspection and heeds every defect."""
    plain = replace(CASES["farm"], scenario="farm/far-offshore")
    monitored = replace(plain, scenario="farm/monitored", rule="on-alarm")
    without, with_it = in_turns([c.work(c.problem(), 20, 1) for c in (plain, monitored)], 7)
    yield Figure("farm/monitored: against farm/far-offshore", with_it / without, "times", 2)


@benchmark
def memory(scratch: Path) -> Iterator[Figure]:
    """Of the whole command, with its yearly tables."""
    line = "simulate farm/far-offshore --set years=5 --trace 0 --no-figures --episodes"
    program(f"{line} 2")  # Compiling would count in the first peak.
    few, many = (with_peak_memory(command(f"{line} {count}"))[1] for count in (300, 3000))
    yield Figure("farm/far-offshore: peak memory of `simulate`", few, "GB")
    yield Figure("farm/far-offshore: that at ten times the episodes", many / few, "times", 1.2)
