"""What is measured of every model."""

import math
import os
import time
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path
from unittest.mock import patch

from benchmarks import host
from benchmarks.cases import CASES
from benchmarks.measuring import Figure, benchmark, in_turns, program, seconds

_TEN_NANOSECONDS = ("inspection", "replacement", "grouping")


@benchmark
def steps(scratch: Path) -> Iterator[Figure]:
    draw = host.one_draw()
    yield Figure("one keyed random draw", 1e9 * draw, "ns")
    for name, case in CASES.items():
        problem = case.problem()
        steps = problem.for_scoring(problem.rule(case.rule, case.settings)).steps
        works = [case.work(problem, case.episodes, threads) for threads in (1, 2)]
        works += [host.bare_draws(threads) for threads in (1, 2)]
        alone, together, draws_alone, draws_together = in_turns(works, 5)
        each = alone / (case.episodes * case.units * steps)
        limit = 10 if name in _TEN_NANOSECONDS else None
        yield Figure(f"{name}: a unit and step, on one thread", 1e9 * each, "ns", limit)
        yield Figure(f"{name}: that against a draw", each / draw, "times")
        gain = alone / together
        ceiling = draws_alone / draws_together
        yield Figure(f"{name}: two threads against one", gain, "times")
        yield Figure("  the same for bare draws", ceiling, "times")
        yield Figure("  the first against the second", gain / ceiling, "times", at_least=0.9)
    case = replace(CASES["inspection"], rule="optimal", settings={})
    problem = case.problem()
    each = case.time(problem, case.episodes) / (case.episodes * problem.steps)
    yield Figure("inspection: under optimal, which Python plays step by step", 1e9 * each, "ns")


@benchmark
def ten_times(scratch: Path) -> Iterator[Figure]:
    for name, case in CASES.items():
        few = case.episodes // 4
        base = case.alone(case.shorter, few)
        yield Figure(f"{name}: peak memory", base[1], "GB")
        grown = {"episodes": (case.shorter, 10 * few), "horizon": (case.longer, few)}
        if case.larger:
            grown["turbines"] = case.shorter | case.larger, few
        for what, (changes, episodes) in grown.items():
            taken, peak = case.alone(changes, episodes)
            yield Figure(f"{name}: ten times the {what}, time", taken / base[0], "times")
            limit = 1.2 if what == "episodes" else None
            yield Figure(f"{name}: ten times the {what}, memory", peak / base[1], "times", limit)


@benchmark
def start_up(scratch: Path) -> Iterator[Figure]:
    yield Figure("--help", seconds(partial(program, "--help"), 5), "s", 0.6)
    yield Figure("validate", seconds(partial(program, "validate inspection/blade-age")), "s")
    yield Figure("importing the libraries alone", host.imports(), "s")
    for name, case in CASES.items():
        line = f"simulate {case.scenario} --policy {case.policy} --episodes 100 --no-figures"
        with patch.dict(os.environ, WTMAINT_CACHE_DIR=str(scratch / name)):
            cold, warm = (seconds(partial(program, line), n) for n in (1, 3))
        yield Figure(f"{name}: simulate 100 episodes, warm", warm, "s", 3)
        yield Figure(f"{name}: compiling for that", cold - warm, "s", 30 if name == "farm" else 20)
    line = "simulate farm/reference --episodes 1 --trace 0 --no-figures"
    yield Figure("farm: one episode, without its events", seconds(partial(program, line)), "s")


@benchmark
def training(scratch: Path) -> Iterator[Figure]:
    """The default learner from scratch, without its validations. For the farm it is PPO."""
    import torch

    from wtmaint.learning.algorithms import build_learner
    from wtmaint.learning.vecenv import BatchVecEnv

    class Timed(BatchVecEnv):
        inside = 0.0

        def step_wait(self):  # type: ignore[no-untyped-def]
            start = time.perf_counter()
            answer = super().step_wait()
            self.inside += time.perf_counter() - start
            return answer

    torch.set_num_threads(1)
    for name, case in CASES.items():
        problem = case.problem({"replacement": {"turbines": 1}}.get(name))
        algo = "ppo" if name == "farm" else problem.scenario.training.algo
        settings = problem.scenario.training_for(algo)
        env = Timed(problem, settings, 0)
        learner = build_learner(env, settings, 0).learn(1)
        env.inside = 0.0
        taken = seconds(partial(learner.learn, 60_000, reset_num_timesteps=False), 1)
        yield Figure(f"{name}: training time in the environment", 100 * env.inside / taken, "%")


@benchmark
def targets(scratch: Path) -> Iterator[Figure]:
    grouping, crews, erosion = (CASES[name] for name in ("grouping", "crews", "erosion"))
    small, large = grouping.problem(), grouping.problem({"turbines": 1000})
    yield Figure(
        "grouping: 10,000 episodes of 32 turbines", grouping.time(small, 10_000, 2), "s", 2
    )
    growth = grouping.time(large, 200) / grouping.time(small, 2000) * 10
    limit = round(1000 * math.log(1000) / (32 * math.log(32)))
    yield Figure("grouping: 1,000 turbines against 32, under priced", growth, "times", limit)

    small, large = crews.problem(), crews.problem({"turbines": 1000, "crews": 20})
    yield Figure("crews: 1,000 episodes of 50 turbines", crews.time(small, 1000, 2), "s", 3)
    growth = crews.time(large, 25) / crews.time(small, 500) * 20
    yield Figure("crews: 1,000 turbines against 50", growth, "times", 25)

    from wtmaint.sites.generator import Generator

    blades = erosion.problem()
    yield Figure("erosion: 20,000 lifetimes", erosion.time(blades, 20_000, 2), "s", 3)
    century = seconds(lambda: Generator.of(blades.scenario.site).generate(100))  # type: ignore[attr-defined]
    yield Figure("100 years of ten-minute wind, waves and rain", century, "s", 3)
