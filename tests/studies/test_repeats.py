"""`train` with several learners and seeds."""

import json
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

from wtmaint.engine.statistics import margin
from wtmaint.numerics.seeds import interquartile_mean, interval
from wtmaint.output.algorithms import as_latex
from wtmaint.studies.scoring.findings import Comparison
from wtmaint.studies.scoring.repeats import Repeats

FARM = "grouping/farm-1 --set years=3 --episodes 20"
TINY = (
    "--steps 256 --set training.validations=2 --set training.environments=32 "
    "--set training.rollout_steps=4"
)


def repeats(rule, objective="cost", noise=None, **learners):
    """Exact values; or, given the `noise` of the rule's episodes, simulated ones."""
    seeds_of = {name: [f"{name}:seed={k}" for k in range(len(v))] for name, v in learners.items()}
    policies = ["calendar", *(policy for seeds in seeds_of.values() for policy in seeds)]
    values = [rule, *(value for seeds in learners.values() for value in seeds)]
    summary = pd.DataFrame({"policy": policies, "objective": objective, "unit": "EUR"})
    summary = summary.assign(mean=values, exact=values if noise is None else np.nan)
    played = {
        policy: SimpleNamespace(objective=value + noise * (policy == "calendar"))
        for policy, value in zip(policies, values, strict=True)
        if noise is not None
    }
    return Repeats(Comparison(summary, played), seeds_of, rule=0)


def test_the_interquartile_mean_is_that_of_the_middle_half():
    values = np.array([[900.0, 1, 2, 3, 4, 6, 7, -900], [1, 1, 1, 1, 1, 1, 1, 1]])
    assert interquartile_mean(values).tolist() == [3.75, 1]
    low, high = interval(values)
    assert (low[0], high[0]) == interval(values[0])
    assert (low[1], high[1]) == (1, 1)


def test_the_interval_of_many_seeds_has_the_width_that_theory_gives():
    # For a normal law, the variance of a mean trimmed by a quarter is 1.195 / n.
    low, high = interval(np.random.default_rng(1).standard_normal(2000))
    assert high - low == pytest.approx(2 * 1.96 * np.sqrt(1.195 / 2000), rel=0.1)


@pytest.mark.parametrize(("objective", "sign"), [("cost", 1), ("profit", -1)])
def test_a_lucky_seed_does_not_make_the_headline(objective, sign):
    ppo = sign * np.array([10.0, 119, 120, 120, 120, 120, 121, 122])
    dqn = sign * np.array([109.0, 110, 110, 110, 110, 110, 110, 111])
    compared = repeats(sign * 100.0, objective, ppo=ppo, dqn=dqn)
    table = compared.table().set_index("algorithm")
    assert table["iqm"].tolist() == [sign * 120, sign * 110]
    assert table["gain"].tolist() == [-20, -10]
    assert table.loc["ppo", ["best", "worst"]].tolist() == [sign * 10, sign * 122]
    finding = compared.finding()
    assert finding.startswith("Following what dqn learns loses to calendar by 10.00 EUR (")
    assert f"{'costs' if sign > 0 else 'earns'} {sign * 110}.00 EUR (" in finding
    assert "So the rule wins." in finding


def test_a_gain_within_the_spread_of_the_seeds_is_no_win():
    finding = repeats(100.0, ppo=[80.0, 90, 99, 108, 115], dqn=[200.0] * 5).finding()
    assert "beats dqn by 101 EUR (" in finding
    assert "cannot be told from calendar, with a gain of 1 EUR (" in finding


def test_seeds_that_agree_do_not_hide_the_error_of_the_futures():
    noise = np.tile([-30.0, 30.0], 10)
    compared = repeats(100.0, noise=noise, ppo=[99.0] * 5)
    assert compared.table()["gain_low"][0] == pytest.approx(1 - margin(noise))
    assert "cannot be told from calendar" in compared.finding()


def test_few_seeds_are_called_few():
    assert "far too narrow" in repeats(100.0, ppo=[90.0, 91]).finding()
    single = repeats(100.0, ppo=[90.0], dqn=[95.0])
    assert "beats calendar by 10.0 EUR, and beats dqn by 5.00 EUR." in single.finding()
    assert "Other seeds may differ" in single.finding()
    assert single.table()[["iqm_low", "gain_low", "sd"]].isna().all(axis=None)


def test_the_table_for_latex_escapes_names():
    table = repeats(1.0, dqn=[3.0, 3]).table().assign(algorithm="dqn:batch_size=8", unit="$ & %")
    lines = as_latex(table).splitlines()
    assert lines[3] == r"learner & seeds & cost (\$ \& \%) & gain on calendar \\"
    assert lines[5] == (
        r"dqn:batch\_size=8 & 2 & 3.0000 (3.0000 to 3.0000) & "
        r"$-$2.0000 ($-$2.0000 to $-$2.0000) \\"
    )


@pytest.mark.parametrize(
    ("flags", "said"),
    [
        ("--algo ppo --algo dqm", "Did you mean `dqn`?"),
        ("--algo dqm", "Did you mean `dqn`?"),
        ("--algo ppo --algo ppo", "given twice"),
        ("--algo ppo:seed=2", "--seed and --repeats"),
        ("--algo ppo --algo search", "which the grouping model cannot"),
    ],
)
def test_bad_learners_are_refused(flags, said, refused):
    assert said in refused(f"train {FARM} {TINY} {flags}")


@pytest.mark.slow
def test_several_learners_and_seeds_are_tabled_saved_and_drawn(cli):
    learners = ["ppo", "dqn", "dqn:aids=false"]
    ended = cli(f"train {FARM} {TINY} --algo {' --algo '.join(learners)} --repeats 2 --seed 4")
    folder, exact = ended.folder, ended.summary.set_index("policy")["exact"]
    seeds, algorithms = (pd.read_csv(folder / f"{name}.csv") for name in ("seeds", "algorithms"))
    assert seeds["policy"].tolist()[-3:] == [
        "dqn:seed=5",
        *(f"{learners[2]},seed={k}" for k in (4, 5)),
    ]
    assert seeds["value"].tolist() == exact[seeds["policy"]].tolist()
    assert algorithms["algorithm"].tolist() == learners
    means = seeds["value"].to_numpy().reshape(3, 2).mean(axis=1)
    assert algorithms["iqm"].tolist() == pytest.approx(means)
    assert algorithms["gain"].tolist() == pytest.approx(exact[algorithms["rule"][0]] - means)
    saved = seeds[seeds["folder"] == "."].iloc[0]
    assert (saved["policy"], saved["validation"]) == (exact.index[-1], seeds["validation"].min())
    for policy, name in zip(seeds["policy"], seeds["folder"], strict=True):
        assert json.loads((folder / name / "policy.json").read_text())["policy"] == policy
    assert "dqn:aids=false learned from 256 steps, with no aids." in ended.out
    assert "seed=" not in ended.out.splitlines()[-2]
    assert "dqn:aids=false & 2 & " in (folder / "algorithms.tex").read_text()
    assert {"algorithms.png", "learning.png"} < {path.name for path in folder.glob("figures/*")}
