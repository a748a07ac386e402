"""A log's rows as orders: one for each part and day, with all that its rows took."""

import numpy as np
import pandas as pd

from wtmaint.inputs.dates import DAY
from wtmaint.lifetimes.eventlog import EventLog
from wtmaint.lifetimes.modes import Job
from wtmaint.lifetimes.outcomes import Meaning, closed_orders
from wtmaint.lifetimes.spells import YEAR
from wtmaint.lifetimes.workorders.jobs import JobColumns

_ORDER_NUMBER = r"^((work)?order|wo|ticket|auftrags?)(id|no|nr|number|num|nummer)?$"


def rows_of(events: EventLog, jobs: JobColumns) -> pd.DataFrame:
    """Every row, with its `id`, `turbine`, `assembly`, `mode`, `time`, `meaning` and its job.

    An order `is_open` at the log's end if it was finished later. So is one without that date,
    unless it is marked as closed or is over a year old.
    """
    numbers = [column for column in events.sheet.unused if column.header_has(_ORDER_NUMBER)]
    rows = jobs.rows.assign(
        id=numbers[0].cells if numbers else "",
        turbine=events.turbines,
        assembly=events.assemblies,
        mode=events.components,
        time=events.times,
        meaning=events.meanings,
    )
    until = events.period.until
    is_unfinished = rows["finished"].isna() & ("finished" in jobs.columns)
    is_unfinished &= ~closed_orders(events.sheet) & (rows["time"] > until - YEAR)
    rows["is_open"] = is_unfinished | (rows["finished"] // DAY > until // DAY)
    rows.loc[is_unfinished, ["hours", "parts"]] = np.nan  # They are not all booked yet.
    rows.loc[rows["finished"] // DAY < rows["time"] // DAY, "finished"] = np.nan
    if jobs.counts_each_person and "technicians" in jobs.columns:
        rows["hours"] /= rows["technicians"].where(rows["technicians"] > 0)
    return rows


def merged(rows: pd.DataFrame, same: list[str | pd.Series]) -> pd.DataFrame:
    """One order for the rows that agree in some columns. A row that is repeated counts once."""
    rows = rows.drop_duplicates(rows.columns.drop("id"))
    groups = rows.groupby(same, sort=False)
    orders = rows[groups.cumcount() == 0].reset_index(drop=True)
    largest = ["finished", "technicians", "is_open"]
    orders[largest] = groups[largest].max().reset_index(drop=True)
    orders[["hours", "parts"]] = groups[["hours", "parts"]].sum(min_count=1).to_numpy()
    orders["vessel"] = groups["vessel"].first().to_numpy()
    has_failed = (rows["meaning"] == Meaning.FAILURE).groupby(groups.ngroup()).any().to_numpy()
    orders.loc[has_failed, "meaning"] = Meaning.FAILURE.value
    return orders


def mean_job(orders: pd.DataFrame) -> Job:
    """The means, and the vessel that most of the orders name."""
    hours, technicians, parts = orders[["hours", "technicians", "parts"]].astype(float).mean()
    vessels = orders["vessel"].dropna().mode()
    return Job(hours, technicians, np.maximum(parts, 0.0), vessels[0] if len(vessels) else None)
