"""The program's entry, and the one place where errors become messages and exit statuses."""

import atexit
import contextlib
import gc
import io
import os
import shlex
import sys
from collections.abc import Sequence

from wtmaint.cli import messages, signals
from wtmaint.cli.app import parse, parse_job
from wtmaint.cli.parsed import RunStudy
from wtmaint.inputs.errors import InputError


def main() -> None:
    signals.watch()
    # Imports make many objects and little garbage. Collecting seldom, and not at the exit, saves
    # about a third of a short command's time.
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)
    if "--debug" not in sys.argv:  # Child processes hide libraries' warnings, as this one does.
        os.environ.setdefault("PYTHONWARNINGS", "ignore")
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    try:
        status = run(sys.argv[1:])
    except KeyboardInterrupt:
        signals.end()
    if signals.received():
        signals.end()
    sys.exit(status)


def run(words: Sequence[str]) -> int:
    """Carry out a command line, and return its exit status."""
    debug = "--debug" in words
    status = 0
    try:
        with messages.warnings_on_stderr(quiet="--quiet" in words or "-q" in words, debug=debug):
            status = _carry_out(list(words))
        if sys.stdout:
            sys.stdout.flush()
        return status
    except BrokenPipeError:  # As under `| head`: the reader has what it wanted.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return status
    except Exception as error:
        if signals.received():  # Some libraries turn the interruption into an error of their own.
            raise KeyboardInterrupt from error
        with contextlib.suppress(OSError):
            messages.print_error(error, debug)
        return 2 if isinstance(error, InputError) else 1


def _carry_out(words: list[str]) -> int:
    parsed = parse(words or ["--help"])
    if isinstance(parsed, int):
        return parsed
    if not isinstance(parsed, RunStudy):
        parsed()
        return 0
    from wtmaint.cli.actions import run_study  # pandas and SciPy, which `--help` does not need

    return run_study(parsed, shlex.join(["wtmaint", *words]), parse_job)
