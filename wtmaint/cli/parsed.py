"""What a command line asks for, once it is parsed."""

from collections.abc import Callable
from dataclasses import dataclass

from wtmaint.runs.request import Request


@dataclass(frozen=True)
class RunStudy:
    """A command that writes a run folder, and how to print its results."""

    request: Request
    as_json: bool
    quiet: bool


Chore = Callable[[], None]
"""A command that writes no run folder."""
