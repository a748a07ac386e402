"""Many episodes, advanced by a month at a time."""

from typing import NamedTuple

import numpy as np
from wtmaint.models.filters.scenario import FiltersScenario

from wtmaint.engine.batches import ArrayBatch, require_under_way, whole_actions
from wtmaint.numerics.arrays import Array, Floats, Ints, Keys
from wtmaint.numerics.kernel import kernel
from wtmaint.numerics.streams import uniform

PARTS, INDICATORS = ("change_cost", "clog_cost"), ("clogs",)


class Filters(NamedTuple):
    future: Keys
    months_left: Ints
    age: Ints
    fitted: Ints
    """How many went before. It numbers the draw, so all policies meet the same n-th filter."""


class FiltersBatch(ArrayBatch):
    def __init__(self, scenario: FiltersScenario, futures: Keys) -> None:
        self.scenario, count = scenario, len(futures)
        self.filters = Filters(futures.copy(), *np.zeros((3, count), np.int64))
        super().__init__(self.filters._asdict(), ("months_left", "age"), len(PARTS + INDICATORS))
        self.restart(np.arange(count), futures)

    def restart(self, slots: Ints, futures: Keys) -> None:
        for values, start in zip(self.filters, (futures, self.scenario.months, 0, 0), strict=True):
            values[slots] = start
        self.ledger[:, slots] = 0

    def step(self, actions: Array) -> None:
        require_under_way(self.filters.months_left)
        changes = whole_actions(actions, self.filters.age.shape, 0, 1, "1 to change it, or 0")
        life, costs = self.scenario.life, (self.scenario.change_cost, self.scenario.clog_cost)
        _advance(self.filters, self.ledger, changes, life.shape, life.scale("months"), costs)


@kernel
def _advance(
    filters: Filters,
    ledger: Floats,
    changes: Ints,
    shape: float,
    scale: float,
    costs: tuple[float, float],
) -> None:
    for row in range(len(changes)):
        if changes[row]:
            ledger[0, row] += costs[0]
            filters.age[row] = 0
            filters.fitted[row] += 1
        filters.age[row] += 1
        luck = uniform(filters.future[row], filters.fitted[row])
        if filters.age[row] >= scale * (-np.log(luck)) ** (1 / shape):
            ledger[1, row] += costs[1]
            ledger[2, row] += 1
            filters.age[row] = 0
            filters.fitted[row] += 1
        filters.months_left[row] -= 1
