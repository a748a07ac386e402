"""The scenarios of one `evaluate`: their names, and whether they can be compared."""

import contextlib
import itertools
import json
import logging
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence, Sized
from dataclasses import replace
from pathlib import Path
from typing import Any

from wtmaint.engine.scenario import Scenario
from wtmaint.engine.uncertain import replaced_numbers
from wtmaint.inputs import limits
from wtmaint.inputs.errors import Fault, InputError, refuse
from wtmaint.inputs.phrases import joined
from wtmaint.runs.request import RunLookup
from wtmaint.scenarios.loading import Change, Draft, Source, find_file, remark_on
from wtmaint.sites.section import Site

log = logging.getLogger(__name__)

Alternatives = Mapping[str, Scenario]
"""Scenarios by their names, in the order in which they were given."""

_REMEDIES = {
    "currency": "Nothing is converted: give every amount in one currency.",
    "seed": "They must meet the same futures: add --seed {value}.",
    "episodes": "They must meet the same futures: add --episodes {value}.",
    "draws": "They must meet the same draws: add --set draws=N.",
}
_REMEDY = "Give them one value, as with --set {key}={value}."


def load_alternatives(
    sources: Sequence[Source], changes: Sequence[Change], lookup: RunLookup
) -> Alternatives:
    """Each scenario with the changes, or an error with the faults of all of them."""
    if len(sources) > limits.SCENARIOS:
        problem = f"at most {limits.SCENARIOS} scenarios can be compared, and not {len(sources):,}"
        raise InputError(problem, hint="Use `sweep` for a grid of keys.")
    drafts = [Draft.read(source, lookup) for source in sources]
    scenarios = {}
    faults: list[Fault] = []
    names = _names(sources, drafts)
    for name, draft in zip(names, drafts, strict=True):
        with gathering(faults, name, among=names):
            scenarios[name] = draft.changed(changes).checked_with_draws()
    refuse(faults)
    _require_comparable(scenarios)
    _require_differences_to_be_played(scenarios)
    remark_on(list(scenarios.values()), changes, names)
    _warn_of_repeats(scenarios)
    if caveat := unlike_earnings(scenarios):
        log.warning("%s", caveat)
    return scenarios


@contextlib.contextmanager
def gathering(faults: list[Fault], name: str, among: Sized) -> Iterator[None]:
    """Add the block's faults to a list. Among several scenarios, each says which it is in."""
    prefix = f"in {name}, " if len(among) > 1 else ""
    try:
        yield
    except InputError as error:
        faults += [replace(fault, problem=prefix + fault.problem) for fault in error.faults]


def differing_keys(scenarios: Alternatives) -> list[str]:
    """The top-level keys that do not have one value in all the scenarios."""
    first, *others = map(_values, scenarios.values())
    return [key for key in first if any(other[key] != first[key] for other in others)]


def unlike_earnings(scenarios: Alternatives) -> str | None:
    """A caveat, if the scenarios differ in what the turbines could earn, and not only in upkeep."""
    first = next(iter(scenarios.values()))
    keys = [f"`{key}`" for key in differing_keys(scenarios) if key in first.earning_keys]
    if not keys:
        return None
    return (
        f"the scenarios differ in {joined(keys)}, and so in what their turbines can earn: "
        f"{first.objective.name} alone does not say which is maintained better"
    )


def _names(sources: Sequence[Source], drafts: Sequence[Draft]) -> list[str]:
    """A file's name; where two share one, with its folder's; and failing that, with a number."""
    names = [draft.subject for draft in drafts]
    for position in _repeated(names):
        if isinstance(source := sources[position], str | Path):
            names[position] = f"{find_file(source).resolve().parent.name}-{names[position]}"
    if _repeated(names):
        return [f"{draft.subject}-{number}" for number, draft in enumerate(drafts, start=1)]
    return names


def _repeated(names: Sequence[str]) -> list[int]:
    """Letter case is ignored, because each name becomes a file's."""
    counts = Counter(name.casefold() for name in names)
    return [position for position, name in enumerate(names) if counts[name.casefold()] > 1]


def _require_comparable(scenarios: Alternatives) -> None:
    """Refuse scenarios whose results are not the same quantity, over the same futures."""

    def fault(key: str, hint: str) -> Fault:
        values = [f"{_spelt(each, key)} in {name}" for name, each in scenarios.items()]
        return Fault(f"the scenarios cannot be compared: `{key}` is {joined(values)}", hint=hint)

    if len({scenario.model for scenario in scenarios.values()}) > 1:
        refuse([fault("model", "Each model counts other things, so evaluate each alone.")])
    first = next(iter(scenarios.values()))
    refuse(
        [
            fault(key, _REMEDIES.get(key, _REMEDY).format(key=key, value=_spelt(first, key)))
            for key in differing_keys(scenarios)
            if key in _REMEDIES or key in first.horizon_keys
        ]
    )
    if len(units := {scenario.objective.unit for scenario in scenarios.values()}) > 1:
        problem = f"the scenarios cannot be compared: their units are {joined(sorted(units))}"
        raise InputError(problem, hint="Evaluate each alone.")


def _require_differences_to_be_played(scenarios: Alternatives) -> None:
    """Refuse two values of a key that the same draws replace, which would seem equally good."""
    replaced = {name: replaced_numbers(scenario) for name, scenario in scenarios.items()}
    for (one, ours), (other, theirs) in itertools.combinations(replaced.items(), 2):
        for key in filter(theirs.__contains__, ours):
            our_input, our_value = ours[key]
            their_input, their_value = theirs[key]
            if our_value != their_value and our_input.entry == their_input.entry:
                raise InputError(
                    f"`{key}` is {our_value:,g} in {one} and {their_value:,g} in {other}, but "
                    f"`uncertain.{our_input.name}` draws it from the same law in both",
                    hint="Give each scenario its own range, or make the entry a factor on the "
                    "stated value, as in {times: {low: 0.8, high: 1.5}}.",
                )


def _warn_of_repeats(scenarios: Alternatives) -> None:
    names = list(scenarios)
    values = [_values(scenario) for scenario in scenarios.values()]
    for name, own in zip(names, values, strict=True):
        if (twin := names[values.index(own)]) != name:
            log.warning("%s and %s are the same scenario, once any --set is applied", twin, name)


def _values(scenario: Scenario) -> dict[str, Any]:
    """Its keys' values. A site counts by its monthly figures, wherever its files lie."""
    values = scenario.model_dump(mode="json")
    sites = {key: value for key, value in scenario if isinstance(value, Site)}
    return values | {key: json.dumps(site.survey.months) for key, site in sites.items()}


def _spelt(scenario: Scenario, key: str) -> str:
    """A key's value as `--set` takes it."""
    return json.dumps(getattr(scenario, key), ensure_ascii=False).strip('"').removesuffix(".0")
