"""A month of a batch of farms: its failures show, the policy acts, and the next month comes."""

from typing import NamedTuple

import numpy as np
from scipy.special import gammainccinv

from wtmaint.engine.batches import ArrayBatch, require_under_way, switches
from wtmaint.lifetimes.renewal import whole_life
from wtmaint.models.replacement.scenario import ReplacementScenario
from wtmaint.numerics.arrays import Array, Bools, Floats, Ints, Keys
from wtmaint.numerics.kernel import inlined, kernel
from wtmaint.numerics.streams import branch, uniform
from wtmaint.renewals.fleet import NEVER, Fleet

PARTS = ("corrective_cost", "preventive_cost", "setup_cost")
INDICATORS = ("failures", "preventive_jobs", "trips")
CORRECTIVE, PREVENTIVE, SETUP, FAILURES, JOBS, TRIPS = range(6)


class Units(NamedTuple):
    setup: float
    cap: int
    is_settled: bool
    """The farm has run for long already, and is not new."""
    first_month: int
    """From 0 for January."""
    kind: Ints
    """[unit]; the rest are by kind."""
    shape: Floats
    scale: Floats
    preventive: Floats
    corrective: Floats
    """Without the set-up."""


class Farms(NamedTuple):
    """The first three are observed."""

    elapsed: Ints
    """This month's number, from 1."""
    month: Ints
    """Of the year, from 1."""
    age: Array
    """[episode, unit], in months; 0 for a unit that failed this month and was replaced."""
    life: Array
    """The age at which the unit will fail."""
    lives: Array
    """Renewals so far, which number the next life's draw."""
    future: Keys


def build_units(scenario: ReplacementScenario, fleet: Fleet, first_month: int) -> Units:
    return Units(
        fleet.setup,
        fleet.cap,
        not fleet.horizon,
        first_month,
        fleet.kind.repeat(fleet.size),
        np.array([part.life.shape for part in scenario.components], float),
        np.array([part.life.scale("months") for part in scenario.components], float),
        fleet.preventive,
        fleet.corrective - fleet.setup,
    )


class ReplacementBatch(ArrayBatch):
    """Owns the arrays that the kernel advances. Its ledger is by the year, after the warm-up."""

    def __init__(
        self, units: Units, episode_keys: Keys, warm_up: int, steps: int, ages: Ints | None = None
    ) -> None:
        """`ages` are the units' in the month before the first."""
        rows, grid = (
            np.zeros(len(episode_keys), np.int64),
            np.zeros((len(episode_keys), len(units.kind)), np.int32),
        )
        self.units, self.warm_up, self.steps = units, warm_up, steps
        self.farms = Farms(rows, rows.copy(), grid, grid.copy(), grid.copy(), episode_keys.copy())
        self.first_ages = ages
        super().__init__(self.farms._asdict(), Farms._fields[:3], len(PARTS) + len(INDICATORS))
        self.restart(np.arange(len(episode_keys)), episode_keys)

    def step(self, actions: Array) -> None:
        require_under_way(self.steps + 1 - self.farms.elapsed)
        weight = 12 / (self.steps - self.warm_up)
        _advance(self.units, self.farms, self.ledger, self.jobs(actions), self.warm_up, weight)

    def step_without_failures(self, actions: Array) -> None:
        ages = self.farms.age * ~self.jobs(actions) + 1
        self.step(actions)
        self.farms.age[:] = ages

    def fail(self, units: Bools) -> None:
        """Let these units have failed in this month."""
        _fail(self.units, self.farms, np.flatnonzero(units))

    def jobs(self, actions: Array) -> Bools:
        """The units that a policy's answer renews: none that is new, and under a cap the oldest."""
        named = as_renewals(actions, self.farms.age.shape)
        jobs: Bools = named & (self.farms.age > 0)
        if self.units.cap < jobs.shape[1]:
            for row in np.flatnonzero(jobs.sum(axis=1) > self.units.cap):
                oldest_first = np.argsort(-self.farms.age[row] * jobs[row], kind="stable")
                jobs[row, oldest_first[self.units.cap :]] = False
        return jobs

    def restart(self, slots: Ints, episode_keys: Keys) -> None:
        self.farms.future[slots] = episode_keys
        self.ledger[:, slots] = 0.0
        ages = np.zeros((len(slots), len(self.units.kind)))
        if self.first_ages is not None:
            ages += self.first_ages
        elif self.units.is_settled:
            ages = _settled_ages(self.units, _luck_of_age(episode_keys, len(self.units.kind)))
        _begin(self.units, self.farms, slots, ages.astype(np.int32))


def _settled_ages(units: Units, luck: Floats) -> Floats:
    """Ages as running to failure leaves them in the long run.

    From a new farm, ten mean lives of warm-up are too few for very sharp or very skewed lives.
    """
    shape, scale = units.shape[units.kind], units.scale[units.kind]
    with np.errstate(all="ignore"):
        return np.asarray(np.fmin(scale * gammainccinv(1 / shape, luck) ** (1 / shape), NEVER / 2))


def as_renewals(actions: Array, shape: tuple[int, ...]) -> Bools:
    return switches(actions, shape, "for each unit 0 to keep it or 1 to renew it")


@kernel
def _advance(
    units: Units, farms: Farms, ledger: Floats, jobs: Bools, warm_up: int, weight: float
) -> None:
    for row in range(len(jobs)):
        month, failures, renewed = farms.month[row] - 1, 0, 0
        corrective = preventive = 0.0
        for unit in range(jobs.shape[1]):
            if farms.age[row, unit] == 0:
                failures += 1
                corrective += units.corrective[units.kind[unit], month]
            elif jobs[row, unit]:
                renewed += 1
                preventive += units.preventive[units.kind[unit], month]
                _start_life(units, farms, row, unit, 0)
        if farms.elapsed[row] > warm_up and failures + renewed > 0:
            trips = max(failures, 1)
            ledger[CORRECTIVE, row] += weight * corrective
            ledger[PREVENTIVE, row] += weight * preventive
            ledger[SETUP, row] += weight * trips * units.setup
            ledger[FAILURES, row] += weight * failures
            ledger[JOBS, row] += weight * renewed
            ledger[TRIPS, row] += weight * trips
        _next_month(units, farms, row)


@kernel
def _luck_of_age(episode_keys: Keys, units: int) -> Floats:
    luck = np.empty((len(episode_keys), units))
    for row in range(len(episode_keys)):
        for unit in range(units):
            luck[row, unit] = uniform(branch(episode_keys[row], unit), NEVER)  # No life's number.
    return luck


@kernel
def _begin(units: Units, farms: Farms, rows: Ints, ages: Array) -> None:
    """The units have these ages in the month before the first."""
    for slot, row in enumerate(rows):
        farms.elapsed[row] = 0
        for unit in range(len(units.kind)):
            farms.lives[row, unit] = 0
            _start_life(units, farms, row, unit, ages[slot, unit])
        _next_month(units, farms, row)


@kernel
def _fail(units: Units, farms: Farms, failed: Ints) -> None:
    for row in range(len(farms.future)):
        for unit in failed:
            _start_life(units, farms, row, unit, 0)


@inlined
def _next_month(units: Units, farms: Farms, row: int) -> None:
    farms.month[row] = (units.first_month + farms.elapsed[row]) % 12 + 1
    farms.elapsed[row] += 1
    for unit in range(len(units.kind)):
        farms.age[row, unit] += 1
        if farms.age[row, unit] >= farms.life[row, unit]:
            _start_life(units, farms, row, unit, 0)


@inlined
def _start_life(units: Units, farms: Farms, row: int, unit: int, age: int) -> None:
    """Draw the life of a unit that has lasted to `age`."""
    shape, scale = units.shape[units.kind[unit]], units.scale[units.kind[unit]]
    luck = uniform(branch(farms.future[row], unit), farms.lives[row, unit])
    farms.life[row, unit] = whole_life(shape, scale, age, luck)
    farms.age[row, unit] = age
    farms.lives[row, unit] += 1
