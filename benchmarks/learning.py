"""What the default `train` gains on the farm's tuned `campaign`, and how long it takes."""

import time
from collections.abc import Iterator
from pathlib import Path

from scipy import stats

import wtmaint
from benchmarks.measuring import Figure, benchmark
from benchmarks.tuned import remember, tuned
from wtmaint.engine.rules import spell

_SLOWEST = "farm/monitored"
_NO_WORSE = -2
"""A gain in standard errors."""


@benchmark
def farms(scratch: Path) -> Iterator[Figure]:
    """The whole command is timed on the slowest farm. The others need no rival but `campaign`."""
    for name in ("farm/reference", "farm/wearing"):
        campaign = spell("campaign", tuned(name, "campaign"))
        changes = {"training.imitate": campaign}
        results = wtmaint.evaluate(name, [campaign, "search"], set=changes, threads=2)
        yield from _gain(name, results, at_least=_NO_WORSE)

    start = time.perf_counter()
    results = wtmaint.train(_SLOWEST, threads=2, figures=False)
    taken = time.perf_counter() - start
    remember(_SLOWEST, results["policy"])
    yield from _gain(_SLOWEST, results, at_least=3)
    yield Figure(f"{_SLOWEST}: `train` on two threads, with tuning", taken, "s", 600)


def _gain(name: str, results: wtmaint.Results, at_least: float) -> Iterator[Figure]:
    costs = results.tables["episodes"].set_index("policy")["objective"]
    (campaign,) = (policy for policy in results["policy"] if policy.startswith("campaign"))
    gains = costs[campaign].to_numpy() - costs["search"].to_numpy()
    errors = gains.mean() / stats.sem(gains) if gains.any() else 0.0
    yield Figure(f"{name}: `search` saves on `campaign`, a year", gains.mean() / 1e6, "M")
    yield Figure("  in standard errors", errors, "", at_least=at_least)
