"""The scenarios among which a search chooses: each varied key is an axis."""

import contextlib
import logging
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from wtmaint.engine.scenario import Scenario
from wtmaint.engine.uncertain import replacing_entry
from wtmaint.inputs import limits
from wtmaint.inputs.document import Node, split_key
from wtmaint.inputs.errors import Fault, InputError, Place, refuse
from wtmaint.models import MODELS
from wtmaint.scenarios.alternatives import unlike_earnings
from wtmaint.scenarios.grids import Span, cell_value, read_ranges
from wtmaint.scenarios.loading import Change, Changes, Draft, remark_on
from wtmaint.studies.optimizing.axes import Axis

log = logging.getLogger(__name__)

_NO_DECISIONS = ("model", "seed", "episodes", "currency", "draws", "uncertain")
_MOST_PROBED = 30
"""So many of a key's listed values are checked before the search. The rest wait for their trial."""


@dataclass(frozen=True)
class Key:
    """A varied key. If its values are `listed`, its axis numbers them."""

    name: str
    axis: Axis
    place: Place
    listed: Sequence[Node] = ()

    def change(self, value: float) -> Change:
        if self.listed:
            return self.name, self.listed[int(value)]
        return self.name, Node(int(value) if self.axis.whole else float(value), self.place)

    def probed(self) -> list[float]:
        """The values that are checked before the search."""
        first = self.axis.values()[:_MOST_PROBED] if self.listed else [self.axis.low]
        return [*first, self.axis.high]


class Space:
    def __init__(self, draft: Draft, vary: Changes) -> None:
        self._draft = draft
        self.keys = [_read_key(name, values) for name, values in read_ranges(vary).items()]
        if len(self.keys) > limits.SEARCHED_KEYS:
            problem = (
                f"at most {limits.SEARCHED_KEYS} keys can be searched, and not {len(self.keys)}"
            )
            raise InputError(problem, hint="`sensitivity` shows which of them matter.")
        _refuse_keys(self.keys, _NO_DECISIONS, "it is no decision")
        self.keys = [self._continuous_if_possible(key) for key in self.keys]
        self.examples = self._examples()
        """Valid scenarios, among which each key takes both of its ends."""
        self.stated = self.examples[0]
        """The scenario without the varied values, unless it needs them."""
        with contextlib.suppress(InputError):
            self.stated = draft.checked()
        why = "results that cover different times cannot be compared"
        _refuse_keys(self.keys, self.stated.horizon_keys, why)
        _refuse_drawn_keys(self.keys, self.examples[0])
        remark_on(self.examples)
        if caveat := unlike_earnings({str(k): each for k, each in enumerate(self.examples)}):
            log.warning("%s", caveat)
        if not any("fit" in split_key(key.name) for key in self.keys):
            self._draft = draft.standalone(self.stated)

    def scenario_at(self, values: Sequence[float], with_draws: bool = False) -> Scenario:
        """Raises `InputError` if the values do not go together, or with a draw if that is asked."""
        return self._checked(self._changes(values), with_draws)

    def cells_at(self, values: Sequence[float]) -> dict[str, Any]:
        """The keys' values, for a table."""
        return {name: cell_value(node) for name, node in self._changes(values)}

    def can_pass(self, values: Sequence[float], key: Key, end: int) -> bool:
        """Whether the scenario is valid with a key a little beyond the end of its range."""
        _, node = key.change(key.axis.high if end > 0 else key.axis.low)
        step = 1 if isinstance(node.value, int) else 1e-3 * (abs(node.value) or 1)
        beyond = key.name, replace(node, value=node.value + end * step)
        try:
            self._checked([*self._changes(values), beyond])
        except InputError:
            return False
        return True

    def _checked(self, changes: list[Change], with_draws: bool = False) -> Scenario:
        draft = self._draft.changed(changes)
        return draft.checked_with_draws() if with_draws else draft.checked()

    def _changes(self, values: Sequence[float]) -> list[Change]:
        """Any values beyond those of the keys are the rule's."""
        return [key.change(value) for key, value in zip(self.keys, values, strict=False)]

    def _example_with(self, changes: list[Change], with_draws: bool = False) -> Scenario:
        """A valid scenario with the changes, which may depend on the other varied keys' values."""
        errors = []
        for others in (
            self._changes([key.axis.value(0.5) for key in self.keys]),
            [],
            self._changes([key.axis.high for key in self.keys]),
            self._changes([key.axis.low for key in self.keys]),
        ):
            try:
                return self._checked([*others, *changes], with_draws)
            except InputError as error:
                errors.append(error)
        raise min(errors, key=lambda error: len(error.faults))

    def _continuous_if_possible(self, key: Key) -> Key:
        """A span is continuous if its key takes a fraction."""
        if key.listed or not key.axis.whole or key.axis.size == 1:
            return key
        continuous = replace(key, axis=replace(key.axis, whole=False))
        fraction = min(key.axis.value(0.5), key.axis.high - 1) + 0.5
        try:
            self._example_with([continuous.change(fraction)])
        except InputError:
            return key
        return continuous

    def _examples(self) -> list[Scenario]:
        """An error has the faults of all the keys."""
        examples = [self._example_with([], with_draws=True)]
        _refuse_parameters(self.keys, examples[0])
        faults: list[Fault] = []
        for change in (key.change(value) for key in self.keys for value in key.probed()):
            try:
                examples.append(self._example_with([change]))
            except InputError as error:
                faults += [_caused_by(change, fault) for fault in error.faults]
        refuse(faults)
        return examples


def _read_key(name: str, values: list[Node] | Span) -> Key:
    if isinstance(values, Span):
        whole = values.low.is_integer() and values.high.is_integer()
        return Key(name, Axis(values.low, values.high, whole), values.place)
    ordered = all(type(node.value) in (int, float) for node in values)
    listed = sorted(values, key=lambda node: node.value) if ordered else values
    return Key(name, Axis(0, len(listed) - 1, True, ordered), values[0].place, listed)


def _caused_by(change: Change, fault: Fault) -> Fault:
    """A fault that shows elsewhere in the scenario also names the value that brings it about."""
    _, node = change
    if fault.place == node.place:
        return fault
    blamed = fault.within(node.place, f"{cell_value(node)} makes the scenario invalid: ")
    return replace(
        blamed, hint=f"Leave that value out, or change the scenario. {fault.hint}".strip()
    )


def _refuse_parameters(keys: Sequence[Key], scenario: Scenario) -> None:
    """Refuse the name of a rule's parameter, unless the scenario has such a key too."""
    rules = [rule.in_scenario(scenario) for rule in MODELS[scenario.model].rules]
    parameters = {parameter.name for rule in rules for parameter in rule.parameters}
    hint = "Leave it out of --vary: whatever parameters --policy leaves open are searched."
    refuse(
        [
            Fault(f"`{key.name}` is a parameter of a rule, not a scenario key", key.place, hint)
            for key in keys
            if key.name in parameters - type(scenario).model_fields.keys()
        ]
    )


def _refuse_drawn_keys(keys: Sequence[Key], scenario: Scenario) -> None:
    hint = "Take that entry out, or give it `times`, which multiplies the value that is searched."
    refuse(
        [
            Fault(f"`{key.name}` cannot be searched: `uncertain.{entry}` draws it", key.place, hint)
            for key in keys
            if (entry := replacing_entry(scenario, key.name))
        ]
    )


def _refuse_keys(keys: Sequence[Key], names: Sequence[str], why: str) -> None:
    hint = "Give it one value with --set, or use `sweep` to see what it changes."
    refuse(
        [
            Fault(f"`{key.name}` cannot be searched: {why}", key.place, hint)
            for key in keys
            if split_key(key.name)[0] in names
        ]
    )
