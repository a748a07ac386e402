"""Pick one station, turbine or grid point from a file that holds several."""

import re
from functools import partial

import numpy as np
import pandas as pd

from wtmaint.inputs.errors import InputError, Place, listing, quoted, suggest
from wtmaint.inputs.headers import bare, columns_named, identity
from wtmaint.inputs.numerals import read_number
from wtmaint.inputs.tables import Table
from wtmaint.numerics.arrays import Bools, Floats, Ints
from wtmaint.sites.notes import Note
from wtmaint.sites.readers.named import NamedFile

_COORDINATES = {"lat": "latitude", "lon": "longitude", "long": "longitude", "lng": "longitude"}
_NEAR_DEGREES = 0.5
_SERIES_NAME = re.compile(
    r"((wind)?turbine|wtg|wec|station|stn|site|buoy|mast|location|(price|bidding)?(area|zone)"
    r"|country|sequence)s?(id|name|no|nr|number|code)?"
)


def coordinate(name: str) -> str | None:
    """`latitude` or `longitude`, if the name is a spelling of one."""
    plain = _COORDINATES.get(bare(name), bare(name))
    return plain if plain in _COORDINATES.values() else None


def degrees_apart(degrees: Floats, wanted: str) -> Floats:
    """Longitudes may run from -180 or from 0, so the difference is taken round the circle."""
    return np.abs((degrees - _number(wanted) + 180) % 360 - 180)


def matching(labels: list[str], name: str, wanted: str, place: Place) -> Bools:
    """Which labels `select` means. For a latitude or a longitude, that is the nearest."""
    numbers = np.array([_number(label) for label in labels])
    number = _number(wanted)
    if coordinate(name) and not np.isnan(number) and not np.isnan(numbers).all():
        distances = degrees_apart(numbers, wanted)
        spacing = np.diff(np.unique(numbers[~np.isnan(numbers)]))
        reach = max(_NEAR_DEGREES, spacing.min() / 2 if len(spacing) else 0)
        if np.nanmin(distances) <= reach:
            return np.asarray(numbers == numbers[np.nanargmin(distances)])
        lowest, highest = np.nanmin(numbers), np.nanmax(numbers)
        hint = f"Give one from {lowest:g} to {highest:g}."
        if lowest == highest:
            hint = f"The nearest is {lowest:g}."
        raise InputError(f"the file has no {name} near {number:g}", place, hint)
    for spell in (str.strip, identity):
        found = np.array([spell(label) == spell(wanted) for label in labels])
        if (found := found | (numbers == number)).any():
            return np.asarray(found)
    problem = f"no {quoted(name)} is {quoted(wanted)}, which `select` asks for"
    raise InputError(problem, place, suggest(wanted, dict.fromkeys(labels)))


def selected_rows(table: Table, file: NamedFile) -> tuple[Table, list[Note]]:
    """The rows that `select` asks for, and a note of what was taken."""
    notes = []
    for name, wanted in (file.keys.select or {}).items():
        for column in file.look_up(f"select.{name}", partial(_columns, table, name))[:1]:
            codes, labels = _labels(table, column)
            chosen = matching(labels, name, wanted, table.place(None, column))
            table = table.only(np.flatnonzero(chosen[codes]))
            notes.append(Note(f"{quoted(table.names[column])} is {table.cells[0, column]}"))
    return table, notes


def require_one_series(table: Table, times: Ints, file: NamedFile) -> None:
    """Refuse rows of several stations or turbines that run side by side, at whatever times."""
    for column, name in enumerate(table.names):
        if _SERIES_NAME.fullmatch(bare(name)):
            codes, labels = _labels(table, column)
            spans = pd.Series(times).groupby(codes).agg(["min", "max"])
            spans = spans[[bool(label) for label in labels]].sort_values("min")
            if (spans["min"] < spans["max"].cummax().shift()).any():
                problem = f"the table holds {len(spans):,} series side by side"
                hint = file.advice(select_advice(table, [column]))
                raise InputError(problem, table.place(None, column), hint)


def telling_columns(table: Table, rows: Ints, times: Ints) -> list[int]:
    """The columns that tell apart these rows, where several rows have one time."""
    most = int(np.unique(times, return_counts=True)[1].max())
    groups = pd.factorize(times)[0]
    telling: list[int] = []
    for column in range(len(table.names)):
        codes, labels = _labels(table, column)
        finer = pd.factorize(groups * len(labels) + codes[rows])[0]
        if len(labels) <= most and finer.max() > groups.max():
            telling.append(column)
            groups = finer
    return telling if groups.max() + 1 > 0.9 * len(rows) else []


def select_advice(table: Table, columns: list[int]) -> str:
    example = ", ".join(f"{_yaml(table.names[k])}: {_yaml(table.cells[0, k])}" for k in columns)
    choices = "; ".join(
        f"{quoted(table.names[k])} is {listing(_labels(table, k)[1], 8)}" for k in columns
    )
    return f"Choose one, as with `select: {{{example}}}`; {choices}."


def _yaml(text: str) -> str:
    return text if re.fullmatch(r"[\w.-]+( [\w.-]+)*", text) else f'"{text}"'


def _columns(table: Table, name: str) -> list[int]:
    axis = coordinate(name)
    same_axis = [k for k, header in enumerate(table.names) if axis and coordinate(header) == axis]
    return same_axis or columns_named(table, name, "`select`")


def _labels(table: Table, column: int) -> tuple[Ints, list[str]]:
    """For each row, its position among the column's distinct cells; and those cells."""
    codes, labels = pd.factorize(np.array(table.text(column), object))
    return codes, labels.tolist()


def _number(text: str) -> float:
    number = read_number(text.replace(",", "."), ".")
    return np.nan if number is None else number
