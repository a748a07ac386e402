"""A request's way into a run folder: check it, open the folder, perform it, write it down."""

from __future__ import annotations

import contextlib
import functools
import logging
import platform
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from importlib import metadata
from pathlib import Path
from typing import Any, Self

from wtmaint.inputs.errors import InputError
from wtmaint.inputs.files import recording_inputs
from wtmaint.inputs.yamlfile import to_yaml
from wtmaint.output.atomic import write_bytes
from wtmaint.runs.folder import Run, read_manifest
from wtmaint.runs.pools import Task
from wtmaint.runs.request import Request, RunLookup, study_class
from wtmaint.runs.study import Context, Outcome, Study
from wtmaint.version import VERSION

log = logging.getLogger(__name__)

_REPORTED_ROWS = 60
_LIBRARIES = ("numpy", "numba", "scipy", "pandas", "gymnasium", "stable-baselines3", "torch")


@dataclass(frozen=True)
class Job:
    """A checked request, with what `run.json` and the log say about its inputs."""

    request: Request
    study: Study
    facts: dict[str, Any]

    @classmethod
    def prepare(cls, request: Request, lookup: RunLookup) -> Self:
        remarks: list[str] = []
        with recording_inputs() as inputs, logging_to(remarks.append):
            make: Callable[..., Study] = study_class(request.study)
            study = make(lookup, **request.arguments)
        facts = {
            "command": request.command,
            "study": request.study,
            "model": study.model,
            "seed": study.scenario.seed if study.scenario else None,
            "arguments": request.arguments,
            "directory": str(Path.cwd()),
            "latest": lookup.latest,
            "figures": request.figures,
            "inputs": inputs,
            "pinned": list(study.pinned),
            "remarks": remarks,
        }
        return cls(request, study, facts)

    @property
    def task(self) -> Task:
        return functools.partial(perform, self.study)

    def open(self, runs_dir: Path) -> Run:
        title = f"{self.study.name}-{self.study.subject}"
        run = Run.create(runs_dir, title, self.facts | {"versions": _versions()})
        for line in filter(None, [self.request.command, *self.facts["remarks"]]):
            run.log(line)
        return run

    def begin(self, run: Run) -> None:
        if run.manifest["status"] != "running":
            run.mark("running", error=None)
        if scenario := self.study.scenario:
            write_bytes(run.folder / "scenario.yaml", to_yaml(scenario.as_written()).encode())


def perform(study: Study, context: Context) -> Outcome:
    """Run a study and draw its figures, wherever this process is."""
    outcome = study.run(context)
    if context.figures and study.name != "plot":
        from wtmaint.studies.plot import draw

        with context.progress("drawing", None):
            try:
                outcome.files |= draw(study.name, study.model, outcome.tables, "png")
            except Exception as error:  # Hours of results are not lost for a picture.
                log.error("the figures could not be drawn: %s", explain(error), exc_info=error)
    return outcome


def deliver(outcome: Outcome, run: Run) -> None:
    """Write the results, the summary after the rest, and the status last of all."""
    from wtmaint.output.csvfiles import write_table

    write_files(outcome, run.folder)
    for folder, policy in outcome.policies.items():
        policy.write(run.folder / folder)
    for name in sorted(outcome.tables, key=lambda name: name == "summary"):
        write_table(run.folder / f"{name}.csv", outcome.tables[name])
    for line in [*outcome.notes, outcome.finding]:
        run.log(line)
    remarks = list(dict.fromkeys([*run.manifest.get("remarks", []), *run.warnings]))
    run.manifest |= {"finding": outcome.finding, "notes": outcome.notes, "remarks": remarks}
    report(outcome, run.folder, run.manifest)
    if outcome.failed:
        run.abandon("failed", outcome.finding)
    else:
        run.finish()


def amend(outcome: Outcome, folder: Path) -> None:
    """Add redrawn figures to a finished run, and to its report."""
    write_files(outcome, folder)
    report(outcome, folder, read_manifest(folder))


def report(outcome: Outcome, folder: Path, manifest: dict[str, Any]) -> None:
    from wtmaint.output.report import write_report

    study = study_class(manifest["study"])
    try:
        views = {"Results": study.view(outcome.tables["summary"])}
        write_report(folder, manifest, views | study.further_views(outcome.tables, _REPORTED_ROWS))
    except OSError:
        raise
    except Exception as error:  # As for the figures: the results are worth more.
        log.error("the report could not be written: %s", explain(error), exc_info=error)


def write_files(outcome: Outcome, folder: Path) -> None:
    for name, content in outcome.files.items():
        write_bytes(folder / name, content)


@contextlib.contextmanager
def accounting_for(run: Run) -> Iterator[None]:
    """Whatever stops the block is recorded in the run. Bad input leaves no empty-handed folder."""
    try:
        yield
    except InputError as error:
        if run.workspace.exists() or run.resumed:
            run.abandon("failed", str(error))
        else:
            run.discard()
        raise
    except Exception as error:
        run.abandon("failed", explain(error))
        raise
    except BaseException:
        run.abandon("interrupted")
        raise


def explain(error: BaseException) -> str:
    """A failure in a line."""
    if isinstance(error, OSError) and error.strerror:
        where = f"cannot write {error.filename}: " if error.filename else ""
        return f"{where}{error.strerror}"
    if isinstance(error, MemoryError):
        return "the machine ran out of memory"
    plain = isinstance(error, InputError) or type(error) is RuntimeError
    return str(error) if plain else f"{type(error).__name__}: {error}"


@contextlib.contextmanager
def logging_to(write: Callable[[str], None]) -> Iterator[None]:
    """Pass the package's log, from the level of information up, to `write` as well."""

    class Forward(logging.Handler):
        def emit(self, record: logging.LogRecord) -> None:
            write(("warning: " if record.levelno >= logging.WARNING else "") + record.getMessage())
            if record.levelno >= logging.WARNING and is_only and logging.lastResort:
                logging.lastResort.handle(record)

    logger, handler = logging.getLogger("wtmaint"), Forward()
    level, is_only = logger.level, not logger.hasHandlers()
    logger.setLevel(logging.INFO)
    logger.addHandler(handler)
    try:
        yield
    finally:
        logger.removeHandler(handler)
        logger.setLevel(level)


@functools.cache
def _versions() -> dict[str, str]:
    versions = {"wtmaint": VERSION, "python": platform.python_version()}
    for library in _LIBRARIES:
        with contextlib.suppress(metadata.PackageNotFoundError):
            versions[library] = metadata.version(library)
    return versions
