"""The simulation, the evaluators and the solvers are written apart, and must agree."""

import itertools

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import wtmaint
from tests.helpers import problem_of
from wtmaint.models.replacement.solver import joint
from wtmaint.renewals.evaluation import cost_of
from wtmaint.renewals.fleet import NEVER

SINGLE, PAIR = "replacement/single", "replacement/pair"
PARK = "replacement/park"
PLANS = ["calendar:interval=7", "block", "block:seasons=false", "modified-block", "never"]
FOUR = {"turbines": 2, "cycle_years": 2}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "changes", "more"),
    [
        (SINGLE, {"cycle_years": 5, "setup_cost": 3}, ["age", "age:seasons=false"]),
        (SINGLE, {"years": 2.5}, ["age", "own-age"]),
        (SINGLE, {"components.0.life.shape": 0.8}, ["age"]),
        (SINGLE, {"components.0.life.shape": 0.25}, ["age"]),
        (SINGLE, {"components.0.life": {"shape": 20, "scale_months": 31}}, ["age"]),
        (PAIR, {}, ["age", "own-age", "modified-block:seasons=false"]),
        (PAIR, {"years": 3}, ["age", "own-age", "block:method=mip", "block:method=genetic"]),
        (PAIR, {"max_jobs_per_month": 1}, ["age"]),
        (PAIR, {"components.1.life.shape": 0.9}, ["age"]),
        (PAIR, FOUR, ["own-age"]),
        (PAIR, FOUR | {"max_jobs_per_month": 3}, ["block:method=memetic"]),
    ],
    ids=range(11),
)
def test_simulation_agrees_with_the_exact_cost_and_nothing_beats_the_bound(name, changes, more):
    summary = wtmaint.evaluate(name, [*PLANS, *more], set=changes, episodes=2000)
    too_rare_to_meet = 1e-6  # Failures with a chance of 1e-9 add to `exact`, and to no `stderr`.
    margin = 4 * summary["stderr"] + too_rare_to_meet
    assert ((summary["mean"] - summary["exact"]).abs() <= margin).all()
    assert not (summary["exact"] < summary["bound"] * (1 - 1e-8)).any()
    assert summary["bound"].notna().all() == ("age" in more)
    cost = summary.set_index("policy")["exact"]
    assert cost["modified-block"] <= cost["block"] + 1e-9 <= cost["never"] + 2e-9


COSTS = st.fixed_dictionaries(
    {"mean": st.floats(0, 100), "swing": st.floats(0, 1), "peak_month": st.integers(1, 12)}
)


@pytest.mark.slow
@settings(max_examples=40)
@given(
    st.floats(0.3, 12),
    st.floats(0.5, 60),
    COSTS,
    COSTS,
    st.floats(0, 30),
    st.sampled_from([None, 2]),
)
def test_the_policies_are_in_order_for_any_part(shape, scale, preventive, corrective, setup, years):
    changes = {
        "components.0.life": {"shape": shape, "scale_months": scale},
        "components.0.preventive.cost": preventive,
        "components.0.corrective.cost": corrective,
    }
    problem = problem_of(SINGLE, changes | {"setup_cost": setup, "cycle_years": 2, "years": years})
    costs = [
        problem.exact(problem.rule(n, {})) for n in ("age", "modified-block", "block", "never")
    ]
    assert np.isfinite(costs).all()
    assert all(low <= high * (1 + 1e-7) + 1e-9 for low, high in itertools.pairwise(costs))


def every_plan(groups, months, ages=(1, NEVER)):
    return (
        np.reshape(plan, (groups, months))
        for plan in itertools.product(ages, repeat=groups * months)
    )


QUICK = {f"components.{k}.life.scale_months": 4 + k for k in range(2)}


@pytest.mark.parametrize(
    ("name", "changes", "months"),
    [
        (SINGLE, {"setup_cost": 2}, 12),
        (SINGLE, {"years": 1}, 12),
        (PAIR, QUICK | {"years": 0.5}, 6),
        (PAIR, QUICK | {"years": 0.5, "max_jobs_per_month": 1}, 6),
    ],
)
def test_no_block_plan_of_all_beats_the_solvers_or_its_bound(name, changes, months):
    problem = problem_of(name, changes)
    fleet, plan = problem.fleet, problem.rule("block", {})
    plans = every_plan(len(fleet.kind), months)
    best = min(cost_of(fleet, p) for p in plans if (fleet.size @ (p == 1)).max() <= fleet.cap)
    assert (plan.ages == 1).any()
    (row,) = wtmaint.solve(name, "block", set=changes).itertuples()
    assert row.block_bound <= row.exact == pytest.approx(best, rel=1e-9)


def with_parts_in(order, name):
    parts = wtmaint.load(name).as_written()["components"]
    return {"components": [parts[k] for k in order]}


def test_own_age_finds_the_same_cheap_plan_for_a_pair_in_reverse():
    reversed_pair = wtmaint.solve(PAIR, "own-age", set=with_parts_in([1, 0], PAIR))
    assert reversed_pair["exact"][0] == pytest.approx(wtmaint.solve(PAIR, "own-age")["exact"][0])
    assert round(reversed_pair["exact"][0], 3) <= 57.809


@pytest.mark.slow
@pytest.mark.parametrize("policy", ["block", "block:method=sequential-rare", "modified-block"])
def test_the_campaigns_of_a_capped_farm_do_not_depend_on_the_order_of_the_components(policy):
    def cost(order):
        changes = with_parts_in(order, PARK) | {"cycle_years": 4, "max_jobs_per_month": 25}
        return wtmaint.solve(PARK, policy, set=changes)["exact"][0]

    assert cost([2, 0, 3, 1]) == pytest.approx(cost([0, 1, 2, 3]), rel=1e-12)


def test_no_critical_ages_of_all_beat_the_age_rule():
    problem = problem_of(SINGLE, {"years": 5 / 12, "components.0.life.scale_months": 3})
    best = min(cost_of(problem.fleet, ages) for ages in every_plan(1, 5, (1, 2, 3, 4, NEVER)))
    assert problem.bound() == pytest.approx(best, rel=1e-9)
    assert best < problem.exact(problem.rule("never", {}))


def test_the_lp_agrees_with_value_iteration_on_a_pair():
    summary = wtmaint.solve(PAIR, ["age", "age:method=lp"], set=QUICK)
    assert summary["exact"][1] == pytest.approx(summary["exact"][0], rel=1e-6)


def test_a_calendar_worked_by_hand():
    # A life of one month with chance q, or else longer; renewed every month in any case.
    changes = {"components.0.preventive.cost": 10, "components.0.corrective.cost": 50}
    summary = wtmaint.solve(
        SINGLE, "calendar:interval=1", set=changes | {"setup_cost": 4, "turbines": 2}
    )
    q = 1 - np.exp(-((1 / 12) ** 2))
    assert summary["exact"][0] == pytest.approx(
        12 * (2 * (54 * q + 10 * (1 - q)) + 4 * (1 - q) ** 2)
    )


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"components.0.life.shape": 1}, "does not wear out"),
        ({"components.0.life.shape": 0.3, "turbines": 50}, "does not wear out"),
        ({"components.0.preventive.cost": 70}, "costs no less than a failure"),
    ],
)
def test_where_renewing_cannot_pay_the_plan_is_to_run_to_failure(changes, reason):
    summary = wtmaint.solve(SINGLE, ["age", "modified-block", "block", "never"], set=changes)
    assert summary["exact"].tolist() == pytest.approx([summary["exact"][3]] * 4)
    assert summary["plan"][:3].str.contains(f"^run to failure, since .*{reason}").all()


def test_dear_preventive_work_may_still_pay_in_a_month_when_failures_are_cheap():
    changes = {"components.0.preventive.cost": 60, "components.0.life.shape": 6}
    summary = wtmaint.solve(
        SINGLE, ["age", "never"], set=changes | {"components.0.corrective.cost.swing": 1}
    )
    assert summary["exact"][0] < summary["exact"][1]


def test_a_cap_splits_a_farm_into_campaigns_and_binds_any_policy():
    changes = {"max_jobs_per_month": 25, "cycle_years": 4}
    results = wtmaint.solve("replacement/park", ["block", "modified-block"], set=changes)
    jobs = results.tables["plan"].groupby(["policy", "month"])["units"].sum()
    assert jobs.max() == 25
    assert jobs["block"].sum() == 60
    assert 4085.874 < results["exact"][0] < 4085.874 * 1.02
    greedy = wtmaint.simulate(
        "replacement/park", lambda seen: seen["age"] > 0, set=changes | {"years": 1}, episodes=5
    )
    assert greedy["preventive_jobs"][0] == pytest.approx(12 * 25)


@pytest.mark.slow
def test_a_capped_mip_agrees_with_the_search():
    summary = wtmaint.solve(PAIR, ["block", "block:method=mip"], set={"max_jobs_per_month": 1})
    assert summary["exact"][1] == pytest.approx(summary["exact"][0], rel=1e-3)


def test_a_cycle_that_is_too_short_is_given_as_the_reason():
    results = wtmaint.solve(
        "replacement/gearbox", "block", set={"components.0.life.scale_months": 360}
    )
    assert "cycles tried are too short" in results["plan"][0]
    assert "--set cycle_years=17" in " ".join(results.notes)


@pytest.mark.slow
def test_words_say_when_a_plan_starts_and_when_nothing_pays():
    plans = wtmaint.solve(SINGLE, ["calendar:interval=5,first=3", "calendar:interval=6,first=3"])[
        "plan"
    ]
    assert plans.tolist() == [
        "every 5 months, from March: the part",
        "every 6 months, from March: the part",
    ]
    assert (
        "beats `never`"
        in wtmaint.sweep_interval(SINGLE, set={"components.0.life.shape": 1}).finding
    )


@pytest.mark.slow
def test_a_run_without_planned_work_can_be_overlaid(cli):
    runs = [
        cli(f"solve {SINGLE} --policy {name} --no-figures").folder for name in ("block", "never")
    ]
    assert (cli(f"plot {runs[0]} {runs[1]}").folder / "figures/calendar.png").exists()


@pytest.mark.slow
def test_a_callable_is_exact_only_if_it_repeats_each_year():
    def from_six_months(seen):
        return seen["age"] >= 6

    def every_fifth(seen):
        return seen["elapsed"] % 5 == 0

    summary = wtmaint.evaluate(
        SINGLE, ["age:seasons=false", from_six_months, every_fifth], episodes=9
    )
    assert summary["exact"][1] == pytest.approx(summary["exact"][0])
    assert np.isnan(summary["exact"][2])


def test_the_events_add_up_to_the_ledger():
    results = wtmaint.simulate(PAIR, "age", episodes=3)
    events = results.tables["events"].query("scored")
    yearly = events.groupby("episode")["cost"].sum() / 24
    np.testing.assert_allclose(yearly, results.tables["episodes"]["objective"])


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "policy"), [(PAIR, "age"), ("replacement/turbine", "modified-block")]
)
def test_a_saved_plan_plays_as_it_did(name, policy, cli, refused):
    solved = cli(f"solve {name} --policy {policy} --set cycle_years=4")
    played = cli(f"simulate {name} --policy latest --episodes 5 --no-figures")
    assert played.summary["exact"][0] == solved.summary["exact"][0]
    assert "units of component 0" in refused(
        f"simulate {name} --policy {solved.folder} --set turbines=2"
    )


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("solve replacement/park --policy age", "use `modified-block`, `block` or `own-age`"),
        (
            "solve replacement/pair --policy optimal --set components.0.life.scale_months=9000 "
            "--set components.1.life.scale_months=9000",
            "states, more than",
        ),
        ("solve replacement/pair --policy age:method=lp", "the LP would be too large"),
        ("solve replacement/park --policy block:method=simplex", "must be 'search', 'mip'"),
        ("solve replacement/park --policy block:seasons=maybe", "true or false"),
        ("solve replacement/park --set cycle_years=often", "`auto` or a whole number"),
        ("solve replacement/park --set income_per_day=null", "`income_per_day` is missing"),
    ],
)
def test_refusals(line, message, refused):
    assert message in refused(line)


@pytest.mark.slow
def test_a_learner_comes_near_the_optimum():
    learned = wtmaint.train(SINGLE, steps=250_000, episodes=10).iloc[-1]
    assert learned["bound"] <= learned["exact"] < 1.04 * learned["bound"]


def test_the_park_gets_a_plan_from_real_wind(real):
    site = {
        "weather": real / "weather/alpha_ventus_hourly.csv.gz",
        "power_curve": real / "power_curves/leanwind_8mw.csv",
        "price_per_mwh": 0.06,
    }
    summary = wtmaint.solve("replacement/park", "block", set={"site": site, "income_per_day": None})
    assert summary["plan"][0].startswith("every 4 years in July")


def test_a_slow_bound_is_left_out_and_that_is_said(caplog):
    changes = {"components.0.life.scale_months": 1500}
    summary = wtmaint.evaluate(SINGLE, "never", set=changes, episodes=2)
    assert summary["bound"].isna().all()
    assert "the bound is left out" in caplog.text


def test_what_is_rounded_capped_or_ignored_is_mentioned(caplog):
    wtmaint.solve(PAIR, "block:seasons=false,method=genetic")
    assert "ignores `method`" in caplog.text
    assert "`cycle_years` is ignored" in " ".join(
        wtmaint.solve(PAIR, "never", set={"years": 1}).notes
    )
    capped = wtmaint.evaluate(PAIR, "never", set={"max_jobs_per_month": 1}, episodes=2)
    assert "only the 1 on the oldest units are done" in " ".join(capped.notes)
    assert "at most once a month" not in caplog.text
    wtmaint.solve(SINGLE, "never", set={"components.0.life.scale_months": 0.2})
    assert "at most once a month" in caplog.text


@pytest.mark.slow
def test_an_iteration_that_does_not_settle_says_so(monkeypatch, caplog):
    wtmaint.solve(SINGLE, "age")
    assert "limit of work" not in caplog.text
    monkeypatch.setattr(joint, "_MOST_UPDATES", 1)
    wtmaint.solve(SINGLE, "age", set={"components.0.life.scale_months": 5000})
    assert "limit of work" in caplog.text
