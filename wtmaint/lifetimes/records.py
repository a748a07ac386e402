"""Read failure records: decide what sort of table a file is, and turn it into lives."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from wtmaint.inputs.dates import is_date
from wtmaint.inputs.errors import InputError, Place, listing, quoted, suggest
from wtmaint.inputs.phrases import joined
from wtmaint.lifetimes.columns import MEANINGS, Sheet
from wtmaint.lifetimes.eventlog import Watch, read_event_log
from wtmaint.lifetimes.lifetable import read_life_table
from wtmaint.lifetimes.lives import PER_YEAR, Records


def read_records(
    path: Path, unit: str | None, named: Mapping[str, str], kinds: Mapping[str, str], **watch: Any
) -> Records:
    if unit not in (None, *PER_YEAR):
        raise InputError(
            f"unknown unit {quoted(str(unit))}", hint=f"Choose from: {listing(PER_YEAR)}."
        )
    words = {word: "preventive" if said == "survived" else said for word, said in kinds.items()}
    for said in set(words.values()) - MEANINGS.keys():
        raise InputError(
            f"unknown meaning {quoted(said)}", Place("--kind"), suggest(said, MEANINGS)
        )
    sheet = Sheet.read(path, named)
    subject = subject_of(path)
    roles = sheet.columns

    first = sheet.table.cells[0, roles["time"]] if "time" in roles else ""
    if "date" not in roles and is_date(first):
        roles["date"] = roles.pop("time")
    # A table of ages may also give dates, and a log may give each job's hours.
    has_ages = "lower" in roles or ("time" in roles and ":" not in first)
    is_table = has_ages and not watch and bool({"status", "censored"} & roles.keys())
    if "date" in named or ("date" in roles and "time" not in named and not is_table):
        return read_event_log(sheet, unit or "years", words, Watch(**watch), subject)
    if watch:
        flags = joined([f"--{flag.replace('_', '-')}" for flag in watch])
        raise InputError(
            f"this is a table of ages, and only a log of dates takes {flags}",
            Place(sheet.table.source),
        )
    return read_life_table(sheet, unit, words, subject)


def subject_of(path: Path) -> str:
    """The file's name without its endings. It names the component where no column does."""
    return path.name.partition(".")[0] or "records"
