"""Compare wind-turbine maintenance policies on the same futures, beside the exact optimum.

The functions mirror the commands, and are imported on first use so that the program starts fast.
"""

import importlib
from typing import TYPE_CHECKING, Any

from wtmaint import registration
from wtmaint.version import VERSION

if TYPE_CHECKING:
    from wtmaint.api import *  # noqa: F403

__version__ = VERSION
__all__ = [  # noqa: F405
    "InputError",
    "Results",
    "advise",
    "batch",
    "evaluate",
    "fit",
    "init",
    "load",
    "plot",
    "simulate",
    "site",
    "solve",
    "sweep",
    "sweep_interval",
    "train",
    "validate",
]


def __getattr__(name: str) -> Any:
    if name in __all__:
        return getattr(importlib.import_module("wtmaint.api"), name)
    raise AttributeError(f"module 'wtmaint' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__


registration.register_with_gymnasium()
