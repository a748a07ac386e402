"""The keys of what fails: components, and the assets that several turbines share."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from wtmaint.inputs.fields import ESTIMATE, Label, Whole
from wtmaint.inputs.schema import ConflictError
from wtmaint.lifetimes.weibull import Lifetime
from wtmaint.models.farm.condition import Erosion, Monitoring
from wtmaint.models.farm.seasons import TurbineNumbers
from wtmaint.models.farm.work import Assets, Renewal, Work

_LAWS = ("rate_per_year", "life", "erosion")


class Failure(Work):
    """Something that fails, and its repair."""

    name: Label
    """What it is called."""
    rate_per_year: Annotated[float, Field(ge=0, le=1000), ESTIMATE] | None = None
    """Failures in a year of running, at random; or give `life`."""
    life: Lifetime | None = None
    """Its running time to failure."""
    parts_lead_days: Annotated[float, Field(ge=0, le=3650), ESTIMATE] = 0.0
    """From the order of its part until that arrives."""
    spares: Annotated[Whole, Field(ge=0, le=1000)] = 0
    """Parts in stock, each reordered when it is used. With 0, a failure orders its own."""
    stock: Label | None = None
    """Another component, whose `spares` and `parts_lead_days` this one shares."""

    @model_validator(mode="after")
    def _has_one_law(self) -> Self:
        laws = [key for key in _LAWS if getattr(self, key, None) is not None]
        if "erosion" in laws and len(laws) > 1:
            hint = f"A blade fails when it is worn through, so remove `{laws[0]}`."
            raise ConflictError(["erosion"], f"is given beside `{laws[0]}`", hint)
        if len(laws) != 1:
            raise ConflictError([], "needs either `rate_per_year` or `life`", "Give one of them.")
        if self.stock and (self.spares or self.parts_lead_days):
            hint = f"Give `spares` and `parts_lead_days` only for `{self.stock}`."
            raise ConflictError(["stock"], "is given beside a stock of its own", hint)
        return self


class Component(Failure):
    """A part of every turbine, or a class of its faults."""

    assets: Assets | None = None
    """Where it is, if not in every turbine: the kinds, types or names of the layout."""
    derate: Annotated[float, Field(ge=0, le=1)] = 1.0
    """The share of the output that its fault takes; at 1 the asset stops."""
    recurs: bool = False
    """Whether its next life begins at the failure, so that its repairs can pile up."""
    assembly: Label | None = None
    """The assembly to which it belongs."""
    renews_assembly: bool = False
    """Whether its repair makes its whole `assembly` new, and cancels its waiting jobs."""
    preventive: Renewal | None = None
    """With `life` or `warning`: its renewal; by default the same work as its repair."""
    warning: Lifetime | None = None
    """The last part of each life, in which its defect can be found. It changes no failure."""
    monitoring: Monitoring | None = None
    """With `warning`: sensors that raise an alarm at a defect's onset."""
    erosion: Erosion | None = None
    """In place of a life: rain wears it, and its own job is the repair at a damage of 1."""

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        for key in ("warning", "monitoring", "preventive", "recurs", "assembly"):
            if self.erosion and getattr(self, key):
                hint = "Inspections read a blade's damage, and its `severities` give its jobs."
                raise ConflictError([key], "is not for a blade with `erosion`", hint)
        if self.monitoring and not self.warning:
            hint = "Say how long a defect shows, as in `warning: {shape: 2, scale_days: 270}`."
            raise ConflictError(["monitoring"], "has no `warning` to detect", hint)
        if self.warning and self.recurs:
            raise ConflictError(["warning"], "is not for a fault that `recurs`", "Remove one.")
        if self.preventive and not (self.life or self.warning):
            hint = "Give `life` in place of `rate_per_year`, or add a `warning`."
            raise ConflictError(["preventive"], "cannot help a part that fails at random", hint)
        if self.renews_assembly and not self.assembly:
            raise ConflictError(["assembly"], "is missing", "`renews_assembly` needs it.")
        return self

    @property
    def wears_out(self) -> bool:
        """Whether its age is a reason to renew it."""
        return bool(self.life and self.life.stated.shape > 1) and not self.recurs

    @property
    def is_watched(self) -> bool:
        """Whether it has a condition that can be found out."""
        return bool(self.warning or self.erosion)

    @property
    def blade_repairs(self) -> tuple[Work, ...]:
        """The job of each severity of its erosion."""
        return tuple(map(self.filled_in, self.erosion.severities)) if self.erosion else ()

    @property
    def renewal(self) -> Work | None:
        """None for a part that neither wears out nor gives a warning."""
        if not (self.wears_out or self.warning):
            return None
        if self.preventive:
            return self.filled_in(self.preventive)
        return self.model_copy(update={"priority": 0, "stops": None})


class SharedAsset(Failure):
    """A cable or a substation, whose failure stops some turbines."""

    turbines: TurbineNumbers | None = None
    """Their numbers from 1, as a list or a range such as 1..8; by default all."""
