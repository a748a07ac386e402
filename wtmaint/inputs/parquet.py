"""A Parquet file's columns, as the text that a CSV file of the same table would hold."""

import logging
from collections.abc import Iterator
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq
from numpy.dtypes import StringDType

from wtmaint.inputs import limits
from wtmaint.inputs.errors import InputError, Place, quoted
from wtmaint.inputs.packing import require_unpacked_size
from wtmaint.numerics.arrays import Array

log = logging.getLogger(__name__)

PARQUET_SIGNATURE = b"PAR1"
_BYTES_PER_VALUE = 8
_MEMORY_PER_VALUE = 150


def read_parquet(content: bytes, place: Place) -> tuple[list[str], Array]:
    """The columns' names, and the cells by row and column. A null is an empty cell.

    Times with a zone are written as that zone's clock time, with its offset.
    """
    names = []
    columns = []
    try:
        for name, column in _index_first(_unpack(content, place)):
            if pa.types.is_duration(column.type):
                name = f"{name} (hours)"
                column = pa.array(column.to_numpy() / np.timedelta64(1, "h"), from_pandas=True)
            try:
                texts = column.cast(pa.large_string()).fill_null("")
            except (pa.ArrowInvalid, pa.ArrowNotImplementedError):
                log.warning("%s: left out the column %s, of %s", place, quoted(name), column.type)
                continue
            names.append(name)
            columns.append(np.asarray(texts).astype(StringDType()))
    except InputError:
        raise
    except (pa.ArrowException, OSError, ValueError, KeyError):
        raise InputError("the Parquet file is damaged or cut short", place) from None
    if not columns:
        raise InputError("the file is empty", place)
    return names, np.strings.strip(np.column_stack(columns))


def _unpack(content: bytes, place: Place) -> Any:
    """Read the file, once its own index has shown that it is within the size limit."""
    metadata = pq.read_metadata(pa.BufferReader(content))
    chunks = [
        metadata.row_group(group).column(column)
        for group in range(metadata.num_row_groups)
        for column in range(metadata.num_columns)
    ]
    values = sum(chunk.num_values for chunk in chunks)
    stored = sum(chunk.total_uncompressed_size for chunk in chunks)
    require_unpacked_size(max(stored, _BYTES_PER_VALUE * values), place)
    limits.require_memory(_MEMORY_PER_VALUE * values, str(place), "Drop unused columns.")

    # Text that repeats is stored once. Keep it so until its full size is known.
    repeated = {chunk.path_in_schema for chunk in chunks if chunk.has_dictionary_page}
    table = pq.ParquetFile(pa.BufferReader(content), read_dictionary=list(repeated)).read()
    size = sum(_full_size(chunk) for column in table.columns for chunk in column.chunks)
    require_unpacked_size(size, place)
    return table


def _full_size(chunk: Any) -> int:
    if not pa.types.is_dictionary(chunk.type):
        return int(chunk.nbytes)
    lengths = pc.binary_length(chunk.dictionary).take(chunk.indices)
    return int(pc.sum(lengths, min_count=0).as_py())


def _index_first(table: Any) -> Iterator[tuple[str, Any]]:
    """Each column with its name. pandas stores its index last, or as a bare range."""
    index = (table.schema.pandas_metadata or {}).get("index_columns", [])
    for level in index:
        if isinstance(level, dict) and level["name"] is not None:
            numbers = level["start"] + level["step"] * np.arange(len(table))
            yield str(level["name"]), pa.chunked_array([numbers])
    columns = zip(table.column_names, table.columns, strict=True)
    for name, column in sorted(columns, key=lambda pair: pair[0] not in index):
        yield "" if name.startswith("__index_level_") else name, column
