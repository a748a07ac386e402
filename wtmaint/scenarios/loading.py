"""From a file or a bundled name, through `extends` and the flags, to a checked scenario."""

import logging
import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Self

from wtmaint.engine.scenario import Scenario
from wtmaint.engine.uncertain import remarks_on_inputs, replacing_entry
from wtmaint.inputs import limits
from wtmaint.inputs.document import Node, split_key
from wtmaint.inputs.errors import Fault, InputError, Place, listing, nearest, quoted, suggest
from wtmaint.inputs.files import bundled_files, locate, shown
from wtmaint.inputs.keypaths import is_number
from wtmaint.inputs.phrases import joined
from wtmaint.inputs.schema import check
from wtmaint.inputs.yamlfile import parse_value, read_yaml
from wtmaint.models import MODELS
from wtmaint.runs.request import RunLookup
from wtmaint.scenarios.references import References
from wtmaint.scenarios.uncertainty import require_valid_draws, with_dotted_keys, with_likelihoods

log = logging.getLogger(__name__)

Source = str | Path | Mapping[str, Any] | Scenario
Changes = Sequence[str] | Mapping[str, Any]
"""`KEY=VALUE` texts as `--set` takes them, or values by their dotted keys."""
Change = tuple[str, Node]


def bundled_scenarios() -> dict[str, Path]:
    """Those of the built-in models, and then those of the plug-ins."""
    files = bundled_files().items()
    ours = {
        n: path for model in MODELS.built_in() for n, path in files if path.parent.name == model
    }
    return ours | MODELS.plugin_scenarios()


def find_file(name: str | Path, folder: Path = Path()) -> Path:
    """The user's file of that name, or else the bundled one."""
    path = locate(str(name), folder)
    if os.path.isfile(path):  # noqa: PTH113 (Path.is_file raises on long names)
        return path
    known = bundled_files()
    if (plain := str(name).removesuffix(".yaml")) in known:
        return known[plain]
    model, slash, _ = plain.partition("/")
    if slash and (plugin := MODELS.plugin(model)) and plain in plugin.scenarios():
        return plugin.scenarios()[plain]
    if not os.path.lexists(path) and not path.suffix:
        known |= MODELS.plugin_scenarios()
        ending = next((other for other in known if other.endswith(f"/{name}")), None)
        match = (
            f"{name}.yaml" if os.path.lexists(f"{path}.yaml") else ending or nearest(plain, known)
        )
        hint = f"Did you mean `{match}`?" if match else "`wtmaint list` shows the bundled ones."
        raise InputError("no such file or bundled scenario", Place(str(name)), hint)
    return path


def read_changes(changes: Changes | None, **flags: Any) -> list[Change]:
    """`--set`, and then the flags that stand for keys, as `--seed` does."""
    if isinstance(changes, Mapping):
        read = [(key, Node.wrap(value, Place(f"set {key}"))) for key, value in changes.items()]
    else:
        texts = [changes] if isinstance(changes, str) else changes or ()
        assignments = [split_assignment(text, "--set") for text in texts]
        read = [(key, parse_value(value, place)) for key, value, place in assignments]
    for key, value in flags.items():
        if value is not None:
            read.append((key, Node.wrap(value, Place(f"--{key.rpartition('.')[2]} {value}"))))
    return read


def split_assignment(text: str, flag: str) -> tuple[str, str, Place]:
    key, equals, value = text.partition("=")
    place = Place(f"{flag} {quoted(text, 100).strip('`')}")
    if not equals or not key.strip() or key.count(".") > limits.YAML_DEPTH:
        raise InputError("expected KEY=VALUE", place, f"Write it as in {flag} years=20.")
    return key.strip(), value, place


@dataclass(frozen=True)
class Draft:
    """A scenario's values before they are checked. A sweep makes many scenarios of one."""

    root: Node
    faults: tuple[Fault, ...]
    subject: str
    references: References

    @classmethod
    def read(cls, source: Source, lookup: RunLookup) -> Self:
        faults: list[Fault] = []
        if isinstance(source, Scenario | Mapping):
            values = source.as_written() if isinstance(source, Scenario) else source
            layers = _layers(Node.wrap(values, Place("scenario")), [], faults)
            subject = "scenario"
        else:
            lookup.require_present(source)
            path = find_file(source)
            layers = _layers(read_yaml(path, faults), [path.resolve()], faults)
            subject = path.stem
        references = References(lookup)
        return cls(_merged(layers, references, faults), tuple(faults), subject, references)

    def opened(self, key: str) -> Self:
        """With the contents of the file that `key` names, if it names one."""
        return replace(self, root=self.references.opened(self.root, _schema_of(self.root), key))

    def changed(self, changes: Iterable[Change]) -> Self:
        draft = self
        for key, node in changes:
            keys = split_key(key)
            root = draft.opened(keys[0]).root if keys[1:] else draft.root
            draft = replace(draft, root=with_dotted_keys(root.assign(keys, node)))
        return draft

    def certain(self, user: str) -> Self:
        """Without `uncertain`, for a `user` that draws no inputs, such as a command."""
        if (uncertain := self.root.child("uncertain")) and uncertain.value:
            log.warning("%s ignores `uncertain`, and takes each input at its stated value.", user)
        return replace(self, root=self.root.without("uncertain"))

    def checked_with_draws(self) -> Scenario:
        """As `checked`, which looks at the stated values alone. This tries each draw too."""
        scenario = self.checked()
        require_valid_draws(scenario, self.root)
        return scenario

    def standalone(self, scenario: Scenario) -> Self:
        """With its tables and fits written out, so that a change of a number reads no file."""
        root = self.references.resolved(self.root, type(scenario), [])
        if scenario.uncertain:  # An entry `fit` needs the fit that is now written out.
            place = root.closest(["uncertain"]).place
            root = root.with_child(
                "uncertain", Node.wrap(scenario.as_written()["uncertain"], place)
            )
        return replace(self, root=root)

    def checked(self) -> Scenario:
        schema = _schema_of(self.root, self.faults)
        faults = list(self.faults)
        scenario = check(self.references.resolved(self.root, schema, faults), schema, faults)
        self.references.survey(scenario, self.root)
        limits.require_memory(
            scenario.memory_bytes(), "this scenario", "Shorten the horizon, or make it smaller."
        )
        return with_likelihoods(scenario, self.root, self.references.fits.laws)


def load(
    source: Source,
    changes: Sequence[Change],
    lookup: RunLookup,
    certain_for: str | None = None,
    replays_weather: bool = False,
) -> tuple[Scenario, str]:
    """The scenario, and a short name for it. `certain_for` names a user that draws no inputs.

    One that `replays_weather` draws no years from the records, and is not warned that they are few.
    """
    draft = Draft.read(source, lookup).changed(changes)
    scenario = (draft.certain(certain_for) if certain_for else draft).checked_with_draws()
    site = getattr(scenario, "site", None)
    unsaid = site.survey.sampling_warnings() if site and replays_weather else []
    remark_on([scenario], changes, unsaid=unsaid)
    return scenario, draft.subject


def remark_on(
    scenarios: Sequence[Scenario],
    changes: Sequence[Change] = (),
    names: Sequence[str] = (),
    unsaid: Sequence[str] = (),
) -> None:
    """Log each remark once. Given `names`, one that is not about all the scenarios says whose."""
    remarks = [_remarks(scenario, changes) for scenario in scenarios]
    for level, text in dict.fromkeys(remark for own in remarks for remark in own):
        if text in unsaid:
            continue
        whose = [name for name, own in zip(names, remarks, strict=False) if (level, text) in own]
        log.log(level, "%s", f"in {joined(whose)}, {text}" if len(whose) < len(names) else text)


def _remarks(scenario: Scenario, changes: Sequence[Change]) -> list[tuple[int, str]]:
    """`wtmaint site` shows every note on a site. Other commands warn only of the guesses."""
    warnings = [*scenario.warnings(), *scenario.training.warnings(), *remarks_on_inputs(scenario)]
    for key, node in changes:
        if is_number(node.plain()) and (entry := replacing_entry(scenario, key)):
            warnings.append(
                f"`{key}` is drawn by `uncertain.{entry}`, so setting it changes only what "
                "policies assume. To fix its value, set that entry to null as well."
            )
    remarks = [(logging.WARNING, text) for text in warnings]
    for note in scenario.assumptions():
        remarks.append((logging.WARNING if note.assumed else logging.INFO, f"site: {note.text}"))
    return remarks


def _layers(root: Node, chain: list[Path], faults: list[Fault]) -> list[Node]:
    """The files that a scenario extends, the most distant first, and then the scenario itself."""
    if (parent := root.child("extends")) is None or parent.value is None:
        return [root.without("extends")]
    if not isinstance(parent.value, str):
        raise InputError("`extends` must be the name of one file or bundled scenario", parent.place)
    try:
        path = find_file(parent.value, parent.folder)
        defaults = read_yaml(path, faults)
    except InputError as error:
        raise error.named_at(parent.place) from None
    if path.resolve() in chain:
        loop = " -> ".join(shown(file) for file in [*chain, path.resolve()])
        raise InputError(f"`extends` goes round in a loop: {loop}", parent.place)
    if len(chain) >= limits.YAML_DEPTH:
        raise InputError(f"`extends` goes more than {limits.YAML_DEPTH} files deep", parent.place)
    return [*_layers(defaults, [*chain, path.resolve()], faults), root.without("extends")]


def _merged(layers: list[Node], references: References, faults: list[Fault]) -> Node:
    """A mapping merges with the one that it extends, even where that stands in a file."""
    with_model = next((layer for layer in reversed(layers) if layer.child("model")), layers[-1])
    layers = [with_dotted_keys(layer) for layer in layers]
    root = layers[0]
    for layer in layers[1:]:
        for key, node in layer.value.items():
            inherited = root.child(key)
            if isinstance(node.value, dict) and inherited and isinstance(inherited.value, str):
                root = references.opened(root, _schema_of(with_model, faults), key)
        root = layer.over(root)
    return root


def _schema_of(root: Node, earlier: Sequence[Fault] = ()) -> type[Scenario]:
    model = root.child("model")
    if model is None or model.value is None:
        hint = f"Add `model:` with one of {listing(MODELS)}."
        if misspelt := nearest("model", root.value.keys() - {"model"}):
            hint = (
                f"Is {quoted(misspelt)}, on line {root.value[misspelt].place.line}, meant to be it?"
            )
        fault = Fault("the key `model` is missing", root.place, hint)
    elif not isinstance(model.value, str) or model.value not in MODELS:
        name = str(model.plain())
        hint = f"{suggest(name, MODELS)} A plug-in's model needs its package installed."
        fault = Fault(f"unknown model {quoted(name)}", model.place, hint)
    else:
        return MODELS[model.value].schema
    raise InputError.of([*earlier, fault])
