"""Find the order behind each change of a part that the register shows.

Such an order renewed its part. The part's other orders left it in place, and so are repairs.
"""

import logging
from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from wtmaint.inputs.dates import DAY, in_words
from wtmaint.inputs.errors import quoted
from wtmaint.inputs.phrases import counted
from wtmaint.lifetimes.naming import effect_in, given_for, part_in
from wtmaint.lifetimes.outcomes import Meaning
from wtmaint.lifetimes.spells import YEAR
from wtmaint.lifetimes.verdict import Effect
from wtmaint.lifetimes.workorders.registeredlog import RegisteredLog

log = logging.getLogger(__name__)

_BEFORE_ITS_ORDER = 30 * DAY
_AFTER_ITS_ORDER = 180 * DAY
"""How far from its order a part's removal may be dated. A crane may take months to come."""
_MOSTLY = 0.8


@dataclass
class Reconciled:
    """The orders, with what the register adds to them."""

    orders: pd.DataFrame
    effects: dict[str, Effect] = field(default_factory=dict)
    """Of the modes that the register tells."""
    assemblies: dict[str, str] = field(default_factory=dict)
    """For the mode that renews each of its parts, that part's name. It may have no order yet."""
    dated: dict[str, set[str]] = field(default_factory=dict)
    """For those modes, the turbines whose part at the start of the log has a known age."""
    notes: list[str] = field(default_factory=list)


def reconciled(
    orders: pd.DataFrame, events: RegisteredLog, given: Mapping[str, Effect]
) -> Reconciled:
    found = Reconciled(orders.copy())
    fleet = next(iter(events.fleets.values()))
    parts = events.register.parts
    begins = events.period.watched_from or np.inf
    for part, rows in parts[parts["turbine"].isin(fleet.names)].groupby("part", sort=False):
        changes = _changes(rows, events)
        name = _name_in_log(str(part), changes, orders, parts["part"])
        if name != part:
            found.notes.append(
                f"by its dates, the register's {quoted(str(part))} is {quoted(name)}"
            )
        for mode in _reconcile_part(found, name, changes, events, given):
            found.dated[mode] = set(rows.loc[rows["installed"] <= begins, "turbine"])
    found.orders = found.orders.sort_values("time", kind="stable", ignore_index=True)
    return found


def _changes(rows: pd.DataFrame, events: RegisteredLog) -> pd.DataFrame:
    """Each removal; and each later installation that follows no removal, without a `meaning`."""
    rows = rows.assign(
        first=rows["turbine"].map(events.new_on).astype(float),
        last=rows["turbine"].map(events.register.retired).astype(float).fillna(np.inf),
    )
    is_original = rows["installed"] <= rows["first"] + _BEFORE_ITS_ORDER
    follows_removal = rows["installed"] < rows.groupby("turbine")["removed"].shift() + YEAR
    installations = rows.assign(time=rows["installed"], meaning="")[~is_original & ~follows_removal]
    removals = rows.assign(time=rows["removed"])[rows["meaning"] != Meaning.IGNORE]
    changes = pd.concat([removals, installations], ignore_index=True)
    is_used = changes["time"].between(changes["first"], changes["last"], inclusive="neither")
    is_used &= changes["time"] // DAY * DAY <= events.period.until
    return changes.loc[is_used, ["turbine", "time", "meaning"]]


def _name_in_log(part: str, changes: pd.DataFrame, orders: pd.DataFrame, parts: pd.Series) -> str:
    """If the log has no such part, most changes may coincide with the replacements of another."""
    assemblies = {name: part_in(name) for name in orders["assembly"].unique()}
    if part_in(part) in assemblies.values():
        return part
    listed = set(map(part_in, parts.unique()))
    others = [name for name, words in assemblies.items() if words and words not in listed]
    renewing = [mode for mode in orders["mode"].unique() if effect_in(mode) is Effect.RENEWAL]
    candidates = orders[orders["assembly"].isin(others) & orders["mode"].isin(renewing)]
    matched = list(_matches(changes, candidates, by_cost=False).values())
    counts = candidates["assembly"][matched].value_counts()
    return str(counts.index[0]) if matched and counts.iloc[0] >= _MOSTLY * len(changes) else part


def _reconcile_part(
    found: Reconciled,
    part: str,
    changes: pd.DataFrame,
    events: RegisteredLog,
    given: Mapping[str, Effect],
) -> list[str]:
    """Enter one part's changes, and return the modes that renew it."""
    orders = found.orders
    names = orders.drop_duplicates("mode").set_index("mode")["assembly"]
    own = [str(mode) for mode, assembly in names.items() if part_in(assembly) == part_in(part)]
    whole = [mode for mode in own if part_in(mode) == part_in(part)]
    renewing = [m for m in whole if (given_for(m, given) or effect_in(m)) is Effect.RENEWAL]
    possible = renewing or [mode for mode in own if given_for(mode, given) is not Effect.REPAIR]
    is_planned = orders["mode"].isin(own) & (orders["meaning"] != Meaning.FAILURE)
    candidates = orders[orders["mode"].isin(possible) | is_planned]
    matches = _matches(changes, candidates, by_cost=not renewing)

    failures = candidates[candidates["meaning"] == Meaning.FAILURE]
    is_matched = failures.index.to_series().isin(list(matches.values()))
    if not renewing:
        shares = is_matched.groupby(failures["mode"]).mean()
        renewing = list(shares.index[shares >= _MOSTLY])
    renewing = renewing or [f"{part} replacement"]
    is_renewing = failures["mode"].isin(renewing)
    orders.loc[failures.index[is_matched & ~is_renewing], "mode"] = renewing[0]
    found.effects |= dict.fromkeys(whole, Effect.REPAIR) | dict.fromkeys(renewing, Effect.RENEWAL)
    found.assemblies |= dict.fromkeys(renewing, part)

    unmatched = changes.drop(index=list(matches))
    is_logged = unmatched["time"] > (events.period.watched_from or -np.inf)
    has_failed = is_logged & (unmatched["meaning"] == Meaning.FAILURE)
    meanings = np.where(has_failed, Meaning.FAILURE.value, Meaning.PREVENTIVE.value)
    added = unmatched.assign(meaning=meanings, mode=renewing[0], assembly=part, is_open=False)
    found.orders = pd.concat([orders, added], ignore_index=True) if len(added) else orders

    source = events.register.sheet.source
    remedy = "" if own else " If the log has the part under another name, they count twice."
    for rows, problem in (
        (unmatched[has_failed], f"has no order in the log, and counts as a failure too.{remedy}"),
        (
            unmatched[is_logged & (unmatched["meaning"] == "")],
            "has neither a reason nor an order, and is taken as preventive.",
        ),
        (
            failures[is_renewing & ~is_matched & ~failures["is_open"]],
            "is in the log and not in the register, and counts all the same.",
        ),
    ):
        if len(rows):
            log.warning("%s: %s %s", source, _described(rows, part), problem)
    return renewing


def _matches(changes: pd.DataFrame, orders: pd.DataFrame, by_cost: bool) -> dict[int, int]:
    """The order of each change that has one: the nearest in time, or first the dearest."""
    pairs = changes.reset_index().merge(orders.reset_index(), on="turbine", suffixes=("", "_order"))
    began = pairs["time_order"]
    ended = pairs["finished"].fillna(began)
    pairs["apart"] = np.maximum(began - pairs["time"], pairs["time"] - ended).clip(0)
    is_near = pairs["time"].between(began - _BEFORE_ITS_ORDER, ended + _AFTER_ITS_ORDER)
    pairs["agrees"] = pairs["meaning"] == pairs["meaning_order"]
    if by_cost:  # Among a part's many small orders, only a failure can have been its last.
        is_near &= pairs["agrees"] | (pairs["meaning"] != Meaning.PREVENTIVE)
    ranks = {
        "agrees": False,
        **({"parts": False, "hours": False} if by_cost else {}),
        "apart": True,
    }
    ranked = pairs[is_near].sort_values(list(ranks), ascending=list(ranks.values()), kind="stable")
    matches: dict[int, int] = {}
    taken = set()
    for change, order in zip(ranked["index"], ranked["index_order"], strict=True):
        if change not in matches and order not in taken:
            matches[change] = order
            taken.add(order)
    return matches


def _described(rows: pd.DataFrame, part: str) -> str:
    """As in "the change of `gearbox` in `A04` on 2024-03-01, like 2 others,"."""
    first = rows.iloc[0]
    others = f", like {counted(len(rows) - 1, 'other')}," if len(rows) > 1 else ""
    date = in_words(first["time"], False)
    return f"the change of {quoted(part)} in {quoted(first['turbine'])} on {date}{others}"
