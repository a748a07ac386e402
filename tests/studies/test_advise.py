from datetime import date, timedelta

import numpy as np
import pandas as pd
import pytest

import wtmaint
from tests.helpers import SHORT, write
from wtmaint.models import MODELS

RULES = {
    "inspection": "optimal",
    "replacement": "age",
    "grouping": "priced:share=0.1,trigger=0.1",
    "crews": "filtered:threshold=6,margin=1,calm=3",
    "erosion": "belief:margin=1,doubt=0.3",
    "farm": "batch:jobs=2,max_wait_days=30",
}
ORDINARY = dict.fromkeys(RULES, "calendar") | {
    "crews": "predictive",
    "erosion": "threshold",
    "farm": "on-failure",
}
TODAY = date(2027, 5, 17)
FARM = "grouping/farm-3 --today 2027-05-17 --policy age --episodes 10 --no-figures"
HEADER = "turbine,last_renewed,failed\n"


def state_of(scenario, turbines, **columns):
    parts = [name for name, count in scenario.state_form().components.items() for _ in range(count)]
    table = pd.DataFrame({"turbine": [f"T{k + 1}" for k in range(turbines)], **columns})
    table.merge(pd.Series(parts, name="component"), "cross").to_csv("state.csv", index=False)
    return "state.csv"


def ago(*days):
    return [TODAY - timedelta(days=int(count)) for count in days]


@pytest.mark.slow
@pytest.mark.parametrize("model", MODELS)
def test_new_parts_on_the_first_of_january_meet_the_futures_of_evaluate(model):
    scenario = wtmaint.load(MODELS[model].example, SHORT[model], episodes=200)
    state = state_of(scenario, scenario.state_form().turbines or 1, last_renewed="2027-01-01")
    advised = wtmaint.advise(scenario, state, "2027-01-01", RULES[model])
    ordinary = advised["policy"].iloc[-1]
    assert ordinary.partition(":")[0] == ORDINARY[model]
    evaluated = wtmaint.evaluate(scenario, ["never", RULES[model], ordinary])
    assert advised["mean"].tolist() == pytest.approx(evaluated["mean"].tolist(), rel=1e-12)

    assert advised["gain"].tolist() == pytest.approx(evaluated["gain"].tolist())
    assert advised["advised"].tolist() == [False, True, False]
    on_ordinary = evaluated["gain"] - evaluated["gain"][2]
    assert advised["gain_on_ordinary"].tolist() == pytest.approx(on_ordinary.tolist())
    assert f"the ordinary practice of {advised['decision'][2]}" in advised.finding
    idle = advised["decision"][0]
    assert advised.finding.count(idle) == advised.finding.count(f"but loses to {idle}")

    budget, episodes = advised.tables["budget"], advised.tables["episodes"][200:400]
    costs = episodes.iloc[:, 3:].drop(columns="income", errors="ignore").abs().sum(axis=1).mean()
    totals = {"replacement": 3, "grouping": 3 * 36, "farm": 110 / 365}
    assert budget["mean"].sum() == pytest.approx(costs * totals.get(model, 1))
    assert budget["year"].tolist() == list(range(2027, 2027 + len(budget)))
    assert (budget["p10"] <= budget["p50"]).all()
    assert (budget["p50"] <= budget["p90"]).all()
    assert budget["expected_parts"].sum() > 0


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "changes", "policy"),
    [
        ("grouping/farm-12", {}, "age"),
        ("grouping/farm-12", {}, None),
        ("replacement/gearbox", {"turbines": 12}, "own-age"),
        ("inspection/blade-age", {"years": 6}, "risk:threshold=20"),
        ("erosion/mild", {"years": 5, "forced_inspections": []}, "threshold:damage=0.5"),
    ],
)
def test_older_parts_never_come_later_and_an_overdue_one_comes_first(name, changes, policy):
    scenario, days = (
        wtmaint.load(name, changes, episodes=20),
        70 * np.array([3, 9, 0, 5, 60, 1, 7, 2, 12, 4, 8, 6]),
    )
    state = state_of(
        scenario, 12, last_renewed=ago(*days), last_inspected=ago(*np.minimum(days, 5))
    )
    plan = wtmaint.advise(scenario, state, TODAY, policy).tables["plan"]
    assert list(plan)[:6] == ["date", "turbine", "component", "action", "expected_cost", "reason"]
    assert plan["date"].is_monotonic_increasing
    assert plan["turbine"][0] == "T5"
    assert plan["date"][0] <= "2027-08-01"
    firsts = plan.groupby("turbine")["date"].min()[[f"T{k + 1}" for k in np.argsort(-days)]]
    assert firsts.is_monotonic_increasing
    assert firsts.nunique() > 1


def test_the_reason_is_a_planners_and_the_season_is_todays():
    scenario = wtmaint.load("grouping/farm-3", episodes=10)
    state = state_of(scenario, 3, last_renewed=["2024-03-09", "2024-06-30", "2027-01-02"])
    first, second, *_ = (
        wtmaint.advise(scenario, state, TODAY, "age").tables["plan"].to_dict("records")
    )
    assert first["date"] == "2027-08-01"
    assert (
        first["reason"]
        == "age 41 months; August's critical age is 33; shares the trip with 1 other"
    )
    assert first["expected_cost"] == pytest.approx(10 * (1 - 0.2 * 3**0.5 / 2) + 15)
    assert first["cost_of_waiting"] > second["cost_of_waiting"]


@pytest.mark.slow
@pytest.mark.parametrize("model", MODELS)
def test_a_failed_part_comes_first_and_an_old_fleet_costs_more_than_a_new_one(model):
    wearing = {
        "crews": {"life.shape": 3},
        "farm": {
            "components": [
                {
                    "name": "gear",
                    "life": {"shape": 3, "scale_days": 400},
                    "hours": 5,
                    "technicians": 2,
                    "vessel": "ctv",
                }
            ]
        },
    }
    scenario = wtmaint.load(
        MODELS[model].example, SHORT[model] | wearing.get(model, {}), episodes=400
    )
    count, costs = scenario.state_form().turbines or 3, []
    for days, failed in ((0, False), (1500 if model == "inspection" else 330, False), (0, True)):
        flags = [False] * (count - 1) + [failed]
        state = state_of(scenario, count, last_renewed=ago(days) * count, failed=flags)
        results = wtmaint.advise(scenario, state, TODAY, RULES[model])
        costs.append(-scenario.objective.sign * results["mean"][1])
    assert costs[0] < min(costs[1:])
    first = results.tables["plan"].iloc[0]
    assert (first["date"], first["turbine"]) == (str(TODAY), f"T{count}")
    assert first["reason"].startswith(("has failed", "has stopped"))


def test_a_prognosis_a_forecast_and_a_reading_steer_the_plan():
    crews = wtmaint.load("crews/farm-50", {"turbines": 3, "days": 60}, episodes=50)
    state = state_of(crews, 3, remaining_life_days=[13, 13, 40], power_today=[1, 0, 0.5])
    plan = wtmaint.advise(crews, state, TODAY, "filtered:threshold=6,margin=1,calm=6").tables[
        "plan"
    ]
    assert plan["turbine"].tolist() == ["T2", "T1", "T3"]
    assert plan["date"][0] == str(TODAY) < plan["date"][1]

    blades = wtmaint.load("erosion/mild", {"years": 3}, episodes=50)
    state = state_of(
        blades, 2, last_renewed=ago(500, 500), last_inspected=ago(10, 10), damage=[0.1, 0.7]
    )
    firsts = (
        wtmaint.advise(blades, state, TODAY, RULES["erosion"])
        .tables["plan"]
        .groupby("turbine")["date"]
        .min()
    )
    assert firsts["T2"] == str(TODAY) < firsts["T1"]


def test_a_failed_gearbox_leads_to_a_charter_and_then_its_repair():
    write("state.csv", "turbine,component,failed\nA,major replacement,yes\nB,manual reset,no\n")
    changes = {"turbines": 2, "years": 1, "service": None}
    results = wtmaint.advise(
        "farm/reference", "state.csv", TODAY, "on-failure", set=changes, episodes=5
    )
    assert results.tables["plan"].iloc[:, :5].to_numpy().tolist() == [
        ["2027-05-17", "", "hlv", "charter", 4_700_000],
        ["2027-07-16", "A", "major replacement", "repair", pytest.approx(341_000, rel=0.01)],
    ]


@pytest.mark.parametrize(
    ("rows", "messages"),
    [
        (
            "A,2027-05-18,\nB,2020-01-01,\nC,2020-01-01,",
            ["line 2, column `last_renewed`: `2027-05-18` lies in the future"],
        ),
        (
            "A,2020-01-01,\nB,2020-01-01,\nC,2020-01-01,\nb,2021-01-01,",
            ["line 5: the row repeats line 3"],
        ),
        (
            "T1,2020-01-01,\nT3,2020-01-01,",
            ["line 3: the file has 2 turbines, and the scenario 3: number 2 is missing"],
        ),
        (
            "A,2020-01-01,\n,2020-01-01,\nC,2020-01-01,",
            ["line 3, column `turbine`: the row names no turbine"],
        ),
        ("A,2020-01-01,\nB,,no\nC,,yes", ["line 3, column `last_renewed`: the cell is empty"]),
        (
            "A,2020-01-01,perhaps\nB,2030-01-01,\nC,2020-01-01,",
            ["line 2, column `failed`", "line 3, column `last_renewed`"],
        ),
        (
            "A,03/04/2020,\nB,05/06/2020,\nC,01/02/2020,",
            ["could be day-first or month-first", "--date-order"],
        ),
    ],
)
def test_a_faulty_state_is_refused_by_its_line(rows, messages, refused):
    error = refused(f"advise {FARM} --state {write('state.csv', HEADER + rows)}")
    assert all(message in error for message in messages), error


def test_an_unknown_and_a_missing_component_are_refused_by_their_lines(refused):
    state = wtmaint.init("replacement/turbine", "state.csv", state=True)
    lines, command = state.read_text().splitlines(), f"advise replacement/turbine --state {state}"
    write(state, "\n".join(lines).replace("gearbox", "gerbox"))
    line = 1 + next(k for k, text in enumerate(lines) if "gearbox" in text)
    assert f"line {line}: unknown component `gerbox`\n  Did you mean `gearbox`?" in refused(command)
    write(state, "\n".join(text for text in lines if "gearbox" not in text))
    assert "line 2: turbine `T01` has 0 rows for `gearbox`, and needs 1" in refused(command)


@pytest.mark.parametrize(
    "text",
    [
        "Fleet\n\nWTG;Last Renewed;Failed\nA;09.03.2024;nein\nB;30.06.2024;\nC;2.1.2027;FALSE\n",
        HEADER + "A,3/9/2024,0\nB,6/30/2024,0\nC,1/2/2027,0\n",
        "turbine\tinstalled on\nA\t9 March 2024\nB\tJun 30, 2024\nC\t2-Jan-27\n",
    ],
)
def test_dates_are_read_as_users_type_them(text, cli):
    ended = cli(f"advise {FARM} --state {write('state.csv', text)} --today '17 May 2027'")
    assert pd.read_csv(ended.folder / "plan.csv")["reason"][:2].str[:6].tolist() == [
        "age 41",
        "age 38",
    ]


def blades(rows, policy="calendar:interval=1", **changes):
    write("state.csv", "turbine,last_renewed,last_repaired,last_inspected,damage\n" + rows)
    changes = {"years": 1} | changes
    results = wtmaint.advise("erosion/mild", "state.csv", TODAY, policy, set=changes, episodes=5)
    return results.tables["plan"].drop_duplicates("turbine").set_index("turbine")


def test_the_longer_a_blade_has_stayed_clean_the_slower_it_is_believed_to_erode(caplog):
    plan = blades("".join(f"Y{k},{2027 - k}-01-01,,2027-05-01,0.02\n" for k in (2, 4, 8, 17)))
    figures = plan["reason"].str.extract(r"damage ([\d.]+).*by ([\d.]+)").astype(float).T
    assert figures["Y2"][1] > figures["Y4"][1] > figures["Y8"][1]
    assert figures["Y17"][0] < 0.1
    assert figures["Y17"][1] < 0.1
    assert "Y17: no coating explains the damage" in caplog.text


def test_damage_that_was_seen_before_a_repair_in_the_same_month_is_gone(caplog):
    rows = "A,2025-01-01,2027-05-12,2027-05-03,0.6\nB,2025-01-01,2027-05-12,,\n"
    plan = blades(rows, "threshold:damage=0.15", inspection_error=0)
    assert plan.loc["A"].tolist() == plan.loc["B"].tolist()
    assert plan.loc["A", "date"] > "2027-06"
    assert "A: the damage was seen before the last work" in caplog.text


def test_forced_inspections_that_lie_in_the_past_change_no_plan():
    rows, rule = "A,2024-01-01,2026-06-01,,\n", RULES["erosion"]
    pd.testing.assert_frame_equal(blades(rows, rule), blades(rows, rule, forced_inspections=[]))


def test_a_calendar_keeps_its_month_whatever_today_is():
    state = state_of(wtmaint.load("grouping/farm-3"), 3, last_renewed="2026-01-01")
    for today, first in (("2027-03-15", "2027-07-01"), ("2027-10-15", "2028-07-01")):
        rule = "calendar:interval=12,first=7"
        plan = wtmaint.advise("grouping/farm-3", state, today, rule, episodes=5).tables["plan"]
        assert plan["date"].iloc[0] == first


def test_a_crews_plan_gives_each_job_its_mean_length():
    write("state.csv", HEADER + "A,,yes\nB,,yes\nC,,yes\n")
    changes = {"turbines": 3, "days": 40, "corrective.mean_days": 10}
    results = wtmaint.advise("crews/farm-50", "state.csv", TODAY, "never", set=changes, episodes=5)
    assert results.tables["plan"]["date"].tolist() == ["2027-05-17", "2027-05-27", "2027-06-06"]


def test_a_state_that_the_scenario_cannot_mean_is_refused(refused):
    write("state.csv", "turbine,component,failed\nT1,major replacement,yes\n")
    idle = "--set turbines=1 --set vessels.hlv.count=0 --set components.4.rate_per_year=0"
    message = refused(f"advise farm/reference --state state.csv {idle}")
    assert "line 2: `major replacement` could never be repaired: there is no `hlv`" in message
    write("state.csv", "turbine,RUL (months)\nT1,6\n")
    assert "in months" in refused("advise crews/farm-50 --state state.csv --set turbines=1")
    cable = "{name: cable, life: {shape: 2, scale_years: 9}, hours: 1, technicians: 1, vessel: ctv}"
    write("farm.yaml", f"extends: farm/reference\nturbines: 1\nshared_assets: [{cable}]\n")
    write("state.csv", "turbine,component,last_renewed\nT1,manual reset,\n")
    assert "`cable` wears, and has no row" in refused("advise farm.yaml --state state.csv")


def test_doing_nothing_is_not_compared_with_itself():
    scenario = wtmaint.load("grouping/farm-12", SHORT["grouping"], episodes=20)
    state = state_of(scenario, 12, last_renewed="2026-01-01")
    advised = wtmaint.advise(scenario, state, "2027-01-01", "never")
    assert advised["policy"].str.partition(":")[0].tolist() == ["never", "calendar"]
    assert advised.finding.count("eplacing only what fails") == 1


def test_a_farms_p50_and_p90_are_of_the_whole_calendar_years_ahead():
    write("state.csv", "turbine,component,failed\nA,manual reset,no\n")
    changes = {"turbines": 1, "years": 2}
    advised = wtmaint.advise(
        "farm/reference", "state.csv", TODAY, "on-failure", set=changes, episodes=5
    )
    lenders = advised.tables["lenders"].set_index("metric")
    assert set(lenders["years"]) == {1}
    budget = advised.tables["budget"].set_index("year")
    assert lenders.loc[["opex", "lost_revenue"], "mean"].sum() == pytest.approx(
        budget["mean"][2028]
    )


def test_ordinary_practice_is_not_compared_with_itself():
    write("state.csv", "turbine,component,failed\nA,manual reset,no\n")
    changes = {"turbines": 1, "years": 1}
    advised = wtmaint.advise(
        "farm/reference", "state.csv", TODAY, "on-failure", set=changes, episodes=5
    )
    assert advised["policy"].tolist() == ["never", "on-failure"]
    assert advised.finding.startswith("Chartering each vessel as soon as a job waits is ordinary")


@pytest.mark.parametrize("model", MODELS)
def test_the_output_says_when_each_failure_is_seen_to(model):
    scenario = wtmaint.load(MODELS[model].example, SHORT[model], episodes=5)
    state = pd.read_csv(
        state_of(scenario, scenario.state_form().turbines or 2, last_renewed="2026-10-01")
    ).assign(failed="no")
    state.loc[0, "failed"] = "yes"
    state.to_csv("state.csv", index=False)
    advised = wtmaint.advise(scenario, "state.csv", "2027-01-01", RULES[model])
    plan, (turbine, part) = advised.tables["plan"], state.loc[0, ["turbine", "component"]]
    day = plan[(plan["turbine"] == str(turbine)) & (plan["component"] == part)]["date"].min()
    when = "today" if day == "2027-01-01" else f"on {day}"
    assert advised.notes[0] == f"What has failed is seen to: {turbine} {part} {when}."


def test_a_rule_that_waits_for_calm_days_serves_every_turbine_in_the_plan():
    scenario = wtmaint.load(wtmaint.init("farm"), {"years": 1}, episodes=2)
    rule = "seasonal:jobs=3,max_wait_days=400,months=4,wind_ms=7,renew=200"
    state = state_of(scenario, 50, last_renewed="2026-01-01")
    plan = wtmaint.advise(scenario, state, "2027-01-01", rule).tables["plan"]
    assert (plan["action"] == "service").sum() == 50
