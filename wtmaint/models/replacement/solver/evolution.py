"""The paper's genetic and memetic algorithms. A chromosome is the months open for work."""

import itertools
import math
from collections.abc import Iterable, Iterator
from functools import partial

import numpy as np

from wtmaint.numerics.arrays import Ints
from wtmaint.renewals.blocks import best_intervals
from wtmaint.renewals.blocksearch import polished
from wtmaint.renewals.evaluation import cheapest
from wtmaint.renewals.fleet import Fleet
from wtmaint.renewals.opportunities import Months, Opportunities, descend

_LARGEST_POPULATION = 300
_FEWEST_PARENTS = 50
_MUTATED = 0.1
"""About this share of the children have a gene flipped."""
_SEARCHED_AROUND = 10
_PATIENCE = 25
"""Generations without an improvement, after which it stops. The paper stops after 3."""


def evolve(fleet: Fleet, months: int, memetic: bool, seed: int) -> Ints:
    """Both algorithms end with a local search. The memetic one has one in each generation too."""
    space = Opportunities(fleet, months)
    random = np.random.default_rng(seed)
    neighbours = partial(_neighbours, space)

    def ranked(population: Iterable[Months]) -> list[Months]:
        return sorted(set(population), key=lambda chromosome: (space.cost(chromosome), chromosome))

    parents = ranked(_founders(space))[: _LARGEST_POPULATION // 2]
    survivors = max(len(parents), _FEWEST_PARENTS)
    births = min(_LARGEST_POPULATION, 4 * survivors) - survivors
    unimproved = 0
    while unimproved < _PATIENCE:
        children = [_child(parents, months, random) for _ in range(births)]
        population = ranked(parents + children)
        if memetic:
            improved = [ranked(neighbours(one))[0] for one in population[:_SEARCHED_AROUND]]
            population = ranked(population + improved)
        unimproved = 0 if space.cost(population[0]) < space.cost(parents[0]) else unimproved + 1
        parents = population[:survivors]
    finalists = ranked(descend(one, space.cost, neighbours) for one in parents)[:_SEARCHED_AROUND]
    return cheapest(fleet, (polished(fleet, space.plan(one)) for one in finalists))


def _founders(space: Opportunities) -> Iterator[Months]:
    """Even spacings, as frequent as the components would want alone, with or without trips."""
    fleet, months = space.fleet, space.months
    if_free = best_intervals(fleet.without_trips(), 0.0)
    if_paid = best_intervals(fleet, fleet.setup)
    intervals = np.concatenate([if_free, if_paid])
    intervals = np.where(intervals > 0, intervals, months)
    fewest = max(1, months // intervals.max())
    most = min(months, math.ceil(months / intervals.min()) + 1)
    for count in range(fewest, most + 1):
        for offset in range(math.ceil(months / count)):
            spaced = tuple((offset + k * months // count) % months for k in range(count))
            yield space.widened(spaced)


def _child(parents: list[Months], months: int, random: np.random.Generator) -> Months:
    """Cross two parents at one point, and flip a few genes."""
    mother, father = (parents[k] for k in random.integers(len(parents), size=2))
    cut = random.integers(1, months + 1)
    genes = {month for month in mother if month < cut} | {month for month in father if month >= cut}
    flipped = np.flatnonzero(random.random(months) < _MUTATED / months)
    return tuple(sorted(genes ^ set(flipped.tolist())))


def _neighbours(space: Opportunities, chromosome: Months) -> Iterator[Months]:
    """The chromosome with its months moved by one at most.

    With three months or more, either a single one moves, or all move together.
    """
    if len(chromosome) < 3:
        for steps in itertools.product((-1, 0, 1), repeat=len(chromosome)):
            moved = zip(chromosome, steps, strict=True)
            yield tuple(sorted({(month + step) % space.months for month, step in moved}))
        return
    yield chromosome
    for which in [chromosome, *((month,) for month in chromosome)]:
        yield from (space.shifted(chromosome, which, by) for by in (-1, 1))
