"""What a network sees of the farm, and what it is rewarded with."""

import math
from dataclasses import dataclass

import numpy as np

from wtmaint.engine.simulator import Observation
from wtmaint.lifetimes.renewal import hazard
from wtmaint.models.replacement.dynamics import PARTS, ReplacementBatch
from wtmaint.models.replacement.scenario import ReplacementScenario
from wtmaint.numerics.arrays import Array, Floats, Ints
from wtmaint.renewals.fleet import Fleet


def natural_scales(fleet: Fleet) -> dict[str, float]:
    return {f"life {k}": min(float(life), 1200.0) for k, life in enumerate(fleet.mean_life)}


@dataclass(frozen=True)
class ReplacementEncoding:
    """Option `k` renews all units of the kinds whose bits are set in `k`."""

    scales: dict[str, float]
    unit_kinds: Ints
    horizon: int

    @property
    def choices(self) -> tuple[int, ...]:
        return (2 ** len(self.scales),)

    def features(self, observation: Observation) -> Floats:
        ages, lives = (
            observation["age"],
            np.array([self.scales[f"life {k}"] for k in range(len(self.scales))]),
        )
        left = self.horizon - observation["elapsed"] if self.horizon else np.full(len(ages), np.inf)
        return np.column_stack(
            [
                np.eye(12)[observation["month"] - 1],
                (ages == 0).any(axis=1),  # A failure has paid for this month's trip.
                2 * np.exp(-left / lives.mean()),
                4 * np.log1p(2 * self._by_kind(ages) / lives) - 2.5,
            ]
        )

    def mask(self, observation: Observation) -> None:
        return None

    def actions(self, observation: Observation, chosen: Ints) -> Array:
        return np.asarray(chosen[:, :1] >> self.unit_kinds & 1 > 0)

    def options(self, observation: Observation, actions: Array) -> Ints:
        """A kind is renewed if most of its units are."""
        renewed = np.reshape(actions, observation["age"].shape)
        return (self._by_kind(renewed) >= 0.5) @ (1 << np.arange(len(self.scales)))[:, None]

    def _by_kind(self, values: Array) -> Floats:
        """The mean over each kind's units."""
        firsts = np.searchsorted(self.unit_kinds, np.arange(len(self.scales)))
        sums = np.add.reduceat(values, firsts, axis=1, dtype=float)
        return np.asarray(sums / np.bincount(self.unit_kinds))


class ReplacementCoach:
    """Rewards a month's cost, less that of running to failure, which no action changes."""

    def __init__(self, scenario: ReplacementScenario, fleet: Fleet, expected_costs: bool) -> None:
        self.fleet, self.expected_costs = fleet, expected_costs
        self.hazards = np.array(
            [hazard(part.life, fleet.oldest.max()) for part in scenario.components]
        )
        self.usual = float(
            fleet.size @ (fleet.corrective.mean(axis=1) / fleet.mean_life)[fleet.kind]
        )
        self.reward_scale = (
            float(fleet.size @ fleet.preventive.mean(axis=1)[fleet.kind]) + fleet.setup + self.usual
            or 1.0
        )
        # About once in a life, and all kinds together or one alone rather than any mixture.
        kinds, seldom = len(fleet.mean_life), -math.log(1 + min(fleet.mean_life.mean(), 240))
        odds = [
            0 if k == 0 else 1 if k == 2**kinds - 1 else 1 + k.bit_count() / 2
            for k in range(2**kinds)
        ]
        self.first_logits = [seldom * factor for factor in odds]

    def step(self, batch: ReplacementBatch, actions: Array) -> Floats:
        if not self.expected_costs:
            before = batch.ledger[: len(PARTS)].sum(axis=0)
            batch.step(actions)
            return np.asarray(
                self.usual - (batch.ledger[: len(PARTS)].sum(axis=0) - before) * batch.steps / 12
            )
        fleet, kind, jobs, (elapsed, month, age, *_) = (
            self.fleet,
            batch.units.kind,
            batch.jobs(actions),
            batch.farms,
        )
        cost = (jobs * fleet.preventive[kind, month[:, None] - 1]).sum(axis=1)
        cost += fleet.setup * (jobs.any(axis=1) & (age > 0).all(axis=1))
        risks = self.hazards[kind, np.minimum(age * ~jobs, self.hazards.shape[1] - 1)]
        cost += (risks * fleet.corrective[kind, month[:, None] % 12]).sum(axis=1) * (
            elapsed != fleet.horizon
        )
        batch.step(jobs)
        return np.asarray(self.usual - cost)
