"""YAML as users expect it: the scalars of version 1.2, no duplicate keys, bounded size.

PyYAML's own loader reads `1e-4` as text, `no` as false and `010` as 8, and keeps the last of
two equal keys. So only its parser is used, and the tree is built here.
"""

import re
from dataclasses import replace
from pathlib import Path
from typing import Any

import yaml

from wtmaint.inputs import limits
from wtmaint.inputs.document import Node
from wtmaint.inputs.errors import Fault, InputError, Place, quoted, refuse
from wtmaint.inputs.files import decode, read_bytes, shown

_LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_INTEGER = re.compile(r"[-+]?[0-9]{1,100}")
_FLOAT = re.compile(r"[-+]?(\.[0-9]+|[0-9]+(\.[0-9]*)?)([eE][-+]?[0-9]+)?")
_WORDS: dict[str, Any] = {
    **dict.fromkeys(["", "~", "null"]),
    "true": True,
    "false": False,
    ".nan": float("nan"),
    ".inf": float("inf"),
    "+.inf": float("inf"),
    "-.inf": float("-inf"),
}


def read_yaml(path: Path, faults: list[Fault]) -> Node:
    """A file's mapping. Duplicate keys go to `faults`, to be reported with the file's others."""
    place = Place(shown(path))
    text = decode(read_bytes(path, limits.YAML_BYTES), place)
    root = _Builder(place, path.parent, faults, numbered=True).build(text)
    if root.value is None:
        raise InputError("the file is empty", place)
    if not isinstance(root.value, dict):
        raise InputError("expected a mapping, with lines such as `key: value`", root.place)
    return replace(root, place=place)


def parse_value(text: str, place: Place) -> Node:
    """The value of a flag such as `--set`."""
    faults: list[Fault] = []
    node = _Builder(place, Path(), faults, numbered=False).build(text)
    refuse(faults)
    return node


def scalar(text: str) -> Any:
    """What an unquoted word means."""
    if _INTEGER.fullmatch(text):
        return int(text)
    if _FLOAT.fullmatch(text):
        return float(text)
    return _WORDS.get(text.lower(), text)


def to_yaml(values: Any, one_line: bool = False) -> str:
    """Text that `read_yaml` reads back as the same values."""
    text: str = yaml.dump(
        values,
        Dumper=_Dumper,
        allow_unicode=True,
        sort_keys=False,
        default_flow_style=one_line or None,
        width=10**9 if one_line else 100,
    )
    return text.strip() if one_line else text


class _Dumper(yaml.SafeDumper):
    def represent_text(self, text: str) -> yaml.ScalarNode:
        style = None if isinstance(scalar(text), str) else "'"
        return self.represent_scalar("tag:yaml.org,2002:str", text, style=style)


_Dumper.add_representer(str, _Dumper.represent_text)


class _Builder:
    """Builds nodes from the parser's events, counting what aliases would expand to."""

    def __init__(self, origin: Place, folder: Path, faults: list[Fault], numbered: bool) -> None:
        self.origin = origin
        self.folder = folder
        self.faults = faults
        self.numbered = numbered
        self.anchors: dict[str, tuple[Node, int, int]] = {}
        """Each anchor's node, with the number of values and of levels that it holds."""
        self.values = 0
        self.deepest = 0

    def build(self, text: str) -> Node:
        self.events = yaml.parse(text, Loader=_LOADER)
        roots: list[Node] = []
        try:
            for event in self.events:
                if isinstance(event, yaml.NodeEvent):
                    roots.append(self.node(event, 0))
        except yaml.MarkedYAMLError as error:
            raise self.syntax_error(error, text) from None
        except (yaml.YAMLError, UnicodeError):
            raise InputError("not valid YAML: it holds a control character", self.origin) from None
        roots = [root for root in roots if root.value is not None]
        if len(roots) > 1:
            raise InputError("a second YAML document starts here; keep one", roots[1].place)
        return roots[0] if roots else Node(None, self.origin)

    def node(self, event: Any, depth: int) -> Node:
        place = self.place(event.start_mark)
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self.anchors:
                raise InputError(f"the alias `*{event.anchor}` has no finished anchor", place)
            node, values, levels = self.anchors[event.anchor]
            self.count(values, depth + levels, place)
            return node
        if event.tag not in (None, "!", "tag:yaml.org,2002:str"):
            raise InputError(f"the YAML tag {quoted(event.tag)} is not allowed", place)

        values_before = self.values
        deepest_before = self.deepest
        self.deepest = 0
        self.count(1, depth, place)
        if isinstance(event, yaml.ScalarEvent):
            value = event.value if event.style or event.tag else scalar(event.value)
        elif isinstance(event, yaml.SequenceStartEvent):
            value = self.children(depth + 1)
        else:
            value = self.mapping(self.children(depth + 1))
        node = Node(value, place, self.folder)
        if event.anchor:
            self.anchors[event.anchor] = (node, self.values - values_before, self.deepest - depth)
        self.deepest = max(self.deepest, deepest_before)
        return node

    def children(self, depth: int) -> list[Node]:
        nodes = []
        while not isinstance(event := next(self.events), yaml.CollectionEndEvent):
            nodes.append(self.node(event, depth))
        return nodes

    def mapping(self, nodes: list[Node]) -> dict[str, Node]:
        merged: dict[str, Node] = {}
        own: dict[str, Node] = {}
        for key, node in zip(nodes[::2], nodes[1::2], strict=True):
            if isinstance(key.value, list | dict):
                raise InputError("a key must be a single word", key.place, "Quote the value.")
            name = str(key.value)
            if name == "<<":
                for source in node.value if isinstance(node.value, list) else [node]:
                    if not isinstance(source.value, dict):
                        raise InputError("`<<` takes the alias of a mapping", key.place)
                    merged = source.value | merged
            elif name in own:
                first = own[name].place.line
                hint = f"It is also on line {first}; keep one." if first else "Keep one."
                self.faults.append(Fault(f"duplicate key {quoted(name)}", key.place, hint))
            else:
                own[name] = replace(node, place=key.place)
        return merged | own

    def count(self, values: int, depth: int, place: Place) -> None:
        """Add values at a depth to the totals, and refuse what passes the limits."""
        self.values += values
        self.deepest = max(self.deepest, depth)
        if self.values > limits.YAML_VALUES:
            raise InputError(f"more than the limit of {limits.YAML_VALUES:,} values", place)
        if depth > limits.YAML_DEPTH:
            raise InputError(f"nested deeper than the limit of {limits.YAML_DEPTH} levels", place)

    def place(self, mark: Any) -> Place:
        return replace(self.origin, line=mark.line + 1) if self.numbered and mark else self.origin

    def syntax_error(self, error: yaml.MarkedYAMLError, text: str) -> InputError:
        mark, start = error.problem_mark, error.context_mark
        lines = text.splitlines()[: mark.line + 1] if mark else []
        line = lines[-1] if lines else ""
        hint = ""
        if "\t" in line:
            hint = "Indent with spaces, not tabs."
        elif line.startswith("```"):
            hint = "Remove the lines of backticks."
        elif any("\N{NO-BREAK SPACE}" in near for near in lines[-2:]):
            hint = "Replace the no-break spaces on this line or the one before with plain ones."
        elif '"' in line and "\\" in line:
            hint = "Write a Windows path in single quotes, or with forward slashes."
        elif self.numbered and start and mark and start.line != mark.line:
            hint = f"Check the brackets, quotes and indentation from line {start.line + 1} on."
        return InputError(f"not valid YAML: {error.problem}", self.place(mark), hint)
