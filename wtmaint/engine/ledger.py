"""The named entries of a ledger, which a model declares once."""

from enum import IntEnum
from typing import Any, Self


def part() -> Any:
    """Declares an entry that adds to the objective."""
    return True


def indicator() -> Any:
    """Declares a further entry, whose mean over the episodes becomes a column of the summary."""
    return False


class LedgerEntry(IntEnum):
    """A row of a batch's ledger. Its name, in lower case, is its column in the results.

    A model lists its parts first, and then its indicators:

        class Entry(LedgerEntry):
            REPAIR_COST = part()
            FAILURES = indicator()

    A kernel then writes `ledger[Entry.FAILURES, row] += 1`.
    """

    is_part: bool

    def __new__(cls, is_part: bool) -> Self:
        earlier = cls.__members__.values()
        if is_part and not all(entry.is_part for entry in earlier):
            raise TypeError(f"{cls.__name__} must list its parts before its indicators")
        entry = int.__new__(cls, len(earlier))
        entry._value_ = len(earlier)
        entry.is_part = is_part
        return entry

    @classmethod
    def parts(cls) -> tuple[str, ...]:
        return tuple(entry.name.lower() for entry in cls if entry.is_part)

    @classmethod
    def indicators(cls) -> tuple[str, ...]:
        return tuple(entry.name.lower() for entry in cls if not entry.is_part)
