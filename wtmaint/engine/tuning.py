"""Find a rule's best parameters, without ever seeing the episodes that it is scored on."""

import math
from collections.abc import Callable
from typing import Literal

import numpy as np

from wtmaint.engine.montecarlo import in_threads, play
from wtmaint.engine.protocols import Policy, Problem, Search
from wtmaint.engine.rules import Settings
from wtmaint.engine.statistics import worst
from wtmaint.numerics.streams import Stream

Criterion = Literal["mean", "cvar95"]

_FOR_THE_TAIL = 4
"""Times as many futures as for the mean, since only one in twenty counts."""
_WIDE_POINTS = 20
_HURRIED_POINTS = 8
_THOROUGH_POINTS = 200


def merit(
    problem: Problem,
    policy: Policy,
    episodes: int,
    stream: Stream,
    criterion: Criterion = "mean",
    threads: int = 1,
) -> float:
    """How good a policy is, exactly if possible. More is better."""
    sign = problem.scenario.objective.sign
    if criterion == "mean" and (exact := problem.quick_exact(policy)) is not None:
        return sign * exact
    values = play(problem, policy, episodes, stream, threads).objective
    return sign * float((values if criterion == "mean" else worst(values, sign)).mean())


def tune(
    problem: Problem,
    name: str,
    given: Settings,
    criterion: Criterion = "mean",
    threads: int = 1,
    advance: Callable[[int], None] = lambda candidates: None,
) -> dict[str, float]:
    """`given`, and the best values found for the rest of the rule's tunable parameters.

    Each parameter in turn is searched over its whole range; then each again, closely, around
    its best value. All candidates meet the same futures, so their differences are precise.
    """
    problem = problem.for_tuning() if problem.searches(name, given) else problem
    searches = problem.searches(name, given)
    best = {
        key: _grid(search, 2)[0] if search.guess is None else search.guess
        for key, search in searches.items()
    }
    if not searches:
        return dict(problem.completed(name, given))
    first = problem.rule(name, {**given, **best})
    exact = criterion == "mean" and problem.quick_exact(first) is not None
    most = problem.tuning_episodes * (1 if criterion == "mean" else _FOR_THE_TAIL)
    known: dict[tuple[float, ...], float] = {}

    def improve(key: str, values: list[float], episodes: int) -> None:
        def score(value: float) -> float:
            trial = best | {key: value}
            identity = (0 if exact else episodes, *trial.values())
            if identity not in known:
                policy = problem.rule(name, {**given, **trial})
                known[identity] = merit(problem, policy, episodes, Stream.TUNING, criterion)
            advance(1)
            return known[identity]

        values = sorted({*values, best[key]})
        best[key] = values[int(np.argmax(list(in_threads(score, values, threads))))]

    def is_saw_toothed(search: Search) -> bool:
        """Exact values are, in an interval, by the seasons and the horizon: try them all."""
        return exact and search.whole and search.low > 0

    wide, rounds = _WIDE_POINTS, ((2.0, 9, -(-most // 4)), (0.5, 9 if exact else 5, most))
    if problem.is_hurried:
        wide, rounds = _HURRIED_POINTS, ((2.0, 5, -(-most // 4)), (0.5, 3, most))
    for key, search in searches.items():
        thorough = is_saw_toothed(search) and search.high < _THOROUGH_POINTS
        improve(key, _grid(search, _THOROUGH_POINTS if thorough else wide), -(-most // 16))
    for reach, points, episodes in rounds:
        for key, search in searches.items():
            close = _around(search, best[key], reach)
            improve(
                key, _grid(close, _THOROUGH_POINTS if is_saw_toothed(search) else points), episodes
            )
    return dict(problem.completed(name, {**best, **given}))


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


def _grid(search: Search, points: int) -> list[float]:
    """Candidates that are short to write: whole numbers, or three significant digits."""
    if search.whole and search.high - search.low < points:
        return list(range(int(search.low), int(search.high) + 1))
    spacing = np.geomspace if search.low > 0 else np.linspace
    values = spacing(search.low, search.high, points).tolist()
    return sorted({round(value) if search.whole else float(f"{value:.3g}") for value in values})
