"""The planner who knows the coating and the true damage, by backward induction.

No policy knows as much, so its cost is a bound, to within the grids' fineness.
"""

from typing import NamedTuple

import numpy as np

from wtmaint.models.erosion.belief import coating_factors
from wtmaint.models.erosion.dynamics import lost_share
from wtmaint.models.erosion.parameters import Turbine
from wtmaint.numerics.arrays import Array, Floats
from wtmaint.numerics.kernel import inlined, kernel

CELLS = 200
"""Of the damage below 1; one more is the turbine that has stopped."""
LOWEST, STEP, COATINGS = -4.0, 0.25, 37
"""The coatings, in standard deviations. They reach far up, as that tail is so costly."""


class Solution(NamedTuple):
    cost: float
    savings: Array
    """[step, coating, cell]: of trying to repair, against operating."""


def solve(turbine: Turbine) -> Solution:
    scores = LOWEST + STEP * np.arange(COATINGS)
    savings = np.empty((turbine.months, COATINGS, CELLS + 1), np.float32)
    factors, prices = coating_factors(turbine.spread, scores), attempt_costs(turbine)
    income = turbine.income.mean(axis=1)
    costs = [_backward(turbine, prices, income, f, savings[:, k]) for k, f in enumerate(factors)]
    return Solution(float(np.average(costs, weights=np.exp(-(scores**2) / 2))), savings)


def attempt_costs(turbine: Turbine) -> Floats:
    """[month, severity]: expected, over all that the weather may do to it."""
    reached = turbine.chances.cumprod(axis=2)
    return np.asarray((reached * turbine.prices).sum(axis=2) + reached[:, :, 2] * turbine.downtime)


@inlined
def saving(savings: Array, step: int, coating: float, damage: float) -> float:
    position = min(max((coating - LOWEST) / STEP, 0.0), COATINGS - 1.001)
    below, cell = int(position), int(min(max(damage, 0.0), 1.0) * CELLS)
    low, high = savings[step, below, cell], savings[step, below + 1, cell]
    return float(low + np.float64(position - below) * (high - low))


@kernel
def _backward(
    turbine: Turbine, prices: Floats, income: Floats, factor: float, savings: Array
) -> float:
    moves, reach = _moves(turbine.growth, factor)
    # Past the last cell the turbine has stopped, so the padding saves a test in the inner loop.
    costs, running = np.zeros(2 * CELLS + 2), np.empty(CELLS + 1)
    after_repair = min(max(turbine.repaired * CELLS - 0.5, 0.0), CELLS - 1.001)
    below = int(after_repair)
    for step in range(len(savings) - 1, -1, -1):
        month = (turbine.first_month + step) % 12
        for cell in range(CELLS):
            running[cell] = lost_share(turbine.loss, month, (cell + 0.5) / CELLS) * income[month]
        for move in range(reach[month] + 1):
            for cell in range(CELLS):
                running[cell] += moves[month, move] * costs[cell + move]
        running[CELLS] = income[month] + costs[CELLS]
        repaired = running[below] + (after_repair - below) * (running[below + 1] - running[below])
        severity = 1
        for cell in range(CELLS + 1):
            while (
                severity <= len(turbine.edges) and cell + 0.5 >= CELLS * turbine.edges[severity - 1]
            ):
                severity += 1
            done = turbine.chances[month, severity, 0] * turbine.chances[month, severity, 1]
            done *= turbine.chances[month, severity, 2]
            savings[step, cell] = saved = (
                done * (running[cell] - repaired) - prices[month, severity]
            )
            if cell == CELLS:
                costs[CELLS:] = running[cell] - saved
            elif turbine.forced[step]:
                costs[cell] = running[cell] + prices[month, 0]
            else:
                costs[cell] = running[cell] - max(saved, 0.0)
    return float(1.5 * costs[0] - 0.5 * costs[1])  # Damage 0 is the first cell's lower edge.


@kernel
def _moves(growth: Floats, factor: float) -> tuple[Floats, Array]:
    """[month, cells]: the chance of growing by so many; and each month's most."""
    moves, reach = np.zeros((12, CELLS + 2)), np.zeros(12, np.int64)
    for month in range(12):
        for year in range(growth.shape[1]):
            cells = min(factor * growth[month, year] * CELLS, CELLS)
            whole = int(cells)
            moves[month, whole] += (1 - (cells - whole)) / growth.shape[1]
            moves[month, whole + 1] += (cells - whole) / growth.shape[1]
            reach[month] = max(reach[month], whole + 1)
    return moves, reach
