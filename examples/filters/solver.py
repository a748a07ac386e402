"""Exact costs, by backward induction over the filter's age.

Let h(a) be the chance that a filter of age a clogs within the month, and V(m, a) the expected
cost of the last m months. V(0, a) is 0, and a month earlier the two choices cost

    keep(m, a) = h(a) (clog_cost + V(m - 1, 0)) + (1 - h(a)) V(m - 1, a + 1)
    change(m)  = change_cost + keep(m, 0)

V(m, a) is the one that a policy chooses. The optimum chooses the smaller.
"""

import numpy as np

from wtmaint.authoring import Bools, Floats, Policy, switches

from .parameters import Parameters


def expected_cost(parameters: Parameters, policy: Policy) -> float:
    """Of a policy, which is asked what it would do in every month and at every age."""
    ages = np.arange(parameters.oldest_age + 1)
    later = np.zeros(len(ages))
    for months_left in range(1, parameters.months + 1):
        keep, change = _costs_of_choices(parameters, later)
        actions = policy({"months_left": np.full_like(ages, months_left), "age": ages})
        later = np.where(switches(actions, ages.shape, "1 to change it, or 0"), change, keep)
    return float(later[parameters.first_age])


def best_choices(parameters: Parameters) -> Bools:
    """[months left, age]: whether changing the filter costs less than keeping it."""
    changes = np.zeros((parameters.months + 1, parameters.oldest_age + 1), bool)
    later = np.zeros(parameters.oldest_age + 1)
    for months_left in range(1, parameters.months + 1):
        keep, change = _costs_of_choices(parameters, later)
        changes[months_left] = change < keep
        later = np.minimum(keep, change)
    return changes


def _costs_of_choices(parameters: Parameters, later: Floats) -> tuple[Floats, float]:
    """Of keeping a filter of each age, and of changing it. `later` is V for the next month."""
    ages = np.arange(len(later) + 1)
    with np.errstate(over="ignore", invalid="ignore"):  # Where the hazard overflows, it clogs.
        hazards = np.diff((ages / parameters.scale_months) ** parameters.shape)
    clogs = np.nan_to_num(1 - np.exp(-hazards), nan=1)
    a_month_older = np.append(later[1:], 0)  # No filter outgrows the oldest age.
    keep = clogs * (parameters.clog_cost + later[0]) + (1 - clogs) * a_month_older
    return keep, parameters.change_cost + keep[0]
