"""Draw the rates of rare failure modes towards published ones. `rates` has the mathematics."""

import logging
import math
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple, Self

import numpy as np
import pandas as pd

from wtmaint.inputs import limits
from wtmaint.inputs.errors import InputError, Place
from wtmaint.inputs.headers import bare, first_of, unrecognised
from wtmaint.inputs.phrases import counted, joined
from wtmaint.inputs.tables import read_table
from wtmaint.lifetimes.lives import Lives
from wtmaint.lifetimes.modes import Job, Mode, Records
from wtmaint.lifetimes.naming import effect_in, part_in, severity_in
from wtmaint.lifetimes.rates import contradicts
from wtmaint.lifetimes.verdict import ENOUGH_FAILURES, Effect

log = logging.getLogger(__name__)

_CARROLL = "carroll"
_CARROLL_NOTE = (
    "the published rates are those of J. Carroll, A. McDonald and D. McMillan, Wind Energy, 2016, "
    "from transcriptions of its table. It is assumed that they suit these turbines and these "
    "severities, and its failures without cost data are left out"
)
_HEADERS = {
    "name": ("name", "component"),
    "rate": ("rateperyear", "rate"),
    "hours": ("hours",),
    "parts": ("parts",),
}


class Entry(NamedTuple):
    name: str
    rate: float
    job: Job


@dataclass(frozen=True)
class Published:
    entries: list[Entry]
    note: str

    @classmethod
    def read(cls, source: str | Path) -> Self:
        """`carroll`, or a table with `name` and `rate_per_year`, such as another farm's."""
        is_bundled = str(source).lower() == _CARROLL
        path = Path(__file__).with_name("carroll-2016.csv") if is_bundled else Path(source)
        if not (path.suffix or path.exists()):
            hint = f"Give `{_CARROLL}`, or a table with the columns `name` and `rate_per_year`."
            raise InputError("no such file", Place(f"--published {source}"), hint)
        table = read_table(path, lambda header: any(bare(header) in h for h in _HEADERS.values()))
        if len(table) > limits.COMPONENTS:
            problem = f"more than the limit of {limits.COMPONENTS:,} rows"
            raise InputError(problem, Place(table.source))
        name, *numeric = (first_of(table, headers) for headers in _HEADERS.values())
        if name is None or numeric[0] is None:
            what = "`name`" if name is None else "`rate_per_year`"
            raise unrecognised(table, what, "Rename it.")
        rates, hours, parts = values = np.full((3, len(table)), np.nan)
        for column, own in zip(numeric, values, strict=True):
            if column is not None:
                own[:] = table.numbers(column)
                table.refuse(own < 0, column, "is negative")
        table.refuse((rates > 0) & (table.cells[:, name] == ""), name, "names no failure mode")
        entries = [
            Entry(text, rates[row], Job(hours=hours[row], parts=parts[row]))
            for row, text in enumerate(table.text(name))
            if rates[row] > 0
        ]
        note = _CARROLL_NOTE if is_bundled else f"the published rates are those of {table.source}"
        return cls(entries, note)

    def entry_for(self, name: str) -> Entry | None:
        """The one entry of the same severity whose part has all the words of the mode's."""
        part = part_in(name)
        alike = [each for each in self.entries if severity_in(each.name) == severity_in(name)]
        found = [each for each in alike if part == part_in(each.name)]
        found = found or [each for each in alike if part and part < part_in(each.name)]
        return found[0] if len(found) == 1 else None

    def applied_to(self, records: Records) -> Records:
        """The records with their rare modes marked, and with those that have yet to occur."""
        entries = {name: entry for name in records.modes if (entry := self.entry_for(name))}
        if not entries:
            raise InputError(
                "no failure mode has a published rate",
                Place("--published"),
                f"A mode's name must give its part and severity, as `{self.entries[0].name}` does."
                " --column component=A --column component=B joins two columns."
                if self.entries
                else "The table has no rate above 0.",
            )
        unseen = self._unseen(records.modes, entries)
        modes = records.modes | unseen
        entries |= {name: entry for name in unseen if (entry := self.entry_for(name))}
        sharing = Counter(entry.name for entry in entries.values())
        contradicted = []
        for name, entry in entries.items():
            mode = modes[name]
            rate = entry.rate / sharing[entry.name]
            is_rare = mode.failures < ENOUGH_FAILURES and mode.years > 0
            is_drawn = is_rare and not contradicts(mode.failures, mode.years, rate)
            contradicted += [name] if is_rare and not is_drawn else []
            job = mode.job
            if not mode.failures:
                job = _usual_job(records.modes, severity_in(name))
            modes[name] = replace(
                mode, job=job.filled_from(entry.job), published_rate=rate, is_drawn=is_drawn
            )
        notes = [self.note, *_notes(modes, contradicted)]
        in_order = dict(sorted(modes.items(), key=lambda item: item[0].casefold()))
        return replace(records, modes=in_order if unseen else modes, notes=records.notes + notes)

    def _unseen(self, modes: Mapping[str, Mode], entries: Mapping[str, Entry]) -> dict[str, Mode]:
        """The published severities of the parts that the records have, which never occurred.

        A part that the records lack may be there under another name, and so is not added.
        """
        siblings = {part_in(entry.name): modes[name] for name, entry in entries.items()}
        seen = {entry.name for entry in entries.values()}
        unseen = {}
        for entry in self.entries:
            sibling = siblings.get(part_in(entry.name))
            if sibling and entry.name not in seen and (severity := severity_in(entry.name)):
                name = f"{sibling.assembly} {severity}"
                if severity_in(sibling.assembly) or self.entry_for(name) is not entry:
                    name = entry.name
                effect = effect_in(name) or Effect.RENEWAL
                no_lives = Lives.of(np.empty((0, 4)))
                unseen[name] = Mode(no_lives, 0, sibling.years, effect, "name", sibling.assembly)
        return unseen


def _usual_job(modes: Mapping[str, Mode], severity: str | None) -> Job:
    """The medians over the records' own modes of a severity."""
    jobs = [m.job for name, m in modes.items() if m.failures and severity_in(name) == severity]
    table = pd.DataFrame(jobs, columns=Job._fields)
    vessels = table.pop("vessel").dropna().mode()
    hours, technicians, parts = table.astype(float).median()
    return Job(hours, technicians, parts, vessels[0] if len(vessels) else None)


def _notes(modes: Mapping[str, Mode], contradicted: list[str]) -> list[str]:
    drawn = [name for name, mode in modes.items() if mode.is_drawn]
    notes = [
        f"{counted(len(drawn), 'mode')} with under {ENOUGH_FAILURES} failures drawn towards "
        "those rates, each of which is assumed to count as one failure"
    ]
    if unseen := [name for name in drawn if not modes[name].failures]:
        notes.append(
            f"{joined(unseen, 4)} never occurred, so the job is assumed to be the median one of "
            "that severity"
        )
    if contradicted:
        notes.append(f"the records contradict the rate of {joined(contradicted, 8)}, and so stand")
    if others := [name for name, mode in modes.items() if math.isnan(mode.published_rate)]:
        notes.append(f"there is no published rate for {joined(others, 8)}")
    return notes
