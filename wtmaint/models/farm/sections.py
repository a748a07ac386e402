"""The parts of a farm scenario: its vessels, and the jobs that they carry."""

import re
from typing import Annotated, Any, Self

from pydantic import BeforeValidator, Field, model_validator

from wtmaint.inputs import limits
from wtmaint.inputs.fields import Amount, Count, Label, Positive, Whole
from wtmaint.inputs.schema import ConflictError, Section
from wtmaint.lifetimes.weibull import Lifetime
from wtmaint.sites.section import Limits

Days = Annotated[Whole, Field(ge=0, le=3650)]
Hours = Annotated[float, Field(ge=0.01, le=8760)]
People = Annotated[Whole, Field(ge=0, le=100_000)]


class Shift(Section):
    """The working day, in whole hours."""

    start: Annotated[Whole, Field(ge=0, le=23)] = 7
    """When the boats leave."""
    end: Annotated[Whole, Field(ge=1, le=24)] = 19
    """When they are back."""

    @model_validator(mode="after")
    def _is_in_order(self) -> Self:
        if self.end <= self.start:
            raise ConflictError(["end"], f"must be later than the start, which is {self.start}")
        return self


class Technicians(Section):
    """One pool, in which each has one job a day."""

    count: People
    """How many are at work on any day."""
    cost_per_year: Amount = 0.0
    """Of each."""


class Charter(Section):
    """The terms on which a vessel is hired."""

    lead_days: Days
    """From the order until it is on site."""
    days: Annotated[Days, Field(ge=1)]
    """How long it stays; all are paid."""
    fee: Amount = 0.0
    """Paid when it arrives."""


class Vessel(Limits):
    """With `seats` and no `charter` it is a crew boat. Any other stays on site."""

    count: Annotated[Whole, Field(ge=0, le=1000)] = 1
    """How many there are; chartered ones come together."""
    day_rate: Amount = 0.0
    """Of each, for every day on which it is owned or on charter."""
    seats: Annotated[People, Field(ge=1)] | None = None
    """The technicians that it can carry."""
    speed_kmh: Positive | None = None
    """A crew boat's."""
    transfer_hours: Annotated[float, Field(ge=0, le=12)] = 0.0
    """For a crew boat to put one team on a turbine, or take it off."""
    charter: Charter | None = None
    """Without it, the vessel is the farm's own."""
    around_the_clock: bool = False
    """Whether a vessel on site works outside the shift too."""

    @model_validator(mode="after")
    def _is_one_kind(self) -> Self:
        if self.is_boat and self.speed_kmh is None:
            raise ConflictError(["speed_kmh"], "is missing", "A crew boat needs it.")
        if self.is_boat and self.around_the_clock:
            hint = "Leave out `seats` for a vessel that stays on site."
            raise ConflictError(["around_the_clock"], "is not for a crew boat", hint)
        return self

    @property
    def is_boat(self) -> bool:
        return self.seats is not None and self.charter is None


class Work(Section):
    """A job on one turbine."""

    hours: Hours
    """Of work, which carries over from day to day."""
    technicians: Annotated[People, Field(ge=1)]
    """In its team."""
    vessel: Label
    """One of the `vessels`."""
    parts: Amount = 0.0
    """What its parts cost."""


class Renewal(Section):
    """Renewing a part before it fails, with the same team and vessel as its repair."""

    hours: Hours
    """Of work."""
    parts: Amount = 0.0
    """What its parts cost."""


class Failure(Work):
    """Something that fails, and its repair."""

    name: Label
    """What it is called."""
    rate_per_year: Annotated[float, Field(ge=0, le=1000)] | None = None
    """Failures in a year of running, at random; or give `life`."""
    life: Lifetime | None = None
    """Its running time to failure."""
    parts_lead_days: Annotated[float, Field(ge=0, le=3650)] = 0.0
    """From the failure until the repair can begin."""

    @model_validator(mode="after")
    def _has_one_law(self) -> Self:
        if (self.rate_per_year is None) == (self.life is None):
            raise ConflictError([], "needs either `rate_per_year` or `life`", "Give one of them.")
        return self


class Component(Failure):
    """A part of every turbine, or a class of its faults."""

    derate: Annotated[float, Field(gt=0, le=1)] = 1.0
    """The share of the output that its fault takes; at 1 the turbine stops."""
    preventive: Renewal | None = None
    """With `life`: its renewal; by default the same work as its repair."""

    @model_validator(mode="after")
    def _wears_if_renewed(self) -> Self:
        if self.preventive and not self.life:
            hint = "Give `life` in place of `rate_per_year`."
            raise ConflictError(["preventive"], "cannot help a part that fails at random", hint)
        return self

    @property
    def renewal(self) -> Renewal | Work | None:
        return (self.preventive or self) if self.life and self.life.shape > 1 else None


def _span(value: Any) -> Any:
    if not isinstance(value, str):
        return value
    if not (match := re.fullmatch(r"(\d{1,5}) *\.\. *(\d{1,5})", value)):
        raise ValueError("a list of numbers, or a range such as 1..8")
    return tuple(range(int(match[1]), int(match[2]) + 1))


class SharedAsset(Failure):
    """A cable or a substation, whose failure stops some turbines."""

    turbines: (
        Annotated[
            tuple[Count, ...],
            Field(min_length=1, max_length=limits.TURBINES),
            BeforeValidator(_span, json_schema_input_type=list[int] | str),
        ]
        | None
    ) = None
    """Their numbers from 1, as a list or a range such as 1..8; by default all."""
