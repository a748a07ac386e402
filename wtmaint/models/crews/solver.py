"""A profit that no policy can beat.

One turbine is given exact prognoses, a crew that is always free, work that loses no income, lives
rounded up to whole days, and the power of all days in advance. Its least loss follows by backward
induction, and is averaged over some courses of the power, between which it hardly differs.
"""

import numpy as np

from wtmaint.models.crews.parameters import Farm
from wtmaint.numerics.arrays import Floats
from wtmaint.numerics.distributions import normal_below
from wtmaint.numerics.kernel import kernel

_MOST_COURSES = 64
_WORK = 3e8


def upper_bound(farm: Farm) -> float:
    with np.errstate(over="ignore"):
        lasts = np.exp(-((np.arange(farm.days + 1) / farm.scale) ** farm.shape))
    first_life = np.append(0.0, -np.diff(lasts))
    # A turbine does not age while it is worked on, which lengthens a cycle by whole days.
    work_days = max(farm.preventive_days, farm.corrective_days)
    longer = np.exp(-1 / work_days) if work_days else 0.0
    whole_days = (1 - longer) * longer ** np.arange(min(farm.days, int(30 * work_days)) + 1)
    cycle = np.convolve(first_life, whole_days)[: farm.days + 1]
    cycle = cycle[: np.flatnonzero(cycle > 1e-14).max(initial=0) + 1]

    (years, length), days = farm.power.shape, np.arange(farm.days)
    prices, random = farm.full_income[days % length], np.random.default_rng(0)
    losses = []
    for _ in range(int(np.clip(_WORK / (farm.days * len(cycle)), 1, _MOST_COURSES))):
        drawn = random.integers(years, size=farm.days // length + 1)[days // length]
        power = farm.power[drawn, days % length] + farm.noise * random.normal(size=farm.days)
        losses.append(_least_loss(farm, prices * power.clip(0, 1), first_life, cycle))
    income = prices @ mean_power(farm).mean(axis=0)[days % length]
    return float(
        farm.turbines * (income - np.mean(losses)) - farm.crews * farm.crew_cost * farm.days
    )


def mean_power(farm: Farm) -> Floats:
    """[year, day of it], after the noise and the clipping."""
    if not farm.noise:
        return farm.power.clip(0, 1)

    def excess(level: float) -> Floats:
        z = (farm.power - level) / farm.noise
        density = np.exp(-z * z / 2) / np.sqrt(2 * np.pi)
        return np.asarray(farm.noise * (z * normal_below(z) + density))

    return excess(0) - excess(1)


@kernel
def _least_loss(farm: Farm, income: Floats, first_life: Floats, cycle: Floats) -> float:
    """The last two hold the chances that a life's last morning comes after so many days."""
    days, price = len(income), min(farm.preventive_cost, farm.corrective_cost)
    served, failed = np.zeros(days + 1), np.zeros(days + 2)
    for day in range(days - 1, -2, -1):
        chances, start = (cycle, day) if day >= 0 else (first_life, 0)
        loss, best_morning = 0.0, np.inf if day >= 0 else served[0]
        for last in range(start + 1, min(days, start + len(chances))):
            best_morning = min(best_morning, served[last])
            loss += chances[last - start] * min(price + best_morning, failed[last + 1])
        if day >= 0:
            served[day] = loss
            failed[day] = min(farm.corrective_cost + loss, income[day] + failed[day + 1])
    return loss
