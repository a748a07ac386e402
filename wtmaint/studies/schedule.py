"""`schedule`: which vessel takes which team to which turbine, on each of the coming days."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from wtmaint.engine.scheduling import Case
from wtmaint.inputs import limits
from wtmaint.inputs.dates import DateOrder
from wtmaint.inputs.errors import InputError, Place, quoted, refuse
from wtmaint.inputs.phrases import counted, joined
from wtmaint.models import MODELS
from wtmaint.output.rounding import Rounding, rounding_of
from wtmaint.output.sheets import long_date, sheets, work_view
from wtmaint.output.wording import listed, rounded
from wtmaint.runs.request import RunLookup
from wtmaint.runs.study import Context, Outcome
from wtmaint.scenarios import forecastkeys
from wtmaint.scenarios.booked import Booked, read_bookings, read_today
from wtmaint.scenarios.loading import Changes, Source, read_changes
from wtmaint.scenarios.orderfile import read_orders
from wtmaint.sites.forecast import Forecast, central
from wtmaint.sites.section import Site
from wtmaint.studies.scoring.study import ScenarioStudy

if TYPE_CHECKING:
    from wtmaint.output.figures import Chart

_MOST_COST = 1e9
_MOST_WAIT_DAYS = 365
_KEY_ROWS = 12
_REASONS_SHOWN = 8
_AMOUNTS = ("lost_revenue", "vessel_cost", "lateness", "left_over")


class ScheduleStudy(ScenarioStudy):
    name = "schedule"
    has_workbook = True

    def __init__(
        self,
        lookup: RunLookup,
        scenario: Source,
        orders: str | Path,
        forecast: str | Path | Sequence[str | Path],
        today: str | date | None = None,
        days: int | None = None,
        booked: Booked | None = None,
        late_cost: float | None = None,
        left_over_days: float | None = None,
        date_order: DateOrder | None = None,
        set: Changes | None = None,
    ) -> None:
        limits.require_range("--days", days, 1, limits.PLANNED_DAYS)
        _require_amount("--late-cost", late_cost, _MOST_COST)
        _require_amount("--left-over-days", left_over_days, _MOST_WAIT_DAYS)
        changes = read_changes(set)
        of_forecast = [change for change in changes if change[0].startswith(forecastkeys.PREFIX)]
        super().__init__(lookup, scenario, [each for each in changes if each not in of_forecast])
        model = MODELS[self.scenario.model]
        if not model.schedules:
            problem = f"the model {quoted(self.scenario.model)} has no vessels and shifts to plan"
            raise InputError(
                problem, hint="Give a `farm` scenario; `wtmaint init farm` writes one."
            )

        day = read_today(today, date_order)
        self.pinned = [] if today else ["--today", day.isoformat()]
        files = [forecast] if isinstance(forecast, str | Path) else list(forecast)
        for file in (orders, *files):
            lookup.require_present(file)
        site = dict(self.scenario)["site"]
        assert isinstance(site, Site)
        weather, self.notes = forecastkeys.load_forecast(
            files, of_forecast, site, day, days, date_order
        )
        self.scheduler = model.scheduler(self.scenario)
        self.case = Case(
            orders=read_orders(Path(orders), self.scheduler.order_form(), day, date_order),
            forecast=weather,
            bookings=read_bookings(booked or (), self.scenario.state_form(), day, date_order),
            late_cost=late_cost,
            left_over_days=Case.left_over_days if left_over_days is None else left_over_days,
        )
        refuse(self.scheduler.faults(self.case))

    def run(self, context: Context) -> Outcome:
        tables, notes = self.scheduler.plan(self.case, context.progress)
        tables["forecast"] = _forecast_table(self.case.forecast)
        files = sheets(tables["schedule"], tables["trips"], tables["forecast"])
        key_notes = [*_left_over(tables["left_over"]), *self._past_due()]
        notes = [*key_notes, *notes, *self.notes]
        return Outcome(tables, self._finding(tables), notes, files=files, key_notes=key_notes)

    @classmethod
    def key_views(cls, tables: Mapping[str, pd.DataFrame]) -> dict[str, pd.DataFrame]:
        return super().key_views(tables) | cls.further_views(tables, _KEY_ROWS)

    @staticmethod
    def charts(model: str | None) -> Mapping[str, Chart]:
        from wtmaint.output.schedulecharts import CHARTS  # Matplotlib

        return CHARTS

    @staticmethod
    def view(summary: pd.DataFrame) -> pd.DataFrame:
        finest = rounding_of(summary["mean"], digits=3, differences=summary["gain"] / 10)
        rounding = Rounding(max(finest.last_digit, 0))
        titles = {"mean": f"cost ({summary['unit'].iloc[0]})", "gain": "gain"}
        titles |= {name: name.replace("_", " ") for name in _AMOUNTS}
        shown = {title: rounding.numbers(summary[name]) for name, title in titles.items()}
        counts = summary[["finished", "visits"]].map("{:,.0f}".format)
        return pd.DataFrame({"plan": summary["policy"], **shown}).join(counts)

    @staticmethod
    def further_views(tables: Mapping[str, pd.DataFrame], rows: int) -> dict[str, pd.DataFrame]:
        if "schedule" not in tables:
            return {}
        schedule = tables["schedule"]
        # The first day is shown whole, as it is the one to act on.
        shown = schedule.head(max(rows, (schedule["date"] == schedule["date"].min()).sum()))
        view = pd.concat([shown[["date", "vessel"]], work_view(shown)], axis=1)
        title = f"The plan: {len(shown):,} of the {counted(len(schedule), 'row')} in schedule.csv"
        return {title: view}

    def _past_due(self) -> list[str]:
        today = self.case.forecast.today
        late = [f"{o.turbine} {o.job}" for o in self.case.orders if o.due and o.due < today]
        return [f"Past due already: {joined(late, most=6)}."] if late else []

    def _finding(self, tables: Mapping[str, pd.DataFrame]) -> str:
        forecast = self.case.forecast
        if not self.case.orders:
            return "There are no orders, so there is nothing to plan."
        plan = tables["summary"].iloc[-1]
        days = f"the {counted(forecast.days, 'day')} from {long_date(forecast.today.isoformat())}"
        orders = counted(len(self.case.orders), "order")

        def money(amount: float) -> str:
            return f"{rounded(round(amount))} {plan['unit']}"

        schedule = tables["schedule"]
        if schedule.empty:
            return (
                f"No work is planned in {days}. Leaving {orders} open costs {money(plan['mean'])}."
            )
        first = schedule[schedule["date"] == schedule["date"].min()]
        when = "today"
        if first["date"].iloc[0] != forecast.today.isoformat():
            when = f"on {long_date(first['date'].iloc[0])}"
        saving = "the same as taking the oldest order first"
        if plan["gain"] >= 0.5:
            saving = f"{money(plan['gain'])} less than taking the oldest order first"
        proof = "No plan costs less"
        if (gap := plan["mean"] - plan["bound"]) >= 0.5:
            proof = f"No plan could save more than another {money(gap)}"
        return (
            f"A plan that begins {when} with {counted(first['visit'].nunique(), 'visit')} costs "
            f"{saving}. In {days} it finishes {plan['finished']:,} of {orders}, and costs "
            f"{money(plan['mean'])}. {proof}."
        )


def _require_amount(flag: str, value: float | None, most: float) -> None:
    if value is not None and not (math.isfinite(value) and 0 <= value <= most):
        raise InputError(f"must be from 0 to {most:,.0f}", Place(f"{flag} {value:g}"))


def _forecast_table(forecast: Forecast) -> pd.DataFrame:
    hours = pd.date_range(forecast.today, periods=24 * forecast.days, freq="h")
    table = pd.DataFrame({"time": hours.strftime("%Y-%m-%d %H:%M")})
    for name, values in (("wind_ms", forecast.wind), ("wave_m", forecast.wave)):
        table[name] = central(values)
        if forecast.members > 1:
            table[f"{name}_p10"], table[f"{name}_p90"] = np.quantile(values, [0.1, 0.9], axis=0)
    return table.assign(price_per_mwh=forecast.prices)


def _left_over(left_over: pd.DataFrame) -> list[str]:
    """The unfinished orders, with those that have one reason together."""
    if left_over.empty:
        return []
    items = [
        f"{joined((rows['turbine'] + ' ' + rows['job']).tolist(), most=3)}: {reason}."
        for reason, rows in left_over.groupby("reason", sort=False)
    ]
    if len(items) > _REASONS_SHOWN:
        items[_REASONS_SHOWN:] = ["The file has the others."]
    return [
        listed(f"Left over, as left_over.csv lists: {counted(len(left_over), 'order')}.", items)
    ]
