"""Check a request, and record in `run.json` what is needed to repeat or resume it."""

import contextlib
import functools
import logging
import os
import platform
from collections.abc import Callable
from dataclasses import dataclass
from importlib import metadata
from pathlib import Path
from typing import Any

from wtmaint.inputs.files import recording_inputs, shown
from wtmaint.inputs.yamlfile import to_yaml
from wtmaint.models import MODELS
from wtmaint.numerics.notices import NOTICE
from wtmaint.output.atomic import write_bytes
from wtmaint.runs.folder import Run
from wtmaint.runs.logs import as_line, listening
from wtmaint.runs.request import Request, RunLookup, values_of
from wtmaint.runs.study import Study
from wtmaint.version import VERSION

_LIBRARIES = ("numpy", "numba", "scipy", "pandas", "gymnasium", "stable-baselines3", "torch")


@dataclass(frozen=True)
class CheckedRequest:
    """A request whose study has read its inputs, and is ready to run."""

    request: Request
    study: Study
    provenance: dict[str, Any]
    """Its entries for `run.json`."""

    def create_run(self, runs_dir: Path) -> Run:
        title = f"{self.study.name}-{self.study.subject}"
        versions = dict(_versions())
        if self.study.model and (plugin := MODELS.plugin(self.study.model)):
            versions[plugin.distribution.name] = plugin.distribution.version
        run = Run.create(runs_dir, title, self.provenance | {"versions": versions})
        for line in filter(None, [self.request.command, *self.provenance["remarks"]]):
            run.log(line)
        return run

    def begin(self, run: Run) -> None:
        """Mark a new or a resumed run as running, and write its scenarios."""
        if run.manifest["status"] != "running":
            run.mark("running", error=None)
        for path, scenario in self.study.scenario_files().items():
            write_bytes(run.folder / path, to_yaml(scenario.as_written()).encode())


def check_request(request: Request, lookup: RunLookup) -> CheckedRequest:
    """Make the study, and note the files that it reads and what it remarks on them."""
    remarks: list[str] = []
    make_study: Callable[..., Study] = request.study

    def keep(record: logging.LogRecord) -> None:
        if record.levelno != NOTICE:  # A notice is about this machine, and not about the input.
            remarks.append(as_line(record))

    with recording_inputs() as inputs, listening(keep):
        study = make_study(lookup, **request.arguments)
    provenance = {
        "command": request.command,
        "study": study.name,
        "model": study.model,
        "seed": study.scenario.seed if study.scenario else None,
        "arguments": request.arguments,
        "directory": str(Path.cwd()),
        "latest": lookup.latest,
        "figures": request.figures,
        "inputs": inputs,
        "pinned": list(study.pinned),
        "latest_paths": _latest_paths(request, lookup),
        "remarks": remarks,
    }
    if len(files := study.scenario_files()) > 1:
        provenance["scenarios"] = list(files)
    return CheckedRequest(request, study, provenance)


def _latest_paths(request: Request, lookup: RunLookup) -> dict[str, str]:
    """The arguments that go through `latest`, which will move on, and what they mean today."""
    given = (value for argument in request.arguments.values() for value in values_of(argument))
    paths = [Path(value) for value in given if isinstance(value, str | Path)]
    meant = {
        str(path): shown(path.resolve())
        for path in paths
        if "latest" in path.parts and os.path.lexists(path)
    }
    return meant | ({"latest": shown(lookup.latest)} if lookup.latest else {})


@functools.cache
def _versions() -> dict[str, str]:
    versions = {"wtmaint": VERSION, "python": platform.python_version()}
    for library in _LIBRARIES:
        with contextlib.suppress(metadata.PackageNotFoundError):
            versions[library] = metadata.version(library)
    return versions
