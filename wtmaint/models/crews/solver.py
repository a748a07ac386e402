"""A profit that no policy can beat.

One turbine is given exact prognoses, a crew that is always free, work that loses no income, lives
rounded up to whole days, and the power of all days in advance. Its least loss follows by backward
induction. That is averaged over some courses of the power, between which it hardly differs.
"""

import numpy as np

from wtmaint.models.crews.parameters import Farm, mean_power
from wtmaint.numerics.arrays import Floats
from wtmaint.numerics.kernel import kernel

_MOST_COURSES = 64
_WORK = 3e8
"""The steps of backward induction to spend on all courses together."""


def upper_bound(farm: Farm) -> float:
    first_life, cycle = _life_chances(farm)
    years, days_a_year = farm.power.shape
    year_of_day, date = np.divmod(np.arange(farm.days), days_a_year)
    full_income = farm.full_income[date]
    random = np.random.default_rng(0)
    losses = []
    for _ in range(int(np.clip(_WORK / (farm.days * len(cycle)), 1, _MOST_COURSES))):
        drawn_years = random.integers(years, size=farm.days // days_a_year + 1)
        noise = farm.noise * random.normal(size=farm.days)
        power = (farm.power[drawn_years[year_of_day], date] + noise).clip(0, 1)
        losses.append(_least_loss(farm, full_income * power, first_life, cycle))
    income = full_income @ mean_power(farm).mean(axis=0)[date]
    wages = farm.crews * farm.crew_cost * farm.days
    return float(farm.turbines * (income - np.mean(losses)) - wages)


def _life_chances(farm: Farm) -> tuple[Floats, Floats]:
    """[days]: the chance that a first life ends after so many; and that a job and a life do."""
    with np.errstate(over="ignore"):
        survival = np.exp(-((np.arange(farm.days + 1) / farm.scale) ** farm.shape))
    first_life = np.append(0.0, -np.diff(survival))
    # A turbine does not age while it is worked on, which lengthens a cycle by whole days.
    work_days = max(farm.preventive_days, farm.corrective_days)
    one_day_more = np.exp(-1 / work_days) if work_days else 0.0
    whole_days = np.arange(min(farm.days, int(30 * work_days)) + 1)
    cycle = np.convolve(first_life, (1 - one_day_more) * one_day_more**whole_days)[: farm.days + 1]
    return first_life, cycle[: np.flatnonzero(cycle > 1e-14).max(initial=0) + 1]


@kernel
def _least_loss(farm: Farm, income: Floats, first_life: Floats, cycle: Floats) -> float:
    """The turbine's least expected loss, for one course of the daily `income`.

    `served[day]` is the loss to come after a job on that morning, and `failed[day]` that of a
    turbine which is found failed then. The last round of the loop is for the first life.
    """
    days = len(income)
    job_cost = min(farm.preventive_cost, farm.corrective_cost)
    served = np.zeros(days + 1)
    failed = np.zeros(days + 2)
    for day in range(days - 1, -2, -1):
        is_first_life = day < 0
        chances = first_life if is_first_life else cycle
        start = max(day, 0)
        best_morning = served[0] if is_first_life else np.inf
        loss = 0.0
        for last_morning in range(start + 1, min(days, start + len(chances))):
            best_morning = min(best_morning, served[last_morning])
            least = min(job_cost + best_morning, failed[last_morning + 1])
            loss += chances[last_morning - start] * least
        if not is_first_life:
            served[day] = loss
            failed[day] = min(farm.corrective_cost + loss, income[day] + failed[day + 1])
    return loss
