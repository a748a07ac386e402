"""Following the advice of each refusal and warning of `fit` gives the right result."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
import pytest

from tests.lifetimes.fleets import NEW, Fleet, assert_is_right, saved, simulate

FARM = simulate({"gearbox": (3, 5), "pump": (1.5, 4)})
GEARBOX = FARM.only("gearbox")
PLANNED = simulate({"gearbox": (3, 5)}, renew_at_years=5)
YEARLY = simulate({"filter": (3, 1.3)}, renew_at_years=1, years=6)
RANDOM = simulate({"pump": (1, 3), "fan": (1, 0.5)}, turbines=100, days_apart=15)
SPARSE = simulate({"gearbox": (2, 11)}, turbines=60)
UNLIKE = simulate({"Nordvik": (4, 1), "Sudvik": (4, 8)})
ONE_TURBINE = simulate({"turbine": (1.5, 0.3)}, turbines=1)
BLADES = simulate({"A": (4, 3), "B": (4, 3), "C": (4, 3)})
BRIEF = simulate({"fuse": (3, 0.012)}, turbines=2, years=0.3)

LOG, FLAGS = FARM.log, FARM.flags
UNTIL = f"--until {FARM.until.date()}"
SINCE = f"--since {NEW.date()}"
DAYS, FAILED = GEARBOX.parts["days"], GEARBOX.parts["failed"]
AGES = GEARBOX.ages.drop(columns="component")
ALL_FAILED = GEARBOX.parts[FAILED]
REGISTER = FARM.register


@dataclass
class Advice:
    """Fitting `records` with `flags` prints `says`. To follow that is to add the flags `then`,
    to `drop` others, or to fit the `mended` records.
    """

    records: pd.DataFrame | str
    flags: str
    says: str
    truth: Fleet | pd.DataFrame
    then: str = ""
    mended: pd.DataFrame | None = None
    drop: str = ""


def flag(records, flags, advised, truth):
    """Advice that spells out the very flags to add."""
    return Advice(records, flags, advised, truth, then=advised)


def coded(header, failed, survived):
    return pd.DataFrame({"days": DAYS, header: np.where(FAILED, failed, survived)})


def with_cell(table, column, value, row=3):
    changed = table.astype({column: object})
    changed.iloc[row, table.columns.get_loc(column)] = value
    return changed


def with_rows(table, **values):
    return pd.concat([table, table.head(1).assign(**values)])


def as_one_part(fleet):
    return fleet.parts.assign(component="all")


def ending(fleet, date):
    """The true lives, had the records ended earlier."""
    parts = fleet.parts[fleet.parts["installed"] < date]
    days = (parts["ended"].clip(upper=pd.Timestamp(date)) - parts["installed"]).dt.days
    return parts.assign(days=days, failed=parts["failed"] & (parts["ended"] <= date))


def every(days, **values):
    """A row for each of the farm's gearboxes, at regular dates."""
    dates = pd.date_range(NEW + pd.Timedelta(days=days), FARM.until, freq=f"{days}D")
    rows = pd.merge(pd.DataFrame({"date": dates}), LOG[["turbine"]].drop_duplicates(), how="cross")
    return rows.assign(component="gearbox", **values)


def commissioned(fleet):
    dates = fleet.parts.groupby("turbine")["installed"].min()
    return fleet.log.assign(commissioned=fleet.log["turbine"].map(dates))


def lives_between(fleet):
    """The lives of a single part that is renewed at each of a turbine's events."""
    ends = fleet.parts.sort_values("ended").drop_duplicates(["turbine", "ended"])
    starts = ends.groupby("turbine")["ended"].shift(fill_value=NEW)
    return ends.assign(component="all", days=(ends["ended"] - starts).dt.days)


def running_totals(parts):
    return parts[["turbine"]].assign(days=(parts["ended"] - NEW).dt.days, failed=parts["failed"])


def quiet_at_first(fleet, days):
    """The fleet, had none of its first parts aged for some time."""
    parts = fleet.parts
    delay = pd.Timedelta(days=days)
    is_first = parts["installed"] == NEW
    parts = parts.assign(
        installed=parts["installed"].where(is_first, parts["installed"] + delay),
        ended=parts["ended"] + delay,
        days=parts["days"] + days * is_first,
    )
    return Fleet(parts, fleet.turbines, fleet.until + delay)


SUDDEN = quiet_at_first(simulate({"gearbox": (1.3, 4)}, years=4), days=2500)
TWINS = simulate({"left": (1, 4), "right": (1, 4)})
ALARMS = every(2, kind="failure").query("turbine in ['T01', 'T02']")
WITH_ALARMS = pd.concat([LOG.assign(code=900), ALARMS.assign(code=ALARMS.index % 7)]).drop(
    columns="kind"
)
REPEATED = pd.concat([LOG, LOG.assign(date=LOG["date"] + pd.Timedelta(days=2))])
FOLLOWED_UP = pd.concat(
    [LOG, LOG.assign(date=LOG["date"] + pd.to_timedelta(9 + LOG.index % 20, "D"))]
)
MONTHLY = pd.concat([GEARBOX.log.assign(trips=1), every(30, trips=0)]).drop(columns="kind")
SERVICED = pd.concat([LOG, every(365, kind="PM")])
SIDE_BY_SIDE = BLADES.parts[BLADES.parts["installed"] == NEW].assign(component="blade")
STOPPED_EARLY = LOG[LOG["date"] <= "2016-12-31"]
WITH_GAP = LOG[~LOG["date"].between("2016-01-01", "2018-06-30")]
LAST_BEFORE_GAP = str(LOG["date"][LOG["date"] < "2016-01-01"].max().date())
LAST_BEFORE_STOP = str(STOPPED_EARLY["date"].max().date())
STOPPED_TEST = GEARBOX.parts.assign(days=DAYS.clip(upper=1500), failed=FAILED & (DAYS < 1500))
STOPPED_TEST = STOPPED_TEST[STOPPED_TEST["failed"] | (STOPPED_TEST["days"] == 1500)]
WATCHED = pd.DataFrame({"from": DAYS // 3, "to": DAYS, "event": FAILED * 1})
BETWEEN = GEARBOX.parts.assign(lower=DAYS // 3, failed=True)
COUNTED = ALL_FAILED.assign(days=ALL_FAILED["days"] // 200 * 200 + 200)
NUMBERED = AGES.assign(number=700 + 3 * np.arange(len(AGES)))
DAY_FIRST = simulate({"gearbox": (3, 5)})
DAY_FIRST.parts = ALL_FAILED[ALL_FAILED["installed"] == NEW].assign(
    ended=lambda parts: parts["ended"].map(lambda date: date.replace(day=min(date.day, 12))),
    days=lambda parts: (parts["ended"] - NEW).dt.days,
)
SLASHED = pd.DataFrame(
    {"installed": "01/01/2010", "removed": DAY_FIRST.parts["ended"].dt.strftime("%d/%m/%Y")}
)

FLAG_ADVICE = {
    "a unit": Advice(
        AGES, "--unit decades", "years", GEARBOX, "--unit days", drop="--unit decades"
    ),
    "a role": Advice(
        AGES,
        "--column tme=days",
        "Did you mean `time`",
        GEARBOX,
        "--column time=days",
        drop="--column tme=days",
    ),
    "a column": Advice(
        AGES,
        "--column time=dys",
        "Did you mean `days`",
        GEARBOX,
        "--column time=days",
        drop="--column time=dys",
    ),
    "a meaning": Advice(
        coded("status", "bust", "0"),
        "--kind bust=failur",
        "Did you mean `failure`",
        GEARBOX,
        "--kind bust=failure",
        drop="--kind bust=failur",
    ),
    "a pair": Advice(
        AGES,
        "--column days",
        "--column time=Age",
        GEARBOX,
        "--column time=days",
        drop="--column days",
    ),
    "a date": Advice(LOG, f"{FLAGS} --since 1/2/2010", "as in 2020-03-31", FARM, SINCE),
    "a log's flag on ages": Advice(AGES, SINCE, "Leave that out", GEARBOX, drop=SINCE),
    "dates as numbers": Advice(
        LOG.assign(date=(LOG["date"] - pd.Timestamp("1899-12-30")).dt.days).rename(
            columns={"date": "time"}
        ),
        FLAGS,
        "--column date=NAME",
        FARM,
        "--column date=time",
    ),
    "words without a column": Advice(
        coded("how", 7, 18),
        "--kind 7=failure --kind 18=survived",
        "--column kind=NAME",
        GEARBOX,
        "--column kind=how",
    ),
}

AGE_ADVICE = {
    "no age": Advice(
        AGES.rename(columns={"days": "x"}),
        "--unit days",
        "--column time=NAME",
        GEARBOX,
        "--column time=x",
    ),
    "start and stop": Advice(
        WATCHED.set_axis(["start", "stop", "event"], axis=1),
        "--unit days",
        "--column entry=NAME",
        GEARBOX.parts.assign(entry=DAYS // 3),
        "--column time=stop --column entry=start",
    ),
    "no bounds": Advice(
        WATCHED[["from", "to"]].set_axis(["a", "b"], axis=1),
        "--unit days",
        "--column lower=NAME --column upper=NAME",
        BETWEEN,
        "--column lower=a --column upper=b",
    ),
    "watched between two ages": flag(
        WATCHED,
        "--unit days",
        "--column entry=from --column time=to",
        GEARBOX.parts.assign(entry=DAYS // 3),
    ),
    "failed between two ages": flag(WATCHED, "--unit days", "--column status=none", BETWEEN),
    "two ages": Advice(
        AGES.assign(age=DAYS % 17), "", "--column time=NAME", GEARBOX, "--column time=days"
    ),
    "an age beside a follow-up time": Advice(
        AGES.rename(columns={"days": "futime"}).assign(age=DAYS % 17),
        "--unit days",
        "--column time=NAME",
        GEARBOX,
        "--column time=futime",
    ),
    "1 and 2, as in R": Advice(
        coded("status", 2, 1), "", "each of `2`, `1`", GEARBOX, "--kind 2=failure --kind 1=survived"
    ),
    "half of 1 and 2": Advice(
        coded("status", 2, 1), "--kind 2=failure", "each of `1`", GEARBOX, "--kind 1=survived"
    ),
    "1 and 2 the other way": Advice(
        coded("status", 1, 2), "", "--kind 'WORD=MEANING'", GEARBOX, "--kind 2=survived"
    ),
    "T and F": Advice(
        coded("event", "T", "F"), "--kind T=failure", "each of `F`", GEARBOX, "--kind F=survived"
    ),
    "failure modes": Advice(
        coded("Mode", "Mode " + (DAYS % 3).astype(str), "Censored"),
        "",
        "the word * stands",
        GEARBOX,
        "--kind '*=failure'",
    ),
    "words for a censored column": Advice(
        coded("censored", 1, 2), "", "--kind", GEARBOX, "--kind 1=failure --kind 2=survived"
    ),
    "another column's words": Advice(
        coded("how", 1, 0).assign(status="audited"),
        "",
        "--column status=NAME",
        GEARBOX,
        "--column status=how",
    ),
    "codes for failed": flag(coded("E", 1, 0), "", "--column status=E", GEARBOX),
    "codes for running": flag(
        coded("Still OK?", "no", "yes"), "", '--column "censored=Still OK?"', GEARBOX
    ),
    "codes for something else": flag(
        ALL_FAILED[["days"]].assign(batch=DAYS % 2), "", "--column status=none", ALL_FAILED
    ),
    "`censor` for failed": flag(coded("censor", 1, 0), "", "--column status=censor", GEARBOX),
    "`censor` for running": flag(coded("censor", 0, 1), "", "--column censored=censor", GEARBOX),
    "reversed codes": flag(
        STOPPED_TEST[["days"]].assign(status=~STOPPED_TEST["failed"] * 1),
        "",
        "--column censored=status",
        STOPPED_TEST,
    ),
    "strange words": Advice(
        coded("End", "kaput", "heel"),
        "",
        "--column status=NAME",
        GEARBOX,
        "--column status=End --kind kaput=failure --kind heel=survived",
    ),
    "nothing censored": flag(ALL_FAILED[["days"]], "", "--column status=none", ALL_FAILED),
    "present ages": Advice(
        GEARBOX.parts[["turbine"]].assign(age_days=DAYS), "", "no verdict", GEARBOX, mended=AGES
    ),
    "short lives": flag(BRIEF.ages, "", "--column time=days", BRIEF),
    "repair times": Advice(
        LOG.drop(columns="date").assign(hours=LOG.index % 30 + 1),
        "",
        "A log needs a column of dates",
        FARM,
        FLAGS,
        mended=LOG.assign(hours=LOG.index % 30 + 1),
    ),
    "running totals": Advice(
        running_totals(GEARBOX.parts),
        "",
        "subtract from each age",
        GEARBOX,
        mended=GEARBOX.parts[["turbine", "days", "failed"]],
    ),
    "ages that happen to rise": flag(
        GEARBOX.parts.sort_values(["turbine", "days"])[["turbine", "days", "failed"]],
        "",
        "--column time=days",
        GEARBOX,
    ),
    "counts of failures": flag(
        COUNTED["days"].value_counts().rename("Failures").reset_index(),
        "",
        "--column count=Failures",
        COUNTED,
    ),
    "counts of failures and of survivors": Advice(
        pd.crosstab(DAYS, FAILED)
        .set_axis(["Rest", "Failures"], axis=1)
        .reset_index()
        .assign(Failures=lambda table: 2 * table["Failures"], Rest=lambda table: 2 * table["Rest"]),
        "",
        "--column survivors=NAME",
        pd.concat([GEARBOX.parts] * 2),
        "--column failures=Failures --column survivors=Rest",
    ),
    "durations": flag(
        pd.DataFrame({"duration": ALL_FAILED["days"] / 365, "event": 1}),
        "",
        "--column time=duration",
        ALL_FAILED,
    ),
    "removed, for no stated reason": Advice(
        coded("Status", "Removed", "Running"),
        "",
        "each of `Removed`",
        GEARBOX,
        "--kind Removed=failure",
    ),
    "serial numbers": flag(NUMBERED, "", "--column count=none", GEARBOX),
    "an unstated unit": flag(
        AGES.assign(days=DAYS * 24).rename(columns={"days": "time"}), "", "--unit hours", GEARBOX
    ),
    "cycles": Advice(
        AGES.rename(columns={"days": "Life (cycles)"}),
        "",
        "Convert the ages to time",
        GEARBOX,
        mended=AGES,
    ),
    "several units": Advice(
        AGES.assign(unit=np.where(DAYS % 2, "h", "d")),
        "",
        "Use one",
        GEARBOX,
        mended=AGES.assign(unit="d"),
    ),
    "dead on arrival": Advice(
        with_rows(AGES, days=0, status=1), "", "Leave out", GEARBOX, mended=AGES
    ),
    "two makes apart": flag(
        UNLIKE.ages.rename(columns={"component": "make"}), "", "--column component=make", UNLIKE
    ),
    "two makes together": flag(
        UNLIKE.ages.rename(columns={"component": "make"}),
        "",
        "--column component=none",
        as_one_part(UNLIKE),
    ),
    "a nameless part": Advice(
        with_cell(FARM.ages, "component", "n/a"),
        "",
        "Write the part's name",
        FARM,
        mended=FARM.ages,
    ),
    "a nameless part among one kind": flag(
        with_cell(GEARBOX.ages, "component", ""), "", "--column component=none", GEARBOX
    ),
}

LOG_ADVICE = {
    "no turbine": Advice(
        LOG.assign(turbine=LOG["turbine"].str[1:]).rename(columns={"turbine": "pad"}),
        FLAGS,
        "--column turbine=NAME",
        FARM,
        "--column turbine=pad",
    ),
    "one turbine": flag(ONE_TURBINE.log[["date"]], f"{SINCE} {UNTIL}", "--turbines 1", ONE_TURBINE),
    "the wrong turbine": Advice(
        LOG.assign(turbine=LOG.index, pad=LOG["turbine"]),
        FLAGS,
        "--column turbine=NAME",
        FARM,
        "--column turbine=pad",
    ),
    "a nameless turbine": Advice(
        with_cell(LOG, "turbine", ""), FLAGS, "Write the turbine's name", FARM, mended=LOG
    ),
    "two dates": Advice(
        LOG.rename(columns={"date": "Fault date"}).assign(
            **{"Invoice date": LOG["date"] + pd.Timedelta(days=200)}
        ),
        FLAGS,
        "--column date=NAME",
        FARM,
        "--column 'date=Fault date'",
    ),
    "a bad date": Advice(
        with_cell(LOG, "date", "soon"), FLAGS, "Write dates as in", FARM, mended=LOG
    ),
    "no start": Advice(LOG, UNTIL, "without --since", FARM, SINCE),
    "turbines without a start": Advice(
        SPARSE.log, f"{UNTIL} --turbines 60", "Give --since", SPARSE, SINCE
    ),
    "turbines without events": Advice(
        SPARSE.log, f"{SINCE} {UNTIL}", "give --turbines", SPARSE, "--turbines 60"
    ),
    "no end": Advice(LOG, f"{SINCE} --turbines 30", "--until changes that", FARM, UNTIL),
    "a quiet start": flag(SUDDEN.log, SUDDEN.flags, "--log-starts 2010-01-01", SUDDEN),
    "parts of one law": Advice(
        TWINS.log.rename(columns={"component": "thing"}),
        FLAGS,
        "--column component=NAME",
        TWINS,
        "--column component=thing",
    ),
    "an early end": flag(
        STOPPED_EARLY, FLAGS, f"--until {LAST_BEFORE_STOP}", ending(FARM, LAST_BEFORE_STOP)
    ),
    "a gap": flag(WITH_GAP, FLAGS, f"--until {LAST_BEFORE_GAP}", ending(FARM, LAST_BEFORE_GAP)),
    "turbines that began one by one": Advice(
        RANDOM.log, RANDOM.flags, "add a column `commissioned`", RANDOM, mended=commissioned(RANDOM)
    ),
    "two commissioning dates": flag(
        with_cell(commissioned(FARM), "commissioned", "2011-01-01"),
        FLAGS,
        "--column installed=none",
        FARM,
    ),
    "order types": Advice(
        pd.concat([LOG.assign(kind="PM01"), every(365, kind="PM02")]).rename(
            columns={"kind": "Order Type"}
        ),
        FLAGS,
        "each of `PM01`, `PM02`",
        FARM,
        "--kind PM01=failure --kind PM02=ignore",
    ),
    "a mark for planned work": Advice(
        PLANNED.log.assign(Planned=(PLANNED.log["kind"] == "preventive") * 1).drop(columns="kind"),
        FLAGS,
        "--kind 'WORD=MEANING'",
        PLANNED,
        "--kind 0=failure --kind 1=preventive",
    ),
    "kinds of something else": flag(
        LOG.assign(kind=np.where(LOG.index % 2, "V90", "V80")), FLAGS, "--column kind=none", FARM
    ),
    "kinds under a strange header": Advice(
        PLANNED.log.assign(z=(PLANNED.log["kind"] == "failure") * 1).drop(columns="kind"),
        FLAGS,
        "--column kind=NAME",
        PLANNED,
        "--column kind=z",
    ),
    "a yearly service": flag(SERVICED, FLAGS, "--kind 'PM=ignore'", FARM),
    "a yearly renewal": flag(YEARLY.log, YEARLY.flags, "--kind 'preventive=preventive'", YEARLY),
    "alarms with a code": Advice(
        WITH_ALARMS,
        FLAGS,
        "--kind '*=ignore'",
        FARM,
        "--column kind=code --kind 900=failure --kind '*=ignore'",
    ),
    "alarms": Advice(pd.concat([LOG, ALARMS]), FLAGS, "Keep only the rows", FARM, mended=LOG),
    "repeated orders": Advice(REPEATED, FLAGS, "remove them", FARM, mended=LOG),
    "strange parts": flag(
        UNLIKE.log.rename(columns={"component": "thing"}), FLAGS, "--column component=thing", UNLIKE
    ),
    "three blades": Advice(
        BLADES.log.assign(position=BLADES.log["component"], component="blade"),
        FLAGS,
        "add it to the names under `component`",
        BLADES,
        mended=BLADES.log.assign(component="blade " + BLADES.log["component"]),
    ),
    "three blades as one part": flag(
        BLADES.log.assign(position=BLADES.log["component"], component="blade"),
        FLAGS,
        "--column component=component",
        lives_between(BLADES),
    ),
    "parts in remarks": Advice(
        LOG.assign(
            text=LOG["component"].replace("pump", "yaw pump")
            + " swapped, order "
            + LOG.index.astype(str)
        ).drop(columns="component"),
        FLAGS,
        "Add a column `component`",
        FARM,
        mended=LOG,
    ),
    "remarks about one part": flag(
        GEARBOX.log.drop(columns="component").assign(
            text=lambda log: np.where(log.index % 2, "gearbox swapped", "noise near generator")
        ),
        FLAGS,
        "--column component=none",
        GEARBOX,
    ),
    "planned work in remarks": Advice(
        SERVICED.assign(
            text=SERVICED["kind"].map({"PM": "Did the annual check", "failure": "It broke"})
        ).drop(columns="kind"),
        FLAGS,
        "Remove the rows that are no failures",
        FARM,
        mended=LOG,
    ),
    "failures found by inspection": flag(
        LOG.drop(columns="kind").assign(
            text=np.where(LOG.index % 2, "Found at inspection", "Tripped")
        ),
        FLAGS,
        "--column kind=none",
        FARM,
    ),
    "a nameless part": Advice(
        with_cell(LOG, "component", "NA"), FLAGS, "Write the part's name", FARM, mended=LOG
    ),
    "no part named": flag(
        GEARBOX.log.assign(component=""), FLAGS, "--column component=none", GEARBOX
    ),
    "a misspelt part": Advice(
        with_cell(LOG, "component", "gearbx"),
        FLAGS,
        "If it means `gearbox`, write that",
        FARM,
        mended=LOG,
    ),
    "monthly reports": Advice(
        MONTHLY,
        FLAGS,
        "--kind 'WORD=failure' --kind '*=ignore'",
        GEARBOX,
        "--column kind=trips --kind 1=failure --kind '*=ignore'",
    ),
    "orders some weeks later": Advice(FOLLOWED_UP, FLAGS, "Keep only the rows", FARM, mended=LOG),
    "years for dates": Advice(
        LOG.assign(date=LOG["date"].dt.strftime("%Y-01-01")),
        FLAGS,
        "each with its exact date",
        FARM,
        mended=LOG,
    ),
    "a list of turbines": Advice(
        commissioned(FARM).drop(columns="date"),
        FLAGS,
        "the date of a failure",
        FARM,
        mended=commissioned(FARM),
    ),
}

REGISTER_ADVICE = {
    "no dates": Advice(
        REGISTER.rename(columns={"installed": "a", "removed": "b"}),
        UNTIL,
        "--column installed=NAME --column removed=NAME",
        FARM,
        "--column installed=a --column removed=b",
    ),
    "no removal": Advice(
        REGISTER.rename(columns={"removed": "b"}),
        f"{UNTIL} --column installed=installed",
        "--column removed=NAME",
        FARM,
        "--column removed=b",
    ),
    "two removals": Advice(
        REGISTER.assign(scrapped=REGISTER["removed"]),
        UNTIL,
        "--column removed=NAME",
        FARM,
        "--column removed=removed",
    ),
    "the order of dates": Advice(
        SLASHED,
        "--column status=none",
        "--date-order day-first",
        DAY_FIRST,
        "--date-order day-first",
    ),
    "no end": Advice(REGISTER, "", "--until changes that", FARM, UNTIL),
    "turbines": Advice(
        REGISTER, f"{UNTIL} --turbines 30", "Leave it out", FARM, drop="--turbines 30"
    ),
    "original parts": Advice(
        REGISTER.assign(installed=REGISTER["installed"].where(REGISTER["installed"] > NEW)),
        UNTIL,
        "give --since",
        FARM,
        SINCE,
    ),
    "a failure without a date": Advice(
        with_cell(REGISTER, "removed", "", row=0), UNTIL, "Write the date", FARM, mended=REGISTER
    ),
    "dead on arrival": Advice(
        with_rows(REGISTER, removed=NEW), UNTIL, "Leave out", FARM, mended=REGISTER
    ),
    "vague reasons": Advice(
        REGISTER.replace({"reason": {"failure": "Removed"}}),
        UNTIL,
        "--kind 'WORD=MEANING'",
        FARM,
        "--kind Removed=failure",
    ),
    "reasons under a strange header": Advice(
        PLANNED.register.assign(z=PLANNED.parts["failed"] * 1).drop(columns="reason"),
        UNTIL,
        "--column kind=NAME",
        PLANNED,
        "--column kind=z",
    ),
    "no survivors listed": Advice(
        REGISTER.dropna(), UNTIL, "Add the parts that still run", FARM, mended=REGISTER
    ),
    "no survivors": flag(
        GEARBOX.register[FAILED].query("installed == @NEW"),
        "",
        "--column status=none",
        ALL_FAILED.query("installed == @NEW"),
    ),
    "a log with commissioning dates": flag(
        commissioned(FARM).rename(columns={"date": "Failure date"}),
        UNTIL,
        '--column "date=Failure date"',
        FARM,
    ),
    "parts side by side": flag(
        replace(BLADES, parts=SIDE_BY_SIDE).register,
        f"{UNTIL} --column status=none",
        "--column installed=installed",
        SIDE_BY_SIDE,
    ),
}

TABLES = {"flag": FLAG_ADVICE, "ages": AGE_ADVICE, "log": LOG_ADVICE, "register": REGISTER_ADVICE}
CASES = {f"{sort}: {name}": case for sort, cases in TABLES.items() for name, case in cases.items()}


@pytest.mark.slow
@pytest.mark.parametrize("name", CASES)
def test_following_the_advice_gives_the_right_result(name, cli):
    case = CASES[name]
    first = cli(f"fit {saved(case.records)} {case.flags} --no-figures")
    assert case.says in " ".join((first.err + first.out).split())

    records = case.records if case.mended is None else case.mended
    flags = case.flags.replace(case.drop, "")
    second = cli(f"fit {saved(records)} {flags} {case.then} --no-figures")
    truth = case.truth.parts if isinstance(case.truth, Fleet) else case.truth
    assert_is_right(second.summary, truth)


@pytest.mark.parametrize(
    "name",
    [
        "ages: `censor` for failed",
        "ages: strange words",
        "ages: present ages",
        "ages: repair times",
        "ages: running totals",
        "log: an early end",
        "log: a gap",
        "log: repeated orders",
        "log: orders some weeks later",
        "ages: durations",
        "log: parts in remarks",
        "log: planned work in remarks",
        "register: no survivors listed",
    ],
)
def test_doubtful_records_get_no_verdict(name, cli):
    case = CASES[name]
    summary = cli(f"fit {saved(case.records)} {case.flags} --no-figures").summary
    assert summary["verdict"].str.startswith("no verdict").all()
