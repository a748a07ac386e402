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
from wtmaint.models.farm.checks.past import require_recorded_weather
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
        first = actuals.first_day
        has_begun = scenario.first_year is not None and scenario.first_year <= first.year
        self._first_year = scenario.first_year if has_begun else None
        self.start, how = self._start()
        edges = np.append(actuals.months, actuals.months[-1] + 1).tolist()
        self._stops = [day_number(edge) - self.start for edge in edges]
        if self._stops[-1] > 365 * limits.YEARS:
            problem = f"`first_year` is more than {limits.YEARS} years before the last month"
            raise InputError(problem, hint="Correct it, or give --state.")
        self.notes = [how]
        if scenario.escalation and "cost" in actuals.values:
            year = self._first_year or first.year
            self.notes.append(f"The scenario's costs are taken to be in the prices of {year}.")

    def _start(self) -> tuple[int, str]:
        """The episodes' first day, as `day_number` counts, and a sentence on the farm's age."""
        first = self.actuals.first_day
        if self.state:
            return day_number(first), f"The farm starts from its state on {first}."
        year_before = date(first.year - 1, 1, 1)
        dates = [row.commissioned for row in self.scenario.positions if row.commissioned]
        if dates:
            last = max(dates, key=seasons.day_number)
            if seasons.day_number(last) > day_number(first):
                problem = f"the farm was not complete until {last}, and the model has all of it"
                raise InputError(problem, self.actuals.places[0], "Leave out the earlier months.")
            start = max(seasons.day_number(last), day_number(year_before))
            since = year_before if start == day_number(year_before) else last
            return start, (
                f"The parts' ages follow from the layout's `commissioned` dates. The farm runs "
                f"from {since}, so that jobs are open when the first month begins."
            )
        if year := self._first_year:
            return 365 * year, f"The farm is new on {date(year, 1, 1)}, as `first_year` says."
        self._warn_of_new_parts(year_before)
        return day_number(year_before), (
            f"The farm runs from {year_before}, so that jobs are open when the first month begins."
        )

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
        prices_of = self._first_year or self.actuals.first_day.year
        # The kernel's costs rise from the episode's first year.
        rise = (1 + self.scenario.escalation) ** (self.start // 365 - prices_of)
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
