"""The failure modes of a farm's work orders, as a table of text and in words."""

from collections.abc import Iterator, Mapping

import pandas as pd

from wtmaint.inputs.dates import in_words
from wtmaint.inputs.phrases import counted, joined
from wtmaint.lifetimes.verdict import ALL_REPAIRS, SIGNIFICANT, Effect, Verdict, verdict_of
from wtmaint.output.wording import amount, rounded

_MARKS = {
    Verdict.WEARS_OUT: "wears out",
    Verdict.FAILS_YOUNG: "fails young",
    Verdict.RATE_RISES: "rises",
    Verdict.RATE_FALLS: "falls",
    Verdict.IN_DOUBT: "in doubt",
    Verdict.NO_CLEAR_WEAR: "no trend",
    Verdict.NO_CLEAR_TREND: "no trend",
}
_TOLD_BY = {
    "flag": "--effect",
    "register": "the register",
    "name": "the name",
    "likelihood": "the ages at failure",
    "assumption": "assumption",
}
_MOST_NAMED = 4


def tells_repairs(summary: pd.DataFrame) -> bool:
    """Whether the fit told repairs from renewals, and did not take every failure for a renewal."""
    return "effect_from" in summary and bool(summary["effect_from"].notna().any())


def view(summary: pd.DataFrame) -> pd.DataFrame:
    table = pd.DataFrame({"mode": summary["component"], "failures": summary["failures"].map(str)})
    rates = summary[["rate_per_year", "rate_low", "rate_high"]].map(_rate)
    table["per year"] = rates["rate_per_year"]
    table["95% of it"] = rates["rate_low"] + " to " + rates["rate_high"]
    for key, title, like in (
        ("hours", "hours", 1e3),
        ("technicians", "team", 1e3),
        ("parts", "parts", 1e4),
    ):
        if summary[key].notna().any():
            table[title] = ["" if pd.isna(value) else amount(value, like) for value in summary[key]]
    if summary["vessel"].notna().any():
        table["vessel"] = summary["vessel"].fillna("")
    table["with age"] = [
        "" if row["is_drawn"] else _MARKS.get(verdict_of(row), "")
        for row in summary.to_dict("records")
    ]
    if summary["is_drawn"].any():
        table["failures"] += summary["is_drawn"].map({True: " +1", False: ""})
    return table


def _rate(value: float) -> str:
    return "" if pd.isna(value) else f"{value:.{4 if value < 0.01 else 3}f}"


def notes_on_effects(summary: pd.DataFrame) -> Iterator[str]:
    """Which modes renew their parts and which do not, and what told that."""
    openings = {
        Effect.RENEWAL: "a failure renews its part in",
        Effect.REPAIR: "a failure leaves its part as old as it was in",
    }
    for effect, opening in openings.items():
        clauses = []
        for told_by, rows in summary[summary["effect"] == effect].groupby("effect_from"):
            names = rows["component"].tolist()
            which = joined(names) if len(names) <= _MOST_NAMED else counted(len(names), "mode")
            clauses.append(f"{which}, by {_TOLD_BY[str(told_by)]}")
        if clauses:
            yield f"{opening} {'; and in '.join(clauses)}"


def notes_on_tables(tables: Mapping[str, pd.DataFrame], today: int | None) -> Iterator[str]:
    """How a scenario takes the farm's tables, and what they still lack. `today` is in seconds."""
    summary = tables["summary"]
    if absent := summary.loc[summary["rate_per_year"] == 0, "component"].tolist():
        yield (
            f"components.csv leaves out {joined(absent, _MOST_NAMED)}, for which there is no "
            "failure; --published gives such a mode a rate"
        )
    if "components" not in tables:
        return
    names = [name for name in ("components", "service") if name in tables]
    taken = [*names, "layout"] if "layout" in tables else names
    keys = joined([f"`{name}: {{fit: latest}}`" for name in taken])
    yield f"a farm scenario takes the results with {keys}"
    jobs = pd.concat([tables[name] for name in names], ignore_index=True)
    for key, example in (("hours", "8"), ("technicians", "2"), ("vessel", "ctv")):
        if lacking := jobs.loc[jobs[key].isna(), "name"].tolist():
            which = "every job" if len(lacking) == len(jobs) else joined(lacking, _MOST_NAMED)
            yield (
                f"it needs the {key} of {which}: give --{key} {example} for all, and "
                f"--{key} WORD=VALUE for those whose names have a word, such as `major`"
            )
    if tables["components"]["life_shape"].notna().any():
        yield "its parts start new, unless a state file or its layout's dates give their ages"
    if "state" in tables and today is not None:
        turbines = counted(tables["state"]["turbine"].nunique(), "turbine")
        faults = counted(int((tables["state"]["failed"] == "yes").sum()), "open fault")
        date = in_words(today, False)
        yield f"state.csv has {turbines} and {faults}, for `advise --today {date}`"
    if "orders" in tables:
        yield f"orders.csv has {counted(len(tables['orders']), 'open order')}, for `schedule`"


def finding(summary: pd.DataFrame, by_age: pd.DataFrame | None) -> str:
    """The rate of all failures, and each mode that changes with age."""
    sentences = [
        f"A turbine has {rounded(summary['rate_per_year'].sum())} failures a year, in "
        f"{counted(int((summary['rate_per_year'] > 0).sum()), 'mode')}."
    ]
    groups: dict[Verdict, list[str]] = {}
    for row in summary.to_dict("records"):
        verdict = verdict_of(row)
        name = row["component"]
        if verdict is Verdict.WEARS_OUT:
            name += f" (shape {row['shape']:.2g}, scale {rounded(row['scale'])} {row['unit']})"
        elif verdict in (Verdict.RATE_RISES, Verdict.RATE_FALLS):
            name += f" (now {rounded(row['rate_today'], 2)} a year, {_chance(row['trend_p'])})"
        groups.setdefault(verdict, []).append(name)
    openings = {
        Verdict.WEARS_OUT: "Wear-out is clear in",
        Verdict.FAILS_YOUNG: "New parts fail more often than old ones in",
        Verdict.RATE_RISES: "The rate rises with age in",
        Verdict.RATE_FALLS: "The rate falls with age in",
        Verdict.IN_DOUBT: "The records may have been misread for",
    }
    found = [
        f"{text} {joined(groups[v], _MOST_NAMED)}." for v, text in openings.items() if v in groups
    ]
    if not groups.keys() & _MARKS.keys():
        sentences.append("No mode has enough failures to test for a trend with age.")
    elif not found:
        sentences.append("No mode shows a clear trend with age.")
    sentences += found
    trend = trend_of_all(by_age) if by_age is not None else None
    if trend and (summary["effect"] == Effect.REPAIR).sum() > 1:
        sentences.append(f"Taken together, the rate of repairs {trend} with age.")
    if trend or groups.keys() & {Verdict.RATE_RISES, Verdict.RATE_FALLS}:
        sentences.append("components.csv has the mean rates of the past, so allow for that.")
    return " ".join(sentences)


def _chance(p: float) -> str:
    return "p < 0.001" if p < 0.001 else f"p = {p:.1g}"


def trend_of_all(by_age: pd.DataFrame) -> str | None:
    """`rises` or `falls`, if the repairs share a clear trend."""
    row = by_age[by_age["component"] == ALL_REPAIRS].iloc[0]
    if row["trend_p"] > SIGNIFICANT:
        return None
    return "rises" if row["shape"] > 1 else "falls"
