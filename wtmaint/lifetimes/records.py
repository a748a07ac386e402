"""Read a file of failure records, of whatever sort, into each component's lives."""

import logging
from collections.abc import Mapping, Sequence
from pathlib import Path

from wtmaint.inputs.errors import InputError, Place, listing, quoted
from wtmaint.inputs.phrases import joined
from wtmaint.lifetimes.assets import find_component
from wtmaint.lifetimes.columns import JOB_ROLES
from wtmaint.lifetimes.coverage import Coverage
from wtmaint.lifetimes.eventlog import EventLog
from wtmaint.lifetimes.layout import Layout, find_layout
from wtmaint.lifetimes.lifetable import LifeTable
from wtmaint.lifetimes.lives import PER_YEAR
from wtmaint.lifetimes.modes import Records
from wtmaint.lifetimes.outcomes import Meaning, given_meanings, is_said
from wtmaint.lifetimes.register import read_register
from wtmaint.lifetimes.sheet import Sheet
from wtmaint.lifetimes.verdict import Effect
from wtmaint.lifetimes.workorders.analysis import Analysis
from wtmaint.lifetimes.workorders.assetregister import PREFIX, AssetRegister
from wtmaint.lifetimes.workorders.registeredlog import RegisteredLog

log = logging.getLogger(__name__)

_SHARED_ROLES = {"component", "turbine", "status", "censored", "kind"}
_ROLES = {
    Layout.AGES: _SHARED_ROLES
    | {"time", "lower", "upper", "entry", "count", "failures", "survivors"},
    Layout.REGISTER: _SHARED_ROLES | {"installed", "removed", "count"},
    Layout.LOG: _SHARED_ROLES | {"date", "installed", "farm", *JOB_ROLES},
}
_SEVERITY = r"^(failure|fault|repair)?(severity|schwere(grad)?)(class|level)?$"


def read_records(
    path: Path,
    unit: str | None,
    columns: Mapping[str, Sequence[str]],
    kinds: Mapping[str, str],
    coverage: Coverage,
    register: Path | None,
    effects: Mapping[str, Effect],
) -> Records:
    """`columns` maps roles to headers, and `kinds` maps the file's words to their meanings."""
    if unit not in (None, *PER_YEAR):
        hint = f"Choose from: {listing(PER_YEAR)}."
        raise InputError(f"unknown unit {quoted(str(unit))}", hint=hint)
    meanings = given_meanings(kinds)
    of_register = {r.removeprefix(PREFIX): c for r, c in columns.items() if r.startswith(PREFIX)}
    if of_register and not register:
        role = next(iter(of_register))
        raise InputError("there is no --register", Place(f"--column {PREFIX}{role}"))
    sheet = Sheet(path, {r: c for r, c in columns.items() if not r.startswith(PREFIX)})
    subject = subject_of(path)
    is_of_orders = bool(register or effects or sheet.named.get("finished"))
    layout = find_layout(sheet, meanings, coverage, is_of_orders)
    if is_of_orders and layout is not Layout.LOG:
        raise InputError(
            f"this is {layout.value}, and only a log takes --register, --effect or a column "
            "`finished`",
            Place(sheet.source),
            "Give the work orders first. If these are they, name their dates with "
            "--column date=NAME.",
        )
    for role in sheet.roles.keys() - _ROLES[layout]:
        log.warning("--column %s has no effect, as this is read as %s", role, layout.value)
        del sheet.roles[role]
    match layout:
        case Layout.LOG:
            if register:
                assets = AssetRegister(register, of_register, meanings, coverage.date_order)
                events: EventLog = _registered(sheet, meanings, coverage, subject, assets)
            else:
                events = EventLog(sheet, meanings, coverage, subject)
            tells_repairs = is_of_orders or bool(sheet.qualifiers)
            return Analysis(events, kinds, effects, tells_repairs).records(unit or "years")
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


def _registered(
    sheet: Sheet,
    meanings: Mapping[str, Meaning],
    coverage: Coverage,
    subject: str,
    register: AssetRegister,
) -> RegisteredLog:
    """Beside a register, a column `Severity` names the modes too, unless --column names them."""
    if "component" not in sheet.named:
        severities = [c for c in sheet.unused if c.header_has(_SEVERITY) and c.categories]
        sheet.qualifiers = severities[:1] if find_component(sheet) else []
        if not sheet.qualifiers:
            sheet.assign("component", [] if "component" in sheet.roles else severities)
    own = {w: m for w, m in meanings.items() if is_said(sheet, w) or not is_said(register.sheet, w)}
    return RegisteredLog(sheet, own, coverage, subject, register)


def subject_of(path: Path) -> str:
    """The file's name without its endings. It names the component where no column does."""
    return path.name.partition(".")[0] or "records"
