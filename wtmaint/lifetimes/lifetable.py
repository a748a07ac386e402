"""Tables of ages: a row for each unit, or for several alike, with the age that it reached."""

import logging
import re
from collections.abc import Mapping

import numpy as np

from wtmaint.inputs.errors import InputError, listing, quoted
from wtmaint.inputs.headers import bare, words_in
from wtmaint.lifetimes import agechecks, assets, checks
from wtmaint.lifetimes.columns import AgeUnit, says, unit_in, unit_in_word
from wtmaint.lifetimes.lives import PER_YEAR, Lives
from wtmaint.lifetimes.modes import Records
from wtmaint.lifetimes.outcomes import Meaning, assign_outcomes, plain
from wtmaint.lifetimes.sheet import Column, Sheet
from wtmaint.numerics.arrays import Bools, Floats

log = logging.getLogger(__name__)

_NO_BOUND = ("inf", "+inf", "infinity", "∞", "*")
_NOT_TIME = {"km", "kilometers", "kilometres", "miles", "cycles", "revolutions", "mwh", "gwh"}
_OLDEST_YEARS = 200


class LifeTable:
    """A table's ages, as rows of lower, upper, entry and count."""

    def __init__(self, sheet: Sheet, unit: str | None, kinds: Mapping[str, Meaning]) -> None:
        self.sheet = sheet
        self.kinds = kinds
        self.main = sheet.roles.get("time") or sheet.roles["lower"]
        self.stated = unit_of(sheet, self.main)
        self.unit = unit or self.stated.name or "years"
        self.unit_is_assumed = not (unit or self.stated.name)
        self.is_ignored = np.zeros(len(sheet.table), bool)
        self.has_outcomes = False

    def records(self, subject: str) -> Records:
        sheet = self.sheet
        assets.find_component(sheet)
        components = assets.component_names(sheet, subject)
        tallies = self._find_tallies()
        rows = self._read_rows(has_tallies=tallies is not None)
        if tallies:
            rows = _tallied(rows, *tallies)
            components = components * 2
        else:
            rows[:, 3] = self._read_counts() * ~self.is_ignored
        in_doubt = checks.check_remarks(sheet, components)
        if not tallies:
            years = None if self.unit_is_assumed else 1 / PER_YEAR[self.unit]
            if agechecks.is_doubtful(sheet, rows, components, years, self.has_outcomes):
                in_doubt |= set(components)
            for column in checks.possible_part_columns(sheet, set(components)):
                checks.check_separate_laws(sheet, column, rows, components)
        self._warn_of_unit(rows)
        names = np.array(components)
        lives = {name: Lives.of(rows[names == name]) for name in dict.fromkeys(components)}
        return Records.of(lives, self.unit, self._notes(), in_doubt)

    def _read_rows(self, has_tallies: bool) -> Floats:
        roles = self.sheet.roles
        is_marked_running = self._strip_plus_signs()
        time, lower, upper, entry = map(self._ages, ("time", "lower", "upper", "entry"))
        entry = np.nan_to_num(entry)
        is_timed = np.isnan(lower) & np.isnan(upper)
        self.main.refuse(is_timed & np.isnan(time), "gives no age")
        lower = np.where(is_timed, time, np.where(np.isnan(lower), entry, lower))
        upper = np.where(is_timed, time, np.where(np.isnan(upper), np.inf, upper))
        roles.get("upper", self.main).refuse(upper < lower, "is below the lower bound")

        if has_tallies or is_marked_running.any():
            self.has_outcomes = True
            upper[is_marked_running] = np.inf
        elif np.isinf(upper).any():  # Then the bounds themselves show the survivors.
            if is_timed.any():
                self._apply_outcomes(lower, upper, entry, is_timed)
            self.has_outcomes = True
        else:
            self._apply_outcomes(lower, upper, entry, np.ones(len(lower), bool))
        if not has_tallies:
            hint = "Leave out what was dead on arrival."
            self.main.refuse((upper == 0) & ~self.is_ignored, "is a failure at age 0", hint)
        roles.get("entry", self.main).refuse(entry > lower, "is an entry after the end of the life")
        return np.column_stack([lower, upper, entry, np.ones(len(lower))])

    def _apply_outcomes(self, lower: Floats, upper: Floats, entry: Floats, rows: Bools) -> None:
        """Change the bounds of those among `rows` that did not fail at their stated age."""
        outcomes = assign_outcomes(self.sheet, self.kinds, dated=False)
        if outcomes is None:
            return
        self.has_outcomes = True
        is_exact = lower == upper
        meanings = outcomes.read((Meaning.FAILURE, Meaning.PREVENTIVE), rows & is_exact)
        self.is_ignored = meanings == Meaning.IGNORE
        survived = rows & (meanings == Meaning.PREVENTIVE)
        if (survived & ~is_exact).any() and (~survived & ~is_exact & rows).any():
            first = self.sheet.roles["lower"]
            last = self.sheet.roles["upper"]
            raise InputError(
                "some rows are marked as survivors, but bounds say that a part failed between them",
                outcomes.column.place,
                "If the ages are those between which each part was watched, give "
                f"{first.flag('entry')} {last.flag('time')}. If every part failed between its "
                "bounds, give --column status=none.",
            )
        upper[survived & is_exact] = np.inf
        words = [cell for cell in outcomes.meanings if plain(cell) in ("left", "left censored")]
        if words:
            failed_earlier = rows & is_exact & np.isin(outcomes.column.cells, words) & ~survived
            lower[failed_earlier] = entry[failed_earlier]

    def _strip_plus_signs(self) -> Bools:
        """Textbooks write a survivor's age as `120+`."""
        cells = self.sheet.table.cells[:, self.main.index]
        marked: Bools = np.strings.endswith(cells, "+")
        cells[marked] = np.strings.rstrip(cells[marked], "+ ")
        return marked

    def _ages(self, role: str) -> Floats:
        """A column's ages in the unit of the results, or NaN where there are none."""
        table = self.sheet.table
        if (column := self.sheet.roles.get(role)) is None:
            return np.full(len(table), np.nan)
        if role in ("lower", "upper"):
            cells = table.cells[:, column.index]
            cells[np.isin(np.strings.lower(cells), _NO_BOUND)] = ""
        ages = table.numbers(column.index)
        column.refuse(ages < 0, "is a negative age")
        column.refuse((ages > 1e12) | (ages > 0) & (ages < 1e-12), "is not a possible age")
        own = unit_of(self.sheet, column)
        unit = self.stated if own == AgeUnit(None, 1) else own
        return ages * (PER_YEAR[self.unit] / unit.per_year(self.stated.name or self.unit))

    def _find_tallies(self) -> tuple[Floats, Floats] | None:
        """How many failed and how many survived at each age, if columns count them."""
        sheet = self.sheet
        numeric = [column for column in sheet.unused if column.holds_numbers]
        failures = [column for column in numeric if says(column.name, "failures")]
        survivors = [column for column in numeric if says(column.name, "survivors")]
        if not sheet.roles.keys() & {"failures", "survivors"}:
            is_settled = sheet.named.keys() & {"status", "censored", "kind", "count"}
            has_counts = any(
                column.role == "failures" or {*map(plain, column.distinct)} - {"0", "1", ""}
                for column in failures + survivors
            )
            has_rival = survivors or sheet.headed("count")
            if failures and not (has_rival or is_settled) and _counts_failures(failures[0]):
                raise InputError(
                    "this column seems to count the failures at each age",
                    failures[0].place,
                    f"If so, give {failures[0].flag('failures')}, and name the column that counts "
                    "the survivors with --column survivors=NAME. If every unit failed, give "
                    f"{failures[0].flag('count')}.",
                )
            if is_settled or not (failures and survivors and has_counts):
                return None
        columns = [sheet.assign("failures", failures), sheet.assign("survivors", survivors)]
        failed, survived = (
            column.counts(empty=0) if column else np.zeros(len(sheet.table)) for column in columns
        )
        return failed, survived

    def _read_counts(self) -> Floats:
        sheet = self.sheet
        candidates = [
            column
            for column in sheet.headed("count")
            if not column.mostly(lambda cell: unit_in_word(cell.lower()))
            and not _numbers_the_rows(column)
        ]
        if "count" not in sheet.named and candidates and _could_be_a_measure(candidates[0]):
            hint = f"Give {candidates[0].flag('count')} if it does, or --column count=none."
            problem = "this column may count the units that share a row"
            raise InputError(problem, candidates[0].place, hint)
        column_of_counts = sheet.assign("count", candidates)
        return column_of_counts.counts() if column_of_counts else np.ones(len(sheet.table))

    def _warn_of_unit(self, rows: Floats) -> None:
        if other := _NOT_TIME & set(words_in(self.main.name)):
            log.warning(
                "%s: %s are no unit of time. The shape holds, but the scale is in those, although "
                "it is labelled %s. Convert the ages to time before a scenario uses the fit.",
                self.main.place,
                min(other),
                self.unit,
            )
        elif self.unit_is_assumed and rows[:, 0].max() > _OLDEST_YEARS:
            log.warning(
                "%s: ages of up to %s are taken as years. Give their unit, as in --unit hours.",
                self.main.place,
                f"{rows[:, 0].max():,.0f}",
            )

    def _notes(self) -> list[str]:
        sheet = self.sheet
        notes = [
            f"{sheet.source}: a table of {len(sheet.table):,} rows, in which {sheet.describe()}"
        ]
        if self.unit_is_assumed:
            notes.append("ages are in years (assumed; --unit changes that)")
        elif not self.stated.name:
            notes.append(f"ages are in {self.unit}")
        if self.stated.multiple > 1:
            notes.append(
                f"the ages are multiplied by {self.stated.multiple:,.0f}, as their header says"
            )
        if self.is_ignored.any():
            notes.append(f"left out {self.is_ignored.sum():,} of the rows, as --kind says")
        if unused := [quoted(c.name) for c in sheet.unused if c.name and c.role != "turbine"]:
            notes.append(f"no use is made of {listing(unused, 8)}")
        return notes


def unit_of(sheet: Sheet, column: Column) -> AgeUnit:
    """The unit of a column of ages, from its header, a row of units, or a column of units."""
    beside = [row[column.index] for row in sheet.table.subheaders]
    for other in sheet.columns:
        if re.fullmatch(r"(time|age)?units?", bare(other.name)):
            units = {unit_in_word(cell.lower()) for cell in other.distinct}
            if None not in units and len(units) > 1:
                raise InputError("the ages are in several units", other.place, "Use one.")
            if None not in units:
                beside.append(other.distinct[0])
    return unit_in(column.name, " ".join(beside))


def _tallied(rows: Floats, failed: Floats, survived: Floats) -> Floats:
    """The rows once for the failures, and again for the survivors, which leave at the last age."""
    failures = rows.copy()
    failures[:, 3] = failed * (rows[:, 1] > 0)
    survivors = rows.copy()
    survivors[:, 0] = np.where(np.isinf(rows[:, 1]), rows[:, 0], rows[:, 1])
    survivors[:, 1] = np.inf
    survivors[:, 3] = survived
    return np.vstack([failures, survivors])


def _counts_failures(column: Column) -> bool:
    """Under a header that may also mean a status, a few small numbers may be codes."""
    codes = {"0", "1"} if column.role == "failures" else {"0", "1", "2", "3"}
    return bool({*map(plain, column.distinct)} - codes - {""})


def _numbers_the_rows(column: Column) -> bool:
    return len(column.cells) > 2 and set(column.cells) == {
        str(row + 1) for row in range(len(column.cells))
    }


def _could_be_a_measure(column: Column) -> bool:
    """Under a vague header, counts that never repeat may be serial numbers or kilograms."""
    is_vague = bare(column.name) in ("n", "number", "weight")
    return is_vague and len(column.cells) >= 12 and len(column.distinct) > 0.8 * len(column.cells)
