"""Write the manual's reference of the Python API from the docstrings in the source."""

import ast
import functools
import inspect
import re
import textwrap
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

import wtmaint
from wtmaint import authoring

ROOT = Path(__file__).parents[1]
PAGE = ROOT / "docs/api.md"
_WIDTH = 100


def page() -> str:
    return "\n\n".join(_paragraphs()) + "\n"


def _paragraphs() -> Iterator[str]:
    names = [name for name in wtmaint.__all__ if getattr(wtmaint, name).__name__ == name]
    functions = [name for name in names if name.islower()]
    yield "# Python API"
    yield "`make keys` writes this page from the docstrings. The examples follow `import wtmaint`."
    yield str(ast.get_docstring(_source("wtmaint.api")))
    yield ", ".join(f"[`{name}`](#{name})" for name in functions)
    yield "## Functions"
    for name in functions:
        yield from _function(_definition(getattr(wtmaint, name).__module__, name))
    yield "## Classes"
    for name in (name for name in names if name not in functions):
        yield from _class(_definition(getattr(wtmaint, name).__module__, name))
    yield from _class(_definition("wtmaint.api", "Options"))
    yield "## For authors of models"
    yield "`wtmaint.authoring` exports these names. [Add a model](add-a-model.md) shows their use."
    yield _table("name", dict(_authors_names()))


def _function(function: ast.FunctionDef) -> Iterator[str]:
    docstring = str(ast.get_docstring(function))
    summary, arguments, example = re.split(r"\n\n(?:Args|Example):\n", docstring)
    entries = re.split(r"\n(?=\S)", textwrap.dedent(arguments))
    meanings = dict(entry.split(": ", 1) for entry in entries)
    yield f"### `{function.name}`"
    yield f"```text\n{_signature(function)}\n```"
    yield summary
    yield _table("parameter", {_as_code(names): text for names, text in meanings.items()})
    yield f"```pycon\n{textwrap.dedent(example)}\n```"


def _signature(function: ast.FunctionDef) -> str:
    """Without the parameters' types, whose aliases mean nothing to a reader of the manual."""
    signature = inspect.signature(getattr(wtmaint, function.name))
    bare = [each.replace(annotation=each.empty) for each in signature.parameters.values()]
    line = f"wtmaint.{function.name}{inspect.Signature(bare)}"
    return textwrap.fill(line, _WIDTH, subsequent_indent="    ")


def _class(definition: ast.ClassDef) -> Iterator[str]:
    yield f"### `{definition.name}`"
    yield str(ast.get_docstring(definition))
    if attributes := _docstrings(definition, ast.AnnAssign):
        yield _table("name", {_as_code(name): text for name, text in attributes.items()})


def _authors_names() -> Iterator[tuple[str, str]]:
    """Each with a link to its file, and the first paragraph of its docstring."""
    imports = ast.walk(_source(authoring.__name__))
    for statement in (node for node in imports if isinstance(node, ast.ImportFrom)):
        module = str(statement.module)
        for name in (alias.name for alias in statement.names if alias.name in authoring.__all__):
            docstring = _docstrings(_source(module), ast.stmt).get(name) or _borrowed(name)
            yield f"[`{name}`](../{_path(module)})", docstring.partition("\n\n")[0]


def _borrowed(name: str) -> str:
    """For a name without a docstring, which must wrap a function or be a kind of array."""
    value = getattr(authoring, name)
    if hasattr(value, "__wrapped__"):
        return str(inspect.getdoc(value))
    if value == authoring.Array:
        return "A NumPy array of any type."
    for scalar in (np.bool_, np.float64, np.int64, np.uint64):
        if value == NDArray[scalar]:
            return f"A NumPy array of `{scalar.__name__}`."
    raise ValueError(f"`{name}` needs a docstring")


def _docstrings(scope: ast.Module | ast.ClassDef, kind: type[ast.stmt]) -> dict[str, str]:
    """Of the definitions of that kind. An assignment's docstring is the string below it."""
    found = {}
    for node, below in pairwise([*scope.body, None]):
        match node if isinstance(node, kind) else None, below:
            case ast.FunctionDef(name=name) | ast.ClassDef(name=name), _:
                found[name] = ast.get_docstring(node) or ""
            case (
                ast.Assign(targets=[ast.Name(id=name)]) | ast.AnnAssign(target=ast.Name(id=name)),
                ast.Expr(value=ast.Constant(value=str(text))),
            ):
                found[name] = inspect.cleandoc(text)
    return found


def _table(title: str, meanings: dict[str, str]) -> str:
    rows = [f"| {name} | {' '.join(text.split())} |" for name, text in meanings.items()]
    return "\n".join([f"| {title} | meaning |", "|---|---|", *rows])


def _as_code(names: str) -> str:
    return ", ".join(f"`{name}`" for name in names.split(", "))


def _definition(module: str, name: str) -> ast.FunctionDef | ast.ClassDef:
    return next(node for node in _source(module).body if getattr(node, "name", None) == name)


@functools.cache
def _source(module: str) -> ast.Module:
    return ast.parse((ROOT / _path(module)).read_text("utf-8"))


def _path(module: str) -> str:
    return f"{module.replace('.', '/')}.py"


if __name__ == "__main__":
    PAGE.write_text(page(), "utf-8")
