"""Named rules and their parameters, as `--policy name:key=value` spells them."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Annotated, Any, Literal

from pydantic import Field, FiniteFloat, TypeAdapter, ValidationError

from wtmaint.inputs.errors import Fault, InputError, Place, quoted, refuse, suggest
from wtmaint.inputs.fields import Whole
from wtmaint.inputs.phrases import joined
from wtmaint.inputs.schema import requirement
from wtmaint.inputs.yamlfile import scalar

Settings = Mapping[str, Any]
"""The values of a rule's parameters, by their names."""


@dataclass(frozen=True)
class Parameter:
    """A value that a rule takes. A missing one is tuned, or else takes the rule's default."""

    name: str
    meaning: str
    kind: type[int] | type[float] | tuple[str, ...] = int
    """`int`, `float` or `bool`; or the words to choose from."""
    least: float = 0
    most: float = 1e15

    def read(self, text: str) -> Any:
        """The value that the text spells. Raises pydantic's `ValidationError`."""
        value = text if isinstance(self.kind, tuple) else scalar(text)
        return self._adapter.validate_python(value, strict=True)

    @cached_property
    def _adapter(self) -> TypeAdapter[Any]:
        if isinstance(self.kind, tuple):
            return TypeAdapter(Literal[self.kind])  # type: ignore[arg-type]
        if self.kind is bool:
            return TypeAdapter(bool)
        bounds = Field(ge=self.least, le=self.most)
        if self.kind is int:
            return TypeAdapter(Annotated[Whole, bounds])
        return TypeAdapter(Annotated[FiniteFloat, bounds])


@dataclass(frozen=True)
class Rule:
    """A policy that needs no training.

    A `baseline` shows what doing nothing costs, a `rule` is what a learner has to beat, and
    an `optimum` comes from the model's solver. `unfit` says why a scenario cannot use it.
    """

    name: str
    meaning: str
    parameters: tuple[Parameter, ...] = ()
    role: Literal["baseline", "rule", "optimum"] = "rule"
    unfit: Callable[[Any, Settings], str | None] = lambda scenario, settings: None
    by_default: Callable[[Any], bool] = lambda scenario: True
    """Whether it stands in a comparison for which no policy is named."""
    further_parameters: Callable[[Any], tuple[Parameter, ...]] = lambda scenario: ()
    """Those that depend on the scenario, such as one for each of its vessels."""
    decision: str | Callable[[Any, Settings], str] = ""
    """What following it means, as the subject of a finding: "inspecting every 29 weeks".

    It is a text, or a function of the scenario and the settings. Without it, a finding quotes
    the rule's `meaning`.
    """

    def in_words(self, scenario: Any, settings: Settings) -> str:
        if callable(self.decision):
            return self.decision(scenario, settings)
        if self.decision:
            return self.decision
        values = [f"{key} {value}" for key, value in settings.items()]
        return f"following the rule “{self.meaning}”" + (
            f" with {joined(values)}" if values else ""
        )

    def in_scenario(self, scenario: Any) -> Rule:
        """The rule, with all the parameters that it has there."""
        return replace(self, parameters=(*self.further_parameters(scenario), *self.parameters))


def read_settings(
    spelling: str, parameters: tuple[Parameter, ...], place: Place | None = None
) -> dict[str, Any]:
    """The values after the colon in `name:key=value,key=value`."""
    place = place or Place(f"--policy {spelling}")
    name, _, assignments = spelling.partition(":")
    known = {parameter.name: parameter for parameter in parameters}
    settings: dict[str, Any] = {}
    faults = []
    for assignment in filter(str.strip, assignments.split(",")):
        key, equals, text = (part.strip() for part in assignment.partition("="))
        if not known:
            raise InputError(f"`{name}` takes no parameters", place)
        if not equals:
            hint = f"Write it as {name}:{parameters[0].name}=VALUE."
            faults.append(Fault(f"expected KEY=VALUE, found {quoted(key)}", place, hint))
        elif key not in known:
            faults.append(Fault(f"unknown parameter {quoted(key)}", place, suggest(key, known)))
        elif key in settings:
            faults.append(Fault(f"`{key}` is given twice", place))
        else:
            try:
                settings[key] = known[key].read(text)
            except ValidationError as error:
                wanted = requirement(error.errors()[0])
                faults.append(Fault(f"`{key}` is {quoted(text)}, but must be {wanted}", place))
    refuse(faults)
    return settings


def spell(name: str, settings: Settings) -> str:
    """The spelling that `read_settings` reads back exactly."""
    values = ",".join(f"{k}={str(v).lower().removesuffix('.0')}" for k, v in settings.items())
    return f"{name}:{values}" if values else name
