"""The parts of an erosion scenario: the rotor, its coating, and the jobs on it."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from wtmaint.inputs.fields import Amount, Share, Whole
from wtmaint.inputs.schema import ConflictError, Section
from wtmaint.sites.section import Limits, Speed

SEVERITIES = 7


class Rotor(Section):
    """What sets the speed of the blade's tip."""

    radius_m: Annotated[float, Field(gt=0, le=500)]
    """From the hub to the tip."""
    rpm: Annotated[dict[str, Annotated[float, Field(ge=0, le=200)]], Field(min_length=1)]
    """Turns a minute, by the wind at the hub in m/s; linear between, and level beyond."""

    @model_validator(mode="after")
    def _has_winds_for_keys(self) -> Self:
        for key in self.rpm:
            if not key.replace(".", "", 1).isdecimal():
                hint = "Write it as in rpm: {3: 7, 11.4: 12.1}."
                raise ConflictError(["rpm", key], "is not a wind speed", hint)
        return self


class Coating(Section):
    """It bears `c1 x speed^-c2` metres of impinged water, on average."""

    c1: Annotated[float, Field(gt=0, le=1e300)] | None = None
    """From a rain erosion test; or give the mean rate."""
    c2: Annotated[float, Field(ge=0, le=30)]
    """How steeply damage grows with the speed of impact."""
    mean_rate_per_year: Annotated[float, Field(gt=0, le=100)] | None = None
    """Sets `c1`, so that the site gives this damage a year."""
    spread: Annotated[float, Field(ge=0, le=2)] = 0.0
    """The standard deviation of the logarithm of one turbine's rate."""

    @model_validator(mode="after")
    def _has_one_strength(self) -> Self:
        if (self.c1 is None) == (self.mean_rate_per_year is None):
            hint = "Give one. `mean_rate_per_year: null` removes an inherited key."
            raise ConflictError([], "needs either c1 or mean_rate_per_year", hint)
        return self


class RepairedDamage(Section):
    """What a repair leaves."""

    mean: Annotated[float, Field(ge=0, lt=1)] = 0.05
    """On average."""
    sd: Annotated[float, Field(ge=0, le=0.1)] = 0.0
    """Its standard deviation."""


class Attempt(Limits):
    """An inspection, or a repair of one severity."""

    severity: Annotated[Whole, Field(ge=0, lt=SEVERITIES)] | None = None
    """Its place in the list, from 0 for the inspection."""
    booking: Amount
    """Paid once the weather allows a booking."""
    access: Amount
    """Paid once the vessel sails."""
    work: Amount
    """Paid once the work is done."""
    hours: Annotated[float, Field(ge=0, le=672)]
    """How long it takes, during which the turbine stands still."""


class Chance(Section):
    """How one month's weather treats the attempts of one severity."""

    month: Annotated[Whole, Field(ge=1, le=12)]
    """From 1 for January."""
    severity: Annotated[Whole, Field(ge=0, lt=SEVERITIES)]
    """0 is an inspection."""
    p1_workable: Share
    """That it is booked."""
    p2_forecast_window: Share
    """That the vessel then sails."""
    p3_forecast_holds: Share
    """That the work is then done."""


class ErodedPower(Section):
    """A point of an eroded turbine's power curve."""

    damage: Annotated[float, Field(gt=0, le=1)]
    """Which curve it is on."""
    wind_ms: Speed
    """At the hub."""
    power_kw: Amount
    """What is left of the power."""
