"""What `--policy` may name, checked against the scenario before any work starts."""

import os
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from wtmaint.engine.memory import Startable, has_memory
from wtmaint.engine.rules import Rule, read_settings
from wtmaint.engine.scenario import Scenario
from wtmaint.engine.training import ALGORITHMS
from wtmaint.inputs import limits
from wtmaint.inputs.errors import Fault, InputError, Place, quoted, refuse, suggest
from wtmaint.models import MODELS
from wtmaint.runs.code import Code
from wtmaint.runs.policyfiles import SavedPolicy, read_policy
from wtmaint.runs.request import PromisedRunError, RunLookup
from wtmaint.scenarios.learners import LearnerChoice, read_learner
from wtmaint.scenarios.policycode import import_policy

PolicyName = str | Path | SavedPolicy | Callable[..., Any] | Startable
"""A spelling as for `--policy`, a run folder, a `saved_policy`, or the user's own object."""
Policies = PolicyName | Sequence[PolicyName]


@dataclass(frozen=True)
class RuleChoice:
    """Parameters that `settings` leaves out are tuned."""

    label: str
    name: str
    settings: dict[str, Any] = field(default_factory=dict)


@dataclass(frozen=True)
class SavedChoice:
    label: str
    saved: SavedPolicy


@dataclass(frozen=True)
class OwnChoice:
    label: str
    policy: Any
    """A callable, or an object with `start`."""
    file: Path | None = None
    """The file that it was imported from, if the command named one."""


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


def ordinary_rule(scenario: Scenario) -> RuleChoice | None:
    """What is done in ordinary practice: the rule that the model names, or else its first."""
    rules = (choice.label for choice in fitting_rules(scenario, "rule"))
    name = MODELS[scenario.model].ordinary or next(rules, None)
    return RuleChoice(name, name) if name else None


def read_choices(policies: Policies | None, scenario: Scenario, lookup: RunLookup) -> list[Choice]:
    """One choice for each policy, or an error with the faults of all of them."""
    if isinstance(policies, str) or not isinstance(policies, Sequence):
        policies = [] if policies is None else [policies]
    choices: list[Choice] = []
    faults: list[Fault] = []
    for name in policies:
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
    return _numbered(choices, policies)


def _numbered(choices: list[Choice], names: Sequence[PolicyName]) -> list[Choice]:
    """Tell apart the Python objects that share a label, as lambdas do."""
    counts = Counter(choice.label for choice in choices)
    return [
        replace(choice, label=f"{choice.label} {position}")
        if counts[choice.label] > 1 and not isinstance(name, str | Path)
        else choice
        for position, (choice, name) in enumerate(zip(choices, names, strict=False), start=1)
    ]


def teacher_of(choice: LearnerChoice, scenario: Scenario) -> RuleChoice | None:
    """The rule that the learner clones first."""
    if (spelling := choice.settings_in(scenario).teacher) is None:
        return None
    name = spelling.partition(":")[0]
    rules = rules_of(scenario)
    place = Place(choice.label if "imitate" in choice.training else "training.imitate")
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
        if isinstance(choice, LearnerChoice) and choice.algo != "search":
            inputs = choice.applied_to(scenario).network_inputs()
            needed = choice.settings_in(scenario).memory_bytes(inputs)
            limits.require_memory(needed, "this training", "Use smaller `training` settings.")


def require_room(scenario: Scenario, policies: int) -> None:
    needed = scenario.memory_bytes() + 200.0 * scenario.episodes * policies
    limits.require_memory(needed, "keeping every episode", "Use fewer episodes or policies.")


def rules_of(scenario: Scenario) -> dict[str, Rule]:
    return {rule.name: rule.in_scenario(scenario) for rule in MODELS[scenario.model].rules}


def _read_choice(name: PolicyName, scenario: Scenario, lookup: RunLookup) -> Choice:
    if isinstance(name, SavedPolicy):
        return SavedChoice(f"{name.facts.policy} (saved)", name)
    if callable(name) or has_memory(name):
        return OwnChoice(getattr(name, "__name__", type(name).__name__), name)
    if hasattr(name, "predict"):
        hint = "Pass `wtmaint.as_policy(agent, scenario)`."
        raise InputError(f"a {type(name).__name__} is an agent, and not yet a policy", hint=hint)
    spelling = str(name).strip()
    rules = rules_of(scenario)
    word = spelling.partition(":")[0]
    if word in rules:
        return RuleChoice(spelling, word, read_settings(spelling, rules[word].parameters))
    for algo in ALGORITHMS:
        if word == algo:
            return read_learner(spelling, algo, scenario, Place(f"--policy {spelling}"))
    lookup.require_present(spelling)
    if code := Code.parse(spelling):
        lookup.require_named(code)
        return OwnChoice(spelling, import_policy(code), code.file)
    folders = (Path(spelling), lookup.runs_dir / spelling)
    if spelling and (word == "latest" or "/" in spelling or any(map(os.path.isdir, folders))):
        return _saved_choice(spelling, lookup)
    hint = suggest(word, [*rules, *ALGORITHMS, "latest"])
    if "=" in word:
        hint = "Put a colon after the rule's name, as in name:key=value."
    problem = f"the {scenario.model} model has no policy {quoted(word)}"
    raise InputError(problem, Place(f"--policy {quoted(spelling).strip('`')}"), hint)


def _saved_choice(spelling: str, lookup: RunLookup) -> Choice:
    folder = Path(spelling)
    if folder.parent.name == "repeats":
        lookup.finished_run(folder.parents[1])
    elif folder.name == "clone" and not os.path.lexists(folder / "run.json"):
        lookup.finished_run(folder.parent)
    else:
        folder = lookup.finished_run(spelling)
    return SavedChoice(spelling if folder == Path(spelling) else str(folder), read_policy(folder))


def _misfit(choice: Choice, scenario: Scenario) -> str | None:
    """Why the policy cannot be played in the scenario, if it cannot."""
    if isinstance(choice, RuleChoice):
        reason = rules_of(scenario)[choice.name].unfit(scenario, choice.settings)
        return reason and f"`{choice.name}` cannot be used here: {reason}"
    if isinstance(choice, LearnerChoice):
        scenario = choice.applied_to(scenario)
        corrects = scenario.training_for(choice.algo).corrects
        if corrects and not scenario.has_corrections:
            asked = "`search`" if choice.algo == "search" else "`training.corrects`"
            return f"{asked} has a network correct a rule, which the {scenario.model} model cannot"
        if teacher := teacher_of(choice, scenario):
            return scenario.unlearnable(choice.algo) or _misfit(teacher, scenario)
        cause = (
            "`training.imitate` names no rule"
            if scenario.training.aids
            else "`training.aids` is false"
        )
        if corrects:
            return f"there is nothing to correct, as {cause}"
        if choice.clone:
            return f"there is no clone, as {cause}"
        return scenario.unlearnable(choice.algo)
    if not isinstance(choice, SavedChoice):
        return None
    facts = choice.saved.facts
    shapes = scenario.shapes()
    if facts.model != scenario.model:
        return f"the policy is for the {facts.model} model, and the scenario for {scenario.model}"
    if facts.kind == "rule" and facts.policy.partition(":")[0] not in rules_of(scenario):
        return f"policy.json is damaged: the model has no rule {quoted(facts.policy)}"
    differences = [
        f"{key} is {size} there and {shapes.get(key)} here"
        for key, size in facts.shapes.items()
        if shapes.get(key) != size
    ]
    if differences:
        return f"the policy does not fit this scenario: {'; '.join(differences[:3])}"
    return None
