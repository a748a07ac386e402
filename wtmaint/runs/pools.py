"""Choose where a study's cells or jobs run: in this process, in local ones, or on a cluster."""

import contextlib
import importlib.util
from collections.abc import Hashable
from concurrent.futures import Future
from typing import Any

from wtmaint.inputs.errors import InputError, Place
from wtmaint.runs.study import Context, Task
from wtmaint.runs.tasks import Pool, TaskResult, run_task
from wtmaint.runs.workers import Workers


def open_pool(context: Context) -> contextlib.closing[Pool]:
    if not context.scheduler:
        return contextlib.closing(Workers(context.workers) if context.workers > 1 else _InProcess())
    if not importlib.util.find_spec("distributed"):
        place = Place(f"--scheduler {context.scheduler}")
        hint = "Install it with: pip install 'wtmaint[cluster]'"
        raise InputError("Dask is not installed", place, hint)
    from wtmaint.runs.cluster import Cluster  # Dask, which is an extra

    return contextlib.closing(Cluster(context.scheduler))


class _InProcess(Pool):
    def capacity(self) -> int:
        return 1

    def _launch(self, key: Hashable, task: Task, context: Context) -> Future[Any]:
        future: Future[TaskResult] = Future()
        future.set_result(run_task(task, context))
        return future
