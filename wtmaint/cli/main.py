"""The program's entry, and the one place where errors become messages and exit statuses."""

import contextlib
import gc
import io
import os
import shlex
import sys
from collections.abc import Sequence

from wtmaint.cli import signals


def main() -> None:
    signals.watch()
    _start_lightly()
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    try:
        status = run(sys.argv[1:])
    except KeyboardInterrupt:
        signals.end()
    if signals.received():
        signals.end()
    gc.freeze()  # Or the exit would spend a while collecting them.
    sys.exit(status)


def _start_lightly() -> None:
    # Imports make many objects and hardly any garbage, so the first collection waits for them.
    gc.set_threshold(1_000_000)
    gc.callbacks.append(lambda phase, counts: gc.set_threshold(100_000))
    # Studies hold BLAS to one thread, so it need not start any.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "1")  # The search reads every package.


def run(words: Sequence[str]) -> int:
    """Carry out a command line, and return its exit status."""
    from wtmaint.cli import commands, terminal
    from wtmaint.inputs.errors import InputError

    debug = "--debug" in words
    try:
        with terminal.warnings_on_stderr(quiet="--quiet" in words or "-q" in words, debug=debug):
            action = commands.parse(list(words) or ["--help"])
            status = action if isinstance(action, int) else action(shlex.join(["wtmaint", *words]))
        if sys.stdout:
            sys.stdout.flush()
        return status
    except BrokenPipeError:  # As under `| head`: the reader has what it wanted.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except Exception as error:
        if signals.received():  # Some libraries turn the interruption into an error of their own.
            raise KeyboardInterrupt from error
        with contextlib.suppress(OSError):
            terminal.print_error(error, debug)
        return 2 if isinstance(error, InputError) else 1
