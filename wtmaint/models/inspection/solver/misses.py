"""The exact value of a schedule whose inspections may miss.

An inspection is perfect with the chance `detection`, and otherwise sees nothing. So a cohort's
state is the week since which it has gone unseen. Each such stretch is followed until it has
surely ended: in a renewal, which starts a later cohort, or in an inspection that sees the
component normal, which starts a later stretch.
"""

import numpy as np

from wtmaint.models.inspection.observation import state_chances
from wtmaint.models.inspection.parameters import Turbine
from wtmaint.models.inspection.solver.profit import (
    UNIT,
    Overruns,
    inspecting_overrun,
    inspecting_profit,
    overruns_of,
    terms_of,
    waiting_profit,
)
from wtmaint.numerics.arrays import Bools, Floats
from wtmaint.numerics.kernel import inlined, kernel

_NEGLIGIBLE = 1e-16
"""Stretches this unlikely change the value by less than a billionth, all together."""


def value_with_misses(turbine: Turbine, is_scheduled: Bools) -> float:
    """The expected profit over the horizon, with an inspection in each scheduled week."""
    overruns = overruns_of(turbine)
    new = np.zeros(turbine.weeks + 1)
    new[0] = 1.0
    value = 0.0
    for cohort in range(turbine.weeks):
        if new[cohort] > _NEGLIGIBLE:
            value += _cohort_value(turbine, overruns, is_scheduled, cohort, new)
    return value


@kernel
def _cohort_value(
    turbine: Turbine, overruns: Overruns, is_scheduled: Bools, cohort: int, new: Floats
) -> float:
    """The cohort's share of the profit. Its renewals are added to `new`, each cohort's chance."""
    terms = terms_of(turbine)
    starts = np.zeros(turbine.weeks + 1)  # The chance that a stretch starts in each week.
    starts[cohort] = new[cohort]
    value = 0.0
    for start in range(cohort, turbine.weeks):
        chance = starts[start]
        for week in range(start, turbine.weeks):
            if chance < _NEGLIGIBLE:
                break
            income = turbine.income[week]
            normal, degraded, critical, failed, _ = state_chances(
                turbine, UNIT, week - cohort, week - start, True
            )
            breaks_down = failed if terms.announced else 0.0
            if is_scheduled[week]:
                seen = chance * turbine.detection
                chance -= seen
                value += seen * inspecting_profit(terms, income, normal, degraded, critical, failed)
                value -= seen * inspecting_overrun(
                    overruns, week, normal, degraded, critical + failed
                )
                value += chance * _profit_if_missed(turbine, overruns, week, failed)
                starts[week + 1] += seen * normal
                new[week + 1] += seen * (1 - normal)
            else:
                value += chance * waiting_profit(terms, income, 1 - failed, failed)
                value -= chance * failed * overruns.breakdown[week]
            new[week + 1] += chance * breaks_down
            chance *= 1 - breaks_down
    return value


@inlined
def _profit_if_missed(turbine: Turbine, overruns: Overruns, week: int, failed: float) -> float:
    """An inspection that sees nothing is a clean one, unless a failure is announced."""
    breaks_down = failed if turbine.announced else 0.0
    income = turbine.income[week] * (1.0 if turbine.announced else 1 - failed)
    profit = inspecting_profit(terms_of(turbine), income, 1 - breaks_down, 0.0, 0.0, breaks_down)
    return profit - inspecting_overrun(overruns, week, 1 - breaks_down, 0.0, breaks_down)
