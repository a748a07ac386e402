"""Find the column that says what happened, such as a failure or an inspection, and read it."""

import enum
import logging
import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from wtmaint.inputs.errors import InputError, Place, listing, quoted, suggest
from wtmaint.inputs.numerals import MISSING
from wtmaint.lifetimes.assets import holds_part_names
from wtmaint.lifetimes.sheet import Column, Sheet, tidied
from wtmaint.numerics.arrays import Array, Bools

log = logging.getLogger(__name__)


class Meaning(enum.StrEnum):
    FAILURE = "failure"
    PREVENTIVE = "preventive"
    """The part had not failed when it was renewed, or when its record ended."""
    INSTALLED = "installed"
    IGNORE = "ignore"


_WORDS = {
    Meaning.FAILURE: r"f|fail(ed|ure)?|dead|died|death|event|broken?|breakdown|fault|defect(ive)?"
    r"|damaged?|cm|emergency|forced outage|exact( failure)?|(un|not )censored|ausfall|defekt"
    r"|(left|interval)( censored)?"
    r"|(corrective|unplanned|unscheduled|failure)(?!.*(inspect|service|reset|free)).*",
    Meaning.PREVENTIVE: r"s|surviv(ed|or|ing)|(right )?censor(ed)?|right|suspen(ded|sion)"
    r"|(still )?(running|alive|working|operating|in service|in operation)|(not |un)failed"
    r"|no failure|ok|removed|pm|prevent(at)?ive maintenance|overhaul"
    r"|(prevent(at)?ive|planned|scheduled)( (renewal|replacement|exchange|overhaul))?",
    Meaning.INSTALLED: r"install(ed|ation)?|commission(ed|ing)|new|start(ed)?",
    Meaning.IGNORE: r"((un)?(planned|scheduled) |annual |routine )?(inspection|service)"
    r"|inspected|reset|cleaning",
}
YES = ("1", "true", "yes", "y", "x", "ja", "wahr")
NO = ("0", "false", "no", "n", "nein", "falsch")
_OTHER_AVAILABILITY_CATEGORIES = (
    r"|(full|partial) performance|ready standby|technical standby|requested shutdown|force majeure"
    r"|out of (environmental|electrical) specification|(scheduled|planned) maintenance|suspended"
)
"""The categories of IEC 61400-26 that stand beside `forced outage` in a log of stops, or none."""
_CANCELLED = r"(cancel|reject|void|storn|deleted).*|can|.*\bdlfl\b.*"
_CLOSED = r"(closed?|comp(leted?)?|done|finished|resolved|teco|clsd)\b.*"
_ORDER_STATE = (
    r"(open|released|approved|in progress|rel|crtd|noco|w?appr|inprg|wmatl|wsch)\b.*"
    rf"|{_CLOSED}|{_CANCELLED}"
)
_PERHAPS_A_KIND = (
    r"(order|wo|notification|activity|stop|outage|intervention|maint\w*|work)(type|kind|class)"
    r"|^(is|un)?(planned|scheduled|preventive|corrective|breakdown)|auftragsart"
    r"|(removal|replacement|exchange)(reason|cause)|reason(for|of)(remov|replac|exchang)"
)
_SERVICE = r"((planned|scheduled|annual|routine) )?service"
_SYNONYMS = {
    "survived": Meaning.PREVENTIVE,
    "corrective": Meaning.FAILURE,
    "service": Meaning.IGNORE,
}
"""What else --kind may say. A service ends no life, but `is_service` finds its rows."""
_ANY_OTHER_WORD = "*"
_ROLES = ("status", "censored", "kind")


def plain(cell: str) -> str:
    """A word without case or separators. A number loses its zero decimals."""
    if cell.lower() in MISSING - {"none"}:
        return ""
    return re.sub(r"[.,]0+$", "", " ".join(re.split(r"[\s_-]+", tidied(cell).casefold())))


def given_meanings(kinds: Mapping[str, str]) -> dict[str, Meaning]:
    """What --kind says, by plain word."""
    meanings = {meaning.value: meaning for meaning in Meaning} | _SYNONYMS
    for said in set(kinds.values()) - meanings.keys():
        hint = suggest(said, meanings)
        raise InputError(f"unknown meaning {quoted(said)}", Place("--kind"), hint)
    return {plain(str(word)): meanings[said] for word, said in kinds.items()}


def is_said(sheet: Sheet, word: str) -> bool:
    """Whether a column of categories has a word of --kind. The word `*` suits every table."""
    columns = (map(plain, column.categories) for column in sheet.columns)
    return word == _ANY_OTHER_WORD or any(word in words for words in columns)


def is_service(cell: str, kinds: Mapping[str, str]) -> bool:
    """Whether a cell of the outcomes means a service, by what --kind says or else by itself."""
    said = {plain(str(word)): meaning for word, meaning in kinds.items()}
    if plain(cell) in said:
        return said[plain(cell)] == "service"
    return said.get(_ANY_OTHER_WORD) == "service" or bool(re.fullmatch(_SERVICE, plain(cell)))


@dataclass(frozen=True)
class Outcomes:
    """A column of outcomes, and what each of its distinct cells means, if that is known."""

    column: Column
    role: str
    meanings: dict[str, Meaning | None]
    given: Mapping[str, Meaning]

    @classmethod
    def of(cls, column: Column, role: str | None, given: Mapping[str, Meaning]) -> Self:
        """Without a role, the header does not say whether a yes means a failure."""
        cells = column.distinct
        words = {plain(cell) for cell in cells}
        usual = {word: _usual_meaning(word, words, role) for word in words}
        known = usual | {word: given[word] for word in words & given.keys()}
        # Codes such as 1 and 2, or T and F, are only understood as a set. Otherwise the user who
        # says that 2 is a failure would find that 1 still is one too.
        codes = {word for word in words if len(word) == 1}
        if len(codes) > 1 and {known[word] for word in codes} <= {Meaning.FAILURE, None}:
            known |= dict.fromkeys(codes - given.keys())
        # Where the user picks the failures from among alarm codes, 0 and 1 are not no and yes.
        if given.get(_ANY_OTHER_WORD) is Meaning.IGNORE and Meaning.FAILURE in given.values():
            known |= dict.fromkeys(codes - given.keys())
        meanings = {cell: known[plain(cell)] or given.get(_ANY_OTHER_WORD) for cell in cells}
        return cls(column, role or "status", meanings, given)

    @property
    def is_telling(self) -> bool:
        """Whether every word is known, and the column tells failures from something else."""
        known = all(meaning for cell, meaning in self.meanings.items() if plain(cell))
        meanings = set(self.meanings.values())
        return known and Meaning.FAILURE in meanings and len(meanings) > 1

    @property
    def is_one_unknown_word(self) -> bool:
        """As in a column `Type` that gives the turbines' make."""
        return list(self.meanings.values()) == [None]

    def is_given(self, cell: str) -> bool:
        return plain(cell) in self.given

    def read(self, allowed: Collection[Meaning], needed: Bools | None = None) -> Array:
        """Each row's meaning, as text. An unknown word in a needed row is refused."""
        for word in self.given.keys() - {_ANY_OTHER_WORD, *map(plain, self.meanings)}:
            log.warning("%s: --kind names %s, which no row says", self.column.place, quoted(word))
        known = {
            cell: meaning.value
            for cell, meaning in self.meanings.items()
            if meaning and (meaning in allowed or meaning is self._ignored_by_choice(cell))
        }
        meanings = np.array([known.get(cell, "") for cell in self.column.cells])
        unknown = np.flatnonzero((meanings == "") & (True if needed is None else needed))
        if len(unknown):
            first_rows = {plain(self.column.cells[row]): row for row in unknown[::-1]}
            self._refuse(sorted(first_rows.values()), allowed)
        return meanings

    def _ignored_by_choice(self, cell: str) -> Meaning | None:
        return Meaning.IGNORE if self.is_given(cell) or _ANY_OTHER_WORD in self.given else None

    def _refuse(self, rows: list[int], allowed: Collection[Meaning]) -> None:
        meanings = [*(meaning.value for meaning in allowed), "service"]
        if Meaning.INSTALLED not in allowed:
            meanings = ["failure", "survived"]
        words = listing((quoted(self.column.cells[row], 40) for row in rows), 12)
        hint = (
            f"Say what each of {words} means, with --kind 'WORD=MEANING'; the meanings are "
            f"{', '.join(meanings)}, and the word * stands for all unknown ones. If another "
            f"column says what happened, or none does, give --column {self.role}=NAME or "
            f"--column {self.role}=none."
        )
        # Point at a word that is strange by itself, and not only beside the others.
        blamed = min(rows, key=lambda row: plain(self.column.cells[row]) in (*YES, "f"))
        self.column.refuse(
            np.arange(len(self.column.cells)) == blamed,
            "does not say whether the part failed",
            hint,
        )

    def describe(self, services: Collection[str] = ()) -> str:
        """`services` are the cells that mean a service, which to a life is nothing."""
        pairs = (
            (cell, "service" if meaning is Meaning.IGNORE and cell in services else meaning)
            for cell, meaning in self.meanings.items()
            if meaning
        )
        return listing((f"{quoted(cell)} = {meaning}" for cell, meaning in pairs), 12)


def _usual_meaning(word: str, words: set[str], role: str | None) -> Meaning | None:
    """What a word means among the other `words` of its column."""
    is_unticked = word == "" and words == {"", "x"}
    if word in YES or word in NO or is_unticked:
        if role is None:
            return None
        failed = (word in YES) != (role == "censored")
        return Meaning.FAILURE if failed else Meaning.PREVENTIVE
    if word == "c" and words <= {"c", "f", "s"} and "f" in words:
        return Meaning.PREVENTIVE
    if word == "removed" and not any(re.fullmatch(_WORDS[Meaning.FAILURE], w) for w in words):
        return None  # Only beside a word for failure does it mean that the part still worked.
    if "forced outage" in words and re.fullmatch(_OTHER_AVAILABILITY_CATEGORIES, word):
        return Meaning.IGNORE
    return next((meaning for meaning, usual in _WORDS.items() if re.fullmatch(usual, word)), None)


def find_outcomes(sheet: Sheet, given: Mapping[str, Meaning], dated: bool) -> Outcomes | None:
    """The column that says what happened, by its words first and by its header second."""
    roles = ("kind", "status", "censored") if dated else _ROLES
    for role in roles:
        if column := sheet.named.get(role):
            return Outcomes.of(column, role, given)
    if sheet.named.keys() & set(roles):
        return None
    headed = [
        Outcomes.of(column, role, given)
        for role in roles
        for column in sheet.headed(role)
        if column.sample and not (column.holds_dates or holds_part_names(column))
        if not holds_order_states(column)
    ]
    others = [
        replace(Outcomes.of(column, None, given), role=roles[0])
        for column in sheet.unused
        if column.role not in roles and len(column.categories) > 1
    ]
    worded = [other for other in others if not other.column.holds_numbers]
    candidates = [
        *(found for found in (*headed, *worded) if found.is_telling and _has_known_words(found)),
        *sorted(headed, key=lambda found: found.is_one_unknown_word),
        *(found for found in others if dated and found.column.header_has(_PERHAPS_A_KIND)),
        *(found for found in worded if _has_known_words(found)),
    ]
    return candidates[0] if candidates else None


def assign_outcomes(
    sheet: Sheet, given: Mapping[str, Meaning], dated: bool, otherwise: Sequence[Column] = ()
) -> Outcomes | None:
    """Find the outcomes, or else take the first of some columns, and give the column its role."""
    outcomes = find_outcomes(sheet, given, dated)
    if outcomes is None and otherwise and not sheet.named.keys() & set(_ROLES):
        outcomes = replace(Outcomes.of(otherwise[0], None, given), role="kind")
    if outcomes:
        sheet.roles[outcomes.role] = outcomes.column
    elif given:
        log.warning(
            "%s: --kind has no effect, as no column says what happened. Name one with "
            "--column kind=NAME.",
            sheet.source,
        )
    return outcomes


def _has_known_words(outcomes: Outcomes) -> bool:
    """Whether the header or the words, and not only a wildcard, mark the column as outcomes."""
    column = outcomes.column
    words = {plain(cell) for cell in column.distinct}
    if column.role in _ROLES or (words <= {"f", "s", "c"} and "f" in words):
        return True
    usual = {word for word in words if len(word) > 1 and _usual_meaning(word, words, None)}
    known = (usual - {"left", "right", "new", "start"}) | (words & outcomes.given.keys())
    return 10 * sum(plain(cell) in known for cell in column.sample) > len(column.sample)


def holds_order_states(column: Column) -> bool:
    return column.mostly(lambda cell: re.fullmatch(_ORDER_STATE, plain(cell)))


def cancelled_orders(sheet: Sheet) -> Bools:
    return _in_state(sheet, _CANCELLED)


def closed_orders(sheet: Sheet) -> Bools:
    return _in_state(sheet, _CLOSED)


def _in_state(sheet: Sheet, state: str) -> Bools:
    """The rows for which a column of states, such as `System status`, matches a pattern."""
    found = np.zeros(len(sheet.table), bool)
    for column in sheet.columns:
        is_named = column is sheet.roles.get("status")
        if is_named or column.role in _ROLES or column.header_has("status|state"):
            words = [cell for cell in column.distinct if re.fullmatch(state, plain(cell))]
            if words:
                found |= np.isin(column.cells, words)
    return found
