"""The keys of a site. `surveying` reads the files that they name."""

from dataclasses import replace
from typing import Annotated, Literal, Self, cast

from pydantic import BeforeValidator, Discriminator, Field, PrivateAttr, Tag, model_validator

from wtmaint.inputs.fields import ESTIMATE, NO_ESTIMATE, Cosine, Label, Positive, Seasonal
from wtmaint.inputs.schema import ConflictError, Section
from wtmaint.inputs.stamps import DateOrder
from wtmaint.sites.filekeys import (
    NUMBERS_ARE_TEXT,
    Codes,
    Columns,
    DataFile,
    Files,
    Height,
    RainHours,
    Selection,
    Units,
    names_files,
    text_or,
)
from wtmaint.sites.survey import Survey

Speed = Annotated[float, Field(ge=0, le=100)]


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


Curve = Annotated[
    Annotated[str, Tag("<text>")] | Annotated[RatedCurve, Tag("<mapping>")], text_or("<mapping>")
]


class CurveColumns(Section):
    """The headers of a power curve's table."""

    speed: Label | None = None
    """Of its wind."""
    power: Label | None = None
    """Of its power."""


class CurveUnits(Section):
    """The units of a power curve's table."""

    power: Literal["W", "kW", "MW"] | None = None
    """Of its power."""


class TurbineType(Section):
    """A make of turbine with a power curve of its own. It meets the wind at the site's hub."""

    power_curve: Curve
    """The path of a table, or rated_kw, cut_in_ms, rated_ms and cut_out_ms."""
    turbine_type: Annotated[Label, NUMBERS_ARE_TEXT] | None = None
    """Which curve, of a table that holds several."""
    cut_out_ms: Speed | None = None
    """Where the turbine stops, if the power curve's table ends elsewhere."""
    columns: CurveColumns = CurveColumns()
    """Only for the columns whose names are not recognised."""
    units: CurveUnits = CurveUnits()
    """Only for the units that the table does not state."""


_A_LIST_IS_THE_WIND = BeforeValidator(
    lambda value: {"wind_ms": value} if isinstance(value, tuple) else value,
    json_schema_input_type=Climate | list[float],
)


Price = Annotated[
    Annotated[Seasonal, Tag("<number>")] | Annotated[Files, Tag("<text>")],
    Discriminator(lambda value: "<text>" if names_files(value) else "<number>"),
]


class Site(Section):
    """Where a turbine stands, and what it is paid."""

    weather: Files | None = None
    """A table or NetCDF file of wind, waves and rain; or a list of these, joined by time."""
    climate: Annotated[Climate, _A_LIST_IS_THE_WIND, NO_ESTIMATE] | None = None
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
    power_curve: Curve | None = None
    """The path of a table, or rated_kw, cut_in_ms, rated_ms and cut_out_ms."""
    turbine_type: Annotated[Label, NUMBERS_ARE_TEXT] | None = None
    """Which curve, of a table that holds several."""
    cut_out_ms: Speed | None = None
    """Where the turbine stops, if the power curve's table ends elsewhere."""
    price_per_mwh: Price | None = None
    """What the power sells for, in the scenario's currency: a seasonal amount, or tables."""
    price_factor: Annotated[Positive, ESTIMATE] | None = None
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

    def as_recorded_from(self, year: int) -> Self:
        """A copy whose years of weather follow the calendar, from this one on."""
        copy = self.model_copy()
        copy.attach(replace(self.survey, replayed_from=year))
        return copy
