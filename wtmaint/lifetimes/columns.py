"""The columns and the words of failure records, in either of their two forms."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Self

import numpy as np

from wtmaint.inputs.errors import InputError, Place, quoted, suggest
from wtmaint.inputs.headers import bare, columns_named, identity, words_in
from wtmaint.inputs.tables import Table, read_table

_UNIT = r"(in)?(years?|yrs?|y|months?|weeks?|days?|d|hours?|hrs?|h)"
_PATTERNS = {
    "entry": r"entry(age|time)?|ageat(entry|start)|start(age|time)|(left)?truncat\w*|delayedentry",
    "lower": r"(age|time)?(lower|left|low|min|from)(bound|age|time|limit)?|lastok|lastgood|l",
    "upper": r"(age|time)?(upper|right|high|max|to)(bound|age|time|limit)?|r",
    "date": r"\w*date(time)?|dateof\w+|timestamp|datum|when|(failed|replaced|occurred)(on|at)",
    "time": r"(operating|running|service|failure|survival|exit|stateend)?"
    r"(time|age|life|lifetime|duration)"
    r"(tofailure|atfailure|atevent|inservice|atexit|atend)?|ttf|t|(operating|running)?(?=\w)",
    "censored": r"(is|right)?censor(ed|ing)?|survived|suspended"
    r"|(still)?(running|inservice|alive|working)",
    "status": r"(has|is)?(failed|failure)|event|status|state(fors)?|outcome|observed|delta|result",
    "kind": r"(event|work|maintenance|job|failure)?(kind|type)(ofwork)?|action"
    r"|\w*category|reason|art",
    "count": r"count|n|quantity|qty|number|numberofunits|units|frequency|freq|weight",
    "component": r"(component|part|(sub)?(system|assembly))(name|type)?|komponente|bauteil",
    "turbine": r"(wind)?(turbine|wtg|wt|asset|unit|machine|anlage|wea)(id|no|nr|name|number)?"
    r"|functionallocation",
    "farm": r"(wind)?(farm|park|site|plant)(id|name)?",
}
ROLES = tuple(_PATTERNS)
_AGES = ("entry", "lower", "upper", "time")


def role_of(header: str) -> str | None:
    plain = bare(header)
    for role, pattern in _PATTERNS.items():
        if re.fullmatch(f"({pattern})" + f"({_UNIT})?" * (role in _AGES), plain):
            return role
    return None


def unit_of(table: Table, column: int) -> str | None:
    words = words_in(" ".join(row[column] for row in [table.names, *table.subheaders]))
    if {"1000", "thousand", "thousands", "k", "kh"} & set(words):
        hint = "Multiply the ages out, and name the plain unit in the header."
        raise InputError("the ages seem to be in thousands", table.place(None, column), hint)
    if beside := [k for k, name in enumerate(table.names) if bare(name) in ("unit", "units")]:
        said = set(np.strings.lower(table.cells[:, beside[0]]).tolist())
        if len(said) > 1 and all(re.fullmatch(_UNIT, word) for word in said):
            raise InputError(
                "the ages are in several units", table.place(None, beside[0]), "Use one."
            )
        words += said if len(said) == 1 else []
    units = {"y": "years", "m": "months", "w": "weeks", "d": "days", "h": "hours"}
    found = [match[2][0] for word in words if (match := re.fullmatch(_UNIT, word))]
    if not found and (
        match := re.fullmatch(r"\w+(year|month|week|day|hour)s?", bare(table.names[column]))
    ):
        found = [match[1][0]]
    return units[found[-1]] if found else None


@dataclass(frozen=True)
class Sheet:
    """A table, and the column that plays each role."""

    table: Table
    columns: dict[str, int]

    @classmethod
    def read(cls, path: Path, named: Mapping[str, str]) -> Self:
        for role in named.keys() - set(ROLES):
            raise InputError(
                f"unknown role {quoted(role)}", Place("--column"), suggest(role, ROLES)
            )
        wanted = set(map(bare, named.values()))
        table = read_table(path, lambda name: role_of(name) is not None or bare(name) in wanted)
        columns = {role: columns_named(table, name, "--column")[0] for role, name in named.items()}
        chosen = set(columns.values())
        rivals: dict[str, list[int]] = {}
        for column, name in enumerate(table.names):
            if column not in chosen and (found := role_of(name)) and found not in named:
                rivals.setdefault(found, []).append(column)
        for role, candidates in rivals.items():
            cells = table.text(candidates[0])
            numbers_the_rows = len(cells) > 2 and cells == [str(k + 1) for k in range(len(cells))]
            if role == "count" and (numbers_the_rows or re.fullmatch(_UNIT, cells[0].lower())):
                continue
            if (
                role in ("date", "time")
                and len(candidates) > 1
                and not {"date", "time"} & named.keys()
            ):
                # `age` says more than `hours`, which may be the length of the job.
                plain = [
                    k
                    for k in candidates
                    if bare(table.names[k]) in ("date", "time", "age", "lifetime")
                ]
                if len(plain) != 1:
                    names = " or ".join(quoted(table.names[k]) for k in candidates)
                    hint = f"Say which, with --column {role}=NAME."
                    raise InputError(f"the {role} could be {names}", table.place(), hint)
                candidates = plain
            columns[role] = candidates[0]
        return cls(table, columns)

    def groups(self, role: str, default: str) -> list[str]:
        """Each row's name in a column. Case, spacing and leading zeros tell none apart."""
        if (column := self.columns.get(role)) is None:
            return [default] * len(self.table)
        self.table.refuse(self.table.cells[:, column] == "", column, f"names no {role}")
        spellings: dict[str, str] = {}
        names = (" ".join(cell.split()) for cell in self.table.text(column))
        return [spellings.setdefault(identity(name), name) for name in names]

    def describe(self, *roles: str) -> str:
        found = ((role, self.columns[role]) for role in roles if role in self.columns)
        return ", ".join(f"{role} is {quoted(self.table.names[column])}" for role, column in found)


MEANINGS = {
    "failure": r"1|true|yes|y|x|f|fail(ed|ure)?|dead|died|event|broken?|breakdown|fault|defect|cm"
    r"|(corrective|unplanned|unscheduled|failure)(?!.*(inspect|service|reset)).*|ausfall|ja",
    "preventive": r"0|false|no|n|s|surviv(ed|or|ing)|(right )?censored|suspen(ded|sion)"
    r"|(still )?running|not failed"
    r"|alive|ok|working|operating|in service|removed|pm|(prevent(at)?ive|planned|scheduled)"
    r"( (renewal|replacement|exchange|overhaul))?|prevent(at)?ive maintenance|overhaul|nein",
    "installed": r"install(ed|ation)?|commission(ed|ing)|new|start(ed)?",
    "ignore": r"((un)?(planned|scheduled) |annual )?(inspection|service)|inspected|reset|cleaning",
}


def meanings(
    sheet: Sheet, column: int, given: Mapping[str, str], allowed: tuple[str, ...]
) -> list[str]:
    """What each cell of a column of kinds says happened."""

    def plain(cell: str) -> str:
        return re.sub(r"[.,]0+$", "", " ".join(re.split(r"[\s_-]+", cell.casefold().strip())))

    own = {plain(word): meaning for word, meaning in given.items()}
    known = {}
    for cell in set(cells := sheet.table.text(column)):
        usual = (meaning for meaning in allowed if re.fullmatch(MEANINGS[meaning], plain(cell)))
        known[cell] = own.get(plain(cell)) or next(usual, "")
    if set(map(plain, known)) == {"", "x"}:  # A column of ticks.
        known[""] = "preventive"
    hint = f"Say what it means, with --kind 'WORD=MEANING'; the meanings are {', '.join(allowed)}."
    unknown = np.zeros(len(cells), bool)
    unknown[[cells.index(cell) for cell in known if known[cell] not in allowed][:99]] = True
    sheet.table.refuse(unknown, column, "does not say whether the part failed", hint)
    return [known[cell] for cell in cells]
