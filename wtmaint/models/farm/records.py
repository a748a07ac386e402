"""A scenario as the kernel reads it: tables of records that no episode changes.

An asset is a turbine, a substation, a cable or a shared asset. A task is a kind of job: the repair
or the renewal of a component, a service, an inspection, or the check of a false alarm. A unit is
one component, service, inspection or source of false alarms, on one asset.
A task has phases, and each phase has options: the vessels that can do it, in order of choice.
A vessel is one entry of the scenario's `vessels`, and a craft is one of the `count` that it has.
An access is a vessel under one set of weather limits.

Two more "vessels" follow the scenario's own. The home base does remote work and employs the
technicians ashore, and the port does the work at the quay.
"""

from typing import NamedTuple

import numpy as np

from wtmaint.models.farm.vessels import MOST_SHIFTS
from wtmaint.numerics.arrays import Array, Bools, Floats, Ints, record

NONE = -1
"""In place of an index."""

REPAIR, RENEWAL, SERVICE, INSPECTION, CHECK = range(5)
NO_TOW, TOW_IN, TOW_OUT = range(3)

TIERS = 7
"""Jobs of equal priority go by tier, the highest first. Vessels that work around the clock have the
top two, for repairs and then for renewals. Other vessels on site have the next two, and those that
carry teams the two after that. Inspections and checks count as renewals. Services have tier 0."""

TERMS = record(
    turbines=int,
    days=int,
    nothing_fails=bool,
    replays=bool,
    second_jobs=bool,
    has_charter_terms=bool,  # Thresholds, or a vessel that stays on to finish its job.
    renew_column=int,  # Of an action, as are the next two.
    hold_column=int,
    group_column=int,
    berths=int,
    port_fee_per_day=float,
    home_base=int,  # Its index among the vessels.
    port=int,  # Its index among the vessels.
    port_option=int,  # The option by which the port does any job on a turbine that lies there.
    on_call=int,  # A bit for each vessel that takes a job as soon as it arises.
    service_hours=float,  # Of one round of every service on every asset.
    service_vessels=int,  # A bit for each vessel that can do any service.
    services_chartered=bool,  # Whether any of these is chartered.
    plain_services=int,  # How many services differ in their needs; NONE if one has several phases.
    dispatches=int,  # How many times a day jobs are given out.
    dispatch_hour=(int, 25),  # The entry after the last dispatch is 24.
    dispatch_vessels=(int, 25),  # A bit for each vessel whose shift then starts.
)
DATE = record(
    day_of_year=int,
    year=int,  # Of the episode, from 0.
    discount_factor=float,  # What an amount of this day adds to the objective.
    escalation=float,
    technicians=int,  # Ashore.
    salaries=float,
    fixed_cost=float,
    port_fee=float,
    retainers=float,
    month_bit=int,
    first_due=int,  # This day's first row in `dues`. Its rows end at the next day's first.
)
HIRE = record(
    season_days=int,  # How many are left, with this one; 0 out of season.
    postponed=int,  # The days by which a charter that could begin today must wait for its season.
    day_rate=float,
    fee=float,  # To mobilise a vessel that is not chartered.
    back_at=float,  # The hour until which it is away for a port call.
    voyage_hours=float,  # Of a port call that begins today.
    # Of the next charter that was booked before the episode:
    booked_days=int,  # Its length; 0 if there is none.
    booked_in=int,  # The days until it begins.
    has_arrived=bool,  # It began before the episode, so its fee is paid.
)
DUE = record(task=int, is_deadline=bool)
VESSEL = record(
    craft_count=int,
    first_craft=int,  # The index of its first craft, among those of all types.
    seats=int,
    teams=int,
    flights=int,
    transit=float,  # Hours from the port, in each shift.
    voyage=float,  # Hours from the port, for each job.
    transfer=float,
    hours_per_km=float,
    cost_per_hour=float,
    fee=float,
    lead_days=int,
    charter_days=int,  # 0 if the farm does not charter it.
    switch=int,  # The action's column that orders it.
    employer=int,  # The vessel whose people it uses.
    people=int,  # The technicians who live aboard each craft.
    salaries=float,  # Of those technicians, per day.
    mother=int,
    shifts=int,
    shift_start=(int, MOST_SHIFTS),
    shift_end=(int, MOST_SHIFTS),
    repair_tier=int,
    first_renewable=int,  # In `links`: the units that it renews.
    end_renewable=int,
    drops_teams=bool,
    commutes=bool,
    flies=bool,
    tows=bool,
    lives_at_sea=bool,
    works_all_day=bool,
    one_visit_a_day=bool,  # It moves on at a full hour, and the asset takes no other team that day.
    stops_on_arrival=bool,
    finishes_job=bool,
    is_unlimited=bool,  # It takes any number of jobs at once.
)
TASK = record(
    kind=int,
    precedence=int,  # Its priority times `TIERS`, plus its tier.
    first_phase=int,
    last_phase=int,
    first_in_port=int,  # The phases between its tows, or NONE.
    last_in_port=int,
    vessel=int,  # The one that sets its pace: a chartered one if it needs any.
    hours_on_charter=float,  # Until that vessel's first phase ends; 0 if the job starts with it.
    chartered=int,  # A bit for each chartered vessel that can do any of its phases.
    alike=int,  # The first task whose phases need the same vessels and teams as its own.
    hours=float,
    parts=float,
    income_per_hour=float,  # What its asset's stop costs, on average.
    stops_for_work=bool,
    throughout=bool,
    months=int,  # A bit for each month in which it is done.
    # What makes it arise:
    weibull_shape=float,
    scale_hours=float,  # Of running. It is infinite for a service that goes by the calendar.
    recurs=bool,
    assembly=int,
    # Only of a repair:
    derate=float,
    renewal=int,
    renews_assembly=bool,
    stock=int,  # The task whose next three fields hold for this one's parts.
    lead_hours=float,
    spares=int,
    first_spare=int,
    assumed_scale_hours=float,  # As stated, where the true one is a draw. Ages are shares of it.
    age_column=int,  # Of an action, if the part wears out.
    # Only of a service:
    runs_on=bool,  # A visit may run on from one round into the next.
    overdue_factor=float,
)
PHASE = record(
    hours=float,
    hours_after=float,  # Of the later phases.
    elapsed=float,  # Roughly the hours that it takes with its nights, in fair weather.
    team=float,
    first_option=int,
    end_option=int,
    vessels=int,  # A bit for each of its options.
    only_vessel=int,  # Of a last phase that has one option; otherwise NONE.
    keeps=int,  # A bit for each vessel that stays on for it after the phase before.
    tow=int,
    needs_berth=bool,
    is_uniform=bool,  # If one job in this phase is refused, all others would be too.
)
OPTION = record(
    vessel=int,
    access=int,
    unbroken=bool,
    tow_hours=float,
    ordered=int,  # The vessel that a job waits for: this one, or a daughter's chartered mother.
)
ASSET = record(
    first_unit=int,
    end_unit=int,
    first_feeder=int,  # In `links`, as are the next three.
    end_feeder=int,
    first_behind=int,
    end_behind=int,
    curve=int,
    share=float,  # Of the farm's rated power.
    x_km=float,
    y_km=float,
    age_hours=float,  # Since its commissioning.
)
UNIT = record(
    asset=int,
    task=int,
    asset_key=int,
    task_key=int,
    watched=int,  # Its index in `watched`, or NONE.
)
CONDITION = record(
    detection=float,  # By a component's monitoring, or by an inspection.
    margin_column=int,  # Of an action, for a watched component and for its checks.
    # Only of a component with a warning:
    warning_shape=float,
    warning_hours=float,  # Its scale.
    error_days=float,
    correlation=float,
    # Only of a blade:
    damage_column=int,
    coating=int,  # Its index in `erosion`.
    spread=float,
    reading_error=float,
    repaired=float,
    repaired_sd=float,
    lightest=int,  # The task of its first severity. The others follow it.
    worst=int,
    # What the filters assume. These stay as stated when uncertain inputs are drawn.
    assumed_error_days=float,
    assumed_correlation=float,
    assumed_coating=int,
    assumed_spread=float,
    assumed_reading_error=float,
    assumed_repaired=float,
    assumed_repaired_sd=float,
    # Only of a severity:
    from_damage=float,
    loss=float,
    # Only of an inspection:
    interval_column=int,
    inspection=int,  # Its index in `covers`.
)
MEMBER = record(unit=int, asset=int, task=int)
YIELD = record(energy=float, revenue=float)
WEATHER_OF_DAY = record(wind_ms=float, wave_m=float, energy=float)
WINDOW = record(can_work=bool, opens=(np.int8, MOST_SHIFTS), closes=(np.int8, MOST_SHIFTS))


class Parameters(NamedTuple):
    """All that the kernel needs to know of a scenario."""

    terms: Array
    """One record, with the numbers that hold for the whole farm."""
    calendar: Array
    """[day of the episode], with one day more."""
    hire: Array
    """[day of the episode, vessel]"""
    dues: Array
    """Each time that a service falls due or becomes overdue, in order."""
    vessels: Array
    tasks: Array
    phases: Array
    options: Array
    assets: Array
    """The turbines come first."""
    units: Array
    """Those of one asset stand together."""
    links: Ints
    """Lists of assets and of units, end to end."""
    conditions: Array
    """[task]: what its defects, its erosion or its inspection are like."""
    watched: Array
    """The units with a warning, as `MEMBER`s in the order of the assets. So are the next two."""
    blades: Array
    inspected: Array
    """The units that are inspections."""
    covers: Bools
    """[inspection, task]: whether it looks at that component."""
    erosion: Floats
    """[coating, year, day]: what a day of running does to an average coating."""
    highest: Ints
    """[column of an action]: the most that it may hold."""
    holding: Floats
    """[spare]: what a day in stock costs."""
    yields: Array
    """[power curve, year, hour]: one turbine's MWh and income since the year's start."""
    weather: Array
    """[year, day]: the shift's mean wind and highest waves, and the whole farm's MWh."""
    windows: Array
    """[access, year, day]: each shift's fair spell. The first accesses are the vessels under
    their own limits."""
    calm: Array
    """[access, year, hour]: for how many consecutive hours, from this one, work can go on."""

    @property
    def days(self) -> int:
        return int(self.terms["days"][0])

    @property
    def turbines(self) -> int:
        return int(self.terms["turbines"][0])

    @property
    def chartered(self) -> Ints:
        return np.flatnonzero(self.vessels["charter_days"])

    @property
    def renews(self) -> bool:
        """Whether any part is worth renewing for its age."""
        return bool(self.tasks["age_column"].any())

    @property
    def has_condition(self) -> bool:
        return len(self.watched) + len(self.blades) > 0
