"""A training that release 0.1 left halfway goes on, in every model and with both learners."""

import shutil
from pathlib import Path

import numpy as np
import pytest

from tests.compatibility.cases import HERE, RULES
from tests.helpers import problem_of
from wtmaint.learning import checkpoint, trainer
from wtmaint.learning.algorithms import build_learner
from wtmaint.learning.vecenv import BatchVecEnv
from wtmaint.output.archive import read_archive

WRITTEN_WITH = {
    "training.imitate": "none",
    "training.keep_best": False,
    "training.environments": 4,
    "training.replay_size": 64,
    "training.steps": 320,
    "training.batch_size": 16,
}
RELEASED_DEFAULTS = {"erosion": {"training.return_steps": 3}}
"""Those that have changed since, as docs/upgrading.md gives them."""


@pytest.mark.slow
@pytest.mark.parametrize("algo", ["ppo", "dqn"])
@pytest.mark.parametrize("model", [model for model in RULES if model != "farm"])
def test_a_released_checkpoint_leads_to_the_undisturbed_network(model, algo, caplog):
    settings = WRITTEN_WITH | RELEASED_DEFAULTS.get(model, {})
    problem = problem_of(HERE / f"format-1/{model}.yaml", settings)
    training, steps = problem.scenario.training_for(algo), []
    file = Path(shutil.copy(HERE / f"release-0.1/checkpoints/{model}-{algo}.npz", "."))
    resumed = trainer.learn(problem, training, 0, checkpoint_file=file, on_steps=steps.append)
    assert steps[0] == 160
    assert "new episodes" not in caplog.text
    for name, weights in trainer.learn(problem, training, 0).network.arrays().items():
        # Torch rounds differently on each processor, in single precision.
        assert resumed.network.arrays()[name] == pytest.approx(weights, abs=2e-4)


@pytest.mark.slow
@pytest.mark.parametrize("algo", ["ppo", "dqn"])
def test_a_released_farm_training_goes_on_from_its_weights_in_new_episodes(algo, caplog):
    problem = problem_of(HERE / "format-1/farm.yaml", WRITTEN_WITH)
    training = problem.scenario.training_for(algo)
    file = Path(shutil.copy(HERE / f"release-0.1/checkpoints/farm-{algo}.npz", "."))
    facts, arrays = read_archive(file)
    env = BatchVecEnv(problem, training, 0)
    learner = build_learner(env, training, 0)
    checkpoint.restore(learner, env, facts, arrays)
    for name, weights in learner.policy.state_dict().items():
        np.testing.assert_array_equal(weights.numpy(), arrays[f"weights.{name}"])

    steps = []
    resumed = trainer.learn(problem, training, 0, checkpoint_file=file, on_steps=steps.append)
    assert steps[0] == 160
    assert sum(steps) == resumed.curve[-1][0] == 320
    assert caplog.text.count("new episodes") == 1
