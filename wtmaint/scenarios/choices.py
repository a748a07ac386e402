"""What `--policy` may name, checked against the scenario before any work starts."""

from __future__ import annotations

import os
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias, cast

from wtmaint.engine.rules import Parameter, Rule, read_settings
from wtmaint.engine.scenario import Scenario
from wtmaint.engine.training import ALGORITHMS, Algorithm
from wtmaint.inputs import limits
from wtmaint.inputs.errors import Fault, InputError, Place, quoted, refuse, suggest
from wtmaint.models import MODELS
from wtmaint.runs.request import PromisedRunError, RunLookup

if TYPE_CHECKING:
    from wtmaint.runs.policyfiles import SavedPolicy

Named: TypeAlias = "str | Path | SavedPolicy | Callable[..., Any]"
_SEED = Parameter("seed", "of the training; by default the scenario's", most=1e18)
_CLONE = Parameter("clone", "true stops after the imitation of `training.imitate`", bool)


@dataclass(frozen=True)
class RuleChoice:
    """Parameters that `settings` leaves out are tuned."""

    label: str
    name: str
    settings: dict[str, Any] = field(default_factory=dict)


@dataclass(frozen=True)
class LearnerChoice:
    label: str
    algo: Algorithm
    seed: int | None = None
    clone: bool = False


@dataclass(frozen=True)
class SavedChoice:
    label: str
    saved: SavedPolicy


@dataclass(frozen=True)
class OwnChoice:
    label: str
    policy: Callable[..., Any]


Choice = RuleChoice | LearnerChoice | SavedChoice | OwnChoice


def fitting_rules(scenario: Scenario, *roles: str) -> list[Choice]:
    """The model's rules in those roles, or in any, that the scenario can use."""
    return [
        RuleChoice(rule.name, rule.name)
        for rule in MODELS[scenario.model].rules
        if (rule.role in roles or not roles)
        and rule.by_default(scenario)
        and not rule.unfit(scenario, {})
    ]


def read_choices(
    names: Named | Sequence[Named], scenario: Scenario, lookup: RunLookup
) -> list[Choice]:
    choices: list[Choice] = []
    faults: list[Fault] = []
    for name in names if isinstance(names, Sequence) and not isinstance(names, str) else [names]:
        try:
            choices.append(_read_choice(name, scenario, lookup))
        except InputError as error:
            faults += error.faults
        except PromisedRunError as promise:
            if promise.study not in ("train", "solve"):
                problem = f"that job runs `{promise.study}`, and only `train` and `solve` save one"
                faults.append(Fault(problem, Place(f"--policy {name}")))
    refuse(faults)
    require_fit(choices, scenario)
    return choices


def teacher_of(choice: LearnerChoice, scenario: Scenario) -> RuleChoice | None:
    """The rule that the learner clones first."""
    if (spelling := scenario.training_for(choice.algo).teacher) is None:
        return None
    name, rules, place = spelling.partition(":")[0], _rules(scenario), Place("training.imitate")
    if name not in rules:
        problem = f"the {scenario.model} model has no rule {quoted(name)}"
        raise InputError(problem, place, suggest(name, [*rules, "none"]))
    return RuleChoice(spelling, name, read_settings(spelling, rules[name].parameters, place))


def require_fit(choices: Sequence[Choice], scenario: Scenario) -> None:
    """Refuse the policies that cannot be played in a scenario, and a job too large to score."""
    faults = [
        Fault(problem, Place(f"--policy {choice.label}"))
        for choice in choices
        if (problem := _misfit(choice, scenario))
    ]
    refuse(faults)
    require_room(scenario, len(choices))
    for choice in choices:
        if isinstance(choice, LearnerChoice):
            needed = scenario.training_for(choice.algo).memory_bytes(scenario.network_inputs())
            limits.require_memory(needed, "this training", "Use smaller `training` settings.")


def require_room(scenario: Scenario, policies: int) -> None:
    needed = scenario.memory_bytes() + 200.0 * scenario.episodes * policies
    limits.require_memory(needed, "keeping every episode", "Use fewer episodes or policies.")


def _rules(scenario: Scenario) -> dict[str, Rule]:
    return {rule.name: rule for rule in MODELS[scenario.model].rules}


def _read_choice(name: Named, scenario: Scenario, lookup: RunLookup) -> Choice:
    if hasattr(name, "facts"):
        saved = cast("SavedPolicy", name)
        return SavedChoice(f"{saved.facts.policy} (saved)", saved)
    if callable(name):
        return OwnChoice(getattr(name, "__name__", type(name).__name__), name)
    spelling, rules = str(name).strip(), _rules(scenario)
    word = spelling.partition(":")[0]
    if word in rules:
        return RuleChoice(spelling, word, read_settings(spelling, rules[word].parameters))
    for algo in ALGORITHMS:
        if word == algo:
            return LearnerChoice(spelling, algo, **read_settings(spelling, (_SEED, _CLONE)))
    lookup.require_present(spelling)
    folders = (Path(spelling), lookup.runs_dir / spelling)
    if spelling and (word == "latest" or "/" in spelling or any(map(os.path.isdir, folders))):
        return _saved_choice(spelling, lookup)
    hint = suggest(word, [*rules, *ALGORITHMS, "latest"])
    if "=" in word:
        hint = "Put a colon after the rule's name, as in name:key=value."
    problem = f"the {scenario.model} model has no policy {quoted(word)}"
    raise InputError(problem, Place(f"--policy {quoted(spelling).strip('`')}"), hint)


def _saved_choice(spelling: str, lookup: RunLookup) -> Choice:
    from wtmaint.runs.policyfiles import read_policy

    folder = Path(spelling)
    if folder.parent.name == "repeats":
        lookup.finished_run(folder.parents[1])
    elif folder.name == "clone" and not os.path.lexists(folder / "run.json"):
        lookup.finished_run(folder.parent)
    else:
        folder = lookup.finished_run(spelling)
    return SavedChoice(spelling if folder == Path(spelling) else str(folder), read_policy(folder))


def _misfit(choice: Choice, scenario: Scenario) -> str | None:
    if isinstance(choice, RuleChoice):
        reason = _rules(scenario)[choice.name].unfit(scenario, choice.settings)
        return reason and f"`{choice.name}` cannot be used here: {reason}"
    if isinstance(choice, LearnerChoice):
        if teacher := teacher_of(choice, scenario):
            return scenario.unlearnable(choice.algo) or _misfit(teacher, scenario)
        if choice.clone:
            return "there is no clone, as `training.imitate` names no rule"
        return scenario.unlearnable(choice.algo)
    if not isinstance(choice, SavedChoice):
        return None
    facts, shapes = choice.saved.facts, scenario.shapes()
    if facts.model != scenario.model:
        return f"the policy is for the {facts.model} model, and the scenario for {scenario.model}"
    if facts.kind == "rule" and facts.policy.partition(":")[0] not in _rules(scenario):
        return f"policy.json is damaged: the model has no rule {quoted(facts.policy)}"
    differences = [
        f"{key} is {size} there and {shapes.get(key)} here"
        for key, size in facts.shapes.items()
        if shapes.get(key) != size
    ]
    return (
        f"the policy does not fit this scenario: {'; '.join(differences[:3])}"
        if differences
        else None
    )
