"""Records that look misread, but are right, get their verdict once that is confirmed."""

import pytest

import wtmaint
from tests.lifetimes.fleets import NEW, assert_is_right, saved, simulate


def fitted(fleet, **flags):
    return wtmaint.fit(saved(fleet.log), since=NEW.date(), until=fleet.until.date(), **flags)


@pytest.mark.parametrize("law", [(3, 0.03), (0.8, 0.1)])
def test_short_lives_get_a_verdict_once_they_are_confirmed(law, caplog):
    fleet = simulate({"filter": law}, turbines=8, years=3)
    assert fitted(fleet)["in_doubt"].all()
    assert "--short-lives" in caplog.text
    assert_is_right(fitted(fleet, short_lives=True), fleet.parts)


def test_lives_as_regular_as_clockwork_can_be_confirmed():
    fleet = simulate({"brush": (25, 0.5)}, turbines=8, years=3)
    with pytest.raises(wtmaint.InputError, match="--short-lives"):
        fitted(fleet)
    assert_is_right(fitted(fleet, short_lives=True), fleet.parts)


@pytest.mark.parametrize("days", [1, 2, 4, 6, 10])
def test_confirmed_random_failures_do_not_seem_to_wear_by_their_dates(days):
    fleet = simulate({"fuse": (1, days / 365)}, turbines=4, years=1)
    assert "wears" not in fitted(fleet, short_lives=True)["verdict"][0]


def test_the_start_of_turbines_that_were_long_silent_can_be_confirmed(caplog):
    fleet = simulate({"pump": (1, 3), "fan": (1, 0.5)}, turbines=100, days_apart=15)
    assert fitted(fleet)["in_doubt"].any()
    assert "--column installed=none" in caplog.text
    assert not fitted(fleet, columns={"installed": "none"})["in_doubt"].any()
