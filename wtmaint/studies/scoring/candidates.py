"""Turn a choice into a policy that can be played: tune it, train it, or read it back."""

from __future__ import annotations

import logging
from dataclasses import dataclass, replace
from typing import Any
from weakref import WeakKeyDictionary

import pandas as pd

from wtmaint.engine.abilities import Learnable, Solvable, quick_exact
from wtmaint.engine.memory import WithMemory, has_memory
from wtmaint.engine.rules import Settings, read_settings, spell
from wtmaint.engine.scenario import Scenario
from wtmaint.engine.simulator import Policy, Simulator, words_of
from wtmaint.engine.training import Training
from wtmaint.engine.tuning import Criterion, tune
from wtmaint.inputs.errors import InputError, Place
from wtmaint.learning import board
from wtmaint.learning.agents import Agent
from wtmaint.output.policynames import short_name
from wtmaint.runs.policyfiles import PolicyFacts, SavedPolicy
from wtmaint.runs.study import Context
from wtmaint.scenarios.choices import (
    Choice,
    OwnChoice,
    RuleChoice,
    SavedChoice,
    rules_of,
    teacher_of,
)
from wtmaint.scenarios.learners import LearnerChoice
from wtmaint.scenarios.policycode import blaming
from wtmaint.studies.scoring.learners import learner_for, restore_network

log = logging.getLogger(__name__)

_tuned: WeakKeyDictionary[Simulator, dict[tuple[str, Criterion], Settings]] = WeakKeyDictionary()
"""A rule may be both a learner's teacher and its rival, and is tuned only once."""


@dataclass(frozen=True)
class LearningCurve:
    table: pd.DataFrame
    """A row for each validation."""
    is_exact: bool
    kept: float
    """The objective with which the network that was kept validated."""
    training: Training
    teacher: RuleChoice | None


@dataclass(frozen=True)
class Candidate:
    """A policy that is ready to be scored."""

    label: str
    """The spelling that gives this policy again."""
    policy: Policy
    saved: SavedPolicy | None
    """What a run folder keeps of it. None for the user's own callable."""
    decision: str
    """What following it means, as the subject of a finding."""
    curve: LearningCurve | None = None
    """Its validations, if it was trained just now."""
    clone: Candidate | None = None
    """What that training started from, if it imitated a rule."""

    @property
    def is_users_own(self) -> bool:
        """Then nothing is known of it: it may answer at random, and may not be thread-safe."""
        return self.saved is None


def prepare(
    simulator: Simulator, choice: Choice, context: Context, tune_for: Criterion = "mean"
) -> Candidate:
    match choice:
        case RuleChoice():
            return _tune(simulator, choice, context, tune_for)
        case LearnerChoice():
            return train(simulator, choice, context)
        case SavedChoice():
            return Candidate(
                choice.label,
                _restore(simulator, choice),
                choice.saved,
                _saved_decision(simulator.scenario, choice),
            )
        case _:
            decision = f"following your policy {short_name(choice.label)}"
            return Candidate(choice.label, _users_own(simulator, choice), None, decision)


def train(
    simulator: Simulator, choice: LearnerChoice, context: Context, tensorboard: bool = False
) -> Candidate:
    scenario = choice.applied_to(simulator.scenario)
    seed = scenario.seed if choice.seed is None else choice.seed
    if was_left_copying(scenario, choice, context):
        copying = scenario.training.under({"corrects": False})
        scenario = scenario.model_copy(update={"training": copying})
    training = scenario.training_for(choice.algo)
    rule = teacher_of(choice, scenario)
    learnable = _learnable(simulator, choice)
    teacher = _tune(simulator, rule, context, "mean") if rule else None
    learner = learner_for(learnable, training, seed, teacher.policy if teacher else None)

    def candidate_of(label: str, network: Any, is_clone: bool = False) -> Candidate:
        facts = PolicyFacts(
            model=scenario.model,
            kind="network",
            policy=label,
            shapes=scenario.learned_shapes(training),
            teacher=teacher.label if teacher and training.corrects else "",
            training=training.model_dump(mode="json") | {"seed": seed},
        )
        decision = f"following the policy that {choice.algo} learned"
        if is_clone:
            decision = "following a network's copy of the rule"
        return Candidate(label, *learner.export(network, facts), decision)

    if choice.clone:
        with context.progress(f"training {choice.label}", None):
            return candidate_of(choice.label, learner.clone(), is_clone=True)

    name = f"{choice.file_name}-seed-{seed}"
    checkpoint = None
    if context.workspace:
        context.workspace.mkdir(parents=True, exist_ok=True)
        checkpoint = context.workspace / _checkpoint_name(choice, seed, training.corrects)
    logs = context.folder / "tensorboard" / name if tensorboard and context.folder else None
    with (
        context.progress(f"training {choice.label}", learner.total_steps) as advance,
        board.learning_curve(logs, scenario.objective.name) as plot,
    ):

        def on_validation(steps: int, value: float) -> None:
            log.info("%s after %d steps: %s %.8g", name, steps, scenario.objective.name, value)
            plot(steps, value)

        learned = learner.learn(context.threads, checkpoint, advance, on_validation)

    candidate = candidate_of(choice.label, learned.network)
    is_exact = quick_exact(simulator, candidate.policy) is not None
    table = pd.DataFrame(learned.curve, columns=["steps", "objective"])
    table["kept"] = table.index == learned.kept
    table["method"] = "exact" if is_exact else "on the validation futures"
    curve = LearningCurve(table, is_exact, learned.curve[learned.kept][1], training, rule)
    clone = None
    if teacher:
        clone = candidate_of(choice.label_with("clone=true"), learned.first, is_clone=True)
    return replace(candidate, curve=curve, clone=clone)


def was_left_copying(scenario: Scenario, choice: LearnerChoice, context: Context) -> bool:
    """Whether the run that is resumed holds this learner's checkpoint, from copying a rule.

    A training that an earlier release began then goes on as it began, whatever the defaults are.
    """
    seed = scenario.seed if choice.seed is None else choice.seed
    name = _checkpoint_name(choice, seed, corrects=False)
    return context.workspace is not None and (context.workspace / name).exists()


def _checkpoint_name(choice: LearnerChoice, seed: int, corrects: bool) -> str:
    return f"{choice.file_name}{'-correcting' if corrects else ''}-seed-{seed}.npz"


def _tune(
    simulator: Simulator, choice: RuleChoice, context: Context, tune_for: Criterion
) -> Candidate:
    tuned = _tuned.setdefault(simulator, {})
    asked = (spell(choice.name, choice.settings), tune_for)
    with context.progress(f"preparing {choice.name}", None) as advance:
        if asked not in tuned:
            tuned[asked] = tune(
                simulator, choice.name, choice.settings, tune_for, context.threads, advance
            )
        policy = simulator.rule(choice.name, tuned[asked])
    label = spell(choice.name, tuned[asked])
    log.info("%s is ready", label)
    arrays = simulator.export(policy) if isinstance(simulator, Solvable) else None
    facts = PolicyFacts(
        model=simulator.scenario.model,
        kind="table" if arrays else "rule",
        policy=label,
        shapes=simulator.scenario.shapes() if arrays else {},
    )
    decision = rules_of(simulator.scenario)[choice.name].in_words(simulator.scenario, tuned[asked])
    return Candidate(label, policy, SavedPolicy(facts, arrays or {}), decision)


def _saved_decision(scenario: Scenario, choice: SavedChoice) -> str:
    facts = choice.saved.facts
    if facts.kind == "rule":
        rule = rules_of(scenario)[facts.policy.partition(":")[0]]
        return rule.in_words(scenario, read_settings(facts.policy, rule.parameters))
    return f"following the saved policy {short_name(facts.policy)}"


def _users_own(simulator: Simulator, choice: OwnChoice) -> Policy:
    own = choice.policy
    if isinstance(own, Agent):
        own = own.in_simulator(simulator)
    policy = WithMemory(own.start, words_of(own)) if has_memory(own) else own
    return blaming(choice.file, policy) if choice.file else policy


def _restore(simulator: Simulator, choice: SavedChoice) -> Policy:
    facts = choice.saved.facts
    try:
        if facts.kind == "rule":
            return _spelt_rule(simulator, facts.policy)
        if facts.kind == "table":
            if not isinstance(simulator, Solvable):
                raise ValueError("this model saves no solved tables")
            return simulator.restore(choice.saved.arrays)
        learnable = _learnable(simulator, choice)
        teacher = _spelt_rule(simulator, facts.teacher) if facts.teacher else None
        return restore_network(learnable, choice.saved, teacher)
    except (ValueError, KeyError, TypeError) as error:
        raise InputError(f"the saved policy is damaged ({error})", Place(choice.label)) from error


def _spelt_rule(simulator: Simulator, spelling: str) -> Policy:
    rule = rules_of(simulator.scenario)[spelling.partition(":")[0]]
    return simulator.rule(rule.name, read_settings(spelling, rule.parameters))


def _learnable(simulator: Simulator, choice: Choice) -> Learnable:
    if not isinstance(simulator, Learnable):
        problem = f"the {simulator.scenario.model} model has no encoding for a network"
        raise InputError(problem, Place(f"--policy {choice.label}"), "Use its rules.")
    return simulator
