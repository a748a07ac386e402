"""What release 0.1 offered still works, and gives the same results. Never rewrite its files."""

import json
import shutil
from pathlib import Path

import gymnasium
import numpy as np
import pandas as pd
import pytest

import wtmaint
from tests.compatibility import cases
from tests.helpers import ROOT, SHORT

KEPT = Path(__file__).with_name("release-0.1")
RESULTS = json.loads((KEPT / "results.json").read_text())
BLADE = "inspection/blade-inspected"
BRIEF = {"years": 2}

# The release did not say that discounted costs are present values.
_discounted = RESULTS["given_rules farm/wearing"]["summary"]
_discounted["unit"] = [f"{unit} in present value" for unit in _discounted["unit"]]


def to_rounding(value):
    """Processors and libraries round differently, and features are in single precision."""
    return pytest.approx(value, rel=1e-6, abs=1e-7) if isinstance(value, float) else value


@pytest.mark.slow
@pytest.mark.parametrize("name", RESULTS)
def test_results_are_those_of_the_release(name):
    now = cases.record(cases.PORTABLE[name], cases.PORTABLE_TABLES)
    for table, columns in RESULTS[name].items():
        assert [column for column in now[table] if column in columns] == list(columns)
        for column, values in columns.items():
            assert now[table][column] == [*map(to_rounding, values)], column


def test_the_python_example_of_the_manual():
    def when_work_is_due(seen):
        return seen["work_due"] > 1500

    blade = wtmaint.load(BLADE, {"inspection.cost": 3000} | BRIEF)
    results = wtmaint.evaluate(blade, ["calendar", when_work_is_due, "optimal"], episodes=20)
    assert isinstance(results, wtmaint.Results)
    assert isinstance(results, pd.DataFrame)
    assert results[["policy", "exact", "gain", "gain_stderr"]].notna().all(axis=None)
    assert results["policy"][1] == "when_work_is_due"
    assert results.finding.endswith(".")
    assert all(isinstance(note, str) for note in results.notes)
    assert {"summary", "episodes", "events"} <= results.tables.keys()
    assert results.folder is None
    assert not Path("runs").exists()


@pytest.mark.slow
def test_every_function_takes_its_arguments_by_name():
    shutil.copytree(ROOT / "examples", "examples")
    means = {"threads": 1, "runs_dir": "out", "figures": False}
    shared = means | {"set": BRIEF, "seed": 1, "episodes": 5}
    rule, pool = "calendar:interval=9", {"workers": None, "scheduler": None, "resume": None}
    Path("jobs.yaml").write_text(f"jobs: [{{name: a, run: solve {BLADE}}}]")
    tiny = cases.HERE / "format-1/inspection.yaml"
    solved = wtmaint.solve(scenario=BLADE, policies=["optimal"], **shared)
    runs = [
        solved,
        wtmaint.simulate(BLADE, policy=solved.saved_policy, trace=1, tune_for="mean", **shared),
        wtmaint.evaluate(scenario=BLADE, policies=rule, tune_for="cvar95", **shared),
        wtmaint.sweep_interval(scenario=BLADE, start=2, stop=6, step=2, **shared),
        wtmaint.train(tiny, algo="dqn", steps=64, repeats=1, tensorboard=False, **shared),
        wtmaint.sweep(BLADE, vary={"years": [1]}, policies=rule, tune_for=None, **pool, **shared),
        wtmaint.advise(
            scenario=BLADE,
            state=wtmaint.init(model=BLADE, file="state.csv", state=True),
            today=None,
            policy=rule,
            date_order=None,
            tune_for=None,
            **shared,
        ),
        wtmaint.batch(jobs="jobs.yaml", full=False, set=["years=2"], **pool, **means),
        wtmaint.site(file="examples/site.yaml", set={"price_per_mwh": 50}, **means),
        wtmaint.fit(
            records="examples/log.csv",
            unit="months",
            since="2011-01-01",
            until="2025-12-31",
            turbines=40,
            date_order=None,
            columns=None,
            kinds=None,
            **means,
        ),
    ]
    for results in runs:
        assert len(results) == len(pd.read_csv(results.folder / "summary.csv"))
    assert wtmaint.plot(solved.folder, format="svg", runs_dir="out").folder.samefile(solved.folder)
    assert wtmaint.validate(scenario=BLADE, set=BRIEF, seed=4, episodes=7).seed == 4
    with pytest.raises(wtmaint.InputError, match="years"):
        wtmaint.load(BLADE, ["years=-1"])


@pytest.mark.parametrize("model", cases.RULES)
def test_an_environment_is_made_reset_and_stepped(model):
    env = gymnasium.make(f"wtmaint/{model.title()}-v0", set=SHORT[model])
    features, info = env.reset(options={"episode": 17})
    assert env.observation_space.contains(features)
    assert info["observation"]
    assert env.unwrapped.action_masks().dtype == np.bool_
    _, reward, terminated, truncated, _ = env.step(env.action_space.start)
    assert (type(reward), terminated, truncated) == (float, False, False)
