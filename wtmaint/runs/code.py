"""`--policy FILE.py:NAME`, which is the only way in which wtmaint runs a user's file.

Data is never code. A file is imported only if the user names it in the command that is running, or
in a jobs file that this command names. `RunLookup` holds those names. So whatever a scenario or a
run folder spells, it is not imported.
"""

import contextlib
import os
import re
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Self

from wtmaint.inputs.files import locate

_SPELLING = re.compile(r"(.+\.py)(?::([^/\\]*))?")


@dataclass(frozen=True)
class Code:
    """A name in a Python file."""

    file: Path
    """Its real path, so that it means the same from every folder."""
    name: str

    @classmethod
    def parse(cls, spelling: object, folder: str = ".") -> Self | None:
        """What a policy's spelling names, as seen from a folder; or None if it names no file."""
        if not (isinstance(spelling, str) and (match := _SPELLING.fullmatch(spelling.strip()))):
            return None
        return cls(Path(os.path.realpath(locate(match[1], Path(folder)))), match[2] or "")

    def __str__(self) -> str:
        return f"{self.file}:{self.name}"


class UnnamedCodeError(Exception):
    """A policy file is asked for that the user has not named. `argument` would name it."""

    def __init__(self, code: Code, argument: str) -> None:
        super().__init__(code, argument)
        self.code = code
        self.argument = argument


@contextlib.contextmanager
def working_in(folder: str | Path) -> Iterator[None]:
    """Change the working folder, and import no library from the new one.

    In an interactive session Python looks for modules in whatever the working folder is.
    """
    before = sys.path.copy()
    pinned = [os.path.abspath(entry) for entry in before]  # noqa: PTH100 (entries are strings)
    sys.path[:] = pinned
    try:
        with contextlib.chdir(folder):
            yield
    finally:
        sys.path[:] = before + [entry for entry in sys.path if entry not in pinned]
