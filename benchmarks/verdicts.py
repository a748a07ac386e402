"""A measured figure, and whether it really misses its target."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from enum import StrEnum
from typing import Self

_TIME_UNITS = ("s", "ms", "ns")
_LEAST_NOISE = 0.05
"""Even a quiet machine does not repeat a time more closely from one run to the next."""


class Timing(float):
    """A time, or a figure worked out from times, with its `noise` as a share of itself."""

    noise: float

    def __new__(cls, value: float, noise: float) -> Self:
        timing = super().__new__(cls, value)
        timing.noise = noise
        return timing

    def __mul__(self, other: float) -> "Timing":
        return Timing(float(self) * float(other), self._noise_with(other))

    __rmul__ = __mul__

    def __truediv__(self, other: float) -> "Timing":
        return Timing(float(self) / float(other), self._noise_with(other))

    def _noise_with(self, other: float) -> float:
        return math.hypot(self.noise, other.noise if isinstance(other, Timing) else 0)


class Verdict(StrEnum):
    MET = "met"
    NOISE = "missed within the noise"
    SLOW_HOST = "missed on a slow host"
    MISSED = "MISSED"


@dataclass(frozen=True)
class Figure:
    what: str
    value: float
    unit: str
    at_most: float | None = None
    at_least: float | None = None

    def verdict(self, slowness: Callable[[], float]) -> Verdict:
        """`slowness` times this host against the one of the targets, if an absolute time misses.

        Nothing excuses a figure that is not timed, such as memory or a seeded result.
        """
        if self._is_within(1):
            return Verdict.MET
        is_absolute = self.unit in _TIME_UNITS
        if not (is_absolute or isinstance(self.value, Timing)):
            return Verdict.MISSED
        leeway = 1 + max(getattr(self.value, "noise", 0), _LEAST_NOISE)
        if self._is_within(leeway):
            return Verdict.NOISE
        if is_absolute and self._is_within(leeway * slowness()):
            return Verdict.SLOW_HOST
        return Verdict.MISSED

    def line(self, verdict: Verdict) -> str:
        target = f"at most {self.at_most:g}" if self.at_most is not None else ""
        target = f"at least {self.at_least:g}" if self.at_least is not None else target
        judged = f"{target}: {verdict}" if target else ""
        return f"{self.what:<66}{float(f'{self.value:.3g}'):>9g} {self.unit:<7}{judged}"

    def _is_within(self, leeway: float) -> bool:
        lowest = -math.inf if self.at_least is None else self.at_least / leeway
        highest = math.inf if self.at_most is None else self.at_most * leeway
        return lowest <= self.value <= highest
