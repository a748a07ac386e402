"""`sweep-interval`: the objective against the interval of the model's `calendar` policy."""

import math

import numpy as np
import pandas as pd

from wtmaint.engine.montecarlo import in_threads
from wtmaint.engine.simulator import Simulator
from wtmaint.engine.tuning import merit, tune
from wtmaint.inputs import limits
from wtmaint.inputs.errors import InputError, Place
from wtmaint.numerics.keys import Stream
from wtmaint.output import views
from wtmaint.output.summaries import ROUNDING, best_row
from wtmaint.output.wording import spans
from wtmaint.runs.request import RunLookup
from wtmaint.runs.study import Context, Outcome
from wtmaint.scenarios.choices import RuleChoice, read_choices, require_room
from wtmaint.scenarios.loading import Changes, Source, read_changes
from wtmaint.studies.scoring.candidates import Candidate, prepare
from wtmaint.studies.scoring.findings import AS_GOOD, Comparison
from wtmaint.studies.scoring.study import ScenarioStudy
from wtmaint.studies.scoring.summary import (
    detail_tables,
    episode_table,
    exact_value,
    play_all,
    quick_bound,
    summarise,
)

_SIMULATED_POINTS = 30


class SweepInterval(ScenarioStudy):
    name = "sweep-interval"

    def __init__(
        self,
        lookup: RunLookup,
        scenario: Source,
        start: int | None = None,
        stop: int | None = None,
        step: int | None = None,
        set: Changes | None = None,
        seed: int | None = None,
        episodes: int | None = None,
    ) -> None:
        super().__init__(lookup, scenario, read_changes(set, seed=seed, episodes=episodes))
        for flag, value in (("--from", start), ("--to", stop), ("--step", step)):
            limits.require_range(flag, value, 1, limits.SWEEP_CELLS)
        if start and stop and stop < start:
            raise InputError(f"must be at least --from, which is {start}", Place(f"--to {stop}"))
        try:
            read_choices(f"calendar:interval={stop or start or 1}", self.scenario, lookup)
        except InputError as error:
            raise error.named_at(Place(f"--to {stop}" if stop else f"--from {start}")) from None
        self.start = start
        self.stop = stop
        self.step = step
        self.always_simulates = episodes is not None

    def run(self, context: Context) -> Outcome:
        simulator = self.simulator(context)
        sample = _calendar(simulator, self.stop or self.start or 12)
        simulates = self.always_simulates or exact_value(simulator, sample) is None
        intervals = self._intervals(simulator, context, simulates)
        require_room(self.scenario, len(intervals) if simulates else 0)
        candidates = [_calendar(simulator, interval) for interval in intervals]

        # The best is chosen exactly, or else on the tuning futures, and never on the scored ones.
        episodes = min(self.scenario.episodes, simulator.tuning_episodes)
        with context.progress("searching", len(candidates)) as advance:

            def judge(candidate: Candidate) -> tuple[float | None, float]:
                exact = exact_value(simulator, candidate)
                advance(1)
                if exact is not None:
                    return exact, self.scenario.objective.sign * exact
                return None, merit(simulator, candidate.policy, episodes, Stream.TUNING)

            exact, merits = zip(*in_threads(judge, candidates, context.threads), strict=True)
        best = int(np.argmax(merits))

        played = play_all(simulator, candidates, context) if simulates or None in exact else {}
        summary = summarise(simulator, candidates, exact, played, quick_bound(simulator))
        comparison = Comparison(summary, played, self.scenario)
        summary.insert(1, "interval", intervals)
        summary["best"] = summary.index == best
        summary["as_good"] = [comparison.is_as_good(row, best) for row in range(len(summary))]
        summary["interval_unit"] = simulator.interval_unit or simulator.step_unit
        tables = {"summary": summary}
        tables |= detail_tables(simulator, [candidates[best]], traced_episodes=0)
        if played:
            tables["episodes"] = episode_table(simulator, played)
        idle = merit(simulator, simulator.rule("never", {}), episodes, Stream.TUNING)
        finding = _finding(comparison, best, idle >= merits[best] - ROUNDING * abs(idle))
        return Outcome(tables, finding, self.scenario.legend() if played else [])

    @staticmethod
    def view(summary: pd.DataFrame) -> pd.DataFrame:
        return views.intervals(summary)

    @staticmethod
    def chosen_row(summary: pd.DataFrame) -> int:
        return int(summary["best"].to_numpy().argmax())

    def _intervals(self, simulator: Simulator, context: Context, simulates: bool) -> list[int]:
        """Without `--to`, a range that holds the tuned interval and reaches well past it."""
        if self.stop:
            return list(range(self.start or 1, self.stop + 1, self.step or 1))
        with context.progress("finding the range", None) as advance:
            settings = tune(simulator, "calendar", {}, "mean", context.threads, advance)
        tuned = int(settings["interval"])
        longest = int(simulator.searches("calendar", {})["interval"].high)
        stop = max(min(max(3 * tuned, 20, 2 * (self.start or 0)), longest), self.start or 0)
        step = self.step or (math.ceil(stop / _SIMULATED_POINTS) if simulates else 1)
        return list(range(self.start or (tuned - 1) % step + 1, stop + 1, step))


def _calendar(simulator: Simulator, interval: int) -> Candidate:
    return prepare(simulator, RuleChoice("calendar", "calendar", {"interval": interval}), Context())


def _finding(comparison: Comparison, best: int, never_is_as_good: bool) -> str:
    summary = comparison.summary
    intervals = summary["interval"].tolist()
    unit = summary["interval_unit"].iloc[0]
    value = f"{summary['objective'].iloc[0]} of {comparison.value(best)}"
    finding = f"{comparison.opening(best)} is best, with a {value}"
    if summary["as_good"].sum() > 1:
        good = spans(intervals, summary["as_good"].tolist())
        errors = "" if comparison.is_exact else " or the 95% margin"
        finding += f"; {good} {unit} are as good (within {AS_GOOD:.2%}{errors})"
    if best != best_row(summary) and not comparison.is_exact:
        finding += "; it was chosen on other futures than these, where another does better"
    if never_is_as_good:
        finding += "; but none of these intervals beats `never`"
    elif len(intervals) > 1 and intervals[best] > 1 and best in (0, len(intervals) - 1):
        finding += "; it lies at the edge of the range, so try a wider one"
    return f"{finding}."
