"""Agents that were trained outside, and policies with memory."""

import re

import numpy as np
import pandas as pd
import pytest
from sb3_contrib import MaskablePPO, RecurrentPPO
from stable_baselines3 import PPO
from stable_baselines3.common.vec_env import VecNormalize

import wtmaint
from tests.helpers import ROOT, SHORT, problem_of, write
from wtmaint.inputs.yamlfile import to_yaml
from wtmaint.models import MODELS

every_model = pytest.mark.parametrize("model", MODELS)


class Remembers:
    """Plays a rule, and checks that each callable is shown the same rows, step after step."""

    __name__ = "own"

    def __init__(self, rule):
        self.rule = rule
        self.steps = []

    def start(self, episodes):
        first, copies = [], []
        batch = len(self.steps)
        self.steps.append(0)

        def act(seen):
            assert {len(array) for array in seen.values()} == {episodes}
            if not first:
                first.append(seen)
                copies.append({name: array.copy() for name, array in seen.items()})
            elif self.steps[batch] == 1:
                np.testing.assert_equal(first, copies)
            self.steps[batch] += 1
            return self.rule(seen)

        return act


def with_and_without_memory(model):
    problem = problem_of(MODELS[model].example, SHORT[model])
    # Advice starts part of the way into a calendar, so the rule is made for a longer horizon.
    longer = {key: 2 * value for key, value in SHORT[model].items() if key == "years"}
    rule = problem_of(problem.scenario, longer).rule("calendar", {"interval": 3})

    def own(seen):
        return rule(seen)

    return problem, Remembers(rule), own


@every_model
def test_a_policy_with_memory_is_started_for_each_batch_and_sees_whole_episodes(model):
    problem, remembers, plain = with_and_without_memory(model)
    ours, expected = (
        wtmaint.simulate(problem.scenario, policy, episodes=6) for policy in (remembers, plain)
    )
    assert set(remembers.steps) == {problem.steps}
    assert ours["exact"].isna().all()
    for table in ("episodes", "events"):
        pd.testing.assert_frame_equal(ours.tables[table], expected.tables[table])


@pytest.mark.slow
@every_model
def test_a_policy_with_memory_advises(model):
    problem, remembers, plain = with_and_without_memory(model)
    scenario = write("a.yaml", to_yaml(problem.scenario.as_written() | {"episodes": 4}))
    try:
        state = wtmaint.init(str(scenario), state=True)
    except wtmaint.InputError:
        pytest.skip("the model gives no advice")
    ours, expected = (wtmaint.advise(scenario, state, policy=each) for each in (remembers, plain))
    assert max(remembers.steps) <= problem.steps
    for table in ("plan", "budget"):
        pd.testing.assert_frame_equal(ours.tables[table], expected.tables[table])


class EveryNinthWeek:
    def start(self, episodes):
        weeks = np.zeros(episodes, int)

        def act(seen):
            weeks[:] += 1
            return weeks % 9 == 0

        return act


@pytest.mark.slow
@pytest.mark.parametrize("uncertain", [{}, {"inspection.cost": {"low": 1000, "high": 3000}}])
def test_a_counter_scores_as_the_calendar_does_and_is_drawn(uncertain, caplog):
    changes = SHORT["inspection"] | ({"uncertain": uncertain, "draws": 4} if uncertain else {})
    policies = [EveryNinthWeek(), "calendar:interval=9"]
    results = wtmaint.evaluate(
        "inspection/blade-age", policies, set=changes, episodes=40, runs_dir="runs"
    )
    assert results["policy"][0] == "EveryNinthWeek"
    assert results["gain"][1] == results["gain_stderr"][1] == 0
    assert (results.folder / "figures/comparison.png").exists()
    assert "ERROR" not in caplog.text


@pytest.mark.slow
def test_an_agent_advises():
    agent = wtmaint.as_policy(lambda rows: rows[:, -1] > 0.3, "replacement/single")
    state = wtmaint.init("replacement/single", state=True)
    results = wtmaint.advise("replacement/single", state, policy=agent, episodes=50)
    assert "renew" in set(results.tables["plan"]["action"])
    assert results["gain"][1] > 0


def test_solve_refuses_a_policy_with_memory():
    with pytest.raises(wtmaint.InputError, match="no exact value"):
        wtmaint.solve("inspection/blade-age", EveryNinthWeek(), set={"years": 1})


def played_in(env, agent, episodes):
    """The returns of the scored episodes, by the loop that SB3's own manual gives."""
    env.set_options([{"episode": episode} for episode in range(episodes)])
    seen, state, returns, is_over = env.reset(), None, np.zeros(episodes), np.zeros(1)
    while not is_over.any():
        masks = {"action_masks": env.action_masks()} if isinstance(agent, MaskablePPO) else {}
        actions, state = agent.predict(seen, state, deterministic=True, **masks)
        seen, rewards, is_over, _ = env.step(actions)
        returns += rewards
    return returns


@pytest.mark.parametrize(
    ("model", "learner", "network", "observation"),
    [
        *((model, MaskablePPO, "MlpPolicy", "features") for model in MODELS),
        ("inspection", PPO, "MultiInputPolicy", "raw"),
        ("inspection", RecurrentPPO, "MlpLstmPolicy", "features"),
    ],
)
def test_an_agent_scores_what_it_earns_in_its_environment(model, learner, network, observation):
    scenario = wtmaint.load(MODELS[model].example, SHORT[model], episodes=4)
    env = wtmaint.sb3_env(scenario, 4, observation=observation)
    if observation == "features":
        env = VecNormalize(env, norm_reward=False)
    small = {"net_arch": [8]} | ({"lstm_hidden_size": 8} if learner is RecurrentPPO else {})
    agent = learner(network, env, n_steps=8, batch_size=32, n_epochs=1, seed=0, policy_kwargs=small)
    agent.learn(32)
    env.training = False
    results = wtmaint.simulate(scenario, wtmaint.as_policy(agent, scenario), trace=0)
    assert results["policy"][0] == learner.__name__
    scored = scenario.objective.sign * results.tables["episodes"]["objective"].to_numpy()
    assert played_in(env, agent, 4) == pytest.approx(scored, rel=1e-5)


def test_a_callable_gets_the_masks_if_it_asks_and_may_have_memory():
    scenario = wtmaint.load("grouping/farm-3", {"training.age_floor": True}, episodes=9)
    floor = wtmaint.as_policy(lambda _, action_masks: action_masks.argmax(axis=1), scenario)
    results = wtmaint.evaluate(scenario, ["age", floor, "never"])
    assert results["mean"][0] == results["mean"][1] != results["mean"][2]

    blade = wtmaint.load("inspection/blade-age", SHORT["inspection"], episodes=9)
    counter = wtmaint.as_policy(EveryNinthWeek(), blade, name="counter")
    results = wtmaint.evaluate(blade, ["calendar:interval=9", counter])
    assert (results["policy"][1], results["gain"][1]) == ("counter", 0)


def test_an_agent_keeps_its_scales_in_another_scenario():
    def when_old(features):
        return features[:, -1] > 0.3

    policy = wtmaint.as_policy(when_old, "replacement/single")
    lives = ({}, {"components.0.life.scale_months": 20})
    first, second = (wtmaint.solve("replacement/single", policy, set=life) for life in lives)
    assert first["plan"][0] == second["plan"][0] != ""
    assert first["exact"][0] > second["exact"][0]


def test_what_does_not_fit_is_refused():
    agent = PPO("MlpPolicy", wtmaint.sb3_env("replacement/single", 2), n_steps=32)
    policy = wtmaint.as_policy(agent, "replacement/single")
    for call, words in (
        (lambda: wtmaint.as_policy(agent, "replacement/park"), "does not fit"),
        (lambda: wtmaint.as_policy(PPO, "replacement/single"), "is no agent"),
        (lambda: wtmaint.evaluate("replacement/single", agent), "wtmaint.as_policy"),
        (lambda: wtmaint.evaluate("grouping/farm-3", policy), "for the replacement model"),
        (lambda: wtmaint.evaluate("replacement/park", policy), "components is 1 there"),
    ):
        with pytest.raises(wtmaint.InputError, match=words):
            call()


@pytest.mark.slow
def test_the_manuals_maskable_ppo_is_scored_beside_the_optimum():
    program, *others = re.findall(
        r"```python\n(.*?)```", (ROOT / "docs/agents.md").read_text(), re.S
    )
    assert len([line for line in program.splitlines() if line]) <= 10
    names = {}
    exec(program, names)
    never, learned, optimum = names["results"]["exact"]
    assert optimum - 1e-9 <= learned < (never + optimum) / 2
    for block in others:
        exec(block, {})
