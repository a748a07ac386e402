"""A policy's plan, costs and events as tables."""

import math

import numpy as np
import pandas as pd

from wtmaint.engine.simulator import Policy
from wtmaint.engine.tracing import Rows, each_step
from wtmaint.inputs.fields import MONTHS
from wtmaint.models.replacement.dynamics import ReplacementBatch
from wtmaint.models.replacement.policies import JOINT_ACTIONS, Origin
from wtmaint.models.replacement.solver import PlanDetails
from wtmaint.numerics.arrays import Array
from wtmaint.renewals.evaluation import Rates, cost_by_month
from wtmaint.renewals.fleet import BLOCK, NEVER, Fleet

_SELDOM = 1e-4
"""A critical age that this share of a unit's renewals reach, or less, is left out of a plan."""
_MOST_AGES_MAPPED = 150


def plan_table(details: PlanDetails, names: list[str]) -> pd.DataFrame:
    """A row for each group and month with planned work."""
    fleet, ages, rates = details
    is_planned = ages != NEVER
    if rates:
        renewals = (rates.failing + rates.renewed).sum(axis=1, keepdims=True)
        is_reached = rates.renewed > _SELDOM * renewals / (1 + fleet.horizon / 12)
        is_planned &= (ages == BLOCK) | is_reached
    month, group = np.nonzero(is_planned.T)
    return pd.DataFrame(
        {
            "month": month + 1,
            "year": month // 12 + 1,
            "month_name": np.array(MONTHS)[month % 12],
            "component": np.array(names)[fleet.kind[group]],
            "group": group + 1,
            "units": fleet.size[group],
            "critical_age": ages[group, month],
            "expected_jobs": fleet.size[group] * rates.renewed[group, month] if rates else np.nan,
            "repeats_after_months": math.nan if fleet.horizon else ages.shape[1],
        }
    )


def monthly_table(fleet: Fleet, rates: Rates) -> pd.DataFrame:
    """The expected cost in each month of an average year."""
    cycle = rates.failing.shape[1]
    months = np.arange(cycle if fleet.horizon else math.lcm(cycle, 12))
    failing, renewed = (np.ascontiguousarray(chances[:, months % cycle]) for chances in rates)
    costs = cost_by_month(fleet, failing, renewed)
    means = np.bincount(months % 12, costs) / np.bincount(months % 12)
    return pd.DataFrame({"month": np.arange(len(means)) + 1, "cost": means})


def price_table(fleet: Fleet, names: list[str]) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "component": np.repeat(names, 12),
            "month": np.tile(np.arange(1, 13), len(names)),
            "preventive": fleet.preventive.ravel(),
            "corrective": fleet.corrective.ravel() - fleet.setup,
        }
    )


def cycle_table(origin: Origin) -> pd.DataFrame:
    rows = [(months // 12, *result) for months, result in origin.by_cycle.items()]
    return pd.DataFrame(rows, columns=["cycle_years", "cost", "block_bound"])


def joint_table(fleet: Fleet, names: list[str], table: Array) -> pd.DataFrame:
    """One year of a joint rule, up to two mean lives of age. A finite life gives its middle one."""
    first_kind, second_kind = unit_kinds = fleet.kind.repeat(fleet.size)
    first_month = len(table) // 24 * 12
    axes = [np.arange(first_month, min(first_month + 12, len(table)))]
    for kind, tabulated in zip(unit_kinds, table.shape[1:], strict=True):
        ages = min(math.ceil(2 * fleet.mean_life[kind]) + 1, tabulated)
        axes.append(np.arange(0, ages, math.ceil(ages / _MOST_AGES_MAPPED)))
    month, first_age, second_age = (axis.ravel() for axis in np.meshgrid(*axes, indexing="ij"))
    return pd.DataFrame(
        {
            "month": month + 1,
            "first_age": first_age,
            "second_age": second_age,
            "renews": np.array(JOINT_ACTIONS)[table[month, first_age, second_age]],
            "first": names[first_kind],
            "second": names[second_kind],
        }
    )


def event_table(batch: ReplacementBatch, names: list[str], policy: Policy) -> pd.DataFrame:
    """Every trip, job and failure. Those of the warm-up are not `scored`."""
    trip_rows, work_rows = Rows(), Rows()
    for step in each_step(batch, policy, batch.steps):
        age = batch.farms.age
        has_failed = age == 0
        trips = np.maximum(has_failed.sum(axis=1), step.actions.any(axis=1))
        trip_rows.add(episode=np.arange(len(age)).repeat(trips), step=step.number)
        episodes, units = np.nonzero(step.actions | has_failed)
        work_rows.add(episode=episodes, step=step.number, unit=units, age=age[episodes, units])

    trip_events = trip_rows.table().assign(event="trip", cost=batch.units.setup)
    work_events = _priced(work_rows.table(), batch, names)
    # The sort is stable, so a month's trips stay before its work.
    events = pd.concat([trip_events, work_events]).sort_values(["episode", "step"])
    steps = events["step"].to_numpy()
    events = events.assign(
        month=steps + 1,
        year=steps // 12 + 1,
        month_name=np.array(MONTHS)[steps % 12],
        scored=steps >= batch.warm_up,
    )
    dates = ["episode", "month", "year", "month_name", "scored"]
    return events[[*dates, "event", "component", "unit", "age", "cost"]].reset_index(drop=True)


def _priced(work: pd.DataFrame, batch: ReplacementBatch, names: list[str]) -> pd.DataFrame:
    """Add each job's and failure's name and cost. A failed unit's age is left empty."""
    units = batch.units
    kind = units.kind[work["unit"]]
    month = work["step"].to_numpy() % 12
    is_job = work["age"] > 0
    return work.assign(
        event=np.where(is_job, "preventive", "failure"),
        component=np.array(names)[kind],
        unit=work["unit"].astype("Int64") + 1,
        age=work["age"].astype("Int64").where(is_job),
        cost=np.where(is_job, units.preventive[kind, month], units.corrective[kind, month]),
    )
