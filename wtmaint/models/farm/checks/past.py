"""Check that a farm has the weather and the dates of the months that a backtest replays."""

import logging
from dataclasses import replace
from datetime import date

import numpy as np

from wtmaint.engine.replaying import Actuals
from wtmaint.inputs.errors import Fault, InputError, quoted, refuse
from wtmaint.inputs.months import named_months
from wtmaint.models.farm.keys import FarmKeys
from wtmaint.models.farm.seasons import day_number
from wtmaint.numerics.arrays import Floats
from wtmaint.sites.past import recorded_shares
from wtmaint.sites.records import Weather

log = logging.getLogger(__name__)

_LEAST_RECORDED = 0.95
"""The share of a month's hours that must have records. The rest come from other years."""
_LEAST_FOR_ENERGY = 0.995
"""A month's energy follows its winds so closely that borrowed ones would show."""


def require_recorded_weather(farm: FarmKeys, actuals: Actuals) -> Actuals:
    """Returns the actuals, without the energy of months whose winds are not all known."""
    weather = farm.site.survey.weather
    if not (weather and weather.has_wind):
        raise InputError(
            "the site's wind is generated from its climate, and a backtest needs the real weather",
            hint="Give the records of those months, as in --set site.weather=FILE.",
        )
    if farm.needs_waves and np.isnan(weather.wave).all():
        raise InputError(
            f"{weather.source} has no waves, and a backtest needs those that kept vessels in port",
            hint="Give a file of waves too, as in `weather: [wind.csv, waves.csv]`.",
        )
    wind, waves = recorded_shares(weather, actuals.months)
    is_scored = ~np.isnan(list(actuals.values.values())).all(axis=0)
    needed = {"wind": wind, "waves": waves} if farm.needs_waves else {"wind": wind}
    for quantity, shares in needed.items():
        refuse(_faults(weather, actuals, quantity, np.where(is_scored, shares, 1.0)))

    has_gaps = is_scored & (np.min(list(needed.values()), axis=0) < _LEAST_FOR_ENERGY)
    if has_gaps.any():
        which = named_months(actuals.months[has_gaps])
        log.warning("the weather has gaps in %s, which are filled in.", which)
    values = dict(actuals.values)
    if "energy_mwh" in values and (is_unknown := is_scored & (wind < _LEAST_FOR_ENERGY)).any():
        which = named_months(actuals.months[is_unknown])
        log.warning("the energy of %s is passed over, as winds are missing.", which)
        values["energy_mwh"] = np.where(is_unknown, np.nan, values["energy_mwh"])
    return replace(actuals, values={k: v for k, v in values.items() if not np.isnan(v).all()})


def is_recorded(farm: FarmKeys, month: np.datetime64) -> bool:
    """Whether the site has as much of a month's weather as a scored month needs."""
    assert farm.site.survey.weather is not None
    (wind,), (waves,) = recorded_shares(farm.site.survey.weather, np.array([month]))
    return bool((min(wind, waves) if farm.needs_waves else wind) >= _LEAST_RECORDED)


def warn_of_later_dates(farm: FarmKeys, end: date) -> None:
    """A scenario that was written for the years ahead may lack a vessel or a service before."""
    starts = {
        f"the vessel {quoted(name)}": [text.split("..")[0] for text in vessel.dates]
        for name, vessel in farm.vessels.items()
        if vessel.dates
    }
    for _, service in farm.keyed_services():
        starts[f"the service {quoted(service.name)}"] = [service.first_due or "01-01"]
    for what, dates in starts.items():
        first = min(dates, key=day_number)
        if day_number(first) >= day_number(str(end)):
            log.warning("%s is dated from %s, so these months are played without it.", what, first)


def _faults(weather: Weather, actuals: Actuals, quantity: str, shares: Floats) -> list[Fault]:
    faults = []
    if len(absent := np.flatnonzero(shares == 0)):
        values = weather.wind if quantity == "wind" else weather.wave
        first, last = weather.local[~np.isnan(values)][[0, -1]].astype("datetime64[s]")
        problem = (
            f"{weather.source} has no {quantity} for {named_months(actuals.months[absent])}; "
            f"its records run from {str(first)[:10]} to {str(last)[:10]}"
        )
        hint = "Add the weather of those months, or leave them out."
        faults.append(Fault(problem, actuals.places[absent[0]], hint))
    for row in np.flatnonzero((shares > 0) & (shares < _LEAST_RECORDED)):
        problem = (
            f"{weather.source} has the {quantity} of only {int(100 * shares[row])}% of the hours "
            f"of {actuals.months[row]}, and {_LEAST_RECORDED:.0%} are needed"
        )
        hint = "Fill the gap from another record, or leave this month out."
        faults.append(Fault(problem, actuals.places[row], hint))
    return faults
