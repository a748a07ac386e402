"""Turn a choice into a policy that can be played: tune it, train it, or read it back."""

from __future__ import annotations

import logging
from dataclasses import dataclass, replace
from typing import Any
from weakref import WeakKeyDictionary

import pandas as pd

from wtmaint.engine.network import Network
from wtmaint.engine.protocols import Problem
from wtmaint.engine.rules import read_settings, spell
from wtmaint.engine.simulator import Policy
from wtmaint.engine.tuning import Criterion, tune
from wtmaint.inputs.errors import InputError, Place
from wtmaint.models import MODELS
from wtmaint.runs.policyfiles import PolicyFacts, SavedPolicy
from wtmaint.runs.study import Context
from wtmaint.scenarios.choices import Choice, LearnerChoice, RuleChoice, SavedChoice, teacher_of

log = logging.getLogger(__name__)

_settings: WeakKeyDictionary[Problem, dict[tuple[str, Criterion], dict[str, Any]]] = (
    WeakKeyDictionary()
)
"""What has been tuned, since a rule may be both a learner's teacher and its yardstick."""


@dataclass(frozen=True)
class Entrant:
    """A policy under the spelling that brings it back."""

    label: str
    policy: Policy
    saved: SavedPolicy | None
    """None for the user's own callable, of which nothing is known: it may even draw lots."""
    curve: pd.DataFrame | None = None
    """Its validations, if it was trained just now."""
    clone: Entrant | None = None
    """What that training started from, if it imitated a rule."""


def enter(
    problem: Problem, choice: Choice, context: Context, tune_for: Criterion = "mean"
) -> Entrant:
    match choice:
        case RuleChoice():
            return _tuned(problem, choice, context, tune_for)
        case LearnerChoice():
            return trained(problem, choice, context)
        case SavedChoice():
            return Entrant(choice.label, _restored(problem, choice), choice.saved)
        case _:
            return Entrant(choice.label, choice.policy, None)


def trained(
    problem: Problem, choice: LearnerChoice, context: Context, tensorboard: bool = False
) -> Entrant:
    from wtmaint.learning.board import learning_curve
    from wtmaint.learning.trainer import clone, learn

    scenario, training = problem.scenario, problem.scenario.training_for(choice.algo)
    seed = scenario.seed if choice.seed is None else choice.seed
    rule = teacher_of(choice, scenario)
    teacher = _tuned(problem, rule, context, "mean").policy if rule else None

    def entrant(label: str, network: Network) -> Entrant:
        facts = PolicyFacts(
            model=scenario.model,
            kind="network",
            policy=label,
            shapes=scenario.learned_shapes(training),
            activation=network.activation,
            scales={key: float(scale) for key, scale in network.encoding.scales.items()},
            training=training.model_dump(mode="json") | {"seed": seed},
        )
        return Entrant(label, network, SavedPolicy(facts, network.arrays()))

    if teacher and choice.clone:
        with context.progress(f"training {choice.label}", None):
            return entrant(choice.label, clone(problem, training, seed, teacher))
    name, checkpoint = f"{choice.algo}-seed-{seed}", None
    if context.workspace:
        context.workspace.mkdir(parents=True, exist_ok=True)
        checkpoint = context.workspace / f"{name}.npz"
    board = context.folder / "tensorboard" / name if tensorboard and context.folder else None
    with (
        context.progress(f"training {choice.label}", training.total_steps) as advance,
        learning_curve(board, scenario.objective.name) as plot,
    ):

        def on_validation(steps: int, value: float) -> None:
            log.info("%s after %d steps: %s %.8g", name, steps, scenario.objective.name, value)
            plot(steps, value)

        learned = learn(
            problem, training, seed, context.threads, checkpoint, advance, on_validation, teacher
        )

    curve = pd.DataFrame(learned.curve, columns=["steps", "objective"])
    curve["kept"] = curve.index == learned.kept
    curve["method"] = "exact" if learned.exact else "on the validation futures"
    cloned = spell(choice.algo, ({} if choice.seed is None else {"seed": seed}) | {"clone": True})
    first = entrant(cloned, learned.first) if teacher else None
    return replace(entrant(choice.label, learned.network), curve=curve, clone=first)


def _tuned(problem: Problem, choice: RuleChoice, context: Context, tune_for: Criterion) -> Entrant:
    with context.progress(f"preparing {choice.name}", None) as advance:
        known, asked = (
            _settings.setdefault(problem, {}),
            (spell(choice.name, choice.settings), tune_for),
        )
        if asked not in known:
            known[asked] = tune(
                problem, choice.name, choice.settings, tune_for, context.threads, advance
            )
        settings = known[asked]
        policy = problem.rule(choice.name, settings)
    label, arrays = spell(choice.name, settings), problem.export(policy)
    log.info("%s is ready", label)
    facts = PolicyFacts(
        model=problem.scenario.model,
        kind="table" if arrays else "rule",
        policy=label,
        shapes=problem.scenario.shapes() if arrays else {},
    )
    return Entrant(label, policy, SavedPolicy(facts, arrays or {}))


def _restored(problem: Problem, choice: SavedChoice) -> Policy:
    facts, arrays = choice.saved.facts, choice.saved.arrays
    try:
        if facts.kind == "table":
            return problem.restore(arrays)
        if facts.kind == "rule":
            name = facts.policy.partition(":")[0]
            rule = next(rule for rule in MODELS[facts.model].rules if rule.name == name)
            return problem.rule(name, read_settings(facts.policy, rule.parameters))
        encoding = problem.encoding(problem.scenario.training, facts.scales)
        return Network.from_arrays(encoding, arrays, facts.activation)
    except (ValueError, KeyError, TypeError) as error:
        raise InputError(f"the saved policy is damaged ({error})", Place(choice.label)) from error
