"""Warn of weather that can be read but hardly believed, and name the likely cause."""

import logging
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from wtmaint.inputs.dates import in_words
from wtmaint.numerics.arrays import Bools
from wtmaint.sites.notes import Note
from wtmaint.sites.readers.columns import Column
from wtmaint.sites.readers.rainfall import WETTEST_MM_PER_YEAR
from wtmaint.sites.series import DAY

log = logging.getLogger(__name__)

_STUCK_SECONDS = 2 * DAY
_STUCK_RECORDS = 7


def checked(column: Column, has_rain: bool, is_measured: bool) -> tuple[Column, list[Note]]:
    """Warn of what is doubtful. The values stay, but for those that `drop_stuck` drops."""
    file = column.file
    quantity = column.header.quantity
    notes = []
    if is_measured and quantity != "rain" and (stuck := _stuck(column)).any():
        if file.keys.drop_stuck:
            notes.append(Note(f"{file.name}: dropped {stuck.sum():,} stuck {quantity} values"))
            column = replace(column, values=np.where(stuck, np.nan, column.values))
        else:
            log.warning("%s: %s", file.name, _stuck_warning(column, stuck, has_rain))
    if not np.isnan(column.values).all():
        for doubt in _doubts_of_the_mean(column):
            log.warning("%s: %s", file.name, file.advice(doubt))
    return column, notes


def _doubts_of_the_mean(column: Column) -> Iterator[str]:
    mean = float(np.nanmean(column.values))
    quantity = column.header.quantity
    is_long = len(column.values) * column.timeline.step > 20 * DAY  # A few days may be all storm.
    if quantity == "wind" and mean > (15 if is_long else 25):
        yield (
            f"the mean wind is {mean:.1f} m/s, more than at any wind farm. It is probably in km/h, "
            "knots or tenths of m/s: give `units.wind`."
        )
    elif quantity == "wind" and mean < 1.5 and is_long:
        yield (
            f"the mean wind is only {mean:.1f} m/s, in which a turbine would hardly turn. The "
            "station is probably sheltered or its sensor faulty, or else `units.wind` is wrong."
        )
    elif quantity == "wave" and mean > (4.5 if is_long else 9):
        yield (
            f"the mean wave height is {mean:.1f} m, more than in any sea. It is probably in feet, "
            "or the column holds periods: give `units.wave` or `columns.wave`."
        )
    elif quantity == "rain" and is_long and (yearly := 8766 * mean) > WETTEST_MM_PER_YEAR:
        yield (
            f"the rain comes to {yearly:,.0f} mm a year, which is rarely so. It is probably in "
            "tenths of a mm (give `units: {rain: 0.1 mm}`), or each value covers several steps "
            "(give `rain_hours`). `columns: {rain: null}` drops it."
        )
    elif quantity == "rain" and is_long and 0 < (yearly := 8766 * mean) < 60:
        yield (
            f"the rain comes to only {yearly:.2g} mm a year. Outside a desert, it is probably "
            "in metres or inches: give `units.rain`."
        )


def _stuck(column: Column) -> Bools:
    """Which values belong to a run of equal ones that is too long to be weather."""
    known = np.flatnonzero(~np.isnan(column.values))
    starts = np.flatnonzero(np.diff(column.values[known], prepend=np.nan) != 0)
    lengths = np.diff(starts, append=len(known))
    is_long = (lengths >= _STUCK_RECORDS) & (lengths * column.step >= _STUCK_SECONDS)
    stuck = np.zeros(len(column.values), bool)
    stuck[known] = is_long.repeat(lengths)
    return stuck


def _stuck_warning(column: Column, stuck: Bools, has_rain: bool) -> str:
    first = int(stuck.argmax())
    value = column.values[first]
    what, unit = ("wind", "m/s") if column.header.quantity == "wind" else ("wave height", "m")
    text = (
        f"the {what} is stuck at one value for {stuck.sum() * column.step / DAY:,.0f} days in all "
        f"({stuck.sum():,} records), first at exactly {value:g} {unit} from "
        f"{in_words(column.timeline.local[first])}. The sensor was probably iced or off. These "
        "values are kept; `drop_stuck: true` drops them."
    )
    if value == 0 and not has_rain:  # `missing` would drop the rain's dry hours too.
        text += " If 0 always means no data, give `missing: [0]`."
    return text
