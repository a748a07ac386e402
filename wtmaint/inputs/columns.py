"""The keys of a section that a table's columns can give, and the headers that name them."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any, Literal, get_args, get_origin

from pydantic.fields import FieldInfo

from wtmaint.inputs import units
from wtmaint.inputs.fields import InTables
from wtmaint.inputs.schema import Section
from wtmaint.inputs.tables import simplified

Kind = Literal["text", "number", "whole", "share", "flag", "date", "pairs"]

_NAME_AND_UNIT = re.compile(r"([^(\[]*)[(\[](.*)[)\]]")
_DATE_FORMAT = re.compile(r"\W+((day|month|year)\Wfirst|([dmy]{2,4}\W?){3})\W?$", re.IGNORECASE)


@dataclass(frozen=True)
class ColumnKey:
    """A value of an item, which a column can give."""

    path: tuple[str, ...]
    kind: Kind
    takes_one: bool = True
    takes_list: bool = False
    words: tuple[str, ...] = ()
    """The words that it takes in any letter case."""
    headers: tuple[str, ...] = ()
    """Other names for its column."""

    @property
    def name(self) -> str:
        return "_".join(self.path)


@dataclass(frozen=True)
class InnerList:
    """A list of sections within an item, such as a job's phases. Each of them has a row."""

    path: tuple[str, ...]
    label: ColumnKey
    """The column that names or numbers them, such as `phase`."""
    keys: dict[tuple[str, ...], tuple[str, ...]]
    """By the path of a column's key: the path within such a section that it then means."""
    marks: frozenset[tuple[str, ...]]
    """The columns that only such a section has, so that a value in one marks its row."""


@dataclass(frozen=True)
class Form:
    """All the columns that a table of some section may have."""

    keys: dict[str, ColumnKey]
    """By the letters of their headers."""
    inner_lists: list[InnerList]

    @classmethod
    def of(
        cls, item: type[Section], named: str | None = None, also: Iterable[ColumnKey] = ()
    ) -> "Form":
        """`named` is the noun for items that stand in a mapping, and so need a column of names."""
        keys = [*_keys_of(item), *also]
        if named:
            keys.append(ColumnKey(("name",), "text", headers=(named, f"{named} name")))
        inner_lists = []
        for path, section in _inner_lists_of(item):
            *outer, plural = path
            label = ColumnKey((*outer, re.sub("ies$", "y", plural).removesuffix("s")), "text")
            inner = [key for key in _keys_of(section, tuple(outer)) if key.path[-1] != "name"]
            meanings = {key.path: key.path[len(outer) :] for key in inner}
            own = [label, *(key for key in inner if key.path not in {k.path for k in keys})]
            marks = frozenset(key.path for key in own)
            inner_lists.append(InnerList(path, label, meanings, marks))
            keys += own
        by_letters = {_letters(header): key for key in keys for header in key.headers}
        by_letters |= {_letters(key.name): key for key in keys}
        if name := by_letters.get("name"):
            by_letters = {"component": name, "componentname": name} | by_letters
        return cls(by_letters, inner_lists)

    def key_named(self, header: str) -> ColumnKey | None:
        """A header may add a currency to its key, the key's own unit, or the order of its dates."""
        key = self.keys.get(_letters(_DATE_FORMAT.sub("", header)))
        if key and key.kind == "date":
            return key
        header = units.without_currency(header)
        match = _NAME_AND_UNIT.fullmatch(header)
        if match and (key := self.keys.get(_letters(match[1]))):
            unit = units.plain_unit(match[2])
            if unit == "percent":
                return key if key.kind == "share" else None
            if not unit or units.states_unit(key.name, unit):
                return key
        return self.keys.get(_letters(header))


def _letters(header: str) -> str:
    return simplified(header).replace("_", "")


def _keys_of(section: type[Section], path: tuple[str, ...] = ()) -> Iterator[ColumnKey]:
    """Every value in a section, and in the single sections within it."""
    for name, field in section.model_fields.items():
        parts = [*_parts_of(field.annotation), *((note, False) for note in field.metadata)]
        if key := _key_for((*path, name), parts):
            yield key
        for part, is_listed in parts:
            if _is_section(part) and not is_listed:
                yield from _keys_of(part, (*path, name))


def _inner_lists_of(
    section: type[Section], path: tuple[str, ...] = ()
) -> Iterator[tuple[tuple[str, ...], type[Section]]]:
    for name, field in section.model_fields.items():
        for part, is_listed in _parts_of(field.annotation):
            if _is_section(part) and is_listed:
                yield (*path, name), part
            elif _is_section(part):
                yield from _inner_lists_of(part, (*path, name))


def _key_for(path: tuple[str, ...], parts: list[tuple[Any, bool]]) -> ColumnKey | None:
    """None for a key that takes nothing that a cell could hold."""
    if (dict, False) in parts:
        return ColumnKey(path, "pairs")
    types = {part for part, _ in parts if part in (str, float, int, bool)}
    if not types:
        return None
    hints = [part for part, _ in parts if isinstance(part, InTables)]
    kind: Kind = "whole" if types == {int} else "number"
    if any(hint.is_date for hint in hints):
        kind = "date"
    elif str in types:
        kind = "text"
    elif types == {bool}:
        kind = "flag"
    elif any(getattr(part, bound, None) == 1 for part, _ in parts for bound in ("le", "lt")):
        kind = "share"
    forms = {is_listed for part, is_listed in parts if part in (str, float, int, bool)}
    return ColumnKey(
        path,
        kind,
        takes_one=False in forms,
        takes_list=True in forms,
        words=tuple(word for hint in hints for word in hint.words),
        headers=tuple(header for hint in hints for header in hint.headers if len(path) == 1),
    )


def _parts_of(annotation: Any, is_listed: bool = False) -> Iterator[tuple[Any, bool]]:
    """The types and the notes in an annotation, each with whether it stands within a list."""
    origin = get_origin(annotation)
    arguments = get_args(annotation)
    if origin is Literal:
        yield str, is_listed
        yield InTables(words=tuple(word for word in arguments if isinstance(word, str))), is_listed
    elif isinstance(annotation, FieldInfo):
        yield from ((note, is_listed) for note in annotation.metadata)
    elif origin is None:
        yield annotation, is_listed
    elif origin is dict:
        yield dict, is_listed
    else:
        for argument in arguments:
            yield from _parts_of(argument, is_listed or origin is tuple)


def _is_section(part: Any) -> bool:
    return isinstance(part, type) and issubclass(part, Section)
