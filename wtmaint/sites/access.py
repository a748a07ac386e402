"""When the weather lets work be done."""

import math

import numpy as np

from wtmaint.numerics.arrays import Bools, Floats
from wtmaint.numerics.distributions import normal_below
from wtmaint.sites.section import Limits
from wtmaint.sites.series import HOUR, Series, means, months_of
from wtmaint.sites.years import Years

FORECAST_ERROR_A_DAY = 0.04
_WINDOWS_TRIED = 40_000


def within(limits: Limits, hub_wind: Floats, wave: Floats) -> Bools:
    """An unknown value counts as within."""
    too_high = wave > (math.inf if limits.wave_m is None else limits.wave_m)
    return ~(too_high | (hub_wind > (math.inf if limits.wind_ms is None else limits.wind_ms)))


def lasting(holds: Bools, steps: int) -> Bools:
    """Which moments start a run of so many steps in which something holds."""
    breaks = np.concatenate([[0], np.cumsum(~holds), np.full(steps, len(holds) + 1)])
    return np.asarray(breaks[steps : steps + len(holds)] == breaks[: len(holds)])


def window_shares(series: Series, hub_factor: float, limits: Limits, hours: float) -> Floats:
    """Of the moments in each month, and then in all, those that start a window.

    A window with a gap in its records counts neither way.
    """
    steps = max(1, math.ceil(hours * HOUR / series.step))
    needed = series.wind + (0 if limits.wave_m is None else series.wave)
    opens = lasting(within(limits, hub_factor * series.wind, series.wave), steps)
    opens = np.where(lasting(~np.isnan(needed), steps), opens, np.nan)
    return np.append(means(series.month, opens, 12), means(np.zeros(len(opens), int), opens, 1))


def three_stages(years: Years, limits: Limits, hours: float) -> Floats:
    """[month, stage]: the chances that a job is booked, that it then sails, and is then done.

    They are the share of time within the limits; of that, the share which starts a window as long
    as the job; and the chance that the window holds, if it was a forecast whose relative error
    grows with the lead time. The wind and the waves each err by one draw in a window.
    """
    wind, wave, steps = years.wind.ravel(), years.wave.ravel(), max(1, math.ceil(hours))
    month, workable = months_of(len(wind), HOUR), within(limits, wind, wave)
    opens = lasting(workable, steps)
    starts = np.flatnonzero(opens)[:: int(opens.sum()) // _WINDOWS_TRIED + 1]
    holds = np.ones(len(starts))
    for values, limit in ((wind, limits.wind_ms), (wave, limits.wave_m)):
        if limit is not None:
            room, slack = limit / np.maximum(values, 1e-9) - 1, np.full(len(starts), np.inf)
            for lead in range(steps):
                error = FORECAST_ERROR_A_DAY * (lead + 1) / 24
                slack = np.minimum(slack, room[starts + lead] / error)
            holds *= normal_below(slack)
    stages = (month, workable), (month[workable], opens[workable]), (month[starts], holds)
    return np.nan_to_num(np.column_stack([means(at, 1.0 * share, 12) for at, share in stages]))
