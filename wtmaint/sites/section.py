"""The keys of a site. `surveying` reads the files that they name."""

from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Discriminator, Field, PrivateAttr, Tag, model_validator

from wtmaint.inputs.fields import Label, Positive, Seasonal
from wtmaint.inputs.schema import ConflictError, Section
from wtmaint.sites.survey import Survey

WindUnit = Literal["m/s", "km/h", "knots", "mph", "0.1 m/s", "cm/s"]
WaveUnit = Literal["m", "cm", "0.1 m", "ft"]
RainUnit = Literal["mm", "0.1 mm", "cm", "m", "in", "mm/h", "mm/day", "mm/s"]
PowerUnit = Literal["W", "kW", "MW"]

_ALIASES = {
    "ms": "m/s",
    "mps": "m/s",
    "kmh": "km/h",
    "kph": "km/h",
    "w": "W",
    "kw": "kW",
    "mw": "MW",
}
_ALIASES |= dict.fromkeys(["kn", "kt", "kts", "knot"], "knots") | {"inch": "in", "feet": "ft"}


def _spelt_like(tenths: str) -> BeforeValidator:
    def spelling(value: Any) -> Any:
        plain = str(value).lower().replace(" ", "")
        if plain in ("0.1", "tenths", tenths.replace(" ", "")):
            return tenths
        return _ALIASES.get(plain, plain) if isinstance(value, str) else value

    return BeforeValidator(spelling, json_schema_input_type=str | float)


def _one_or_more(item: Any) -> BeforeValidator:
    return BeforeValidator(
        lambda value: value if isinstance(value, tuple) else (value,),
        json_schema_input_type=item | list[item],
    )


def _text_or(other: str) -> Discriminator:
    return Discriminator(lambda value: "<text>" if isinstance(value, str) else other)


Column = Annotated[
    Annotated[Label, Tag("<text>")] | Annotated[int, Tag("<number>")], _text_or("<number>")
]
Height = Annotated[float, Field(gt=0, le=1000)]
Speed = Annotated[float, Field(ge=0, le=100)]


class Columns(Section):
    """Headers, or positions from 1, for the columns whose names are not recognised."""

    time: (
        Annotated[
            tuple[Column, ...],
            _one_or_more(str | int),
            Field(min_length=1, max_length=5),
        ]
        | None
    ) = None
    """One column; or a date and a time; or year, month, day, hour and minute."""
    wind: Column | None = None
    """The mean wind speed."""
    u: Column | None = None
    """The wind's eastward part."""
    v: Column | None = None
    """The wind's northward part."""
    wave: Column | None = None
    """The significant wave height."""
    rain: Column | None = None
    """The precipitation in each step."""
    speed: Column | None = None
    """The power curve's wind speed."""
    power: Column | None = None
    """The power curve's power."""


class Units(Section):
    """Units, where the files state none or a wrong one."""

    wind: Annotated[WindUnit, _spelt_like("0.1 m/s")] | None = None
    """Of the weather's wind."""
    wave: Annotated[WaveUnit, _spelt_like("0.1 m")] | None = None
    """Of its wave height."""
    rain: Annotated[RainUnit, _spelt_like("0.1 mm")] | None = None
    """Of its rain."""
    power: Annotated[PowerUnit, _spelt_like("0.1 kW")] | None = None
    """Of the power curve's table."""


class Climate(Section):
    """Monthly figures, each a seasonal amount."""

    wind_ms: Seasonal | None = None
    """The mean wind at `measured_at_m`."""
    weibull_shape: Annotated[float, Field(ge=1, le=10)] = 2.0
    """Of the wind within a month."""
    wave_m: Seasonal | None = None
    """The mean significant wave height."""
    rain_mm: Seasonal | None = None
    """The rain in a month."""
    wet_share: Annotated[float, Field(gt=0, lt=1)] = 0.08
    """The share of the time in which it rains."""
    rain_spread: Annotated[float, Field(ge=0, le=3)] = 1.0
    """The standard deviation of the logarithm of the rain's intensity."""


class Limits(Section):
    """The weather that work can bear. A limit that is left out does not bind."""

    wave_m: Annotated[float, Field(ge=0, le=100)] | None = None
    """The highest significant wave height."""
    wind_ms: Speed | None = None
    """The strongest wind, at the hub."""


class Window(Limits):
    """A stretch of weather in which work can be done."""

    hours: Annotated[float, Field(gt=0, le=1000)] = 12.0
    """Its length."""


class RatedCurve(Section):
    """Power that grows with the cube of the wind from cut-in to rated."""

    rated_kw: Positive
    """The full power."""
    cut_in_ms: Speed
    """The wind at which the turbine starts."""
    rated_ms: Speed
    """The wind from which it gives full power."""
    cut_out_ms: Speed
    """The wind above which it stops."""

    @model_validator(mode="after")
    def _is_in_order(self) -> Self:
        if not self.cut_in_ms < self.rated_ms <= self.cut_out_ms:
            raise ConflictError(["rated_ms"], "must lie between cut_in_ms and cut_out_ms")
        return self


_A_LIST_IS_THE_WIND = BeforeValidator(
    lambda value: {"wind_ms": value} if isinstance(value, tuple) else value,
    json_schema_input_type=Climate | list[float],
)
_DIGITS_ARE_A_NAME = BeforeValidator(
    lambda value: str(value) if type(value) is int else value, json_schema_input_type=str | int
)


class Site(Section):
    """Where a turbine stands, and what it is paid."""

    weather: str | None = None
    """The path of a table with a time and the wind, and perhaps waves and rain."""
    climate: Annotated[Climate, _A_LIST_IS_THE_WIND] | None = None
    """In place of records, or for the months and quantities they lack; a list is the wind."""
    columns: Columns = Columns()
    """Only for the columns whose names are not recognised."""
    units: Units = Units()
    """Only for the units that the files do not state."""
    date_order: Literal["day-first", "month-first", "year-first"] | None = None
    """Only where dates such as 03/04/2020 could be read in two ways."""
    missing: Annotated[tuple[float, ...], _one_or_more(float)] = ()
    """Codes for a missing wind, wave or rain value, beside the usual ones such as -999."""
    measured_at_m: Height | None = None
    """The wind's height, where the file does not state it; it also chooses among several."""
    hub_height_m: Height | None = None
    """Without it, the wind is taken to be at the hub."""
    roughness_m: Annotated[float, Field(gt=0, le=5)] | None = None
    """For a logarithmic wind profile; by default 0.0002, the open sea's."""
    shear_exponent: Annotated[float, Field(ge=0, le=1)] | None = None
    """For a power-law profile instead."""
    power_curve: (
        Annotated[
            Annotated[str, Tag("<text>")] | Annotated[RatedCurve, Tag("<mapping>")],
            _text_or("<mapping>"),
        ]
        | None
    ) = None
    """The path of a table, or rated_kw, cut_in_ms, rated_ms and cut_out_ms."""
    turbine_type: Annotated[Label, _DIGITS_ARE_A_NAME] | None = None
    """Which curve, of a table that holds several."""
    cut_out_ms: Speed | None = None
    """Where the turbine stops, if the power curve's table ends elsewhere."""
    price_per_mwh: Seasonal | None = None
    """What the power sells for, in the scenario's currency; a seasonal amount."""
    access: Window | None = None
    """The working window that `wtmaint site` counts; by default 12 hours, 1.5 m and 12 m/s."""

    _survey: Survey | None = PrivateAttr(None)

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        if not self.weather and not (self.climate and self.climate.wind_ms is not None):
            hint = "Give `weather: FILE`, or `climate: {wind_ms: [twelve monthly means]}`."
            raise ConflictError([], "has no wind", hint)
        if self.roughness_m is not None and self.shear_exponent is not None:
            hint = "Keep one. `roughness_m: null` removes an inherited key."
            raise ConflictError(["shear_exponent"], "is given beside roughness_m", hint)
        if not self.weather and (self.units.wind or self.units.wave or self.units.rain):
            raise ConflictError(["units"], "is for `weather`", "Give `climate` in m/s, m and mm.")
        if (self.columns.u is None) != (self.columns.v is None):
            raise ConflictError(["columns"], "has one of u and v", "Give both, or `wind`.")
        return self

    def __eq__(self, other: object) -> bool:
        """By the keys, whether or not the files have been read."""
        return isinstance(other, Site) and self.__dict__ == other.__dict__

    def __hash__(self) -> int:
        return hash(self.model_dump_json())

    @property
    def survey(self) -> Survey:
        """What the site's files hold. It is pickled with the site, so a worker needs no files."""
        if self._survey is None:
            raise RuntimeError("the site's files have not been read: use `wtmaint.load`")
        return self._survey

    def attach(self, survey: Survey) -> None:
        """Keep what the loader read from the site's files."""
        self._survey = survey
