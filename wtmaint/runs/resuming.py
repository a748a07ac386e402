"""`--resume`: take over a stopped run, if it would still come to the same result."""

import logging
import os
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any, TypeVar

from wtmaint.inputs.errors import Fault, InputError, Place, refuse
from wtmaint.inputs.files import shown
from wtmaint.runs.code import Code, UnnamedCodeError, working_in
from wtmaint.runs.folder import Run, find_run, newest_run, read_manifest
from wtmaint.runs.provenance import CheckedRequest, check_request
from wtmaint.runs.request import Request, RunLookup, values_of
from wtmaint.version import VERSION

log = logging.getLogger(__name__)

Argument = TypeVar("Argument")
_AFRESH = "Run the command without --resume to start afresh."
_FILE_ARGUMENTS = ("scenario", "jobs")
_POLICY_ARGUMENTS = ("policy", "policies")


def required(argument: Argument | None, name: str) -> Argument:
    """A study's argument that may be left out only when a run is resumed."""
    if argument is None:
        raise InputError(f"Missing argument '{name}'.", hint=f"Give {name}, or --resume RUN.")
    return argument


def take_over(request: Request, lookup: RunLookup) -> tuple[Run, CheckedRequest | None]:
    """The run, and the request that started it. There is no request if the run is done."""
    folder = _find(request, lookup.runs_dir)
    place = Place(shown(folder))
    if (study := read_manifest(folder)["study"]) != request.study.name:
        raise InputError(f"this is a run of `{study}`, and not of `{request.study.name}`", place)
    run = Run.reopen(folder)
    try:
        _require_same_arguments(request.arguments, run.manifest, place)
        if run.manifest["status"] == "done":
            log.warning("%s was already done", place)
            if run.workspace.exists():  # It was killed after it was marked done.
                run.tidy()
            run.close()
            return run, None
        checked = _check_again(request, run, lookup)
    except BaseException:
        run.close()
        raise
    run.log(f"resumed by wtmaint {VERSION}")
    return run, checked


def _find(request: Request, runs_dir: Path) -> Path:
    """Here `latest` is the command's newest run, finished or not."""
    if request.resume == "latest":
        return newest_run(runs_dir, request.study.name, finished=False)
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
        if key in _FILE_ARGUMENTS and _paths(value, ".") == _paths(was, _started_in(manifest)):
            continue
        if key in _POLICY_ARGUMENTS and _is_named_again(value, was, _started_in(manifest)):
            continue
        before = f"{key} {was}" if was else f"no {key} given"
        problem = f"the run was started with {before}, and cannot go on with {value}"
        faults.append(Fault(problem, place, _AFRESH))
    refuse(faults)


def _started_in(manifest: dict[str, Any]) -> str:
    """The run's working folder; or this one, if the project has been moved."""
    folder: str = manifest["directory"]
    return folder if os.path.isdir(folder) else "."  # noqa: PTH112


def _paths(files: Any, folder: str) -> list[Path]:
    """The files that an argument names, as seen from a folder."""
    return [Path(folder, str(name)).resolve() for name in values_of(files)]


def _is_named_again(given: Any, stored: Any, folder: str) -> bool:
    """Whether the policies are all of the run's, or only files among them, by whatever path."""
    now = [Code.parse(name) or name for name in values_of(given)]
    before = [Code.parse(name, folder) or name for name in values_of(stored)]
    return now == before or all(isinstance(code, Code) and code in before for code in now)


def _check_again(request: Request, run: Run, lookup: RunLookup) -> CheckedRequest:
    """Make the run's study as it was first made, and refuse if its input files have changed."""
    manifest = run.manifest
    place = Place(shown(run.folder))
    if manifest.get("command"):
        request = replace(request, arguments=manifest["arguments"])
    elif not any(request.arguments.get(key) for key in _FILE_ARGUMENTS):
        hint = "Repeat the call with `resume=`."
        raise InputError("the run was started from Python", place, hint)
    request = replace(request, figures=request.figures and bool(manifest.get("figures", True)))

    # The runs folder, or the whole project, may have been copied or moved since.
    runs_dir = run.folder.absolute().parent
    latest = Path(manifest["latest"]) if manifest.get("latest") else None
    if latest and (runs_dir / latest.name).is_dir():
        latest = runs_dir / latest.name
    try:
        with working_in(_started_in(manifest)):
            checked = check_request(request, replace(lookup, runs_dir=runs_dir, latest=latest))
    except UnnamedCodeError as error:
        problem = f"the run plays {error.code}, and a run folder never makes wtmaint import a file"
        hint = f"If you trust that file, add {error.argument} to this command."
        raise InputError(problem, place, hint) from None
    except InputError as error:
        faults = [Fault("its inputs have changed", place, _AFRESH), *error.faults]
        raise InputError.of(faults) from None
    if changed := _changed_files(manifest["inputs"], checked.provenance["inputs"]):
        raise InputError(f"its inputs have changed: {', '.join(changed)}", place, _AFRESH)
    return checked


def _changed_files(before: Mapping[str, str], now: Mapping[str, str]) -> list[str]:
    """Both give digests by path. A file that has only moved keeps its name and its digest."""
    edited = [path for path in before if path in now and before[path] != now[path]]
    # Release 0.1 also recorded the run.json of each run that it looked at.
    unread = [path for path in before if path not in now and Path(path).name != "run.json"]
    gone = {(Path(path).name, before[path]): path for path in unread}
    new = {(Path(path).name, now[path]): path for path in now if path not in before}
    return edited + sorted((gone | new)[file] for file in gone.keys() ^ new.keys())
