"""Find the columns that matter by what their headers say."""

import re
import unicodedata
from collections.abc import Collection, Iterable

from wtmaint.inputs.errors import InputError, listing, quoted, suggest
from wtmaint.inputs.tables import Table, simplified

_WORD = re.compile(r"\d+(?:\.\d+)?|[A-ZÄÖÜ]+(?![a-zäöü])|[^\W\d_][a-zßäöüéèøå]*")
_BRACKETS = re.compile(r"[(\[][^)\]]*[)\]]")


def words_in(header: str) -> list[str]:
    """A header's words and numbers in lower case: `Spd80mNStd` gives spd, 80, m, n, std."""
    return [word.lower() for word in _WORD.findall(header[:200])]


def bare(header: str) -> str:
    """The header's letters and digits, without what stands in brackets."""
    return simplified(_BRACKETS.sub("", header[:200])).replace("_", "")


def columns_named(table: Table, name: str | int, key: str) -> list[int]:
    """The columns that the user means by a header or a position, under the key `key`."""
    if isinstance(name, int):
        found = [name - 1] if 1 <= name <= len(table.names) else []
    else:
        for spell in (str.strip, simplified, bare):
            if found := [k for k, header in enumerate(table.names) if spell(header) == spell(name)]:
                break
    if not found:
        problem = f"there is no column {quoted(str(name))}, which {key} names"
        raise InputError(problem, table.place(), suggest(str(name), table.names))
    return found


def first_of(table: Table, names: Iterable[str], taken: Collection[int | None] = ()) -> int | None:
    """The column, outside `taken`, whose bare header comes first in `names`."""
    headers = [bare(header) if k not in taken else None for k, header in enumerate(table.names)]
    return next((headers.index(name) for name in names if name in headers), None)


def unrecognised(table: Table, what: str, remedy: str) -> InputError:
    """The error for a table that lacks a column, which lists those that it has."""
    headers = listing(quoted(name, 30) for name in table.names if name)
    return InputError(
        f"no column is recognised as {what}", table.place(), f"{remedy} The columns are: {headers}."
    )


def identity(name: str) -> str:
    """A name without what does not tell it from another: case, spacing and leading zeros."""
    composed = unicodedata.normalize("NFC", name)  # macOS stores accents as separate characters.
    return re.sub(r"[\s_]|(?<!\d)[\s_-]*0*(?=\d)", "", composed.casefold())
