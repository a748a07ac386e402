"""What a network sees of the farm, and what it is rewarded with."""

import itertools
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from wtmaint.engine.simulator import Observation
from wtmaint.models.farm.dynamics import PARTS, FarmBatch
from wtmaint.models.farm.parameters import Layout
from wtmaint.models.farm.policies import calm_ranks, late_backlog
from wtmaint.numerics.arrays import Array, Bools, Floats, Ints

_RENEWAL_AGES = (0, 50, 65, 80, 100, 125)
_ORDERS = slice(1, -1)
"""The columns of an action that order vessels, between the service and the age for renewals."""


@dataclass(frozen=True)
class FarmEncoding:
    """An option sets all the switches. A vessel can be ordered only for a job that has none."""

    scales: dict[str, float]
    layout: Layout

    @cached_property
    def rows(self) -> Ints:
        """[option]: its action."""
        ages = _RENEWAL_AGES if self.layout.vessels["renews"].any() else (0,)
        return np.array(list(itertools.product(*[(0, 1)] * (1 + len(self.chartered)), ages)))

    @cached_property
    def chartered(self) -> Ints:
        return np.flatnonzero(self.layout.vessels["charter_days"])

    @cached_property
    def seasons(self) -> tuple[Ints, Floats]:
        return calm_ranks(self.layout), late_backlog(self.layout)

    @property
    def choices(self) -> tuple[int, ...]:
        return (len(self.rows),)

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
                10 * observation["turbines_down"] / self.layout.turbines,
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

    def __init__(self, layout: Layout, options: Ints, commitments: bool) -> None:
        terms, vessels = layout.terms[0], layout.vessels
        self.commitments = commitments
        self.vessels = vessels
        self.hour_of_service = terms["service_parts"] + terms["mean_income"]
        is_own = vessels["charter_days"] == 0
        own_vessels = (vessels["number"] * vessels["day_rate"]) @ is_own
        self.daily_fixed_cost = terms["salaries"] + own_vessels
        # The scale is a month's income of a tenth of the farm, in the objective's unit.
        scale = 73 * terms["mean_income"] * layout.turbines * 365 / layout.days
        self.reward_scale = float(scale) or 1.0
        self.first_logits = (-4.0 * options[:, _ORDERS].sum(axis=1)).tolist()

    def step(self, batch: FarmBatch, actions: Array) -> Floats:
        spent = self._committed if self.commitments else _paid
        before = spent(batch)
        discount_factor = batch.farms.today["worth"].copy()
        batch.step(actions)
        rewards = before - spent(batch)
        if self.commitments:
            rewards += discount_factor * self.daily_fixed_cost
        return rewards

    def _committed(self, batch: FarmBatch) -> Floats:
        """What has been paid, plus what is ordered and not yet paid, less the service done."""
        today, fleet, vessels = batch.farms.today, batch.farms.fleet, self.vessels
        is_ordered = fleet["charter_starts_in"] >= 0
        days_left = today["days_left"][:, None]
        days_after_arrival = days_left - fleet["charter_starts_in"]
        days = np.minimum(fleet["charter_days_left"], days_left)
        days += is_ordered * np.clip(days_after_arrival, 0, vessels["charter_days"])
        fees = is_ordered * (days_after_arrival > 0) * vessels["fee"]
        owed = (days * vessels["day_rate"] + fees) @ vessels["number"]
        owed -= today["service_done"] * self.hour_of_service
        # The credit for service takes the place of the last part, the charge for its backlog.
        paid = batch.ledger[: PARTS.index("service_backlog")].sum(axis=0)
        return np.asarray(paid + today["worth"] * owed)


def _paid(batch: FarmBatch) -> Floats:
    return np.asarray(batch.ledger[: len(PARTS)].sum(axis=0))
