"""Read a file of failure records, of whatever sort, into each component's lives."""

import logging
from collections.abc import Mapping
from pathlib import Path

from wtmaint.inputs.errors import InputError, Place, listing, quoted
from wtmaint.inputs.phrases import joined
from wtmaint.lifetimes.coverage import Coverage
from wtmaint.lifetimes.eventlog import EventLog
from wtmaint.lifetimes.layout import Layout, find_layout
from wtmaint.lifetimes.lifetable import LifeTable
from wtmaint.lifetimes.lives import PER_YEAR, Records
from wtmaint.lifetimes.logchecks import check_log
from wtmaint.lifetimes.outcomes import given_meanings
from wtmaint.lifetimes.register import read_register
from wtmaint.lifetimes.sheet import Sheet

log = logging.getLogger(__name__)

_SHARED_ROLES = {"component", "turbine", "status", "censored", "kind"}
_ROLES = {
    Layout.AGES: _SHARED_ROLES
    | {"time", "lower", "upper", "entry", "count", "failures", "survivors"},
    Layout.REGISTER: _SHARED_ROLES | {"installed", "removed", "count"},
    Layout.LOG: _SHARED_ROLES | {"date", "installed", "farm"},
}


def read_records(
    path: Path,
    unit: str | None,
    columns: Mapping[str, str],
    kinds: Mapping[str, str],
    coverage: Coverage,
) -> Records:
    """`columns` maps roles to headers, and `kinds` maps the file's words to their meanings."""
    if unit not in (None, *PER_YEAR):
        hint = f"Choose from: {listing(PER_YEAR)}."
        raise InputError(f"unknown unit {quoted(str(unit))}", hint=hint)
    meanings = given_meanings(kinds)
    sheet = Sheet(path, columns)
    subject = subject_of(path)
    layout = find_layout(sheet, meanings, coverage)
    for role in sheet.roles.keys() - _ROLES[layout]:
        log.warning("--column %s has no effect, as this is read as %s", role, layout.value)
        del sheet.roles[role]
    match layout:
        case Layout.LOG:
            events = EventLog(sheet, meanings, coverage, subject)
            in_doubt = check_log(events)
            lives = {name: spells.lives(unit or "years") for name, spells in events.spells.items()}
            return Records(lives, unit or "years", events.report(), in_doubt)
        case Layout.REGISTER:
            return read_register(sheet, unit or "years", meanings, coverage, subject)
        case Layout.AGES:
            if coverage.flags:
                raise InputError(
                    "this is a table of ages, and only a log of dates takes "
                    f"{joined(coverage.flags)}",
                    Place(sheet.source),
                    "Leave that out. If it is a log, name its dates with --column date=NAME.",
                )
            return LifeTable(sheet, unit, meanings).records(subject)


def subject_of(path: Path) -> str:
    """The file's name without its endings. It names the component where no column does."""
    return path.name.partition(".")[0] or "records"
