"""When each weather record was taken, from one column or from several."""

import logging

import numpy as np

from wtmaint.inputs.dates import DAY, Times, full_year, in_words, is_date, read_times
from wtmaint.inputs.errors import InputError, Place
from wtmaint.inputs.headers import bare, columns_named, first_of, unrecognised
from wtmaint.inputs.tables import Table
from wtmaint.numerics.arrays import Bools, Floats, Ints
from wtmaint.sites.readers import layouts
from wtmaint.sites.records import Timeline
from wtmaint.sites.section import Site

log = logging.getLogger(__name__)

_MOST_REPEATED = 0.02
"""The share of times that may repeat, as clocks that go back in autumn make them."""


def time_columns(table: Table, site: Site) -> list[int]:
    if site.columns.time:
        chosen: list[int] = []
        for name in site.columns.time:
            found = columns_named(table, name, "`columns.time`")
            chosen.append(next((k for k in found if k not in chosen), found[0]))
        return chosen
    parts: list[int] = []
    for names in layouts.TIME_PARTS:
        if (part := first_of(table, names, parts)) is None:
            break
        parts.append(part)
    stamp = first_of(table, layouts.TIME_NAMES, parts if len(parts) >= 3 else ())
    if len(parts) >= 3 and (stamp is None or not _holds_dates(table, stamp)):
        return parts
    if stamp is None:
        stamp = next((k for k in range(len(table.names)) if _holds_dates(table, k)), None)
    if stamp is None:
        raise unrecognised(table, "the time", "Name it with `columns: {time: NAME}`.")
    clocks = [*layouts.CLOCK_NAMES, *(n for n in map(bare, table.names) if n.startswith("time"))]
    clock = first_of(table, [name for name in clocks if "zone" not in name], [stamp])
    if clock is None or _has_clock(table, stamp) or _holds_dates(table, clock):
        return [stamp]
    minute = first_of(table, ("minute", "min", "mn"))
    return [stamp, clock] if minute is None or _has_clock(table, clock) else [stamp, clock, minute]


def read_timeline(table: Table, columns: list[int], site: Site, values: Floats) -> Timeline:
    """`values` has a row for each of the table's, to tell a repeated record from a rival one."""
    place = Place(table.source)
    times = read_times(
        table, columns[0], _stamps(table, columns), site.date_order, "`date_order`", regular=True
    )
    rows = np.argsort(times.instants, kind="stable")
    rows = rows[~_repeats(table, rows, times.instants[rows], values[rows])]
    seconds = times.instants[rows]
    gaps = np.diff(seconds)
    if not gaps.any():
        raise InputError("the records all have the same time", place, "Check `columns.time`.")
    step = int(np.quantile(gaps[gaps > 0], 0.5, method="lower"))
    if step > DAY + 3600:
        hint = "Records must be a day apart at most. Give monthly means as `climate:`."
        raise InputError(f"the records are {step / DAY:,.0f} days apart", place, hint)

    months = times.day[rows].astype("datetime64[s]").astype("datetime64[M]").astype(np.int64)
    zone = " UTC" * (times.utc is not None)
    span = f"{in_words(seconds[0])} to {in_words(seconds[-1])}{zone}"
    notes = [f"{len(rows):,} records, {_every(step)}, from {span}", *times.assumed]
    present = np.unique(months)
    if len(present) == 12 == len(set(present % 12)) and np.ptp(present) > 24:
        notes.append("its months come from different years, so it is taken as one typical year")
        days = np.unique(times.day[rows]).astype("datetime64[s]").astype("datetime64[M]")
        expected = (np.bincount(days.astype(np.int64) % 12) * (DAY / step)).astype(float)
    else:
        expected = _steps_by_month(times, rows, step)
    return Timeline(rows, seconds, months % 12, step, expected, notes)


def _stamps(table: Table, columns: list[int]) -> list[str]:
    """The columns' cells, joined into dates and times."""
    cells = [table.text(column) for column in columns]
    if len(cells) == 1:
        return cells[0]
    cells = [[cell.removesuffix(".0").removesuffix(",0") for cell in column] for column in cells]
    if len(cells) >= 3 and len(cells[0][0]) <= 4:
        years = {y: full_year(int(y)) for y in set(cells[0]) if len(y) == 2 and y.isdecimal()}
        days = [f"{years.get(y, y)}-{m}-{d}" for y, m, d in zip(*cells[:3], strict=True)]
        clock = cells[3:]
    else:
        days, clock = [cell.removesuffix(" 00:00:00") for cell in cells[0]], cells[1:]
    if len(clock) > 1:
        clock = [[f"{hour}:{minute:0>2}" for hour, minute in zip(*clock[:2], strict=True)]]
    elif clock and all(map(str.isdecimal, clock[0])) and max(map(len, clock[0])) > 2:
        clock = [[cell.zfill(4) for cell in clock[0]]]  # In HHMM, 10 is ten past midnight.
    return [f"{day} {time}" for day, time in zip(days, clock[0], strict=True)] if clock else days


def _holds_dates(table: Table, column: int) -> bool:
    cell, name = table.cells[0, column], bare(table.names[column])
    counts_seconds = ("time" in name or "epoch" in name) and cell.isdecimal() and len(cell) >= 9
    return counts_seconds or is_date(cell)


def _has_clock(table: Table, column: int) -> bool:
    """A spreadsheet adds a midnight to every plain date, which says nothing."""
    return any(":" in cell.removesuffix(" 00:00:00") for cell in table.cells[:3, column].tolist())


def _repeats(table: Table, rows: Ints, seconds: Ints, values: Floats) -> Bools:
    """Which records are copies of the one before. Many rivals for one time are refused."""
    same_time = np.diff(seconds, prepend=seconds[0] - 1) == 0
    before = np.roll(values, 1, axis=0)
    copies: Bools = same_time & ((values == before) | np.isnan(values) & np.isnan(before)).all(
        axis=1
    )
    rivals = np.flatnonzero(same_time & ~copies)
    if copies.any():
        log.warning(
            "%s: left out %d records that repeat an earlier one", table.source, copies.sum()
        )
    if len(rivals):
        place, other = table.place(rows[rivals[0]]), table.lines[rows[rivals[0] - 1]]
        problem = f"this record has the time of line {other} ({len(rivals):,} such in all)"
        if len(rivals) > max(_MOST_REPEATED * len(rows), 6):
            hint = (
                "Keep one station or grid point, or name every part of the time in `columns.time`."
            )
            raise InputError(problem, place, hint)
        log.warning("%s: %s; all are kept. Did the clocks go back?", place, problem)
    return copies


def _steps_by_month(times: Times, rows: Ints, step: int) -> Floats:
    first, last = times.local[rows].min(), times.local[rows].max()
    if (times.local - times.day == DAY).any():  # Hours 1 to 24 are named after their ends.
        first, last = first - step, last - step
    months = np.arange(*np.array([first, last + 62 * DAY], "datetime64[s]").astype("datetime64[M]"))
    edges = np.clip(months.astype("datetime64[s]").astype(np.int64), first, last + step)
    steps = np.diff(np.ceil((edges - first) / step))
    return np.bincount(months[:-1].astype(np.int64) % 12, steps, minlength=12).astype(float)


def _every(step: int) -> str:
    for unit, seconds in (("day", DAY), ("hour", 3600), ("minute", 60), ("second", 1)):
        if step % seconds == 0:
            return f"every {unit}" if step == seconds else f"every {step // seconds} {unit}s"
    raise AssertionError("unreachable")
