"""`evaluate A B ...` compares scenarios on the same futures, or says why it cannot."""

import json
from pathlib import Path

import pandas as pd
import pytest
import yaml

import wtmaint
from tests.helpers import SHORT, flags, write
from wtmaint.models import MODELS
from wtmaint.studies import evaluate

QUICK = "--episodes 50 --set years=3 --no-figures"
GROUPS = "grouping/farm-12"


def variant(name, base=GROUPS, **keys):
    return write(f"{name}.yaml", yaml.safe_dump({"extends": base, **keys}))


def test_each_scenario_is_tuned_and_scored_as_alone_and_gains_are_paired():
    scenarios = [GROUPS, variant("cheap", setup_cost=1)]
    options = {"policies": ["never", "calendar"], "set": {"years": 6}, "episodes": 60, "seed": 4}
    both = wtmaint.evaluate(scenarios, **options)
    for name, scenario in zip(["farm-12", "cheap"], scenarios, strict=True):
        for stem, table in wtmaint.evaluate(scenario, **options).tables.items():
            rows = both.tables[stem]
            own = rows[rows["scenario"] == name].reset_index(drop=True)
            same = table.columns.difference(["gain", "gain_stderr"])
            assert "scenario" not in table
            assert own[same].to_csv() == table[same].to_csv()

    costs = both.tables["episodes"].pivot_table("objective", "episode", ["scenario", "policy"])
    costs = costs[list(zip(both["scenario"], both["policy"], strict=True))]
    gains = costs.rsub(costs.iloc[:, 0], axis=0)
    assert both["gain"].tolist() == pytest.approx(gains.mean().tolist())
    assert both["gain_stderr"].tolist() == pytest.approx(gains.sem().tolist())


def test_the_finding_sets_the_best_of_each_scenario_against_each_other():
    scenarios = [GROUPS, variant("cheap", setup_cost=5)]
    results = wtmaint.evaluate(scenarios, ["never", "age"], set={"years": 8}, episodes=400)
    costs = results.tables["episodes"].pivot_table("objective", "episode", ["scenario", "policy"])
    gain = costs["farm-12", "age"] - costs["cheap", "age"]
    assert results.finding.startswith(
        f"Choosing cheap saves {gain.mean():.3f} EUR per turbine per month against choosing "
        f"farm-12, give or take {1.9659 * gain.sem():.3f} (95% confidence)."
    )


@pytest.mark.slow
@pytest.mark.parametrize("model", MODELS)
def test_a_scenario_equals_its_copy_in_every_model(model, cli):
    example = MODELS[model].example
    copy = variant("2030", example)
    rule = "on-failure" if model == "farm" else "never"
    ended = cli(f"evaluate {example} {copy} --policy {rule} --episodes 9 {flags(SHORT[model])}")
    assert ended.summary[["gain", "gain_stderr"]].to_numpy().tolist() == [[0, 0], [0, 0]]
    assert "are the same scenario" in ended.err
    assert "does exactly as well as choosing 2030." in ended.out
    assert all(pd.read_csv(table).columns[0] == "scenario" for table in ended.folder.glob("*.csv"))
    assert (ended.folder / "figures/comparison.png").exists()


@pytest.mark.slow
@pytest.mark.parametrize(("keys", "is_tie"), [({"setup_cost": 1}, False), ({"start": "new"}, True)])
def test_a_figure_claims_no_winner_in_a_tie(keys, is_tie, cli):
    cli(f"evaluate {GROUPS} {variant('b', **keys)} --policy age {QUICK}")
    figure = cli("plot latest --format svg").folder / "figures/comparison.svg"
    assert ("cannot be told" in figure.read_text()) == is_tie


@pytest.mark.parametrize("name", ["inspection/turbine", "replacement/turbine"])
def test_components_of_one_name_share_their_draws(name):
    forwards = wtmaint.load(name, {"years": 10}, episodes=30).as_written()
    backwards = forwards | {"components": forwards["components"][::-1]}
    rule = "calendar:interval=20"
    both = wtmaint.evaluate([forwards, backwards], rule)
    assert both["scenario"].tolist() == ["scenario-1", "scenario-2"]
    assert both["mean"][1] == pytest.approx(both["mean"][0])
    assert both["mean"][0] == wtmaint.evaluate(forwards, rule)["mean"][0]
    assert both["mean"][1] != pytest.approx(wtmaint.evaluate(backwards, rule)["mean"][0])


@pytest.mark.parametrize(
    ("base", "keys", "remedy"),
    [
        (GROUPS, {"seed": 3}, "--seed 0"),
        (GROUPS, {"episodes": 7}, "--episodes 20"),
        (GROUPS, {"years": 2}, "--set years=1"),
        ("farm/reference", {"discount_rate": 0.05}, "--set discount_rate=0"),
    ],
)
def test_unlike_terms_are_refused_with_a_remedy_that_works(base, keys, remedy, refused, cli):
    terms = {"years": 1, "episodes": 20, "turbines": 3}
    files = f"{variant('a', base, **terms)} {variant('b', base, **terms | keys)}"
    line = f"evaluate {files} --policy {'never' if base == GROUPS else 'on-failure'} --no-figures"
    assert remedy in refused(line)
    assert len(cli(f"{line} {remedy}").summary) == 2


def test_other_models_and_currencies_are_refused(refused):
    error = refused(f"evaluate {GROUPS} replacement/single")
    assert "`model` is grouping in farm-12 and replacement in single" in error
    error = refused(f"evaluate {GROUPS} {variant('pounds', currency='GBP')}")
    assert "`currency` is EUR in farm-12 and GBP in pounds" in error


def test_a_policy_or_a_change_that_fits_only_one_is_refused_by_name(refused):
    files = "inspection/blade-age inspection/turbine"
    assert "in turbine, `optimal` cannot be used" in refused(f"evaluate {files} --policy optimal")
    error = refused(f"evaluate {files} --set components.gearbox.replace.cost=1")
    assert "in blade-age, " in error
    assert "in turbine, " not in error


def test_the_finding_says_when_the_farms_differ_in_size(cli):
    ended = cli(f"evaluate grouping/farm-1 {GROUPS} --policy never {QUICK}")
    finding = json.loads((ended.folder / "run.json").read_text())["finding"]
    assert "`turbines`" in finding
    assert "cost alone does not say" in finding
    assert "cost alone does not say" in ended.err


def test_a_default_rule_that_only_one_scenario_plays_is_named():
    one = wtmaint.load("inspection/blade-inspected", {"years": 1}, episodes=5).as_written()
    (blade,) = one["components"]
    two = one | {"components": [blade, blade | {"name": "another blade"}]}
    notes = wtmaint.evaluate([one, two]).notes
    assert "Not played in scenario-2, whose defaults differ: optimal." in notes


@pytest.mark.parametrize(
    ("files", "names"),
    [
        (["north/a", "south/a", "b"], ["north-a", "south-a", "b"]),
        (["a", "a"], ["a-1", "a-2"]),
    ],
)
def test_files_of_one_name_are_told_apart(files, names, cli):
    paths = " ".join(str(variant(file)) for file in files)
    answer = cli(f"evaluate {paths} --policy never --json {QUICK}").json
    assert [row["scenario"] for row in answer["results"]] == names


@pytest.mark.slow
def test_its_folder_repeats_and_redraws_but_is_no_single_scenario_or_policy(cli, refused):
    policies = "--policy never --policy age"
    first = cli(f"evaluate {GROUPS} {variant('007', setup_cost=1)} {policies} {QUICK}").folder
    kept = f"{first}/scenarios/farm-12.yaml {first}/scenarios/007.yaml"
    again = cli(f"evaluate {kept} {policies} --no-figures").folder
    assert (again / "summary.csv").read_bytes() == (first / "summary.csv").read_bytes()

    assert cli(f"plot {first} --format svg").status == 0
    assert "007 (age)" in (first / "figures/comparison.svg").read_text()
    assert "farm-12 (never)" in (first / "figures/strategies.svg").read_text()
    assert "007: " in (first / "figures/group-sizes.svg").read_text()
    assert "# 007.yaml" in (first / "report.html").read_text()
    refused(f"evaluate {first}/scenario.yaml")
    refused(f"evaluate {GROUPS} --policy {first}")
    refused(f"plot {first} {again}")


def test_a_stopped_comparison_resumes_unless_it_is_changed(cli, refused, monkeypatch):
    def fail(*arguments):
        raise OSError("the disk failed")

    files = f"{GROUPS} {variant('cheap', setup_cost=1)}"
    line = f"evaluate {files} --policy never {QUICK}"
    whole = cli(line).summary
    with monkeypatch.context() as patch:
        patch.setattr(evaluate, "compare_strategies", fail)
        assert cli(line).status == 1
    assert "cannot go on" in refused(f"evaluate cheap.yaml {GROUPS} --resume latest")
    resumed = cli(f"evaluate {GROUPS} {Path('cheap.yaml').absolute()} --resume latest")
    pd.testing.assert_frame_equal(resumed.summary, whole)


@pytest.mark.slow
def test_each_scenario_trains_its_own_learner():
    briefly = {"years": 3, "training": {"steps": 300, "environments": 4, "imitate": "none"}}
    options = {"policies": "dqn", "set": briefly, "episodes": 9, "figures": False}
    cheap = variant("cheap", setup_cost=1)
    both = wtmaint.evaluate([GROUPS, cheap], runs_dir="runs", **options).tables["training"]
    alone = wtmaint.evaluate(cheap, **options).tables["training"]
    assert both.query("scenario == 'cheap'")["objective"].tolist() == alone["objective"].tolist()


def test_a_job_compares_scenarios_and_a_figure_names_its_own(cli):
    variant("cheap", setup_cost=1)
    job = {"name": "both", "run": f"evaluate {GROUPS} cheap.yaml --policy never --policy age"}
    figure = {"what": "share", "job": "both", "policy": "age", "relative_to": "never"}
    figure |= {"column": "mean", "row": {"scenario": "cheap"}}
    write("jobs.yaml", yaml.safe_dump({"jobs": [job], "published": [figure]}))
    ended = cli("batch jobs.yaml --set years=3 --set episodes=50 --no-figures")
    means = pd.read_csv(Path(ended.summary["run"][0], "summary.csv"))["mean"]
    ours = pd.read_csv(ended.folder / "published.csv")["ours"][0]
    assert ours == pytest.approx(100 * means[3] / means[2])


@pytest.mark.slow
def test_a_farms_components_keep_their_draws_behind_one_that_never_fails():
    farm = wtmaint.load("farm/reference", SHORT["farm"], episodes=10).as_written()
    idle = farm["components"][0] | {"name": "never fails", "rate_per_year": 0}
    longer = farm | {"components": [idle, *farm["components"]]}
    both = wtmaint.evaluate([farm, longer], "on-failure")
    assert both["mean"][1] == pytest.approx(both["mean"][0])
    assert both["mean"][1] != pytest.approx(wtmaint.evaluate(longer, "on-failure")["mean"][0])
