"""One fleet's records, as other programs and books lay them out, give the fit to its true lives."""

import numpy as np
import pandas as pd
import pytest

from tests.lifetimes.fleets import assert_is_right, saved, simulate

FARM = simulate({"gearbox": (3, 5), "pump": (1.5, 4)})
PLANNED = simulate({"gearbox": (3, 5), "pump": (1.5, 4)}, renew_at_years=5)
GEARBOX = FARM.only("gearbox")
STAGGERED = simulate({"gearbox": (3, 5)}, days_apart=40)
UNTIL = f"--until {FARM.until.date()}"
DAYS = GEARBOX.parts["days"]
FAILED = GEARBOX.parts["failed"]


def later(dates, days):
    return dates + pd.Timedelta(days=days)


def sap(fleet):
    log = fleet.log
    orders = pd.DataFrame(
        {
            "Order": 4_000_000 + log.index,
            "Maint. activity type": log["kind"].map(
                {"failure": "Breakdown", "preventive": "Planned exchange"}
            ),
            "Functional Location": "NS1-" + log["turbine"] + "-" + log["component"].str.upper(),
            "Malfunction Start": log["date"].dt.strftime("%d.%m.%Y"),
            "Actual Finish": later(log["date"], 3).dt.strftime("%d.%m.%Y"),
            "Actual Work (h)": "6,5",
            "System Status": "TECO CNF",
        }
    )
    deleted = orders.head(5).assign(
        **{"Malfunction Start": "01.06.2012", "System Status": "REL DLFL"}
    )
    return pd.concat([orders, deleted]).to_csv(index=False, sep=";")


def maximo(fleet):
    log = fleet.log
    orders = pd.DataFrame(
        {
            "WONUM": 1000 + log.index,
            "SITEID": "NORTH",
            "LOCATION": "WF-" + log["turbine"],
            "FAILURECODE": log["component"].str.upper(),
            "WORKTYPE": np.where(log.index % 3, "CM", "EM"),
            "STATUS": "CLOSE",
            "REPORTDATE": log["date"],
            "ACTFINISH": later(log["date"], 2),
        }
    )
    services = orders.head(40).assign(WORKTYPE="PM", FAILURECODE="")
    cancelled = orders.tail(4).assign(STATUS="CAN", REPORTDATE=pd.Timestamp("2013-03-03"))
    return pd.concat([orders, services, cancelled])


def logbook(fleet):
    log = fleet.log
    return pd.DataFrame(
        {
            "Turbine_ID": log["turbine"],
            "Component": log["component"].str.upper(),
            "Timestamp": log["date"].dt.strftime("%Y-%m-%dT00:00:00+00:00"),
            "Remarks": log["component"] + " damaged",
        }
    )


def machines(fleet):
    log = fleet.log
    return pd.DataFrame(
        {
            "datetime": log["date"],
            "machineID": log["turbine"].str[1:].astype(int),
            "failure": log["component"].map({"gearbox": "comp1", "pump": "comp2"}),
        }
    )


def equipment_numbers(fleet):
    log = fleet.log
    numbers = log.groupby(["turbine", "component"]).ngroup() + 10_000
    return log.drop(columns="turbine").assign(Asset=numbers)


ONE_TURBINE = simulate({"turbine": (1.5, 0.3)}, turbines=1)


def stops(fleet):
    dates = fleet.log["date"]
    outages = pd.DataFrame(
        {
            "Timestamp start": dates,
            "Timestamp end": later(dates, 1),
            "Duration": "24:00:00",
            "Status": "Stop",
            "Code": 3110,
            "Service contract category": "Electrical error (24)",
            "IEC category": "Forced outage",
        }
    )
    others = [
        outages.assign(**{"Timestamp end": "-", "Status": "Warning", "IEC category": category})
        for category in ("", "Full Performance", "Scheduled Maintenance", "Technical Standby")
    ]
    title = "# Exported for a test\n#\n# Turbine: Gull 1\n# Time zone: UTC\n#\n"
    return title + pd.concat([outages, *others]).to_csv(index=False)


def ages(time="days", values=DAYS, **columns):
    return pd.DataFrame({time: values, **columns})


def status(header, failed, survived):
    return ages(**{header: np.where(FAILED, failed, survived)})


def tallies():
    return pd.crosstab(DAYS, FAILED).set_axis(["Suspensions", "Failures"], axis=1).reset_index()


def with_commissioning_rows(fleet):
    dates = fleet.parts.groupby("turbine")["installed"].min().rename("date").reset_index()
    return pd.concat([dates.assign(kind="commissioned"), fleet.log])


def renamed(table, **names):
    return table.rename(columns=names)


CASES = {
    "SAP PM orders": (sap(PLANNED), PLANNED.flags, PLANNED),
    "Maximo work orders": (maximo(FARM), FARM.flags + " --kind EM=failure", FARM),
    "a failure logbook": (logbook(FARM), FARM.flags, FARM),
    "machines whose failures name the part": (machines(FARM), FARM.flags, FARM),
    "equipment numbers for turbines": (equipment_numbers(FARM), FARM.flags, FARM),
    "a turbine's stops": (stops(ONE_TURBINE), ONE_TURBINE.flags.split(" --turb")[0], ONE_TURBINE),
    "a log in German": (
        renamed(FARM.log, turbine="WEA", component="Bauteil", date="Datum", kind="Art"),
        FARM.flags,
        FARM,
    ),
    "a log without one usual header": (
        PLANNED.log.set_axis(["Where", "What", "Seen", "Why"], axis=1),
        PLANNED.flags,
        PLANNED,
    ),
    "a log with downtimes and a status": (
        FARM.log.drop(columns="kind").assign(hours=np.arange(len(FARM.log)) % 40, event="failure"),
        FARM.flags,
        FARM,
    ),
    "a log with the turbines' make, and the date of export": (
        FARM.log.assign(Type="V90", **{"Export date": "2024-05-06"}).rename(
            columns={"date": "Noticed", "kind": "Outcome"}
        ),
        FARM.flags,
        FARM,
    ),
    "a log with commissioning rows": (with_commissioning_rows(STAGGERED), UNTIL, STAGGERED),
    "coded equipment": (
        renamed(FARM.log, component="Equipment").replace({"gearbox": "MDK", "pump": "MDX"}),
        FARM.flags,
        FARM,
    ),
    "names with full stops and wide letters": (
        FARM.log.mask(
            (FARM.log.index % 3 == 0)[:, None] & (FARM.log == "pump"), "\uff50ump."
        ).assign(kind="Failure."),
        FARM.flags,
        FARM,
    ),
    "a register in a spreadsheet's days": (
        FARM.register.assign(
            **{
                name: (FARM.register[name] - pd.Timestamp("1899-12-30")).dt.days.astype("Int64")
                for name in ("installed", "removed")
            }
        ),
        UNTIL,
        FARM,
    ),
    "a register": (PLANNED.register, UNTIL, PLANNED),
    "a register without reasons": (
        renamed(
            FARM.register.drop(columns="reason"), installed="Install date", removed="Failure date"
        ),
        UNTIL,
        FARM,
    ),
    "a register whose open end is the year 9999": (
        renamed(PLANNED.register, installed="Valid from", removed="Valid to")
        .astype({"Valid to": str})
        .fillna("9999-12-31"),
        UNTIL,
        PLANNED,
    ),
    "start and end dates with a status": (
        FARM.parts[["component", "installed", "ended"]]
        .set_axis(["Part", "Start date", "End date"], axis=1)
        .assign(Status=np.where(FARM.parts["failed"], "Failed", "In service")),
        "",
        FARM,
    ),
    "ages beside their dates": (FARM.ages.assign(date=FARM.parts["ended"]), "", FARM),
    "lifelines' T and E": (ages("T", event_observed=FAILED), "--unit days", GEARBOX),
    "F and S": (status("State F or S", "F", "S"), "", GEARBOX),
    "F and C under any header": (status("Flag", "F", "C"), "", GEARBOX),
    "words under `censored`": (status("Censored", "Failed", "Suspended"), "", GEARBOX),
    "ticks under `censored`": (status("Censored", "", "x"), "", GEARBOX),
    "words beside a constant event": (
        status("End", "failed", "running").assign(event="failure"),
        "",
        GEARBOX,
    ),
    "plus signs": (ages(values=DAYS.astype(str) + np.where(FAILED, "", "+")), "", GEARBOX),
    "tallies": (tallies(), "", GEARBOX),
    "counts": (
        ages(status=FAILED).value_counts().rename("No. of units").reset_index(),
        "",
        GEARBOX,
    ),
    "equal bounds with a status": (
        pd.DataFrame(
            {"Lower": DAYS, "Upper": DAYS, "Censoring": np.where(FAILED, "Exact", "Right")}
        ),
        "--unit days",
        GEARBOX,
    ),
    "bounds with stars": (
        pd.DataFrame({"From (days)": DAYS, "To (days)": np.where(FAILED, DAYS, "*")}),
        "",
        GEARBOX,
    ),
    "hours to failure": (ages("Hours to failure", DAYS * 24, failed=FAILED), "", GEARBOX),
    "minutes": (ages("Time (min)", DAYS * 1440, failed=FAILED), "", GEARBOX),
    "thousands of hours": (ages("Age (1000 h)", DAYS * 0.024, failed=FAILED), "", GEARBOX),
    "a power of ten": (ages("Life [10^4 hours]", DAYS * 0.0024, failed=FAILED), "", GEARBOX),
    "a column of units": (ages("age", DAYS * 24, unit="h", failed=FAILED), "", GEARBOX),
}


@pytest.mark.slow
@pytest.mark.parametrize("name", CASES)
def test_an_export_is_read_rightly(name, cli):
    records, flags, fleet = CASES[name]
    assert_is_right(cli(f"fit {saved(records)} {flags} --no-figures").summary, fleet.parts)


def test_a_left_censored_unit_failed_before_its_age(cli):
    is_left = FAILED & (DAYS < 1200)
    words = np.select([is_left, FAILED], ["Left", "Failed"], "Right")
    records = ages(values=DAYS.mask(is_left, 1200), Censoring=words)
    truth = GEARBOX.parts.assign(days=records["days"], lower=DAYS.mask(is_left, 0))
    assert_is_right(cli(f"fit {saved(records)} --no-figures").summary, truth)


def test_a_register_that_starts_late_is_truncated(cli):
    start = pd.Timestamp("2016-01-01")
    is_listed = FARM.parts["ended"] >= start
    command = f"fit {saved(FARM.register[is_listed])} {UNTIL} --no-figures"
    assert "give that date, as in --log-starts 2016-" in cli(command).err
    entry = (start - FARM.parts["installed"]).dt.days.clip(lower=0)
    truth = FARM.parts.assign(entry=entry)[is_listed]
    assert_is_right(cli(f"{command} --log-starts 2016-01-01").summary, truth)
