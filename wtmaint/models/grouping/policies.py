"""The rules. Each answers with the number of turbines to renew next month."""

from dataclasses import dataclass

import numpy as np

from wtmaint.engine.simulator import Observation
from wtmaint.models.grouping.parameters import Chances, Farm, alone, yearly_prices
from wtmaint.models.grouping.scenario import GroupingScenario
from wtmaint.numerics.arrays import Array, Floats, Ints
from wtmaint.numerics.kernel import kernel
from wtmaint.renewals import blocksearch
from wtmaint.renewals.fleet import Kind, build_fleet
from wtmaint.renewals.modified import ModifiedSearch
from wtmaint.renewals.unit import renewal_savings

_BLOCK_CYCLE_MONTHS = 36
_BLOCK_WORK = 3e8


@dataclass(frozen=True)
class Calendar:
    """Renew all turbines in fixed months; under a cap, in lots from those months on."""

    jobs: Ints
    """[step]"""
    interval: int = 0
    first: int = 0

    def __call__(self, observation: Observation) -> Array:
        return np.asarray(self.jobs[observation["elapsed"]])


def calendar(farm: Farm, interval: int, first: int) -> Calendar:
    """Months count from 1, the first year's January. Nothing is done in the farm's first month."""
    since = farm.first_month + np.arange(2, farm.months + 2) - first
    waiting = farm.turbines - farm.cap * (since % interval)
    return Calendar(np.clip(waiting, 0, farm.cap) * (since >= 0), interval, first)


@dataclass(frozen=True)
class CriticalAges:
    """As many as will have reached the month's critical age."""

    ages: Ints
    """[month of a cycle of whole years, from the one in which the farm starts]"""

    def __call__(self, observation: Observation) -> Array:
        month = (observation["elapsed"] + 1) % len(self.ages)
        return _count_old(observation["age"], self.ages[month])


def modified_block(scenario: GroupingScenario) -> Ints:
    """Critical ages from a January."""
    preventive, corrective = (prices.tolist() for prices in yearly_prices(scenario))
    turbine = Kind(scenario.life, 1, preventive, corrective)
    fleet = build_fleet([turbine], scenario.setup_cost, cap=1, horizon=0)
    search = ModifiedSearch(fleet, _BLOCK_CYCLE_MONTHS, shared=False, work=_BLOCK_WORK)
    return np.asarray(search.best([blocksearch.search(fleet, _BLOCK_CYCLE_MONTHS)]).ages[0])


@dataclass(frozen=True)
class Priced:
    """Renew those that gain from it, once their gains add up to more than `needed`."""

    gains: Floats
    """[step, age before it]: what a job is expected to save, less its price."""
    needed: float
    cap: int

    def __call__(self, observation: Observation) -> Array:
        steps, ages = observation["elapsed"], observation["age"]
        return _count_gaining(self.gains, steps, ages, self.needed, self.cap)


def priced(farm: Farm, chances: Chances, share: float, trigger: float) -> Priced:
    worth = renewal_savings(alone(farm, chances, share, sees_failures=False))
    gains = (1 - chances.hazards) * worth - farm.preventive[:, None]
    return Priced(gains, trigger * farm.setup + 1e-9 * float(farm.corrective.max()), farm.cap)


@kernel
def _count_old(ages: Array, critical: Ints) -> Ints:
    counts = np.zeros(len(ages), np.int64)
    for row in range(len(ages)):
        while counts[row] < ages.shape[1] and ages[row, counts[row]] >= critical[row]:
            counts[row] += 1
    return counts


@kernel
def _count_gaining(gains: Floats, steps: Ints, ages: Array, needed: float, cap: int) -> Ints:
    counts = np.zeros(len(ages), np.int64)
    for row in range(len(ages)):
        count, total = 0, 0.0
        while count < cap:
            gain = gains[steps[row], min(ages[row, count], gains.shape[1]) - 1]
            if gain <= 0:
                break
            count, total = count + 1, total + gain
        counts[row] = count if total > needed else 0
    return counts
