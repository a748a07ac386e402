"""Warnings about weather that can be read but hardly believed, each with its likely cause."""

from collections.abc import Iterator

import numpy as np

from wtmaint.inputs.dates import DAY, in_words
from wtmaint.sites.records import Weather


def doubts(weather: Weather) -> Iterator[str]:
    wind, timeline = float(np.nanmean(weather.wind)), weather.timeline
    is_long = len(timeline.rows) * timeline.step > 20 * DAY  # A few days may be all storm.
    if wind > (15 if is_long else 25):
        yield (
            f"the mean wind is {wind:.1f} m/s, more than at any wind farm. It is probably in km/h, "
            "knots or tenths of m/s: give `units.wind`."
        )
    elif wind < 1.5 and is_long:
        yield (
            f"the mean wind is only {wind:.1f} m/s, in which a turbine would hardly turn. The "
            "station is probably sheltered or its sensor faulty, or else `units.wind` is wrong."
        )
    yield from _stuck_sensor(weather)
    if weather.wave is not None and (wave := float(np.nanmean(weather.wave))) > (
        4.5 if is_long else 9
    ):
        yield (
            f"the mean wave height is {wave:.1f} m, more than in any sea. It is probably in feet, "
            "or the column holds periods: give `units.wave` or `columns.wave`."
        )
    if weather.rain_per_hour is not None and is_long:
        rain = 8766 * float(np.nanmean(weather.rain_per_hour))
        if rain > 4000:
            yield (
                f"the rain comes to {rain:,.0f} mm a year, which is rarely so. It is probably in "
                "tenths of a mm (give `units: {rain: 0.1 mm}`), or a running total, or its empty "
                "cells mean dry."
            )
        elif 0 < rain < 60:
            yield (
                f"the rain comes to only {rain:.2g} mm a year. Outside a desert, it is probably "
                "in metres or inches: give `units.rain`."
            )


def _stuck_sensor(weather: Weather) -> Iterator[str]:
    starts = np.flatnonzero(np.diff(weather.wind, prepend=np.nan) != 0)
    lengths = np.diff(starts, append=len(weather.wind))
    start, length = starts[lengths.argmax()], lengths.max()
    if length >= 7 and (days := length * weather.timeline.step / DAY) >= 2:
        value = weather.wind[start]
        yield (
            f"the wind stays at exactly {value:g} m/s for {days:,.0f} days from "
            f"{in_words(weather.timeline.seconds[start])}. The sensor was probably iced or off"
            f"{'; if 0 means no data, give `missing: [0]`' if value == 0 else ''}."
        )
