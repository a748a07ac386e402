"""What the farm's tuned `campaign` saves, and how long it takes to tune. About seven minutes."""

import time
from collections.abc import Iterator
from pathlib import Path

import wtmaint
from benchmarks.measuring import Figure, benchmark
from wtmaint.engine.montecarlo import play
from wtmaint.engine.tuning import tune
from wtmaint.models import MODELS
from wtmaint.numerics.keys import Stream

_BASELINES = {
    # The `seasonal` rule as the first release tuned it, and the percentage to be saved on that.
    "farm/wearing": ({"jobs": 1, "max_wait_days": 193, "months": 1, "wind_ms": 7, "renew": 46}, 6),
    "farm/reference": ({"jobs": 3, "max_wait_days": 338, "months": 1, "wind_ms": 8}, 3),
}
_FUTURES = 200


@benchmark
def savings(scratch: Path) -> Iterator[Figure]:
    for name, (baseline, target) in _BASELINES.items():
        for seed in range(3):
            farm = MODELS["farm"].problem(wtmaint.load(name, seed=seed))
            before = play(farm, farm.rule("seasonal", baseline), _FUTURES, Stream.SCORING, 2)
            start = time.perf_counter()
            tuned = tune(farm, "campaign", {}, threads=2)
            taken = time.perf_counter() - start
            after = play(farm, farm.rule("campaign", tuned), _FUTURES, Stream.SCORING, 2)

            case = f"{name}, seed {seed}"
            saved = 100 * (1 - after.objective.mean() / before.objective.mean())
            service = (after.indicators - before.indicators)[farm.indicators.index("service_done")]
            yield Figure(f"{case}: `campaign` saves on `seasonal`", saved, "%", at_least=target)
            yield Figure(f"{case}: the difference in service done", abs(service), "points", 1)
            yield Figure(f"{case}: tuning on two threads", taken, "s", 90)
