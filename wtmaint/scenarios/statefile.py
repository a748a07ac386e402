"""Read the table of a fleet's state today."""

import logging
import re
from collections import Counter
from datetime import date
from pathlib import Path
from typing import Any

import numpy as np

from wtmaint.engine.fleetstate import DATES, FleetState, StateForm
from wtmaint.inputs import limits
from wtmaint.inputs.dates import DAY, DateOrder, read_times
from wtmaint.inputs.errors import Fault, InputError, Place, nearest, quoted, refuse, suggest
from wtmaint.inputs.headers import bare, identity, unrecognised
from wtmaint.inputs.numerals import MISSING
from wtmaint.inputs.phrases import counted, joined
from wtmaint.inputs.tables import Table, read_table
from wtmaint.lifetimes.columns import role_of
from wtmaint.numerics.arrays import Floats

log = logging.getLogger(__name__)

_SYNONYMS = {
    "last_renewed": ("lastrenewal", "lastreplaced", "renewed", "installed", "commissioned"),
    "last_inspected": ("lastinspection", "inspected"),
    "last_repaired": ("lastrepair", "repaired"),
    "last_serviced": ("lastservice", "serviced"),
    "remaining_life_days": ("remaininglife", "rul", "ruldays"),
}
_YES, _NO = "yes|y|true|1|1[.,]0|x|failed|ja|wahr", "no|n|false|0|0[.,]0|ok|running|nein|nee|falsch"


def read_state(path: Path, form: StateForm, today: date, order: DateOrder | None) -> FleetState:
    table = read_table(path, lambda header: _role(header, form) is not None)
    columns = _columns(table, form)
    faults: list[Fault] = []
    cells = {name: np.full(len(table), np.nan) for name in form.columns}
    dated = {name: columns[name] for name in DATES if name in columns}
    try:
        cells |= _days_ago(table, dated, today, order, faults)
    except InputError as error:
        faults += error.faults
    for name in form.columns:
        if name in columns and name not in dated:
            try:
                cells[name] = (_flags if name == "failed" else _numbers)(table, columns[name], name)
            except InputError as error:
                faults += error.faults
    state = _arrange(table, columns, cells, form, today, faults)
    refuse(sorted(faults, key=lambda fault: (fault.place and fault.place.line) or 0))
    return state


def _role(header: str, form: StateForm) -> str | None:
    for name in form.columns:
        if bare(header).removesuffix("date").removesuffix("on") in (
            bare(name),
            *(word.removesuffix("on") for word in _SYNONYMS.get(name, ())),
        ):
            return name
    return role if (role := role_of(header)) in ("turbine", "component") else None


def _columns(table: Table, form: StateForm) -> dict[str, int]:
    columns: dict[str, int] = {}
    for position, header in enumerate(table.names):
        if (role := _role(header, form)) in columns:
            raise InputError(f"two columns give `{role}`", table.place(None, position), "Keep one.")
        if role:
            columns[role] = position
    for position, header in enumerate(table.names):
        # A misspelt `failed` must not pass for a fleet without failures.
        meant = nearest(bare(header), set(form.columns) - set(columns))
        if position not in columns.values() and meant and bare(meant)[:5] == bare(header)[:5]:
            log.warning(
                "%s: the column is passed over; is it `%s`?", table.place(None, position), meant
            )
    several = len(form.components) + len(form.shared) > 1
    has_ages = not set(form.components) <= form.ageless
    for name in ("turbine", *["component"] * several, *form.needed * has_ages):
        if name not in columns:
            raise unrecognised(
                table, f"`{name}`", "`wtmaint init MODEL --state` writes a template."
            )
    return columns


def _days_ago(
    table: Table, dated: dict[str, int], today: date, order: DateOrder | None, faults: list[Fault]
) -> dict[str, Floats]:
    """One column's dates may show in which order another's are written."""
    filled = {
        name: np.flatnonzero(
            [cell.lower() not in (*MISSING, "never") for cell in table.text(column)]
        )
        for name, column in dated.items()
    }
    shown = order or _order_shown([table.cells[filled[name], dated[name]] for name in dated])
    found = {}
    for name, rows in filled.items():
        found[name] = ago = np.full(len(table), np.nan)
        if not len(rows):
            continue
        part, column = table.only(rows), dated[name]
        times = read_times(part, column, part.text(column), shown, "--date-order")
        for note in times.assumed:
            log.info("%s: %s", table.place(None, column), note)
        ago[rows] = (today - date(1970, 1, 1)).days - times.day // DAY
        for wrong, problem in (
            (ago < 0, f"lies in the future, as today is {today}"),
            (ago > 365 * limits.YEARS / 2, f"is over {limits.YEARS // 2} years ago"),
        ):
            try:
                table.refuse(wrong, column, problem)
            except InputError as error:
                faults += error.faults
    return found


def _order_shown(columns: list[Any]) -> DateOrder | None:
    pairs = [
        (int(match[1]), int(match[2]))
        for cells in columns
        for cell in cells.tolist()
        if (match := re.match(r"(\d\d?)[-/.] ?(\d\d?)[-/.] ?\d{4}", cell))
    ]
    day_first, month_first = (any(pair[k] > 12 for pair in pairs) for k in (0, 1))
    return None if day_first == month_first else "day-first" if day_first else "month-first"


def _flags(table: Table, column: int, name: str) -> Floats:
    words = [cell.lower() for cell in table.text(column)]
    yes = np.array([bool(re.fullmatch(_YES, word)) for word in words])
    no = np.array([word in MISSING or bool(re.fullmatch(_NO, word)) for word in words])
    table.refuse(~yes & ~no, column, "is neither yes nor no")
    return yes.astype(float)


def _numbers(table: Table, column: int, name: str) -> Floats:
    values = table.numbers(column)
    if name == "remaining_life_days":  # A noisy prognosis may well be negative.
        stated = " ".join([table.names[column], *(row[column] for row in table.subheaders)])
        if unit := re.search(r"\b(h|hrs?|yrs?|(hour|week|month|year)s?)\b", stated.lower()):
            problem = f"the column is said to be in {unit[0]}"
            raise InputError(problem, table.place(None, column), "Convert it to days.")
        table.refuse(np.abs(values) > 1e6, column, "is no number of days that a part could last")
    else:
        table.refuse((values < 0) | (values > 1), column, "is not a share from 0 to 1")
    return values


def _arrange(
    table: Table,
    columns: dict[str, int],
    cells: dict[str, Floats],
    form: StateForm,
    today: date,
    faults: list[Fault],
) -> FleetState:
    """Put each row in its place, and report those that have none, and the places left empty."""
    components = [name for name, count in form.components.items() for _ in range(count)]
    known = {identity(name): name for name in (*form.components, *form.shared)}
    names: dict[str, str] = {}
    rows: dict[tuple[str, str], list[int]] = {}
    is_readable = not faults
    for row, turbine in enumerate(table.text(columns["turbine"])):
        written = table.cells[row, columns["component"]] if "component" in columns else ""
        part = (
            components[0]
            if len(known) == 1 and (form.is_whole or not written)
            else known.get(identity(written))
        )
        if part is None:
            problem = (
                f"unknown component {quoted(written)}" if written else "the row names no component"
            )
            faults.append(Fault(problem, table.place(row), suggest(written, known.values())))
            is_readable = False
        if not turbine and part not in form.shared:
            faults.append(Fault("the row names no turbine", table.place(row, columns["turbine"])))
            is_readable = False
        elif part in form.shared or names.setdefault(identity(turbine), turbine):
            if part is None:
                continue
            owner = "" if part in form.shared else identity(turbine)
            taken, count = rows.setdefault((owner, part), []), form.components.get(part, 1)
            if len(taken) == count:
                problem = f"the row repeats line {table.lines[taken[0]]}"
                hint = "Keep one." if count == 1 else f"A turbine has {count} of {quoted(part)}."
                faults.append(
                    Fault(f"{problem}: {quoted(part)} of {quoted(turbine)}", table.place(row), hint)
                )
            else:
                taken.append(row)
            if cells["failed"][row] == 1 and part in form.irreparable:
                problem = f"{quoted(part)} could never be repaired: {form.irreparable[part]}"
                faults.append(Fault(problem, table.place(row), "Change the scenario."))
            if part not in form.ageless and cells["failed"][row] != 1 and is_readable:
                empty = [name for name in form.needed if np.isnan(cells[name][row])]
                faults += [
                    Fault("the cell is empty", table.place(row, columns[name]))
                    for name in empty
                    if name in columns
                ]

    placed = np.full((len(names), len(components)), len(table))
    for number, (key, name) in enumerate(names.items()):
        lines = [row for part in form.components for row in rows.get((key, part), [])]
        for part, count in form.components.items():
            taken = rows.get((key, part), [])
            placed[number, components.index(part) :][: len(taken)] = taken
            if len(taken) < count and part not in form.ageless and lines and is_readable:
                lack = f"has {counted(len(taken), 'row')} for {quoted(part)}, and needs {count}"
                faults.append(Fault(f"turbine {quoted(name)} {lack}", table.place(lines[0])))
    faults += [
        Fault(f"{quoted(part)} wears, and has no row", Place(table.source), "Give its date.")
        for part in form.shared
        if part not in form.ageless and ("", part) not in rows
    ]
    faults += _wrong_count(table, columns["turbine"], list(names.values()), form.turbines)
    if form.is_whole and "component" in columns:
        components = [
            Counter(table.text(columns["component"])).most_common(1)[0][0] or components[0]
        ]
    values = {name: np.append(column, np.nan)[placed] for name, column in cells.items()}
    shared = {
        part: {name: float(column[rows["", part][0]]) for name, column in cells.items()}
        for part in form.shared
        if ("", part) in rows
    }
    return FleetState(today, list(names.values()), components, values, shared)


def _wrong_count(table: Table, column: int, names: list[str], wanted: int | None) -> list[Fault]:
    if len(names) == wanted or (wanted is None and 0 < len(names) <= limits.TURBINES):
        return []
    if wanted is None:
        problem = f"there are {len(names):,} turbines, and must be 1 to {limits.TURBINES:,}"
        return [Fault(problem, Place(table.source))]
    problem = f"the file has {counted(len(names), 'turbine')}, and the scenario {wanted:,}"
    hint = f"Give each its rows, or use --set turbines={len(names)}."
    if len(names) > wanted:
        return [Fault(problem, table.place(table.text(column).index(names[wanted])), hint)]
    numbered = {int(match[1]): name for name in names if (match := re.search(r"(\d{1,6})$", name))}
    gaps = [k for k in range(1, wanted + 1) if k not in numbered]
    if len(numbered) != len(names) or len(gaps) != wanted - len(names):
        return [Fault(f"{problem}, so some are missing", table.place(len(table) - 1), hint)]
    after = numbered.get(gaps[0] + 1)
    row = table.text(column).index(after) if after else len(table) - 1
    missing = joined([str(number) for number in gaps], most=8)
    which = f"number {missing} is" if len(gaps) == 1 else f"numbers {missing} are"
    return [Fault(f"{problem}: {which} missing", table.place(row), hint)]
