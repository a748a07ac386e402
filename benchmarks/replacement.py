"""The replacement model's solvers."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path

import wtmaint
from benchmarks.measuring import (
    Figure,
    benchmark,
    command,
    program,
    seconds,
    seconds_when_warm,
    with_peak_memory,
)
from wtmaint.models import MODELS


def plan_time(name: str, rule: str) -> float:
    """From the loaded scenario to the plan and its cost, over all cycles of 1 to 8 years."""
    scenario = wtmaint.load(f"replacement/{name}", {"cycle_years": "auto"})

    def plan() -> None:
        problem = MODELS["replacement"].problem(scenario)
        problem.exact(problem.rule(rule, {}))

    return seconds(plan)


@benchmark
def plans(scratch: Path) -> Iterator[Figure]:
    for name in ("single", "gearbox"):
        for rule, limit in (("age", 0.1), ("block", 0.1), ("modified-block", 2)):
            yield Figure(f"replacement/{name}: {rule}", plan_time(name, rule), "s", limit)
    yield Figure("replacement/pair: modified-block", plan_time("pair", "modified-block"), "s", 20)
    yield Figure(
        "replacement/park: solve", seconds(partial(program, "solve replacement/park")), "s", 30
    )


@benchmark
def large_farm(scratch: Path) -> Iterator[Figure]:
    header = "name,count,life_shape,life_scale_months,preventive_cost,corrective_cost"
    rows = [
        f"part {k},{1 + k % 3},{1.5 + k % 4 / 2},{40 + 9 * k},{10 + 6 * k},{60 + 25 * k},3,33"
        for k in range(20)
    ]
    table = scratch / "parts.csv"
    table.write_text(
        "\n".join([f"{header},preventive_downtime_days,corrective_downtime_days", *rows])
    )
    peaks = []
    line = f"solve replacement/park --set turbines=100 --set components={table}"
    taken = seconds_when_warm(lambda: peaks.append(with_peak_memory(command(line))[1]))
    yield Figure("20 kinds of component on 100 turbines: solve", taken, "s", 120)
    yield Figure("20 kinds of component on 100 turbines: peak memory", peaks[-1], "GB", 1)
