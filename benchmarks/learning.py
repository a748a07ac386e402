"""What the default `train` gains on the farm's tuned `campaign`, and how long it takes."""

import time
from collections.abc import Iterator
from pathlib import Path

from scipy import stats

import wtmaint
from benchmarks.measuring import Figure, benchmark

_LEAST_GAINS = {"farm/reference": -2, "farm/wearing": -2, "farm/monitored": 3}
"""In standard errors. A gain above -2 is no worse."""


@benchmark
def farms(scratch: Path) -> Iterator[Figure]:
    for name, least in _LEAST_GAINS.items():
        start = time.perf_counter()
        results = wtmaint.train(name, threads=2, figures=False)
        taken = time.perf_counter() - start

        costs = results.tables["episodes"].set_index("policy")["objective"]
        (campaign,) = (policy for policy in results["policy"] if policy.startswith("campaign"))
        gains = costs[campaign].to_numpy() - costs["search"].to_numpy()
        errors = gains.mean() / stats.sem(gains) if gains.any() else 0.0
        yield Figure(f"{name}: `search` saves on `campaign`, a year", gains.mean() / 1e6, "M")
        yield Figure("  in standard errors", errors, "", at_least=least)
        yield Figure(f"{name}: `train` on two threads, with tuning", taken, "s", 600)
