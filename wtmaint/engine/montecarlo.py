"""Play a policy through many futures, on a pool of threads."""

import contextvars
import threading
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from wtmaint.engine.protocols import Policy, Problem
from wtmaint.numerics.arrays import Floats
from wtmaint.numerics.streams import Stream, futures

Item = TypeVar("Item")
Answer = TypeVar("Answer")

_abandoned = contextvars.ContextVar("abandoned", default=threading.Event())  # noqa: B039


@dataclass(frozen=True)
class Episodes:
    """What a policy came to: each episode's parts of the objective, and the indicators' means."""

    parts: Floats
    indicators: Floats

    @property
    def objective(self) -> Floats:
        return np.asarray(self.parts.sum(axis=1))


def play(
    problem: Problem,
    policy: Policy,
    episodes: int,
    stream: Stream,
    threads: int = 1,
    advance: Callable[[int], None] = lambda episodes: None,
) -> Episodes:
    """Play the first `episodes` futures of a stream. No figure depends on `threads`."""
    problem, width = problem.for_scoring(policy), len(problem.parts)
    parts = np.empty((episodes, width))

    def play_chunk(rows: slice) -> Floats:
        batch = problem.batch(
            futures(problem.scenario.seed, stream, np.arange(rows.start, rows.stop))
        )
        abandoned, left = _abandoned.get(), problem.steps
        while left and not abandoned.is_set():
            left -= problem.advance(batch, policy, left)
        parts[rows] = batch.ledger[:width].T
        advance(rows.stop - rows.start)
        return np.asarray(batch.ledger[width:].sum(axis=1))

    totals = list(in_threads(play_chunk, _chunks(episodes, problem.chunk), threads))
    return Episodes(parts, np.sum(totals, axis=0) / episodes)


def in_threads(
    work: Callable[[Item], Answer], items: Iterable[Item], threads: int
) -> Iterator[Answer]:
    """`map`, in order. After Ctrl-C or an error, episodes under way stop at their next step."""
    if threads == 1:
        yield from map(work, items)
        return
    abandoned = threading.Event()
    pool = ThreadPoolExecutor(threads, initializer=_abandoned.set, initargs=(abandoned,))
    try:
        yield from pool.map(work, items)
    finally:
        abandoned.set()
        # No waiting: a thread may be deep in a first compilation.
        pool.shutdown(wait=False, cancel_futures=True)


def _chunks(episodes: int, most: int) -> list[slice]:
    """Near-equal slices; an even number of them, so that two threads finish together."""
    count = 1 if episodes <= most // 2 else 2 * -(-episodes // (2 * most))
    edges = [episodes * k // count for k in range(count + 1)]
    return [slice(edges[k], edges[k + 1]) for k in range(count)]
