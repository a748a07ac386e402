"""A table of failure records: what each column holds, and which role it has been given."""

import re
import unicodedata
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np

from wtmaint.inputs.dates import DateOrder, is_date, read_times
from wtmaint.inputs.errors import InputError, Place, quoted, suggest
from wtmaint.inputs.headers import bare, columns_named, identity
from wtmaint.inputs.numerals import MISSING, read_number
from wtmaint.inputs.tables import Table, read_table
from wtmaint.lifetimes.columns import ROLES, role_of, says
from wtmaint.numerics.arrays import Bools, Floats

_SAMPLE = 40
_MOST_CATEGORIES = 60
_GOLDEN_RATIO = (1 + 5**0.5) / 2
_NO_DATE = re.compile(r"[0\W]+|.*9999.*|(still )?(running|in service|installed)|present|nat")
"""How exports write a date that has not come: zeros, the year 9999, or a word."""
_DATED_BY_A_VERB = r"^(installed|removed|(de)?commissioned|replaced|fitted)(on|at)?$"
_DAYS = re.compile(r"[2-5]\d{4}([.,]\d+)?")
"""A spreadsheet's count of days."""


def tidied(cell: str) -> str:
    """A word without the differences that typing makes: spacing, a full stop, wide letters."""
    return " ".join(unicodedata.normalize("NFKC", cell).split()).rstrip(".")


@dataclass(frozen=True, eq=False)
class Column:
    table: Table
    index: int

    @property
    def name(self) -> str:
        return self.table.names[self.index]

    @property
    def place(self) -> Place:
        return self.table.place(None, self.index)

    def flag(self, role: str) -> str:
        """The flag that gives this column a role, as it is typed in a shell."""
        pair = f"{role}={quoted(self.name, 200).strip('`')}"
        return f"--column {pair}" if re.fullmatch(r"[\w=.-]+", pair) else f'--column "{pair}"'

    def header_has(self, pattern: str) -> bool:
        return bool(re.search(pattern, bare(self.name)))

    @cached_property
    def role(self) -> str | None:
        """The role that the header suggests."""
        return role_of(self.name)

    @cached_property
    def cells(self) -> list[str]:
        return self.table.text(self.index)

    @cached_property
    def distinct(self) -> list[str]:
        return list(dict.fromkeys(self.cells))

    @cached_property
    def is_missing(self) -> Bools:
        missing = {cell for cell in self.distinct if cell.lower() in MISSING}
        return np.array([cell in missing for cell in self.cells])

    @cached_property
    def sample(self) -> list[str]:
        """Some filled cells, from all through the table."""
        cells = self.table.cells[:, self.index]
        filled = np.flatnonzero(cells != "")
        if not len(filled):
            return []
        # Steps of the golden ratio spread evenly, and fall in with no cycle that the rows have.
        positions = np.arange(10 * _SAMPLE) * _GOLDEN_RATIO % 1 * len(filled)
        rows = list(dict.fromkeys(filled[positions.astype(int)].tolist()))
        return [cell for cell in cells[rows].tolist() if cell.lower() not in MISSING][:_SAMPLE]

    def mostly(self, holds: Callable[[str], object]) -> bool:
        return 2 * sum(bool(holds(cell)) for cell in self.sample) > len(self.sample)

    @cached_property
    def holds_numbers(self) -> bool:
        def is_number(cell: str) -> bool:
            return any(read_number(cell.rstrip("+"), mark) is not None for mark in ".,")

        return self.mostly(is_number)

    @cached_property
    def holds_dates(self) -> bool:
        """Plain numbers are dates only under a header that says so, as they could be anything."""
        if self.holds_numbers:
            is_a_count_of_days = self.header_has(_DATED_BY_A_VERB) and self.mostly(_DAYS.fullmatch)
            return self.role == "date" or is_a_count_of_days
        dated = [cell for cell in self.sample if not _NO_DATE.fullmatch(cell.lower())]
        return 2 * sum(map(is_date, dated)) > len(dated)

    @cached_property
    def categories(self) -> list[str]:
        """The distinct cells, if they are few enough to be categories."""
        is_few = len(set(self.sample)) < _SAMPLE and len(self.distinct) <= _MOST_CATEGORIES
        return self.distinct if is_few and not self.holds_dates else []

    def names(self) -> list[str]:
        """Each row's name, or "" for none. Case, spacing and leading zeros tell no two apart."""
        first_spellings: dict[str, str] = {}
        names = {
            cell: first_spellings.setdefault(identity(tidied(cell)), " ".join(cell.split()))
            for cell in self.distinct
            if cell.lower() not in MISSING
        }
        return [names.get(cell, "") for cell in self.cells]

    def dates(self, order: DateOrder | None) -> tuple[Floats, list[str]]:
        """Seconds since 1970, NaN where a row has no date; and what was assumed to read them."""
        undated = {cell for cell in self.distinct if _NO_DATE.fullmatch(cell.lower())}
        rows = np.flatnonzero(~self.is_missing & [cell not in undated for cell in self.cells])
        seconds = np.full(len(self.table), np.nan)
        if not len(rows):
            return seconds, []
        dated = self.table.only(rows)
        times = read_times(dated, self.index, dated.text(self.index), order, "--date-order")
        seconds[rows] = times.local
        return seconds, times.assumed

    def counts(self, empty: float = np.nan) -> Floats:
        """Whole numbers of units. An empty cell is refused, unless `empty` gives its value."""
        counts = np.nan_to_num(self.table.numbers(self.index), nan=empty)
        self.refuse(~((counts >= 0) & (counts <= 1e12) & (counts % 1 == 0)), "is not a count")
        return counts

    def refuse(self, rows: Bools, problem: str, hint: str = "") -> None:
        self.table.refuse(rows, self.index, problem, hint)


class Sheet:
    """A table whose columns are given roles, first by the user and then by the readers."""

    def __init__(
        self, path: Path, named: Mapping[str, Sequence[str]], roles: Sequence[str] = ROLES
    ) -> None:
        """Of several headers for one role the last counts, but a component takes them all."""
        for role in named.keys() - set(roles):
            hint = suggest(role, roles)
            raise InputError(f"unknown role {quoted(role)}", Place("--column"), hint)
        wanted = {bare(header) for headers in named.values() for header in headers}

        def recognises(header: str) -> bool:
            return bool(role_of(header)) or bare(header) in wanted or says(header, "installed")

        self.table = read_table(path, recognises)
        self.source = self.table.source
        self.columns = [Column(self.table, k) for k in range(len(self.table.names))]
        self.named = {role: self._column_named(headers[-1]) for role, headers in named.items()}
        """What --column says. None means that no column has the role."""
        self.qualifiers: list[Column] = []
        """Further columns that name a failure mode with the component's, as a severity does."""
        if self.named.get("component"):
            naming = dict.fromkeys(map(self._column_named, named["component"]))
            self.named["component"], *self.qualifiers = filter(None, naming)
        self.roles = {role: column for role, column in self.named.items() if column}

    def _column_named(self, name: str) -> Column | None:
        if name.lower() in ("none", "") and "none" not in map(bare, self.table.names):
            return None
        return self.columns[columns_named(self.table, name, "--column")[0]]

    @property
    def unused(self) -> list[Column]:
        used = [*self.roles.values(), *self.qualifiers]
        return [column for column in self.columns if column not in used]

    def assign(self, role: str, candidates: list[Column]) -> Column | None:
        """Give a role to the first candidate, unless the user has settled it."""
        if role not in self.named and candidates:
            self.roles[role] = candidates[0]
        return self.roles.get(role)

    def headed(self, role: str) -> list[Column]:
        """The unused columns whose headers suggest a role."""
        return [column for column in self.unused if column.role == role]

    def describe(self) -> str:
        by_position = sorted(self.roles.items(), key=lambda pair: pair[1].index)
        headers = {role: quoted(column.name) for role, column in by_position}
        for column in self.qualifiers:
            headers["component"] += f" with {quoted(column.name)}"
        return ", ".join(f"{role} is {header}" for role, header in headers.items())


def undecided(role: str, candidates: list[Column], otherwise: str = "") -> InputError:
    names = " or ".join(quoted(column.name) for column in candidates)
    hint = f"Say which, with --column {role}=NAME. {otherwise}".strip()
    return InputError(f"the {role} could be {names}", candidates[0].table.place(), hint)
