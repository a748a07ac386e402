"""From a log's events to spells: each part's life runs from one renewal to the next."""

import itertools
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from wtmaint.inputs.dates import DAY
from wtmaint.lifetimes.coverage import Period
from wtmaint.lifetimes.outcomes import Meaning
from wtmaint.lifetimes.spells import Spell, Spells


class Event(NamedTuple):
    time: int
    """Seconds since 1970."""
    meaning: str


History = Mapping[str, list[Event]]
"""One component's events in order of time, by turbine."""


@dataclass(frozen=True)
class Fleet:
    """The turbines that have a component."""

    names: Sequence[str]
    unlisted: int
    """How many more there are, which the log does not name."""
    commissioned: Mapping[str, int]
    """When some of the turbines were new, in place of the period's `since`."""
    retired: Mapping[str, int] = field(default_factory=dict)
    """When some of them went out of service, before the period's `until`."""

    def __len__(self) -> int:
        return len(self.names) + self.unlisted


def histories_of(
    events: Sequence[Event], components: Sequence[str], turbines: Sequence[str], rows: Iterable[int]
) -> dict[str, History]:
    """Gather some rows, which come in order of time. The events of one part and day count once.

    One job is often logged twice, as the fault and as the work. The failure is the one kept.
    """
    histories: dict[str, dict[str, list[Event]]] = defaultdict(lambda: defaultdict(list))
    for row in rows:
        event = events[row]
        earlier = histories[components[row]][turbines[row]]
        if not earlier or earlier[-1].time // DAY != event.time // DAY:
            earlier.append(event)
        elif event.meaning == Meaning.FAILURE and earlier[-1].meaning != Meaning.FAILURE:
            earlier[-1] = event
    return {component: dict(history) for component, history in histories.items()}


def is_renewed_preventively(history: History) -> bool:
    """Whether over a tenth of a component's renewals are preventive.

    The likelihood of an unknown age assumes that only failures renewed the part before the log.
    """
    meanings = [event.meaning for events in history.values() for event in events]
    return 9 * meanings.count(Meaning.PREVENTIVE) > meanings.count(Meaning.FAILURE)


def spells_of(
    history: History, fleet: Fleet, period: Period, dated: Collection[str] | None = ()
) -> Spells:
    """One component's spells. The unlisted turbines come last, and share a number.

    In the turbines that are `dated`, the history holds the renewals before a late log too, so that
    the ages are known. None means all turbines.
    """
    spells: list[Spell] = []
    for number, name in enumerate(fleet.names):
        new_on = fleet.commissioned.get(name, period.since)
        own = replace(period, until=fleet.retired[name]) if name in fleet.retired else period
        spells += _spells(history.get(name, []), new_on, own, number, parts=1)
    spells += _spells([], period.since, period, len(fleet.names), parts=fleet.unlisted)
    if period.watched_from is not None:
        is_dated = [dated is None or name in dated for name in [*fleet.names, ""]]
        spells = [s._replace(age_is_known=True) if is_dated[s.turbine] else s for s in spells]
        if is_renewed_preventively(history):
            spells = [spell for spell in spells if spell.age_is_known]
    return Spells.of(spells)


def _spells(
    events: list[Event], new_on: int | None, period: Period, turbine: int, parts: int
) -> Iterator[Spell]:
    """The spells in one turbine. An event before `since` only dates the part that was then in."""
    if new_on is not None:
        is_dated = events and (events[0].time <= new_on or events[0].meaning == Meaning.INSTALLED)
        if not is_dated:
            events = [Event(new_on, Meaning.INSTALLED), *events]
    late_start = period.watched_from
    records_begin = period.since if late_start is None else late_start
    for first, last in itertools.pairwise([*events, Event(period.until, Meaning.PREVENTIVE)]):
        watched_from = first.time if records_begin is None else max(first.time, records_begin)
        failed = last.meaning == Meaning.FAILURE
        age_is_known = late_start is None or first.time > late_start
        yield Spell(first.time, watched_from, last.time, failed, age_is_known, parts, turbine)
