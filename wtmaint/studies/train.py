"""`train`: learn a policy, and score it beside the tuned rules and the optimum."""

from __future__ import annotations

import importlib.util
from typing import TYPE_CHECKING, Any

from wtmaint.inputs import limits
from wtmaint.inputs.errors import InputError, Place
from wtmaint.inputs.phrases import joined
from wtmaint.output.wording import amount
from wtmaint.runs.request import RunLookup
from wtmaint.runs.study import Context, Outcome
from wtmaint.scenarios.choices import LearnerChoice, fitting_rules, require_fit
from wtmaint.studies.evaluate import ScenarioStudy

if TYPE_CHECKING:
    from wtmaint.engine.protocols import Problem
    from wtmaint.studies.entrants import Entrant
    from wtmaint.studies.findings import Comparison


class Train(ScenarioStudy):
    name = "train"

    def __init__(
        self,
        lookup: RunLookup,
        algo: str | None = None,
        steps: int | None = None,
        repeats: int | None = None,
        tensorboard: bool = False,
        **scenario: Any,
    ) -> None:
        keys: dict[str, Any] = {"training.algo": algo, "training.steps": steps}
        super().__init__(lookup, **scenario, **keys)
        limits.require_range("--repeats", repeats, 1, limits.REPEATS)
        if tensorboard and not importlib.util.find_spec("tensorboard"):
            hint = "Install it with: pip install 'wtmaint[tensorboard]'"
            raise InputError("TensorBoard is not installed", Place("--tensorboard"), hint)
        self.tensorboard = tensorboard
        self.training = self.scenario.training_for(self.scenario.training.algo)
        algo, first = self.training.algo, self.scenario.seed
        self.learners = [LearnerChoice(algo, algo)]
        if repeats and repeats > 1:
            seeds = range(first, first + repeats)
            self.learners = [LearnerChoice(f"{algo}:seed={seed}", algo, seed) for seed in seeds]
        self.rules = fitting_rules(self.scenario, "rule")
        self.optimum = fitting_rules(self.scenario, "optimum")
        require_fit([*self.rules, *self.optimum, *self.learners], self.scenario)

    def run(self, context: Context) -> Outcome:
        from wtmaint.studies import scoring
        from wtmaint.studies.entrants import enter, trained
        from wtmaint.studies.findings import Comparison

        problem = self.problem(context)
        learned = [trained(problem, choice, context, self.tensorboard) for choice in self.learners]
        best = max(learned, key=self._validated)  # The scored episodes have no say in this.
        learned.sort(key=lambda entrant: entrant is best)
        yardsticks = [enter(problem, choice, context) for choice in [*self.rules, *self.optimum]]
        entrants = [*yardsticks, *([best.clone] if best.clone else []), *learned]
        summary, played = scoring.compare(problem, entrants, context)

        tables = {"summary": summary, "episodes": scoring.episode_table(problem, played)}
        tables |= scoring.details(problem, entrants, traced=1)
        marks = [self._as_validated(problem, entrant, best, context) for entrant in yardsticks]
        tables["yardsticks"] = summary[["policy"]].head(len(marks)).assign(objective=marks)
        policies = {
            "." if entrant is best else f"repeats/seed-{saved.facts.training['seed']}": saved
            for entrant in learned
            if (saved := entrant.saved)
        }
        if best.clone and best.clone.saved:
            policies["clone"] = best.clone.saved
        comparison = Comparison(summary, played)
        notes = [*scoring.plans_in_words(summary), *self._method(comparison)]
        notes += self.scenario.cautions(summary.iloc[-1].to_dict()) + self.scenario.legend()
        return Outcome(tables, self._finding(comparison), notes, policies)

    def _validated(self, entrant: Entrant) -> float:
        assert entrant.curve is not None
        kept = entrant.curve.loc[entrant.curve["kept"], "objective"]
        return self.scenario.objective.sign * float(kept.iloc[0])

    def _as_validated(
        self, problem: Problem, yardstick: Entrant, learner: Entrant, context: Context
    ) -> float:
        """Its value by the method of the learning curve, beside which it is drawn."""
        from wtmaint.engine.montecarlo import play
        from wtmaint.numerics.keys import Stream

        assert learner.curve is not None
        is_exact, episodes = (
            learner.curve["method"][0] == "exact",
            self.training.validation_episodes,
        )
        if is_exact and (value := problem.exact(yardstick.policy)) is not None:
            return value
        played = play(problem, yardstick.policy, episodes, Stream.VALIDATION, context.threads)
        return float(played.objective.mean())

    def _method(self, comparison: Comparison) -> list[str]:
        import numpy as np

        aids = self.training.aids()
        notes = [
            f"{self.training.algo} learned from {self.training.total_steps:,} steps, with "
            f"{f'these aids of `training`: {joined(aids)}' if aids else 'no aids'}."
        ]
        count, last = len(self.learners), len(comparison.values) - 1
        if teacher := self.training.teacher:
            notes.append(
                f"It started from a clone of {teacher}: {comparison.worth(last - count)}, and "
                f"{comparison.name(last)} {comparison.against(last, last - count)}."
            )
        if count > 1:
            values = np.array(comparison.values[-count:])
            notes.append(
                f"Its {count} seeds reach {amount(values.min())} to {amount(values.max())}: mean "
                f"{amount(values.mean())}, standard deviation "
                f"{amount(values.std(ddof=1), values.mean())}. The last row validated best."
            )
        return notes

    def _finding(self, comparison: Comparison) -> str:
        learner = len(comparison.values) - 1
        best_rule = next(row for row in comparison.ranking if row < len(self.rules))
        verdicts = [comparison.against(learner, row) for row in dict.fromkeys([0, best_rule])]
        wins = ", so the rule wins" if verdicts[-1].startswith("loses") else ""
        return (
            f"{comparison.worth(learner)}: it {' and '.join(verdicts)}{wins}"
            f"{comparison.beside_bound(learner)}."
        )
