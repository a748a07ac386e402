"""Registers: a row for each part, with the dates on which it was installed and removed."""

from collections import Counter
from collections.abc import Mapping

import numpy as np

from wtmaint.inputs.dates import DAY, in_words
from wtmaint.inputs.errors import InputError, Place
from wtmaint.inputs.phrases import counted
from wtmaint.lifetimes import assets, checks
from wtmaint.lifetimes.coverage import Coverage, Period
from wtmaint.lifetimes.modes import Records
from wtmaint.lifetimes.outcomes import Meaning, assign_outcomes
from wtmaint.lifetimes.sheet import Sheet
from wtmaint.lifetimes.spells import YEAR, Spell, Spells
from wtmaint.numerics.arrays import Array, Bools, Floats


def read_register(
    sheet: Sheet, unit: str, kinds: Mapping[str, Meaning], coverage: Coverage, subject: str
) -> Records:
    if coverage.turbines is not None:
        hint = "Leave it out, and give each part that never failed a row without a removal date."
        raise InputError("a register lists every part itself", Place("--turbines"), hint)
    installed, assumed = sheet.roles["installed"].dates(coverage.date_order)
    removed, assumed_too = sheet.roles["removed"].dates(coverage.date_order)
    notes = list(dict.fromkeys(assumed + assumed_too))
    period = coverage.period(int(np.nanmax([*installed, *removed, 0])))
    installed = _with_original_parts(sheet, installed, period.since, notes)
    sheet.roles["removed"].refuse(removed < installed, "is before the part was installed")

    assets.find_component(sheet)
    components = assets.component_names(sheet, subject)
    meanings = read_reasons(sheet, kinds, ~np.isnan(removed), notes)
    _refuse_shared_starts(sheet, components, installed, removed)
    sheet.roles["removed"].refuse(
        (removed == installed) & (meanings == Meaning.FAILURE),
        "is a failure at age 0",
        "Leave out what was dead on arrival.",
    )

    was_removed = removed // DAY * DAY <= period.until
    end = np.where(was_removed, removed, period.until)
    failed = was_removed & (meanings == Meaning.FAILURE)
    parts = _counts(sheet) * (meanings != Meaning.IGNORE)
    watched_from = np.maximum(installed, period.watched_from or -np.inf)
    by_component: dict[str, list[Spell]] = {name: [] for name in components}
    for row, name in enumerate(components):
        spell = Spell(installed[row], watched_from[row], end[row], failed[row], parts=parts[row])
        by_component[name].append(spell)
    spells = {name: Spells.of(its_spells) for name, its_spells in by_component.items()}

    ages = (end - installed) / YEAR
    entries = (watched_from - installed) / YEAR
    rows = np.column_stack(
        [ages, np.where(failed, ages, np.inf), entries, parts * (ages > entries)]
    )
    for column in checks.possible_part_columns(sheet, spells):
        checks.check_separate_laws(sheet, column, rows, components)
    removals = end[was_removed & (end > watched_from)]
    in_doubt = set[str]().union(
        checks.check_start(spells, removals, period, sheet.source),
        checks.check_silence(spells, removals, period, sheet.source),
        checks.check_remarks(sheet, spells),
        _check_survivors(sheet, failed, components),
    )
    size = counted(len(sheet.table), "part")
    heading = f"{sheet.source}: a register of {size}, in which {sheet.describe()}"
    notes = [heading, *notes, *_notes_on_period(coverage, period, removed)]
    lives = {name: its.lives(unit) for name, its in spells.items()}
    return Records.of(lives, unit, notes, in_doubt)


def _notes_on_period(coverage: Coverage, period: Period, removed: Floats) -> list[str]:
    notes = []
    if coverage.until is None:
        last = in_words(period.until, False)
        notes.append(f"the register is taken to end on its last date, {last}; --until changes that")
    elif later := int(np.sum(removed // DAY * DAY > period.until)):
        notes.append(f"left out {counted(later, 'removal')} after --until")
    if earlier := int(np.sum(removed < (period.watched_from or -np.inf))):
        notes.append(f"left out {counted(earlier, 'part')} removed before --log-starts")
    return notes


def _with_original_parts(
    sheet: Sheet, installed: Floats, since: int | None, notes: list[str]
) -> Floats:
    """A part without a date of installation is one that the turbine was built with."""
    undated = np.isnan(installed)
    if since is None:
        hint = "Write the date there, or give --since for the parts that the turbines began with."
        sheet.roles["installed"].refuse(undated, "does not say when the part was installed", hint)
        return installed
    notes.append(f"--since dates the {counted(int(undated.sum()), 'part')} without a date")
    return np.where(undated, since, installed)


def read_reasons(
    sheet: Sheet, kinds: Mapping[str, Meaning], has_end: Bools, notes: list[str]
) -> Array:
    """The meaning of each row's removal."""
    # A few words that stand beside the removals, and nowhere else, may be their reasons.
    beside_removals = [
        column
        for column in sheet.unused
        if len(column.categories) > 2 and not column.holds_numbers
        if (column.is_missing != has_end).all()
    ]
    outcomes = assign_outcomes(sheet, kinds, dated=True, otherwise=beside_removals)
    if outcomes is None:
        notes.append(
            "every removal is taken as a failure; if a column gives the reason, name it with "
            "--column kind=NAME"
        )
        return np.where(has_end, Meaning.FAILURE.value, "")
    meanings = outcomes.read((Meaning.FAILURE, Meaning.PREVENTIVE), has_end)
    sheet.roles["removed"].refuse(
        ~has_end & (meanings == Meaning.FAILURE) & ("*" not in kinds),
        "does not say when the part failed",
        "Write the date there.",
    )
    notes.append(f"the reasons are {outcomes.describe()}")
    return meanings


def _counts(sheet: Sheet) -> Floats:
    plain_counts = [c for c in sheet.headed("count") if c.header_has("count|quantity|qty")]
    if (column := sheet.assign("count", plain_counts)) is None:
        return np.ones(len(sheet.table))
    return column.counts()


def _refuse_shared_starts(
    sheet: Sheet, components: list[str], installed: Floats, removed: Floats
) -> None:
    """Refuse a log that repeats the turbine's commissioning date beside each failure."""
    if "installed" in sheet.named or (turbine := assets.find_turbine(sheet)) is None:
        return
    places = list(zip(turbine.names(), components, strict=True))
    starts = set(zip(places, installed.tolist(), strict=True))
    ends = {pair for pair in zip(places, removed.tolist(), strict=True) if not np.isnan(pair[1])}
    has_successors = len(starts) > len(set(places))
    if not has_successors and max(Counter(place for place, _ in ends).values(), default=0) > 1:
        column = sheet.roles["installed"]
        raise InputError(
            "parts that were removed one after another share this date",
            column.place,
            "If each replaced the one before, this is a log: give "
            f"{sheet.roles['removed'].flag('date')}. If they ran side by side, give "
            f"{column.flag('installed')}.",
        )


def _check_survivors(sheet: Sheet, failed: Bools, components: list[str]) -> set[str]:
    if not failed.all() or sheet.named.keys() & {"status", "kind"}:
        return set()
    return checks.doubt(
        sheet.source,
        "every part in the register has failed",
        "Add the parts that still run, without a removal date: leaving them out makes lives look "
        "short. If there are none, give --column status=none.",
        components,
    )
