"""Put a file's records in order of time, and place them in UTC where their zone is known."""

import logging
from dataclasses import dataclass, replace

import numpy as np

from wtmaint.inputs.dates import Times, in_words
from wtmaint.inputs.errors import InputError, Place
from wtmaint.inputs.phrases import counted
from wtmaint.inputs.tables import Table
from wtmaint.numerics.arrays import Bools, Floats, Ints
from wtmaint.sites.clocks import Zone
from wtmaint.sites.notes import Note
from wtmaint.sites.readers import selection
from wtmaint.sites.readers.named import NamedFile
from wtmaint.sites.records import month_of
from wtmaint.sites.series import DAY, HOUR

log = logging.getLogger(__name__)

_MOST_REPEATED = 0.02
"""The share of times that may repeat, as they do when the clocks go back in autumn."""
_WINTER_TIMES = {"CET": "UTC+1", "EET": "UTC+2", "WET": "UTC"}
"""Exchanges use these names for a clock with daylight saving, and loggers for one without."""


@dataclass(frozen=True)
class Timeline:
    """A file's records in order of time, without those that only repeat another."""

    rows: Ints
    """Their rows in the file."""
    day: Ints
    """The midnight of the date as it is written, even where the hour is 24."""
    local: Ints
    """The time as it is written."""
    utc: Ints | None
    """None if the zone is not known, or if the records are whole days."""
    step: int
    """The usual seconds between two records."""
    notes: list[Note]

    @property
    def instants(self) -> Ints:
        return self.local if self.utc is None else self.utc

    @property
    def counts_to_24(self) -> bool:
        """Whether the hours run from 1 to 24, and so are named after their ends."""
        return bool((self.local - self.day == DAY).any())

    def by_starts(self) -> "Timeline":
        """The timeline with hours from 1 to 24 moved to their starts, 0 to 23."""
        if not self.counts_to_24:
            return self
        utc = None if self.utc is None else self.utc - self.step
        return replace(self, local=self.local - self.step, utc=utc)

    def step_of(self, known: Bools) -> int:
        """Seconds between these records, if they are regular and rarer than the file's."""
        gaps = np.diff(self.instants[known])
        usual = int(np.quantile(gaps, 0.5, method="lower")) if len(gaps) else 0
        return usual if usual > self.step and np.mean(gaps == usual) > 0.8 else self.step

    def describe(self) -> str:
        span = f"{in_words(self.instants[0])} to {in_words(self.instants[-1])}"
        zone = "" if self.utc is None else " UTC"
        return f"{len(self.rows):,} records, {every(self.step)}, from {span}{zone}"


def table_timeline(
    table: Table, times: Times, zone: str | None, values: Floats, file: NamedFile
) -> Timeline:
    """`zone` is what the file or its service says of stamps that have no offset.

    `values` has a row for each of the table's, to tell a copy of a record from a rival one.
    """
    selection.require_one_series(table, times.instants, file)
    notes = [Note(text) for text in times.assumed]
    rows = np.arange(len(table))
    if times.utc is None and (times.local % DAY).any():
        utc, rows, zone_notes = _in_utc(times.local, zone, file)
        times = replace(times, utc=utc)
        notes += zone_notes
    rows = rows[np.argsort(times.instants[rows], kind="stable")]
    rows = rows[~_copies(table, rows, times.instants[rows], values[rows], file)]
    return ordered(times, rows, notes, file)


def ordered(times: Times, rows: Ints, notes: list[Note], file: NamedFile) -> Timeline:
    """The timeline of these rows, which are in order of time."""
    gaps = np.diff(times.instants[rows])
    if not gaps.any():
        hint = file.advice("Name every part of the time in `columns.time`, or give more records.")
        raise InputError("the records all have the same time", Place(file.name), hint)
    step = int(np.quantile(gaps[gaps > 0], 0.5, method="lower"))
    utc = None if times.utc is None or step >= DAY - HOUR else times.utc[rows]
    return Timeline(rows, times.day[rows], times.local[rows], utc, step, notes)


def is_typical_year(days: Ints) -> bool:
    """Whether the records hold each month once, from years that are far apart."""
    months = np.unique(days.astype("datetime64[s]").astype("datetime64[M]").astype(np.int64))
    return len(months) == 12 == len(set(months % 12)) and bool(np.ptp(months) > 24)


def expected_by_month(days: Ints, starts: Ints, step: int) -> Floats:
    """How many records each month would have without gaps, from the first record to the last."""
    if is_typical_year(days):
        return (np.bincount(month_of(np.unique(days))) * (DAY / step)).astype(float)
    first, last = starts.min(), starts.max()
    months = np.arange(*np.array([first, last + 62 * DAY], "datetime64[s]").astype("datetime64[M]"))
    edges = np.clip(months.astype("datetime64[s]").astype(np.int64), first, last + step)
    steps = np.diff(np.ceil((edges - first) / step))
    return np.bincount(months[:-1].astype(np.int64) % 12, steps, minlength=12).astype(float)


def every(step: int) -> str:
    """As in "every 3 hours"."""
    units = (("day", DAY), ("hour", HOUR), ("minute", 60), ("second", 1))
    unit, seconds = next(pair for pair in units if step % pair[1] == 0)
    return f"every {unit}" if step == seconds else f"every {step // seconds} {unit}s"


def _in_utc(
    local: Ints, stated: str | None, file: NamedFile
) -> tuple[Ints | None, Ints, list[Note]]:
    """Stamps without offsets in UTC, if their zone is known; the rows to keep; and notes."""
    keys = file.keys
    rows = np.arange(len(local))
    if name := file.zone(stated):
        zone = Zone.named(name, "stamps_in")
        if name in _WINTER_TIMES and zone.skips(local).any():
            name = _WINTER_TIMES[name]
            zone = Zone.named(name)
        if (skipped := zone.skips(local)).any():
            log.warning(
                "%s: left out %s at times that %s skips in spring, such as %s. %s",
                file.name,
                counted(int(skipped.sum()), "record"),
                name,
                in_words(local[skipped][0]),
                file.advice("If the clock has no daylight saving, give it as `stamps_in: UTC+1`."),
            )
        return zone.utc(local), rows[~skipped], [Note(f"its times are in {name}")]
    if keys.time_zone is None:
        return None, rows, []
    zone = Zone.named(keys.time_zone)
    text = (
        f"the times of {file.name} state no zone, and are taken as those of {keys.time_zone} "
        "(assumed; `stamps_in: UTC` says otherwise)"
    )
    return None if zone.skips(local).any() else zone.utc(local), rows, [Note(text, assumed=True)]


def _copies(table: Table, rows: Ints, seconds: Ints, values: Floats, file: NamedFile) -> Bools:
    """Which records are copies of the one before. Many rivals for one time are refused."""
    same_time = np.diff(seconds, prepend=seconds[:1] - 1) == 0
    before = np.roll(values, 1, axis=0)
    same_values = ((values == before) | np.isnan(values) & np.isnan(before)).all(axis=1)
    copies: Bools = same_time & same_values
    if len(rivals := np.flatnonzero(same_time & ~copies)):
        place = table.place(rows[rivals[0]])
        other = table.lines[rows[rivals[0] - 1]]
        problem = f"this record has the time of line {other} ({len(rivals):,} such in all)"
        if len(rivals) > max(_MOST_REPEATED * len(rows), 6):
            hint = "Keep one station or grid point, or name all of the time in `columns.time`."
            if telling := selection.telling_columns(table, rows, seconds):
                hint = selection.select_advice(table, telling)
                hint += " If that is a part of the time, name all the parts in `columns.time`."
            raise InputError(problem, place, file.advice(hint))
        hint = "If the clocks went back, give the site's `time_zone`."
        log.warning("%s: %s; all are kept. %s", place, problem, hint)
    if copies.any():
        log.warning("%s: left out %d records that repeat an earlier one", file.name, copies.sum())
    return copies
