"""Files as their makers saved them, with values that were worked out independently."""

import pytest

import wtmaint

WEATHER = [  # The file, keys, records, and the mean wind, wave and yearly rain.
    ("alpha_ventus_hourly.csv.gz", {}, 113_952, 9.579, 0.825, None),
    ("coastdat_north_sea_2014.csv", {}, 8760, 10.741, 1.532, None),
    ("orbit_example_hourly.csv.gz", {}, 36_769, 9.350, 1.529, None),
    ("knmi_hourly_260_2000.txt.gz", {}, 8784, 3.786, None, 930.5),
    ("knmi_daily_260.txt.gz", {}, 14_697, 3.403, None, 839.1),
    ("rofental_proviantdepot_hourly.csv.gz", {}, 44_542, 3.051, None, 957.9),
    ("openmeteo_minnesota_2023.csv", {}, 8808, 7.878, None, 891.7),
    ("openmeteo_minnesota_2023.csv", {"measured_at_m": 10}, 8808, 5.053, None, None),
    ("ndbc_46097_2019_08.txt", {}, 4464, 3.632, 1.195, None),
    ("ndbc_46002_winds_2016.txt.gz", {}, 28_468, 7.305, None, None),
    ("tmy3_greensboro.csv.gz", {}, 8760, 3.054, None, 8345 * 8766 / 8760),
    ("tmy3_greensboro.csv.gz", {"units.rain": "0.1 mm"}, 8760, 3.054, None, 834.5 * 8766 / 8760),
    ("windpowerlib_two_headers.csv", {}, 8760, 6.375, None, None),
    ("windpowerlib_two_headers.csv", {"measured_at_m": 10}, 8760, 3.737, None, None),
    ("smf1_hourly.csv.gz", {}, 52_608, 0.705, None, 618.0),
    ("mast_toa5_10min.csv", {}, 188, 9.565, None, None),
    ("mast_toa5_10min.csv", {"columns.wind": "Spd40mN"}, 188, 8.629, None, None),
]


@pytest.mark.parametrize(("name", "keys", "records", "wind", "wave", "rain"), WEATHER)
def test_weather(name, keys, records, wind, wave, rain, real):
    results = wtmaint.site(real / "weather" / name, keys)
    year = results.iloc[-1]
    assert f"{records:,} records" in " ".join(results.notes)
    assert year["wind_ms"] == pytest.approx(wind, abs=5e-4)
    assert wave is None or year["wave_m"] == pytest.approx(wave, abs=5e-4)
    assert rain is None or year["rain_mm"] == pytest.approx(rain, abs=0.05)


@pytest.mark.parametrize(
    ("name", "turbine", "points", "kilowatts", "rated", "cut_in", "cut_out"),
    [
        ("nrel_5mw.csv", None, 50, "5,000.92", 11.4, 3, 25),
        ("leanwind_8mw.csv", None, 43, "8,000", 13.5, 4, 25),
        ("dtu_10mw.csv", None, 22, "10,683.7", 15, 4, 25),
        ("vestas_v90_3mw.csv", None, 27, "3,000", 17, 4, 25),
        ("oedb_wide_watts.csv", "E-126/4200", 25, "4,200", 14, 3, 25),
        ("oedb_wide_watts.csv", "V90/2000", 34, "2,007.7", 13.5, 3.5, 16.5),
        ("oedb_wide_watts.csv", "V164/8000", 26, "8,077.2", 13, 3, 25),
    ],
)
def test_power_curves(name, turbine, points, kilowatts, rated, cut_in, cut_out, real):
    keys = {"power_curve": real / "power_curves" / name, "turbine_type": turbine}
    note = wtmaint.site({"climate": {"wind_ms": 9}, **keys}).notes[-1]
    assert f"{points} points" in note
    assert (
        f"{kilowatts} kW, first at {rated} m/s; cut-in {cut_in} m/s, cut-out {cut_out} m/s" in note
    )


@pytest.mark.parametrize(
    ("name", "failures", "shape", "scale", "log_likelihood"),
    [
        ("power_transformer.csv", 318, 3.46597, 81.4432, -1698.243),
        ("circuit_breaker.csv", 204, 3.72675, 81.1473, -1244.861),
    ],
)
def test_lifetimes(name, failures, shape, scale, log_likelihood, real):
    fit = wtmaint.fit(real / "lifetimes" / name).iloc[0]
    found = fit[["failures", "shape", "scale", "log_likelihood"]].tolist()
    assert found == pytest.approx([failures, shape, scale, log_likelihood], rel=2e-6)
