"""A scenario as arrays, and one turbine's chances and costs in it."""

from typing import NamedTuple

import numpy as np

from wtmaint.lifetimes.renewal import lumped_hazard, survival
from wtmaint.models.grouping.scenario import GroupingScenario
from wtmaint.numerics.arrays import Floats, Ints
from wtmaint.renewals.unit import costs_to_come


class Farm(NamedTuple):
    turbines: int
    cap: int
    setup: float
    shape: float
    scale: float
    starts_at_random: bool
    first_month: int
    """In which the farm starts, from 0 for January."""
    first_ages: Ints
    """[turbine], unless it starts at random; negative for one that has failed."""
    preventive: Floats
    """[step]: a job in the month that the step leads into."""
    corrective: Floats
    """The same, without the set-up."""

    @property
    def months(self) -> int:
        return len(self.preventive)

    @property
    def weight(self) -> float:
        """Turns a sum of costs into the objective."""
        return 1 / (self.turbines * self.months)


class Chances(NamedTuple):
    first_ages: Floats
    """[age]: of a turbine at the start."""
    hazards: Floats
    """[step, age before it]: of failing in the step. The last age stands for all older ones."""


def yearly_prices(scenario: GroupingScenario) -> tuple[Floats, Floats]:
    """Of a preventive and a corrective job, from January."""
    income = scenario.monthly_income()
    jobs = scenario.preventive, scenario.corrective
    preventive, corrective = np.array([job.by_month(income) for job in jobs])
    return preventive, corrective


def build_farm(scenario: GroupingScenario, first_month: int = 0, ages: Ints | None = None) -> Farm:
    calendar = (first_month + np.arange(1, scenario.months + 1)) % 12
    preventive, corrective = yearly_prices(scenario)
    return Farm(
        scenario.turbines,
        scenario.cap,
        float(scenario.setup_cost),
        float(scenario.life.shape),
        float(scenario.life.scale("months")),
        scenario.start == "random" and ages is None,
        first_month,
        np.zeros(scenario.turbines, np.int64) if ages is None else np.ascontiguousarray(ages),
        preventive[calendar],
        corrective[calendar],
    )


def chances_of(scenario: GroupingScenario, farm: Farm, ages: int) -> Chances:
    """A random start favours short lives, so a first life has a hazard of its own.

    A turbine is in that life for as long as it is no younger than the farm.
    """
    hazards = np.tile(lumped_hazard(scenario.life, ages), (scenario.months, 1))
    if not farm.starts_at_random:
        return Chances(
            np.bincount(farm.first_ages.clip(0, ages - 1), None, ages) / farm.turbines, hazards
        )
    longest = max(ages, scenario.life.months_until(1e-12))
    ends = -np.diff(survival(scenario.life, longest))
    ends[-1] += 1 - ends.sum()
    each_start = ends / np.arange(1, longest + 1)
    first_ages = each_start[::-1].cumsum()[::-1]
    first_hazard = np.divide(each_start, first_ages, out=np.ones(longest), where=first_ages > 0)
    if (beyond := first_ages[ages - 1 :].sum()) > 0:
        first_hazard[ages - 1] = first_ages[ages - 1] / beyond
    in_first_life = np.arange(ages) >= np.arange(scenario.months)[:, None]
    return Chances(
        np.append(first_ages[: ages - 1], beyond),
        np.where(in_first_life, first_hazard[:ages], hazards),
    )


def alone(farm: Farm, chances: Chances, share: float, sees_failures: bool) -> Floats:
    """`costs_to_come` of one turbine whose preventive jobs bear `share` of a set-up."""
    preventive, corrective = farm.preventive + share * farm.setup, farm.corrective + farm.setup
    return costs_to_come(chances.hazards, preventive, corrective, sees_failures)
