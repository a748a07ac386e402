import pytest

from tests.helpers import write
from wtmaint.inputs.dates import in_words, read_times
from wtmaint.inputs.errors import InputError
from wtmaint.inputs.tables import read_table


def read(*cells, order=None, regular=False, header="time"):
    lines = [f"{header};x", *(f"{cell};1" for cell in cells)]
    table = read_table(write("a.csv", "\n".join(lines)), lambda name: name in (header, "x"))
    times = read_times(table, 0, table.text(0), order, "`date_order`:", regular)
    return [in_words(instant) for instant in times.instants]


@pytest.mark.parametrize(
    "text",
    [
        *("2020-03-25 14:00", "2020-03-25T14:00:00.000Z", "2020/03/25 14:00:00", "2020-03-25-14"),
        *("2020032514", "202003251400", "2020032514:00", "20200325T1400", "25.03.2020 14.00"),
        *("25/03/20 14:00", "3/25/2020 2:00 PM", "25-Mar-20 14:00", "25 March 2020, 14:00"),
        *("Mar 25th, 2020 2 pm", "Wed, 25 Mar 2020 14:00:00 GMT", "25. März 2020 14:00"),
        *("2020-03-25 15:00+01:00", "2020-03-25 09:00 -0500", "2020-03-25 15:00 CET"),
        *("43915.583333", "1585144800", "1585144800000"),
    ],
)
def test_the_usual_spellings(text):
    assert read(text) == ["2020-03-25 14:00"]


def test_hour_24_is_the_next_midnight():
    assert read("2020-12-31 24:00") == ["2021-01-01 00:00"]


def test_an_open_order_is_refused_with_the_key_that_settles_it():
    with pytest.raises(InputError, match=r"(?s)day-first or month-first.*`date_order`"):
        read("03/04/2020", "05/06/2021")
    assert read("03/04/2020", order="month-first") == ["2020-03-04 00:00"]
    assert read("03/04/2020", header="Date (DD/MM/YYYY)") == ["2020-04-03 00:00"]


def test_one_date_can_settle_the_order_of_all():
    assert read("03/04/2020", "13/04/2020")[0] == "2020-04-03 00:00"


def test_a_series_shows_its_order_by_running_on_past_midnight():
    cells = ["09/01/2016 22:00", "09/01/2016 23:00", "10/01/2016 00:00", "10/01/2016 01:00"]
    assert read(*cells, regular=True)[-1] == "2016-01-10 01:00"
    with pytest.raises(InputError, match="could be"):
        read(*cells[:2], "09/01/2016 23:30", regular=True)


@pytest.mark.parametrize("text", ["2021-02-29", "2020-03-25 26:00", "25/13/2020", "soon"])
def test_what_is_no_date(text):
    with pytest.raises(InputError, match=r"line 3, column `time`: .* is not a date"):
        read("2020-01-01", text)


def times_of(*cells, regular):
    table = read_table(write("a.csv", "\n".join(["time", *cells])), "time".__eq__)
    return read_times(table, 0, table.text(0), None, "`date_order`", regular)


def test_both_the_clock_time_and_the_instant_are_kept():
    times = times_of("2021-10-31 02:30+02:00", "2021-10-31 02:30+01:00", regular=True)
    assert list(map(in_words, times.local)) == ["2021-10-31 02:30"] * 2
    assert list(map(in_words, times.utc)) == ["2021-10-31 00:30", "2021-10-31 01:30"]
    assert times_of("2021-10-31 02:30", regular=True).utc is None


@pytest.mark.parametrize(("usual", "odd"), [("+01:00", ""), ("", "Z")])
def test_a_stamp_that_differs_in_having_an_offset_is_refused_or_mentioned(usual, odd):
    cells = [f"2021-01-01 0{hour}:00{odd if hour == 2 else usual}" for hour in range(6)]
    with pytest.raises(InputError, match=r"^a.csv, line 4, .* offset from UTC, unlike other"):
        times_of(*cells, regular=True)
    assert "only some times state an offset" in times_of(*cells, regular=False).assumed[0]
