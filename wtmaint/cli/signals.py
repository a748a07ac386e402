"""End within two seconds of Ctrl-C or SIGTERM, whatever the program is in the middle of."""

import contextlib
import os
import signal
import socket
import sys
import threading
import time
from types import FrameType
from typing import NoReturn

from wtmaint.runs.folder import Run

_SIGNALS = [number for number in signal.Signals if number.name in ("SIGINT", "SIGTERM", "SIGHUP")]
_SECONDS_OF_GRACE = 1.3
_received: list[int] = []


def watch() -> None:
    """Raise KeyboardInterrupt for the first signal, so that checkpoints and statuses are written.

    Python handles signals between bytecodes only, and a compiler's callback can swallow the
    exception. So a thread, woken by the system itself, ends the process if that takes too long.
    """
    wake, alarm = socket.socketpair()
    alarm.setblocking(False)
    signal.set_wakeup_fd(alarm.detach(), warn_on_full_buffer=False)
    for number in _SIGNALS:
        is_under_nohup = number.name == "SIGHUP" and signal.getsignal(number) == signal.SIG_IGN
        if not is_under_nohup:
            signal.signal(number, _interrupt)
    threading.Thread(target=_end_soon, args=(wake,), daemon=True).start()


def received() -> bool:
    return bool(_received)


def end() -> NoReturn:
    """Exit as a shell expects, without waiting for threads that are still compiling."""
    with contextlib.suppress(Exception):
        Run.interrupt_all()
    with contextlib.suppress(OSError):
        os.write(2, b"\x1b[?25h\ninterrupted\n" if os.isatty(2) else b"interrupted\n")
    os._exit(128 + (_received[0] if _received else signal.SIGINT))


def _interrupt(number: int, frame: FrameType | None) -> None:
    for other in _SIGNALS:  # A second signal must not cut the tidying short.
        signal.signal(other, lambda number, frame: None)
    _received.append(number)
    sys.unraisablehook = lambda unraisable: None
    raise KeyboardInterrupt


def _end_soon(wake: socket.socket) -> None:
    while (number := wake.recv(1)[0]) not in _SIGNALS:
        pass
    _received.append(number)
    time.sleep(_SECONDS_OF_GRACE)
    end()
