"""Options that a model closes in some states.

The mask travels at the end of each observation, so that SB3's buffers and the checkpoints keep it
unasked. A network never sees it as an input.
"""

import numpy as np
import torch
from gymnasium import spaces
from stable_baselines3.common.torch_layers import BaseFeaturesExtractor

from wtmaint.numerics.arrays import Array

_CLOSED = -1e8  # Finite, so that an entropy's 0 x log 0 stays a number.


class MaskSplitter(BaseFeaturesExtractor):
    """Takes the last `options` columns off an observation; with no mask there are none."""

    def __init__(self, observation_space: spaces.Box, options: int) -> None:
        super().__init__(observation_space, observation_space.shape[0] - options)
        self.closed: torch.Tensor | None = None

    def forward(self, observations: torch.Tensor) -> torch.Tensor:
        if observations.shape[1] == self.features_dim:
            return observations
        self.closed = observations[:, self.features_dim :] == 0
        return observations[:, : self.features_dim]

    def masked(self, scores: torch.Tensor) -> torch.Tensor:
        """The scores for the observations last split, with closed options far below all."""
        return scores if self.closed is None else scores.masked_fill(self.closed, _CLOSED)


def masked(scores: Array, mask: Array) -> Array:
    """The same for NumPy's arrays. A mask with no columns closes nothing."""
    return np.where(mask == 0, np.float32(_CLOSED), scores) if mask.size else scores
