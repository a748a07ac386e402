from itertools import pairwise
from types import SimpleNamespace

import numpy as np
import pytest

from wtmaint.engine.network import Network


def network_of(layers, activation):
    encoding = SimpleNamespace(choices=(len(layers[-1][1]),))
    return Network.from_arrays(encoding, Network(encoding, layers, activation).arrays(), activation)


@pytest.mark.parametrize(
    ("activation", "function"), [("tanh", np.tanh), ("relu", lambda x: np.maximum(x, 0))]
)
@pytest.mark.parametrize("sizes", [(5, 2), (5, 7, 64, 2)])
def test_scores_are_those_of_a_plain_perceptron(activation, function, sizes):
    draw = np.random.default_rng(0).normal
    layers = [(draw(size=shape), draw(size=shape[1])) for shape in pairwise(sizes)]
    features = signal = draw(size=(5, 100)).T
    for weights, bias in layers:
        signal = function(expected := signal @ weights + bias)
    assert network_of(layers, activation).scores(features) == pytest.approx(expected, abs=1e-11)


def test_tanh_is_right_to_rounding_error_at_any_size():
    values = np.concatenate([np.linspace(-40, 40, 20_001), 10.0 ** np.arange(-200, 300)])[:, None]
    network = network_of([(np.ones((1, 1)), np.zeros(1))] * 2, "tanh")
    np.testing.assert_allclose(network.scores(values), np.tanh(values), rtol=2e-15)


def test_a_bias_of_the_wrong_size_never_reaches_the_kernel():
    with pytest.raises(ValueError, match="differ in size"):
        network_of([(np.ones((1, 3)), np.zeros(9)), (np.ones((3, 2)), np.zeros(2))], "tanh")


def test_a_lead_that_single_precision_cannot_see_still_decides():
    features = np.array([[1.0, 1 + 1e-10, 0.0], [1 + 1e-10, 1.0, 0.0], [0.0, 1.0, 9.0]])
    encoding = SimpleNamespace(
        choices=(3,),
        features=lambda observation: features,
        mask=lambda observation: np.array([[True, True, False]] * 3),
        actions=lambda observation, chosen: chosen[:, 0],
    )
    assert Network(encoding, ((np.eye(3), np.zeros(3)),), "relu")({}).tolist() == [1, 0, 1]
