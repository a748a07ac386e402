"""Run folders: made under a unique name, locked while alive, and marked done last."""

from __future__ import annotations

import contextlib
import errno
import itertools
import json
import logging
import os
import re
import shutil
import time
import uuid
from collections.abc import Iterator
from datetime import UTC, datetime
from pathlib import Path
from typing import IO, Any, ClassVar, Literal

import filelock

from wtmaint.inputs.errors import InputError, Place
from wtmaint.inputs.files import read_bytes, shown
from wtmaint.output.atomic import PARTIAL, write_json
from wtmaint.runs.logs import as_line

FORMAT = 1
Status = Literal["running", "done", "failed", "interrupted"]
_STATUSES = ("running", "done", "failed", "interrupted")
_OUT_OF_SPACE = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)


def default_runs_dir() -> Path:
    return Path(os.environ.get("WTMAINT_RUNS_DIR") or "runs")


class Run:
    """A folder that this process is writing.

    It holds a lock on `log.txt`, which the system drops however the process ends. That tells a
    live run from a killed one, where a process number would mislead after a reboot.
    """

    _open: ClassVar[set[Run]] = set()

    def __init__(self, folder: Path, manifest: dict[str, Any], log_file: IO[bytes]) -> None:
        self.folder = folder
        self.manifest = manifest
        self.resumed = False
        self.warnings: list[str] = []
        self._log_file = log_file
        self._began = time.monotonic() - manifest["seconds"]
        self._open.add(self)

    @property
    def workspace(self) -> Path:
        """For checkpoints and finished pieces. It goes when the run is done."""
        return self.folder / "work"

    @classmethod
    def create(cls, runs_dir: Path, title: str, facts: dict[str, Any]) -> Run:
        """The folder is filled under a hidden name, so that it never shows without `run.json`."""
        now = datetime.now(UTC)
        name = f"{now:%Y-%m-%dT%H%M%SZ}-{re.sub(r'[^A-Za-z0-9_]+', '-', title)[:80].strip('-')}"
        manifest = {"format": FORMAT, "status": "running", **facts}
        manifest |= {"started": _stamp(), "finished": None, "seconds": 0.0}
        staging = runs_dir / f".{uuid.uuid4().hex}{PARTIAL}"
        try:
            with _writable(runs_dir):
                staging.mkdir(parents=True)
                write_json(staging / "run.json", manifest)
                folder = _take_a_name(staging, name)
                return cls(folder, manifest, _lock(folder))
        finally:
            shutil.rmtree(staging, ignore_errors=True)

    @classmethod
    def reopen(cls, folder: Path) -> Run:
        """Take over a run that has stopped."""
        read_manifest(folder)
        with _writable(folder):
            log_file = _lock(folder)
        for leftover in folder.rglob(f".*{PARTIAL}"):
            leftover.unlink()
        run = cls(folder, read_manifest(folder), log_file)
        run.resumed = True
        return run

    def log(self, message: str) -> None:
        line = re.sub(r"[\x00-\x09\x0b-\x1f]", "?", f"{_stamp('milliseconds')} {message}\n")
        # A full disk is reported by the files that matter, and a closed log takes no more.
        with contextlib.suppress(OSError, ValueError):
            self._log_file.write(line.encode(errors="replace"))

    def record(self, record: logging.LogRecord) -> None:
        """Write a record of the package's log, and keep a warning for the report too."""
        self.log(as_line(record))
        if record.levelno >= logging.WARNING:
            self.warnings.append(as_line(record))

    def warn(self, message: str) -> None:
        self.record(logging.makeLogRecord({"msg": message, "levelno": logging.WARNING}))

    def mark(self, status: Status, **facts: Any) -> None:
        self.manifest |= facts | {
            "status": status,
            "finished": None if status == "running" else _stamp(),
            "seconds": round(time.monotonic() - self._began, 3),
        }
        self.log(status)
        write_json(self.folder / "run.json", self.manifest)

    def finish(self) -> None:
        self.mark("done", error=None)
        self.tidy()

    def tidy(self) -> None:
        """What follows `done`: drop the workspace, and point `latest` here."""
        shutil.rmtree(self.workspace, ignore_errors=True)
        link = self.folder.with_name(f".{uuid.uuid4().hex}{PARTIAL}")
        with contextlib.suppress(OSError):  # Without links, `find_run` reads the finishing times.
            try:
                link.symlink_to(self.folder.name)
                link.replace(self.folder.with_name("latest"))
            finally:
                link.unlink(missing_ok=True)
        self.close()

    def abandon(self, status: Status, error: str | None = None) -> None:
        """Record why the run stopped, as far as the disk allows."""
        if self.manifest["status"] != "done" or read_manifest(self.folder)["status"] != "done":
            with contextlib.suppress(OSError):
                self.mark(status, error=error)
        self.close()

    def discard(self) -> None:
        self.close()
        shutil.rmtree(self.folder, ignore_errors=True)

    def close(self) -> None:
        self._open.discard(self)
        self._log_file.close()

    @classmethod
    def interrupt_all(cls) -> None:
        for run in list(cls._open):
            run.abandon("interrupted")


def read_manifest(folder: Path) -> dict[str, Any]:
    """A run's `run.json`, checked."""
    path = folder / "run.json"
    place = Place(shown(path))
    if not os.path.exists(path):  # noqa: PTH110 (Path.exists raises in an unreadable folder)
        raise InputError("this is not a run folder: it has no run.json", Place(shown(folder)))
    try:
        manifest = json.loads(read_bytes(path, 100_000_000, is_input=False))
        if type(manifest["format"]) is int and manifest["format"] > FORMAT:
            problem = f"the run has format {manifest['format']}, and this wtmaint reads {FORMAT}"
            raise InputError(problem, place, "Upgrade wtmaint.")
        expected = {"study": str, "model": str | None, "seconds": int | float, "inputs": dict}
        sound = all(isinstance(manifest[key], kind) for key, kind in expected.items())
        if sound and manifest["format"] == FORMAT and manifest["status"] in _STATUSES:
            return dict(manifest)
    except InputError:
        raise
    except (ValueError, KeyError, TypeError, RecursionError):
        pass
    raise InputError("the file is damaged", place, "Run the command again for a new folder.")


def status_of(folder: Path) -> Status:
    """A run that says `running` but holds no lock was killed."""
    if read_manifest(folder)["status"] == "running" and _is_locked(folder):
        return "running"
    status: Status = read_manifest(folder)["status"]  # It may have finished meanwhile.
    return "interrupted" if status == "running" else status


def require_done(folder: Path) -> dict[str, Any]:
    if (status := status_of(folder)) != "done":
        hint = "Wait for it." if status == "running" else "Resume it, or run the command again."
        raise InputError(f"the run is not finished: it is {status}", Place(shown(folder)), hint)
    return read_manifest(folder)


def find_run(name: str | Path, runs_dir: Path) -> Path:
    """The folder that a path, a name within `runs_dir`, or `latest` means."""
    if name == "latest":
        link = runs_dir / name  # In a copy of the runs folder, it may have become a stale folder.
        is_link = link.is_symlink() and link.is_dir()
        return link.resolve() if is_link else newest_run(runs_dir, None, finished=True)
    for folder in (Path(name), runs_dir / name):
        if os.path.isdir(folder) and str(name):  # noqa: PTH112 (Path.is_dir raises on long names)
            return folder.resolve() if folder.is_symlink() else folder
    raise InputError("no such run folder", Place(str(name)), "`wtmaint list runs` shows them.")


def newest_run(runs_dir: Path, study: str | None, finished: bool) -> Path:
    """The last run to finish, or the last to start, of one study or of any."""
    found = []
    for folder in run_folders(runs_dir):
        with contextlib.suppress(InputError):
            manifest = require_done(folder) if finished else read_manifest(folder)
            if study in (None, manifest["study"]):
                found.append((str(manifest.get("finished" if finished else "started")), folder))
    if not found:
        what = "finished run" if finished else "run"
        what += f" of `{study}`" if study else ""
        hint = "Make such a run first, or say with --runs-dir where it is."
        raise InputError(f"there is no {what} for `latest` to mean", Place(shown(runs_dir)), hint)
    return max(found)[1]


def run_folders(runs_dir: Path) -> list[Path]:
    """Oldest first."""
    return sorted(path for path in runs_dir.glob("????-??-??T??????Z-*") if path.is_dir())


def title_of(folder: Path) -> str:
    """A run folder's name without its timestamp."""
    return folder.name[len("2027-01-15T093000Z-") :]


def _stamp(precision: str = "microseconds") -> str:
    """By default it is fine enough to order two runs that one process finishes."""
    return datetime.now(UTC).isoformat(timespec=precision)


def _take_a_name(staging: Path, name: str) -> Path:
    """Renaming onto a folder that holds files fails, so two runs cannot get one name."""
    for number in itertools.count(1):
        try:
            return staging.rename(staging.with_name(name if number == 1 else f"{name}-{number}"))
        except OSError as error:
            if error.errno not in (errno.EEXIST, errno.ENOTEMPTY, errno.ENOTDIR):
                raise
    raise AssertionError("unreachable")


def _lock(folder: Path) -> IO[bytes]:
    """The run's log, open for appending and locked."""
    log_file = (folder / "log.txt").open("ab", buffering=0)
    for _ in range(10):  # `list runs` may be holding the lock for an instant.
        if filelock.lock_descriptor(log_file.fileno(), blocking=False):
            return log_file
        time.sleep(0.02)
    log_file.close()
    raise InputError("the run is still running", Place(shown(folder)), "Wait for it, or stop it.")


def _is_locked(folder: Path) -> bool:
    with contextlib.suppress(OSError), (folder / "log.txt").open("rb") as log_file:
        return not filelock.lock_descriptor(log_file.fileno(), blocking=False)
    return False


@contextlib.contextmanager
def _writable(folder: Path) -> Iterator[None]:
    """A folder that refuses writing is bad input; a full disk is a failure of the run."""
    try:
        yield
    except OSError as error:
        if error.errno in _OUT_OF_SPACE:
            raise OSError(error.errno, error.strerror, str(folder)) from error
        raise InputError(
            f"cannot write runs here: {error.strerror}",
            Place(shown(folder)),
            "Choose another folder with --runs-dir or WTMAINT_RUNS_DIR.",
        ) from None
