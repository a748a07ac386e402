"""`solve`: plans and their values, with no sampling error."""

from typing import Any

from wtmaint.inputs.errors import InputError, Place
from wtmaint.runs.request import RunLookup
from wtmaint.runs.study import Context, Outcome
from wtmaint.scenarios.choices import Choice, RuleChoice
from wtmaint.studies.evaluate import Evaluate


class Solve(Evaluate):
    name = "solve"

    def __init__(self, lookup: RunLookup, **arguments: Any) -> None:
        super().__init__(lookup, **arguments)
        self._require_solvable()

    def default_choices(self) -> list[Choice]:
        self._require_solvable()
        return [RuleChoice(name, name) for name in self.scenario.solved_by_default()]

    def run(self, context: Context) -> Outcome:
        import pandas as pd

        from wtmaint.studies import scoring
        from wtmaint.studies.entrants import enter
        from wtmaint.studies.findings import Comparison

        problem = self.problem(context)
        entrants = [enter(problem, choice, context) for choice in self.choices]
        exact = [scoring.exact_value(problem, entrant) for entrant in entrants]
        for entrant, value in zip(entrants, exact, strict=True):
            if value is None:
                place = Place(f"--policy {entrant.label}")
                raise InputError("the policy has no exact value here", place, "Use `evaluate`.")
        summary = scoring.summarise(problem, entrants, exact, {}, problem.bound())
        summary = summary.join(
            pd.DataFrame([problem.facts(entrant.policy) for entrant in entrants])
        )
        return Outcome(
            {"summary": summary} | scoring.details(problem, entrants, traced=0),
            Comparison(summary, {}).finding(),
            scoring.plans_in_words(summary)
            + problem.remarks([entrant.policy for entrant in entrants], summary.to_dict("records")),
            {".": entrants[0].saved} if entrants[0].saved else {},
        )

    def _require_solvable(self) -> None:
        if reason := self.scenario.unsolvable():
            raise InputError(
                f"this scenario cannot be solved exactly: {reason}",
                hint="Use `evaluate` to compare the rules by simulation, or `train`.",
            )
