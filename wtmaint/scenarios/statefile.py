"""Read the table of a fleet's state today: find its columns, read its cells, place its rows."""

import logging
import re
from collections import Counter
from datetime import date
from pathlib import Path

import numpy as np

from wtmaint.engine.fleetstate import FleetState, StateForm, StateRow
from wtmaint.inputs.dates import DateOrder
from wtmaint.inputs.errors import Fault, InputError, nearest, refuse
from wtmaint.inputs.headers import bare, unrecognised
from wtmaint.inputs.tables import Table, read_table
from wtmaint.lifetimes.columns import role_of
from wtmaint.scenarios.statecells import read_cells
from wtmaint.scenarios.staterows import Placement

log = logging.getLogger(__name__)

_SYNONYMS = {
    "last_renewed": ("lastrenewal", "lastreplaced", "renewed", "installed", "commissioned"),
    "last_inspected": ("lastinspection", "inspected"),
    "last_repaired": ("lastrepair", "repaired"),
    "last_serviced": ("lastservice", "serviced"),
    "remaining_life_days": ("remaininglife", "rul", "ruldays", "prognosis", "daysleft"),
    "failed_on": ("faileddate", "failuredate", "dateoffailure", "failedsince", "downsince"),
    "hours_left": ("hoursremaining", "remaininghours", "workleft", "remainingwork"),
    "spares": ("sparesinstock", "partsinstock", "instock", "stock", "spareparts"),
    "defect": ("knowndefect",),
    "found_on": ("defectfound", "defectdate", "defectsince", "datefound", "detected", "alarmdate"),
}
_TELLTALES = {
    "defect": re.compile(r"(cms.?)?(alarm|alert|warning)s?", re.IGNORECASE),
    "failed": re.compile(
        r"fail(ed|ure)|fault(y|ed)?|broken|defect(ive)?|down|stopped", re.IGNORECASE
    ),
}
"""Words, in a header or a cell, by which a column that is not read seems to be one of these."""


def read_state(path: Path, form: StateForm, today: date, order: DateOrder | None) -> FleetState:
    """Read a state file for a scenario's `form`. Its faults are reported together, by line."""
    table = read_table(path, lambda header: _column_named(header, form) is not None)
    columns = _find_columns(table, form)
    faults: list[Fault] = []
    cells = read_cells(table, columns, form, today, order, faults)
    placement = Placement(table, columns, form)
    if not faults and placement.has_every_name:
        # After a cell or a name that cannot be read, these faults would only repeat that one.
        faults += placement.empty_cells(cells) + placement.missing_rows()
    faults += placement.faults + placement.irreparable_parts(cells["failed"])
    faults += placement.missing_assets() + placement.wrong_count()
    refuse(sorted(faults, key=lambda fault: (fault.place and fault.place.line) or 0))

    rows = placement.rows_of_turbines()
    values = {name: np.where(rows >= 0, column[rows], np.nan) for name, column in cells.items()}
    placed = tuple(
        StateRow(asset, part, {name: float(cells[name][row]) for name in cells}, table.place(row))
        for asset, part, row in placement.placed_rows()
    )
    turbines = list(placement.turbines.values())
    return FleetState(today, turbines, _part_names(table, columns, form), values, placed)


def _column_named(header: str, form: StateForm) -> str | None:
    """The column that a header means. It may end in `date` or `on`, as in `Renewed on`."""
    spellings = {
        spelling: name
        for name in form.columns
        for spelling in (bare(name), *_SYNONYMS.get(name, ()))
    }
    stems = {spelling.removesuffix("on"): name for spelling, name in spellings.items()}
    stem = bare(header).removesuffix("date").removesuffix("on")
    if name := spellings.get(bare(header)) or stems.get(stem):
        return name
    role = role_of(header)
    return role if role in ("turbine", "component") else None


def _find_columns(table: Table, form: StateForm) -> dict[str, int]:
    columns: dict[str, int] = {}
    for column, header in enumerate(table.names):
        name = _column_named(header, form)
        if name in columns:
            raise InputError(f"two columns give `{name}`", table.place(None, column), "Keep one.")
        if name:
            columns[name] = column
    _mention_unused(table, columns, form)

    needed = ["turbine"]
    if len(form.parts) > 1:
        needed.append("component")
    if not set(form.components) <= form.ageless:
        needed += form.needed
    for name in needed:
        if name not in columns:
            hint = "`wtmaint init MODEL --state` writes a template."
            raise unrecognised(table, f"`{name}`", hint)
    return columns


def _mention_unused(table: Table, columns: dict[str, int], form: StateForm) -> None:
    """Failures in a column that is not read must not pass for a fleet without failures."""
    absent = set(form.columns) - set(columns)
    for column, header in enumerate(table.names):
        if column in columns.values() or not header:
            continue
        place = table.place(None, column)
        meant = nearest(bare(header), absent)
        if meant and bare(meant)[:5] != bare(header)[:5]:
            meant = None
        for name, words in _TELLTALES.items():
            if name in absent and any(map(words.fullmatch, [header, *table.text(column)])):
                meant = name
        if meant:
            log.warning("%s: the column is passed over; is it `%s`?", place, meant)
        else:
            log.info("%s: the column is passed over", place)


def _part_names(table: Table, columns: dict[str, int], form: StateForm) -> list[str]:
    """A name for each of a turbine's places. A model of whole turbines takes the file's own."""
    names = [name for name, count in form.components.items() for _ in range(count)]
    if form.is_whole and "component" in columns:
        ((commonest, _),) = Counter(table.text(columns["component"])).most_common(1)
        return [commonest or names[0]]
    return names
