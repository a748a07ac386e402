"""What a network sees, and what it is rewarded with."""

from dataclasses import dataclass

import numpy as np

from wtmaint.authoring import Array, Batch, Floats, Ints, Observation

from .dynamics import Entry


@dataclass(frozen=True)
class FiltersEncoding:
    scales: dict[str, float]
    choices = (2,)

    def features(self, observation: Observation) -> Floats:
        months = np.column_stack([observation["age"], observation["months_left"]])
        return np.tanh(months / self.scales["life"])

    def mask(self, observation: Observation) -> None:
        return None

    def actions(self, observation: Observation, chosen: Ints) -> Array:
        return chosen[:, 0]

    def options(self, observation: Observation, actions: Array) -> Ints:
        return actions.astype(np.int64)[:, None]


@dataclass(frozen=True)
class FiltersCoach:
    reward_scale: float
    first_logits = None

    def step(self, batch: Batch, actions: Array) -> Floats:
        before = _cost(batch)
        batch.step(actions)
        return before - _cost(batch)


def _cost(batch: Batch) -> Floats:
    return batch.ledger[Entry.CHANGE_COST] + batch.ledger[Entry.CLOG_COST]
