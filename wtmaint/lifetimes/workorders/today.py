"""The fleet at the end of its log: the age of each part, its open faults, and its last service."""

import numpy as np
import pandas as pd

from wtmaint.lifetimes.eventlog import EventLog
from wtmaint.lifetimes.modes import Today
from wtmaint.lifetimes.outcomes import Meaning


def today_of(
    events: EventLog, orders: pd.DataFrame, rounds: pd.DataFrame, shows_open_orders: bool
) -> Today | None:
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
    is_fault = _is_pending(orders) & (orders["meaning"] == Meaning.FAILURE)
    parts = pd.DataFrame({"last_renewed": _done(orders).groupby(places).max()})
    parts["failed_on"] = orders["time"].where(is_fault).groupby(places).max()

    pending = pd.concat([orders[is_fault], rounds[_is_pending(rounds)]])
    pending = pending[pending["turbine"].isin(names)]
    return Today(events.period.until, turbines, parts, pending if shows_open_orders else None)


def _is_pending(orders: pd.DataFrame) -> pd.Series:
    """An open order has been overtaken if the same job on its turbine was finished since."""
    last_done = _done(orders).groupby([orders["turbine"], orders["mode"]]).transform("max")
    return orders["is_open"].astype(bool) & ~(orders["time"] < last_done)


def _done(orders: pd.DataFrame) -> pd.Series:
    """When each order was done, or NaN for one that is open."""
    return orders["finished"].fillna(orders["time"]).mask(orders["is_open"].astype(bool))
