"""What changes in a batch of farms. Times within a day are hours from its midnight."""

from typing import NamedTuple

import numpy as np

from wtmaint.models.farm.parameters import Layout
from wtmaint.numerics.arrays import Array, Ints, record

CAUSES = ("weather", "vessel", "technicians", "parts", "work", "off_shift")
WEATHER, VESSEL, TECHNICIANS, PARTS, WORK, OFF_SHIFT = range(6)
SOUND, FAILED, RENEWING = range(3)
NO_JOB, SERVICE = -1, -2

DAY = record(
    future=np.uint64,
    day=int,
    days_left=int,
    day_of_year=int,
    year=int,  # Of the weather.
    wind_ms=float,
    wave_m=float,
    service_backlog=float,  # In yearly services for each turbine.
    turbines_down=int,
    worth=float,  # Of an amount that is paid today, in the objective.
    pool=int,  # Technicians without a job yet.
    queued=int,
    # Sums so far:
    vessel_cost=float,
    charter_fees=float,
    parts_cost=float,
    salaries=float,
    lost_revenue=float,
    possible_energy=float,
    lost_energy=float,
    running_hours=float,
    service_due=float,
    service_done=float,
    failures=int,
    renewals=int,
    parts_fitted=int,  # In the jobs that need any.
    downtime=(float, len(CAUSES)),
)
ASSET = record(
    clock=float,  # Hours of running.
    next_failure=float,  # On that clock.
    output=float,  # The share that its lesser faults leave.
    faults=int,  # Those that stop it.
    cause=int,  # Why they wait.
    backlog=float,  # Hours of service.
    # Today's visit:
    job=int,  # A unit, SERVICE or NO_JOB.
    work_from=float,
    work_until=float,
    finishes=bool,
    renews=bool,
    team=int,
    craft=int,  # The single vessel that carries the team.
    pick_up=float,  # When the team must leave.
    follows=bool,  # The team came from another job.
    # When, in this part of the day, its cables and substations are up; and why not otherwise.
    supply_from=float,
    supply_until=float,
    supply_cause=int,
)
UNIT = record(
    born=float,  # On its asset's clock, as is the next.
    fails=float,
    lives=int,
    state=int,
    since=float,  # The hour of the episode from which it has waited.
    failed_at=float,  # The hour of its last failure.
    work_left=float,
)
FLEET = record(
    jobs_waiting=int,
    longest_wait_days=float,
    charter_starts_in=int,  # Days; -1 if none is ordered.
    charter_days_left=int,
    can_work=bool,
    renewals_open=int,
    days_present=int,
    days_used=int,
    charters=int,
)
CRAFT = record(seats=int, teams=int, free_from=float)


class Farms(NamedTuple):
    """Each has a row an episode."""

    today: Array
    assets: Array
    units: Array
    fleet: Array
    """By the type of vessel."""
    craft: Array
    """By the single vessel."""
    queue: Ints
    """The units that wait for work, the oldest job first."""
    service_order: Ints
    """The turbines, in the order in which they get service."""


def blank(layout: Layout, rows: int) -> Farms:
    assets, units = len(layout.first_unit) - 1, len(layout.unit_kind)
    return Farms(
        np.zeros(rows, DAY),
        np.zeros((rows, assets), ASSET),
        np.zeros((rows, units), UNIT),
        np.zeros((rows, len(layout.vessels)), FLEET),
        np.zeros((rows, layout.vessels["number"].sum()), CRAFT),
        np.zeros((rows, units), np.int64),
        np.zeros((rows, layout.turbines), np.int64),
    )
