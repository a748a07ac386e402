"""Values from an independent implementation of the paper's model, in millions of euros."""

import functools

import pytest

import wtmaint
from tests.helpers import problem_of
from wtmaint.engine.montecarlo import play
from wtmaint.engine.statistics import paired_gain
from wtmaint.engine.tuning import tune
from wtmaint.numerics.keys import Stream

bundled = functools.cache(lambda name: problem_of(f"inspection/{name}"))


@pytest.mark.parametrize(
    ("name", "rule", "settings", "millions"),
    [
        ("blade-age", "calendar", {"interval": 15, "first": 0}, 24.613871),
        ("blade-age", "calendar", {"interval": 15}, 24.607552),
        ("blade-age", "calendar", {"interval": 17}, 24.620561),
        ("blade-age", "optimal", {}, 24.860099),
        ("blade-inspected", "calendar", {"interval": 59, "first": 0}, 25.583589),
        ("blade-inspected", "calendar", {"interval": 59}, 25.585732),
        ("blade-inspected", "calendar", {"interval": 68}, 25.587906),
        ("blade-inspected", "optimal", {}, 25.590527),
    ],
)
def test_exact_values(name, rule, settings, millions):
    problem = bundled(name)
    assert problem.exact(problem.rule(rule, settings)) == pytest.approx(millions * 1e6, rel=1e-7)
    if rule == "optimal":
        assert problem.bound() == pytest.approx(millions * 1e6, rel=1e-7)


@pytest.mark.parametrize(("name", "weeks"), [("blade-age", 17), ("blade-inspected", 68)])
def test_the_best_interval(name, weeks):
    assert tune(bundled(name), "calendar", {}) == {"interval": weeks}


@pytest.mark.parametrize("name", ["blade-age", "blade-inspected"])
def test_without_wear_all_the_income_is_earned(name):
    problem = problem_of(f"inspection/{name}", {"components.0.degraded.scale_years": 1e12})
    assert problem.exact(problem.rule("never", {})) == pytest.approx(25_683_840, rel=1e-9)


@pytest.mark.parametrize(
    ("name", "weeks", "millions"),
    [("blade-age", 17, 81.871515), ("blade-inspected", 62, 85.271406)],
)
def test_the_best_interval_over_100_years(name, weeks, millions):
    summary = wtmaint.sweep_interval(f"inspection/{name}", stop=200, set={"years": 100})
    (best,) = summary[summary["best"]].itertuples()
    assert (best.interval, best.exact) == (weeks, pytest.approx(millions * 1e6, rel=1e-7))
    assert summary["mean"].isna().all()


@pytest.mark.slow
@pytest.mark.parametrize(
    ("failures", "weeks", "millions", "far_off"),
    [("hidden", 9, 23.83, (5, 14)), ("announced", 26, 24.37, (13, 70))],
)
def test_the_turbine(failures, weeks, millions, far_off):
    problem = problem_of("inspection/turbine", {"failures": failures})
    assert len(problem.scenario.components) == 20
    best, *others = (
        play(problem, problem.rule("calendar", {"interval": k}), 800, Stream.SCORING, 2).objective
        for k in (weeks, *far_off)
    )
    assert best.mean() == pytest.approx(millions * 1e6, abs=0.05e6)
    for other in others:
        gain = paired_gain(best, other, 1)
        assert gain["gain"] > 2 * gain["gain_stderr"]
