"""What it costs to pass up a day on which a repair could be done."""

import numpy as np

from wtmaint.models.farm.parameters import BOAT, Layout
from wtmaint.numerics.arrays import Bools, Floats
from wtmaint.sites.series import MONTH_OF_DAY, means
from wtmaint.sites.years import HOURS


def income_until_next_chance(layout: Layout) -> Floats:
    """[vessel, month]: one turbine's mean income from a workable day until the next one.

    It is counted from noon to noon, over the site's years of weather, and so includes the storms
    that may come between. It is NaN for a month in which the vessel can never work.
    """
    hourly = _hourly_income(layout).ravel()
    days = len(hourly) // 24
    # After the last year the first one follows again.
    by_noon = np.tile(hourly, 2).cumsum()[11::24]
    table = np.full((len(layout.vessels), 12), np.nan)
    for vessel in range(len(layout.vessels)):
        workable = np.flatnonzero(_workable_days(layout, vessel))
        if len(workable):
            following = np.append(workable[1:], workable[0] + days)
            income = by_noon[following] - by_noon[workable]
            table[vessel] = means(MONTH_OF_DAY[workable % 365], income, 12)
    return table


def _hourly_income(layout: Layout) -> Floats:
    """[year, hour]: one turbine's."""
    if len(layout.revenue):
        return np.diff(layout.revenue[:, : HOURS + 1])
    return np.asarray(np.diff(layout.energy[:, : HOURS + 1]) * layout.price.repeat(24))


def _workable_days(layout: Layout, number: int) -> Bools:
    """[year, day]: whether the vessel can do any work, as the observation `can_work` has it."""
    vessel = layout.vessels[number]
    if vessel["kind"] == BOAT:
        hours_out = np.ptp(layout.spells[number], axis=-1)
        return np.asarray(hours_out > 2 * (vessel["transit"] + vessel["transfer"]))
    return np.asarray((layout.calm[number] > 0).reshape(-1, 365, 24).any(axis=2))
