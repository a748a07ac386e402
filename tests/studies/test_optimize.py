import gc
from pathlib import Path

import pandas as pd
import pytest

import wtmaint
from tests.helpers import SHORT, write
from wtmaint.engine.simulator import Simulator
from wtmaint.models import MODELS

FARM = {"years": 3}
OPTIMIZE = "optimize grouping/farm-12 --set years=3 --episodes 100"
DRAWN = "'uncertain.setup_cost={low: 1, high: 5}'"
BELOW_ZERO = "'uncertain.setup_cost={low: -5, high: 5, law: uniform}'"
BLADE = {"years": 4, "components.0.degraded.scale_years": 2, "components.0.critical.scale_years": 1}


def optimized(vary=(), policy="age", **arguments):
    arguments = {"set": FARM, "episodes": 100} | arguments
    return wtmaint.optimize("grouping/farm-12", vary, policy, **arguments)


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--vary setup_cots=1..5", "Did you mean `setup_cost`?"),
        ("--vary setup_cost=5..1", "A at most B"),
        ("--vary setup_cost=-1..5", "must be at least 0"),
        ("--vary turbines=1.5..3", "must be a whole number"),
        ("--vary seed=1..3", "`seed` cannot be searched"),
        ("--vary years=1..3", "`years` cannot be searched"),
        ("--vary training.steps=1..9 --policy age", "has no effect on age"),
        ("--vary training.algo=ppo,dqn", "the learner cannot be searched"),
        (f"--vary setup_cost=1..5 --set {DRAWN}", "`uncertain.setup_cost` draws it"),
        (f"--vary turbines=2..5 --set {BELOW_ZERO}", "which makes the scenario invalid"),
        (" ".join(f"--vary key{k}=1..2" for k in range(51)), "at most 50 keys"),
        ("--vary interval=3..9 --policy calendar", "a parameter of a rule, not a scenario key"),
        ("--policy calendar --tune-for cvar95 --episodes 39", "at least --episodes 40"),
        ("--policy calendar --require var95<=9 --episodes 39", "at least --episodes 40"),
        ("--policy age", "nothing to search"),
        ("--policy age --policy never", "plays one policy"),
        ("--vary setup_cost=1..5 --policy optimal", "`optimal` cannot be used here"),
        ("--policy calendar --require failures", "Write it in quotes"),
        ("--policy calendar --require failure<=1", "Did you mean `failures`?"),
        ("--policy calendar --budget 0", "must be from 1"),
    ],
)
def test_bad_input_is_refused(flags, message, refused):
    assert message in refused(f"{OPTIMIZE} {flags}")


def test_an_end_that_breaks_another_key_is_named(refused):
    message = refused("optimize farm/reference --vary vessels.ctv.count=0..3")
    assert "--vary vessels.ctv.count=0..3: 0 makes the scenario invalid" in message
    assert "there is no `ctv`" in message


def test_the_budget_that_a_refusal_names_is_enough(cli, refused):
    line = f"{OPTIMIZE} --vary setup_cost=1..5 --policy age --no-figures --budget"
    least = int(refused(f"{line} 10").partition("at least --budget ")[2].partition(",")[0])
    refused(f"{line} {least - 1}")
    assert pd.read_csv(cli(f"{line} {least}").folder / "trials.csv")["episodes"].sum() <= least


@pytest.mark.slow
def test_it_finds_the_best_cell_of_a_sweep_by_exact_values():
    vary = {"inspection.cost": [3000, 1000, 2000]}
    found = wtmaint.optimize("inspection/blade-age", vary, "calendar", set=BLADE, episodes=20)
    cheapest = BLADE | {"inspection.cost": 1000}
    truth = wtmaint.sweep_interval("inspection/blade-age", set=cheapest)
    assert found["inspection.cost"][0] == 1000
    assert found["exact"][0] == pytest.approx(truth["exact"].max(), rel=1e-3)
    assert found["exact"].is_monotonic_decreasing


def test_the_shortlist_is_scored_as_evaluate_scores_and_the_search_saw_other_futures():
    results = optimized({"setup_cost": [5, 10, 20]}, budget=300)
    scenarios = [wtmaint.load("grouping/farm-12", FARM | {"setup_cost": c}) for c in (5, 10, 20)]
    truth = wtmaint.evaluate(scenarios, "age", episodes=100)
    columns = ["policy", "mean", "stderr", "cvar95", "gain", "gain_stderr", "failures"]
    pd.testing.assert_frame_equal(pd.DataFrame(results[columns]), truth[columns])
    assert results["as_good"].tolist() == [True, False, False]
    trials = results.tables["trials"]
    assert 0 < trials["episodes"].sum() <= 300
    assert not trials["mean"].isin(results["mean"]).any()


def test_the_search_and_the_scoring_both_draw_uncertain_inputs():
    """The stated cost of a trip is 10 or 20, and a drawn one is about twenty times that."""
    uncertain = {"uncertain": {"setup_cost": {"times": {"low": 15, "high": 25}}}, "draws": 10}
    results = optimized({"setup_cost": [10, 20]}, set=FARM | uncertain, budget=200)
    changes = [FARM | uncertain | {"setup_cost": cost} for cost in (10, 20)]
    truth = wtmaint.evaluate(
        [wtmaint.load("grouping/farm-12", each) for each in changes], "age", episodes=100
    )
    columns = ["mean", "stderr", "gain", "gain_stderr", "chance_best", "inputs_sd"]
    pd.testing.assert_frame_equal(pd.DataFrame(results[columns]), truth[columns])
    tried = results.tables["trials"].iloc[0]
    assert tried["ci_low"] < truth["mean"][0] < tried["ci_high"]
    assert optimized({"setup_cost": [10, 20]})["mean"][0] < tried["ci_low"]


def test_the_run_folder_gives_the_first_row_again(cli):
    factor = "'uncertain={setup_cost: {times: {low: 1, high: 2}}}' --set draws=4"
    line = f"{OPTIMIZE} --vary setup_cost=5,9 --set {factor} --policy calendar:interval=9"
    found = cli(f"{line} --no-figures")
    again = cli(f"simulate {found.folder}/best.yaml --policy {found.folder} --no-figures")
    assert again.summary["mean"][0] == found.summary["mean"][0]


def test_a_span_is_continuous_only_where_its_key_is():
    trials = optimized(["setup_cost=0..1", "turbines=2..5"], budget=300).tables["trials"]
    assert trials["turbines"].dtype == int
    assert trials["setup_cost"].between(0, 1).all()
    assert trials["setup_cost"].nunique() > 10


def test_a_winner_at_the_edge_is_pointed_out():
    def edges(values):
        return [note for note in optimized({"setup_cost": values}).notes if "edge" in note]

    assert "setup_cost=5 is at the lower edge" in edges([10, 5, 20])[0]
    assert "widen the range" in edges([5, 10])[0]
    assert "allows nothing beyond" in edges([0, 10])[0]

    def edges_of_the_rule(require):
        results = optimized(policy="calendar", set={"years": 12}, require=require)
        return [note for note in results.notes if "edge" in note]

    assert "`interval` at the edge" in edges_of_the_rule("mean>=1e6")[0], "monthly is the dearest"
    assert not edges_of_the_rule(())


def test_a_key_without_effect_is_pointed_out_and_its_range_need_not_be_widened():
    """Twelve turbines never have a hundred jobs in a month."""
    notes = " ".join(optimized({"max_jobs_per_month": [100, 200]}, "never").notes)
    assert "Another value of max_jobs_per_month gives the same result" in notes
    assert "widen" not in notes


def test_a_requirement_is_met_at_a_price():
    free = optimized(policy="calendar")
    limit = 0.6 * free["failures"][0]
    bound = optimized(policy="calendar", require=f"failures<={limit}")
    assert bound["failures"][0] <= limit
    assert bound["exact"][0] > free["exact"][0]
    assert bound["meets"].tolist() == (bound["failures"] <= limit).tolist()
    assert bound["meets"].is_monotonic_decreasing
    assert not (bound["as_good"] & ~bound["meets"]).any()
    assert bound["exact"][0] == bound.loc[bound["meets"], "exact"].min()


def test_a_requirement_that_nothing_meets_fails_and_shows_the_closest(cli):
    ended = cli(
        f"{OPTIMIZE} --vary setup_cost=5,50 --policy age --require failures<0 --no-figures --json"
    )
    rows = ended.json["results"]
    assert ended.status == 1
    assert "none was found to meet failures<0" in ended.err
    assert "--budget" not in ended.err, "both candidates were tried"
    assert not any(row["meets"] or row["as_good"] for row in rows)
    assert rows[0]["failures"] < rows[1]["failures"]


def test_the_tail_has_another_winner_than_the_mean():
    by_mean, by_tail = (
        optimized(policy="calendar", tune_for=aim, episodes=2000, set=FARM | {"setup_cost": 150})
        for aim in ("mean", "cvar95")
    )
    assert by_tail["cvar95"].is_monotonic_increasing
    assert by_tail["cvar95"][0] < by_mean["cvar95"][0]
    assert by_tail["exact"][0] > by_mean["exact"][0]


def test_values_that_do_not_go_together_are_left_out_and_mentioned():
    results = optimized({"turbines": [1, 40]}, "optimal")
    assert results["turbines"].tolist() == [1]
    assert results.tables["trials"]["problem"].notna().tolist() == [False, True]
    assert any("1 candidate could not be played" in note for note in results.notes)


def test_no_trial_waits_for_the_garbage_collector_to_free_its_simulator():
    """The command collects seldom, and a farm's simulator holds megabytes of weather."""

    def simulators():
        return sum(Simulator in type(each).__mro__ for each in gc.get_objects())

    gc.disable()
    try:
        before = simulators()
        optimized({"setup_cost": [5, 10]}, "never", require="failures<=9")
        assert simulators() <= before
    finally:
        gc.enable()


def test_threads_change_no_digit():
    one, three = (
        optimized({"setup_cost": "5..8"}, "calendar", budget=400, threads=count) for count in (1, 3)
    )
    for name, table in one.tables.items():
        pd.testing.assert_frame_equal(table, three.tables[name], check_exact=True)


@pytest.mark.slow
def test_training_keys_tune_a_learner_and_the_winner_is_kept():
    training = {"steps": 2000, "environments": 32, "batch_size": 256, "validations": 1}
    changes = FARM | {f"training.{key}": value for key, value in training.items()}
    results = optimized({"training.learning_rate": [1e-5, 0.02]}, None, set=changes)
    best = changes | {"training.learning_rate": results["training.learning_rate"][0]}
    policies = [results["policy"][0], results.saved_policy]
    again = wtmaint.evaluate("grouping/farm-12", policies, set=best, episodes=100)
    assert again["mean"].tolist() == [results["mean"][0]] * 2


@pytest.mark.slow
@pytest.mark.parametrize("model", MODELS)
def test_every_models_calendar_can_be_searched(model):
    example = MODELS[model].example
    results = wtmaint.optimize(example, (), "calendar", set=SHORT[model], episodes=8, budget=96)
    again = wtmaint.evaluate(example, results["policy"][0], set=SHORT[model], episodes=8)
    assert results["mean"][0] == again["mean"][0]


@pytest.mark.slow
def test_it_runs_as_a_job_and_plot_redraws_its_figures(cli, refused):
    job = f"{OPTIMIZE} --vary setup_cost=5,10 --policy calendar --require failures<=2"
    write("jobs.yaml", f"jobs: [{{name: best, run: '{job}'}}]")
    folder = Path(cli("batch jobs.yaml").summary["run"][0])
    drawn = {path.name: path.read_bytes() for path in folder.glob("figures/*")}
    assert set(drawn) == {"trade-off.png", "keys.png"}
    (folder / "figures").rename("before")
    assert cli(f"plot {folder}").status == 0
    assert {path.name: path.read_bytes() for path in folder.glob("figures/*")} == drawn
    other = cli(f"{job} --no-figures").folder
    assert "cannot be overlaid" in refused(f"plot {folder} {other}")


def test_a_farms_key_figures_have_the_p50_and_p90_of_the_first_row(cli):
    short = "--set years=2 --set turbines=5 --episodes 20 --no-figures"
    found = cli(f"optimize farm/reference --vary vessels.ctv.count=1,9 {short}")
    again = cli(f"simulate {found.folder}/best.yaml --policy {found.folder} --no-figures")
    ours, theirs = (pd.read_csv(each.folder / "lenders.csv") for each in (found, again))
    pd.testing.assert_frame_equal(ours.drop(columns="policy"), theirs.drop(columns="policy"))
    assert "a bad year in ten (P90)" in (found.folder / "report.html").read_text("utf-8")
