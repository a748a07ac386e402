"""A policy's plan, costs and events as tables."""

import math

import numpy as np
import pandas as pd

from wtmaint.engine.simulator import Policy
from wtmaint.inputs.fields import MONTHS
from wtmaint.models.replacement.dynamics import ReplacementBatch
from wtmaint.models.replacement.policies import JointRule, Origin
from wtmaint.numerics.arrays import Array, Ints
from wtmaint.renewals.evaluation import Rates, cost_by_month
from wtmaint.renewals.fleet import NEVER, Fleet

_SELDOM = 1e-4
"""A critical age that this share of a unit's renewals reach, or less, is left out of a plan."""
_MAP_AGES = 150


def plan_table(fleet: Fleet, names: list[str], ages: Ints, rates: Rates | None) -> pd.DataFrame:
    """A row for each group and month with planned work."""
    planned = ages != NEVER
    if rates:
        renewals = (rates.failing + rates.renewed).sum(axis=1, keepdims=True)
        planned &= (ages == 1) | (rates.renewed > _SELDOM * renewals / (1 + fleet.horizon / 12))
    month, group = np.nonzero(planned.T)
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


def critical_ages(table: Array, units: int) -> Ints:
    """[unit, month]: the age from which a joint rule renews a unit whose partner is nearly new."""
    renews = [table[:, 1:, 1] & 1 > 0, table[:, 1, 1:] & 2 > 0][:units]
    return np.array([np.where(row.any(axis=1), row.argmax(axis=1) + 1, NEVER) for row in renews])


def monthly_table(fleet: Fleet, rates: Rates) -> pd.DataFrame:
    """The expected cost in each month of an average year."""
    months = rates.failing.shape[1]
    whole = np.arange(months if fleet.horizon else math.lcm(months, 12))
    costs = cost_by_month(fleet, *(np.ascontiguousarray(r[:, whole % months]) for r in rates))
    means = np.bincount(whole % 12, costs) / np.bincount(whole % 12)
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
    rows = [(months // 12, *found) for months, found in origin.by_cycle.items()]
    return pd.DataFrame(rows, columns=["cycle_years", "cost", "block_bound"])


def joint_table(fleet: Fleet, names: list[str], rule: JointRule) -> pd.DataFrame:
    """The rule in the first year, or in the middle one of a finite life, up to ages that matter."""
    kinds, first = fleet.kind.repeat(fleet.size), rule.months // 24 * 12
    reach = [
        min(math.ceil(2 * fleet.mean_life[k]) + 1, n)
        for k, n in zip(kinds, rule.table.shape[1:], strict=True)
    ]
    grid = [np.arange(0, n, math.ceil(n / _MAP_AGES)) for n in reach]
    month, a, b = (
        x.ravel()
        for x in np.meshgrid(np.arange(first, min(first + 12, rule.months)), *grid, indexing="ij")
    )
    renews = np.array(["neither", "first", "second", "both"])[rule.table[month, a, b]]
    table = pd.DataFrame({"month": month + 1, "first_age": a, "second_age": b, "renews": renews})
    return table.assign(first=names[kinds[0]], second=names[kinds[1]])


def event_table(batch: ReplacementBatch, names: list[str], policy: Policy) -> pd.DataFrame:
    """Every job and trip. Those of the warm-up are not `scored`."""
    units, farms, rows = batch.units, batch.farms, list[tuple[object, ...]]()
    for month in range(batch.steps):
        jobs, failed = batch.jobs(policy(batch.observation)), farms.age == 0
        for episode in np.flatnonzero((jobs | failed).any(axis=1)):
            date = (episode, month + 1, month // 12 + 1, MONTHS[month % 12], month >= batch.warm_up)
            rows += [(*date, "trip", None, None, None, units.setup)] * max(1, failed[episode].sum())
            for unit in np.flatnonzero(jobs[episode] | failed[episode]):
                kind, age = units.kind[unit], farms.age[episode, unit]
                event, prices = (
                    ("preventive", units.preventive) if age else ("failure", units.corrective)
                )
                rows.append(
                    (*date, event, names[kind], unit + 1, age or None, prices[kind, month % 12])
                )
        batch.step(jobs)
    columns = [
        "episode",
        "month",
        "year",
        "month_name",
        "scored",
        "event",
        "component",
        "unit",
        "age",
        "cost",
    ]
    table = pd.DataFrame(rows, columns=columns).astype({"unit": "Int64", "age": "Int64"})
    return table.sort_values("episode", kind="stable")
