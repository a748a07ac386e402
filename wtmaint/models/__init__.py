"""The registry. A model is a folder here, a line below, and its scenarios in `configs/`."""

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
