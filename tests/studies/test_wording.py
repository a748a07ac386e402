"""What a run says must not mislead."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import wtmaint
from tests.helpers import BRIEFLY, SHORT, flags, problem_of
from wtmaint.engine.montecarlo import play
from wtmaint.engine.rules import Rule
from wtmaint.engine.statistics import are_too_few
from wtmaint.models import MODELS
from wtmaint.models.inspection.words import in_words
from wtmaint.numerics.keys import Stream
from wtmaint.output.figures import VERMILION, colours


@pytest.mark.slow
def test_a_heavy_tail_on_few_episodes_is_warned_of(caplog):
    def notes(damage, episodes):
        policy = f"threshold:damage={damage}"
        return str(wtmaint.simulate("erosion/mild", policy, episodes=episodes, trace=0).notes)

    assert "raise --episodes" not in notes(0.3, 20_000) + caplog.text
    assert "met 0 costly repairs" in notes(0.2, 100)  # Then the sample shows no skew.
    notes(0.3, 100)
    assert "with only 100 the error bars are too narrow" in caplog.text
    assert not are_too_few(np.random.default_rng(0).normal(size=200))
    assert not are_too_few(np.ones(3))


def test_service_that_is_left_undone_is_pointed_out():
    def notes(technicians):
        vary = {"technicians.count": [technicians]}
        changes = {"years": 1, "turbines": 40}
        return wtmaint.sweep("farm/reference", vary, "on-failure", set=changes, episodes=4).notes

    assert "of the service undone" in notes(5)[0]
    assert not notes(40)


@pytest.mark.slow
def test_a_learning_curve_and_its_yardsticks_share_their_futures(cli):
    line = f"train crews/farm-50 {flags(SHORT['crews'])} {BRIEFLY} --steps 2000 --episodes 20"
    marks = pd.read_csv(cli(f"{line} --no-figures").folder / "yardsticks.csv")
    (policy, value), *_ = marks[marks["policy"].str.startswith("calendar")].to_numpy()
    problem = problem_of("crews/farm-50", SHORT["crews"])
    rule = problem.rule("calendar", {"interval": int(policy.partition("=")[2])})
    assert value == pytest.approx(play(problem, rule, 50, Stream.VALIDATION).objective.mean())
    assert colours(["ppo:clone=true", "ppo"])["ppo"] == VERMILION


def test_long_first_gaps_are_not_passed_off_as_the_usual_one():
    gaps = [200, 48, 30, *[21] * 8, *[15] * 10, *[10] * 10]
    weeks = np.cumsum(gaps) - 1
    plan = pd.DataFrame({"weeks_after_previous": gaps, "week": weeks, "year": weeks // 52 + 1})
    assert "then after 48 weeks, moving to every 21 weeks by year" in in_words(plan, 800, "it")


def test_intervals_with_exact_values_are_not_simulated_in_a_farm_too_large_to_solve():
    swept = wtmaint.sweep_interval("grouping/farm-32", start=20, stop=24, set=SHORT["grouping"])
    assert swept["exact"].notna().all()
    assert swept["mean"].isna().all()


def test_many_indicators_are_listed_below_the_row(cli):
    out = cli(f"simulate farm/reference {flags(SHORT['farm'])} --episodes 5 --no-figures").out
    assert "\ndowntime_weather" in out
    assert len(out.splitlines()[0]) < 120


def test_a_wrong_choice_is_refused_in_plain_words(refused):
    assert "Value error" not in refused("train inspection/blade-age --algo a2c")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("scenario", "policy", "key", "short", "count"),
    [
        ("inspection/blade-age", "calendar:interval=20", "years", 20, "inspections"),
        ("replacement/single", "calendar:interval=12", "years", 20, "preventive_jobs"),
        ("grouping/farm-3", "never", "years", 20, "failures"),
        ("crews/farm-50", "predictive:threshold=7", "days", 400, "preventive_jobs"),
        ("erosion/mild", "calendar:interval=12", "years", 6, "repairs"),
        ("farm/reference", "on-failure", "years", 1, "failures"),
    ],
)
def test_the_legend_tells_totals_from_yearly_counts(scenario, policy, key, short, count):
    brief, long = (
        wtmaint.evaluate(scenario, [policy], set={key: span}, episodes=8)
        for span in (short, 3 * short)
    )
    is_total = f"Counts are totals over {3 * short:,} {key}" in long.notes[-1]
    assert is_total != any(words in long.notes[-1] for words in ("are for a year", "are per year"))
    assert long[count].iloc[0] / brief[count].iloc[0] == pytest.approx(1 + 2 * is_total, rel=0.3)


@pytest.mark.slow
def test_a_gain_within_students_margin_is_no_win():
    """Among these seeds some gains lie between 1.96 and Student's 2.78 standard errors."""
    between = 0
    for seed in range(25):
        shared = {"set": {"years": 8}, "episodes": 5, "seed": seed}
        results = wtmaint.evaluate("grouping/farm-12", ["never", "age"], **shared)
        errors = abs(results["gain"][1]) / results["gain_stderr"][1]
        assert (" saves " in results.finding) == (errors > stats.t.ppf(0.975, 4))
        between += 1.96 < errors < 2.77
    assert between


def test_the_table_shows_students_margin_of_a_gain(cli):
    ended = cli("evaluate grouping/farm-12 --policy never --policy age --episodes 5 --no-figures")
    gain = ended.summary.iloc[1]
    assert f"{gain['gain']:.2f} ± {stats.t.ppf(0.975, 4) * gain['gain_stderr']:.2f}" in ended.out


@pytest.mark.parametrize("model", MODELS.built_in())
def test_every_rule_has_its_decision_in_words(model):
    scenario = wtmaint.load(MODELS[model].example)
    for rule in MODELS[model].rules:
        words = rule.in_words(scenario, {parameter.name: 2 for parameter in rule.parameters})
        assert rule.decision
        assert words.split()[words.startswith("never")].endswith("ing")
        assert not set(words) & set("=:_")


def test_a_rule_without_a_decision_is_quoted():
    rule = Rule("calendar", "change it at a fixed age")
    words = "following the rule “change it at a fixed age” with interval 11"
    assert rule.in_words(None, {"interval": 11}) == words


def test_a_finding_is_told_against_ordinary_practice_and_not_against_doing_nothing():
    def finding(*policies):
        results = wtmaint.solve("replacement/single", policies)
        return results.finding, results["exact"]

    words, exact = finding("never", "calendar:interval=1", "age")
    assert words.startswith(
        f"Renewing at the optimal age for each month saves {exact[1] - exact[2]:.1f} EUR a year "
        "against renewing everything every month, by exact calculation."
    )
    assert exact[0] < exact[1]
    assert "only what fails" not in words
    assert "against replacing only what fails" in finding("never", "age")[0]
