"""`results.xlsx`, as a spreadsheet reads it."""

import zipfile
from datetime import datetime, timedelta
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pytest
from openpyxl.utils.escape import unescape

import wtmaint
from tests.helpers import SHORT, flags, write
from wtmaint.output import workbook


def written(**tables):
    workbook.write_workbook(Path("results.xlsx"), tables, ["=The finding."])
    return openpyxl.load_workbook("results.xlsx")


def lines_about(book):
    return [row[0] for row in book["about"].values]


def test_numbers_dates_and_times_have_their_types_under_a_frozen_header():
    table = pd.DataFrame(
        {
            "date": ["2027-05-03", "2027-05", "2027-05-03 08:15"],
            "end": ["08:15", "24:00", ""],
            "cost": [61_437_176.25, np.nan, np.inf],
            "year": [2027, 2028, 2029],
            "finishes": [True, False, True],
        }
    )
    sheet = written(plan=table)["plan"]
    assert list(sheet.values) == [
        ("date", "end", "cost", "year", "finishes"),
        (datetime(2027, 5, 3), timedelta(hours=8.25), 61_437_176.25, 2027, True),
        (datetime(2027, 5, 1), timedelta(hours=24), None, 2028, False),
        (datetime(2027, 5, 3, 8, 15), None, "inf", 2029, True),
    ]
    assert sheet.freeze_panes == "A2"
    assert (sheet["C2"].number_format, sheet["D2"].number_format) == ("#,##0", "General")
    assert len("61,437,176") < sheet.column_dimensions["C"].width < 20


def test_text_stays_text():
    texts = ["=1+1", "007", "#N/A", "a\x1b\x00\r\nb", "_x0041_", "\uffff", " 风机 ", "2027-02-30"]
    names = ["2027-05-03", "08:15", *texts[2:]]
    book = written(plan=pd.DataFrame({"=reason": texts, "turbine": names}))
    columns = [[unescape(cell.value) for cell in column] for column in book["plan"].columns]
    assert columns == [["=reason", *texts], ["turbine", *names]]
    assert lines_about(book)[0] == "=The finding."
    with zipfile.ZipFile("results.xlsx") as archive:
        assert not [name for name in archive.namelist() if b"<f>" in archive.read(name)]


def test_any_table_gets_a_sheet_whose_name_excel_accepts():
    names = ["a/b:[c]", "About", "history", "x" * 40, "x" * 41, "summary"]
    book = written(**dict.fromkeys(names, pd.DataFrame({"empty": []})))
    renamed = ["a_b__c_", "About 2", "history 2", "x" * 31, f"{'x' * 27} 2"]
    assert book.sheetnames == ["about", "summary", *renamed]


def test_it_says_what_is_left_out_or_cut_short(monkeypatch):
    monkeypatch.setattr(workbook, "MOST_CELLS", 10)
    book = written(
        events=pd.DataFrame({"episode": [0]}), plan=pd.DataFrame({"a": range(8), "b": 0})
    )
    assert book.sheetnames == ["about", "plan"]
    assert book["plan"].max_row == 1 + 5
    assert lines_about(book)[-2:] == [
        "events.csv is left out, because its rows are of single simulated futures.",
        "The sheet plan has only the first 5 of the 8 rows of plan.csv.",
    ]


def test_a_fit_gets_one_that_plot_leaves_alone(cli):
    write("ages.csv", "component,years,failed\n" + "".join(f"007,{n},yes\n" for n in range(3, 9)))
    ended = cli("fit ages.csv --no-figures")
    path = ended.folder / "results.xlsx"
    sheet = pd.read_excel(path, "summary", dtype=object)
    assert sheet["component"].tolist() == ["007"]
    assert sheet["shape"].tolist() == pytest.approx(ended.summary["shape"].tolist(), rel=1e-14)
    path.write_bytes(b"edited")
    assert cli(f"plot {ended.folder}").status == 0
    assert path.read_bytes() == b"edited"


@pytest.mark.slow
def test_a_farm_and_any_advice_get_one_and_other_runs_none(cli):
    farm = f"farm/reference {flags(SHORT['farm'])} --policy on-failure --episodes 4 --no-figures"
    folder = cli(f"evaluate {farm}").folder
    sheets = openpyxl.load_workbook(folder / "results.xlsx").sheetnames
    assert {"summary", "by_component", "by_vessel"} <= set(sheets)
    assert "episodes" not in sheets
    assert cli(f"evaluate --resume {folder}").status == 0

    small = "grouping/farm-3 --policy never --episodes 4 --no-figures"
    advice = cli(f"advise {small} --state {wtmaint.init('grouping/farm-3', state=True)}").folder
    assert {"plan", "budget"} <= set(openpyxl.load_workbook(advice / "results.xlsx").sheetnames)
    assert not (cli(f"evaluate {small}").folder / "results.xlsx").exists()


def test_a_fault_in_it_does_not_cost_the_results(cli, monkeypatch):
    monkeypatch.setattr(workbook, "write_workbook", lambda *_: 1 / 0)
    write("ages.csv", "years,failed\n3,yes\n5,yes\n6,yes\n7,no\n")
    ended = cli("fit ages.csv --no-figures")
    assert ended.status == 0
    assert "results.xlsx could not be written" in ended.err
    assert Path("runs/latest/report.html").exists()
