"""The plan of `advise`: what a policy does from today in ideal weather, if nothing new fails.

What is known today takes its expected course. A part with a defect lasts as long as its prognosis
says, or else for its median remaining life, and a blade wears as fast as it is believed to.
"""

import math
from collections.abc import Iterator

import numpy as np

from wtmaint.engine.fleetstate import Booking, FleetState, day_number
from wtmaint.engine.outlook import PlannedJob
from wtmaint.engine.simulator import Policy
from wtmaint.engine.tracing import each_step
from wtmaint.inputs.phrases import counted
from wtmaint.models.farm import events
from wtmaint.models.farm.batch import FarmBatch
from wtmaint.models.farm.fleet import vessel_names
from wtmaint.models.farm.parameters import build_parameters
from wtmaint.models.farm.planned_visits import PlannedVisits
from wtmaint.models.farm.problem import FarmSimulator
from wtmaint.models.farm.processes.starting import Start
from wtmaint.models.farm.today import enter_bookings
from wtmaint.numerics.arrays import Array

_DAYS_PLANNED = 730


class Planner:
    """Plays one ideal episode, and lists its charters and visits as the rows of a plan."""

    def __init__(self, simulator: FarmSimulator, state: FleetState) -> None:
        """The simulator starts from the state."""
        self.params = simulator.params
        self.state = state
        self._today = simulator.start_date
        self._vessel_names = vessel_names(simulator.scenario)
        ideal = build_parameters(simulator.scenario, self._today, is_ideal=True)
        ideal.conditions["error_days"] = ideal.conditions["repaired_sd"] = 0.0
        ideal.conditions["detection"] = 1.0
        enter_bookings(simulator.scenario, ideal, state)
        start = _as_expected(simulator.start)
        self._visits = PlannedVisits(simulator.scenario, self.params, state, start)
        self._batch = FarmBatch(
            ideal,
            simulator.charges,
            simulator.vessel_names,
            np.zeros(1, np.uint64),
            start,
            events.room_in_log(ideal, 1),
        )

    def jobs_by_step(self, policy: Policy) -> Iterator[list[PlannedJob]]:
        farms = self._batch.farms
        booked = [self._booked(booking) for booking in self.state.bookings]
        for step in each_step(self._batch, policy, min(self.params.days, _DAYS_PLANNED)):
            fleet_before = farms.fleet[0].copy()
            self._visits.note_morning(farms, step.number)
            step.take()

            jobs = [job for job in booked if job.step == step.number]
            jobs += self._orders(step.number, fleet_before, farms.fleet[0])
            yield [*jobs, *self._visits.rows(events.take_log(farms)[1])]

    def _orders(self, step: int, before: Array, after: Array) -> list[PlannedJob]:
        """The day's new orders, found from the fleet before and after it."""
        hire = self.params.hire[step]
        is_booked = (hire["booked_days"] > 0) & (hire["booked_in"] == 0)
        has_arrived = (after["charters"] > before["charters"]) & ~is_booked
        is_ordered = (after["charter_starts_in"] >= 0) | has_arrived
        new_orders = np.flatnonzero(is_ordered & (before["charter_starts_in"] < 0)).tolist()
        return [self._order(step, k, before[k], after[k]) for k in new_orders]

    def _order(self, step: int, number: int, before: np.void, after: np.void) -> PlannedJob:
        vessel = self.params.vessels[number]
        wait = int(after["charter_starts_in"]) + 1
        day_rate = self.params.hire["day_rate"][min(step + wait, self.params.days), number]
        cost = vessel["craft_count"] * (vessel["fee"] + day_rate * vessel["charter_days"])
        reason = f"it arrives after {counted(wait, 'day')}"
        if waiting := int(before["jobs_waiting"]):
            longest = counted(round(before["longest_wait_days"]), "day")
            reason = f"for {counted(waiting, 'job')} after a wait of {longest}; {reason}"
        return PlannedJob(step, "", self._vessel_names[number], "charter", cost, reason, math.inf)

    def _booked(self, booking: Booking) -> PlannedJob:
        """The plan's row for the arrival of a booked vessel, with what is still to pay."""
        number = self._vessel_names.index(booking.vessel)
        vessel = self.params.vessels[number]
        is_on_site = booking.first < self.state.today
        first = max(day_number(booking.first) - self._today, 0)
        end = min(day_number(booking.last) - self._today + 1, self.params.days)
        hire = self.params.hire["day_rate"][first:end, number].sum()
        cost = vessel["craft_count"] * (hire + (0.0 if is_on_site else vessel["fee"]))
        reason = f"it {'is on site' if is_on_site else 'arrives, and stays'} until {booking.last}"
        return PlannedJob(first, "", booking.vessel, "booked", cost, reason, math.inf)


def _as_expected(start: Start) -> Start:
    """The start, with one remaining life for each known defect. A lapsed prognosis gives none."""
    watched = start.watched.copy()
    medians = np.median(watched["remaining"], axis=1)
    hours = np.where(watched["prognosis"] > 0, 24 * watched["prognosis"], medians)
    watched["remaining"] = hours[:, None]
    return start._replace(watched=watched)
