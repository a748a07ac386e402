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
    """A row type with named fields, which a kernel reads as attributes."""
    return np.dtype(list(fields.items()), align=True)
