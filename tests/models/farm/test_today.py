"""What a state file and the booked charters say of a farm, and the plan that follows, by hand."""

import json

import pandas as pd
import pytest

import wtmaint
from tests.helpers import write
from tests.models.farm.by_hand import ALL_DAY, BOAT, CRANE, TUG, farm, towed

TODAY = "2027-03-01"
LIFT = {"name": "gearbox", "vessel": "crane", "hours": 6}
"""The crane costs 1000 a day and a fee of 7. It comes after 5 days, and stays for 10."""


def advice(scenario, header, *rows, policy="on-failure", **flags):
    """The plan as (day, turbine or vessel, action), the costs by kind, and all the results."""
    state = write("state.csv", "\n".join([f"turbine,component,{header}", *rows]))
    results = wtmaint.advise(scenario, state, TODAY, policy, episodes=2, **flags)
    plan = results.tables["plan"]
    days = (pd.to_datetime(plan["date"]) - pd.Timestamp(TODAY)).dt.days
    where = plan["turbine"].where(plan["turbine"] != "", plan["component"])
    costs = results.tables["budget"].sum(numeric_only=True).round(6)
    return list(zip(days, where, plan["action"], strict=True)), costs, results


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("failed,failed_on", "yes,2027-02-21"),
        ("Failure date,Failed", "21.02.2027,"),
        ("failed,note", "2027-02-21 14:30,"),
        ("Down since,note", "46439,"),
    ],
)
def test_a_failure_has_waited_since_its_date(header, cells):
    patient = "batch:jobs=9,max_wait_days=10"
    plan, _, results = advice(farm([LIFT]), header, f"A,gearbox,{cells}", policy=patient)
    assert plan == [(2, "crane", "charter"), (7, "A", "repair")]
    assert results.tables["plan"]["reason"][1].startswith("failed on 2027-02-21")


@pytest.mark.parametrize(
    ("level", "counted", "days"),
    [
        # The failures were 25, 12 and 3 days ago, and a part takes 20 days.
        (0, "", [0, 8, 17]),
        (0, "0", [0, 8, 17]),
        (0, "2", [0, 0, 17]),
        (1, "", [0, 0, 8]),
        (1, "0", [0, 8, 17]),
        (2, "", [0, 0, 0]),
        (2, "2", [0, 0, 8]),
    ],
)
def test_the_oldest_failure_gets_the_first_part(level, counted, days):
    scenario = farm([{"name": "pump", "parts_lead_days": 20, "spares": level}], turbines=3)
    rows = ["C,pump,2027-02-26,", "A,pump,2027-02-04,", f"B,pump,2027-02-17,{counted}"]
    plan, _, _ = advice(scenario, "failed_on,spares", *rows)
    assert sorted(plan) == [(day, name, "repair") for day, name in zip(days, "ABC", strict=True)]


def test_missing_spares_are_on_order_and_cost_no_holding_until_they_come():
    pump = {"name": "pump", "parts_lead_days": 20, "spares": 3, "parts": 3650}
    scenario = farm([pump, {"name": "fan", "stock": "pump"}], holding_rate=0.1)
    _, costs, _ = advice(scenario, "failed,In stock", "A,pump,no,", ",fan,,1")
    assert costs["stock_cost"] == 40 + 2 * 20
    plan, costs, results = advice(scenario, "failed,spares", "A,fan,yes,", ",pump,,0")
    assert plan == [(20, "A", "repair")]
    assert "its part comes on 2027-03-21" in results.tables["plan"]["reason"][0]
    assert costs["stock_cost"] == 3 * 20


@pytest.mark.parametrize(
    ("hours_left", "phases", "hours_down"),
    [
        (
            9,
            ["prepare", "lift"],
            21 * 24 + 6,
        ),  # It awaits its part, and the crane follows a day later.
        (7, ["prepare", "lift"], 5 * 24 + 6),
        (6, ["lift"], 5 * 24 + 6),
        (2.5, ["lift"], 5 * 24 + 2.5),
    ],
)
def test_hours_left_are_counted_from_the_end_of_the_last_phase(hours_left, phases, hours_down):
    steps = [
        {"name": "prepare", "hours": 3, "vessel": "boat"},
        {"name": "lift", "hours": 6, "vessel": "crane"},
    ]
    scenario = farm([{"name": "gearbox", "technicians": 2, "phases": steps, "parts_lead_days": 20}])
    _, costs, results = advice(scenario, "failed,Hours left", f"A,gearbox,yes,{hours_left}")
    repairs = results.tables["plan"].query("action == 'repair'")
    assert repairs["reason"].str.extract(r"(\w+):")[0].tolist() == phases
    assert repairs["expected_cost"].sum() == pytest.approx(100 * hours_left)
    assert costs["lost_revenue"] == 100 * hours_down


def towing(turbines=1):
    parts = [towed(20, 5, 3, name="bearing"), towed(2, name="yaw")]
    port = {"technicians": 4, "shift": ALL_DAY}
    return farm(parts, vessels={"boat": BOAT, "tug": TUG}, port=port, turbines=turbines)


@pytest.mark.parametrize(
    ("hours_left", "hours_down"),
    [(23, 2 + 10 + 20 + 10 + 3), (9, 6 + 10 + 3), (3, 10 + 3), (2, 2 + 2)],
)
def test_hours_left_may_put_a_turbine_in_port(hours_left, hours_down):
    _, costs, _ = advice(towing(), "failed,hours_left", f"A,bearing,yes,{hours_left}")
    assert costs["lost_revenue"] == 100 * hours_down


def test_a_turbine_in_port_keeps_the_berth():
    plan, _, _ = advice(towing(2), "failed,hours_left", "A,bearing,yes,22", "B,yaw,yes,")
    # A leaves at 19:00, and the tug has reconnected it by 8:00 on the next day.
    assert next(day for day, turbine, _ in plan if turbine == "B") == 1


@pytest.mark.parametrize(
    ("booked", "repair", "hire", "fees"),
    [
        (["crane=2027-03-03"], 2, 10, 1),
        (["Crane=2027-03-09..2027-03-11"], 8, 3, 1),
        (["crane=2027-03-21+2", "crane=2027-03-01+1"], 0, 3, 2),
        (["crane=2027-02-25"], 0, 6, 0),
        (["crane=..2027-03-02"], 0, 2, 0),
    ],
)
def test_a_booked_charter_comes_and_is_paid(booked, repair, hire, fees):
    plan, costs, results = advice(farm([LIFT]), "failed", "A,gearbox,yes", booked=booked)
    assert [job for job in plan if job[2] != "booked"] == [(repair, "A", "repair")]
    assert (costs["vessel_cost"], costs["charter_fees"]) == (1000 * hire, 7 * fees)
    listed = results.tables["plan"].query("action == 'booked'")["expected_cost"]
    assert (len(listed), listed.sum()) == (len(booked), 1000 * hire + 7 * fees)


@pytest.mark.parametrize(
    "text",
    [
        "vessel,first,last,days\ncrane,,2027-03-02,\ncrane,2027-03-09,,3\ncrane,2027-03-20,,",
        "Ship;Start date;End date\nCrane;20.03.2027;\n"
        "crane;25.2.2027;2.3.2027\ncrane;9.3.2027;11.3.2027",
    ],
)
def test_a_table_books_charters(text):
    _, _, results = advice(farm([LIFT]), "failed", "A,gearbox,no", booked=write("b.csv", text))
    assert results.tables["plan"][["date", "reason"]].to_numpy().tolist() == [
        ["2027-03-01", "it is on site until 2027-03-02"],
        ["2027-03-09", "it arrives, and stays until 2027-03-11"],
        ["2027-03-20", "it arrives, and stays until 2027-03-29"],
    ]


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("crane,,,3", "has no date"),
        ("crane,2027-03-09,2027-03-11,2", "its dates make 3 days"),
        ("crane,2027-03-09,,0.5", "not a whole number"),
        ("crain,2027-03-09,,", "unknown vessel"),
    ],
)
def test_a_wrong_row_of_bookings_is_refused(row, message):
    table = write("b.csv", f"vessel,first,last,days\n{row}")
    with pytest.raises(wtmaint.InputError, match=f"line 2.*{message}"):
        advice(farm([LIFT]), "failed", "A,gearbox,no", booked=table)


@pytest.mark.parametrize(("booked", "repair"), [("03-26", 25), ("03-27", 5)])
def test_a_vessel_is_ordered_ahead_of_its_booking_only_if_that_pays(booked, repair):
    """A charter costs 10,007, and the fault loses 480 a day, which is 10,080 in 21 days."""
    scenario = farm([LIFT | {"derate": 0.2}])
    plan, _, _ = advice(scenario, "failed", "A,gearbox,yes", booked=f"crane=2027-{booked}")
    assert (repair, "A", "repair") in plan


def test_a_job_file_books_a_charter(cli):
    write("farm.yaml", json.dumps(farm([LIFT])))
    write("state.csv", "turbine,failed\nA,yes")
    line = f"advise farm.yaml --state state.csv --today {TODAY} --policy never --episodes 2"
    write("jobs.yaml", f"jobs: [{{name: a, run: {line} --booked crane=2027-03-04}}]")
    (run,) = cli("batch jobs.yaml --no-figures").summary["run"]
    assert pd.read_csv(f"{run}/plan.csv")["date"].tolist() == ["2027-03-04"] * 2


@pytest.mark.parametrize(
    ("booked", "message"),
    [
        (["crane"], "not a vessel with its dates"),
        (["crane=2027-03-05+"], "not a vessel with its dates"),
        (["crain=2027-03-05"], "Did you mean `crane`"),
        (["boat=2027-03-05"], "`boat` has no `charter`"),
        (["crane=03/04/2027"], "could be two"),
        (["crane=2027-03-05..2027-03-04"], "ends before it begins"),
        (["crane=2027-02-19"], "ended on 2027-02-28"),
        (["crane=2027-03-14", "crane=2027-03-05"], "03-14: it overlaps .* until 2027-03-14"),
        (["crane=2027-04-10"], "after the horizon"),
        (["crane=2027-03-23"], "outside the season"),
    ],
)
def test_an_impossible_booking_is_refused(booked, message):
    scenario = farm([LIFT], vessels={"boat": BOAT, "crane": CRANE | {"months": "1..3"}})
    with pytest.raises(wtmaint.InputError, match=message):
        advice(scenario, "failed", "A,gearbox,no", booked=booked)


@pytest.mark.parametrize(
    ("header", "rows", "message"),
    [
        ("failed_on", ["A,pump,2027-03-02"], "line 2.*lies in the future"),
        ("failed,failed_on", ["A,pump,no,2027-02-02"], "line 2.*contradicts the column `failed`"),
        ("failed,last_renewed", ["A,pump,2027-02-02,2027-02-03"], "renewed after it failed"),
        ("failed,hours_left", ["A,pump,no,2"], "has not failed"),
        ("failed,hours_left", ["A,pump,yes,0"], "has 0 hours left"),
        ("failed,hours_left", ["A,pump,yes,4.5"], "4.5 hours left, of 4 in all"),
        ("failed,Work left (days)", ["A,pump,yes,2"], "said to be in days"),
        ("spares", ["A,pump,0.5"], "not a whole number"),
        ("spares", ["A,pump,1", ",pump,0"], "line 3.*1 spare in line 2"),
        ("spares", ["A,pump,2"], "(?s)keeps 1.*components.pump.spares=2"),
        ("failed,spares", ["A,pump,no,", ",pump,yes,1"], "line 3: the row names no turbine"),
    ],
)
def test_a_contradiction_is_refused(header, rows, message):
    scenario = farm([{"name": "pump", "parts_lead_days": 20, "spares": 1}])
    with pytest.raises(wtmaint.InputError, match=message):
        advice(scenario, header, *rows)


def test_no_more_lies_in_port_than_there_is_room_for():
    with pytest.raises(wtmaint.InputError, match=r"line 3.*`B` is in port, which is full"):
        advice(towing(2), "failed,hours_left", "A,bearing,yes,9", "B,yaw,yes,1")
    with pytest.raises(wtmaint.InputError, match="`A` is in port for another job"):
        advice(towing(), "failed,hours_left", "A,bearing,yes,9", "A,yaw,yes,1")
