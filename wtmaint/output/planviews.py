"""The plan and the budget of `advise`, as tables of text."""

import math

import pandas as pd

from wtmaint.inputs.phrases import counted, joined
from wtmaint.output.rounding import rounding_of
from wtmaint.output.wording import amount

_FEWEST_ALIKE = 4
"""Fewer rows are not worth folding."""
_LONGEST_PAUSE_DAYS = 21
"""Alike jobs that lie further apart, as in different months, are separate rounds of work."""
_MOST_NAMED = 12
_DIGITS = 3
"""All that a plan or a budget can promise."""


def plan(jobs: pd.DataFrame, rows: int) -> dict[str, pd.DataFrame]:
    """The first rows by their title, with each round of alike jobs folded into one row."""
    if jobs.empty:
        return {}
    jobs = jobs.fillna({"turbine": "", "component": "", "reason": ""})
    rounds = _rounds(jobs)
    shown = jobs[rounds < rows]
    view = pd.DataFrame([_folded(alike) for _, alike in shown.groupby(rounds[rounds < rows])])
    for name in ("cost", "cost of waiting"):
        view[name] = _amounts(view[name])
    if not view["cost of waiting"].any():
        view = view.drop(columns="cost of waiting")
    return {f"The plan: {len(shown):,} of the {counted(len(jobs), 'row')} in plan.csv": view}


def budget(years: pd.DataFrame, rows: int) -> dict[str, pd.DataFrame]:
    """The first years, by their title."""
    shown = years.head(rows)
    rounding = rounding_of(shown[["mean", "p90"]].max(), digits=_DIGITS)
    view = shown[["year"]].astype(str)
    for name in ("mean", "p10", "p50", "p90"):
        view[name] = rounding.numbers(shown[name])
    view["parts"] = shown["expected_parts"].map("{:,.1f}".format)
    title = "The budget, in " + f"{rounding.word} {years['currency'].iloc[0]}".lstrip()
    if len(shown) < len(years):
        title += f": {len(shown):,} of the {len(years):,} years in budget.csv"
    return {title: view}


def _rounds(jobs: pd.DataFrame) -> "pd.Series[int]":
    """A number for each row, from 0 in the plan's order, which the rows that fold together share.

    They have one action on one component, and either one reason over several days, or one date.
    """
    work = ["component", "action"]
    days = pd.Series(jobs["date"].to_numpy().astype("datetime64[D]").astype(int), jobs.index)
    reasons = jobs.groupby([*work, "reason"]).ngroup()
    pauses = (days.groupby(reasons).diff() > _LONGEST_PAUSE_DAYS).groupby(reasons).cumsum()
    is_spread = days.groupby([reasons, pauses]).transform("nunique") > 1
    rows = pd.Series(range(len(jobs)), jobs.index)
    first_rows = rows.copy()
    is_single = pd.Series(True, jobs.index)
    by_date = [jobs[name] for name in ["date", *work]]
    for keys, may_fold in (([reasons, pauses], is_spread), (by_date, True)):
        alike = rows.groupby([*keys, is_single])
        folds = is_single & may_fold & (alike.transform("size") >= _FEWEST_ALIKE)
        first_rows = first_rows.mask(folds, alike.transform("first"))
        is_single &= ~folds
    return first_rows.rank(method="dense").astype(int) - 1


def _folded(alike: pd.DataFrame) -> dict[str, object]:
    """One row for alike jobs, with the sum of their costs. Costs of waiting do not add up."""
    first = alike.iloc[0]
    turbines = [str(name) for name in alike["turbine"].unique()]
    reason = first["reason"]
    if alike["reason"].nunique() > 1:
        reason = f"{turbines[0]}: {reason}"
    if (last_date := alike["date"].iloc[-1]) != first["date"]:
        reason += f"; until {last_date}"
    if len(alike) > 1:
        reason = f"{len(alike):,} jobs; {reason}"
    return {
        "date": first["date"],
        "turbine": joined(turbines)
        if len(turbines) <= _MOST_NAMED
        else f"{len(turbines):,} turbines",
        "component": first["component"],
        "action": first["action"],
        "cost": alike["expected_cost"].sum(skipna=False),
        "cost of waiting": first["cost_of_waiting"] if len(alike) == 1 else math.nan,
        "reason": reason,
    }


def _amounts(values: "pd.Series[float]") -> list[str]:
    """Each to its own digits, since an inspection may stand beside a charter."""
    like = 10 ** (5 - _DIGITS) * values.abs().max()
    rounded = values.map(lambda value: float(f"{value:.{_DIGITS}g}"))
    return ["" if pd.isna(value) else amount(value, like) for value in rounded]
