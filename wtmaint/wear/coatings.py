"""The keys of a blade whose leading edge erodes, and what they need of a site."""

import math
from typing import Annotated, Self

from pydantic import Field, model_validator

from wtmaint.inputs.fields import ESTIMATE
from wtmaint.inputs.phrases import joined
from wtmaint.inputs.schema import ConflictError, Section
from wtmaint.sites.section import Site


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

    c1: Annotated[float, Field(gt=0, le=1e300), ESTIMATE] | None = None
    """From a rain erosion test; or give the mean rate."""
    c2: Annotated[float, Field(ge=0, le=30)]
    """How steeply damage grows with the speed of impact."""
    mean_rate_per_year: Annotated[float, Field(gt=0, le=100), ESTIMATE] | None = None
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


def require_rain(site: Site, coating: Coating) -> None:
    """Refuse a site whose rain is unknown, or that is too dry to give the coating's mean rate."""
    survey = site.survey
    if empty := survey.months_without("rain_mm"):
        months = "" if len(empty) == 12 else f" for {joined(empty)}"
        hint = "Add `climate: {rain_mm: 62.5}` to the site, with your own rain in a month."
        raise ConflictError(["site"], f"has no rain{months}, and it is rain that erodes", hint)
    if coating.c1 is None and not survey.months["rain_mm"][12] > 0:
        hint = "Give the site its rain, or the coating a `c1` in place of the mean rate."
        raise ConflictError(["site"], "is dry, so no coating has a `mean_rate_per_year`", hint)


def rain_warnings(site: Site, coating: Coating) -> list[str]:
    """Where the site's rain will not have the effect that a user may expect."""
    survey = site.survey
    found = []
    if site.weather and coating.c1 is None:
        found.append(
            "`coating.mean_rate_per_year` scales the damage to that rate, which cancels the "
            "effect of your records' climate; give the coating's `c1` to keep it."
        )
    if math.isclose(survey.months["rain_mm"][12], 0):
        found.append("it never rains at this site, so nothing erodes.")
    return found
