"""The keys of a part's condition: its monitoring, its erosion, and the inspections."""

import itertools
from typing import Annotated, Self

from pydantic import Field, model_validator

from wtmaint.inputs.fields import ESTIMATE, Amount, InTables, Label, Share, Whole
from wtmaint.inputs.schema import ConflictError, Section
from wtmaint.models.farm.seasons import Months
from wtmaint.models.farm.work import Assets, Renewal, Work
from wtmaint.wear.coatings import Coating, RepairedDamage, Rotor

MOST_SEVERITIES = 10


class Visit(Work):
    """The visit that shows an alarm to be false."""


class Monitoring(Section):
    """The sensors on one component of each turbine."""

    detection: Share
    """The chance that a defect raises an alarm at its onset."""
    false_alarms_per_year: Annotated[float, Field(ge=0, le=365), ESTIMATE] = 0.0
    """Per turbine. Each costs a visit."""
    error_days: Annotated[float, Field(ge=0, le=36_500), ESTIMATE] = 0.0
    """The standard deviation of each day's prognosis of the remaining life, after an alarm."""
    correlation: Annotated[float, Field(ge=0, lt=1)] = 0.0
    """Between the errors of two days' prognoses. Near 1, more of them hardly help."""
    cost_per_year: Amount = 0.0
    """Per turbine. It is one of the fixed costs, under every policy."""
    visit: Visit | None = None
    """For a false alarm; by default 2 hours for 2 technicians, by the farm's own vessels."""


class Severity(Renewal):
    """A stage of erosion, and its repair; by default with the blade's team and vessel."""

    damage: Annotated[float, Field(ge=0, lt=1)]
    """The damage at which it begins, where 1 is a failure."""
    loss: Annotated[float, Field(ge=0, lt=1)] = 0.0
    """The share of the turbine's output that it takes."""


class Erosion(Section):
    """Rain wears the leading edges of a turbine's blades, as in the `erosion` model."""

    rotor: Rotor
    """Its size and speed."""
    coating: Coating
    """How much rain it bears."""
    severities: Annotated[tuple[Severity, ...], Field(min_length=1, max_length=MOST_SEVERITIES)]
    """In rising order. Less damage than the first's costs no output, and needs the first's job."""
    inspection_error: Annotated[float, Field(ge=0, le=1)] = 0.0
    """The standard deviation of a reading of the damage."""
    repaired_damage: RepairedDamage = RepairedDamage()
    """What a repair leaves."""

    @model_validator(mode="after")
    def _rises(self) -> Self:
        for number, (before, severity) in enumerate(itertools.pairwise(self.severities), start=1):
            if severity.damage <= before.damage:
                problem = f"is {severity.damage:g}, and the one before is {before.damage:g}"
                hint = "List the severities from the lightest to the worst."
                raise ConflictError(["severities", number, "damage"], problem, hint)
        return self


class Inspection(Work):
    """A look at some components of each turbine. Only `on-alarm` and `campaign` make it."""

    name: Label = "inspection"
    """What it is called."""
    components: Annotated[Assets, InTables(headers=("component",))]
    """Those that it looks at. Each needs a `warning` or `erosion`."""
    every_months: Annotated[Whole, Field(ge=1, le=2400)] = 12
    """Its interval, from the first day. `campaign` tunes its own."""
    months: Months | None = None
    """It is done only in these months, as in 4..9."""
    detection: Share = 1.0
    """The chance that it finds a defect that is there, or gets a reading of a blade."""
