"""Play a trained network, so that using a policy never needs torch."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Self

import numpy as np

from wtmaint.engine.abilities import Encoding
from wtmaint.engine.simulator import Observation
from wtmaint.numerics.arrays import Array, Floats
from wtmaint.numerics.kernel import inlined, kernel

ACTIVATIONS = ("tanh", "relu")
_ROWS_IN_CACHE = 1024


@dataclass(frozen=True)
class Network:
    """A perceptron that scores each option, and the policy that takes the best open one.

    It computes in double precision: in single, BLAS rounds differently with the size of the
    batch, often enough to flip a decision between `--episodes 100` and `--episodes 1000`.
    """

    encoding: Encoding
    layers: tuple[tuple[Floats, Floats], ...]
    activation: str

    def __call__(self, observation: Observation) -> Array:
        scores = self.open_scores(observation)
        decisions = np.split(scores, np.cumsum(self.encoding.choices)[:-1], axis=1)
        chosen = np.stack([decision.argmax(axis=1) for decision in decisions], axis=1)
        return self.encoding.actions(observation, chosen)

    def open_scores(self, observation: Observation) -> Floats:
        """[episode, option], with minus infinity for the closed ones."""
        features = self.encoding.features(observation)
        blocks = range(0, len(features), _ROWS_IN_CACHE)
        scores = np.concatenate([self.scores(features[k : k + _ROWS_IN_CACHE]) for k in blocks])
        if (mask := self.encoding.mask(observation)) is not None:
            scores[~mask] = -np.inf
        return scores

    def scores(self, signal: Floats) -> Floats:
        *hidden, (last_weights, last_bias) = self.layers
        for weights, bias in hidden:
            signal = signal @ weights
            _activate(signal, bias, self.activation == "tanh")
        return signal @ last_weights + last_bias

    def arrays(self) -> dict[str, Array]:
        return {
            f"{name}_{depth}": array
            for depth, layer in enumerate(self.layers)
            for name, array in zip(("weights", "bias"), layer, strict=True)
        }

    @classmethod
    def from_arrays(cls, encoding: Encoding, arrays: Mapping[str, Array], activation: str) -> Self:
        layers = tuple(
            (arrays[f"weights_{depth}"].astype(float), arrays[f"bias_{depth}"].astype(float))
            for depth in range(max(1, len(arrays) // 2))
        )
        if activation not in ACTIVATIONS or layers[-1][1].shape != (sum(encoding.choices),):
            raise ValueError("the network does not fit this model's actions")
        if any(weights.ndim != 2 or bias.shape != weights.shape[1:] for weights, bias in layers):
            raise ValueError("a layer's weights and bias differ in size")
        return cls(encoding, layers, activation)


@kernel
def _activate(signal: Floats, bias: Floats, is_tanh: bool) -> None:
    """Add a hidden layer's bias and apply its activation, in place."""
    for row in range(len(signal)):
        for unit in range(len(bias)):
            value = signal[row, unit] + bias[unit]
            signal[row, unit] = _tanh(value) if is_tanh else max(value, 0.0)


@inlined
def _tanh(value: float) -> float:
    """tanh, to rounding error. NumPy's own takes several times as long as the layer's product.

    Lambert's continued fraction gives it for an eighth of the value, which is doubled three times.
    """
    eighth = min(max(value, -20.0), 20.0) / 8
    square = eighth * eighth
    above = eighth * (135135 + square * (17325 + square * (378 + square)))
    below = 135135 + square * (62370 + square * (3150 + square * 28))
    for _ in range(3):
        above, below = 2 * above * below, above * above + below * below
    return above / below
