"""The search of `optimize`, on made-up objectives whose best points are known."""

from collections import Counter

import numpy as np
import pytest

from wtmaint.studies.optimizing.axes import Axis
from wtmaint.studies.optimizing.racing import Races, Result
from wtmaint.studies.optimizing.search import fewest_trials, search


class Noisy:
    """All points share most of a future's luck. A point whose cost is None cannot be played."""

    def __init__(self, cost, seed, slack=None):
        self.cost = cost
        self.slack = slack
        self.random = np.random.default_rng(seed)
        self.luck = self.random.normal(0, 5, 100_000)
        self.noise = {}
        self.episodes = Counter()

    @property
    def spent(self):
        return self.episodes.total()

    def play(self, points, futures):
        playable = [point for point in points if self.cost(*point) is not None]
        return {point: self._result(point, futures) for point in playable}

    def _result(self, point, futures):
        known = self.noise.get((point, futures.start), np.empty((0, 2)))
        more = self.random.normal(size=(len(futures) - len(known), 2))
        self.episodes[point] += len(more)
        noise = self.noise[point, futures.start] = np.vstack([known, more])
        slacks = [self.slack(*point) + 0.2 * noise[:, 1]] if self.slack else []
        return Result(self.luck[futures] + noise[:, 0] - self.cost(*point), slacks)


def searched(axes, arena, budget, seed=0):
    ranked = search(axes, Races(arena, fewest=8), budget, seed)
    assert arena.spent <= budget
    return ranked


def bowl(boats, technicians):
    return (boats - 4) ** 2 + 0.4 * (technicians - 13) ** 2


@pytest.mark.parametrize(("technicians", "budget"), [(range(10, 17), 840), (range(1, 101), 3000)])
def test_a_grid_is_won_by_its_best_cell_on_nine_seeds_of_ten(technicians, budget):
    axes = [Axis(1, 6, True), Axis(technicians[0], technicians[-1], True)]
    winners = [searched(axes, Noisy(bowl, seed), budget, seed)[0] for seed in range(10)]
    assert winners.count((4, 13)) >= 9


def test_the_close_contenders_get_the_episodes():
    arena = Noisy(bowl, 0)
    searched([Axis(1, 6, True), Axis(10, 16, True)], arena, 2000)
    assert len(arena.episodes) == 42
    assert arena.episodes[4, 13] >= 4 * arena.episodes[1, 10]
    assert all(bowl(*point) < 2 for point, count in arena.episodes.items() if count > 20)


def test_numbers_counts_and_choices_are_searched_together_around_what_is_invalid():
    def cost(rate, count, choice, fixed):
        if choice == 0 or count > 7:
            return None
        return 5 * np.log(rate / (0.1 * count)) ** 2 + (count - 3) ** 2 + 2 * (choice != 2)

    axes = [Axis(0.01, 10, False), Axis(1, 9, True), Axis(0, 3, True, False), Axis(7, 7, True)]
    rate, *rest = searched(axes, Noisy(cost, 0), 6000)[0]
    assert rest == [3, 2, 7]
    assert rate == pytest.approx(0.3, rel=0.2)


def test_a_requirement_moves_the_best_point_to_its_boundary():
    """The least of x² + 3y², where x + y is at least 4, is 12."""

    def cost(x, y):
        return x**2 + 3 * y**2

    arena = Noisy(cost, 0, slack=lambda x, y: x + y - 4)
    ranked = searched([Axis(-5, 5, False)] * 2, arena, 8000)
    assert min(cost(x, y) for x, y in ranked[:5] if x + y >= 4) < 13


def test_a_rare_large_saving_outlasts_a_steady_small_cost():
    """A spare costs 0.1 in every future, and saves 10 in one of twenty, but not the first 19."""

    class Spare(Noisy):
        def _result(self, point, futures):
            self.episodes[point] = len(futures)
            saving = 10 * (np.array(futures) % 20 == 19) - 0.1
            return Result(self.luck[futures] + point[0] * saving)

    assert searched([Axis(0, 1, True)], Spare(lambda spares: 0, 0), 400)[0] == (1,)


@pytest.mark.parametrize("dimensions", [1, 2, 7, 30])
def test_the_smallest_budget_is_kept_to(dimensions):
    axes = [Axis(0, 1, False)] * dimensions
    assert searched(axes, Noisy(lambda *point: sum(point), 0), 8 * fewest_trials(axes))
