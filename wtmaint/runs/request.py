"""A command as plain values, and the surroundings in which its names are looked up."""

from __future__ import annotations

import pkgutil
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any

from wtmaint.runs.folder import default_runs_dir, find_run, require_done

if TYPE_CHECKING:
    from wtmaint.runs.study import Study

STUDIES = {
    "advise": "advise:Advise",
    "batch": "batch:Batch",
    "evaluate": "evaluate:Evaluate",
    "fit": "fit:FitStudy",
    "plot": "plot:Plot",
    "simulate": "evaluate:Simulate",
    "site": "site:SiteStudy",
    "solve": "solve:Solve",
    "sweep": "sweep:Sweep",
    "sweep-interval": "sweep_interval:SweepInterval",
    "train": "train:Train",
}


def study_class(name: str) -> type[Study]:
    found: type[Study] = pkgutil.resolve_name(f"wtmaint.studies.{STUDIES[name]}")
    return found


@dataclass(frozen=True)
class Request:
    """A study and its arguments, which `run.json` keeps for `--resume`, and how to run it."""

    study: str
    arguments: dict[str, Any]
    runs_dir: Path | None = None
    threads: int | None = None
    workers: int | None = None
    scheduler: str | None = None
    figures: bool = True
    resume: str | Path | None = None
    command: str | None = None
    """The command line, where there was one."""


class PromisedRunError(Exception):
    """The run is a batch's job that has not run yet, so it cannot be looked into."""

    def __init__(self, study: str) -> None:
        super().__init__(study)
        self.study = study


@dataclass
class RunLookup:
    """What `latest`, a run's name, a job's `{name}` and a job's command line mean."""

    runs_dir: Path = field(default_factory=default_runs_dir)
    latest: Path | None = None
    """Looked up once, so that it means the same to every job, and after `--resume`."""
    promised: Mapping[str, str] = field(default_factory=dict)
    """The study of each `{name}` while a batch is being checked."""
    parse_command: Callable[[list[str]], Request] | None = None

    def finished_run(self, name: str | Path) -> Path:
        self.require_present(name)
        if name == "latest" and self.latest:
            return self.latest
        folder = find_run(name, self.runs_dir)
        require_done(folder)
        if name == "latest":
            self.latest = folder = folder.absolute()
        return folder

    def require_present(self, name: str | Path) -> None:
        for placeholder, study in self.promised.items():
            if placeholder in str(name):
                raise PromisedRunError(study)
