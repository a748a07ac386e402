"""A farm in the months of a backtest: where its episodes start, and what the months come to.

A farm that has been running has old parts, and jobs that wait. A state file gives both. Without
one, the episodes begin earlier than the first month, and that time is not scored.
"""

from __future__ import annotations

import logging
from datetime import date
from typing import TYPE_CHECKING

import numpy as np

from wtmaint.engine.fleetstate import FleetState, day_number
from wtmaint.engine.replaying import Actuals, Replay
from wtmaint.engine.scenario import Scenario
from wtmaint.inputs import limits
from wtmaint.inputs.errors import InputError, quoted
from wtmaint.inputs.phrases import joined
from wtmaint.models.farm import seasons
from wtmaint.models.farm.checks.past import (
    is_recorded,
    require_recorded_weather,
    warn_of_later_dates,
)
from wtmaint.models.farm.scenario import FarmScenario
from wtmaint.numerics.arrays import Floats
from wtmaint.sites.series import DAY, DAYS_IN_MONTH

if TYPE_CHECKING:
    from wtmaint.engine.montecarlo import Readings
    from wtmaint.engine.simulator import Simulator

log = logging.getLogger(__name__)


class FarmReplay(Replay):
    def __init__(self, scenario: FarmScenario, actuals: Actuals, state: FleetState | None) -> None:
        self.scenario = scenario
        self.state = state
        self.actuals = require_recorded_weather(scenario, actuals)
        self.start, how = self._start()
        edges = np.append(actuals.months, actuals.months[-1] + 1).tolist()
        self._stops = [day_number(edge) - self.start for edge in edges]
        if self._stops[-1] > 365 * limits.YEARS:
            problem = f"`first_year` is more than {limits.YEARS} years before the last month"
            raise InputError(problem, hint="Correct it, or give --state.")
        warn_of_later_dates(scenario, edges[-1])

        self._prices_of = scenario.first_year or actuals.first_day.year
        self.notes = [how]
        if self._stops[0] and not is_recorded(scenario, actuals.months[0] - 1):
            self.notes.append(
                f"The weather before {actuals.months[0]} is borrowed from other years, so the "
                "first month may start with too many or too few open jobs."
            )
        if scenario.escalation and "cost" in actuals.values:
            self.notes.append(f"The scenario's prices are taken to be those of {self._prices_of}.")

    def _start(self) -> tuple[int, str]:
        """The episodes' first day, as `day_number` counts, and a sentence on the farm's age."""
        first = self.actuals.first_day
        if self.state:
            said = f"The farm starts from its state on {first}."
            if self.scenario.chartered and not self.state.bookings:
                said += " No charter is taken to be booked then (see --booked)."
            return day_number(first), said

        year_before = date(first.year - 1, 1, 1)
        runs_in = "The farm runs from {}, so that jobs are open when the first month begins."
        if dates := [row.commissioned for row in self.scenario.positions if row.commissioned]:
            last = max(dates, key=seasons.day_number)
            if seasons.day_number(last) > day_number(first):
                problem = f"the farm was not complete until {last}, and the model has all of it"
                raise InputError(problem, self.actuals.places[0], "Leave out the earlier months.")
            since = max(last, str(year_before), key=seasons.day_number)
            ages = "The parts' ages follow from the layout's `commissioned` dates; without a date"
            return seasons.day_number(since), f"{runs_in.format(since)} {ages}, they are new then."
        year = self.scenario.first_year
        if year and year <= first.year:
            return 365 * year, f"The farm is new on {date(year, 1, 1)}, as `first_year` says."
        self._warn_of_new_parts(year_before)
        return day_number(year_before), runs_in.format(year_before)

    def _warn_of_new_parts(self, day: date) -> None:
        parts = (*self.scenario.components, *self.scenario.shared_assets)
        ageing = [
            quoted(part.name)
            for part in parts
            if part.rate_per_year is None and not (part.life and part.life.shape == 1)
        ]
        if ageing:
            log.warning(
                "the age of %s matters and is unknown, so the farm is taken to be new on %s. Give "
                "--state, the layout's `commissioned` dates, or the farm's `first_year`.",
                joined(ageing, most=4),
                day,
            )

    def simulator(self, scenario: Scenario) -> Simulator:
        from wtmaint.models.farm.rerun import FarmRerun  # Numba

        assert isinstance(scenario, FarmScenario)
        return FarmRerun(scenario, self.start, self._stops[-1], self.state)

    def readings(self) -> Readings:
        from wtmaint.models.farm.rerun import totals_after  # Numba

        return totals_after(self._stops)

    def by_month(self, readings: Floats) -> dict[str, Floats]:
        """The model's years lack 29 February, so its February is scaled up where there is one."""
        downtime, energy, opex = np.diff(readings, axis=0).transpose(1, 2, 0)
        months = self.actuals.months
        played_days = DAYS_IN_MONTH[months.astype(int) % 12]
        # The kernel's costs rise from the episode's first year.
        rise = (1 + self.scenario.escalation) ** (self.start // 365 - self._prices_of)
        return {
            "availability": 100 - 100 * downtime / (24 * played_days * self.scenario.turbines),
            "energy_mwh": energy * [self._leap_factor(month) for month in months],
            "cost": opex * rise * self.actuals.days / played_days,
        }

    def _leap_factor(self, month: np.datetime64) -> float:
        """What a month's winds could produce, over what they could without a 29 February."""
        survey = self.scenario.site.survey
        assert survey.weather is not None
        if str(month + np.timedelta64(28, "D"))[5:] != "02-29":
            return 1.0
        days = survey.weather.local // DAY - month.astype("datetime64[D]").astype(int)
        power = self.scenario.power_curves()[None](survey.hub_factor * survey.weather.wind)
        power[np.isnan(survey.weather.wind)] = 0.0
        played = power[(days >= 0) & (days < 28)].sum()
        return float(1 + power[days == 28].sum() / played) if played else 1.0


build = FarmReplay
