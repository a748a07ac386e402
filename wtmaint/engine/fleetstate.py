"""A fleet as it stands today, and what a model asks to be told of it."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from wtmaint.numerics.arrays import Floats, Ints

DATES = ("last_renewed", "last_inspected", "last_repaired", "last_serviced")


@dataclass(frozen=True)
class StateForm:
    """The rows and columns of a scenario's state file."""

    turbines: int | None
    """How many; None where they are independent, so that any number will do."""
    components: Mapping[str, int]
    """Each with its rows for one turbine. A model of whole turbines has one, of any name."""
    columns: tuple[str, ...]
    needed: tuple[str, ...]
    """The columns that a running part cannot leave empty."""
    microseconds: float
    """About what a turbine takes in an episode, from which the default number of them follows."""
    ageless: frozenset[str] = frozenset()
    """Components that fail at random, and so need no row and no date unless they have failed."""
    shared: tuple[str, ...] = ()
    """Assets that belong to no turbine."""
    irreparable: Mapping[str, str] = field(default_factory=dict)
    """Parts that never fail in the scenario, and why they could not be repaired if they had."""
    is_whole: bool = False
    """The one component is the turbine, or goes by whatever name the file gives it."""


@dataclass(frozen=True)
class FleetState:
    today: date
    turbines: list[str]
    components: list[str]
    """[place]: a turbine's parts, in the scenario's order."""
    values: dict[str, Floats]
    """By column, [turbine, place]: a date as its days before today, and NaN for an empty cell."""
    shared: dict[str, dict[str, float]] = field(default_factory=dict)
    """The same for each shared asset that has a row."""

    def days_since(self, column: str) -> Floats:
        """[turbine, place], with 0 for an empty cell."""
        import numpy as np

        return np.nan_to_num(self.values[column])

    def months_since(self, column: str) -> Ints:
        """[turbine, place]: how many calendar months have begun since."""
        import numpy as np

        today = np.datetime64(self.today)
        then = today - self.days_since(column).astype("timedelta64[D]")
        return np.asarray(today.astype("datetime64[M]") - then.astype("datetime64[M]"), np.int64)

    @property
    def day_of_year(self) -> int:
        """From 0, in a year without a leap day."""
        day = min(self.today.day, 28) if self.today.month == 2 else self.today.day
        return (date(2001, self.today.month, day) - date(2001, 1, 1)).days

    def failed(self) -> list[tuple[str, str]]:
        """The turbine and the component of each failed part; a shared asset has no turbine."""
        rows = zip(self.turbines, self.values["failed"], strict=True)
        parts = [
            (t, c) for t, row in rows for c, f in zip(self.components, row, strict=True) if f == 1
        ]
        shared = [("", name) for name, row in self.shared.items() if row["failed"] == 1]
        return list(dict.fromkeys(parts + shared))
