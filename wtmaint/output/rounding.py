"""How many digits a figure is shown with. CSV and JSON files keep all of theirs.

| the figure | its last digit |
|---|---|
| has a margin | the margin's first digit, or its second if the first is 1 or 2 |
| has none, as an exact value | its fifth, unless fewer are asked for |
| stands beside another from which it must be told | at least the first digit of their difference |
"""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass, replace

_SCALE_WORDS = {0: "", 3: "thousand", 6: "million"}
_MOST_DIGITS = 10
"""Beyond these, two values differ only by the rounding errors of their sums."""
_MOST_DECIMALS = 3
"""Of a small figure that is given the scale of a larger one."""
_PERIODS = {"/year": " a year", "/turbine/month": " per turbine per month"}


@dataclass(frozen=True)
class Rounding:
    """The way in which figures that stand together are written."""

    last_digit: int
    """As a power of ten: 3 rounds to whole thousands."""
    scale: int = 0
    """6 if the figures are written in millions, and 3 if in thousands."""

    @property
    def word(self) -> str:
        return _SCALE_WORDS[self.scale]

    def number(self, value: float) -> str:
        """Without the scale's word. A missing value is empty."""
        if math.isnan(value):
            return ""
        scaled = round(float(value), -self.last_digit) / 10**self.scale
        return f"{scaled + 0.0:,.{max(0, self.scale - self.last_digit)}f}"

    def numbers(self, values: Iterable[float]) -> list[str]:
        return [self.number(value) for value in values]

    def with_margins(self, values: Iterable[float], margins: Iterable[float]) -> list[str]:
        """The cells of a column, with the signs ± below each other."""
        shown = [self.number(margin) if margin > 0 else "" for margin in margins]
        widest = max(map(len, shown))
        return [
            f"{value} ± {margin:>{widest}}" if margin else value
            for value, margin in zip(self.numbers(values), shown, strict=True)
        ]

    def in_words(self, value: float, margin: float = 0.0) -> str:
        """Such as "2.4 ± 0.3 million"."""
        return f"{self.with_margins([value], [margin])[0]} {self.word}".rstrip()

    def span(self, low: float, high: float) -> str:
        """Such as "2.1 to 2.7 million"."""
        return f"{self.number(low)} to {self.in_words(high)}"

    def title(self, what: str, unit: str = "") -> str:
        """A column's, such as "cost (million EUR/year)"."""
        label = f"{self.word} {unit}".strip()
        return f"{what} ({label})" if label else what

    def in_scale(self, scale: int) -> "Rounding":
        """In that scale, unless the figures would then need too many decimals."""
        return replace(self, scale=scale) if scale - self.last_digit <= _MOST_DECIMALS else self

    def for_a_sentence(self) -> "Rounding":
        """A sentence has "412,000", where a table in thousands has "412"."""
        return replace(self, scale=0) if self.scale == 3 else self


def rounding_of(
    values: Iterable[float],
    margins: Iterable[float] = (),
    digits: int = 5,
    differences: Iterable[float] = (),
) -> Rounding:
    """The rounding of a column, or of the figures in one phrase.

    Args:
        values: The figures. Missing ones are passed over.
        margins: Their margins, of which the smallest counts.
        digits: How many digits the largest figure gets if there is no margin.
        differences: Differences between the figures that must stay visible.
    """
    margins = [margin for margin in margins if 0 < margin < math.inf]
    size = max((abs(value) for value in [*values, *margins] if math.isfinite(value)), default=0)
    if not size:
        return Rounding(0)
    noise = size / 10**_MOST_DIGITS
    last_digit = _first_digit(size) + 1 - digits
    if margins := [margin for margin in margins if margin > noise]:
        last_digit = _first_digit(min(margins) / 3)
    visible = [_first_digit(abs(each)) for each in differences if abs(each) > noise]
    return in_a_fit_scale(min([last_digit, *visible]), size)


def in_a_fit_scale(last_digit: int, size: float) -> Rounding:
    """In millions or thousands, if figures of that size with that last digit read better so."""
    if size < 1e5 or last_digit < 2:
        return Rounding(last_digit)
    return Rounding(last_digit, scale=6 if size >= 1e6 else 3)


def estimate(value: float, margin: float = 0.0, digits: int = 5) -> str:
    """A figure for a sentence: "61.4 ± 0.6 million", "412,000 ± 3,000" or "36.371"."""
    rounding = rounding_of([value], [margin], digits).for_a_sentence()
    is_visible = margin > abs(value) / 10**_MOST_DIGITS
    return rounding.in_words(value, margin if is_visible else 0.0)


def unit_in_words(unit: str) -> str:
    """Such as "EUR a year" for "EUR/year"."""
    return re.sub("|".join(_PERIODS), lambda found: _PERIODS[found[0]], unit)


def is_a_rate(unit: str) -> bool:
    return any(period in unit for period in _PERIODS)


def _first_digit(size: float) -> int:
    """Its power of ten."""
    return math.floor(math.log10(size))
