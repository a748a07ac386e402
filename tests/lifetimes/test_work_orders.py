"""Repairs and renewals, registers, jobs and published rates, in logs whose answers are known."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import wtmaint
from tests.helpers import write
from tests.lifetimes.workorders import NEW, drawn, turbines

UNTIL = "2024-01-01"
REGISTER = """turbine,component,commissioned,installed,removed,reason
A1,gearbox,2020-01-01,2020-01-01,2022-02-20,failure
A1,gearbox,2020-01-01,2022-02-20,,
A2,gearbox,2021-01-01,2021-01-01,,
A3,gearbox,2022-01-01,2022-01-01,,
"""
YEARS = (1461 + 1095 + 730) / 365
ORDERS = """turbine,component,date,finished,hours,parts
A1,gearbox,2021-03-01,2021-03-02,4,100
A1,gearbox,2022-01-10,2022-02-21,90,500000
A1,gearbox,2022-02-19,2022-02-19,6,300
A2,gearbox,2023-05-01,2023-05-03,8,200
A2,pitch,2023-12-20,,1,0
A3,pitch,2022-06-01,2022-06-02,5,50
"""


def fit(orders=ORDERS, register=REGISTER, **flags):
    for name, table in (("orders.csv", orders), ("register.csv", register)):
        write(name, table if isinstance(table, str) else table.to_csv(index=False))
    run = wtmaint.fit("orders.csv", register="register.csv", **{"until": UNTIL} | flags)
    return run.set_index("component"), run


def test_the_register_tells_the_replacement_among_a_parts_orders():
    summary, run = fit()
    assert summary[["failures", "effect", "hours", "parts"]].to_dict("split", index=True)[
        "data"
    ] == [
        [3, "repair", 6, 200],
        [1, "renewal", 90, 500_000],
        [2, "renewal", 5, 50],  # The open order is not all booked yet.
    ]
    assert list(summary.index) == ["gearbox", "gearbox replacement", "pitch"]
    assert summary["turbine_years"].tolist() == pytest.approx([YEARS] * 3)
    assert run.tables["state"].fillna("").to_numpy()[:, :5].tolist() == [
        ["A1", "gearbox replacement", "2022-02-21", "no", ""],
        ["A2", "gearbox replacement", "2021-01-01", "no", ""],
        ["A2", "pitch", "", "yes", "2023-12-20"],
        ["A3", "gearbox replacement", "2022-01-01", "no", ""],
    ]


def test_a_failure_that_only_the_register_has_counts_once(caplog):
    register = REGISTER.replace("2021-01-01,,", "2021-01-01,2021-06-01,failure")
    summary, _ = fit(register=register + "A2,gearbox,2021-01-01,2021-06-01,,\n")
    assert summary["failures"].tolist() == [3, 2, 2]
    assert summary["parts"]["gearbox replacement"] == 500_000
    assert "`gearbox` in `A2` on 2021-06-01 has no order in the log" in caplog.text


def test_a_preventive_change_is_no_failure_and_makes_the_part_new():
    register = REGISTER.replace("2021-01-01,,", "2021-01-01,2023-05-02,Campaign")
    register += "A2,gearbox,2021-01-01,2023-05-02,,\n"
    summary, run = fit(register=register, kinds={"campaign": "preventive"})
    assert summary["failures"].tolist() == [3, 1, 2]
    assert summary["survivors"]["gearbox replacement"] == 4
    assert run.tables["state"]["last_renewed"][1] == "2023-05-02"


def test_a_part_that_was_never_changed_has_a_bound_on_its_rate():
    summary, _ = fit(register=REGISTER + "A1,generator,2020-01-01,2020-01-01,,\n")
    found = summary.loc["generator replacement", ["rate_per_year", "rate_high"]].tolist()
    assert found == pytest.approx([0, -np.log(0.025) / YEARS])


def test_the_dates_show_which_of_the_logs_parts_the_register_means():
    orders = ORDERS.replace("gearbox,2022-01-10", "gearbox exchange,2022-01-10")
    register = pd.read_csv(
        write("r.csv", REGISTER.replace("gearbox", "GBX")), parse_dates=[2, 3, 4]
    )
    summary, run = fit(orders, register.to_csv(index=False, date_format="%d/%m/%Y"))
    assert summary["failures"].to_dict() == {"gearbox": 3, "gearbox exchange": 1, "pitch": 2}
    assert summary["effect_from"]["gearbox exchange"] == "register"
    assert "the register's `GBX` is `gearbox exchange`" in " ".join(run.notes)


def test_a_turbine_counts_from_its_commissioning_to_its_removal():
    register = """WTG;Commissioned;Decommissioned
NS1-A01;01.01.2020;
NS1-A02;31.12.2020;
NS1-A03;31.12.2021;31.12.2022
"""
    summary, run = fit(ORDERS + "A3,pitch,2023-06-01,,,\nA2,pitch,2020-06-01,,,\n", register)
    assert summary["failures"]["pitch"] == 2
    assert summary["turbine_years"]["pitch"] == pytest.approx((1461 + 1096 + 365) / 365)
    assert set(run.tables["state"]["turbine"]) == {"NS1-A01", "NS1-A02"}


def test_a_late_log_counts_from_its_start_and_the_register_dates_its_parts():
    summary, run = fit(log_starts="2022-06-01")
    assert summary["failures"].tolist() == [1, 0, 2]
    assert summary["turbine_years"].tolist() == pytest.approx([3 * 579 / 365] * 3)
    assert "components.csv leaves out gearbox replacement" in " ".join(run.notes)


@pytest.mark.parametrize(
    ("orders", "register", "flags", "message"),
    [
        (
            ORDERS.replace("A1", "B7"),
            REGISTER,
            "",
            "line 2, column `turbine`: the register has no turbine `B7`",
        ),
        (ORDERS, REGISTER + "A3,pump,2022-03-01,,,\n", "", "line 6, column `commissioned`"),
        (ORDERS, "turbine,make\nA1,x\n", "", "--column register.commissioned=NAME"),
        (
            ORDERS,
            "turbine,commissioned\nA1,2020-01-01\nA2,\nA3,\n",
            "",
            "no date for `A2` and `A3`",
        ),
        (ORDERS, REGISTER.replace("failure", "Z9"), "", "--column register.kind=NAME"),
        (ORDERS, REGISTER, "--turbines 9", "the register lists 3 turbines"),
        (ORDERS, REGISTER, "--until 2019-01-01", "no turbine is commissioned"),
        (ORDERS, REGISTER, "--effect pitch=new", "unknown effect `new`"),
        (ORDERS, REGISTER, "--technicians pitch=two", "expected a plain number"),
        (ORDERS, REGISTER, "--published carol", "Give `carroll`"),
        (
            ORDERS.replace("gearbox", "G7"),
            "turbine,cod\nA1,2020-01-01\nA2,2020-01-01\nA3,2020-01-01\n",
            "--published carroll",
            "no failure mode has a published rate",
        ),
        (
            ORDERS.replace(",90,", ",-90,"),
            REGISTER,
            "--column hours=hours",
            "line 3, column `hours`",
        ),
        (ORDERS, REGISTER, "--until 2021-02-01", "no failure is left to fit"),
        (REGISTER, ORDERS, "", "Give the work orders first"),
    ],
    ids=lambda value: "" if "\n" in value else value,
)
def test_what_cannot_be_read_is_refused_with_its_remedy(refused, orders, register, flags, message):
    write("orders.csv", orders)
    write("register.csv", register)
    assert message in " ".join(refused(f"fit orders.csv --register register.csv {flags}").split())


@pytest.mark.parametrize(
    ("header", "cells", "flags", "job"),
    [
        ("Repair time (min),Cost (kEUR)", "90,2.5", {}, (1.5, np.nan, 2500)),
        ("Actual work,Total cost,Material cost", "6:30,900,40", {}, (6.5, np.nan, 40)),
        ("Man-hours,Team size,Planned cost", "12,3,70", {}, (4, 3, np.nan)),
        ("Labour hours", "12", {"technicians": 2}, (6, 2, np.nan)),
        ("Labour hours", "12", {}, (np.nan, np.nan, np.nan)),
        ("Hours,Downtime (h)", "41000,30", {}, (np.nan, np.nan, np.nan)),
        ("Tid,Folk", "7,2", {"columns": {"hours": "Tid", "technicians": "Folk"}}, (7, 2, np.nan)),
        ("hours,parts", "7,30", {"hours": 1, "parts": {"pitch": 5}}, (7, np.nan, 5)),
    ],
)
def test_a_job_is_read_under_its_usual_names(header, cells, flags, job):
    rows = "".join(f"A{k},pitch,202{k}-01-15,{cells}\n" for k in (1, 2, 3))
    summary, _ = fit(f"turbine,component,date,{header}\n{rows}", **flags)
    found = summary.loc["pitch", ["hours", "technicians", "parts"]].tolist()
    assert found == pytest.approx(job, nan_ok=True)


def test_one_slip_does_not_rename_a_vessel():
    rows = [f"A1,pitch,202{k}-01-15,{cell}" for k, cell in enumerate(("CTV.", "ctv", "", "ctv"))]
    summary, _ = fit("\n".join(["turbine,component,date,vessel", *rows]))
    assert summary["vessel"]["pitch"] == "ctv"


def test_the_rows_of_one_job_are_summed_and_a_repeated_row_is_not():
    summary, _ = fit(ORDERS + "A3,pitch,2022-06-01,2022-06-02,2,25\n" * 2)
    assert summary.loc["pitch", ["failures", "hours", "parts"]].tolist() == [2, 7, 75]


def test_a_column_that_is_found_unasked_never_stops_a_fit(caplog):
    summary, _ = fit(ORDERS.replace(",200\n", ",under warranty\n"))
    assert summary["parts"].isna().all()
    assert "line 5, column `parts`" in caplog.text


def test_the_ages_at_failure_tell_repairs_from_renewals():
    register = turbines(30, days_apart=20)
    modes = {
        "pump": ("renewal", 2.5, 3),
        "fan": ("repair", 2, 4),
        "valve repair": ("renewal", 3, 2),
    }
    log = drawn(register, UNTIL, modes)
    summary, run = fit(log, register)
    assert summary["effect"].to_dict() == {name: law[0] for name, law in modes.items()}
    assert set(summary["effect_from"]) == {"likelihood"}
    assert summary.loc["fan", ["shape", "scale"]].tolist() == pytest.approx([2, 4], rel=0.15)
    new = register.rename(columns={"commissioned": "date"})
    dates = pd.concat([new, log.query("component == 'valve repair'")]).groupby("turbine")["date"]
    failed = dates.diff().dropna().dt.days / 365
    running = (pd.Timestamp(UNTIL) - dates.max()).dt.days / 365
    shape, _, scale = stats.weibull_min.fit(stats.CensoredData(failed, right=running), floc=0)
    found = summary.loc["valve repair", ["shape", "scale"]].tolist()
    assert found == pytest.approx([shape, scale], rel=1e-3)
    ages = (pd.Timestamp(UNTIL) - register["commissioned"]).dt.days / 365
    assert summary["rate_today"]["fan"] == pytest.approx((2 * ages / 4**2).mean(), rel=0.2)
    assert "The rate rises with age in fan" in run.finding
    table = run.tables["components"].set_index("name")
    assert table["life_shape"].notna().to_dict() == {
        "fan": False,
        "pump": True,
        "valve repair": True,
    }
    assert fit(log, register, effects={"fan": "renewal"})[0]["effect_from"]["fan"] == "flag"


def test_the_trend_of_repairs_is_crows_closed_form():
    register = turbines(8)
    log = drawn(register, UNTIL, {"pitch minor": ("repair", 1.4, 2)}).drop_duplicates()
    summary, run = fit(log, register)
    ages, end = (log["date"] - NEW).dt.days, (pd.Timestamp(UNTIL) - NEW).days
    assert summary["shape"].item() == pytest.approx(len(log) / np.log(end / ages).sum())
    first = run.tables["ageing"].iloc[0]
    assert first["rate_per_year"] * first["turbine_years"] == pytest.approx(
        (ages < 365 * first["to_years"]).sum()
    )


def test_a_plain_log_of_repairs_keeps_its_reading_and_gets_a_warning(caplog):
    drawn(turbines(30), UNTIL, {"fan": ("repair", 2, 4)}).to_csv("log.csv", index=False)
    flags = {"since": NEW.date(), "until": UNTIL, "turbines": 30, "log_starts": NEW.date()}
    assert wtmaint.fit("log.csv", **flags)["effect"].item() == "renewal"
    assert "give --effect 'fan=repair'" in caplog.text
    assert wtmaint.fit("log.csv", **flags, effects="repair")["shape"].item() == pytest.approx(
        2, rel=0.15
    )


def test_a_new_gearbox_makes_its_repairs_young_again():
    orders = "turbine,component,date\n" + "".join(
        f"A1,gearbox {severity},{date}\n"
        for severity, date in (
            ("minor", "2021-01-01"),
            ("replacement", "2022-02-20"),
            *(("minor", f"2022-0{month}-20") for month in range(3, 10)),
            ("minor", "2020-03-01"),
            ("minor", "2020-08-01"),
        )
    )
    by_age = fit(orders)[1].tables["ageing"].query("from_years < 0.75")
    assert (by_age["rate_per_year"] * by_age["turbine_years"]).sum() == pytest.approx(9)


def test_open_orders_are_not_taken_for_a_part_that_wears():
    log = drawn(turbines(30), UNTIL, {"fan": ("repair", 1, 0.3)}).drop_duplicates()
    log["Status"] = np.where(log["date"] > "2023-12-01", "OPEN", "CLOSED")
    log["Closed by"] = np.where(log["date"] > "2023-12-01", "", "night shift")
    log.to_csv("log.csv", index=False)
    run = wtmaint.fit("log.csv", since=NEW.date(), until=UNTIL, turbines=30)
    assert run["shape"].item() == pytest.approx(1, abs=0.1)


def test_a_published_rate_that_the_records_contradict_is_not_used():
    write(
        "theirs.csv", "name,rate_per_year,hours\npitch,0.001,\nGearbox,0.2,\ngearbox major,0.1,20\n"
    )
    summary, run = fit(published="theirs.csv")
    assert summary["rate_per_year"]["pitch"] == pytest.approx(2 / YEARS)
    assert "the records contradict the rate of pitch" in " ".join(run.notes)
    assert summary["rate_per_year"]["gearbox"] == pytest.approx(4 / (YEARS + 5))
    assert summary.loc["gearbox major", ["rate_per_year", "hours"]].tolist() == pytest.approx(
        [1 / (YEARS + 10), 20]
    )


def test_several_columns_name_the_modes_of_a_table_of_ages():
    rows = "".join(f"pump,{side},{age},{int(age < 9)}\n" for side in "AB" for age in (2, 3, 5, 10))
    write("ages.csv", f"part,side,years,failed\n{rows}")
    run = wtmaint.fit("ages.csv", columns={"component": ["part", "side"]})
    assert run.set_index("component")["rate_per_year"].to_dict() == {"pump A": 0.15, "pump B": 0.15}


def test_the_open_orders_are_those_that_no_later_job_has_overtaken():
    orders = """Order no,type,turbine,component,date,finished
007,corrective,A1,pitch,2023-03-01,
008,corrective,A1,pitch,2023-06-01,2023-06-02
009,service,A2,,2023-04-01,2023-04-09
010,service,A3,,2023-12-01,2024-02-01
011,corrective,A2,pitch,2023-12-20,
011,corrective,A2,yaw,2023-12-20,
"""
    _, run = fit(orders, REGISTER.replace("failure", "preventive"))
    assert run.tables["orders"].to_numpy().tolist() == [
        ["010", "A3", "service", "2023-12-01"],
        ["011", "A2", "pitch", "2023-12-20"],
        ["", "A2", "yaw", "2023-12-20"],
    ]
    assert "`service` = service" in " ".join(run.notes)


def test_with_nothing_open_the_orders_are_empty_and_without_end_dates_unknown():
    closed = ORDERS.replace("2023-12-20,,", "2023-12-20,2023-12-21,")
    run = fit(closed, runs_dir="runs", figures=False)[1]
    assert (run.folder / "orders.csv").read_text().split() == ["id,turbine,job,raised"]
    assert "orders" not in fit(closed, columns={"finished": "none"})[1].tables


def test_a_farm_takes_its_turbines_names_and_dates_from_the_fit():
    fit(vessel="ctv", technicians=2, runs_dir="runs", figures=False)
    fitted = {key: {"fit": "latest"} for key in ("layout", "components")}
    farm = wtmaint.load("farm/reference", fitted | {"turbines": 3, "first_year": 2024})
    assert [(row.name, row.commissioned) for row in farm.positions] == [
        ("A1", "2020-01-01"),
        ("A2", "2021-01-01"),
        ("A3", "2022-01-01"),
    ]
