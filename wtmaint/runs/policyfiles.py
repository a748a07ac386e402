"""A learned or solved policy as `policy.json` and `policy.npz`."""

import hashlib
import json
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal

from wtmaint.inputs.document import Node
from wtmaint.inputs.errors import InputError, Place
from wtmaint.inputs.files import read_bytes, shown
from wtmaint.inputs.schema import Section, check
from wtmaint.numerics.arrays import Array
from wtmaint.output.archive import read_archive, write_archive
from wtmaint.output.atomic import write_json


class PolicyFacts(Section):
    """The contents of `policy.json`."""

    format: Literal[1] = 1
    model: str
    kind: Literal["rule", "table", "network", "correction"]
    policy: str
    """Its spelling, which for a rule is all that is needed."""
    shapes: dict[str, int] = {}  # noqa: RUF012 (pydantic copies defaults)
    """What a scenario must share with the one that it came from."""
    teacher: str = ""
    """The spelling of the rule that a network corrects."""
    activation: str = ""
    scales: dict[str, float] = {}  # noqa: RUF012
    training: dict[str, Any] = {}  # noqa: RUF012
    """The settings that a network was trained with, for the record."""
    arrays_sha256: str = ""


@dataclass(frozen=True)
class SavedPolicy:
    facts: PolicyFacts
    arrays: dict[str, Array] = field(default_factory=dict)

    def write(self, folder: Path) -> None:
        folder.mkdir(parents=True, exist_ok=True)
        write_archive(folder / "policy.npz", {}, self.arrays, compress=True)
        facts = self.facts.model_dump(mode="json") | {"arrays_sha256": _digest(self.arrays)}
        write_json(folder / "policy.json", facts)


def read_policy(folder: Path) -> SavedPolicy:
    path = folder / "policy.json"
    place = Place(shown(path))
    if not path.exists():
        hint = "Name the folder of a `train` or `solve` run."
        raise InputError("the run holds no policy.json", Place(shown(folder)), hint)
    content = read_bytes(path, 10_000_000)
    try:
        facts = check(Node.wrap(dict(json.loads(content)), place), PolicyFacts)
    except (ValueError, TypeError, RecursionError):
        raise InputError("the file is damaged, or from a newer wtmaint", place) from None
    _, arrays = read_archive(folder / "policy.npz")
    if _digest(arrays) != facts.arrays_sha256:
        raise InputError("the file is damaged: policy.npz is not the one written with it", place)
    return SavedPolicy(facts, arrays)


def _digest(arrays: dict[str, Array]) -> str:
    digest = hashlib.sha256()
    for name, array in sorted(arrays.items()):
        digest.update(f"{name} {array.dtype.str} {array.shape}".encode() + array.tobytes())
    return digest.hexdigest()
