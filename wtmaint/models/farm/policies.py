"""The rules, which are all one rule with different settings.

An answer is a row: 1 for service today; 1 for each chartered vessel that is to be ordered; and the
age from which idle vessels renew parts, in percent of a life's scale, or 0.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from wtmaint.engine.simulator import Observation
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
    """[chartered vessel, day of the episode]: orders that are placed whatever waits."""
    wind_ms: float
    late: Floats
    """[day of the year]: the backlog from which service goes out in any wind."""
    renew: int


@dataclass(frozen=True)
class Ordering:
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
    sailing = layout.workable()[layout.terms["service_vessel"][0]] + 1e-9
    return np.asarray(sailing[::-1].cumsum()[::-1] / sailing.sum() + _SLACK)


def on_failure(layout: Layout) -> Settings:
    chartered = np.flatnonzero(layout.vessels["charter_days"])
    always, dates = (
        np.ones((len(chartered), 365), bool),
        np.zeros((len(chartered), layout.days + 1), bool),
    )
    return Settings(chartered, 1.0, math.inf, always, dates, math.inf, late_backlog(layout), 0)


def calendar_dates(layout: Layout, interval: int) -> Bools:
    """Each vessel comes on the first of every so-manyth month, counted from its calmest."""
    chartered = layout.vessels[layout.vessels["charter_days"] > 0]
    dates, firsts = (
        np.zeros((len(chartered), layout.days + 1), bool),
        DAYS_IN_MONTH.cumsum() - DAYS_IN_MONTH,
    )
    for row, vessel, ranks in zip(dates, chartered, calm_ranks(layout), strict=True):
        calmest = int(ranks[(firsts - vessel["lead_days"]) % 365].argmin())
        first = calmest % interval + 12 * ((interval - 1) // 12)
        months = np.arange(first, layout.days // 30 + 13, interval)
        orders = months // 12 * 365 + firsts[months % 12] - vessel["lead_days"]
        orders -= layout.terms["first_day"]
        row[orders[(orders >= 0) & (orders < layout.days)]] = True
    return dates


@kernel
def follow(layout: Layout, farms: Farms, ledger: Floats, settings: Settings, days: int) -> None:
    """As so many steps under the rule, but a farm at a time, and without Python between them."""
    action = np.empty(len(settings.chartered) + 2, np.int64)
    for row in range(len(farms.today)):
        today, fleet = farms.today[row], farms.fleet[row]
        for _ in range(min(days, today.days_left)):
            action[0] = _serves(settings, today.day_of_year, today.wind_ms, today.service_backlog)
            for switch, number in enumerate(settings.chartered):
                its = fleet[number]
                is_free = its.charter_starts_in < 0 and its.charter_days_left == 0
                date = today.day, today.day_of_year
                action[switch + 1] = _orders(
                    settings, switch, date, its.jobs_waiting * is_free, its.longest_wait_days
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
