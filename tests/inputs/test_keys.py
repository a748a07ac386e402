"""Names in `--set` and `--vary`."""

import pytest

import wtmaint
from tests.helpers import write

FARM = """
extends: farm/reference
years: 0.1
turbines: 2
vessels:
  No. 1: {seats: 12, speed_kmh: 40}
components:
  - {name: 1.5 MW gen., rate_per_year: 1, hours: 3, technicians: 2, vessel: No. 1}
  - {name: other, rate_per_year: 1, hours: 3, technicians: 2, vessel: ctv}
"""


@pytest.mark.parametrize("name", ["No. 1", '"No. 1"', "'No. 1'"])
def test_a_name_with_a_dot(name):
    path = write("farm.yaml", FARM)
    for changes in ({f"vessels.{name}.count": 4}, [f"vessels.{name}.count=4"]):
        vessels = wtmaint.load(path, changes).vessels
        assert list(vessels) == ["ctv", "fsv", "hlv", "No. 1"]
        assert vessels["No. 1"].count == 4


def test_a_list_item_with_dots_in_its_name():
    farm = wtmaint.load(write("farm.yaml", FARM), ["components.1.5 MW gen..hours=9"])
    assert [part.hours for part in farm.components] == [9, 3]


def test_a_new_name_with_a_dot_takes_quotes():
    rpm = wtmaint.load("erosion/mild", ["rotor.rpm.11.4=13", 'rotor.rpm."12.5"=14']).rotor.rpm
    assert (rpm["11"], rpm["11.4"], rpm["12.5"]) == (11.89, 13, 14)


def test_a_varied_name_with_a_dot_reaches_its_key(refused):
    message = refused(f"sweep {write('farm.yaml', FARM)} --vary 'vessels.No. 1.count=1,5000'")
    assert "`vessels.No. 1.count` is 5000, but must be at most 1,000" in message


def test_a_stray_dot_is_refused():
    with pytest.raises(wtmaint.InputError, match="empty part"):
        wtmaint.load("farm/reference", ["shift..start=6"])
