"""The paper's linear program for the joint rule, which is a check on value iteration.

Its variables are the long-run frequencies of each state and action. It minimises their cost, given
that each state is left as often as it is entered.
"""

import itertools
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.optimize import linprog

from wtmaint.models.replacement.policies import BOTH, FIRST, JOINT_ACTIONS, NEITHER, SECOND
from wtmaint.models.replacement.solver.joint import Pair
from wtmaint.numerics.arrays import Array, Bools, Floats, Ints

_TOTAL_FREQUENCY = 1e4
"""The frequencies add up to this and not to 1, to lift them far above the solver's tolerance."""
_VISITED_ABOVE = 1e-6


class Choices(NamedTuple):
    """[variable]: a state, and an action in it."""

    month: Ints
    first_age: Ints
    second_age: Ints
    action: Ints

    @property
    def renews_first(self) -> Bools:
        return (self.action & FIRST) > 0

    @property
    def renews_second(self) -> Bools:
        return (self.action & SECOND) > 0


def table_by_lp(pair: Pair) -> Array:
    """The table of the joint rule that is cheapest in the long run."""
    choices = _allowed_choices(pair)
    cost = _costs(pair, choices)
    # One balance is implied by the others. The sum of the frequencies takes its place.
    system = sparse.vstack([np.ones((1, len(cost))), _balances(pair, choices)[1:]])
    totals = np.zeros(system.shape[0])
    totals[0] = _TOTAL_FREQUENCY
    solved = linprog(cost / (cost.max() or 1), A_eq=system, b_eq=totals, method="highs-ipm")
    if solved.x is None:
        raise RuntimeError(f"HiGHS did not solve the LP: {solved.message}")

    frequency = np.zeros((*pair.table_shape, len(JOINT_ACTIONS)))
    frequency[tuple(choices)] = solved.x
    table = frequency.argmax(axis=-1).astype(np.uint8)
    is_visited = frequency.sum(axis=-1) > _VISITED_ABOVE
    # The LP says nothing of states that it never visits. They renew what younger states do.
    for a, b in np.ndindex(table.shape[1:]):
        if_younger = table[:, max(a - 1, 0), b] | table[:, a, max(b - 1, 0)]
        if not pair.both_at_once:
            if_younger[if_younger == BOTH] = SECOND
        table[:, a, b] = np.where(is_visited[:, a, b], table[:, a, b], if_younger)
    return np.asarray(table)


def _allowed_choices(pair: Pair) -> Choices:
    grid = np.indices((*pair.table_shape, len(JOINT_ACTIONS)))
    every = Choices._make(axis.ravel() for axis in grid)
    allowed = np.isfinite(_costs(pair, every))
    allowed &= ~(every.renews_first & (every.first_age == 0))
    allowed &= ~(every.renews_second & (every.second_age == 0))
    allowed &= (every.action != BOTH) | pair.both_at_once
    return Choices._make(column[allowed] for column in every)


def _costs(pair: Pair, choices: Choices) -> Floats:
    month = choices.month
    first_failed, second_failed = choices.first_age == 0, choices.second_age == 0
    jobs = np.where(choices.renews_first, pair.first.preventive[month], 0)
    jobs += np.where(choices.renews_second, pair.second.preventive[month], 0)
    failures = np.where(first_failed, pair.first.corrective[month], 0)
    failures += np.where(second_failed, pair.second.corrective[month], 0)
    needs_trip = (choices.action != NEITHER) & ~first_failed & ~second_failed
    return np.asarray(jobs + failures + pair.setup * needs_trip)


def _balances(pair: Pair, choices: Choices) -> sparse.csr_array:
    """[state, variable]: how often a choice leaves the state, less how often it enters it."""
    shape = pair.table_shape
    count = len(choices.action)
    states = [np.ravel_multi_index((choices.month, choices.first_age, choices.second_age), shape)]
    flows = [np.ones(count)]
    next_month = (choices.month + 1) % 12
    first_outcomes = _outcomes(pair.first.hazard, choices.first_age, choices.renews_first)
    second_outcomes = _outcomes(pair.second.hazard, choices.second_age, choices.renews_second)
    for (a, chance_a), (b, chance_b) in itertools.product(first_outcomes, second_outcomes):
        states.append(np.ravel_multi_index((next_month, a, b), shape))
        flows.append(-chance_a * chance_b)
    variables = np.tile(np.arange(count), len(flows))
    return sparse.coo_array((np.concatenate(flows), (np.concatenate(states), variables))).tocsr()


def _outcomes(hazard: Floats, age: Ints, is_renewed: Bools) -> list[tuple[Ints, Floats]]:
    """A unit's age next month and its chance: if it fails, and if it does not."""
    age = np.where(is_renewed, 0, age)
    older = np.minimum(age + 1, len(hazard) - 1)
    return [(np.zeros_like(age), hazard[age]), (older, 1 - hazard[age])]
