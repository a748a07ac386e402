"""The chance that a component has reached each state, exactly or by Monte Carlo.

A component makes one draw a week, and moves on one state with its stage's hazard. Chances are
kept cumulatively, in three columns: worn (degraded or worse), severe (critical or worse), failed.
"""

from typing import NamedTuple

import numpy as np

from wtmaint.lifetimes.weibull import Lifetime
from wtmaint.models.inspection.scenario import Component, InspectionScenario
from wtmaint.numerics.arrays import Floats, Ints
from wtmaint.numerics.kernel import inlined, kernel
from wtmaint.numerics.keys import Stream, keys_of_episodes
from wtmaint.numerics.streams import branch, uniform

NORMAL, DEGRADED, CRITICAL, FAILED = range(4)
STATES = ("normal", "degraded", "critical", "failed")
_WALKS_AT_ONCE = 10_000  # Ctrl-C is noticed between kernel calls.

Chances = tuple[float, float, float]


class Wear(NamedTuple):
    """Each array has a row for each component."""

    onset_hazard: Floats
    """[component, age]: the chance of leaving the normal state in that week."""
    after_onset: Floats
    """[component, draws since leaving it, column]"""
    table: Floats
    """[component, row_start[age when last known normal] + draws since then, column]"""
    row_start: Ints
    depth: int
    """The most draws in a row of `table`, but for the row of age 0, which is whole."""
    by_age: bool
    """Chances depend on age alone: a clean inspection teaches nothing."""


def build_wear(scenario: InspectionScenario) -> Wear:
    span, depth = scenario.weeks + 2, scenario.table_depth
    by_age = scenario.belief == "age"
    lengths = [span] + [min(depth + 1, span - age) for age in range(1, 1 if by_age else span)]
    row_start = np.concatenate([[0], np.cumsum(lengths)])
    count = len(scenario.components)
    onset_hazard, after_onset = np.empty((count, span)), np.empty((count, span, 3))
    table = np.empty((count, row_start[-1], 3))
    walks = scenario.probabilities.monte_carlo
    keys = keys_of_episodes(scenario.seed, Stream.ESTIMATION, np.arange(count))

    for unit, component in enumerate(scenario.components):
        hazards, following = stages(component, span)
        onset_hazard[unit] = hazards[NORMAL]
        if walks and not by_age:
            after_onset[unit] = estimate(hazards, following, following[NORMAL], walks, keys[unit])
        else:
            after_onset[unit] = recursion(hazards, following, following[NORMAL])
        if walks and by_age:
            table[unit] = estimate(hazards, following, NORMAL, walks, keys[unit])
        else:
            _tabulate(onset_hazard[unit], after_onset[unit], row_start, table[unit])
    return Wear(onset_hazard, after_onset, table, row_start, depth, by_age)


def weekly_hazard(life: Lifetime, weeks: int) -> Floats:
    """The chance of moving on, by the whole weeks already spent in a state."""
    scale = np.float64(life.scale("weeks"))
    with np.errstate(all="ignore"):
        hazard: Floats = life.shape * (np.arange(weeks) / scale) ** (life.shape - 1) / scale
        if life.shape < 1:  # The rate at time 0 is infinite.
            hazard[0] = -np.expm1(-(scale**-life.shape))
    return np.fmin(hazard, 1.0)


def stages(component: Component, weeks: int) -> tuple[Floats, Ints]:
    """For each state, the hazard of leaving it, and the state that follows."""
    hazards, following = np.zeros((4, weeks)), np.full(4, FAILED)
    laws = {DEGRADED: component.degraded, CRITICAL: component.critical, FAILED: component.failed}
    state = NORMAL
    for reached, life in laws.items():
        if life:
            hazards[state], following[state] = weekly_hazard(life, weeks), reached
            state = reached
    return hazards, following


@kernel
def recursion(hazards: Floats, following: Ints, start: int) -> Floats:
    """The exact chances, by the number of draws since entering the state `start`."""
    span = hazards.shape[1]
    reached = np.zeros((span, 3))
    reached[:, :start] = 1.0
    entering = np.zeros(span)
    entering[0] = 1.0
    state = start
    while state != FAILED:
        stay, leaving = 1.0, np.zeros(span)
        for spent in range(span - 1):
            leaves = stay * hazards[state, spent]
            stay -= leaves
            for entered in range(span - 1 - spent):
                leaving[entered + spent + 1] += entering[entered] * leaves
        for column in range(state, following[state]):
            reached[:, column] = np.minimum(np.cumsum(leaving), 1.0)
        entering, state = leaving, following[state]
    return reached


def estimate(hazards: Floats, following: Ints, start: int, walks: int, key: np.uint64) -> Floats:
    """The same chances as `recursion`, as shares of simulated components."""
    arrivals = np.zeros((hazards.shape[1], 3))
    for first in range(0, walks, _WALKS_AT_ONCE):
        _walk(hazards, following, start, key, first, min(first + _WALKS_AT_ONCE, walks), arrivals)
    arrivals[0, :start] = walks
    return np.asarray(arrivals.cumsum(axis=0) / walks)


@kernel
def _walk(
    hazards: Floats,
    following: Ints,
    start: int,
    key: np.uint64,
    first: int,
    last: int,
    arrivals: Floats,
) -> None:
    """Take components through their states, a draw a week, and count when they reach each."""
    for walk in range(first, last):
        walk_key, state, spent = branch(key, walk), start, 0
        for draw in range(1, len(arrivals)):
            if state == FAILED:
                break
            if uniform(walk_key, draw) < hazards[state, spent]:
                for column in range(state, following[state]):
                    arrivals[draw, column] += 1
                state, spent = following[state], 0
            else:
                spent += 1


@kernel
def _tabulate(hazard: Floats, after_onset: Floats, row_start: Ints, table: Floats) -> None:
    """A normal component either leaves that state at its next draw, or is normal a week older."""
    for age in range(len(row_start) - 2, 0, -1):
        row, older = row_start[age], row_start[age + 1]
        table[row] = 0.0
        for draws in range(1, older - row):
            for column in range(3):
                table[row + draws, column] = (
                    hazard[age] * after_onset[draws - 1, column]
                    + (1 - hazard[age]) * table[older + draws - 1, column]
                )
    # The row of age 0 is longer than the next, so it is summed over the week of onset.
    span, stay = len(hazard), 1.0
    table[:span] = 0.0
    for onset in range(span - 1):
        for draws in range(onset + 1, span):
            for column in range(3):
                table[draws, column] += (
                    stay * hazard[onset] * after_onset[draws - 1 - onset, column]
                )
        stay *= 1 - hazard[onset]


@inlined
def tabulated(wear: Wear, unit: int, normal_at: int, draws: int) -> Chances:
    """The chances `draws` draws after being found normal at an age, within the table's depth."""
    cell = np.uint64(wear.row_start[np.uint64(normal_at)] + draws)  # Unsigned indexing is faster.
    return wear.table[unit, cell, 0], wear.table[unit, cell, 1], wear.table[unit, cell, 2]


@inlined
def chances(wear: Wear, unit: int, normal_at: int, draws: int) -> Chances:
    """The same at any depth: the first draws are taken one by one, until the table has the rest."""
    worn = severe = failed = 0.0
    stay = 1.0
    while draws > wear.depth and normal_at > 0:
        leaves = stay * wear.onset_hazard[unit, normal_at]
        normal_at, draws, stay = normal_at + 1, draws - 1, stay - leaves
        worn += leaves
        severe += leaves * wear.after_onset[unit, draws, 1]
        failed += leaves * wear.after_onset[unit, draws, 2]
    rest = tabulated(wear, unit, normal_at, draws)
    return worn + stay * rest[0], severe + stay * rest[1], failed + stay * rest[2]
