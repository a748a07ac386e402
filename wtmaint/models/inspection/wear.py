"""The chance that a component has reached each state, exactly or by Monte Carlo.

A component makes one draw a week, and moves on one state with the hazard of its stage. Its
"onset" is the draw at which it stops being normal.

The chances are kept cumulatively, in one column for each of three levels of wear: worn (degraded
or worse), severe (critical or worse) and broken (failed).
"""

from typing import NamedTuple

import numpy as np

from wtmaint.lifetimes.weibull import Lifetime
from wtmaint.models.inspection.scenario import Component, InspectionScenario
from wtmaint.numerics.arrays import Floats, Ints
from wtmaint.numerics.kernel import inlined, kernel
from wtmaint.numerics.keys import Stream, keys_of_episodes
from wtmaint.numerics.streams import branch, uniform

STATES = ("normal", "degraded", "critical", "failed")
NORMAL, DEGRADED, CRITICAL, FAILED = range(len(STATES))

LEVELS = 3
WORN, SEVERE, BROKEN = range(LEVELS)
"""A component in state `s` has reached the levels below `s`."""

_WHOLE_ROW_EVERY = 32
_WALKS_AT_ONCE = 10_000  # Ctrl-C is noticed between kernel calls.

LevelChances = tuple[float, float, float]
"""The chances of being worn, severe and broken."""


class Wear(NamedTuple):
    """The components' chances of wear, tabulated for the whole horizon."""

    onset_hazard: Floats
    """[component, age]: the chance of leaving the normal state in that week."""
    after_onset: Floats
    """[component, draws since the onset, level]"""
    table: Floats
    """[component, row_start[age when last known to be normal] + draws since then, level]"""
    row_start: Ints
    depth: int
    """The draws that every row of `table` covers. Some rows, such as age 0's, cover the horizon."""
    by_age: bool
    """Whether the chances depend on age alone, so that a clean inspection teaches nothing."""


def build_wear(scenario: InspectionScenario, depth: int) -> Wear:
    span = scenario.weeks + 2
    by_age = scenario.belief == "age"
    ages = np.arange(1 if by_age else span)
    # Exact values look up many long waits, so a single component has further whole rows.
    is_whole = ages % _WHOLE_ROW_EVERY == 0 if len(scenario.components) == 1 else ages == 0
    row_lengths = np.where(is_whole, span - ages, np.minimum(depth + 1, span - ages))
    row_start = np.concatenate([[0], row_lengths.cumsum()])

    count = len(scenario.components)
    onset_hazard = np.empty((count, span))
    after_onset = np.empty((count, span, LEVELS))
    table = np.empty((count, row_start[-1], LEVELS))
    walks = scenario.probabilities.monte_carlo
    keys = keys_of_episodes(scenario.seed, Stream.ESTIMATION, np.arange(count))
    for unit, component in enumerate(scenario.components):
        hazards, next_state = _stages(component, span)
        onset_hazard[unit] = hazards[NORMAL]
        first_worn = next_state[NORMAL]
        if walks and not by_age:
            after_onset[unit] = _estimate(hazards, next_state, first_worn, walks, keys[unit])
        else:
            after_onset[unit] = _convolve_stages(hazards, next_state, first_worn)
        if walks and by_age:
            table[unit] = _estimate(hazards, next_state, NORMAL, walks, keys[unit])
        else:
            _tabulate_new(onset_hazard[unit], after_onset[unit], table[unit])
            _tabulate_used(onset_hazard[unit], after_onset[unit], row_start, table[unit])
    return Wear(onset_hazard, after_onset, table, row_start, depth, by_age)


@inlined
def tabulated(wear: Wear, unit: int, normal_at: int, draws: int) -> LevelChances:
    """The chances `draws` draws after being normal at an age. The table must cover that many."""
    cell = np.uint64(wear.row_start[np.uint64(normal_at)] + draws)  # Unsigned indexing is faster.
    table = wear.table
    return table[unit, cell, WORN], table[unit, cell, SEVERE], table[unit, cell, BROKEN]


@inlined
def at_any_depth(wear: Wear, unit: int, normal_at: int, draws: int) -> LevelChances:
    """As `tabulated`, but the first draws are taken one by one until the table covers the rest."""
    worn = severe = broken = 0.0
    still_normal = 1.0
    while draws > wear.depth and draws >= wear.row_start[normal_at + 1] - wear.row_start[normal_at]:
        onset = still_normal * wear.onset_hazard[unit, normal_at]
        still_normal -= onset
        normal_at += 1
        draws -= 1
        worn += onset
        severe += onset * wear.after_onset[unit, draws, SEVERE]
        broken += onset * wear.after_onset[unit, draws, BROKEN]
    rest = tabulated(wear, unit, normal_at, draws)
    return (
        worn + still_normal * rest[WORN],
        severe + still_normal * rest[SEVERE],
        broken + still_normal * rest[BROKEN],
    )


def _weekly_hazard(life: Lifetime, weeks: int) -> Floats:
    """The chance of moving on, by the whole weeks already spent in a state."""
    scale = np.float64(life.scale("weeks"))
    with np.errstate(all="ignore"):
        hazard: Floats = life.shape * (np.arange(weeks) / scale) ** (life.shape - 1) / scale
        if life.shape < 1:  # The rate at time 0 is infinite, so use the week's exact chance.
            hazard[0] = -np.expm1(-(scale**-life.shape))
    return np.fmin(hazard, 1.0)


def _stages(component: Component, weeks: int) -> tuple[Floats, Ints]:
    """For each state, the weekly hazard of leaving it, and the state that comes next."""
    hazards = np.zeros((len(STATES), weeks))
    next_state = np.full(len(STATES), FAILED)
    laws = {DEGRADED: component.degraded, CRITICAL: component.critical, FAILED: component.failed}
    state = NORMAL
    for reached, life in laws.items():
        if life:
            hazards[state] = _weekly_hazard(life, weeks)
            next_state[state] = reached
            state = reached
    return hazards, next_state


@kernel
def _convolve_stages(hazards: Floats, next_state: Ints, start: int) -> Floats:
    """[draws since entering the state `start`, level]: the exact chances."""
    span = hazards.shape[1]
    reached = np.zeros((span, LEVELS))
    reached[:, :start] = 1.0
    entering = np.zeros(span)
    entering[0] = 1.0
    state = start
    while state != FAILED:
        stays = 1.0
        leaving = np.zeros(span)
        for spent in range(span - 1):
            leaves = stays * hazards[state, spent]
            stays -= leaves
            for entered in range(span - 1 - spent):
                leaving[entered + spent + 1] += entering[entered] * leaves
        for level in range(state, next_state[state]):
            reached[:, level] = np.minimum(np.cumsum(leaving), 1.0)
        entering = leaving
        state = next_state[state]
    return reached


def _estimate(hazards: Floats, next_state: Ints, start: int, walks: int, key: np.uint64) -> Floats:
    """The same chances as `_convolve_stages`, as shares of `walks` simulated components."""
    arrivals = np.zeros((hazards.shape[1], LEVELS))
    for first in range(0, walks, _WALKS_AT_ONCE):
        _walk(hazards, next_state, start, key, first, min(first + _WALKS_AT_ONCE, walks), arrivals)
    arrivals[0, :start] = walks
    return np.asarray(arrivals.cumsum(axis=0) / walks)


@kernel
def _walk(
    hazards: Floats,
    next_state: Ints,
    start: int,
    key: np.uint64,
    first: int,
    last: int,
    arrivals: Floats,
) -> None:
    """Take components through their states, and count the draws at which they reach each level."""
    for walk in range(first, last):
        walk_key = branch(key, walk)
        state = start
        spent = 0
        for draw in range(1, len(arrivals)):
            if state == FAILED:
                break
            if uniform(walk_key, draw) < hazards[state, spent]:
                for level in range(state, next_state[state]):
                    arrivals[draw, level] += 1
                state = next_state[state]
                spent = 0
            else:
                spent += 1


@kernel
def _tabulate_new(hazard: Floats, after_onset: Floats, table: Floats) -> None:
    """Fill the row of age 0, by summing over the week of the onset."""
    span = len(hazard)
    still_normal = 1.0
    table[:span] = 0.0
    for onset in range(span - 1):
        chance = still_normal * hazard[onset]
        for draws in range(onset + 1, span):
            for level in range(LEVELS):
                table[draws, level] += chance * after_onset[draws - 1 - onset, level]
        still_normal *= 1 - hazard[onset]


@kernel
def _tabulate_used(hazard: Floats, after_onset: Floats, row_start: Ints, table: Floats) -> None:
    """Fill the other rows, from the oldest age down.

    A normal component either has its onset at the next draw, or is normal and a week older.
    """
    span = len(hazard)
    longest = 0
    for age in range(1, len(row_start) - 1):
        longest = max(longest, row_start[age + 1] - row_start[age])
    # The recursion needs every row at the longest length, though the table may keep less of it.
    # With the levels side by side in flat arrays, one draw is `LEVELS` cells.
    cells = table.reshape(-1)
    if_onset = after_onset.reshape(-1)
    row = np.zeros(longest * LEVELS)
    older_row = np.zeros(longest * LEVELS)
    for age in range(len(row_start) - 2, 0, -1):
        row, older_row = older_row, row
        onset = hazard[age]
        after_first_draw = row[LEVELS : min(longest, span - age) * LEVELS]
        for cell in range(len(after_first_draw)):
            after_first_draw[cell] = onset * if_onset[cell] + (1 - onset) * older_row[cell]
        kept = cells[row_start[age] * LEVELS : row_start[age + 1] * LEVELS]
        for cell in range(len(kept)):
            kept[cell] = row[cell]
