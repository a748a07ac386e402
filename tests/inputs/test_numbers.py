import numpy as np
import pytest

from tests.helpers import write
from wtmaint.inputs.errors import InputError
from wtmaint.inputs.tables import read_table


def column(header, *cells):
    lines = [f"name\t{header}", *(f"x\t{cell}" for cell in cells)]
    return read_table(write("a.tsv", "\n".join(lines)), {"name", header}.__contains__)


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        *(("cost", cell) for cell in ["1,234.5", "1.234,5", "1 234,5", "1'234.5", "1,2345e3"]),
        *(("cost", cell) for cell in ["€1,234.50", "1.234,50 €", "EUR 1234.5", "1234.5 DKK"]),
        ("cost (€)", "1234.5 EUR"),
        ("scale_years", "1234.5 years"),
        ("scale_years", "1.2345e3 yr"),
        ("repair_hours", "1234,5h"),
        ("rate_per_year", "1234.5/yr"),
        ("wind_ms", "1234.5 m/s"),
        ("Power [kW]", "1,234.5 kW"),
    ],
)
def test_the_usual_spellings(header, cell):
    np.testing.assert_array_equal(column(header, cell, "7", "n/a").numbers(1), [1234.5, 7, np.nan])


@pytest.mark.parametrize(
    ("header", "cell", "message"),
    [
        ("scale_years", "18 months", "is not a number"),
        ("rate_per_year", "2 years", "is not a number"),
        ("hours", "5 h 30", "is not a number"),
        ("cost", "€ -", "is not a number"),
        ("wind_ms", "2 m", "is not a number"),
        ("Power [kW]", "2 MW", "is not a number"),
        ("cost", "5%", "is not a number"),
        ("cost", "5 k€", "is not a number"),
        ("cost", "1,2,3", "is not a number"),
        ("cost", "1e999", "is not a number"),
        ("cost", "1,500", "may have a decimal comma or a thousands comma"),
        ("cost (EUR)", "$5", "is in another currency"),
    ],
)
def test_what_is_refused(header, cell, message):
    with pytest.raises(InputError, match=f"line 3, .*{message}"):
        column(header, "7", cell).numbers(1)


def test_shares_may_be_in_percent():
    assert column("derate", "66.14%", "0.5", "5 %").shares(1).tolist() == [0.6614, 0.5, 0.05]
    assert column("derate (%)", "66,14", "50").shares(1).tolist() == [0.6614, 0.5]


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"]
)
def test_a_table_full_of_currency_signs_in_each_encoding(encoding):
    text = "name;cost\n" + "".join(f"Kühler {k};€{k}00\n" for k in range(1, 6))
    table = read_table(write("a.csv", text.encode(encoding)), "name".__eq__)
    assert table.text(0)[0] == "Kühler 1"
    assert table.numbers(1).tolist() == [100, 200, 300, 400, 500]
