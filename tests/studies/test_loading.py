from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import wtmaint
from tests.helpers import ROOT, write

BLADE = (ROOT / "configs/inspection/blade-age.yaml").read_text()


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("years: 30", "yaers: 30", "line 3: unknown key `yaers`\n  Did you mean `years`?"),
        ("years: 30", "years: 30\nyears: 20", "line 4: duplicate key `years`"),
        (
            "23.02",
            "-1",
            "line 11: `components.0.degraded.scale_years` is -1, but must be more than 0",
        ),
        ("2352", ".nan", "line 5: `income_per_day` is nan, but must be a finite number"),
        ("years: 30", "years: many", "`years` is the text `many`, but must be a number"),
        ("years: 30", "years: 201", "at most 200"),
        ("scale_years: 23.02", "scale: 23", "scale_years, scale_months or scale_days"),
        ("model: inspection", "model: inspektion", "Did you mean `inspection`?"),
        ("failures: hidden", "failures: announced", "needs `belief: inspection`"),
        ("income_per_day: 2352", "", "`income_per_day` is missing"),
        (BLADE, "", "the file is empty"),
        (BLADE, "\0\1\2\3\4\5\6", "binary file"),
        (BLADE, "extends: a.yaml", "goes round in a loop"),
        (BLADE, "extends: gone.yaml", "line 1: gone.yaml: no such file"),
    ],
    ids=range(14),
)
def test_a_faulty_file_gets_one_message(old, new, message, refused):
    write("a.yaml", BLADE.replace(old, new))
    error = refused("evaluate a.yaml")
    assert error.startswith("error: a.yaml")
    assert error.count("error:") == 1
    assert message in error


def test_all_faults_are_reported_together(refused):
    write("a.yaml", BLADE.replace("30", "-1").replace("belief", "beleif") + "currency: GBP\n")
    assert refused("validate a.yaml").count("error: a.yaml, line") == 3


def test_paths_are_relative_to_the_file_that_names_them():
    write("base/parts.csv", "Name;Failed shape;Failed scale years;Replace cost\nhub;1,5;9;100\n")
    write("base/a.yaml", "extends: inspection/blade-age\ncomponents: parts.csv\nyears: 5\n")
    write("own/b.yaml", "extends: ../base/a.yaml\ninspection: {cost: 1}\n")
    scenario = wtmaint.load("own/b.yaml", ["components.hub.replace.hours=4"])
    assert (scenario.years, scenario.inspection.cost, scenario.inspection.hours) == (5, 1, 1)
    assert (scenario.components[0].failed.shape, scenario.components[0].replace.hours) == (1.5, 4)


def test_init_overwrites_nothing(cli, refused):
    assert cli("init inspection").status == 0
    assert wtmaint.load("inspection.yaml").failures == "announced"
    write("mine.yaml", "mine")
    assert "exists already" in refused("init inspection mine.yaml")
    assert Path("mine.yaml").read_text() == "mine"


KEYS = st.sampled_from(
    [
        *("model", "years", "components", "components.0", "components.0.failed", "site"),
        *("training", "training.layers", "income_per_day", "site.climate", "site.columns.time"),
    ]
)
VALUES = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text(max_size=5),
    lambda inner: (
        st.lists(inner, max_size=3)
        | st.dictionaries(st.sampled_from(["fit", "shape", "name", "mean", "weather"]), inner)
    ),
    max_leaves=4,
)


@pytest.mark.slow
@settings(max_examples=300)
@given(st.dictionaries(KEYS, VALUES, min_size=1, max_size=2))
def test_any_values_load_or_are_refused(changes):
    try:
        scenario = wtmaint.load("inspection/blade-age", changes)
    except wtmaint.InputError as error:
        assert all(fault.place or fault.hint for fault in error.faults)  # noqa: PT017
    else:
        assert wtmaint.load(scenario) == scenario
