"""The table of `--register`: when each turbine was new, and when its parts were changed."""

import logging
from collections.abc import Mapping, Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from wtmaint.inputs import limits
from wtmaint.inputs.dates import DAY, DateOrder, order_shown
from wtmaint.inputs.errors import Fault, InputError, Place, quoted
from wtmaint.inputs.headers import unrecognised
from wtmaint.inputs.phrases import counted, joined
from wtmaint.lifetimes import assets
from wtmaint.lifetimes.columns import says
from wtmaint.lifetimes.outcomes import Meaning, is_said
from wtmaint.lifetimes.register import read_reasons
from wtmaint.lifetimes.sheet import Column, Sheet, undecided
from wtmaint.numerics.arrays import Floats

log = logging.getLogger(__name__)

PREFIX = "register."
"""Marks the roles of `--column` that are the register's."""
_DATES = ("commissioned", "installed", "removed")
_ROLES = ("turbine", "farm", "component", "kind", *_DATES)
_COMMISSIONED = r"(?<!de)commission|inbetrieb|^(cod|toc|ibn)(date)?$|takeover|firstpower|operation"
_SAME_TIME = 30 * DAY


class AssetRegister:
    """Times are seconds since 1970."""

    def __init__(
        self,
        path: Path,
        columns: Mapping[str, Sequence[str]],
        kinds: Mapping[str, Meaning],
        date_order: DateOrder | None,
    ) -> None:
        self.notes: list[str] = []
        try:
            self.sheet = Sheet(path, columns, _ROLES)
            rows = self._read_rows(kinds, date_order)
        except InputError as error:
            raise InputError.of(map(_about_the_register, error.faults)) from None
        self.turbines: list[str] = list(rows["turbine"].unique())
        if len(self.turbines) > limits.TURBINES:
            problem = f"more than the limit of {limits.TURBINES:,} turbines"
            raise InputError(problem, Place(self.sheet.source))
        self.commissioned = self._commissioned(rows)
        """Of the turbines that have a date."""
        whole = rows[rows["part"] == ""].groupby("turbine")["removed"].max().dropna()
        self.retired: dict[str, int] = whole.astype(int).to_dict()  # type: ignore[assignment]
        self.parts = self._single_parts(rows[rows["part"] != ""])
        """A row for each part: `turbine`, `part`, `installed`, `removed` and its `meaning`."""
        size = counted(len(self.turbines), "turbine")
        heading = f"{self.sheet.source}: a register of {size}, in which {self.sheet.describe()}"
        self.notes = [heading, *dict.fromkeys(self.notes)]

    def _read_rows(self, kinds: Mapping[str, Meaning], order: DateOrder | None) -> pd.DataFrame:
        sheet = self.sheet
        self._assign_dates()
        dated = [sheet.roles[role] for role in _DATES if role in sheet.roles]
        order = order or order_shown(cell for column in dated for cell in column.distinct)
        named = [c for c in sheet.unused if c.header_has("^(name|id|label)$")]
        if not (turbine := assets.find_turbine(sheet) or sheet.assign("turbine", named)):
            raise unrecognised(sheet.table, "the turbine", "Name it with --column turbine=NAME.")
        turbine.refuse(turbine.is_missing, "names no turbine", "Name it, or remove the row.")
        part = assets.find_component(sheet) or sheet.assign(
            "component", list(filter(assets.holds_part_names, sheet.unused))
        )
        rows = pd.DataFrame(
            {
                "turbine": assets.find_farm(sheet, turbine.names()),
                "part": part.names() if part else "",
                **{role: self._dates(role, order) for role in _DATES},
                "meaning": "",
            }
        )
        if removed := sheet.roles.get("removed"):
            start = rows["installed"].fillna(rows["commissioned"])
            removed.refuse((rows["removed"] < start).to_numpy(), "is before it was installed")
            is_changed = (rows["removed"].notna() & (rows["part"] != "")).to_numpy()
            if is_changed.any():
                own = {word: kinds[word] for word in kinds if is_said(sheet, word)}
                rows["meaning"] = read_reasons(sheet, own, is_changed, self.notes)
        return rows

    def _assign_dates(self) -> None:
        sheet = self.sheet

        def dated() -> list[Column]:
            return [column for column in sheet.unused if column.holds_dates]

        for role, suits in (
            ("commissioned", lambda column: column.header_has(_COMMISSIONED)),
            ("removed", lambda column: says(column.name, "removed")),
            ("installed", lambda column: says(column.name, "installed")),
        ):
            candidates = list(filter(suits, dated()))
            if len(candidates) > 1 and role not in sheet.named:
                raise undecided(role, candidates)
            sheet.assign(role, candidates)
        if (
            not sheet.roles.keys() & {"commissioned", "installed"}
            and "commissioned" not in sheet.named
        ):
            remedy = (
                "Name it with --column commissioned=NAME; or give --column commissioned=none, and "
                "one date for all with --since."
            )
            raise unrecognised(sheet.table, "the date on which a turbine was new", remedy)

    def _dates(self, role: str, order: DateOrder | None) -> Floats:
        if (column := self.sheet.roles.get(role)) is None:
            return np.full(len(self.sheet.table), np.nan)
        seconds, assumed = column.dates(order)
        self.notes += assumed
        return seconds

    def _commissioned(self, rows: pd.DataFrame) -> dict[str, int]:
        """Without a date of its own, a turbine is as old as its oldest part."""
        by_turbine = rows.groupby("turbine", sort=False)
        if column := self.sheet.roles.get("commissioned"):
            differs = (rows["commissioned"] - by_turbine["commissioned"].transform("first")).abs()
            problem = "differs from this turbine's date in an earlier row"
            column.refuse((differs > 0).to_numpy(), problem, "Give each turbine one date.")
        stated = by_turbine["commissioned"].first()
        dates = stated.fillna(by_turbine["installed"].min()).dropna()
        if (rows["part"] != "").any() and (inferred := len(dates) - stated.count()):
            self.notes.append(
                f"the date of the oldest part is taken for that of {counted(inferred, 'turbine')}"
            )
        return {str(name): int(seconds) for name, seconds in dates.items()}

    def _single_parts(self, parts: pd.DataFrame) -> pd.DataFrame:
        """Those of which a turbine has one at a time. A log cannot tell three blades apart."""
        if not self.sheet.roles.keys() & {"installed", "removed"}:
            return parts.iloc[:0]
        original = parts["turbine"].map(self.commissioned)
        parts = parts.assign(installed=parts["installed"].fillna(original))
        parts = parts.sort_values(["installed", "removed"], kind="stable")
        ends = parts["removed"].fillna(np.inf)
        last_end = ends.groupby([parts["turbine"], parts["part"]]).shift()
        overlapping = parts[parts["installed"] + _SAME_TIME < last_end]
        if several := list(overlapping["part"].unique()):
            log.warning(
                "%s: the register is not used for %s, since a turbine has two of them at once. "
                "If this row's part replaced another, give that one its date of removal.",
                self.sheet.table.place(int(overlapping.index[0])),
                joined(list(map(quoted, several)), 8),
            )
        return parts[~parts["part"].isin(several)]


def _about_the_register(fault: Fault) -> Fault:
    """The shared readers advise `--column ROLE=NAME`, which for the register has a prefix."""
    return Fault(fault.problem, fault.place, fault.hint.replace("--column ", f"--column {PREFIX}"))
