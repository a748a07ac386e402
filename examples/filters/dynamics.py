"""One oil filter, a month at a time.

The state is the filter's age. Its life is Weibull, and hidden. In each month:

1. The policy sees the age, and may change the filter, at `change_cost`.
2. The filter grows a month older. If it reaches its life it clogs, and is changed at `clog_cost`.

The objective is the sum of both costs over the horizon.
"""

from typing import NamedTuple

import numpy as np

from wtmaint.authoring import (
    Array,
    ArrayBatch,
    Floats,
    Ints,
    Keys,
    LedgerEntry,
    indicator,
    kernel,
    part,
    require_under_way,
    uniform,
    whole_actions,
)

from .parameters import Parameters


class Entry(LedgerEntry):
    CHANGE_COST = part()
    CLOG_COST = part()
    CLOGS = indicator()


class State(NamedTuple):
    """Each array has a row for each episode."""

    episode_key: Keys
    months_left: Ints
    age: Ints
    changes: Ints
    """Filters used up so far. It numbers the draw, so every policy meets the same n-th filter."""


class FiltersBatch(ArrayBatch):
    def __init__(self, parameters: Parameters, episode_keys: Keys) -> None:
        count = len(episode_keys)
        self.parameters = parameters
        self.filters = State(episode_keys.copy(), *np.zeros((3, count), np.int64))
        super().__init__(self.filters._asdict(), seen=("months_left", "age"), entries=len(Entry))
        self.restart(np.arange(count), episode_keys)

    def restart(self, slots: Ints, episode_keys: Keys) -> None:
        self.filters.episode_key[slots] = episode_keys
        self.filters.months_left[slots] = self.parameters.months
        self.filters.age[slots] = self.parameters.first_age
        self.filters.changes[slots] = 0
        self.ledger[:, slots] = 0

    def step(self, actions: Array) -> None:
        require_under_way(self.filters.months_left)
        change = whole_actions(actions, self.filters.age.shape, 0, 1, "1 to change it, or 0")
        _step_month(self.parameters, self.filters, self.ledger, change)


@kernel
def _step_month(parameters: Parameters, filters: State, ledger: Floats, change: Ints) -> None:
    for row in range(len(change)):
        if change[row]:
            ledger[Entry.CHANGE_COST, row] += parameters.change_cost
            filters.age[row] = 0
            filters.changes[row] += 1
        filters.age[row] += 1
        draw = uniform(filters.episode_key[row], filters.changes[row])
        # The first filter is known to have outlived its age at the start.
        outlived = parameters.first_age if filters.changes[row] == 0 else 0
        hazard = (outlived / parameters.scale_months) ** parameters.shape - np.log(draw)
        life = parameters.scale_months * hazard ** (1 / parameters.shape)
        if filters.age[row] >= life:
            ledger[Entry.CLOG_COST, row] += parameters.clog_cost
            ledger[Entry.CLOGS, row] += 1
            filters.age[row] = 0
            filters.changes[row] += 1
        filters.months_left[row] -= 1
