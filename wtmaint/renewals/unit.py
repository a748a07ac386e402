"""One unit whose prices follow the seasons, by backward induction over the months.

Let C(t, a) be the least expected cost after t months, for a unit of age a. With h its chance of
failing in the coming month, and with that month's preventive and corrective prices p and c,

    C(t, a) = h c + min(h C(t + 1, 0) + (1 - h) C(t + 1, a + 1),  p' + C(t + 1, 0)).

A planner who sees the month's failures before deciding pays p' = (1 - h) p. One who does not pays
p' = p, even for a job that a failure has made needless.
"""

import numpy as np

from wtmaint.numerics.arrays import Floats, Ints
from wtmaint.numerics.kernel import kernel
from wtmaint.renewals.fleet import NEVER

_LONG_RUN_MONTHS = 2400


@kernel
def costs_to_come(
    hazards: Floats, preventive: Floats, corrective: Floats, sees_failures: bool
) -> Floats:
    """C(t, a) as [months gone, age].

    The prices are by month. `hazards` is [month, age], and its last age stands for all older ones.
    """
    months, ages = hazards.shape
    costs = np.zeros((months + 1, ages))
    for month in range(months - 1, -1, -1):
        when_new = costs[month + 1, 0]
        for age in range(ages):
            fails = hazards[month, age]
            when_kept = costs[month + 1, min(age + 1, ages - 1)]
            keeping = fails * when_new + (1 - fails) * when_kept
            renewing = preventive[month] * (1 - fails if sees_failures else 1.0) + when_new
            costs[month, age] = fails * corrective[month] + min(keeping, renewing)
    return costs


def renewal_savings(costs: Floats) -> Floats:
    """[month, age before it]: the later costs saved by renewing a unit that survives the month."""
    when_kept = np.column_stack([costs[1:, 1:], costs[1:, -1]])
    return np.asarray(when_kept - costs[1:, :1])


def long_run_gains(hazard: Floats, preventive: Floats, corrective: Floats) -> Floats:
    """[month of the year, age before it]: the gain from renewing now, over waiting a month."""
    month_of_year = np.arange(_LONG_RUN_MONTHS) % 12
    hazards = np.tile(hazard, (_LONG_RUN_MONTHS, 1))
    costs = costs_to_come(hazards, preventive[month_of_year], corrective[month_of_year], True)
    return np.asarray(renewal_savings(costs[: 12 + 1]) - preventive[:, None])


def critical_ages(hazard: Floats, preventive: Floats, corrective: Floats) -> Ints:
    """[month of the year]: the age from which renewing pays in the long run."""
    pays = long_run_gains(hazard, preventive, corrective) > 1e-7 * corrective.max()
    return np.where(pays.any(axis=1), pays.argmax(axis=1) + 1, NEVER)
