import numpy as np
import pytest
from gymnasium import spaces

from wtmaint.engine.training import Training
from wtmaint.learning.replay import Replay


def memory(size, envs=1, **settings):
    box = spaces.Box(-1e6, 1e6, (1,))
    return Replay(size, box, spaces.Discrete(2), n_envs=envs, training=Training(**settings))


def remember(replay, rewards, actions=1, done=False, timeout=False):
    """The observation is the reward, and the next one is that plus a half."""
    seen = np.array(rewards, np.float32).reshape(-1, 1)
    infos = [{"TimeLimit.truncated": timeout}] * len(seen)
    everywhere = np.ones(len(seen), int)
    replay.add(seen, seen + 0.5, everywhere * actions, seen[:, 0], everywhere * done, infos)


def frequencies(replay, size):
    np.random.seed(0)
    slots = np.concatenate([replay.draw(50).slots for _ in range(800)])
    return np.bincount(slots, minlength=size) / len(slots)


def test_decisions_are_drawn_in_proportion_to_their_errors_to_the_power_alpha():
    replay, errors = memory(6, envs=3, priority_exponent=0.6), np.array([1, -2, 4, 8, 0.5, 0])
    remember(replay, [0, 1, 2])
    assert frequencies(replay, 6) == pytest.approx([1 / 3] * 3 + [0] * 3, abs=0.005)
    remember(replay, [3, 4, 5])
    replay.reprioritise(np.arange(6), errors)
    wanted = (np.abs(errors) + 1e-3) ** 0.6
    found = frequencies(replay, 6)
    assert found == pytest.approx(wanted / wanted.sum(), abs=0.004)
    assert found[5] > 0


@pytest.mark.parametrize("beta", [0, 0.4, 1])
def test_the_weights_undo_the_priorities_to_the_power_beta(beta):
    replay = memory(4, envs=4, priority_exponent=1, priority_correction=beta)
    remember(replay, [0, 1, 2, 3])
    replay.reprioritise(np.arange(4), np.array([1, 2, 4, 8]) - 1e-3)
    sample = replay.draw(3000)
    assert sample.weights == pytest.approx(2.0 ** (-beta * sample.slots))
    if beta == 1:
        assert np.average(sample.returns, weights=sample.weights) == pytest.approx(1.5, abs=0.01)


def test_a_new_decision_takes_the_oldest_ones_place_with_the_highest_priority():
    replay = memory(3, priority_exponent=1)
    for reward in range(3):
        remember(replay, [reward])
    replay.reprioritise(np.array([0, 1, 1]), np.array([0.1, 9, 3]) - 1e-3)
    remember(replay, [7])
    assert frequencies(replay, 3) == pytest.approx(np.array([9, 3, 1]) / 13, abs=0.005)
    assert set(replay.draw(100).returns) == {7, 1, 2}


def test_skip_idle_never_replays_option_zero():
    replay = memory(8, envs=4, skip_idle=True)
    remember(replay, [0, 1, 2, 3], actions=0)
    assert replay.is_empty
    remember(replay, [4, 5, 6, 7], actions=np.array([0, 1, 0, 1]))
    assert set(replay.draw(100).returns) == {5, 7}


def test_returns_stop_at_an_episodes_end_and_at_the_newest_step():
    replay = memory(6, return_steps=3, discount=0.5)
    remember(replay, [99])
    for reward, done, timeout in [
        (1, 0, 0),
        (2, 0, 0),
        (4, 0, 0),
        (8, 1, 0),
        (16, 1, 1),
        (32, 0, 0),
    ]:
        remember(replay, [reward], done=done, timeout=bool(timeout))
    sample = replay.draw(60)
    columns = sample.observations[:, 0], sample.returns, sample.later_observations[:, 0]
    assert set(zip(*columns, sample.discounts, strict=True)) == {
        (1, 3, 4.5, 0.125),
        (2, 6, 8.5, 0),
        (4, 8, 8.5, 0),
        (8, 8, 8.5, 0),
        (16, 16, 16.5, 0.5),
        (32, 32, 32.5, 0.5),
    }


def test_its_state_brings_back_the_same_draws():
    old, new = memory(8, envs=2), memory(8, envs=2)
    for step in range(5):
        remember(old, [step, -step])
        old.reprioritise(np.array([step]), np.array([3.0 * step]))
    for name, array in new.state.items():
        array[...] = old.state[name]
    new.pos, new.full = old.pos, old.full
    samples = []
    for replay in (old, new):
        remember(replay, [8, 9])
        np.random.seed(1)
        samples.append(replay.draw(40))
    np.testing.assert_equal(*map(tuple, samples))
