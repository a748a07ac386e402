import numpy as np
import pytest

from wtmaint.engine.batches import ArrayBatch
from wtmaint.engine.budgets import EpisodeBudget
from wtmaint.engine.tracing import Rows, each_step


class Counters(ArrayBatch):
    """Each episode adds its action, of at most 2, to a total."""

    def __init__(self):
        self.total = np.zeros(2, int)
        super().__init__({"total": self.total, "episode_key": np.arange(2)}, ["total"], 1)

    def accepted(self, actions):
        return np.minimum(actions, 2)

    def step(self, actions):
        self.total += self.accepted(actions)


def test_each_step_is_taken_once_whether_or_not_its_outcome_is_recorded():
    batch, rows = Counters(), Rows()
    for step in each_step(batch, lambda observation: np.array([1, 5]), 4):
        before = batch.total.copy()
        if step.number % 2:
            step.take()
            rows.add(before=before, step=step.number, action=step.actions, after=batch.total.copy())
    assert batch.total.tolist() == [4, 8]
    assert rows.table().to_dict("list") == {
        "before": [1, 2, 3, 6],
        "step": [1, 1, 3, 3],
        "action": [1, 2, 1, 2],
        "after": [2, 4, 4, 8],
    }


@pytest.mark.parametrize(
    ("work", "rounds_up", "episodes"),
    [(30, False, 3), (30, True, 4), (25, True, 4), (1, False, 10), (1000, False, 2)],
)
def test_a_budget_buys_episodes_within_its_limits(work, rounds_up, episodes):
    assert EpisodeBudget(100, fewest=2, most=10, rounds_up=rounds_up).episodes(work) == episodes
