"""Find a rule's best parameters, without ever seeing the episodes that it is scored on."""

import math
from collections.abc import Callable, Sequence
from functools import cache, partial
from typing import Literal, NamedTuple

import numpy as np

from wtmaint.engine.abilities import quick_exact
from wtmaint.engine.jointsearch import Point, Trials, search_jointly
from wtmaint.engine.montecarlo import in_threads, play
from wtmaint.engine.rules import Settings
from wtmaint.engine.simulator import Policy, Search, Simulator
from wtmaint.engine.statistics import TAIL, worst
from wtmaint.numerics.arrays import Floats
from wtmaint.numerics.keys import Stream

Criterion = Literal["mean", "cvar95"]

_FOR_THE_TAIL = 4
"""The tail is tuned on this many times more episodes, because only one in twenty counts."""
_MOST_IN_TURN = 2
"""A rule with more open parameters than this has them searched jointly."""
_WIDE_POINTS = 20
_COARSE_POINTS = 8
_THOROUGH_POINTS = 200


class _Task(NamedTuple):
    """A rule to tune, and how."""

    simulator: Simulator
    name: str
    given: Settings
    searches: dict[str, Search]
    criterion: Criterion
    is_exact: bool
    threads: int
    advance: Callable[[int], None]

    def policy(self, values: Settings) -> Policy:
        return self.simulator.rule(self.name, {**self.given, **values})


class _Round(NamedTuple):
    """One closer look at each parameter."""

    reach: float
    """How far it looks from the best value, in steps of the wide grid."""
    points: int
    episodes: int


def merit(
    simulator: Simulator,
    policy: Policy,
    episodes: int,
    stream: Stream,
    criterion: Criterion = "mean",
    threads: int = 1,
) -> float:
    """How good a policy is, exactly if possible. More is better."""
    sign = simulator.scenario.objective.sign
    if criterion == "mean" and (exact := quick_exact(simulator, policy)) is not None:
        return sign * exact
    values = play(simulator, policy, episodes, stream, threads).objective
    return _statistic(criterion, sign * values)


def _statistic(criterion: Criterion, outcomes: Floats) -> float:
    """The mean of the outcomes, or of the worst of them. More is better."""
    return float((outcomes if criterion == "mean" else worst(outcomes, 1)).mean())


def tune(
    simulator: Simulator,
    name: str,
    given: Settings,
    criterion: Criterion = "mean",
    threads: int = 1,
    advance: Callable[[int], None] = lambda candidates: None,
) -> dict[str, float]:
    """`given`, and the best values found for the rest of the rule's tunable parameters."""
    tuner = partial(_search, criterion=criterion, threads=threads, advance=advance)
    return dict(simulator.tune(name, given, tuner))


def _search(
    simulator: Simulator,
    name: str,
    given: Settings,
    criterion: Criterion,
    threads: int,
    advance: Callable[[int], None],
) -> Settings:
    searches = simulator.searches(name, given)
    if not searches:
        return given
    start = simulator.rule(name, {**given, **{key: s.start for key, s in searches.items()}})
    is_exact = criterion == "mean" and quick_exact(simulator, start) is not None
    task = _Task(simulator, name, given, searches, criterion, is_exact, threads, advance)
    search = _jointly if len(searches) > _MOST_IN_TURN else _in_turn
    return {**search(task), **given}


def _jointly(task: _Task) -> dict[str, float]:
    """Give the joint search its trials: exact values if there are any, or else episodes."""
    simulator = task.simulator
    sign = simulator.scenario.objective.sign

    def policy_at(point: Point) -> Policy:
        return task.policy(dict(zip(task.searches, point, strict=True)))

    @cache
    def exact_merit(point: Point) -> float:
        return merit(simulator, policy_at(point), simulator.tuning_episodes, Stream.TUNING)

    def outcomes(futures: range, threads: int, point: Point) -> Floats:
        task.advance(1)
        if task.is_exact:
            return np.array([exact_merit(point)])
        policy = policy_at(point)
        played = play(simulator, policy, len(futures), Stream.TUNING, threads, first=futures.start)
        return sign * played.objective

    def outcomes_of_all(points: Sequence[Point], futures: range) -> Floats:
        each = partial(outcomes, futures, max(1, task.threads // len(points)))
        return np.array(list(in_threads(each, points, task.threads)))

    episodes = simulator.tuning_budget(task.name, len(task.searches))
    fewest = 1
    if task.criterion == "cvar95":
        episodes *= _FOR_THE_TAIL
        fewest = round(1 / TAIL)
    trials = Trials(
        outcomes_of_all,
        partial(_statistic, task.criterion),
        simulator.tuning_generations,
        fewest,
        task.is_exact,
        simulator.tunes_coarsely,
    )
    return search_jointly(task.searches, trials, episodes, simulator.scenario.seed % 2**32)


def _in_turn(task: _Task) -> dict[str, float]:
    """Search each parameter in turn over its whole range, and then twice around its best value.

    All candidates meet the same futures, so their differences are precise.
    """
    simulator = task.simulator
    searches = task.searches
    criterion = task.criterion
    is_exact = task.is_exact
    best = {key: search.start for key, search in searches.items()}
    most = simulator.tuning_episodes * (1 if criterion == "mean" else _FOR_THE_TAIL)
    merits: dict[tuple[float, ...], float] = {}

    def improve(key: str, values: list[float], episodes: int) -> None:
        def score(value: float) -> float:
            trial = best | {key: value}
            identity = (0 if is_exact else episodes, *trial.values())
            if identity not in merits:
                policy = task.policy(trial)
                merits[identity] = merit(simulator, policy, episodes, Stream.TUNING, criterion)
            task.advance(1)
            return merits[identity]

        values = sorted({*values, best[key]})
        best[key] = values[int(np.argmax(list(in_threads(score, values, task.threads))))]

    def is_jagged(search: Search) -> bool:
        """The exact value is not smooth in an interval, because of the seasons and the horizon.

        So every interval is tried.
        """
        return is_exact and search.whole and search.low > 0

    is_coarse = simulator.tunes_coarsely
    for key, search in searches.items():
        points = _COARSE_POINTS if is_coarse else _WIDE_POINTS
        if is_jagged(search) and search.high < _THOROUGH_POINTS:
            points = _THOROUGH_POINTS
        improve(key, search.grid(points), math.ceil(most / 16))
    rounds = (
        _Round(reach=2.0, points=5 if is_coarse else 9, episodes=math.ceil(most / 4)),
        _Round(reach=0.5, points=3 if is_coarse else 9 if is_exact else 5, episodes=most),
    )
    for closer in rounds:
        for key, search in searches.items():
            points = _THOROUGH_POINTS if is_jagged(search) else closer.points
            improve(key, _around(search, best[key], closer.reach).grid(points), closer.episodes)
    return best


def _around(search: Search, value: float, reach: float) -> Search:
    """The part of the range within `reach` steps of the wide grid from `value`."""
    share = reach / (_WIDE_POINTS - 1)
    if search.low > 0:
        ratio = (search.high / search.low) ** share
        low, high = value / ratio, value * ratio
    else:
        step = (search.high - search.low) * share
        low, high = value - step, value + step
    if search.whole:
        low, high = math.floor(low), math.ceil(high)
    return Search(max(low, search.low), min(high, search.high), search.whole)
