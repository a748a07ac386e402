"""The one error that bad input raises, and helpers for its messages."""

from __future__ import annotations

import difflib
from collections.abc import Iterable
from dataclasses import dataclass

MAX_FAULTS_SHOWN = 20


@dataclass(frozen=True)
class Place:
    """Where something was written: a file or a flag, and the line and column within it."""

    source: str
    line: int | None = None
    column: str | None = None

    def __str__(self) -> str:
        line = f", line {self.line}" if self.line else ""
        column = f", column `{self.column}`" if self.column else ""
        return f"{self.source}{line}{column}"


@dataclass(frozen=True)
class Fault:
    """One thing that is wrong, where it is, and what to do about it."""

    problem: str
    place: Place | None = None
    hint: str = ""

    def within(self, place: Place | None, what: str = "") -> Fault:
        """The same fault, reported at `place`, such as the line that names the faulty file."""
        return Fault(f"{what}{Fault(self.problem, self.place)}", place, self.hint)

    def __str__(self) -> str:
        text = f"{self.place}: {self.problem}" if self.place else self.problem
        return f"{text}\n  {self.hint}" if self.hint else text


class InputError(ValueError):
    """A `ValueError` for input that cannot be used. Its text lists the faults and their remedies.

    On the command line it gives the exit status 2.
    """

    def __init__(self, problem: str, place: Place | None = None, hint: str = "") -> None:
        super().__init__(problem, place, hint)
        self.faults = [Fault(problem, place, hint)]

    @classmethod
    def of(cls, faults: Iterable[Fault]) -> InputError:
        """Several faults, reported together."""
        error = cls("")
        error.faults = list(dict.fromkeys(faults))
        return error

    def named_at(self, place: Place) -> InputError:
        """The same faults; one about a whole file also says where that file was named."""
        return InputError.of(
            fault if fault.place and fault.place.line else fault.within(place)
            for fault in self.faults
        )

    def messages(self) -> list[str]:
        """A message for each of the first faults, and a count of the rest."""
        shown = [str(fault) for fault in self.faults[:MAX_FAULTS_SHOWN]]
        hidden = len(self.faults) - len(shown)
        return [*shown, f"and {hidden:,} more"] if hidden else shown

    def __str__(self) -> str:
        return "\n".join(self.messages())


class NoRowsError(InputError):
    """A table has a header and nothing else, which some readers accept."""


def refuse(faults: list[Fault]) -> None:
    """Raise the faults together, if there are any."""
    if faults:
        raise InputError.of(faults)


def nearest(word: str, valid: Iterable[str]) -> str | None:
    """The valid spelling that `word` most likely means."""
    spellings = {spelling.lower(): spelling for spelling in valid}
    matches = difflib.get_close_matches(word.lower()[:100], spellings, n=1)
    return spellings[matches[0]] if matches else None


def suggest(word: str, valid: Iterable[str]) -> str:
    """A hint that names the nearest valid spelling, or else the choices."""
    choices = list(valid)
    if match := nearest(word, choices):
        return f"Did you mean `{match}`?"
    return f"Choose from: {listing(choices)}." if choices else ""


def listing(names: Iterable[str], most: int = 25) -> str:
    """Names between commas, cut short after `most`."""
    items = list(names)
    return ", ".join(items[:most]) + (", ..." if len(items) > most else "")


def quoted(text: str, most: int = 60) -> str:
    """The user's own text, short and printable enough to stand in a message."""
    printable = "".join(c if c.isprintable() else "?" for c in text[:most])
    return f"`{printable}{'...' if len(text) > most else ''}`"
