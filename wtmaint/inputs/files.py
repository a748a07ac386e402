"""Read a user's file as bytes or text, and remember what was read."""

import contextlib
import hashlib
import math
import os
from collections.abc import Iterator
from contextvars import ContextVar
from pathlib import Path

import charset_normalizer

from wtmaint.inputs.errors import InputError, Place, nearest

_PACKAGE = Path(__file__).resolve().parents[1]
# A wheel holds the bundled files inside the package; a checkout, beside it.
BUNDLED = _PACKAGE / "configs" if (_PACKAGE / "configs").is_dir() else _PACKAGE.parent / "configs"

_hashes: ContextVar[dict[str, str] | None] = ContextVar("hashes", default=None)
_ENCODINGS = ["ascii", "utf_8", "cp1252", "utf_16", "utf_16_le", "utf_16_be"]
_DOS_END_OF_FILE = "\x1a"


@contextlib.contextmanager
def recording_inputs() -> Iterator[dict[str, str]]:
    """Collect the SHA-256 of every file read inside the block, by its path."""
    hashes: dict[str, str] = {}
    outer = _hashes.get()
    token = _hashes.set(hashes)
    try:
        yield hashes
    finally:
        _hashes.reset(token)
        if outer is not None:
            outer.update(hashes)


def read_bytes(path: Path, limit: int, is_input: bool = True) -> bytes:
    """The whole of a file that is no larger than `limit`. Only an input's hash is recorded."""
    place = Place(shown(path))
    too_large = InputError(f"the file is larger than the limit of {size_in_words(limit)}", place)
    try:
        if path.stat().st_size > limit:
            raise too_large
        if path.is_char_device():
            raise InputError("this is a device, not a file", place)
        with path.open("rb") as file:
            content = file.read() if path.is_file() else file.read(limit + 1)
    except FileNotFoundError:
        raise InputError("no such file", place, _similar_file(path)) from None
    except IsADirectoryError:
        raise InputError("this is a folder, not a file", place) from None
    except OSError as error:
        raise InputError(f"cannot read the file: {error.strerror}", place) from None
    if len(content) > limit:
        raise too_large
    if is_input and (hashes := _hashes.get()) is not None:
        hashes[_identity(path)] = hashlib.sha256(content).hexdigest()
    return content


def decode(content: bytes, place: Place) -> str:
    """The text of a user's file in UTF-8, UTF-16 or Windows-1252. A binary file is refused."""
    # The library's own score takes a short table of signs and digits for noise, so it is not used.
    matches = charset_normalizer.from_bytes(content, cp_isolation=_ENCODINGS, threshold=math.inf)
    if not matches:
        raise InputError("this is a binary file, not text", place, "Save it as UTF-8 text.")
    text = str(min(matches, key=_rank)).rstrip(_DOS_END_OF_FILE)
    if "\0" in text:
        place = Place(place.source, text.count("\n", 0, text.index("\0")) + 1)
        hint = "Remove it, or save the file as UTF-8 text."
        raise InputError("this is a binary file, or text with a NUL character", place, hint)
    if not text or text.isspace():
        raise InputError("the file is empty", place)
    return text


def _rank(match: charset_normalizer.CharsetMatch) -> tuple[bool, bool, int]:
    """Prefer text that has lines, and no NULs, and then the most common encoding."""
    return "\n" not in str(match), "\0" in str(match), _ENCODINGS.index(match.encoding)


def locate(name: str, folder: Path) -> Path:
    """The file that `name` means when it is written in a file in `folder`."""
    if "\0" in name:
        raise InputError("a path cannot hold a NUL character")
    name = os.path.expanduser(name)  # noqa: PTH111 (Path.expanduser raises on `~nobody`)
    path = folder / name
    return path if os.path.lexists(path) else folder / name.replace("\\", "/")


def bundled_files() -> dict[str, Path]:
    """By their names, such as `inspection/blade-age`."""
    return {f"{path.parent.name}/{path.stem}": path for path in sorted(BUNDLED.glob("*/*.yaml"))}


def shown(path: Path) -> str:
    """A path as short as it can be written from the working folder."""
    with contextlib.suppress(ValueError, OSError):
        return str(path.relative_to(Path.cwd()))
    return str(path)


def size_in_words(size: int) -> str:
    """A number of bytes in MB or GB."""
    return f"{size / 1e9:g} GB" if size >= 1e9 else f"{size / 1e6:g} MB"


def _identity(path: Path) -> str:
    """A name for the file that, for a bundled one, is the same in every installation."""
    path = path.resolve()
    if path.is_relative_to(BUNDLED):
        return f"bundled:{path.relative_to(BUNDLED).as_posix()}"
    return str(path)


def _similar_file(path: Path) -> str:
    with contextlib.suppress(OSError):
        if match := nearest(path.name, (sibling.name for sibling in path.parent.iterdir())):
            return f"Did you mean `{shown(path.with_name(match))}`?"
    return ""
