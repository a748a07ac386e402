"""One unit whose prices follow the seasons, by backward induction over the months."""

import numpy as np

from wtmaint.numerics.arrays import Floats, Ints
from wtmaint.numerics.kernel import kernel
from wtmaint.renewals.fleet import NEVER

_LONG_RUN_MONTHS = 2400


@kernel
def costs_to_come(
    hazards: Floats, preventive: Floats, corrective: Floats, sees_failures: bool
) -> Floats:
    """[months gone, age]: the least expected cost of the rest; the other arrays are by month.

    `hazards` is [month, age], and its last age stands for all older ones. A planner who does not
    see a month's failures before deciding pays for a job that a failure has made needless.
    """
    months, ages = hazards.shape
    costs = np.zeros((months + 1, ages))
    for month in range(months - 1, -1, -1):
        new = costs[month + 1, 0]
        for age in range(ages):
            fails, kept = hazards[month, age], costs[month + 1, min(age + 1, ages - 1)]
            job = preventive[month] * (1 - fails if sees_failures else 1.0)
            onward = min(fails * new + (1 - fails) * kept, job + new)
            costs[month, age] = fails * corrective[month] + onward
    return costs


def renewal_savings(costs: Floats) -> Floats:
    """[month, age before it]: what renewing a unit that lasts through the month saves later."""
    return np.asarray(np.column_stack([costs[1:, 1:], costs[1:, -1]]) - costs[1:, :1])


def long_run_gains(hazard: Floats, preventive: Floats, corrective: Floats) -> Floats:
    """[month of the year, age before it]: of renewing now, against waiting a month at least."""
    calendar = np.arange(_LONG_RUN_MONTHS) % 12
    hazards = np.tile(hazard, (_LONG_RUN_MONTHS, 1))
    costs = costs_to_come(hazards, preventive[calendar], corrective[calendar], True)
    return np.asarray(renewal_savings(costs[:13]) - preventive[:, None])


def critical_ages(hazard: Floats, preventive: Floats, corrective: Floats) -> Ints:
    """[month of the year]: the age from which renewing pays in the long run."""
    pays = long_run_gains(hazard, preventive, corrective) > 1e-7 * corrective.max()
    return np.where(pays.any(axis=1), pays.argmax(axis=1) + 1, NEVER)
