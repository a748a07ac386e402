"""A training that release 0.1 left halfway goes on, in every model and with both learners."""

import shutil
from pathlib import Path

import pytest

from tests.compatibility.cases import HERE, RULES
from tests.helpers import problem_of
from wtmaint.learning import trainer

WRITTEN_WITH = {
    "training.imitate": "none",
    "training.keep_best": False,
    "training.environments": 4,
    "training.replay_size": 64,
    "training.steps": 320,
    "training.batch_size": 16,
}


@pytest.mark.slow
@pytest.mark.parametrize("algo", ["ppo", "dqn"])
@pytest.mark.parametrize("model", RULES)
def test_a_released_checkpoint_leads_to_the_undisturbed_network(model, algo):
    problem = problem_of(HERE / f"format-1/{model}.yaml", WRITTEN_WITH)
    training, steps = problem.scenario.training_for(algo), []
    file = Path(shutil.copy(HERE / f"release-0.1/checkpoints/{model}-{algo}.npz", "."))
    resumed = trainer.learn(problem, training, 0, checkpoint_file=file, on_steps=steps.append)
    assert steps[0] == 160
    for name, weights in trainer.learn(problem, training, 0).network.arrays().items():
        # Torch rounds differently on each processor, in single precision.
        assert resumed.network.arrays()[name] == pytest.approx(weights, abs=2e-4)
