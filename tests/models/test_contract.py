"""What holds for every model in the registry."""

import copy
import gc
import json
import os
import pickle
import shutil
import subprocess
import sys
import weakref
from functools import partial
from pathlib import Path

import gymnasium
import numpy as np
import pandas as pd
import pytest
from gymnasium.utils.env_checker import check_env
from stable_baselines3.common.env_checker import check_env as check_env_for_sb3

import wtmaint
from tests.helpers import BRIEFLY, SHORT, batch_of, flags, problem_of, write
from wtmaint.engine import tuning
from wtmaint.engine.model import Model
from wtmaint.engine.montecarlo import play
from wtmaint.engine.statistics import worst
from wtmaint.learning import trainer
from wtmaint.learning.vecenv import BatchVecEnv
from wtmaint.models import MODELS
from wtmaint.numerics.keys import Stream
from wtmaint.scenarios.choices import RuleChoice
from wtmaint.scenarios.loading import bundled_scenarios

pytestmark = pytest.mark.parametrize("model", MODELS)
TINY = {"inspection": {"years": 1}, "grouping": {"turbines": 2}}
"""Smaller still, for kernels that are not compiled."""


def test_its_bundled_scenarios_and_its_template_load_and_read_back(model):
    names = [name for name in bundled_scenarios() if name.startswith(f"{model}/")]
    assert MODELS[model].example in names
    for name in [*names, wtmaint.init(model)]:
        scenario = wtmaint.load(name)
        assert wtmaint.load(scenario.as_written()) == scenario


@pytest.mark.slow
def test_its_environment_passes_both_checkers(model):
    env = gymnasium.make(
        f"wtmaint/{model.title()}-v0", scenario=MODELS[model].example, set=SHORT[model]
    )
    check_env(env.unwrapped, skip_render_check=True)
    check_env_for_sb3(env.unwrapped)


@pytest.mark.slow
def test_its_environment_plays_the_episodes_that_are_scored(model):
    env = gymnasium.make(f"wtmaint/{model.title()}-v0", set=SHORT[model]).unwrapped
    _, info = env.reset(seed=0, options={"episode": 3})
    total, over, never = 0.0, False, env.problem.rule("never", {})
    while not over:
        seen = {name: value[None] for name, value in info["observation"].items()}
        option = env.encoding.options(seen, never(seen)).reshape(env.action_space.shape)
        _, reward, over, _, info = env.step(option[()])
        total += reward
    scored = wtmaint.simulate(MODELS[model].example, "never", set=SHORT[model], episodes=4)
    sign = env.problem.scenario.objective.sign
    assert sign * total == pytest.approx(scored.tables["episodes"]["objective"].iloc[3])


@pytest.mark.slow
def test_an_episode_is_the_same_under_any_threads_and_any_count(model):
    def episodes(count, threads, seed=0):
        results = wtmaint.simulate(
            MODELS[model].example,
            "calendar:interval=9",
            set=SHORT[model],
            episodes=count,
            threads=threads,
            seed=seed,
        )
        return results, results.tables["episodes"]

    count = problem_of(MODELS[model].example, SHORT[model]).chunk + 100
    (one, many), (three, _), (_, few) = episodes(count, 1), episodes(count, 3), episodes(50, 2)
    pd.testing.assert_frame_equal(one, three, check_exact=True)
    pd.testing.assert_frame_equal(many.head(50), few, check_exact=True)
    assert not episodes(count, 2, seed=1)[1].equals(many)
    assert many.iloc[:, 3:].sum(axis=1).to_numpy() == pytest.approx(many["objective"].to_numpy())


@pytest.mark.slow
@pytest.mark.parametrize(
    "command",
    [
        "simulate {} --episodes 50",
        "evaluate {} --episodes 50",
        "sweep-interval {} --from 2 --to 12 --episodes 20",
        "solve {}",
        "sweep {} --vary seed=1,2 --policy never --policy calendar:interval=9 --episodes 50",
        f"train {{}} --steps 4000 --episodes 50 {BRIEFLY}",
        f"train {{}} --algo dqn --steps 2000 --episodes 50 --no-figures {BRIEFLY}",
    ],
    ids=lambda command: command.split()[0],
)
def test_every_command_works_and_plot_redraws_its_figures(model, command, cli, refused):
    line = command.format(f"{MODELS[model].example} {flags(SHORT[model])}")
    if line.startswith("solve") and wtmaint.load(MODELS[model].example).unsolvable():
        assert "Use `evaluate`" in refused(line)
        return
    folder = cli(line).folder
    drawn = {path.name: path.read_bytes() for path in folder.glob("figures/*")}
    assert bool(drawn) != ("--no-figures" in command)
    assert {"run.json", "scenario.yaml", "summary.csv", "log.txt", "report.html"} < {
        p.name for p in folder.iterdir()
    }
    if drawn:
        Path(folder / "figures").rename("before")
        assert cli(f"plot {folder}").status == 0
        assert {path.name: path.read_bytes() for path in folder.glob("figures/*")} == drawn


@pytest.mark.slow
def test_validating_and_refusing_import_neither_numba_nor_torch(model):
    script = (
        "import sys; from wtmaint.cli.main import run;"
        f"assert run(['validate', '{MODELS[model].example}']) == 0;"
        f"assert run(['evaluate', '{MODELS[model].example}', '--policy', 'nonsense']) == 2;"
        "assert not {'numba', 'torch', 'matplotlib'} & sys.modules.keys();"
        f"import gymnasium; gymnasium.spec('wtmaint/{model.title()}-v0')"
    )
    subprocess.run([sys.executable, "-c", script], check=True)


@pytest.mark.slow
def test_a_warm_run_compiles_nothing_and_imports_only_what_it_needs(model, cli):
    line = f"simulate {MODELS[model].example} {flags(SHORT[model])} --episodes 60 --no-figures"
    assert cli(line).status == 0
    unused = {
        "torch",
        "matplotlib",
        *(f"wtmaint.models.{name}" for name in MODELS.keys() - {model}),
    }
    script = f"""
import sys
from numba.core.event import install_recorder
from wtmaint.cli.main import run
with install_recorder("numba:compile") as recorder:
    assert run({line.split()}) == 0
assert not [event.data for _, event in recorder.buffer]
assert not {unused} & sys.modules.keys()
"""
    ended = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert ended.returncode == 0, ended.stderr


def test_its_rules_come_to_the_same_when_played_step_by_step(model):
    problem = problem_of(MODELS[model].example, SHORT[model])
    for rule in MODELS[model].rules:
        if rule.role == "optimum" or rule.unfit(problem.scenario, {}):
            continue
        searches = problem.searches(rule.name, {}).items()
        settings = {key: (s.low + s.high) // 4 + 1 for key, s in searches}
        policy = problem.rule(rule.name, settings)
        scored = problem.for_scoring(policy)
        batch = batch_of(scored, 30)
        for _ in range(scored.steps):
            batch.step(policy(batch.observation))
        played = play(problem, policy, 30, Stream.SCORING)
        assert np.array_equal(played.parts, batch.ledger[: len(problem.parts)].T), rule.name


def test_a_problem_is_freed_at_once_lest_a_sweep_pile_them_up(model, monkeypatch):
    made, build = [], Model.problem

    def noting(*given):
        made.append(weakref.ref(problem := build(*given)))
        return problem

    policy = next((r.name for r in MODELS[model].rules if r.role == "optimum"), "never")
    changes = SHORT[model] | {"turbines": 1} if model == "grouping" else SHORT[model]
    evaluate = partial(wtmaint.evaluate, MODELS[model].example, policy, set=changes, episodes=5)
    evaluate()  # The compiler leaves cycles of its own.
    monkeypatch.setattr(Model, "problem", noting)
    gc.disable()
    try:
        evaluate()
        assert [problem() for problem in made] == [None]
    finally:
        gc.enable()


def test_a_wrong_answer_from_a_policy_is_refused_before_any_kernel_sees_it(model):
    problem = problem_of(MODELS[model].example, SHORT[model])
    batch = batch_of(problem, 5)
    sound = np.asarray(problem.rule("never", {})(batch.observation))
    for wrong in (sound[:-1], sound - 7, sound + 10**6, sound + 0.5, sound * np.nan):
        with pytest.raises(wtmaint.InputError, match="the policy gave"):
            batch.step(wrong)
    for _ in range(problem.steps):
        batch.step(sound)
    with pytest.raises(wtmaint.InputError, match="the episode is over"):
        batch.step(sound)


def test_a_rule_can_be_tuned_for_the_tail(model, monkeypatch):
    problem, tails = problem_of(MODELS[model].example, SHORT[model]), []
    problem.tuning_episodes = 40
    monkeypatch.setattr(tuning, "worst", lambda *given: tails.append(worst(*given)) or tails[-1])
    settings = tuning.tune(problem, "calendar", {}, "cvar95")
    policy = problem.rule("calendar", settings)
    finalists = [tail.mean() for tail in tails if len(tail) == 8]
    assert tuning.merit(problem, policy, 160, Stream.TUNING, "cvar95") == max(finalists)


def environment(model, **changes):
    return gymnasium.make(f"wtmaint/{model.title()}-v0", set=SHORT[model] | changes)


def played_on(env, steps=None):
    """The features and the reward of each step, until the end."""
    rows, is_over = [], False
    while not is_over and len(rows) != steps:
        features, reward, terminated, truncated, _ = env.step(
            env.action_space.start + len(rows) % 2
        )
        rows.append([*features, reward])
        is_over = terminated or truncated
    return rows


@pytest.mark.parametrize("copied", [copy.deepcopy, lambda env: pickle.loads(pickle.dumps(env))])
def test_a_copy_of_its_environment_plays_on(model, copied):
    env = environment(model)
    env.reset(seed=1)
    played_on(env, steps=4)
    assert played_on(copied(env)) == played_on(env)


@pytest.mark.slow
def test_unseeded_environments_meet_different_futures(model):
    envs = gymnasium.make_vec(f"wtmaint/{model.title()}-v0", 2, "sync", set=SHORT[model])
    envs.reset()
    first, second = ([played_on(env) for _ in range(20) if env.reset()] for env in envs.envs)
    assert first != second


def test_a_numbered_episode_depends_on_no_earlier_seed_and_no_aid(model):
    plain = environment(model)
    plain.reset(options={"episode": 17})
    aids = {"training.random_starts": True} if model == "grouping" else {}
    used = environment(model, **aids)
    used.reset(seed=3)
    used.reset(options={"episode": 17})
    assert played_on(used) == played_on(plain)


@pytest.mark.slow
@pytest.mark.parametrize("algo", ["ppo", "dqn"])
def test_a_stopped_training_that_is_copied_or_moved_resumes_to_the_same(
    model, algo, cli, monkeypatch
):
    def files(folder):
        return {path: path.read_bytes() for path in Path(folder).rglob("*") if path.is_file()}

    def stopping(env, step=BatchVecEnv.step_wait):
        if next(Path().glob("runs/*/work/*.npz"), None) and next(steps_left) == 0:
            raise KeyboardInterrupt
        return step(env)

    training = {"steps": 640, "environments": 8, "rollout_steps": 8, "batch_size": 32}
    training |= {"imitation_steps": 64, "validations": 2, "validation_episodes": 5}
    training |= {"replay_size": 200, "keep_best": False}
    scenario = {"extends": MODELS[model].example, "episodes": 5, "training": training}
    # Tuning the learner's rivals would take most of the time.
    never = RuleChoice("never", "never")
    monkeypatch.setattr("wtmaint.studies.train.fitting_rules", lambda *_: [never])
    monkeypatch.chdir(write("project/a.yaml", json.dumps(scenario)).parent)
    command = f"train a.yaml --algo {algo} {flags(SHORT[model])} --no-figures"
    expected = cli(f"{command} --runs-dir ../undisturbed").folder.resolve()
    steps_left = iter(range(45, -1, -1))
    with monkeypatch.context() as patch:
        patch.setattr(trainer, "SECONDS_BETWEEN_CAPTURES", 0)
        patch.setattr(BatchVecEnv, "step_wait", stopping)
        with pytest.raises(KeyboardInterrupt):
            cli(command)

    # One learner's runs folder is copied, and the other's whole project is moved.
    os.chdir("..")
    if algo == "ppo":
        shutil.copytree("project/runs", "runs")
    else:
        os.chdir(shutil.move("project", "moved"))
    original = files("project")
    resumed = cli("train --resume latest").folder
    for name in ("policy.json", "summary.csv", "training.csv"):
        assert (resumed / name).read_text() == (expected / name).read_text()
    assert files("project") == original


@pytest.mark.slow
def test_it_gives_the_same_in_plain_python(model):
    script = f"""
import sys, wtmaint, wtmaint.sites.years, wtmaint.models.erosion.physics
# Plain Python would take minutes to generate decades of weather.
wtmaint.sites.years.GENERATED_YEARS = wtmaint.models.erosion.physics.BANK_YEARS = 1
changes = {SHORT[model] | TINY.get(model, {})}
rules = ["never", "calendar:interval=2"]
results = wtmaint.evaluate({MODELS[model].example!r}, rules, set=changes, episodes=3)
results.tables["episodes"].to_csv(sys.argv[1])
"""
    for name, disabled in (("compiled.csv", "0"), ("plain.csv", "1")):
        command = [sys.executable, "-W", "error::RuntimeWarning", "-c", script, name]
        subprocess.run(command, env=os.environ | {"NUMBA_DISABLE_JIT": disabled}, check=True)
    pd.testing.assert_frame_equal(pd.read_csv("plain.csv"), pd.read_csv("compiled.csv"), rtol=1e-9)
