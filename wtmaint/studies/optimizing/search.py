"""Search some axes for the best point, within a budget of noisy episodes.

A small grid is raced whole. In any other space CMA-ES proposes the candidates, in the form for
mixed numbers, counts and choices that `cmaes` calls CatCMAwM, and a short race ranks each
generation. A last and longer race is between the centre of the late winners, its neighbours, and
those winners themselves. If that is settled early, the rest of the budget goes on steps from the
winner to a better neighbour.
"""

import itertools
import math
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from wtmaint.studies.optimizing.axes import Axis, Point
from wtmaint.studies.optimizing.racing import Races

SHORTLIST = 5
_SURVIVORS = 3
"""The last round of a race for the first place has so many."""
_MOST_RACED_WHOLE = 1000
_FOR_THE_LAST_RACE = 0.3
"""Its share of the budget."""
_MOST_FINALISTS = 32
_MOST_GENERATIONS = 60
_MOST_STEPS = 20
_MOST_STEPPED = 30
"""An axis of more whole numbers than this is searched as if it were continuous."""


def cells_of(axes: Sequence[Axis]) -> float:
    return math.prod(axis.size for axis in axes)


def fewest_trials(axes: Sequence[Axis]) -> int:
    """How many points must be tried, for a search to deserve the name."""
    return int(min(cells_of(axes), 8 * (2 + sum(axis.size > 1 for axis in axes))))


def search(axes: Sequence[Axis], races: Races, budget: int, seed: int) -> list[Point]:
    """The points of the last races, best first. The neighbours on the first axes have priority."""
    affordable = min(budget // (2 * races.fewest), _MOST_RACED_WHOLE)
    if cells_of(axes) <= max(affordable, fewest_trials(axes)):
        grid = list(itertools.product(*(axis.values() for axis in axes)))
        return races.run(grid, budget, _SURVIVORS)

    generations = _evolve(axes, races, int((1 - _FOR_THE_LAST_RACE) * budget), seed)
    if not generations:
        return []
    left = budget - races.arena.spent
    room = min(_MOST_FINALISTS, max(SHORTLIST, left // (4 * races.fewest)), left // races.fewest)
    finalists = list(dict.fromkeys(_finalists(axes, generations)))[:room]
    return _climb(axes, races, finalists, budget)


def _climb(axes: Sequence[Axis], races: Races, points: list[Point], budget: int) -> list[Point]:
    """Race the points, and then the best against the winner's neighbours, while episodes last."""
    ranked: list[Point] = []
    for _ in range(_MOST_STEPS):
        left = budget - races.arena.spent
        ranked = list(dict.fromkeys(races.run(points, left, _SURVIVORS) + ranked))
        new = [point for best in ranked[:1] for point in _neighbours(axes, best)]
        new = [point for point in new if point not in ranked]
        points = ranked[:SHORTLIST] + new
        # A short race must not overturn a longer one.
        if not new or budget - races.arena.spent < max(left / 2, races.fewest * len(points)):
            break
    return ranked


def _neighbours(axes: Sequence[Axis], point: Point) -> Iterator[Point]:
    for place, axis in enumerate(axes):
        for value in axis.neighbours(point[place]):
            yield (*point[:place], value, *point[place + 1 :])


def _evolve(axes: Sequence[Axis], races: Races, episodes: int, seed: int) -> list[list[Point]]:
    """Each generation's points, best first, for the generations in which any can be played."""
    proposer = _Proposer(axes, seed)
    population = proposer.strategy.population_size
    count = min(episodes // (population * races.fewest), 6 + 4 * len(axes), _MOST_GENERATIONS)
    generations = []
    for left in range(count, 0, -1):
        solutions = [proposer.strategy.ask() for _ in range(population)]
        points = [proposer.point(solution) for solution in solutions]
        ranked = races.run(points, (episodes - races.arena.spent) // left, population // 2)
        places = [ranked.index(point) if point in ranked else population for point in points]
        # The library scales its penalty for leaving the ranges by their spread, so none may tie.
        losses = np.argsort(np.argsort(places, kind="stable")).tolist()
        proposer.strategy.tell(list(zip(solutions, losses, strict=True)))
        generations.append(ranked)
    return [ranked for ranked in generations if ranked]


def _finalists(axes: Sequence[Axis], generations: list[list[Point]]) -> Iterator[Point]:
    """The most promising first. A centre averages out the noise that each single winner has."""
    centres = [
        _centre(axes, generations[-math.ceil(share * len(generations)) :])
        for share in (0.25, 0.1, 0.5)
    ]
    yield from centres
    winners = (ranked[0] for ranked in reversed(generations[len(generations) // 2 :]))
    for pair in itertools.zip_longest(winners, _neighbours(axes, centres[0])):
        yield from filter(None, pair)


def _centre(axes: Sequence[Axis], generations: list[list[Point]]) -> Point:
    """The middle of the best third of each generation."""
    best = [point for ranked in generations for point in ranked[: math.ceil(len(ranked) / 3)]]
    return tuple(axis.middle([point[place] for point in best]) for place, axis in enumerate(axes))


class _Proposer:
    """The library's strategy, which works with positions from 0 to 1 on each ordered axis."""

    def __init__(self, axes: Sequence[Axis], seed: int) -> None:
        from cmaes import CatCMAwM  # It imports SciPy.

        self.axes = axes
        free = [place for place, axis in enumerate(axes) if axis.size > 1]
        self.choices = [place for place in free if not axes[place].ordered]
        ordered = [place for place in free if axes[place].ordered]
        self.smooth = [place for place in ordered if axes[place].size > _MOST_STEPPED]
        self.stepped = [place for place in ordered if axes[place].size <= _MOST_STEPPED]
        numeric = [axes[place] for place in self.smooth + self.stepped]
        steps = [list(map(axes[k].position, axes[k].values())) for k in self.stepped]
        self.strategy = CatCMAwM(
            x_space=[[0.0, 1.0]] * len(self.smooth) or None,
            z_space=steps or None,
            c_space=[int(axes[place].size) for place in self.choices] or None,
            population_size=8 + len(free) // 2,
            mean=np.array([axis.start for axis in numeric]),
            cov=np.diag([axis.spread**2 for axis in numeric]),
            seed=seed % 2**32,
        )

    def point(self, solution: Any) -> Point:
        values = [axis.low for axis in self.axes]
        for places, positions in ((self.smooth, solution.x), (self.stepped, solution.z)):
            for number, place in enumerate(places):
                values[place] = self.axes[place].value(float(positions[number]))
        for number, place in enumerate(self.choices):
            values[place] = int(solution.c[number].argmax())
        return tuple(values)
