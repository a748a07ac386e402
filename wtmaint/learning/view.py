"""What an outside agent is shown of a model, and what its choices mean.

The environments and `as_policy` share this, so an agent is scored on what it was trained on.
"""

from typing import Any, Literal, get_args

import numpy as np
from gymnasium import spaces as gym_spaces

from wtmaint.engine.abilities import Learnable
from wtmaint.engine.batches import whole_actions
from wtmaint.engine.memory import rows_of
from wtmaint.engine.simulator import Observation
from wtmaint.engine.training import Training
from wtmaint.inputs.errors import InputError, Place, suggest
from wtmaint.learning import spaces
from wtmaint.numerics.arrays import Array, Bools

Kind = Literal["features", "raw"]
Shown = Any
"""[episode, feature]; or, if the kind is `raw`, the named arrays."""


class View:
    """Its spaces are those of one episode, and its methods take a batch's observation."""

    def __init__(
        self,
        simulator: Learnable,
        training: Training,
        kind: Kind,
        scales: dict[str, float] | None = None,
    ) -> None:
        """`training` chooses the encoding. `scales` are those that an agent has learned with."""
        if kind not in get_args(Kind):
            hint = suggest(str(kind), get_args(Kind))
            raise InputError("there is no such observation", Place(f"observation={kind!r}"), hint)
        self.kind = kind
        self.encoding = simulator.encoding(training, scales)
        self.action_space = spaces.action_space(self.encoding)
        self.observation_space: gym_spaces.Space[Any]
        first = simulator.batch(np.zeros(1, np.uint64)).observation
        if kind == "raw":
            self.observation_space = spaces.raw_space(first)
            self.feature_names = list(first)
            return
        width = self.shown(first).shape[1]
        self.observation_space = spaces.observation_space(width)
        names = simulator.feature_names(self.encoding)
        self.feature_names = names or [f"feature_{column}" for column in range(width)]

    def shown(self, observation: Observation) -> Shown:
        """New arrays, which no later step overwrites."""
        if self.kind == "raw":
            return {name: array.copy() for name, array in observation.items()}
        return spaces.features(self.encoding, observation)

    def masks(self, observation: Observation) -> Bools:
        """[episode, option]: which are open, with a step's decisions side by side."""
        mask = self.encoding.mask(observation)
        if mask is None:
            return np.ones((rows_of(observation), sum(self.encoding.choices)), bool)
        return mask

    def actions(self, observation: Observation, chosen: Array) -> Array:
        """The model's own actions, for an element of the action space in each episode."""
        choices = self.encoding.choices
        what = f"an element of {self.action_space}"
        shape = (rows_of(observation), len(choices))
        options = whole_actions(chosen, shape, 0, max(choices) - 1, what)
        if len(choices) > 1 and (options >= choices).any():
            raise InputError(
                "the policy gave an option that its decision lacks", hint=f"Return {what}."
            )
        return self.encoding.actions(observation, options)


def one_row(shown: Shown, row: int) -> Shown:
    """One episode's part of what is shown."""
    if isinstance(shown, dict):
        return {name: array[row, ...] for name, array in shown.items()}
    return shown[row]
