"""The time for which each turbine ran, since a farm's parts age and fail only while it runs.

An open order need not mean that its turbine stands, but the log tells: a turbine that stands has no
new failures. Let `s` be the rate of failures within open orders, as a share of the rate outside
them. The turbine is taken to run for that share of the time within. If `s` is not clearly below 1,
nothing is taken out, and time is the calendar's.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
import pandas as pd
from scipy.special import pdtr

from wtmaint.inputs.dates import DAY
from wtmaint.lifetimes.outcomes import Meaning
from wtmaint.lifetimes.spells import YEAR, Spells
from wtmaint.numerics.arrays import Floats

HOUR = DAY // 24
_APART = 1000.0 * YEAR
"""The turbines share one axis of time, on which each has a stretch of this length."""
_CLEARLY = 0.001
_SHORTEST_LIFE = 6 * HOUR
"""Dates may put a failure within a stop. It must still end a life of some length."""


@dataclass(frozen=True)
class RunningClock:
    turbines: pd.Index
    edges: Floats
    """The start and the end of each stop in turn, on the shared axis."""
    stood: Floats
    """The seconds for which the turbines have stood by each edge."""

    @classmethod
    def of(
        cls, orders: pd.DataFrame, services: pd.DataFrame, until: int, watched: float
    ) -> Self | None:
        """From the orders, and the seconds for which all turbines were watched.

        It is None if the log does not show that turbines stand while their orders are open.
        """
        turbines = pd.Index(pd.concat([orders["turbine"], services["turbine"]]).unique())

        def on_axis(rows: pd.DataFrame, times: pd.Series) -> Floats:
            return np.asarray(
                turbines.get_indexer(pd.Index(rows["turbine"])) * _APART + times, float
            )

        failures = orders[orders["meaning"] == Meaning.FAILURE]
        starts = on_axis(failures, failures["time"])
        ends = on_axis(failures, failures["finished"].mask(failures["is_open"], until))
        # With dates alone, only the days between an order's first and last lie wholly within it.
        step = DAY if (failures["time"] % DAY == 0).mean() > 0.5 else 1
        edges = _joined(starts + step, ends)
        within = int(np.sum(np.searchsorted(edges, starts, side="right") % 2))
        seconds = float(np.diff(edges)[::2].sum())
        due = (len(starts) - within) * seconds / max(watched - seconds, 1.0)
        if within >= due or pdtr(within, due) > _CLEARLY:
            return None
        # Planned work stops a turbine for its hours, however long its order is open.
        planned = pd.concat([orders[orders["meaning"] == Meaning.PREVENTIVE], services])
        begun = on_axis(planned, planned["time"])
        edges = _joined(
            np.append(starts, begun), np.append(ends, begun + HOUR * planned["hours"].astype(float))
        )
        lengths = np.diff(edges, prepend=edges[0]) * (np.arange(len(edges)) % 2)
        return cls(turbines, edges, (1 - within / due) * lengths.cumsum())

    def running(self, spells: Spells, names: Sequence[str]) -> Spells:
        """The spells on their turbines' own clocks. `names` gives the turbine of each number."""
        shift = self.turbines.get_indexer(pd.Index([*names, ""]))[spells.turbine] * _APART

        def read(times: Floats) -> Floats:
            return times - np.interp(times + shift, self.edges, self.stood)

        watched_from = read(spells.watched_from)
        shortest = np.minimum(spells.end - spells.watched_from, _SHORTEST_LIFE)
        end = np.maximum(read(spells.end), watched_from + shortest)
        return replace(spells, start=read(spells.start), watched_from=watched_from, end=end)


def _joined(starts: Floats, ends: Floats) -> Floats:
    """The edges of the union of some intervals, of which the empty and unknown are left out."""
    kept = np.flatnonzero(ends > starts)
    order = kept[np.argsort(starts[kept])]
    starts = starts[order]
    reached = np.maximum.accumulate(ends[order])
    is_first = starts > np.append(-np.inf, reached[:-1])
    is_last = np.append(is_first[1:], True)[: len(starts)]
    return np.column_stack([starts[is_first], reached[is_last]]).ravel()
