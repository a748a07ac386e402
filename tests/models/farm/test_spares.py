"""Parts that must be ordered, and stocks of them, worked out by hand."""

import pytest

import wtmaint
from tests.models.farm.by_hand import NEVER, farm, outcome

PART = {"parts_lead_days": 10, "parts": 365}


def days_of_repair(found):
    return found["events"].query("event == 'repair'")["day"].tolist()


def test_a_repair_waits_for_its_parts():
    found = outcome(farm([{"parts_lead_days": 3}]), [10])
    assert [found["down"], found["parts"]] == pytest.approx([4 * 24 + 12.5 - 10, 4 * 24 + 7 - 10])


@pytest.mark.parametrize(
    ("spares", "days"), [(0, [10, 12, 14]), (1, [0, 10, 12]), (2, [0, 2, 10]), (3, [0, 2, 4])]
)
def test_each_spare_that_is_used_is_reordered_at_once(spares, days):
    found = outcome(farm([PART | {"spares": spares}], turbines=3), [1, 49, 97])
    assert days_of_repair(found) == days
    assert found["parts_cost"] == pytest.approx(3 * 365)


@pytest.mark.parametrize(
    ("second", "days"),
    [({"stock": "part 0"}, [0, 10]), (PART | {"spares": 1}, [0, 2])],
    ids=["shared", "apart"],
)
def test_components_may_share_a_stock(second, days):
    scenario = farm([PART | {"spares": 1}, second], turbines=2)
    assert days_of_repair(outcome(scenario, [1, NEVER, NEVER, 49])) == days


@pytest.mark.parametrize(("fails_at", "days_in_stock"), [([], 2 * 40), ([1], 40 + 30)])
def test_spares_cost_their_holding_rate_while_they_are_in_stock(fails_at, days_in_stock):
    scenario = farm([PART | {"spares": 2}, {"stock": "part 0", "parts": 365}], holding_rate=0.2)
    assert outcome(scenario, fails_at)["stock_cost"] == pytest.approx(0.2 * days_in_stock)


@pytest.mark.parametrize("rate", [{}, {"holding_rate": 0}, {"holding_rate": 0.1}], ids=str)
def test_spares_that_are_free_by_default_get_a_warning(rate):
    warnings = wtmaint.load(farm([PART | {"spares": 1}]) | rate).warnings()
    assert ("cost nothing to keep" in " ".join(warnings)) == (not rate)
