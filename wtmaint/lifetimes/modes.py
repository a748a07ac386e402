"""What records say of each failure mode, once they are read and before anything is fitted."""

import math
from dataclasses import dataclass, field
from typing import NamedTuple, Self

import numpy as np
import pandas as pd

from wtmaint.lifetimes.lives import PER_YEAR, Lives
from wtmaint.lifetimes.verdict import Effect


class Job(NamedTuple):
    """What the mending of a failure takes on average. NaN and None stand for the unknown."""

    hours: float = math.nan
    technicians: float = math.nan
    parts: float = math.nan
    vessel: str | None = None

    def filled_from(self, other: "Job") -> "Job":
        values = (theirs if pd.isna(own) else own for own, theirs in zip(self, other, strict=True))
        return Job._make(values)


@dataclass(frozen=True)
class Mode:
    """A component, or a class of its faults."""

    lives: Lives
    """After a repair, the next life enters at the age at which the last one failed."""
    failures: int
    years: float
    """For how long it was watched, in all turbines together, to see those failures."""
    effect: Effect = Effect.RENEWAL
    effect_from: str | None = None
    """What told the effect. It is None where every failure is taken to renew its part."""
    assembly: str = ""
    job: Job = field(default_factory=Job)
    ages_today: tuple[float, ...] = ()
    """Of the parts in place when the records end, in the unit of the lives."""
    published_rate: float = math.nan
    is_drawn: bool = False
    """Whether its rate is drawn towards the published one."""

    @classmethod
    def of(cls, lives: Lives, unit: str) -> Self:
        """From lives alone. A failure between two ages leaves the time watched unknown."""
        has_bounds = (np.isfinite(lives.upper) & (lives.upper > lives.lower)).any()
        years = float(lives.count @ (lives.lower - lives.entry)) / PER_YEAR[unit]
        return cls(lives, lives.failures, math.nan if has_bounds else years)


@dataclass(frozen=True)
class Today:
    """A fleet at the end of its log. Times are seconds since 1970."""

    time: int
    turbines: pd.DataFrame
    """By name, in order: when each was `new` and `last_serviced`."""
    parts: pd.DataFrame
    """By turbine and component, for those with an event: `last_renewed` and `failed_on`."""
    orders: pd.DataFrame | None
    """The open faults and rounds of service, if the log shows when its orders were finished."""


@dataclass(frozen=True)
class Records:
    modes: dict[str, Mode]
    unit: str
    notes: list[str]
    """What was recognised, and what was assumed."""
    in_doubt: set[str] = field(default_factory=set)
    """The modes whose lives may have been misread. A warning has said why."""
    services: dict[str, tuple[float, Job]] = field(default_factory=dict)
    """By name: the months between two rounds, and what a round takes."""
    today: Today | None = None
    hours_are_summed: bool = False
    """Whether the jobs' hours are still those of all their technicians together."""

    @classmethod
    def of(cls, lives: dict[str, Lives], unit: str, notes: list[str], in_doubt: set[str]) -> Self:
        modes = {name: Mode.of(its_lives, unit) for name, its_lives in lives.items()}
        return cls(modes, unit, notes, in_doubt)
