import numpy as np
import pandas as pd
import pytest

import wtmaint
from tests.helpers import write


def year(text, **keys):
    return wtmaint.site(write("weather.csv", text), keys).iloc[-1]


def hourly(wind, start="2020-01-01", step="h", header="time,wind speed", more=""):
    times = pd.date_range(start, periods=len(wind), freq=step)
    return f"{header}\n" + "".join(f"{t},{w}{more}\n" for t, w in zip(times, wind, strict=True))


LAYOUTS = {
    "KNMI": "# STN,YYYYMMDD,HH,FH,FF,RH,U\n260,20200131,23,40,1,-1,90\n260,20200131,24,60,1,20,90",
    "DWD": "STATIONS_ID;MESS_DATUM;QN_3;F;D;R1;eor\n3;2020013121;5;-999;9;-999;eor\n"
    "3;2020013122;5;4.0;9;0;eor\n3;2020013123;5;6.0;9;2;eor",
    "ERA5": "valid_time,u10,v10,u100,tp\n"
    "2020-01-01 00:00,3,4,9,-1e-9\n2020-01-01 01:00,-4,-3,9,0.002",
    "NDBC": "#YY MM DD hh mm WSPD GST RAIN\n#yr mo dy hr mn m/s m/s mm\n2020 01 01 00 50 4.0 9 0\n"
    "2020 01 01 01 50 6.0 9 2\n2020 01 01 02 50 MM 9 99.0\n2020 01 01 03 50 99.0 9 MM",
    "Open-Meteo": "latitude,longitude\n1,2\n\n"
    "time,wind_gusts_10m (km/h),wind_speed_10m (km/h),rain (mm)"
    "\n2020-01-01T00:00,50,14.4,0\n2020-01-01T01:00,50,21.6,2",
    "TMY3": "Date (MM/DD/YYYY),Time (HH:MM),Wspd (m/s),Wspd source,Lprecip depth (mm)\n"
    "01/02/1988,23:00,4,A,0\n01/02/1988,24:00,6,A,2",
    "logger": "TOA5,mast\nTIMESTAMP,WS_80m,WS_80m,Rain_Tot\nTS,m/s,m/s,mm\n,Max,Avg,Tot\n"
    "2020-01-01 00:00,9,4,0\n2020-01-01 00:30,9,6,1\n2020-01-01 01:00,NAN,NAN,NAN",
    "parts": "Year;Month;Day;Hour;Wind (knots);Rain (mm/h)\n"
    "2020;1;1;0;9,71922;1\n2020;1;1;6;9,71922;1",
    "unordered": "rain,wind,date\n2,6,2020-01-01 01:00\n0,4,2020-01-01 00:00\n0,4,2020-01-01 00:00",
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_each_layout_gives_5_ms_and_a_millimetre_an_hour(layout):
    summary = wtmaint.site(write("weather.txt", LAYOUTS[layout]))
    assert summary["wind_ms"][[0, 12]].tolist() == pytest.approx([5, 5], rel=1e-5)
    assert summary["rain_mm"][[0, 12]].tolist() == pytest.approx([744, 8766])
    assert summary["wind_ms"][1:12].isna().all()


@pytest.mark.parametrize(
    "code", ["", "-999", "-9999", "99", "999.9", "NaN", "n/a", "9.97e36", "-1"]
)
def test_a_missing_value_is_never_calm(code):
    found = year(hourly([8, 8, code, 8, 8, 8, 8, 8, 8, 8]))
    assert (found["wind_ms"], found["coverage"]) == (8, 0.9)


def test_99_is_a_wind_where_the_unit_allows_it():
    assert year(hourly([99, 81]), **{"units.wind": "tenths"})["wind_ms"] == pytest.approx(9)


def test_a_gap_lowers_the_coverage():
    lines = hourly([8] * 20).splitlines()
    assert year("\n".join(lines[:5] + lines[10:]))["coverage"] == 0.75


def test_columns_that_are_not_recognised_can_be_named():
    text = hourly([4, 6], header="when,Kanal 7")
    with pytest.raises(wtmaint.InputError, match=r"columns: \{wind: NAME\}"):
        year(text)
    assert year(text, columns={"wind": "kanal 7"})["wind_ms"] == 5


@pytest.mark.parametrize(
    ("keys", "wind"), [({}, 9), ({"hub_height_m": 50}, 7), ({"measured_at_m": 10}, 5)]
)
def test_of_several_heights_the_fittest_is_taken(keys, wind):
    text = hourly([5, 5], header="time,WS10M,Spd60mN,wind speed at 100 m", more=",7,9")
    assert year(text, **keys)["wind_ms"] == wind


WIND = np.round(9 * np.random.default_rng(0).weibull(2, 800), 1)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (hourly(WIND * 2.5), "probably in km/h"),
        (hourly(WIND / 10), "sheltered"),
        (hourly([*WIND, *[0] * 60]), "missing: [0]"),
        (hourly(WIND, step="D"), "power curve bends"),
        (hourly(WIND, header="time,wind,precip", more=",1"), "tenths of a mm"),
        (hourly(WIND, header="time,wind,hs", more=",6"), "in feet"),
        (hourly([*WIND, 444]), "line 802, column `wind speed`"),
    ],
    ids=range(7),
)
def test_a_warning_names_the_likely_cause(text, cause, caplog):
    year(hourly(WIND))
    assert "WARNING" not in caplog.text
    year(text)
    assert cause in caplog.text


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (hourly(WIND * 10), "units.wind"),
        (hourly(WIND[:24], step="MS"), "climate"),
        (hourly(WIND) + hourly(WIND + 1).partition("\n")[2], "one station"),
        (hourly([3, 4], header="time,wind (Bft)"), "Beaufort"),
        (hourly([3, 4], header="time,u10,v100", more=",1"), "different heights"),
        (hourly(["", -999]), "no valid value"),
    ],
    ids=range(6),
)
def test_refusals(text, message):
    with pytest.raises(wtmaint.InputError, match=message):
        year(text)


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("wind_speed_10m (mp/h)", "11.18468"),
        ("WindSpeedKPH", "18"),
        ("wspd,wpgt", "18,30"),
        ("Vertical wind speed,Horizontal wind speed", "0.1,5"),
        ("wind_speed_unit_id,wind_speed", "4,5"),
        ("Speed 80 m WPD [W/m2],Speed 80 m [m/s]", "60,5"),
    ],
)
def test_the_right_column_in_the_right_unit(header, cells):
    assert year(hourly([cells] * 2, header=f"time,{header}"))["wind_ms"] == pytest.approx(5)


def test_a_unit_that_stands_elsewhere_is_not_passed_over():
    with pytest.raises(wtmaint.InputError, match="mentions knots"):
        year("Harbour mast, in knots\n" + hourly([9, 9]))
    text = "PRECTOTCORR  Precipitation (mm/day)\n" + hourly(
        [9, 9], header="time,ws,PRECTOTCORR", more=",24"
    )
    assert year(text)["rain_mm"] == pytest.approx(8766)


def test_blanks_within_tab_separated_names_part_nothing():
    text = hourly([5, 5], header="Date & Time Stamp,CH1Avg,CH1Max", more=",9").replace(",", "\t")
    assert year(text, columns={"wind": "CH1Avg"})["wind_ms"] == 5
