"""A fleet as it stands today, and what a model asks to be told of it."""

import logging
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from typing import NamedTuple

import numpy as np

from wtmaint.inputs.errors import Place
from wtmaint.inputs.phrases import joined
from wtmaint.numerics.arrays import Bools, Floats, Ints

log = logging.getLogger(__name__)

DATES = ("last_renewed", "last_inspected", "last_repaired", "last_serviced")
DATE_COLUMNS = {"failed": "failed_on", "defect": "found_on"}
"""For each column of yes or no, the column that may say since when."""


@dataclass(frozen=True)
class StateForm:
    """The rows and columns of a scenario's state file."""

    turbines: int | None
    """How many turbines the file must have. None if they are independent, so any number will do."""
    components: Mapping[str, int]
    """The number of rows that each component has for one turbine."""
    columns: tuple[str, ...]
    needed: tuple[str, ...]
    """The columns that a running part cannot leave empty."""
    microseconds: float
    """Roughly the time to simulate one turbine for an episode. It sets the default episodes."""
    ageless: frozenset[str] = frozenset()
    """Components that fail at random, and so need no row and no date unless they have failed."""
    shared: tuple[str, ...] = ()
    """Assets that belong to no turbine."""
    irreparable: Mapping[str, str] = field(default_factory=dict)
    """Parts that never fail in the scenario, and why they could not be repaired if they had."""
    is_whole: bool = False
    """Whether the model has one component a turbine, which the file may give any name."""
    names: tuple[str, ...] = ()
    """The turbines' names in the model's order, if it matters which turbine is which."""
    only_in: Mapping[str, frozenset[str]] = field(default_factory=dict)
    """For a component that only some turbines have, their `names`."""
    only_for: Mapping[str, frozenset[str]] = field(default_factory=dict)
    """For a column that only some components can fill, their names."""
    other_assets: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    """The components of assets that are no turbines. A row names one in place of a turbine."""
    charter_days: Mapping[str, int] = field(default_factory=dict)
    """The usual length of each vessel's charter, or 0 if the vessel is not chartered."""

    @property
    def parts(self) -> list[str]:
        """All that the column `component` may name."""
        of_others = (part for parts in self.other_assets.values() for part in parts)
        return list(dict.fromkeys([*self.components, *self.shared, *of_others]))

    def has(self, turbine: str, component: str) -> bool:
        """Whether the turbine, by one of the `names`, has that component."""
        return component not in self.only_in or turbine in self.only_in[component]


class StateRow(NamedTuple):
    """A row of a state file."""

    asset: str
    """One of the state's `turbines`, or of the form's `other_assets`. It is empty for a shared
    asset, and for a row that only counts spares."""
    component: str
    cells: dict[str, float]
    """By column: a date as its days before today, yes as 1, no as 0, and an empty cell as NaN."""
    place: Place


class Booking(NamedTuple):
    """A charter that is agreed already."""

    vessel: str
    first: date
    """It lies before today if the vessel is on site."""
    last: date
    place: Place


@dataclass(frozen=True)
class FleetState:
    """What a state file says. A place is one part of a turbine."""

    today: date
    turbines: list[str]
    components: list[str]
    """[place]: a turbine's parts, in the scenario's order."""
    values: dict[str, Floats]
    """By column, [turbine, place]: a date as its days before today, and NaN for an empty cell."""
    rows: tuple[StateRow, ...] = ()
    """The same row by row, with the rows that belong to no turbine."""
    bookings: tuple[Booking, ...] = ()
    """In the order of their dates."""

    @property
    def shared(self) -> dict[str, dict[str, float]]:
        """The cells of the rows that name no turbine, by their component."""
        return {row.component: row.cells for row in self.rows if not row.asset}

    def days_since(self, column: str) -> Floats:
        """[turbine, place], with 0 for an empty cell."""
        return np.nan_to_num(self.values[column])

    def months_since(self, column: str) -> Ints:
        """[turbine, place]: how many calendar months have begun since."""
        today = np.datetime64(self.today)
        then = today - self.days_since(column).astype("timedelta64[D]")
        return np.asarray(today.astype("datetime64[M]") - then.astype("datetime64[M]"), np.int64)

    @property
    def day_of_year(self) -> int:
        """From 0, in a year without a leap day."""
        return day_number(self.today) % 365

    @property
    def has_failed(self) -> Bools:
        """[turbine, place]"""
        return np.asarray(self.values["failed"] == 1)

    def warn_of(self, is_concerned: Bools, remark: str) -> None:
        """Log a remark on some turbines, if there are any. `is_concerned` is [turbine]."""
        if names := [self.turbines[row] for row in np.flatnonzero(is_concerned)]:
            log.warning("%s: %s", joined(names, most=5), remark)

    def failed(self) -> list[tuple[str, str]]:
        """The asset and the component of each failed part. A shared asset has no turbine."""
        parts = ((row.asset, row.component) for row in self.rows if row.cells["failed"] == 1)
        return list(dict.fromkeys(parts))

    def defective(self) -> list[tuple[str, str]]:
        """The same for each part that has a known defect, and still runs."""
        rows = (row for row in self.rows if row.cells["failed"] != 1)
        return [(row.asset, row.component) for row in rows if row.cells.get("defect") == 1]


def day_number(day: date) -> int:
    """A date counted in years of 365 days, in which 29 February is the 28th again."""
    of_month = min(day.day, 28) if day.month == 2 else day.day
    return 365 * day.year + (date(2001, day.month, of_month) - date(2001, 1, 1)).days
