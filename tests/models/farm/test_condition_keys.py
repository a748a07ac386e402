"""What the keys of condition are refused and warned for, and how tables give them."""

import math
from pathlib import Path

import pytest

import wtmaint
from tests.helpers import write

FOLDER = Path(__file__).with_name("example") / "condition"
EXAMPLE = FOLDER / "in-yaml.yaml"
SENSORS = "components.gearbox.monitoring"
SEVERITIES = "components.blades.erosion.severities"
TOW = [
    {"tow": "in", "vessel": "tugs"},
    {"hours": 2, "vessel": "port"},
    {"tow": "out", "vessel": "tugs"},
]
NEVER = "could never be done: "

# Each case has a change that is refused, its message, and a further change that just mends it.
REFUSED = [
    (
        {"inspections.1.name": "endoscopy"},
        "`inspections.1.name` repeats",
        {"inspections.1.name": "x"},
    ),
    ({"inspections.0.components": "gerbox"}, "Did you mean `gearbox`?", {"inspections": []}),
    ({"inspections.0.components": "switchgear"}, "Only `components`", {"inspections": []}),
    ({"inspections.1.components": ["blades", "Blades"]}, "`blades` twice", {"inspections": []}),
    (
        {"components.main bearing.warning": None},
        "`inspections.0.components` has `main bearing`, in which there is nothing to find",
        {"inspections.0.components": "gearbox"},
    ),
    (
        {"components.blades.assets": ["A1", "OSS"]},
        "`OSS`, which has no rotor",
        {"components.blades.assets": "A1"},
    ),
    ({"site.climate.rain_mm": None}, "`site` has no rain", {"site.climate.rain_mm": 1}),
    (
        {"inspections.drone.months": "10..3"},
        f"`inspections.1` {NEVER}`ctv` cannot be had in the job's `months`",
        {"inspections.drone.months": "10..4"},
    ),
    (
        {f"{SENSORS}.visit.technicians": 13},
        f"`components.0.monitoring.visit` {NEVER}it needs 13 technicians",
        {f"{SENSORS}.false_alarms_per_year": 0},
    ),
    (
        {f"{SEVERITIES}.1.technicians": 9},
        f"`components.2.erosion.severities.1` {NEVER}it needs 9 technicians",
        {"technicians.count": 9},
    ),
    (
        {"components.gearbox.preventive": {"hours": 481, "unbroken": True}}
        | {"vessels.jack-up.charter.finish_job": False},
        "481 hours, which is longer than a charter of `jack-up`",
        {"components.gearbox.preventive.hours": 480},
    ),
    (
        {"inspections.drone.hours": None, "inspections.drone.phases": TOW},
        "`inspections.1` tows its turbine",
        {"inspections.drone.phases": [{"hours": 1}]},
    ),
    (
        {"components.gearbox.assets": "substation"}
        | {"components.gearbox.preventive": {"phases": TOW}},
        "`components.0.preventive` tows an asset that is no turbine",
        {"components.gearbox.assets": "A1"},
    ),
]


@pytest.mark.parametrize(("changes", "message", "mend"), REFUSED, ids=range(len(REFUSED)))
def test_condition_that_cannot_work_is_refused_until_it_can(changes, message, mend):
    with pytest.raises(wtmaint.InputError) as refusal:
        wtmaint.load(EXAMPLE, changes)
    assert message in str(refusal.value)
    assert "\n  " in str(refusal.value)  # It has a remedy.
    wtmaint.load(EXAMPLE, changes | mend)


def warnings_of(changes):
    return "\n".join(wtmaint.load(EXAMPLE, changes).warnings())


WARNED = [
    ({"inspections.endoscopy.detection": 0}, "`components.1.warning` has no effect"),
    ({"components.main bearing.rate_per_year": 0}, "`components.1.warning` has no effect"),
    ({"inspections.drone.components": "gearbox"}, "erosion.inspection_error` has no effect"),
    ({f"{SENSORS}.detection": 0}, "monitoring.error_days` has no effect"),
    ({f"{SENSORS}.error_days": 0}, "monitoring.correlation` has no effect"),
    ({f"{SENSORS}.false_alarms_per_year": 0}, "monitoring.visit` has no effect"),
    ({f"{SENSORS}.visit.technicians": 4}, "monitoring.visit.vessel: heli` has no effect"),
    ({f"{SEVERITIES}.0.wave_m": 0.05}, "do the renewal of `blades` at a damage of 0.3"),
    ({"inspections.drone.wind_ms": 0.1}, "lets `ctv` do `drone`"),
    (
        {"site.climate.rain_mm": 0, "components.blades.erosion.coating": {"c1": 1e9, "c2": 5}},
        "nothing erodes",
    ),
]


@pytest.mark.parametrize(("changes", "warning"), WARNED, ids=range(len(WARNED)))
def test_condition_that_changes_nothing_gets_a_warning(changes, warning):
    assert warning in warnings_of(changes)


def test_the_example_is_warned_only_that_its_aged_fleet_starts_with_new_blades():
    (warning,) = wtmaint.load(EXAMPLE).warnings()
    assert warning.startswith("`commissioned` does not wear the blades")
    assert "visit" not in warnings_of({f"{SENSORS}.visit": None, "vessels.heli.seats": 1})


@pytest.mark.parametrize(
    ("changes", "share"),
    [
        # With one shape k and the scales a and b, the chance is b^k / (a^k + b^k).
        ({"components.gearbox.warning": {"shape": 3, "scale_years": 28}}, 8 / 9),
        (
            {"components.main bearing.rate_per_year": 2}
            | {"components.main bearing.warning": {"shape": 100, "scale_years": 0.503}},
            1 - math.exp(-1),
        ),
    ],
)
def test_a_warning_that_is_longer_than_many_lives_is_named(changes, share):
    assert f"is longer than {share:.0%} of the lives" in warnings_of(changes)


@pytest.fixture(scope="module")
def in_yaml():
    return wtmaint.load(EXAMPLE)


def edited(table, old, new):
    text = (FOLDER / f"{table}.csv").read_text()
    assert old in text
    return wtmaint.load(EXAMPLE, {table: write(f"{table}.csv", text.replace(old, new))})


def test_the_example_in_tables_is_the_example_in_yaml(in_yaml):
    in_tables = wtmaint.load(FOLDER / "in-tables.yaml")
    assert in_tables == in_yaml
    assert wtmaint.load(in_tables.as_written()) == in_yaml


@pytest.mark.parametrize(
    "edit",
    [
        ("components", "3: 5; 10.6: 7.56", '"{3: 5, 10.6: 7.56}"'),
        ("components", "3: 5; 10.6: 7.56", "3.0:5|10.6:7.56"),
        ("components", ",0.005,", ",0.5%,"),
        ("inspections", "name,components", "Name,Component"),
        ("inspections", '"gearbox, main bearing"', "Gearbox; Main Bearing"),
    ],
    ids=lambda edit: edit[2],
)
def test_the_same_table_written_otherwise(edit, in_yaml):
    assert edited(*edit) == in_yaml


@pytest.mark.parametrize(
    ("edit", "message"),
    [
        (("components", "3: 5; 10.6", "5; 10.6"), "line 7, column `erosion_rotor_rpm`.*pairs"),
        (("components", "3: 5; 10.6", "3: 5; 3"), "line 7, column `erosion_rotor_rpm`.*twice"),
        (("components", "7.56", "fast"), "line 7, column `erosion_rotor_rpm`.*`fast`"),
        (("components", ",0.7,0.02", ",0.2,0.02"), "line 9, column `erosion_damage`.*before"),
        (("inspections", "drone,blades", "drone,blade"), "line 3, column `components`"),
    ],
    ids=range(5),
)
def test_a_bad_cell_is_named(edit, message):
    with pytest.raises(wtmaint.InputError, match=message):
        edited(*edit)
