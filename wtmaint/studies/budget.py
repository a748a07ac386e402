"""What each calendar year costs, from the same episodes that score a plan."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from wtmaint.engine.montecarlo import Episodes, Readings, play
from wtmaint.engine.outlook import Outlook
from wtmaint.engine.simulator import Batch, Policy
from wtmaint.numerics.arrays import Floats
from wtmaint.numerics.keys import Stream


def budgeted(
    outlook: Outlook, policy: Policy, threads: int, advance: Callable[[int], None]
) -> tuple[Episodes, pd.DataFrame]:
    """The first and the last year may be parts of one."""
    years, lengths = np.unique(outlook.dates().astype("datetime64[Y]"), return_counts=True)
    names: list[str] = []

    def read(batch: Batch) -> Floats:
        spent = outlook.spent(batch)
        names[:] = spent
        return np.array(list(spent.values()))

    readings, episodes = Readings(lengths.cumsum().tolist(), read), outlook.scenario.episodes
    played = play(outlook, policy, episodes, Stream.SCORING, threads, advance, readings)
    yearly = np.diff(played.readings, axis=0, prepend=0).round(6)
    totals = yearly[:, :-1].sum(axis=1)
    budget = {"year": years.astype(int) + 1970, "mean": totals.mean(axis=1)}
    budget |= zip(("p10", "p50", "p90"), np.quantile(totals, [0.1, 0.5, 0.9], axis=1), strict=True)
    budget |= zip(names, yearly.mean(axis=2).T + 0.0, strict=True)
    return played, pd.DataFrame(budget)
