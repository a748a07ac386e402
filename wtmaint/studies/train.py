"""`train`: learn a policy, and score it beside the tuned rules and the optimum."""

import importlib.util

import numpy as np

from wtmaint.engine.montecarlo import play
from wtmaint.engine.simulator import Simulator
from wtmaint.engine.training import Algorithm
from wtmaint.inputs import limits
from wtmaint.inputs.errors import InputError, Place
from wtmaint.inputs.phrases import joined
from wtmaint.numerics.keys import Stream
from wtmaint.output.policynames import short_name
from wtmaint.output.wording import amount
from wtmaint.runs.request import RunLookup
from wtmaint.runs.resuming import required
from wtmaint.runs.study import Context, Outcome
from wtmaint.scenarios.choices import fitting_rules, require_fit
from wtmaint.scenarios.learners import LearnerChoice
from wtmaint.scenarios.loading import Changes, Source, read_changes
from wtmaint.studies.scoring.candidates import (
    Candidate,
    LearningCurve,
    prepare,
    train,
    was_left_copying,
)
from wtmaint.studies.scoring.findings import Comparison
from wtmaint.studies.scoring.study import ScenarioStudy
from wtmaint.studies.scoring.summary import (
    compare,
    detail_tables,
    exact_value,
    plans_in_words,
    scored_tables,
)


class Train(ScenarioStudy):
    name = "train"

    def __init__(
        self,
        lookup: RunLookup,
        scenario: Source | None = None,
        algo: str | None = None,
        steps: int | None = None,
        repeats: int | None = None,
        tensorboard: bool = False,
        set: Changes | None = None,
        seed: int | None = None,
        episodes: int | None = None,
    ) -> None:
        keys = {"seed": seed, "episodes": episodes, "training.algo": algo, "training.steps": steps}
        super().__init__(lookup, required(scenario, "SCENARIO"), read_changes(set, **keys))
        limits.require_range("--repeats", repeats, 1, limits.REPEATS)
        if tensorboard and not importlib.util.find_spec("tensorboard"):
            hint = "Install it with: pip install 'wtmaint[tensorboard]'"
            raise InputError("TensorBoard is not installed", Place("--tensorboard"), hint)
        self.tensorboard = tensorboard
        self.repeats = repeats or 1
        self.rules = fitting_rules(self.scenario, "rule")
        self.optimum = fitting_rules(self.scenario, "optimum")
        require_fit(
            [*self.rules, *self.optimum, *self._learners(self.scenario.learner)], self.scenario
        )

    def run(self, context: Context) -> Outcome:
        simulator = self.simulator(context)
        learners = self._learners(self.scenario.learner)
        if was_left_copying(self.scenario, self._learners("ppo")[0], context):
            learners = self._learners("ppo")
        learned = [train(simulator, choice, context, self.tensorboard) for choice in learners]
        # The best seed is chosen by its validation, and never by the scored episodes.
        best = max(learned, key=lambda each: self.scenario.objective.sign * _curve(each).kept)
        others = [candidate for candidate in learned if candidate is not best]
        rules = self._rules_to_beat(simulator, _curve(best), context)
        rivals = [*rules, *(prepare(simulator, choice, context) for choice in self.optimum)]
        candidates = [*rivals, *filter(None, [best.clone]), *others, best]
        summary, played = compare(simulator, candidates, context, with_tables=True)

        tables = {"summary": summary} | scored_tables(simulator, played)
        tables |= detail_tables(simulator, candidates, traced_episodes=1)
        marks = [self._validate(simulator, rival, _curve(best), context) for rival in rivals]
        tables["yardsticks"] = summary[["policy"]].head(len(marks)).assign(objective=marks)
        policies = {
            "." if candidate is best else f"repeats/seed-{saved.facts.training['seed']}": saved
            for candidate in learned
            if (saved := candidate.saved)
        }
        if best.clone and best.clone.saved:
            policies["clone"] = best.clone.saved
        comparison = Comparison(summary, played)
        notes = [*plans_in_words(summary), *self._method(comparison, _curve(best))]
        notes += comparison.remarks(self.scenario, -1)
        notes += comparison.cautions(self.scenario, -1) + self.scenario.legend()
        return Outcome(tables, self._finding(comparison, len(rules)), notes, policies)

    def _learners(self, algo: Algorithm) -> list[LearnerChoice]:
        if self.repeats == 1:
            return [LearnerChoice(algo, algo)]
        seeds = range(self.scenario.seed, self.scenario.seed + self.repeats)
        return [LearnerChoice(f"{algo}:seed={seed}", algo, seed) for seed in seeds]

    def _rules_to_beat(
        self, simulator: Simulator, curve: LearningCurve, context: Context
    ) -> list[Candidate]:
        """The model's usual rules, and the one that the network corrects."""
        choices = [*self.rules]
        if curve.teacher and curve.training.corrects:
            choices.append(curve.teacher)
        rules = [prepare(simulator, choice, context) for choice in choices]
        return list({rule.label: rule for rule in rules}.values())

    def _validate(
        self, simulator: Simulator, rival: Candidate, curve: LearningCurve, context: Context
    ) -> float:
        """A rival's value, found as the learning curve's were, since it is drawn beside them."""
        if curve.is_exact and (value := exact_value(simulator, rival)) is not None:
            return value
        episodes = curve.training.validation_episodes
        played = play(simulator, rival.policy, episodes, Stream.VALIDATION, context.threads)
        return float(played.objective.mean())

    def _method(self, comparison: Comparison, curve: LearningCurve) -> list[str]:
        aids = curve.training.aids_in_use()
        with_aids = f"these aids of `training`: {joined(aids)}" if aids else "no aids"
        steps = curve.table["steps"].iloc[-1]
        notes = [f"{curve.training.algo} learned from {steps:,} steps, with {with_aids}."]
        seeds = self.repeats
        last = len(comparison.values) - 1
        if curve.teacher:
            clone = last - seeds
            teacher = short_name(curve.teacher.label)
            notes.append(
                f"It started from a clone of {teacher}: {comparison.result(clone)}, "
                f"and {comparison.name(last)} {comparison.against(last, clone)}."
            )
        if seeds > 1:
            values = np.array(comparison.values[-seeds:])
            notes.append(
                f"Its {seeds} seeds reach {amount(values.min())} to {amount(values.max())}: mean "
                f"{amount(values.mean())}, standard deviation "
                f"{amount(values.std(ddof=1), values.mean())}. The last row validated best."
            )
        return notes

    def _finding(self, comparison: Comparison, rules: int) -> str:
        learner = len(comparison.values) - 1
        best_rule = next(row for row in comparison.ranking if row < rules)
        verdicts = [comparison.against(learner, row) for row in dict.fromkeys([0, best_rule])]
        wins = ", so the rule wins" if comparison.beats(best_rule, learner) else ""
        return (
            f"{comparison.result(learner)}: it {' and '.join(verdicts)}{wins}"
            f"{comparison.beside_bound(learner)}."
        )


def _curve(learned: Candidate) -> LearningCurve:
    assert learned.curve, "it was trained just now"
    return learned.curve
