"""Arrays and JSON in one `.npz` file, with no pickle in it."""

import io
import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from wtmaint.inputs.errors import InputError, Place
from wtmaint.inputs.files import read_bytes, shown
from wtmaint.numerics.arrays import Array
from wtmaint.output.atomic import whole_file

_FACTS = "facts.json"
_LIMIT = 100_000_000_000


def write_archive(
    path: Path, facts: Mapping[str, Any], arrays: Mapping[str, Array], compress: bool = False
) -> None:
    entries = {**arrays, _FACTS: np.array(json.dumps(facts))} if facts else arrays
    with whole_file(path) as file:
        (np.savez_compressed if compress else np.savez)(file, allow_pickle=False, **entries)


def read_archive(path: Path) -> tuple[dict[str, Any], dict[str, Array]]:
    content = read_bytes(path, _LIMIT)
    try:
        with np.load(io.BytesIO(content), allow_pickle=False) as archive:
            arrays = dict(archive)
        return json.loads(str(arrays.pop(_FACTS, "{}"))), arrays
    except Exception as error:  # The zip, zlib and NumPy readers each have errors of their own.
        raise InputError("the file is damaged", Place(shown(path))) from error
