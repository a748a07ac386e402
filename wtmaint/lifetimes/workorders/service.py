"""The rounds of service in a log: how often they come, and what each takes."""

import math
from collections.abc import Mapping

import numpy as np
import pandas as pd

from wtmaint.inputs.dates import DAY
from wtmaint.lifetimes.eventlog import EventLog
from wtmaint.lifetimes.modes import Job
from wtmaint.lifetimes.outcomes import Meaning, cancelled_orders, is_service, plain
from wtmaint.lifetimes.spells import YEAR
from wtmaint.lifetimes.workorders.orders import mean_job, merged

_SAME_ROUND = 21 * DAY
"""A turbine's orders that follow each other this closely are the visits of one round."""


def rounds_of(events: EventLog, rows: pd.DataFrame, kinds: Mapping[str, str]) -> pd.DataFrame:
    """An order for each round. Its `mode` is the log's word for it, if the log has several."""
    outcomes = events.outcomes
    cells = outcomes.column.cells if outcomes else [""] * len(rows)
    words = {cell: plain(cell) for cell in set(cells) if outcomes and is_service(cell, kinds)}
    rows = rows.assign(mode=pd.Series(cells).map(words))
    turbines = {name for fleet in events.fleets.values() for name in fleet.names}
    is_used = rows["mode"].notna() & (rows["meaning"] == Meaning.IGNORE)
    is_used &= rows["turbine"].isin(turbines) & (rows["time"] // DAY * DAY <= events.period.until)
    if words:
        is_used &= ~cancelled_orders(events.sheet)
    rows = rows[is_used].sort_values(["mode", "turbine", "time"], kind="stable")
    if rows["mode"].nunique() == 1:
        rows["mode"] = "service"
    gaps = rows.groupby(["mode", "turbine"])["time"].diff()
    return merged(rows, [(~(gaps <= _SAME_ROUND)).cumsum()])


def services_in(rounds: pd.DataFrame) -> dict[str, tuple[float, Job]]:
    """By name: the mean months between a turbine's rounds, if any has two, and the mean job."""
    services = {}
    for name, own in rounds.groupby("mode"):
        seconds = own.groupby("turbine")["time"].diff().mean()
        months = math.nan if np.isnan(seconds) else max(round(12 * seconds / YEAR), 1)
        services[str(name)] = months, mean_job(own)
    return services
