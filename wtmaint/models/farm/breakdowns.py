"""Cost and downtime by component, vessel, turbine and cause.

Each function takes the mean, over the episodes, of the sums in one array of `state`. Their amounts
are already in the objective's unit, but their counts and hours are those of the whole horizon.
"""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from wtmaint.models.farm.indicators import percent_left
from wtmaint.models.farm.keys import FarmKeys
from wtmaint.models.farm.records import CHECK, REPAIR, Parameters
from wtmaint.models.farm.state import CAUSES
from wtmaint.models.farm.tasks import list_tasks, severities
from wtmaint.numerics.arrays import Floats

Means = Mapping[str, Floats]


def by_component(scenario: FarmKeys, means: Means) -> pd.DataFrame:
    """A row for each kind of job. The output that erosion takes stands with the blade's repair."""
    tasks = list_tasks(scenario)
    years = scenario.days / 365
    downtime = means["downtime"] / (years * scenario.turbines)
    watched = [part for part in scenario.components if part.is_watched]
    is_watched = [task.kind == REPAIR and task.source in watched for task in tasks]
    return pd.DataFrame(
        {
            "component": [task.name for task in tasks],
            "job": [task.action for task in tasks],
            "raised": means["raised"] / years,
            "finished": means["finished"] / years,
            "work_hours": means["hours_done"] / years,
            "parts_cost": means["parts_cost"],
            "lost_revenue": means["lost_revenue"],
            "downtime": downtime.sum(axis=1),
            **{f"downtime_{cause}": downtime[:, k] for k, cause in enumerate(CAUSES)},
            "severity": pd.array(severities(tasks), "Int64"),
            "defects_found": np.where(is_watched, means["defects_found"] / years, np.nan),
        }
    )


def by_cause(scenario: FarmKeys, means: Means) -> pd.DataFrame:
    """What the turbines that stood were waiting for. `means` are those of the tasks."""
    is_check = [task.kind == CHECK for task in list_tasks(scenario)]
    jobs = np.where(is_check, means["finished"], means["raised"])  # An ignored alarm is no job.
    hours = means["downtime"].sum(axis=0)
    return pd.DataFrame(
        {
            "cause": CAUSES,
            "downtime": hours / (scenario.days / 365 * scenario.turbines),
            "share": 100 * hours / (hours.sum() or 1),
            "hours_per_job": hours / (jobs.sum() or 1),
        }
    )


def retainers(scenario: FarmKeys, params: Parameters) -> Floats:
    """[vessel]: its retainers in an episode. The kernel pays those of all vessels in one sum."""
    days = params.calendar[:-1]
    years = (days["escalation"] * days["discount_factor"]).sum() / 365
    vessels = scenario.vessels.values()
    yearly = [v.count * v.charter.retainer_per_year if v.charter else 0.0 for v in vessels]
    return np.asarray(years * np.array(yearly))


def by_vessel(scenario: FarmKeys, means: Means, retained: Floats) -> pd.DataFrame:
    """A row for each type, with the sums of all its craft. `retained` are the mean `retainers`."""
    vessels = scenario.vessels.values()
    own = {field: values[: len(vessels)] for field, values in means.items()}
    counts = ("days_present", "days_used", "charters", "visits", "hours_at_sea", "hours_under_way")
    costs = {
        "vessel_cost": own["hire_cost"],
        "charter_fees": own["fees"] + retained,
        "sailing_cost": own["sailing_cost"],
    }
    return pd.DataFrame(
        {
            "vessel": list(scenario.vessels),
            "count": [vessel.count for vessel in vessels],
            "wave_m": np.array([vessel.wave_m for vessel in vessels], float),
            "wind_ms": np.array([vessel.wind_ms for vessel in vessels], float),
            **{field: own[field] / (scenario.days / 365) for field in counts},
            **costs,
            "cost": sum(costs.values()),
        }
    )


def by_turbine(scenario: FarmKeys, means: Means, gap_errors: Floats) -> pd.DataFrame:
    """A row for each turbine and substation, and for each other asset that has any work.

    `gap_errors` are the standard errors of each asset's downtime less that of the mean turbine.
    """
    years = scenario.days / 365
    assets = scenario.assets()
    is_turbine = np.arange(len(assets)) < scenario.turbines
    of_turbines = {
        "time_availability": percent_left(means["downtime"], 24 * scenario.days),
        "gap_stderr": 100 * gap_errors / (24 * scenario.days),
        "downtime": means["downtime"] / years,
        "lost_mwh": means["lost_energy"] / years,
        "lost_revenue": means["lost_revenue"],
    }
    table = pd.DataFrame(
        {
            "asset": [asset.name for asset in assets],
            "kind": [asset.kind for asset in assets],
            "failures": means["failures"] / years,
            "parts_cost": means["parts_cost"],
            **{name: np.where(is_turbine, each, np.nan) for name, each in of_turbines.items()},
        }
    )
    if not scenario.layout:
        return table
    table = pd.concat([table, _positions(scenario)])
    return table.groupby(["asset", "kind"], sort=False, as_index=False).first()


def _positions(scenario: FarmKeys) -> pd.DataFrame:
    """Where each turbine and substation stands, and where its cable leads."""
    positions = {position.name: position for position in scenario.positions}
    rows = []
    for asset in scenario.all_assets():
        if (position := positions.get(asset.name)) and position.kind == asset.kind:
            is_placed = position.x_km is not None or position.latitude is not None
            place = (asset.x_km, asset.y_km) if is_placed else (np.nan, np.nan)
            rows.append((asset.name, asset.kind, *place, position.upstream))
    return pd.DataFrame(rows, columns=["asset", "kind", "x_km", "y_km", "upstream"])
