"""An encoding as Gymnasium spaces."""

from typing import Any

import numpy as np
from gymnasium import spaces

from wtmaint.engine.abilities import Encoding
from wtmaint.engine.simulator import Observation
from wtmaint.numerics.arrays import Array

_LIMIT = 1e6  # Features are of about unit size; Gymnasium's checker wants finite bounds.


def features(encoding: Encoding, observation: Observation) -> Array:
    return np.ascontiguousarray(encoding.features(observation), np.float32)


def observation_space(width: int) -> spaces.Box:
    return spaces.Box(-_LIMIT, _LIMIT, (width,), np.float32)


def action_space(encoding: Encoding) -> spaces.Space[Any]:
    if len(encoding.choices) == 1:
        return spaces.Discrete(encoding.choices[0])
    return spaces.MultiDiscrete(list(encoding.choices))


def raw_space(observation: Observation) -> spaces.Dict:
    """The named arrays of one episode, each with the whole range of its type."""
    boxes: dict[str, spaces.Space[Any]] = {}
    for name, array in observation.items():
        low, high = (0, 1) if array.dtype == np.bool_ else (-np.inf, np.inf)
        boxes[name] = spaces.Box(low, high, array.shape[1:], array.dtype.type)
    return spaces.Dict(boxes, sort_keys=False)
