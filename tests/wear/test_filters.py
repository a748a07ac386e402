import numpy as np
import pytest

from wtmaint.numerics.kernel import kernel
from wtmaint.wear import belief, prognoses


@kernel
def believed(beliefs, spread, growth, variance, reading, error):
    blade = beliefs[1]
    belief.set_to_prior(blade, spread)
    belief.grow(blade, growth, variance)
    belief.read(blade, reading, error)
    return belief.today(blade)


@pytest.mark.parametrize("function", [believed, getattr(believed, "py_func", believed)])
def test_a_record_holds_one_blades_posterior(function):
    beliefs = np.zeros(2, belief.BELIEF)
    # A known coating, and a reading that is as sure as the prior: the mean lies halfway.
    known = function(beliefs, 0.0, 0.3, 0.05**2, 0.4, 0.05)
    assert known == pytest.approx((0.35, 0.05 / np.sqrt(2), 1, 0), abs=1e-5)
    # With no noise in the weather, the damage is the coating's factor times the growth.
    damage, _, factor, _ = function(beliefs, 0.5, 0.2, 0.0, 0.4, 0.05)
    assert damage == pytest.approx(0.2 * factor)
    assert 1.7 < factor < 2
    assert not beliefs["weights"][0].any()


def test_the_filter_of_prognoses_is_generalised_least_squares():
    sd, correlation, life = 40.0, 0.8, 300.0
    days_run = [0, 1, 0, 0.5, 1, 1, 0.25, 1]
    error = estimate = prognosis = 0.0
    errors = []
    for count, normal in enumerate(np.random.default_rng(0).normal(size=8), start=1):
        ran = days_run[count - 1]
        life -= ran
        error = prognoses.next_error(error, count, sd, correlation, normal)
        estimate = prognoses.next_estimate(
            estimate - ran, prognosis - ran, life + error, count, correlation
        )
        prognosis = life + error
        errors.append(error)
    covariance = sd**2 * correlation ** np.abs(np.arange(8)[:, None] - np.arange(8))
    weights = np.linalg.inv(covariance).sum(axis=0)
    assert estimate == pytest.approx(life + weights @ errors / weights.sum())
    assert prognoses.standard_error(8, sd, correlation) == pytest.approx(weights.sum() ** -0.5)
