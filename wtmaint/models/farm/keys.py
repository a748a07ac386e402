"""The top-level keys of a farm scenario, and what follows from them at once."""

import math
from collections.abc import Iterator
from typing import Annotated, Any, ClassVar, Literal

from pydantic import Discriminator, Field, Tag, model_validator

from wtmaint.engine.scenario import Scenario
from wtmaint.inputs import limits
from wtmaint.inputs.fields import Amount, Count, Episodes, Label, Whole
from wtmaint.models.farm.components import Component, SharedAsset
from wtmaint.models.farm.condition import Inspection, Visit
from wtmaint.models.farm.names import with_names_as_listed
from wtmaint.models.farm.plant import Asset, Grid, Position, list_assets
from wtmaint.models.farm.vessels import Distance, Port, Shift, Technicians, Vessel
from wtmaint.models.farm.work import MOST_VESSELS, Phase, Service, Work
from wtmaint.sites.power import PowerCurve
from wtmaint.sites.section import Limits, Site, TurbineType

_MOST_SERVICES = 100
_MOST_TYPES = 20
_VISIT_HOURS = 2
_VISIT_TEAM = 2

_LIST_OR_MAPPING = Discriminator(
    lambda value: "<list>" if isinstance(value, tuple | list) else "<mapping>"
)
Services = Annotated[
    Annotated[Service, Tag("<mapping>")]
    | Annotated[tuple[Service, ...], Field(max_length=_MOST_SERVICES), Tag("<list>")],
    _LIST_OR_MAPPING,
]
LaidOut = Annotated[
    Annotated[Grid, Tag("<mapping>")]
    | Annotated[tuple[Position, ...], Field(max_length=2 * limits.TURBINES), Tag("<list>")],
    _LIST_OR_MAPPING,
]


class FarmKeys(Scenario):
    tables: ClassVar[dict[str, tuple[str, ...]]] = dict.fromkeys(
        (
            "layout",
            "turbine_types",
            "vessels",
            "components",
            "service",
            "shared_assets",
            "inspections",
        ),
        (),
    )

    model: Literal["farm"]
    """Which model the scenario is for."""
    episodes: Episodes = 200
    """How many futures each policy is scored on."""
    turbines: Annotated[Count, Field(le=limits.TURBINES)]
    """How many there are. A `layout` that lists them gives it."""
    layout: LaidOut | None = None
    """The turbines and substations, as a list or the path of a table; or the keys of a grid."""
    turbine_types: Annotated[dict[Label, TurbineType], Field(max_length=_MOST_TYPES)] = {}  # noqa: RUF012
    """By the layout's `type`: the turbines that do not have the site's power curve."""
    years: Annotated[float, Field(ge=0.01, le=limits.YEARS)]
    """The horizon, in years of 365 days from a 1 January, rounded to whole days."""
    first_year: Annotated[Whole, Field(ge=1900, le=2500)] | None = None
    """The calendar year in which the horizon starts. It labels the years, and places dates."""
    continues: bool = False
    """Whether the farm runs on after the horizon, so that what is left broken is charged."""
    site: Site
    """Wind and waves, a power curve and a price; or a file of these."""
    losses: Annotated[float, Field(ge=0, lt=1)] = 0.0
    """The share of the output that wakes and cables take."""
    weather_years: Literal["resample", "replay"] = "resample"
    """`resample`: each episode draws whole years of weather. `replay`: in order, repeating."""
    distance_km: Distance
    """From the port."""
    shift: Shift = Shift()
    """The working day."""
    technicians: Technicians
    """How many, and at what cost."""
    vessels: Annotated[dict[Label, Vessel], Field(min_length=1, max_length=MOST_VESSELS)]
    """By their names; or the path of a table."""
    port: Port | None = None
    """Needed for towing, and for work at the quay."""
    components: Annotated[tuple[Component, ...], Field(max_length=limits.COMPONENTS)]
    """What fails; a list, or the path of a table."""
    service: Services | None = None
    """What falls due: one service, a list, or the path of a table."""
    shared_assets: Annotated[tuple[SharedAsset, ...], Field(max_length=limits.COMPONENTS)] = ()
    """Cables and substations that no `layout` gives; a list, or the path of a table."""
    inspections: Annotated[tuple[Inspection, ...], Field(max_length=_MOST_SERVICES)] = ()
    """What looks for defects and erosion; a list, or the path of a table."""
    second_jobs: bool = False
    """Whether a team that finishes takes another repair."""
    part_shifts: bool = False
    """Whether boats sail in the longest calm spell of a shift that is not calm throughout."""
    unbroken_window: bool = False
    """Whether a crane that works around the clock needs one window for a whole phase."""
    holding_rate: Annotated[float, Field(ge=0, le=10)] = 0.0
    """What spares cost per year while they are in stock, as a share of their `parts`."""
    fixed_costs: Annotated[dict[Label, Amount], Field(max_length=100)] = {}  # noqa: RUF012
    """Per year, by any names, such as `insurance`."""
    escalation: Annotated[float, Field(ge=-0.5, le=1)] = 0.0
    """The rise of all costs from one year to the next. The price of power does not rise."""
    discount_rate: Annotated[float, Field(ge=0, le=1)] = 0.0
    """Per year. Costs are then present values, divided by `years`; a single job's is not."""

    @model_validator(mode="before")
    @classmethod
    def _count_the_layout(cls, values: Any) -> Any:
        if not (isinstance(values, dict) and isinstance(rows := values.get("layout"), tuple)):
            return values
        kinds = [row.get("kind", "turbine") for row in rows if isinstance(row, dict)]
        return {"turbines": kinds.count("turbine")} | values

    @model_validator(mode="before")
    @classmethod
    def _spell_names_as_listed(cls, values: Any) -> Any:
        return with_names_as_listed(values) if isinstance(values, dict) else values

    @property
    def days(self) -> int:
        return round(365 * self.years)

    @property
    def chartered(self) -> list[str]:
        return [name for name, vessel in self.vessels.items() if vessel.charter]

    @property
    def has_thresholds(self) -> bool:
        """Whether any charter says when it is to be ordered."""
        charters = [vessel.charter for vessel in self.vessels.values() if vessel.charter]
        return any(c.order_at_jobs or c.order_at_output is not None for c in charters)

    @property
    def renews(self) -> bool:
        """Whether any part is worth renewing for its age."""
        return any(part.wears_out for part in self.components)

    @property
    def has_condition(self) -> bool:
        return any(part.is_watched for part in self.components)

    @property
    def monitoring_cost(self) -> float:
        """Per year, for the whole farm."""
        return sum(
            part.monitoring.cost_per_year
            for part in self.components
            if part.monitoring
            for asset in self.all_assets()
            if asset.is_among(part.assets)
        )

    @property
    def services(self) -> tuple[Service, ...]:
        return (self.service,) if isinstance(self.service, Service) else self.service or ()

    @property
    def technicians_aboard(self) -> int:
        return sum(vessel.count * (vessel.technicians or 0) for vessel in self.vessels.values())

    @property
    def positions(self) -> list[Position]:
        """Empty without a layout."""
        if isinstance(self.layout, Grid):
            return self.layout.positions(self.turbines)
        return list(self.layout or ())

    @property
    def first_day_number(self) -> int:
        """The horizon's first day, as `seasons.day_number` counts days."""
        return 365 * (self.first_year or 0)

    def all_assets(self) -> list[Asset]:
        return list_assets(self.turbines, self.positions, self.shared_assets)

    def assets(self) -> list[Asset]:
        """The turbines, the shared assets, and the substations and cables that have any work."""
        named = [job.assets for _, job in self.jobs_with_assets() if job.assets]
        return [
            asset
            for asset in self.all_assets()
            if asset.kind in ("turbine", "shared") or any(map(asset.is_among, named))
        ]

    def power_curves(self) -> dict[str | None, PowerCurve]:
        """By the type of turbine. The first, under None, is the site's, and serves all others."""
        survey = self.site.survey
        assert survey.curve
        curves: dict[str | None, PowerCurve] = {None: survey.curve}
        return curves | survey.curves_by_type

    def jobs(self) -> Iterator[tuple[list[str | int], Work]]:
        """Each kind of job, with the keys that lead to it."""
        for key in ("components", "shared_assets"):
            for position, part in enumerate(getattr(self, key)):
                yield [key, position], part
        for position, part in enumerate(self.components):
            if part.preventive and part.renewal:
                yield ["components", position, "preventive"], part.renewal
            if visit := self.false_alarm_visit(part):
                yield ["components", position, "monitoring", "visit"], visit
            for number, repair in enumerate(part.blade_repairs):
                yield ["components", position, "erosion", "severities", number], repair
        yield from self.keyed_services()
        for position, inspection in enumerate(self.inspections):
            yield ["inspections", position], inspection

    def false_alarm_visit(self, part: Component) -> Work | None:
        """None for a part without false alarms."""
        if not (part.monitoring and part.monitoring.false_alarms_per_year):
            return None
        first_phase = part.steps[0]
        carriers = tuple(
            name
            for name, vessel in self.vessels.items()
            if vessel.count and vessel.traits.drops_teams and not vessel.charter
        )
        usual = Visit(
            hours=_VISIT_HOURS,
            technicians=min(first_phase.technicians or 0, _VISIT_TEAM),
            vessel=carriers or first_phase.vessel,
        )
        return usual.filled_in(part.monitoring.visit or usual)

    def jobs_with_assets(self) -> Iterator[tuple[list[str | int], Component | Service]]:
        """The components and the services, each with the keys that lead to it."""
        for position, part in enumerate(self.components):
            yield ["components", position], part
        yield from self.keyed_services()

    def keyed_services(self) -> Iterator[tuple[list[str | int], Service]]:
        for position, service in enumerate(self.services):
            yield ["service"] if service is self.service else ["service", position], service

    @property
    def needs_waves(self) -> bool:
        """Whether any work has a limit on them."""
        return any(
            self.limits_of(phase, self.vessels[name]).wave_m is not None
            for _, job in self.jobs()
            for phase in job.steps
            for name in self.vessels.keys() & phase.vessels
        )

    def mother_or_self(self, vessel: Vessel) -> Vessel:
        """The vessel whose people, shifts and port calls this one has."""
        return self.vessels[vessel.mother] if vessel.mother else vessel

    def distance_of(self, vessel: Vessel) -> float:
        return self.distance_km if vessel.distance_km is None else vessel.distance_km

    def voyage_hours(self, vessel: Vessel) -> float:
        """One way, between its base and the farm."""
        return self.distance_of(vessel) / vessel.speed if vessel.speed else 0.0

    def hours_away(self, sov: Vessel) -> float:
        """For each port call, with the voyage there and back."""
        return sov.port_call.hours + 2 * self.voyage_hours(sov) if sov.port_call else 0.0

    def transit_hours(self, vessel: Vessel) -> float:
        """What the voyage takes from each end of a shift."""
        return self.voyage_hours(vessel) if vessel.is_boat else 0.0

    def shifts_of(self, vessel: Vessel) -> list[tuple[int, int]]:
        """The hours at which each of a vessel's shifts starts and ends."""
        vessel = self.mother_or_self(vessel)
        if vessel.works_all_day:
            length = 24 // (vessel.shifts or 1)
            return [(start, start + length) for start in range(0, 24, length)]
        shift = vessel.shift or self.shift
        return [(shift.start, shift.end)]

    def overhead_hours(self, vessel: Vessel) -> float:
        """What the way to a turbine and back takes from a shift."""
        if not vessel.travels:
            return 0.0
        trips = 2 if vessel.drops_teams else 1  # A boat with `one_job` goes home after its shift.
        return trips * self.transit_hours(vessel) + 2 * vessel.transfer_hours

    def hours_in_a_shift(self, vessel: Vessel) -> float:
        """The most hours on end for which a vessel, or its first team, can work."""
        if vessel.works_without_a_break and self.overhead_hours(vessel) < 24:
            return math.inf
        start, end = self.shifts_of(vessel)[0]
        return end - start - self.overhead_hours(vessel)

    def unbroken_hours(self, phase: Phase, vessel: Vessel) -> float:
        """The one window that a phase needs with a vessel, or 0 if the work may be broken off."""
        if not self.is_unbroken(phase, vessel):
            return 0.0
        return phase.hours or self.tow_hours(vessel)

    def is_unbroken(self, phase: Phase, vessel: Vessel) -> bool:
        """Whether a phase needs one window for all its hours. A tow always does."""
        if phase.tow:
            return True
        return self.is_lift(vessel) if phase.unbroken is None else phase.unbroken

    def tow_hours(self, vessel: Vessel) -> float:
        """One way, with a turbine in tow. It is 0 for a vessel that cannot tow."""
        return self.distance_of(vessel) / (vessel.tow_speed_kmh or math.inf)

    def limits_of(self, phase: Phase, vessel: Vessel) -> Limits:
        """The stricter of the phase's limits and the vessel's."""
        waves = [] if vessel.traits.flies else [phase.wave_m, vessel.wave_m]
        winds = [phase.wind_ms, vessel.wind_ms]
        return Limits(
            wave_m=min((limit for limit in waves if limit is not None), default=None),
            wind_ms=min((limit for limit in winds if limit is not None), default=None),
        )

    def is_lift(self, vessel: Vessel) -> bool:
        """Whether `unbroken_window` holds for this vessel. A phase's `unbroken` overrides it."""
        return self.unbroken_window and vessel.around_the_clock and not vessel.traits.tows
