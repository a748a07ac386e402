"""Why a job could never be done, whatever the weather."""

import math
from typing import NamedTuple

import numpy as np

from wtmaint.inputs.errors import quoted
from wtmaint.inputs.phrases import counted
from wtmaint.inputs.schema import Keys
from wtmaint.models.farm.components import Component
from wtmaint.models.farm.condition import Inspection
from wtmaint.models.farm.keys import FarmKeys
from wtmaint.models.farm.names import QUAY
from wtmaint.models.farm.seasons import in_season
from wtmaint.models.farm.vessels import Vessel
from wtmaint.models.farm.work import LONGEST_HOURS, Phase, Service, Work
from wtmaint.numerics.arrays import Bools
from wtmaint.sites.access import lasting, run_lengths
from wtmaint.sites.series import MONTH_OF_DAY

_ALL_MONTHS = tuple(range(1, 13))
_SPLIT = "Split it into shorter phases, or write `unbroken: false`"


class Obstacle(NamedTuple):
    why: str
    remedy: str
    phase: int = 0
    """The number of the phase that it stops."""


class _Season(NamedTuple):
    """When a vessel can be had."""

    months: frozenset[int]
    longest_days: float
    meets_horizon: bool


def months_of(job: Work) -> tuple[int, ...]:
    """The months in which it may be done."""
    return (job.months if isinstance(job, Service | Inspection) else None) or _ALL_MONTHS


def parent_of(farm: FarmKeys, keys: Keys) -> Component | None:
    """The component within which a job stands, as its renewal does. Such a job inherits keys."""
    return farm.components[int(keys[1])] if keys[0] == "components" and keys[2:] else None


def days_at_hand(farm: FarmKeys, vessel: Vessel) -> Bools:
    """[day]: whether a vessel can be had, over the horizon and for a whole year at least.

    A chartered one can be had only where a whole charter fits into its season.
    """
    days = max(farm.days, 365)
    stay = vessel.charter.days if vessel.charter else 1
    numbers = farm.first_day_number + np.arange(days + stay)
    starts = lasting(in_season(numbers, vessel.months, vessel.dates), stay)[:days]
    at_hand = ~lasting(np.append(np.ones(stay - 1, bool), ~starts), stay)[:days]
    return at_hand & days_at_hand(farm, farm.vessels[vessel.mother]) if vessel.mother else at_hand


class Obstacles:
    """Works out each vessel's season once, for all the jobs of a farm."""

    def __init__(self, farm: FarmKeys) -> None:
        self.farm = farm
        self._seasons = {name: _season(farm, vessel) for name, vessel in farm.vessels.items()}

    def of(self, job: Work) -> Obstacle | None:
        """The first phase that none of its vessels could do, with the reason for each of them."""
        for number, phase in enumerate(job.steps):
            found = [self.for_vessel(job, phase, name) for name in phase.vessels]
            obstacles = list(filter(None, found))
            if len(obstacles) == len(found):
                reasons = dict.fromkeys(obstacle.why for obstacle in obstacles)
                return Obstacle("; ".join(reasons), obstacles[0].remedy, number)
        return None

    def for_vessel(self, job: Work, phase: Phase, name: str) -> Obstacle | None:
        """Why one of a phase's vessels could never do it."""
        if name not in self.farm.vessels:
            return self._in_port(phase) if name == QUAY else None
        if self.farm.vessels[name].count == 0:
            return Obstacle(f"there is no {quoted(name)}", "Raise its `count`, or name another.")
        months = months_of(job)
        return (
            self._out_of_season(name, months)
            or self._too_few_people(phase, name, months)
            or self._no_time(phase, name)
            or self._no_window(phase, name)
        )

    def _in_port(self, phase: Phase) -> Obstacle | None:
        port = self.farm.port
        assert port
        if (team := math.ceil(phase.technicians or 0)) > port.technicians:
            why = f"it needs {counted(team, 'technician')}, and the port has {port.technicians:,}"
            return Obstacle(why, "Raise `port.technicians`.")
        shift = port.shift or self.farm.shift
        if phase.unbroken and (phase.hours or 0) > shift.end - shift.start:
            why = "it needs an unbroken window that is longer than the port's shift"
            return Obstacle(why, f"{_SPLIT}.")
        return None

    def _out_of_season(self, name: str, months: tuple[int, ...]) -> Obstacle | None:
        season = self._seasons[name]
        if season.meets_horizon and not season.months.isdisjoint(months):
            return None
        vessel = self.farm.vessels[name]
        widen = "Widen its `months` or `dates`"
        horizon = self.farm.first_day_number + np.arange(self.farm.days)
        has_season = in_season(horizon, vessel.months, vessel.dates).any()
        if vessel.charter and has_season and not season.meets_horizon:
            why = f"no charter of {vessel.charter.days} days fits into the season of {quoted(name)}"
            return Obstacle(why, f"{widen}, or lower `charter.days`.")
        # A horizon that is too short for a service's own months leaves nothing undone.
        is_due = MONTH_OF_DAY[min(self.farm.days, 365) - 1] + 1 >= min(months)
        if not season.months or (is_due and not season.meets_horizon):
            why = f"the season of {quoted(name)} lies outside the horizon"
            return Obstacle(why, f"{widen}, or change `years` or `first_year`.")
        if season.months.isdisjoint(months):
            return Obstacle(f"{quoted(name)} cannot be had in the job's `months`", f"{widen}.")
        return None

    def _too_few_people(self, phase: Phase, name: str, months: tuple[int, ...]) -> Obstacle | None:
        vessel = self.farm.vessels[name]
        team = math.ceil(phase.technicians or 0)
        needs = f"it needs {counted(team, 'technician')}"
        home = self.farm.mother_or_self(vessel)
        ashore = self.farm.technicians.by_month
        if home.technicians:
            if team > (people := home.people_per_shift):
                why = f"{needs}, and {quoted(vessel.mother or name)} has {people:,} in a shift"
                return Obstacle(why, "Give the SOV more `technicians`, or fewer `shifts`.")
        elif team > max(ashore):
            why = f"{needs}, and there are {max(ashore):,}"
            if self.farm.technicians_aboard:
                why += " ashore"
            return Obstacle(why, "Raise `technicians.count`.")
        elif team > (people := max(ashore[m - 1] for m in self._seasons[name].months & {*months})):
            why = f"{needs}, and there are {people:,} in the months when {quoted(name)} can do it"
            return Obstacle(why, "Raise `technicians.count` in those months.")
        if vessel.seats is not None and team > vessel.seats:
            why = f"{needs}, and {quoted(name)} seats {vessel.seats:,}"
            return Obstacle(why, "Raise its `seats`, or name a larger vessel.")
        return None

    def _no_time(self, phase: Phase, name: str) -> Obstacle | None:
        farm = self.farm
        vessel = farm.vessels[name]
        home = farm.mother_or_self(vessel)
        if call := home.port_call:
            away = farm.hours_away(home)
            last_shift_ends = 24 * (call.every_days - 1) + farm.shifts_of(vessel)[-1][1]
            if (
                away + farm.overhead_hours(vessel) + farm.unbroken_hours(phase, vessel)
                >= last_shift_ends
            ):
                why = (
                    f"{quoted(vessel.mother or name)} is away for {away:.1f} hours in every "
                    f"{counted(call.every_days, 'day')}, which leaves no time for the work"
                )
                return Obstacle(why, "Raise `port_call.every_days`.")
        if farm.hours_in_a_shift(vessel) <= 0:
            away = farm.overhead_hours(vessel)
            why = f"{quoted(name)} needs {away:.1f} hours there and back, which is the whole shift"
            return Obstacle(why, "Lengthen the `shift`, or use a faster vessel or an SOV.")
        stay_hours, stay = self._longest_stay(name)
        if self._hours_before_work(phase, vessel) >= stay_hours:
            why = f"{quoted(name)} would not reach the turbine within {stay}"
            return Obstacle(why, "Give it more days.")
        return None

    def _no_window(self, phase: Phase, name: str) -> Obstacle | None:
        vessel = self.farm.vessels[name]
        if not (hours := self.farm.unbroken_hours(phase, vessel)):
            return None
        needs = f"it needs an unbroken window of {hours:,.4g} hours, which is longer than"
        if hours > LONGEST_HOURS:
            return Obstacle(f"{needs} a year", "Raise `tow_speed_kmh`.")
        if hours > (left := self.farm.hours_in_a_shift(vessel)):
            why = f"{needs} the {left:.3g} that a shift of {quoted(name)} leaves"
            return Obstacle(why, f"{_SPLIT}; or use a crane that works `around_the_clock`.")
        stay_hours, stay = self._longest_stay(name)
        if hours > stay_hours - self._hours_before_work(phase, vessel):
            remedy = "Give the vessel more days, or let it stay with `finish_job: true`."
            return Obstacle(f"{needs} {stay} leaves", remedy)
        return None

    def _hours_before_work(self, phase: Phase, vessel: Vessel) -> float:
        """What transfers take from a vessel's stay, and a tug's voyage to the farm."""
        sails_out = vessel.traits.tows and phase.tow != "out"
        voyage = self.farm.voyage_hours(vessel) if sails_out else 0.0
        return voyage + self.farm.overhead_hours(vessel)

    def _longest_stay(self, name: str) -> tuple[float, str]:
        """The most hours on end for which a vessel can be kept, and what ends them."""
        vessel = self.farm.vessels[name]
        if not (charter := vessel.charter):
            days = math.inf if vessel.finish_job else self._seasons[name].longest_days
            return 24 * days, f"the season of {quoted(name)}"
        return math.inf if charter.finish_job else 24 * charter.days, f"a charter of {quoted(name)}"


def _season(farm: FarmKeys, vessel: Vessel) -> _Season:
    if not (vessel.months or vessel.dates or vessel.mother):
        return _Season(frozenset(_ALL_MONTHS), math.inf, True)
    at_hand = days_at_hand(farm, vessel)
    months = np.unique(MONTH_OF_DAY[np.flatnonzero(at_hand) % 365]) + 1
    longest = int(run_lengths(at_hand).max())
    return _Season(frozenset(months.tolist()), longest, bool(at_hand[: farm.days].any()))
