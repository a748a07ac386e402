"""What is known of each day in advance: its standing costs, and the services that fall due.

Dates are numbered as by `seasons.day_number`.
"""

from collections.abc import Iterator

import numpy as np

from wtmaint.models.farm.keys import FarmKeys
from wtmaint.models.farm.records import DATE, DUE
from wtmaint.models.farm.seasons import day_number, has_year, in_season
from wtmaint.models.farm.tasks import list_tasks
from wtmaint.models.farm.work import Service
from wtmaint.numerics.arrays import Array, Ints
from wtmaint.sites.series import DAYS_IN_MONTH, MONTH_OF_DAY, MONTH_STARTS


def build_calendar(scenario: FarmKeys, dates: Ints) -> tuple[Array, Array]:
    """The tables `calendar` and `dues`. The last of the dates is the day after the horizon."""
    calendar = np.zeros(len(dates), DATE)
    days = np.arange(len(dates))
    months = MONTH_OF_DAY[dates % 365]
    calendar["day_of_year"] = dates % 365
    calendar["year"] = dates // 365 - dates[0] // 365
    calendar["month_bit"] = 1 << months
    calendar["discount_factor"] = (
        365 / scenario.days * (1 + scenario.discount_rate) ** (-days / 365)
    )
    calendar["escalation"] = (1 + scenario.escalation) ** calendar["year"]
    calendar["technicians"] = np.array(scenario.technicians.by_month)[months]
    calendar["salaries"] = calendar["technicians"] * scenario.technicians.cost_per_year / 365
    calendar["fixed_cost"] = (sum(scenario.fixed_costs.values()) + scenario.monitoring_cost) / 365
    calendar["port_fee"] = scenario.port.fee_per_year / 365 if scenario.port else 0.0
    charters = ((vessel.count, vessel.charter) for vessel in scenario.vessels.values())
    calendar["retainers"] = sum(n * terms.retainer_per_year for n, terms in charters if terms) / 365

    # On one date, a round becomes overdue before the next falls due.
    dues = sorted(
        (date, is_due, number)
        for number, task in enumerate(list_tasks(scenario))
        if isinstance(task.source, Service)
        for due, deadline in rounds(scenario, task.source, int(dates[0]), int(dates[-1]))
        for date, is_due in ((due, True), (deadline, False))
        if dates[0] <= date < dates[-1]
    )
    calendar["first_due"] = np.searchsorted([date for date, _, _ in dues], dates)
    return calendar, np.array([(number, not is_due) for _, is_due, number in dues], DUE)


def rounds(scenario: FarmKeys, service: Service, start: int, end: int) -> Iterator[tuple[int, int]]:
    """The dates on which each round of a service, until `end`, falls due and becomes overdue.

    A round falls due on the first day of its interval that is in the service's months, and is
    overdue after the last. The intervals count from the first year, or from the one of `start`.
    """
    if service.every_running_days:
        return
    first = day_number(service.first_due or "01-01")
    if not has_year(service.first_due or "01-01"):
        first += 365 * min(start // 365, scenario.first_year or start)
    number = 0
    while (opens := _after_intervals(service, first, number)) < end:
        number += 1
        days = np.arange(opens, _after_intervals(service, first, number))
        allowed = days[in_season(days, service.months)]
        allowed = allowed if len(allowed) else days
        yield int(allowed[0]), int(allowed[-1]) + 1


def _after_intervals(service: Service, first: int, number: int) -> int:
    if service.every_days:
        return first + number * service.every_days
    first_month = MONTH_OF_DAY[first % 365]
    years, month = divmod(first_month + number * (service.every_months or 12), 12)
    day = min(first % 365 - MONTH_STARTS[first_month], DAYS_IN_MONTH[month] - 1)
    return int(365 * (first // 365 + years) + MONTH_STARTS[month] + day)
