"""What each row of a log took: its hours, its team, its parts and its vessel, and when it ended."""

import logging
import re
from collections import Counter
from collections.abc import Callable
from dataclasses import replace

import numpy as np
import pandas as pd

from wtmaint.inputs.dates import DateOrder
from wtmaint.inputs.errors import InputError, quoted
from wtmaint.lifetimes.columns import JOB_ROLES, unit_in
from wtmaint.lifetimes.sheet import Column, Sheet
from wtmaint.numerics.arrays import Array, Floats

log = logging.getLogger(__name__)

_PER_PERSON = r"^(actual|act|total)?(man|person|tech(nician)?|lab(ou?r)?)"
_HEADERS = {
    "finished": (
        r"^(malfunction|outage|downtime|stop|fault)end|backinservice|restored|returned",
        r"finish|complet|closed|resolved|repaired|ende?(d|date|time)?$|^end",
    ),
    "hours": (
        r"^(actual|act|total)*(repair|work(ing|ed)?|job)(time|hours|hrs|h|min(ute)?s?)?$"
        r"|^(hours|hrs)(worked|ofwork)?$|^timetorepair|^(ist)?arbeit(szeit)?$",
        rf"{_PER_PERSON}(hours|hrs|h)$",
    ),
    "technicians": (
        r"^(n|no|num|number)?(of)?(technicians|techs|persons|people|workers|techniker)$"
        r"|^(crew|team)size$",
    ),
    "parts": (
        r"^(actual|act|total)*(costof)?(mat(erial)?|part|spare(part)?)s?(costs?|value|kosten)?"
        r"(k?(eur|gbp|usd|dkk))?$",
        r"^(actual|act|total|repair|job|order|ist)*(costs?|kosten)(k?(eur|gbp|usd|dkk))?$",
    ),
    "vessel": (r"^(vessel|boat|ship|craft|transport)(type|class|name|used|required)?$",),
}
"""For each role, the patterns of its usual headers, the best first."""
_ONLY_PLANNED = r"plan|sched|basic|target|due|estimat|warrant"
_CLOCK = re.compile(r"(\d+):([0-5]\d)(?::([0-5]\d))?")
_LONGEST_USUAL_HOURS = 1000
"""Larger numbers under `Hours` are an hour meter's."""


class JobColumns:
    """A column that is found unasked gets no role, and is passed over if it cannot be read."""

    def __init__(self, sheet: Sheet, date_order: DateOrder | None) -> None:
        self.sheet = sheet
        self.columns: dict[str, Column] = {}
        readers: dict[str, Callable[[Column], Array]] = {
            "finished": lambda column: column.dates(date_order)[0],
            "hours": _hours,
            "technicians": _not_negative,
            "parts": _costs,
            "vessel": _vessels,
        }
        values = {role: self._read(role, readers[role]) for role in JOB_ROLES}
        self.rows = pd.DataFrame(values).astype({"vessel": object})
        """A column for each of `JOB_ROLES`, with a row for each of the table's."""

    @property
    def counts_each_person(self) -> bool:
        """Whether the hours are summed over the team."""
        return "hours" in self.columns and self.columns["hours"].header_has(_PER_PERSON)

    def notes(self) -> list[str]:
        unsaid = {role: c for role, c in self.columns.items() if role not in self.sheet.roles}
        found = ", ".join(f"{role} is {quoted(column.name)}" for role, column in unsaid.items())
        notes = [f"of each job, {found}"] if found else []
        if (parts := self.columns.get("parts")) and not parts.header_has(_HEADERS["parts"][0]):
            notes.append(
                f"all of {quoted(parts.name)} is taken as parts. A farm pays for its vessels and "
                "technicians apart, so if it includes those, name another with --column parts=NAME"
            )
        return notes

    def _read(self, role: str, read: Callable[[Column], Array]) -> Array:
        is_named = role in self.sheet.named
        if column := self.sheet.named[role] if is_named else self._find(role):
            try:
                values = read(column)
            except InputError as error:
                if is_named:
                    raise
                log.warning("%s. So the column is not used for `%s`.", _plain(error), role)
            else:
                self.columns[role] = column
                return values
        return np.full(len(self.sheet.table), np.nan)

    def _find(self, role: str) -> Column | None:
        unused = [c for c in self.sheet.unused if c.sample and not c.header_has(_ONLY_PLANNED)]
        headed = (c for pattern in _HEADERS[role] for c in unused if c.header_has(pattern))
        return next((column for column in headed if _could_hold(column, role)), None)


def _plain(error: InputError) -> str:
    return str(replace(error.faults[0], hint=""))


def _could_hold(column: Column, role: str) -> bool:
    if role == "finished":
        return column.holds_dates
    if role == "vessel":
        return not column.holds_numbers
    if role != "hours":
        return column.mostly(lambda cell: any(map(str.isdigit, cell)))

    def is_usual(cell: str) -> bool:
        whole = re.match(r"\d+", cell)
        return bool(whole and int(whole[0][:9]) < _LONGEST_USUAL_HOURS)

    return not column.holds_dates and column.mostly(is_usual)


def _hours(column: Column) -> Floats:
    """A job of no hours is one whose hours were not booked."""
    unit = unit_in(column.table.heading(column.index))
    if unit.name not in (None, "hours"):
        hint = "Convert it to hours of work."
        raise InputError(f"the column is said to be in {unit.name}", column.place, hint)
    if column.mostly(_CLOCK.fullmatch):
        clocks = [_CLOCK.fullmatch(cell) for cell in column.cells]
        is_other = np.array([clock is None for clock in clocks])
        column.refuse(is_other & ~column.is_missing, "is not in hours and minutes, as in 6:30")
        fields = np.array([clock.groups("0") if clock else ["nan"] * 3 for clock in clocks], float)
        hours = fields @ [1, 1 / 60, 1 / 3600]
    else:
        hours = _not_negative(column) * unit.multiple
    return np.where(hours > 0, hours, np.nan)


def _vessels(column: Column) -> Array:
    """Each under its commonest spelling, since the name must be that of a scenario's vessel."""
    names = column.names()
    spellings: dict[str, str | None] = {"": None}
    for (name, cell), _ in Counter(zip(names, column.cells, strict=True)).most_common():
        spellings.setdefault(name, " ".join(cell.split()))
    return np.array([spellings[name] for name in names], object)


def _not_negative(column: Column) -> Floats:
    numbers = column.table.numbers(column.index)
    column.refuse(numbers < 0, "is negative")
    return numbers


def _costs(column: Column) -> Floats:
    """A header may say thousands, as in `Cost (kEUR)`. A credit is negative."""
    heading = re.sub(r"\bk(?=eur|gbp|usd|dkk)", "k ", column.table.heading(column.index).lower())
    return column.table.numbers(column.index) * unit_in(heading).multiple
