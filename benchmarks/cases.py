"""One case a model, and a program that times it in a process of its own."""

import json
import sys
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import wtmaint
from benchmarks.measuring import seconds, with_peak_memory
from wtmaint.engine.montecarlo import play
from wtmaint.engine.protocols import Problem
from wtmaint.engine.rules import spell
from wtmaint.models import MODELS
from wtmaint.numerics.keys import Stream


@dataclass(frozen=True)
class Case:
    scenario: str
    rule: str
    settings: dict[str, Any]
    units: int
    """Components or turbines."""
    episodes: int
    longer: dict[str, Any]
    """Ten times the horizon, of `shorter`."""
    shorter: dict[str, Any]
    larger: dict[str, Any] | None = None
    """Ten times the turbines."""

    @property
    def policy(self) -> str:
        return spell(self.rule, self.settings)

    def problem(self, changes: dict[str, Any] | None = None) -> Problem:
        scenario = wtmaint.load(self.scenario, changes or {})
        return MODELS[scenario.model].problem(scenario)

    def work(self, problem: Problem, episodes: int, threads: int) -> Callable[[], object]:
        """Ready to be timed, with its kernels compiled."""
        policy = problem.rule(self.rule, self.settings)
        play(problem, policy, 1, Stream.SCORING)
        return partial(play, problem, policy, episodes, Stream.SCORING, threads)

    def time(self, problem: Problem, episodes: int, threads: int = 1, repeats: int = 3) -> float:
        return seconds(self.work(problem, episodes, threads), repeats)

    def alone(self, changes: dict[str, Any], episodes: int) -> tuple[float, float]:
        """The seconds on one thread, and the peak memory in GB, of a new process."""
        model = self.scenario.partition("/")[0]
        words = [sys.executable, "-m", __name__, model, json.dumps(changes), str(episodes)]
        taken, peak = with_peak_memory(words)
        return float(taken), peak


_YEARS = {"years": 100}, {"years": 10}
_FLEET = {"turbines": 800, "vessels.ctv.count": 30, "technicians.count": 200}
_FLEET |= {"vessels.fsv.count": 10, "vessels.hlv.count": 10}
CASES = {
    "inspection": Case(
        "inspection/blade-inspected", "calendar", {"interval": 68}, 1, 64_000, *_YEARS
    ),
    "replacement": Case(
        "replacement/park", "calendar", {"interval": 48}, 60, 3400, *_YEARS, {"turbines": 100}
    ),
    "grouping": Case(
        "grouping/farm-32",
        "priced",
        {"share": 0.03, "trigger": 1},
        32,
        15_000,
        *_YEARS,
        {"turbines": 320},
    ),
    "crews": Case(
        "crews/farm-50",
        "filtered",
        {"threshold": 6.5, "margin": 1.25, "calm": 4},
        50,
        2000,
        {"days": 3000},
        {"days": 300},
        {"turbines": 500, "crews": 10},
    ),
    "erosion": Case("erosion/mild", "threshold", {"damage": 0.3}, 1, 48_000, *_YEARS),
    "farm": Case("farm/reference", "on-failure", {}, 80, 160, {"years": 30}, {"years": 3}, _FLEET),
}

if __name__ == "__main__":
    case = CASES[sys.argv[1]]
    print(case.time(case.problem(json.loads(sys.argv[2])), int(sys.argv[3]), repeats=1))
