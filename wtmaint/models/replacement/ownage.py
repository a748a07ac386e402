"""Critical ages by the month of the year, for units that each decide alone."""

import numpy as np

from wtmaint.models.replacement.evaluation import fill, rates_of, yearly_cost
from wtmaint.models.replacement.fleet import NEVER, Fleet
from wtmaint.numerics.arrays import Ints

_AGES_TRIED = 24
_PASSES = 12


def own_ages(fleet: Fleet, seasons: bool) -> Ints:
    """[group, month]: first one age for the whole year, and then, with `seasons`, one a month.

    Each age in turn is tried over a wide grid and near its value, by the exact cost.
    """
    months = fleet.horizon or (12 if seasons else 1)
    ages = np.full((len(fleet.kind), months), NEVER)
    rates = rates_of(fleet, ages)
    best = yearly_cost(fleet, *rates)

    def cost_with(group: int, when: slice, age: int) -> float:
        ages[group, when] = age
        fill(fleet, fleet.kind[group], ages[group], rates.failing[group], rates.renewed[group])
        return yearly_cost(fleet, *rates)

    def improve(group: int, when: slice) -> float:
        oldest = min(fleet.oldest[fleet.kind[group]], 4 * fleet.mean_life[fleet.kind[group]])
        chosen, cost = int(ages[group, when][0]), best
        for reach in (None, 4, 1):
            trials = [NEVER, *np.geomspace(1, oldest, _AGES_TRIED).round().astype(int).tolist()]
            if reach:
                trials = [age for k in range(-3, 4) if 1 <= (age := chosen + k * reach) <= oldest]
            for age in dict.fromkeys(trials):
                if (trial := cost_with(group, when, age)) < cost * (1 - 1e-10):
                    chosen, cost = age, trial
        return cost_with(group, when, chosen)

    for spans in [[slice(None)], [slice(month, None, 12) for month in range(min(12, months))]][
        : 1 + seasons
    ]:
        for _ in range(_PASSES):
            before = best
            for when in spans:
                for group in range(len(ages)):
                    best = improve(group, when)
            if best >= before * (1 - 1e-9):
                break
    return ages[:, :12]
