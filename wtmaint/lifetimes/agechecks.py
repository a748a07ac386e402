"""Check that a table of ages holds lives, and that its survivors have been told from its failures.

`rows` are rows of lower, upper, entry and count, one for each row of the table.
"""

import logging
import math
from collections import defaultdict
from typing import NamedTuple

import numpy as np

from wtmaint.inputs.errors import InputError, listing, quoted
from wtmaint.inputs.headers import bare
from wtmaint.lifetimes import checks
from wtmaint.lifetimes.outcomes import NO, YES, plain
from wtmaint.lifetimes.sheet import Column, Sheet
from wtmaint.numerics.arrays import Floats

log = logging.getLogger(__name__)

SAYS_LIFE = r"life|fail|ttf|tbf|survival"
"""A header with one of these is of lives, and not of repair times or of a fleet's present ages."""
_OUTCOME_ROLES = {"status", "censored", "kind"}


class Doubt(NamedTuple):
    column: Column
    problem: str
    hint: str


def is_doubtful(
    sheet: Sheet, rows: Floats, components: list[str], years: float | None, has_outcomes: bool
) -> bool:
    """Whether a warning has put the verdicts in doubt. `years` is the ages' unit, if known."""
    if (time := sheet.roles.get("time")) is None:
        return False
    doubts = []
    if "time" not in sheet.named:
        doubts += [_repair_times(time, rows, years), _running_totals(sheet, time, rows, components)]
    if not sheet.named.keys() & _OUTCOME_ROLES:
        if has_outcomes:
            doubts.append(_reversed_codes(sheet, rows))
        else:
            doubts.append(_missing_survivors(sheet, time, rows))
    for doubt in filter(None, doubts):
        checks.doubt(doubt.column.place, doubt.problem, doubt.hint, components)
    return any(doubts)


def _repair_times(time: Column, rows: Floats, years: float | None) -> Doubt | None:
    if time.header_has(SAYS_LIFE):
        return None
    hint = f"If they are lives, give {time.flag('time')}. A log needs a column of dates."
    if years is not None and np.median(rows[:, 0]) * years < 7 / 365:
        return Doubt(time, "most of these last under a week, like repairs and unlike lives", hint)
    if years is None and bare(time.name) == "duration" and np.isfinite(rows[:, 1]).all():
        return Doubt(time, "durations that have all ended may be those of repairs", hint)
    return None


def _running_totals(
    sheet: Sheet, time: Column, rows: Floats, components: list[str]
) -> Doubt | None:
    """Notice ages of the turbine at each failure, which only rise, in place of the parts' ages."""
    units = [c for c in sheet.unused if c.role == "turbine" or bare(c.name) in ("id", "engine")]
    if not units or rows[:, 2].any() or (np.diff(rows[:, 0]) >= 0).all():
        return None
    ages = defaultdict(list)
    for name, component, age in zip(units[0].cells, components, rows[:, 0].tolist(), strict=True):
        ages[name, component].append(age)
    all_rise = all(its_ages == sorted(its_ages) for its_ages in ages.values())
    log_chance = -sum(math.lgamma(len(set(its_ages)) + 1) for its_ages in ages.values())
    sizes = {len(its_ages) for its_ages in ages.values()}
    if not all_rise or log_chance > math.log(1e-3) or len(sizes) == 1:
        return None
    problem = f"the ages under each {quoted(units[0].name)} only rise, like a running total"
    hint = (
        "If so, subtract from each age the one before it. If each is the age of a part of its "
        f"own, give {time.flag('time')}."
    )
    return Doubt(time, problem, hint)


def _piled_at_the_end(rows: Floats) -> Floats:
    """The rows at the greatest age, if far more end there than at any other, as survivors do."""
    _, which_age = np.unique(rows[:, 0], return_inverse=True)
    units = np.bincount(which_age, rows[:, 3])
    is_piled = len(units) > 2 and units[-1] >= 5 and units[-1] > 2 * units[:-1].max()
    piled: Floats = rows[(which_age == len(units) - 1) & is_piled]
    return piled


def _reversed_codes(sheet: Sheet, rows: Floats) -> Doubt | None:
    """Notice a column of 0 and 1 that may run the other way round."""
    column = next((sheet.roles[role] for role in _OUTCOME_ROLES & sheet.roles.keys()), None)
    if column is None or {plain(cell) for cell in column.distinct} != {"0", "1"}:
        return None
    hint = f"Give {column.flag('status')} if 1 is a failure, or {column.flag('censored')} if 0 is."
    last = _piled_at_the_end(rows)
    if len(last) and np.isfinite(last[:, 1]).all():
        problem = "as this column is read, all the many units at the greatest age failed there"
        raise InputError(problem, column.place, hint)
    if not len(last) and bare(column.name) in ("censor", "censoring"):
        return Doubt(column, "books differ on whether 1 means a survivor under this header", hint)
    return None


def _missing_survivors(sheet: Sheet, time: Column, rows: Floats) -> Doubt | None:
    """Judge a table in which no column is known to say which units failed."""
    unused = [column for column in sheet.unused if column.role not in ("turbine", "farm")]
    few_valued = [c for c in unused if 1 < len(c.categories) <= min(4, len(sheet.table) / 2)]
    for column in few_valued:
        if all(len(plain(cell)) <= 1 or plain(cell) in YES + NO for cell in column.categories):
            values = listing(quoted(cell) for cell in column.categories)
            raise InputError(
                f"this column ({values}) may say which units failed",
                column.place,
                f"Give {column.flag('status')} if yes or 1 means failed, or "
                f"{column.flag('censored')} if it means still running. If every unit failed, "
                "give --column status=none.",
            )
    hint = (
        "Leaving out those that still run makes lives look short; --column status=NAME names a "
        "column in which yes means failed, and --column censored=NAME one in which it means still "
        "running. If every unit failed, give --column status=none."
    )
    problem = "no column says which units failed"
    # A bare list of failure times is usual. One with other columns may be of something else, such
    # as a fleet's present ages. Columns that only number the rows do not count.
    is_bare = all(len(column.distinct) in (1, len(sheet.table)) for column in sheet.unused)
    may_be_present_ages = sheet.unused and time.header_has("age|operating|running|service")
    may_be_no_lives = (may_be_present_ages or not is_bare) and not time.header_has(SAYS_LIFE)
    if few_valued or may_be_no_lives or len(_piled_at_the_end(rows)):
        return Doubt(time, problem, hint)
    log.warning("%s: %s, so all are taken to have. %s", sheet.source, problem, hint)
    return None
