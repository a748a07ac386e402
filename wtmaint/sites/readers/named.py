"""The files that a site names, each with the keys that say how to read it."""

import functools
import os
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from wtmaint.inputs.errors import InputError
from wtmaint.inputs.files import BUNDLED, shown
from wtmaint.inputs.headers import bare
from wtmaint.inputs.tables import Table, read_table
from wtmaint.sites.filekeys import DataFile
from wtmaint.sites.section import Site

BUNDLED_PREFIX = "bundled:"
"""Names a file that comes with wtmaint, wherever that is installed: `bundled:sites/v90.csv`."""


@dataclass
class NamedFile:
    path: Path
    keys: Site
    """The site's keys, with the file's own on top."""
    is_alone: bool
    """Whether it is the only file of its list."""
    own: DataFile
    """The keys that are given for this file alone."""
    lookups: dict[str, InputError | None] = field(default_factory=dict)
    """For each key that named a column, the error if this file has no such column."""

    @property
    def name(self) -> str:
        return shown(self.path)

    def read_table(self, is_known: Callable[[str], bool]) -> Table:
        """The table whose header has known names, or names that the keys mention."""
        named = {bare(name) for name in self.keys.named_columns()}

        @functools.cache
        def recognises(cell: str) -> bool:
            if not any(map(str.isalpha, cell[:200])):  # Most of the cells that are tried are data.
                return bool(named) and bare(cell) in named
            return is_known(cell) or bare(cell) in named

        return read_table(self.path, recognises)

    def look_up(self, key: str, find: Callable[[], list[int]]) -> list[int]:
        """The columns that a key names, or none if they may be in another of the site's files."""
        self.lookups[key] = None
        try:
            return find()
        except InputError as error:
            if self.is_alone and key.startswith("columns."):
                raise
            self.lookups[key] = error
            return []

    def zone(self, stated: str | None) -> str | None:
        """The zone of stamps without offsets, given what the file or its format states.

        Among several files, the site's `stamps_in` is only for those that state nothing.
        """
        if self.is_alone or self.own.stamps_in:
            return self.keys.stamps_in or stated
        return stated or self.keys.stamps_in

    def advice(self, text: str) -> str:
        """The site's keys hold for all its files, so advice about one says how to narrow them."""
        if self.is_alone:
            return text
        return f"{text} For this file alone, list it as `{{file: {self.path.name}, KEY: VALUE}}`."


def path_of(name: str) -> Path:
    """The file that a checked site means by this name."""
    if name.startswith(BUNDLED_PREFIX):
        return Path(os.path.normpath(BUNDLED / name.removeprefix(BUNDLED_PREFIX)))
    return Path(name)


def named_files(site: Site, entries: Sequence[str | DataFile]) -> list[NamedFile]:
    files = []
    for entry in entries:
        listed = DataFile(file=entry) if isinstance(entry, str) else entry
        own = {key: value for key, value in listed if key != "file" and value is not None}
        keys = site.model_copy(update=own)
        files.append(NamedFile(path_of(listed.file), keys, len(entries) == 1, listed))
    return files


def require_named_columns(files: Sequence[NamedFile]) -> None:
    """Refuse a key that names a column which none of the files has."""
    found = {key for file in files for key, error in file.lookups.items() if error is None}
    for file in files:
        for key, error in file.lookups.items():
            if error and key not in found:
                raise error
