"""The gradients of SB3's networks, worked out in NumPy on torch's own weights.

These networks are so small that autograd spends most of a step on its bookkeeping. Without it, a
training takes a sixth to two fifths less time. SB3 still builds the networks, collects the steps
and owns the optimiser, and the tests hold both learners' gradients equal to autograd's.
"""

from collections.abc import Iterable, Sequence

import numpy as np
import torch

from wtmaint.engine.network import signals
from wtmaint.learning.masks import masked
from wtmaint.numerics.arrays import Array


class Perceptron:
    """Torch's linear layers with one activation between them. It shares their memory."""

    def __init__(self, modules: Iterable[torch.nn.Module], activation: str) -> None:
        linear = [module for module in modules if isinstance(module, torch.nn.Linear)]
        self.activation = activation
        self.inputs = linear[0].in_features
        self._layers = tuple((m.weight.detach().numpy().T, m.bias.detach().numpy()) for m in linear)
        self._parameters = [tensor for module in linear for tensor in (module.weight, module.bias)]
        sizes = [tensor.numel() for tensor in self._parameters]
        self.gradient = np.zeros(sum(sizes), np.float32)
        """Of all the weights and biases, end to end."""
        pieces = torch.from_numpy(self.gradient).split(sizes)
        self._grads = [piece.view_as(p) for piece, p in zip(pieces, self._parameters, strict=True)]

    def forward(self, observations: Array) -> list[Array]:
        """The input of each layer, and then the output. A mask is not an input."""
        return signals(self._layers, self.activation, observations[:, : self.inputs])

    def open_scores(self, observations: Array) -> Array:
        """The output, with the closed options far below all others."""
        return masked(self.forward(observations)[-1], observations[:, self.inputs :])

    def backward(self, signals: Sequence[Array], slopes: Array) -> None:
        """Set each weight's `grad` by the chain rule, from the loss's slope in each output."""
        ones = np.ones(len(slopes), np.float32)
        for depth in reversed(range(len(self._layers))):
            signal = signals[depth]
            np.matmul(slopes.T, signal, out=self._grads[2 * depth].numpy())
            np.matmul(ones, slopes, out=self._grads[2 * depth + 1].numpy())
            if depth:
                weights, _ = self._layers[depth]
                slopes = np.dot(slopes, weights.T)
                slopes *= 1 - signal * signal if self.activation == "tanh" else signal > 0
        for parameter, grad in zip(self._parameters, self._grads, strict=True):
            parameter.grad = grad


def descend(optimizer: torch.optim.Optimizer, parts: Sequence[Perceptron], limit: float) -> None:
    """Take a step, with the gradient of all the parts cut back to a length of at most `limit`."""
    length = np.sqrt(sum(part.gradient @ part.gradient for part in parts))
    if length > limit:
        for part in parts:
            part.gradient *= limit / length
    optimizer.step()
