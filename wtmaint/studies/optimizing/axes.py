"""One dimension of a search, and its map from the positions 0 to 1 to values."""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np

from wtmaint.engine.simulator import Search

Point = tuple[float, ...]
"""A value on each axis."""

_WIDE = 0.3
"""The first step on an axis that states none, as a share of its length."""
_NEARBY = 0.08
"""How far a neighbour lies, as such a share."""
_AT_THE_END = 0.02


@dataclass(frozen=True)
class Axis:
    """A range of numbers. One above zero is searched by ratios."""

    low: float
    high: float
    whole: bool
    ordered: bool = True
    """If not, its numbers stand for choices, of which none is nearer to another."""
    guess: float | None = None
    """Where the search starts; by default in the middle."""
    step: float | None = None
    """How far from the guess the best value may well lie."""

    @classmethod
    def of(cls, search: Search) -> Self:
        """For a parameter of a rule."""
        low, high = map(search.shortened, (search.low, search.high))
        guess = None if search.guess is None else min(max(search.guess, low), high)
        return cls(low, high, search.whole, guess=guess, step=search.step)

    @property
    def size(self) -> float:
        """How many values it has."""
        if self.low == self.high:
            return 1
        return self.high - self.low + 1 if self.whole else math.inf

    @property
    def start(self) -> float:
        """The position from which the search starts."""
        return 0.5 if self.guess is None else self.position(self.guess)

    @property
    def spread(self) -> float:
        """The standard deviation of the first positions that are tried."""
        if self.guess is None or self.step is None:
            return _WIDE
        step = max(self.step, 0.5) if self.whole else self.step
        return min(_WIDE, self.position(self.guess + step) - self.start)

    def values(self) -> list[float]:
        """All of them, if there are not infinitely many."""
        return [self.low + k for k in range(int(self.size))]

    def position(self, value: float) -> float:
        low, high, scaled = map(math.log if self.low > 0 else float, (self.low, self.high, value))
        return (scaled - low) / (high - low) if high > low else 0.0

    def value(self, position: float) -> float:
        """A value that is short to write: a whole number, or one with about three digits."""
        if not 0 < position < 1 or self.size == 1:
            return self.low if position <= 0 else self.high
        width = self.high - self.low
        if self.low > 0:
            value = self.low * math.pow(self.high / self.low, position)
            width = min(width, value)
        else:
            value = self.low + width * position
        if self.whole:
            return round(value)
        return min(max(round(value, 2 - math.floor(math.log10(width))), self.low), self.high)

    def middle(self, values: list[float]) -> float:
        """The mean of some values, or of choices the commonest."""
        if not self.ordered:
            return max(values, key=values.count)
        return self.value(float(np.mean([self.position(value) for value in values])))

    def neighbours(self, value: float) -> list[float]:
        """The values to try in place of one that seems the best."""
        if not self.ordered:
            return [other for other in self.values() if other != value]
        below, above = (self.value(self.position(value) + way * _NEARBY) for way in (-1, 1))
        if self.whole:
            below = min(below, value - 1)
            above = max(above, value + 1)
        return [each for each in (below, above) if self.low <= each <= self.high and each != value]

    def end_at(self, value: float) -> int:
        """-1 if the value is at the lower end, 1 if it is at the upper one, and otherwise 0."""
        if not self.ordered or self.size == 1:
            return 0
        reach = 0 if self.size * _AT_THE_END < 1 else _AT_THE_END
        position = self.position(value)
        return (position >= 1 - reach) - (position <= reach)
