"""The named rules but `campaign`, as settings of the one rule in `deciding`."""

import math

import numpy as np

from wtmaint.inputs.phrases import counted, joined
from wtmaint.models.farm.actions import LONGEST_DAYS, Column, action_columns
from wtmaint.models.farm.deciding import ORDER, FarmRule, Settings
from wtmaint.models.farm.keys import FarmKeys
from wtmaint.models.farm.parameters import workable
from wtmaint.models.farm.records import REPAIR, SERVICE, Parameters
from wtmaint.numerics.arrays import Bools, Floats, Ints
from wtmaint.sites.series import DAYS_IN_MONTH, MONTH_OF_DAY, MONTH_STARTS
from wtmaint.sites.years import HOURS

_SLACK = 0.1
"""Service is late when its backlog exceeds the share of the year's workable time that is left,
by this much."""


def workable_in_season(params: Parameters) -> Floats:
    """[vessel, day of the year]: the mean share of the day in which it is there and can work."""
    return np.asarray(workable(params) * _season(params))


def calm_ranks(params: Parameters) -> Ints:
    """[chartered vessel, day of an order]: the rank of the charter's month; 0 is the calmest.

    That is the month of its middle day.
    """
    ranks = []
    for vessel, shares in zip(params.vessels, workable_in_season(params), strict=True):
        if vessel["charter_days"]:
            order = np.argsort(-np.bincount(MONTH_OF_DAY, shares) / DAYS_IN_MONTH, kind="stable")
            middle = np.arange(365) + vessel["lead_days"] + vessel["charter_days"] // 2
            ranks.append(order.argsort()[MONTH_OF_DAY[middle % 365]])
    return np.array(ranks, np.int64).reshape(-1, 365)


def late_backlog(params: Parameters) -> Floats:
    """[day of the year]: the backlog of service, in rounds, from which it is late."""
    services = params.tasks[params.tasks["kind"] == SERVICE]
    in_months = services["months"][:, None] >> MONTH_OF_DAY & 1
    usable = workable_in_season(params)[services["vessel"]] * in_months + 1e-9
    shares_left = usable[:, ::-1].cumsum(axis=1)[:, ::-1] / usable.sum(axis=1, keepdims=True)
    units = np.bincount(params.units["task"], minlength=len(params.tasks))
    hours = services["hours"] * units[params.tasks["kind"] == SERVICE]
    return np.asarray((hours[:, None] * shares_left).sum(axis=0) / (hours.sum() or 1) + _SLACK)


def charter_jobs_a_year(params: Parameters) -> Floats:
    """[chartered vessel]: roughly how many repairs it gets."""
    tasks = params.tasks[params.units["task"]]
    repairs = tasks[tasks["kind"] == REPAIR]
    needs_vessel = repairs["chartered"] >> params.chartered[:, None] & 1
    return np.asarray((needs_vessel * (HOURS / repairs["scale_hours"])).sum(axis=1))


def _season(params: Parameters) -> Bools:
    """[vessel, day of the year]: False if the vessel is out of season whenever that day comes."""
    dates = params.calendar["day_of_year"]
    in_season = np.ones((365, len(params.vessels)), bool)
    in_season[dates] = False
    np.logical_or.at(in_season, dates, params.hire["season_days"] > 0)
    return in_season.T


def on_failure(params: Parameters) -> Settings:
    """The settings from which the other rules start."""
    chartered = params.chartered
    orders = np.zeros(len(chartered), ORDER)
    orders["vessel"] = chartered
    orders["planned_share"] = 1.0
    orders["jobs_per_day"] = orders["patience_days"] = orders["max_wait_days"] = math.inf
    orders["output"] = -1.0
    return Settings(
        decides=True,
        orders=orders,
        thresholds=np.ones((len(chartered), params.days + 1)),
        in_season=np.ones((len(chartered), 365), bool),
        wind_ms=math.inf,
        late=late_backlog(params),
        planned_wind_ms=math.inf,
        hold_column=int(params.terms["hold_column"][0]),
        plan=np.zeros_like(params.highest),
        last_days=np.zeros_like(params.highest),
        highest=params.highest,
    )


def on_alarm(base: Settings, scenario: FarmKeys) -> FarmRule:
    plan = {Column("margin", part.name): LONGEST_DAYS for part in scenario.components}
    for inspection in scenario.inspections:
        plan[Column("every", inspection.name)] = days_in(inspection.every_months)
    row = np.array([plan.get(column, 0) for column in action_columns(scenario)])
    words = "make each known defect a job at once, and order a vessel as soon as a job waits for it"
    if scenario.inspections:
        words = f"inspect at the given intervals, {words}"
    return FarmRule(base._replace(plan=row), words)


def days_in(months: int) -> int:
    return round(365 * months / 12)


def thresholds(base: Settings, scenario: FarmKeys) -> FarmRule:
    """Each charter's own thresholds. One that has none is ordered for the first job.

    A vessel that stays on to finish a job is not ordered again until it has left.
    """
    jobs = []
    outputs = []
    words = []
    for name, vessel in scenario.vessels.items():
        if charter := vessel.charter:
            by_output = charter.order_at_output is not None
            jobs.append(charter.order_at_jobs or (math.inf if by_output else 1))
            outputs.append(charter.order_at_output if by_output else -1)
            reasons = [f"for {counted(int(jobs[-1]), 'job')}"] if jobs[-1] < math.inf else []
            if charter.order_at_output is not None:
                reasons.append(f"at {100 * charter.order_at_output:g}% of the farm's power")
            words.append(f"{name} {' or '.join(reasons)}")
    orders = base.orders.copy()
    orders["output"] = outputs
    orders["awaits_departure"] = True
    settings = base._replace(orders=orders, thresholds=base.thresholds * np.array(jobs)[:, None])
    return FarmRule(settings, f"order {joined(words)}" if words else "no vessel is chartered")


def never(base: Settings) -> FarmRule:
    unreachable = base.thresholds * math.inf
    settings = base._replace(thresholds=unreachable, wind_ms=-1.0, late=np.full(365, np.inf))
    return FarmRule(settings, "order no vessel, and do no service")


def calendar(base: Settings, params: Parameters, interval: int) -> FarmRule:
    words = f"charter each vessel every {counted(interval, 'month')}"
    if params.vessels["lead_days"].max() >= 28 * interval:
        words += ", but not while it is on order"
    dates = _calendar_dates(params, interval)
    return FarmRule(base._replace(thresholds=np.where(dates, 0.0, math.inf)), words)


def batch(base: Settings, jobs: int, max_wait_days: int) -> FarmRule:
    wait = counted(max_wait_days, "day")
    words = f"order a vessel for {counted(jobs, 'job')}, or after a wait of {wait}"
    orders = base.orders.copy()
    orders["max_wait_days"] = max_wait_days
    return FarmRule(base._replace(orders=orders, thresholds=base.thresholds * jobs), words)


def seasonal(
    base: Settings,
    params: Parameters,
    jobs: int,
    max_wait_days: int,
    months: int,
    wind_ms: float,
    renew: int = 0,
) -> FarmRule:
    all_year = batch(base, jobs, max_wait_days)
    words = all_year.words
    if months < 12:
        season = f"{months} calmest months" if months > 1 else "calmest month"
        words += f", for its {season} alone"
    if params.terms["service_hours"][0]:
        words += f"; service below {wind_ms:g} m/s, unless it is late"
    if renew > 0 and params.renews:
        words += f"; let idle vessels renew parts from {renew}% of their scale"
    elif renew > 0:
        words += "; `renew` has no effect, because no component wears out"
    in_season = calm_ranks(params) < months
    may_order = in_season.take(params.calendar["day_of_year"], axis=1)
    plan = base.plan.copy()
    plan[params.terms["renew_column"]] = renew
    settings = all_year.settings._replace(
        thresholds=np.where(may_order, all_year.settings.thresholds, math.inf),
        in_season=in_season,
        wind_ms=float(wind_ms),
        plan=plan,
    )
    return FarmRule(settings, words)


def _calendar_dates(params: Parameters, interval: int) -> Bools:
    """The days of the orders that bring each vessel on the first of every `interval`-th month.

    The months are counted from the vessel's calmest.
    """
    chartered = params.vessels[params.vessels["charter_days"] > 0]
    dates = np.zeros((len(chartered), params.days + 1), bool)
    for row, vessel, ranks in zip(dates, chartered, calm_ranks(params), strict=True):
        calmest = int(ranks[(MONTH_STARTS - vessel["lead_days"]) % 365].argmin())
        first = calmest % interval + 12 * ((interval - 1) // 12)
        months = np.arange(first, params.days // 30 + 13, interval)
        orders = months // 12 * 365 + MONTH_STARTS[months % 12] - vessel["lead_days"]
        orders -= params.calendar["day_of_year"][0]
        row[orders[(orders >= 0) & (orders < params.days)]] = True
    return dates
