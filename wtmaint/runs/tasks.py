"""What every pool of tasks does, wherever the tasks run."""

import logging
import queue
import threading
import traceback
from abc import ABC, abstractmethod
from collections.abc import Hashable
from concurrent.futures import Future
from dataclasses import dataclass, field
from typing import Any

import cloudpickle

from wtmaint.inputs.errors import InputError
from wtmaint.runs.logs import listening
from wtmaint.runs.study import Context, Task

log = logging.getLogger(__name__)


@dataclass
class TaskResult:
    """What a task returned or raised, and what it warned of."""

    value: Any = None
    error: BaseException | None = None
    warnings: list[str] = field(default_factory=list)

    def unwrap(self) -> Any:
        """The value; or raise the error."""
        if self.error:
            raise self.error
        return self.value


def run_task(task: Task, context: Context) -> TaskResult:
    result = TaskResult()

    def collect(record: logging.LogRecord) -> None:
        # A cluster's worker may run other tasks on its other threads.
        if record.levelno >= logging.WARNING and record.thread == thread:
            result.warnings.append(record.getMessage())

    thread = threading.get_ident()
    with listening(collect):
        try:
            result.value = task(context)
        except Exception as error:
            error.add_note(f"In the task:\n{traceback.format_exc()}")  # Pickling drops tracebacks.
            result.error = error
    return result


def pack(task: Task, context: Context) -> bytes:
    """The task, for another process."""
    try:
        packed: bytes = cloudpickle.dumps((task, context))
    except Exception as error:  # A user's object may raise anything as it is pickled.
        hint = "Define it at the top level of an importable module, or use one worker."
        raise InputError(f"a policy cannot be sent to a worker: {error}", hint=hint) from error
    return packed


class Pool(ABC):
    """Runs tasks, and hands them back as they finish. Submit only while it `has_room`."""

    def __init__(self) -> None:
        self.busy = 0
        self._finished: queue.SimpleQueue[tuple[Hashable, Future[TaskResult]]] = queue.SimpleQueue()

    @property
    def has_room(self) -> bool:
        return self.busy < self.capacity()

    def submit(self, key: Hashable, task: Task, context: Context) -> None:
        self._watch(key, self._launch(key, task, context))
        self.busy += 1

    def next_finished(self) -> tuple[Any, TaskResult]:
        """Wait for a task, and return its key and its result."""
        result = None
        while result is None:
            key, future = self._finished.get()
            result = self._collect(key, future)
        self.busy -= 1
        return key, result

    def close(self) -> None:  # noqa: B027
        """Stop whatever is still running."""

    @abstractmethod
    def capacity(self) -> int:
        """How many tasks it takes at a time."""

    @abstractmethod
    def _launch(self, key: Hashable, task: Task, context: Context) -> Future[TaskResult]: ...

    def _collect(self, key: Hashable, future: Future[TaskResult]) -> TaskResult | None:
        """The result of a finished future, or None if its task has been started again."""
        return future.result()

    def _watch(self, key: Hashable, future: Future[TaskResult]) -> None:
        future.add_done_callback(lambda done: self._finished.put((key, done)))


def received(future: Future[TaskResult]) -> TaskResult:
    """The result of a task that ran in another process, whose warnings are repeated in this one."""
    if error := future.exception():
        return TaskResult(error=error)
    result = future.result()
    for warning in result.warnings:
        log.warning("%s", warning)
    return result
