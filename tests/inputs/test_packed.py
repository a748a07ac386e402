"""Parquet files, and tables in a zip."""

import gzip
import io
import zipfile

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from tests.helpers import write
from wtmaint.inputs import limits
from wtmaint.inputs.dates import in_words, read_times
from wtmaint.inputs.errors import InputError
from wtmaint.inputs.tables import read_table

CSV = b"name,cost\nhub,3\nblade,4.5\n"
CELLS = [["hub", "3"], ["blade", "4.5"]]


def read(content):
    return read_table(write("table", content), {"name", "cost"}.__contains__)


def zipped(files):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return content.getvalue()


@pytest.mark.parametrize("unit", ["s", "ms", "ns"])
@pytest.mark.parametrize("zone", [None, "UTC", "Europe/Amsterdam"])
def test_an_index_of_times_keeps_its_zone(zone, unit):
    index = pd.date_range("2021-10-31 01:00", periods=4, freq="h", tz=zone, unit=unit)
    table = read(pd.DataFrame({"wind": 8.0}, index).to_parquet())
    assert table.names == ["", "wind"]
    times = read_times(table, 0, table.text(0), None, "`date_order`", regular=True)
    assert list(map(in_words, times.local)) == list(index.strftime("%Y-%m-%d %H:%M"))
    if zone is None:
        assert times.utc is None
    else:
        assert times.utc.tolist() == [stamp.timestamp() for stamp in index]


def test_typed_columns_and_nulls(caplog):
    frame = pd.DataFrame(
        {
            "exact": [0.1 + 0.2, None],
            "single": np.float32([8.1, 1e-7]),
            "whole": pd.array([None, 7], "Int64"),
            "name": pd.Categorical(["NA", None]),
            "failed": [True, False],
            "age": pd.to_timedelta(["2 days", None]),
            "nested": [[1], [2, 3]],
        },
        pd.RangeIndex(3, 5, name="speed"),
    )
    table = read(frame.to_parquet())
    assert table.names == ["speed", "exact", "single", "whole", "name", "failed", "age (hours)"]
    numbers = [table.numbers(column) for column in (0, 1, 2, 3, 6)]
    expected = [[3, 4], [0.1 + 0.2, np.nan], [8.1, 1e-7], [np.nan, 7], [48, np.nan]]
    np.testing.assert_array_equal(numbers, expected)
    assert table.cells[:, 4:6].tolist() == [["NA", "true"], ["", "false"]]
    assert "left out the column `nested`" in caplog.text


@pytest.mark.parametrize("kind", ["numbers", "repeated text"])
def test_the_limit_is_on_what_a_parquet_file_unpacks_to(kind, monkeypatch):
    monkeypatch.setattr(limits, "TABLE_BYTES", 5_000_000)
    column = np.zeros(10**6) if kind == "numbers" else ["x" * 10_000] * 1_000
    pq.write_table(pa.table({"cost": column}), content := io.BytesIO())
    assert len(content.getvalue()) < 100_000
    with pytest.raises(InputError, match="unpacks to more than the limit of 5 MB"):
        read(content.getvalue())


@pytest.mark.parametrize(
    "content",
    [CSV, gzip.compress(CSV), pd.read_csv(io.BytesIO(CSV)).to_parquet()],
    ids=["csv", "gzip", "parquet"],
)
def test_the_one_table_in_a_zip(content):
    others = {"data/": b"", "__MACOSX/data/._parts": b"\0", "README.txt": b"Hello"}
    assert read(zipped(others | {"data/parts": content})).cells.tolist() == CELLS


REFUSED = {
    "name one of `a.csv`, `b.csv`": zipped({"a.csv": CSV, "b.csv": CSV}),
    "holds no table": zipped({"report.pdf": b"%PDF"}),
    "OpenDocument": zipped({"mimetype": b"", "content.xml": b""}),
    "compressed file is damaged": zipped({"a.csv": CSV})[:-30],
    "Parquet file is damaged": pd.DataFrame({"cost": [1]}).to_parquet()[:-30],
    "no rows": pd.DataFrame({"cost": []}).to_parquet(),
}


@pytest.mark.parametrize("message", REFUSED)
def test_refusals(message):
    with pytest.raises(InputError, match=message):
        read(REFUSED[message])
