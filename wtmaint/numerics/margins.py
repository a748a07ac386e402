"""The 95% margin of a mean, which every table, figure and finding uses."""

from typing import Any

from scipy.special import stdtrit


def margin_95(standard_error: Any, count: Any) -> Any:
    """Student's, for a mean of `count` values; NaN for one value. Both may be arrays."""
    return stdtrit(count - 1, 0.975) * standard_error
