"""Names for the kinds of array that pass between the layers."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Bools = NDArray[np.bool_]
Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Keys = NDArray[np.uint64]


def read_only(array: Array) -> Array:
    """A view that follows the array, and cannot change it."""
    view = array.view()
    view.flags.writeable = False
    return view


def record(**fields: Any) -> np.dtype[np.void]:
    """A row type with named fields, which a kernel reads as attributes.

    Its rows are `np.record`s, so that plain Python can do the same under `NUMBA_DISABLE_JIT=1`.
    A field that shares its name with an attribute of arrays, such as `shape`, needs brackets.
    """
    return np.dtype((np.record, np.dtype(list(fields.items()), align=True)))
