"""Run tasks in local processes, which may be killed, and which never outlive their parent.

They are loky's, which unlike the standard library's does not import a user's script again.
"""

import _thread
import concurrent.futures
import contextlib
import logging
import multiprocessing
import os
import pickle
import signal
import sys
import threading
import time
from collections.abc import Hashable
from concurrent.futures import BrokenExecutor, Future
from dataclasses import dataclass
from multiprocessing.connection import Connection

from loky import ProcessPoolExecutor

from wtmaint.numerics.notices import NOTICE, notices
from wtmaint.runs.logs import RunError
from wtmaint.runs.study import Context, Task
from wtmaint.runs.tasks import Pool, TaskResult, pack, received, run_task

log = logging.getLogger(__name__)

ATTEMPTS = 4
_SECONDS_TO_CHECKPOINT = 0.8
_ONE_THREAD = dict.fromkeys(["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"], "1")


@dataclass
class _Attempt:
    packed: bytes
    number: int
    worker: ProcessPoolExecutor
    future: Future[TaskResult]


class Workers(Pool):
    """Each worker is an executor of its own, so that one's death costs only its own task."""

    def __init__(self, count: int) -> None:
        super().__init__()
        self._count = count
        self._idle: list[ProcessPoolExecutor] = []
        self._running: dict[Hashable, _Attempt] = {}
        # Nothing is sent down this pipe. It closes however this process ends, and workers see that.
        self._their_end, self._our_end = multiprocessing.Pipe(duplex=False)
        # Notices come up this one at once, whereas warnings come with a task's result.
        from_workers, self._to_parent = multiprocessing.Pipe(duplex=False)
        threading.Thread(target=_repeat_notices, args=(from_workers,), daemon=True).start()

    def capacity(self) -> int:
        return self._count

    def close(self) -> None:
        self._our_end.close()
        attempts = self._running.values()
        concurrent.futures.wait([attempt.future for attempt in attempts], _SECONDS_TO_CHECKPOINT)
        for worker in [*self._idle, *(attempt.worker for attempt in attempts)]:
            worker.shutdown(kill_workers=True)
        self._their_end.close()
        self._to_parent.close()

    def _launch(self, key: Hashable, task: Task, context: Context) -> Future[TaskResult]:
        return self._attempt(key, pack(task, context), number=1)

    def _attempt(self, key: Hashable, packed: bytes, number: int) -> Future[TaskResult]:
        worker = self._idle.pop() if self._idle else self._new_worker()
        try:
            future: Future[TaskResult] = worker.submit(_run_packed, packed)
        except BrokenExecutor as error:  # It died while it was idle.
            future = Future()
            future.set_exception(error)
        self._running[key] = _Attempt(packed, number, worker, future)
        return future

    def _collect(self, key: Hashable, future: Future[TaskResult]) -> TaskResult | None:
        attempt = self._running.pop(key)
        if not isinstance(future.exception(), BrokenExecutor | KeyboardInterrupt):
            self._idle.append(attempt.worker)
            return received(future)
        attempt.worker.shutdown(kill_workers=True)
        if attempt.number == ATTEMPTS:
            problem = f"{ATTEMPTS} workers in a row died on one task; is memory short?"
            return TaskResult(error=RunError(problem))
        log.warning("a worker died; its task starts again on a new one")
        self._watch(key, self._attempt(key, attempt.packed, attempt.number + 1))
        return None

    def _new_worker(self) -> ProcessPoolExecutor:
        pipes = self._their_end, self._to_parent
        return ProcessPoolExecutor(
            max_workers=1, initializer=_start_worker, initargs=pipes, env=_ONE_THREAD
        )


def _run_packed(packed: bytes) -> TaskResult:
    return run_task(*pickle.loads(packed))


def _repeat_notices(from_workers: Connection) -> None:
    with from_workers, contextlib.suppress(EOFError, OSError):
        while True:
            notices.log(NOTICE, "%s", from_workers.recv_bytes().decode())


def _start_worker(from_parent: Connection, to_parent: Connection) -> None:
    class Sender(logging.Handler):
        def emit(self, record: logging.LogRecord) -> None:
            with contextlib.suppress(OSError):
                to_parent.send_bytes(record.getMessage().encode())

    notices.addHandler(Sender())
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent, which stops them all.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    sys.unraisablehook = lambda unraisable: None
    logging.getLogger("wtmaint").addHandler(logging.NullHandler())  # The parent prints warnings.
    threading.Thread(target=_end_with_parent, args=(from_parent,), daemon=True).start()


def _end_with_parent(from_parent: Connection) -> None:
    """When the pipe closes, interrupt the task, so that a training writes its checkpoint."""
    multiprocessing.connection.wait([from_parent])
    _thread.interrupt_main(signal.SIGTERM)
    time.sleep(_SECONDS_TO_CHECKPOINT)
    os._exit(1)
