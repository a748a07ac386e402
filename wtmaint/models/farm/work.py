"""The keys of the work on a farm: the phases of each job, and the services that fall due."""

from typing import Annotated, ClassVar, Literal, Self, TypeVar

from pydantic import BeforeValidator, Discriminator, Field, Tag, model_validator

from wtmaint.inputs.fields import ESTIMATE, Amount, InTables, Label, Whole, as_tuple
from wtmaint.inputs.schema import ConflictError
from wtmaint.models.farm.seasons import Date, Months
from wtmaint.sites.section import Limits

MOST_PHASES = 20
MOST_VESSELS = 20
LONGEST_HOURS = 8760

Hours = Annotated[float, Field(ge=0.01, le=LONGEST_HOURS), ESTIMATE]
Team = Annotated[float, Field(ge=0, le=100_000)]
Priority = Annotated[Whole, Field(ge=-1000, le=1000)]
Names = Annotated[
    Annotated[Label, Tag("<text>")]
    | Annotated[tuple[Label, ...], Field(min_length=1, max_length=MOST_VESSELS), Tag("<list>")],
    Discriminator(lambda value: "<list>" if isinstance(value, tuple | list) else "<text>"),
    InTables(words=("none",)),
]
Assets = Annotated[
    tuple[Label, ...],
    Field(min_length=1, max_length=1000),
    BeforeValidator(as_tuple, json_schema_input_type=list[str] | str),
]


class Effort(Limits):
    """The keys that a phase has, and that a job has too, for its only phase or as defaults."""

    hours: Hours | None = None
    """The hours of work, which carry over from day to day."""
    technicians: Team | None = None
    """The size of its team. A fraction is a mean: with 2.3, three jobs in ten need 3."""
    vessel: Names | None = None
    """One of the `vessels`, `none` for remote work, or `port`; or a list in order of choice."""
    unbroken: bool | None = None
    """Whether it needs one weather window for all its hours."""


AnyEffort = TypeVar("AnyEffort", bound=Effort)
INHERITED = ("technicians", "vessel", "unbroken", "wave_m", "wind_ms")


class Phase(Effort):
    """A step of a job. It takes the job's team, vessel and limits, where it names none itself."""

    name: Label | None = None
    """What it is called."""
    tow: Literal["in", "out"] | None = None
    """In place of `hours`: a tow to the port, or back."""

    @model_validator(mode="after")
    def _has_one_length(self) -> Self:
        if (self.hours is None) == (self.tow is None):
            raise ConflictError([], "needs either `hours` or `tow`", "Give one of them.")
        return self

    @property
    def vessels(self) -> tuple[str, ...]:
        return (self.vessel,) if isinstance(self.vessel, str) else self.vessel or ()


class Work(Effort):
    """A job on one asset."""

    split_among: ClassVar[dict[str, str]] = {"hours": "phases"}

    phases: Annotated[tuple[Phase, ...], Field(min_length=1, max_length=MOST_PHASES)] | None = None
    """In place of `hours`: its steps, in order."""
    parts: Amount = 0.0
    """What its parts cost."""
    priority: Priority = 0
    """A job with a higher one goes first."""
    stops: Literal["work", "throughout", "never"] | None = None
    """The asset stands in the hours of `work`, `throughout` as for a renewal, or `never`."""

    @model_validator(mode="after")
    def _has_one_length(self) -> Self:
        if self.hours is None and not self.phases:
            raise ConflictError(["hours"], "is missing", "Give the hours of work, or `phases`.")
        if self.hours is not None and self.phases:
            hint = "Give each phase its hours. `hours: null` removes an inherited key."
            raise ConflictError(["hours"], "is given beside `phases`", hint)
        return self

    @property
    def arises(self) -> bool:
        """False for a failure whose rate is 0."""
        return getattr(self, "rate_per_year", None) != 0

    @property
    def steps(self) -> tuple[Phase, ...]:
        """Its phases, each with what it inherits. A job without `phases` has one."""
        phases = self.phases or (Phase(hours=self.hours),)
        return tuple(self.filled_in(phase) for phase in phases)

    def filled_in(self, other: AnyEffort) -> AnyEffort:
        """The other, with this job's team, vessel and limits where it has none."""
        missing = [key for key in INHERITED if getattr(other, key) is None]
        return other.model_copy(update={key: getattr(self, key) for key in missing})


class Renewal(Work):
    """Renewing a part before it fails; by default with the team and vessel of its repair."""


class Service(Work):
    """Work that falls due at intervals. Its parts are charged by the hour."""

    name: Label = "service"
    """What it is called."""
    assets: Assets | None = None
    """Where it is due, if not on every turbine: kinds, types or names, also of `shared_assets`."""
    every_months: Annotated[Whole, Field(ge=1, le=2400)] | None = None
    """Its interval; by default 12."""
    every_days: Annotated[Whole, Field(ge=1, le=73_000)] | None = None
    """Or its interval in days."""
    every_running_days: Annotated[float, Field(ge=1, le=73_000)] | None = None
    """Or its interval in days on which the asset runs. It is first due after one of them."""
    first_due: Date | None = None
    """As 04-01 or 2031-04-01; by default the first 1 January."""
    months: Months | None = None
    """It is done only in these months, as in 4..9."""
    overdue_factor: Annotated[float, Field(ge=1, le=1000)] = 1.0
    """Multiplies the asset's failure rates, once its `months` or its interval are over undone."""
    assembly: Label | None = None
    """With `every_running_days`: the assembly whose renewal starts the interval anew."""

    @model_validator(mode="after")
    def _has_one_interval(self) -> Self:
        keys = ("every_months", "every_days", "every_running_days")
        if len(given := [key for key in keys if getattr(self, key)]) > 1:
            raise ConflictError([given[1]], f"is given beside `{given[0]}`", "Keep one.")
        if self.first_due and self.every_running_days:
            raise ConflictError(["first_due"], "is not for `every_running_days`")
        if self.assembly and not self.every_running_days:
            raise ConflictError(["assembly"], "is only for `every_running_days`")
        return self
