"""What changes in a batch of farms.

`hour` counts from today's midnight, and `now` and the fields that last from day to day count
hours from the start of the episode. An asset's clock counts only the hours in which it runs.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from wtmaint.engine.ledger import LedgerEntry, part
from wtmaint.models.farm.records import NONE, REPAIR, Parameters
from wtmaint.numerics.arrays import Array, Floats, Ints, record
from wtmaint.numerics.kernel import pasted
from wtmaint.wear.belief import BELIEF

CAUSES = ("weather", "vessel", "technicians", "parts", "work", "off_shift")
WEATHER, VESSEL, TECHNICIANS, PARTS, WORK, OFF_SHIFT = range(6)

EVENTS = ("charter", "failure", "visit", "extension", "defect", "false alarm")
CHARTER, FAILURE, VISIT, EXTENSION, DEFECT, FALSE_ALARM = range(6)

SPARE_TIME, EARLY, PLANNED, URGENT = range(4)
"""A job's need. `SPARE_TIME`: an idle vessel renews an old part. `EARLY`: a known defect has
more life left than the margin. `PLANNED`: an inspection, or a blade's repair. `URGENT`: all else.
A vessel is ordered only for the last two, and for jobs that are begun."""

ROUNDING = 1e-9
"""Hours of work that are no more than a rounding error."""
MOST_PILED_UP = 20_000
"""Repairs of components that recur, waiting at once."""


class Entry(LedgerEntry):
    """Each is a cost per year, or its present value divided by the years."""

    VESSEL_COST = part()
    CHARTER_FEES = part()
    PARTS_COST = part()
    SALARIES = part()
    LOST_REVENUE = part()
    SERVICE_BACKLOG = part()
    SAILING_COST = part()
    PORT_COST = part()
    STOCK_COST = part()
    FIXED_COST = part()
    LEFT_BROKEN = part()


DAY = record(
    episode_key=np.uint64,
    # What a policy sees:
    day=int,
    days_left=int,
    day_of_year=int,
    wind_ms=float,
    wave_m=float,
    service_backlog=float,  # In rounds of all the services.
    turbines_down=int,
    output=float,  # The share of the farm's power that its faults leave.
    # The date:
    midnight=float,
    year=int,
    weather_year=int,
    discount_factor=float,
    escalation=float,
    # How many entries of each list are in use:
    queued=int,
    repairs_queued=int,  # With the renewals.
    impaired=int,
    pending=int,
    logged=int,
    has_overflowed=bool,
    present=int,  # A bit for each vessel that is there today.
    # The port:
    berths_taken=int,
    turbines_in_port=int,
    port_was_used=bool,
    freed=int,  # A bit for each vessel that has just become able to take a waiting job.
    # Sums so far:
    jobs_raised=int,
    bookings=int,  # Of visits. Each dispatch counts as one too.
    services_refused=int,  # How many kinds of service were refused since the last booking.
    costs=(float, len(Entry)),
    downtime=(float, len(CAUSES)),
    service_left=float,
    parts_fitted=int,  # In the jobs that need any.
)
YEAR = record(
    downtime=float,
    possible_energy=float,
    lost_energy=float,
    opex=float,  # This and `lost_revenue` are not discounted.
    lost_revenue=float,
)
ASSET = record(
    settled=float,  # Its clock and its losses are booked until then.
    clock=float,
    level=float,  # The share of its output that it gives now; 0 if it stands.
    fault_level=float,  # The level that it would have if no work stopped it.
    output=float,  # The share that its lesser faults leave.
    faults=int,  # Only the faults that stop it.
    workers=int,  # The visits under way.
    halts=int,  # The begun jobs that stop it throughout.
    supply=float,  # The level of its cables and substations together.
    limited_by=int,  # The one of them with the lowest level.
    cause=int,  # Why it waits, if it stands.
    worst_fault=int,  # A task, as are the next two.
    last_worked=int,
    halted_by=int,
    place=int,  # In `impaired`.
    visited_on=int,
    free_from=float,  # For another team.
    towed_by=int,  # The job for which it has a berth.
    is_in_port=bool,
    rate_factor=float,  # By which overdue services multiply its failure rates.
    # Sums so far:
    failures=int,
    downtime=float,
    lost_energy=float,
    lost_revenue=float,
    parts_cost=float,
)
UNIT = record(
    born=float,  # On its asset's clock.
    lives=int,
    faults=int,
    job=int,  # Its open renewal or service.
    turn=int,  # Of a service, among those that are equally urgent.
)
HAZARD = record(
    clock=float,  # What the asset's clock will read when its next life ends.
    at=float,  # When that will be, if it runs on.
)
FINDING = record(
    # What a policy sees:
    defect_found=bool,
    remaining_life_days=float,  # The filter's estimate; 0 without a prognosis.
    remaining_life_sd=float,
    # The filter:
    prognoses=int,  # How many there have been since the alarm.
    prognosis=float,  # The last one.
    clock=float,  # The asset's, at that prognosis.
)
DEFECT_OF_PART = record(
    quiet_until=float,  # It cannot begin sooner, even if its asset never stops.
    life=int,  # Which of the unit's lives this is for.
    warning=float,  # In hours of running.
    is_present=bool,
    inspections=int,  # That have had a chance to find it.
    error=float,  # Of the last prognosis.
)
READING = record(
    # What a policy sees:
    damage=float,  # The belief's mean.
    # The rest:
    factor=float,  # The believed rate of its coating, over an average one's.
    is_found=bool,  # An inspection has put its damage within a severity.
)
BLADE = record(
    life=int,  # Which of the unit's lives this is for.
    damage=float,
    factor=float,
    severity=int,  # A task.
    next_edge=float,  # The damage at which its severity or its loss may change.
    loss=float,
    looks=int,  # Its inspections and repairs so far.
    # Its asset's sums at the last midnight:
    downtime=float,
    lost_energy=float,
    lost_revenue=float,
)
JOB = record(
    # These are read of every waiting job on every day, so they lie together in memory:
    precedence=int,  # The queue goes by this and `urgency`, both falling, and then by `turn`.
    kind=int,
    held=int,  # The craft that stays with it.
    vessels=int,  # A bit for each that can do its phase.
    only_vessel=int,  # The one vessel that can do all that is left; otherwise NONE.
    since=float,
    ready=float,  # When its parts are there.
    is_stopping_fault=bool,
    is_begun=bool,
    need=np.int8,
    # The rest:
    urgency=float,
    turn=int,
    task=int,
    unit=int,
    asset=int,
    phase=int,
    hours_left=float,  # Of this phase.
    team_draw=float,
    is_phase_begun=bool,
    is_cancelled=bool,
    has_part=bool,  # A renewal has taken its part from the stock, or ordered it.
    # Only of a service:
    rounds_after=int,
    outstanding=float,  # Hours, over all its phases and rounds.
    overdue=float,  # The outstanding hours that are overdue.
    # Its visit, which is booked or under way:
    has_visit=bool,
    finishes=bool,  # The visit completes the phase.
    follows=bool,  # The team came from other work.
    can_move_on=bool,
    craft=int,
    team=int,
    work_from=float,
    work_until=float,
    worked=float,
    paused=float,
    pick_up=float,  # When the team must leave.
)
TASK = record(
    next_spare=int,
    refused_at=int,  # The number of bookings when a job like this was last refused.
    refused_step=int,  # Its phase, counted within the task.
    refusal=int,
    # Sums so far:
    raised=int,
    finished=int,
    defects_found=int,
    hours_due=float,
    hours_done=float,
    parts_cost=float,
    lost_revenue=float,
    downtime=(float, len(CAUSES)),
)
FLEET = record(
    # What a policy sees:
    jobs_waiting=int,
    longest_wait_days=float,
    charter_starts_in=int,  # Days; -1 if none is ordered.
    charter_days_left=int,
    can_work=bool,
    stays_on=bool,  # It has a job in hand, which it will finish even if its time is up.
    planned_waiting=int,  # Those of `jobs_waiting` that are neither repairs, services nor begun.
    early_defects=int,  # Known defects that will need it, and are not yet due.
    next_ready_days=float,  # How long an order must wait to find one more job's part there; or 0.
    # Today:
    present=int,  # How many craft.
    is_on_overtime=bool,  # They stay only for the jobs in hand.
    hours_left=float,  # From midnight until it leaves.
    back_at=float,
    shift=int,  # NONE until the first has started.
    people=int,  # Its employees who have no job yet.
    promised=float,  # How many craft the jobs would fill that wait for a later shift today.
    renewals_open=int,  # Only those for its spare time.
    # Sums so far:
    days_present=int,
    days_used=int,
    charters=int,
    visits=int,
    hours_at_sea=float,
    hours_under_way=float,
    hire_cost=float,
    fees=float,
    sailing_cost=float,
)
CRAFT = record(
    vessel=int,
    job=int,  # The one that it stays with.
    cannot_pause=bool,  # It is in the middle of work that needs one unbroken window.
    asset=int,  # Where it last was.
    free_from=float,
    busy=float,  # The hours that it has spent dropping this shift's teams.
    seats=int,
    teams=int,
    flights=int,
    used_on=int,
)
APPOINTMENT = record(hour=float, what=np.int32, index=np.int32)
EVENT = record(
    day=int,
    event=int,
    task=int,
    phase=int,
    asset=int,
    vessel=int,
    craft=int,
    team=int,
    follows=bool,
    finished=bool,
    from_hour=float,
    until_hour=float,
    worked=float,
    cost=float,
)


class Farm(NamedTuple):
    """In a batch, each array has a row for each episode. `farm_at` picks one episode."""

    today: Any
    action: Ints
    """Today's, with the columns that `actions` describes."""
    years: Array
    assets: Array
    impaired: Ints
    """The turbines that give less than their full output."""
    units: Array
    lives: Floats
    """[unit]: its asset's clock when it will fail. This and the next three are hidden."""
    hazards: Array
    """[asset]"""
    defects: Array
    """[watched unit]"""
    blades: Array
    """[blade]"""
    findings: Array
    """[watched unit]: what is known of its defect."""
    readings: Array
    """[blade]: what is known of its damage."""
    beliefs: Array
    """[blade]"""
    jobs: Array
    queue: Ints
    """The rows of `jobs`: the open ones in order, and then the free ones."""
    tasks: Array
    fleet: Array
    """[vessel]"""
    craft: Array
    """[craft]"""
    spares: Floats
    """When each spare is in stock, or will be."""
    agenda: Array
    """What is still to happen today, the earliest last."""
    events: Array
    """Empty unless the episode is traced."""


def blank(params: Parameters, rows: int, events: int = 0) -> Farm:
    assets = len(params.assets)
    jobs = _most_jobs(params)
    return Farm(
        today=np.zeros(rows, DAY),
        action=np.zeros((rows, len(params.highest)), np.int64),
        years=np.zeros((rows, params.calendar["year"][-1] + 1), YEAR),
        assets=np.zeros((rows, assets), ASSET),
        impaired=np.zeros((rows, params.turbines), np.int64),
        units=np.zeros((rows, len(params.units)), UNIT),
        lives=np.zeros((rows, len(params.units))),
        hazards=np.zeros((rows, assets), HAZARD),
        defects=np.zeros((rows, len(params.watched)), DEFECT_OF_PART),
        blades=np.zeros((rows, len(params.blades)), BLADE),
        findings=np.zeros((rows, len(params.watched)), FINDING),
        readings=np.zeros((rows, len(params.blades)), READING),
        beliefs=np.zeros((rows, len(params.blades)), BELIEF),
        jobs=np.zeros((rows, jobs), JOB),
        queue=np.zeros((rows, jobs), np.int64),
        tasks=np.zeros((rows, len(params.tasks)), TASK),
        fleet=np.zeros((rows, len(params.vessels)), FLEET),
        craft=np.zeros((rows, params.vessels["craft_count"].sum()), CRAFT),
        spares=np.zeros((rows, len(params.holding))),
        agenda=np.zeros((rows, 2 * jobs + 8 * assets + 64), APPOINTMENT),
        events=np.zeros((rows, events), EVENT),
    )


@pasted
def farm_at(farms: Farm, row: int) -> Farm:
    return Farm(
        farms.today[row],
        farms.action[row],
        farms.years[row],
        farms.assets[row],
        farms.impaired[row],
        farms.units[row],
        farms.lives[row],
        farms.hazards[row],
        farms.defects[row],
        farms.blades[row],
        farms.findings[row],
        farms.readings[row],
        farms.beliefs[row],
        farms.jobs[row],
        farms.queue[row],
        farms.tasks[row],
        farms.fleet[row],
        farms.craft[row],
        farms.spares[row],
        farms.agenda[row],
        farms.events[row],
    )


def _most_jobs(params: Parameters) -> int:
    """The rows that the table of jobs needs.

    A unit has one job at a time, or two while a failure cancels its renewal. Only the repairs of
    components that recur can pile up.
    """
    tasks = params.tasks[params.units["task"]]
    recurring = tasks[tasks["recurs"] & (tasks["kind"] == REPAIR)]
    # A Weibull life's mean is at least 0.88 of its scale.
    expected = (24 * params.days / (0.88 * recurring["scale_hours"])).sum()
    expected *= params.tasks["overdue_factor"].prod()
    piled_up = min(math.ceil(expected + 8 * math.sqrt(expected)), MOST_PILED_UP)
    renewable = int(np.count_nonzero(tasks["renewal"] != NONE)) + len(params.blades)
    return len(tasks) + renewable + piled_up + 1
