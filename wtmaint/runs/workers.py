"""Local worker processes that may be killed, and that never outlive their parent.

`ProcessPoolExecutor` gives up on every task when one worker dies, leaves its workers behind
when the parent is killed, and imports a user's script a second time.
"""

import contextlib
import logging
import os
import pickle
import signal
import socket
import subprocess
import sys
import threading
import time
import traceback
from concurrent.futures import Future, ThreadPoolExecutor
from multiprocessing.connection import Connection
from typing import Any

from wtmaint.inputs.errors import InputError
from wtmaint.runs.pools import Task
from wtmaint.runs.study import Context

log = logging.getLogger(__name__)

ATTEMPTS = 4
_SECONDS_TO_CHECKPOINT = 0.8
_ONE_THREAD = dict.fromkeys(["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"], "1")


class Workers:
    """A thread for each worker, which starts its process when needed and waits on it."""

    def __init__(self, count: int) -> None:
        self._threads = ThreadPoolExecutor(count)
        self._own = threading.local()
        self._processes: list[subprocess.Popen[bytes]] = []
        self._starting = threading.Lock()
        self._closed = False

    def launch(self, task: Task, context: Context) -> Future[Any]:
        return self._threads.submit(self._run, pack(task, context))

    def close(self) -> None:
        with self._starting:
            self._closed = True
        self._threads.shutdown(wait=False, cancel_futures=True)
        for process in self._processes:
            process.terminate()
        deadline = time.monotonic() + _SECONDS_TO_CHECKPOINT
        for process in self._processes:
            with contextlib.suppress(subprocess.TimeoutExpired):
                process.wait(max(0.0, deadline - time.monotonic()))
            process.kill()
            process.communicate()

    def _run(self, message: bytes) -> Any:
        for _ in range(ATTEMPTS):
            line = getattr(self._own, "line", None) or self._start()
            try:
                line.send_bytes(message)
                result, error = line.recv()
            except (EOFError, OSError):
                self._own.line = None
                if not self._closed:
                    log.warning("a worker died; its task starts again on a new one")
                continue
            if error:
                raise error
            return result
        raise RuntimeError(f"{ATTEMPTS} workers in a row died on one task; is memory short?")

    def _start(self) -> Connection:
        ours, theirs = socket.socketpair()
        with self._starting, ours, theirs:
            if self._closed:
                raise RuntimeError("the workers were stopped")
            process = subprocess.Popen(
                [sys.executable, "-P", "-m", __name__, str(theirs.fileno())],
                stdin=subprocess.PIPE,
                stdout=subprocess.DEVNULL,
                pass_fds=[theirs.fileno()],
                env=os.environ | _ONE_THREAD | {"PYTHONPATH": os.pathsep.join(sys.path)},
                start_new_session=True,  # Ctrl-C is for the parent, which stops them in order.
            )
            self._processes.append(process)
            line = self._own.line = Connection(ours.detach())
        return line


def pack(task: Task, context: Context) -> bytes:
    try:
        return pickle.dumps((task, context))
    except (pickle.PicklingError, AttributeError, TypeError) as error:
        hint = "Define it at the top level of an importable module, or use one worker."
        raise InputError(f"a policy cannot be sent to a worker: {error}", hint=hint) from error


def _serve(line: Connection) -> None:
    """SIGTERM ends an idle worker at once. In a task it first lets a training checkpoint."""
    while True:
        message = line.recv_bytes()
        answer: tuple[Any, Exception | None]
        signal.signal(signal.SIGTERM, signal.default_int_handler)
        try:
            task, context = pickle.loads(message)
            answer = task(context), None
        except Exception as error:
            error.add_note(f"In the worker:\n{traceback.format_exc()}")
            answer = None, error
        signal.signal(signal.SIGTERM, signal.SIG_DFL)
        line.send(answer)


def _follow_parent() -> None:
    """The parent holds the other end of standard input, and it closes however the parent ends."""
    os.read(0, 1)
    os._exit(1)


if __name__ == "__main__":
    threading.Thread(target=_follow_parent, daemon=True).start()
    sys.unraisablehook = lambda unraisable: None
    sys.excepthook = lambda *ending: os._exit(0)  # Only a signal or a closed line gets here.
    _serve(Connection(int(sys.argv[1])))
