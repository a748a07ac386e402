"""What happens in a few episodes, and what a policy plans while its inspections find nothing."""

import numpy as np
import pandas as pd

from wtmaint.engine.simulator import Policy
from wtmaint.engine.tracing import Rows, each_step
from wtmaint.models.inspection.dynamics import InspectionBatch, as_inspections
from wtmaint.models.inspection.observation import ObservedState, believed_chances, observed_at
from wtmaint.models.inspection.parameters import Turbine
from wtmaint.models.inspection.scenario import WEEKS_PER_YEAR
from wtmaint.models.inspection.wear import CRITICAL, DEGRADED, FAILED, NORMAL, STATES
from wtmaint.numerics.arrays import Bools, Floats, Ints
from wtmaint.numerics.kernel import kernel

_MAP_POINTS = 60
_WEEKS_ASKED_AT_ONCE = 64


def trace(batch: InspectionBatch, names: list[str], policy: Policy) -> dict[str, pd.DataFrame]:
    """`events` has every inspection and job, and `timeline` the first episode's state chances."""
    turbine = batch.turbine
    inspections, renewals = Rows(), Rows()
    timeline = []
    for step in each_step(batch, policy, turbine.weeks):
        timeline.append((step.number, step.actions[0], *_worst_state(turbine, batch.observed)))
        step.take()
        inspections.add(episode=np.flatnonzero(step.actions), week=step.number)
        episodes, units = np.nonzero(batch.observed.age == 0)
        states = batch.hidden.found[episodes, units]
        renewals.add(episode=episodes, week=step.number, unit=units, state=states)
    weeks = pd.DataFrame(timeline, columns=["week", "inspected", *STATES])
    return {
        "events": _event_table(turbine, names, inspections.table(), renewals.table()),
        "timeline": weeks.assign(reliability=1 - weeks["failed"]),
    }


def clean_plan(turbine: Turbine, policy: Policy) -> pd.DataFrame:
    """The inspections of a turbine that starts new and is always found normal."""
    inspected = _weeks_of_clean_inspections(turbine, policy)
    return pd.DataFrame(
        {
            "inspection": np.arange(1, len(inspected) + 1),
            "week": inspected,
            "year": inspected // WEEKS_PER_YEAR + 1,
            "month": turbine.month[inspected],
            "weeks_after_previous": np.diff(inspected, prepend=-1),
        }
    )


def policy_map(turbine: Turbine, policy: Policy) -> pd.DataFrame:
    """Weeks from a clean inspection to the next, by its week and by the components' age then."""
    shares = np.arange(_MAP_POINTS) / _MAP_POINTS
    weeks = np.unique((turbine.weeks * shares).astype(np.int64))
    ages = np.unique((turbine.weeks * shares**2).astype(np.int64))  # Closer for young parts.
    week, age = np.array([(week, age) for week in weeks for age in ages if age <= week]).T
    wait = np.full(len(week), np.nan)
    for since in range(turbine.weeks):
        rows = np.flatnonzero(np.isnan(wait) & (week + since < turbine.weeks))
        if not len(rows):
            break
        waited = np.full(len(rows), since)
        inspected = _inspects(
            policy, observed_at(turbine, week[rows] + since, age[rows] + since, waited)
        )
        wait[rows[inspected]] = since + 1
    return pd.DataFrame({"week": week, "age_weeks": age, "weeks_to_next_inspection": wait})


def _event_table(
    turbine: Turbine, names: list[str], inspections: pd.DataFrame, renewals: pd.DataFrame
) -> pd.DataFrame:
    inspections = inspections.assign(
        event="inspection", cost=turbine.inspection_cost, hours=turbine.inspection_hours
    )
    unit, state = renewals["unit"].to_numpy(), renewals["state"].to_numpy()
    renewals = renewals.assign(
        event=np.where((state == DEGRADED) & turbine.repairable[unit], "repair", "replacement"),
        component=np.array(names)[unit],
        found=np.array(STATES)[state],
        cost=turbine.work_cost[unit, state],
        hours=turbine.work_hours[unit, state],
    )
    # The sort is stable, so an inspection stays before the work that it leads to.
    events = pd.concat([inspections, renewals]).sort_values(["episode", "week"], ignore_index=True)
    events["year"] = events["week"] // WEEKS_PER_YEAR + 1
    events["month"] = turbine.month[events["week"]]
    dates = ["episode", "week", "year", "month"]
    return events[[*dates, "event", "component", "found", "cost", "hours"]]


@kernel
def _worst_state(turbine: Turbine, observed: ObservedState) -> Floats:
    """The chance that the first episode's worst component is in each state."""
    no_worse_than = np.ones(len(STATES))
    for unit in range(observed.age.shape[1]):
        normal, degraded, _, failed, _ = believed_chances(turbine, observed, 0, unit)
        no_worse_than[NORMAL] *= normal
        no_worse_than[DEGRADED] *= normal + degraded
        no_worse_than[CRITICAL] *= 1 - failed
    chances = no_worse_than.copy()
    for state in (DEGRADED, CRITICAL, FAILED):
        chances[state] = max(0.0, no_worse_than[state] - no_worse_than[state - 1])
    return chances


def _weeks_of_clean_inspections(turbine: Turbine, policy: Policy) -> Ints:
    """A policy keeps no state, so it can be asked about a stretch of weeks at once."""
    weeks: list[int] = []
    earlier: list[int] = []
    previous = -1
    start = 0
    while start < turbine.weeks:
        stretch = np.arange(start, min(start + _WEEKS_ASKED_AT_ONCE, turbine.weeks))
        observed = observed_at(turbine, stretch, stretch, stretch - previous - 1, earlier)
        inspected = stretch[_inspects(policy, observed)]
        if len(inspected):
            earlier.insert(0, previous + 1)
            previous = inspected[0]
            weeks.append(previous)
            start = previous + 1
        else:
            start += len(stretch)
    return np.array(weeks, np.int64)


def _inspects(policy: Policy, observed: ObservedState) -> Bools:
    return as_inspections(policy(observed.for_policy()), len(observed.week))
