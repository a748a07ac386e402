"""Where cells and jobs run: in this process, in local ones, or on a cluster."""

import contextlib
import queue
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from typing import Any

from wtmaint.runs.study import Context

Task = Callable[[Context], Any]
"""Picklable, and the same in its result wherever and however often it runs."""
Launch = Callable[[Task, Context], Future[Any]]


class Pool:
    """Hands back tasks as they finish. Callers submit while it `has_room`, and no sooner."""

    def __init__(self, launch: Launch, capacity: Callable[[], int]) -> None:
        self._launch, self._capacity = launch, capacity
        self._finished: queue.SimpleQueue[tuple[Any, Future[Any]]] = queue.SimpleQueue()
        self.busy = 0

    @property
    def has_room(self) -> bool:
        return self.busy < self._capacity()

    def submit(self, key: Any, task: Task, context: Context) -> None:
        self.busy += 1
        self._launch(task, context).add_done_callback(lambda done: self._finished.put((key, done)))

    def next_finished(self) -> tuple[Any, Future[Any]]:
        self.busy -= 1
        return self._finished.get()


@contextlib.contextmanager
def open_pool(context: Context) -> Iterator[Pool]:
    if context.scheduler:
        from wtmaint.runs.cluster import Cluster

        with contextlib.closing(Cluster(context.scheduler)) as cluster:
            yield Pool(cluster.launch, cluster.capacity)
    elif context.workers > 1:
        from wtmaint.runs.workers import Workers

        with contextlib.closing(Workers(context.workers)) as workers:
            yield Pool(workers.launch, lambda: context.workers)
    else:
        yield Pool(_run_here, lambda: 1)


def _run_here(task: Task, context: Context) -> Future[Any]:
    future: Future[Any] = Future()
    try:
        future.set_result(task(context))
    except Exception as error:
        future.set_exception(error)
    return future
