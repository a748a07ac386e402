"""The rules. Each answers with the number of turbines to renew next month."""

from dataclasses import dataclass

import numpy as np

from wtmaint.engine.simulator import Observation
from wtmaint.lifetimes.renewal import lumped_hazard
from wtmaint.models.grouping import solver
from wtmaint.models.grouping.parameters import Chances, Farm, yearly_prices
from wtmaint.models.grouping.scenario import GroupingScenario
from wtmaint.numerics.arrays import Array, Floats, Ints
from wtmaint.numerics.kernel import kernel
from wtmaint.renewals import blocksearch
from wtmaint.renewals.fleet import Kind, build_fleet
from wtmaint.renewals.modified import ModifiedSearch
from wtmaint.renewals.unit import critical_ages, renewal_savings

BLOCK_CYCLE_MONTHS = 36
_BLOCK_SEARCH_WORK = 3e8


@dataclass(frozen=True)
class Calendar:
    """Renew all turbines in fixed months. Under a cap, renew them in lots from those months on."""

    jobs: Ints
    """[step]: the number of turbines to renew."""
    interval: int = 0
    first: int = 0

    def __call__(self, observation: Observation) -> Array:
        return np.asarray(self.jobs[observation["elapsed"]])


def calendar(farm: Farm, interval: int, first: int) -> Calendar:
    """`first` counts from 1, the first year's January. No job falls in the farm's first month."""
    since_first = farm.first_month + np.arange(2, farm.months + 2) - first
    waiting = farm.turbines - farm.cap * (since_first % interval)
    return Calendar(np.clip(waiting, 0, farm.cap) * (since_first >= 0), interval, first)


def best_first_month(farm: Farm, chances: Chances, interval: int) -> int:
    """The start that makes a calendar cheapest, by its exact cost without the cap."""
    uncapped = farm._replace(cap=farm.turbines)
    # Under a cap the lots take several months, so the middle lot is given the best month.
    months_to_middle_lot = (farm.turbines - 1) // farm.cap // 2

    def cost_from(first: int) -> float:
        jobs = calendar(uncapped, interval, first + months_to_middle_lot).jobs
        return solver.calendar_cost(uncapped, chances, jobs)

    firsts = range(farm.first_month + 2, farm.first_month + min(interval + 13, farm.months + 3))
    is_new = not (farm.starts_at_random or farm.first_ages.any())
    if is_new:
        firsts = firsts[-24:]  # A new farm's first renewal comes within a year of the interval.
    return min(firsts, key=cost_from)


@dataclass(frozen=True)
class CriticalAges:
    """Renew the turbines that will have reached the month's critical age."""

    ages: Ints
    """[month of a cycle of whole years], from the month in which the farm starts."""

    def __call__(self, observation: Observation) -> Array:
        return _count_old(observation["age"], self.age_in(observation["elapsed"]))

    def age_in(self, step: int | Ints) -> Ints:
        """The critical age of the month that a step leads into."""
        return np.asarray(self.ages[(step + 1) % len(self.ages)])


def from_january(ages: Ints, farm: Farm) -> CriticalAges:
    """The rule for critical ages that are listed from a January."""
    return CriticalAges(np.roll(ages, -farm.first_month))


def age(scenario: GroupingScenario, farm: Farm) -> CriticalAges:
    """The best critical ages of one turbine that pays a whole set-up for every job."""
    hazard = lumped_hazard(scenario.life, scenario.ages())
    preventive, corrective = yearly_prices(scenario)
    ages = critical_ages(hazard, preventive + farm.setup, corrective + farm.setup)
    return from_january(ages, farm)


def modified_block(scenario: GroupingScenario, farm: Farm) -> CriticalAges:
    """The best modified block plan of one turbine, over a cycle of three years."""
    preventive, corrective = yearly_prices(scenario)
    turbine = Kind(scenario.life, 1, preventive.tolist(), corrective.tolist())
    fleet = build_fleet([turbine], scenario.setup_cost, cap=1, horizon=0)
    search = ModifiedSearch(fleet, BLOCK_CYCLE_MONTHS, shared=False, work=_BLOCK_SEARCH_WORK)
    plan = search.best([blocksearch.search(fleet, BLOCK_CYCLE_MONTHS)])
    return from_january(np.asarray(plan.ages[0]), farm)


@dataclass(frozen=True)
class Priced:
    """Renew the turbines that gain from it, once their gains add up to more than `needed`."""

    gains: Floats
    """[step, age before it]: what a job is expected to save, less its price."""
    needed: float
    cap: int

    def __call__(self, observation: Observation) -> Array:
        steps, ages = observation["elapsed"], observation["age"]
        return _count_gaining(self.gains, steps, ages, self.needed, self.cap)


def priced(farm: Farm, chances: Chances, share: float, trigger: float) -> Priced:
    """Gains are those of one turbine whose later jobs each bear `share` of a set-up."""
    savings = renewal_savings(solver.single_costs(farm, chances, share, sees_failures=False))
    gains = (1 - chances.hazards) * savings - farm.preventive[:, None]
    rounding_margin = 1e-9 * float(farm.corrective.max())
    return Priced(gains, trigger * farm.setup + rounding_margin, farm.cap)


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
        count = 0
        total = 0.0
        while count < cap:
            gain = gains[steps[row], min(ages[row, count], gains.shape[1]) - 1]
            if gain <= 0:
                break
            count += 1
            total += gain
        counts[row] = count if total > needed else 0
    return counts
