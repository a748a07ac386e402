"""Play a policy through many futures, on a pool of threads."""

import contextvars
import functools
import math
import threading
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import Any, TypeVar

import numpy as np
import pandas as pd

from wtmaint.engine.memory import fresh
from wtmaint.engine.simulator import Batch, Policy, Simulator
from wtmaint.numerics.arrays import Floats, Ints, Keys
from wtmaint.numerics.keys import Stream, keys_of_episodes

Item = TypeVar("Item")
Answer = TypeVar("Answer")

_abandoned = contextvars.ContextVar("abandoned", default=threading.Event())  # noqa: B039


@dataclass(frozen=True)
class Episodes:
    """The results of playing a policy."""

    parts: Floats
    """[episode, part of the objective]"""
    indicators: Floats
    """The mean of each, over the episodes."""
    readings: Floats
    """[stop, figure, episode], where `Readings` were asked for."""
    tables: dict[str, pd.DataFrame]
    """Those of the simulator's `tally`, where they were asked for."""
    draws: Ints | None = None
    """Each episode's draw of the uncertain inputs, if any were drawn."""

    @property
    def objective(self) -> Floats:
        return np.asarray(self.parts.sum(axis=1))


@dataclass(frozen=True)
class Readings:
    """Figures to take of a batch, [figure, episode], after each of some numbers of steps."""

    after: Sequence[int]
    """In order; the last is the episode's length. If there are none, it is read at its end."""
    read: Callable[[Batch], Floats]


def play(
    simulator: Simulator,
    policy: Policy,
    episodes: int,
    stream: Stream,
    threads: int = 1,
    advance: Callable[[int], None] = lambda episodes: None,
    readings: Readings | None = None,
    with_tables: bool = False,
    first: int = 0,
) -> Episodes:
    """Play `episodes` futures of a stream, from number `first`. No figure depends on `threads`."""
    simulator = simulator.for_scoring(policy)
    part_count = len(simulator.parts)
    parts = np.empty((episodes, part_count))

    def play_chunk(rows: slice) -> tuple[Batch, Floats]:
        """Fills in its rows of `parts`, and returns its batch and its readings."""
        numbers = first + np.arange(rows.start, rows.stop)
        batch, taken = play_batch(simulator, policy, numbers, stream, readings)
        parts[rows] = batch.ledger[:part_count].T
        advance(len(numbers))
        return batch, taken

    tally = simulator.tally() if with_tables else None
    sums = []
    read = []
    for batch, taken in in_threads(play_chunk, _chunks(episodes, simulator.chunk), threads):
        sums.append(batch.ledger[part_count:].sum(axis=1))
        read.append(taken)
        if tally:
            tally.add(batch)
        del batch  # Free it before the next one is made.
    means = np.sum(sums, axis=0) / episodes
    return Episodes(parts, means, np.concatenate(read, axis=2), tally.tables() if tally else {})


def play_batch(
    simulator: Simulator, policy: Policy, numbers: Ints, stream: Stream, readings: Readings | None
) -> tuple[Batch, Floats]:
    """The batch of these episodes when it is over, and its readings."""
    batch = simulator.batch(keys_of_episodes(simulator.scenario.seed, stream, numbers))
    policy = fresh(policy)
    abandoned = _abandoned.get()
    steps = 0
    taken = []
    for stop in readings.after if readings and readings.after else [simulator.steps]:
        while steps < stop and not abandoned.is_set():
            steps += simulator.advance(batch, policy, stop - steps)
        taken.append(readings.read(batch) if readings else np.empty((0, 0)))
    return batch, np.array(taken)


def first_scored_keys(simulator: Simulator, count: int) -> Keys:
    """The keys of the first episodes that are scored."""
    return keys_of_episodes(simulator.scenario.seed, Stream.SCORING, np.arange(count))


class _ByIdentity(dict[int, Any]):
    """Answers by a policy's `id`. A copy starts empty, because those ids mean nothing to it."""

    def __reduce__(self) -> tuple[type, tuple[()]]:
        return _ByIdentity, ()


def once_a_policy(method: Callable[[Item, Policy], Answer]) -> Callable[[Item, Policy], Answer]:
    """Have a simulator keep a method's answer for each policy, which need not have a hash."""

    @functools.wraps(method)
    def recall(simulator: Item, policy: Policy) -> Answer:
        name = f"{method.__name__}_known"
        known: dict[int, tuple[Policy, Answer]] = vars(simulator).setdefault(name, _ByIdentity())
        if id(policy) not in known:
            known[id(policy)] = policy, method(simulator, policy)
        return known[id(policy)][1]

    return recall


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
        # Do not wait, because a thread may be deep in a first compilation.
        pool.shutdown(wait=False, cancel_futures=True)


def _chunks(episodes: int, most: int) -> list[slice]:
    """Near-equal slices; an even number of them, so that two threads finish together."""
    count = 1 if episodes <= most // 2 else min(episodes, 2 * math.ceil(episodes / (2 * most)))
    edges = [episodes * k // count for k in range(count + 1)]
    return [slice(edges[k], edges[k + 1]) for k in range(count)]
