"""A scenario as arrays: the farm with its prices, and one turbine's chances of failing."""

from typing import NamedTuple

import numpy as np

from wtmaint.lifetimes.renewal import lumped_hazard, survival
from wtmaint.models.grouping.scenario import GroupingScenario
from wtmaint.numerics.arrays import Floats, Ints

HAS_FAILED = -1
"""Stands in place of the first age of a turbine that has already failed."""


class Farm(NamedTuple):
    turbines: int
    cap: int
    """The most preventive jobs in a month."""
    setup: float
    shape: float
    scale: float
    """Of the Weibull life, in months."""
    starts_at_random: bool
    first_month: int
    """The calendar month in which the farm starts, from 0 for January."""
    first_ages: Ints
    """[turbine]: its age at the start, or `HAS_FAILED`. All are 0 if the start is random."""
    preventive: Floats
    """[step]: the price of a job in the month that the step leads into, without the set-up."""
    corrective: Floats
    """[step]: the same for a turbine that has failed."""

    @property
    def months(self) -> int:
        return len(self.preventive)

    @property
    def per_turbine_month(self) -> float:
        """The factor that turns a sum of costs into the objective."""
        return 1 / (self.turbines * self.months)


class Chances(NamedTuple):
    """One turbine's probabilities. The last age stands for all older ones too."""

    first_ages: Floats
    """[age]: the chance of starting at that age."""
    hazards: Floats
    """[step, age before it]: the chance of failing in the step."""


def yearly_prices(scenario: GroupingScenario) -> tuple[Floats, Floats]:
    """The prices of a preventive and of a corrective job, for each month from January."""
    income = scenario.monthly_income()
    preventive = np.array(scenario.preventive.by_month(income))
    corrective = np.array(scenario.corrective.by_month(income))
    return preventive, corrective


def build_farm(scenario: GroupingScenario, first_month: int = 0, ages: Ints | None = None) -> Farm:
    """The scenario's farm. `ages` take the place of its `start`."""
    calendar = (first_month + np.arange(1, scenario.months + 1)) % 12
    preventive, corrective = yearly_prices(scenario)
    first_ages = np.zeros(scenario.turbines, np.int64) if ages is None else ages
    return Farm(
        turbines=scenario.turbines,
        cap=scenario.cap,
        setup=float(scenario.setup_cost),
        shape=float(scenario.life.shape),
        scale=float(scenario.life.scale("months")),
        starts_at_random=scenario.start == "random" and ages is None,
        first_month=first_month,
        first_ages=np.ascontiguousarray(first_ages),
        preventive=preventive[calendar],
        corrective=corrective[calendar],
    )


def chances_of(scenario: GroupingScenario, farm: Farm, ages: int) -> Chances:
    """A turbine's chances, in tables that tell `ages` ages apart."""
    hazards = np.tile(lumped_hazard(scenario.life, ages), (scenario.months, 1))
    if not farm.starts_at_random:
        counts = np.bincount(farm.first_ages.clip(0, ages - 1), minlength=ages)
        return Chances(counts / farm.turbines, hazards)
    first_ages, first_hazard = _random_start(scenario, ages)
    # A turbine is in its first life for as long as it is no younger than the farm.
    in_first_life = np.arange(ages) >= np.arange(scenario.months)[:, None]
    return Chances(first_ages, np.where(in_first_life, first_hazard, hazards))


def _random_start(scenario: GroupingScenario, ages: int) -> tuple[Floats, Floats]:
    """The chance of each first age, and the hazard by age in the first life.

    A life of n months starts at each of its ages with the chance 1 / n. At any one age that
    favours short lives, so the first life has a hazard of its own.
    """
    longest = max(ages, scenario.life.months_until(1e-12))
    life_chances = -np.diff(survival(scenario.life, longest))
    life_chances[-1] += 1 - life_chances.sum()
    each_start = life_chances / np.arange(1, longest + 1)
    first_ages = each_start[::-1].cumsum()[::-1]
    hazard = np.divide(each_start, first_ages, out=np.ones(longest), where=first_ages > 0)
    oldest = first_ages[ages - 1 :].sum()
    if oldest > 0:
        hazard[ages - 1] = first_ages[ages - 1] / oldest
    return np.append(first_ages[: ages - 1], oldest), hazard[:ages]
