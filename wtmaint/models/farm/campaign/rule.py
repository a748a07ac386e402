"""From the values of `campaign`'s dials to the settings of the one rule."""

import math
from collections.abc import Mapping

import numpy as np

from wtmaint.models.farm.actions import action_columns
from wtmaint.models.farm.campaign.dials import Dial
from wtmaint.models.farm.deciding import Settings
from wtmaint.models.farm.keys import FarmKeys
from wtmaint.models.farm.policies import days_in
from wtmaint.models.farm.records import Parameters
from wtmaint.numerics.arrays import Floats, Ints

Values = Mapping[Dial, float]

_PLANS = {
    # A column's dial, and the dial that ends it.
    "group": ("group", None),
    "age": ("age", "last_renewal_days"),
    "margin": ("margin_days", "last_upkeep_days"),
    "damage": ("damage", "last_upkeep_days"),
    "every": ("every_months", "last_upkeep_days"),
}


def campaign_settings(
    base: Settings, scenario: FarmKeys, params: Parameters, values: Values
) -> Settings:
    """`base` is `on-failure`."""
    orders = base.orders.copy()
    thresholds = base.thresholds.copy()
    for order, by_day, name in zip(orders, thresholds, scenario.chartered, strict=True):
        order["patience_days"] = values[Dial("patience_days", name)]
        order["jobs_per_day"] = 1 / values[Dial("days_per_job", name)]
        order["planned_share"] = values[Dial("planned", name)]
        days_left = np.arange(params.days, -1, -1) - params.vessels["lead_days"][order["vessel"]]
        by_day[:] = seasonal_threshold(values, name, params.calendar["day_of_year"])
        by_day *= 1 + values[Dial("last_days", name)] / days_left.clip(1)
        by_day[days_left <= 0] = math.inf

    plan = base.plan.copy()
    last_days = base.last_days.copy()
    for number, (decision, subject) in enumerate(action_columns(scenario)):
        dial, ended_by = _PLANS.get(decision, ("", None))
        value = int(values.get(Dial(dial, subject), 0))
        plan[number] = days_in(value) if decision == "every" else value
        last_days[number] = values[Dial(ended_by)] if ended_by else 0
    return base._replace(
        orders=orders,
        thresholds=thresholds,
        wind_ms=float(values[Dial("wind_ms")]),
        planned_wind_ms=float(values[Dial("planned_wind_ms")]),
        plan=plan,
        last_days=last_days,
    )


def seasonal_threshold(values: Values, vessel: str, days_of_year: Ints) -> Floats:
    """It rises from `jobs` on the best day to `season` times that, half a year later."""
    angle = 2 * np.pi * (days_of_year - values[Dial("best_day", vessel)]) / 365
    factor = values[Dial("season", vessel)] ** ((1 - np.cos(angle)) / 2)
    return np.asarray(values[Dial("jobs", vessel)] * factor)
