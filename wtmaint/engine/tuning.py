"""Find a rule's best parameters, without ever seeing the episodes that it is scored on."""

import math
from collections.abc import Callable
from functools import partial
from typing import Literal, NamedTuple

import numpy as np

from wtmaint.engine.abilities import quick_exact
from wtmaint.engine.montecarlo import in_threads, play
from wtmaint.engine.rules import Settings
from wtmaint.engine.simulator import Policy, Search, Simulator
from wtmaint.engine.statistics import worst
from wtmaint.numerics.keys import Stream

Criterion = Literal["mean", "cvar95"]

_FOR_THE_TAIL = 4
"""The tail is tuned on this many times more episodes, because only one in twenty counts."""
_WIDE_POINTS = 20
_COARSE_POINTS = 8
_THOROUGH_POINTS = 200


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
    return sign * float((values if criterion == "mean" else worst(values, sign)).mean())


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
    """Search each parameter in turn over its whole range, and then twice around its best value.

    All candidates meet the same futures, so their differences are precise.
    """
    searches = simulator.searches(name, given)
    if not searches:
        return given
    best = {
        key: _grid(search, 2)[0] if search.guess is None else search.guess
        for key, search in searches.items()
    }
    first = simulator.rule(name, {**given, **best})
    is_exact = criterion == "mean" and quick_exact(simulator, first) is not None
    most = simulator.tuning_episodes * (1 if criterion == "mean" else _FOR_THE_TAIL)
    merits: dict[tuple[float, ...], float] = {}

    def improve(key: str, values: list[float], episodes: int) -> None:
        def score(value: float) -> float:
            trial = best | {key: value}
            identity = (0 if is_exact else episodes, *trial.values())
            if identity not in merits:
                policy = simulator.rule(name, {**given, **trial})
                merits[identity] = merit(simulator, policy, episodes, Stream.TUNING, criterion)
            advance(1)
            return merits[identity]

        values = sorted({*values, best[key]})
        best[key] = values[int(np.argmax(list(in_threads(score, values, threads))))]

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
        improve(key, _grid(search, points), math.ceil(most / 16))
    rounds = (
        _Round(reach=2.0, points=5 if is_coarse else 9, episodes=math.ceil(most / 4)),
        _Round(reach=0.5, points=3 if is_coarse else 9 if is_exact else 5, episodes=most),
    )
    for closer in rounds:
        for key, search in searches.items():
            points = _THOROUGH_POINTS if is_jagged(search) else closer.points
            improve(key, _grid(_around(search, best[key], closer.reach), points), closer.episodes)
    return {**best, **given}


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
