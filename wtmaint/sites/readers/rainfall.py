"""What a column of rain means: amounts in a step, running totals, or reports of wet hours only."""

import numpy as np

from wtmaint.numerics.arrays import Floats
from wtmaint.sites.notes import Note
from wtmaint.sites.readers.timeline import Timeline
from wtmaint.sites.series import DAY, HOUR

WETTEST_MM_PER_YEAR = 4000
"""More rain than this is rare enough to suspect the reading."""
_NOISE_MM = 0.005
_LEAST_RISES = 8
_FALLS_PER_RISE = 0.05


def increments(mm: Floats, timeline: Timeline, step: int) -> Floats | None:
    """The rain in each step if the values are running totals, and otherwise None.

    After a wet step, ordinary rain falls more often than it rises. A running total falls only
    when it is reset: every day at one time, as ERA5-Land's is after 00 UTC, or rarely.
    """
    known = np.flatnonzero(mm > -_NOISE_MM)
    totals = mm[known]
    change = np.diff(totals, prepend=np.nan)
    was_wet = totals - change > _NOISE_MM
    falls = change < -_NOISE_MM
    rises = was_wet & (change > _NOISE_MM)

    resets = np.zeros(len(totals), bool)
    if falls.any() and step < DAY:
        # A gauge is reset by UTC or by the local clock, which differ under daylight saving.
        for times in (timeline.instants, timeline.local):
            time_of_day = times[known] % DAY
            at_usual_time = time_of_day == np.bincount(time_of_day[falls]).argmax()
            is_daily = falls[at_usual_time].sum() > 0.25 * was_wet[at_usual_time].sum()
            if is_daily and falls[at_usual_time].sum() > falls[resets].sum():
                resets = at_usual_time
    rise_count = (rises & ~resets).sum()
    if rise_count < _LEAST_RISES or (falls & ~resets).sum() > _FALLS_PER_RISE * rise_count:
        return None

    amounts = np.where(falls, totals, np.maximum(change, 0.0))
    after_gap = np.diff(timeline.instants[known], prepend=np.nan) > 1.5 * step
    result = np.full(len(mm), np.nan)
    result[known] = np.where(resets, totals, np.where(after_gap, np.nan, amounts))
    return result


def era5_hours(mm: Floats, step: int) -> tuple[float, list[Note]]:
    """ERA5's `tp` covers the hour before its time, however rarely it is sampled.

    Daily files are more often sums, which are told apart by their size.
    """
    if step <= HOUR or np.isnan(mm).all():
        return step / HOUR, []
    if step >= DAY and 8766 * np.nanmean(mm) > WETTEST_MM_PER_YEAR:
        text = "`tp` is each day's total (assumed from its size; `rain_hours: 1` says one hour's)"
        return step / HOUR, [Note(text, assumed=True)]
    text = (
        "`tp` covers one hour, as in ERA5 (assumed; if it is the sum of each step, give "
        f"`rain_hours: {step / HOUR:g}`)"
    )
    return 1.0, [Note(text, assumed=True)]


def bias_of_gaps(mm: Floats, timeline: Timeline, step: int) -> str | None:
    """Why the known values say nothing of the gaps between them, if they do not.

    The mean of the known values stands for the whole time only if values go missing in wet and
    dry weather alike. Many services report rain only when there is some.
    """
    known = ~np.isnan(mm)
    if not known.any():
        return None
    count = known.sum()
    missing = len(mm) * timeline.step / step - count
    wet_share = (mm[known] > 0).mean()
    is_scattered = (np.diff(timeline.instants[known]) > 1.5 * step).sum() > count / 2
    is_never_dry = wet_share > 0.95 and missing > 0.25 * count
    is_mostly_wet = wet_share > 0.5 and missing > count and is_scattered
    if missing < 20 or not (is_never_dry or is_mostly_wet):
        return None
    return (
        f"the rain is missing {missing / (missing + count):.0%} of the time, and {wet_share:.0%} "
        "of the rest is wet. Its mean would be far too high"
    )
