"""`train`: learn a policy, and score it beside the tuned rules and the optimum."""

import importlib.util
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from wtmaint.engine.montecarlo import play
from wtmaint.engine.simulator import Simulator
from wtmaint.inputs import limits
from wtmaint.inputs.errors import InputError, Place
from wtmaint.inputs.phrases import joined
from wtmaint.numerics.keys import Stream
from wtmaint.output import algorithms
from wtmaint.output.policynames import short_name
from wtmaint.runs.request import RunLookup
from wtmaint.runs.resuming import required
from wtmaint.runs.study import Context, Outcome
from wtmaint.scenarios.choices import fitting_rules, require_fit
from wtmaint.scenarios.learners import LearnerChoice, read_learners
from wtmaint.scenarios.loading import Changes, Source, read_changes
from wtmaint.studies.scoring.candidates import (
    Candidate,
    LearningCurve,
    prepare,
    train,
    was_left_copying,
)
from wtmaint.studies.scoring.findings import Comparison
from wtmaint.studies.scoring.repeats import Repeats
from wtmaint.studies.scoring.study import ScenarioStudy
from wtmaint.studies.scoring.summary import (
    compare,
    detail_tables,
    exact_value,
    plans_in_words,
    scored_tables,
)


@dataclass(frozen=True)
class _Trained:
    """One seed of a learner."""

    learner: LearnerChoice
    candidate: Candidate

    @property
    def seed(self) -> int:
        assert self.candidate.saved, "a network is always saved"
        return int(self.candidate.saved.facts.training["seed"])


class Train(ScenarioStudy):
    name = "train"

    def __init__(
        self,
        lookup: RunLookup,
        scenario: Source | None = None,
        algo: str | Sequence[str] | None = None,
        steps: int | None = None,
        repeats: int | None = None,
        tensorboard: bool = False,
        set: Changes | None = None,
        seed: int | None = None,
        episodes: int | None = None,
    ) -> None:
        spellings = [algo] if isinstance(algo, str) else list(algo or ())
        # One learner goes into the scenario, so that the run's scenario.yaml trains it again.
        only = spellings[0].partition(":")[0] if len(spellings) == 1 else None
        keys = {"seed": seed, "episodes": episodes, "training.algo": only, "training.steps": steps}
        super().__init__(lookup, required(scenario, "SCENARIO"), read_changes(set, **keys))
        limits.require_range("--repeats", repeats, 1, limits.REPEATS)
        if tensorboard and not importlib.util.find_spec("tensorboard"):
            hint = "Install it with: pip install 'wtmaint[tensorboard]'"
            raise InputError("TensorBoard is not installed", Place("--tensorboard"), hint)
        self.tensorboard = tensorboard
        self.repeats = repeats or 1
        self.rules = fitting_rules(self.scenario, "rule")
        self.optimum = fitting_rules(self.scenario, "optimum")
        self.is_learner_named = bool(spellings)
        self.learners = read_learners(spellings or [self.scenario.learner], self.scenario)
        seeds = [seed for learner in self.learners for seed in self._seeds(learner)]
        require_fit([*self.rules, *self.optimum, *seeds], self.scenario)

    def run(self, context: Context) -> Outcome:
        simulator = self.simulator(context)
        learners = self.learners
        ppo = LearnerChoice("ppo", "ppo")
        if not self.is_learner_named and was_left_copying(self.scenario, ppo, context):
            learners = [ppo]
        trained = [
            _Trained(learner, train(simulator, seed, context, self.tensorboard))
            for learner in learners
            for seed in self._seeds(learner)
        ]
        learned = [each.candidate for each in trained]
        # The saved network is chosen by its validation, and never by the scored episodes.
        episodes = max(_curve(each).training.validation_episodes for each in learned)
        validated = [self._validate_again(simulator, each, episodes, context) for each in learned]
        best = learned[int(np.argmax(self.scenario.objective.sign * np.array(validated)))]
        others = [candidate for candidate in learned if candidate is not best]
        rules = self._rules_to_beat(simulator, learned, context)
        rivals = [*rules, *(prepare(simulator, choice, context) for choice in self.optimum)]
        candidates = [*rivals, *filter(None, [best.clone]), *others, best]
        summary, played = compare(simulator, candidates, context, with_tables=True)

        tables = {"summary": summary} | scored_tables(simulator, played)
        tables |= detail_tables(simulator, candidates, traced_episodes=1)
        is_exact = _curve(best).is_exact
        marks = [self._validate(simulator, each, is_exact, episodes, context) for each in rivals]
        tables["yardsticks"] = summary[["policy"]].head(len(marks)).assign(objective=marks)
        folders = ["." if each.candidate is best else self._folder(each) for each in trained]
        networks = zip([*folders, "clone"], [*learned, best.clone], strict=True)
        policies = {folder: each.saved for folder, each in networks if each and each.saved}
        comparison = Comparison(summary, played, self.scenario)
        best_rule = next(row for row in comparison.ranking if row < len(rules))
        notes = [*plans_in_words(summary), *self._methods(comparison, trained, best)]
        remarks = comparison.remarks(self.scenario, -1)
        cautions = comparison.cautions(self.scenario, -1)
        remarks += cautions + self.scenario.legend()
        key_notes = comparison.plan(-1) + cautions
        if not others:
            finding = _finding(comparison, best_rule)
            return Outcome(tables, finding, notes + remarks, policies, key_notes=key_notes)

        seeds = _seed_table(comparison, trained).assign(validation=validated, folder=folders)
        seeds_of = {
            str(name): [*rows["policy"]] for name, rows in seeds.groupby("algorithm", sort=False)
        }
        repeats = Repeats(comparison, seeds_of, best_rule)
        tables |= {"seeds": seeds, "algorithms": repeats.table()}
        notes += [*repeats.spreads(), "The last row validated best, and is the saved policy."]
        files = {"algorithms.tex": algorithms.as_latex(tables["algorithms"]).encode()}
        return Outcome(
            tables, repeats.finding(), notes + remarks, policies, files, key_notes=key_notes
        )

    @classmethod
    def key_views(cls, tables: Mapping[str, pd.DataFrame]) -> dict[str, pd.DataFrame]:
        return cls.further_views(tables, 0) | super().key_views(tables)

    @staticmethod
    def chosen_row(summary: pd.DataFrame) -> int:
        return -1

    @staticmethod
    def further_views(tables: Mapping[str, pd.DataFrame], rows: int) -> dict[str, pd.DataFrame]:
        if "algorithms" not in tables:
            return {}
        title = "Interquartile means over seeds, with 95% intervals"
        return {title: algorithms.view(tables["algorithms"])}

    def _seeds(self, learner: LearnerChoice) -> list[LearnerChoice]:
        if self.repeats == 1:
            return [learner]
        return [learner.with_seed(self.scenario.seed + k) for k in range(self.repeats)]

    def _folder(self, trained: _Trained) -> str:
        whose = f"{trained.learner.file_name}-" if len(self.learners) > 1 else ""
        return f"repeats/{whose}seed-{trained.seed}"

    def _rules_to_beat(
        self, simulator: Simulator, learned: list[Candidate], context: Context
    ) -> list[Candidate]:
        """The model's usual rules, and those that the networks correct."""
        curves = [_curve(each) for each in learned]
        corrected = [curve.teacher for curve in curves if curve.teacher and curve.training.corrects]
        rules = [prepare(simulator, choice, context) for choice in [*self.rules, *corrected]]
        return list({rule.label: rule for rule in rules}.values())

    def _validate_again(
        self, simulator: Simulator, learned: Candidate, episodes: int, context: Context
    ) -> float:
        """A network's value on that many validation futures, so that all meet the same."""
        curve = _curve(learned)
        if curve.is_exact or curve.training.validation_episodes == episodes:
            return curve.kept
        return self._validate(simulator, learned, False, episodes, context)

    def _validate(
        self,
        simulator: Simulator,
        rival: Candidate,
        is_exact: bool,
        episodes: int,
        context: Context,
    ) -> float:
        """A rival's value, found as the learning curve's were, since it is drawn beside them."""
        if is_exact and (value := exact_value(simulator, rival)) is not None:
            return value
        played = play(simulator, rival.policy, episodes, Stream.VALIDATION, context.threads)
        return float(played.objective.mean())

    def _methods(
        self, comparison: Comparison, trained: list[_Trained], best: Candidate
    ) -> list[str]:
        notes = []
        for label, curve in {
            each.learner.label: _curve(each.candidate) for each in trained
        }.items():
            aids = curve.training.aids_in_use()
            with_aids = f"these aids of `training`: {joined(aids)}" if aids else "no aids"
            steps = curve.table["steps"].iloc[-1]
            notes.append(f"{label} learned from {steps:,} steps, with {with_aids}.")
        if teacher := _curve(best).teacher:
            last = len(comparison.values) - 1
            clone = last - len(trained)
            subject = "It" if len(trained) == 1 else "The last row"
            notes.append(
                f"{subject} started from a clone of {short_name(teacher.label)}: "
                f"{comparison.name(clone)} {comparison.result(clone)}, "
                f"and {comparison.name(last)} {comparison.against(last, clone, 'it')}."
            )
        return notes


def _finding(comparison: Comparison, best_rule: int) -> str:
    learner = len(comparison.values) - 1
    if comparison.beats(best_rule, learner):
        finding = comparison.verdict(best_rule, learner, "the learned policy")
        finding += " So the rule wins."
    else:
        best = f"the best rule, which is {comparison.decisions[best_rule]}"
        finding = comparison.verdict(learner, best_rule, best)
    finding += f" The learned policy {comparison.result(learner)}"
    if (usual := comparison.ordinary_row()) is not None and usual != best_rule:
        finding += f", and {comparison.against(learner, usual)}"
    return f"{finding}{comparison.beside_bound(learner)}."


def _seed_table(comparison: Comparison, trained: list[_Trained]) -> pd.DataFrame:
    value_of = dict(zip(comparison.summary["policy"], comparison.values, strict=True))
    return pd.DataFrame(
        {
            "algorithm": each.learner.label,
            "seed": each.seed,
            "policy": each.candidate.label,
            "steps": _curve(each.candidate).table["steps"].iloc[-1],
            "value": value_of[each.candidate.label],
        }
        for each in trained
    )


def _curve(learned: Candidate) -> LearningCurve:
    assert learned.curve, "it was trained just now"
    return learned.curve
