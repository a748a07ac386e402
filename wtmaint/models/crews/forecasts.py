"""What each morning brings: the forecasts of power and access, and the filtered prognoses."""

import numpy as np

from wtmaint.models.crews.parameters import Farm
from wtmaint.models.crews.scenario import LONGEST_FORECAST
from wtmaint.models.crews.state import HiddenState, ObservedState
from wtmaint.numerics.arrays import Floats, Ints
from wtmaint.numerics.kernel import inlined, kernel
from wtmaint.numerics.streams import fill_normals
from wtmaint.sites.years import drawn_year
from wtmaint.wear.prognoses import next_error, next_estimate, standard_error

# The numbers of a day's draws of noise. The forecast takes one for each day ahead.
_POWER_DRAW, _PROGNOSIS_DRAW, _FORECAST_DRAW = range(3)
_DRAWS_A_DAY = _FORECAST_DRAW + LONGEST_FORECAST + 1


@kernel
def observe(farm: Farm, observed: ObservedState, hidden: HiddenState, rows: Ints) -> None:
    """Bring the morning's forecasts and prognoses."""
    normals = np.empty(farm.turbines)
    for row in rows:
        _forecast(farm, observed, hidden, row, normals)
        _prognose(farm, observed, hidden, row, normals)


@inlined
def _forecast(
    farm: Farm, observed: ObservedState, hidden: HiddenState, row: int, normals: Floats
) -> None:
    """Move the true power on by a day, and forecast it. `normals` is room for the draws."""
    true_power = hidden.true_power
    day = observed.day[row]
    keys = hidden.noise[row]
    is_first_morning = observed.days_left[row] == farm.days
    for ahead in range(farm.forecast_days + 1):
        year, date = _year_and_date(farm, hidden.episode_key[row], day + ahead)
        observed.access[row, ahead] = farm.access[year, date]
        if is_first_morning or ahead == farm.forecast_days:
            shared_power = farm.power[year, date]
            fill_normals(keys, (day + ahead) * _DRAWS_A_DAY + _POWER_DRAW, normals)
            for turbine in range(len(normals)):
                power = shared_power + farm.noise * normals[turbine]
                true_power[row, ahead, turbine] = min(max(power, 0.0), 1.0)
        else:
            for turbine in range(len(normals)):
                true_power[row, ahead, turbine] = true_power[row, ahead + 1, turbine]
        fill_normals(keys, day * _DRAWS_A_DAY + _FORECAST_DRAW + ahead, normals)
        for turbine in range(len(normals)):
            error = farm.forecast_error * normals[turbine]
            observed.power[row, ahead, turbine] = true_power[row, ahead, turbine] + error


@inlined
def _prognose(
    farm: Farm, observed: ObservedState, hidden: HiddenState, row: int, normals: Floats
) -> None:
    """Draw each turbine's prognosis, and filter it. `normals` is room for the draws."""
    correlation = farm.assumed_correlation
    fill_normals(hidden.noise[row], observed.day[row] * _DRAWS_A_DAY + _PROGNOSIS_DRAW, normals)
    for turbine in range(len(normals)):
        life = hidden.remaining_life[row, turbine]
        count = hidden.prognoses[row, turbine] + np.uint32(1)
        error = next_error(
            hidden.error[row, turbine], count, farm.error, farm.correlation, normals[turbine]
        )
        last_prognosis = observed.prognosis[row, turbine]
        estimate = next_estimate(
            observed.estimate[row, turbine], last_prognosis, life + error, count, correlation
        )
        estimate_error = standard_error(count, farm.assumed_error, correlation)
        hidden.prognoses[row, turbine] = count
        hidden.error[row, turbine] = error
        observed.prognosis[row, turbine] = life + error
        observed.failed[row, turbine] = life == 0
        observed.estimate[row, turbine] = estimate if life > 0 else 0.0
        observed.estimate_error[row, turbine] = estimate_error if life > 0 else 0.0


@inlined
def _year_and_date(farm: Farm, episode_key: np.uint64, day: int) -> tuple[int, int]:
    """Where an episode's day lies in the farm's tables of power and access."""
    years, days = farm.power.shape
    return drawn_year(episode_key, day // days, years), day % days
