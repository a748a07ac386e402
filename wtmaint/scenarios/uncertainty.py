"""Read a scenario's `uncertain`: its dotted keys, each `fit`, and whether every draw is valid."""

import logging
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from wtmaint.engine.laws import Entry, Law, Uncertainty
from wtmaint.engine.scenario import Scenario
from wtmaint.engine.uncertain import Design, drawing, inputs_of
from wtmaint.inputs import limits
from wtmaint.inputs.document import Node
from wtmaint.inputs.errors import InputError
from wtmaint.inputs.keypaths import dotted, estimates, find
from wtmaint.inputs.schema import ConflictError
from wtmaint.scenarios.fits import Laws

log = logging.getLogger(__name__)


def with_dotted_keys(root: Node) -> Node:
    """`--set uncertain.a.b={...}` nests its mappings, and here they become the one key `a.b`."""

    def entries(node: Node, prefix: str) -> Iterator[tuple[str, Node]]:
        for key, child in node.value.items():
            inner = child.value.values() if isinstance(child.value, dict) else ()
            is_nested = any(isinstance(each.value, dict | str | None) for each in inner)
            if is_nested and not child.value.keys() & Uncertainty.model_fields.keys():
                yield from entries(child, f"{prefix}{key}.")
            else:
                yield prefix + key, child

    uncertain = root.child("uncertain")
    if not (uncertain and isinstance(uncertain.value, dict)):
        return root
    return root.with_child("uncertain", replace(uncertain, value=dict(entries(uncertain, ""))))


def with_likelihoods(scenario: Scenario, root: Node, fits: Laws) -> Scenario:
    """The scenario with each `fit` read, so that it needs the run of that fit no more."""
    if scenario.uncertain is None:
        return scenario
    entries: dict[str, Entry] = {}
    for name, entry in scenario.uncertain.items():
        try:
            entries |= _fitted(scenario, name, fits) if entry == "fit" else {name: entry}
        except InputError as error:
            place = root.closest(["uncertain", name]).place
            what = f"`uncertain.{name}` cannot be drawn: "
            raise InputError.of(fault.within(place, what) for fault in error.faults) from None
    scenario = scenario.model_copy(update={"uncertain": entries or None})
    try:
        inputs_of(scenario)
    except ConflictError as conflict:
        raise conflict.as_input_error(root) from None
    return scenario


def with_default_inputs(scenario: Scenario) -> Scenario:
    """The scenario with each of its rates, times and prices uncertain by 20%."""
    if (site := getattr(scenario, "site", None)) and site.price_files and not site.price_factor:
        site = site.model_copy(update={"price_factor": 1.0})
        scenario = scenario.model_copy(update={"site": site})
    paths = [path for path in estimates(scenario) if path[0] not in scenario.fixed_keys]
    if not 0 < len(paths) <= limits.UNCERTAIN_INPUTS:
        raise InputError(
            f"the scenario has {len(paths):,} rates, times and prices, and from 1 to "
            f"{limits.UNCERTAIN_INPUTS} can be varied",
            hint="Name the inputs in `uncertain`, where a key with `*` counts as one.",
        )
    entry = Uncertainty(times=Law(low=0.8, high=1.2, law="uniform"))
    entries = {dotted(scenario, path): entry for path in paths}
    design = Design(scenario.model_copy(update={"uncertain": entries}))
    for name in list(entries):
        try:
            with drawing():
                for factor in (0.8, 1.2):
                    design.scenario_at({name: np.array([factor])})
        except InputError as error:
            log.warning("%s; so it is not varied.", error.faults[0].problem)
            del entries[name]
    return scenario.model_copy(update={"uncertain": entries})


def require_valid_draws(scenario: Scenario, root: Node | None = None) -> None:
    if not scenario.uncertain:
        return
    design = Design(scenario)
    with drawing(root):
        for draw in range(design.count):
            design.drawn(draw)


def _fitted(scenario: Scenario, name: str, fits: Laws) -> dict[str, Entry]:
    """Each fitted life or rate that the key names, or that lies within it, is an input."""
    named, _ = find(scenario, name)
    paths = [path for key in named for path in fits if path[: len(key)] == key]
    if not paths:
        hint = (
            "Give a life as {fit: RUN}, without a shape or scale of its own; or give the "
            "component `fit: RUN`, which in a table is a column; or use `times`."
        )
        raise InputError("it is no life or rate that comes from a fit", hint=hint)
    laws = {dotted(scenario, path): fits[path]() for path in paths}
    return {key: law for key, law in laws.items() if law}
