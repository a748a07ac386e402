"""Check that a log holds renewals of single parts, before any verdict is drawn from it."""

import itertools
import logging
import math
import re
from collections import defaultdict
from collections.abc import Iterable, Mapping

import numpy as np
from scipy.special import pdtrc

from wtmaint.inputs.dates import DAY
from wtmaint.inputs.errors import InputError, Place, quoted
from wtmaint.inputs.phrases import counted, joined
from wtmaint.lifetimes import checks
from wtmaint.lifetimes.eventlog import EventLog
from wtmaint.lifetimes.histories import histories_of, spells_of
from wtmaint.lifetimes.outcomes import Meaning, holds_order_states
from wtmaint.lifetimes.spells import YEAR, Spells
from wtmaint.lifetimes.verdict import Verdict
from wtmaint.numerics.arrays import Ints

log = logging.getLogger(__name__)

_WEEK = 7 * DAY
_FEWEST_DATES = 14
"""A life must span this many possible dates for them to show its shape."""
_FEWEST_DATES_IF_CONFIRMED = 7
_IF_SHORT_LIVED = "If every failure did renew its part, give --short-lives."
_SAYS_RENEWAL = re.compile(r"renew|replac|exchang|overhaul|remov", re.IGNORECASE)
_SAYS_NO_FAILURE = re.compile(r"\b(inspect|prevent|scheduled|planned|annual|routine)", re.I)


def check_log(events: EventLog, renewed: Mapping[str, Spells]) -> set[str]:
    """Refuse a log that makes no sense as it is read. Return the components that are in doubt.

    `renewed` has the spells of the modes whose verdicts rest on the time between two failures.
    """
    _refuse_routine_work(events)
    _refuse_alarms_and_reports(events)
    _refuse_several_parts(events)
    period = events.period
    # Even an ignored row shows that records were being kept.
    recorded = events.times[events.meanings != Meaning.INSTALLED].astype(float)
    recorded = recorded[(recorded > (period.watched_from or -np.inf)) & (recorded <= period.until)]
    return set().union(
        checks.check_start(events.spells, recorded, period, events.sheet.source),
        checks.check_silence(events.spells, recorded, period, events.sheet.source),
        checks.check_remarks(events.sheet, events.spells),
        _check_unnamed(events),
        _check_staggered_starts(events),
        _check_first_weeks(events, renewed),
        _check_coarse_dates(events, renewed),
        _check_all_are_failures(events),
    )


def _refuse_routine_work(events: EventLog) -> None:
    """Refuse a word that is taken for a preventive renewal, but recurs like a service."""
    if (outcomes := events.outcomes) is None:
        return
    days: dict[str, dict[tuple[str, str], set[int]]] = defaultdict(lambda: defaultdict(set))
    for row in np.flatnonzero((events.meanings == Meaning.PREVENTIVE) & ~events.is_unnamed):
        part = (events.components[row], events.turbines[row])
        days[outcomes.column.cells[row]][part].add(events.times[row] // DAY)
    for word, by_part in days.items():
        if outcomes.is_given(word) or _SAYS_RENEWAL.search(word):
            continue
        gaps = [b - a for its in by_part.values() for a, b in itertools.pairwise(sorted(its))]
        if len(gaps) >= max(5, len(by_part) / 2) and np.median(gaps) < 1.2 * YEAR / DAY:
            spelt = quoted(word).strip("`")
            raise InputError(
                f"{quoted(word)} recurs every {counted(round(np.median(gaps)), 'day')} for the "
                "same part, like routine work that renews nothing",
                outcomes.column.place,
                f"Give --kind '{spelt}=ignore' if so, or --kind '{spelt}=preventive' if the part "
                "was renewed each time.",
            )


def _refuse_alarms_and_reports(events: EventLog) -> None:
    """Refuse a log in which the same parts have an event every few days, or like clockwork."""
    pairs = (pair for sequence in events.sequences for pair in itertools.pairwise(sequence))
    to_failure = [
        last.time - first.time for first, last in pairs if last.meaning == Meaning.FAILURE
    ]
    if len(to_failure) < 20 or events.coverage.short_lives:
        return
    low, middle, high = np.quantile(to_failure, [0.25, 0.5, 0.75])
    if high <= 4 * DAY:
        problem = "every few days, so these seem to be alarms or stops"
    elif high - low < 0.1 * middle:  # A Weibull law would need a shape above 15.
        problem = f"every {counted(round(middle / DAY), 'day')}, so these seem to be routine"
    else:
        return
    raise InputError(
        f"the same parts have an event {problem}, and not failures that renew a part",
        Place(events.sheet.source),
        "Keep only the rows at which a part was renewed. If a column marks them, give "
        f"--column kind=NAME --kind 'WORD=failure' --kind '*=ignore'. {_IF_SHORT_LIVED}",
    )


def _refuse_several_parts(events: EventLog) -> None:
    """Refuse events that are much likelier as the renewals of several parts than of one.

    At constant rates the two readings are equally likely, so their gains over those compare them.
    """

    def gain_from_wear(all_spells: Iterable[Spells]) -> float:
        trends = (spells.trend for spells in all_spells)
        return sum(trend.gain for trend in trends if trend and trend.shape > 1)

    for column in checks.possible_part_columns(events.sheet, events.spells):
        names = column.names()
        if len(set(zip(events.turbines, names, strict=True))) == len(set(events.turbines)):
            continue  # It describes the turbines, as their make does.
        if events.outcomes is None and any(map(_SAYS_NO_FAILURE.search, column.categories)):
            continue  # It tells planned work from failures, which has a check of its own.
        if holds_order_states(column):
            continue  # The open orders are the newest, and by themselves would look like wear.
        split = [
            spells_of(history, events.fleets[component], events.period)
            for name in set(names) - {""}
            for component, history in histories_of(
                events.events,
                events.components,
                events.turbines,
                [row for row in events.rows if names[row] == name],
            ).items()
        ]
        evidence = gain_from_wear(split) - gain_from_wear(events.spells.values())
        if evidence > checks.STRONG_EVIDENCE + len(split):
            raise checks.several_parts(events.sheet, column)


def _check_unnamed(events: EventLog) -> set[str]:
    """Rows without a component are left out. Many such failures put the rest in doubt."""
    left_out = events.is_renewal & events.is_unnamed & (events.meanings != Meaning.INSTALLED)
    if not left_out.any():
        return set()
    column = events.sheet.roles.get("component") or events.sheet.roles["turbine"]
    place = events.sheet.table.place(int(left_out.argmax()), column.index)
    problem = f"left out {counted(int(left_out.sum()), 'event')} without a component"
    hint = "Write the part's name there, or `other` to fit those events apart."
    failed = events.is_renewal & (events.meanings == Meaning.FAILURE)
    if 10 * np.sum(left_out & failed) > np.sum(failed):
        return checks.doubt(place, problem, hint, events.spells)
    log.warning("%s: %s. %s", place, problem, hint)
    return set()


def _check_staggered_starts(events: EventLog) -> set[str]:
    """Notice turbines that began after --since. Their first lives then seem too long.

    Before a turbine's first record, one failure is due on average, with a variance of one.
    """
    clear = (Verdict.WEARS_OUT, Verdict.FAILS_YOUNG)
    judged = [name for name, spells in events.spells.items() if checks.verdict(spells) in clear]
    if not judged or events.period.since is None or events.starts_are_confirmed:
        return set()
    first_records: dict[str, float] = {}
    for row in reversed(events.rows):
        if events.events[row].meaning != Meaning.INSTALLED:
            first_records[events.turbines[row]] = events.events[row].time - 1
    silent_until = {}
    for component, spells in events.spells.items():
        by_turbine = [first_records.get(name, -np.inf) for name in events.fleets[component].names]
        silent_until[component] = np.array([*by_turbine, -np.inf])[spells.turbine]
    start = min(first_records.values())  # A silence of the whole fleet has a check of its own.
    due = sum(s.failures_due(start, silent_until[name]) for name, s in events.spells.items())
    if due < len(first_records) + 4 * math.sqrt(len(first_records)):
        return set()
    changed = [
        name for name in judged if checks.changes_verdict(events.spells[name], silent_until[name])
    ]
    if not changed:
        return set()
    column = events.sheet.roles.get("installed")
    confirmation = column.flag("installed") if column else "--column installed=none"
    return checks.doubt(
        events.sheet.source,
        "many turbines are silent for long after --since, and the fit of "
        f"{joined(changed, 8)} rests on that",
        "If they were not all new on that date, add a column `commissioned` with each one's date. "
        f"If their dates are right as they are, give {confirmation}.",
        changed,
    )


def _check_first_weeks(events: EventLog, renewed: Mapping[str, Spells]) -> set[str]:
    """Notice verdicts that rest on the first weeks of lives, where repeated orders add failures."""
    if events.coverage.short_lives:
        return set()
    brief: dict[str, int] = {}
    due: dict[str, float] = {}  # At a constant rate.
    for name, spells in events.spells.items():
        ages = spells.end - spells.start
        brief[name] = int(np.sum(spells.failed & (ages <= _WEEK) & spells.age_is_known))
        young = float(spells.parts @ np.minimum(ages * spells.age_is_known, _WEEK))
        due[name] = spells.failures * young / max(spells.exposure(), 1)
    repeated = [name for name in brief if brief[name]]
    if sum(brief.values()) <= 5 * sum(due.values()):
        repeated = [name for name in repeated if pdtrc(brief[name] - 1, due[name]) < 1e-4]
    if repeated:
        log.warning(
            "%s: %s within a week of the part's last event. If those are further orders for the "
            "same fault, remove them: they make parts seem to fail young.",
            events.sheet.source,
            counted(sum(brief[name] for name in repeated), "failure"),
        )
    changed = [
        name
        for name, spells in renewed.items()
        if (name in repeated and checks.changes_verdict(spells, spells.start + _WEEK + DAY / 2))
        or _rests_on_first_month(spells)
    ]
    if not changed:
        return set()
    problem = f"the fit of {joined(changed, 8)} rests on the first weeks after each event"
    hint = f"Keep only the rows at which a part was renewed. {_IF_SHORT_LIVED}"
    return checks.doubt(events.sheet.source, problem, hint, changed)


def _rests_on_first_month(spells: Spells) -> bool:
    """Whether a burst of early failures makes a part seem to fail young, or hides its wear."""
    month = 31.5 * DAY
    verdict = checks.verdict(spells)
    early = np.sum(spells.failed & (spells.end - spells.start < month))
    if verdict in (None, Verdict.WEARS_OUT) or early < 3:
        return False
    later = spells.watched_after(spells.start + month).trend
    if later is None or later.verdict is verdict:
        return False
    if verdict is Verdict.FAILS_YOUNG:
        return later.shape > 0.85
    return later.shape > 1 and later.gain > checks.STRONG_EVIDENCE


def _check_coarse_dates(events: EventLog, renewed: Mapping[str, Spells]) -> set[str]:
    """Counting the events of one date once makes frequent random faults look like wear."""
    resolution = _resolution(events.times)

    def wearing(fewest_dates: int) -> list[str]:
        spells = renewed.items()
        return [name for name, its in spells if _wears_by_merging(its, resolution, fewest_dates)]

    even_if_confirmed = wearing(_FEWEST_DATES_IF_CONFIRMED)
    changed = even_if_confirmed if events.coverage.short_lives else wearing(_FEWEST_DATES)
    if not changed:
        return set()
    problem = f"the dates are too coarse for the short lives of {joined(changed, 8)}"
    hint = "Keep only the renewals, each with its exact date, or give the lives as a table of ages."
    if changed != even_if_confirmed:
        hint += f" {_IF_SHORT_LIVED}"
    return checks.doubt(events.sheet.source, problem, hint, changed)


def _resolution(times: Ints) -> int:
    """A day, or a month or a year where the log gives only the first days of those."""
    days = times.astype("datetime64[s]").astype("datetime64[D]")
    for unit, seconds in (("Y", YEAR), ("M", 30 * DAY)):
        if (days == days.astype(f"datetime64[{unit}]")).all():
            return seconds
    return DAY


def _wears_by_merging(spells: Spells, resolution: int, fewest_dates: int) -> bool:
    """Whether a part may seem to wear out only because it cannot fail twice on one date."""
    if checks.verdict(spells) is not Verdict.WEARS_OUT:
        return False
    dates_in_a_life = spells.exposure() / spells.failures / resolution
    if dates_in_a_life < fewest_dates:
        return True
    if dates_in_a_life < _FEWEST_DATES:  # Rounding alone then gives a slight trend.
        later = spells.watched_after(spells.start + 2.5 * resolution).trend
        return later is None or later.shape < 1 or later.gain < checks.STRONG_EVIDENCE
    return dates_in_a_life < 200 and checks.changes_verdict(spells, spells.start + 2.5 * resolution)


def _check_all_are_failures(events: EventLog) -> set[str]:
    """Notice remarks about planned work, in a log whose every row is taken as a failure."""
    if events.outcomes or events.sheet.named.keys() & {"kind", "status"}:
        return set()
    for column in events.sheet.unused:
        planned = list(filter(_SAYS_NO_FAILURE.search, column.sample))
        if len(column.sample) / 10 < len(planned):
            problem = f"every event is taken as a failure, but some read {quoted(planned[0])}"
            hint = (
                "Remove the rows that are no failures, or add a column `kind`. If all are "
                "failures, give --column kind=none."
            )
            return checks.doubt(column.place, problem, hint, events.spells)
    return set()
