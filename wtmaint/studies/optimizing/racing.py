"""Rank candidates on paired futures, and spend the episodes on the close contenders.

A race is successive halving (Karnin, Koren and Somekh, 2013). Its episodes are shared equally
among its rounds. After each round the worse half drops out, and so does any candidate that the
leader clearly beats. A short heat comes first, which removes only those that are clearly beaten.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from wtmaint.engine.statistics import margin, standard_error
from wtmaint.numerics.arrays import Floats, Ints
from wtmaint.studies.optimizing.axes import Point

_CLEARLY = 1.5
"""A lead of this many 95% margins ends a rival's race. One margin is too few for so many tests."""
_LEAST_DOUBT = 0.1
"""A lead's margin is at least this share of the leader's own. Otherwise a spare part would seem a
sure loss, until the first future in which it is needed."""
_CAUTION = 2.0
"""In standard errors."""


@dataclass(frozen=True)
class Result:
    """How a candidate did, future by future."""

    merits: Floats
    """More is better."""
    slacks: Sequence[Floats] = ()
    """For each requirement. It is met if their mean is not negative."""
    draws: Ints | None = None
    """Each future's draw of the uncertain inputs."""

    def shortfall(self, caution: float = 0.0) -> float:
        """How far it misses the requirements, if each mean is so many standard errors too good."""
        missed = [caution * standard_error(each, self.draws) - each.mean() for each in self.slacks]
        return float(np.nan_to_num(missed, nan=math.inf).clip(0).sum())


class Arena(Protocol):
    """Where candidates are played."""

    @property
    def spent(self) -> int:
        """The episodes played so far."""

    def play(self, points: Sequence[Point], futures: range) -> dict[Point, Result]:
        """The results on the numbered futures, for those points that can be played.

        A point that has played the first of these futures plays only the rest.
        """


@dataclass
class Races:
    """Runs races, each on futures that no earlier one has used."""

    arena: Arena
    fewest: int
    """The fewest futures on which a candidate is judged."""
    used: int = 0

    def run(self, points: Sequence[Point], episodes: int, survivors: int) -> list[Point]:
        """The points that can be played, best first. Halving stops at so many `survivors`."""
        running = list(dict.fromkeys(points))
        dropped: list[Point] = []
        end = self.arena.spent + episodes
        first = self.used
        while running and (left := end - self.arena.spent) >= self.fewest * len(running):
            rounds = 1 + max(0, math.ceil(math.log2(len(running) / survivors)))
            more = max(self.fewest, left // (rounds * len(running)))
            is_heat = self.used == first and more >= 2 * self.fewest
            self.used += self.fewest if is_heat else more
            results = self.arena.play(running, range(first, self.used))
            ranked = ranking(results)
            beaten = _clearly_beaten(results)
            kept = len(ranked) if is_heat else max(survivors, math.ceil(len(ranked) / 2))
            running = [point for point in ranked if point not in beaten][:kept]
            dropped = [point for point in ranked if point not in running] + dropped
            if len(running) == 1:
                break
        return running + dropped


def ranking(results: Mapping[Point, Result]) -> list[Point]:
    """Best first. Those that meet the requirements come before those that do not.

    Noise hides whether a close one does. So each point gets the best of its places under a plain,
    a cautious and a hopeful reading, which keeps both the safe and the promising near the top.
    """
    orders = [_order(results, caution) for caution in (0, _CAUTION, -_CAUTION)]
    return list(dict.fromkeys(point for place in zip(*orders, strict=True) for point in place))


def _order(results: Mapping[Point, Result], caution: float) -> list[Point]:
    return sorted(results, key=lambda p: (results[p].shortfall(caution), -results[p].merits.mean()))


def _clearly_beaten(results: Mapping[Point, Result]) -> set[Point]:
    """Those far behind the best point that surely meets the requirements."""
    safe = [result for result in results.values() if not result.shortfall(_CAUTION)]
    if not safe:
        return set()
    leader = max(safe, key=lambda result: result.merits.mean())
    least = _LEAST_DOUBT * margin(leader.merits, leader.draws)
    leads = {point: leader.merits - result.merits for point, result in results.items()}
    return {
        point
        for point, lead in leads.items()
        if lead.mean() > _CLEARLY * max(margin(lead, leader.draws), least)
    }
