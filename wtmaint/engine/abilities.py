"""What a simulator may be able to do as well: give exact values, and be learned from.

A model inherits from the abilities that it has, and the studies ask with `isinstance`.
"""

from abc import abstractmethod
from collections.abc import Mapping, Sequence
from typing import Any, Protocol

import numpy as np
import pandas as pd

from wtmaint.engine.simulator import Observation, Policy, Simulator
from wtmaint.engine.training import Training
from wtmaint.numerics.arrays import Array, Bools, Floats, Ints


class Solvable(Simulator):
    """A model with exact values or a bound. A method returns None where it does not know."""

    def exact(self, policy: Policy) -> float | None:
        """The policy's expected objective, without sampling error."""
        return None

    def quick_exact(self, policy: Policy) -> float | None:
        """The exact value if it takes only a moment, for the many trials of a search."""
        return self.exact(policy)

    def bound(self) -> float | None:
        """The expected objective that no policy can beat."""
        return None

    def bound_is_slow(self) -> bool:
        """Whether `bound` would take many seconds, so that only `solve` should ask for it."""
        return False

    def explain(
        self, policies: Sequence[Policy], summary: pd.DataFrame
    ) -> tuple[pd.DataFrame, list[str]]:
        """The summary of `solve` with any further columns, and sentences about its rows."""
        return summary, []

    def export(self, policy: Policy) -> dict[str, Array] | None:
        """The arrays of a solved policy, which its spelling alone would not bring back."""
        return None

    def restore(self, arrays: Mapping[str, Array]) -> Policy:
        """The policy that `export` gave. Raises ValueError or KeyError for other arrays."""
        raise ValueError("this model saves no solved tables")


def quick_exact(simulator: Simulator, policy: Policy) -> float | None:
    """The policy's exact value, if the simulator can give it in a moment."""
    return simulator.quick_exact(policy) if isinstance(simulator, Solvable) else None


class Encoding(Protocol):
    """How a network sees a problem and acts in it."""

    @property
    def scales(self) -> dict[str, float]:
        """What the features are divided by. A saved network keeps those it learned with."""

    @property
    def choices(self) -> tuple[int, ...]:
        """The number of options in each of a step's decisions, such as one for each crew."""

    def features(self, observation: Observation) -> Floats:
        """[episode, feature]: the network's inputs, each of about unit size."""

    def mask(self, observation: Observation) -> Bools | None:
        """Which options are open, the decisions side by side; None if all are."""

    def actions(self, observation: Observation, chosen: Ints) -> Array:
        """The model's own actions, for a column of chosen options a decision."""

    def options(self, observation: Observation, actions: Array) -> Ints:
        """The inverse of `actions`, for imitation: the nearest options, or -1 if there are none."""


class Coach(Protocol):
    """The model's aids to learning. They change what is learned from, never what is scored."""

    @property
    def reward_scale(self) -> float:
        """What rewards are divided by."""

    @property
    def first_logits(self) -> Sequence[float] | None:
        """The logits from which an untrained policy starts, one for each option."""

    def step(self, batch: Any, actions: Array) -> Floats:
        """Advance the batch, and return each episode's reward; more is better."""


class Learnable(Simulator):
    """A model in which a network can be trained, and which is a Gymnasium environment."""

    @abstractmethod
    def encoding(self, training: Training, scales: dict[str, float] | None = None) -> Encoding:
        """How a network sees the model. `scales` are those of a network that was saved."""

    @abstractmethod
    def coach(self, training: Training) -> Coach:
        """The rewards that a network learns from."""

    def feature_names(self, encoding: Any) -> list[str] | None:
        """A name for each of the features of one of its encodings. With None they are numbered."""
        return None

    def for_learning(self, training: Training) -> "Learnable":
        """The simulator that is learned from. It counts every step, so it has no warm-up."""
        return self


class Correctable(Learnable):
    """A model in which a network can correct a rule, its teacher, in place of copying it.

    Such a network starts as the teacher itself. The scenario must set `has_corrections`.
    """

    @abstractmethod
    def neutral_weights(self, random: np.random.Generator) -> Floats:
        """The few weights that `search` improves, set so that they correct nothing."""

    @abstractmethod
    def corrected(self, teacher: Policy, weights: Floats) -> Policy:
        """The teacher as those weights correct it. Raises ValueError if they do not fit.

        Weights with a row for each episode of a batch give a policy for that batch alone.
        """

    @abstractmethod
    def overrides(self, teacher: Policy) -> Encoding:
        """PPO's encoding, in which the first option of each decision does as the teacher does."""
