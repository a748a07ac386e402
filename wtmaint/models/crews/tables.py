"""What a policy does in a few farms, as tables. Only here do true lives stand beside decisions."""

import numpy as np
import pandas as pd

from wtmaint.engine.simulator import Policy
from wtmaint.models.crews.dynamics import DEPOT, CrewsBatch
from wtmaint.models.crews.parameters import Farm
from wtmaint.numerics.arrays import Array, Keys

_POWER_BINS = 10
_DAYS_OF_POWER = 100


def watch(farm: Farm, policy: Policy, episode_keys: Keys) -> dict[str, pd.DataFrame]:
    """`events`: each job and failure. `power`: one turbine's first days. `power_days`: all days."""
    batch, jobs, failures, power = CrewsBatch(farm, episode_keys), [], [], []
    sight, hidden, days = batch.sight, batch.hidden, np.zeros(_POWER_BINS)
    for day in range(farm.days):
        sent = batch.jobs(policy(batch.observation))
        rows, crews = np.nonzero(sent != DEPOT)
        at, true = (rows, sent[rows, crews]), hidden.true_power[:, 0]
        seen = [sight.failed[at], hidden.remaining_life[at], sight.prognosis[at], true[at]]
        jobs.append([rows, np.full(len(rows), day), at[1] + 1, crews + 1, *seen])
        days += np.bincount(power_bin(true).ravel(), minlength=_POWER_BINS)
        power.append((day, true[0, 0], sight.power[0, 0, 0]))
        ran = ~sight.failed
        ran[at] = True
        batch.step(sent)
        rows, turbines = np.nonzero(ran & sight.failed)
        failures.append([rows, np.full(len(rows), day), turbines + 1])

    names = ["episode", "day", "turbine", "crew", "failed", "remaining_life", "prognosis", "power"]
    work = pd.DataFrame(np.hstack(jobs).T, columns=names)
    work.insert(2, "event", np.where(failed := work.pop("failed") > 0, "corrective", "preventive"))
    work["cost"] = np.where(failed, farm.corrective_cost, farm.preventive_cost)
    stops = pd.DataFrame(np.hstack(failures).T, columns=names[:3]).assign(event="failure", cost=0.0)
    events = pd.concat([work, stops]).sort_values(["episode", "day"], kind="stable")
    return {
        "events": events.astype(dict.fromkeys(names[:4], "Int64")),
        "power": pd.DataFrame(power[:_DAYS_OF_POWER], columns=["day", "true", "forecast"]),
        "power_days": pd.DataFrame({"days": days}),
    }


def power_bin(power: Array) -> Array:
    return np.asarray(np.minimum(power * _POWER_BINS, _POWER_BINS - 1), np.int64)


def habits(watched: dict[str, pd.DataFrame], episodes: int) -> dict[str, pd.DataFrame]:
    """Jobs by the true remaining life, in whole days; and for 1,000 turbine-days at each power."""
    jobs, days = watched["events"].dropna(subset="crew"), watched["power_days"]["days"].to_numpy()
    by_life = jobs.groupby(np.ceil(jobs["remaining_life"]).astype(int)).size() / episodes
    counts = np.bincount(power_bin(jobs["power"].to_numpy()), minlength=_POWER_BINS)
    by_power = {
        "power": (np.arange(_POWER_BINS) + 0.5) / _POWER_BINS,
        "jobs": counts,
        "jobs_per_1000_days": 1000 * counts / np.where(days > 0, days, np.nan),
    }
    return {
        "jobs_by_life": by_life.rename("jobs").reset_index(),
        "jobs_by_power": pd.DataFrame(by_power),
    }
