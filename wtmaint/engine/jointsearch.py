"""Search all of a rule's parameters together, on a fixed number of noisy episodes.

1. A scan tries each parameter that has no informed guess over its whole range, in turn.
2. CMA-ES (Hansen, *The CMA Evolution Strategy: A Tutorial*) then moves them all at once. The
   candidates of a generation meet the same futures, so their differences are precise. Each
   generation meets new ones, so the search cannot fit itself to a few.
3. A race on further futures picks one of a few finalists. The guess and the scan's result run it to
   the end, so the winner is no worse than either on futures that the search has not seen.
"""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from wtmaint.engine.simulator import Search
from wtmaint.numerics.arrays import Floats

Point = tuple[float, ...]
"""A value for each parameter."""

_SCAN_SHARE = 0.25
_RACE_SHARE = 0.2
_SCAN_POINTS = 12
_COARSE_SCAN_POINTS = 8
_STEPS_IN_RANGE = 8
"""A parameter that states no first step takes one of this part of its range."""
_OVERHANG = 0.25
"""The search may go this part of a first step past a range's end, where it plays the end itself.
With none, it would only approach the end. With much more, it could get lost on that plateau."""
_FEWEST_GENERATIONS = 5
_EXACT_GENERATIONS = 100


@dataclass
class Trials:
    """Plays candidates against each other, on futures that no earlier call has used."""

    outcomes: Callable[[Sequence[Point], range], Floats]
    """[candidate, future] for the numbered futures. More is better."""
    merit: Callable[[Floats], float]
    """Of one candidate's outcomes."""
    generations: int
    """Of CMA-ES, if the episodes allow so many and nobody is waiting."""
    fewest: int = 1
    """The fewest futures on which a merit means anything."""
    is_exact: bool = False
    is_coarse: bool = False
    """Whether to try fewer candidates, because a planner is waiting."""
    used: int = 0
    """The number of futures so far."""

    def play(self, points: Sequence[Point], episodes: float) -> Floats:
        """The outcomes, from about so many episodes in all."""
        futures = range(self.used, self.used + max(self.fewest, int(episodes / len(points))))
        self.used = futures.stop
        distinct = list(dict.fromkeys(points))
        return self.outcomes(distinct, futures)[[distinct.index(point) for point in points]]

    def merits(self, outcomes: Floats) -> Floats:
        return np.array([self.merit(row) for row in outcomes])


def search_jointly(
    searches: Mapping[str, Search], trials: Trials, episodes: int, seed: int
) -> dict[str, float]:
    """The best values that about so many episodes can find."""
    ranges = list(searches.values())
    guess = tuple(search.start for search in ranges)
    start = _scan(ranges, guess, trials, _SCAN_SHARE * episodes)
    is_scanned = any(search.step is None for search in ranges)
    share = 1 - _RACE_SHARE - (_SCAN_SHARE if is_scanned else 0)
    axes = [_Axis(search, value) for search, value in zip(ranges, start, strict=True)]
    means = _evolve(axes, trials, share * episodes, seed)
    # Noise makes the mean wander, which an average undoes. But an average lags behind progress.
    averages = [means[-count:].mean(axis=0) for count in (len(means) // 2, len(means) // 5, 1)]
    finalists = [_point(axes, position) for position in (*averages, averages[0] / 2)]
    winner = _race([guess, start], finalists, trials, _RACE_SHARE * episodes)
    return dict(zip(searches, winner, strict=True))


class _Axis:
    """A parameter as CMA-ES sees it: 0 is its start, and 1 is a first step away."""

    def __init__(self, search: Search, start: float) -> None:
        self.search = search
        self.origin = self._scaled(start)
        self.low = self._scaled(search.low)
        self.high = self._scaled(search.high)
        if search.step is None:
            self.unit = (self.high - self.low) / _STEPS_IN_RANGE
        else:
            self.unit = self._scaled(start + search.step) - self.origin
        if search.whole:  # A shorter step would seldom reach the next whole number.
            self.unit = max(self.unit, self._scaled(start + 0.7) - self.origin)

    def bounds(self) -> tuple[float, float]:
        unit = self.unit or 1
        low, high = (self.low - self.origin) / unit, (self.high - self.origin) / unit
        return low - _OVERHANG, high + _OVERHANG

    def value(self, position: float) -> float:
        scaled = min(max(self.origin + self.unit * position, self.low), self.high)
        if self.search.low > 0:
            return self.search.shortened(math.exp(scaled))
        # Near zero, three significant digits would be far finer than the search can tell.
        decimals = 2 - math.floor(math.log10(self.unit or 1))
        return self.search.shortened(round(scaled, decimals) + 0.0)

    def _scaled(self, value: float) -> float:
        return math.log(value) if self.search.low > 0 else value


def _point(axes: Sequence[_Axis], position: Floats) -> Point:
    return tuple(axis.value(x) for axis, x in zip(axes, position.tolist(), strict=True))


def _scan(ranges: Sequence[Search], best: Point, trials: Trials, episodes: float) -> Point:
    """Try each parameter that states no step over its whole range, and keep its best value."""
    places = [place for place, search in enumerate(ranges) if search.step is None]
    count = _COARSE_SCAN_POINTS if trials.is_coarse else _SCAN_POINTS
    for place in places:
        values = dict.fromkeys([best[place], *ranges[place].grid(count)])
        points = [(*best[:place], value, *best[place + 1 :]) for value in values]
        best = points[trials.merits(trials.play(points, episodes / len(places))).argmax()]
    return best


def _evolve(axes: Sequence[_Axis], trials: Trials, episodes: float, seed: int) -> Floats:
    """[generation, parameter]: the mean of CMA-ES after each generation."""
    from cmaes import CMA  # It imports SciPy.

    pairs = 4 + len(axes) // 4
    generations = _generations(trials, episodes / (2 * pairs))
    bounds = np.array([axis.bounds() for axis in axes])
    strategy = CMA(np.zeros(len(axes)), 1.0, seed=seed, population_size=2 * pairs)
    means = []
    for _ in range(generations):
        forwards = np.array([strategy.ask() for _ in range(pairs)])
        # Each step is also tried backwards, so that an idle parameter drifts less.
        positions = np.vstack([forwards, 2 * strategy.mean - forwards]).clip(*bounds.T)
        points = [_point(axes, position) for position in positions]
        merits = trials.merits(trials.play(points, episodes / generations))
        strategy.tell(list(zip(positions, -merits, strict=True)))
        means.append(strategy.mean.copy())
    return np.array(means)


def _generations(trials: Trials, futures: float) -> int:
    """How many generations share these futures. Each has a cost beyond its episodes."""
    if trials.is_exact:
        return _EXACT_GENERATIONS
    wanted = trials.generations // (2 if trials.is_coarse else 1)
    return max(min(wanted, int(futures / trials.fewest)), _FEWEST_GENERATIONS)


def _race(
    starts: Sequence[Point], finalists: Sequence[Point], trials: Trials, episodes: float
) -> Point:
    """Play all, and then the better half and the starts again. A start wins a tie."""
    points = list(dict.fromkeys([*starts, *finalists]))
    heat = trials.play(points, episodes / 2)
    ranked = np.argsort(-trials.merits(heat), kind="stable")
    kept = sorted({*range(len(set(starts))), *ranked[: math.ceil(len(points) / 2)].tolist()})
    points = [points[place] for place in kept]
    both = np.hstack([heat[kept], trials.play(points, episodes / 2)])
    return points[int(trials.merits(both).argmax())]
