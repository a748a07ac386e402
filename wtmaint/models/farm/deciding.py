"""The one rule of which all the named rules are settings.

A chartered vessel that is not on order is ordered when

    (jobs - days left on its charter x jobs per day) x (1 + longest wait / patience)

reaches the day's threshold, where a planned job may count for less than a repair. In its season,
one job is enough after a long wait or at a low output. Service goes out in light winds, and in any
wind once it is late. The rest of the action is fixed, until each column's last day.

A learned network may multiply the threshold or the number behind each column by a factor of the
day. Without one, the factors are 1.

`decide` reads only what a policy may see. It serves the farm's kernel and an observation alike.
"""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from wtmaint.engine.simulator import Observation
from wtmaint.models.farm.actions import SERVICE_COLUMN
from wtmaint.models.farm.network.perceptron import NO_PERCEPTRON, Perceptron, write_factors
from wtmaint.models.farm.state import DAY, FINDING, FLEET, READING
from wtmaint.numerics.arrays import Array, Bools, Floats, Ints, record
from wtmaint.numerics.kernel import inlined, kernel, outlined
from wtmaint.numerics.references import by_reference

ORDER = record(
    vessel=int,
    planned_share=float,  # What a planned job counts for.
    jobs_per_day=float,  # What a running charter is taken to get done.
    patience_days=float,
    max_wait_days=float,
    output=float,
    awaits_departure=bool,  # It is not ordered while it stays on to finish a job.
)


class Settings(NamedTuple):
    decides: bool
    """False where the actions are given."""
    orders: Array
    """[chartered vessel]"""
    thresholds: Floats
    """[chartered vessel, day of the episode]. At 0 it is ordered whether or not jobs wait."""
    in_season: Bools
    """[chartered vessel, day of the year]: whether a long wait or a low output counts."""
    wind_ms: float
    """Service goes out below this."""
    late: Floats
    """[day of the year]: the backlog from which service goes out in any wind."""
    planned_wind_ms: float
    """Planned work is held from this."""
    hold_column: int
    plan: Ints
    """[column]: the action, but for service, the orders and `hold`."""
    last_days: Ints
    """[column]: it is 0 in so many days before the horizon."""
    highest: Ints
    """[column]: the most that it may hold."""
    network: Perceptron = NO_PERCEPTRON


GIVEN_ACTIONS = Settings(
    decides=False,
    orders=np.zeros(0, ORDER),
    thresholds=np.zeros((0, 0)),
    in_season=np.zeros((0, 0), bool),
    wind_ms=0.0,
    late=np.zeros(0),
    planned_wind_ms=0.0,
    hold_column=0,
    plan=np.zeros(0, np.int64),
    last_days=np.zeros(0, np.int64),
    highest=np.zeros(0, np.int64),
)


@dataclass(frozen=True)
class FarmRule:
    """A rule as a policy. The simulator plays its settings inside the kernel."""

    settings: Settings
    words: str

    def __call__(self, observation: Observation) -> Array:
        actions = self.full_actions(observation)
        hold_column = self.settings.hold_column
        is_short = self.settings.planned_wind_ms == np.inf and not any(
            self.settings.plan[hold_column:]
        )
        return actions[:, :hold_column] if is_short else actions

    def full_actions(self, observation: Observation) -> Ints:
        """With all the columns, even those that the rule never uses."""
        actions = np.zeros((len(observation["day"]), len(self.settings.plan)), np.int64)
        _decide_all(self.settings, *as_records(observation), actions)
        return actions


def as_records(observation: Observation) -> tuple[Array, Array, Array, Array]:
    """The day, the fleet, the findings and the readings, with only the observation in them."""
    rows = len(observation["day"])
    today = np.zeros(rows, DAY)
    fleets = np.zeros(observation["can_work"].shape, FLEET)
    no_parts = np.zeros((rows, 0))
    findings = np.zeros(observation.get("defect_found", no_parts).shape, FINDING)
    readings = np.zeros(observation.get("damage", no_parts).shape, READING)
    today["output"] = 1.0
    for records in (today, fleets, findings, readings):
        for name in observation.keys() & set(records.dtype.names or ()):
            records[name] = observation[name]
    return today, fleets, findings, readings


@kernel
def _decide_all(
    rule: Settings, today: Array, fleets: Array, findings: Array, readings: Array, actions: Ints
) -> None:
    signals = np.empty(rule.network.signals)
    factors = np.ones(len(rule.plan))
    for row in range(len(actions)):
        if len(signals) > 0:
            seen = today[row], fleets[row], findings[row], readings[row]
            write_factors(by_reference(rule.network), row, *seen, signals, factors)
        decide(by_reference(rule), today[row], fleets[row], factors, actions[row])


@outlined
def decide(settings: Settings, today: Any, fleets: Array, factors: Floats, action: Ints) -> None:
    """Write today's action."""
    for column in range(len(action)):
        action[column] = 0
        if settings.plan[column] > 0 and today.days_left > settings.last_days[column]:
            number = int(settings.plan[column] * factors[column] + 0.5)
            action[column] = min(max(number, 1), settings.highest[column])
    is_late = today.service_backlog > settings.late[today.day_of_year]
    action[SERVICE_COLUMN] = today.wind_ms < settings.wind_ms * factors[SERVICE_COLUMN] or is_late
    hold = settings.hold_column
    action[hold] = today.wind_ms >= settings.planned_wind_ms * factors[hold]
    for number, order in enumerate(settings.orders):
        fleet = fleets[order.vessel]
        jobs = uncovered_jobs(order, fleet)
        need = jobs * (1 + fleet.longest_wait_days / order.patience_days)
        is_pressing = fleet.longest_wait_days >= order.max_wait_days
        is_pressing |= today.output <= order.output + 1e-9
        is_pressing &= jobs > 0 and settings.in_season[number, today.day_of_year]
        threshold = settings.thresholds[number, today.day] * factors[1 + number]
        action[1 + number] = need >= threshold or is_pressing


@inlined
def uncovered_jobs(order: Any, fleet: Any) -> float:
    """The waiting jobs that no charter is expected to see to."""
    if fleet.charter_starts_in >= 0 or (order.awaits_departure and fleet.stays_on):
        return 0.0
    jobs = fleet.jobs_waiting - (1 - order.planned_share) * fleet.planned_waiting
    if fleet.charter_days_left > 0:
        jobs -= fleet.charter_days_left * order.jobs_per_day
    return float(max(jobs, 0.0))
