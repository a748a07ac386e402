"""What happens in a few farms, as tables."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from wtmaint.engine.tracing import Rows
from wtmaint.models.farm.dynamics import FarmBatch
from wtmaint.models.farm.parameters import Layout
from wtmaint.models.farm.scenario import FarmScenario
from wtmaint.models.farm.state import ASSET, NO_JOB, SERVICE, Farms
from wtmaint.numerics.arrays import Array
from wtmaint.output.csvfiles import end_to_end
from wtmaint.sites.series import DAYS_IN_MONTH

_COLUMNS = [
    *("episode", "day", "event", "turbine", "component", "vessel", "craft", "technicians"),
    *("second_job", "from_hour", "until_hour", "finished", "cost"),
]
_TIMELINE_DAYS = 730


def trace(
    scenario: FarmScenario, batch: FarmBatch, play_days: Callable[[int], None]
) -> dict[str, pd.DataFrame]:
    """`events`: each failure, visit and charter. `timeline`: the first episode's first days."""
    layout, farms = batch.layout, batch.farms
    jobs = farms.assets["job"]
    failed_at = farms.units["failed_at"]
    hired = farms.fleet["charters"]
    # Picking from raw bytes is far quicker than picking from records.
    asset_bytes = farms.assets.view((np.void, farms.assets.itemsize))
    visits, failures, charters = Rows(), Rows(), Rows()
    mornings = [_morning(farms)]
    for day in range(layout.days):
        hired_before = hired.copy()
        failed_before = failed_at.copy()
        play_days(1)
        episodes, assets = (jobs != NO_JOB).nonzero()
        visits.add(episode=episodes, day=day, asset=assets, record=asset_bytes[episodes, assets])
        episodes, units = (failed_at != failed_before).nonzero()
        hours = failed_at[episodes, units] - 24 * day
        failures.add(episode=episodes, day=day, unit=units, hour=hours)
        episodes, vessels = (hired > hired_before).nonzero()
        charters.add(episode=episodes, day=day, vessel=vessels)
        if day < _TIMELINE_DAYS:
            mornings.append(_morning(farms))

    tables = [
        _charters(scenario, layout, **charters.columns()),
        _failures(scenario, layout, **failures.columns()),
        _visits(scenario, layout, **visits.columns()),
    ]
    events = end_to_end(tables).reindex(columns=_COLUMNS)
    events = events.sort_values(["episode", "day"], kind="stable")
    return {
        "events": events.astype(dict.fromkeys(["turbine", "craft", "technicians"], "Int64")),
        "timeline": _timeline(scenario, layout, np.array(mornings)),
    }


def availability(batch: FarmBatch, play_days: Callable[[int], None]) -> pd.DataFrame:
    """By calendar month: the mean, and 10% and 90%, over the batch's episodes and years."""
    today = batch.farms.today
    percents: list[Array] = []
    while days_left := today["days_left"][0]:
        days = min(DAYS_IN_MONTH[len(percents) % 12], days_left)
        before = today["running_hours"].copy()
        play_days(int(days))
        ran = today["running_hours"] - before
        percents.append(100 * ran / (24 * days * batch.layout.turbines))
    rows = []
    for month in range(min(12, len(percents))):
        of_month = np.concatenate(percents[month::12])
        rows.append((month + 1, of_month.mean(), *np.quantile(of_month, [0.1, 0.9])))
    return pd.DataFrame(rows, columns=["month", "availability", "p10", "p90"])


def _morning(farms: Farms) -> list[float]:
    """The first episode's weather, its hours of running so far, and its vessels' days so far."""
    today = farms.today[0]
    days_present = farms.fleet["days_present"][0]
    return [today["wind_ms"], today["wave_m"], today["running_hours"], *days_present]


def _timeline(scenario: FarmScenario, layout: Layout, mornings: Array) -> pd.DataFrame:
    """A row a day, from the rows that `_morning` gave."""
    wind, wave, ran, *present = mornings.T
    timeline = {"day": np.arange(len(wind) - 1), "wind_ms": wind[:-1], "wave_m": wave[:-1]}
    timeline["turbines_down"] = layout.turbines - np.diff(ran) / 24
    for name, days in zip(scenario.vessels, present, strict=True):
        if name in scenario.chartered:
            timeline[f"charter_{name}"] = (np.diff(days) > 0).astype(int)
    return pd.DataFrame(timeline)


def _kind_names(scenario: FarmScenario) -> Array:
    """The name of each kind of unit, and last None, for the service."""
    return np.array([*(p.name for p in (*scenario.components, *scenario.shared_assets)), None])


def _turbine_numbers(layout: Layout, assets: Array) -> Array:
    """From 1, and NaN for a shared asset."""
    return np.where(assets < layout.turbines, assets + 1, np.nan)


def _charters(
    scenario: FarmScenario, layout: Layout, episode: Array, day: Array, vessel: Array
) -> pd.DataFrame:
    terms = layout.vessels[vessel]
    cost = terms["fee"] + terms["day_rate"] * np.minimum(terms["charter_days"], layout.days - day)
    columns = {"vessel": np.array(list(scenario.vessels))[vessel], "cost": terms["number"] * cost}
    return pd.DataFrame({"episode": episode, "day": day, "event": "charter", **columns})


def _failures(
    scenario: FarmScenario, layout: Layout, episode: Array, day: Array, unit: Array, hour: Array
) -> pd.DataFrame:
    columns = {
        "turbine": _turbine_numbers(layout, layout.unit_asset[unit]),
        "component": _kind_names(scenario)[layout.unit_kind[unit]],
        "from_hour": hour,
        "cost": 0.0,
    }
    return pd.DataFrame({"episode": episode, "day": day, "event": "failure", **columns})


def _visits(
    scenario: FarmScenario, layout: Layout, episode: Array, day: Array, asset: Array, record: Array
) -> pd.DataFrame:
    """A repair's or a renewal's parts are charged with its last visit."""
    visit = record.view(ASSET)
    is_service = visit["job"] == SERVICE
    # The service has no kind, so it takes an extra last entry of each table.
    kinds = np.append(layout.unit_kind, -1)[np.where(is_service, -1, visit["job"])]
    renewal_parts = np.append(layout.kinds["renewal_parts"], 0.0)[kinds]
    repair_parts = np.append(layout.kinds["parts"], 0.0)[kinds]
    job_parts = np.where(visit["renews"], renewal_parts, repair_parts) * visit["finishes"]
    service_parts = (visit["work_until"] - visit["work_from"]) * layout.terms["service_parts"]
    vessel = np.arange(len(layout.vessels)).repeat(layout.vessels["number"])[visit["craft"]]
    return pd.DataFrame(
        {
            "episode": episode,
            "day": day,
            "event": np.select([is_service, visit["renews"]], ["service", "renewal"], "repair"),
            "turbine": _turbine_numbers(layout, asset),
            "component": _kind_names(scenario)[kinds],
            "vessel": np.array(list(scenario.vessels))[vessel],
            "craft": visit["craft"] - layout.vessels["first"][vessel] + 1,
            "technicians": visit["team"],
            "second_job": visit["follows"],
            "from_hour": visit["work_from"],
            "until_hour": visit["work_until"],
            "finished": visit["finishes"],
            "cost": np.where(is_service, service_parts, job_parts),
        }
    )
