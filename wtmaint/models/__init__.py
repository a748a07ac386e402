"""The registry. A built-in model is a folder here, a line below, and its scenarios in `configs/`.

Other packages add theirs through the entry points `wtmaint.models`.
"""

from wtmaint.engine.registry import Registry

MODELS = Registry(
    __name__,
    "inspection",
    "replacement",
    "grouping",
    "crews",
    "erosion",
    "farm",
)
