"""The keys of an entry of `uncertain`: what is known of an input that is not known exactly."""

from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import Discriminator, Field, Tag, model_validator
from scipy.special import gammaincinv, ndtri

from wtmaint.inputs import limits
from wtmaint.inputs.schema import ConflictError, Section
from wtmaint.lifetimes.weibull import Likelihood
from wtmaint.numerics.arrays import Floats

Z_95 = float(ndtri(0.95))
_LOG_SHAPES = (-4.0, 40.0)
_Number = Annotated[float, Field(ge=-1e15, le=1e15)]


class Law(Section):
    """The law of one number."""

    low: _Number | None = None
    """The 5% point of the law; or the least value, if it is uniform or triangular."""
    high: _Number | None = None
    """The 95% point, or the greatest value."""
    law: Literal["lognormal", "normal", "gamma", "uniform", "triangular"] = "lognormal"
    """Its kind."""
    mode: _Number | None = None
    """The likeliest value of a triangular law; by default the middle."""

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        self.require_consistent()
        return self

    def require_consistent(self) -> None:
        if self.low is None or self.high is None:
            hint = "Write it as in {low: 0.05, high: 0.2}, or {times: {low: 0.8, high: 1.5}}."
            raise ConflictError(["low" if self.low is None else "high"], "is missing", hint)
        if self.low > self.high:
            problem = f"is {self.low:g}, which is above `high`, {self.high:g}"
            raise ConflictError(["low"], problem, "Swap the two.")
        if self.law in ("lognormal", "gamma") and self.low <= 0:
            hint = "Raise it, or add `law: uniform`."
            raise ConflictError(["low"], f"must be above 0 for a {self.law} law", hint)
        if self.mode is not None and self.law != "triangular":
            raise ConflictError(["mode"], "is only for `law: triangular`")
        if self.mode is not None and not self.low <= self.mode <= self.high:
            raise ConflictError(["mode"], "must lie between `low` and `high`")

    @property
    def ends(self) -> tuple[float, float]:
        assert self.low is not None
        assert self.high is not None
        return self.low, self.high

    def quantiles(self, levels: Floats) -> Floats:
        low, high = self.ends
        if self.law == "triangular":
            mode = (low + high) / 2 if self.mode is None else self.mode
            rising = low + np.sqrt(levels * (high - low) * (mode - low))
            falling = high - np.sqrt((1 - levels) * (high - low) * (high - mode))
            return np.where(rising < mode, rising, falling)
        if self.law == "gamma":
            shape = _gamma_shape(high / low)
            return np.asarray(high * gammaincinv(shape, levels) / gammaincinv(shape, 0.95))
        from_low_to_high = levels if self.law == "uniform" else 0.5 + ndtri(levels) / (2 * Z_95)
        if self.law == "lognormal":
            return np.asarray(low * (high / low) ** from_low_to_high)
        return np.asarray(low + (high - low) * from_low_to_high)


def _gamma_shape(ratio: float) -> float:
    """The shape of the gamma law whose 95% point is so many times its 5% point."""
    from scipy.optimize import brentq  # It is slow to import.

    def log_ratio(log_shape: float) -> float:
        low, high = gammaincinv(np.exp(log_shape), [0.05, 0.95])
        return float(np.log(high / low))

    wanted = np.clip(np.log(ratio), log_ratio(_LOG_SHAPES[1]), log_ratio(_LOG_SHAPES[0]))
    return float(np.exp(brentq(lambda x: log_ratio(x) - wanted, *_LOG_SHAPES)))


class Uncertainty(Law):
    """The law of a key's value, of a factor on it, or of a fitted life."""

    times: Law | None = None
    """In place of `low` and `high`: the law of a factor on the stated value."""
    likelihood: Likelihood | None = None
    """What `fit` becomes when it is read: quantiles of the life's shape and scale."""

    def require_consistent(self) -> None:
        if not (self.times or self.likelihood):
            return super().require_consistent()
        kind = "times" if self.times else "likelihood"
        if beside := sorted(self.model_dump(exclude_defaults=True, exclude={kind})):
            hint = f"Move it inside `times`, or remove it with `{beside[0]}: null`."
            raise ConflictError([beside[0]], f"is given beside `{kind}`", hint)
        return None


def _spelling(value: Any) -> str:
    return "<text>" if isinstance(value, str) else "<mapping>"


Entry = Annotated[
    Annotated[Literal["fit"], Tag("<text>")] | Annotated[Uncertainty, Tag("<mapping>")],
    Discriminator(_spelling),
]
Entries = Annotated[dict[str, Entry], Field(max_length=limits.UNCERTAIN_INPUTS)]
