"""What a site's files hold. A loaded site keeps this, and so needs its files no more."""

import math
from dataclasses import dataclass, field

import numpy as np

from wtmaint.inputs.errors import InputError
from wtmaint.inputs.fields import MONTHS
from wtmaint.inputs.phrases import joined
from wtmaint.sites.notes import Note
from wtmaint.sites.power import PowerCurve
from wtmaint.sites.records import Weather


@dataclass(frozen=True)
class Survey:
    months: dict[str, tuple[float, ...]]
    """By the columns of `summary.csv`: twelve values and the whole year's; NaN where unknown."""
    notes: list[Note]
    weather: Weather | None = field(compare=False)
    curve: PowerCurve | None = field(compare=False)
    hub_factor: float

    def income_per_day(self) -> tuple[float, ...]:
        self.require_every_month()
        return self.months["income_per_day"][:12]

    def months_without(self, quantity: str) -> list[str]:
        """Those for which neither the records nor `climate` give it."""
        values = zip(MONTHS, self.months[quantity], strict=False)
        return [name for name, value in values if math.isnan(value)]

    def require_every_month(self) -> None:
        """A model needs the wind of all twelve."""
        if empty := self.months_without("wind_ms"):
            hint = "Give a year of records or more, or add `climate: {wind_ms: ...}` to fill in."
            raise InputError(f"the site has no wind records for {joined(empty)}", hint=hint)

    def replay_warnings(self, needs_waves: bool) -> list[str]:
        """For a model that plays this weather hour by hour."""
        found = []
        if needs_waves and (empty := self.months_without("wave_m")):
            found.append(
                f"the site has no waves for {'any month' if len(empty) == 12 else joined(empty)}, "
                "so they are made from the wind, as for an open sea. Give wave records, or "
                "`climate: {wave_m: ...}`."
            )
        if not self.weather:
            return found
        step = self.weather.timeline.step
        if step > 6 * 3600:
            found.append(
                f"the weather has a record every {step / 3600:g} hours, which hides the storms "
                "within a day, and so overstates access. Use hourly records if you can."
            )
        if (years := np.isfinite(self.weather.wind).sum() * step / (8760 * 3600)) < 4.9:
            found.append(
                f"the records hold {years:.1f} years of weather; fewer than five understate the "
                "risk of a bad year."
            )
        return found
