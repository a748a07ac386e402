"""What happens in a few episodes: the log that the kernel keeps, as tables."""

from collections.abc import Callable, Sequence

import numpy as np
import pandas as pd

from wtmaint.models.farm.batch import FarmBatch
from wtmaint.models.farm.fleet import vessel_names
from wtmaint.models.farm.keys import FarmKeys
from wtmaint.models.farm.records import NONE, SERVICE, Parameters
from wtmaint.models.farm.state import EVENTS, FAILURE, VISIT, Farm
from wtmaint.models.farm.tasks import list_tasks, severities
from wtmaint.models.farm.work import Phase
from wtmaint.numerics.arrays import Array, Ints

_TIMELINE_DAYS = 730
_LOGGED_AT_ONCE = 200_000


def room_in_log(params: Parameters, episodes: int) -> int:
    """How many events each episode's log holds. There is always room for a whole day."""
    return max(_LOGGED_AT_ONCE // episodes, _most_in_a_day(params))


def _most_in_a_day(params: Parameters) -> int:
    """Far more than any day brings.

    That is every phase of twice its failures and false alarms, three visits to each asset, and a
    finding and a job for each watched part and each inspection.
    """
    tasks = params.tasks[params.units["task"]]
    phases = tasks["last_phase"] - tasks["first_phase"] + 1
    by_failures = 2 * (24 / tasks["scale_hours"] * (1 + phases)).sum()
    of_condition = len(params.watched) + len(params.blades) + len(params.inspected)
    most_phases = (params.tasks["last_phase"] - params.tasks["first_phase"] + 1).max(initial=1)
    by_assets = 3 * len(params.assets) * most_phases
    return int(by_failures + by_assets + of_condition * (2 + most_phases)) + 100


def take_log(farms: Farm) -> tuple[Ints, Array]:
    """Empty the episodes' logs. Returns each event's episode, and the events."""
    counts = farms.today["logged"].copy()
    farms.today["logged"] = 0
    # Joining raw bytes is far quicker than joining records.
    raw = farms.events.view((np.void, farms.events.itemsize))
    logged = np.concatenate([log[:count] for log, count in zip(raw, counts, strict=True)])
    return np.arange(len(counts)).repeat(counts), logged.view(farms.events.dtype)


def trace(
    scenario: FarmKeys, batch: FarmBatch, play_days: Callable[[int], None]
) -> dict[str, pd.DataFrame]:
    """`events`: each failure, finding, visit and charter. `timeline`: one episode's first days."""
    params = batch.params
    farms = batch.farms
    days_at_once = farms.events.shape[1] // _most_in_a_day(params)
    mornings = [_morning(farms)]
    logs = []
    while days_left := int(farms.today["days_left"][0]):
        is_early = len(mornings) <= _TIMELINE_DAYS
        play_days(1 if is_early else min(days_at_once, days_left))
        logs.append(take_log(farms))
        if is_early:
            mornings.append(_morning(farms))
    episodes, events = zip(*logs, strict=True)
    raw = np.concatenate([log.view((np.void, log.itemsize)) for log in events])
    return {
        "events": _table(scenario, params, np.concatenate(episodes), raw.view(farms.events.dtype)),
        "timeline": _timeline(scenario, np.array(mornings)),
    }


def _morning(farms: Farm) -> list[float]:
    """The first episode's weather, its downtime so far, and its vessels' days so far."""
    today = farms.today[0]
    days_present = farms.fleet["days_present"][0]
    return [today["wind_ms"], today["wave_m"], today["downtime"].sum(), *days_present]


def _timeline(scenario: FarmKeys, mornings: Array) -> pd.DataFrame:
    """A row a day, from the rows that `_morning` gave."""
    wind, wave, stood, *present = mornings.T
    timeline = {"day": np.arange(len(wind) - 1), "wind_ms": wind[:-1], "wave_m": wave[:-1]}
    timeline["turbines_down"] = np.diff(stood) / 24
    for name, days in zip(scenario.vessels, present, strict=False):
        if name in scenario.chartered:
            timeline[f"charter_{name}"] = (np.diff(days) > 0).astype(int)
    return pd.DataFrame(timeline)


def _table(scenario: FarmKeys, params: Parameters, episodes: Ints, log: Array) -> pd.DataFrame:
    """Each day has its charters, failures, visits and findings in turn, by asset and time."""
    by_task = np.where(log["event"] == FAILURE, log["task"], 0)
    order = np.lexsort(
        (log["from_hour"], by_task, log["asset"], log["event"], log["day"], episodes)
    )
    log = log[order]
    is_visit = log["event"] == VISIT
    tasks = list_tasks(scenario)

    def of_visits(values: Array, dtype: str) -> pd.Series:
        return pd.Series(values, dtype=dtype).where(is_visit)

    # The one service of a farm, if it has no name of its own, is no component.
    components = [None if (t.kind, t.name) == (SERVICE, "service") else t.name for t in tasks]
    steps = [step for task in tasks for step in task.work.steps]
    actions = _named([task.action for task in tasks], log["task"])
    is_turbine = (log["asset"] != NONE) & (log["asset"] < scenario.turbines)
    return pd.DataFrame(
        {
            "episode": episodes[order],
            "day": log["day"],
            "event": np.where(is_visit, actions, _named(list(EVENTS), log["event"])),
            "turbine": pd.Series(log["asset"] + 1, dtype="Int64").where(is_turbine),
            "component": _named(components, log["task"]),
            "vessel": _named(list(vessel_names(scenario)), log["vessel"]),
            "craft": of_visits(
                log["craft"] - params.vessels["first_craft"][log["vessel"]] + 1, "Int64"
            ),
            "technicians": of_visits(log["team"], "Int64"),
            "second_job": of_visits(log["follows"], "object"),
            "from_hour": np.where(log["asset"] != NONE, log["from_hour"], np.nan),
            "until_hour": of_visits(log["until_hour"], "float64"),
            "finished": of_visits(log["finished"], "object"),
            "cost": log["cost"],
            "asset": _named([asset.name for asset in scenario.assets()], log["asset"]),
            "phase": _named([phase_name(step) for step in steps], log["phase"]),
            "hours": of_visits(log["worked"], "float64"),
            "tow": _named([step.tow for step in steps], log["phase"]),
            "severity": pd.array(np.array([*severities(tasks), None])[log["task"]], "Int64"),
        }
    )


def phase_name(phase: Phase) -> str | None:
    return phase.name or (f"tow {phase.tow}" if phase.tow else None)


def _named(names: Sequence[str | None], numbers: Ints) -> Array:
    """The name of each number, and None for `NONE`."""
    return np.asarray(np.array([*names, None], object)[numbers])
