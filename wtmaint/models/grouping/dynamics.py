"""A month of a batch of farms: the policy names a number, turbines fail, the oldest are renewed."""

from typing import NamedTuple

import numpy as np

from wtmaint.engine.batches import ArrayBatch, require_under_way, whole_actions
from wtmaint.lifetimes.renewal import LONGEST_LIFE, whole_life
from wtmaint.models.grouping.parameters import Farm
from wtmaint.numerics.arrays import Array, Floats, Ints, Keys
from wtmaint.numerics.kernel import inlined, kernel
from wtmaint.numerics.streams import branch, uniform

PARTS = ("corrective_cost", "preventive_cost", "setup_cost")
INDICATORS = ("failures", "preventive_jobs", "trips")
CORRECTIVE, PREVENTIVE, SETUP, FAILURES, JOBS, TRIPS = range(6)


class Farms(NamedTuple):
    """The first four are observed. Each farm's turbines are kept in order, the oldest first."""

    elapsed: Ints
    month: Ints
    """The next one, from 1 for January."""
    months_left: Ints
    age: Array
    """[episode, place]: next month's, if the turbine does not fail."""
    life: Array
    """[episode, place]: the age at which it will fail."""
    turbine: Array
    """[episode, place]: its number."""
    lives: Array
    """[episode, turbine]: lives so far, which number the next one's draw."""
    future: Keys


class GroupingBatch(ArrayBatch):
    def __init__(self, farm: Farm, episode_keys: Keys) -> None:
        counters = np.zeros((3, len(episode_keys)), np.int64)
        grids = np.zeros((4, len(episode_keys), farm.turbines), np.int32)
        self.farm, self.farms = farm, Farms._make([*counters, *grids, episode_keys.copy()])
        super().__init__(self.farms._asdict(), Farms._fields[:4], len(PARTS) + len(INDICATORS))
        self.restart(np.arange(len(episode_keys)), episode_keys)

    def step(self, actions: Array) -> None:
        require_under_way(self.farms.months_left)
        jobs = as_jobs(actions, len(self.farms.future), self.farm)
        _advance(self.farm, self.farms, self.ledger, jobs)

    def restart(self, slots: Ints, episode_keys: Keys) -> None:
        farms = self.farms
        farms.future[slots], self.ledger[:, slots] = episode_keys, 0.0
        farms.elapsed[slots], farms.months_left[slots] = 0, self.farm.months
        farms.month[slots] = (self.farm.first_month + 1) % 12 + 1
        _begin(self.farm, farms, slots)
        farms.turbine[slots] = order = np.argsort(-farms.age[slots], axis=1, kind="stable")
        for grid in (farms.age, farms.life):
            grid[slots] = np.take_along_axis(grid[slots], order, axis=1)


def as_jobs(actions: Array, rows: int, farm: Farm) -> Ints:
    """A policy's answer, cut down to the cap."""
    named = whole_actions(actions, (rows,), 0, farm.turbines, "the number of turbines to renew")
    return np.minimum(named, farm.cap)


@kernel
def _advance(farm: Farm, farms: Farms, ledger: Floats, jobs: Ints) -> None:
    ages, lives, turbines = farms.age, farms.life, farms.turbine
    renewed, months = np.empty(farm.turbines, np.int32), len(farm.preventive)
    for row in range(len(jobs)):
        # Those that go on close ranks, and the renewed join at the back: no sorting is needed.
        kept = failures = served = 0
        for place in range(farm.turbines):
            age, life, turbine = ages[row, place], lives[row, place], turbines[row, place]
            if age >= life or served < jobs[row]:
                renewed[failures + served] = turbine
                failures += age >= life
                served += age < life
            else:
                ages[row, kept], lives[row, kept], turbines[row, kept] = age + 1, life, turbine
                kept += 1
        for place in range(kept, farm.turbines):
            turbines[row, place] = turbine = renewed[place - kept]
            ages[row, place], lives[row, place] = 1, _life(farm, farms, row, turbine, 0)

        step, trips, weight = farms.elapsed[row], int(jobs[row] > 0), 1 / (farm.turbines * months)
        ledger[CORRECTIVE, row] += weight * failures * farm.corrective[step]
        ledger[PREVENTIVE, row] += weight * jobs[row] * farm.preventive[step]
        ledger[SETUP, row] += weight * (failures + trips) * farm.setup
        ledger[FAILURES, row] += 12 / months * failures
        ledger[JOBS, row] += 12 / months * served
        ledger[TRIPS, row] += 12 / months * trips
        farms.elapsed[row] += 1
        farms.months_left[row] -= 1
        farms.month[row] = farms.month[row] % 12 + 1


@kernel
def _begin(farm: Farm, farms: Farms, rows: Ints) -> None:
    for row in rows:
        for turbine in range(farm.turbines):
            farms.lives[row, turbine] = 0
            age = max(farm.first_ages[turbine], 0)
            life = _life(farm, farms, row, turbine, age)
            farms.life[row, turbine] = life if farm.first_ages[turbine] >= 0 else 1
            luck = uniform(branch(farms.future[row], turbine), LONGEST_LIFE)  # No life's number.
            farms.age[row, turbine] = 1 + age + int(luck * life) * farm.starts_at_random


@inlined
def _life(farm: Farm, farms: Farms, row: int, turbine: int, age: int) -> int:
    luck = uniform(branch(farms.future[row], turbine), farms.lives[row, turbine])
    farms.lives[row, turbine] += 1
    return whole_life(farm.shape, farm.scale, age, luck)
