"""Write files that appear whole or not at all, even across a power cut."""

import contextlib
import json
import os
from collections.abc import Iterator
from pathlib import Path
from typing import IO, Any

PARTIAL = ".partial"


@contextlib.contextmanager
def whole_file(path: Path) -> Iterator[IO[bytes]]:
    """Write beside `path`, flush to disk, and only then take its name."""
    path.parent.mkdir(exist_ok=True)
    partial = path.with_name(f".{path.name}.{os.getpid()}{PARTIAL}")
    try:
        with partial.open("wb") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        partial.replace(path)
    except OSError as error:
        raise OSError(error.errno, error.strerror or str(error), str(path)) from error
    finally:
        with contextlib.suppress(OSError):
            partial.unlink()


def write_bytes(path: Path, content: bytes) -> None:
    with whole_file(path) as file:
        file.write(content)


def _as_text(value: Any) -> str:
    """Paths, and what else the Python API may be given, for the record."""
    return getattr(value, "__name__", None) or str(value)


def write_json(path: Path, values: Any) -> None:
    write_bytes(path, (json.dumps(values, indent=2, default=_as_text) + "\n").encode())
