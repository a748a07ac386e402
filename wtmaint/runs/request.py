"""A command as plain values, and the meaning of the run names in it."""

from __future__ import annotations

import shlex
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, Concatenate, ParamSpec, cast

from wtmaint.runs.code import Code, UnnamedCodeError
from wtmaint.runs.folder import default_runs_dir, find_run, require_done

if TYPE_CHECKING:
    from wtmaint.runs.study import Study

Arguments = ParamSpec("Arguments")


@dataclass(frozen=True)
class Request:
    """A study and its arguments, which `run.json` keeps for `--resume`, and how to run it."""

    study: type[Study]
    arguments: dict[str, Any]
    runs_dir: Path | None = None
    threads: int | None = None
    workers: int | None = None
    scheduler: str | None = None
    figures: bool = True
    resume: str | Path | None = None
    command: str | None = None
    """The command line, if there was one."""

    @staticmethod
    def of(
        study: Callable[Concatenate[RunLookup, Arguments], Study],
        *_: Arguments.args,
        **arguments: Arguments.kwargs,
    ) -> Request:
        """The arguments are named, and mypy checks them against the study's own."""
        given = {name: value for name, value in arguments.items() if value is not None}
        return Request(cast("type[Study]", study), given)

    def policies(self) -> list[Any]:
        """What `--policy` gave, whether the study takes it once or many times."""
        given = self.arguments.get("policies") or self.arguments.get("policy") or []
        return values_of(given)

    def named_code(self) -> frozenset[Code]:
        """The policy files of a command line. A Python function is given the callable itself."""
        found = map(Code.parse, self.policies() if self.command else [])
        return frozenset(code for code in found if code)

    def run_with(
        self,
        *,
        runs_dir: str | Path | None = None,
        threads: int | None = None,
        workers: int | None = None,
        scheduler: str | None = None,
        figures: bool = True,
        resume: str | Path | None = None,
    ) -> Request:
        """The request with these options, none of which changes a result."""
        return replace(
            self,
            runs_dir=None if runs_dir is None else Path(runs_dir),
            threads=threads,
            workers=workers,
            scheduler=scheduler,
            figures=figures,
            resume=resume,
        )


JobParser = Callable[[list[str]], Request]
"""Reads the words of a command line in a jobs file."""


class PromisedRunError(Exception):
    """The run is a batch's job that has not run yet, so its folder cannot be read."""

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
    """While a batch is being checked: the command behind each `{name}`."""
    parse_job: JobParser | None = None
    named_code: frozenset[Code] = frozenset()
    """The policy files that the user named in this very command. No other is ever imported."""
    named_jobs: Path | None = None
    """The jobs file that the user named in this very command. Its jobs may name policy files."""

    def require_named(self, code: Code) -> None:
        if code not in self.named_code:
            raise UnnamedCodeError(code, f"--policy {shlex.quote(str(code))}")

    def finished_run(self, name: str | Path) -> Path:
        """The folder of a run that is done."""
        self.require_present(name)
        if name == "latest" and self.latest:
            return self.latest
        folder = find_run(name, self.runs_dir)
        require_done(folder)
        if name == "latest":
            self.latest = folder = folder.absolute()
        return folder

    def require_present(self, name: str | Path) -> None:
        """Raise `PromisedRunError` if the name refers to a job that has yet to run."""
        for placeholder, study in self.promised.items():
            if placeholder in str(name):
                raise PromisedRunError(study)


def values_of(argument: Any) -> list[Any]:
    """An argument may be given once, or as a list or a tuple of several."""
    return list(argument) if isinstance(argument, list | tuple) else [argument]
