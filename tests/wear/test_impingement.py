import numpy as np
import pytest

import wtmaint
from tests.helpers import problem_of
from tests.sites.making import CURVE, farm, hours, table
from wtmaint.sites.years import hourly_rain, hourly_years
from wtmaint.wear.coatings import Coating, Rotor
from wtmaint.wear.impingement import daily_damage

ROTOR = Rotor(radius_m=60, rpm={"0": 10})
COATING = Coating(c1=1e10, c2=5)


def damage_in_an_hour(wind, rain):
    drop = 1.3 * rain**0.232 * np.log(2) ** (1 / 2.25)
    fall_speed = 0.0481 * drop**3 - 0.8037 * drop**2 + 4.621 * drop
    impact = np.hypot(2 * np.pi * 60 * 10 / 60, wind)
    return rain / 1000 / fall_speed * impact / (1e10 * impact**-5)


def test_a_days_damage_comes_from_its_own_wind_and_rain():
    times = hours(count=2 * 8760)
    wind = 8 + np.arange(len(times)) % 2
    rain = np.zeros(len(times))
    rain[[30, 31, 8760 + 50, 8760 + 100]] = 2, 5, 1, 3
    wind[8760 + 100] = CURVE["cut_out_ms"] + 1
    site = farm(table("w.csv", times, wind=wind, rain=rain)).site
    expected = np.zeros((2, 365))
    expected[0, 1] = damage_in_an_hour(8, 2) + damage_in_an_hour(9, 5)
    expected[1, 2] = damage_in_an_hour(8, 1)
    assert daily_damage(site, ROTOR, COATING, site.survey.curve) == pytest.approx(expected)

    by_rate = Coating(mean_rate_per_year=0.3, c2=5)
    scaled = daily_damage(site, ROTOR, by_rate, site.survey.curve)
    assert scaled == pytest.approx(expected * 0.6 / expected.sum())


def test_a_short_shower_is_not_spread_over_its_hour():
    times = hours(count=6 * 8760, step="10min")
    rain = np.zeros(len(times))
    rain[100] = 2
    wind = 8 + np.arange(len(times)) // 6 % 2
    site = farm(table("w.csv", times, wind=wind, rain=rain)).site
    damage = daily_damage(site, ROTOR, COATING, site.survey.curve)
    assert damage.sum() == pytest.approx(damage_in_an_hour(8, 12) / 6)


def test_rain_follows_the_wind_through_gaps_and_its_own_gaps_are_filled():
    times = hours(count=3 * 8760).values.reshape(3, 8760)
    year = np.arange(3.0)[:, None]
    wind = 5 + year + np.arange(8760) % 2 / 10
    rain = (1 + year) * (np.arange(8760) % 10 == 0)
    wind[0, 1000:2000] = np.nan
    rain[0, 3000:4000] = np.nan
    rain[:, 5000:5500] = np.nan
    site = farm(table("w.csv", times.ravel(), wind=wind.ravel(), rain=rain.ravel())).site
    found = hourly_rain(site)
    assert found[0, [0, 1500, 3500]].tolist() == [1, 2, 2]
    assert (found[:, :3000:10] == hourly_years(site).wind[:, :3000:10] - 4).all()
    assert 0 < found[:, 5000:5500].mean() < 1


def test_generated_years_erode_a_coating_as_fast_as_in_the_erosion_model():
    changes = {"coating": {"c1": 1e11, "c2": 5}}
    scenario = wtmaint.load("erosion/mild", changes)
    site = scenario.site
    damage = daily_damage(site, scenario.rotor, scenario.coating, site.survey.curve)
    mean_rate = problem_of("erosion/mild", changes).turbine.mean_rate
    assert damage.sum(axis=1).mean() == pytest.approx(mean_rate, rel=0.005)
