import math

import numpy as np
import pytest

import wtmaint
from tests.helpers import ROOT, batch_of, problem_of, write
from wtmaint.engine.montecarlo import play
from wtmaint.engine.statistics import standard_error
from wtmaint.models.erosion import physics, solver
from wtmaint.models.erosion.dynamics import INSPECT, OPERATE, REPAIR
from wtmaint.numerics.keys import Stream
from wtmaint.sites.series import Series, months_of

MILD = "erosion/mild"
ACCESS = (ROOT / "configs/erosion/access-mild.csv").read_text()


def access(chances):
    return [
        {"month": month, "severity": severity}
        | dict(
            zip(
                ["p1_workable", "p2_forecast_window", "p3_forecast_holds"],
                chances(month),
                strict=True,
            )
        )
        for month in range(1, 13)
        for severity in range(7)
    ]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("case", "cost", "shares", "later", "tuned", "ratio", "bound"),
    [
        ("mild", 0.8e6, (16.5, 13.6), 1.70, {"damage": 0.19, "stop": 9}, 0.79, 0.52),
        ("harsh", 1.77e6, (25.7, 21.8), 1.59, {"damage": 0.15, "stop": 9}, 0.64, 0.46),
    ],
)
def test_the_reference_ratios_and_belief_beats_the_threshold(
    case, cost, shares, later, tuned, ratio, bound
):
    problem = problem_of(f"erosion/{case}")
    rules = [("threshold", {"damage": 0.3}), ("threshold", {"damage": 0.4}), ("threshold", tuned)]
    rules.append(("belief", {"margin": 1, "doubt": 0.5}))
    played = [play(problem, problem.rule(*rule), 20_000, Stream.SCORING) for rule in rules]
    base, late, best, belief = (episodes.objective for episodes in played)
    assert base.mean() == pytest.approx(cost, rel=0.15)
    assert [episodes.indicators[0] for episodes in played[:2]] == pytest.approx(shares, abs=0.7)
    found = np.array([late.mean(), best.mean(), problem.bound()]) / base.mean()
    assert found == pytest.approx([later, ratio, bound], rel=0.15)
    assert (best - belief).mean() > 3 * standard_error(best - belief)
    assert belief.mean() > problem.bound()


def test_a_planner_who_sees_all_costs_what_the_bound_says():
    problem = problem_of("erosion/harsh", {"years": 8, "coating.spread": 0.3})
    batch, savings = batch_of(problem, 40_000), problem.solution.savings
    coating = (
        np.round((batch.hidden.coating - solver.LOWEST_COATING) / solver.COATING_STEP)
        .astype(int)
        .clip(0, 36)
    )
    for step in range(problem.steps):
        cells = (batch.hidden.damage * solver.CELLS).astype(int)
        batch.step(REPAIR * (savings[step, coating, cells] > 0))
    costs = batch.ledger[:3].sum(axis=0)
    assert costs.mean() == pytest.approx(problem.bound(), abs=4 * standard_error(costs))


def test_the_bank_is_the_plain_ten_minute_loop():
    scenario = wtmaint.load(
        MILD, {"coating": {"c1": 2.85e22, "c2": 10.5, "mean_rate_per_year": None}}
    )
    random, steps = np.random.default_rng(0), 52_560
    wind, rain = (
        11 * random.weibull(2, steps),
        random.lognormal(size=steps) * (random.random(steps) < 0.1),
    )
    bank = physics.build_bank(scenario, Series(600, wind, wind, rain))
    winds, rpm = zip(*((float(k), v) for k, v in scenario.rotor.rpm.items()), strict=True)
    damage = np.zeros(12)
    for speed, intensity, month in zip(wind, rain, months_of(steps, 600), strict=True):
        if intensity and 3 < speed <= 25:
            drop = 1.3 * intensity**0.232 * math.log(2) ** (1 / 2.25)
            fall = 0.0481 * drop**3 - 0.8037 * drop**2 + 4.621 * drop
            impact = math.hypot(np.interp(speed, winds, rpm) / 60 * 2 * math.pi * 63, speed)
            damage[month] += intensity / 3.6e6 / fall * impact * 600 / (2.85e22 * impact**-10.5)
    assert bank.damage[:, 0] == pytest.approx(damage, rel=1e-9)
    assert bank.income.sum() == pytest.approx(scenario.site.survey.curve(wind).sum() / 6 * 0.05)


def test_some_months_by_hand():
    changes = {
        "access": access(
            lambda month: {4: (1, 0, 1), 5: (1, 1, 0), 6: (0, 1, 1)}.get(month, (1, 1, 1))
        )
    }
    problem = problem_of(MILD, changes | {"inspection_error": 0, "repaired_damage.sd": 0})
    batch, turbine = batch_of(problem, 1), problem.turbine
    observed, damage = batch.observed, batch.hidden.damage

    def month(action):
        before = batch.ledger[:3, 0].copy()
        batch.step(np.array([action]))
        return batch.ledger[:3, 0] - before

    assert [month(OPERATE)[2], month(OPERATE)[0], observed.estimate[0]] == pytest.approx(
        [0, 0, 0.05]
    )
    damage[0] = 0.09
    assert month(REPAIR)[:2] == pytest.approx(
        [5800, turbine.downtime[2, 0]]
    )  # A forced inspection.
    assert [observed.rate[0], observed.estimate[0]] == pytest.approx([0.54, 0.07 + 0.045])
    assert [month(OPERATE)[0] for _ in range(3)] == [1600, 2600, 0]
    damage[0] = 0.7
    assert month(REPAIR)[0] == 42_000
    assert observed.rate[0] == pytest.approx(12 * 0.79 / 8)
    assert [observed.estimate[0], observed.months_since_repair[0]] == pytest.approx(
        [0.05 + 0.79 / 8, 1]
    )
    damage[0] = 0.25
    month(INSPECT)
    assert observed.rate[0] == pytest.approx(12 * 0.99 / 9)
    damage[0] = 0.9999999
    month(OPERATE)
    assert [observed.forced[0], month(OPERATE)[0]] == [REPAIR, 5_250_000]


def test_the_posterior_is_as_wrong_as_it_says():
    problem = problem_of(MILD)
    batch, policy = batch_of(problem, 5000), problem.rule("calendar", {"interval": 8})
    for _ in range(70):
        batch.step(policy(batch.observation))
    seen, hidden = batch.observation, batch.hidden
    for name, truth in (("damage", hidden.damage), ("rate", 0.3 * hidden.factor)):
        misses = (seen[f"belief_{name}"] - truth) / seen[f"belief_{name}_sd"].clip(1e-3)
        assert abs(misses.mean()) < 0.1
        assert misses.std() == pytest.approx(1, abs=0.12)
    assert (
        np.abs(seen["belief_rate"] - 0.3 * hidden.factor).mean()
        < 0.9 * np.abs(seen["rate"] - 0.3 * hidden.factor).mean()
    )


def test_a_table_of_eroded_power_curves_gives_the_loss():
    winds = np.arange(30, 251) / 10
    whole = wtmaint.load(MILD).site.survey.curve(winds)
    rows = [f"0.5,{wind:.1f},{0.97 * power:.3f}" for wind, power in zip(winds, whole, strict=True)]
    write("eroded.csv", "\n".join(["damage,wind_ms,power_kw", *rows]))
    loss = problem_of(MILD, {"energy_loss": "eroded.csv", "years": 1}).turbine.loss
    assert loss[:, [25, 50, 100]] == pytest.approx(np.tile([0.015, 0.03, 0.06], (12, 1)), rel=0.01)


def test_access_from_the_weather_is_better_in_summer_and_for_short_jobs():
    chances = problem_of(MILD, {"access": "weather", "years": 1}).turbine.chances
    assert (chances[6, :, 0] > chances[0, :, 0] + 0.2).all()
    assert (np.diff(chances.mean(axis=0)[1:5, 1:], axis=0) < 0.03).all()
    assert 0 < chances[:, 5, 2].mean() < chances[:, 1, 2].mean() < 1


def test_a_month_without_access_is_said_and_has_no_work(caplog):
    changes = {"access": access(lambda month: (int(month != 2), 1, 1)), "years": 3}
    events = wtmaint.simulate(MILD, "calendar:interval=1", set=changes, episodes=5).tables["events"]
    assert "no work can ever be done in February" in caplog.text
    assert ((events["outcome"] == "done") == (events["month_name"] != "February")).all()


def test_a_dry_site_erodes_nothing_or_is_refused(cli, refused):
    assert "it is rain that erodes" in refused(f"validate {MILD} --set site.climate.rain_mm=null")
    dry = f"{MILD} --set site.climate.rain_mm=0 --set years=2"
    assert "is dry" in refused(f"validate {dry}")
    strong = (
        "--set coating.c1=1e12 --set coating.mean_rate_per_year=null --set forced_inspections=[]"
    )
    ended = cli(
        f"evaluate {dry} {strong} --policy never --policy belief:margin=1,doubt=1 "
        "--episodes 20 --no-figures"
    )
    assert "nothing erodes" in ended.err
    assert ended.summary["mean"].tolist() == [0, 0]


@pytest.mark.parametrize(
    ("table", "message"),
    [
        (
            ACCESS.replace("0.8444", "1.8444"),
            "line 2, column `p2_forecast_window`: `access.0.p2_forecast_window` is 1.8444, "
            "but must be at most 1",
        ),
        (ACCESS.replace("0.6891", "-0.1"), "line 5"),
        (
            ACCESS.replace("1,3,0.6614", "1,2,0.6614"),
            "line 5: `access.3` repeats severity 2 in January",
        ),
        (ACCESS.rpartition("12,6,")[0], "lacks severity 6 in December"),
    ],
    ids=["above one", "negative", "twice", "missing"],
)
def test_a_faulty_table_of_chances_is_refused(table, message, refused):
    assert message in refused(f"validate {MILD} --set access={write('access.csv', table)}")


def test_unordered_edges_and_two_strengths_are_refused(refused):
    edges = refused(f"validate {MILD} --set severity_edges=[0.3,0.7,0.5,0.9,1]")
    assert "`severity_edges.2` is 0.5, but must be more than the 0.7 before it" in edges
    assert "either c1 or mean_rate_per_year" in refused(f"validate {MILD} --set coating.c1=5")
    assert "is not a wind speed" in refused(f"validate {MILD} --set rotor.rpm.fast=5")
