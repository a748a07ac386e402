"""What the name of a failure mode says: its assembly, its severity, and whether it is a renewal."""

import logging
import re
import unicodedata
from collections.abc import Collection, Mapping
from typing import TypeVar

from wtmaint.inputs.errors import quoted, suggest
from wtmaint.lifetimes.verdict import Effect

log = logging.getLogger(__name__)

Value = TypeVar("Value")

_RENEWAL = r"replace(d|ment)?|exchange|renew(al|ed)|swap|overhaul|mce|(aus)?tausch"
_SEVERITIES = ("minor", "medium", "major")
_REPAIR = r"repair|reset|adjustment|trip|reparatur"
_FILLER = r"system|component|failure|fault|and|or"


def words_of(name: str) -> list[str]:
    """In lower case, and without the `s` of a plural."""
    name = unicodedata.normalize("NFKC", name).casefold()
    words = re.findall(r"[^\W_]+", re.sub("gear ?box(es)?", "gearbox", name))
    return [word.removesuffix("s") if len(word) > 3 else word for word in words]


def part_in(name: str) -> frozenset[str]:
    """The words that name the part: `gearbox` of both `Gearboxes` and `gearbox minor repair`."""
    others = "|".join([_RENEWAL, *_SEVERITIES, _REPAIR, _FILLER])
    return frozenset(word for word in words_of(name) if not re.fullmatch(others, word))


def severity_in(name: str) -> str | None:
    """`replacement`, `major`, `medium` or `minor`. A major replacement is a replacement."""
    words = words_of(name)
    if any(re.fullmatch(_RENEWAL, word) for word in words):
        return "replacement"
    return next((word for word in words if word in _SEVERITIES), None)


def effect_in(name: str) -> Effect | None:
    if severity := severity_in(name):
        return Effect.RENEWAL if severity == "replacement" else Effect.REPAIR
    return Effect.REPAIR if any(re.fullmatch(_REPAIR, word) for word in words_of(name)) else None


def given_for(name: str, given: Mapping[str, Value]) -> Value | None:
    """What a flag's `WORDS=VALUE` gives a name that has all those words.

    Of several, the one with the most words counts, and then the last. `*` has no words, and so
    suits every name.
    """
    suited = [key for key in given if key and _suits(key, name)]
    if not suited:
        return None
    return given[max(reversed(suited), key=lambda key: len(words_of(key)))]


def warn_of_unused(flag: str, given: Collection[str], names: Collection[str]) -> None:
    for key in given:
        if not any(_suits(key, name) for name in names):
            hint = suggest(key, dict.fromkeys(word for name in names for word in name.split()))
            log.warning("%s names %s, which no failure mode has. %s", flag, quoted(key), hint)


def _suits(key: str, name: str) -> bool:
    return set(words_of(key)) <= set(words_of(name))
