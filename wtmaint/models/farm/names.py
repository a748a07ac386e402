"""A key may name a vessel, a part or a turbine in another case or spacing, as `CTV` for `ctv`."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from typing import Any

from wtmaint.inputs.cells import split_list
from wtmaint.inputs.headers import identity

REMOTE = "none"
QUAY = "port"
"""What a job may name in place of a vessel, unless a vessel has that name."""


class _Names:
    """The names of a list, and the words that stand beside them."""

    def __init__(self, names: Iterable[Any], words: Iterable[str] = ()) -> None:
        spellings = defaultdict(list)
        for name in names:
            spellings[identity(str(name))].append(name)
        self._spellings = {word: [word] for word in words} | spellings

    def one(self, text: str) -> Any:
        """The name that a text means, or the text itself if that is in doubt."""
        names = self._spellings.get(identity(text), [])
        return names[0] if len(names) == 1 else text

    def one_or_several(self, text: str) -> Any:
        """A text that is no name may list several, as a table's cell does."""
        if identity(text) in self._spellings or (items := split_list(text)) in ([], [text]):
            return self.one(text)
        return tuple(map(self.one, items))


def with_names_as_listed(values: dict[str, Any]) -> dict[str, Any]:
    """A scenario's values, before they are checked, with each name spelt as its owner spells it."""
    values = dict(values)
    if isinstance(vessels := values.get("vessels"), dict):
        names = _Names(vessels, (REMOTE, QUAY))
        values["vessels"] = _respelt(vessels, "mother", names.one)
        for key in values.keys() & {"components", "shared_assets", "service", "inspections"}:
            values[key] = _respelt(values[key], "vessel", names.one_or_several)
    if isinstance(rows := values.get("components"), tuple) and "inspections" in values:
        names = _Names(row.get("name") for row in rows if isinstance(row, dict))
        values["inspections"] = _respelt(values["inspections"], "components", names.one)
    if isinstance(rows := values.get("layout"), tuple):
        names = _Names(row.get("name") for row in rows if isinstance(row, dict))
        values["layout"] = _respelt(rows, "upstream", names.one)
    return values


def _respelt(value: Any, key: str, spell: Callable[[str], Any], under: str = "") -> Any:
    """The value with every text under `key` spelt anew, at any depth."""
    if isinstance(value, tuple):
        return tuple(_respelt(item, key, spell, under) for item in value)
    if isinstance(value, dict):
        return {name: _respelt(item, key, spell, name) for name, item in value.items()}
    return spell(value) if under == key and isinstance(value, str) else value
