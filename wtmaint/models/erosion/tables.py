"""What a policy does over many lives, as tables."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from wtmaint.engine.simulator import Policy
from wtmaint.engine.tracing import Rows, each_step
from wtmaint.inputs.fields import MONTHS
from wtmaint.models.erosion.dynamics import ACTIONS, REPAIR, Entry, ErosionBatch
from wtmaint.models.erosion.parameters import STAGES, Turbine
from wtmaint.numerics.arrays import Floats, Ints

_OUTCOMES = ("not booked", "did not sail", "turned back", "done")
"""By the number of stages that an attempt passed."""
_ESTIMATE_BINS = 20
_RATE_BINS = 10


class Trace(NamedTuple):
    """Each is [step, episode]. The first five are as they stood when the action was chosen."""

    action: Ints
    damage: Floats
    estimate: Floats
    rate: Floats
    months_since_repair: Ints
    stages: Ints
    cost: Floats
    """The cost of the attempt, without its downtime."""


def trace(batch: ErosionBatch, policy: Policy) -> Trace:
    observed, hidden = batch.observed, batch.hidden
    months = batch.turbine.months
    rows = Rows()
    for step in each_step(batch, policy, months):
        before = {
            "damage": hidden.damage.copy(),
            "estimate": observed.estimate.copy(),
            "rate": observed.rate.copy(),
            "months_since_repair": observed.months_since_repair.copy(),
        }
        paid_before = batch.ledger[Entry.WORK_COST].copy()
        step.take()
        cost = batch.ledger[Entry.WORK_COST] - paid_before
        rows.add(action=step.actions, **before, stages=hidden.stages.copy(), cost=cost)
    return Trace(**{name: column.reshape(months, -1) for name, column in rows.columns().items()})


def events(turbine: Turbine, trace: Trace) -> pd.DataFrame:
    """A row for each attempt."""
    episode, step = np.nonzero(trace.action.T)
    attempts = Trace._make(column[step, episode] for column in trace)
    return pd.DataFrame(
        {
            "episode": episode,
            "month": step + 1,
            "year": step // 12 + 1,
            "month_name": np.take(MONTHS, step % 12),
            "event": np.take(ACTIONS, attempts.action),
            "outcome": np.take(_OUTCOMES, attempts.stages),
            "severity": turbine.severity(attempts.damage, attempts.action == REPAIR),
            "damage": attempts.damage,
            "estimate": attempts.estimate,
            "cost": attempts.cost,
        }
    )


def policy_statistics(turbine: Turbine, trace: Trace) -> dict[str, pd.DataFrame]:
    return {
        "months": _by_month(trace),
        "attempt_estimates": _estimates_at_repair_attempts(trace),
        "repair_gaps": _months_between_repairs(turbine, trace),
    }


def _by_month(trace: Trace) -> pd.DataFrame:
    """The estimated damage, and the share of the lives that take each action."""
    low, high = np.quantile(trace.estimate, [0.1, 0.9], axis=1)
    columns = {
        "month": np.arange(len(low)) + 1,
        "mean_estimate": trace.estimate.mean(axis=1),
        "p10": low,
        "p90": high,
    }
    shares = {name: (trace.action == action).mean(axis=1) for action, name in enumerate(ACTIONS)}
    return pd.DataFrame(columns | shares)


def _estimates_at_repair_attempts(trace: Trace) -> pd.DataFrame:
    counts, edges = np.histogram(trace.estimate[trace.action == REPAIR], _ESTIMATE_BINS, (0, 1))
    middles = (edges[1:] + edges[:-1]) / 2
    return pd.DataFrame({"estimate": middles, "share": counts / max(counts.sum(), 1)})


def _months_between_repairs(turbine: Turbine, trace: Trace) -> pd.DataFrame:
    """By the estimated rate, in bins of a third of the mean rate."""
    done = (trace.action == REPAIR) & (trace.stages == STAGES)
    width = max(turbine.mean_rate, 0.01) / 3
    bins = np.minimum(trace.rate[done] // width, _RATE_BINS)
    gaps = pd.DataFrame({"rate": (bins + 0.5) * width, "months": trace.months_since_repair[done]})
    by_rate = gaps.groupby("rate")["months"].agg(months="mean", stderr="sem", repairs="size")
    return by_rate.reset_index()
