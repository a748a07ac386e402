import numpy as np
import pytest

from wtmaint.engine.consistency import FEWEST_EPISODES, LEVEL, consistency

EVEN = np.full(12, 1 / 12)


def p_value(actual, simulated):
    return consistency(actual, simulated, EVEN).p_value


@pytest.mark.parametrize("shared", [0, 1, 10], ids=["independent", "correlated", "as one"])
def test_of_a_hundred_interchangeable_histories_five_are_rejected(shared):
    random = np.random.default_rng(0)
    noise = random.normal(size=(100, 12)) + shared * random.normal(size=(100, 1))
    histories = 100 - np.exp(noise / np.hypot(1, shared))
    p_values = [p_value(own, np.delete(histories, k, 0)) for k, own in enumerate(histories)]
    assert (np.array(p_values) <= LEVEL).sum() == 5


def test_ties_count_for_the_model():
    assert p_value(np.full(12, 100.0), np.full((50, 12), 100.0)) == 1


@pytest.mark.parametrize("error", [2, -2, [3, -3] * 6], ids=["high", "low", "wrong months"])
def test_a_wrong_mean_and_wrong_months_are_both_rejected(error):
    simulated = np.random.default_rng(0).normal(size=(200, 12))
    assert p_value(np.zeros(12) + error, simulated) < LEVEL < p_value(np.zeros(12), simulated)


def test_the_means_that_pass_are_a_little_wider_than_the_central_95_percent():
    simulated = np.random.default_rng(0).normal(size=(20_000, 12)) * 12**0.5
    _, low, high = consistency(np.zeros(12), simulated, EVEN)
    assert 1.96 < -low < 2.3
    assert 1.96 < high < 2.3


def test_the_fewest_episodes_can_reject():
    simulated = np.random.default_rng(0).normal(size=(FEWEST_EPISODES, 12))
    assert p_value(np.full(12, -9.0), simulated) < LEVEL
