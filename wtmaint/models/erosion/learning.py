"""What a network sees of the turbine, and what it is rewarded with."""

from dataclasses import dataclass

import numpy as np

from wtmaint.engine.simulator import Observation
from wtmaint.models.erosion.dynamics import ACTIONS, FREE, INSPECT, REPAIR, Entry, ErosionBatch
from wtmaint.models.erosion.parameters import INSPECTION, LIGHTEST_REPAIR, Turbine
from wtmaint.models.erosion.solver import attempt_costs, saving
from wtmaint.numerics.arrays import Array, Bools, Floats, Ints
from wtmaint.numerics.kernel import kernel

_PHASES = np.arange(13)[:, None] * (np.pi / 6) * np.array([1, 2])
_SEASONS = np.hstack([np.cos(_PHASES), np.sin(_PHASES)]).T
"""[feature, month from 1]: the first two harmonics of the year."""


@dataclass(frozen=True)
class ErosionEncoding:
    """The paper's five figures, and perhaps the posterior. Times are scaled by the mean rate."""

    scales: dict[str, float]
    choices: tuple[int, ...] = (len(ACTIONS),)

    def features(self, observation: Observation) -> Floats:
        rate = self.scales["rate"]
        months_left = observation["months_left"]
        features = [
            *_SEASONS[:, observation["month"]],
            np.minimum(observation["months_since_repair"] * (rate / 4), 4) - 1,
            np.minimum(months_left * (rate / 50), 2) - 1,
            3 / (1 + months_left * (rate / 3)) ** 2,
            5 * observation["estimate"] - 1.5,
            np.minimum(observation["rate"] / rate, 6) - 1,
        ]
        if self.scales["belief"]:
            features += [
                7 * observation["belief_damage"] - 2,
                20 * observation["belief_damage_sd"] - 1,
                1.5 * np.minimum(observation["belief_rate"] / rate, 8) - 1.5,
                4 * np.minimum(observation["belief_rate_sd"] / rate, 2) - 1,
            ]
        return np.array(features).T

    def mask(self, observation: Observation) -> Bools:
        forced = observation["forced"][:, None]
        return np.asarray((forced == FREE) | (forced == np.arange(len(ACTIONS))))

    def actions(self, observation: Observation, chosen: Ints) -> Array:
        return chosen[:, 0]

    def options(self, observation: Observation, actions: Array) -> Ints:
        return np.where(observation["forced"] == FREE, actions, observation["forced"])[:, None]


class ErosionCoach:
    """The reward is minus the month's cost.

    With the solver's `savings` it is minus the choice's regret in those tables. They are read at
    the true coating and damage, so this reward uses the hidden state.
    """

    first_logits = (0.0, -3.0, -1.5)

    def __init__(self, turbine: Turbine, savings: Array | None) -> None:
        self.savings = savings
        self.inspection_costs = attempt_costs(turbine)[:, INSPECTION].copy()
        repair = turbine.prices[LIGHTEST_REPAIR].sum() + turbine.downtime[:, LIGHTEST_REPAIR].mean()
        self.reward_scale = (float(repair) or 1.0) * (25 if savings is None else 2.5)

    def step(self, batch: ErosionBatch, actions: Array) -> Floats:
        actions = batch.accepted(actions)
        if self.savings is not None:
            regrets = self._regrets(batch, actions, self.savings)
            batch.step(actions)
            return -regrets
        costs = batch.ledger[: len(Entry.parts())]
        before = costs.sum(axis=0)
        batch.step(actions)
        return np.asarray(before - costs.sum(axis=0))

    def _regrets(self, batch: ErosionBatch, actions: Ints, savings: Array) -> Floats:
        observed, hidden = batch.observed, batch.hidden
        saved = _true_savings(savings, observed.months_left, hidden.coating, hidden.damage)
        regrets = np.maximum(saved, 0) - saved * (actions == REPAIR)
        regrets += self.inspection_costs[observed.month - 1] * (actions == INSPECT)
        return np.asarray(regrets * (observed.forced == FREE))


@kernel
def _true_savings(savings: Array, months_left: Ints, coating: Floats, damage: Floats) -> Floats:
    found = np.empty(len(months_left))
    for row in range(len(months_left)):
        found[row] = saving(savings, len(savings) - months_left[row], coating[row], damage[row])
    return found
