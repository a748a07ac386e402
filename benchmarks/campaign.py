"""What the farm's tuned `campaign` saves, and how long it takes to tune. About ten minutes."""

import time
from collections.abc import Iterator
from pathlib import Path

from scipy import stats

import wtmaint
from benchmarks.measuring import Figure, benchmark
from wtmaint.engine.montecarlo import play
from wtmaint.engine.rules import Settings
from wtmaint.engine.tuning import tune
from wtmaint.models import MODELS
from wtmaint.numerics.arrays import Floats
from wtmaint.numerics.keys import Stream

_BASELINES = {
    # The `seasonal` rule as the first release tuned it, and the percentage to be saved on that.
    "farm/wearing": ({"jobs": 1, "max_wait_days": 193, "months": 1, "wind_ms": 7, "renew": 46}, 6),
    "farm/reference": ({"jobs": 3, "max_wait_days": 338, "months": 1, "wind_ms": 8}, 3),
}
_FUTURES = 200
_NO_MONITORING = {"gearbox.margin_days": 0, "generator.margin_days": 0}
_LEFT_OUT = {
    "inspections": {"drone_survey.every_months": 0},
    "renewal by age": {"gearbox.age": 0},
    "grouping": {"group": 0},
    "prognoses and alarms": _NO_MONITORING,
    "repairs of worn blades": {"leading_edge.damage": 0},
}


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


@benchmark
def decisions(scratch: Path) -> Iterator[Figure]:
    """On `farm/monitored`: what other rules cost beyond `campaign`, and what each decision adds."""
    scenario = wtmaint.load("farm/monitored")
    farm = MODELS["farm"].problem(scenario)

    def costs(rule: str, settings: Settings) -> Floats:
        return play(farm, farm.rule(rule, settings), _FUTURES, Stream.SCORING, 2).objective / 1e6

    tuned = tune(farm, "campaign", {}, threads=2)
    best = costs("campaign", tuned)
    yield Figure("farm/monitored: the yearly cost of `campaign`", best.mean(), "M")

    def beyond_campaign(what: str, other: Floats, at_least: float | None = None) -> list[Figure]:
        extra = other - best
        errors = extra.mean() / stats.sem(extra)
        return [
            Figure(f"farm/monitored: more with {what}", extra.mean(), "M"),
            Figure("  in standard errors", errors, "", at_least=at_least),
        ]

    for rule in ("on-failure", "seasonal", "on-alarm"):
        yield from beyond_campaign(f"`{rule}`", costs(rule, tune(farm, rule, {}, threads=2)), 3)
    for decision, switched_off in _LEFT_OUT.items():
        yield from beyond_campaign(f"no {decision}", costs("campaign", tuned | switched_off))

    # An operator without sensors would charter differently, so the rest is tuned anew.
    deaf = costs("campaign", tune(farm, "campaign", _NO_MONITORING, threads=2))
    yield from beyond_campaign("no prognoses and alarms, tuned anew", deaf)
    price = 1e3 * (deaf - best).mean() / scenario.turbines
    yield Figure("farm/monitored: monitoring pays below, per turbine and year", price, "k")
