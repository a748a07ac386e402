"""`--resume`: take over a stopped run, if it would still come to the same result."""

import contextlib
import logging
import os
from dataclasses import replace
from pathlib import Path
from typing import Any

from wtmaint.inputs.errors import Fault, InputError, Place, refuse
from wtmaint.inputs.files import shown
from wtmaint.runs.folder import Run, find_run, newest_run, read_manifest
from wtmaint.runs.jobs import Job
from wtmaint.runs.request import Request, RunLookup

log = logging.getLogger(__name__)

_AFRESH = "Run the command without --resume to start afresh."


def take_over(request: Request, lookup: RunLookup) -> tuple[Run, Job | None]:
    """The run, and its job; no job if it turns out to be done."""
    folder = _find(request, lookup.runs_dir)
    place, manifest = Place(shown(folder)), read_manifest(folder)
    if manifest["study"] != request.study:
        problem = f"this is a run of `{manifest['study']}`, and not of `{request.study}`"
        raise InputError(problem, place)
    run = Run.reopen(folder)
    try:
        _require_same_arguments(request.arguments, run.manifest, place)
        if run.manifest["status"] == "done":
            log.warning("%s was already done", place)
            if run.workspace.exists():  # It was killed in its last moments.
                run.tidy()
            run.close()
            return run, None
        job = _same_job(request, run, lookup)
    except BaseException:
        run.close()
        raise
    run.log("resumed")
    return run, job


def _find(request: Request, runs_dir: Path) -> Path:
    """Here `latest` is the command's newest run, finished or not."""
    if request.resume == "latest":
        return newest_run(runs_dir, request.study, finished=False)
    return find_run(request.resume or "", runs_dir)


def _require_same_arguments(given: dict[str, Any], manifest: dict[str, Any], place: Place) -> None:
    """The command may be repeated in full or in part, but not changed."""
    stored = manifest.get("arguments")
    if not isinstance(stored, dict) or not isinstance(manifest.get("directory"), str):
        raise InputError("run.json is damaged: it does not hold the command", place, _AFRESH)
    faults = []
    for key, value in given.items():
        was = manifest.get("seed") if key == "seed" else stored.get(key)
        if value is None or value is False or value in ([], (), was):
            continue
        is_file = key in ("scenario", "jobs") and isinstance(value, str | Path)
        if is_file and Path(value).resolve() == Path(manifest["directory"], str(was)).resolve():
            continue
        before = f"{key} {was}" if was else f"no {key} given"
        problem = f"the run was started with {before}, and cannot go on with {value}"
        faults.append(Fault(problem, place, _AFRESH))
    refuse(faults)


def _same_job(request: Request, run: Run, lookup: RunLookup) -> Job:
    manifest, place = run.manifest, Place(shown(run.folder))
    if not manifest.get("command"):
        if not any(request.arguments.get(key) for key in ("scenario", "jobs")):
            hint = "Repeat the call with `resume=`."
            raise InputError("the run was started from Python", place, hint)
        stored = request
    else:
        stored = replace(request, arguments=manifest["arguments"])
    stored = replace(stored, figures=request.figures and bool(manifest.get("figures", True)))
    latest = Path(manifest["latest"]) if manifest.get("latest") else None
    then = replace(lookup, runs_dir=run.folder.absolute().parent, latest=latest)
    started_in = manifest["directory"] if os.path.isdir(manifest["directory"]) else "."  # noqa: PTH112
    try:
        with contextlib.chdir(started_in):
            job = Job.prepare(stored, then)
    except InputError as error:
        raise InputError.of(
            [Fault("its inputs have changed", place, _AFRESH), *error.faults]
        ) from None

    before, now = manifest["inputs"], job.facts["inputs"]
    if changed := [path for path in before | now if before.get(path) != now.get(path)]:
        raise InputError(f"its inputs have changed: {', '.join(changed)}", place, _AFRESH)
    return job
