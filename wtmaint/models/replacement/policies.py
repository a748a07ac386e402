"""The two forms of a solved policy. Each answers True for the units that are to be renewed."""

from dataclasses import dataclass, field

import numpy as np

from wtmaint.engine.simulator import Observation
from wtmaint.numerics.arrays import Array, Ints


@dataclass(frozen=True)
class Origin:
    """How a policy was found, for the report."""

    rule: str = ""
    settings: dict[str, object] = field(default_factory=dict)
    by_cycle: dict[int, tuple[float, float]] = field(default_factory=dict)
    """For each length in months: the best cost found, and a bound on block plans or NaN."""

    @property
    def is_optimised(self) -> bool:
        return self.rule not in ("", "never", "calendar")


@dataclass(frozen=True)
class Plan:
    """Each unit is renewed when it has reached its group's critical age for the month.

    That covers every rule but the joint one: a block is a critical age of 1, and no work is NEVER.
    """

    kind: Ints
    size: Ints
    ages: Ints
    """[group, month of the cycle]"""
    origin: Origin = field(default_factory=Origin)

    @property
    def months(self) -> int:
        return int(self.ages.shape[1])

    def critical(self, step: int) -> Ints:
        """[unit]"""
        return self.ages[:, step % self.months].repeat(self.size)

    def __call__(self, observation: Observation) -> Array:
        month = (observation["elapsed"] - 1) % self.months
        if (month == month[0]).all():
            month = month[:1]
        critical = self.ages[:, month].T.astype(np.int32).repeat(self.size, axis=1)
        return np.asarray(observation["age"] >= critical)


@dataclass(frozen=True)
class JointRule:
    """A table for one or two units, whose last age stands for all older ones."""

    table: Array
    """[month of the cycle, first age, second age]: bit 0 renews the first, and bit 1 the second."""
    origin: Origin = field(default_factory=Origin)

    @property
    def months(self) -> int:
        return len(self.table)

    def __call__(self, observation: Observation) -> Array:
        ages, month = observation["age"], (observation["elapsed"] - 1) % self.months
        first = np.minimum(ages[:, 0], self.table.shape[1] - 1)
        second = np.minimum(ages[:, 1], self.table.shape[2] - 1) if ages.shape[1] > 1 else 1
        return np.asarray(
            self.table[month, first, second][:, None] & np.array([1, 2])[: ages.shape[1]] > 0
        )
