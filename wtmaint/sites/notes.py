"""Remarks on how a site's files were read."""

from typing import NamedTuple


class Note(NamedTuple):
    text: str
    assumed: bool = False
    """Whether the note reports a guess that could change the results, and so needs checking."""
