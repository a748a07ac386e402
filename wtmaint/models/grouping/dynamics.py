"""The grouping model: N like turbines, whose preventive jobs share the set-up cost of a trip.

State. The calendar month, and each turbine's age in months. Lives are Weibull, rounded up to
whole months, and hidden. Each farm's turbines are kept in order of age, the oldest first.

Action. The number k of turbines to renew next month, from 0 to N. It is cut down to the cap.

A step is a month:

1. The policy names k.
2. Each turbine grows a month older, and fails if it has reached the end of its life.
3. Each of the F turbines that failed is renewed, on a trip of its own.
4. The k oldest survivors are renewed on one trip.

Cost. With the set-up cost S, and the month's corrective and preventive prices c and p, it is

    F (c + S) + k p + S [k > 0]

All k jobs are paid, even if the failures left fewer turbines to serve. The objective is the sum
over the T months of the horizon, divided by N T: the cost per turbine per month.
"""

from typing import NamedTuple

import numpy as np

from wtmaint.engine.batches import ArrayBatch, require_under_way, whole_actions
from wtmaint.engine.ledger import LedgerEntry, indicator, part
from wtmaint.lifetimes.renewal import LONGEST_LIFE, whole_life
from wtmaint.models.grouping.parameters import HAS_FAILED, Farm
from wtmaint.numerics.arrays import Array, Floats, Ints, Keys
from wtmaint.numerics.kernel import inlined, kernel
from wtmaint.numerics.streams import branch, uniform

_START_DRAW = LONGEST_LIFE
"""The number of the draw for a random start. A turbine's lives take the draws from 0 upwards."""


class Entry(LedgerEntry):
    """Costs are per turbine per month. Counts are per year, over all turbines."""

    CORRECTIVE_COST = part()
    PREVENTIVE_COST = part()
    SETUP_COST = part()
    FAILURES = indicator()
    PREVENTIVE_JOBS = indicator()
    TRIPS = indicator()


class ObservedState(NamedTuple):
    """What a policy sees. A place is a turbine's position in the order of age."""

    elapsed: Ints
    """Steps so far."""
    month: Ints
    """The next calendar month, from 1 for January."""
    months_left: Ints
    age: Array
    """[episode, place]: the age next month, if the turbine does not fail."""


class HiddenState(NamedTuple):
    life: Array
    """[episode, place]: the age at which the turbine will fail."""
    turbine: Array
    """[episode, place]: the turbine's number."""
    lives: Array
    """[episode, turbine]: its lives so far, which is the number of the next life's draw."""
    episode_key: Keys


class GroupingBatch(ArrayBatch):
    def __init__(self, farm: Farm, episode_keys: Keys) -> None:
        episodes = len(episode_keys)
        by_turbine = (episodes, farm.turbines)
        self.farm = farm
        self.observed = ObservedState(
            elapsed=np.zeros(episodes, np.int64),
            month=np.zeros(episodes, np.int64),
            months_left=np.zeros(episodes, np.int64),
            age=np.zeros(by_turbine, np.int32),
        )
        self.hidden = HiddenState(
            life=np.zeros(by_turbine, np.int32),
            turbine=np.zeros(by_turbine, np.int32),
            lives=np.zeros(by_turbine, np.int32),
            episode_key=episode_keys.copy(),
        )
        arrays = self.observed._asdict() | self.hidden._asdict()
        super().__init__(arrays, ObservedState._fields, len(Entry))
        self.restart(np.arange(episodes), episode_keys)

    def step(self, actions: Array) -> None:
        require_under_way(self.observed.months_left)
        _step_month(self.farm, self.observed, self.hidden, self.ledger, self.accepted(actions))

    def accepted(self, actions: Array) -> Ints:
        return accepted_jobs(actions, len(self.hidden.episode_key), self.farm)

    def restart(self, slots: Ints, episode_keys: Keys) -> None:
        observed, hidden = self.observed, self.hidden
        self.ledger[:, slots] = 0.0
        hidden.episode_key[slots] = episode_keys
        observed.elapsed[slots] = 0
        observed.months_left[slots] = self.farm.months
        observed.month[slots] = (self.farm.first_month + 1) % 12 + 1
        _draw_first_lives(self.farm, observed, hidden, slots)
        oldest_first = np.argsort(-observed.age[slots], axis=1, kind="stable")
        hidden.turbine[slots] = oldest_first
        for array in (observed.age, hidden.life):
            array[slots] = np.take_along_axis(array[slots], oldest_first, axis=1)


def accepted_jobs(actions: Array, episodes: int, farm: Farm) -> Ints:
    """A policy's answer, checked and cut down to the cap."""
    what = "the number of turbines to renew"
    return np.minimum(whole_actions(actions, (episodes,), 0, farm.turbines, what), farm.cap)


@kernel
def _step_month(
    farm: Farm, observed: ObservedState, hidden: HiddenState, ledger: Floats, jobs: Ints
) -> None:
    ages, lives, turbines = observed.age, hidden.life, hidden.turbine
    renewed = np.empty(farm.turbines, np.int32)
    months = len(farm.preventive)
    per_turbine_month = 1 / (farm.turbines * months)
    per_year = 12 / months
    for row in range(len(jobs)):
        # The turbines that go on move forward, and the renewed ones join at the back. That keeps
        # them in order of age without sorting.
        kept = failures = served = 0
        for place in range(farm.turbines):
            age, life, turbine = ages[row, place], lives[row, place], turbines[row, place]
            if age >= life or served < jobs[row]:
                renewed[failures + served] = turbine
                failures += age >= life
                served += age < life
            else:
                ages[row, kept] = age + 1
                lives[row, kept] = life
                turbines[row, kept] = turbine
                kept += 1
        for place in range(kept, farm.turbines):
            turbine = renewed[place - kept]
            ages[row, place] = 1
            lives[row, place] = _draw_life(farm, hidden, row, turbine, 0)
            turbines[row, place] = turbine

        step = observed.elapsed[row]
        trips = int(jobs[row] > 0)
        ledger[Entry.CORRECTIVE_COST, row] += per_turbine_month * failures * farm.corrective[step]
        ledger[Entry.PREVENTIVE_COST, row] += per_turbine_month * jobs[row] * farm.preventive[step]
        ledger[Entry.SETUP_COST, row] += per_turbine_month * (failures + trips) * farm.setup
        ledger[Entry.FAILURES, row] += per_year * failures
        ledger[Entry.PREVENTIVE_JOBS, row] += per_year * served
        ledger[Entry.TRIPS, row] += per_year * trips
        observed.elapsed[row] += 1
        observed.months_left[row] -= 1
        observed.month[row] = observed.month[row] % 12 + 1


@kernel
def _draw_first_lives(farm: Farm, observed: ObservedState, hidden: HiddenState, rows: Ints) -> None:
    """Fill in the ages and lives by the turbines' numbers. The caller then sorts them."""
    for row in rows:
        for turbine in range(farm.turbines):
            hidden.lives[row, turbine] = 0
            age = max(farm.first_ages[turbine], 0)
            life = _draw_life(farm, hidden, row, turbine, age)
            if farm.starts_at_random:
                age += int(uniform(branch(hidden.episode_key[row], turbine), _START_DRAW) * life)
            observed.age[row, turbine] = age + 1
            hidden.life[row, turbine] = 1 if farm.first_ages[turbine] == HAS_FAILED else life


@inlined
def _draw_life(farm: Farm, hidden: HiddenState, row: int, turbine: int, age: int) -> int:
    """The turbine's next life, given that it has lasted to `age`."""
    draw = uniform(branch(hidden.episode_key[row], turbine), hidden.lives[row, turbine])
    hidden.lives[row, turbine] += 1
    return whole_life(farm.shape, farm.scale, age, draw)
