"""Strict, frozen sections of a document, and pydantic's errors reworded for the user."""

from collections.abc import Iterator, Sequence
from typing import Annotated, Any, ClassVar, Self, TypeVar, get_args, get_origin

from pydantic import BaseModel, ConfigDict, PrivateAttr, ValidationError
from pydantic_core import ErrorDetails

from wtmaint.inputs.document import Node
from wtmaint.inputs.errors import Fault, InputError, nearest, quoted, refuse, suggest

Keys = Sequence[str | int]


class Section(BaseModel):
    """A mapping whose keys are all known, and whose values are never coerced."""

    model_config = ConfigDict(
        strict=True,
        frozen=True,
        extra="forbid",
        allow_inf_nan=False,
        use_attribute_docstrings=True,
        defer_build=True,
    )
    split_among: ClassVar[dict[str, str]] = {}
    """Keys whose amount the items of a list may give in parts, each with that list's key."""


class Drawable(Section):
    """A section that may be a draw of uncertain inputs, and then knows what it was drawn from."""

    _stated: Self | None = PrivateAttr(None)

    @property
    def stated(self) -> Self:
        """The section as the user wrote it. Whatever a policy knows must come from this."""
        return self._stated or self

    def remember(self, stated: Self) -> None:
        self._stated = stated


class ConflictError(ValueError):
    """Raised by a section's validator, to blame one of its keys."""

    def __init__(self, keys: Keys, problem: str, hint: str = "") -> None:
        super().__init__(problem)
        self.keys = tuple(keys)
        self.hint = hint

    def as_input_error(self, root: Node | None = None) -> InputError:
        """The same fault, with its line in the document from whose `root` the keys lead."""
        place = root.closest(self.keys).place if root else None
        return InputError(f"{_dotted(self.keys)} {self}", place, self.hint)


AnySection = TypeVar("AnySection", bound=Section)

_WANTS_A_NUMBER = ("float_type", "int_type", "float_parsing", "int_parsing")
_EXPECTED = {
    "bool_type": "true or false",
    "bool_parsing": "true or false",
    "float_parsing": "a number",
    "int_parsing": "a whole number",
    "int_from_float": "a whole number",
    "finite_number": "a finite number",
    "float_type": "a number",
    "int_type": "a whole number",
    "string_type": "text",
    "string_too_short": "some text",
    "string_too_long": "text of at most {max_length:,} characters",
    "tuple_type": "a list",
    "model_type": "a mapping of keys to values",
    "dict_type": "a mapping of keys to values",
    "greater_than": "more than {gt:,.15g}",
    "greater_than_equal": "at least {ge:,.15g}",
    "less_than": "less than {lt:,.15g}",
    "less_than_equal": "at most {le:,.15g}",
    "too_short": "a list of at least {min_length:,}",
    "too_long": "a list of at most {max_length:,}",
    "literal_error": "{expected}",
}


def check(node: Node, schema: type[AnySection], earlier: Sequence[Fault] = ()) -> AnySection:
    """The section that `node` describes, or an error with its faults and the `earlier` ones."""
    faults = [*earlier, *_unknown_null_keys(node, schema)]
    try:
        section = schema.model_validate(node.plain())
    except ValidationError as error:
        faults += _faults(error.errors(), node, schema)
        faults.sort(key=lambda f: (f.place.source, f.place.line or 0) if f.place else ("", 0))
        raise InputError.of(faults) from None
    refuse(faults)
    return section


def sections_in(annotation: Any) -> Iterator[type[Section]]:
    """The sections that a field's type mentions, through unions and lists."""
    if isinstance(annotation, type) and issubclass(annotation, Section):
        yield annotation
    for argument in get_args(annotation):
        yield from sections_in(argument)


def listed_section(annotation: Any) -> type[Section]:
    """The section of which a field's type takes many, in a list or by their names."""
    arguments = [annotation]
    while get_origin(argument := arguments.pop()) not in (tuple, dict):
        arguments += get_args(argument)
    return next(sections_in(argument))


def requirement(error: ErrorDetails) -> str:
    """What pydantic wanted of a value, in words that follow "must be"."""
    kind = error["type"]
    return _EXPECTED[kind].format(**error.get("ctx", {})) if kind in _EXPECTED else error["msg"]


def _faults(errors: list[ErrorDetails], root: Node, schema: type[Section]) -> Iterator[Fault]:
    # Tags such as `<number>` say which arm of a union was tried, and are no part of the key.
    located = [(tuple(k for k in e["loc"] if not _is_tag(k)), e) for e in errors]
    misspelt = {
        (*keys[:-1], nearest(str(keys[-1]), _valid_keys(schema, keys[:-1])))
        for keys, error in located
        if error["type"] == "extra_forbidden"
    }
    parents = {keys[:length] for keys, _ in located for length in range(len(keys))}
    for keys, error in located:
        kind = error["type"]
        context = error.get("ctx", {})
        place = root.closest(keys).place
        if kind == "extra_forbidden":
            yield _unknown_key(root, schema, keys)
        elif kind == "missing":
            if keys not in misspelt:  # A misspelt key is already reported as unknown.
                yield Fault(f"the key {_dotted(keys)} is missing", place, _meaning(schema, keys))
        elif isinstance(cause := context.get("error"), ConflictError):
            keys = (*keys, *cause.keys)
            yield Fault(
                f"{_dotted(keys) if keys else 'it'} {cause}", root.closest(keys).place, cause.hint
            )
        elif kind == "too_short" and keys in parents:
            continue  # The list is short only because its faulty items were not counted.
        else:
            wanted = requirement(error)
            problem = f"{_dotted(keys)} is {_described(error['input'])}, but must be {wanted}"
            yield Fault(problem.replace("Value error, ", ""), place, _remedy(error))


def _unknown_null_keys(root: Node, schema: type[Section]) -> Iterator[Fault]:
    """`plain` drops keys that are null, so pydantic never sees a misspelt one."""
    for keys in _null_keys(root):
        valid = _valid_keys(schema, keys[:-1])
        if valid and keys[-1] not in valid:
            yield _unknown_key(root, schema, keys)


def _null_keys(node: Node, keys: Keys = ()) -> Iterator[Keys]:
    if isinstance(node.value, list):
        for position, item in enumerate(node.value):
            yield from _null_keys(item, (*keys, position))
    elif isinstance(node.value, dict):
        for key, child in node.value.items():
            if child.value is None:
                yield (*keys, key)
            yield from _null_keys(child, (*keys, key))


def _unknown_key(root: Node, schema: type[Section], keys: Keys) -> Fault:
    word = str(keys[-1])
    valid = _valid_keys(schema, keys[:-1])
    with_units = [key for key in valid if key.startswith(f"{word}_")]
    if word.isdecimal():
        hint = "Write numbers with a decimal point, and with no comma between the thousands."
    elif len(with_units) > 1:
        hint = f"Give the full key: {', '.join(with_units[:-1])} or {with_units[-1]}."
    else:
        hint = suggest(word, valid)
    return Fault(f"unknown key {_dotted(keys)}", root.closest(keys).place, hint)


def _valid_keys(schema: type[Section], keys: Keys) -> dict[str, str]:
    """The keys allowed in the mapping at `keys`, each with its description."""
    sections = [schema]
    names_follow = False
    for key in keys:
        if names_follow:  # The key is the user's own name for an entry.
            names_follow = False
        elif isinstance(key, str):
            fields = [s.model_fields[key] for s in sections if key in s.model_fields]
            sections = [inner for field in fields for inner in sections_in(field.annotation)]
            names_follow = any(_is_mapping(field.annotation) for field in fields)
    sections = [] if names_follow else sections
    return {k: field.description or "" for s in sections for k, field in s.model_fields.items()}


def _is_mapping(annotation: Any) -> bool:
    """Whether a field's type is a mapping by the user's own names, which may be optional."""
    arguments = get_args(annotation)
    if get_origin(annotation) is Annotated or arguments[1:] == (type(None),):
        return _is_mapping(arguments[0])
    return get_origin(annotation) is dict


def _meaning(schema: type[Section], keys: Keys) -> str:
    return _valid_keys(schema, keys[:-1]).get(str(keys[-1]), "")


def _remedy(error: ErrorDetails) -> str:
    found = error["input"]
    if error["type"] == "literal_error" and isinstance(found, str):
        choices = error["ctx"]["expected"].replace(" or ", ", ").replace("'", "").split(", ")
        return suggest(found, choices) if nearest(found, choices) else ""
    if error["type"] in _WANTS_A_NUMBER and isinstance(found, str):
        return "Write a plain number, such as 1234.5, with no quotes, commas or unit."
    if error["type"] == "string_type" and isinstance(found, int | float):
        return "Put it in quotes."
    return ""


def _described(value: Any) -> str:
    if isinstance(value, dict):
        return "a mapping"
    if isinstance(value, tuple):
        return f"a list of {len(value):,}"
    if isinstance(value, str):
        return f"the text {quoted(value)}"
    return "empty" if value is None else str(value).lower()


def _dotted(keys: Keys) -> str:
    return quoted(".".join(map(str, keys)), most=100)


def _is_tag(key: str | int) -> bool:
    return key in ("<number>", "<list>", "<mapping>", "<text>")
