"""Plans that can be worked out by hand, and the cases in which little or nothing can be planned."""

import numpy as np
import pandas as pd
import pytest
import yaml

from tests.helpers import write
from tests.models.farm.by_hand import BOAT, CRANE, TUG, outcome, towed, whole_days
from tests.models.farm.scheduling.checker import with_minutes
from tests.models.farm.scheduling.weeks import (
    CALM,
    LATE_COST,
    RESET,
    ROUGH,
    TODAY,
    day,
    fair_week,
)

ONE_TEAM = {"technicians": {"count": 2}, "components": [RESET]}


def work(results):
    columns = ["date", "turbine", "job", "start", "end"]
    return list(results.tables["schedule"][columns].itertuples(index=False, name=None))


def reasons(results):
    return results.tables["left_over"]["reason"].tolist()


def test_a_repair_costs_its_downtime_and_the_trip():
    boat = BOAT | {"cost_per_hour": 30}
    results = fair_week(("T2", "reset"), vessels={"boat": boat, "crane": CRANE}).plan()
    assert work(results) == [(day(0), "T2", "reset", "08:30", "12:30")]
    plan = results.tables["summary"].iloc[-1]
    assert plan[["mean", "lost_revenue", "vessel_cost"]].tolist() == pytest.approx([1310, 1250, 60])


def test_the_times_are_those_of_the_simulator():
    week = fair_week(("T1", "reset"), ("T2", "reset"), turbines=2, components=[RESET])
    simulated = outcome(week.farm | {"service": None}, fails_at=[1, 2])["visits"]
    planned = with_minutes(week.plan().tables["schedule"])
    assert (planned[["since", "until"]] / 60).to_numpy().tolist() == [
        [start, end] for *_, start, end in simulated
    ]


def test_service_waits_for_low_wind():
    results = fair_week(("T1", "service"), lulls=whole_days(2)).plan()
    assert work(results) == [(day(2), "T1", "service", "08:30", "14:30")]
    assert results.tables["summary"]["mean"].tolist() == pytest.approx([600, 0])
    assert "the wind is low" in results.tables["schedule"].loc[0, "reason"]


def test_two_jobs_on_a_turbine_share_a_visit():
    boat = BOAT | {"cost_per_hour": 30}
    orders = ("T1", "service", {"hours_left": 3}), ("T1", "reset")
    results = fair_week(*orders, vessels={"boat": boat, "crane": CRANE}).plan()
    assert work(results) == [
        (day(0), "T1", "reset", "08:30", "12:30"),
        (day(0), "T1", "service", "12:30", "15:30"),
    ]
    assert results.tables["summary"]["visits"].iloc[-1] == 1


def test_oldest_first_goes_by_raised_and_the_plan_by_cost():
    orders = ("T2", "reset", {"raised": day(-1)}), ("T1", "service", {"raised": day(-9)})
    results = fair_week(*orders, **ONE_TEAM).plan()
    assert [row[:2] for row in work(results)] == [(day(0), "T2"), (day(1), "T1")]
    assert results.tables["summary"]["gain"].tolist() == pytest.approx([0, 2400])


def test_priority_decides_between_alike_orders():
    orders = ("T1", "reset", {"priority": 0}), ("T2", "reset", {"priority": 1})
    assert [row[1] for row in work(fair_week(*orders, **ONE_TEAM).plan())] == ["T2", "T1"]


def test_a_cable_goes_first_for_the_turbines_behind_it():
    cable = RESET | {"name": "cable", "turbines": "2..4", "rate_per_year": 0.1}
    week = fair_week(("T1", "reset"), ("cable", "cable"), shared_assets=[cable], **ONE_TEAM)
    results = week.plan()
    assert [row[:2] for row in work(results)] == [(day(0), "cable"), (day(1), "T1")]
    assert results.tables["summary"]["mean"].iloc[-1] == pytest.approx(3 * 1250 + 3650)


def test_work_waits_for_its_parts_and_its_charter():
    week = fair_week(("T1", "reset", {"parts_arrive": day(2)}), ("T2", "lift"))
    week.booked = {"crane": range(1, 3)}
    assert work(week.plan()) == [
        (day(1), "T2", "lift", "00:00", "10:00"),
        (day(2), "T1", "reset", "08:30", "12:30"),
    ]


def test_a_past_due_order_is_late_from_today():
    results = fair_week(("T1", "service", {"due": day(-30)})).plan()
    assert work(results) == [(day(0), "T1", "service", "08:30", "14:30")]
    assert results.tables["summary"]["lateness"].iloc[-1] == pytest.approx(LATE_COST * 14.5 / 24)
    assert "30 days past due" in results.tables["schedule"].loc[0, "reason"]


def test_an_order_that_cannot_be_done_is_left_over_with_its_reason():
    components = [
        RESET,
        RESET | {"name": "crowd", "technicians": 8},
        RESET | {"name": "lift", "vessel": "crane"},
        towed(5) | {"name": "tow"},
    ]
    orders = [(f"T{k}", job) for k, job in enumerate(("crowd", "lift", "tow", "reset"), 1)]
    week = fair_week(
        *orders,
        ("T5", "reset", {"parts_arrive": day(20)}),
        components=components,
        vessels={"boat": BOAT, "crane": CRANE, "tug": TUG},
        technicians={"count": [9, 9, 9, 9, 4, 9, 9, 9, 9, 9, 9, 9]},
        port={"berths": 1, "technicians": 4},
    )
    results = week.plan()
    assert [row[1] for row in work(results)] == ["T4"]
    causes = ("needs 8 technicians", "not on charter", "tugs or the port", "arrive on 23 May")
    for cause, reason in zip(causes, reasons(results), strict=True):
        assert cause in reason


def test_chance_is_the_share_of_members_that_allow_a_visit():
    week = fair_week(("T1", "reset"), days=1)
    results = week.plan(week.ensemble([CALM, CALM, ROUGH, CALM, CALM]))
    assert results.tables["schedule"]["chance"].tolist() == [0.8]


def test_the_first_day_does_what_a_storm_in_some_members_would_make_dear():
    """Tomorrow's lull saves 300, but in two members of five it comes with a storm."""
    orders = (
        ("T1", "service", {"due": day(1), "hours_left": 3}),
        ("T2", "service", {"hours_left": 3}),
    )
    week = fair_week(*orders, days=2, lulls=whole_days(1))
    assert [row[0] for row in work(week.plan())] == [day(1), day(1)]
    storm = np.repeat([CALM, ROUGH], 24)
    results = week.plan(week.ensemble([week.wave] * 3 + [storm] * 2), late_cost=200)
    assert [row[:2] for row in work(results)] == [(day(0), "T1"), (day(1), "T2")]
    assert results.tables["schedule"]["chance"].tolist() == [1, 0.6]


def command(week, forecast=None, today=TODAY):
    write("farm.yaml", yaml.safe_dump(week.farm))
    pd.DataFrame(week.orders, columns=["turbine", "job"]).to_csv("orders.csv", index=False)
    (week.forecast() if forecast is None else forecast).to_csv("forecast.csv", index=False)
    return f"schedule farm.yaml --orders orders.csv --forecast forecast.csv --today {today}"


def words(text):
    return " ".join(text.split())


def test_a_run_has_a_sheet_for_each_vessel_and_day_and_a_figure_that_can_be_redrawn(cli):
    ended = cli(command(fair_week(("T1", "repair"), ("T2", "reset"))))
    sheets = sorted(ended.folder.glob("sheets/*"))
    assert [sheet.name for sheet in sheets] == [f"{day(0)}-boat.txt", f"{day(1)}-boat.txt"]
    assert "`boat` has no `cost_per_hour`" in words(ended.out)
    assert "Out at 07:00 and back by 19:00, with 2 teams and 5 technicians" in sheets[0].read_text()
    (figure,) = ended.folder.rglob("schedule.png")
    figure.unlink()
    assert cli(f"plot {ended.folder}").status == 0
    assert figure.is_file()


def test_an_order_that_loses_the_only_lull_to_another_is_told_so():
    orders = ("T1", "service", {"hours_left": 9}), ("T2", "service", {"hours_left": 9})
    results = fair_week(*orders, days=1, lulls=whole_days(0), **ONE_TEAM).plan()
    assert reasons(results) == ["the hours that suit it go to work that saves more"]


def test_the_finding_opens_with_the_plan_and_its_saving(cli):
    ended = cli(command(fair_week(("T1", "service"), lulls=whole_days(2))) + " --no-figures")
    opening = "A plan that begins on Wednesday 5 May 2027 with 1 visit costs 600 EUR less than"
    assert opening in words(ended.out)


def test_a_week_of_storms_plans_nothing(cli):
    ended = cli(command(fair_week(("T1", "reset"), days=7, rough=range(168))))
    assert "No work is planned in the 7 days from Monday 3 May 2027" in words(ended.out)
    assert "no weather window" in ended.out
    # It stands for these 7 days, for 7 more, and for half a day of work. One late day is added.
    assert ended.summary["mean"].tolist() == pytest.approx([2400 * 15.5] * 2)


def test_no_orders_need_no_plan(cli):
    ended = cli(command(fair_week()))
    assert "There are no orders" in ended.out
    assert pd.read_csv(ended.folder / "schedule.csv").empty


def test_an_unknown_turbine_and_job_are_refused_together(refused):
    message = words(refused(command(fair_week(("T1", "reset"), ("T7", "reset"), ("T2", "rest")))))
    for said in ("orders.csv, line 3", "no turbine", "T1 to T6", "line 4", "`reset`"):
        assert said in message


@pytest.mark.parametrize(
    ("today", "said"), [(day(3), "stale: it ends on 2027-05-05"), (day(-1), "begins on 2027-05-03")]
)
def test_a_forecast_must_have_today(refused, today, said):
    message = words(refused(command(fair_week(("T1", "reset")), today=today)))
    assert said in message
    assert f"--today {TODAY}" in message


def test_an_old_and_short_forecast_is_used_with_warnings(cli):
    line = command(fair_week(("T1", "reset"), days=4), today=day(2))
    ended = cli(f"{line} --days 7 --no-figures")
    assert "may be stale" in words(ended.err)
    assert "the plan has 2 days and not 7" in words(ended.err)
    assert pd.read_csv(ended.folder / "schedule.csv")["date"].tolist() == [day(2)]


def test_no_work_is_planned_in_hours_that_the_forecast_lacks():
    week = fair_week(("T1", "reset"))
    forecast = week.forecast().drop(range(9, 20))
    assert work(week.plan(forecast)) == [(day(1), "T1", "reset", "08:30", "12:30")]


def test_waves_are_needed_only_where_they_limit_the_work(cli, refused):
    week = fair_week(("T1", "reset"))
    windy = week.forecast().drop(columns="wave_m")
    assert "no waves, which limit the work of" in words(refused(command(week, windy)))
    week.farm["vessels"]["boat"] = BOAT | {"wave_m": None, "wind_ms": 15}
    assert cli(command(week, windy)).summary["finished"].tolist() == [1, 1]
