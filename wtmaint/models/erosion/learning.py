"""What a network sees of the turbine, and what it is rewarded with."""

from dataclasses import dataclass

import numpy as np

from wtmaint.engine.simulator import Observation
from wtmaint.models.erosion.dynamics import FREE, INSPECT, PARTS, REPAIR, ErosionBatch
from wtmaint.models.erosion.parameters import Turbine
from wtmaint.models.erosion.solver import attempt_costs, saving
from wtmaint.numerics.arrays import Array, Bools, Floats, Ints
from wtmaint.numerics.kernel import kernel

_PHASES = np.arange(13)[:, None] * (np.pi / 6) * np.array([1, 2])
_SEASONS = np.hstack([np.cos(_PHASES), np.sin(_PHASES)]).T


@dataclass(frozen=True)
class ErosionEncoding:
    scales: dict[str, float]
    choices: tuple[int, ...] = (3,)

    def features(self, observation: Observation) -> Floats:
        rate, left = self.scales["rate"], observation["months_left"]
        features = np.empty((13 if self.scales["belief"] else 9, len(left)))
        features[:4] = _SEASONS[:, observation["month"]]
        features[4] = np.minimum(observation["months_since_repair"] * (rate / 4), 4) - 1
        features[5] = np.minimum(left * (rate / 50), 2) - 1
        features[6] = 3 / (1 + left * (rate / 3)) ** 2
        features[7] = 5 * observation["estimate"] - 1.5
        features[8] = np.minimum(observation["rate"] / rate, 6) - 1
        if self.scales["belief"]:
            features[9] = 7 * observation["belief_damage"] - 2
            features[10] = 20 * observation["belief_damage_sd"] - 1
            features[11] = 1.5 * np.minimum(observation["belief_rate"] / rate, 8) - 1.5
            features[12] = 4 * np.minimum(observation["belief_rate_sd"] / rate, 2) - 1
        return features.T

    def mask(self, observation: Observation) -> Bools:
        forced = observation["forced"][:, None]
        return np.asarray((forced == FREE) | (forced == np.arange(3)))

    def actions(self, observation: Observation, chosen: Ints) -> Array:
        return chosen[:, 0]

    def options(self, observation: Observation, actions: Array) -> Ints:
        return np.where(observation["forced"] == FREE, actions, observation["forced"])[:, None]


class ErosionCoach:
    """With the bound's `savings`, the reward is minus a choice's regret in its tables."""

    first_logits = (0.0, -3.0, -1.5)

    def __init__(self, turbine: Turbine, savings: Array | None) -> None:
        self.savings, self.inspections = savings, attempt_costs(turbine)[:, 0].copy()
        repair = float(turbine.prices[1].sum() + turbine.downtime[:, 1].mean()) or 1.0
        self.reward_scale = repair * (2.5 if savings is not None else 25)

    def step(self, batch: ErosionBatch, actions: Array) -> Floats:
        before, taken = batch.ledger[: len(PARTS)].sum(axis=0), batch.taken(actions)
        if self.savings is None:
            batch.step(taken)
            return np.asarray(before - batch.ledger[: len(PARTS)].sum(axis=0))
        sight, hidden = batch.sight, batch.hidden
        saved = _savings(self.savings, sight.months_left, hidden.coating, hidden.damage)
        regrets = np.maximum(saved, 0) - saved * (taken == REPAIR)
        regrets += self.inspections[sight.month - 1] * (taken == INSPECT)
        regrets *= sight.forced == FREE
        batch.step(taken)
        return np.asarray(-regrets)


@kernel
def _savings(savings: Array, left: Ints, coating: Floats, damage: Floats) -> Floats:
    found = np.empty(len(left))
    for row in range(len(left)):
        found[row] = saving(savings, len(savings) - left[row], coating[row], damage[row])
    return found
