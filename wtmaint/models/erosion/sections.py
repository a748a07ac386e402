"""The parts of an erosion scenario: the jobs, their chances, and eroded power curves."""

from typing import Annotated

from pydantic import Field

from wtmaint.inputs.fields import ESTIMATE, NO_ESTIMATE, Amount, Share, Whole
from wtmaint.inputs.schema import Section
from wtmaint.sites.section import Limits, Speed

SEVERITIES = 7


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
    hours: Annotated[float, Field(ge=0, le=672), ESTIMATE]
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
    power_kw: Annotated[Amount, NO_ESTIMATE]
    """What is left of the power."""
