"""A learner as `--policy` spells it, such as `dqn:seed=3,learning_rate=0.001,layers=[64,64]`."""

import hashlib
import logging
import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Self

from wtmaint.engine.rules import Parameter, read_settings
from wtmaint.engine.scenario import Scenario
from wtmaint.engine.training import ALGORITHMS, Algorithm, Training
from wtmaint.inputs.document import Node
from wtmaint.inputs.errors import Fault, InputError, Place, quoted, refuse, suggest
from wtmaint.inputs.schema import check
from wtmaint.inputs.yamlfile import parse_value

log = logging.getLogger(__name__)

_PARAMETERS = (
    Parameter("seed", "of the training; by default the scenario's", most=1e18),
    Parameter("clone", "true stops after the imitation of `training.imitate`", bool),
)
_ASSIGNMENT = re.compile(r"""(?:\[[^\]]*\]|"[^"]*"|'[^']*'|[^,])+""")
"""A comma ends one, except within brackets or quotes."""


@dataclass(frozen=True)
class LearnerChoice:
    label: str
    algo: Algorithm
    seed: int | None = None
    clone: bool = False
    training: dict[str, Any] = field(default_factory=dict)
    """Checked values of `training` keys, for this policy alone. None stands for the default."""

    def applied_to(self, scenario: Scenario) -> Scenario:
        """The scenario as this learner sees it: with its own `training` keys."""
        if not self.training:
            return scenario
        given = scenario.training.model_dump(exclude_unset=True) | self.training
        values = {key: value for key, value in given.items() if value is not None}
        return scenario.model_copy(update={"training": scenario.training.model_validate(values)})

    def settings_in(self, scenario: Scenario) -> Training:
        return self.applied_to(scenario).training_for(self.algo)

    def with_seed(self, seed: int) -> Self:
        return replace(self, label=self.label_with(f"seed={seed}"), seed=seed)

    def label_with(self, assignment: str) -> str:
        return f"{self.label}{',' if ':' in self.label else ':'}{assignment}"

    @property
    def file_name(self) -> str:
        """For checkpoints and folders. Learners with different `training` keys differ in it."""
        digest = hashlib.sha256(repr(sorted(self.training.items())).encode()).hexdigest()
        return f"{self.algo}-{digest[:8]}" if self.training else self.algo


def read_learner(spelling: str, algo: Algorithm, scenario: Scenario, place: Place) -> LearnerChoice:
    """The learner `algo`, with what follows the colon of its spelling."""
    texts = _assignments(spelling, scenario, place)
    own = [f"{p.name}={texts.pop(p.name)}" for p in _PARAMETERS if p.name in texts]
    settings = read_settings(f"{algo}:{','.join(own)}", _PARAMETERS, place)
    if texts.pop("algo", algo) != algo:
        raise InputError(f"`algo` contradicts `{algo}`", place, "Name the learner once.")
    nodes = {key: parse_value(text, place) for key, text in texts.items()}
    given = check(Node(nodes, place), type(scenario.training))
    training = {k: getattr(given, k) if k in given.model_fields_set else None for k in nodes}
    choice = LearnerChoice(spelling, algo, training=training, **settings)
    for key in training:
        if not given.is_read_by(algo, key):
            log.warning("%s: `%s` has no effect on %s.", place, key, algo)
    if training.keys() & {"aids", *given.aid_keys()}:
        for warning in choice.applied_to(scenario).training.warnings():
            log.warning("%s: %s", place, warning)
    return choice


def read_learners(spellings: Sequence[str], scenario: Scenario) -> list[LearnerChoice]:
    """Those of `train --algo`, whose seeds the command chooses."""
    learners: list[LearnerChoice] = []
    for spelling in spellings:
        place = Place(f"--algo {spelling}")
        word = spelling.partition(":")[0]
        if (algo := next((name for name in ALGORITHMS if name == word), None)) is None:
            raise InputError(f"unknown learner {quoted(word)}", place, suggest(word, ALGORITHMS))
        if _assignments(spelling, scenario, place).keys() & {p.name for p in _PARAMETERS}:
            hint = "Choose the seeds with --seed and --repeats. A clone is scored unasked."
            raise InputError("only `training` keys can follow the learner here", place, hint)
        learner = read_learner(spelling.rstrip(":, "), algo, scenario, place)
        if any(learner.file_name == other.file_name for other in learners):
            raise InputError("this learner is given twice", place, "For more seeds, use --repeats.")
        learners.append(learner)
    return learners


def _assignments(spelling: str, scenario: Scenario, place: Place) -> dict[str, str]:
    """The text of each key's value."""
    algo, _, rest = spelling.partition(":")
    known = [*(p.name for p in _PARAMETERS), *type(scenario.training).model_fields]
    texts: dict[str, str] = {}
    faults = []
    for assignment in filter(str.strip, _ASSIGNMENT.findall(rest)):
        key, equals, text = (part.strip() for part in assignment.partition("="))
        if not (equals and text):
            hint = f"Write it as in {algo}:seed=3,layers=[64,64]."
            faults.append(Fault(f"expected KEY=VALUE, found {quoted(assignment)}", place, hint))
        elif key not in known:
            hint = suggest(key.removeprefix("training."), known)
            if "imitate" in texts:
                hint = f"If it is the rule's, quote the rule: imitate='RULE:a=1,b=2'. {hint}"
            faults.append(Fault(f"unknown parameter {quoted(key)}", place, hint))
        elif key in texts:
            faults.append(Fault(f"`{key}` is given twice", place))
        else:
            texts[key] = text
    refuse(faults)
    return texts
