"""Join the columns of a site's weather files by time, and put them on the site's clock."""

import logging
import math

import numpy as np

from wtmaint.inputs.dates import in_words
from wtmaint.inputs.phrases import joined
from wtmaint.numerics.arrays import Floats, Ints
from wtmaint.sites.clocks import UTC, Clock, Offsets, Zone
from wtmaint.sites.notes import Note
from wtmaint.sites.readers.columns import Column
from wtmaint.sites.readers.layouts import Quantity
from wtmaint.sites.readers.timeline import Timeline, every, expected_by_month
from wtmaint.sites.records import Weather, month_of
from wtmaint.sites.section import Site
from wtmaint.sites.series import DAY, HOUR, TEN_MINUTES, means

log = logging.getLogger(__name__)

_QUANTITIES: tuple[Quantity, ...] = ("wind", "wave", "rain")


def joined_weather(columns: list[Column], site: Site, source: str, notes: list[Note]) -> Weather:
    """One series from all the columns. The first is the wind, if there is any."""
    clock = _site_clock(columns, site)
    timeline = columns[0].timeline
    winds = [column for column in columns if column.header.quantity == "wind"]
    wind_step = max((wind.step for wind in winds), default=timeline.step)
    local = timeline.local if clock is None or timeline.utc is None else clock.local(timeline.utc)
    # Records some hours apart fall between the steps of a local day, unless the clock is UTC.
    needs_hours = HOUR < timeline.step < DAY and bool((local != timeline.instants).any())

    if all(column.timeline is timeline for column in columns) and not needs_hours:
        step = timeline.step
        instants = instants_of(timeline, clock)
        values = {column.header.quantity: column.values for column in columns}
        wind, wave, rain = (values.get(name, np.full(len(local), np.nan)) for name in _QUANTITIES)
        is_as_written = np.array_equal(local, timeline.local)
        starts = local - step if timeline.counts_to_24 else local
        days = timeline.day if is_as_written else starts // DAY * DAY
        expected = expected_by_month(days, starts, step) * (step / wind_step)
    else:
        step = max(min(column.timeline.step for column in columns), TEN_MINUTES)
        if clock is not None and clock is not UTC:
            step = min(step, HOUR)
        instants, (wind, wave, rain) = _on_common_steps(columns, clock, step)
        local = clock.local(instants) if clock else instants
        days = local // DAY * DAY
        span = ~np.isnan(wind) if winds else np.ones(len(local), bool)
        expected = expected_by_month(days[span], local[span], step)
        if any(column.step != step for column in columns):
            notes = [*notes, Note(f"the records are joined {every(step)}; rarer values are held")]
    if site.time_zone:
        notes = [*notes, Note(f"months and shifts are in the time of {site.time_zone}")]
    return Weather(
        source=source,
        local=local,
        instants=instants,
        clock=clock,
        is_utc_by_default=clock is UTC,
        month=month_of(days),
        step=step,
        wind=wind,
        wave=wave,
        rain_per_hour=rain,
        height_m=winds[0].header.height_m if winds else None,
        is_near_surface=any(wind.header.is_near_surface for wind in winds),
        wind_step=wind_step,
        expected=expected,
        notes=notes,
    )


def instants_of(timeline: Timeline, clock: Clock | None) -> Ints:
    """The times in UTC. Those that state no zone are taken to be on the site's clock."""
    if clock is None:
        return timeline.local
    return clock.utc(timeline.local) if timeline.utc is None else timeline.utc


def _site_clock(columns: list[Column], site: Site) -> Clock | None:
    """That of `time_zone`; or else the one that a file's offsets show; or else UTC, if known."""
    if site.time_zone:
        return Zone.named(site.time_zone)
    zoned = [(c.timeline.local, c.timeline.utc) for c in columns if c.timeline.utc is not None]
    if not zoned:
        return None
    offsets = (Offsets.of(local, utc) for local, utc in zoned if (local != utc).any())
    clock: Clock = next(offsets, UTC)
    unzoned = [c.file.name for c in columns if c.timeline.utc is None and c.timeline.step < DAY]
    if unzoned:
        log.warning(
            "%s: the times state no zone, and are taken to be on the clock of the other files. If "
            "they are local, give `time_zone`; if they are in UTC, give `stamps_in: UTC`.",
            joined(list(dict.fromkeys(unzoned)), most=3),
        )
    return clock


def _on_common_steps(
    columns: list[Column], clock: Clock | None, step: int
) -> tuple[Ints, list[Floats]]:
    """The times at which anything is known, and each quantity at them.

    A value is held until the next is due, and several within a step are averaged. Where two files
    give the same quantity at the same time, the one that is listed first counts.
    """
    spread = []
    for column in columns:
        known = ~np.isnan(column.values)
        held = math.ceil(min(column.step, DAY) / step)
        slots = instants_of(column.timeline, clock)[known] // step
        slots, which = np.unique((slots[:, None] + np.arange(held)).ravel(), return_inverse=True)
        spread.append((slots, means(which, column.values[known].repeat(held), len(slots))))
    all_slots = np.unique(np.concatenate([slots for slots, _ in spread]))

    series = {name: np.full(len(all_slots), np.nan) for name in _QUANTITIES}
    for column, (slots, values) in zip(columns, spread, strict=True):
        target = series[column.header.quantity]
        positions = np.searchsorted(all_slots, slots)
        is_free = np.isnan(target[positions])
        differs = ~is_free & ~np.isclose(target[positions], values, rtol=0.01, atol=0.01)
        if differs.sum() * step > max(column.step, HOUR):
            log.warning(
                "%s: an earlier file gives another %s for %s hours from %s, and that is used. %s",
                column.file.name,
                column.header.quantity,
                f"{differs.sum() * step / HOUR:,.0f}",
                in_words(slots[differs][0] * step),
                "List the file that you trust most first.",
            )
        target[positions[is_free]] = values[is_free]
    return all_slots * step, list(series.values())
