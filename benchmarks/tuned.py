"""A farm's tuned rules. Tuning takes minutes, so the benchmarks of one run share its results."""

import functools
import time
from collections.abc import Iterable

import wtmaint
from wtmaint.engine.montecarlo import play
from wtmaint.engine.rules import Settings, read_settings
from wtmaint.engine.tuning import tune
from wtmaint.models import MODELS
from wtmaint.numerics.keys import Stream
from wtmaint.scenarios.choices import rules_of

_from_commands: dict[tuple[str, str], Settings] = {}


@functools.cache
def timed_tuning(name: str, rule: str, seed: int) -> tuple[Settings, float]:
    """The settings, and the seconds that it took to find them on two threads."""
    farm = MODELS["farm"].problem(wtmaint.load(name, seed=seed))
    play(farm, farm.rule("on-failure", {}), 1, Stream.SCORING)  # This compiles the kernel.
    start = time.perf_counter()
    settings = tune(farm, rule, {}, threads=2)
    return settings, time.perf_counter() - start


def tuned(name: str, rule: str) -> Settings:
    """For seed 0."""
    if (name, rule) in _from_commands:
        return _from_commands[name, rule]
    return timed_tuning(name, rule, 0)[0]


def remember(name: str, spellings: Iterable[str]) -> None:
    """Keep the rules that a command has tuned, from its column `policy`."""
    rules = rules_of(wtmaint.load(name))
    for spelling in spellings:
        if rule := rules.get(spelling.partition(":")[0]):
            _from_commands[name, rule.name] = read_settings(spelling, rule.parameters)
