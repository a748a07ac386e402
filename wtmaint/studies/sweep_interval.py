"""`sweep-interval`: the objective against the interval of the model's `calendar` policy."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Any

from wtmaint.inputs import limits
from wtmaint.inputs.errors import InputError, Place
from wtmaint.output.wording import spans
from wtmaint.runs.request import RunLookup
from wtmaint.runs.study import Context, Outcome
from wtmaint.scenarios.choices import RuleChoice, read_choices, require_room
from wtmaint.studies.evaluate import ScenarioStudy

if TYPE_CHECKING:
    import pandas as pd

    from wtmaint.engine.protocols import Problem
    from wtmaint.studies.scoring import Played

AS_GOOD = 1e-4
"""An interval within this share of the best, or within two paired standard errors, is as good."""
_SIMULATED_POINTS = 30


class SweepInterval(ScenarioStudy):
    name = "sweep-interval"

    def __init__(
        self,
        lookup: RunLookup,
        start: int | None = None,
        stop: int | None = None,
        step: int | None = None,
        **scenario: Any,
    ) -> None:
        super().__init__(lookup, **scenario)
        for flag, value in (("--from", start), ("--to", stop), ("--step", step)):
            limits.require_range(flag, value, 1, limits.SWEEP_CELLS)
        if start and stop and stop < start:
            raise InputError(f"must be at least --from, which is {start}", Place(f"--to {stop}"))
        try:
            read_choices(f"calendar:interval={stop or start or 1}", self.scenario, lookup)
        except InputError as error:
            raise error.named_at(Place(f"--to {stop}" if stop else f"--from {start}")) from None
        self.start, self.stop, self.step = start, stop, step
        self.simulate = scenario.get("episodes") is not None

    def run(self, context: Context) -> Outcome:
        import numpy as np

        from wtmaint.engine.montecarlo import in_threads
        from wtmaint.engine.tuning import merit
        from wtmaint.numerics.keys import Stream
        from wtmaint.studies import scoring
        from wtmaint.studies.entrants import Entrant, enter

        problem = self.problem(context)
        sample = problem.rule("calendar", {"interval": self.stop or self.start or 12})
        simulate = self.simulate or problem.exact(sample) is None
        intervals = self._intervals(problem, context, simulate)
        require_room(self.scenario, len(intervals) * simulate)
        choices = [RuleChoice("", "calendar", {"interval": interval}) for interval in intervals]
        entrants = [enter(problem, choice, Context()) for choice in choices]

        episodes = min(self.scenario.episodes, problem.tuning_episodes)
        with context.progress("searching", len(entrants)) as advance:

            def judge(entrant: Entrant) -> tuple[float | None, float]:
                exact = problem.exact(entrant.policy)
                advance(1)
                if exact is not None:
                    return exact, self.scenario.objective.sign * exact
                return None, merit(problem, entrant.policy, episodes, Stream.TUNING)

            exact, merits = zip(*in_threads(judge, entrants, context.threads), strict=True)
        played = scoring.play_all(problem, entrants, context) if simulate or None in exact else {}
        best = int(np.argmax(merits))
        summary = scoring.summarise(
            problem, entrants, exact, played, None if problem.bound_is_slow() else problem.bound()
        )
        summary.insert(1, "interval", intervals)
        summary["best"] = summary.index == best
        summary["as_good"] = _as_good(summary, best, played)
        summary["interval_unit"] = problem.interval_unit or problem.step_unit
        tables = {"summary": summary} | scoring.details(problem, [entrants[best]], traced=0)
        if played:
            tables["episodes"] = scoring.episode_table(problem, played)
        idle = merit(problem, problem.rule("never", {}), episodes, Stream.TUNING)
        finding = _finding(summary, best, idle >= merits[best] - 1e-10 * abs(idle))
        return Outcome(tables, finding, self.scenario.legend() if played else [])

    @staticmethod
    def view(summary: pd.DataFrame) -> pd.DataFrame:
        from wtmaint.output.views import intervals

        return intervals(summary)

    def _intervals(self, problem: Problem, context: Context, simulate: bool) -> list[int]:
        """Without `--to`, a range that reaches well past the tuned interval, and holds it."""
        from wtmaint.engine.tuning import tune

        if self.stop:
            return list(range(self.start or 1, self.stop + 1, self.step or 1))
        with context.progress("finding the range", None) as advance:
            tuned = int(tune(problem, "calendar", {}, "mean", context.threads, advance)["interval"])
        longest = int(problem.searches("calendar", {})["interval"].high)
        stop = max(min(max(3 * tuned, 20, 2 * (self.start or 0)), longest), self.start or 0)
        step = self.step or (math.ceil(stop / _SIMULATED_POINTS) if simulate else 1)
        return list(range(self.start or (tuned - 1) % step + 1, stop + 1, step))


def _as_good(summary: pd.DataFrame, best: int, played: Played) -> list[bool]:
    from wtmaint.engine.statistics import standard_error
    from wtmaint.output.comparison import estimates, sign_of

    values = estimates(summary).to_numpy()
    margins = [AS_GOOD * abs(values[best])] * len(values)
    if summary["exact"].isna().any():
        runs = [played[policy].objective for policy in summary["policy"]]
        margins = [max(margins[0], 2 * standard_error(run - runs[best])) for run in runs]
    return list(sign_of(summary) * (values[best] - values) <= margins)


def _finding(summary: pd.DataFrame, best: int, never_is_as_good: bool) -> str:
    from wtmaint.output.comparison import best_row
    from wtmaint.studies.findings import Comparison

    intervals, unit = summary["interval"].tolist(), summary["interval_unit"].iloc[0]
    value = f"{summary['objective'].iloc[0]} of {Comparison(summary, {}).value(best)}"
    finding = f"The best interval is {intervals[best]} {unit}, with a {value}"
    if summary["as_good"].sum() > 1:
        good = spans(intervals, summary["as_good"].tolist())
        errors = "" if summary["exact"].notna().all() else " or two standard errors"
        finding += f"; {good} {unit} are as good (within {AS_GOOD:.2%}{errors})"
    if best != best_row(summary) and summary["exact"].isna().any():
        finding += "; it was chosen on other futures than these, where another does better"
    if never_is_as_good:
        finding += "; but none of these intervals beats `never`"
    elif len(intervals) > 1 and intervals[best] > 1 and best in (0, len(intervals) - 1):
        finding += "; it lies at the edge of the range, so try a wider one"
    return f"{finding}."
