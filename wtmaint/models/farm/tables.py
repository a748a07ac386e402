"""What happens in a few farms, as tables."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from wtmaint.models.farm.dynamics import FarmBatch
from wtmaint.models.farm.parameters import Layout
from wtmaint.models.farm.scenario import FarmScenario
from wtmaint.models.farm.state import NO_JOB, SERVICE
from wtmaint.numerics.arrays import Array
from wtmaint.output.csvfiles import end_to_end
from wtmaint.sites.series import DAYS_IN_MONTH

_COLUMNS = [
    *("episode", "day", "event", "turbine", "component", "vessel", "craft", "technicians"),
    *("second_job", "from_hour", "until_hour", "finished", "cost"),
]
_TIMELINE_DAYS = 730


def watch(
    scenario: FarmScenario, batch: FarmBatch, take_a_step: Callable[[], object]
) -> dict[str, pd.DataFrame]:
    """`events`: each failure, visit and charter. `timeline`: the first episode's first days."""
    layout, (today, assets, units, fleet, *_) = batch.layout, batch.farms
    jobs, failed_at, hired = assets["job"], units["failed_at"], fleet["charters"]
    seen = [today[name] for name in ("wind_ms", "wave_m", "running_hours")]
    present = fleet["days_present"][0]
    as_bytes = assets.view((np.void, assets.itemsize))  # Far quicker to pick from than records.
    visits, failures, charters, mornings = [], [], [], []
    for day in range(layout.days + 1):
        if day <= _TIMELINE_DAYS:
            mornings.append([*(values[0] for values in seen), *present])
        if day == layout.days:
            break
        had_hired, had_failed = hired.copy(), failed_at.copy()
        take_a_step()
        at = (jobs != NO_JOB).nonzero()
        visits.append((*at, as_bytes[at]))
        at = (failed_at != had_failed).nonzero()
        failures.append((*at, failed_at[at] - 24 * day))
        charters.append((hired > had_hired).nonzero())

    dates, rows, places, visited = _dated(visits)
    tables = [
        _charters(scenario, layout, *_dated(charters)),
        _failures(scenario, layout, *_dated(failures)),
        _visits(scenario, layout, dates, rows, places, visited.view(assets.dtype)),
    ]
    events = (
        end_to_end(tables).reindex(columns=_COLUMNS).sort_values(["episode", "day"], kind="stable")
    )
    return {
        "events": events.astype(dict.fromkeys(["turbine", "craft", "technicians"], "Int64")),
        "timeline": _timeline(scenario, layout, np.array(mornings)),
    }


def availability(batch: FarmBatch, advance: Callable[[int], None]) -> pd.DataFrame:
    """By calendar month: the mean, and 10% and 90%, over the batch's episodes and years."""
    today, shares, month = batch.farms.today, list[Array](), 0
    while left := today["days_left"][0]:
        before, days = today["running_hours"].copy(), min(DAYS_IN_MONTH[month % 12], left)
        advance(int(days))
        shares.append(100 * (today["running_hours"] - before) / (24 * days * batch.layout.turbines))
        month += 1
    by_month = [np.concatenate(shares[k::12]) for k in range(min(12, month))]
    rows = [(k + 1, s.mean(), *np.quantile(s, [0.1, 0.9])) for k, s in enumerate(by_month)]
    return pd.DataFrame(rows, columns=["month", "availability", "p10", "p90"])


def _dated(days: list[Any]) -> list[Array]:
    """Each day's columns end to end, after a column of the days' numbers."""
    dates = np.arange(len(days)).repeat([len(columns[0]) for columns in days])
    return [dates, *(np.concatenate(column) for column in zip(*days, strict=True))]


def _timeline(scenario: FarmScenario, layout: Layout, mornings: Array) -> pd.DataFrame:
    """From each morning's weather, hours of running so far, and vessels' days so far."""
    wind, wave, ran, *present = mornings.T
    timeline = {"day": np.arange(len(wind) - 1), "wind_ms": wind[:-1], "wave_m": wave[:-1]}
    timeline["turbines_down"] = layout.turbines - np.diff(ran) / 24
    for name, days in zip(scenario.vessels, present, strict=True):
        if name in scenario.chartered:
            timeline[f"charter_{name}"] = (np.diff(days) > 0).astype(int)
    return pd.DataFrame(timeline)


def _names(scenario: FarmScenario) -> Array:
    """Of the kinds, and last of the service, which has none."""
    return np.array([*(p.name for p in (*scenario.components, *scenario.shared_assets)), None])


def _turbines(layout: Layout, assets: Array) -> Array:
    return np.where(assets < layout.turbines, assets + 1, np.nan)


def _charters(
    scenario: FarmScenario, layout: Layout, day: Array, rows: Array, types: Array
) -> pd.DataFrame:
    terms = layout.vessels[types]
    cost = terms["fee"] + terms["day_rate"] * np.minimum(terms["charter_days"], layout.days - day)
    columns = {"vessel": np.array(list(scenario.vessels))[types], "cost": terms["number"] * cost}
    return pd.DataFrame({"episode": rows, "day": day, "event": "charter", **columns})


def _failures(
    scenario: FarmScenario, layout: Layout, day: Array, rows: Array, units: Array, hours: Array
) -> pd.DataFrame:
    columns = {
        "turbine": _turbines(layout, layout.unit_asset[units]),
        "component": _names(scenario)[layout.unit_kind[units]],
        "from_hour": hours,
        "cost": 0.0,
    }
    return pd.DataFrame({"episode": rows, "day": day, "event": "failure", **columns})


def _visits(
    scenario: FarmScenario, layout: Layout, day: Array, rows: Array, assets: Array, seen: Array
) -> pd.DataFrame:
    """A repair's or a renewal's parts are charged with its last visit."""
    is_service, renews, hours = (
        seen["job"] == SERVICE,
        seen["renews"],
        seen["work_until"] - seen["work_from"],
    )
    kinds = np.append(layout.unit_kind, -1)[np.where(is_service, -1, seen["job"])]
    prices = [np.append(layout.kinds[name], 0.0)[kinds] for name in ("renewal_parts", "parts")]
    types = np.arange(len(layout.vessels)).repeat(layout.vessels["number"])[seen["craft"]]
    return pd.DataFrame(
        {
            "episode": rows,
            "day": day,
            "event": np.select([is_service, renews], ["service", "renewal"], "repair"),
            "turbine": _turbines(layout, assets),
            "component": _names(scenario)[kinds],
            "vessel": np.array(list(scenario.vessels))[types],
            "craft": seen["craft"] - layout.vessels["first"][types] + 1,
            "technicians": seen["team"],
            "second_job": seen["follows"],
            "from_hour": seen["work_from"],
            "until_hour": seen["work_until"],
            "finished": seen["finishes"],
            "cost": np.where(
                is_service,
                hours * layout.terms["service_parts"],
                np.where(renews, *prices) * seen["finishes"],
            ),
        }
    )
