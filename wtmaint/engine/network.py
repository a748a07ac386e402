"""Play a trained network, so that using a policy never needs torch."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from wtmaint.engine.abilities import Encoding
from wtmaint.engine.simulator import Observation
from wtmaint.numerics.arrays import Array, Bools, Floats, Ints
from wtmaint.numerics.kernel import inlined, kernel

ACTIVATIONS = ("tanh", "relu")
_ROWS_IN_CACHE = 512
_CLOSE_CALL = 1e-4
"""A lead below this share of a score's size may be single precision's rounding, which is 1e-7."""

Layers = tuple[tuple[Array, Array], ...]
"""The weights, as [input, output], and the bias of each layer."""


@dataclass(frozen=True)
class Network:
    """A perceptron that scores each option, and the policy that takes the best open one.

    It decides in single precision, which takes half the time, and settles close calls in double.
    In single alone, BLAS rounds differently with the size of the batch, often enough to flip a
    decision between `--episodes 100` and `--episodes 1000`.
    """

    encoding: Encoding
    layers: Layers
    activation: str

    def __call__(self, observation: Observation) -> Array:
        features = self.encoding.features(observation)
        mask = self.encoding.mask(observation)
        choices = np.array(self.encoding.choices)
        chosen, is_close = _choose(_closing(self._rough_scores(features), mask), choices)
        if is_close.any():
            scores = self.scores(features[is_close])
            scores = _closing(scores, None if mask is None else mask[is_close])
            chosen[is_close], _ = _choose(scores, choices)
        return self.encoding.actions(observation, chosen)

    def open_scores(self, observation: Observation) -> Floats:
        """[episode, option], with minus infinity for the closed ones."""
        scores = self.scores(self.encoding.features(observation))
        return _closing(scores, self.encoding.mask(observation))

    def scores(self, features: Floats) -> Floats:
        return signals(self.layers, self.activation, features)[-1]

    def _rough_scores(self, features: Floats) -> Floats:
        single = features.astype(np.float32)
        blocks = (single[k : k + _ROWS_IN_CACHE] for k in range(0, len(single), _ROWS_IN_CACHE))
        scores = [signals(self._single_layers, self.activation, block)[-1] for block in blocks]
        return np.concatenate(scores, dtype=float)

    @cached_property
    def _single_layers(self) -> Layers:
        return tuple((w.astype(np.float32), b.astype(np.float32)) for w, b in self.layers)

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


def signals(layers: Layers, activation: str, features: Array) -> list[Array]:
    """The input of each layer, and then the output of the last, which has no activation."""
    activate = _add_and_tanh if activation == "tanh" else _add_and_rectify
    *hidden, (last_weights, last_bias) = layers
    found = [features]
    for weights, bias in hidden:
        found.append(found[-1] @ weights)
        activate(found[-1], bias)
    return [*found, found[-1] @ last_weights + last_bias]


def _closing(scores: Floats, mask: Bools | None) -> Floats:
    return scores if mask is None else np.where(mask, scores, -np.inf)


@kernel
def _choose(scores: Floats, choices: Ints) -> tuple[Ints, Bools]:
    """Each decision's first best option, and whether a row holds a close call."""
    chosen = np.zeros((len(scores), len(choices)), np.int64)
    is_close = np.zeros(len(scores), np.bool_)
    for row in range(len(scores)):
        first = 0
        for decision, options in enumerate(choices):
            best = second = -np.inf
            for option in range(options):
                score = scores[row, first + option]
                second = max(second, min(best, score))
                if score > best:
                    best = score
                    chosen[row, decision] = option
            is_close[row] |= not best - second > _CLOSE_CALL * (1 + abs(best))
            first += options
    return chosen, is_close


@kernel
def _add_and_rectify(signal: Array, bias: Array) -> None:
    for row in range(len(signal)):
        for unit in range(len(bias)):
            signal[row, unit] = max(signal[row, unit] + bias[unit], np.float32(0))


@kernel
def _add_and_tanh(signal: Array, bias: Array) -> None:
    for row in range(len(signal)):
        for unit in range(len(bias)):
            signal[row, unit] = _tanh(signal[row, unit] + bias[unit])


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
