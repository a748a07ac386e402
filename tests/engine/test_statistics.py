import numpy as np
import pytest
from scipy import stats

from wtmaint.engine.statistics import (
    describe,
    paired_gain,
    quantile_by_episode,
    standard_error,
    tail_by_episode,
)

VALUES = np.arange(1.0, 101.0)


def test_the_interval_is_students():
    found = describe(VALUES, 1)
    expected = stats.ttest_1samp(VALUES, 0).confidence_interval()
    assert (found["ci_low"], found["ci_high"]) == pytest.approx(tuple(expected))


@pytest.mark.parametrize(("sign", "edge", "mean"), [(1, 5, 3), (-1, 96, 98)])
def test_the_tail_is_on_the_bad_side(sign, edge, mean):
    found = describe(VALUES, sign)
    assert (found["var95"], found["cvar95"]) == (edge, mean)


def test_pairing_cancels_shared_luck():
    assert paired_gain(VALUES - 2, VALUES, -1) == {"gain": 2, "gain_stderr": 0}


@pytest.mark.parametrize("sign", [1, -1])
def test_the_tail_by_episode_has_the_tails_mean_and_its_error(sign):
    samples = np.random.default_rng(0).normal(size=(400, 1000))
    tails = [tail_by_episode(values, sign) for values in samples]
    means = [describe(values, sign)["cvar95"] for values in samples]
    assert np.mean(tails, axis=1) == pytest.approx(means)
    assert np.mean(list(map(standard_error, tails))) == pytest.approx(np.std(means), rel=0.1)


@pytest.mark.parametrize("column", ["median", "var95"])
def test_a_quantile_by_episode_has_the_quantile_as_its_mean_and_its_error(column):
    samples = np.random.default_rng(0).normal(size=(400, 1000))
    quantiles = [describe(values, -1)[column] for values in samples]
    spread = list(map(quantile_by_episode, samples, quantiles))
    assert np.mean(spread, axis=1) == pytest.approx(quantiles)
    assert np.mean(list(map(standard_error, spread))) == pytest.approx(np.std(quantiles), rel=0.1)
