"""Small files that invite a confident wrong answer."""

import pandas as pd
import pytest

import wtmaint
from tests.helpers import ROOT

FILES = ROOT / "tests/lifetimes/misleading"


def fit(name, **flags):
    return wtmaint.fit(FILES / name, figures=False, **flags)


def test_a_log_that_starts_late():
    fleet = {"since": "2008-01-01", "until": "2024-01-01", "turbines": 60}
    with pytest.raises(wtmaint.InputError, match=r"(?s)13 years.*--log-starts 2021-01-26"):
        fit("log_starts_late.csv", **fleet)
    found = fit("log_starts_late.csv", log_starts="2021-01-01", **fleet).iloc[0]
    assert found["failures"] == 46
    assert found["scale"] == pytest.approx(4, rel=0.1)
    assert found["verdict"].startswith("no clear wear-out")


def test_status_words_under_any_header():
    assert fit("censoring_words.csv").loc[0, ["failures", "survivors"]].tolist() == [8, 72]


def test_a_flood_of_alarms_is_no_log_of_renewals():
    with pytest.raises(wtmaint.InputError, match="alarms"):
        fit("alarm_flood.csv.gz", since="2022-03-01", turbines=3)


def test_downtime_is_no_life():
    found = fit("downtime_as_life.csv", since="2015-01-01").iloc[0]
    assert (found["scale"], found["unit"]) == (pytest.approx(1.04, abs=0.005), "years")
    assert "a log of 57 events" in fit("downtime_as_life.csv").notes[0]


def test_parts_under_an_unusual_header():
    found = fit("part_column_comp.csv", since="2012-01-01", turbines=15).sort_values("scale")
    assert found["shape"].tolist() == pytest.approx([3, 3, 3], rel=0.1)
    assert found["scale"].tolist() == pytest.approx([2, 3, 5], rel=0.1)


def test_functional_locations_are_not_turbines(caplog):
    flags = {"columns": {"date": "Malfunction Start"}, "since": "2018-03-01", "until": "2026-11-30"}
    found = fit("functional_location.csv.gz", **flags).set_index("component")
    assert found.loc["pitch", "scale"] == pytest.approx(1.10, abs=0.005)
    assert "the 60 turbines" in caplog.text
    assert "further orders" not in caplog.text
    # All fail at random, but the turbines began over 17 months, which looks like wear.
    assert not found["verdict"].str.startswith("wears out").any()


def test_a_register():
    found = fit("register.csv", until="2026-11-30").set_index("component")
    assert found[["failures", "survivors"]].sum().tolist() == [24, 120]
    for component, shape, scale in [("gearbox", 2.5, 14), ("generator", 1.8, 22)]:
        assert found.loc[component, "shape_low"] < shape < found.loc[component, "shape_high"]
        assert found.loc[component, "scale_low"] < scale < found.loc[component, "scale_high"]


def test_bounds_in_hundreds_of_hours():
    assert fit("hundreds_of_hours.csv", unit="years").loc[0, "scale"] == pytest.approx(
        0.454, abs=5e-4
    )


def test_the_stops_of_one_turbine():
    stops = pd.read_csv(FILES / "one_turbine_stops.csv", skiprows=1)
    found = fit("one_turbine_stops.csv", columns={"date": "Stop began"}, since="2020-01-01")
    assert found.loc[0, "failures"] == (stops["Category"] == "Forced outage").sum()


def test_an_ignored_row_needs_no_part():
    found = fit("ignored_rows_without_part.csv", since="2020-01-01")
    assert found[["component", "failures"]].to_numpy().tolist() == [["pump", 3]]


def test_na_names_no_part(caplog):
    assert fit("part_named_NA.csv", since="2009-01-01")["component"].tolist() == ["pump"]
    assert "line 3, column `component`: left out 7 events" in caplog.text


def test_c_beside_f_is_a_survivor():
    assert fit("letter_c.csv").loc[0, ["failures", "survivors"]].tolist() == [4, 30]
