"""Which rows are data."""

import pytest

from tests.helpers import write
from wtmaint.inputs.errors import InputError
from wtmaint.inputs.formulas import escaped
from wtmaint.inputs.tables import read_table

KNOWN = {"time", "wind", "turbine", "component", "renewed", "failed", "cost"}


def read(text):
    return read_table(write("a.csv", text), KNOWN.__contains__)


def hours(header, count, values="1"):
    return f"{header}\n" + "".join(f"2021-01-01T{k % 24:02}:00,{values}\n" for k in range(count))


HOURLY = hours("time,wind", 72)


@pytest.mark.parametrize(
    "other",
    [
        "\n" + hours("time,highest,lowest", 3, "6,1.5"),
        "\n" + hours("time,highest,lowest", 200, "6,1.5"),
        "\n" + hours("day,highest", 3),
        "\nDaily values\n" + hours("day,highest", 3),
        hours("time,highest", 3),
    ],
    ids=["wider", "longer", "other names", "with a title", "without a gap"],
)
def test_a_second_table_is_mentioned_and_left(other, caplog):
    table = read(f"latitude,longitude\n55.5,7.5\n\n{HOURLY}{other}")
    assert (table.names, len(table)) == (["time", "wind"], 72)
    assert "another table starts here, and is not read; only the one on line 4" in caplog.text


def test_a_table_above_the_one_that_is_read_is_mentioned(caplog):
    assert len(read(hours("time,highest", 5) + "\n" + HOURLY)) == 72
    assert "line 1: another table starts here" in caplog.text


def test_a_second_table_of_the_same_things_is_refused():
    with pytest.raises(InputError, match=r"(?s)line 1: another table.*line 75.*under one header"):
        read(HOURLY + "\n" + hours("time,gust,wind", 5, "9,1"))


def test_files_that_were_joined_are_one_table(caplog):
    part = hours("\ufefftime,wind\nUTC,m/s", 5)
    assert len(read(part + part + "\n" + part)) == 15
    assert not caplog.text


@pytest.mark.parametrize(
    "rows",
    [
        "T1,pitch,n/a,yes\nT2,pitch,2025-03-14,no",
        "North,hub,N/A,yes\nSouth,yaw,2025-03-14,no",
        "North,pitch/yaw,25-Mar-20,yes\nSouth,hub,1-Apr-21,no",
        "North,hub,(unknown),yes\nSouth,yaw,2025-03-14,no",
        "H,hub,,yes\nJ,yaw,2025-03-14,no",
        "North,hub,,y\nSouth,yaw,2025-03-14,",
        "M,hub,,yes\nN,yaw,,no",
        "#1,,,\n# 2,hub,2025-03-14,no",
        "WTG 1,hub,2025-03-14,no\nWTG 2,,,",
        "T1,hub,2025-03-14,no\n\nT2,yaw,never,failed",
        "North,hub,2025-03-14,no\n\nSouth,yaw,never,failed",
    ],
)
def test_no_row_of_data_is_taken_for_something_else(rows, caplog):
    table = read(f"turbine,component,renewed,failed\n{rows}\n")
    assert table.cells.tolist() == [row.split(",") for row in rows.splitlines() if row]
    assert not caplog.text


@pytest.mark.parametrize(
    "units", [",m/s", "UTC,m/s", "(yyyy-mm-dd),(m s-1)", "TS,m/s\n,Avg", "n/a,knots", "local,(Bft)"]
)
@pytest.mark.parametrize("values", ["1", "NaN"])
def test_rows_of_units(units, values):
    table = read(hours(f"time,wind\n{units}", 3, values))
    assert table.subheaders == [row.split(",") for row in units.splitlines()]


@pytest.mark.parametrize("name", ["+24 V supply", "=A1", "-ve pole", "@hub", "'+x", "'tis"])
def test_the_apostrophe_that_guards_a_formula_is_no_part_of_a_name(name):
    assert read(f"component,cost\n{escaped(name)},1\n").text(0) == [name]
