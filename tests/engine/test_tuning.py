import pytest

import wtmaint
from tests.helpers import problem_of
from wtmaint.engine import montecarlo
from wtmaint.engine.tuning import tune
from wtmaint.numerics.keys import Stream, keys_of_episodes

SHORT = {"years": 6, "components.0.degraded.scale_years": 4, "components.0.critical.scale_years": 1}


def test_the_tuned_interval_is_the_best_of_all():
    problem = problem_of("inspection/blade-inspected", SHORT)
    values = {k: problem.exact(problem.rule("calendar", {"interval": k})) for k in range(1, 313)}
    assert tune(problem, "calendar", {}) == {"interval": max(values, key=values.get)}


def test_tuning_for_the_tail_trades_the_mean_for_it():
    mean, tail = (
        wtmaint.evaluate("inspection/blade-inspected", "calendar", set=SHORT, tune_for=aim).iloc[0]
        for aim in ("mean", "cvar95")
    )
    assert tail["cvar95"] > mean["cvar95"]
    assert tail["exact"] < mean["exact"]


@pytest.mark.parametrize("criterion", ["mean", "cvar95"])
def test_tuning_never_sees_the_scored_futures(criterion, monkeypatch):
    seen = set()
    monkeypatch.setattr(
        montecarlo, "keys_of_episodes", lambda *key: seen.add(key[1]) or keys_of_episodes(*key)
    )
    tune(problem_of("inspection/turbine", {"years": 0.3}), "calendar", {}, criterion)
    assert seen == {Stream.TUNING}
