"""What a parsed command does. Everything heavy is imported only once it is needed."""

from __future__ import annotations

import sys
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Self

from wtmaint.cli import terminal
from wtmaint.inputs.errors import Fault, InputError, refuse
from wtmaint.runs.folder import default_runs_dir
from wtmaint.runs.request import Request, RunLookup

Action = Callable[[str], int]
"""Takes the command line, for the record, and returns the exit status."""

_MEANS = ("runs_dir", "threads", "workers", "scheduler", "resume")


@dataclass(frozen=True)
class RunStudy:
    request: Request
    as_json: bool
    quiet: bool
    parse_command: Callable[[list[str]], Request] | None = None

    @classmethod
    def of(cls, study: str, flags: dict[str, Any]) -> Self:
        """Sort a command's flags into the study's arguments, the means, and the printing."""
        arguments = {name: value for name, value in flags.items() if value is not None}
        means = {name: arguments.pop(name, None) for name in _MEANS}
        figures = not arguments.pop("no_figures", False)
        as_json, quiet, _ = (arguments.pop(name) for name in ("json", "quiet", "debug"))
        return cls(Request(study, arguments, figures=figures, **means), as_json, quiet)

    def __call__(self, command: str) -> int:
        from wtmaint.runs.runner import execute

        runs_dir = self.request.runs_dir or default_runs_dir()
        lookup = RunLookup(runs_dir, parse_command=self.parse_command)
        with terminal.progress_bars(not self.quiet) as progress:
            report = execute(replace(self.request, command=command), lookup, progress=progress)
        if self.as_json or not self.quiet:
            terminal.print_report(report, self.request.study, self.as_json)
        if report.outcome.failed:
            print(f"error: {report.outcome.finding} See {report.folder}", file=sys.stderr)
        return int(report.outcome.failed)


def write_template(model: str, file: Path | None, state: bool, as_json: bool, quiet: bool) -> int:
    from wtmaint.scenarios.catalogue import write_template

    path = write_template(model, file, state)
    if as_json:
        terminal.print_json(None, [{"file": str(path)}])
    elif not quiet:
        scenario = model if {"/", "."} & set(model) else "SCENARIO"
        command = f"advise {scenario} --state {path}" if state else f"evaluate {path}"
        print(f"Wrote {path}. Put in your own figures, then run: wtmaint {command}")
    return 0


def validate(
    names: list[str], changes: list[str], runs_dir: Path | None, as_json: bool, quiet: bool
) -> int:
    from wtmaint.scenarios.loading import load, read_changes

    rows: list[dict[str, Any]] = []
    faults: list[Fault] = []
    for name in names:
        try:
            scenario, _ = load(
                name, read_changes(changes), RunLookup(runs_dir or default_runs_dir())
            )
        except InputError as error:
            faults += error.faults
            continue
        rows.append({"scenario": name, "model": scenario.model, "description": scenario.describe()})
        if not (quiet or as_json):
            print(f"{name} is valid: {scenario.model}, {scenario.describe()}")
    refuse(faults)
    if as_json:
        terminal.print_json(None, rows)
    return 0


def show_list(what: str, runs_dir: Path | None, as_json: bool, quiet: bool) -> int:
    from wtmaint.scenarios import catalogue

    runs_dir = runs_dir or default_runs_dir()
    lists = {"scenarios": catalogue.scenarios, "policies": catalogue.policies}
    rows = catalogue.runs(runs_dir) if what == "runs" else lists[what]()
    if as_json:
        terminal.print_json(None, rows)
    elif rows and not quiet:
        terminal.print_rows(rows)
    elif not quiet:
        print(f"There are no runs in {runs_dir}.")
    return 0
