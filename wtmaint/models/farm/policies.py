"""The rules, which are all one rule with different settings.

An answer is a row: 1 for service today; 1 for each chartered vessel that is to be ordered; and the
age from which idle vessels renew parts, in percent of a life's scale, or 0.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from wtmaint.engine.simulator import Observation
from wtmaint.inputs.phrases import counted
from wtmaint.models.farm.dynamics import live_a_day
from wtmaint.models.farm.parameters import Layout
from wtmaint.models.farm.state import Farms
from wtmaint.numerics.arrays import Array, Bools, Floats, Ints
from wtmaint.numerics.kernel import inlined, kernel
from wtmaint.sites.series import DAYS_IN_MONTH, MONTH_OF_DAY

_SLACK = 0.1
"""Service is late when more of it is left than of the year's sailing time, by this much."""
_SEEN = (
    *("day", "day_of_year", "wind_ms", "service_backlog"),
    *("jobs_waiting", "longest_wait_days", "charter_starts_in", "charter_days_left"),
)


class Settings(NamedTuple):
    chartered: Ints
    """The types of vessel that can be ordered."""
    jobs: float
    max_wait_days: float
    in_season: Bools
    """[chartered vessel, day of the year]: whether jobs may lead to an order."""
    dates: Bools
    """[chartered vessel, day of the episode]: orders that are placed whatever wavessel."""
    wind_ms: float
    late: Floats
    """[day of the year]: the backlog from which service goes out in any wind."""
    renew: int


@dataclass(frozen=True)
class Ordering:
    """A rule for ordering vessels, sending out service and renewing parts."""

    settings: Settings
    words: str

    def __call__(self, observation: Observation) -> Array:
        return _decide_all(self.settings, *(np.array(observation[name]) for name in _SEEN))


def calm_ranks(layout: Layout) -> Ints:
    """[chartered vessel, day of an order]: the rank of the charter's month; 0 is the calmest.

    That is the month of its middle day.
    """
    ranks = []
    for vessel, shares in zip(layout.vessels, layout.workable(), strict=True):
        if vessel["charter_days"]:
            order = np.argsort(-np.bincount(MONTH_OF_DAY, shares) / DAYS_IN_MONTH, kind="stable")
            middle = np.arange(365) + vessel["lead_days"] + vessel["charter_days"] // 2
            ranks.append(order.argsort()[MONTH_OF_DAY[middle % 365]])
    return np.array(ranks, np.int64).reshape(-1, 365)


def late_backlog(layout: Layout) -> Floats:
    """[day of the year]: the backlog of service, in years, from which it is late."""
    sailing = layout.workable()[layout.terms["service_vessel"][0]] + 1e-9
    return np.asarray(sailing[::-1].cumsum()[::-1] / sailing.sum() + _SLACK)


def on_failure(layout: Layout) -> Settings:
    """The settings from which the other rules start."""
    chartered = np.flatnonzero(layout.vessels["charter_days"])
    return Settings(
        chartered=chartered,
        jobs=1.0,
        max_wait_days=math.inf,
        in_season=np.ones((len(chartered), 365), bool),
        dates=np.zeros((len(chartered), layout.days + 1), bool),
        wind_ms=math.inf,
        late=late_backlog(layout),
        renew=0,
    )


def never(base: Settings) -> Ordering:
    settings = base._replace(jobs=math.inf, wind_ms=-1.0, late=np.full(365, np.inf))
    return Ordering(settings, "order no vessel, and do no service")


def calendar(base: Settings, layout: Layout, interval: int) -> Ordering:
    words = f"charter each vessel every {counted(interval, 'month')}"
    if layout.vessels["lead_days"].max() >= 28 * interval:
        words += ", but not while it is on order"
    return Ordering(base._replace(jobs=math.inf, dates=_calendar_dates(layout, interval)), words)


def batch(base: Settings, jobs: int, max_wait_days: int) -> Ordering:
    wait = counted(max_wait_days, "day")
    words = f"order a vessel for {counted(jobs, 'job')}, or after a wait of {wait}"
    return Ordering(base._replace(jobs=float(jobs), max_wait_days=float(max_wait_days)), words)


def seasonal(
    base: Settings,
    layout: Layout,
    jobs: int,
    max_wait_days: int,
    months: int,
    wind_ms: float,
    renew: int = 0,
) -> Ordering:
    all_year = batch(base, jobs, max_wait_days)
    words = all_year.words
    if months < 12:
        season = f"{months} calmest months" if months > 1 else "calmest month"
        words += f", for its {season} alone"
    if layout.terms["service_hours"][0]:
        words += f"; service below {wind_ms:g} m/s, unless it is late"
    if renew > 0 and layout.vessels["renews"].any():
        words += f"; let idle vessels renew parts from {renew}% of their scale"
    elif renew > 0:
        words += "; `renew` has no effect, because no component wears out"
    settings = all_year.settings._replace(
        in_season=calm_ranks(layout) < months, wind_ms=float(wind_ms), renew=int(renew)
    )
    return Ordering(settings, words)


def _calendar_dates(layout: Layout, interval: int) -> Bools:
    """The days of the orders that bring each vessel on the first of every `interval`-th month.

    The months are counted from the vessel's calmest.
    """
    chartered = layout.vessels[layout.vessels["charter_days"] > 0]
    dates = np.zeros((len(chartered), layout.days + 1), bool)
    month_starts = DAYS_IN_MONTH.cumsum() - DAYS_IN_MONTH
    for row, vessel, ranks in zip(dates, chartered, calm_ranks(layout), strict=True):
        calmest = int(ranks[(month_starts - vessel["lead_days"]) % 365].argmin())
        first = calmest % interval + 12 * ((interval - 1) // 12)
        months = np.arange(first, layout.days // 30 + 13, interval)
        orders = months // 12 * 365 + month_starts[months % 12] - vessel["lead_days"]
        orders -= layout.terms["first_day"]
        row[orders[(orders >= 0) & (orders < layout.days)]] = True
    return dates


@kernel
def follow(layout: Layout, farms: Farms, ledger: Floats, settings: Settings, days: int) -> None:
    """Play the rule for some days, one farm at a time, without Python between the steps."""
    action = np.empty(len(settings.chartered) + 2, np.int64)
    for row in range(len(farms.today)):
        today, fleet = farms.today[row], farms.fleet[row]
        for _ in range(min(days, today.days_left)):
            action[0] = _serves(settings, today.day_of_year, today.wind_ms, today.service_backlog)
            for switch, number in enumerate(settings.chartered):
                vessel = fleet[number]
                is_free = vessel.charter_starts_in < 0 and vessel.charter_days_left == 0
                date = today.day, today.day_of_year
                action[switch + 1] = _orders(
                    settings, switch, date, vessel.jobs_waiting * is_free, vessel.longest_wait_days
                )
            action[-1] = settings.renew
            live_a_day(layout, farms, ledger, row, action)


@kernel
def _decide_all(
    settings: Settings,
    day: Ints,
    day_of_year: Ints,
    wind: Floats,
    backlog: Floats,
    jobs: Ints,
    wait: Floats,
    starts_in: Ints,
    days_left: Ints,
) -> Ints:
    actions = np.full((len(day), len(settings.chartered) + 2), settings.renew)
    for row in range(len(day)):
        actions[row, 0] = _serves(settings, day_of_year[row], wind[row], backlog[row])
        for switch, number in enumerate(settings.chartered):
            is_free = starts_in[row, number] < 0 and days_left[row, number] == 0
            date = day[row], day_of_year[row]
            actions[row, switch + 1] = _orders(
                settings, switch, date, jobs[row, number] * is_free, wait[row, number]
            )
    return actions


@inlined
def _serves(settings: Settings, day_of_year: int, wind: float, backlog: float) -> bool:
    return wind < settings.wind_ms or backlog > settings.late[day_of_year]


@inlined
def _orders(settings: Settings, switch: int, date: tuple[int, int], jobs: int, wait: float) -> bool:
    """`jobs` are those that no charter, ordered or running, will see to."""
    is_due = jobs >= settings.jobs or (jobs > 0 and wait >= settings.max_wait_days)
    return bool(settings.dates[switch, date[0]] or (is_due and settings.in_season[switch, date[1]]))
