import math

import pandas as pd
import pytest

from wtmaint.output import views
from wtmaint.output.rounding import estimate, rounding_of, unit_in_words
from wtmaint.studies.scoring.summary import COLUMNS


@pytest.mark.parametrize(
    ("value", "margin", "words"),
    [
        (61_437_176, 577_800, "61.4 ± 0.6 million"),
        (33_366_920, 210_161, "33.37 ± 0.21 million"),
        (412_345, 3_456, "412,000 ± 3,000"),
        (1.66403, 0.0123, "1.664 ± 0.012"),
        (-0.03, 0.4, "0.0 ± 0.4"),
        (20_167_864, 0, "20.168 million"),
        (36.37149, 0, "36.371"),
        (36.37149, 1e-14, "36.371"),
        (36.37149, math.nan, "36.371"),
        (0, 0, "0"),
    ],
)
def test_a_figure_has_the_digits_that_its_margin_allows(value, margin, words):
    assert estimate(value, margin) == words


def test_a_column_has_one_scale_and_its_smallest_margin_counts():
    values = [412_345, 98_765]
    margins = [40_000, 4_000]
    rounding = rounding_of(values, margins)
    assert rounding.title("cost", "EUR") == "cost (thousand EUR)"
    assert rounding.with_margins(values, margins) == ["412 ± 40", "99 ±  4"]
    assert unit_in_words("EUR/year in present value") == "EUR a year in present value"


def summary_of(**columns):
    summary = pd.DataFrame(columns).reindex(columns=COLUMNS)
    return summary.assign(policy=["a", "b", "c"], objective="cost", unit="EUR", episodes=10**6)


def test_a_gain_that_is_far_below_the_means_margins_stays_visible():
    means = pd.Series([61_437_176, 60_441_000, 60_402_000])
    summary = summary_of(
        mean=means, ci_high=means + 577_800, gain=means[0] - means, gain_stderr=[0, 2e5, 2e5]
    )
    view = views.policies(summary)
    assert view["cost (million EUR)"].tolist() == ["61.44 ± 0.58", "60.44 ± 0.58", "60.40 ± 0.58"]
    assert view["gain on the first (million)"].tolist() == ["", "1.00 ± 0.39", "1.04 ± 0.39"]


def test_exact_values_that_differ_are_shown_to_differ():
    exact = pd.Series([20_167_864.0, 20_167_831.0, 25_000_000.0])
    view = views.policies(summary_of(exact=exact, gain=exact[0] - exact))
    assert view["exact cost (EUR)"].tolist() == ["20,167,860", "20,167,830", "25,000,000"]
    assert view["gain on the first"].tolist() == ["", "33", "-4,832,136"]
