"""What a site's files hold. A loaded site keeps this, and so needs its files no more."""

import math
from dataclasses import dataclass, field, replace

import numpy as np

from wtmaint.inputs.errors import InputError, quoted
from wtmaint.inputs.fields import MONTHS
from wtmaint.inputs.phrases import joined
from wtmaint.numerics.arrays import Array
from wtmaint.sites.notes import Note
from wtmaint.sites.power import PowerCurve
from wtmaint.sites.records import CURRENCY_SIGNS, Prices, Weather
from wtmaint.sites.series import DAY, HOUR


@dataclass(frozen=True)
class Survey:
    """A site's monthly figures, with the records, curve and prices from which they follow."""

    months: dict[str, tuple[float, ...]]
    """By the columns of `summary.csv`: twelve values and the whole year's; NaN where unknown."""
    notes: list[Note]
    weather: Weather | None = field(compare=False)
    curve: PowerCurve | None = field(compare=False)
    hub_factor: float
    """The wind at the hub, divided by the measured wind."""
    prices: Prices | None = field(compare=False)
    """If the price is a table by time."""
    monthly_prices: tuple[float, ...]
    """What a MWh earns in each month. A table's prices are weighted by the turbine's power."""
    curves_by_type: dict[str, PowerCurve] = field(default_factory=dict, compare=False)
    """Those of a farm's `turbine_types`."""
    replayed_from: int | None = None
    """With a calendar year here, the site's years are that one and those that followed it."""

    def with_curves(self, curves: dict[str, PowerCurve]) -> "Survey":
        """The survey with the curves of a farm's `turbine_types`, and the notes on them."""
        notes = [
            curve.note._replace(text=f"{quoted(name)}: {curve.note.text}")
            for name, curve in curves.items()
        ]
        return replace(self, notes=[*self.notes, *notes], curves_by_type=curves)

    def income_per_day(self) -> tuple[float, ...]:
        """What one running turbine earns per day, in each month from January."""
        self.require_every_month()
        return self.months["income_per_day"][:12]

    def months_without(self, quantity: str) -> list[str]:
        """The months for which neither the records nor `climate` give a quantity."""
        values = zip(MONTHS, self.months[quantity], strict=False)
        return [name for name, value in values if math.isnan(value)]

    def require_every_month(self) -> None:
        """Refuse a site that lacks the wind of some month, since every model needs all twelve."""
        if empty := self.months_without("wind_ms"):
            hint = "Give a year of records or more, or add `climate: {wind_ms: ...}` to fill in."
            raise InputError(f"the site has no wind records for {joined(empty)}", hint=hint)

    def currency_notes(self, currency: str) -> list[Note]:
        """A note if the table of prices is in another currency than a scenario's costs."""
        stated = self.prices.currency if self.prices else None
        if stated is None or stated == CURRENCY_SIGNS.get(currency, currency.upper()):
            return []
        text = (
            f"the prices are in {stated} and the costs in {currency}, and nothing is converted; "
            f"give `price_factor`, the {currency} that one {stated} is worth"
        )
        return [Note(text, assumed=True)]

    def replay_warnings(self, needs_waves: bool) -> list[str]:
        """What a user of a model that replays this weather hour by hour should know."""
        found = []
        if needs_waves and (empty := self.months_without("wave_m")):
            found.append(
                f"the site has no waves for {'any month' if len(empty) == 12 else joined(empty)}, "
                "so they are made from the wind, as for an open sea. Give wave records, or "
                "`climate: {wave_m: ...}`."
            )
        if not (weather := self.weather):
            return found
        if weather.wind_step > 6 * HOUR:
            found.append(
                f"the weather has a record every {weather.wind_step / HOUR:g} hours, which hides "
                "the storms within a day, and so overstates access. Use hourly records if you can."
            )
        if weather.is_utc_by_default:
            found.append(
                "the weather's times are in UTC, so any working hours are too. Give the site's "
                "`time_zone`."
            )
        return found + _unpaired_waves(weather) + self.sampling_warnings()

    def sampling_warnings(self) -> list[str]:
        """Those of the `replay_warnings` that matter only if years are drawn from the records."""
        return _too_few_years(self.weather) if self.weather else []


def _unpaired_waves(weather: Weather) -> list[str]:
    wind_days, wave_days = _recorded_days(weather)
    if len(wind_days) and len(wave_days) and not len(np.intersect1d(wind_days, wave_days)):
        return [
            "the wind and the waves are of different dates, so the waves are made from the wind, "
            "with the recorded heights. Give both for the same dates."
        ]
    return []


def _too_few_years(weather: Weather) -> list[str]:
    """Only the days that have both wind and waves are replayed, if there are any."""
    wind_days, wave_days = _recorded_days(weather)
    shared = len(np.intersect1d(wind_days, wave_days))
    if (years := (shared or len(wind_days) or len(wave_days)) / 365) >= 4.9:
        return []
    what = "both wind and waves" if 0 < shared < 0.9 * len(wind_days) else "weather"
    return [
        f"the records hold {years:.1f} years of {what}; fewer than five understate the risk of "
        "a bad year."
    ]


def _recorded_days(weather: Weather) -> list[Array]:
    """The days with wind, and those with waves."""
    recorded = (~np.isnan(values) for values in (weather.wind, weather.wave))
    return [np.unique(weather.local[is_recorded] // DAY) for is_recorded in recorded]
