"""The visits that fit into the vessels' windows, by the simulator's rules.

A vessel that drops teams leaves at the start of a fair spell. Its k-th team works from
`opens + e` to `closes - e`, where e is the transit, k transfers and the way between the turbines.
With a layout, the drops are timed for the median way between two turbines that have orders, and a
boat skips a drop to go further.

Any other vessel stays with one phase, from a full hour until that is done, and works in each calm
hour of its shift.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from wtmaint.models.farm.scheduling.bookings import Booking, Resource, Trip
from wtmaint.models.farm.scheduling.coming import Coming
from wtmaint.models.farm.scheduling.workloads import DAY, HOUR, Job, Step, Ticks, Turbine, minutes
from wtmaint.numerics.arrays import Array, Bools, Ints
from wtmaint.sites.access import run_lengths


class Spell(NamedTuple):
    """A shift in which a vessel can drop teams. Its arrays are [drop]."""

    vessel: int
    day: int
    shift: int
    opens: int
    closes: int
    free_from: int
    """When a turbine that had a team can take another."""
    largest_team: int
    starts: Ints
    pick_ups: Ints
    flights: Ints


class Stay(NamedTuple):
    """A vessel's time with one phase."""

    booking: int
    runs: tuple[tuple[int, int], ...]
    """The start and the end of each stretch of work."""
    until: int
    """The full hour from which the vessel is free, as a minute."""


class Visits:
    """All that can be booked. A booking gets its number when it is first asked for."""

    def __init__(self, coming: Coming, turbines: list[Turbine], ticks: Ticks) -> None:
        self.coming = coming
        self.ticks = ticks
        self.vessels = coming.catalogue.vessels
        self.home_base = len(coming.catalogue.farm.vessels)
        self.bookings = [Booking(self.home_base, 1, 0, 0, ())]
        self.drops: dict[int, tuple[Spell, int]] = {}
        """By booking: its spell, and its place among that spell's drops."""
        self._numbers: dict[tuple[int, ...], int] = {}
        self._stays: dict[tuple[object, ...], Stay | None] = {}

        assets = [coming.catalogue.assets[turbine.asset] for turbine in turbines]
        places = np.array([complex(asset.x_km, asset.y_km) for asset in assets])
        self.km = np.abs(places[:, None] - places)
        """[turbine, turbine]"""
        apart = self.km[np.triu_indices(len(places), 1)]
        self.usual_km = float(np.median(apart)) if len(apart) else 0.0
        self.longest_km = float(apart.max(initial=0.0))

        sizes = {step.team for turbine in turbines for job in turbine.jobs for step in job.steps}
        self._sizes = sorted(sizes - {0, 1})
        teams: dict[int, list[int]] = {}
        for turbine in turbines:
            steps = [step for job in turbine.jobs for step in job.steps]
            pairs = [(int(o["vessel"]), step.team) for step in steps for o in self.options(step)]
            for vessel, team in dict(sorted(pairs, reverse=True)).items():
                teams.setdefault(vessel, []).append(team)
        self.spells = [
            spell
            for vessel in sorted(teams)
            if self.vessels["drops_teams"][vessel]
            for spell in self._spells(vessel, sorted(teams[vessel]))
        ]

    def options(self, step: Step) -> Array:
        """The vessels that can do a phase. Tows, tugs and the port are not planned."""
        work = self.coming.catalogue.work
        phase = work.phases[step.phase]
        options = work.options[phase["first_option"] : phase["end_option"]]
        is_planned = ~self.vessels["tows"][options["vessel"]] & (
            options["vessel"] <= self.home_base
        )
        return np.asarray(options[is_planned & (not phase["tow"])])

    def is_everyday_work(self, step: Step, day: int) -> bool:
        """Whether a phase is remote work, or for a vessel that drops teams and is there."""
        vessels = self.options(step)["vessel"]
        is_usual = self.vessels["drops_teams"][vessels] | (vessels == self.home_base)
        return bool((is_usual & self.coming.is_there[day, vessels]).any())

    def least_gaps(self, vessel: int) -> Ints:
        """[turbine, turbine]: the minutes between two drops of one craft."""
        row = self.vessels[vessel]
        gaps = HOUR * (row["transfer"] + self.km * row["hours_per_km"])
        return np.asarray(np.ceil(gaps - 1 / 3), np.int64)

    def cost_of_moving(self, vessel: int) -> float:
        """Each visit pays for the median way to a turbine and back."""
        row = self.vessels[vessel]
        return float(2 * self.usual_km * row["hours_per_km"] * row["cost_per_hour"])

    def people(self, vessel: int, day: int, shift: int) -> Resource:
        """Those ashore are a pool for the day, and an SOV's for each shift."""
        employer = int(self.vessels["employer"][vessel])
        if employer == self.home_base:
            return Resource(Trip(("ashore", day)), "people", self.coming.technicians[day])
        sov = self.vessels[employer]
        on_shift = (sov["people"] + sov["shifts"] - 1 - shift) // sov["shifts"]
        return Resource(Trip((employer, day, shift)), "people", int(sov["craft_count"] * on_shift))

    def drop(self, spell: Spell, place: int, team: int) -> int:
        """The number of the booking."""
        key = (spell.vessel, spell.opens, place, team)
        if key not in self._numbers:
            row = self.vessels[spell.vessel]
            craft = int(row["craft_count"])
            trip = self._trip(spell.vessel, spell.opens, int(spell.flights[place]))
            teams = Trip(("teams", spell.vessel, spell.opens), craft=craft)
            uses = (
                (Resource(trip, place, 1), 1),
                *self._places(Resource(trip, "seats", int(row["seats"])), team),
                (Resource(teams, "teams", min(int(row["teams"]), len(spell.starts))), 1),
                *self._places(self.people(spell.vessel, spell.day, spell.shift), team),
            )
            start = int(spell.starts[place])
            self._numbers[key] = len(self.bookings)
            self.drops[len(self.bookings)] = (spell, place)
            self.bookings.append(Booking(spell.vessel, craft, start, team, uses, trip))
        return self._numbers[key]

    def starts_of_stays(self, job: Job, option: np.void) -> Ints:
        """The minutes at which a vessel that stays may set out for a job."""
        row = self.vessels[option["vessel"]]
        hours = np.arange(24 * self.coming.days)
        on_duty = (row["shift_start"][0] <= hours % 24) & (hours % 24 < row["shift_end"][0])
        is_there = self.coming.is_there[hours // 24, option["vessel"]]
        starts = HOUR * np.flatnonzero(on_duty & is_there & (HOUR * hours >= job.ready))
        if option["vessel"] == self.home_base and job.derate and len(job.steps) == 1:
            # A fault that can be mended from the base gains nothing by waiting for a later hour.
            starts = starts[(starts < job.ready + DAY) | (starts % DAY == 0)]
        return starts

    def stay(self, job: Job, step: Step, option: np.void, leaves: int, work: int) -> Stay | None:
        """None if the weather, the seats or the people allow no work from that hour."""
        key = (option.item(), job.months, step.team, leaves, work)
        if key not in self._stays:
            self._stays[key] = self._stay(job, step, option, leaves, work)
        return self._stays[key]

    def _places(self, resource: Resource, team: int) -> Iterator[tuple[Resource, int]]:
        """What a team takes of some seats or people.

        Eight people make two teams of three, and not two and two thirds. Saying so for each size
        of team changes no plan, and raises the bound.
        """
        yield resource, team
        for size in self._sizes:
            if team >= size and resource.capacity % size:
                whole = Resource(resource.trip, (resource.name, size), resource.capacity // size)
                yield whole, team // size

    def _trip(self, vessel: int, opens: int, flight: int = 0) -> Trip:
        row = self.vessels[vessel]
        fuel = float(2 * row["transit"] * row["cost_per_hour"])
        return Trip(("trip", vessel, opens, flight), fuel, int(row["craft_count"]))

    def _spells(self, vessel: int, teams: list[int]) -> Iterator[Spell]:
        """`teams` has the smallest team that each turbine could want of the vessel, in order."""
        row = self.vessels[vessel]
        for day in np.flatnonzero(self.coming.is_there[:, vessel]).tolist():
            window = self.coming.spells[vessel, day]
            for shift in range(row["shifts"]):
                opens = DAY * day + HOUR * int(window["opens"][shift])
                closes = DAY * day + HOUR * int(window["closes"][shift])
                back = DAY * day + minutes(self.coming.back_at[day, vessel])
                largest = min(int(row["seats"]), self.people(vessel, day, shift).capacity)
                in_a_load = min(int((np.cumsum(teams) <= largest).sum()), row["teams"])
                offsets, flights = self._offsets(row, in_a_load)
                starts = max(opens, back) + offsets
                fits = starts < closes - offsets
                free_from = DAY * day + HOUR * int(
                    row["shift_end"][shift] if row["shifts"] > 1 else 24
                )
                if fits.any():
                    drops = (starts[fits], closes - offsets[fits], flights[fits])
                    yield Spell(vessel, day, shift, opens, closes, free_from, largest, *drops)

    def _offsets(self, row: np.void, in_a_load: int) -> tuple[Ints, Ints]:
        """[drop]: the minutes from the spell's start, and the flight."""
        usual_way = self.usual_km * row["hours_per_km"]
        # One that stays in the field has half the longest way before a shift, and half after it.
        first_way = 0.0 if row["commutes"] else self.longest_km * row["hours_per_km"] / 2
        has_spare_drop = usual_way > 0 and in_a_load > 1 and not row["flies"]
        drops = in_a_load + has_spare_drop
        if not drops:
            return np.zeros(0, np.int64), np.zeros(0, np.int64)
        gap = minutes(row["transfer"] + usual_way)
        first = minutes(row["transit"] + first_way + row["transfer"])
        flight = gap * (drops - 1) + minutes(2 * row["transit"] + row["transfer"])
        flights, places = np.divmod(np.arange(row["flights"] * drops), drops)
        return first + flight * flights + gap * places, flights

    def _stay(self, job: Job, step: Step, option: np.void, leaves: int, work: int) -> Stay | None:
        vessel = int(option["vessel"])
        row = self.vessels[vessel]
        is_remote = vessel == self.home_base
        team = 0 if is_remote else step.team
        days = self.coming.is_there[:, vessel] & self.coming.allows(job.months)
        days &= np.array(self.coming.technicians) >= team
        is_calm = (self.coming.is_calm[option["access"]] & days.repeat(24)).repeat(HOUR)
        # A boat sails out in each shift, and the way from its last job may be the longest.
        on_site = HOUR * int(row["shift_start"][0]) + minutes(row["transit"])
        is_calm &= np.arange(len(is_calm)) % DAY >= on_site
        arrives = max(leaves, leaves // DAY * DAY + on_site)
        if not (row["commutes"] and leaves % DAY == HOUR * row["shift_start"][0]):
            arrives = max(arrives, leaves + minutes(self.longest_km * row["hours_per_km"]))
        if team > row["seats"] or not is_calm[arrives : arrives + 1].any():
            return None
        is_calm[:arrives] = False
        worked, last = self._worked_minutes(row, is_calm, work, bool(option["unbroken"]))
        if not len(worked):
            return None

        runs = np.split(worked, np.flatnonzero(np.diff(worked) > 1) + 1)
        if option["unbroken"] and len(runs) > 1:
            return None
        until = HOUR * math.ceil((last + 1) / HOUR)
        uses: list[tuple[Resource, int]] = []
        craft = 1 if is_remote else int(row["craft_count"])
        if not is_remote:
            hours = range(leaves, until, HOUR)
            uses += [
                (Resource(Trip(("hour", vessel, h), craft=craft), "craft", 1), 1) for h in hours
            ]
            for day in np.unique(worked // DAY).tolist():
                uses += self._places(self.people(vessel, day, 0), team)
                if row["commutes"]:
                    uses.append((Resource(self._trip(vessel, DAY * day), "jobs", 24), 1))
        self.bookings.append(Booking(vessel, craft, int(worked[0]), team, tuple(uses)))
        stretches = tuple((int(run[0]), int(run[-1]) + 1) for run in runs)
        return Stay(len(self.bookings) - 1, stretches, until)

    def _worked_minutes(
        self, row: np.void, is_calm: Bools, work: int, unbroken: bool
    ) -> tuple[Ints, int]:
        """The minutes of work, and the last one for which the vessel is needed.

        A transfer takes calm time before and after: once if the vessel works around the clock,
        and otherwise each day.
        """
        transfer = minutes(row["transfer"])
        calm = np.flatnonzero(is_calm)
        if unbroken and run_lengths(is_calm)[calm[0]] < work + 2 * transfer:
            return calm[:0], 0
        stints = [calm]
        if not row["works_all_day"]:
            stints = np.split(calm, np.flatnonzero(np.diff(calm // DAY)) + 1)
        usable = np.concatenate([each[transfer : max(len(each) - transfer, 0)] for each in stints])
        if len(usable) < work:  # The job keeps the vessel.
            return usable, len(is_calm) - 1
        return usable[:work], int(calm[np.searchsorted(calm, usable[work - 1]) + transfer])
