"""What the farm's tuned `campaign` saves, and how long it takes to tune."""

from collections.abc import Iterator
from pathlib import Path

from scipy import stats

import wtmaint
from benchmarks.measuring import Figure, benchmark
from benchmarks.tuned import timed_tuning, tuned
from wtmaint.engine.montecarlo import play
from wtmaint.engine.rules import Settings
from wtmaint.engine.simulator import Simulator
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
    # For each decision, the parameter that switches it off, and its value then.
    "inspections": ("every_months", 0),
    "seasons in its charters": ("season", 1),
    "renewal by age": ("age", 0),
    "grouping": ("group", 0),
    "prognoses and alarms": ("margin_days", 0),
    "repairs of worn blades": ("damage", 0),
}


@benchmark
def savings(scratch: Path) -> Iterator[Figure]:
    for name, (baseline, target) in _BASELINES.items():
        for seed in range(3):
            farm = MODELS["farm"].problem(wtmaint.load(name, seed=seed))
            before = play(farm, farm.rule("seasonal", baseline), _FUTURES, Stream.SCORING, 2)
            settings, taken = timed_tuning(name, "campaign", seed)
            after = play(farm, farm.rule("campaign", settings), _FUTURES, Stream.SCORING, 2)

            case = f"{name}, seed {seed}"
            saved = 100 * (1 - after.objective.mean() / before.objective.mean())
            service = (after.indicators - before.indicators)[farm.indicators.index("service_done")]
            yield Figure(f"{case}: `campaign` saves on `seasonal`", saved, "%", at_least=target)
            yield Figure(f"{case}: the difference in service done", abs(service), "points", 1)
            yield Figure(f"{case}: tuning on two threads", taken, "s", 90)


@benchmark
def decisions(scratch: Path) -> Iterator[Figure]:
    """What each decision adds; and on `farm/monitored`, what other rules cost beyond `campaign`."""
    wearing = _farm("farm/wearing")
    yield from _leaving_out(wearing, tuned("farm/wearing", "campaign"))

    farm = _farm("farm/monitored")
    settings = tuned("farm/monitored", "campaign")
    yield from _leaving_out(farm, settings)
    best = _costs(farm, "campaign", settings)
    for rule in ("on-failure", "seasonal", "on-alarm"):
        extra = _costs(farm, rule, tuned("farm/monitored", rule)) - best
        yield from _more_with(f"`{rule}`", extra, at_least=3)

    # An operator without sensors would charter differently, so the rest is tuned anew.
    deaf = _costs(farm, "campaign", tune(farm, "campaign", _NO_MONITORING, threads=2))
    yield from _more_with("no prognoses and alarms, tuned anew", deaf - best)
    price = 1e3 * (deaf - best).mean() / wtmaint.load("farm/monitored").turbines
    yield Figure("  monitoring pays below, per turbine and year", price, "k")


def _farm(name: str) -> Simulator:
    return MODELS["farm"].problem(wtmaint.load(name))


def _costs(farm: Simulator, rule: str, settings: Settings) -> Floats:
    return play(farm, farm.rule(rule, settings), _FUTURES, Stream.SCORING, 2).objective / 1e6


def _leaving_out(farm: Simulator, settings: Settings) -> Iterator[Figure]:
    best = _costs(farm, "campaign", settings)
    yield Figure(f"{farm.scenario.describe()}: the yearly cost of `campaign`", best.mean(), "M")
    for decision, (dial, off) in _LEFT_OUT.items():
        if changes := {name: off for name in settings if name.rpartition(".")[2] == dial}:
            yield from _more_with(
                f"no {decision}", _costs(farm, "campaign", {**settings, **changes}) - best
            )


def _more_with(what: str, extra: Floats, at_least: float | None = None) -> Iterator[Figure]:
    yield Figure(f"  more with {what}", extra.mean(), "M")
    if extra.any():
        yield Figure(
            "    in standard errors", extra.mean() / stats.sem(extra), "", at_least=at_least
        )
