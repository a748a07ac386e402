"""The Weibull law, as a scenario writes it: `P(life > t) = exp(-(t / scale) ** shape)`."""

import math
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from wtmaint.inputs.schema import ConflictError, Section

TimeUnit = Literal["years", "months", "weeks", "days"]
PER_YEAR: dict[TimeUnit, int] = {"years": 1, "months": 12, "weeks": 52, "days": 365}

Scale = Annotated[float, Field(gt=0, le=1e12)]


class Lifetime(Section):
    """`P(life > t) = exp(-(t / scale)^shape)`, with the scale in exactly one unit."""

    shape: Annotated[float, Field(gt=0, le=100)]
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
