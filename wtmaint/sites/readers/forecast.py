"""Read a weather forecast as a site's records are read, and put it on the hours of a plan."""

import logging
from datetime import date, timedelta

import numpy as np

from wtmaint.inputs.dates import in_words
from wtmaint.inputs.errors import InputError, Place
from wtmaint.inputs.phrases import counted, joined
from wtmaint.numerics.arrays import Floats, Ints
from wtmaint.sites.clocks import Clock, Zone
from wtmaint.sites.forecast import Forecast
from wtmaint.sites.readers.members import split_members
from wtmaint.sites.readers.named import NamedFile, named_files, require_named_columns
from wtmaint.sites.readers.weather import read_weather
from wtmaint.sites.records import Weather, month_of
from wtmaint.sites.section import Site
from wtmaint.sites.series import DAY, HOUR, means
from wtmaint.sites.shear import hub_factor

log = logging.getLogger(__name__)

USUAL_DAYS = 14
"""The most that are planned unasked."""
_BRIDGED = 7 * HOUR
"""Between two values that are no further apart, the weather is interpolated."""
_STALE_DAYS = 2
_EPOCH = date(1970, 1, 1)


def read_forecast(
    keys: Site, site: Site, today: date, days: int | None
) -> tuple[Forecast, list[str]]:
    """The forecast, and sentences on what was assumed of it.

    Args:
        keys: The forecast's files as `weather`, and how to read them.
        site: The scenario's, which has the prices and the height of its own wind.
        today: The first day.
        days: By default as many as the forecast has, up to `USUAL_DAYS`.
    """
    files = named_files(keys, keys.weather_files)
    members = [read_weather(own, keys, is_measured=False) for own in _members(files)]
    require_named_columns(files)
    first = members[0]
    midnight = (today - _EPOCH).days * DAY
    hours = midnight + HOUR * np.arange(24 * (days or USUAL_DAYS))
    factor, notes = _to_the_hub(first, keys, site)
    wind = factor * np.array([_hourly(member, member.wind, hours) for member in members])
    wave = np.array([_hourly(member, member.wave, hours) for member in members])
    whole = Forecast(first.source, today, wind, wave, _prices(site, hours))

    known = np.flatnonzero(whole.is_known)
    _require_today(members, known, today)
    end = 24 * (known[-1] // 24 + 1)
    forecast = Forecast(first.source, today, wind[:, :end], wave[:, :end], whole.prices[:end])
    if days and forecast.days < days:
        log.warning(
            "%s: the forecast ends on %s, so the plan has %s and not %d",
            first.source,
            forecast.dates[-1],
            counted(forecast.days, "day"),
            days,
        )
    _warn(first, forecast, midnight)
    if unknown := int(end - len(known)):
        notes.append(
            f"The forecast lacks {counted(unknown, 'hour')} of these days, first at "
            f"{in_words(hours[forecast.is_known.argmin()])}. No work is planned in them, and they "
            "earn the month's mean."
        )
    return forecast, notes


def _members(files: list[NamedFile]) -> list[list[NamedFile]]:
    """Each member's files. One that is no ensemble serves them all."""
    split = [split_members(file) for file in files]
    labels = max(split, key=len).keys()
    for file, own in zip(files, split, strict=True):
        if len(own) > 1 and (lacking := [label for label in labels if label not in own]):
            problem = f"it lacks member {joined(lacking, most=5)}, which another file has"
            raise InputError(problem, Place(file.name), "Give all the files the same members.")
    return [
        [own[label] if len(own) > 1 else next(iter(own.values())) for own in split]
        for label in labels
    ]


def _to_the_hub(weather: Weather, keys: Site, site: Site) -> tuple[float, list[str]]:
    """A wind whose height is not stated is taken to be at the height of the site's own."""
    height = keys.measured_at_m or weather.height_m
    own = site.survey.weather.height_m if site.survey.weather else None
    own = own or site.measured_at_m
    if height is None:
        factor = site.survey.hub_factor
        where = "the hub"
        if own and factor != 1:
            where = f"{own:g} m as the site's own, and is multiplied by {factor:.3f} for the hub"
        return factor, [
            f"The forecast's wind is taken to be at {where}. If it is at another height, give "
            "--set forecast.measured_at_m=HEIGHT."
        ]
    if not (hub := keys.hub_height_m or own):
        problem = f"the wind is at {height:g} m, and the scenario does not say how high its hub is"
        raise InputError(problem, Place(weather.source), "Add --set forecast.hub_height_m=HEIGHT.")
    factor, note = hub_factor(keys.model_copy(update={"hub_height_m": hub}), height)
    return factor, [f"In the forecast, {note.text}."] if factor != 1 else []


def _hourly(weather: Weather, values: Floats, hours: Ints) -> Floats:
    """Several values in an hour are averaged. The last before a long gap holds for its step."""
    is_given = ~np.isnan(values)
    if not is_given.any():
        return np.full(len(hours), np.nan)
    times, which = np.unique(weather.local[is_given] // HOUR * HOUR, return_inverse=True)
    values = means(which, values[is_given], len(times))
    before = (np.searchsorted(times, hours, "right") - 1).clip(0)
    gaps = np.diff(times, append=times[-1] + 2 * DAY)[before]
    is_held = hours - times[before] < max(weather.step, HOUR)
    held = np.where(is_held, values[before], np.nan)
    hourly = np.where(gaps <= _BRIDGED, np.interp(hours, times, values), held)
    return np.where(hours < times[0], np.nan, hourly)


def _prices(site: Site, hours: Ints) -> Floats:
    """An hour has its own price if the site has a table with its date, and else its month's."""
    survey = site.survey
    if not survey.prices:
        return np.array(survey.monthly_prices)[month_of(hours)]
    clock: Clock | None = Zone.named(site.time_zone) if site.time_zone else None
    clock = clock or (survey.weather.clock if survey.weather else None)
    own = survey.prices.over(clock.utc(hours) if clock else hours, HOUR)
    return np.where(np.isnan(own), survey.prices.monthly[month_of(hours)], own)


def _require_today(members: list[Weather], known: Ints, today: date) -> None:
    if len(known) and known[0] < 24:
        return
    starts, ends = [], []
    for member in members:
        for values in (member.wind, member.wave):
            if len(times := member.local[~np.isnan(values)]):
                starts.append(_EPOCH + timedelta(seconds=int(times[0])))
                ends.append(_EPOCH + timedelta(seconds=int(times[-1])))
    place = Place(members[0].source)
    if min(ends) < today:
        problem = f"the forecast is stale: it ends on {min(ends)}, and today is {today}"
        hint = f"Give a newer one, or plan its own days with --today {max(starts)}."
    elif max(starts) > today:
        problem = f"the forecast begins on {max(starts)}, and today is {today}"
        hint = f"Plan from its first day with --today {max(starts)}."
    else:
        problem = f"the forecast has no weather for today, {today}"
        hint = "Fill the gap, or give another day with --today."
    raise InputError(problem, place, hint)


def _warn(weather: Weather, forecast: Forecast, midnight: int) -> None:
    doubts = []
    if (age := (midnight - int(weather.local[0])) // DAY) >= _STALE_DAYS:
        doubts.append(f"it begins {age:,} days before {forecast.today}, so it may be stale.")
    if weather.wind_step > 6 * HOUR:
        doubts.append(
            f"it has a value every {weather.wind_step / HOUR:g} hours, which hides the storms "
            "within a day. Use an hourly forecast if you can."
        )
    if weather.is_utc_by_default:
        doubts.append("its times are in UTC, so the plan's are too. Give the site's `time_zone`.")
    for doubt in doubts:
        log.warning("%s: %s", weather.source, doubt)
