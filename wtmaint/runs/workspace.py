"""Notes that a run keeps for `--resume`, as JSON with a checksum."""

import hashlib
import json
from pathlib import Path
from typing import Any

from wtmaint.output.atomic import write_json

_CHECKSUM = "kept sha256"
_VALUES = "kept values"


def keep(path: Path, values: Any) -> None:
    write_json(path, {_CHECKSUM: _checksum(values), _VALUES: values})


def recall(path: Path) -> Any:
    """What was kept, or None if the file is missing or damaged, so that the work is redone."""
    try:
        kept = json.loads(path.read_bytes())
    except (OSError, ValueError):
        return None
    if not isinstance(kept, dict) or kept.keys().isdisjoint({_CHECKSUM, _VALUES}):
        return kept  # Release 0.1 wrote the bare values.
    values = kept.get(_VALUES)
    return values if kept.get(_CHECKSUM) == _checksum(values) else None


def _checksum(values: Any) -> str:
    return hashlib.sha256(json.dumps(values).encode()).hexdigest()
