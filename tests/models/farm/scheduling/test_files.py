"""Orders and forecasts as they are exported."""

import pandas as pd
import pytest

import wtmaint
from tests.helpers import write
from tests.models.farm.scheduling.weeks import CALM, ROUGH, TODAY, day, fair_week
from wtmaint.inputs.errors import InputError


def planned(orders):
    week = fair_week()
    week.forecast().to_csv("forecast.csv", index=False)
    orders = write("orders.csv", orders)
    return wtmaint.schedule(week.farm, orders, "forecast.csv", TODAY, figures=False).tables


def test_an_export_keeps_its_own_names_and_dates():
    export = (
        "Work order;WTG;Task;Created;Hours left;Parts ETA\n"
        "A-17;WTG03;Repair;28/04/2027;2,5;04/05/2027\n"
    )
    row = planned(export)["schedule"].iloc[0]
    expected = ["A-17", "WTG03", day(1), "11:00", True]
    assert row[["id", "turbine", "date", "end", "finishes"]].tolist() == expected


@pytest.mark.parametrize(
    ("orders", "said"),
    [
        ("turbine,job,id\nT1,reset,7\nT2,reset,7\n", "is that of line 2 too"),
        ("turbine,job\nA1,reset\nB1,reset\n", "would both be the scenario's T1"),
        ("turbine,job,hours_left\nT1,reset,0\n", "If it is done, leave the row out"),
        ("turbine,job,raised\nT1,reset,2027-06-01\n", "lies in the future"),
        ("turbine,job,due\nT1,reset,04/05/2027\n", "--date-order"),
    ],
)
def test_doubtful_orders_are_refused(orders, said):
    with pytest.raises(InputError, match=said):
        planned(orders)


@pytest.mark.parametrize("form", ["columns", "netcdf"])
def test_members_may_be_columns_or_a_dimension(form):
    week = fair_week(("T1", "reset"), days=1)
    long = week.ensemble([CALM, ROUGH, CALM, CALM]).set_index(["time", "member"])
    if form == "columns":
        wide = long.unstack()
        wide.columns = [f"{name}_member{member:02}" for name, member in wide.columns]
        wide.to_csv(path := "wide.csv")
    else:
        long.to_xarray().to_netcdf(path := "members.nc")
    pd.DataFrame(week.orders).to_csv("orders.csv", index=False)
    results = wtmaint.schedule(week.farm, "orders.csv", path, TODAY, figures=False)
    assert results.tables["schedule"]["chance"].tolist() == [0.75]


def test_a_forecast_is_interpolated_and_brought_to_the_hub():
    week = fair_week(("T1", "reset"), days=1)
    forecast = week.forecast()[::6].rename(columns={"wind_ms": "wind"})
    keys = {"units.wind": "km/h", "measured_at_m": 10, "hub_height_m": 160, "shear_exponent": 0.25}
    changes = {f"forecast.{key}": value for key, value in keys.items()}
    used = week.plan(forecast.assign(wind=[18, 36, 18, 18]), set=changes).tables["forecast"]
    assert used["wind_ms"][[0, 3, 6]].tolist() == pytest.approx([10, 15, 20])
