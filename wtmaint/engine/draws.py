"""Play policies in a scenario whose inputs are uncertain: a simulator for each draw of them."""

from collections.abc import Callable, Sequence

import numpy as np
import pandas as pd

from wtmaint.engine.memory import fresh
from wtmaint.engine.montecarlo import Episodes, Readings, in_threads, play, play_batch
from wtmaint.engine.scenario import Scenario
from wtmaint.engine.simulator import Batch, Policy, Simulator
from wtmaint.engine.uncertain import Design, drawing
from wtmaint.numerics.arrays import Floats, Ints
from wtmaint.numerics.keys import Stream, keys_of_episodes

Build = Callable[[Scenario], Simulator]


def play_drawn(
    simulator: Simulator,
    build: Build,
    policies: Sequence[Policy],
    episodes: int,
    stream: Stream,
    threads: int = 1,
    advance: Callable[[int], None] = lambda episodes: None,
    readings: Readings | None = None,
    with_tables: bool = False,
    first: int = 0,
) -> list[Episodes]:
    """As `play` for each policy, but with the scenario's uncertain inputs drawn too.

    `simulator` is that of the stated scenario, for which the policies were made. `build` makes
    that of a drawn scenario, which all the policies share.
    """
    if not simulator.scenario.uncertain:
        return [
            play(
                simulator, policy, episodes, stream, threads, advance, readings, with_tables, first
            )
            for policy in policies
        ]
    design = Design(simulator.given_scenario, stream)
    draws = design.draws_of(first + episodes)[first:]
    chunks = _chunks(draws, simulator.chunk)

    def play_chunk(rows: Ints) -> list[tuple[Batch, Floats]]:
        drawn = build(design.drawn(int(draws[rows[0]])))
        numbers = first + rows
        played = []
        for policy in policies:
            played.append(play_batch(drawn.for_scoring(policy), policy, numbers, stream, readings))
            advance(len(numbers))
        return played

    gatherers = [_Gatherer(simulator, episodes, with_tables) for _ in policies]
    with drawing():
        for rows, played in zip(chunks, in_threads(play_chunk, chunks, threads), strict=True):
            for gatherer, (batch, taken) in zip(gatherers, played, strict=True):
                gatherer.add(rows, batch, taken)
    return [gatherer.episodes(np.concatenate(chunks), draws) for gatherer in gatherers]


def trace_drawn(
    simulator: Simulator, build: Build, policy: Policy, episodes: int
) -> dict[str, pd.DataFrame]:
    """The trace of the first scored episodes, each under its own draw of the inputs."""
    design = Design(simulator.given_scenario)
    draws = design.draws_of(episodes)
    pieces: dict[str, list[pd.DataFrame]] = {}
    with drawing():
        for numbers in _chunks(draws, episodes):
            drawn = build(design.drawn(int(draws[numbers[0]])))
            keys = keys_of_episodes(simulator.scenario.seed, Stream.SCORING, numbers)
            for stem, table in drawn.trace(fresh(policy), keys).items():
                if "episode" in table or stem not in pieces:  # Such a table is of episode 0.
                    pieces.setdefault(stem, []).append(_renumbered(table, numbers))
    return {stem: _in_order(pd.concat(tables)) for stem, tables in pieces.items()}


class _Gatherer:
    """Collects one policy's batches, which come in the order of the draws."""

    def __init__(self, simulator: Simulator, episodes: int, with_tables: bool) -> None:
        self._parts = np.empty((episodes, len(simulator.parts)))
        self._sums = np.zeros(len(simulator.indicators))
        self._readings: list[Floats] = []
        self._tally = simulator.tally() if with_tables else None

    def add(self, rows: Ints, batch: Batch, readings: Floats) -> None:
        parts, indicators = np.split(batch.ledger, [self._parts.shape[1]])
        self._parts[rows] = parts.T
        self._sums += indicators.sum(axis=1)
        self._readings.append(readings)
        if self._tally:
            self._tally.add(batch)

    def episodes(self, order: Ints, draws: Ints) -> Episodes:
        """`order` has the episodes' rows as they were added."""
        readings = np.concatenate(self._readings, axis=2)
        if readings.size:
            readings = readings[..., order.argsort()]
        tallied = self._tally.tables() if self._tally else {}
        tables = {stem: _in_order(_renumbered(table, order)) for stem, table in tallied.items()}
        return Episodes(self._parts, self._sums / len(order), readings, tables, draws)


def _chunks(draws: Ints, most: int) -> list[Ints]:
    """The episodes' rows, in groups of one draw and of at most `most`."""
    by_draw = np.split(
        np.argsort(draws, kind="stable"), np.unique_counts(draws).counts.cumsum()[:-1]
    )
    return [chunk for own in by_draw for chunk in np.array_split(own, -(-len(own) // most))]


def _renumbered(table: pd.DataFrame, numbers: Ints) -> pd.DataFrame:
    if "episode" not in table:
        return table
    return table.assign(episode=numbers[table["episode"].to_numpy(int)])


def _in_order(table: pd.DataFrame) -> pd.DataFrame:
    if "episode" not in table:
        return table
    return table.sort_values("episode", kind="stable", ignore_index=True)
