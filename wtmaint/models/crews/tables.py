"""What a policy does in a few farms, as tables. These show the true lives beside the decisions."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from wtmaint.engine.simulator import Policy
from wtmaint.engine.tracing import Rows, each_step
from wtmaint.models.crews.dynamics import DEPOT, CrewsBatch
from wtmaint.models.crews.parameters import Farm
from wtmaint.numerics.arrays import Array, Floats, Ints

_POWER_BINS = 10
_DAYS_OF_POWER = 100


class Trace(NamedTuple):
    episodes: int
    events: pd.DataFrame
    """Each job and each failure."""
    power: pd.DataFrame
    """The true and the forecast power of the first turbine, in its first days."""
    turbine_days: Floats
    """[bin of the power]: how many there were."""


def trace(batch: CrewsBatch, policy: Policy) -> Trace:
    observed, hidden = batch.observed, batch.hidden
    true_power = hidden.true_power[:, 0]
    jobs, failures = Rows(), Rows()
    power = []
    turbine_days = np.zeros(_POWER_BINS)
    for step in each_step(batch, policy, batch.farm.days):
        episodes, crews = np.nonzero(step.actions != DEPOT)
        turbines = step.actions[episodes, crews]
        served = (episodes, turbines)
        jobs.add(
            episode=episodes,
            day=step.number,
            turbine=turbines + 1,
            crew=crews + 1,
            failed=observed.failed[served],
            remaining_life=hidden.remaining_life[served],
            prognosis=observed.prognosis[served],
            power=true_power[served],
        )
        turbine_days += _count_by_power(true_power)
        if step.number < _DAYS_OF_POWER:
            power.append((step.number, true_power[0, 0], observed.power[0, 0, 0]))

        can_fail = ~observed.failed
        can_fail[served] = True
        step.take()
        episodes, turbines = np.nonzero(can_fail & observed.failed)
        failures.add(episode=episodes, day=step.number, turbine=turbines + 1)
    return Trace(
        episodes=len(hidden.episode_key),
        events=_events(batch.farm, jobs.table(), failures.table()),
        power=pd.DataFrame(power, columns=["day", "true", "forecast"]),
        turbine_days=turbine_days,
    )


def policy_statistics(trace: Trace) -> dict[str, pd.DataFrame]:
    """The jobs by the true remaining life in whole days, and by the power of their day."""
    jobs = trace.events.dropna(subset="crew")
    by_life = jobs.groupby(np.ceil(jobs["remaining_life"]).astype(int)).size() / trace.episodes
    counts = _count_by_power(jobs["power"].to_numpy())
    turbine_days = np.where(trace.turbine_days > 0, trace.turbine_days, np.nan)
    by_power = {
        "power": (np.arange(_POWER_BINS) + 0.5) / _POWER_BINS,
        "jobs": counts,
        "jobs_per_1000_days": 1000 * counts / turbine_days,
    }
    return {
        "jobs_by_life": by_life.rename("jobs").reset_index(),
        "jobs_by_power": pd.DataFrame(by_power),
    }


def _events(farm: Farm, jobs: pd.DataFrame, failures: pd.DataFrame) -> pd.DataFrame:
    jobs = jobs.astype({"power": float})
    failed = jobs.pop("failed")
    jobs.insert(2, "event", np.where(failed, "corrective", "preventive"))
    jobs["cost"] = np.where(failed, farm.corrective_cost, farm.preventive_cost)
    events = pd.concat([jobs, failures.assign(event="failure", cost=0.0)])
    events = events.sort_values(["episode", "day"], kind="stable")
    return events.astype(dict.fromkeys(["episode", "day", "turbine", "crew"], "Int64"))


def _count_by_power(power: Array) -> Ints:
    bins = np.minimum(power * _POWER_BINS, _POWER_BINS - 1).astype(np.int64)
    return np.bincount(bins.ravel(), minlength=_POWER_BINS)
