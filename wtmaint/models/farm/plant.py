"""The farm's assets: turbines, substations and cables, where they stand and how they are joined."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from wtmaint.inputs.errors import quoted, suggest
from wtmaint.inputs.fields import InTables, Label, Whole
from wtmaint.inputs.schema import ConflictError, Keys, Section
from wtmaint.models.farm.components import SharedAsset
from wtmaint.models.farm.seasons import Date, has_year

MOST_CABLES_TO_THE_GRID = 200
_KM_PER_DEGREE = 111.195
_LATITUDE = InTables(headers=("lat", "lat (deg)", "latitude (deg)"))
_LONGITUDE = InTables(headers=("lon", "long", "lon (deg)", "longitude (deg)"))

Kilometres = Annotated[float, Field(ge=-100_000, le=100_000)]


class Position(Section):
    """A turbine or a substation."""

    name: Annotated[Label, InTables(headers=("id", "turbine", "turbine id", "turbine name"))]
    """What it is called."""
    kind: Literal["turbine", "substation"] = "turbine"
    """What it is."""
    type: Annotated[Label, InTables(headers=("turbine type",))] | None = None
    """Its make, which `turbine_types` and a component's `assets` may name."""
    x_km: Kilometres | None = None
    """To the east of any fixed point."""
    y_km: Kilometres | None = None
    """To the north of it."""
    latitude: Annotated[float, Field(ge=-90, le=90), _LATITUDE] | None = None
    """In degrees, in place of `y_km`."""
    longitude: Annotated[float, Field(ge=-180, le=360), _LONGITUDE] | None = None
    """In degrees, in place of `x_km`."""
    upstream: Label | None = None
    """The next turbine or substation towards the grid. Without it, its cable leads ashore."""
    cable: Label | None = None
    """The type of the cable that leads there; by default `array cable` or `export cable`."""
    commissioned: Date | None = None
    """When it began to run, as in 2021-05-01; by default it starts new."""

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        for first, second in (("x_km", "y_km"), ("latitude", "longitude")):
            if (getattr(self, first) is None) != (getattr(self, second) is None):
                raise ConflictError([], f"needs both `{first}` and `{second}`, or neither")
        if self.commissioned and not has_year(self.commissioned):
            raise ConflictError(["commissioned"], "has no year", "Write it as 2021-05-01.")
        return self

    @property
    def coordinates(self) -> str:
        """Which ones it has, in words."""
        if self.latitude is not None:
            return "`latitude` and `longitude`"
        return "no coordinates" if self.x_km is None else "`x_km` and `y_km`"


class Grid(Section):
    """Turbines in straight strings, each with its own cable to one substation."""

    spacing_km: Annotated[float, Field(ge=0, le=100)]
    """Between two neighbours."""
    per_string: Annotated[Whole, Field(ge=1, le=100)]
    """The turbines on one cable."""

    def positions(self, turbines: int) -> list[Position]:
        """The strings run east and west in turn, from a lane in which the substation stands."""
        rows = math.ceil(turbines / (2 * self.per_string))
        middle = self.spacing_km * (rows - 1) / 2
        names = [f"T{number + 1:0{len(str(turbines))}}" for number in range(turbines)]
        positions = [Position(name="OSS", kind="substation", x_km=0, y_km=middle)]
        for number, name in enumerate(names):
            string, order = divmod(number, self.per_string)
            x_km = self.spacing_km * (order + 1) * (-1) ** string
            y_km = self.spacing_km * (string // 2)
            upstream = names[number - 1] if order else "OSS"
            positions.append(Position(name=name, x_km=x_km, y_km=y_km, upstream=upstream))
        return positions


@dataclass(frozen=True)
class Asset:
    """Something that can fail, or be due for service."""

    name: str
    kind: Literal["turbine", "shared", "substation", "cable"]
    type: str | None = None
    x_km: float = 0.0
    y_km: float = 0.0
    commissioned: str | None = None
    feeders: tuple[str, ...] = ()
    """The cables, substations and shared assets whose stop is its own."""

    def is_among(self, names: Sequence[str] | None) -> bool:
        """Whether a job's `assets` take it in."""
        if not names:
            return self.kind == "turbine"
        return any(name in (self.kind, self.type, self.name) for name in names)


def list_assets(
    turbines: int, layout: Sequence[Position], shared: Sequence[SharedAsset]
) -> list[Asset]:
    """The turbines, then the shared assets, and then the layout's substations and cables."""
    laid_out = _laid_out(layout)
    own = [asset for asset in laid_out if asset.kind == "turbine"]
    own = own or [Asset(f"T{number + 1}", "turbine") for number in range(turbines)]
    for part in shared:
        for number in set(part.turbines or range(1, turbines + 1)):
            fed = own[number - 1]
            own[number - 1] = replace(fed, feeders=(*fed.feeders, part.name))
    # A shared asset has no position, so it stands amid the turbines.
    x_km = sum(asset.x_km for asset in own) / turbines
    y_km = sum(asset.y_km for asset in own) / turbines
    return [
        *own,
        *(Asset(part.name, "shared", None, x_km, y_km) for part in shared),
        *(asset for asset in laid_out if asset.kind != "turbine"),
    ]


def cable_name(position: Position) -> str:
    return f"cable of {position.name}"


def _laid_out(layout: Sequence[Position]) -> list[Asset]:
    """Each position, and the cable from it towards the grid, which is worked on at its far end."""
    by_name = {position.name: position for position in layout}
    assets = []
    for row, (position, (x_km, y_km)) in enumerate(zip(layout, _places(layout), strict=True)):
        feeders = []
        for nearer in _way_to_grid(row, layout, by_name):
            if nearer.kind == "substation":
                feeders.append(nearer.name)
            feeders.append(cable_name(nearer))
        usual_cable = "export cable" if position.kind == "substation" else "array cable"
        cable = Asset(
            name=cable_name(position),
            kind="cable",
            type=position.cable or usual_cable,
            x_km=x_km,
            y_km=y_km,
            commissioned=position.commissioned,
            feeders=tuple(feeders),
        )
        own = replace(cable, name=position.name, kind=position.kind, type=position.type)
        assets += [replace(own, feeders=(cable.name, *feeders)), cable]
    return assets


def _way_to_grid(
    row: int, layout: Sequence[Position], by_name: dict[str, Position]
) -> list[Position]:
    """The positions upstream of a row of the layout, the nearest first."""
    way = {layout[row].name: layout[row]}
    position = layout[row]
    while (name := position.upstream) is not None:
        if name not in by_name:
            keys: Keys = ["layout", layout.index(position), "upstream"]
            problem = f"is {quoted(name)}, which is not in the layout"
            raise ConflictError(keys, problem, suggest(name, by_name))
        if name in way:
            circle = " → ".join([*list(way)[list(way).index(name) :], name])
            hint = "Leave `upstream` empty where the cable leads ashore."
            raise ConflictError(["layout", row, "upstream"], f"leads in a circle: {circle}", hint)
        if len(way) == MOST_CABLES_TO_THE_GRID:
            problem = f"is more than the limit of {MOST_CABLES_TO_THE_GRID} cables from the shore"
            raise ConflictError(["layout", row], problem, "Divide its string.")
        position = way[name] = by_name[name]
    return list(way.values())[1:]


def _places(layout: Sequence[Position]) -> list[tuple[float, float]]:
    """In km. Degrees are projected onto a plane at the first position, as a farm is small."""
    if not layout or layout[0].latitude is None:
        return [(position.x_km or 0.0, position.y_km or 0.0) for position in layout]
    latitude, longitude = layout[0].latitude, layout[0].longitude or 0.0
    km_per_degree_east = _KM_PER_DEGREE * math.cos(math.radians(latitude))
    return [
        (
            km_per_degree_east * (((position.longitude or 0.0) - longitude + 180) % 360 - 180),
            _KM_PER_DEGREE * ((position.latitude or 0.0) - latitude),
        )
        for position in layout
    ]
