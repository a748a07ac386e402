"""The direct search, on a toy whose best weights are known."""

from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest

from wtmaint.engine.abilities import Correctable
from wtmaint.engine.scenario import Objective
from wtmaint.engine.training import Training
from wtmaint.inputs.errors import InputError
from wtmaint.learning import search

BEST = np.array([0.5, -0.3, 0.0])


class Bowl(Correctable):
    """One step, whose cost is the squared miss of a noisy target, plus far more shared noise."""

    steps = 1
    chunk = 1000
    parts = ("cost",)
    rule = searches = trace = encoding = coach = overrides = None

    def __init__(self, objective="cost", size=3):
        self.scenario = SimpleNamespace(seed=0, objective=Objective(objective, "EUR"))
        self.size = size

    def batch(self, episode_keys):
        noise = np.array([np.random.default_rng(key).normal(size=4) for key in episode_keys])
        ledger = np.zeros((1, len(noise)))

        def step(weights):
            misses = ((weights - BEST - 0.2 * noise[:, :3]) ** 2).sum(axis=1)
            ledger[0] = 1000 * noise[:, 3] - self.scenario.objective.sign * misses

        return SimpleNamespace(observation={}, ledger=ledger, step=step)

    def neutral_weights(self, random):
        return np.zeros(self.size)

    def corrected(self, teacher, weights):
        return lambda observation: weights


def learn(toy, threads=1, file=None, on_steps=lambda steps: None, **settings):
    usual = {"steps": 1600, "pairs": 20, "learning_rate": 1.0, "validation_episodes": 100}
    training = Training(algo="search", validations=4, **usual | settings)
    return search.learn(toy, training, 0, threads, file, on_steps, lambda *point: None, None)


@pytest.mark.parametrize("objective", ["cost", "profit"])
def test_it_finds_the_best_weights_through_noise_that_only_pairing_cancels(objective):
    learned = learn(Bowl(objective))
    assert learned.network == pytest.approx(BEST, abs=0.06)
    assert [steps for steps, _ in learned.curve] == [0, 400, 800, 1200, 1600]


def test_it_keeps_the_teacher_if_every_validation_is_worse():
    learned = learn(Bowl(), steps=8, pairs=1, perturbation=10)
    assert learned.kept == 0
    assert not learned.network.any()


def test_threads_and_a_stop_change_no_digit():
    file = Path("checkpoint.npz")
    taken = []

    def interrupt(steps):
        taken.append(steps)
        if sum(taken) > 250:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        learn(Bowl(), file=file, on_steps=interrupt, steps=400)
    taken.clear()
    resumed = learn(Bowl(), threads=3, file=file, on_steps=taken.append, steps=400)
    whole = learn(Bowl(), steps=400)
    assert taken == [240, 40, 40, 40, 40]
    assert resumed.curve == whole.curve
    np.testing.assert_array_equal(resumed.network, whole.network)
    with pytest.raises(InputError, match="does not fit"):
        learn(Bowl(size=4), file=file)


@pytest.mark.parametrize("flag", ["--algo search", "--algo ppo --set training.corrects=true"])
def test_a_model_without_corrections_refuses_them(flag, refused):
    assert "the grouping model cannot" in refused(f"train grouping/farm-1 {flag}")
