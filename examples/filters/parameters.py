"""The scenario as the numbers and arrays that a kernel can take."""

from typing import NamedTuple

from .scenario import FiltersScenario


class Parameters(NamedTuple):
    months: int
    shape: float
    scale_months: float
    change_cost: float
    clog_cost: float
    first_age: int
    """Of the filter that is in place at the start, in months."""

    @property
    def oldest_age(self) -> int:
        return self.first_age + self.months


def build_parameters(scenario: FiltersScenario, first_age: int = 0) -> Parameters:
    return Parameters(
        months=scenario.months,
        shape=scenario.life.shape,
        scale_months=scenario.life.scale("months"),
        change_cost=scenario.change_cost,
        clog_cost=scenario.clog_cost,
        first_age=first_age,
    )
