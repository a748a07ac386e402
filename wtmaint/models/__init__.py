"""The registry. A model is a folder here, a line below, and its scenarios in `configs/`."""

from wtmaint.engine.model import Model
from wtmaint.models import crews, erosion, farm, grouping, inspection, replacement

MODELS: dict[str, Model] = {
    "inspection": inspection.MODEL,
    "replacement": replacement.MODEL,
    "grouping": grouping.MODEL,
    "crews": crews.MODEL,
    "erosion": erosion.MODEL,
    "farm": farm.MODEL,
}
