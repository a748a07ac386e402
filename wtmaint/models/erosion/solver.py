"""The least cost of a planner who knows the coating and the true damage, by backward induction.

No policy knows as much, so this cost is a lower bound, to within the fineness of the grids.
"""

from typing import NamedTuple

import numpy as np

from wtmaint.models.erosion.dynamics import lost_share
from wtmaint.models.erosion.parameters import INSPECTION, LIGHTEST_REPAIR, Turbine
from wtmaint.numerics.arrays import Array, Floats, Ints
from wtmaint.numerics.kernel import inlined, kernel
from wtmaint.wear.belief import coating_factors

CELLS = 200
"""The damage below 1 is cut into this many cells. One more is the turbine that has stopped."""
# The grid of coatings, in standard deviations. It reaches far up, because that tail is costly.
LOWEST_COATING = -4.0
COATING_STEP = 0.25
COATINGS = 37


class Solution(NamedTuple):
    cost: float
    savings: Array
    """[step, coating, cell]: what trying to repair saves, against operating."""


def solve(turbine: Turbine) -> Solution:
    coatings = LOWEST_COATING + COATING_STEP * np.arange(COATINGS)
    savings = np.empty((turbine.months, COATINGS, CELLS + 1), np.float32)
    prices = attempt_costs(turbine)
    success = turbine.chances.prod(axis=2)
    income = turbine.income.mean(axis=1)
    costs = [
        _solve_coating(turbine, prices, success, income, factor, savings[:, k])
        for k, factor in enumerate(coating_factors(turbine.spread, coatings))
    ]
    return Solution(float(np.average(costs, weights=np.exp(-(coatings**2) / 2))), savings)


def attempt_costs(turbine: Turbine) -> Floats:
    """[month, severity]: an attempt's expected cost, however far the weather lets it get."""
    passes = turbine.chances.cumprod(axis=2)
    return np.asarray((passes * turbine.prices).sum(axis=2) + passes[:, :, -1] * turbine.downtime)


@inlined
def saving(savings: Array, step: int, coating: float, damage: float) -> float:
    """Read `Solution.savings`, between the two nearest coatings."""
    position = min(max((coating - LOWEST_COATING) / COATING_STEP, 0.0), COATINGS - 1.001)
    below = int(position)
    cell = int(min(max(damage, 0.0), 1.0) * CELLS)
    low, high = savings[step, below, cell], savings[step, below + 1, cell]
    return float(low + np.float64(position - below) * (high - low))


@kernel
def _solve_coating(
    turbine: Turbine, prices: Floats, success: Floats, income: Floats, factor: float, savings: Array
) -> float:
    """Fill in one coating's `savings`, and return the cost of a new turbine with it."""
    growth_chances, most_cells = _growth_in_cells(turbine.growth, factor)
    # The costs to come by cell. They are padded with those of a stopped turbine, so that the inner
    # loop needs no test for the end.
    costs = np.zeros(2 * CELLS + 2)
    if_operating = np.empty(CELLS + 1)
    repaired_position = min(max(turbine.repaired * CELLS - 0.5, 0.0), CELLS - 1.001)
    below = int(repaired_position)
    for step in range(len(savings) - 1, -1, -1):
        month = (turbine.first_month + step) % 12
        for cell in range(CELLS):
            lost = lost_share(turbine.loss, month, (cell + 0.5) / CELLS)
            if_operating[cell] = lost * income[month]
        for growth in range(most_cells[month] + 1):
            for cell in range(CELLS):
                if_operating[cell] += growth_chances[month, growth] * costs[cell + growth]
        if_operating[CELLS] = income[month] + costs[CELLS]
        rise = if_operating[below + 1] - if_operating[below]
        if_repaired = if_operating[below] + (repaired_position - below) * rise

        edges_passed = 0
        for cell in range(CELLS + 1):
            while (
                edges_passed < len(turbine.edges)
                and cell + 0.5 >= CELLS * turbine.edges[edges_passed]
            ):
                edges_passed += 1
            severity = LIGHTEST_REPAIR + edges_passed
            gain = if_operating[cell] - if_repaired
            saved = success[month, severity] * gain - prices[month, severity]
            savings[step, cell] = saved
            if cell == CELLS:
                costs[CELLS:] = if_operating[cell] - saved
            elif turbine.forced[step]:
                costs[cell] = if_operating[cell] + prices[month, INSPECTION]
            else:
                costs[cell] = if_operating[cell] - max(saved, 0.0)
    return float(1.5 * costs[0] - 0.5 * costs[1])  # Damage 0 is the first cell's lower edge.


@kernel
def _growth_in_cells(growth: Floats, factor: float) -> tuple[Floats, Ints]:
    """[month, cells]: the chance of growing by so many cells; and [month]: the most cells."""
    years = growth.shape[1]
    chances = np.zeros((12, CELLS + 2))
    most_cells = np.zeros(12, np.int64)
    for month in range(12):
        for year in range(years):
            cells = min(factor * growth[month, year] * CELLS, CELLS)
            whole = int(cells)
            chances[month, whole] += (1 - (cells - whole)) / years
            chances[month, whole + 1] += (cells - whole) / years
            most_cells[month] = max(most_cells[month], whole + 1)
    return chances, most_cells
