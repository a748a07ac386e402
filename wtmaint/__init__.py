"""Compare wind-turbine maintenance policies on the same futures, beside the exact optimum.

The functions mirror the commands, and stand in `wtmaint.api`. Importing the package also makes
each model a Gymnasium environment, such as `wtmaint/Inspection-v0`.
"""

from typing import TYPE_CHECKING, Any

import gymnasium

from wtmaint.models import MODELS
from wtmaint.version import VERSION

if TYPE_CHECKING:
    from wtmaint.api import *  # noqa: F403
    from wtmaint.environments import as_policy, sb3_env

__version__ = VERSION
__all__ = [  # noqa: F405
    "InputError",
    "Results",
    "advise",
    "as_policy",
    "backtest",
    "batch",
    "convert",
    "evaluate",
    "fit",
    "init",
    "load",
    "optimize",
    "plot",
    "sb3_env",
    "schedule",
    "sensitivity",
    "simulate",
    "site",
    "solve",
    "sweep",
    "sweep_interval",
    "train",
    "validate",
]


def __getattr__(name: str) -> Any:
    """Import the functions on first use, so that `--help` need not load pandas and SciPy."""
    if name not in __all__:
        raise AttributeError(f"module 'wtmaint' has no attribute {name!r}")
    if name in ("as_policy", "sb3_env"):
        import wtmaint.environments

        return getattr(wtmaint.environments, name)
    import wtmaint.api

    return getattr(wtmaint.api, name)


def __dir__() -> list[str]:
    return __all__


for _model in MODELS:
    gymnasium.register(
        f"wtmaint/{_model.title()}-v0",
        entry_point="wtmaint.environments:make_environment",
        vector_entry_point="wtmaint.environments:make_vector_environment",
        kwargs={"model": _model},
    )
