"""A run's tables as CSV files that are exact to read back, and harmless in a spreadsheet."""

import io
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from wtmaint.inputs.errors import InputError, Place
from wtmaint.inputs.files import read_bytes, shown
from wtmaint.inputs.formulas import escaped, unescaped
from wtmaint.output.atomic import whole_file

_LIMIT = 100_000_000_000
TEXT_COLUMNS = (
    "scenario",
    "policy",
    "component",
    "name",
    "turbine",
    "asset",
    "upstream",
    "vessel",
    "job",
    "id",
    "phase",
)
"""Columns that stay text, even where they read as numbers."""


def write_table(path: Path, table: pd.DataFrame) -> None:
    with whole_file(path) as file:
        _map_text(table, escaped).to_csv(file, index=False, lineterminator="\n", chunksize=20_000)


def as_csv(table: pd.DataFrame) -> str:
    return _map_text(table, escaped).to_csv(index=False, lineterminator="\n")


def read_table(path: Path) -> pd.DataFrame:
    content = read_bytes(path, _LIMIT)
    try:
        if not content.endswith(b"\n") or b"\0" in content:
            raise ValueError("it is cut short, or is not text")
        table = pd.read_csv(
            io.BytesIO(content),
            keep_default_na=False,
            na_values=[""],
            dtype=dict.fromkeys(TEXT_COLUMNS, str),
            low_memory=False,
        )
    except ValueError as error:
        raise InputError(f"the file is damaged: {str(error).strip()}", Place(shown(path))) from None
    return _map_text(table, unescaped)


class FolderTables(Mapping[str, pd.DataFrame]):
    """The CSV files of a folder by their stems, each read when first asked for."""

    def __init__(self, folder: Path) -> None:
        self._paths = {path.stem: path for path in sorted(folder.glob("*.csv"))}
        self._read: dict[str, pd.DataFrame] = {}

    def __getitem__(self, name: str) -> pd.DataFrame:
        if name not in self._read:
            self._read[name] = read_table(self._paths[name])
        return self._read[name]

    def __contains__(self, name: object) -> bool:
        return name in self._paths

    def __iter__(self) -> Iterator[str]:
        return iter(self._paths)

    def __len__(self) -> int:
        return len(self._paths)


def end_to_end(tables: list[pd.DataFrame]) -> pd.DataFrame:
    """Empty ones are left out, because their columns have no types and would spoil the rest's."""
    return pd.concat([table for table in tables if len(table)] or tables[:1], ignore_index=True)


def records(table: pd.DataFrame) -> list[dict[str, Any]]:
    """Rows for strict JSON: an empty cell is None."""
    return [
        {str(key): None if pd.isna(value) or value == "" else value for key, value in row.items()}
        for row in table.to_dict("records")
    ]


def _map_text(table: pd.DataFrame, change_text: Callable[[str], str]) -> pd.DataFrame:
    def change(cell: Any) -> Any:
        return change_text(cell) if isinstance(cell, str) else cell

    changed = table.copy(deep=False)
    for name in table.select_dtypes(exclude=["number", "bool"]):
        if any(change(cell) is not cell for cell in table[name].unique().tolist()):
            changed[name] = table[name].map(change, na_action="ignore")
    return changed
