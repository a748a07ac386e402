"""A scenario as arrays. An asset is a turbine or a shared asset, and a unit is a part of one."""

import logging
from typing import NamedTuple

import numpy as np

from wtmaint.inputs.errors import quoted
from wtmaint.models.farm import windows
from wtmaint.models.farm.scenario import FarmScenario
from wtmaint.models.farm.sections import Component, Failure
from wtmaint.numerics.arrays import Array, Bools, Floats, Ints, record
from wtmaint.sites.access import within
from wtmaint.sites.series import MONTH_OF_DAY
from wtmaint.sites.years import HOURS, hourly_prices, hourly_years

log = logging.getLogger(__name__)

AROUND_THE_CLOCK, ON_SITE, BOAT = range(3)
"""The kinds of vessel, in the order in which they draw technicians."""

KIND = record(
    shape=float,
    scale_hours=float,
    hours=float,
    parts=float,
    lead_hours=float,
    derate=float,
    renewal_hours=float,  # 0 if it is never renewed.
    renewal_parts=float,
    team=int,
    vessel=int,
)
VESSEL = record(
    kind=int,
    number=int,
    first=int,  # Among the single vessels of all types.
    seats=int,
    transit=float,
    transfer=float,
    day_rate=float,
    fee=float,
    lead_days=int,
    charter_days=int,  # 0 for the farm's own.
    switch=int,  # The action's column that orders it.
    needs_window=bool,
    renews=bool,
)
TERMS = record(
    turbines=int,
    days=int,
    first_day=int,  # Of the year, from 0.
    technicians=int,
    shift_start=int,
    salaries=float,  # A day.
    discount=float,  # The factor for a day.
    replays=bool,
    second_jobs=bool,
    service_hours=float,
    service_parts=float,  # An hour.
    service_team=int,
    service_vessel=int,
    mean_income=float,  # Of one turbine, in an hour.
)


class Layout(NamedTuple):
    terms: Array
    """One record."""
    kinds: Array
    vessels: Array
    unit_kind: Ints
    unit_asset: Ints
    first_unit: Ints
    """[asset], and then the number of units."""
    feeds: Bools
    """[shared asset, turbine]"""
    energy: Floats
    """[year, hour]: one turbine's MWh since the year's start."""
    price: Floats
    """[day of the year]: per MWh. It is used only if there is no `revenue`."""
    revenue: Floats
    """[year, hour]: what one turbine has earned since the year's start. Empty unless the site has
    a table of prices by time."""
    weather: Floats
    """[year, day, which]: the shift's mean wind and highest waves."""
    spells: Array
    """[vessel, year, day, which]: the hours from which and until which a boat can be out."""
    calm: Array
    """[vessel, year, hour]: how many hours on end, from this one, a vessel on site can work."""

    @property
    def days(self) -> int:
        return int(self.terms["days"][0])

    @property
    def turbines(self) -> int:
        return int(self.terms["turbines"][0])

    def workable(self) -> Floats:
        """[vessel, day of the year]: the mean share of the day in which it can be used."""
        on_site = (self.calm > 0).reshape(len(self.vessels), -1, 365, 24).mean(axis=(1, 3))
        boats = (self.spells[..., 1] - self.spells[..., 0]).mean(axis=1) / 24
        return np.asarray(np.where((self.vessels["kind"] == BOAT)[:, None], boats, on_site))


def build_layout(scenario: FarmScenario, first_day: int = 0) -> Layout:
    turbines = scenario.turbines
    parts = len(scenario.components)
    shared = scenario.shared_assets
    survey = scenario.site.survey
    assert survey.curve
    wind, wave = hourly_years(scenario.site)
    power = survey.curve(wind) / 1000
    income = power * hourly_prices(scenario.site)
    shift = slice(scenario.shift.start, scenario.shift.end)
    winds, waves = (values.reshape(-1, 365, 24)[:, :, shift] for values in (wind, wave))
    fair = np.array([within(vessel, wind, wave) for vessel in scenario.vessels.values()])
    feeds = np.zeros((len(shared), turbines), bool)
    for row, asset in zip(feeds, shared, strict=True):
        row[np.array(asset.turbines) - 1 if asset.turbines else slice(None)] = True

    sizes = np.repeat([parts, 1], [turbines, len(shared)])
    layout = Layout(
        terms=_terms(scenario, float(income.mean())),
        kinds=np.array([_kind(scenario, part) for part in (*scenario.components, *shared)], KIND),
        vessels=_vessels(scenario),
        unit_kind=np.append(np.tile(np.arange(parts), turbines), parts + np.arange(len(shared))),
        unit_asset=np.arange(len(sizes)).repeat(sizes),
        first_unit=np.append(0, sizes.cumsum()),
        feeds=feeds,
        energy=_running_totals(power),
        price=np.array(survey.monthly_prices, float)[MONTH_OF_DAY],
        revenue=_running_totals(income) if survey.prices else np.zeros((0, 0)),
        weather=np.stack([winds.mean(axis=2), waves.max(axis=2)], axis=2),
        spells=windows.spells(scenario, fair),
        calm=windows.calm(scenario, fair),
    )
    layout.terms["first_day"] = first_day
    _warn_of_hopeless_jobs(scenario, layout)
    return layout


def in_fair_weather(layout: Layout) -> Layout:
    """With each date's calmest shift and mean power, and every hour workable that ever is."""
    spells, ever = (
        np.zeros_like(layout.spells[:, :1]),
        layout.calm.reshape(len(layout.calm), -1, 24).max(axis=1) > 0,
    )
    spells[..., 0], spells[..., 1] = layout.spells[..., 0].min(), layout.spells[..., 1].max()
    return layout._replace(
        energy=layout.energy.mean(axis=0, keepdims=True),
        revenue=layout.revenue.mean(axis=0, keepdims=True)
        if layout.revenue.size
        else layout.revenue,
        weather=layout.weather.min(axis=0, keepdims=True),
        spells=spells,
        calm=windows.ahead(np.tile(ever[:, None], 730))[..., :HOURS].astype(np.int16),
    )


def _running_totals(hourly: Floats) -> Floats:
    """[year, hour]: the sum before each hour. A spare column lets the last hour be interpolated."""
    return np.pad(hourly.cumsum(axis=1), ((0, 0), (1, 1)))


def _terms(scenario: FarmScenario, mean_income: float) -> Array:
    terms, service, people = np.zeros(1, TERMS), scenario.service, scenario.technicians
    terms["turbines"], terms["days"] = scenario.turbines, scenario.days
    terms["technicians"], terms["salaries"] = (
        people.count,
        people.count * people.cost_per_year / 365,
    )
    terms["shift_start"], terms["second_jobs"] = scenario.shift.start, scenario.second_jobs
    terms["discount"] = (1 + scenario.discount_rate) ** (-1 / 365)
    terms["replays"], terms["mean_income"] = scenario.weather_years == "replay", mean_income
    if service:
        terms["service_hours"], terms["service_parts"] = (
            service.hours,
            service.parts / service.hours,
        )
        terms["service_team"] = service.technicians
        terms["service_vessel"] = list(scenario.vessels).index(service.vessel)
    return terms


def _kind(scenario: FarmScenario, part: Failure) -> tuple[float, ...]:
    shape, years = 1.0, 1 / max(part.rate_per_year or 0, 1e-100)
    if part.life:
        shape, years = part.life.shape, part.life.scale("years")
    derate, renewal = (part.derate, part.renewal) if isinstance(part, Component) else (1.0, None)
    return (
        *(shape, years * HOURS, part.hours, part.parts, 24 * part.parts_lead_days, derate),
        *((renewal.hours, renewal.parts) if renewal else (0, 0)),
        *(part.technicians, list(scenario.vessels).index(part.vessel)),
    )


def _vessels(scenario: FarmScenario) -> Array:
    vessels = np.zeros(len(scenario.vessels), VESSEL)
    for row, (name, vessel) in zip(vessels, scenario.vessels.items(), strict=True):
        row["kind"] = (
            BOAT if vessel.is_boat else AROUND_THE_CLOCK if vessel.around_the_clock else ON_SITE
        )
        row["number"], row["seats"], row["day_rate"] = (
            vessel.count,
            vessel.seats or 0,
            vessel.day_rate,
        )
        row["transit"], row["transfer"] = scenario.transit_hours(vessel), vessel.transfer_hours
        row["needs_window"] = scenario.is_lift(vessel)
        row["renews"] = any(part.renewal and part.vessel == name for part in scenario.components)
        if terms := vessel.charter:
            row["fee"], row["lead_days"], row["charter_days"] = (
                terms.fee,
                terms.lead_days,
                terms.days,
            )
            row["switch"] = 1 + scenario.chartered.index(name)
    vessels["first"] = vessels["number"].cumsum() - vessels["number"]
    return vessels


def _warn_of_hopeless_jobs(scenario: FarmScenario, layout: Layout) -> None:
    for keys, job in scenario.jobs():
        number, vessel = list(scenario.vessels).index(job.vessel), scenario.vessels[job.vessel]
        if vessel.is_boat:
            away = 2 * (scenario.transit_hours(vessel) + vessel.transfer_hours)
            possible = np.ptp(layout.spells[number], axis=-1).max() > away
        else:
            possible = layout.calm[number].max() >= (job.hours if scenario.is_lift(vessel) else 1)
        if not possible:
            what = quoted(job.name) if isinstance(job, Failure) else f"the {keys[0]}"
            log.warning("the weather never lets %s do %s.", quoted(job.vessel), what)
