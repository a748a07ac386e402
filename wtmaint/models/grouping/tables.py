"""What a policy does in a few farms, as tables."""

import math

import numpy as np
import pandas as pd

from wtmaint.engine.network import Network
from wtmaint.engine.simulator import Policy
from wtmaint.engine.tracing import Rows, each_step
from wtmaint.inputs.fields import MONTHS
from wtmaint.models.grouping.dynamics import GroupingBatch, ObservedState
from wtmaint.models.grouping.learning import GroupingEncoding
from wtmaint.models.grouping.parameters import Farm

_SIZE_CLASSES = 7
_EXAMPLE_SHARES = (5 / 32, 9 / 32, 15 / 32)
_EXAMPLE_AGES = (50 / 36, 35 / 36, 10 / 36, 0)
"""The paper's example farm: where its four age groups end, and their ages over the life's scale."""


def renewals(batch: GroupingBatch, policy: Policy) -> pd.DataFrame:
    """A row for each failure and each preventive job.

    `rank` is a job's place in its trip, from 1 for the oldest turbine, and 0 for a failure.
    `named` is the number of jobs that the policy asked for in that month.
    """
    ages, hidden = batch.observed.age, batch.hidden
    rows = Rows()
    for step in each_step(batch, policy, batch.farm.months):
        survives = ages < hidden.life
        rank = np.cumsum(survives, axis=1) * survives
        episodes, places = np.nonzero(rank <= step.actions[:, None])
        rows.add(
            episode=episodes,
            step=step.number,
            turbine=hidden.turbine[episodes, places] + 1,
            age=ages[episodes, places],
            rank=rank[episodes, places],
            named=step.actions[episodes],
        )
    return rows.table().astype(np.int64)


def events(farm: Farm, work: pd.DataFrame) -> pd.DataFrame:
    """The table of `renewals` with their costs, and a row for each preventive trip.

    A trip is charged with its set-up, and with the named jobs that failures left undone.
    """
    step = work["step"].to_numpy()
    failed = work["rank"] == 0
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


def policy_statistics(farm: Farm, work: pd.DataFrame, episodes: int) -> dict[str, pd.DataFrame]:
    """Counts are scaled to 100 lives of the farm, as in the paper."""
    scale = 100 / episodes
    jobs = work[work["rank"] > 0]
    trips = work[work["named"] > 0].drop_duplicates(["episode", "step"])
    jobs_by_age = scale * jobs.groupby("age").size()
    return {
        "plan": _trips_by_month(farm, trips, episodes),
        "group_sizes": _trips_by_size(farm, trips, scale),
        "renewal_ages": jobs_by_age.rename("jobs").reset_index(),
        "trip_ages": jobs.groupby("rank")["age"].agg(mean_age="mean", trips="size").reset_index(),
    }


def action_values(farm: Farm, network: Network) -> pd.DataFrame:
    """The network's score for each number of jobs in the example farm, through its middle year."""
    groups = np.searchsorted(_EXAMPLE_SHARES, np.arange(farm.turbines) / farm.turbines, "right")
    ages = np.round(farm.scale * np.take(_EXAMPLE_AGES, groups)).clip(1, 2**30)
    steps = np.arange(farm.months // 24 * 12, farm.months)[:12]
    observed = ObservedState(
        elapsed=steps,
        month=(steps + 1) % 12 + 1,
        months_left=farm.months - steps,
        age=np.tile(ages.astype(np.int32), (len(steps), 1)),
    )
    values = network.open_scores(observed._asdict())
    assert isinstance(network.encoding, GroupingEncoding)
    # On a smaller farm than the network's own, several options stand for one number of jobs.
    counts, firsts = np.unique(network.encoding.counts, return_index=True)
    values = np.maximum.reduceat(values, firsts, axis=1)
    return pd.DataFrame(
        {
            "month": observed.month.repeat(len(counts)),
            "jobs": np.tile(counts, len(steps)),
            "value": np.where(np.isinf(values), np.nan, values).ravel(),
        }
    )


def _trips_by_month(farm: Farm, trips: pd.DataFrame, episodes: int) -> pd.DataFrame:
    by_month = trips.groupby((trips["step"] + 1) % 12 + 1)["named"].agg(["size", "mean"])
    plan = {
        "month": by_month.index,
        "month_name": np.take(MONTHS, by_month.index - 1),
        "trips_a_year": by_month["size"] / episodes / (farm.months / 12),
        "jobs_a_trip": by_month["mean"],
    }
    return pd.DataFrame(plan).reset_index(drop=True)


def _trips_by_size(farm: Farm, trips: pd.DataFrame, scale: float) -> pd.DataFrame:
    width = math.ceil(farm.turbines / _SIZE_CLASSES)
    lows = np.arange(1, farm.turbines + 1, width)
    sizes = {
        "jobs_from": lows,
        "jobs_to": np.minimum(lows + width - 1, farm.turbines),
        "trips": scale * np.bincount((trips["named"] - 1) // width, minlength=len(lows)),
    }
    return pd.DataFrame(sizes)
