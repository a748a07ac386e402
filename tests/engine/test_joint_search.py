"""The joint search, on objectives whose best values are known."""

from types import SimpleNamespace

import numpy as np
import pytest

from wtmaint.authoring import Objective, Search, Simulator
from wtmaint.engine.abilities import Solvable
from wtmaint.engine.outlook import hurried
from wtmaint.engine.tuning import tune
from wtmaint.numerics.keys import Stream, keys_of_episodes


class Formula(Simulator):
    """Episodes of one step, which cost a formula of the settings and of a normal draw."""

    steps = 1
    chunk = 1000
    parts = ("cost",)
    indicators = ()
    tuning_episodes = 100

    def __init__(self, cost, ranges, seed=0):
        self.scenario = SimpleNamespace(seed=seed, objective=Objective("cost", "EUR"))
        self.cost = cost
        self.ranges = ranges
        self.played = []

    def batch(self, episode_keys):
        self.played += episode_keys.tolist()
        return SimpleNamespace(keys=episode_keys, ledger=np.zeros((1, len(episode_keys))))

    def advance(self, batch, policy, most):
        # As in a farm, different settings share only a part of their luck.
        uniform = batch.keys / 2.0**64
        own = np.random.default_rng([int(batch.keys[0]), abs(hash(tuple(policy.values())))])
        draws = np.sqrt(6) * (uniform - 0.5) + own.normal(0, np.sqrt(0.5), len(uniform))
        batch.ledger[0] = self.cost(draws, **policy)
        return 1

    def rule(self, name, settings):
        return settings

    def searches(self, name, given):
        return {key: search for key, search in self.ranges.items() if key not in given}

    def trace(self, policy, episode_keys):
        return {}


class ExactFormula(Formula, Solvable):
    def quick_exact(self, policy):
        return self.cost(0.0, **policy)


def valley(draws, x, y, z):
    """Least at 3, -3 and 3. From zero, a move of any one parameter climbs the valley's side."""
    return 10 * (x + y) ** 2 + 10 * (x - z) ** 2 + (x - y + z - 9) ** 2 / 9 + 0.3 * draws


VALLEY = dict.fromkeys("xyz", Search(-5, 5, whole=False, guess=0))


@pytest.mark.parametrize("seed", range(3))
def test_it_follows_a_valley_that_no_single_parameter_can(seed):
    simulator = Formula(valley, VALLEY, seed)
    assert valley(0, **tune(simulator, "rule", {})) < 0.3
    assert valley(0, **tune(simulator, "rule", {"z": 0})) > 7


def test_exact_values_take_the_place_of_episodes():
    simulator = ExactFormula(valley, VALLEY)
    assert tune(simulator, "rule", {}) == pytest.approx({"x": 3, "y": -3, "z": 3}, abs=0.02)
    assert not simulator.played


@pytest.mark.parametrize("criterion", ["mean", "cvar95"])
def test_the_digits_do_not_depend_on_the_threads(criterion):
    one, three, more_than_candidates = (
        tune(Formula(valley, VALLEY), "rule", {}, criterion, threads) for threads in (1, 3, 16)
    )
    assert one == three == more_than_candidates


@pytest.mark.parametrize("speedup", [None, 2])
def test_it_spends_its_budget_on_tuning_futures_alone(speedup):
    simulator = Formula(valley, VALLEY)
    if speedup:
        hurried(simulator, speedup)
    tune(simulator, "rule", {})
    budget = 600 if speedup else 2100
    assert 0.6 * budget < len(simulator.played) <= budget
    assert set(simulator.played) <= set(keys_of_episodes(0, Stream.TUNING, np.arange(budget)))


def test_values_are_short_and_in_their_ranges():
    def cost(draws, count, ratio, shift, fixed):
        return abs(count - 7) + abs(np.log(ratio / 0.0123)) + shift + 0.01 * draws

    ranges = {
        "count": Search(1, 40),
        "ratio": Search(1e-4, 100, whole=False),
        "shift": Search(-2, 2, whole=False, guess=0, step=0.5),
        "fixed": Search(4, 4),
    }
    found = tune(Formula(cost, ranges), "rule", {})
    assert found == {"count": 7, "ratio": pytest.approx(0.0123, rel=0.1), "shift": -2, "fixed": 4}
    assert isinstance(found["count"], int)
    assert found["ratio"] == float(f"{found['ratio']:.3g}")


def test_tuning_for_the_tail_buys_safety():
    def cost(draws, cover, x, y):
        return cover + (1 - cover) * 2 * draws + x**2 + y**2

    ranges = {"cover": Search(0, 1, whole=False), "x": VALLEY["x"], "y": VALLEY["y"]}
    assert tune(Formula(cost, ranges), "rule", {}, "mean")["cover"] < 0.3
    assert tune(Formula(cost, ranges), "rule", {}, "cvar95")["cover"] > 0.9


def test_a_guess_that_cannot_be_bettered_is_kept():
    def cost(draws, **values):
        return any(values.values()) + draws

    ranges = dict.fromkeys("abcd", Search(-5, 5, whole=False, guess=0, step=1))
    assert tune(Formula(cost, ranges), "rule", {}) == dict.fromkeys("abcd", 0)


def test_it_improves_a_good_guess_of_many_parameters_on_few_episodes():
    """A third of the parameters are idle, and one episode's noise is all that can be gained."""
    best = np.resize([1.0, -1.0], 16)

    def cost(draws, **values):
        return np.mean((np.array(list(values.values()))[:16] - best) ** 2) + draws

    ranges = {f"p{k}": Search(-9, 9, whole=False, guess=0, step=1) for k in range(24)}
    simulator = Formula(cost, ranges)
    simulator.tuning_episodes = 20
    assert cost(0, **tune(simulator, "rule", {})) < 0.35


def test_a_guess_is_kept_when_the_search_was_misled():
    """The first half of the episodes rewards any move, and the rest punishes it."""

    def cost(draws, **values):
        moved = any(values.values())
        return draws + moved * (-10 if len(simulator.played) < 1050 else 10)

    simulator = Formula(cost, VALLEY)
    assert tune(simulator, "rule", {}) == dict.fromkeys("xyz", 0)
