"""Reading weather records."""

import zipfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd
import xarray as xr

from benchmarks.measuring import Figure, benchmark, seconds
from wtmaint.sites.section import Site
from wtmaint.sites.surveying import surveyed

_UNITS = {"tp": "m", "swh": "m"}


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


@benchmark
def netcdf(scratch: Path) -> Iterator[Figure]:
    """ERA5 as the Climate Data Store supplies it: a zip of three files, for four grid points."""
    hours = pd.date_range("1991", "2021", freq="h", inclusive="left")
    axes = {"valid_time": hours, "latitude": [54.25, 54.0], "longitude": [6.5, 6.75]}
    random = np.random.default_rng(0)
    u, v = random.normal(0, 7, (2, len(hours), 2, 2))
    streams = {
        "oper_stepType-instant": {"u10": 0.8 * u, "v10": 0.8 * v, "u100": u, "v100": v},
        "oper_stepType-accum": {"tp": random.exponential(0.001, u.shape) * (u > 9)},
        "wave_stepType-instant": {"swh": np.hypot(u, v) / 6},
    }
    with zipfile.ZipFile(scratch / "era5.zip", "w") as archive:
        for stream, arrays in streams.items():
            variables = {
                name: (list(axes), values.astype("float32"), {"units": _UNITS.get(name, "m s**-1")})
                for name, values in arrays.items()
            }
            encoding = {name: {"zlib": True} for name in arrays}
            xr.Dataset(variables, axes).to_netcdf(scratch / "stream.nc", encoding=encoding)
            archive.write(scratch / "stream.nc", f"data_stream-{stream}.nc")
    site = Site(
        weather=str(scratch / "era5.zip"),
        select={"latitude": "54", "longitude": "6.5"},
        time_zone="Europe/Berlin",
    )
    yield Figure("30 years of hourly NetCDF", seconds(lambda: surveyed(site)), "s", 3)
