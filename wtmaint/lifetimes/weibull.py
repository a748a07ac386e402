"""The Weibull law, as a scenario writes it: `P(life > t) = exp(-(t / scale) ** shape)`."""

import math
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, model_validator
from scipy.special import ndtri

from wtmaint.inputs.fields import ESTIMATE
from wtmaint.inputs.schema import ConflictError, Drawable, Section
from wtmaint.numerics.arrays import Floats

TimeUnit = Literal["years", "months", "weeks", "days"]
PER_YEAR: dict[TimeUnit, int] = {"years": 1, "months": 12, "weeks": 52, "days": 365}

LONGEST_SCALE = 1e12
Scale = Annotated[float, Field(gt=0, le=LONGEST_SCALE), ESTIMATE]
Shape = Annotated[float, Field(gt=0, le=100)]

SCORES = np.linspace(-3, 3, 9)
"""The levels of a `Likelihood`'s quantiles, in standard deviations of a normal law."""
_AT_EACH_SCORE = Field(min_length=len(SCORES), max_length=len(SCORES))


class Lifetime(Drawable):
    """`P(life > t) = exp(-(t / scale)^shape)`, with the scale in exactly one unit."""

    shape: Shape
    """Above 1 the part wears out; at 1 it fails at random; below 1 it fails young."""
    scale_years: Scale | None = None
    """The time by which 63% have ended, in years."""
    scale_months: Scale | None = None
    """The same in months, 12 to a year."""
    scale_days: Scale | None = None
    """The same in days, 365 to a year."""

    @model_validator(mode="after")
    def _has_one_scale(self) -> Self:
        given = [f"scale_{unit}" for unit in self._scales()]
        if not given:
            raise ConflictError([], "has no scale", "Give scale_years, scale_months or scale_days.")
        if len(given) > 1:
            hint = f"Keep one. `{given[0]}: null` removes an inherited key."
            raise ConflictError([], f"has both {given[0]} and {given[1]}", hint)
        return self

    @property
    def scale_key(self) -> str:
        """The key that gives the scale."""
        return f"scale_{next(iter(self._scales()))}"

    def scale(self, unit: TimeUnit) -> float:
        ((given, scale),) = self._scales().items()
        return scale if given == unit else scale * PER_YEAR[unit] / PER_YEAR[given]

    def months_until(self, survival: float) -> int:
        """The age by which survival has fallen that low, or 2,000 years if that is sooner."""
        log_months = math.log(self.scale("months")) + math.log(-math.log(survival)) / self.shape
        return max(1, math.ceil(math.exp(min(log_months, math.log(23_999.5)))))

    def _scales(self) -> dict[TimeUnit, float]:
        scales: dict[TimeUnit, float | None] = {
            "years": self.scale_years,
            "months": self.scale_months,
            "days": self.scale_days,
        }
        return {unit: scale for unit, scale in scales.items() if scale is not None}


class Likelihood(Section):
    """The joint law of a fitted life's shape and scale, as `posterior` works it out."""

    shapes: Annotated[tuple[Shape, ...], _AT_EACH_SCORE]
    """Its quantiles, from 3 standard deviations below the median to 3 above."""
    scales_years: Annotated[
        tuple[Annotated[tuple[Annotated[float, Field(gt=0)], ...], _AT_EACH_SCORE], ...],
        _AT_EACH_SCORE,
    ]
    """For each of those shapes, the same quantiles of the scale."""

    def quantiles(self, levels: Floats) -> Floats:
        """[draw, 2]: the shapes and the scales in years, from two uniform levels for each."""
        shape_scores, scale_scores = ndtri(levels).T
        shapes = np.exp(np.interp(shape_scores, SCORES, np.log(self.shapes)))
        # The logarithm of scale ** shape is nearly linear in the shape, and that of the scale not.
        powers = np.array(self.shapes)[:, None] * np.log(self.scales_years)
        by_shape = np.transpose([np.interp(scale_scores, SCORES, row) for row in powers])
        drawn = [np.interp(k, self.shapes, row) for k, row in zip(shapes, by_shape, strict=True)]
        scales = np.exp(np.clip(drawn / shapes, -20, 30))
        return np.column_stack([shapes.clip(max=100), scales.clip(max=LONGEST_SCALE)])
