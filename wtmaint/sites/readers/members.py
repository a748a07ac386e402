"""Split a forecast's file into the members of its ensemble.

A table has either a column that says whose each row is, or columns for each member, as in
`wave_height_member07`. A NetCDF file has a dimension for them.
"""

import re
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from wtmaint.inputs import limits
from wtmaint.inputs.errors import InputError, Place, quoted
from wtmaint.inputs.headers import bare, first_of
from wtmaint.inputs.tables import Table
from wtmaint.sites.readers import layouts
from wtmaint.sites.readers.named import NamedFile
from wtmaint.sites.readers.weather import is_netcdf

_MEMBER_NAMES = (
    *("member", "ensemblemember", "memberid", "membernumber", "ensemble", "ens"),
    *("realization", "realisation", "number"),
)
_WORD = r"(?:ensemble[ _-]?)?(?:member|mem|ens|mbr|reali[sz]ation)[ _#.-]*|[me](?=\d)"
_NAMED = re.compile(rf"(?<![a-z\d])(?:{_WORD})(\d{{1,4}})(?![a-z\d])", re.IGNORECASE)
_NUMBERED = re.compile(r"(?<![\d.])(\d{1,4})(?=\s*(?:[(\[].*)?$)")
_CONTROL = "0"


@dataclass
class _Member(NamedFile):
    """A file of which only one member's part is seen."""

    table: Table | None = None

    def read_table(self, is_known: Callable[[str], bool]) -> Table:
        assert self.table
        return self.table


def split_members(file: NamedFile) -> dict[str, NamedFile]:
    """By their labels. A file that is no ensemble has one member."""
    if is_netcdf(file.path):
        return _of_netcdf(file)
    table = file.read_table(lambda name: layouts.is_known(_without(_NAMED, name)))
    selected = {bare(name) for name in file.keys.select or ()}
    column = first_of(table, [name for name in _MEMBER_NAMES if name not in selected])
    tables = _by_columns(table) if column is None else _by_rows(table, column)
    return {
        label: _Member(file.path, file.keys, file.is_alone, file.own, file.lookups, own)
        for label, own in tables.items()
    }


def _by_rows(table: Table, column: int) -> dict[str, Table]:
    labels = np.array([_label(cell) for cell in table.text(column)])
    distinct = list(dict.fromkeys(labels.tolist()))
    if len(distinct) == len(table):  # It only numbers the rows.
        return {_CONTROL: table}
    if len(distinct) > 1:
        table.refuse(labels == "", column, "names no member", "Give each row its member.")
    _require_few(len(distinct), table.place(None, column))
    return {label: table.only(np.flatnonzero(labels == label)) for label in distinct}


def _by_columns(table: Table) -> dict[str, Table]:
    """Beside members' own columns, a plain one of the same name is the control run's."""
    own = _own_columns(table, _NAMED)
    if not own:
        own = _own_columns(table, _NUMBERED)
        numbers = sorted(map(int, own))
        # The numbers of `wind_80` and `wind_100` are heights. Members count up from 0 or 1.
        if len(own) < 2 or numbers[0] > 1 or numbers[-1] - numbers[0] >= len(own):
            return {_CONTROL: table}
    _require_few(len(own), table.place())
    taken = {column for columns in own.values() for column in columns}
    stems = {bare(name) for columns in own.values() for name in columns.values()}
    plain = {k: name for k, name in enumerate(table.names) if k not in taken}
    control = {k: name for k, name in plain.items() if bare(name) in stems}
    if _CONTROL not in own and {bare(name) for name in control.values()} == stems:
        own = {_CONTROL: control} | own
    shared = {k: name for k, name in plain.items() if k not in control}
    for label, columns in own.items():
        if lacking := stems - {bare(name) for name in columns.values()}:
            problem = f"member {label} has no column for {quoted(min(lacking))}, which others have"
            raise InputError(problem, table.place(), "Give each member the same columns.")
    return {label: _with_columns(table, shared | columns) for label, columns in own.items()}


def _own_columns(table: Table, pattern: re.Pattern[str]) -> dict[str, dict[int, str]]:
    """By member: its columns of weather, each with its header without the member."""
    own: dict[str, dict[int, str]] = defaultdict(dict)
    for column, name in enumerate(table.names):
        stem = _without(pattern, name)
        if (match := pattern.search(name)) and layouts.quantity_of(stem):
            own[_label(match[1])][column] = stem
    return own


def _without(pattern: re.Pattern[str], name: str) -> str:
    return pattern.sub("", name[:200], count=1).strip(" _-.")


def _with_columns(table: Table, names: dict[int, str]) -> Table:
    kept = sorted(names)
    return replace(
        table,
        names=[names[k] for k in kept],
        subheaders=[[row[k] for k in kept] for row in table.subheaders],
        cells=table.cells[:, kept],
    )


def _of_netcdf(file: NamedFile) -> dict[str, NamedFile]:
    from wtmaint.sites.readers.netcdf import labels_along  # It imports xarray.

    select = file.keys.select or {}
    name, labels = labels_along(file, lambda name: bare(name) in _MEMBER_NAMES)
    if name in select or not labels:
        return {_CONTROL: file}
    _require_few(len(labels), Place(file.name))
    keys = {
        label: file.keys.model_copy(update={"select": select | {name: label}}) for label in labels
    }
    return {_label(label): replace(file, keys=own) for label, own in keys.items()}


def _label(text: str) -> str:
    """`07` and `7` are one member."""
    return str(int(text)) if text.isdecimal() else text


def _require_few(members: int, place: Place) -> None:
    if members > limits.MEMBERS:
        problem = f"there are {members:,} members, and the limit is {limits.MEMBERS:,}"
        raise InputError(problem, place, "Keep some of them.")
