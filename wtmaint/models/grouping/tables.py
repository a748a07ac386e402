"""What a policy does in a few farms, as tables."""

import numpy as np
import pandas as pd

from wtmaint.engine.network import Network
from wtmaint.engine.simulator import Policy
from wtmaint.inputs.fields import MONTHS
from wtmaint.models.grouping.dynamics import GroupingBatch, as_jobs
from wtmaint.models.grouping.learning import job_counts
from wtmaint.models.grouping.parameters import Farm
from wtmaint.numerics.arrays import Keys

_EXAMPLE_SHARES = (5 / 32, 9 / 32, 15 / 32)
_EXAMPLE_AGES = (50 / 36, 35 / 36, 10 / 36, 0)
"""The paper's example of a farm, in shares of its turbines and of the life's scale."""


def work_done(farm: Farm, policy: Policy, episode_keys: Keys) -> pd.DataFrame:
    """A row for each failure and job. `rank` is a job's place in its trip, the oldest first."""
    batch, found = GroupingBatch(farm, episode_keys), []
    for step in range(farm.months):
        jobs, farms = as_jobs(policy(batch.observation), len(episode_keys), farm), batch.farms
        fails = farms.age >= farms.life
        rank = np.cumsum(~fails, axis=1) * ~fails
        at = np.nonzero(rank <= jobs[:, None])
        steps = np.full(len(at[0]), step)
        found.append([at[0], steps, farms.turbine[at] + 1, farms.age[at], rank[at], jobs[at[0]]])
        batch.step(jobs)
    names = ["episode", "step", "turbine", "age", "rank", "named"]
    return pd.DataFrame(dict(zip(names, np.hstack(found), strict=True)))


def events(farm: Farm, work: pd.DataFrame) -> pd.DataFrame:
    """A trip is charged with its set-up, and with the named jobs that failures left undone."""
    step, failed = work["step"].to_numpy(), work["rank"] == 0
    jobs = work.assign(
        event=np.where(failed, "failure", "preventive"),
        cost=np.where(failed, farm.corrective[step] + farm.setup, farm.preventive[step]),
    )
    by_month = work[work["named"] > 0].groupby(["episode", "step"], as_index=False)
    trips = by_month[["named", "rank"]].max()
    undone = (trips["named"] - trips["rank"]) * farm.preventive[trips["step"]]
    trips = trips.assign(event="trip", cost=farm.setup + undone)
    table = pd.concat([trips, jobs]).sort_values(["episode", "step"], kind="stable")
    month = table["step"].to_numpy() + 1
    table = table.assign(
        month=month + 1, year=month // 12 + 1, month_name=np.take(MONTHS, month % 12)
    )
    columns = ["episode", "month", "year", "month_name", "event", "turbine", "age", "cost"]
    return table[columns].astype({"turbine": "Int64", "age": "Int64"})


def habits(farm: Farm, work: pd.DataFrame, episodes: int) -> dict[str, pd.DataFrame]:
    """Counts are for 100 lives of the farm, as in the paper, whatever number was played."""
    jobs, scale = work[work["rank"] > 0], 100 / episodes
    trips = work[work["named"] > 0].drop_duplicates(["episode", "step"])
    width = -(-farm.turbines // 7)
    lows = np.arange(1, farm.turbines + 1, width)
    sizes = {
        "jobs_from": lows,
        "jobs_to": np.minimum(lows + width - 1, farm.turbines),
        "trips": scale * np.bincount((trips["named"] - 1) // width, minlength=len(lows)),
    }
    by_month = trips.groupby((trips["step"] + 1) % 12 + 1)["named"].agg(["size", "mean"])
    plan = {
        "month": by_month.index,
        "month_name": np.take(MONTHS, by_month.index - 1),
        "trips_a_year": by_month["size"] / episodes / (farm.months / 12),
        "jobs_a_trip": by_month["mean"],
    }
    ages = scale * jobs.groupby("age").size()
    return {
        "plan": pd.DataFrame(plan).reset_index(drop=True),
        "group_sizes": pd.DataFrame(sizes),
        "renewal_ages": ages.rename("jobs").reset_index(),
        "trip_ages": jobs.groupby("rank")["age"].agg(mean_age="mean", trips="size").reset_index(),
    }


def action_values(farm: Farm, network: Network) -> pd.DataFrame:
    """The network's score for each number of jobs, in the months of the farm's middle year."""
    groups = np.searchsorted(_EXAMPLE_SHARES, np.arange(farm.turbines) / farm.turbines, "right")
    ages = np.maximum(1, np.round(farm.scale * np.take(_EXAMPLE_AGES, groups))).clip(max=2**30)
    steps = np.arange(farm.months // 24 * 12, farm.months)[:12]
    seen = {
        "elapsed": steps,
        "month": (steps + 1) % 12 + 1,
        "months_left": farm.months - steps,
        "age": np.tile(ages.astype(np.int32), (len(steps), 1)),
    }
    values, counts = network.open_scores(seen), job_counts(farm)
    return pd.DataFrame(
        {
            "month": seen["month"].repeat(len(counts)),
            "jobs": np.tile(counts, len(steps)),
            "value": np.where(np.isinf(values), np.nan, values).ravel(),
        }
    )
