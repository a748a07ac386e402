"""Reading weather records."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.measuring import Figure, benchmark, seconds
from wtmaint.sites.section import Site
from wtmaint.sites.surveying import surveyed


@benchmark
def weather(scratch: Path) -> Iterator[Figure]:
    timings = []
    for years in (13, 130):
        hours = pd.date_range("1900-01-01", periods=years * 8766, freq="h")
        wind = 10 * np.random.default_rng(0).weibull(2, len(hours))
        table = pd.DataFrame({"datetime": hours, "windspeed": wind, "waveheight": wind / 6})
        table.to_csv(scratch / "weather.csv", index=False, date_format="%m/%d/%Y %H:%M")
        timings.append(seconds(lambda: surveyed(Site(weather=str(scratch / "weather.csv")))))
    yield Figure("13 years of hourly weather", timings[0], "s", 1)
    yield Figure("ten times the rows, against that", timings[1] / timings[0], "times", 13)
