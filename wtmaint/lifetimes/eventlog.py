"""Event logs: a row for each failure or renewal. The lives lie between the rows."""

import logging
from collections.abc import Mapping

import numpy as np

from wtmaint.inputs import limits
from wtmaint.inputs.dates import DAY, in_words, read_times
from wtmaint.inputs.errors import InputError, Place, listing, quoted
from wtmaint.inputs.headers import unrecognised
from wtmaint.inputs.phrases import counted, joined
from wtmaint.lifetimes import assets
from wtmaint.lifetimes.coverage import Coverage, Period
from wtmaint.lifetimes.histories import (
    Event,
    Fleet,
    histories_of,
    is_renewed_preventively,
    spells_of,
)
from wtmaint.lifetimes.outcomes import Meaning, assign_outcomes, cancelled_orders, is_service
from wtmaint.lifetimes.sheet import Sheet
from wtmaint.numerics.arrays import Array, Bools, Ints

log = logging.getLogger(__name__)


class EventLog:
    """A log's rows, sorted into each part's history and then into spells.

    `times`, `meanings`, `turbines`, `assemblies`, `components` and `events` have an entry for each
    row of the table. A component is an assembly with its qualifiers, if the sheet has any. `rows`
    lists the rows that are used, in order of time.
    """

    def __init__(
        self, sheet: Sheet, kinds: Mapping[str, Meaning], coverage: Coverage, subject: str
    ) -> None:
        self.sheet = sheet
        self.coverage = coverage
        date = sheet.roles["date"]
        times = read_times(sheet.table, date.index, date.cells, coverage.date_order, "--date-order")
        self.times = times.local
        self.notes = list(times.assumed)

        assets.find_component(sheet)
        self.outcomes = assign_outcomes(sheet, kinds, dated=True)
        self.turbines, self.assemblies = self._read_names(subject)
        self.components = assets.qualified(sheet, self.assemblies)
        self.is_unnamed: Bools = np.array(self.components) == ""
        self.period = self._read_period()
        dated_by_column = self._read_commissioning_column()
        self.meanings = self._read_meanings()
        self.is_renewal = self._renewals_in_period(times.day)

        rows = np.flatnonzero(self.is_renewal & ~self.is_unnamed)
        self.rows: list[int] = rows[np.argsort(self.times[rows], kind="stable")].tolist()
        self.events = list(map(Event, self.times.tolist(), self.meanings.tolist()))
        self.histories = histories_of(self.events, self.components, self.turbines, self.rows)
        self.commissioned = dated_by_column | self._read_commissioning_rows()
        self.fleets = self._fleets()
        self.spells = {
            component: spells_of(self.histories.get(component, {}), fleet, self.period)
            for component, fleet in self.fleets.items()
        }

    @property
    def sequences(self) -> list[list[Event]]:
        """The events of each component in each turbine."""
        return [events for history in self.histories.values() for events in history.values()]

    @property
    def starts_are_confirmed(self) -> bool:
        """Whether the user has settled when each turbine was new."""
        return "installed" in self.sheet.named

    def report(self, kinds: Mapping[str, str], tells_repairs: bool) -> list[str]:
        """Warn of what was merged or left out, and return the notes on how the log was read."""
        source = self.sheet.source
        if merged := len(self.rows) - sum(map(len, self.sequences)):
            events = counted(merged, "event")
            log.warning("%s: merged %s with another of the same part and day", source, events)
        at_start = (self.period.since, Meaning.FAILURE)
        if dead := sum(at_start in events for events in self.sequences):
            failures = counted(dead, "failure")
            log.warning("%s: left out %s on the very date of --since", source, failures)
        size = counted(len(self.sheet.table), "event")
        heading = f"{source}: a log of {size}, in which {self.sheet.describe()}"
        assumed = self._report_one_part() + self._report_first_lives() + self._report_late_start()
        return [heading, self._report_kinds(kinds, tells_repairs), *self.notes, *assumed]

    def _report_kinds(self, kinds: Mapping[str, str], tells_repairs: bool) -> str:
        if self.outcomes:
            services = [cell for cell in self.outcomes.meanings if is_service(cell, kinds)]
            return f"the kinds are {self.outcomes.describe(services)}"
        note = "every event is taken as a failure"
        if not tells_repairs:
            note += ", and its part as renewed"
        if unused := [quoted(column.name) for column in self.sheet.unused if column.name]:
            note += f"; if one of {listing(unused, 8)} says otherwise, give --column kind=NAME"
        return note

    def _read_names(self, subject: str) -> tuple[list[str], list[str]]:
        """Each row's turbine and component, or "" where it names none."""
        sheet = self.sheet
        component = sheet.roles.get("component")
        components = component.names() if component else [subject] * len(sheet.table)
        if (turbine := assets.find_turbine(sheet)) is None:
            if self.coverage.turbines != 1 and not assets.title_names_a_turbine(sheet):
                remedy = "Name it with --column turbine=NAME, or give --turbines 1 if there is one."
                raise unrecognised(sheet.table, "the turbine", remedy)
            self.notes.append("every event is taken to be of one turbine")
            return ["the turbine"] * len(sheet.table), components
        turbines = turbine.names()
        if split := assets.split_locations(turbine, turbines):
            turbines, parts = split
            self.notes.append(f"the last word of {quoted(turbine.name)} is taken to name a part")
            if component is None and "component" not in sheet.named:
                components = parts
        return assets.find_farm(sheet, turbines), components

    def _read_period(self) -> Period:
        return self.coverage.period(int(self.times.max()))

    def _read_meanings(self) -> Array:
        cancelled = cancelled_orders(self.sheet)
        if self.outcomes:
            meanings = self.outcomes.read(tuple(Meaning), ~cancelled)
        else:
            meanings = np.full(len(cancelled), Meaning.FAILURE.value)
        if cancelled.any():
            self.notes.append(f"left out {counted(int(cancelled.sum()), 'cancelled order')}")
        return np.where(cancelled, Meaning.IGNORE.value, meanings)

    def _read_commissioning_column(self) -> dict[str, int]:
        """When each turbine was new, if a column says so. An earlier date yields to --since."""
        unused = self.sheet.unused
        headed = [c for c in unused if c.header_has("^(turbine)?commission") and c.holds_dates]
        if (column := self.sheet.assign("installed", headed)) is None:
            return {}
        seconds, _ = column.dates(self.coverage.date_order)
        dates: dict[str, int] = {}
        for row in np.flatnonzero(seconds >= (self.period.since or -np.inf)).tolist():
            if dates.setdefault(self.turbines[row], int(seconds[row])) != seconds[row]:
                hint = "Give each turbine one date, or give --column installed=none."
                place = self.sheet.table.place(row, column.index)
                raise InputError("this turbine was commissioned on another date too", place, hint)
        return dates

    def _read_commissioning_rows(self) -> dict[str, int]:
        """An installation that names no component is the whole turbine's."""
        rows = np.flatnonzero(self.is_unnamed & (self.meanings == Meaning.INSTALLED))
        return {self.turbines[row]: int(self.times[row]) for row in rows}

    def _renewals_in_period(self, days: Ints) -> Bools:
        is_renewal: Bools = self.meanings != Meaning.IGNORE
        if turbine := self.sheet.roles.get("turbine"):
            hint = "Write the turbine's name there, or remove the row."
            turbine.refuse(is_renewal & turbine.is_missing, "names no turbine", hint)
        if self.coverage.until is None:
            end = in_words(self.period.until, False)
            self.notes.append(
                f"the log is taken to end with its last event, on {end}; --until changes that"
            )
        outside = {"after --until": days > self.period.until}
        if self.period.watched_from is not None:
            is_early = self.times < self.period.watched_from
            outside["before --log-starts"] = is_early & (self.meanings != Meaning.INSTALLED)
        for where, rows in outside.items():
            if rows.any():
                self.notes.append(f"left out {counted(int(rows.sum()), 'event')} {where}")
                is_renewal &= ~rows
        return is_renewal

    def _fleets(self) -> dict[str, Fleet]:
        """The turbines that have each component."""
        every_name = list(dict.fromkeys(filter(None, self.turbines)))
        names = dict.fromkeys(filter(None, self.components), every_name)
        if not names:
            hint = "Give --column component=none to fit all rows as one part."
            raise InputError("no row names a component", Place(self.sheet.source), hint)
        turbines = [self.turbines[row] for row in self.rows]
        components = [self.components[row] for row in self.rows]
        days = (self.times[self.rows] // DAY).tolist()
        if assets.names_are_positions(turbines, components, days):
            self.notes.append("each turbine's name occurs with one component, so it names a part")
            names = {component: list(self.histories.get(component, {})) for component in names}
        stated = self._stated_turbines(listed=max(map(len, names.values())))
        return {
            component: Fleet(listed, (stated or len(listed)) - len(listed), self.commissioned)
            for component, listed in names.items()
        }

    def _stated_turbines(self, listed: int) -> int | None:
        stated = self.coverage.turbines
        if stated is None:
            has_starts = self.period.since is not None or self.commissioned
            if has_starts and "turbine" in self.sheet.roles:
                log.warning(
                    "%s: only the %s in the log are counted. If others had no events, give "
                    "--turbines: leaving them out makes lives look short.",
                    self.sheet.source,
                    counted(listed, "turbine"),
                )
            return None
        place = Place(f"--turbines {stated}")
        if not listed <= stated <= limits.TURBINES:
            problem = f"must be from {listed:,}, as the log names, to {limits.TURBINES:,}"
            hint = "If the wrong column was taken for the turbine, give --column turbine=NAME."
            raise InputError(problem, place, hint if stated < listed else "")
        if stated > listed and self.period.since is None:
            hint = "Give --since, the date on which the turbines were new."
            raise InputError("the turbines without events have no known age", place, hint)
        return stated

    def _report_one_part(self) -> list[str]:
        if len(self.spells) > 1 or "component" in {*self.sheet.roles, *self.sheet.named}:
            return []
        worded = [c for c in self.sheet.unused if len(c.categories) > 1 and not c.holds_numbers]
        names = listing((quoted(column.name) for column in worded), 8)
        note = f"all events are taken as one part's; if one of {names} names parts, give "
        return [f"{note}--column component=NAME"] if worded else []

    def _report_first_lives(self) -> list[str]:
        since = self.period.since
        if since is None:
            if any(
                events[0].meaning != Meaning.INSTALLED and turbine not in self.commissioned
                for history in self.histories.values()
                for turbine, events in history.items()
            ):
                log.warning(
                    "%s: without --since, the lives before each part's first event are left out, "
                    "and so are the parts that never failed. Give the date on which the turbines "
                    "were new, and --log-starts too if the log begins later.",
                    self.sheet.source,
                )
            return []
        turbines = counted(max(map(len, self.fleets.values())), "turbine")
        note = f"the parts of {turbines} are taken as new on {in_words(since, False)}"
        if any(events[0].time < since for events in self.sequences):
            note += ", but for those that the log shows to be older"
        elif set(self.commissioned.values()) - {since}:
            note += ", but for those with a date of their own"
        return [note]

    def _report_late_start(self) -> list[str]:
        if self.period.watched_from is None:
            return []
        notes = [
            f"the parts in place on {in_words(self.period.watched_from + 1, False)} are of unknown "
            "age, as they may have failed and been renewed before; the figure leaves them out"
        ]
        if planned := [name for name, h in self.histories.items() if is_renewed_preventively(h)]:
            notes.append(
                f"the fit of {joined(planned, 8)} leaves them out too, as preventive renewals may "
                "have come before"
            )
        return notes
