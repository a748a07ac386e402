"""The keys of what does the work: vessels, technicians and the port."""

import math
from dataclasses import dataclass
from typing import Annotated, Literal, Self

from pydantic import Discriminator, Field, Tag, model_validator

from wtmaint.inputs.fields import ESTIMATE, Amount, Label, Positive, Seasonal, Whole
from wtmaint.inputs.schema import ConflictError, Section
from wtmaint.models.farm.seasons import DateRanges, Months
from wtmaint.sites.section import Limits

MOST_SHIFTS = 3

Days = Annotated[Whole, Field(ge=0, le=3650)]
People = Annotated[Whole, Field(ge=0, le=100_000)]
Distance = Annotated[float, Field(ge=0, le=10_000)]
PeopleByMonth = Annotated[
    Annotated[People, Tag("<number>")]
    | Annotated[tuple[People, ...], Field(min_length=12, max_length=12), Tag("<list>")],
    Discriminator(lambda value: "<list>" if isinstance(value, tuple | list) else "<number>"),
]


@dataclass(frozen=True)
class Kind:
    """How a kind of vessel works. The rest of the model reads this, and not the kind's name."""

    needs: tuple[str, ...] = ()
    """The keys that it must have."""
    takes: tuple[str, ...] = ()
    """Its further keys, beside those of every vessel."""
    drops_teams: bool = False
    """It leaves teams on several assets. Otherwise it stays with one job until that is done."""
    commutes: bool = False
    """It leaves the port at the start of each shift, and is back by its end."""
    on_call: bool = False
    """It takes a job as soon as that arises, and not only when a shift starts."""
    tows: bool = False
    """It waits in port, sails out for each job, and works around the clock."""
    flies: bool = False
    """It is not at hand during the shift, so its teams cannot move on to another asset."""
    speed_kmh: float | None = None
    """Its speed, if none is given."""


_CREW_BOAT = Kind(
    needs=("speed_kmh", "seats"),
    takes=("wave_m", "teams", "one_job", "stops_on_arrival"),
    drops_teams=True,
    commutes=True,
)
KINDS = {
    "ctv": _CREW_BOAT,
    "van": _CREW_BOAT,
    "helicopter": Kind(
        needs=("speed_kmh", "seats"),
        takes=("wave_m", "teams", "flights"),
        drops_teams=True,
        commutes=True,
        flies=True,
    ),
    "sov": Kind(
        needs=("technicians",),
        takes=("wave_m", "teams", "shifts", "port_call"),
        drops_teams=True,
        on_call=True,
        speed_kmh=20,
    ),
    "daughter": Kind(
        needs=("mother", "seats"),
        takes=("wave_m", "teams"),
        drops_teams=True,
        on_call=True,
        speed_kmh=40,
    ),
    "crane": Kind(takes=("wave_m", "seats", "teams", "around_the_clock", "stops_on_arrival")),
    "tug": Kind(
        needs=("speed_kmh",),
        takes=("wave_m", "seats", "teams", "tow_speed_kmh", "around_the_clock"),
        on_call=True,
        tows=True,
    ),
}
_KEYS_OF_SOME_KINDS = {key for kind in KINDS.values() for key in (*kind.needs, *kind.takes)}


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
    """Those who are based ashore. They are one pool, in which each has one job a day."""

    count: PeopleByMonth
    """How many are at work on any day; or twelve numbers, from January."""
    cost_per_year: Amount = 0.0
    """Of each technician, whether ashore or aboard an SOV."""

    @property
    def by_month(self) -> tuple[int, ...]:
        return self.count if isinstance(self.count, tuple) else (self.count,) * 12


class Charter(Section):
    """The terms on which a vessel is hired."""

    lead_days: Annotated[Days, ESTIMATE]
    """From the order until it is on site."""
    days: Annotated[Days, Field(ge=1)]
    """How long it stays; all are paid."""
    fee: Amount = 0.0
    """Paid for each vessel when it arrives."""
    retainer_per_year: Amount = 0.0
    """Paid for each vessel, whether or not it is ordered."""
    finish_job: bool = False
    """Whether a crane or a tug stays on, paid by the day, until the job in hand is done."""
    order_at_jobs: Annotated[Whole, Field(ge=1, le=100_000)] | None = None
    """The rule `thresholds` orders it when so many jobs wait for it."""
    order_at_output: Annotated[float, Field(ge=0, le=1)] | None = None
    """Or when any job waits, and faults leave at most this share of the farm's power."""


class PortCall(Section):
    """An SOV's visit to the port, for fuel, stores and a change of crew."""

    every_days: Annotated[Days, Field(ge=1)]
    """From the start of one to the start of the next."""
    hours: Annotated[float, Field(ge=0, le=8760), ESTIMATE]
    """In port. The voyage there and back is added."""


class Vessel(Limits):
    """A vessel, a helicopter or a vehicle."""

    kind: Literal["ctv", "van", "helicopter", "sov", "daughter", "crane", "tug"] | None = None
    """By default `ctv` if it has `seats` and sails from the port, and otherwise `crane`."""
    count: Annotated[Whole, Field(ge=0, le=1000)] = 1
    """How many there are; chartered ones come together."""
    day_rate: Seasonal = 0.0
    """Of each, for every day on which it is at the farm's disposal; a seasonal amount."""
    cost_per_hour: Amount = 0.0
    """For each hour under way, as for fuel."""
    charter: Charter | None = None
    """Without it, the vessel is the farm's own, or hired for its whole season."""
    months: Months | None = None
    """It can be had only in these months, as in 4..9."""
    dates: DateRanges | None = None
    """It can be had only on these dates: 06-01..06-20, 2030-06-01..2030-06-20, or a list."""
    mobilisation_fee: Amount = 0.0
    """Without `charter`: paid for each vessel whenever its `months` or `dates` begin, or once."""
    finish_job: bool = False
    """Without `charter`: whether it stays past its season until the job in hand is done."""
    seats: Annotated[People, Field(ge=1)] | None = None
    """The technicians that it can carry."""
    teams: Annotated[Whole, Field(ge=1, le=100_000)] | None = None
    """The most jobs that it serves at once."""
    speed_kmh: Positive | None = None
    """By default 20 for an SOV and 40 for a daughter; a crane without it needs no time to move."""
    transfer_hours: Annotated[float, Field(ge=0, le=12), ESTIMATE] = 0.0
    """To put one team on a turbine, or to take it off."""
    distance_km: Distance | None = None
    """From its own base, if that is not the farm's port."""
    shift: Shift | None = None
    """Its own working day, if that is not the farm's."""
    around_the_clock: bool = False
    """Whether a crane works outside the shift too. A tug always does."""
    one_job: bool = False
    """Whether a crew boat stays with one job until it is done, and works in every calm hour."""
    stops_on_arrival: bool = False
    """Whether a crane, or a boat with `one_job`, begins its next job whatever the weather."""
    flights: Annotated[Whole, Field(ge=1, le=100)] | None = None
    """A helicopter's return trips in a shift, each with up to `seats`; by default 1."""
    technicians: Annotated[People, Field(ge=1)] | None = None
    """Those who live aboard each SOV."""
    shifts: Annotated[Whole, Field(ge=1, le=MOST_SHIFTS)] | None = None
    """An SOV's shifts per day. Two or three share its people, and the day from midnight."""
    port_call: PortCall | None = None
    """An SOV's regular visit to the port."""
    mother: Label | None = None
    """The SOV whose people, shifts and absences a daughter shares."""
    tow_speed_kmh: Positive | None = None
    """A tug's speed with a turbine in tow."""

    @model_validator(mode="after")
    def _fits_its_kind(self) -> Self:
        kind = self.traits
        if self.kind is None and self.is_boat and self.around_the_clock:
            hint = "Leave out `seats` for a vessel that stays on site."
            raise ConflictError(["around_the_clock"], "is not for a crew boat", hint)
        for key in sorted(_KEYS_OF_SOME_KINDS - {"speed_kmh", *kind.needs, *kind.takes}):
            if getattr(self, key):
                fitting = [name for name, k in KINDS.items() if key in (*k.needs, *k.takes)]
                hint = f"Remove it, or write `kind: {fitting[0]}`."
                raise ConflictError([key], f"is not for a vessel of kind {self.kind_name}", hint)
        for key in kind.needs:
            if getattr(self, key) is None and not (key == "seats" and self.one_job):
                hint = f"A vessel of kind {self.kind_name} needs it."
                raise ConflictError([key], "is missing", hint)
        if self.stops_on_arrival and self.drops_teams:
            raise ConflictError(["stops_on_arrival"], "needs `one_job: true`")
        for key, own in (("mobilisation_fee", "fee"), ("finish_job", "finish_job")):
            if self.charter and getattr(self, key):
                hint = f"Give it as `charter.{own}`."
                raise ConflictError([key], "is for a vessel without `charter`", hint)
        if self.shift and (self.works_all_day or self.mother):
            hint = "Its other keys already settle its hours."
            raise ConflictError(["shift"], "is not for this vessel", hint)
        return self

    @property
    def kind_name(self) -> str:
        sails_daily = not self.charter or (self.speed_kmh and not self.around_the_clock)
        return self.kind or ("ctv" if self.seats and sails_daily else "crane")

    @property
    def traits(self) -> Kind:
        return KINDS[self.kind_name]

    @property
    def is_boat(self) -> bool:
        """Whether it leaves the port in each shift."""
        return self.traits.commutes

    @property
    def drops_teams(self) -> bool:
        return self.traits.drops_teams and not self.one_job

    @property
    def works_all_day(self) -> bool:
        return self.around_the_clock or self.traits.tows or (self.shifts or 1) > 1

    @property
    def works_without_a_break(self) -> bool:
        """An SOV's shifts may fill the day too, but its teams are fetched after each."""
        return self.works_all_day and not self.drops_teams

    @property
    def own_limits(self) -> Limits:
        """A helicopter ignores waves."""
        return Limits(wave_m=None if self.traits.flies else self.wave_m, wind_ms=self.wind_ms)

    @property
    def finishes_job(self) -> bool:
        """Whether it stays past its charter or its season until the job in hand is done."""
        return (self.charter or self).finish_job

    @property
    def people_per_shift(self) -> int:
        """Of those aboard each, in the largest shift."""
        return math.ceil((self.technicians or 0) / (self.shifts or 1))

    @property
    def travels(self) -> bool:
        """A crane without `kind` needs no time to move or to transfer, whatever its keys say."""
        return self.kind is not None or self.is_boat

    @property
    def speed(self) -> float | None:
        """In km/h. None if it needs no time to move."""
        return (self.speed_kmh or self.traits.speed_kmh) if self.travels else None


class Port(Section):
    """The quay to which floating turbines are towed."""

    berths: Annotated[Whole, Field(ge=1, le=1000)] = 1
    """How many turbines it takes at once."""
    technicians: People
    """Those at work there. The port's fees pay for them."""
    shift: Shift | None = None
    """Its own working day, if that is not the farm's."""
    fee_per_year: Amount = 0.0
    """Paid whether or not it is used."""
    fee_per_day: Amount = 0.0
    """For each day on which any turbine is in port."""
