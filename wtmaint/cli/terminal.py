"""Results on standard output; warnings, errors and progress on standard error."""

from __future__ import annotations

import contextlib
import json
import logging
import os
import shutil
import sys
import textwrap
import traceback
import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any

from wtmaint.inputs.errors import InputError
from wtmaint.output.text import aligned

if TYPE_CHECKING:
    from wtmaint.runs.runner import Report
    from wtmaint.runs.study import Advance, Progress

_FURTHER_ROWS = 12


def print_report(report: Report, study: str, as_json: bool) -> None:
    from wtmaint.output.csvfiles import records
    from wtmaint.runs.request import study_class

    summary = report.outcome.tables["summary"]
    if as_json:
        print_json(report.folder, records(summary))
        return
    kind = study_class(study)
    views = {"": kind.view(summary), **kind.further_views(report.outcome.tables, _FURTHER_ROWS)}
    tables = [
        [
            *filter(None, [title]),
            *aligned([str(name) for name in view.columns], view.to_numpy().tolist()),
        ]
        for title, view in views.items()
        if view.size
    ]
    notes = [
        note if "  " in note or not note else _wrapped(note, "  ") for note in report.outcome.notes
    ]
    for block in filter(None, [*tables, notes]):
        print(*block, sep="\n", end="\n\n")
    print(_wrapped(report.outcome.finding))
    print(report.folder)


def print_json(folder: Path | None, rows: list[dict[str, Any]]) -> None:
    print(json.dumps({"run": str(folder) if folder else None, "results": rows}, allow_nan=False))


def print_rows(rows: list[dict[str, Any]]) -> None:
    cells = [["" if cell is None else str(cell) for cell in row.values()] for row in rows]
    header, rule, *lines = aligned(list(rows[0]), cells)
    indent = " " * (rule.rfind(" ") + 1)
    if sys.stdout and sys.stdout.isatty() and len(indent) < 50:  # The last column is folded.
        rule, lines = rule[: _width()], [_wrapped(line, indent) for line in lines]
    print(header, rule, *lines, sep="\n")


def print_error(error: Exception, debug: bool) -> None:
    if debug:
        traceback.print_exception(error)
    if isinstance(error, InputError):
        messages = error.messages()
    else:
        from wtmaint.runs.jobs import explain

        expected = isinstance(error, OSError | MemoryError) or type(error) is RuntimeError
        hint = "" if expected or debug else "\n  This is a fault in wtmaint; --debug shows where."
        messages = [explain(error) + hint]
    for message in messages:
        print(f"error: {message}", file=sys.stderr)


@contextlib.contextmanager
def warnings_on_stderr(quiet: bool, debug: bool) -> Iterator[None]:
    """Each warning once. Libraries' own warnings are for developers, so only `--debug` has them."""
    seen: set[str] = set()

    class Printer(logging.Handler):
        def emit(self, record: logging.LogRecord) -> None:
            if (line := f"{record.levelname.lower()}: {record.getMessage()}") not in seen:
                seen.add(line)
                print(line, file=sys.stderr)
                if debug and record.exc_info:
                    traceback.print_exception(record.exc_info[1])

    printer = Printer(logging.ERROR if quiet else logging.INFO if debug else logging.WARNING)
    logging.getLogger("wtmaint").addHandler(printer)
    try:
        with warnings.catch_warnings(action="default" if debug else "ignore"):
            yield
    finally:
        logging.getLogger("wtmaint").removeHandler(printer)


@contextlib.contextmanager
def progress_bars(wanted: bool) -> Iterator[Progress]:
    from wtmaint.runs.study import no_progress

    if not (wanted and os.isatty(2)):
        yield no_progress
        return
    from rich import progress as rich
    from rich.console import Console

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
    return min(shutil.get_terminal_size().columns, 110)


def _wrapped(text: str, indent: str = "") -> str:
    """Wrapped for a person at a terminal, and one line for a script."""
    if not (sys.stdout and sys.stdout.isatty()):
        return text
    return textwrap.fill(
        text, _width(), subsequent_indent=indent, break_long_words=False, break_on_hyphens=False
    )
