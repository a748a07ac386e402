"""Decide what sort of table some records are, and which columns hold their ages or dates."""

import contextlib
import enum
from collections.abc import Mapping

import numpy as np

from wtmaint.inputs.dates import DAY, DateOrder
from wtmaint.inputs.errors import InputError
from wtmaint.inputs.headers import bare, unrecognised
from wtmaint.lifetimes.agechecks import SAYS_LIFE
from wtmaint.lifetimes.columns import AGE_ROLES, says, unit_in
from wtmaint.lifetimes.coverage import Coverage
from wtmaint.lifetimes.outcomes import Meaning, find_outcomes
from wtmaint.lifetimes.sheet import Column, Sheet, undecided
from wtmaint.numerics.arrays import Floats

_PERHAPS_AN_AGE = r"(?<!down)(?<!repair)(?<!lead)time|^(stop|end|exit|tenure|futime)$"
_LONGEST_JOB = 60 * DAY
"""Two dates of a row that typically lie closer than this belong to one job, and not to a life."""


class Layout(enum.Enum):
    AGES = "a table of ages"
    """A row for each unit, with its age or with bounds on its age at failure."""
    REGISTER = "a register"
    """A row for each part, with the dates of its installation and its removal."""
    LOG = "a log"
    """A row for each event, with its date."""


def find_layout(
    sheet: Sheet, kinds: Mapping[str, Meaning], coverage: Coverage, is_of_orders: bool
) -> Layout:
    """The sort of table. The columns of its ages or dates get their roles.

    `is_of_orders` says that some flag is only for a log.
    """
    roles = sheet.roles
    if "time" in roles and "date" not in roles and roles["time"].holds_dates:
        roles["date"] = roles.pop("time")
    if "date" in roles:
        return Layout.LOG
    dates = [c for c in sheet.unused if c.holds_dates] or sheet.headed("date")
    if roles.keys() & {"installed", "removed"}:
        if not _assign_register(sheet, dates):
            missing = "removed" if "installed" in roles else "installed"
            remedy = f"Name it with --column {missing}=NAME."
            raise unrecognised(sheet.table, f"the date on which a part was {missing}", remedy)
        return Layout.REGISTER
    is_named = roles.keys() & {"time", "lower", "upper"}
    is_described = is_of_orders or coverage.flags
    if is_named or not dates or (not is_described and _ages_are_lives(sheet, kinds)):
        _assign_ages(sheet)
        return Layout.AGES
    if _is_register(sheet, dates, coverage):
        return Layout.REGISTER
    roles["date"] = _date_of_event(dates, coverage.date_order)
    if roles["date"].header_has("^commission"):  # A list of turbines.
        raise unrecognised(sheet.table, "the date of a failure", "Name it with --column date=NAME.")
    return Layout.LOG


def _age_columns(sheet: Sheet, role: str) -> list[Column]:
    """The columns that could have a role of ages, by both their headers and their values."""

    def is_calendar_year(column: Column) -> bool:
        return bare(column.name) == "year" and column.mostly(
            lambda cell: "1900" < cell[:4] < "2200" and len(cell) == 4
        )

    def holds_ages(column: Column) -> bool:
        is_bound = role in ("lower", "upper") and not column.holds_dates
        return column.holds_numbers or (is_bound and any(map(str.isdigit, "".join(column.sample))))

    return [c for c in sheet.headed(role) if holds_ages(c) and not is_calendar_year(c)]


def _ages_are_lives(sheet: Sheet, kinds: Mapping[str, Meaning]) -> bool:
    """In a table with dates too, whether the numbers are lives, and not how long each job took."""
    times = _age_columns(sheet, "time")
    if not times and not (_age_columns(sheet, "lower") and _age_columns(sheet, "upper")):
        return False
    says_life = not times or any(column.header_has(f"age|{SAYS_LIFE}") for column in times)
    outcomes = find_outcomes(sheet, kinds, dated=False)
    if outcomes is None:
        return says_life and not sheet.headed("turbine") and "turbine" not in sheet.roles
    if outcomes.column.role == "kind":  # Such as corrective and preventive, which describe jobs.
        return False
    return says_life or Meaning.PREVENTIVE in outcomes.meanings.values()


def _assign_ages(sheet: Sheet) -> None:
    for role in AGE_ROLES:
        candidates = _age_columns(sheet, role)
        if role == "time" and role not in sheet.named and candidates:
            candidates = [_column_of_ages(sheet, candidates)]
        sheet.assign(role, candidates)
    if "time" not in sheet.roles and not {"lower", "upper"} <= sheet.roles.keys():
        remedy = (
            "Name the age with --column time=NAME, and any age at entry with --column entry=NAME; "
            "bounds on it with --column lower=NAME --column upper=NAME; a log's date with "
            "--column date=NAME; or a register's dates with --column installed=NAME "
            "--column removed=NAME."
        )
        raise unrecognised(sheet.table, "an age or a date", remedy)


def _column_of_ages(sheet: Sheet, candidates: list[Column]) -> Column:
    """Choose among columns such as `age`, `time` and `hours`.

    `age` says more than `hours`, which may be the length of the job. But beside `weeks` or
    `stop` it may be the age of the turbine when the part was new.
    """
    plain = [c for c in candidates if bare(c.name) in ("time", "age", "lifetime")]
    if len(plain if len(candidates) > 1 else candidates) != 1:
        raise undecided("time", candidates)
    (chosen,) = plain or candidates
    if bare(chosen.name) == "age" and unit_in(chosen.name).name is None:
        others = [c for c in sheet.unused if c.role is None and c.header_has(_PERHAPS_AN_AGE)]
        rivals = [c for c in candidates + others if c is not chosen and c.holds_numbers]
        if rivals := [column for column in rivals if unit_in(column.name).name != "hours"]:
            raise undecided("time", [chosen, *rivals])
    return chosen


def _is_register(sheet: Sheet, dates: list[Column], coverage: Coverage) -> bool:
    """Whether two dates of each row bound a life. If so, they get their roles."""
    if any(bare(column.name) == "date" for column in dates):
        return False
    is_fleet_described = coverage.since is not None or coverage.turbines is not None
    ends = [column for column in dates if says(column.name, "removed")]
    if is_fleet_described and ends and not any(column.is_missing.any() for column in ends):
        return False  # Nothing still runs, so this is a log that also says when a turbine was new.
    if _assign_register(sheet, dates):
        return True
    readable = _read_dates(dates, coverage.date_order)
    if len(readable) != 2:
        return False
    first, last = sorted(readable, key=_is_an_end)
    if _is_an_end(first) or not _is_an_end(last):
        return False
    seconds = readable[last] - readable[first]
    seconds = seconds[~np.isnan(seconds)]
    if not len(seconds) or np.median(seconds) < _LONGEST_JOB:
        return False
    sheet.roles |= {"installed": first, "removed": last}
    return True


def _is_an_end(column: Column) -> bool:
    return says(column.name, "removed") or column.header_has("end|stop|until|out|off|last|to$")


def _assign_register(sheet: Sheet, dates: list[Column]) -> bool:
    """Give the roles `installed` and `removed`, if both are named or headed so."""
    empty = [column for column in sheet.unused if not column.sample and column.role != "kind"]
    ends = [column for column in dates if says(column.name, "removed")]
    starts = [column for column in dates if says(column.name, "installed") and column not in ends]
    ends = ends or [column for column in empty if says(column.name, "removed")][:1]
    # A part is installed when its turbine is commissioned, or later.
    starts = [column for column in starts if not column.header_has("commission")] or starts
    if starts and not ends:
        ends = [column for column in dates if column.header_has("^end|end(date)?$")]
    found = {"installed": starts, "removed": ends}
    if not all(columns or role in sheet.roles for role, columns in found.items()):
        return False
    for role, columns in found.items():
        if role not in sheet.roles and len(columns) > 1:
            raise undecided(role, columns)
        sheet.assign(role, columns)
    return True


def _date_of_event(dates: list[Column], order: DateOrder | None) -> Column:
    """Choose among a log's dates. Between those of one job, the earliest is the failure's."""
    preferences = (
        lambda column: bare(column.name) in ("date", "time"),
        lambda column: len(column.distinct) > 1,
        lambda column: says(column.name, "removed") or not says(column.name, "installed"),
        lambda column: column.role == "date",
    )
    for is_preferred in preferences:
        dates = list(filter(is_preferred, dates)) or dates
    if len(dates) == 1 or not (readable := _read_dates(dates, order)):
        return dates[0]
    seconds = np.array(list(readable.values()))
    complete = seconds[:, ~np.isnan(seconds).any(axis=0)]
    if not complete.size or np.median(np.ptp(complete, axis=0)) > _LONGEST_JOB:
        otherwise = "If they bound a life, give --column installed=NAME --column removed=NAME."
        raise undecided("date", dates, otherwise)
    gaps = np.isnan(seconds).sum(axis=1)
    delays = np.median(complete - complete.min(axis=0), axis=1)
    return list(readable)[int(np.lexsort([delays, gaps])[0])]


def _read_dates(columns: list[Column], order: DateOrder | None) -> dict[Column, Floats]:
    """The seconds of those among several columns that can be read."""
    readable = {}
    for column in columns if len(columns) > 1 else []:
        with contextlib.suppress(InputError):
            readable[column] = column.dates(order)[0]
    return readable
