"""Draw a scenario's uncertain inputs, and make the scenario of each draw.

The draws are a Latin hypercube: each input takes one value from each of `draws` equally likely
slices of its law. An input's values follow from the seed, the stream and its own name. So they
are the same for every policy, and in every scenario that has an input of that name.
"""

import contextlib
import logging
import zlib
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from wtmaint.engine.laws import Uncertainty
from wtmaint.engine.scenario import Scenario
from wtmaint.inputs.document import Node
from wtmaint.inputs.errors import InputError, quoted
from wtmaint.inputs.fields import Cosine
from wtmaint.inputs.keypaths import KeyPath, children, dotted, find, is_number, replaced, value_at
from wtmaint.inputs.phrases import joined
from wtmaint.inputs.schema import ConflictError
from wtmaint.lifetimes.weibull import Lifetime
from wtmaint.numerics.arrays import Floats, Ints
from wtmaint.numerics.keys import Stream
from wtmaint.sites.surveying import resurveyed

DRAWS = 100
"""Unless the scenario's `draws` says otherwise."""
Values = Mapping[str, Floats]
"""Some inputs' values by their names. Each is one number, or a life's shape and scale in years."""


@dataclass(frozen=True)
class Input:
    """An entry of `uncertain`, with the numbers that it changes."""

    name: str
    entry: Uncertainty
    paths: list[KeyPath]
    passed_over: list[KeyPath]
    """The items of a `*` that have no such number."""

    def quantiles(self, levels: Floats) -> Floats:
        """[draw, number], from uniform levels of the same shape."""
        if self.entry.likelihood:
            return self.entry.likelihood.quantiles(levels)
        return (self.entry.times or self.entry).quantiles(levels)

    @property
    def ends(self) -> Floats | None:
        """[end, number]: its `low` and `high`. A fitted life has neither."""
        if self.entry.likelihood:
            return None
        return np.array((self.entry.times or self.entry).ends)[:, None]

    def spelt(self, value: Floats) -> str:
        if self.entry.likelihood:
            return f"shape {value[0]:.3g} with {value[1]:.3g} years"
        return f"{'times ' if self.entry.times else ''}{float(f'{value[0]:.4g}'):,.15g}"


class Design:
    """The values of a scenario's uncertain inputs in each draw."""

    def __init__(self, scenario: Scenario, stream: Stream = Stream.SCORING) -> None:
        self.scenario = scenario
        self.count = scenario.draws or DRAWS
        self.inputs = inputs_of(scenario)
        self.levels = {each.name: self._levels(each, stream) for each in self.inputs}
        """[draw, number] by input: uniform between 0 and 1."""
        self.values = {each.name: each.quantiles(self.levels[each.name]) for each in self.inputs}

    @property
    def numbers(self) -> int:
        """How many are drawn: two for a fitted life, and one for any other input."""
        return sum(values.shape[1] for values in self.values.values())

    def draws_of(self, episodes: int) -> Ints:
        """The draw of each episode. Episodes come in pairs, which tell chance from the inputs."""
        return np.arange(episodes) // 2 % self.count

    def drawn(self, draw: int) -> Scenario:
        return self.scenario_at({name: values[draw] for name, values in self.values.items()})

    def scenario_at(self, values: Values) -> Scenario:
        """The scenario with these inputs changed, or a `ConflictError` that blames the entry."""
        try:
            return self._changed(values)
        except InputError as error:
            fault = error.faults[0]
        blamed = [each for each in self.inputs if each.name in values]
        for each in blamed:
            try:
                self._changed({each.name: values[each.name]})
            except InputError as error:
                blamed = [each]
                fault = error.faults[0]
                break
        others = [f"`{each.name}` at {each.spelt(values[each.name])}" for each in blamed[1:]]
        problem = f"can be {blamed[0].spelt(values[blamed[0].name])}"
        problem += f", with {joined(others, most=5)}" if others else ""
        where = f"{fault.place}, " if fault.place and fault.place.source else ""
        raise ConflictError(
            ["uncertain", blamed[0].name],
            f"{problem}, which makes the scenario invalid: {where}{fault.problem}",
            "Narrow its range. With `law: uniform`, no draw lies beyond `low` and `high`.",
        )

    def _levels(self, uncertain: Input, stream: Stream) -> Floats:
        from scipy.stats import qmc  # It is slow to import.

        rng = np.random.default_rng(
            [self.scenario.seed, stream, zlib.crc32(uncertain.name.encode())]
        )
        numbers = 2 if uncertain.entry.likelihood else 1
        return np.asarray(qmc.LatinHypercube(numbers, rng=rng).random(self.count))

    def _changed(self, values: Values) -> Scenario:
        stated = self.scenario
        numbers: dict[KeyPath, float] = {}
        # Values are set first, and then the factors multiply them.
        for each in sorted(self.inputs, key=lambda each: each.entry.times is not None):
            if each.name not in values:
                continue
            value = values[each.name].tolist()
            if each.entry.times:
                for path in each.paths:
                    numbers[path] = numbers.get(path, value_at(stated, path)) * value[0]
            else:
                numbers |= zip(each.paths, value * len(each.paths), strict=False)
        changes = {
            path: round(number) if isinstance(value_at(stated, path), int) else number
            for path, number in numbers.items()
        }
        drawn: Scenario = replaced(stated, {**changes, ("uncertain",): None})
        if {path[0] for path in changes} & {"site", "turbine_types"}:
            drawn = _surveyed(drawn, stated)
        if drawn.structure() != stated.structure():
            raise InputError("it has other sizes, jobs or units than the stated scenario")
        return drawn


def inputs_of(scenario: Scenario) -> list[Input]:
    """Raises a `ConflictError` for an entry that names nothing that can be drawn."""
    inputs = []
    setters: dict[KeyPath, str] = {}
    for name, entry in (scenario.uncertain or {}).items():
        assert isinstance(entry, Uncertainty), "loading reads each `fit`"
        try:
            inputs.append(_input(scenario, name, entry))
        except InputError as error:
            (fault,) = error.faults
            problem = f"cannot be drawn: {fault.problem}"
            raise ConflictError(["uncertain", name], problem, fault.hint) from None
        for path in [] if entry.times else inputs[-1].paths:
            if setters.setdefault(path, name) != name:
                problem = f"and `{setters[path]}` both give `{dotted(scenario, path)}` its value"
                raise ConflictError(["uncertain", name], problem, "Make one of them `times`.")
    return inputs


def replacing_entry(scenario: Scenario, key: str) -> str | None:
    """The entry of `uncertain` whose draws take the place of a dotted key's value, if one does."""
    try:
        paths, _ = find(scenario, key)
    except InputError:
        return None
    for each in inputs_of(scenario):
        if not each.entry.times and any(own[: len(p)] == p for own in each.paths for p in paths):
            return each.name
    return None


def replaced_numbers(scenario: Scenario) -> dict[str, tuple[Input, float]]:
    """By dotted key, each number whose place is taken by draws: its input, and its stated value."""
    return {
        dotted(scenario, path): (each, value_at(scenario, path))
        for each in inputs_of(scenario)
        if not each.entry.times
        for path in each.paths
    }


def remarks_on_inputs(scenario: Scenario) -> Iterator[str]:
    """What is allowed in `uncertain`, but may not be what the user meant."""
    for each in inputs_of(scenario):
        if names := [quoted(dotted(scenario, path)) for path in each.passed_over]:
            items = joined(names, most=5)
            yield f"`uncertain.{each.name}` leaves out {items}, where there is no such number."
        if each.entry.times and not any(value_at(scenario, path) for path in each.paths):
            yield f"`uncertain.{each.name}` multiplies 0, and so changes nothing."
        if each.entry.low is not None:
            low, high = each.entry.ends
            for path in each.paths:
                if not low <= (value := value_at(scenario, path)) <= high:
                    yield (
                        f"`{dotted(scenario, path)}` is {value:g}, but is drawn from {low:g} to "
                        f"{high:g}. Policies are tuned for the stated value, so set it within that."
                    )


@contextlib.contextmanager
def drawing(root: Node | None = None) -> Iterator[None]:
    """Keep each draw from repeating the stated scenario's warnings, and word an invalid draw."""
    logger = logging.getLogger("wtmaint")
    level = logger.level
    logger.setLevel(logging.ERROR)
    try:
        yield
    except ConflictError as conflict:
        raise conflict.as_input_error(root) from None
    finally:
        logger.setLevel(level)


def _input(scenario: Scenario, name: str, entry: Uncertainty) -> Input:
    found, lacking = find(scenario, name, in_parts=entry.times is not None)
    if fixed := [path for path in found if path[0] in scenario.fixed_keys]:
        hint = "Use `sweep` to try several values."
        raise InputError(f"every draw must have the same `{fixed[0][0]}`", hint=hint)
    numbers = {path: _numbers(scenario, path, entry) for path in found}
    paths = [path for own in numbers.values() for path in own]
    if not paths:
        problem = f"`{dotted(scenario, found[0])}` is no {'fit' if entry.likelihood else 'number'}"
        hint = "Name one number. `times` also multiplies a seasonal amount, or a life's scale."
        if found == [("site", "price_per_mwh")]:
            hint += " For a table of prices, give the site `price_factor: 1`, and name that."
        raise InputError(problem, hint=hint)
    return Input(name, entry, paths, lacking + [path for path in found if not numbers[path]])


def _numbers(scenario: Scenario, path: KeyPath, entry: Uncertainty) -> list[KeyPath]:
    """The numbers that an entry changes in the value at `path`."""
    value = value_at(scenario, path)
    keys: Sequence[str | int] = ()
    if entry.likelihood:
        keys = ("shape", "scale_years") if getattr(value, "scale_years", None) else ()
    elif is_number(value):
        return [path]
    elif entry.times and isinstance(value, Cosine):
        keys = ("mean",)
    elif entry.times and isinstance(value, Lifetime):
        keys = (value.scale_key,)
    elif entry.times and isinstance(value, tuple) and all(map(is_number, value)):
        keys = list(children(value))
    return [(*path, key) for key in keys]


def _surveyed(drawn: Scenario, stated: Scenario) -> Scenario:
    """Work out the drawn site's power and income, from the records that the stated site holds."""
    site, stated_site = (value_at(each, ("site",)) for each in (drawn, stated))
    types, stated_types = (getattr(each, "turbine_types", {}) for each in (drawn, stated))
    changed_types = {name: keys for name, keys in types.items() if keys != stated_types[name]}
    drawn = drawn.model_copy(update={"site": resurveyed(site, stated_site, changed_types)})
    try:
        drawn.require_of_site()
    except ConflictError as conflict:
        raise conflict.as_input_error() from None
    return drawn
