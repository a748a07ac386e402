"""The paper's genetic and memetic algorithms. A chromosome is the months open for work."""

import itertools
import math
from collections.abc import Iterable, Iterator

import numpy as np

from wtmaint.numerics.arrays import Ints
from wtmaint.renewals.blocksearch import (
    Months,
    Opportunities,
    descend,
    own_intervals,
    polished,
)
from wtmaint.renewals.evaluation import cost_of
from wtmaint.renewals.fleet import Fleet

_POPULATION = 300
_MUTATED = 0.1
"""About this share of the children have a gene flipped."""
_SEARCHED_AROUND = 10
_PATIENCE = 25
"""Generations without a better best. The paper stops after 3."""


def evolve(fleet: Fleet, months: int, memetic: bool, seed: int) -> Ints:
    """The genetic algorithm looks around its best at the end, and the memetic one in each round."""
    space, random = Opportunities(fleet, months), np.random.default_rng(seed)

    def fittest(population: Iterable[Months]) -> list[Months]:
        return sorted(set(population), key=lambda chromosome: (space.cost(chromosome), chromosome))

    def best_neighbours(population: list[Months]) -> list[Months]:
        return [fittest(_neighbours(space, one))[0] for one in population[:_SEARCHED_AROUND]]

    parents = fittest(_founders(space))[: _POPULATION // 2]
    size, unimproved = max(len(parents), _POPULATION // 6), 0
    while unimproved < _PATIENCE:
        children = [
            _child(parents, months, random) for _ in range(min(_POPULATION, 4 * size) - size)
        ]
        population = fittest(parents + children)
        if memetic:
            population = fittest(population + best_neighbours(population))
        unimproved = 0 if space.cost(population[0]) < space.cost(parents[0]) else unimproved + 1
        parents = population[:size]
    ends = [descend(one, space.cost, lambda now: _neighbours(space, now)) for one in parents]
    plans = (polished(fleet, space.plan(one)) for one in fittest(ends)[:_SEARCHED_AROUND])
    return min(plans, key=lambda ages: cost_of(fleet, ages))


def _founders(space: Opportunities) -> Iterator[Months]:
    """Evenly spaced, as often as the components would want by themselves, with or without trips."""
    fleet, months = space.fleet, space.months
    free = fleet._replace(corrective=fleet.corrective - fleet.setup)
    wanted = np.concatenate([own_intervals(free, 0.0)[0], own_intervals(fleet, fleet.setup)[0]])
    wanted = np.where(wanted > 0, wanted, months)
    for count in range(
        max(1, months // wanted.max()), min(months, math.ceil(months / wanted.min()) + 1) + 1
    ):
        for offset in range(math.ceil(months / count)):
            yield space.widened(
                tuple((offset + k * months // count) % months for k in range(count))
            )


def _child(parents: list[Months], months: int, random: np.random.Generator) -> Months:
    mother, father = (parents[k] for k in random.integers(len(parents), size=2))
    cut = random.integers(1, months + 1)
    genes = {month for month in mother if month < cut} | {month for month in father if month >= cut}
    return tuple(
        sorted(genes ^ set(np.flatnonzero(random.random(months) < _MUTATED / months).tolist()))
    )


def _neighbours(space: Opportunities, chromosome: Months) -> Iterator[Months]:
    """Each month moved by one at most; of three or more, one moves or all do."""
    if len(chromosome) < 3:
        for steps in itertools.product((-1, 0, 1), repeat=len(chromosome)):
            moved = zip(chromosome, steps, strict=True)
            yield tuple(sorted({(month + step) % space.months for month, step in moved}))
        return
    yield chromosome
    for which in [chromosome, *((month,) for month in chromosome)]:
        yield from (space.shifted(chromosome, which, by) for by in (-1, 1))
