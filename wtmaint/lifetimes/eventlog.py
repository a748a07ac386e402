"""Event logs: a row for each failure or renewal. The lives lie between the rows."""

import itertools
import logging
import math
import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from wtmaint.inputs import limits
from wtmaint.inputs.dates import DAY, DateOrder, in_words, read_date, read_times
from wtmaint.inputs.errors import InputError, Place, listing, quoted
from wtmaint.inputs.headers import unrecognised
from wtmaint.inputs.phrases import counted
from wtmaint.lifetimes.columns import MEANINGS, Sheet, meanings
from wtmaint.lifetimes.lives import PER_YEAR, Lives, Records

log = logging.getLogger(__name__)

Event = tuple[int, str]
"""Seconds since 1970, and what happened."""


@dataclass(frozen=True)
class Watch:
    """Which turbines the log covers, and for how long."""

    since: str | None = None
    until: str | None = None
    turbines: int | None = None
    date_order: DateOrder | None = None

    def date(self, flag: str) -> int | None:
        if (text := getattr(self, flag)) is None:
            return None
        if (seconds := read_date(str(text), self.date_order)) is None:
            hint = "Write it as in 2020-03-31."
            raise InputError("this is no date, or could be two", Place(f"--{flag} {text}"), hint)
        return seconds


def read_event_log(
    sheet: Sheet, unit: str, kinds: Mapping[str, str], watch: Watch, name: str
) -> Records:
    table, columns = sheet.table, sheet.columns
    if "turbine" not in columns:
        raise unrecognised(table, "the turbine", "Name it with --column turbine=NAME.")
    times = read_times(
        table, columns["date"], table.text(columns["date"]), watch.date_order, "--date-order"
    )
    kind = columns.get("kind", columns.get("status"))
    happened = (
        ["failure"] * len(table) if kind is None else meanings(sheet, kind, kinds, tuple(MEANINGS))
    )
    turbines, components = sheet.groups("turbine", ""), sheet.groups("component", name)
    if "farm" in columns:
        turbines = [
            f"{farm} {name}"
            for farm, name in zip(table.text(columns["farm"]), turbines, strict=True)
        ]
    roles = sheet.describe("farm", "turbine", "component", "date", "kind", "status")
    notes = [
        f"{table.source}: a log of {counted(len(table), 'event')}, in which {roles}",
        *times.assumed,
    ]
    notes += _what_happened(sheet, kind, happened)

    since, until = watch.date("since"), watch.date("until")
    if until is None:
        until = int(times.local.max())
        notes.append(
            f"the log is taken to end with its last event, on {in_words(until, False)}; --until "
            "changes that"
        )
    elif late := int((times.day > until).sum()):
        notes.append(f"left out {counted(late, 'event')} after --until")
    if since is not None and since >= until:
        raise InputError(
            f"must be before the log's end, {in_words(until, False)}",
            Place(f"--since {watch.since}"),
        )
    histories: dict[tuple[str, str], list[Event]] = defaultdict(list)
    for row in np.argsort(times.local, kind="stable"):
        if happened[row] != "ignore" and times.day[row] <= until:
            histories[components[row], turbines[row]].append((int(times.local[row]), happened[row]))
    _merge_repeats(histories, since, table.source)

    fleet = list(dict.fromkeys(turbines))
    unlisted = _unlisted_turbines(watch, len(fleet), since is not None, table.source)
    notes += _starts(histories, since, len(fleet) + unlisted, table.source)
    scale, lives = PER_YEAR[unit] / (365 * DAY), {}
    for component in dict.fromkeys(components):
        rows = [
            (*life, 1)
            for turbine in fleet
            for life in _lives(histories.get((component, turbine), []), since, until)
        ]
        rows += [(*life, unlisted) for life in _lives([], since, until)]
        lives[component] = Lives.of(np.array(rows, float).reshape(-1, 4) * [scale, scale, scale, 1])
    return Records(lives, unit, notes)


def _what_happened(sheet: Sheet, kind: int | None, happened: list[str]) -> list[str]:
    """Say how the words were taken, and strike the cancelled orders from `happened`."""
    table = sheet.table
    if kind is None:
        unused = [
            quoted(name)
            for k, name in enumerate(table.names)
            if name and k not in sheet.columns.values()
        ]
        rival = f"; if one of {listing(unused, 8)} says otherwise, give --column kind=NAME" * bool(
            unused
        )
        return [f"every event is taken as a failure, and its part as renewed{rival}"]
    words = dict(zip(table.text(kind), happened, strict=True))
    notes = [
        "the kinds are " + listing((f"{quoted(word)} = {said}" for word, said in words.items()), 12)
    ]
    states = table.text(sheet.columns.get("status", kind))
    if struck := [
        row
        for row, state in enumerate(states)
        if re.match("cancel|reject|void|storn", state.lower())
    ]:
        notes.append(f"left out {counted(len(struck), 'cancelled order')}")
    for row in struck:
        happened[row] = "ignore"
    return notes


def _lives(
    events: list[Event], since: int | None, until: int
) -> Iterator[tuple[float, float, float]]:
    """Lower, upper and entry ages. An event before `since` only dates the part that was then in."""
    if since is not None and not (
        events and (events[0][0] <= since or events[0][1] == "installed")
    ):
        events = [(since, "installed"), *events]
    for (start, _), (end, kind) in itertools.pairwise([*events, (until, "survived")]):
        entry = 0 if since is None else max(0, since - start)
        if end - start > entry:
            yield end - start, end - start if kind == "failure" else math.inf, entry


def _merge_repeats(
    histories: dict[tuple[str, str], list[Event]], since: int | None, source: str
) -> None:
    """One job is often logged twice, as the fault and as the work."""
    merged = 0
    for key, events in histories.items():
        moments = [
            list(same) for _, same in itertools.groupby(events, lambda event: event[0] // DAY)
        ]
        histories[key] = [min(same, key=lambda event: event[1] != "failure") for same in moments]
        merged += len(events) - len(moments)
    if merged:
        log.warning(
            "%s: merged %s with another of the same part and day", source, counted(merged, "event")
        )
    pairs = (pair for events in histories.values() for pair in itertools.pairwise(events))
    if brief := sum(
        kind == "failure" and end - start <= 7 * DAY for (start, _), (end, kind) in pairs
    ):
        log.warning(
            "%s: %s within a week of the part's last event. If those are further orders for the "
            "same fault, remove them: they make parts seem to fail young.",
            source,
            counted(brief, "failure"),
        )
    if dead := sum((since, "failure") in events for events in histories.values()):
        log.warning("%s: left out %s on the very date of --since", source, counted(dead, "failure"))


def _unlisted_turbines(watch: Watch, listed: int, has_start: bool, source: str) -> int:
    if watch.turbines is None:
        if has_start:
            log.warning(
                "%s: only the %s in the log are counted. If others had no events, give "
                "--turbines: leaving them out makes lives look short.",
                source,
                counted(listed, "turbine"),
            )
        return 0
    place = Place(f"--turbines {watch.turbines}")
    if not listed <= watch.turbines <= limits.TURBINES:
        raise InputError(
            f"must be from {listed:,}, as the log names, to {limits.TURBINES:,}", place
        )
    if watch.turbines > listed and not has_start:
        hint = "Give --since, the date on which the turbines were new."
        raise InputError("the turbines without events have no known age", place, hint)
    return watch.turbines - listed


def _starts(
    histories: dict[tuple[str, str], list[Event]], since: int | None, turbines: int, source: str
) -> list[str]:
    if since is not None:
        earlier = any(events[0][0] < since for events in histories.values())
        but = ", but for those that the log shows to be older" * earlier
        return [
            f"the parts of {counted(turbines, 'turbine')} are taken as new on "
            f"{in_words(since, False)}{but}"
        ]
    if any(events[0][1] != "installed" for events in histories.values()):
        log.warning(
            "%s: without --since, the lives before each part's first event are left out, and so "
            "are the parts that never failed. Give the date on which the turbines were new.",
            source,
        )
    return []
