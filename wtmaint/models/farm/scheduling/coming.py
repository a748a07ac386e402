"""The coming days as the farm meets them: its income, and when each vessel can work.

The windows are the simulator's own, worked out on the forecast in place of a year of weather.
"""

from functools import cached_property

import numpy as np

from wtmaint.engine.fleetstate import day_number
from wtmaint.engine.scheduling import Case
from wtmaint.models.farm import windows
from wtmaint.models.farm.fleet import hire_calendar
from wtmaint.models.farm.scheduling.orders import Catalogue
from wtmaint.models.farm.scheduling.workloads import DAY, HOUR, Rates
from wtmaint.numerics.arrays import Bools, Floats
from wtmaint.sites.forecast import central
from wtmaint.sites.years import HOURS, Years


class Coming:
    """The days under the central forecast, or under one member from the second day on."""

    def __init__(self, catalogue: Catalogue, case: Case, member: int | None = None) -> None:
        self.catalogue = catalogue
        self.case = case
        self.member = member
        forecast = case.forecast
        self.dates = forecast.dates
        self.days = forecast.days
        self.wind = self._own(forecast.wind)
        self.wave = self._own(forecast.wave)

        farm = catalogue.farm
        accesses = catalogue.work.accesses
        rest_of_year = (0, HOURS - len(self.wind))
        year = Years(*(np.pad(values, rest_of_year)[None] for values in (self.wind, self.wave)))
        fair = windows.fair_hours(accesses, year) & np.pad(forecast.is_known, rest_of_year)
        self.spells = windows.spells(accesses, catalogue.vessels, fair, farm.part_shifts)[:, 0]
        """[access, day]"""
        self.is_calm = windows.calm(accesses, catalogue.vessels, fair)[:, 0, : len(self.wind)] > 0
        """[access, hour]"""

        numbers = np.array([day_number(day) for day in self.dates])
        hire = hire_calendar(farm, np.arange(numbers[0], numbers[0] + self.days + 1))
        self.back_at = hire["back_at"][: self.days]
        """[day, vessel]: the hour until which it is away for a port call."""
        self.is_there = self._with_charters(hire["season_days"][numbers - numbers[0]] > 0)
        """[day, vessel]"""
        self.technicians = [farm.technicians.by_month[day.month - 1] for day in self.dates]

        self._daily_income = farm.site.survey.income_per_day()[self.dates[-1].month - 1]
        self._daily_income = max(self._daily_income * (1 - farm.losses), 0.0)
        late_cost = self._daily_income if case.late_cost is None else case.late_cost
        self.rates = Rates(late_cost, case.left_over_days)

    @cached_property
    def fair_members(self) -> Bools:
        """[access, member, hour]: whether the weather is within the limits."""
        weather = Years(self.case.forecast.wind, self.case.forecast.wave)
        return windows.fair_hours(self.catalogue.work.accesses, weather)

    def allows(self, months: int) -> Bools:
        """[day]: whether it lies in one of the months, which have a bit each."""
        return np.array([bool(months >> day.month - 1 & 1) for day in self.dates])

    def turbines_of(self, asset: int) -> tuple[int, ...]:
        """By power curve: how many turbines stand when the asset does."""
        farm = self.catalogue.farm
        types = list(farm.power_curves())
        own = self.catalogue.assets[asset]
        turbines = self.catalogue.assets[: farm.turbines]
        behind = [own] if own.kind == "turbine" else [t for t in turbines if own.name in t.feeders]
        curves = [types.index(t.type) if t.type in types else 0 for t in behind]
        return tuple(curves.count(curve) for curve in range(len(types)))

    def income(self, turbines: tuple[int, ...]) -> tuple[Floats, float]:
        """What so many turbines earn by each minute, and their mean per minute in this season."""
        farm = self.catalogue.farm
        forecast = self.case.forecast
        curves = list(farm.power_curves().values())
        pairs = list(zip(turbines, curves, strict=True))
        rated = sum(count * curve.kilowatts.max() for count, curve in pairs)
        mean = self._daily_income / DAY * rated / (curves[0].kilowatts.max() or 1)
        winds = forecast.wind if self.member is None else forecast.wind[[self.member]]
        kilowatts = np.sum([count * curve(winds).mean(axis=0) for count, curve in pairs], axis=0)
        hourly = kilowatts / 1000 * (1 - farm.losses) * forecast.prices
        by_minute = np.where(forecast.is_known, hourly / HOUR, mean).repeat(HOUR)
        return np.append(0.0, by_minute.cumsum()), float(mean)

    def _own(self, values: Floats) -> Floats:
        middle = central(values)
        return middle if self.member is None else np.append(middle[:24], values[self.member, 24:])

    def _with_charters(self, in_season: Bools) -> Bools:
        """A chartered vessel is there only when it is booked, and a daughter with her mother."""
        vessels = self.catalogue.vessels
        names = list(self.catalogue.farm.vessels)
        is_there = in_season & (vessels["charter_days"] == 0)
        for booking in self.case.bookings:
            is_booked = [booking.first <= day <= booking.last for day in self.dates]
            is_there[is_booked, names.index(booking.vessel)] = True
        daughters = np.flatnonzero(vessels["mother"] >= 0)
        is_there[:, daughters] &= is_there[:, vessels["mother"][daughters]]
        return np.asarray(is_there & (vessels["craft_count"] > 0))
