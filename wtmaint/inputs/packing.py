"""Unpack a table from a `.zip` or a `.gz`, within the size limit."""

import gzip
import io
import lzma
import zipfile
import zlib
from pathlib import PurePosixPath

from wtmaint.inputs import limits
from wtmaint.inputs.errors import InputError, Place, listing, quoted
from wtmaint.inputs.files import size_in_words

ZIP_SIGNATURE = b"PK\x03\x04"
_GZIP_SIGNATURE = b"\x1f\x8b"
_DOCUMENT_NAMES = ("readme", "licence", "license")
_DOCUMENT_SUFFIXES = {".docx", ".htm", ".html", ".jpg", ".json", ".md", ".pdf", ".png", ".xml"}


def unpacked(content: bytes, place: Place) -> bytes:
    """The table's own bytes. A workbook is a zip file too, and is returned as it is."""
    try:
        if content.startswith(ZIP_SIGNATURE):
            content = _unzip(content, place)
        if content.startswith(_GZIP_SIGNATURE):
            content = _gunzip(content, place)
        if content.startswith(ZIP_SIGNATURE):
            _open_zip(content, place)  # A workbook that was packed again has the same limit.
    except (OSError, EOFError, UnicodeError, zipfile.BadZipFile, zlib.error, lzma.LZMAError):
        raise InputError("the compressed file is damaged or cut short", place) from None
    except RuntimeError:
        problem = "the zip file has a password, or an unusual kind of compression"
        raise InputError(problem, place, "Unpack it first.") from None
    return content


def require_unpacked_size(size: float, place: Place) -> None:
    """Refuse a file that would be larger than any table may be."""
    if size > limits.TABLE_BYTES:
        limit = size_in_words(limits.TABLE_BYTES)
        raise InputError(f"the file unpacks to more than the limit of {limit}", place)


def _gunzip(content: bytes, place: Place) -> bytes:
    # Measure before keeping anything, because the size in the trailer wraps round at 4 GB.
    size = 0
    with gzip.open(io.BytesIO(content)) as file:
        while block := file.read(1 << 20):
            size += len(block)
            require_unpacked_size(size, place)
    return gzip.decompress(content)


def _open_zip(content: bytes, place: Place) -> zipfile.ZipFile:
    archive = zipfile.ZipFile(io.BytesIO(content))
    require_unpacked_size(sum(entry.file_size for entry in archive.infolist()), place)
    return archive


def _unzip(content: bytes, place: Place) -> bytes:
    archive = _open_zip(content, place)
    names = archive.namelist()
    if "mimetype" in names:
        raise InputError("this is an OpenDocument file", place, "Save it as .xlsx or as CSV.")
    if any(name.startswith("xl/") or name == "[Content_Types].xml" for name in names):
        return content
    tables = [entry for entry in archive.infolist() if _may_be_a_table(entry)]
    if not tables:
        raise InputError("the zip file holds no table", place)
    if len(tables) > 1:
        held = listing((quoted(entry.filename) for entry in tables), 8)
        hint = f"Unpack it, and name one of {held}."
        raise InputError(f"the zip file holds {len(tables):,} files", place, hint)
    with archive.open(tables[0]) as file:
        return file.read(tables[0].file_size)


def _may_be_a_table(entry: zipfile.ZipInfo) -> bool:
    """Folders, hidden files (macOS adds some) and documentation are not tables."""
    path = PurePosixPath(entry.filename.lower())
    is_document = path.name.startswith(_DOCUMENT_NAMES) or path.suffix in _DOCUMENT_SUFFIXES
    return not (entry.is_dir() or path.name.startswith(".") or is_document)
