"""Plans of fixed intervals, which need not fit the year: `calendar`, and ignoring the seasons."""

import math
from collections.abc import Iterator

import numpy as np

from wtmaint.models.replacement.scenario import MONTHS_PLANNED
from wtmaint.numerics.arrays import Ints
from wtmaint.renewals.blocks import no_blocks
from wtmaint.renewals.evaluation import cost_of
from wtmaint.renewals.fleet import NEVER, Fleet

_MULTIPLES = np.array([1, 2, 3, 4, 6, 12])


def calendar(fleet: Fleet, interval: int, first: int | None) -> Ints:
    """Everything every `interval` months; under a cap, a campaign a month while they fit."""
    if first is None and not fleet.horizon:
        options = (calendar(fleet, interval, k + 1) for k in range(math.gcd(interval, 12)))
        return min(options, key=lambda ages: cost_of(fleet, ages))
    ages = no_blocks(len(fleet.kind), fleet.horizon or interval)
    for group, campaign in enumerate(fleet.campaigns()):
        start = (first or interval) - 1 + campaign
        if campaign < interval:
            ages[group, start if fleet.horizon else start % interval :: interval] = 1
    return ages


def common_intervals(flat: Fleet) -> Iterator[Ints]:
    """For constant costs: a trip every so many months, which each group joins every so often."""
    monthly, kinds = flat.block_costs(), np.arange(len(flat.density))
    idle, campaigns = flat.corrective[:, 0] / flat.mean_life, flat.campaigns()
    for base in range(1, int(min(MONTHS_PLANNED, 3 * flat.mean_life.max())) + 1):
        yield calendar(flat, base, base)
        multiples = _MULTIPLES[base * _MULTIPLES <= MONTHS_PLANNED]
        choice = monthly[:, base * multiples - 1].argmin(axis=1)
        pays = monthly[kinds, base * multiples[choice] - 1] < idle
        months = base * math.lcm(*multiples[choice[pays]])
        if months <= MONTHS_PLANNED:
            ages = no_blocks(len(flat.kind), months)
            for group in np.flatnonzero(pays[flat.kind] & (campaigns < base)):
                ages[group, campaigns[group] :: base * multiples[choice[flat.kind[group]]]] = 1
            yield ages


def in_an_average_month(fleet: Fleet, ages: Ints) -> Ints:
    """A plan made without the seasons could start in any month. Take the one nearest their mean."""
    options = [np.roll(ages, k, axis=1) for k in range(math.gcd(ages.shape[1], 12))]
    costs = np.array([cost_of(fleet, option) for option in options])
    return options[int(np.abs(costs - costs.mean()).round(9).argmin())]


def shortest_repeat(ages: Ints, step: int) -> Ints:
    """The same plan, cut and turned by multiples of `step` months to be short and start early."""
    months = ages.shape[1]
    if (ages == NEVER).all():
        return no_blocks(len(ages), step)
    repeats = (k for k in range(step, months, step) if months % k == 0)
    ages = ages[:, : next((k for k in repeats if (ages == np.roll(ages, k, axis=1)).all()), months)]
    turns = (np.roll(ages, -k, axis=1) for k in range(0, ages.shape[1], step))
    return min(turns, key=lambda turn: (turn == NEVER).all(axis=0).tolist())
