"""A plan in a planner's words. Months count from 1 here, as in `tables.plan_table`."""

import itertools
import re
from collections import defaultdict

import numpy as np
import pandas as pd

from wtmaint.inputs.fields import MONTHS
from wtmaint.inputs.phrases import counted, joined
from wtmaint.models.replacement.scenario import ReplacementScenario
from wtmaint.renewals.fleet import BLOCK

_MOST_NAMED = 8
_MOST_AGES_LISTED = 4

UnitCounts = dict[str, int]
"""How many units the farm has of each component."""


def in_words(
    scenario: ReplacementScenario, plan: pd.DataFrame, cycle: int, reasons: dict[str, str]
) -> str:
    """Such as "every 4 years in July: all blades and gearboxes".

    `cycle` is the plan's length in months, and `reasons` say why components are left to fail.
    """
    totals = {part.name: part.count * scenario.turbines for part in scenario.components}
    if plan.empty:
        return f"run to failure{_since(reasons, list(totals))}"
    groups_by_months: dict[tuple[int, ...], list[pd.DataFrame]] = defaultdict(list)
    for _, rows in plan.groupby("group"):
        groups_by_months[tuple(rows["month"])].append(rows)
    clauses = []
    for months, groups in sorted(groups_by_months.items()):
        ages_vary = any(rows["critical_age"].nunique() > 1 for rows in groups)
        if scenario.horizon:
            clauses.append(f"{_when_in_a_life(months)}: {_what(groups, totals)}")
        elif cycle == 12 and ages_vary:
            clauses.append("; ".join(_ages_by_month(rows, totals) for rows in groups))
        else:
            clauses.append(f"{_when_in_a_cycle(months, cycle)}: {_what(groups, totals)}")
    if len(clauses) > _MOST_NAMED:
        clauses[_MOST_NAMED:] = [f"and {len(clauses) - _MOST_NAMED} more, in plan.csv"]

    planned = plan.drop_duplicates("group").groupby("component")["units"].sum()
    if unplanned := [name for name in totals if name not in planned]:
        clauses.append(f"{_all_of(unplanned, totals)} left to fail{_since(reasons, unplanned)}")
    if left_over := sum(totals[str(name)] - count for name, count in planned.items()):
        clauses.append(f"{counted(left_over, 'more unit')} left to fail")
    return "; ".join(clauses)


def a_few(words: list[str]) -> str:
    """The words joined, or the first of them if there are many."""
    return joined(words, _MOST_NAMED)


def _when_in_a_life(months: tuple[int, ...]) -> str:
    gaps = set(np.diff(months).tolist())
    if len(gaps) != 1 or len(months) <= 2:
        return f"in {_dates(months)}"
    return f"{_every(gaps.pop(), months[0])}, from {_dates(months[:1])} to {_dates(months[-1:])}"


def _when_in_a_cycle(months: tuple[int, ...], cycle: int) -> str:
    first = months[0]
    gaps = set(np.diff([*months, first + cycle]).tolist())
    if cycle == 12 and (len(gaps) > 1 or min(gaps) > 2):
        return f"every year in {joined([_name(month) for month in months])}"
    if len(gaps) > 1 and cycle % 12:
        return f"in months {a_few([str(month) for month in months])} of every {cycle}"
    if len(gaps) > 1:
        return f"in a {cycle // 12}-year cycle, in {_dates(months)}"
    (gap,) = gaps
    if gap == 1 or (gap % 12 == 0 and first <= 12):
        return _every(gap, first)
    if gap % 12 == 0:
        start = f"year {_year(first)}"
    else:
        start = _name(first) if gap < 12 else _dates(months[:1])
    return f"{_every(gap, first)}, from {start}"


def _every(gap: int, first: int) -> str:
    if gap % 12:
        return "every month" if gap == 1 else f"every {gap} months"
    years = "year" if gap == 12 else f"{gap // 12} years"
    return f"every {years} in {_name(first)}"


def _dates(months: tuple[int, ...]) -> str:
    """Such as "June of year 1, then May and October of years 2 to 5"."""
    runs: list[tuple[str, list[int]]] = []  # Successive years with work in the same months.
    for year, in_year in itertools.groupby(months, _year):
        names = joined([_name(month) for month in in_year])
        last_names, last_years = runs[-1] if runs else ("", [])
        if names == last_names and year - 1 in last_years:
            last_years.append(year)
        else:
            runs.append((names, [year]))
    phrases = [
        f"{names} of years {years[0]} to {years[-1]}"
        if len(years) > 1
        else f"{names} of year {years[0]}"
        for names, years in runs
    ]
    words = ", then ".join(phrases[:_MOST_NAMED])
    return f"{words}, and so on" if len(phrases) > _MOST_NAMED else words


def _ages_by_month(rows: pd.DataFrame, totals: UnitCounts) -> str:
    """Such as "the gearbox from 50 months of age in June and 44 in July"."""
    first, *rest = rows.itertuples()
    ages = [f"{first.critical_age} months of age in {first.month_name}"]
    ages += [f"{row.critical_age} in {row.month_name}" for row in rest]
    return f"{_who([rows], totals)} from {joined(ages)}"


def _what(groups: list[pd.DataFrame], totals: UnitCounts) -> str:
    """The groups that work in the same months, each with its critical ages."""
    alike = itertools.groupby(groups, lambda rows: tuple(rows["critical_age"]))
    return a_few([_who(list(rows), totals) + _from_ages(ages) for ages, rows in alike])


def _from_ages(ages: tuple[int, ...]) -> str:
    if max(ages) == BLOCK:
        return ""
    if min(ages) == max(ages):
        return f" from {ages[0]} months of age"
    if len(ages) > _MOST_AGES_LISTED:
        return f" from between {min(ages)} and {max(ages)} months of age"
    return f" from {joined([str(age) for age in ages])} months of age, in turn"


def _who(groups: list[pd.DataFrame], totals: UnitCounts) -> str:
    """Such as "all gearboxes and 15 of the blades"."""
    sizes = [(rows["component"].iloc[0], int(rows["units"].iloc[0])) for rows in groups]
    whole = [name for name, size in sizes if size == totals[name]]
    partial = [f"{size} of the {_plural(name)}" for name, size in sizes if size < totals[name]]
    return joined([_all_of(whole, totals), *partial] if whole else partial)


def _all_of(names: list[str], totals: UnitCounts) -> str:
    if all(totals[name] == 1 for name in names):
        return f"the {a_few(names)}"
    return f"all {a_few([_plural(name) if totals[name] > 1 else f'the {name}' for name in names])}"


def _since(reasons: dict[str, str], names: list[str]) -> str:
    return f", since {joined(sorted({reasons[name] for name in names}))}" if reasons else ""


def _name(month: int) -> str:
    return MONTHS[(month - 1) % 12]


def _year(month: int) -> int:
    return (month - 1) // 12 + 1


def _plural(name: str) -> str:
    """A name that is a code, or that looks plural already, stays as it is."""
    if not re.search(r"[a-z]{2}$", name) or re.search(r"[^s]s$", name):
        return name
    if re.search(r"(ss|x|ch|sh)$", name):
        return f"{name}es"
    return re.sub(r"(?<=[^aeiou])y$", "ie", name) + "s"
