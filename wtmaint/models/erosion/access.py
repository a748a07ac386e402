"""A job's chances in each month, from a site's weather."""

import math

import numpy as np

from wtmaint.numerics.arrays import Floats
from wtmaint.numerics.distributions import normal_below
from wtmaint.sites.access import lasting, within
from wtmaint.sites.section import Limits
from wtmaint.sites.series import HOUR, means, months_of
from wtmaint.sites.years import Years

FORECAST_ERROR_A_DAY = 0.04
_WINDOWS_TRIED = 40_000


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
