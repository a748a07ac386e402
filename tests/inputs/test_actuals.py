"""The file of actual months that `backtest` reads."""

import numpy as np
import pytest

from tests.helpers import write
from wtmaint import InputError
from wtmaint.scenarios.actualfile import read_actuals


def read(text, order=None):
    return read_actuals(write("actual.csv", text), "EUR", order)


@pytest.mark.parametrize(
    "months",
    [
        "2021-02|2021-03",
        "2021/2|2021/3",
        "202102|202103",
        "2021M02|2021M03",
        "02.2021|03.2021",
        "Feb 2021|March 2021",
        "Feb-21|Mar-21",
        "2021-02-28|2021-03-31",
        "2021-02-01 00:00:00+01:00|2021-03-01 00:00:00+01:00",
        "01/02/2021|01/03/2021",
        "02/01/2021|03/01/2021",
        "44228|44256",
    ],
)
def test_months_are_read_as_people_write_them(months):
    first, second = months.split("|")
    actuals = read(f"month,availability\n{second},95\n{first},96\n")
    assert actuals.months.astype(str).tolist() == ["2021-02", "2021-03"]
    assert actuals.values["availability"].tolist() == [96, 95]


def test_a_spreadsheets_export_is_read_with_its_units():
    actuals = read("Year;Month;Availability (%);Energy (GWh);OPEX (EUR)\n2021;2;96,5 %;1,25;300\n")
    assert str(actuals.first_day) == "2021-02-01"
    assert actuals.values == {"availability": 96.5, "energy_mwh": 1250, "cost": 300}


def test_a_date_that_could_be_two_months_needs_its_order():
    text = "month,availability\n01/02/2021,95\n"
    with pytest.raises(InputError, match="--date-order"):
        read(text)
    assert str(read(text, "day-first").first_day) == "2021-02-01"


def test_missing_rows_and_cells_are_passed_over_and_named(caplog):
    actuals = read("month,availability,cost\n2021-01,95,\n2021-03,96,7\n")
    np.testing.assert_equal(actuals.values["availability"], [95, np.nan, 96])
    np.testing.assert_equal(actuals.values["cost"], [np.nan, np.nan, 7])
    assert "passed over 2021-02, without a row" in caplog.text
    assert "passed over 2021-01, without a value" in caplog.text


def test_a_month_of_standstill_is_no_fraction():
    actuals = read("month,availability\n2021-01,0\n2021-02,0.5%\n2021-03,90\n")
    assert actuals.values["availability"].tolist() == [0, 0.5, 90]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("month,availability\n2021-01,0.95\n2021-02,1\n", "look like fractions"),
        ("month,availability\n2021-01,95\n2021-02,0.96\n", "looks like a fraction"),
        ("month,availability\n2021-01,950\n", "from 0 to 100"),
        ("month,availability\n2021-01,\n", "no values"),
        ("month,availability\n2021-01-01,95\n2021-01-15,96\n", "month of line 2 too"),
        ("month,availability\nJanuary,95\n", "not a month with its year"),
        ("month,availability\n1921-01,95\n2021-02,96\n", "more than 600 months"),
        ("month,cost\n2021-01,5\n", "`availability`"),
        ("month,availability (energy)\n2021-01,95\n", "by energy"),
        ("month,availability,availability\n2021-01,95,96\n", "two columns"),
        ("month,availability,energy\n2021-01,95,7\n", "unit is not clear"),
        ("month,availability,cost (kEUR)\n2021-01,95,7\n", "scaled"),
        ("month,availability,cost (GBP)\n2021-01,95,7\n", "in GBP"),
    ],
)
def test_what_could_mislead_is_refused(text, message):
    with pytest.raises(InputError, match=message):
        read(text)
