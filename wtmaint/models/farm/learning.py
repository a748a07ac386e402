"""What PPO and DQN are rewarded with, and the encoding in which one choice sets the whole action.

That encoding is DQN's, and that of a Gymnasium environment without condition. `overrides` has the
one with a decision for each column.
"""

import itertools
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from wtmaint.engine.simulator import Observation
from wtmaint.models.farm.batch import FarmBatch
from wtmaint.models.farm.horizon import EndCharges
from wtmaint.models.farm.parameters import hourly_incomes
from wtmaint.models.farm.policies import calm_ranks, late_backlog
from wtmaint.models.farm.records import Parameters
from wtmaint.models.farm.state import Entry
from wtmaint.numerics.arrays import Array, Bools, Floats, Ints

_RENEWAL_AGES = (0, 50, 65, 80, 100, 125)
_ORDERS = slice(1, -1)
"""The columns of an action that order vessels, between the service and the age for renewals."""


@dataclass(frozen=True)
class FarmEncoding:
    """An option sets all the switches. A vessel can be ordered only for a job that has none."""

    scales: dict[str, float]
    params: Parameters

    @cached_property
    def rows(self) -> Ints:
        """[option]: its action."""
        ages = _RENEWAL_AGES if self.params.renews else (0,)
        return np.array(list(itertools.product(*[(0, 1)] * (1 + len(self.chartered)), ages)))

    @cached_property
    def chartered(self) -> Ints:
        return self.params.chartered

    @cached_property
    def seasons(self) -> tuple[Ints, Floats]:
        return calm_ranks(self.params), late_backlog(self.params)

    @property
    def choices(self) -> tuple[int, ...]:
        return (len(self.rows),)

    @property
    def first_logits(self) -> list[float]:
        """Orders are rare at first."""
        return [-4.0 * orders for orders in self.rows[:, _ORDERS].sum(axis=1).tolist()]

    def features(self, observation: Observation) -> Floats:
        ranks, late = self.seasons
        date = observation["day_of_year"]
        backlog = observation["service_backlog"]
        jobs = observation["jobs_waiting"][:, self.chartered]
        wait = observation["longest_wait_days"][:, self.chartered]
        return np.column_stack(
            [
                np.cos(date * (2 * np.pi / 365)),
                np.sin(date * (2 * np.pi / 365)),
                2 * np.exp(-observation["days_left"] / 200),
                (observation["wind_ms"] - 9) / 2,
                np.tanh(10 * (backlog - late[date])),
                np.log1p(backlog),
                10 * observation["turbines_down"] / self.params.turbines,
                self._can_order(observation),
                4 * np.log1p(jobs / self.scales["jobs"]) - 3,
                np.minimum(wait / 100, 8) - 1,
                4 * np.log1p(wait / 20) - 5,
                ranks[:, date].T / 2 - 2.5,
            ]
        )

    def mask(self, observation: Observation) -> Bools:
        closed = ~self._can_order(observation)
        return np.asarray(closed @ self.rows[:, _ORDERS].T == 0)

    def actions(self, observation: Observation, chosen: Ints) -> Array:
        return np.asarray(self.rows[chosen[:, 0]])

    def options(self, observation: Observation, actions: Array) -> Ints:
        actions = actions[:, : self.rows.shape[1]]
        # The switches must agree if they can, and the age for renewals only breaks ties.
        weights = np.append(np.full(actions.shape[1] - 1, 10_000), 1)
        return np.asarray((np.abs(actions[:, None] - self.rows) @ weights).argmin(axis=1)[:, None])

    def _can_order(self, observation: Observation) -> Bools:
        is_free = (observation["charter_starts_in"] < 0) & (observation["charter_days_left"] == 0)
        return np.asarray((is_free & (observation["jobs_waiting"] > 0))[:, self.chartered])


class FarmCoach:
    """The reward is minus the day's cost.

    With `commitments`, a charter is charged when it is ordered, service is credited when it is
    done, and the fixed costs are left out. None of that uses the hidden lives.
    """

    def __init__(self, charges: EndCharges, first_logits: list[float], commitments: bool) -> None:
        params = charges.params
        self.commitments = commitments
        self.vessels = params.vessels
        self.day_rates = params.hire["day_rate"].mean(axis=0)
        self.hour_of_service = charges.hour_of_service
        self.standing_costs = _standing_costs(params)
        # The scale is a month's income of a tenth of the farm, in the objective's unit.
        scale = 73 * hourly_incomes(params)[: params.turbines].sum() * 365 / params.days
        self.reward_scale = float(scale) or 1.0
        self.first_logits = first_logits

    def step(self, batch: FarmBatch, actions: Array) -> Floats:
        spent = self._committed if self.commitments else _paid
        before = spent(batch)
        standing_costs = self.standing_costs[batch.farms.today["day"]]
        batch.step(actions)
        rewards = before - spent(batch)
        return rewards + standing_costs if self.commitments else rewards

    def _committed(self, batch: FarmBatch) -> Floats:
        """What has been paid, plus what is ordered and not yet paid, less the service done."""
        today = batch.farms.today
        fleet = batch.farms.fleet
        vessels = self.vessels
        is_ordered = fleet["charter_starts_in"] >= 0
        days_left = today["days_left"][:, None]
        days_after_arrival = days_left - fleet["charter_starts_in"]
        days = np.minimum(fleet["charter_days_left"], days_left)
        days += is_ordered * np.clip(days_after_arrival, 0, vessels["charter_days"])
        fees = is_ordered * (days_after_arrival > 0) * vessels["fee"]
        owed = today["escalation"] * ((days * self.day_rates + fees) @ vessels["craft_count"])
        owed -= batch.farms.tasks["hours_done"] @ self.hour_of_service
        # The credit for service takes the place of the charge for its backlog.
        paid = _paid(batch) - batch.ledger[Entry.SERVICE_BACKLOG]
        return np.asarray(paid + today["discount_factor"] * owed)


def _paid(batch: FarmBatch) -> Floats:
    return np.asarray(batch.ledger[: len(Entry)].sum(axis=0))


def _standing_costs(params: Parameters) -> Floats:
    """[day]: what the objective gains whatever the action."""
    calendar = params.calendar
    hire = params.hire
    vessels = params.vessels
    at_hand = (hire["season_days"] > 0) * (vessels["charter_days"] == 0) * vessels["craft_count"]
    bills = (at_hand * (hire["day_rate"] + hire["fee"] + vessels["salaries"])).sum(axis=1)
    bills += sum(calendar[name] for name in ("salaries", "fixed_cost", "port_fee", "retainers"))
    return np.asarray(bills * calendar["escalation"] * calendar["discount_factor"])
