"""The keys of a site. `surveying` reads the files that they name."""

import re
from typing import Annotated, Any, Literal, Self, cast

from pydantic import BeforeValidator, Discriminator, Field, PrivateAttr, Tag, model_validator

from wtmaint.inputs.fields import Cosine, Label, Positive, Seasonal
from wtmaint.inputs.schema import ConflictError, Section
from wtmaint.sites.survey import Survey

MOST_FILES = 1000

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


_NUMBERS_ARE_TEXT = BeforeValidator(
    lambda value: str(value) if type(value) in (int, float) else value,
    json_schema_input_type=str | float,
)
Column = Annotated[
    Annotated[Label, Tag("<text>")] | Annotated[int, Tag("<number>")], _text_or("<number>")
]
OptionalColumn = Annotated[
    Annotated[Column, Tag("<text>")] | Annotated[Literal[False], Tag("<number>")],
    Discriminator(lambda value: "<number>" if value is False else "<text>"),
]
DateOrder = Literal["day-first", "month-first", "year-first"]
Codes = Annotated[tuple[float, ...], _one_or_more(float)]
Selection = dict[Label, Annotated[Label, _NUMBERS_ARE_TEXT]]
RainHours = Annotated[float, Field(gt=0, le=1000)]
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
    wind: OptionalColumn | None = None
    """The mean wind speed; `false` leaves it out."""
    u: Column | None = None
    """The wind's eastward part."""
    v: Column | None = None
    """The wind's northward part."""
    wave: OptionalColumn | None = None
    """The significant wave height; `null` or `false` leaves it out."""
    rain: OptionalColumn | None = None
    """The precipitation; `null` or `false` leaves it out."""
    speed: Column | None = None
    """The power curve's wind speed."""
    power: Column | None = None
    """The power curve's power."""
    price: Column | None = None
    """The price, in a table that has several."""

    @model_validator(mode="after")
    def _has_both_components(self) -> Self:
        if (self.u is None) != (self.v is None):
            raise ConflictError([], "has one of u and v", "Give both, or `wind`.")
        return self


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
    """The worst weather in which work can be done. A limit that is left out does not bind."""

    wave_m: Annotated[float, Field(ge=0, le=100)] | None = None
    """The highest significant wave height."""
    wind_ms: Speed | None = None
    """The strongest wind, at the hub."""


class Window(Limits):
    """A stretch of weather in which work can be done. `wtmaint site` fills in missing limits."""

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


class DataFile(Section):
    """A file with keys of its own. Each replaces the site's key of that name, for this file."""

    file: str
    """Its path."""
    columns: Columns | None = None
    """As the site's."""
    units: Units | None = None
    """As the site's."""
    date_order: DateOrder | None = None
    """As the site's."""
    missing: Codes | None = None
    """As the site's."""
    select: Selection | None = None
    """As the site's."""
    stamps_in: Label | None = None
    """As the site's."""
    rain_hours: RainHours | None = None
    """As the site's."""
    drop_stuck: bool | None = None
    """As the site's."""
    measured_at_m: Height | None = None
    """As the site's."""


def names_files(value: Any) -> bool:
    """Whether a price is a table, and not a seasonal amount. A number in quotes is neither."""
    if isinstance(value, tuple | list):
        return bool(value) and all(map(names_files, value))
    if isinstance(value, str):
        return not re.fullmatch(r"[€£$]? ?[-+]?[\d.,]+ ?([€£$]|[A-Z]{3})?(/MWh)?", value)
    return isinstance(value, DataFile) or (isinstance(value, dict) and "file" in value)


File = Annotated[
    Annotated[str, Tag("<text>")] | Annotated[DataFile, Tag("<mapping>")],
    Discriminator(lambda value: "<mapping>" if isinstance(value, dict | DataFile) else "<text>"),
]
Files = Annotated[
    Annotated[File, Tag("<text>")]
    | Annotated[tuple[File, ...], Field(min_length=1, max_length=MOST_FILES), Tag("<list>")],
    Discriminator(lambda value: "<list>" if isinstance(value, tuple | list) else "<text>"),
]
Price = Annotated[
    Annotated[Seasonal, Tag("<number>")] | Annotated[Files, Tag("<text>")],
    Discriminator(lambda value: "<text>" if names_files(value) else "<number>"),
]


class Site(Section):
    """Where a turbine stands, and what it is paid."""

    weather: Files | None = None
    """A table or NetCDF file of wind, waves and rain; or a list of these, joined by time."""
    climate: Annotated[Climate, _A_LIST_IS_THE_WIND] | None = None
    """In place of records, or for the months and quantities they lack; a list is the wind."""
    columns: Columns = Columns()
    """Only for the columns whose names are not recognised."""
    units: Units = Units()
    """Only for the units that the files do not state."""
    date_order: DateOrder | None = None
    """Only where dates such as 03/04/2020 could be read in two ways."""
    missing: Codes = ()
    """Codes for a missing wind, wave or rain value, beside the usual ones such as -999."""
    select: Selection | None = None
    """`{COLUMN: VALUE}` picks one station, turbine, price area or grid point of several."""
    time_zone: Label | None = None
    """The site's, as in `Europe/Amsterdam`. Shifts are in it, and records are converted to it."""
    stamps_in: Label | None = None
    """The zone of the weather's times, as in `UTC` or `UTC+1`, where the files state none."""
    rain_hours: RainHours | None = None
    """The hours that each value of rain covers, where that is not the time between two."""
    drop_stuck: bool | None = None
    """Whether wind or waves that keep one value for two days or more count as missing."""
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
    turbine_type: Annotated[Label, _NUMBERS_ARE_TEXT] | None = None
    """Which curve, of a table that holds several."""
    cut_out_ms: Speed | None = None
    """Where the turbine stops, if the power curve's table ends elsewhere."""
    price_per_mwh: Price | None = None
    """What the power sells for, in the scenario's currency: a seasonal amount, or tables."""
    price_factor: Positive | None = None
    """Multiplies the prices of a table, to turn them into the scenario's currency per MWh."""
    access: Window | None = None
    """The window that `wtmaint site` counts; what is left out is 12 hours, 1.5 m and 12 m/s."""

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
        if self.price_factor is not None and not self.price_files:
            hint = "Remove it, and multiply `price_per_mwh` itself."
            raise ConflictError(["price_factor"], "is only for a table of prices", hint)
        if self.select and not (self.weather or self.price_files):
            raise ConflictError(["select"], "is for `weather`, or for a table of prices")
        return self

    def __eq__(self, other: object) -> bool:
        """By the keys, whether or not the files have been read."""
        return isinstance(other, Site) and self.__dict__ == other.__dict__

    def __hash__(self) -> int:
        return hash(self.model_dump_json())

    @property
    def weather_files(self) -> tuple[str | DataFile, ...]:
        if not self.weather:
            return ()
        return self.weather if isinstance(self.weather, tuple) else (self.weather,)

    @property
    def price_files(self) -> tuple[str | DataFile, ...]:
        """Empty if the price is a seasonal amount."""
        price = self.price_per_mwh
        entries = price if isinstance(price, tuple) else (price,)
        return tuple(entry for entry in entries if isinstance(entry, str | DataFile))

    @property
    def seasonal_price(self) -> float | tuple[float, ...] | Cosine | None:
        """The price, unless it is a table."""
        price = None if self.price_files else self.price_per_mwh
        return cast("float | tuple[float, ...] | Cosine | None", price)

    def named_columns(self) -> list[str]:
        """The headers that the keys mention, which help to find a table's header line."""
        values = [value for _, value in self.columns]
        names = [*(self.columns.time or ()), *values, *(self.select or {})]
        return [name for name in names if isinstance(name, str)]

    @property
    def survey(self) -> Survey:
        """What the site's files hold. It is pickled with the site, so a worker needs no files."""
        if self._survey is None:
            raise RuntimeError("the site's files have not been read: use `wtmaint.load`")
        return self._survey

    def attach(self, survey: Survey) -> None:
        """Keep what the loader read from the site's files."""
        self._survey = survey
