import pandas as pd
import pytest

from wtmaint.output.policynames import short_names, tables_with_short_names


def spelling(changes=(), value=1):
    settings = {f"main bearing {k}.age": value for k in range(20)} | dict(changes)
    return "campaign:" + ",".join(f"{key}={value}" for key, value in settings.items())


RELEASED = "seasonal:jobs=12,max_wait_days=338,months=12,wind_ms=12.5,renew=100"


@pytest.mark.parametrize(
    "names",
    [
        {RELEASED: RELEASED, "seasonal": "seasonal", "runs/a-train/": "a-train"},
        {spelling(): "campaign", "never": "never"},
        {spelling({"pitch/yaw.age": 3}): "campaign"},
        {
            spelling({"wind_ms": 8}): "campaign (wind_ms=8)",
            spelling({"wind_ms": 9}): "campaign (wind_ms=9)",
        },
        {spelling(value=2): "campaign #1", "never": "never", spelling(): "campaign #2"},
        {spelling(): "campaign #1", "campaign": "campaign"},
        {f"{spelling()} (saved)": "campaign (saved)", spelling(value=2): "campaign"},
        {"a/clone": "clone #1", "b/clone": "clone #2"},
    ],
)
def test_policies_that_are_shown_together_have_short_names_that_differ(names):
    assert short_names(names) == names


def test_a_policy_has_one_name_in_all_tables():
    first = spelling()
    second = spelling(value=2)
    tables = {
        "events": pd.DataFrame({"policy": [second]}),
        "summary": pd.DataFrame({"policy": [first, second]}),
    }
    named = tables_with_short_names(tables)
    assert named["summary"]["policy"].tolist() == ["campaign #1", "campaign #2"]
    assert named["events"]["policy"].tolist() == ["campaign #2"]
    assert tables["events"]["policy"].tolist() == [second]
