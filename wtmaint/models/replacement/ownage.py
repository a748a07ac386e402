"""Critical ages by the month of the year, for units that each decide alone."""

import numpy as np

from wtmaint.numerics.arrays import Ints
from wtmaint.renewals.evaluation import cost_of, fill, rates_of, yearly_cost
from wtmaint.renewals.fleet import NEVER, Fleet

_AGES_TRIED = 24
_PASSES = 12


def own_ages(fleet: Fleet) -> Ints:
    """[group, month]: one age for the whole year or, where prices have seasons, one a month."""
    ages = _improved(fleet, np.full((len(fleet.kind), 1), NEVER))
    if not np.ptp(np.concatenate([fleet.preventive, fleet.corrective]), axis=1).any():
        return ages
    # From the same age all year, and from that age in the one best month.
    once = [
        np.where(np.arange(12) == month, np.maximum(1, ages - 6 * (ages != NEVER)), NEVER)
        for month in range(12)
    ]
    starts = [ages.repeat(12, axis=1), min(once, key=lambda ages: cost_of(fleet, ages))]
    found = []
    for start in starts:
        turns = (np.roll(ages, k, axis=1) for ages in [_improved(fleet, start)] for k in range(12))
        found.append(_improved(fleet, min(turns, key=lambda ages: cost_of(fleet, ages))))
    return min(found, key=lambda ages: cost_of(fleet, ages))


def _improved(fleet: Fleet, start: Ints) -> Ints:
    """Try each age in turn over a wide grid and near its value, by the exact cost."""
    period = start.shape[1]
    ages = np.ascontiguousarray(start[:, np.arange(max(fleet.horizon, period)) % period])
    planned = ages[:, : fleet.horizon or period]
    rates = rates_of(fleet, planned)

    def cost_with(group: int, month: int, age: int) -> float:
        ages[group, month::period] = age
        fill(fleet, fleet.kind[group], planned[group], rates.failing[group], rates.renewed[group])
        return yearly_cost(fleet, *rates)

    best = yearly_cost(fleet, *rates)
    for _ in range(_PASSES):
        before = best
        for month, group in np.ndindex(period, len(ages)):
            kind, chosen = fleet.kind[group], int(ages[group, month])
            oldest = min(fleet.oldest[kind], 4 * fleet.mean_life[kind])
            grid = [NEVER, *np.geomspace(1, oldest, _AGES_TRIED).round().astype(int).tolist()]
            for step in (0, 4, 1):
                near = [age for k in range(-3, 4) if 1 <= (age := chosen + k * step) <= oldest]
                for age in dict.fromkeys(near if step else grid):
                    if (cost := cost_with(group, month, age)) < best * (1 - 1e-10):
                        chosen, best = age, cost
            cost_with(group, month, chosen)
        if best >= before * (1 - 1e-9):
            break
    return ages[:, :period].copy()
