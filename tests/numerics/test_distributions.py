import numpy as np
import pytest
from scipy import stats

from wtmaint.numerics.distributions import normal_below, normal_scores, student_95


def test_they_agree_with_scipy():
    scores = np.linspace(-7, 5, 120).reshape(3, -1)
    assert normal_below(scores) == pytest.approx(stats.norm.cdf(scores), rel=1e-12, abs=0)
    assert normal_scores(normal_below(scores)) == pytest.approx(scores, abs=1e-8)
    assert normal_below(np.array([np.inf])) == 1
    assert normal_below(np.empty(0)).size == 0
    for freedom in (*range(1, 120), 9999, 9_999_999):
        assert student_95(freedom) == pytest.approx(stats.t.ppf(0.975, freedom), rel=1e-8)
