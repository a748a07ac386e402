"""Write the manual's page of keys and the JSON Schema, both from the scenarios' classes."""

import json
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any, Literal, get_args, get_origin

from pydantic.fields import FieldInfo
from pydantic.json_schema import models_json_schema

import wtmaint
from wtmaint.engine.scenario import Scenario
from wtmaint.engine.training import ALGORITHMS, Training
from wtmaint.inputs.fields import Cosine
from wtmaint.inputs.schema import Section, sections_in
from wtmaint.lifetimes.weibull import Lifetime, Likelihood
from wtmaint.models import MODELS
from wtmaint.sites.filekeys import DataFile
from wtmaint.sites.section import Site

ROOT = Path(__file__).parents[1]
_DESCRIBED_ONCE = (Site, DataFile, Lifetime, Cosine, Likelihood)
_BOUNDS = {"ge": "minimum", "le": "maximum", "gt": "exclusiveMinimum", "lt": "exclusiveMaximum"}
_INTRODUCTION = """\
# Scenario keys

`make keys` writes this page from the classes that check a scenario. In a key, `N` is an item's
position or name. A key with no default must be given, if the mapping that holds it is.
[Scenarios](scenarios.md) says how lifetimes, seasonal amounts and tables are written.
"""


def files() -> dict[Path, str]:
    return {
        ROOT / "docs/keys.md": "\n".join(page()),
        ROOT / "wtmaint/scenario.schema.json": _laid_out(schema()) + "\n",
    }


def page() -> Iterator[str]:
    yield _INTRODUCTION
    shared = {key: field for key, field in Scenario.model_fields.items() if key != "training"}
    yield from _table("Every model", _rows(shared))
    for name, model in MODELS.built_in().items():
        own = _added(model.schema, Scenario)
        (training,) = sections_in(model.schema.model_fields["training"].annotation)
        aids = _rows(_added(training, Training), "training.")
        yield from _table(name, [*_rows(own), *aids], f"[{model.question}](models/{name}.md)\n")
    yield from _table("site", _rows(Site.model_fields))
    remark = "In `weather` and `price_per_mwh`, a mapping of these keys may stand for a path.\n"
    yield from _table("A site's file", _rows(DataFile.model_fields, nested=False), remark)
    yield from _table("training", _rows(Training.model_fields))
    yield "The models change these defaults. Some follow from the scenario, here the example's.\n"
    yield "| example | learner | settings |\n|---|---|---|"
    for model in MODELS.built_in().values():
        for algo in ALGORITHMS:
            if algo == "search" and not model.schema.has_corrections:
                continue
            changed = wtmaint.load(model.example).training_defaults(algo)
            settings = ", ".join(f"`{key}: {_spelt(value)}`" for key, value in changed.items())
            yield f"| `{model.example}` | {algo} | {settings} |"
    yield ""


def _added(section: type[Section], base: type[Section]) -> dict[str, FieldInfo]:
    """The keys that are new, or that have another default."""
    return {
        key: field
        for key, field in section.model_fields.items()
        if key not in base.model_fields
        or (key not in ("model", "training") and field.default != base.model_fields[key].default)
    }


def _table(title: str, rows: Iterable[str], *remarks: str) -> Iterator[str]:
    yield from (f"## {title}\n", *remarks, "| key | meaning | default |\n|---|---|---|", *rows, "")


def _rows(fields: dict[str, FieldInfo], prefix: str = "", nested: bool = True) -> Iterator[str]:
    for key, field in fields.items():
        meaning = " ".join((field.description or "").split())
        words = list(_words(field.annotation))
        if len(words) > 1 and not all(f"`{word}`" in meaning for word in words):
            meaning += f" One of {', '.join(f'`{word}`' for word in words)}."
        yield f"| `{prefix}{key}` | {meaning} | {_default(field)} |"
        for inner in dict.fromkeys(sections_in(field.annotation)):
            if nested and inner not in _DESCRIBED_ONCE:
                item = "N." * _is_collection(field.annotation, inner)
                yield from _rows(inner.model_fields, f"{prefix}{key}.{item}")


def _default(field: FieldInfo) -> str:
    if field.is_required():
        return ""
    if isinstance(field.default, Section):
        return "below"
    return "none" if field.default is None else f"`{_spelt(field.default)}`"


def _words(annotation: Any) -> Iterator[str]:
    for argument in get_args(annotation):
        yield from [argument] if get_origin(annotation) is Literal else _words(argument)


def _is_collection(annotation: Any, of: type[Section]) -> bool:
    if get_origin(annotation) in (tuple, dict):
        return of in sections_in(annotation)
    return any(_is_collection(argument, of) for argument in get_args(annotation))


def _spelt(value: Any) -> str:
    if isinstance(value, str):
        return value
    return f"{value:.7g}" if isinstance(value, float) else json.dumps(value)


def schema() -> dict[str, Any]:
    """What one file may hold. It requires no key, since `extends` may bring any."""
    mode: Literal["validation"] = "validation"
    references, whole = models_json_schema(
        [(model.schema, mode) for model in MODELS.built_in().values()]
    )
    sections, text = _tidied(whole["$defs"]), {"type": "string"}
    fitted = {"fit": "A `fit` run, from which to take the law.", "component": "Which of its laws."}
    sections["Lifetime"]["properties"] |= {k: text | {"description": v} for k, v in fitted.items()}
    for model in MODELS.built_in().values():
        keys = sections[model.schema.__name__]["properties"]
        keys["extends"] = text | {"description": "A file or a bundled name with the defaults."}
        for key in ("site", *model.schema.tables):
            if key in keys:
                keys[key] = _or(keys[key], text)
    for section in sections.values():
        keys = section["properties"]
        section["properties"] = {key: _or(keys[key], {"type": "null"}) for key in keys}
    by_model = {name: references[model.schema, mode] for name, model in MODELS.built_in().items()}
    return {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "title": "A wtmaint scenario",
        "type": "object",
        "properties": {"model": {"enum": list(MODELS.built_in())}},
        "allOf": [
            {"if": {"required": ["model"], "properties": {"model": {"const": name}}}, "then": keys}
            for name, keys in by_model.items()
        ],
        "if": {"required": ["model"]},
        "else": {"required": ["extends"], "anyOf": list(by_model.values())},
        "$defs": sections,
    }


def _laid_out(node: Any, depth: int = 0) -> str:
    """JSON with a line for each key of a scenario."""
    if depth == 4 or not isinstance(node, dict):
        return json.dumps(node)
    lines = [f"{' ' * depth} {json.dumps(k)}: {_laid_out(v, depth + 1)}" for k, v in node.items()]
    return "{\n" + ",\n".join(lines) + f"\n{' ' * depth}}}"


def _or(field: dict[str, Any], other: dict[str, Any]) -> dict[str, Any]:
    notes = {key: field[key] for key in ("description", "default") if key in field}
    rest = {key: value for key, value in field.items() if key not in notes}
    options = rest["anyOf"] if rest.keys() == {"anyOf"} else [rest]
    return notes | {"anyOf": options + [other] * (other not in options)}


def _tidied(node: Any) -> Any:
    """Without titles and required keys, and with every bound under its standard name."""
    if isinstance(node, list):
        return [_tidied(item) for item in node]
    if not isinstance(node, dict):
        return node
    dropped = {"title", "required", *_BOUNDS, *["default"] * isinstance(node.get("default"), dict)}
    kept = {key: _tidied(value) for key, value in node.items() if key not in dropped}
    return kept | {name: node[key] for key, name in _BOUNDS.items() if key in node}


if __name__ == "__main__":
    for path, content in files().items():
        path.write_text(content, "utf-8")
