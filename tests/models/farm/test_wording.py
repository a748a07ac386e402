"""What the farm says of its own figures, and of keys that have no effect."""

import pandas as pd
import pytest

import wtmaint
from tests.helpers import SHORT, flags, write
from wtmaint.output.summaries import unit_of

FARM = f"farm/reference {flags(SHORT['farm'])} --policy on-failure --episodes 4 --no-figures"


@pytest.mark.parametrize("rate", [0, 0.07])
def test_discounted_costs_are_called_present_values(cli, rate):
    write("state.csv", "turbine,component\n" + "".join(f"T{k},minor repair\n" for k in range(6)))
    said = " in present value" if rate else ""
    for command in ("evaluate", "advise --state state.csv"):
        ended = cli(f"{command} {FARM} --set discount_rate={rate}")
        assert set(ended.summary["unit"]) == {f"GBP/year{said}"}
        page = (ended.folder / "report.html").read_text("utf-8")
        assert page.count("GBP/year") == page.count(f"GBP/year{said}") > 0
        for text in (ended.out, page):
            assert text.count("present value") >= 3 if rate else "present value" not in text
            assert text.count("GBP a year") == text.count(f"GBP a year{said}") > 0
    assert set(pd.read_csv(ended.folder / "budget.csv")["currency"]) == {f"GBP{said}"}


def test_a_sweep_of_the_discount_rate_has_both_units():
    vary = {"discount_rate": [0, 0.07]}
    swept = wtmaint.sweep("farm/reference", vary, "on-failure", set=SHORT["farm"], episodes=2)
    assert unit_of(swept) == "GBP/year or GBP/year in present value"
