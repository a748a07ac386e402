"""Check the lives for sense, before any verdict is drawn from them.

Each check fits another reading of the same records, such as a log that starts late. Records that
favour the other reading are refused, with the flag that settles it. If the verdict merely depends
on the reading, a warning says so, and the check returns the components whose verdict is in doubt.
Differences of log-likelihood are called evidence here: 3 is odds of 20 to 1.
"""

import logging
from collections.abc import Collection, Iterable, Mapping

import numpy as np

from wtmaint.inputs.dates import DAY, in_words
from wtmaint.inputs.errors import InputError, Place, listing, quoted
from wtmaint.inputs.phrases import counted, joined
from wtmaint.lifetimes.assets import assemblies_mentioned
from wtmaint.lifetimes.coverage import Period
from wtmaint.lifetimes.fitting import Trend, fit_trend
from wtmaint.lifetimes.lives import Lives
from wtmaint.lifetimes.sheet import Column, Sheet
from wtmaint.lifetimes.spells import YEAR, Spells
from wtmaint.lifetimes.verdict import ENOUGH_FAILURES, Verdict
from wtmaint.numerics.arrays import Floats

log = logging.getLogger(__name__)

_SLIGHT_EVIDENCE = 1.5
_EVIDENCE = 3.0
STRONG_EVIDENCE = 6.0
_MOST_MISSING_FAILURES = 12
"""A silence in which more failures were due has a chance of under 1 in 100,000."""
_MOST_GROUPS = 100


def doubt(place: Place | str, problem: str, hint: str, components: Iterable[str]) -> set[str]:
    """Warn that some components get no verdict, and return them."""
    log.warning("%s: %s, so no verdict is given. %s", place, problem, hint)
    return set(components)


def verdict(spells: Spells) -> Verdict | None:
    """The verdict on some spells, if they hold enough failures for one."""
    return spells.trend.verdict if spells.failures >= ENOUGH_FAILURES and spells.trend else None


def changes_verdict(spells: Spells, watched_from: float | Floats) -> bool:
    """Whether there is a verdict, and it would differ had the records begun at another time."""
    if verdict(spells) is None:
        return False
    later = spells.watched_after(watched_from).trend
    return later is None or later.verdict is not verdict(spells)


def check_start(
    spells: Mapping[str, Spells], recorded: Floats, period: Period, source: str
) -> set[str]:
    """Notice records that begin long after the parts were new.

    Such a silence looks like wear. But parts that do wear out are silent at first too.
    """
    if period.log_starts is not None or not len(recorded):
        return set()
    start = min(its.watched_from.min(initial=np.inf) for its in spells.values())
    first_record = recorded.min()
    if first_record - start < max(30 * DAY, 0.03 * (period.until - start)):
        return set()
    silent_share = (first_record - start) / (period.until - start)
    evidence = 0.0
    changed = []
    for component, complete in spells.items():
        late = complete.watched_after(first_record - 1)
        if complete.trend and late.trend:
            evidence += late.trend.log_likelihood - complete.trend.log_likelihood
            if verdict(late) is not verdict(complete):
                changed.append(component)
    problem = (
        f"nothing is recorded in the {_duration(first_record - start)} from "
        f"{_date(start)} to {_date(first_record)}"
    )
    hint = (
        f"If the records begin late, give that date, as in --log-starts {_date(first_record)}. "
        f"If nothing failed in that time, give --log-starts {_date(start)}."
    )
    is_plainly_late = silent_share > 0.1 and evidence > STRONG_EVIDENCE + len(spells)
    if is_plainly_late or (changed and evidence > _EVIDENCE + len(spells) / 2):
        raise InputError(problem, Place(source), hint)
    if changed and (silent_share > 0.5 or evidence > _SLIGHT_EVIDENCE):
        problem += f", and the fit of {joined(changed, 8)} rests on that"
        return doubt(source, problem, hint, changed)
    return set()


def check_silence(
    spells: Mapping[str, Spells], recorded: Floats, period: Period, source: str
) -> set[str]:
    """Notice a long stretch without records, after the first, in which many failures were due."""
    times = np.append(np.sort(recorded), period.until)
    if len(times) <= _MOST_MISSING_FAILURES:
        return set()
    longest = int(np.argmax(np.diff(times)))
    start, end = times[longest : longest + 2]
    if end - start < max(30 * DAY, 0.1 * (period.until - times[0])):
        return set()
    due = sum(its.failures_due(start, end) for its in spells.values())
    if end == period.until:
        # A fit explains a last silence away, as parts that fail young. So also go by the records of
        # an equal stretch before it, at half their rate.
        earlier = start - (end - start)
        exposure_before = sum(its.exposure(earlier, start) for its in spells.values())
        exposure = sum(its.exposure(start, end) for its in spells.values())
        due = max(due, np.sum(recorded > earlier) / 2 * exposure / max(exposure_before, 1))
        hint = f"If the records end there, give --until {_date(start)}."
    else:
        hint = (
            f"If records are missing, fit those before with --until {_date(start)}, or those "
            f"after with --log-starts {_date(end)}."
        )
    if due < _MOST_MISSING_FAILURES:
        return set()
    problem = f"nothing is recorded in the {_duration(end - start)} after {_date(start)}"
    return doubt(source, problem, hint, spells)


def possible_part_columns(sheet: Sheet, components: Collection[str]) -> list[Column]:
    """The unused columns of categories that might tell one part from another."""
    if "component" in sheet.named:
        return []
    return [
        column
        for column in sheet.unused
        if 1 < len(column.categories) <= min(len(sheet.table) / 5, _MOST_GROUPS / len(components))
        if not column.holds_numbers or column.header_has(r"code|id$|n[or]$|position")
    ]


def check_separate_laws(sheet: Sheet, column: Column, rows: Floats, components: list[str]) -> None:
    """Refuse lives that a column sorts into groups with clearly different laws and verdicts."""
    groups = np.array(column.names())
    for component in dict.fromkeys(components):
        of_component = np.array(components) == component
        trends: dict[str, Trend] = {}
        for group in dict.fromkeys(groups[of_component]):
            lives = Lives.of(rows[of_component & (groups == group)])
            if lives.failures >= ENOUGH_FAILURES and (trend := fit_trend(lives)):
                trends[group] = trend
        lives = Lives.of(rows[of_component & np.isin(groups, list(trends))])
        # A column of failure modes leaves the survivors in a group of their own.
        has_survivors = 2 * lives.survivors >= Lives.of(rows[of_component]).survivors
        if len(trends) < 2 or not has_survivors or not (pooled := fit_trend(lives)):
            continue
        evidence = sum(trend.log_likelihood for trend in trends.values()) - pooled.log_likelihood
        if evidence < _EVIDENCE + 2 * len(trends):
            continue
        verdicts = {trend.verdict for trend in trends.values()}
        if verdicts - {pooled.verdict, Verdict.NO_CLEAR_WEAR} or pooled.verdict not in verdicts:
            raise several_parts(sheet, column)
        fault = several_parts(sheet, column).faults[0]
        log.warning("%s: %s. %s", fault.place, fault.problem, fault.hint)


def several_parts(sheet: Sheet, column: Column) -> InputError:
    """The refusal of an unused column that tells parts apart."""
    examples = listing(map(quoted, column.categories), 3)
    problem = f"this column ({examples}) seems to tell apart parts with lives of their own"
    if component := sheet.roles.get("component"):
        hint = (
            f"To fit them apart, add it to the names under {quoted(component.name)}. "
            f"To fit them together, give {component.flag('component')}."
        )
    else:
        hint = (
            f"To fit them apart, give {column.flag('component')}. "
            "To fit them together, give --column component=none."
        )
    return InputError(problem, column.place, hint)


def check_remarks(sheet: Sheet, components: Collection[str]) -> set[str]:
    """Notice free text about several parts, in records that are fitted as one part's."""
    if "component" in {*sheet.named, *sheet.roles} or len(set(components)) > 1:
        return set()
    for column in sheet.unused:
        if len(assemblies := assemblies_mentioned(column)) > 1:
            problem = f"the rows are fitted as one part, but speak of {joined(assemblies)}"
            hint = "Add a column `component`, or give --column component=none if they are one part."
            return doubt(column.place, problem, hint, components)
    return set()


def _date(seconds: float) -> str:
    return in_words(int(seconds), False)


def _duration(seconds: float) -> str:
    if seconds < 2 * YEAR:
        return counted(round(seconds / DAY), "day")
    return counted(round(seconds / YEAR), "year")
