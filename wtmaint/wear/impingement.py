"""The damage that rain does to the leading edge of a turning blade, at its tip.

In rain of I mm an hour, drops have the diameter D = 1.3 I^0.232 (ln 2)^(1/2.25) mm, and fall at
0.0481 D^3 - 0.8037 D^2 + 4.621 D m/s. So the share w = I / (fall speed) of the air is water. The
tip meets it at v = sqrt(tip speed^2 + wind^2), and in a time t it is hit by h = w v t metres of
water. An average coating bears c1 v^-c2 metres, so its damage grows by h v^c2 / c1.
"""

import math

import numpy as np

from wtmaint.inputs.errors import InputError
from wtmaint.numerics.arrays import Floats
from wtmaint.sites.power import PowerCurve
from wtmaint.sites.remembered import remembered
from wtmaint.sites.section import Site
from wtmaint.sites.series import HOUR
from wtmaint.sites.years import hourly_rain, hourly_years
from wtmaint.wear.coatings import Coating, Rotor


def daily_damage(site: Site, rotor: Rotor, coating: Coating, curve: PowerCurve) -> Floats:
    """[year, day]: what each day of `hourly_years` does to an average coating.

    The turbine is available all day, but takes no damage in the winds that park it. The site must
    have passed `require_rain`.
    """
    wind = hourly_years(site).wind
    damage = impingement(rotor, coating.c2, wind, _hourly_water(site), HOUR) * (curve(wind) > 0)
    daily = damage.reshape(len(wind), 365, 24).sum(axis=2)
    return np.asarray(daily / strength(coating, daily.sum() / len(daily)))


@remembered
def _hourly_water(site: Site) -> Floats:
    """Damage is linear in the water, but not in the rain, so it is the water that is averaged."""
    return hourly_rain(site, water_in_air)


def water_in_air(rain: Floats) -> Floats:
    """The share of the air's volume that is water, in rain of so many mm an hour."""
    drop_mm = 1.3 * rain**0.232 * math.log(2) ** (1 / 2.25)
    fall_speed = ((0.0481 * drop_mm - 0.8037) * drop_mm + 4.621) * drop_mm
    return np.asarray(rain / (1000 * HOUR) / np.where(rain > 0, fall_speed, 1.0))


def impingement(rotor: Rotor, c2: float, wind: Floats, water: Floats, seconds: int) -> Floats:
    """The damage in so many seconds for a `c1` of 1, from the hub's wind and `water_in_air`."""
    winds, rpm = zip(*sorted((float(wind), rpm) for wind, rpm in rotor.rpm.items()), strict=True)
    impact = np.hypot(np.interp(wind, winds, rpm) * (2 * np.pi / 60) * rotor.radius_m, wind)
    return np.asarray(water * impact * seconds * impact**c2)


def strength(coating: Coating, yearly_impingement: float) -> float:
    """The coating's `c1`: as it is given, or such that the site's mean year gives its mean rate."""
    c1 = coating.c1 or yearly_impingement / (coating.mean_rate_per_year or 1)
    if not c1:
        hint = "Check the site's rain and power curve, or give the coating a `c1`."
        raise InputError("it never rains while the rotor turns, so nothing erodes", hint=hint)
    return c1
