"""Find and replace the values of a checked section, by dotted keys in which `*` is every item."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, get_args

from wtmaint.inputs.document import Node, split_key
from wtmaint.inputs.errors import InputError, Place, quoted, suggest
from wtmaint.inputs.fields import ESTIMATE, NO_ESTIMATE, Cosine
from wtmaint.inputs.schema import Drawable, Section, check

KeyPath = tuple[str | int, ...]
"""The keys and the positions that lead to a value."""


def is_number(value: Any) -> bool:
    return type(value) in (int, float)


def children(value: Any) -> dict[str | int, Any]:
    if isinstance(value, tuple):
        return dict(enumerate(value))
    return dict(value) if isinstance(value, Section | dict) else {}


def value_at(root: Any, path: KeyPath) -> Any:
    for key in path:
        root = getattr(root, str(key)) if isinstance(root, Section) else root[key]
    return root


def dotted(root: Any, path: KeyPath) -> str:
    """The key as a user writes it, with a list's items by their names."""
    names = []
    for key in path:
        names.append(_names(root)[key])
        root = value_at(root, (key,))
    return ".".join(names)


def find(root: Section, key: str, in_parts: bool = False) -> tuple[list[KeyPath], list[KeyPath]]:
    """The paths of the values that a key names, and of the items of a `*` that lack the value.

    With `in_parts`, a key names the parts of an amount that is split, as hours are among phases.
    """
    found: list[KeyPath] = []
    lacking: list[KeyPath] = []
    errors = []

    def descend(value: Any, path: KeyPath, parts: Sequence[str], item: KeyPath) -> None:
        """`item` is where the last `*` led."""
        if value is None:
            lacking.append(item)
            errors.append(InputError(f"`{dotted(root, path)}` has no value", hint="Give it one."))
        elif not parts:
            found.append(path)
        elif in_parts and (pieces := _parts_of(value, parts)):
            found.extend((*path, *piece) for piece in pieces)
        elif parts[0] == "*" and children(value):
            for step, child in children(value).items():
                descend(child, (*path, step), parts[1:], (*path, step))
        else:
            names = {name: step for step, name in _names(value).items()}
            steps = names | {str(step): step for step in children(value)}
            for count in range(len(parts), 0, -1):  # A name may hold dots.
                if (name := ".".join(parts[:count])) in steps:
                    step = steps[name]
                    return descend(children(value)[step], (*path, step), parts[count:], item)
            lacking.append(item)
            problem = f"{quoted(dotted(root, path)) if path else 'the scenario'} has no "
            errors.append(InputError(problem + quoted(parts[0]), hint=suggest(parts[0], names)))
        return None

    descend(root, (), split_key(key), ())
    if not found:
        raise errors[0]
    return found, lacking


def estimates(value: Any, path: KeyPath = (), is_marked: bool = False) -> Iterator[KeyPath]:
    """The rates, times and prices that are not 0. A seasonal amount counts as one."""
    if isinstance(value, Cosine):
        yield from [path] if is_marked and value.mean else []
    elif isinstance(value, Section):
        for key, field in type(value).model_fields.items():
            marks = [*field.metadata, *_marks(field.annotation)]
            if NO_ESTIMATE not in marks:
                yield from estimates(getattr(value, key), (*path, key), ESTIMATE in marks)
    elif is_number(value) or (isinstance(value, tuple) and all(map(is_number, value))):
        numbers = value if isinstance(value, tuple) else (value,)
        yield from [path] if is_marked and any(numbers) else []
    else:
        for step, child in children(value).items():
            yield from estimates(child, (*path, step), is_marked)


def replaced(value: Any, changes: Mapping[KeyPath, Any], where: str = "") -> Any:
    """A copy with other values at these paths. Each section that changes is checked again."""
    if () in changes:
        return changes[()]
    by_step: dict[str | int, dict[KeyPath, Any]] = defaultdict(dict)
    for path, new in changes.items():
        by_step[path[0]][path[1:]] = new
    items = children(value)
    names = _names(value)
    for step, deeper in by_step.items():
        name = ".".join(filter(None, [where, names[step]]))
        items[step] = replaced(items[step], deeper, name)
    if not isinstance(value, Section):
        return tuple(items.values()) if isinstance(value, tuple) else items
    given = {key: items[key] for key in items if key in value.model_fields_set or key in by_step}
    section = check(Node.wrap(given, Place(f"in `{where}`" if where else "")), type(value))
    if isinstance(section, Drawable) and isinstance(value, Drawable):
        section.remember(value.stated)
    return section


def _parts_of(value: Any, keys: Sequence[str]) -> list[KeyPath]:
    """The paths, from a section, to the parts of the amount that one key would give as a whole."""
    if not (isinstance(value, Section) and len(keys) == 1 and keys[0] in value.split_among):
        return []
    listed = value.split_among[keys[0]]
    items = children(getattr(value, listed)).items()
    return [(listed, step, keys[0]) for step, item in items if getattr(item, keys[0]) is not None]


def _names(value: Any) -> dict[str | int, str]:
    """What each child is called. A list's item goes by its `name`, if that leaves no doubt."""
    names = {step: str(step) for step in children(value)}
    if isinstance(value, tuple):
        own = [getattr(item, "name", None) or "" for item in value]
        counts = Counter(own)
        names |= {k: n for k, n in enumerate(own) if n and counts[n] == 1 and not n.isdecimal()}
    return names


def _marks(annotation: Any) -> Iterator[Any]:
    """All that a type is annotated with, at any depth."""
    for argument in get_args(annotation):
        yield argument
        yield from _marks(argument)
