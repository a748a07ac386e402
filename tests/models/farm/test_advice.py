"""The plan and the budget that `advise` gives for a farm, worked out by hand."""

import numpy as np
import pandas as pd
import pytest

import wtmaint
from tests.helpers import write
from tests.models.farm.by_hand import ALL_DAY, BOAT, CRANE, JOB, TUG, farm, towed
from wtmaint.output import plancharts

HEADER = "turbine,component,failed,last_serviced"


@pytest.mark.parametrize("hourly_prices", [False, True])
def test_the_cost_of_waiting_follows_the_season_and_the_fault(hourly_prices):
    """In December the price is double, and the boat can sail only on every third day."""
    rough = [hour for hour in range(334 * 24, 8760) if (hour // 24 - 335) % 3]
    cable = JOB | {"name": "cable", "rate_per_year": 1e-9}
    scenario = farm([{}, {"derate": 0.25}, {"vessel": "barge"}], rough, turbines=3, years=0.02)
    scenario |= {"vessels": {"boat": BOAT, "barge": {}}, "shared_assets": [cable]}
    scenario["site"]["price_per_mwh"] = [100] * 11 + [200]
    if hourly_prices:
        times = pd.date_range("2021-01-01", periods=8760, freq="h")
        prices = pd.DataFrame({"time": times, "price": np.where(times.month == 12, 200, 100)})
        scenario["site"]["price_per_mwh"] = str(write("prices.csv", prices.to_csv(index=False)))
    rows = ["turbine,component,failed", *(f"T{k},part {k},yes" for k in range(3)), ",cable,yes"]
    state = write("state.csv", "\n".join(rows))

    def costs(today):
        plan = wtmaint.advise(scenario, state, today, "on-failure", episodes=2).tables["plan"]
        return plan.set_index("component")["cost_of_waiting"].sort_index().tolist()

    assert costs("2027-08-10") == pytest.approx([3 * 2400, 2400, 600, 2400])
    # Each vessel's last wait ends at noon on 1 January, when the price has fallen again.
    by_boat = (9 * 3 * 4800 + 2.5 * 4800 + 0.5 * 2400) / 10
    by_barge = (30 * 4800 + 0.5 * 4800 + 0.5 * 2400) / 31
    assert costs("2027-12-10") == pytest.approx([3 * by_boat, by_boat, by_boat / 4, by_barge])


def advice(scenario, rows, today):
    state = write("state.csv", "\n".join([HEADER, *rows]))
    results = wtmaint.advise(scenario, state, today, "on-failure", episodes=2)
    plan = results.tables["plan"]
    days = (pd.to_datetime(plan["date"]) - pd.Timestamp(today)).dt.days
    return plan.assign(day=days).fillna({"turbine": ""}), results


def test_the_plan_has_each_phase_and_each_service_on_its_day():
    phases = [
        {"name": "prepare", "hours": 3, "vessel": "boat"},
        {"name": "lift", "hours": 6, "vessel": "crane"},
    ]
    gearbox = {"name": "gearbox", "technicians": 2, "phases": phases, "parts": 5000}
    bearing = towed(20, name="bearing", parts=70_000)
    yaw = towed(2, 5, name="yaw", parts=900)
    layout = [{"name": name, "x_km": 0, "y_km": k} for k, name in enumerate(["A", "B", "C"])]
    services = [
        JOB | {"name": "oil", "assets": "C", "every_days": 20, "parts": 10},
        JOB | {"name": "bolts", "assets": "C", "first_due": "03-11", "parts": 30},
    ]
    scenario = farm([gearbox, bearing, yaw], turbines=3, layout=layout, service=services)
    scenario["vessels"] = {"boat": BOAT, "crane": CRANE, "tug": TUG}
    scenario["port"] = {"technicians": 4, "shift": ALL_DAY}
    rows = ["C,gearbox,no,2027-02-25", "B,bearing,yes,", "B,yaw,yes,", "A,gearbox,yes,"]
    plan, results = advice(scenario, rows, "2027-03-01")

    columns = ["day", "turbine", "component", "expected_cost"]
    # The tow ends at noon, and the port does `yaw` before the turbine leaves at 10:00 on day 1.
    assert sorted(plan[columns].round().itertuples(index=False, name=None)) == sorted(
        [
            (0, "", "crane", 10_007),
            (0, "A", "gearbox", 5000 + 300),
            (0, "B", "bearing", 70_000 + 1000),
            (0, "B", "yaw", 900 + 200),
            (0, "B", "bearing", 2000),
            (1, "B", "bearing", 1000),
            (1, "C", "oil", 10 + 400),
            (5, "A", "gearbox", 600),
            (10, "C", "bolts", 30 + 400),
            (21, "C", "oil", 10 + 400),
        ]
    )
    (budget,) = results.tables["budget"].itertuples()
    bills = 10_007 + 5000 + 70_000 + 900 + 2 * 10 + 30
    assert budget.mean == pytest.approx(bills + 100 * (5 * 24 + 6 + 44 + 3 * 4))
    assert budget.expected_parts == 3


def test_the_notes_give_the_last_phase_and_the_plan_names_each_means():
    phases = [
        {"name": "prepare", "hours": 3, "technicians": 2, "vessel": "boat"},
        {"name": "lift", "hours": 6, "technicians": 0, "vessel": "crane"},
    ]
    reset = {"name": "reset", "vessel": "none", "technicians": None}
    scenario = farm([{"name": "gearbox", "phases": phases}, reset], turbines=2)
    plan, results = advice(scenario, ["A,gearbox,yes,", "B,reset,yes,"], "2027-03-01")
    seen_to = "A gearbox today (its last phase begins on 2027-03-06) and B reset today"
    assert seen_to in results.notes[0]
    assert set(plan.loc[plan["action"] == "repair", "reason"]) == {
        "has failed; prepare: 2 technicians, by boat",
        "has failed; lift: by crane",
        "has failed; remotely",
    }


def test_a_substation_and_a_cable_of_the_layout_can_have_failed():
    layout = [
        {"name": "OSS", "kind": "substation"},
        {"name": "A", "upstream": "OSS"},
        {"name": "B", "upstream": "OSS"},
    ]
    parts = [
        {},
        {"name": "transformer", "assets": "substation"},
        {"name": "fault", "assets": "cable"},
    ]
    scenario = farm(parts, layout=layout, turbines=2)
    sound = ["A,part 0,no,", "B,part 0,no,"]
    # The boat's first team works from 8:30 to 12:30.
    for row, stopped in (("OSS,transformer,yes,", 2), ("Cable of A,fault,yes,", 1)):
        plan, results = advice(scenario, [*sound, row], "2027-03-01")
        assert plan["turbine"].str.lower().tolist() == [row.split(",")[0].lower()]
        assert results.tables["budget"]["mean"].sum() == pytest.approx(stopped * 1250)
        assert "today" in results.notes[0]
    with pytest.raises(wtmaint.InputError, match=r"(?s)line 4.*`A` has no `fault`.*`cable of A`"):
        advice(scenario, [*sound, "A,fault,yes,"], "2027-03-01")


@pytest.mark.slow
def test_campaign_is_the_default_and_renews_a_worn_part():
    """A new gearbox would outlast the horizon, but this one is about to fail."""
    gearbox = {"name": "gearbox", "life": {"shape": 30, "scale_years": 10}, "parts": 500_000}
    scenario = farm([gearbox | {"preventive": {"hours": 4, "parts": 100}}])
    state = write("state.csv", "turbine,last_renewed\nA,2017-01-01")
    results = wtmaint.advise(scenario, state, "2027-03-01", episodes=20)
    assert results["policy"][1].startswith("campaign:")
    assert results.tables["plan"]["action"].tolist() == ["renew"]
    assert any("Let idle vessels renew gearbox" in note for note in results.notes)


def test_the_figures_leave_out_no_kind_of_cost_or_of_work():
    costs = {f"cost_{k}": [k + 1.0] for k in range(10)}
    totals = dict.fromkeys(["mean", "p10", "p50", "p90", "expected_parts"], 55.0)
    budget = pd.DataFrame({"year": [2027], **totals, **costs, "currency": "EUR"})
    (axes,) = plancharts.budget({"budget": budget}).axes
    assert sum(bar.get_height() for bar in axes.patches) == 55
    plan = pd.DataFrame({"date": "2027-03-01", "turbine": "A", "action": list(costs)})
    (axes,) = plancharts.plan({"plan": plan}).axes
    assert len(axes.lines) == 10
