"""Following the advice of a refusal or a warning leads to the right result."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from math import log, nan
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import xarray as xr
import yaml

import wtmaint
from tests.helpers import write
from tests.sites.making import CURVE, farm, grid, hours, netcdf, table, warned
from wtmaint.sites.years import hourly_years

TIMES = hours(count=600)
WIND = np.resize([4.0, 6, 5], 600)
"""Its mean is 5 m/s, and the mean of its cube is 135."""
WAVES = WIND / 2.5
RAIN = np.resize([0, 0, 0.3], 600)
RIGHT_WIND = {"wind_ms": 5}
RIGHT_RAIN = {"rain_mm": 876.6}
RIGHT_PRICE = {"price_per_mwh": 50}
AS_QUOTED = "the first `key: value` that the message quotes"


@dataclass
class Case:
    """A site, what is said of it, what the user then changes, and the figures that must follow.

    `site` and `then` are keys, or functions that write files and return keys.
    """

    site: dict | Callable
    says: str
    then: dict | Callable | str
    gives: dict = field(default_factory=lambda: RIGHT_WIND)
    is_said_again: bool = False


def weather(times=TIMES, name="w.csv", keys=None, time="time", **columns):
    return lambda: {"weather": table(name, times, time, **columns)} | (keys or {})


def plain(**keys):
    return weather(keys=keys, wind=WIND)


def text(content, **keys):
    return lambda: {"weather": write("w.csv", content)} | keys


def several(*files, **keys):
    return lambda: {"weather": [file()["weather"] for file in files]} | keys


def points(name="w.nc", keys=None, times=TIMES[:48], **variables):
    return lambda: {"weather": netcdf(name, grid(times, **variables))} | (keys or {})


def curve(content, **keys):
    return lambda: plain(power_curve=write("curve.csv", content), **keys)()


def prices(times=TIMES, time="time", keys=None, **columns):
    def site():
        path = table("p.csv", times, time, **columns)
        return plain(power_curve=CURVE, price_per_mwh=path, **keys or {})()

    return site


def price_files(**values):
    def site():
        paths = [table(f"{k}.csv", TIMES, **{header: v}) for k, (header, v) in values.items()]
        return plain(power_curve=CURVE, price_per_mwh=paths)()

    return site


def cut_short():
    content = Path(points(u10=3, v10=4)()["weather"]).read_bytes()
    return {"weather": write("w.nc", content[:3000])}


def at_850_hpa():
    level = {"pressure_level": ("pressure_level", [850], {"units": "hPa"})}
    dataset = grid(TIMES[:24], u=9, v=9).expand_dims("pressure_level").assign_coords(level)
    return {"weather": netcdf("w.nc", dataset)}


def without_times():
    return {"weather": netcdf("w.nc", xr.Dataset({"u10": ("x", [1.0, 2])}))}


AUTUMN = hours("2021-10-30", 72, zone="Europe/Oslo").tz_localize(None)
SPRING = hours("2021-03-27", 72)
TWICE = TIMES.repeat(2)
COAST = {"latitude": [54, 53.75], "longitude": [6.5, 6.75]}
LINEAR = "wind,power (kW)\n4,0\n8,2000\n25,2000"
RIGHT_POWER = {"power_kw": 500}
YEAR = hours(count=8760)

WEATHER = {
    "no wind column": Case(
        weather(Kanal7=WIND), "`columns: {wind: NAME}`", {"columns": {"wind": "Kanal7"}}
    ),
    "misspelt column": Case(
        weather(keys={"columns": {"wind": "Kanal8"}}, Kanal7=WIND),
        "Did you mean `Kanal7`",
        {"columns": {"wind": "Kanal7"}},
    ),
    "waves alone, then a climate": Case(
        weather(wave=WAVES), "give `climate.wind_ms`", {"climate": {"wind_ms": 5}}, {"wave_m": 2}
    ),
    "waves alone, then another file": Case(
        weather(wave=WAVES),
        "list another file",
        several(weather(wave=WAVES), weather(name="b.csv", wind=WIND)),
        {"wind_ms": 5, "wave_m": 2},
    ),
    "no wind in any file": Case(
        several(weather(wave=WAVES, Kanal7=WIND), weather(name="b.csv", rain=RAIN)),
        "no wind is recognised in the records",
        {"columns": {"wind": "Kanal7"}},
    ),
    "nothing in one file": Case(
        several(plain(), weather(name="b.csv", Seegang=WAVES)),
        "`columns.wave`",
        {"columns": {"wave": "Seegang"}},
        {"wind_ms": 5, "wave_m": 2},
    ),
    "empty wind": Case(
        weather(wind=-999, Kanal7=WIND), "Name another column", {"columns": {"wind": "Kanal7"}}
    ),
    "no time column": Case(
        text("a,b,c,wind\n2021,1,1,4\n2021,1,2,6"),
        "`columns: {time: NAME}`",
        {"columns": {"time": ["a", "b", "c"]}},
    ),
    "one time": Case(
        text("date,slot,wind\n2021-01-01,1,4\n2021-01-01,2,6"),
        "Name every part of the time",
        {"columns": {"time": ["date", "slot"]}},
    ),
    "hours in an unknown column": Case(
        weather(TIMES.date, time="date", slot=TIMES.hour, wind=WIND),
        "name all the parts in `columns.time`",
        {"columns": {"time": ["date", "slot"]}},
    ),
    "date order": Case(
        text("time,wind\n01/02/2021 00:00,4\n01/02/2021 01:00,6"),
        "`date_order` day-first",
        {"date_order": "day-first"},
    ),
    "monthly means": Case(
        weather(hours(count=12, step="MS"), wind=5),
        "as `climate:`",
        {"weather": None, "climate": [5] * 12},
    ),
    "two turbines": Case(
        weather(TWICE, turbine=["A 1", "B 2"] * 600, wind=np.resize([5, 9], 1200)),
        "2 series side by side",
        AS_QUOTED,
    ),
    "grid points in a table": Case(
        weather(TIMES.repeat(4), x=[1, 1, 2, 2] * 600, y=[7, 8] * 1200, wind=[5, 6, 7, 8] * 600),
        "Choose one",
        AS_QUOTED,
    ),
    "two unnamed stations": Case(
        weather(TWICE, wind=np.random.default_rng(0).uniform(1, 9, 1200)),
        "Keep one station",
        plain(),
    ),
    "misspelt station": Case(
        weather(keys={"select": {"station": "Bild"}}, station="Bilt", wind=WIND),
        "Did you mean `Bilt`",
        {"select": {"station": "Bilt"}},
    ),
    "misspelt column in select": Case(
        weather(keys={"select": {"statoin": "Bilt"}}, station="Bilt", wind=WIND),
        "Did you mean `station`",
        {"select": {"station": "Bilt"}},
    ),
    "clocks went back": Case(
        weather(AUTUMN, wind=WIND[:72]), "give the site's `time_zone`", {"time_zone": "Europe/Oslo"}
    ),
    "misspelt zone": Case(
        plain(time_zone="Amsterdam"), "`Europe/Amsterdam`", {"time_zone": "Europe/Amsterdam"}
    ),
    "a zone that is none": Case(plain(time_zone="?"), "or `UTC+1`", {"time_zone": "UTC+1"}),
    "no daylight saving": Case(
        weather(SPRING, keys={"stamps_in": "Europe/Oslo"}, wind=WIND[:72]),
        "skips in spring",
        AS_QUOTED,
        {"wind_ms": 5, "coverage": 1},
    ),
    "one file without a zone": Case(
        several(weather(TIMES[:48], wave=WAVES[:48]), points(u10=3, v10=4)),
        "if they are in UTC",
        AS_QUOTED,
        {"wind_ms": 5, "wave_m": 2},
    ),
    "km/h": Case(weather(ws=3.6 * WIND), "give `units.wind`", {"units": {"wind": "km/h"}}),
    "wrong unit": Case(
        weather(keys={"units": {"wind": "0.1 m/s"}}, ws=WIND),
        "`units.wind` is wrong",
        {"units": {"wind": "m/s"}},
    ),
    "cm/s": Case(weather(ws=100 * WIND), "give `units.wind`", {"units": {"wind": "cm/s"}}),
    "a unit for one file": Case(
        several(weather(TIMES[:300], ws=100 * WIND[:300]), weather(TIMES[300:], "b.csv", wind=5)),
        "list it as `{file: w.csv, KEY: VALUE}`",
        {"weather": [{"file": "w.csv", "units": {"wind": "cm/s"}}, "b.csv"]},
    ),
    "a code": Case(
        weather(wind=[*WIND[:597], 444, 444, 444]), "list them in `missing`", {"missing": [444]}
    ),
    "Beaufort": Case(weather(**{"wind (Bft)": 3}), "Give the wind in one of m/s", plain()),
    "an unknown unit": Case(
        weather(**{"wind (meter/sek)": WIND}),
        "say which in `units.wind`",
        {"units": {"wind": "m/s"}},
    ),
    "a unit in the title": Case(
        text("Mast in km/h\ntime,wind\n2021-01-01 00:00,18\n2021-01-01 01:00,18"),
        "Say which it is, with `units.wind`",
        {"units": {"wind": "km/h"}},
    ),
    "stuck wind": Case(weather(wind=[*WIND[:540], *[2] * 60]), "is stuck", AS_QUOTED),
    "zero for no data": Case(
        weather(wind=[*WIND[:540], *[0] * 60]), "give `missing: [0]`", {"missing": [0]}
    ),
    "zero for no data, beside rain": Case(
        weather(wind=[*WIND[:540], *[0] * 60], rain=RAIN),
        "is stuck",
        AS_QUOTED,
        RIGHT_WIND | RIGHT_RAIN,
    ),
    "stuck waves": Case(
        weather(wind=WIND, wave=[*WAVES[:540], *[4.5] * 60]), "is stuck", AS_QUOTED, {"wave_m": 2}
    ),
    "waves in feet": Case(
        weather(wind=WIND, hs=WAVES / 0.3048),
        "`units.wave`",
        {"units": {"wave": "ft"}},
        {"wave_m": 2},
    ),
    "periods for heights": Case(
        weather(wind=WIND, wave=WIND + 2, sea=WAVES),
        "`columns.wave`",
        {"columns": {"wave": "sea"}},
        {"wave_m": 2},
    ),
    "rain in tenths": Case(weather(wind=WIND, rain=10 * RAIN), "tenths", AS_QUOTED, RIGHT_RAIN),
    "rain over six hours": Case(
        weather(wind=WIND, rain=6 * RAIN), "give `rain_hours`", {"rain_hours": 6}, RIGHT_RAIN
    ),
    "rain in inches": Case(
        weather(wind=WIND, precip=RAIN / 25.4),
        "`units.rain`",
        {"units": {"rain": "in"}},
        RIGHT_RAIN,
    ),
    "summed ERA5": Case(
        weather(TIMES[::3], time="valid_time", si10=WIND[:200], tp=0.0003),
        "if it is the sum of each step",
        AS_QUOTED,
        RIGHT_RAIN,
    ),
    "sampled ERA5": Case(
        weather(hours(count=3, step="D"), time="valid_time", si10=5, tp=0.001),
        "says one hour's",
        AS_QUOTED,
        {"rain_mm": 8766},
    ),
    "blank when dry, dropped": Case(
        weather(wind=WIND, rain=np.resize([nan, nan, 0.2, 0.4, nan, nan], 600)),
        "Write 0 where it was dry",
        AS_QUOTED,
        {"rain_mm": nan},
    ),
    "blank when dry, filled": Case(
        weather(wind=WIND, rain=np.resize([nan, nan, 0.2, 0.4, nan, nan], 600)),
        "Write 0 where it was dry",
        weather(wind=WIND, rain=np.resize([0, 0, 0.2, 0.4, 0, 0], 600)),
        RIGHT_RAIN,
    ),
    "daily means": Case(
        weather(hours(count=25, step="D"), keys={"power_curve": CURVE}, wind=5),
        "Use hourly records",
        plain(),
        {"power_kw": 135},
    ),
    "a climate in km/h": Case({"climate": [18] * 12}, "Give m/s", {"climate": [5] * 12}),
}

HEIGHTS = {
    "u and v apart": Case(
        weather(u10=3, v100=4, Kanal7=WIND), "or a speed with", {"columns": {"wind": "Kanal7"}}
    ),
    "u and v apart, in two files": Case(
        several(weather(u10=3), weather(name="b.csv", v100=9)),
        "Give both at one height",
        several(weather(u10=3 * WIND / 5), weather(name="b.csv", v10=4 * WIND / 5)),
    ),
    "u without v": Case(
        several(points(u10=3), points("b.nc", swh=2)),
        "List the file with the other component",
        several(points(u10=3), points("b.nc", swh=2), points("c.nc", v10=4)),
    ),
    "no such height": Case(
        weather(keys={"measured_at_m": 50}, ws10m=WIND, ws80m=9),
        "Choose one of these",
        {"measured_at_m": 10},
    ),
    "another height": Case(
        weather(keys={"measured_at_m": 50}, ws80m=WIND),
        "seems to be at 80 m",
        {"measured_at_m": 80},
    ),
    "files at different heights": Case(
        several(weather(TIMES[:24], ws10m=4, ws80m=9), weather(TIMES[24:48], "b.csv", ws10m=6)),
        "give that as `measured_at_m`",
        {"measured_at_m": 10},
    ),
    "overlapping files": Case(
        several(weather(name="model.csv", wind=WIND + 1), plain()),
        "List the file that you trust most first",
        {"weather": ["w.csv", "model.csv"]},
        is_said_again=True,
    ),
    "unstated height": Case(
        plain(hub_height_m=90), "it is 90 if", {"measured_at_m": 90}, {"hub_wind_ms": 5}
    ),
    "a buoy's height": Case(
        weather(keys={"hub_height_m": 100, "shear_exponent": 0.5}, WSPD=WIND, WVHT=WAVES),
        "about 4 for most buoys",
        {"measured_at_m": 4},
        {"hub_wind_ms": 25},
    ),
    "a buoy's power": Case(
        weather(keys={"power_curve": CURVE}, WSPD=WIND, WVHT=WAVES),
        "give `measured_at_m` and `hub_height_m`",
        {"measured_at_m": 4, "hub_height_m": 100},
        {"hub_wind_ms": 5 * log(100 / 2e-4) / log(4 / 2e-4)},
    ),
    "wind at 10 m": Case(
        weather(keys={"power_curve": CURVE, "shear_exponent": 0.5}, ws10m=WIND),
        "give `hub_height_m`",
        {"hub_height_m": 90},
        {"hub_wind_ms": 15},
    ),
    "roughness": Case(
        plain(measured_at_m=10, hub_height_m=100, roughness_m=5),
        "well below the heights",
        {"roughness_m": 0.1},
        {"hub_wind_ms": 7.5},
    ),
}

NETCDF = {
    "several points": Case(points(**COAST, u10=[[5, 6], [7, 8]], v10=0), "side by side", AS_QUOTED),
    "outside the grid": Case(
        points(keys={"select": {"lat": 6.5, "lon": 54}}, **COAST, u10=[[5, 6], [7, 8]], v10=0),
        "Give one from 53.75 to 54",
        {"select": {"lat": 54, "lon": 6.5}},
    ),
    "a point without wind": Case(
        points(keys={"select": {"lat": 54, "lon": 6.5}}, **COAST, si10=[[nan, nan], [5, 8]]),
        "The nearest point that has values",
        AS_QUOTED,
    ),
    "a point on land": Case(
        points(keys={"select": {"lat": 54, "lon": 6.5}}, **COAST, si10=5, swh=[[nan, 2], [nan, 3]]),
        "The nearest point that has values",
        AS_QUOTED,
        {"wind_ms": 5, "wave_m": 2},
    ),
    "only land": Case(
        points(si10=5, swh=nan), "Download a point", points(si10=5, swh=2), {"wave_m": 2}
    ),
    "misspelt coordinate": Case(
        points(keys={"select": {"lattitude": 54}}, si10=5),
        "Did you mean `latitude`",
        {"select": {"latitude": 54}},
    ),
    "unknown variable": Case(points(FF_x=5), "There are: `FF_x`", {"columns": {"wind": "FF_x"}}),
    "misspelt variable": Case(
        points(keys={"columns": {"wind": "FF_y"}}, FF_x=5),
        "Did you mean `FF_x`",
        {"columns": {"wind": "FF_x"}},
    ),
    "GRIB": Case(text(b"GRIB\0\0\0\2"), "Download it as NetCDF", points(u10=3, v10=4)),
    "a pressure level": Case(at_850_hpa, "Download a single level", points(u100=3, v100=4)),
    "cut short": Case(cut_short, "Download it again", points(u10=3, v10=4)),
    "no time axis": Case(without_times, "records at many times", points(u10=3, v10=4)),
}

CURVES = {
    "MW or kW": Case(curve("wind,power\n4,0\n8,2\n25,2"), "MW or kW", AS_QUOTED, RIGHT_POWER),
    "per cent": Case(
        curve("wind,power (%)\n4,0\n8,100\n25,100"), "in W, kW or MW", curve(LINEAR), RIGHT_POWER
    ),
    "watts as kW": Case(
        curve("wind,power (kW)\n4,0\n8,2000000\n25,2000000"),
        "check `units.power`",
        {"units": {"power": "W"}},
        RIGHT_POWER,
    ),
    "several turbines": Case(
        curve("wind,A,B\n4,0,0\n8,50,2000\n25,50,2000"),
        "`turbine_type`: A, B",
        {"turbine_type": "B"},
        RIGHT_POWER,
    ),
    "misspelt turbine": Case(
        curve("wind,V90,E82\n4,0,0\n8,50,2000\n25,50,2000", turbine_type="E83"),
        "Did you mean `E82`",
        {"turbine_type": "E82"},
        RIGHT_POWER,
    ),
    "several densities": Case(
        curve("rho,wind,kW\n1,4,0\n1,8,1700\n1.2,4,0\n1.2,8,2000\n1.2,25,2000"),
        "name them in a column `type`",
        curve("type,wind,kW\n1,4,0\n1,8,1700\n1.2,4,0\n1.2,8,2000\n1.2,25,2000", turbine_type=1.2),
        RIGHT_POWER,
    ),
    "km/h": Case(
        curve("wind,power (kW)\n14.4,0\n28.8,2000\n90,2000"),
        "state the unit in its header",
        curve("wind (km/h),power (kW)\n14.4,0\n28.8,2000\n90,2000"),
        RIGHT_POWER,
    ),
    "knots": Case(
        curve("wind,power (kW)\n7.7754,0\n15.5508,2000\n48.6,2000"),
        "as in `wind (knots)`",
        curve("wind (knots),power (kW)\n7.7754,0\n15.5508,2000\n48.6,2000"),
        RIGHT_POWER,
    ),
    "ends early": Case(
        curve("wind,power (kW)\n3,0\n5,600"), "give `cut_out_ms`", {"cut_out_ms": 25}, RIGHT_POWER
    ),
    "cut out early": Case(
        curve(LINEAR, cut_out_ms=3), "stops in a storm", {"cut_out_ms": 25}, RIGHT_POWER
    ),
    "a slip": Case(
        curve("wind,power (kW)\n4,0\n5,500\n6,100\n8,2000\n25,2000"),
        "check the table",
        curve(LINEAR),
        RIGHT_POWER,
    ),
    "unknown speed": Case(
        curve(LINEAR.replace("wind", "bin")),
        "{speed: NAME}",
        {"columns": {"speed": "bin"}},
        RIGHT_POWER,
    ),
    "unknown power": Case(
        curve("wind,model\n4,0\n8,2000\n25,2000"),
        "{power: NAME}",
        {"columns": {"power": "model"}},
        RIGHT_POWER,
    ),
    "empty power": Case(
        curve("wind,power,net\n4,0,0\n8,0,2000\n25,0,2000"),
        "If another column holds the power",
        {"columns": {"power": "net"}},
        RIGHT_POWER,
    ),
}

PRICES = {
    "several areas": Case(
        prices(**{"DE [€/MWh]": 70, "NL [€/MWh]": 50}),
        "`columns: {price: NAME}`",
        {"columns": {"price": "NL"}},
        RIGHT_PRICE,
    ),
    "areas in rows": Case(
        prices(TWICE, PriceArea=["DK1", "DK2"] * 600, SpotPriceEUR=[50, 70] * 600),
        "2 series side by side",
        AS_QUOTED,
        RIGHT_PRICE,
    ),
    "unknown column": Case(
        prices(SE3=50, SE4=70), "{price: NAME}", {"columns": {"price": "SE3"}}, RIGHT_PRICE
    ),
    "empty column": Case(
        prices(price="n/e", SE3=50),
        "Name another column",
        {"columns": {"price": "SE3"}},
        RIGHT_PRICE,
    ),
    "per kWh": Case(prices(price=0.05), "If it is per kWh", AS_QUOTED, RIGHT_PRICE),
    "a column an hour": Case(
        prices(hours(count=9, step="D"), **{f"Hour {k}": 50 for k in range(1, 25)}),
        "a row for each hour",
        prices(price=50),
        RIGHT_PRICE,
    ),
    "two currencies": Case(
        price_files(a=("price (EUR)", 50), b=("price (NOK)", 500)),
        "all in one currency",
        price_files(a=("price (EUR)", 50), b=("Price (EUR)", 50)),
        RIGHT_PRICE,
    ),
    "two areas' files": Case(
        price_files(a=("price", 50), b=("price", 70)),
        "all of one price area",
        {"price_per_mwh": ["a.csv"]},
        RIGHT_PRICE,
    ),
    "a few months": Case(
        prices(YEAR[-900:], price=90), "Give a year of prices", prices(YEAR, price=50), RIGHT_PRICE
    ),
    "one zone of two": Case(
        prices(TIMES - pd.Timedelta(hours=1), "time (UTC)", price=np.resize([0, 93.75, 0], 600)),
        "give the site's `time_zone`",
        {"time_zone": "Europe/Oslo"},
        RIGHT_PRICE,
    ),
}

KEYS = {
    "no wind at all": Case({"hub_height_m": 90}, "`climate: {wind_ms:", {"climate": [5] * 12}),
    "two profiles": Case(
        plain(roughness_m=0.1, shear_exponent=0.1), "Keep one", AS_QUOTED, RIGHT_WIND
    ),
    "units of a climate": Case(
        {"climate": [18] * 12, "units": {"wind": "km/h"}},
        "Give `climate` in m/s",
        {"climate": [5] * 12, "units": None},
    ),
    "u alone": Case(
        weather(keys={"columns": {"u": "a"}}, a=0.6 * WIND, b=0.8 * WIND),
        "Give both",
        {"columns": {"u": "a", "v": "b"}},
    ),
    "a factor for a number": Case(
        plain(power_curve=CURVE, price_per_mwh=25, price_factor=2),
        "multiply `price_per_mwh` itself",
        {"price_per_mwh": 50, "price_factor": None},
        {"income_per_day": 135 * 24 * 50 / 1000},
    ),
}

CASES = {
    f"{group}: {name}": case
    for group, cases in {
        "weather": WEATHER,
        "heights": HEIGHTS,
        "NetCDF": NETCDF,
        "curve": CURVES,
        "prices": PRICES,
        "keys": KEYS,
    }.items()
    for name, case in cases.items()
}


def keys_of(site):
    return site() if callable(site) else site


def remarks(keys, caplog):
    """All that `site` says of these keys, and its results unless it refuses them."""
    caplog.clear()
    try:
        results = wtmaint.site(keys)
    except wtmaint.InputError as error:
        return str(error), None
    return "\n".join([warned(caplog), *results.notes]), results


@pytest.mark.slow
@pytest.mark.parametrize("name", CASES)
def test_the_advice_of_site(name, caplog):
    case = CASES[name]
    keys = keys_of(case.site)
    said, _ = remarks(keys, caplog)
    assert case.says in said
    if case.then is AS_QUOTED:
        message = said[said.rfind("\n", 0, said.index(case.says)) + 1 :]
        change = yaml.safe_load(re.search(r"`(\w+: [^`]+)`", message)[1])
    else:
        change = keys_of(case.then)

    said, results = remarks(keys | change, caplog)
    assert results is not None, said
    assert (case.says in said) == case.is_said_again
    assert results.iloc[-1][list(case.gives)].to_dict() == pytest.approx(
        case.gives, rel=1e-4, nan_ok=True
    )


def sea(years=1, step="h", start="2021", name="w.csv", **columns):
    times = pd.date_range(start, f"{int(start) + years}", freq=step, inclusive="left")
    return table(name, times, **{k: np.resize(v, len(times)) for k, v in columns.items()})


@pytest.mark.parametrize(
    ("before", "says", "after"),
    [
        (lambda: {"weather": sea(wind=WIND)}, "Give wave records", {"climate": {"wave_m": 2}}),
        (
            lambda: {"weather": sea(step="D", wind=WIND, wave=WAVES)},
            "Use hourly records",
            lambda: {"weather": sea(wind=WIND, wave=WAVES)},
        ),
        (
            lambda: {"weather": [sea(wind=WIND), sea(start="2019", name="b.csv", wave=WAVES)]},
            "Give both for the same dates",
            lambda: {"weather": ["w.csv", sea(name="b.csv", wave=WAVES)]},
        ),
    ],
)
def test_the_advice_on_years_of_weather(before, says, after, caplog):
    keys = before()
    farm(**keys)
    assert says in warned(caplog)
    caplog.clear()
    wind, wave = hourly_years(farm(**keys | keys_of(after)).site)
    assert says not in warned(caplog)
    assert (wind.mean(), wave.mean()) == pytest.approx((5, 2), rel=0.01)


@pytest.mark.parametrize(
    ("header", "currency", "says", "factor"),
    [
        ("price (EUR/MWh)", "GBP", "give `price_factor`, the GBP that one EUR is worth", 0.85),
        ("price", "kEUR", "`price_factor: 0.001` is probably meant", 0.001),
    ],
)
def test_the_advice_on_currencies(header, currency, says, factor, caplog):
    path = table("p.csv", hours(count=365, step="D"), **{header: 50})
    site = {"climate": [9] * 12, "power_curve": CURVE, "price_per_mwh": path}
    changes = {"site": site, "income_per_day": None, "currency": currency}
    wtmaint.load("inspection/blade-age", changes)
    assert says in warned(caplog)
    caplog.clear()
    scenario = wtmaint.load("inspection/blade-age", changes | {"site.price_factor": factor})
    assert "price_factor" not in warned(caplog)
    assert scenario.site.survey.monthly_prices == pytest.approx([50 * factor] * 12)
