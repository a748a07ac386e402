"""Notices, warnings and errors on standard error."""

import contextlib
import logging
import sys
import traceback
import warnings
from collections.abc import Iterator

from wtmaint.inputs.errors import InputError
from wtmaint.models import MODELS
from wtmaint.numerics.notices import NOTICE
from wtmaint.runs.logs import explain, is_expected


def print_error(error: Exception, debug: bool) -> None:
    if debug:
        traceback.print_exception(error)
    if isinstance(error, InputError):
        messages = error.messages()
    else:
        is_a_fault = not is_expected(error) and not debug
        culprit = MODELS.suspect(error) or "wtmaint"
        hint = f"\n  This is a fault in {culprit}; --debug shows where." if is_a_fault else ""
        messages = [explain(error) + hint]
    for message in messages:
        print(f"error: {message}", file=sys.stderr)


@contextlib.contextmanager
def warnings_on_stderr(quiet: bool, debug: bool) -> Iterator[None]:
    """Print each warning and notice once. Libraries' warnings are shown only by `--debug`."""
    seen: set[str] = set()

    class Printer(logging.Handler):
        def emit(self, record: logging.LogRecord) -> None:
            kind = "note" if record.levelno == NOTICE else record.levelname.lower()
            if (line := f"{kind}: {record.getMessage()}") not in seen:
                seen.add(line)
                print(line, file=sys.stderr)
                if debug and record.exc_info:
                    traceback.print_exception(record.exc_info[1])

    printer = Printer(logging.ERROR if quiet else logging.INFO if debug else NOTICE)
    logging.getLogger("wtmaint").addHandler(printer)
    try:
        with warnings.catch_warnings(action="default" if debug else "ignore"):
            yield
    finally:
        logging.getLogger("wtmaint").removeHandler(printer)
