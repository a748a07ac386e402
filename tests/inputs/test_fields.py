from typing import get_args

import pytest
from pydantic.fields import FieldInfo

import wtmaint
from wtmaint.inputs import fields


@pytest.mark.parametrize("scenario", ["grouping/farm-3", "crews/farm-50", "farm/reference"])
def test_a_missing_number_of_turbines_is_refused(scenario):
    with pytest.raises(wtmaint.InputError, match="the key `turbines` is missing"):
        wtmaint.load(scenario, {"turbines": None})


def test_no_shared_type_holds_a_field_through_which_a_default_could_leak():
    notes = [note for kind in vars(fields).values() for note in get_args(kind)]
    assert not any(isinstance(note, FieldInfo) for note in notes)
