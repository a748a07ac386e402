"""Listen to the package's log, and put a failure into one line."""

import contextlib
import logging
from collections.abc import Callable, Iterator

from wtmaint.inputs.errors import InputError

Listener = Callable[[logging.LogRecord], None]


@contextlib.contextmanager
def listening(listener: Listener) -> Iterator[None]:
    """Pass on what the package logs, from the level of information up."""
    logger = logging.getLogger("wtmaint")
    level = logger.level
    # A script with no handler of its own gets warnings on standard error. Ours must not stop that.
    last_resort = None if logger.hasHandlers() else logging.lastResort

    class Forward(logging.Handler):
        def emit(self, record: logging.LogRecord) -> None:
            listener(record)
            if last_resort and record.levelno >= logging.WARNING:
                last_resort.handle(record)

    handler = Forward()
    logger.setLevel(logging.INFO)
    logger.addHandler(handler)
    try:
        yield
    finally:
        logger.removeHandler(handler)
        logger.setLevel(level)


def as_line(record: logging.LogRecord) -> str:
    """The record as `log.txt` and the report show it."""
    message = record.getMessage()
    return f"warning: {message}" if record.levelno >= logging.WARNING else message


class RunError(RuntimeError):
    """The machines let a run down, as when workers keep dying. The message is for the user."""


def explain(error: BaseException) -> str:
    """A failure in one line."""
    if isinstance(error, OSError) and error.strerror:
        where = f"cannot write {error.filename}: " if error.filename else ""
        return f"{where}{error.strerror}"
    if isinstance(error, MemoryError):
        return "the machine ran out of memory"
    return str(error) if is_expected(error) else f"{type(error).__name__}: {error}"


def is_expected(error: BaseException) -> bool:
    """Whether the input or the machine is to blame, and not a fault in the program."""
    return isinstance(error, InputError | RunError | OSError | MemoryError)
