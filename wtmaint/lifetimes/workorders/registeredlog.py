"""A log whose turbines, and the dates between which they were in service, are a register's."""

import logging
import re
from collections import Counter
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from wtmaint.inputs.dates import DAY, in_words
from wtmaint.inputs.errors import InputError, Place, quoted, suggest
from wtmaint.inputs.headers import identity
from wtmaint.inputs.phrases import counted, joined
from wtmaint.lifetimes.coverage import Coverage, Period
from wtmaint.lifetimes.eventlog import EventLog
from wtmaint.lifetimes.histories import Fleet
from wtmaint.lifetimes.outcomes import Meaning
from wtmaint.lifetimes.sheet import Sheet
from wtmaint.lifetimes.workorders.assetregister import PREFIX, AssetRegister
from wtmaint.numerics.arrays import Bools, Ints

log = logging.getLogger(__name__)

_MOST_MISSING_ORDERS = 20
"""A turbine without orders is not covered by the log, if more than these were due."""


class RegisteredLog(EventLog):
    def __init__(
        self,
        sheet: Sheet,
        kinds: Mapping[str, Meaning],
        coverage: Coverage,
        subject: str,
        register: AssetRegister,
    ) -> None:
        self.register = register
        if coverage.turbines not in (None, len(register.turbines)):
            problem = f"the register lists {counted(len(register.turbines), 'turbine')}"
            hint = "Leave this flag out, and give every turbine a row in the register."
            raise InputError(problem, Place(f"--turbines {coverage.turbines}"), hint)
        super().__init__(sheet, kinds, coverage, subject)

    @property
    def starts_are_confirmed(self) -> bool:
        return True

    def _read_names(self, subject: str) -> tuple[list[str], list[str]]:
        """One file may write a name after that of its farm, as `NS1-A04` for `A04`."""
        turbines, components = super()._read_names(subject)
        listed = {identity(name): name for name in self.register.turbines}
        by_ending: dict[str, list[str]] = {}
        for name in self.register.turbines:
            for ending in _endings(name):
                by_ending.setdefault(ending, []).append(name)

        def spelt(name: str) -> str:
            whole = [listed[ending] for ending in _endings(name) if ending in listed]
            found = whole[:1] or by_ending.get(identity(name), [])
            return found[0] if len(found) == 1 else name

        spellings = {name: spelt(name) for name in set(turbines)}
        return [spellings[name] for name in turbines], components

    def _read_period(self) -> Period:
        period = super()._read_period()
        undated = [t for t in self.register.turbines if t not in self.register.commissioned]
        if undated and period.since is None:
            raise InputError(
                f"there is no date for {joined(list(map(quoted, undated)), 5)}",
                Place(self.register.sheet.source),
                "Write when each was commissioned, or give one date for them with --since.",
            )
        if period.since is not None:
            dated = counted(len(undated), "turbine")
            self.notes.append(f"--since dates the {dated} for which the register has no date")
        self.new_on = dict.fromkeys(undated, period.since or 0) | self.register.commissioned
        if (first := min(self.new_on.values())) >= period.until:
            problem = (
                f"no turbine is commissioned by the log's end, {in_words(period.until, False)}"
            )
            raise InputError(problem, Place(self.register.sheet.source))
        return replace(period, since=first)

    def _read_commissioning_column(self) -> dict[str, int]:
        return self.new_on

    def _read_commissioning_rows(self) -> dict[str, int]:
        return {}

    def _renewals_in_period(self, days: Ints) -> Bools:
        is_used = super()._renewals_in_period(days)
        is_listed = np.array([name in self.new_on for name in self.turbines])
        self._report_unlisted(is_used & ~is_listed, int(is_used.sum()))
        first = np.array([self.new_on.get(name, np.nan) for name in self.turbines])
        last = np.array([self.register.retired.get(name, np.inf) for name in self.turbines])
        # A failure that is dated on a turbine's first day came in the course of it.
        is_at_once = (self.times == first) & (self.meanings == Meaning.FAILURE)
        self.times = self.times + is_at_once * (DAY // 2)
        outside = is_used & ((self.times <= first) | (days > last))
        if outside.any():
            orders = counted(int(outside.sum()), "event")
            self.notes.append(f"left out {orders} on turbines that were not then in service")
        is_used &= is_listed & ~outside
        return is_used

    def _report_unlisted(self, rows: Bools, used: int) -> None:
        """A few may be a substation's. Many mean that the two files name the turbines otherwise."""
        if not rows.any():
            return
        names = list(dict.fromkeys(self.turbines[row] for row in np.flatnonzero(rows)))
        column = self.sheet.roles.get("turbine")
        place = self.sheet.table.place(int(rows.argmax()), column.index if column else None)
        problem = f"the register has no turbine {joined(list(map(quoted, names)), 5)}"
        hint = suggest(names[0], self.register.turbines)
        if 10 * rows.sum() > used:
            hint += (
                " Add them to the register, or remove their rows. If the wrong columns were "
                f"compared, give --column turbine=NAME or --column {PREFIX}turbine=NAME."
            )
            raise InputError(problem, place, hint)
        left_out = counted(int(rows.sum()), "event")
        log.warning("%s: left out %s, as %s. %s", place, left_out, problem, hint)

    def _fleets(self) -> dict[str, Fleet]:
        """The register's turbines, but for those of which the log plainly has no record."""
        period = self.period
        retired = {name: day for name, day in self.register.retired.items() if day < period.until}
        watched = {
            name: retired.get(name, period.until) - max(new_on, period.watched_from or new_on)
            for name, new_on in self.new_on.items()
        }
        orders = Counter(self.turbines[row] for row in self.rows)
        per_second = orders.total() / max(sum(watched[name] for name in orders), DAY)
        silent = [
            name
            for name, seconds in watched.items()
            if not orders[name] and seconds * per_second > _MOST_MISSING_ORDERS
        ]
        if silent:
            log.warning(
                "%s: left out %s, for which the log has no order although dozens were due",
                self.register.sheet.source,
                joined(list(map(quoted, silent)), 5),
            )
        names = [n for n in self.register.turbines if watched[n] > 0 and n not in silent]
        return dict.fromkeys(self.histories, Fleet(names, 0, self.new_on, retired))

    def _report_first_lives(self) -> list[str]:
        return self.register.notes

    def _report_late_start(self) -> list[str]:
        return [] if len(self.register.parts) else super()._report_late_start()


def _endings(name: str) -> list[str]:
    """The `identity` of a name, and of what follows each separator in it."""
    starts = [0, *(match.end() for match in re.finditer(r"[\W_]+(?=\w)", name))]
    return [identity(name[start:]) for start in starts]
