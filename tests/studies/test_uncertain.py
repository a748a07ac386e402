"""Uncertain inputs in `simulate`, `evaluate` and `advise`: closed forms, promises and refusals."""

import numpy as np
import pandas as pd
import pytest
import yaml
from scipy import stats

import wtmaint
from tests.helpers import SHORT, write
from tests.studies.test_advise import RULES, state_of
from tests.studies.uncertain_cases import CHOICE, POLICIES, choice_by_hand, counting_farm, uniform
from wtmaint.models import MODELS
from wtmaint.models.farm import remarks

ANY_LIFE = {
    "inspection": "components.0.degraded",
    "replacement": "components.0.life",
    "grouping": "life",
    "crews": "life",
    "erosion": "coating.mean_rate_per_year",
    "farm": "components.*.rate_per_year",
}
RATE = stats.gamma(4, scale=0.5)
GAMMA = {"low": RATE.ppf(0.05), "high": RATE.ppf(0.95), "law": "gamma"}


def test_a_poisson_count_with_a_gamma_rate_is_negative_binomial():
    """Ten turbines fail for a year, and each failure costs 1."""
    scenario = counting_farm(uncertain={"components.fuse.rate_per_year": GAMMA})
    results = wtmaint.simulate(scenario, "on-failure", episodes=4000, trace=0)
    row = results.iloc[0]
    assert row["mean"] == pytest.approx(10 * RATE.mean(), rel=0.02)
    assert row["inputs_sd"] == pytest.approx(10 * RATE.std(), rel=0.06)
    assert row["chance_sd"] == pytest.approx(np.sqrt(10 * RATE.mean()), rel=0.05)
    assert row[["inputs_p5", "inputs_p95"]].tolist() == pytest.approx(
        10 * RATE.ppf([0.05, 0.95]), abs=1.5
    )
    assert row["stderr"] == pytest.approx(10 * RATE.std() / np.sqrt(100), rel=0.08)

    count = stats.nbinom(4, 1 / (1 + 10 * 0.5))
    opex = results.tables["yearly"].set_index("metric").loc["opex"]
    assert opex[["p10", "p50", "p90"]].tolist() == pytest.approx(count.ppf([0.1, 0.5, 0.9]), abs=1)


@pytest.mark.parametrize(
    ("entry", "law"),
    [
        ({"low": 1, "high": 4}, stats.lognorm(np.log(2) / stats.norm.ppf(0.95), scale=2)),
        ({"low": 9, "high": 11, "law": "normal"}, stats.norm(10, 1 / stats.norm.ppf(0.95))),
        (GAMMA, RATE),
        (uniform(1, 4), stats.uniform(1, 3)),
        ({"low": 1, "high": 5, "mode": 2, "law": "triangular"}, stats.triang(0.25, 1, 4)),
    ],
)
def test_each_equally_likely_slice_of_a_law_gets_one_draw(entry, law):
    keys = {"uncertain": {"setup_cost": entry}, "draws": 10, "years": 1}
    results = wtmaint.simulate("grouping/farm-3", "never", set=keys, episodes=20, trace=0)
    slices = np.floor(10 * law.cdf(results.tables["draws"]["setup_cost"]))
    assert sorted(slices) == list(range(10))


def test_the_chance_of_being_best_is_that_of_the_input_passing_the_break_even_point():
    summary = wtmaint.evaluate(CHOICE, POLICIES, episodes=4000)
    chance_of_renewing, _ = choice_by_hand()
    assert summary["chance_best"][1] == pytest.approx(chance_of_renewing, abs=0.03)
    assert summary["chance_best"].sum() == pytest.approx(1)
    assert summary[["exact", "bound"]].isna().all(axis=None)


def test_chance_alone_does_not_pass_for_the_spread_of_the_inputs():
    """The mean of two episodes has a standard deviation of 3.2, and the input adds nothing."""
    scenario = counting_farm(uncertain={"fixed_costs.rent": uniform(0, 0.01)})
    row = wtmaint.simulate(scenario, "on-failure", episodes=200, trace=0).iloc[0]
    assert row["inputs_sd"] < 2
    assert row["chance_sd"] == pytest.approx(np.sqrt(20), rel=0.25)


@pytest.mark.parametrize("model", MODELS)
def test_draws_depend_on_neither_threads_nor_episodes_nor_the_run_folder(model):
    uncertain = {ANY_LIFE[model]: {"times": {"low": 0.5, "high": 2}}}
    keys = SHORT[model] | {"uncertain": uncertain, "draws": 3}

    def run(scenario=MODELS[model].example, **options):
        return wtmaint.evaluate(scenario, "never", figures=False, **options)

    alone = run(set=keys, episodes=30, threads=1, runs_dir="runs")
    together = run(alone.folder / "scenario.yaml", threads=3)
    for stem, table in alone.tables.items():
        pd.testing.assert_frame_equal(table, together.tables[stem], check_exact=True)
    objectives = alone.tables["episodes"]["objective"].tolist()
    assert run(set=keys, episodes=7).tables["episodes"]["objective"].tolist() == objectives[:7]
    assert run(set=SHORT[model], episodes=30).tables["episodes"]["objective"].tolist() != objectives


@pytest.mark.parametrize(
    ("model", "key", "value", "policy"),
    [
        ("inspection", "components.0.degraded.scale_years", 1.5, "calendar:interval=20"),
        ("replacement", "components.0.life.shape", 3.5, "never"),
        ("grouping", "setup_cost", 7, "never"),
        ("crews", "life.scale_days", 15, "never"),
        ("erosion", "site.price_per_mwh", 33, "never"),
        ("farm", "site.price_per_mwh", 33, "on-failure"),
    ],
)
def test_a_draw_is_the_scenario_with_that_value(model, key, value, policy):
    def episodes(keys):
        keys = SHORT[model] | keys
        return wtmaint.evaluate(MODELS[model].example, policy, set=keys, episodes=8).tables

    drawn = episodes({"uncertain": {key: uniform(value, value)}, "draws": 2})["episodes"]
    given = episodes({key: value})["episodes"]
    pd.testing.assert_frame_equal(drawn.drop(columns="draw"), given)


@pytest.mark.parametrize("model", MODELS)
def test_a_policy_made_for_the_stated_life_plays_a_far_shorter_or_longer_one(model):
    uncertain = {ANY_LIFE[model]: {"times": {"low": 0.3, "high": 3}}}
    keys = SHORT[model] | {"uncertain": uncertain, "draws": 4}
    policies = ["never", RULES[model]]
    summary = wtmaint.evaluate(MODELS[model].example, policies, set=keys, episodes=40)
    assert summary[["mean", "inputs_p5", "inputs_p95"]].notna().all(axis=None)
    assert summary["chance_best"].sum() == pytest.approx(1)


@pytest.mark.parametrize("detection", [1, 0.6])
def test_an_inspector_does_not_know_the_draw(detection):
    """Until its first finding, `risk` inspects in the weeks that the stated life calls for."""
    key = "components.0.degraded.scale_years"

    def weeks(keys):
        keys = {"years": 6, key: 8, "inspection.detection": detection} | keys
        policy = "risk:threshold=300"
        results = wtmaint.simulate("inspection/blade-inspected", policy, set=keys, episodes=2)
        return results.tables["timeline"].query("inspected")["week"].tolist()[:3]

    drawn = {key: uniform(40, 40), "inspection.detection": uniform(0.9, 0.9)}
    assert len(stated := weeks({})) == 3
    assert weeks({"uncertain": drawn, "draws": 2}) == stated != weeks({key: 40})


def test_a_farm_renews_at_the_stated_age_whatever_life_is_drawn():
    """Half of the stated scale is 0.3 years, and no drawn part fails."""
    part = {"name": "fuse", "life": {"shape": 50, "scale_years": 0.6}, "vessel": "none"}
    part |= {"hours": 0.01, "preventive": {"hours": 0.01, "parts": 1}}
    uncertain = {"components.fuse.life": {"times": {"low": 2, "high": 3}}}
    scenario = counting_farm(components=[part], uncertain=uncertain, draws=2)
    rule = "seasonal:jobs=1,max_wait_days=0,months=12,wind_ms=30,renew=50"
    assert wtmaint.evaluate(scenario, rule, episodes=4)["mean"][0] == pytest.approx(30)


def test_a_factor_on_a_jobs_hours_reaches_its_phases():
    phases = [{"hours": 1}, {"hours": 2}]
    parts = [{"name": "whole", "hours": 3}, {"name": "split", "phases": phases}]
    parts = [part | {"rate_per_year": 2, "vessel": "none"} for part in parts]
    uncertain = {"components.*.hours": {"times": uniform(2, 2)}}
    scenario = counting_farm(components=parts, uncertain=uncertain, draws=2)
    jobs = wtmaint.evaluate(scenario, "on-failure", episodes=4).tables["by_component"]
    assert (jobs["work_hours"] / jobs["finished"]).tolist() == pytest.approx([6, 6], rel=0.02)


def test_a_farms_tables_are_of_all_the_draws(monkeypatch):
    monkeypatch.setattr(remarks, "_YEARS_IN_PERCENTILES", 10)
    crane = {"day_rate": 1, "charter": {"lead_days": 1, "days": 1, "retainer_per_year": 150}}
    uncertain = {"vessels.crane.charter.retainer_per_year": uniform(0, 1e6)}
    scenario = counting_farm(vessels={"crane": crane}, uncertain=uncertain, draws=10)
    tables = wtmaint.evaluate(scenario, "on-failure", episodes=100).tables
    retainers = tables["draws"].iloc[:, -1]
    assert tables["by_vessel"]["charter_fees"][0] == pytest.approx(retainers.mean())
    opex = tables["yearly"].set_index("metric").loc["opex"]
    assert opex["p90"] == pytest.approx(retainers.quantile(0.9), abs=50)


def test_scenarios_meet_the_same_draws_so_that_a_shared_input_cancels():
    for name, rent in (("cheap", 0), ("dear", 5)):
        uncertain = {"fixed_costs.tax": uniform(0, 1e6)}
        scenario = counting_farm(fixed_costs={"rent": rent, "tax": 1}, uncertain=uncertain, draws=5)
        write(f"{name}.yaml", yaml.safe_dump(scenario))
    summary = wtmaint.evaluate(["cheap.yaml", "dear.yaml"], "on-failure", episodes=10)
    assert summary["stderr"].min() > 1e4
    assert summary[["gain", "gain_stderr"]].iloc[1].tolist() == pytest.approx([-5, 0], abs=1e-6)
    assert summary["chance_best"].tolist() == [1, 0]


def test_scenarios_that_differ_in_a_value_which_the_draws_replace_are_refused(refused):
    def write_both(entry):
        for name, rent in (("cheap", 1), ("dear", 2)):
            keys = {"fixed_costs": {"rent": rent}, "uncertain": {"fixed_costs.rent": entry}}
            write(f"{name}.yaml", yaml.safe_dump(counting_farm(draws=2, **keys)))

    write_both(uniform(1, 3))
    error = " ".join(refused("evaluate cheap.yaml dear.yaml").split())
    assert "`fixed_costs.rent` is 1 in cheap and 2 in dear" in error
    write_both({"times": uniform(3, 3)})
    summary = wtmaint.evaluate(["cheap.yaml", "dear.yaml"], "on-failure", episodes=4)
    assert summary["gain"][1] == pytest.approx(-3)


def test_an_entry_that_is_set_to_null_leaves_the_stated_value():
    scenario = counting_farm(uncertain={"fixed_costs.rent": uniform(1, 3)})
    fixed, stated = (
        wtmaint.evaluate(each, "on-failure", set=["fixed_costs.rent=2", *more], episodes=4)
        for each, more in ((scenario, ["uncertain.fixed_costs.rent=null"]), (counting_farm(), []))
    )
    pd.testing.assert_frame_equal(pd.DataFrame(fixed), pd.DataFrame(stated))


@pytest.mark.parametrize("model", MODELS)
def test_advice_keeps_its_plan_and_draws_its_budget(model):
    example = MODELS[model].example
    scenario = wtmaint.load(example, SHORT[model])
    state = state_of(scenario, scenario.state_form().turbines or 2, last_renewed="2026-12-01")

    def advice(*factors):
        keys = SHORT[model]
        if factors:
            keys = keys | {"uncertain": {ANY_LIFE[model]: {"times": uniform(*factors)}}, "draws": 2}
        return wtmaint.advise(example, state, "2027-01-01", RULES[model], set=keys, episodes=8)

    stated = advice()
    pd.testing.assert_frame_equal(advice(1, 1).tables["budget"], stated.tables["budget"])
    drawn = advice(0.2, 0.4)
    pd.testing.assert_frame_equal(stated.tables["plan"], drawn.tables["plan"])
    assert stated.tables["budget"]["mean"].sum() != drawn.tables["budget"]["mean"].sum()
    assert "2 draws of the uncertain inputs" in str(drawn.notes)


def test_a_fitted_life_is_drawn_with_its_shape_and_scale_together():
    """Young failures among many survivors fix the early hazard, and leave a ridge of laws.

    The draws are held against the likelihood on a grid, with a flat prior in both logarithms.
    """
    lives = 20 * np.random.default_rng(1).weibull(2, 150)
    ages, has_failed = lives.clip(max=6), lives < 6
    write("ages.csv", pd.DataFrame({"years": ages, "status": 1 * has_failed}).to_csv(index=False))
    fit = wtmaint.fit("ages.csv", runs_dir="runs", figures=False).folder
    scenario = {"model": "grouping", "turbines": 1, "years": 1, "setup_cost": 0, "draws": 200}
    scenario |= {"preventive": {"cost": 1}, "corrective": {"cost": 1}}
    scenario |= {"life": {"fit": str(fit)}, "uncertain": {"life": "fit"}}
    draws = wtmaint.evaluate(scenario, "never", episodes=400).tables["draws"]

    shapes, scales = np.meshgrid(np.geomspace(0.4, 8, 200), np.geomspace(6, 3000, 400))
    hazards = (ages[:, None, None] / scales) ** shapes
    logs = np.log(shapes * hazards[has_failed]).sum(axis=0) - hazards.sum(axis=0)
    weights = np.exp(logs - logs.max())
    drawn = draws["life.shape"], draws["life.scale_years"]
    for figure in (lambda k, s: k, lambda k, s: s, lambda k, s: (6 / s) ** k):
        for level in (0.1, 0.5, 0.9):
            is_below = figure(shapes, scales) < figure(*drawn).quantile(level)
            assert weights[is_below].sum() / weights.sum() == pytest.approx(level, abs=0.06)


@pytest.mark.parametrize(
    ("entry", "message"),
    [
        ("setup_cots: {low: 1, high: 2}", "Did you mean `setup_cost`?"),
        ("life.shape: {low: 3, high: 2}", "is 3, which is above `high`, 2"),
        ("life.shape: {low: 1, high: 300}", "which makes the scenario invalid"),
        ("setup_cost: {low: 0, high: 2}", "add `law: uniform`"),
        ("setup_cost: {low: 1}", "is missing"),
        ("setup_cost: {low: 1, high: 2, times: {low: 1, high: 2}}", "is given beside `times`"),
        ("turbines: {low: 2, high: 9}", "Use `sweep`"),
        ("life: {low: 2, high: 9}", "is no number"),
        ("life: fit", "comes from a fit"),
        ("lives.*: {times: {low: 1, high: 2}}", "has no `lives`"),
    ],
)
def test_a_bad_entry_is_refused_at_its_line(refused, entry, message):
    write("s.yaml", f"extends: grouping/farm-3\nuncertain:\n  {entry}\n")
    error = " ".join(refused("evaluate s.yaml").split())
    assert message in error
    assert "s.yaml, line 3" in error


@pytest.mark.parametrize(
    ("line", "warning"),
    [
        ("solve s.yaml --policy never --no-figures", "`solve` ignores `uncertain`"),
        ("validate s.yaml --set setup_cost=50", "`setup_cost` is 50, but is drawn from 1 to 2"),
        ("validate s.yaml --set setup_cost=1.5", "changes only what policies assume"),
        ("validate s.yaml --set preventive.cost=0", "`uncertain.preventive.cost` multiplies 0"),
    ],
)
def test_what_is_ignored_or_odd_is_mentioned(cli, line, warning):
    uncertain = {"setup_cost": uniform(1, 2), "preventive.cost": {"times": uniform(1, 2)}}
    scenario = {"extends": "grouping/farm-1", "setup_cost": 1, "uncertain": uncertain, "draws": 2}
    write("s.yaml", yaml.safe_dump(scenario))
    ended = cli(line)
    assert ended.status == 0
    assert warning in " ".join(ended.err.split())
