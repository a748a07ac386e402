"""Weather records, once they are read."""

from dataclasses import dataclass

from wtmaint.numerics.arrays import Floats, Ints
from wtmaint.sites.notes import Note


@dataclass(frozen=True)
class Timeline:
    """The records in order of time, without those that only repeat another."""

    rows: Ints
    """Their rows in the table."""
    seconds: Ints
    """Since 1970."""
    month: Ints
    """From 0, of the date as it is written."""
    step: int
    """Seconds between two records."""
    expected: Floats
    """[month]: how many records it would have without gaps, from the first to the last."""
    notes: list[str]


@dataclass(frozen=True)
class Weather:
    source: str
    timeline: Timeline
    wind: Floats
    """At `height_m`."""
    wave: Floats | None
    rain_per_hour: Floats | None
    height_m: float | None
    notes: list[Note]
    """What was recognised, and what was assumed."""
