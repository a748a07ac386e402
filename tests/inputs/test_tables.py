import gzip
import io
import tracemalloc
import zipfile

import openpyxl
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import wtmaint
from tests.helpers import ROOT, write
from wtmaint.inputs import limits

RATED = {"weather": str(ROOT / "examples/mast.csv")}
KINDS = {
    "weather": ("examples/mast.csv", wtmaint.site),
    "curve": ("examples/power-curve.csv", lambda path: wtmaint.site(RATED | {"power_curve": path})),
    "log": ("examples/log.csv", lambda path: wtmaint.fit(path, since="2011-01-01")),
    "ages": ("tests/lifetimes/ages.csv", wtmaint.fit),
    "components": (
        "configs/inspection/turbine-components.csv",
        lambda path: pd.json_normalize(
            wtmaint.load("inspection/turbine", {"components": path}).as_written()["components"]
        ),
    ),
}
EACH_KIND = [
    pytest.param(kind, marks=pytest.mark.slow if kind == "curve" else ()) for kind in KINDS
]


def sample(kind):
    lines = [line for line in (ROOT / KINDS[kind][0]).read_text().splitlines() if "," in line]
    return "\n".join(lines[:120]) + "\n"


def workbook(text):
    book, content = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["Read me first"])
    sheet, table = book.create_sheet("Data"), pd.read_csv(io.StringIO(text))
    for name in {"Date", "Time"} & set(table.columns):
        table[name] = pd.to_datetime(table[name])
    for row in [table.columns, *table.astype(object).to_numpy()]:
        sheet.append([None if pd.isna(cell) else cell for cell in row])
    book.save(content)
    return content.getvalue()


def parquet(text):
    table = pd.read_csv(io.StringIO(text))
    for name in {"Date", "Time"} & set(table.columns):
        table[name] = pd.to_datetime(table[name])
    return table.set_index(table.columns[0]).to_parquet()


def with_header(change):
    return lambda text: change(text.partition("\n")[0]) + "\n" + text.partition("\n")[2]


SAVED_AS = {
    "semicolons and decimal commas": lambda text: text.replace(",", ";").replace(".", ","),
    "tabs": lambda text: text.replace(",", "\t"),
    "a title": lambda text: f"North farm, export of 2026\n\n{text}",
    "UTF-16": lambda text: text.encode("utf-16"),
    "a byte-order mark and CRLF": lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
    "Windows-1252": lambda text: f"Sød værk\n{text}".encode("cp1252"),
    "upper case": with_header(str.upper),
    "padded names": with_header(lambda header: header.replace(",", " , ")),
    "empty rows": lambda text: text.replace("\n", "\n\n,,\n", 5),
    "quotes": lambda text: '"' + text.strip().replace(",", '","').replace("\n", '"\n"') + '"\n',
    "a row of no units": with_header(lambda header: f"{header}\n,-"),
    "gzip": lambda text: gzip.compress(text.encode()),
    "xlsx": workbook,
    "Parquet": parquet,
}


@pytest.mark.slow
@pytest.mark.parametrize("kind", EACH_KIND)
def test_every_table_reads_the_same_however_it_was_saved(kind):
    read = KINDS[kind][1]
    expected = pd.DataFrame(read(write("table.csv", sample(kind))))
    for form, save in SAVED_AS.items():
        found = pd.DataFrame(read(write("table.csv", save(sample(kind)))))
        pd.testing.assert_frame_equal(found, expected, obj=form, check_exact=True)


@pytest.mark.parametrize(
    ("kind", "column"),
    [("weather", 1), ("weather", 0), ("curve", 1), ("log", 0), ("components", 2)],
)
def test_a_bad_cell_is_reported_with_its_line_and_column(kind, column):
    rows = [line.split(",") for line in sample(kind).splitlines()]
    rows[4][column] = "1x2"
    with pytest.raises(wtmaint.InputError) as error:
        KINDS[kind][1](write("table.csv", "\n".join(map(",".join, rows))))
    assert f"table.csv, line 5, column `{rows[0][column]}`: `1x2` is not a" in str(error.value)


SCRAPS = st.sampled_from(
    [b",", b";", b"\n", b'"', b"\0", b"nan", b"inf", b"-", b"1e999", b"1e-320", b"0", b"9" * 30]
)


@pytest.mark.slow
@pytest.mark.parametrize("kind", EACH_KIND)
@settings(max_examples=60)
@given(st.lists(st.tuples(st.integers(0, 700), st.integers(0, 9), SCRAPS | st.binary(max_size=3))))
def test_a_damaged_table_is_read_or_refused_and_never_gives_nan(kind, damage):
    content = bytearray("".join(sample(kind).splitlines(keepends=True)[:25]).encode())
    for position, length, scrap in damage[:4]:
        content[position : position + length] = scrap
    try:
        table = KINDS[kind][1](write("table.csv", bytes(content)))
    except wtmaint.InputError:
        return
    if "shape" in table:
        assert (table["shape"].notna() | table["verdict"].str.contains("too few")).all()
    else:
        needed = {"weather": "wind_ms", "curve": "power_kw", "components": "replace.cost"}[kind]
        assert 0 <= table[needed].iloc[-1] < float("inf")


@pytest.mark.parametrize("packing", ["plain", "gzip", "xlsx"])
def test_a_file_past_the_limit_is_refused_in_little_memory(packing, monkeypatch):
    monkeypatch.setattr(limits, "TABLE_BYTES", 30_000_000)
    content = b"0" * 40_000_000
    path = write("table", gzip.compress(content, 1) if packing == "gzip" else content)
    if packing == "xlsx":
        with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as book:
            book.writestr("xl/worksheets/sheet1.xml", content)
    wtmaint.fit(ROOT / KINDS["ages"][0])  # So that imports are not counted.
    tracemalloc.start()
    with pytest.raises(wtmaint.InputError, match="limit of 30 MB"):
        wtmaint.fit(path)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 10_000_000


PARTS = "name;failed_shape;failed_scale_years;replace_cost\n"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (f"{PARTS}hub;2;12;300.000", "a decimal point or a thousands point"),
        (f"{PARTS};;months;\nhub;2;144;300", "said to be in months"),
        ("1;2;3\n4;5;6", "no header"),
    ],
)
def test_what_could_be_misread_is_refused(text, message):
    with pytest.raises(wtmaint.InputError, match=message):
        KINDS["components"][1](write("table.csv", text))


def test_a_decimal_comma_elsewhere_settles_a_thousands_point():
    parts = KINDS["components"][1](write("table.csv", f"{PARTS}hub;2,5;12;300.000"))
    assert parts["replace.cost"][0] == 300_000


def test_what_is_not_read_is_mentioned(caplog):
    wtmaint.fit(write("a.xlsx", workbook(sample("ages"))))
    assert "read the sheet `Data` alone" in caplog.text
    wtmaint.fit(write("a.csv", 'time,event,note\n1,1,"\n2,1,ok\n3,1,"\n4,1,ok\n'))
    assert "a.csv, line 2: a quoted cell runs on" in caplog.text


def test_a_row_of_data_is_no_header_although_it_holds_a_known_name():
    rows = "".join(f"T{k},{k + 1}.5,failure\n" for k in range(6))
    with pytest.raises(wtmaint.InputError, match="The columns are: `Where`, `Seen`, `Why`"):
        wtmaint.fit(write("a.csv", f"Where,Seen,Why\n{rows}"))
