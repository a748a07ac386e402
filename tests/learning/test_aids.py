"""Masks, double DQN, the schedules and imitation, which every model can use."""

from pathlib import Path

import numpy as np
import pytest
import torch

import wtmaint
from tests.helpers import SHORT, batch_of, problem_of
from wtmaint.engine.training import Training
from wtmaint.learning import schedules, trainer
from wtmaint.learning.algorithms import build_learner
from wtmaint.learning.replay import Sample
from wtmaint.learning.vecenv import BatchVecEnv
from wtmaint.models import MODELS

FLOORED = {"years": 5, "start": "random", "setup_cost": 5, "training.age_floor": True}
SMALL = {"environments": 32, "batch_size": 256, "validations": 2, "validation_episodes": 50}


def learner_of(algo, changes):
    problem = problem_of("grouping/farm-12", {"training": SMALL} | changes)
    training = problem.scenario.training_for(algo)
    env = BatchVecEnv(problem, training, 0)
    return build_learner(env, training, 0), env


@pytest.mark.slow
@pytest.mark.parametrize("algo", ["ppo", "dqn"])
def test_no_closed_option_is_ever_played_in_exploration_or_otherwise(algo):
    learner, env = learner_of(algo, FLOORED | {"training.exploration_start": 1})
    step, played = env.coach.step, []

    def watched(batch, actions):
        played.append((actions, env.simulator.rule("age", {})(batch.observation)))
        return step(batch, actions)

    env.coach.step = watched
    learner.learn(2048)
    actions, floors = np.hstack(played)
    assert (floors > 0).sum() > 50
    assert (actions >= floors).all()
    assert len(set(actions[floors == 0])) > 8


@pytest.mark.parametrize(("double", "onward"), [(False, 12.0), (True, 3.0)])
def test_the_target_is_the_best_open_option_by_the_right_network(double, onward):
    learner, env = learner_of("dqn", FLOORED | {"training.double": double})
    values = torch.arange(13.0)
    values[0] = 99
    with torch.no_grad():
        for network, biases in (
            (learner.q_net, -torch.arange(13.0)),
            (learner.q_net_target, values),
        ):
            network.q_net[-1].weight.zero_()
            network.q_net[-1].bias.copy_(biases)
    later = env.reset()[:1]
    later[0, -13:] = np.arange(13) >= 3
    ones = np.ones(1, np.float32)
    sample = Sample(None, None, None, 10 * ones, later, 0.5 * ones, ones)
    assert learner.targets(sample).item() == 10 + 0.5 * onward


def test_the_papers_schedules_go_by_the_episode():
    training = Training(
        learning_rate=0.1,
        learning_rate_per_episode=0.5,
        exploration_start=1,
        exploration_end=0.1,
        exploration_decay=0.2,
    )
    assert schedules.learning_rate(training, 10)(0.65) == pytest.approx(0.1 / 8)
    assert schedules.exploration(training, 10)(0.5) == pytest.approx(0.1 + 0.9 / np.e)
    linear = schedules.exploration(Training(exploration_start=0.6, exploration_share=0.1), 10)
    assert [linear(0.95), linear(0.5)] == pytest.approx([0.305, 0.01])


@pytest.mark.slow
@pytest.mark.parametrize(
    ("model", "rule", "algo"),
    [
        ("inspection", "risk:threshold=30", "ppo"),
        ("replacement", "age", "ppo"),
        ("grouping", "priced:share=0.1,trigger=0.05", "dqn"),
        ("crews", "filtered:threshold=5,margin=1,calm=2", "ppo"),
        ("erosion", "threshold:damage=0.3", "dqn"),
        ("farm", "batch:jobs=2,max_wait_days=30", "ppo"),
    ],
)
def test_any_model_can_start_from_one_of_its_rules(model, rule, algo):
    epochs = 150 if model == "farm" else 25  # Fewer than one day in a hundred has an order.
    settings = SMALL | {"imitate": rule, "imitation_steps": 12_000, "imitation_epochs": epochs}
    problem = problem_of(MODELS[model].example, SHORT[model] | {"training": settings})
    name, _, values = rule.partition(":")
    teacher = problem.rule(
        name, {k: float(v) for k, v in (p.split("=") for p in values.split(",") if p)}
    )
    clone = trainer.clone(problem, problem.scenario.training_for(algo), 0, teacher)
    batch, pairs = batch_of(problem, 100), []
    for _ in range(problem.steps):
        seen, actions = batch.observation, teacher(batch.observation)
        pairs.append(
            [clone.encoding.options(seen, answer)[:, 0] for answer in (actions, clone(seen))]
        )
        batch.step(actions)
    taught, learned = np.hstack(pairs)
    by_always_doing_the_usual = 1 - np.bincount(taught).max() / len(taught)
    assert (taught != learned).mean() < 0.3 * by_always_doing_the_usual


@pytest.mark.slow
def test_the_actor_waits_for_the_critic_and_the_clone_has_a_row_and_a_folder(cli):
    training = SMALL | {
        "imitate": "age",
        "imitation_steps": 3000,
        "keep_best": False,
        "steps": 3072,
    }
    changes = {"years": 5, "start": "random", "training": training}
    waiting, moving = (
        wtmaint.train(
            "grouping/farm-1",
            "ppo",
            set=changes | {"training.critic_rollouts": rollouts},
            episodes=50,
            runs_dir="runs",
            figures=False,
        )
        for rollouts in (3, 1)
    )
    assert waiting["policy"].tolist()[-2:] == ["ppo:clone=true", "ppo"]
    assert ["learned" in words for words in waiting["decision"][-2:]] == [False, True]
    assert any("started from a clone of age" in note for note in waiting.notes)
    clone = np.load(waiting.folder / "clone/policy.npz")["weights_0"]
    assert (waiting.saved_policy.arrays["weights_0"] == clone).all()
    assert (moving.saved_policy.arrays["weights_0"] != clone).any()
    names = ["ppo:clone=true", waiting.folder / "clone"]
    again = wtmaint.evaluate("grouping/farm-1", names, set=changes, episodes=50)
    assert again["mean"].tolist() == [waiting["mean"].iloc[-2]] * 2


@pytest.mark.slow
@pytest.mark.parametrize(("model", "algo"), [("erosion", "dqn"), ("crews", "ppo"), ("farm", "ppo")])
def test_priorities_masks_and_a_clone_resume_bit_for_bit(model, algo, monkeypatch):
    monkeypatch.setattr(trainer, "SECONDS_BETWEEN_CAPTURES", 0)
    settings = {"steps": 3072, "rollout_steps": 8, "replay_size": 1000, "critic_rollouts": 7}
    settings |= SMALL | {"imitate": "calendar", "imitation_steps": 500, "keep_best": False}
    problem = problem_of(MODELS[model].example, SHORT[model] | {"training": settings})
    means = {"teacher": problem.rule("calendar", {"interval": 5})}
    training, file, taken = problem.scenario.training_for(algo), Path("checkpoint.npz"), []

    def interrupt(steps):
        taken.append(steps)
        if sum(taken) > 1500:
            raise KeyboardInterrupt

    whole = trainer.learn(problem, training, 3, **means)
    with pytest.raises(KeyboardInterrupt):
        trainer.learn(problem, training, 3, checkpoint_file=file, on_steps=interrupt, **means)
    taken.clear()
    resumed = trainer.learn(problem, training, 3, 1, file, taken.append, **means)
    assert taken[0] > 1000
    np.testing.assert_equal(resumed.network.arrays(), whole.network.arrays())
    np.testing.assert_equal(resumed.first.arrays(), whole.first.arrays())


def test_an_unknown_teacher_and_a_clone_without_one_are_refused(refused):
    assert "Did you mean `priced`?" in refused("train grouping/farm-1 --set training.imitate=price")
    assert "names no rule" in refused("evaluate grouping/farm-1 --policy dqn:clone=true")
    assert "3 turbines at most" in refused("train grouping/farm-12 --set training.imitate=optimal")
