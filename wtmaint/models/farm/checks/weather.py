"""Name the work for which the site's weather has no window, or so few that the wait is costly.

A window is what a vessel needs before it can work at all: a boat's whole shift, an unbroken lift,
a tow, or else one calm hour. The wait is the mean time from any hour of the vessel's season until
the next window opens, over all the site's hourly years.
"""

import functools
import math
from collections import defaultdict
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from wtmaint.inputs.errors import quoted
from wtmaint.inputs.phrases import counted, joined
from wtmaint.models.farm.checks.obstacles import Obstacles, days_at_hand, months_of, parent_of
from wtmaint.models.farm.condition import Severity, Visit
from wtmaint.models.farm.keys import FarmKeys
from wtmaint.models.farm.seasons import in_season
from wtmaint.models.farm.vessels import Charter, Vessel
from wtmaint.models.farm.work import Phase, Work
from wtmaint.numerics.arrays import Floats
from wtmaint.sites.access import lasting, run_lengths, within
from wtmaint.sites.remembered import remembered
from wtmaint.sites.section import Limits, Site

# A warning is given from these figures on. Teams go out far more often than a crane or a tug.
_LONG_WAIT_DAYS = 14
_LONG_WAIT_DAYS_OF_TEAMS = 7
_SHARE_OF_IDLE_CHARTERS = 0.15


class _Need(NamedTuple):
    """The window that one vessel needs for a phase."""

    vessel: str
    limits: Limits
    hours: int
    hours_of_day: tuple[int, ...]
    """The hours at which the window may open, so that it lies within one shift."""
    days_of_year: tuple[int, ...]
    charter: Charter | None

    def __str__(self) -> str:
        bounds = []
        if self.limits.wave_m is not None:
            bounds.append(f"waves up to {self.limits.wave_m:g} m")
        if self.limits.wind_ms is not None:
            bounds.append(f"wind up to {self.limits.wind_ms:g} m/s")
        length = "an hour" if self.hours == 1 else f"{self.hours:,} hours on end"
        return f"{length} with {joined(bounds)}" if bounds else length


class _Wait(NamedTuple):
    mean_days: float
    idle_charters: float | None
    """The share of charters that meet no window, if the work depends on one chartered vessel."""


_Needs = tuple[_Need, ...]
"""The needs of each of a phase's vessels. It is enough that one is met."""


def weather_warnings(farm: FarmKeys) -> list[str]:
    found = (
        _warning(farm, needs, joined(work, most=3))
        for needs, work in _work_by_needs(farm).items()
        if not any(_is_plainly_met(farm.site, need) for need in needs)
    )
    return list(filter(None, found))


def _work_by_needs(farm: FarmKeys) -> dict[_Needs, list[str]]:
    """The phases that depend on the weather, by the needs of the vessels that could do them."""
    obstacles = Obstacles(farm)
    days = {name: np.flatnonzero(days_at_hand(farm, v)) % 365 for name, v in farm.vessels.items()}
    seasons = {name: np.bincount(own, minlength=365) > 0 for name, own in days.items()}
    work = defaultdict(list)
    for keys, job in farm.jobs():
        in_months = in_season(np.arange(365), months_of(job))
        for number, phase in enumerate(job.steps):
            if not (job.arises and farm.vessels.keys() >= set(phase.vessels)):
                continue
            needs = tuple(
                _need(farm, phase, name, np.flatnonzero(seasons[name] & in_months).tolist())
                for name in phase.vessels
                if not obstacles.for_vessel(job, phase, name)
            )
            work[needs].append(_described(farm, keys, job, number))
    return work


def _described(farm: FarmKeys, keys: list[str | int], job: Work, number: int) -> str:
    if part := parent_of(farm, keys):
        what = "the check" if isinstance(job, Visit) else "the renewal"
        name = f"{what} of {quoted(part.name)}"
        if isinstance(job, Severity):
            name += f" at a damage of {job.damage:g}"
    else:
        name = "the service" if keys == ["service"] else quoted(getattr(job, "name", ""))
    if not job.phases:
        return name
    phase = job.phases[number]
    if phase.tow:
        return f"the tow {phase.tow} of {name}"
    return f"the phase {quoted(phase.name) if phase.name else number + 1} of {name}"


def _need(farm: FarmKeys, phase: Phase, name: str, days_of_year: list[int]) -> _Need:
    vessel = farm.vessels[name]
    shifts = farm.shifts_of(vessel)
    if vessel.drops_teams and not farm.part_shifts:
        hours = shifts[0][1] - shifts[0][0]
    elif unbroken := farm.unbroken_hours(phase, vessel):
        hours = math.ceil(farm.overhead_hours(vessel) + unbroken)
    else:
        hours = math.floor(farm.overhead_hours(vessel)) + 1 if vessel.drops_teams else 1
    openings = [hour for start, end in shifts for hour in range(start, end - hours + 1)]
    return _Need(
        vessel=name,
        limits=farm.limits_of(phase, vessel),
        hours=hours,
        hours_of_day=tuple(range(24) if vessel.works_without_a_break else openings),
        days_of_year=tuple(days_of_year),
        charter=vessel.charter,
    )


def _is_plainly_met(site: Site, need: _Need) -> bool:
    """Whether a climate's monthly figures alone show that windows are common.

    This spares many farms the making of hourly years, which takes a second. In generated weather,
    the shortest wait that gets a warning needs stricter limits than those that pass here.
    """
    limits = need.limits
    if len(need.days_of_year) < 365:
        return False
    if limits.wave_m is None and limits.wind_ms is None:
        return True
    longest = 12 if None in (limits.wave_m, limits.wind_ms) else 1
    is_brief_charter = need.charter is not None and need.charter.days < 14
    if site.weather or not site.climate or need.hours > longest or is_brief_charter:
        return False
    months = site.survey.months
    if limits.wave_m is not None and not limits.wave_m >= 0.75 * np.max(months["wave_m"]):
        return False
    shape = site.climate.weibull_shape
    scale = max(months["hub_wind_ms"]) / math.gamma(1 + 1 / shape)
    calm_share = 1 / 3 if need.hours == 1 else 1 / 2
    enough_ms = scale * (-math.log(1 - calm_share)) ** (1 / shape)
    return limits.wind_ms is None or limits.wind_ms >= enough_ms


def _warning(farm: FarmKeys, needs: _Needs, work: str) -> str | None:
    vessels = " or ".join(quoted(need.vessel) for need in needs)
    wanted = ", or ".join(dict.fromkeys(map(str, needs)))
    remedy = _remedy(farm.vessels[needs[0].vessel], needs[0], farm.part_shifts)
    if not (wait := _waits_at(farm.site)(needs)):
        return f"the weather never lets {vessels} do {work}, which takes {wanted}. {remedy}"
    drops_teams = any(farm.vessels[need.vessel].drops_teams for need in needs)
    long_days = _LONG_WAIT_DAYS_OF_TEAMS if drops_teams else _LONG_WAIT_DAYS
    if wait.mean_days < long_days and (wait.idle_charters or 0) < _SHARE_OF_IDLE_CHARTERS:
        return None
    figures = f"the mean wait for {wanted} is {counted(round(wait.mean_days), 'day')}"
    if wait.idle_charters is not None and (charter := needs[0].charter):
        length = counted(charter.days, "day")
        figures += f", and {wait.idle_charters:.0%} of its charters of {length} meet none"
        if wait.mean_days < long_days:
            remedy = "Raise its `charter.days`, or give it calmer `months`."
    return (
        f"the weather seldom lets {vessels} do {work}: {figures}. That wait may drive the cost. "
        f"{remedy}"
    )


@remembered
def _waits_at(site: Site) -> Callable[[_Needs], _Wait | None]:
    """The cells of a sweep mostly share their site and their needs, and so these results."""
    from wtmaint.sites.years import hourly_years  # It imports Numba.

    wind, wave = (values.ravel() for values in hourly_years(site))
    return functools.lru_cache(1000)(functools.partial(_wait, wind, wave))


def _wait(wind: Floats, wave: Floats, needs: _Needs) -> _Wait | None:
    """None if no window ever opens. The years run in a circle."""
    hours = len(wind)
    opens = np.zeros(hours, bool)
    in_any_season = np.zeros(hours, bool)
    for need in needs:
        season = np.tile(np.isin(np.arange(365), need.days_of_year).repeat(24), hours // 8760)
        may_open = np.tile(np.isin(np.arange(24), need.hours_of_day), hours // 24)
        fair = np.resize(within(need.limits, wind, wave) & season, hours + need.hours)
        opens |= lasting(fair, need.hours)[:hours] & may_open
        in_any_season |= season
    if not opens.any():
        return None
    opens = opens[in_any_season]  # Time out of season is no wait for the weather.
    waits = run_lengths(np.tile(~opens, 2))[: len(opens)]
    idle_charters = None
    if len(needs) == 1 and (charter := needs[0].charter):
        last_start = 24 * charter.days - (1 if charter.finish_job else needs[0].hours)
        idle_charters = float(np.mean(waits[::24] > last_start))
    return _Wait(waits.mean() / 24, idle_charters)


def _remedy(vessel: Vessel, need: _Need, part_shifts: bool) -> str:
    check = "Check the limits, and that `wind_ms` is meant at the hub"
    if need.limits.wind_ms is None:
        check = "Check `wave_m`"
    if vessel.drops_teams and not part_shifts:
        return f"{check}; or write `part_shifts: true`, so that part of a shift will do."
    if vessel.drops_teams or need.hours == 1:
        return f"{check}; or name a vessel that bears more."
    if vessel.traits.tows:
        return f"{check}; or give the tug a higher `tow_speed_kmh`, or calmer `months`."
    return (
        f"{check}; or split the job into `phases`, of which only the lift itself is unbroken; or "
        "give the vessel calmer `months`."
    )
