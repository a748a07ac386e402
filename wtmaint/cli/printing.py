"""Results on standard output, and progress bars on standard error."""

import contextlib
import json
import os
import shutil
import sys
import textwrap
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from rich import progress as rich
from rich.console import Console

from wtmaint.output.csvfiles import records
from wtmaint.output.text import WIDTH, aligned, fitted
from wtmaint.runs.runner import Completed
from wtmaint.runs.study import Advance, Progress, Study, no_progress

_FURTHER_ROWS = 12


def print_results(completed: Completed, study: type[Study], as_json: bool) -> None:
    """The tables, the notes, the finding, and last the run folder."""
    outcome = completed.outcome
    summary = outcome.tables["summary"]
    if as_json:
        print_json(completed.folder, records(summary))
        return
    views = {"": study.view(summary), **study.further_views(outcome.tables, _FURTHER_ROWS)}
    for title, view in (views | outcome.views).items():
        if view.size:
            lines = fitted([str(name) for name in view.columns], view.to_numpy().tolist())
            heading = textwrap.fill(title or str(view.columns.name or ""), WIDTH)
            print(*filter(None, [heading]), *lines, sep="\n", end="\n\n")
    if outcome.notes:
        lines = [line for note in outcome.notes for line in note.splitlines()]
        print(*(_wrapped(line, "  ") for line in lines), sep="\n", end="\n\n")
    print(_wrapped(outcome.finding))
    print(completed.folder)


def print_json(folder: Path | None, rows: list[dict[str, Any]]) -> None:
    print(json.dumps({"run": str(folder) if folder else None, "results": rows}, allow_nan=False))


def print_rows(rows: list[dict[str, Any]]) -> None:
    cells = [["" if cell is None else str(cell) for cell in row.values()] for row in rows]
    header = list(rows[0])
    is_for_a_person = sys.stdout and sys.stdout.isatty()  # A script gets a line for each row.
    print(
        *(fitted(header, cells, _width()) if is_for_a_person else aligned(header, cells)), sep="\n"
    )


@contextlib.contextmanager
def progress_bars(wanted: bool) -> Iterator[Progress]:
    if not (wanted and os.isatty(2)):
        yield no_progress
        return
    bars = rich.Progress(
        rich.TextColumn("{task.description}", markup=False),
        rich.BarColumn(),
        rich.TaskProgressColumn(),
        rich.TimeElapsedColumn(),
        console=Console(stderr=True),
        transient=True,
        refresh_per_second=4,
        redirect_stdout=False,
    )

    @contextlib.contextmanager
    def bar(description: str, total: int | None) -> Iterator[Advance]:
        task = bars.add_task(description, total=total)
        try:
            yield lambda done: bars.advance(task, done)
        finally:
            bars.stop_task(task)
            bars.update(task, visible=False)  # Not removed: a thread may yet advance it.

    with bars:
        yield bar


def _width() -> int:
    return min(shutil.get_terminal_size().columns, WIDTH)


def _wrapped(text: str, indent: str = "") -> str:
    """Wrapped for a person at a terminal, and one line for a script."""
    if not (sys.stdout and sys.stdout.isatty()):
        return text
    return textwrap.fill(
        text, _width(), subsequent_indent=indent, break_long_words=False, break_on_hyphens=False
    )
