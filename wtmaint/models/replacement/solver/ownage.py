"""Critical ages by the month of the year, for units that each decide alone.

This is a coordinate search on the exact cost, so it finds a local optimum.
"""

import numpy as np

from wtmaint.numerics.arrays import Ints
from wtmaint.renewals.evaluation import (
    cheapest,
    fill_rates,
    first_of_cheapest,
    rates_of,
    yearly_cost,
)
from wtmaint.renewals.fleet import NEVER, Fleet, no_work

_AGES_TRIED = 24
_PASSES = 12


def own_ages(fleet: Fleet) -> Ints:
    """[group, month]: one age for the whole year or, if prices have seasons, one a month."""
    ages = _search(fleet)
    if len(fleet.kind) != 2:
        return ages
    # The group that moves first can decide which optimum is reached. Two can each have their turn.
    swapped = fleet._replace(kind=fleet.kind[[1, 0]], size=fleet.size[[1, 0]])
    return first_of_cheapest(fleet, [ages, _search(swapped)[[1, 0]]])


def _search(fleet: Fleet) -> Ints:
    all_year = _improved(fleet, no_work(len(fleet.kind), 1))
    prices = np.concatenate([fleet.preventive, fleet.corrective])
    if not np.ptp(prices, axis=1).any():
        return all_year
    # With one chance a year, the same mean age at renewal needs a critical age half a year lower.
    lowered = np.where(all_year == NEVER, NEVER, np.maximum(1, all_year - 6))
    in_one_month = (np.where(np.arange(12) == month, lowered, NEVER) for month in range(12))
    found = []
    for start in (all_year.repeat(12, axis=1), cheapest(fleet, in_one_month)):
        ages = _improved(fleet, start)
        # Changing one age at a time cannot move the whole pattern to another season.
        rotated = cheapest(fleet, (np.roll(ages, months, axis=1) for months in range(12)))
        found.append(_improved(fleet, rotated))
    return cheapest(fleet, found)


def _improved(fleet: Fleet, start: Ints) -> Ints:
    """Search each critical age in turn: over a wide grid, and then twice around its best value."""
    groups, period = start.shape
    # The pattern is written out over a finite life. `planned` is a view of the months that count.
    ages = np.ascontiguousarray(start[:, np.arange(max(fleet.horizon, period)) % period])
    planned = ages[:, : fleet.horizon or period]
    failing, renewed = rates_of(fleet, planned)

    def set_age(group: int, month: int, age: int) -> float:
        """Change the plan, and return its cost."""
        ages[group, month::period] = age
        fill_rates(fleet, fleet.kind[group], planned[group], failing[group], renewed[group])
        return yearly_cost(fleet, failing, renewed)

    best = yearly_cost(fleet, failing, renewed)
    for _ in range(_PASSES):
        cost_before = best
        for month, group in np.ndindex(period, groups):
            kind = fleet.kind[group]
            oldest = min(float(fleet.oldest[kind]), 4 * float(fleet.mean_life[kind]))
            chosen = int(ages[group, month])
            for spacing in (None, 4, 1):
                for age in _candidates(chosen, spacing, oldest):
                    cost = set_age(group, month, age)
                    if cost < best * (1 - 1e-10):
                        chosen, best = age, cost
            set_age(group, month, chosen)
        if best >= cost_before * (1 - 1e-9):
            break
    return ages[:, :period].copy()


def _candidates(around: int, spacing: int | None, oldest: float) -> list[int]:
    """Ages `spacing` apart on both sides of one, or without a spacing the wide grid."""
    if spacing is None:
        grid = np.geomspace(1, oldest, _AGES_TRIED).round().astype(int)
        return [NEVER, *dict.fromkeys(grid.tolist())]
    near = range(around - 3 * spacing, around + 4 * spacing, spacing)
    return [age for age in near if 1 <= age <= oldest]
