"""A farm that is simple enough to work out by hand, and whose failures come on time."""

from functools import cache, partial

import numpy as np
import pandas as pd

from tests.helpers import problem_of, write
from wtmaint.engine.montecarlo import first_scored_keys
from wtmaint.models.farm import events
from wtmaint.models.farm.records import REPAIR
from wtmaint.models.farm.state import CAUSES

CURVE = {"rated_kw": 1000, "cut_in_ms": 3, "rated_ms": 9, "cut_out_ms": 25}
BOAT = {"seats": 12, "speed_kmh": 50, "transfer_hours": 0.5, "wave_m": 1.5}
OWN_CRANE = {"day_rate": 1000, "around_the_clock": True, "wave_m": 1.5}
CRANE = OWN_CRANE | {"charter": {"lead_days": 5, "days": 10, "fee": 7}}
TUG = {"kind": "tug", "speed_kmh": 25, "tow_speed_kmh": 5, "wave_m": 1.5}
"""It sails for 2 hours, and tows for 10."""
ALL_DAY = {"start": 0, "end": 24}
JOB = {"hours": 4, "technicians": 2, "vessel": "boat"}
NEVER = 1e12
RENEWING = {"jobs": 1, "max_wait_days": 0, "months": 12, "wind_ms": 30}
"""The settings of `seasonal` that make it `on-failure`, but for `renew`."""
RELEASED_RULES = ("on-failure", "batch", "calendar", "seasonal", "never")
_USUAL_SETTINGS = {
    "batch": {"jobs": 2, "max_wait_days": 20},
    "calendar": {"interval": 2},
    "seasonal": {"jobs": 2, "max_wait_days": 20, "months": 9, "wind_ms": 12, "renew": 70},
}
BLADES = {
    "rate_per_year": None,
    "erosion": {
        "rotor": {"radius_m": 60, "rpm": {3: 7, 11: 12}},
        "coating": {"c2": 5, "mean_rate_per_year": 0.3, "spread": 0.5},
        "inspection_error": 0.05,
        "severities": [
            {"damage": 0.2, "loss": 0.01, "hours": 5},
            {"damage": 0.5, "loss": 0.03, "hours": 15},
        ],
    },
}


@cache
def _times():
    return pd.date_range("2021-01-01", periods=8760, freq="h").astype(str).tolist()


def write_weather(name, winds, waves):
    rows = map("{},{},{}\n".format, _times(), winds.tolist(), waves.tolist())
    return str(write(name, "time,wind (m/s),wave height (m)\n" + "".join(rows)))


def whole_days(*days):
    return [24 * day + hour for day in days for hour in range(24)]


def farm(components, rough_hours=(), windy_hours=(), **keys):
    """Forty days, in which a running turbine earns 100 an hour.

    The boat sails for an hour, so its first team works from 8:30 to 17:30. Waves are 1 m, or 3 m
    in the rough hours. The wind is 10 m/s, or 15 m/s in the windy hours.
    """
    hours = np.arange(8760)
    winds = np.where(np.isin(hours, windy_hours), 15, 10)
    waves = np.where(np.isin(hours, rough_hours), 3, 1)
    weather = write_weather("sea.csv", winds, waves)
    return {
        "model": "farm",
        "turbines": 1,
        "years": 40 / 365,
        "site": {"weather": weather, "power_curve": CURVE, "price_per_mwh": 100},
        "distance_km": 50,
        "technicians": {"count": 10},
        "vessels": {"boat": BOAT, "crane": CRANE},
        "components": [_component(number, part) for number, part in enumerate(components)],
    } | keys


def _component(number, part):
    usual = {"name": f"part {number}", "rate_per_year": None if "life" in part else 1e-9}
    return usual | ({} if "phases" in part else JOB) | part


def towed(hours_in_port, disconnect=None, reconnect=None, **keys):
    phases = [
        disconnect and {"hours": disconnect},
        {"tow": "in"},
        {"hours": hours_in_port, "technicians": 4, "vessel": "port"},
        {"tow": "out"},
        reconnect and {"hours": reconnect},
    ]
    return {"vessel": "tug", "phases": list(filter(None, phases))} | keys


def rule_of(problem, name, **settings):
    """A rule, with ordinary values for the parameters that it would tune."""
    return problem.rule(name, _USUAL_SETTINGS.get(name, {}) | settings)


def play_days(problem, batch, policy, days):
    while days:
        days -= problem.advance(batch, policy, days)


def outcome(scenario, fails_at=(), rule="on-failure", **settings):
    """One episode's indicators, its total costs and hours, its `events` and its `visits`.

    `fails_at` gives the hours of running after which components first fail: those of the first
    asset, then those of the second, and so on. A visit is its asset, its vessel, and the hours
    from the episode's start at which it begins and ends.
    """
    problem = problem_of(scenario)
    batch = problem.batch(first_scored_keys(problem, 1), logged_events=5000)
    _set_lives(batch, fails_at)
    policy = problem.rule(rule, settings)
    log = events.trace(problem.scenario, batch, partial(play_days, problem, batch, policy))[
        "events"
    ]
    years = problem.steps / 365
    found = dict(zip((*problem.parts, *problem.indicators), batch.ledger[:, 0], strict=True))
    turbine_years = years * problem.scenario.turbines
    hours = {cause: found[f"downtime_{cause}"] * turbine_years for cause in CAUSES}
    totals = {name: found[name] * years for name in (*problem.parts, "opex", "failures")}
    logged = {"events": log, "visits": _visits(log)}
    return found | hours | totals | logged | {"down": sum(hours.values())}


def _set_lives(batch, hours):
    can_fail = np.flatnonzero(batch.params.tasks["kind"][batch.params.units["task"]] == REPAIR)
    for unit, life in zip(can_fail, hours, strict=False):
        set_life(batch, unit, life)


def set_life(batch, unit, hours):
    """At the start of the first episode."""
    assets, farms = batch.params.units["asset"], batch.farms
    farms.lives[0, unit] = hours
    farms.defects["quiet_until"] = 0.0
    shortest = farms.lives[0, assets == assets[unit]].min()
    farms.hazards["clock"][0, assets[unit]] = farms.hazards["at"][0, assets[unit]] = shortest


def with_times(log):
    """The visits among the events, in order, with a `start` and an `end` in hours from day 0."""
    visits = log.dropna(subset="craft")
    midnight = 24 * visits["day"]
    visits = visits.assign(
        start=midnight + visits["from_hour"], end=midnight + visits["until_hour"]
    )
    return visits.sort_values(["start", "end"], kind="stable")


def _visits(log):
    rows = with_times(log)[["asset", "vessel", "start", "end"]].round(6)
    return list(rows.itertuples(index=False, name=None))
