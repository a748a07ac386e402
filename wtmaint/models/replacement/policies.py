"""The two forms of a solved policy. Each answers True for the units that are to be renewed."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from wtmaint.engine.rules import Settings
from wtmaint.engine.simulator import Observation, Policy
from wtmaint.models.replacement.scenario import MONTHS_PLANNED
from wtmaint.numerics.arrays import Array, Ints

JOINT_ACTIONS = ("neither", "first", "second", "both")
NEITHER, FIRST, SECOND, BOTH = range(len(JOINT_ACTIONS))
"""Which units a joint rule renews. `FIRST` and `SECOND` are bits, and `BOTH` is their sum."""
UNIT_BITS = np.array([FIRST, SECOND])
NEARLY_NEW = 1
"""The lowest age of a unit that has not just failed. A single unit's partner always has it."""


class CycleResult(NamedTuple):
    """What a solver found for one length of cycle. Either may be NaN."""

    cost: float
    block_bound: float


@dataclass(frozen=True)
class Origin:
    """How a policy was found, for the report."""

    rule: str = ""
    settings: Settings = field(default_factory=dict)
    by_cycle: Mapping[int, CycleResult] = field(default_factory=dict)
    """By the length in months of each cycle that was tried."""

    @property
    def is_optimised(self) -> bool:
        return self.rule not in ("", "never", "calendar")


@dataclass(frozen=True)
class Plan:
    """Each unit is renewed when it has reached its group's critical age for the month.

    That covers every rule but the joint one. `renewals.fleet` explains the groups.
    """

    kind: Ints
    size: Ints
    ages: Ints
    """[group, month of the cycle]"""
    origin: Origin = field(default_factory=Origin)

    @property
    def months(self) -> int:
        return int(self.ages.shape[1])

    def critical_ages(self, step: int) -> Ints:
        """[unit]"""
        return self.ages[:, step % self.months].repeat(self.size)

    def __call__(self, observation: Observation) -> Array:
        month = (observation["elapsed"] - 1) % self.months
        if (month == month[0]).all():  # Then one row of critical ages serves all episodes.
            month = month[:1]
        critical = self.ages[:, month].T.astype(np.int32).repeat(self.size, axis=1)
        return np.asarray(observation["age"] >= critical)


@dataclass(frozen=True)
class JointRule:
    """A table of actions for one or two units, whose last age stands for all older ones."""

    table: Array
    """[month of the cycle, first unit's age, second unit's age]"""
    origin: Origin = field(default_factory=Origin)

    @property
    def months(self) -> int:
        return len(self.table)

    def __call__(self, observation: Observation) -> Array:
        month = (observation["elapsed"] - 1) % self.months
        units = observation["age"].shape[1]
        oldest = np.array(self.table.shape[1 : 1 + units]) - 1
        ages = np.minimum(observation["age"], oldest)
        actions = self.table[month, ages[:, 0], ages[:, 1] if units == 2 else NEARLY_NEW]
        return np.asarray((actions[:, None] & UNIT_BITS[:units]) > 0)


def to_arrays(policy: Policy) -> dict[str, Array] | None:
    """What a policy's file holds. None if its spelling is enough to bring it back."""
    if isinstance(policy, JointRule):
        return {"table": policy.table}
    if isinstance(policy, Plan) and policy.origin.rule not in ("never", "calendar"):
        return {"kind": policy.kind, "size": policy.size, "ages": policy.ages}
    return None


def from_arrays(arrays: Mapping[str, Array], unit_kinds: Ints) -> Plan | JointRule:
    """The inverse of `to_arrays`. It checks them, because the kernels check no bounds."""
    if "table" in arrays:
        table = arrays["table"]
        is_table = table.dtype == np.uint8 and table.ndim == 3 and min(table.shape[1:]) >= 2
        if not is_table or table.max() > BOTH:
            raise ValueError("`table` is not a joint rule")
        return JointRule(table)
    kind, size, ages = (arrays[name].astype(np.int64) for name in ("kind", "size", "ages"))
    fits = np.array_equal(kind.repeat(size), unit_kinds) and ages.shape[:-1] == kind.shape
    if not fits or ages.min() < 1 or ages.shape[1] > MONTHS_PLANNED:
        raise ValueError("the plan is not for these units")
    return Plan(kind, size, ages)
