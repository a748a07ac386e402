"""Follow a few episodes week by week, and write down what happens."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from wtmaint.engine.simulator import Policy
from wtmaint.models.inspection.dynamics import InspectionBatch, as_inspections
from wtmaint.models.inspection.parameters import Sight, Turbine, outlook
from wtmaint.models.inspection.scenario import WEEKS_PER_YEAR
from wtmaint.models.inspection.wear import DEGRADED, STATES
from wtmaint.numerics.arrays import Bools, Floats, Keys
from wtmaint.numerics.kernel import kernel

_EVENT_COLUMNS = [
    "episode",
    "week",
    "year",
    "month",
    "event",
    "component",
    "found",
    "cost",
    "hours",
]


def trace(
    turbine: Turbine, names: list[str], policy: Policy, episode_keys: Keys
) -> dict[str, pd.DataFrame]:
    """`events`: every inspection and job. `timeline`: the first episode's state probabilities."""
    batch = InspectionBatch(turbine, episode_keys)
    events, timeline = [], []
    for week in range(turbine.weeks):
        inspect = as_inspections(policy(batch.observation), len(episode_keys))
        timeline.append((week, inspect[0], *_worst_state(turbine, batch.sight)))
        batch.step(inspect)
        date = (week, week // WEEKS_PER_YEAR + 1, turbine.month[week])
        events += [(episode, *date, *rest) for episode, *rest in _events(batch, inspect, names)]
    weeks = pd.DataFrame(timeline, columns=["week", "inspected", *STATES])
    return {
        "events": pd.DataFrame(events, columns=_EVENT_COLUMNS).sort_values(
            "episode", kind="stable"
        ),
        "timeline": weeks.assign(reliability=1 - weeks["failed"]),
    }


def _events(
    batch: InspectionBatch, inspect: Bools, names: list[str]
) -> Iterator[tuple[object, ...]]:
    turbine = batch.turbine
    for episode in np.flatnonzero(inspect):
        yield episode, "inspection", None, None, turbine.inspection_cost, turbine.inspection_hours
    for episode, unit in np.argwhere(batch.sight.age == 0):
        state = batch.hidden.found[episode, unit]
        job = "repair" if state == DEGRADED and turbine.repairable[unit] else "replacement"
        cost, hours = turbine.work_cost[unit, state], turbine.work_hours[unit, state]
        yield episode, job, names[unit], STATES[state], cost, hours


@kernel
def _worst_state(turbine: Turbine, sight: Sight) -> Floats:
    """The chance that the first episode's worst component is in each state."""
    no_worse = np.ones(4)
    for unit in range(sight.age.shape[1]):
        normal, degraded, _, failed, _ = outlook(
            turbine, unit, sight.age[0, unit], sight.weeks_since_inspection[0], True
        )
        no_worse[0] *= normal
        no_worse[1] *= normal + degraded
        no_worse[2] *= 1 - failed
    for state in range(3, 0, -1):
        no_worse[state] = max(0.0, no_worse[state] - no_worse[state - 1])
    return no_worse
