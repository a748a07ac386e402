"""A job's chances in each month, from a site's weather."""

import math

import numpy as np
from scipy.special import ndtr

from wtmaint.numerics.arrays import Floats, Ints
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
    wind, wave = years.wind.ravel(), years.wave.ravel()
    length = max(1, math.ceil(hours))
    month = months_of(len(wind), HOUR)
    workable = within(limits, wind, wave)
    opens_window = lasting(workable, length)
    starts = np.flatnonzero(opens_window)[:: int(opens_window.sum()) // _WINDOWS_TRIED + 1]
    holds = np.ones(len(starts))
    for values, limit in ((wind, limits.wind_ms), (wave, limits.wave_m)):
        if limit is not None:
            holds *= _chance_to_hold(values, limit, starts, length)
    by_stage = [
        means(month, 1.0 * workable, 12),
        means(month[workable], 1.0 * opens_window[workable], 12),
        means(month[starts], holds, 12),
    ]
    return np.nan_to_num(np.column_stack(by_stage))


def _chance_to_hold(forecast: Floats, limit: float, starts: Ints, length: int) -> Floats:
    """For each window, the chance that the truth stays within the limit in all of its hours."""
    relative_room = limit / np.maximum(forecast, 1e-9) - 1
    room_in_errors = np.full(len(starts), np.inf)
    for lead in range(length):
        error = FORECAST_ERROR_A_DAY * (lead + 1) / 24
        room_in_errors = np.minimum(room_in_errors, relative_room[starts + lead] / error)
    return np.asarray(ndtr(room_in_errors))
