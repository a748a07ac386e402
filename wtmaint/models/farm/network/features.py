"""What a network is told: a row of numbers of about unit size, made from the observation alone.

The row has the day's features, then those of each chartered vessel, and then one for each
component. Counts are divided by what is usual for the farm's size.
"""

import math
from enum import IntEnum
from typing import Any, NamedTuple

import numpy as np

from wtmaint.models.farm.records import NONE
from wtmaint.numerics.arrays import Array, Floats, record
from wtmaint.numerics.kernel import inlined, outlined


class OfDay(IntEnum):
    ONE = 0
    COSINE = 1  # Of the day of the year, as are the next three.
    SINE = 2
    DOUBLE_COSINE = 3
    DOUBLE_SINE = 4
    FARM_AGE = 5
    ENDING = 6  # It rises in the farm's last years.
    WIND = 7
    WAVES = 8
    LATE_SERVICE = 9
    TURBINES_DOWN = 10


class OfVessel(IntEnum):
    REPAIRS = 0
    WAIT = 1
    ON_ORDER = 2
    CHARTER_LEFT = 3
    # The rest are 0 in a farm without condition:
    PLANNED_JOBS = 4
    EARLY_DEFECTS = 5
    NEAR_FAILURES = 6  # Known defects that may fail before it could arrive.
    LATER_FAILURES = 7  # Or within the half year after that.
    PART_ON_ITS_WAY = 8


DAY_FEATURES = len(OfDay)
VESSEL_FEATURES = len(OfVessel)

CHARTERED = record(vessel=int, lead_days=float, charter_days=float, usual_jobs=float)
PART = record(
    feature=int,  # That of its component.
    share=float,  # What it counts for there.
    chartered=int,  # Among the chartered vessels, the one that renews it; or NONE.
)


class Yardsticks(NamedTuple):
    """What the features need to know of the scenario."""

    features: int
    """How many there are."""
    turbines: int
    wind_ms: float
    """The mean, as is the next."""
    wave_m: float
    late: Floats
    """[day of the year]: the backlog from which service is late."""
    vessels: Array
    """[chartered vessel]"""
    watched: Array
    """A `PART` for each part with a warning, and in the next for each blade."""
    blades: Array


NO_YARDSTICKS = Yardsticks(
    0, 0, 0.0, 0.0, np.zeros(0), np.zeros(0, CHARTERED), np.zeros(0, PART), np.zeros(0, PART)
)


@outlined
def write_features(
    usual: Yardsticks, today: Any, fleets: Array, findings: Array, readings: Array, row: Floats
) -> None:
    for feature in range(usual.features):
        row[feature] = 0.0
    _of_the_day(usual, today, row)
    for number, vessel in enumerate(usual.vessels):
        _of_a_vessel(vessel, fleets[vessel.vessel], row[first_of_vessel(number) :])
    for number in range(len(findings)):
        if findings[number].defect_found:
            _of_a_defect(usual, usual.watched[number], findings[number].remaining_life_days, row)
    for number, blade in enumerate(usual.blades):
        row[blade.feature] += blade.share * readings[number].damage


@inlined
def first_of_vessel(number: int) -> int:
    """Where a chartered vessel's features begin."""
    return DAY_FEATURES + number * VESSEL_FEATURES


@inlined
def _of_the_day(usual: Yardsticks, today: Any, row: Floats) -> None:
    cosine = math.cos(today.day_of_year * (2 * math.pi / 365))
    sine = math.sin(today.day_of_year * (2 * math.pi / 365))
    lateness = today.service_backlog - usual.late[today.day_of_year]
    row[OfDay.ONE] = 1.0
    row[OfDay.COSINE] = cosine
    row[OfDay.SINE] = sine
    row[OfDay.DOUBLE_COSINE] = cosine * cosine - sine * sine
    row[OfDay.DOUBLE_SINE] = 2 * sine * cosine
    row[OfDay.FARM_AGE] = 3 * today.day / (today.day + today.days_left) - 1.5
    row[OfDay.ENDING] = 3 * math.exp(-today.days_left / 600)
    row[OfDay.WIND] = 2 * (today.wind_ms / usual.wind_ms - 1)
    row[OfDay.WAVES] = today.wave_m / usual.wave_m - 1
    row[OfDay.LATE_SERVICE] = min(4 * lateness + 1, 2.0)
    row[OfDay.TURBINES_DOWN] = min(15 * today.turbines_down / usual.turbines, 3.0) - 0.5


@inlined
def _of_a_vessel(vessel: Any, fleet: Any, row: Floats) -> None:
    repairs = fleet.jobs_waiting - fleet.planned_waiting
    row[OfVessel.REPAIRS] = min(repairs / vessel.usual_jobs, 4.0)
    row[OfVessel.PLANNED_JOBS] = min(fleet.planned_waiting / vessel.usual_jobs, 4.0)
    row[OfVessel.WAIT] = min(fleet.longest_wait_days / 150, 3.0)
    row[OfVessel.ON_ORDER] = fleet.charter_starts_in >= 0
    row[OfVessel.CHARTER_LEFT] = 2 * fleet.charter_days_left / vessel.charter_days
    row[OfVessel.EARLY_DEFECTS] = 2 * fleet.early_defects / vessel.usual_jobs
    if fleet.next_ready_days > 0:
        row[OfVessel.PART_ON_ITS_WAY] = 3 * math.exp(-fleet.next_ready_days / 60)


@inlined
def _of_a_defect(usual: Yardsticks, part: Any, remaining_life_days: float, row: Floats) -> None:
    row[part.feature] += part.share
    if part.chartered != NONE:
        vessel = usual.vessels[part.chartered]
        first = first_of_vessel(part.chartered)
        days_to_spare = remaining_life_days - vessel.lead_days
        weight = 2 / vessel.usual_jobs
        row[first + OfVessel.NEAR_FAILURES] += weight * _ramp(days_to_spare, 100)
        row[first + OfVessel.LATER_FAILURES] += weight * _ramp(days_to_spare - 100, 180)


@inlined
def _ramp(days: float, width: float) -> float:
    """It falls from 1 at no days to 0 at `width`."""
    return min(max(1 - days / width, 0.0), 1.0)
