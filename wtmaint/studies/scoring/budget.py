"""What each calendar year costs, from the same episodes that score a plan."""

from dataclasses import replace

import numpy as np
import pandas as pd

from wtmaint.engine.draws import play_drawn
from wtmaint.engine.montecarlo import Episodes, Readings
from wtmaint.engine.outlook import Outlook
from wtmaint.engine.simulator import Batch, Policy
from wtmaint.numerics.arrays import Floats
from wtmaint.numerics.keys import Stream
from wtmaint.runs.study import Advance
from wtmaint.studies.scoring.summary import builder

_NUMPY_EPOCH = 1970


def play_with_budget(
    outlook: Outlook, policy: Policy, threads: int, advance: Advance
) -> tuple[Episodes, pd.DataFrame]:
    """The scored episodes, and a row for each year. The first and last may be partial years."""
    years, steps_in_year = np.unique(outlook.dates().astype("datetime64[Y]"), return_counts=True)
    names: list[str] = []

    def read(batch: Batch) -> Floats:
        spent = outlook.spent(batch)
        names[:] = spent
        return np.array(list(spent.values()))

    at_year_ends = Readings(steps_in_year.cumsum().tolist(), read)
    episodes = outlook.scenario.episodes
    (played,) = play_drawn(
        outlook,
        builder(outlook),
        [policy],
        episodes,
        Stream.SCORING,
        threads,
        advance,
        at_year_ends,
        with_tables=True,
    )
    # The model's other tables count their years and months from those of a new farm.
    played = replace(played, tables={k: v for k, v in played.tables.items() if k == "lenders"})
    yearly = np.diff(played.readings, axis=0, prepend=0).round(6)
    totals = yearly[:, [name != "expected_parts" for name in names]].sum(axis=1)
    budget = {"year": years.astype(int) + _NUMPY_EPOCH, "mean": totals.mean(axis=1)}
    budget |= zip(("p10", "p50", "p90"), np.quantile(totals, [0.1, 0.5, 0.9], axis=1), strict=True)
    budget |= zip(names, yearly.mean(axis=2).T + 0.0, strict=True)
    return played, pd.DataFrame(budget)
