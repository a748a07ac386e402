"""Simulated farms against formulas, and against the model `replacement`."""

import numpy as np
import pytest
from scipy import stats

import wtmaint
from tests.helpers import problem_of
from tests.models.farm.by_hand import JOB, RENEWING, farm, outcome
from wtmaint.engine.montecarlo import play
from wtmaint.engine.statistics import standard_error
from wtmaint.engine.tuning import tune
from wtmaint.numerics.keys import Stream


def test_service_alone_takes_its_hours_from_the_availability():
    found = outcome(farm([], turbines=10, years=2, service=JOB | {"hours": 60}))
    assert found["time_availability"] == pytest.approx(100 * (1 - 60 / 8760))


@pytest.mark.parametrize("spares", [0, 1, 3])
def test_the_turbines_that_wait_for_a_spare_are_the_excess_of_a_poisson_number(spares):
    """Two parts fail in a lead time. The full stock at the start, the turbines that stand, and the
    hours until a part that has arrived is given out, each move the means by under 1%."""
    part = {"rate_per_year": 0.025, "parts_lead_days": 73, "spares": spares, "parts": 1}
    part |= {"vessel": "none", "hours": 0.01}
    problem = problem_of(farm([part], turbines=400, years=50, holding_rate=1))
    played = play(problem, problem.rule("on-failure", {}), 60, Stream.SCORING)
    parts = dict(zip(problem.parts, played.parts.T, strict=True))

    on_order = np.arange(50)
    chances = stats.poisson.pmf(on_order, 2)
    for found, amounts in [
        (parts["lost_revenue"] / (100 * 8760), on_order - spares),
        (parts["stock_cost"], spares - on_order),
    ]:
        expected = chances @ amounts.clip(0)
        assert abs(found.mean() - expected) <= 4 * standard_error(found) + 0.01 * expected


@pytest.mark.parametrize(
    ("policy", "name", "settings"),
    [
        ("never", "seasonal", RENEWING | {"renew": 0}),
        ("age", "seasonal", RENEWING | {"renew": 55}),
        ("age", "campaign", {"gearbox.age": 55, "planned_wind_ms": 30, "last_renewal_days": 0}),
    ],
)
def test_without_weather_travel_or_want_of_people_a_farm_costs_what_replacement_does(
    policy, name, settings
):
    """A renewal costs a quarter of a repair, so the best age is 55% of the scale. `replacement`
    rounds lives up to whole months and lets the downtime pass at once, which is worth under 2%."""
    life = {"shape": 3, "scale_months": 80}
    gearbox = {"name": "gearbox", "life": life}
    monthly = gearbox | {
        "corrective": {"cost": 40_000, "downtime_days": 8},
        "preventive": {"cost": 10_000, "downtime_days": 2},
    }
    replacement = {"model": "replacement", "years": 50, "setup_cost": 0, "income_per_day": 2400}
    expected = wtmaint.evaluate(replacement | {"components": [monthly]}, policy, episodes=4000)

    hourly = gearbox | {"vessel": "none", "hours": 8 * 24, "parts": 40_000}
    hourly["preventive"] = {"hours": 2 * 24, "parts": 10_000}
    problem = problem_of(farm([hourly], turbines=20, years=50))
    costs = play(problem, problem.rule(name, settings), 60, Stream.SCORING).objective / 20
    mean, error = expected["mean"][0], np.hypot(expected["stderr"][0], standard_error(costs))
    assert costs.mean() == pytest.approx(mean, abs=4 * error + 0.02 * mean)


def test_tuned_seasonal_beats_on_failure():
    problem = problem_of("farm/reference", {"years": 4})
    problem.tuning_episodes = 16
    rules = [problem.rule(name, tune(problem, name, {})) for name in ("on-failure", "seasonal")]
    gains = np.subtract(*(play(problem, rule, 40, Stream.SCORING).objective for rule in rules))
    assert gains.mean() > 3 * standard_error(gains)


def test_the_bundled_farm_uses_every_extension():
    scenario = wtmaint.load("farm/wearing")
    rule = "seasonal:jobs=2,max_wait_days=200,months=6,wind_ms=12,renew=70"
    results = wtmaint.simulate(scenario, rule, episodes=4, trace=0).iloc[0]
    assert min(results["renewals"], results["downtime_parts"], scenario.discount_rate) > 0
    assert scenario.shared_assets
    assert any(part.derate < 1 for part in scenario.components)
