"""Run a study's tasks wherever it was told to, and never run a finished one again."""

import logging
import math
import shutil
from collections.abc import Iterator, Mapping
from typing import Any

from wtmaint.engine.montecarlo import in_threads
from wtmaint.runs.study import Context, Task
from wtmaint.runs.tasks import Pool
from wtmaint.runs.workspace import keep, recall

log = logging.getLogger(__name__)


def run_all(
    tasks: Mapping[str, Task], pool: Pool, context: Context, side_by_side: bool = False
) -> Iterator[tuple[str, Any]]:
    """Each task's name and result, as it finishes.

    If the context has a workspace, a result is at once kept there as JSON, under the task's name.
    `side_by_side` lets threads share out the tasks, where no workers do. That suits short ones.
    """
    work = context.workspace
    done = {name: kept for name in tasks if work and (kept := recall(work / f"{name}.json"))}
    if done:
        log.info("%d of %d tasks were finished before", len(done), len(tasks))
    yield from done.items()
    waiting = {name: task for name, task in tasks.items() if name not in done}
    is_threaded = side_by_side and context.workers == 1 and not context.scheduler
    finished = _on_threads(waiting, context) if is_threaded else _in_pool(waiting, pool, context)
    for name, result in finished:
        if work:
            keep(work / f"{name}.json", result)
            shutil.rmtree(work / name, ignore_errors=True)
        yield name, result


def _in_pool(tasks: Mapping[str, Task], pool: Pool, context: Context) -> Iterator[tuple[str, Any]]:
    waiting = list(tasks)[::-1]
    while waiting or pool.busy:
        while waiting and pool.has_room:
            name = waiting.pop()
            workspace = context.workspace and context.workspace / name
            pool.submit(name, tasks[name], context.for_task(None, workspace))
        name, result = pool.next_finished()
        yield name, result.unwrap()


def _on_threads(tasks: Mapping[str, Task], context: Context) -> Iterator[tuple[str, Any]]:
    each = Context(threads=math.ceil(context.threads / max(1, len(tasks))))
    yield from in_threads(lambda name: (name, tasks[name](each)), tasks, context.threads)
