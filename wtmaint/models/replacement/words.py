"""A plan in a planner's words, and the reasons behind it."""

import itertools
import math
import re
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from wtmaint.inputs.fields import MONTHS
from wtmaint.inputs.phrases import counted, joined
from wtmaint.models.replacement.scenario import LONGEST_CYCLE_YEARS, ReplacementScenario
from wtmaint.output.wording import amount
from wtmaint.renewals.fleet import Fleet

_MOST_NAMED = 8


def in_words(
    scenario: ReplacementScenario, plan: pd.DataFrame, months: int, reasons: dict[str, str]
) -> str:
    """Such as "every 4 years in July: all blades and gearboxes". `months` is the plan's length."""
    totals = {part.name: part.count * scenario.turbines for part in scenario.components}
    if plan.empty:
        return f"run to failure{_since(reasons, list(totals))}"
    schedules: dict[tuple[int, ...], list[pd.DataFrame]] = defaultdict(list)
    for _, rows in plan.groupby("group"):
        schedules[tuple(rows["month"])].append(rows)
    clauses = [
        _clause(blocks, groups, totals, months, bool(scenario.horizon))
        for blocks, groups in sorted(schedules.items())
    ]
    if len(clauses) > _MOST_NAMED:
        clauses[_MOST_NAMED:] = [f"and {len(clauses) - _MOST_NAMED} more, in plan.csv"]
    planned = plan.drop_duplicates("group").groupby("component")["units"].sum()
    if idle := [name for name in totals if name not in planned]:
        clauses.append(f"{_named(idle, totals)} left to fail{_since(reasons, idle)}")
    if left := sum(totals[str(name)] - count for name, count in planned.items()):
        clauses.append(f"{counted(left, 'more unit')} left to fail")
    return "; ".join(clauses)


def reasons_for_no_work(scenario: ReplacementScenario, outgrown: dict[str, int]) -> dict[str, str]:
    """Why a solver would leave each component to fail, if it does."""
    income, reasons = scenario.monthly_income(), {}
    for part in scenario.components:
        if not part.wears:
            reason = "a part with a shape of 1 or less does not wear out"
        elif min(part.preventive.by_month(income)) >= max(part.corrective.by_month(income)):
            reason = "preventive work costs no less than a failure"
        elif part.name in outgrown:
            reason = "the cycles tried are too short for a block to pay"
        elif scenario.cap < scenario.units:
            reason = "such work does not pay, or the cap leaves no room for it"
        else:
            reason = "such work would cost more than the failures that it prevents"
        reasons[part.name] = reason
    return reasons


def longer_cycles(outgrown: dict[str, int]) -> str:
    years = round(max(outgrown.values()) / 12)
    remedy = f"--set cycle_years={years}" if years <= LONGEST_CYCLE_YEARS else "--policy calendar"
    return (
        f"The best interval for the {_some(list(outgrown))} is longer than any cycle tried; try "
        f"{remedy}."
    )


def guarantees(scenario: ReplacementScenario, fleet: Fleet) -> Iterator[str]:
    """For which parts the paper's Theorems 2 and 3 say that, each by itself, some block pays."""
    verdicts = defaultdict(list)
    for kind, part in enumerate(scenario.components):
        survival, mean = fleet.survival[kind], fleet.mean_life[kind]
        with np.errstate(all="ignore"):
            second_moment = (2 * np.arange(len(survival)) + 1) @ survival
            room = (2 - second_moment / mean**2) / 2 if part.wears else 0.0  # (1 - CV²) / 2
            preventive, corrective = fleet.preventive[kind] + fleet.setup, fleet.corrective[kind]
            after_cheapest = (preventive.argmin() + np.arange(1, fleet.density.shape[1])) % 12
            timing = fleet.density[kind, 1:] @ (corrective[after_cheapest] / corrective.mean() - 1)
            second = preventive.mean() / corrective.mean() < room
            third = part.wears and preventive.min() / corrective.mean() + timing < room
        verdict = "Theorems 2 and 3" if second and third else "Theorem 2" if second else "Theorem 3"
        verdicts[
            f"guaranteed by {verdict}" if second or third else "not guaranteed by Theorem 2 or 3"
        ].append(part.name)
    for verdict, names in verdicts.items():
        yield (
            f"That some fixed interval pays for the {_some(names)} is {verdict} of Schouten (2019)."
        )


def _clause(
    blocks: tuple[int, ...],
    groups: list[pd.DataFrame],
    totals: dict[str, int],
    months: int,
    finite: bool,
) -> str:
    if months == 12 and not finite and any(rows["critical_age"].nunique() > 1 for rows in groups):
        return "; ".join(_by_month(rows, totals) for rows in groups)
    return f"{_when(blocks, months, finite)}: {_what(groups, totals)}"


def _by_month(rows: pd.DataFrame, totals: dict[str, int]) -> str:
    first, *rest = (f"{row.critical_age} in {row.month_name}" for row in rows.itertuples())
    ages = joined([first.replace(" in ", " months of age in "), *rest])
    return f"{_what([rows.assign(critical_age=1)], totals)} from {ages}"


def _dated(blocks: tuple[int, ...]) -> str:
    """Such as "June of year 1, then May and October of years 2 to 5"."""
    by_year = {
        year + 1: joined([MONTHS[(month - 1) % 12] for month in months])
        for year, months in itertools.groupby(blocks, lambda month: (month - 1) // 12)
    }
    phrases = []
    for (names, _), run in itertools.groupby(
        enumerate(by_year), lambda k: (by_year[k[1]], k[1] - k[0])
    ):
        first, *rest = (year for _, year in run)
        phrases.append(
            f"{names} of " + (f"years {first} to {rest[-1]}" if rest else f"year {first}")
        )
    return ", then ".join(phrases[:_MOST_NAMED]) + ", and so on" * (len(phrases) > _MOST_NAMED)


def _when(blocks: tuple[int, ...], months: int, finite: bool) -> str:
    gaps = set(np.diff([*blocks] if finite else [*blocks, blocks[0] + months]).tolist())
    names = [MONTHS[(month - 1) % 12] for month in blocks]
    if len(gaps) == 1 and (not finite or len(blocks) > 2):
        (gap,) = gaps
        if gap % 12 == 0:
            words = f"every {f'{gap // 12} years' if gap > 12 else 'year'} in {names[0]}"
        elif months == 12 and gap > 2 and not finite:
            words = f"every year in {joined(names)}"
        else:
            words = f"every {gap} months" if gap > 1 else "every month"
        if finite:
            return f"{words}, from {_dated(blocks[:1])} to {_dated(blocks[-1:])}"
        if gap % 12 == 0:
            return words + f", from year {(blocks[0] - 1) // 12 + 1}" * (blocks[0] > 12)
        if words.startswith("every year") or gap == 1:
            return words
        return f"{words}, from {names[0] if gap < 12 else _dated(blocks[:1])}"
    if finite:
        return f"in {_dated(blocks)}"
    if months == 12:
        return f"every year in {joined(names)}"
    if months % 12:
        return f"in months {_some([str(month) for month in blocks])} of every {months}"
    return f"in a {months // 12}-year cycle, in {_dated(blocks)}"


def _what(groups: list[pd.DataFrame], totals: dict[str, int]) -> str:
    def ages_of(rows: pd.DataFrame) -> tuple[int, ...]:
        return tuple(rows["critical_age"])

    phrases = []
    for ages, alike in itertools.groupby(groups, ages_of):
        parts = [(rows["component"].iloc[0], int(rows["units"].iloc[0])) for rows in alike]
        who = [f"{count} of the {_plural(name)}" for name, count in parts if count < totals[name]]
        if whole := [name for name, count in parts if count == totals[name]]:
            who.insert(0, _named(whole, totals))
        listed = str(ages[0]) if len(set(ages)) == 1 else joined([str(age) for age in ages])
        turns = ", in turn" * (len(set(ages)) > 1 and len(ages) <= 4)
        if len(ages) > 4 and len(set(ages)) > 1:
            listed = f"between {min(ages)} and {max(ages)}"
        phrases.append(
            joined(who) + (f" from {listed} months of age{turns}" if max(ages) > 1 else "")
        )
    return _some(phrases)


def _named(names: list[str], totals: dict[str, int]) -> str:
    if all(totals[name] == 1 for name in names):
        return f"the {_some(names)}"
    return f"all {_some([_plural(name) if totals[name] > 1 else f'the {name}' for name in names])}"


def remark_on(row: dict[Any, Any]) -> str:
    """What a row of `solve`'s summary gains from the seasons, and how near its bound it is."""
    said, cost = [], row["exact"]
    if abs(saving := row.get("saving", math.nan)) > 1e-9 * cost:
        verb, share = "saves" if saving > 0 else "loses", abs(saving) / (cost + saving)
        size = f"{amount(abs(saving), cost)} {row['unit']} ({share:.1%})"
        said.append(f"{verb} {size} over ignoring the seasons")
    if (gap := row.get("gap", math.nan)) >= 0:
        near = f"lies within {gap:.2%} of the bound on block plans, {amount(row['block_bound'])}"
        said.append(near if gap > 1e-7 else "is proven the best block plan of the lengths tried")
    return f"{row['policy']} {', and '.join(said)}." if said else ""


def _since(reasons: dict[str, str], names: list[str]) -> str:
    return f", since {joined(sorted({reasons[name] for name in names}))}" if reasons else ""


def _some(words: list[str]) -> str:
    return joined(words, _MOST_NAMED)


def _plural(name: str) -> str:
    if not re.search(r"[a-z]{2}$", name) or re.search(r"[^s]s$", name):
        return name
    return re.sub(r"(?<=[^aeiou])y$", "ie", name) + (
        "es" if re.search(r"(ss|x|ch|sh)$", name) else "s"
    )
