"""`make bench` fails on real misses, and on no others."""

import math

import pytest

from benchmarks.measuring import shortest
from benchmarks.verdicts import Figure, Timing, Verdict


@pytest.mark.parametrize(
    ("value", "unit", "target", "slowness", "verdict"),
    [
        (2.9, "s", {"at_most": 3}, 1, Verdict.MET),
        (3.1, "s", {"at_most": 3}, 1, Verdict.NOISE),
        (Timing(3.5, 0.2), "s", {"at_most": 3}, 1, Verdict.NOISE),
        (Timing(3.5, 0.01), "s", {"at_most": 3}, 0.5, Verdict.MISSED),
        (5, "s", {"at_most": 3}, 2, Verdict.SLOW_HOST),
        (7, "s", {"at_most": 3}, 2, Verdict.MISSED),
        (Timing(0.8, 0.2), "times", {"at_least": 0.9}, 1, Verdict.NOISE),
        (Timing(0.8, 0.01), "times", {"at_least": 0.9}, 2, Verdict.MISSED),
        (1.01, "GB", {"at_most": 1}, 2, Verdict.MISSED),
        (-2.05, "", {"at_least": -2}, 2, Verdict.MISSED),
        (math.nan, "%", {"at_least": 0}, 1, Verdict.MISSED),
    ],
)
def test_only_a_timing_is_excused_and_only_so_far(value, unit, target, slowness, verdict):
    assert Figure("", value, unit, **target).verdict(lambda: slowness) == verdict


def test_a_ratio_has_the_noise_of_both_sides():
    ratio = 10 * shortest([2, 2.6, 40]) / shortest([1.4, 1, 1.5])
    assert (ratio, ratio.noise) == pytest.approx((20, 0.5))
