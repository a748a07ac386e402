"""Turn a choice into a policy that can be played: tune it, train it, or read it back."""

from __future__ import annotations

import logging
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING
from weakref import WeakKeyDictionary

import pandas as pd

from wtmaint.engine.abilities import Learnable, Solvable
from wtmaint.engine.rules import Settings, read_settings, spell
from wtmaint.engine.simulator import Policy, Simulator
from wtmaint.engine.training import Training
from wtmaint.engine.tuning import Criterion, tune
from wtmaint.inputs.errors import InputError, Place
from wtmaint.runs.policyfiles import PolicyFacts, SavedPolicy
from wtmaint.runs.study import Context
from wtmaint.scenarios.choices import (
    Choice,
    LearnerChoice,
    RuleChoice,
    SavedChoice,
    rules_of,
    teacher_of,
)

if TYPE_CHECKING:
    from wtmaint.engine.network import Network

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


@dataclass(frozen=True)
class Candidate:
    """A policy that is ready to be scored."""

    label: str
    """The spelling that gives this policy again."""
    policy: Policy
    saved: SavedPolicy | None
    """What a run folder keeps of it. None for the user's own callable."""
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
            return Candidate(choice.label, _restore(simulator, choice), choice.saved)
        case _:
            return Candidate(choice.label, choice.policy, None)


def train(
    simulator: Simulator, choice: LearnerChoice, context: Context, tensorboard: bool = False
) -> Candidate:
    from wtmaint.learning import board, trainer  # torch

    scenario = simulator.scenario
    learnable = _learnable(simulator, choice)
    training = scenario.training_for(choice.algo)
    seed = scenario.seed if choice.seed is None else choice.seed
    rule = teacher_of(choice, scenario)
    teacher = _tune(simulator, rule, context, "mean").policy if rule else None
    if teacher and choice.clone:
        with context.progress(f"training {choice.label}", None):
            network = trainer.clone(learnable, training, seed, teacher)
        return _network_candidate(choice.label, network, simulator, training, seed)

    name = f"{choice.algo}-seed-{seed}"
    checkpoint = None
    if context.workspace:
        context.workspace.mkdir(parents=True, exist_ok=True)
        checkpoint = context.workspace / f"{name}.npz"
    logs = context.folder / "tensorboard" / name if tensorboard and context.folder else None
    with (
        context.progress(f"training {choice.label}", training.total_steps) as advance,
        board.learning_curve(logs, scenario.objective.name) as plot,
    ):

        def on_validation(steps: int, value: float) -> None:
            log.info("%s after %d steps: %s %.8g", name, steps, scenario.objective.name, value)
            plot(steps, value)

        learned = trainer.learn(
            learnable, training, seed, context.threads, checkpoint, advance, on_validation, teacher
        )

    table = pd.DataFrame(learned.curve, columns=["steps", "objective"])
    table["kept"] = table.index == learned.kept
    table["method"] = "exact" if learned.exact else "on the validation futures"
    curve = LearningCurve(table, learned.exact, kept=learned.curve[learned.kept][1])
    clone = None
    if teacher:
        settings = {"clone": True} if choice.seed is None else {"seed": seed, "clone": True}
        label = spell(choice.algo, settings)
        clone = _network_candidate(label, learned.first, simulator, training, seed)
    candidate = _network_candidate(choice.label, learned.network, simulator, training, seed)
    return replace(candidate, curve=curve, clone=clone)


def _network_candidate(
    label: str, network: Network, simulator: Simulator, training: Training, seed: int
) -> Candidate:
    facts = PolicyFacts(
        model=simulator.scenario.model,
        kind="network",
        policy=label,
        shapes=simulator.scenario.learned_shapes(training),
        activation=network.activation,
        scales={key: float(scale) for key, scale in network.encoding.scales.items()},
        training=training.model_dump(mode="json") | {"seed": seed},
    )
    return Candidate(label, network, SavedPolicy(facts, network.arrays()))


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
    return Candidate(label, policy, SavedPolicy(facts, arrays or {}))


def _restore(simulator: Simulator, choice: SavedChoice) -> Policy:
    facts = choice.saved.facts
    try:
        if facts.kind == "rule":
            rule = rules_of(simulator.scenario)[facts.policy.partition(":")[0]]
            return simulator.rule(rule.name, read_settings(facts.policy, rule.parameters))
        if facts.kind == "table":
            if not isinstance(simulator, Solvable):
                raise ValueError("this model saves no solved tables")
            return simulator.restore(choice.saved.arrays)
        from wtmaint.engine.network import Network  # Numba

        encoding = _learnable(simulator, choice).encoding(simulator.scenario.training, facts.scales)
        return Network.from_arrays(encoding, choice.saved.arrays, facts.activation)
    except (ValueError, KeyError, TypeError) as error:
        raise InputError(f"the saved policy is damaged ({error})", Place(choice.label)) from error


def _learnable(simulator: Simulator, choice: Choice) -> Learnable:
    if not isinstance(simulator, Learnable):
        problem = f"the {simulator.scenario.model} model has no encoding for a network"
        raise InputError(problem, Place(f"--policy {choice.label}"), "Use its rules.")
    return simulator
