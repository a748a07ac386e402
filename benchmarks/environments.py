"""The public vector environments, beside the one that wtmaint's own learners use."""

from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

import gymnasium
import numpy as np

import wtmaint
from benchmarks.cases import CASES
from benchmarks.measuring import Figure, benchmark, in_turns

_ENVIRONMENTS = 256
_STEPS = 100
_COSTLY_AIDS = {"stagger", "shaping", "expected_costs", "subtract_income", "commitments"}


@benchmark
def vectors(scratch: Path) -> Iterator[Figure]:
    """All take the same actions from the start of an episode, and work out the masks."""
    from wtmaint.learning.vecenv import BatchVecEnv

    for name, case in CASES.items():
        problem = case.problem({"training.environments": _ENVIRONMENTS})
        scenario = problem.scenario
        # Without these aids, the learners' own environment is at its fastest.
        unaided = dict.fromkeys(_COSTLY_AIDS & type(scenario.training).model_fields.keys(), False)
        own = BatchVecEnv(problem, scenario.training.model_copy(update=unaided), 0)
        vector = gymnasium.make_vec(f"wtmaint/{name.title()}-v0", _ENVIRONMENTS, scenario=scenario)
        for_sb3 = wtmaint.sb3_env(scenario, _ENVIRONMENTS)
        idle = np.zeros(vector.action_space.shape, np.int64)
        works = [
            partial(_play, own, idle, lambda: None),  # Its observation ends with the mask.
            partial(_play, vector, idle, vector.action_masks),
            partial(_play, for_sb3, idle, partial(for_sb3.env_method, "action_masks")),
        ]
        of_own, of_vector, of_sb3 = in_turns(works, 5)
        yield Figure(f"{name}: make_vec", _ENVIRONMENTS * _STEPS / of_vector / 1e3, "k/s")
        yield Figure("  its speed against the learners' own", of_own / of_vector, "", at_least=0.5)
        yield Figure("  the same for sb3_env", of_own / of_sb3, "", at_least=0.5)


def _play(env: Any, actions: np.ndarray, masks: Callable[[], object]) -> None:
    env.reset()
    for _ in range(_STEPS):
        masks()
        env.step(actions)
