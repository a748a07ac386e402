"""What a network sees of the farm, and the rewards that it learns from."""

import math
from dataclasses import dataclass

import numpy as np

from wtmaint.engine.simulator import Observation
from wtmaint.lifetimes.renewal import hazard
from wtmaint.models.replacement.dynamics import Entry, ReplacementBatch
from wtmaint.models.replacement.scenario import ReplacementScenario
from wtmaint.numerics.arrays import Array, Bools, Floats, Ints
from wtmaint.renewals.blocks import failure_costs
from wtmaint.renewals.fleet import Fleet

_PARTS = len(Entry.parts())


def natural_scales(fleet: Fleet) -> dict[str, float]:
    return {f"life {kind}": min(float(life), 1200.0) for kind, life in enumerate(fleet.mean_life)}


@dataclass(frozen=True)
class ReplacementEncoding:
    """Option `k` renews all units of the kinds whose bits are set in `k`."""

    scales: dict[str, float]
    unit_kinds: Ints
    horizon: int

    @property
    def kinds(self) -> int:
        return len(self.scales)

    @property
    def choices(self) -> tuple[int, ...]:
        return (2**self.kinds,)

    def features(self, observation: Observation) -> Floats:
        ages = observation["age"]
        lives = np.array([self.scales[f"life {kind}"] for kind in range(self.kinds)])
        left = self.horizon - observation["elapsed"] if self.horizon else np.full(len(ages), np.inf)
        month = np.eye(12)[observation["month"] - 1]
        trip_is_paid = (ages == 0).any(axis=1)
        nearness_of_end = 2 * np.exp(-left / lives.mean())
        wear = 4 * np.log1p(2 * self._mean_by_kind(ages) / lives) - 2.5
        return np.column_stack([month, trip_is_paid, nearness_of_end, wear])

    def mask(self, observation: Observation) -> None:
        return None

    def actions(self, observation: Observation, chosen: Ints) -> Array:
        return np.asarray(((chosen[:, :1] >> self.unit_kinds) & 1) > 0)

    def options(self, observation: Observation, actions: Array) -> Ints:
        """A kind counts as renewed if at least half of its units are."""
        renewed = np.reshape(actions, observation["age"].shape)
        bits = 1 << np.arange(self.kinds)
        return (self._mean_by_kind(renewed) >= 0.5) @ bits[:, None]

    def _mean_by_kind(self, values: Array) -> Floats:
        firsts = np.searchsorted(self.unit_kinds, np.arange(self.kinds))
        sums = np.add.reduceat(values, firsts, axis=1, dtype=float)
        return np.asarray(sums / np.bincount(self.unit_kinds))


class ReplacementCoach:
    """Rewards what a month saves over the mean cost of running to failure, a constant."""

    def __init__(self, scenario: ReplacementScenario, fleet: Fleet, expected_costs: bool) -> None:
        self.fleet = fleet
        self.expected_costs = expected_costs
        oldest = fleet.oldest.max()
        self._hazards = np.array([hazard(part.life, oldest) for part in scenario.components])
        self._baseline = float(fleet.size @ failure_costs(fleet)[fleet.kind])
        renewing_all = float(fleet.size @ fleet.preventive.mean(axis=1)[fleet.kind]) + fleet.setup
        self.reward_scale = (renewing_all + self._baseline) or 1.0
        self.first_logits = _first_logits(fleet)

    def step(self, batch: ReplacementBatch, actions: Array) -> Floats:
        if self.expected_costs:
            jobs = batch.accepted(actions)
            cost = self._expected_cost(batch, jobs)
            batch.step(jobs)
        else:
            before = batch.ledger[:_PARTS].sum(axis=0)
            batch.step(actions)
            per_year = batch.ledger[:_PARTS].sum(axis=0) - before
            cost = per_year * batch.steps / 12
        return self._baseline - cost

    def _expected_cost(self, batch: ReplacementBatch, jobs: Bools) -> Floats:
        """This month's jobs and their trip, and next month's expected failures."""
        fleet, farms = self.fleet, batch.farms
        kind = batch.units.kind
        this_month = farms.month[:, None] - 1
        next_month = farms.month[:, None] % 12
        cost = (jobs * fleet.preventive[kind, this_month]).sum(axis=1)
        needs_trip = jobs.any(axis=1) & (farms.age > 0).all(axis=1)
        cost += fleet.setup * needs_trip
        age = np.minimum(farms.age * ~jobs, self._hazards.shape[1] - 1)
        failures = (self._hazards[kind, age] * fleet.corrective[kind, next_month]).sum(axis=1)
        return np.asarray(cost + np.where(farms.elapsed == fleet.horizon, 0.0, failures))


def _first_logits(fleet: Fleet) -> list[float]:
    """Start by renewing about once in a life: all kinds or a few, rather than any mixture."""
    once_in_a_life = -math.log(1 + min(fleet.mean_life.mean(), 240))
    all_kinds = 2 ** len(fleet.mean_life) - 1
    mixtures = [once_in_a_life * (1 + option.bit_count() / 2) for option in range(1, all_kinds)]
    return [0.0, *mixtures, once_in_a_life]
