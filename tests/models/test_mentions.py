"""A value that a model caps, drops or ignores is mentioned."""

import pytest

import wtmaint
from tests.helpers import SHORT, write
from wtmaint.engine import outlook
from wtmaint.scenarios.loading import bundled_scenarios

ERODED = [
    {"damage": 0.5, "wind_ms": 12, "power_kw": 4900},
    {"damage": 0.5, "wind_ms": 20, "power_kw": 5200},
]
THREE_TURBINES = "turbine,last_renewed\nA,2024-01-01\nB,2025-01-01\nC,2026-01-01\n"


@pytest.mark.parametrize(
    ("scenario", "changes", "message"),
    [
        ("grouping/farm-3", {"income_per_day": 5}, "`income_per_day` has no effect"),
        ("grouping/farm-3", {"max_jobs_per_month": 4}, "`max_jobs_per_month` has no effect"),
        ("erosion/mild", {"forced_inspections": [300, 301]}, "leaves out 301 of"),
        ("erosion/mild", {"energy_loss": ERODED}, "above the site's power curve at 1 point"),
        ("farm/reference", {"vessels.hlv.speed_kmh": 9}, "`vessels.hlv.speed_kmh` has no effect"),
        ("farm/wearing", {"components.3.life.shape": 1}, "`components.3.preventive` has no effect"),
        ("farm/wearing", {"vessels.hlv.around_the_clock": False}, "`unbroken_window` has no eff"),
    ],
)
def test_a_key_without_effect_gets_a_warning(scenario, changes, message, caplog):
    wtmaint.validate(scenario, set=changes)
    assert message in caplog.text


def test_the_bundled_scenarios_get_none():
    for name in bundled_scenarios():
        if name.partition("/")[0] in ("grouping", "crews", "erosion", "farm"):
            assert wtmaint.load(name).warnings() == [], name


def test_renewal_is_not_promised_where_nothing_wears():
    rule = "seasonal:jobs=1,max_wait_days=9,months=6,wind_ms=9,renew=80"
    results = wtmaint.evaluate("farm/reference", rule, set=SHORT["farm"], episodes=2)
    assert "`renew` has no effect" in " ".join(results.notes)


def test_crews_says_what_it_makes_of_a_state_file(caplog):
    state = write("state.csv", "turbine,remaining_life_days,failed\nA,,no\nB,9,yes\nC,5,no\n")
    changes = SHORT["crews"] | {"turbines": 3}
    results = wtmaint.advise("crews/farm-50", state, policy="never", set=changes, episodes=2)
    assert "A: without `remaining_life_days` or `last_renewed`" in caplog.text
    assert "B: the turbine has failed, so its `remaining_life_days` is not used" in caplog.text
    assert "The sine of `power` starts today, whatever the date." in results.notes


def test_a_plan_says_where_it_is_cut_short_and_that_it_ignores_a_random_start(caplog, monkeypatch):
    monkeypatch.setattr(outlook, "MOST_JOBS", 4)
    results = wtmaint.advise(
        "grouping/farm-3",
        write("state.csv", THREE_TURBINES),
        today="2027-01-15",
        policy="calendar:interval=2,first=3",
        set={"years": 2, "start": "random"},
        episodes=2,
    )
    assert results.tables["plan"]["date"].tolist() == 3 * ["2027-03-01"] + 3 * ["2027-05-01"]
    assert "the plan ends on 2027-05-01" in caplog.text
    assert "The state file's ages take the place of `start: random`." in results.notes
