from datetime import date

import numpy as np
import pytest

import wtmaint
from tests.helpers import write
from wtmaint.scenarios.statefile import read_state

TODAY = date(2026, 3, 14)


def read(scenario, path, changes=(), today=TODAY):
    return read_state(path, wtmaint.load(scenario, changes).state_form(), today, None)


def test_a_first_row_without_a_date_is_a_turbine():
    text = "turbine,last_renewed,failed\nT1,n/a,yes\nT2,2025-03-14,no\nT3,2026-03-04,no\n"
    state = read("grouping/farm-3", write("state.csv", text))
    assert state.turbines == ["T1", "T2", "T3"]
    assert state.values["failed"].ravel().tolist() == [1, 0, 0]
    np.testing.assert_array_equal(state.values["last_renewed"].ravel(), [np.nan, 365, 10])


@pytest.mark.parametrize("names", [("+24 V supply", "=fan"), ("blade 1", "Blade 01")])
def test_the_template_is_read_back(names):
    part = "life: {shape: 2, scale_years: 3}, preventive: {cost: 1}, corrective: {cost: 5}"
    parts = "".join(f"\n  - {{name: '{name}', {part}}}" for name in names)
    scenario = write("parts.yaml", f"model: replacement\ncomponents:{parts}")
    state = read(scenario, wtmaint.init(str(scenario), "state.csv", state=True), today=date.today())
    assert state.components == list(names)
    assert not np.isnan(state.values["last_renewed"]).any()


def test_units_in_cells():
    text = "turbine,remaining_life_days,power_today\nA,12 days,40%\n"
    state = read("crews/farm-50", write("state.csv", text), {"turbines": 1})
    assert (state.values["remaining_life_days"], state.values["power_today"]) == (12, 0.4)


@pytest.mark.parametrize(("header", "cell"), [("Status", "Failed"), ("Broken", "yes")])
def test_failures_in_a_column_that_is_not_read_are_mentioned(header, cell, caplog):
    text = f"turbine,last_renewed,{header}\nA,2020-01-01,{cell}\n"
    read("grouping/farm-1", write("state.csv", text))
    assert f"column `{header}`: the column is passed over; is it `failed`?" in caplog.text
