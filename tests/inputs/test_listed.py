"""Tables in place of a scenario's lists."""

import pytest

import wtmaint
from tests.helpers import write

PLAIN = "name,rate_per_year,hours,technicians,vessel,parts,derate\nmain pump,0.5,3,2,ctv,1200,0.3\n"
ROW = PLAIN.splitlines()[1]


def components(text):
    return wtmaint.load("farm/reference", {"components": write("parts.csv", text)}).components


@pytest.mark.parametrize(
    "text",
    [
        PLAIN.replace("ctv", "CTV"),
        PLAIN.replace(ROW, "main pump,0.5/yr,3 h,2,ctv,1200 GBP,30%"),
        PLAIN.replace("hours", "Hours [h]").replace("parts", "Parts (£)"),
        PLAIN.replace("derate", "Derate (%)").replace("0.3", "30"),
        PLAIN.replace(ROW, f",1/year,h,,,GBP,-\n{ROW}"),
        PLAIN.replace("main pump", '"main\npump"'),
        f"```csv\n{PLAIN}```\n",
    ],
    ids=["case", "in cells", "in headers", "percent", "row of units", "line break", "fence"],
)
def test_the_same_component_written_otherwise(text):
    assert components(text) == components(PLAIN)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (PLAIN.replace(",3,", ",3 days,"), "`3 days` is not a number"),
        (PLAIN.replace("0.5", "2 years"), "`2 years` is not a number"),
        (PLAIN.replace("1200", "5%"), "`5%` is not a number"),
        (PLAIN.replace("hours", "hours (days)"), "unknown column"),
        (PLAIN.replace("parts", "parts (k€)"), "unknown column"),
        (PLAIN.replace("parts", "parts (1000 €)"), "unknown column"),
        (PLAIN.replace(ROW, f",,min,,,,\n{ROW}"), "said to be in min"),
    ],
    ids=range(7),
)
def test_another_unit_is_refused(text, message):
    with pytest.raises(wtmaint.InputError, match=message):
        components(text)
