"""Match a state file's rows to the scenario's turbines and parts, and say what does not match."""

import logging
import re

import numpy as np

from wtmaint.engine.fleetstate import StateForm
from wtmaint.inputs import limits
from wtmaint.inputs.errors import Fault, Place, quoted, suggest
from wtmaint.inputs.headers import identity
from wtmaint.inputs.phrases import counted, joined
from wtmaint.inputs.tables import Table
from wtmaint.numerics.arrays import Floats, Ints

log = logging.getLogger(__name__)

_NO_TURBINE = ""
"""Stands for the turbine of a shared asset, and of a row that only counts spares."""


class Placement:
    """Which rows describe which part of which turbine."""

    def __init__(self, table: Table, columns: dict[str, int], form: StateForm) -> None:
        self.table = table
        self.columns = columns
        self.form = form
        self.turbines: dict[str, str] = {}
        """Each turbine's name as it is first written, by its `identity`."""
        self.faults: list[Fault] = []
        """The rows that have no place."""
        self.has_every_name = True
        """Whether each row names its turbine and a known part."""
        self._known_parts = {identity(name): name for name in form.parts}
        self._other_assets = {identity(name): name for name in form.other_assets}
        for name in form.names:
            self._other_assets.pop(identity(name), None)
        self._rows: dict[tuple[str, str], list[int]] = {}
        self._parts: dict[int, str] = {}
        for row, turbine in enumerate(table.text(columns["turbine"])):
            self._place(row, turbine)
        self._own_names: dict[str, str] = {}
        """The scenario's name for each turbine, where it has names."""
        if form.names:
            self._match_names()

    def rows_of_turbines(self) -> Ints:
        """[turbine, place]: the row, or -1 where a part has none."""
        rows = []
        for turbine in self.turbines:
            for part, count in self.form.components.items():
                found = self._rows.get((turbine, part), [])
                rows += found + [-1] * (count - len(found))
        return np.array(rows, np.int64).reshape(len(self.turbines), -1)

    def placed_rows(self) -> list[tuple[str, str, int]]:
        """The asset, the part and the number of each row that has a place, in the file's order."""
        names = self._other_assets | self.turbines | {_NO_TURBINE: ""}
        placed = [
            (names[owner], part, row) for (owner, part), rows in self._rows.items() for row in rows
        ]
        return sorted(placed, key=lambda each: each[2])

    def empty_cells(self, cells: dict[str, Floats]) -> list[Fault]:
        """A running part that wears must fill the form's needed columns."""
        return [
            Fault("the cell is empty", self.table.place(row, self.columns[name]))
            for row, part in self._parts.items()
            if part not in self.form.ageless and cells["failed"][row] != 1
            for name in self.form.needed
            if name in self.columns and np.isnan(cells[name][row])
        ]

    def missing_rows(self) -> list[Fault]:
        """Each turbine needs all its rows for the parts that wear."""
        faults = []
        for turbine, name in self.turbines.items():
            rows = {part: self._rows.get((turbine, part), []) for part in self.form.components}
            place = self.table.place(min(row for found in rows.values() for row in found))
            for part, count in self.form.components.items():
                if not self.form.has(self._own_names.get(turbine, name), part):
                    problem = f"turbine {quoted(name)} has no {quoted(part)} in the scenario"
                    faults += [Fault(problem, self.table.place(row)) for row in rows[part]]
                elif len(rows[part]) < count and part not in self.form.ageless:
                    has = f"has {counted(len(rows[part]), 'row')} for {quoted(part)}"
                    faults.append(Fault(f"turbine {quoted(name)} {has}, and needs {count}", place))
        return faults

    def missing_assets(self) -> list[Fault]:
        """A shared asset that wears needs its row."""
        place = Place(self.table.source)
        return [
            Fault(f"{quoted(asset)} wears, and has no row", place, "Give its date.")
            for asset in self.form.shared
            if asset not in self.form.ageless and (_NO_TURBINE, asset) not in self._rows
        ]

    def irreparable_parts(self, failed: Floats) -> list[Fault]:
        """A part cannot have failed if the scenario has no way to repair it."""
        return [
            Fault(
                f"{quoted(part)} could never be repaired: {self.form.irreparable[part]}",
                self.table.place(row),
                "Change the scenario.",
            )
            for row, part in self._parts.items()
            if failed[row] == 1 and part in self.form.irreparable
        ]

    def wrong_count(self) -> list[Fault]:
        """The file must have the scenario's number of turbines, if the scenario has one."""
        names = list(self.turbines.values())
        wanted = self.form.turbines
        if len(names) == wanted or (wanted is None and 0 < len(names) <= limits.TURBINES):
            return []
        if wanted is None:
            problem = f"there are {len(names):,} turbines, and must be 1 to {limits.TURBINES:,}"
            return [Fault(problem, Place(self.table.source))]
        problem = f"the file has {counted(len(names), 'turbine')}, and the scenario {wanted:,}"
        hint = f"Give each its rows, or use --set turbines={len(names)}."
        if self.form.names:
            hint = "Give rows for each turbine of the `layout`, under its name there."
        if len(names) > wanted:
            return [Fault(problem, self._first_place_of(names[wanted]), hint)]

        matches = (re.search(r"\d{1,6}$", name) for name in names)
        numbered = {int(match[0]): match.string for match in matches if match}
        gaps = [number for number in range(1, wanted + 1) if number not in numbered]
        if len(numbered) != len(names) or len(gaps) != wanted - len(names):
            return [Fault(f"{problem}, so some are missing", self._first_place_of(None), hint)]
        missing = joined([str(number) for number in gaps], most=8)
        which = f"number {missing} is" if len(gaps) == 1 else f"numbers {missing} are"
        place = self._first_place_of(numbered.get(gaps[0] + 1))
        return [Fault(f"{problem}: {which} missing", place, hint)]

    def _match_names(self) -> None:
        """Put the turbines in the scenario's order. If no name is known, keep the file's."""
        known = {identity(name): name for name in self.form.names}
        if len(known) < len(self.form.names) or known.keys().isdisjoint(self.turbines):
            log.warning(
                "%s: the turbines are taken in the file's order, as %s, since their names do not "
                "tell which is which",
                self.table.source,
                joined(self.form.names, most=3),
            )
            self._own_names = dict(zip(self.turbines, self.form.names, strict=False))
            return
        for turbine, name in self.turbines.items():
            if turbine not in known:
                problem = f"the scenario has no turbine {quoted(name)}"
                hint = suggest(name, self.form.names)
                self.faults.append(Fault(problem, self._first_place_of(name), hint))
        self._own_names = known
        self.turbines = {k: self.turbines[k] for k in known if k in self.turbines} | self.turbines

    def _first_place_of(self, turbine: str | None) -> Place:
        """A turbine's first row, or else the file's last."""
        names = self.table.text(self.columns["turbine"])
        return self.table.place(names.index(turbine) if turbine else len(names) - 1)

    def _place(self, row: int, turbine: str) -> None:
        part = self._part_in(row)
        owner = self._owner(row, turbine, part)
        if part is None or owner is None:
            self.has_every_name = False
            return
        if owner != _NO_TURBINE or part in self.form.shared:
            self._parts[row] = part
        taken = self._rows.setdefault((owner, part), [])
        count = self.form.components.get(part, 1)
        if len(taken) < count:
            taken.append(row)
            return
        first = self.table.lines[taken[0]]
        problem = f"the row repeats line {first}: {quoted(part)} of {quoted(turbine)}"
        hint = "Keep one." if count == 1 else f"A turbine has {count} of {quoted(part)}."
        self.faults.append(Fault(problem, self.table.place(row), hint))

    def _owner(self, row: int, turbine: str, part: str | None) -> str | None:
        """The `identity` of the asset that a row describes, or None if the row has no place."""
        counts_spares = "spares" in self.columns and self.table.cells[row, self.columns["spares"]]
        if part in self.form.shared or (counts_spares and not turbine):
            return _NO_TURBINE
        place = self.table.place(row, self.columns["turbine"])
        if not turbine:
            self.faults.append(Fault("the row names no turbine", place))
            return None
        owner = identity(turbine)
        other = self._other_assets.get(owner)
        if part and part not in (self.form.other_assets[other] if other else self.form.components):
            holders = [name for name, parts in self.form.other_assets.items() if part in parts]
            hint = f"It is in {joined(list(map(quoted, holders)), most=3) or 'the turbines'}."
            self.faults.append(Fault(f"{quoted(turbine)} has no {quoted(part)}", place, hint))
            return None
        if not other:
            self.turbines.setdefault(owner, turbine)
        return owner

    def _part_in(self, row: int) -> str | None:
        """The scenario's name for a row's part. Where there is only one, it need not be named."""
        column = self.columns.get("component")
        written = "" if column is None else self.table.cells[row, column]
        if len(self._known_parts) == 1 and (self.form.is_whole or not written):
            return self.form.parts[0]
        if written in self.form.components or written in self.form.shared:
            return str(written)  # Two of the scenario's names may differ only in their spacing.
        if part := self._known_parts.get(identity(written)):
            return part
        problem = f"unknown component {quoted(written)}"
        if not written:
            problem = "the row names no component"
        hint = suggest(written, self._known_parts.values())
        self.faults.append(Fault(problem, self.table.place(row), hint))
        return None
