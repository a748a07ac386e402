"""Records with a known truth, written in many ways, are fitted rightly or refused."""

from collections import Counter

import numpy as np
import pandas as pd
import pytest

import wtmaint
from tests.lifetimes.fleets import NEW, saved, simulate

HEADERS = {
    "turbine": ["Turbine", "WTG", "Turbine_ID", "Asset", "machineID", "WEA", "Location", "Pad"],
    "component": ["Component", "comp", "Assembly", "Equipment", "Subsystem", "Item", "Failure"],
    "date": ["Date", "Timestamp", "Malfunction Start", "time_on", "Reported", "Stop began"],
    "kind": ["Kind", "Type", "Order Type", "Category", "Event", "Work", "Remark"],
    "days": ["Age (days)", "days", "Days in service", "TTF [d]", "Duration (days)", "Run"],
    "status": ["Status", "Event", "Censoring Flag", "Result", "State", "Code", "End"],
    "installed": ["Installed", "Install date", "In service since", "Start date"],
    "removed": ["Removed", "Removal date", "End date", "Replaced on"],
    "reason": ["Reason", "Removal reason", "Cause", "Status"],
}
PART_NAMES = [("gearbox", "pitch"), ("comp1", "comp2"), ("MDK", "MDA"), ("Getriebe", "Lüfter")]
KINDS = [("failure", "preventive"), ("Corrective", "Planned"), ("CM", "PM"), ("ZM01", "ZM02")]
STATUSES = [
    (1, 0),
    (2, 1),
    (1, 2),
    ("F", "S"),
    ("F", "C"),
    ("Failed", "Censored"),
    ("failed", "running"),
    ("yes", "no"),
    ("TRUE", "FALSE"),
    ("dead", "alive"),
    ("kapot", "goed"),
]
DATE_FORMATS = ["%Y-%m-%d", "%d.%m.%Y", "%Y-%m-%d 08:30", "%d-%b-%Y"]
ROLES = {"days": "time", "reason": "kind"}
CASES = 80


def pick(random, options):
    return options[random.integers(len(options))]


def pick_wording(random, options):
    """The first of the options is the commonest."""
    return options[0] if random.random() < 0.3 else pick(random, options)


def extra_columns(random, rows):
    columns = {
        "Technician": random.choice(["Ann", "Bo", "Cas"], rows),
        "Downtime (h)": random.lognormal(3, 0.3, rows).round(1),
        "Cost": random.integers(500, 90_000, rows),
        "Order": 4_000_000 + np.arange(rows),
        "Priority": random.integers(1, 4, rows),
        "System Status": "TECO",
    }
    return {name: values for name, values in columns.items() if random.random() < 0.3}


def generated(seed):
    """A table; the flags that its owner thinks of; those that say all; and the true laws."""
    random = np.random.default_rng(seed)
    names = pick(random, PART_NAMES)[: random.integers(1, 3)]
    laws = {name: (pick(random, [0.6, 1, 1, 2, 3.5]), random.uniform(2, 12)) for name in names}
    renew_at_years = pick(random, [99, 99, 6])
    fleet = simulate(laws, random.integers(20, 70), 12, seed, renew_at_years)
    flags = {"until": fleet.until.date()}
    kinds = dict(zip(("failure", "preventive"), pick_wording(random, KINDS), strict=True))
    start = NEW + pd.Timedelta(days=365 * pick(random, [0, 0, 0, 0, 0, 0, 3, 8]))
    sort = pick(random, ["log", "log", "ages", "ages", "register"])
    if sort == "log":
        table = fleet.log[fleet.log["date"] >= start].replace({"kind": kinds})
        if renew_at_years == 99 and random.random() < 0.5:
            table = table.drop(columns="kind")
        flags |= {"since": NEW.date(), "turbines": fleet.turbines}
    elif sort == "register":
        table = fleet.register[fleet.parts["ended"] >= start].replace({"reason": kinds})
    else:
        statuses = pick_wording(random, STATUSES)
        table = fleet.ages.assign(status=np.where(fleet.parts["failed"], *statuses))
        flags = {"unit": "days"}
    date_format = pick(random, DATE_FORMATS)
    for name in {"date", "installed", "removed"} & set(table):
        table[name] = table[name].dt.strftime(date_format)
    headers = {name: pick_wording(random, HEADERS[name]) for name in table}
    told = {"columns": {ROLES.get(name, name): header for name, header in headers.items()}}
    if sort == "ages":
        told["kinds"] = dict(zip(map(str, statuses), ("failure", "survived"), strict=True))
    else:
        told |= {"kinds": {word: meaning for meaning, word in kinds.items()}}
        told |= {"log_starts": start.date()}
    table = table.rename(columns=headers)
    table = table.assign(**extra_columns(random, len(table)))
    return table.iloc[:, random.permutation(table.shape[1])], flags, flags | told, laws


def judged(row, laws):
    """Whether a row's verdict, and then its law, agree with the truth."""
    if row.verdict.startswith(("too few", "the ages", "no verdict")):
        return "no verdict"
    truths = [laws[row.component]] if row.component in laws else laws.values()
    per_year = 365 if row.unit == "days" else 1
    for shape, scale in truths:
        if row.verdict.startswith("wears out") and shape <= 1:
            return "wrong verdict"
        if row.verdict.startswith("fails young") and shape >= 1:
            return "wrong verdict"
        # Twice an interval's reach is about four standard errors.
        for name, truth in (("shape", shape), ("scale", scale * per_year)):
            estimate = getattr(row, name)
            end = getattr(row, f"{name}_high" if truth > estimate else f"{name}_low")
            if abs(np.log(truth / estimate)) > 2 * abs(np.log(end / estimate)):
                return "wrong law"
    return "right"


def outcomes_of(table, flags, laws):
    try:
        summary = wtmaint.fit(saved(table), figures=False, **flags)
    except wtmaint.InputError:
        return ["refused"] * len(laws)
    return [judged(row, laws) for row in summary.itertuples()]


@pytest.mark.slow
def test_records_are_fitted_rightly_or_refused_until_flags_explain_them():
    at_once, explained = Counter(), Counter()
    for seed in range(CASES):
        table, flags, all_flags, laws = generated(seed)
        outcomes = outcomes_of(table, flags, laws)
        at_once.update(outcomes)
        if "refused" in outcomes:
            explained.update(outcomes_of(table, all_flags, laws))
    assert at_once["right"] > at_once.total() / 2, at_once
    assert explained["refused"] == 0, explained
    both = at_once + explained
    verdicts = both["right"] + both["wrong verdict"] + both["wrong law"]
    # Two in five parts fail at random, and one in twenty of those gets a wrong verdict by chance.
    # That is 2%, and the limit lies three standard errors above it.
    assert both["wrong verdict"] <= 0.06 * verdicts, both
    assert both["wrong law"] <= 0.03 * verdicts, both
