"""The fleet at the end of its log: the age of each part, its open faults, and its last service."""

import numpy as np
import pandas as pd

from wtmaint.lifetimes.eventlog import EventLog
from wtmaint.lifetimes.modes import Today
from wtmaint.lifetimes.outcomes import Meaning


def today_of(events: EventLog, orders: pd.DataFrame, rounds: pd.DataFrame) -> Today | None:
    """A part is new when its order is finished. It has failed if its last order is an open fault.

    It is None if the log names the places of single parts, and no turbines.
    """
    fleet, *others = events.fleets.values()
    if any(other.names != fleet.names for other in others):
        return None
    names = [name for name in fleet.names if name not in fleet.retired]
    names += [f"unlisted {number + 1}" for number in range(fleet.unlisted)]
    new_on = [fleet.commissioned.get(name, events.period.since) for name in names]
    turbines = pd.DataFrame({"new": np.array(new_on, float)}, index=names)
    turbines["last_serviced"] = _done(rounds).groupby(rounds["turbine"]).max()

    places = [orders["turbine"], orders["mode"].rename("component")]
    is_fault = orders["is_open"] & (orders["meaning"] == Meaning.FAILURE)
    parts = pd.DataFrame({"last_renewed": _done(orders).groupby(places).max()})
    failed_on = orders["time"].where(is_fault).groupby(places).max()
    parts["failed_on"] = failed_on.where(~(failed_on < parts["last_renewed"]))
    return Today(events.period.until, turbines, parts)


def _done(orders: pd.DataFrame) -> pd.Series:
    """When each order was done, or NaN for one that is open."""
    return orders["finished"].fillna(orders["time"]).mask(orders["is_open"].astype(bool))
