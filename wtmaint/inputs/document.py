"""A tree of values that remembers where each was written, so that errors can point there."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from wtmaint.inputs.errors import InputError, Place, quoted, suggest


@dataclass(frozen=True)
class Node:
    """A scalar, a list of nodes or a dict of nodes. Paths in it are relative to `folder`."""

    value: Any
    place: Place
    folder: Path = field(default_factory=Path)

    @classmethod
    def wrap(cls, value: Any, place: Place) -> Node:
        """A tree from plain Python or NumPy values."""
        if hasattr(value, "tolist"):
            value = value.tolist()
        if isinstance(value, Mapping):
            return cls({str(key): cls.wrap(item, place) for key, item in value.items()}, place)
        if isinstance(value, list | tuple):
            return cls([cls.wrap(item, place) for item in value], place)
        return cls(os.fspath(value) if isinstance(value, os.PathLike) else value, place)

    def plain(self) -> Any:
        """The values alone. Lists become tuples, and keys set to null are left out."""
        if isinstance(self.value, dict):
            return {k: node.plain() for k, node in self.value.items() if node.value is not None}
        if isinstance(self.value, list):
            return tuple(node.plain() for node in self.value)
        return self.value

    def child(self, key: str | int) -> Node | None:
        """The node under a mapping's key or at a list's position, if there is one."""
        found: Node | None = None
        if isinstance(self.value, dict):
            found = self.value.get(key)
        elif isinstance(self.value, list) and isinstance(key, int) and key < len(self.value):
            found = self.value[key]
        return found

    def closest(self, keys: Iterable[str | int]) -> Node:
        """The node at `keys`, or as far towards it as the tree goes."""
        node = self
        for key in keys:
            if (deeper := node.child(key)) is None:
                break
            node = deeper
        return node

    def with_child(self, key: str, node: Node) -> Node:
        """A copy of a mapping with `node` under `key`."""
        return replace(self, value={**self.value, key: node})

    def without(self, key: str) -> Node:
        """A copy of a mapping without `key`."""
        return replace(self, value={k: node for k, node in self.value.items() if k != key})

    def over(self, defaults: Node) -> Node:
        """These values on top of `defaults`. Mappings merge; anything else replaces."""
        if not (isinstance(self.value, dict) and isinstance(defaults.value, dict)):
            return self
        merged = dict(defaults.value)
        for key, node in self.value.items():
            merged[key] = node.over(merged[key]) if key in merged else node
        return replace(self, value=merged)

    def assign(self, keys: list[str], node: Node) -> Node:
        """A copy with `node` at `keys`. A list item goes by its position or by its `name`."""
        if not keys:
            return node
        key, rest = self._first_key(keys)
        if not key:
            raise InputError("the key has an empty part", node.place, "Remove the stray dot.")
        if isinstance(self.value, list):
            items = list(self.value)
            position = self._position(key, node.place)
            items[position] = items[position].assign(rest, node)
            return replace(self, value=items)
        if self.value is None:
            return Node({}, node.place).assign(keys, node)
        if not isinstance(self.value, dict):
            raise InputError(
                f"cannot set {quoted(key)} inside the single value {quoted(str(self.value))}",
                node.place,
                "Set the whole value instead, as in KEY={a: 1, b: 2}.",
            )
        return self.with_child(key, (self.child(key) or Node(None, node.place)).assign(rest, node))

    def _first_key(self, keys: list[str]) -> tuple[str, list[str]]:
        """The first key and the rest. A name with dots, such as `No. 1`, is joined up again."""
        names = self.value if isinstance(self.value, dict) else self._item_names()
        for count in range(len(keys), 1, -1):
            if (name := ".".join(keys[:count])) in names:
                return name, keys[count:]
        return keys[0], keys[1:]

    def _item_names(self) -> dict[str, int]:
        """The position of each item of a list that has a name."""
        items = self.value if isinstance(self.value, list) else []
        names = (item.child("name") for item in items)
        return {str(name.value): position for position, name in enumerate(names) if name}

    def _position(self, key: str, place: Place) -> int:
        if key.isdecimal() and len(key) < 10 and int(key) < len(self.value):
            return int(key)
        names = self._item_names()
        if key in names:
            return names[key]
        hint = f"The list has {len(self.value)}, counted from 0. {suggest(key, names)}"
        raise InputError(f"the list has no item {quoted(key)}", place, hint.strip())


def split_key(dotted: str) -> list[str]:
    """The parts of a key such as `vessels."No. 1".count`. Quotes keep a part's own dots."""
    parts = re.findall(r"""(?:"([^"]*)"|'([^']*)'|([^.]*))\.""", f"{dotted}.")
    return ["".join(spellings) for spellings in parts]
