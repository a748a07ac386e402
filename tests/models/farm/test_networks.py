"""Networks that correct a rule, and the encoding with a decision for each column."""

import shutil
from pathlib import Path

import gymnasium
import numpy as np
import pytest

import wtmaint
from tests.compatibility.cases import HERE
from tests.helpers import batch_of, problem_of
from wtmaint.engine.montecarlo import play
from wtmaint.inputs.errors import InputError
from wtmaint.learning import search
from wtmaint.models.farm.actions import Column, action_columns
from wtmaint.models.farm.campaign.dials import dials_of
from wtmaint.numerics.keys import Stream
from wtmaint.scenarios.choices import RuleChoice

EVENTFUL = {
    "farm/monitored": {"years": 3, "turbines": 10, "components.3.life.scale_years": 3},
    "farm/wearing": {"years": 3, "components.6.life.scale_years": 2},
}
BRIEF = {"years": 0.5, "turbines": 6, "components.4.rate_per_year": 2, "episodes": 8}
TEACHER = "batch:jobs=3,max_wait_days=100"


def costs(problem, policy):
    return play(problem, policy, 3, Stream.SCORING).parts


@pytest.fixture
def no_rivals(monkeypatch):
    """Tuning the learner's rivals would take most of the time."""
    first = [RuleChoice("on-failure", "on-failure")]
    monkeypatch.setattr(
        "wtmaint.studies.train.fitting_rules", lambda _, role: first if role == "rule" else []
    )


@pytest.mark.parametrize("farm", EVENTFUL)
def test_a_network_starts_as_its_teacher_and_needs_only_the_observation(farm):
    problem = problem_of(farm, EVENTFUL[farm])
    teacher = problem.rule("campaign", {})
    random = np.random.default_rng(0)
    neutral = problem.neutral_weights(random)
    taught = costs(problem, teacher)
    np.testing.assert_array_equal(costs(problem, problem.corrected(teacher, neutral)), taught)

    moved = problem.corrected(teacher, neutral + random.normal(0, 0.3, len(neutral)))
    in_kernel = costs(problem, moved)
    assert (in_kernel != taught).any()
    np.testing.assert_array_equal(costs(problem, lambda seen: moved(seen)), in_kernel)


def test_each_episode_of_a_batch_may_have_weights_of_its_own():
    problem = problem_of("farm/monitored", EVENTFUL["farm/monitored"])
    teacher = problem.rule("campaign", {})
    random = np.random.default_rng(0)
    rows = random.normal(0, 0.3, (3, len(problem.neutral_weights(random))))
    alone = [costs(problem, problem.corrected(teacher, row))[k] for k, row in enumerate(rows)]
    np.testing.assert_array_equal(costs(problem, problem.corrected(teacher, rows)), alone)


def test_the_weights_of_a_small_farm_correct_a_rule_on_a_larger_one():
    small, large = (
        problem_of("farm/monitored", EVENTFUL["farm/monitored"] | {"turbines": turbines})
        for turbines in (10, 25)
    )
    random = np.random.default_rng(0)
    weights = random.normal(0, 0.3, len(small.neutral_weights(random)))
    teacher = large.rule("campaign", {})
    network = large.corrected(teacher, weights)
    in_kernel = costs(large, network)
    assert (in_kernel != costs(large, teacher)).any()
    np.testing.assert_array_equal(costs(large, lambda seen: network(seen)), in_kernel)


def test_threads_and_a_stop_change_no_weight():
    training = {"pairs": 6, "steps": 4 * 12 * 365, "validation_episodes": 2, "keep_best": False}
    changes = EVENTFUL["farm/monitored"] | {"years": 1, "training": training}
    problem = problem_of("farm/monitored", changes)
    settings, teacher = problem.scenario.training_for("search"), problem.rule("campaign", {})

    def learn(threads, file=None, on_validation=lambda steps, value: None):
        lesson = problem, settings, 0, threads, file, lambda steps: None
        return search.learn(*lesson, on_validation, teacher)

    def stop_at_the_end(steps, value):
        if steps == settings.steps:
            raise KeyboardInterrupt

    whole = learn(1)
    assert (whole.network != whole.first).any()
    with pytest.raises(KeyboardInterrupt):
        learn(2, Path("checkpoint.npz"), stop_at_the_end)
    np.testing.assert_array_equal(learn(3, Path("checkpoint.npz")).network, whole.network)


def test_each_option_keeps_or_sets_its_own_column():
    problem = problem_of("farm/monitored", EVENTFUL["farm/monitored"])
    teacher = problem.rule("campaign", {})
    encoding = problem.overrides(teacher)
    seen = batch_of(problem, 2).observation
    column = action_columns(problem.scenario).index(Column("damage", "leading edge"))
    chosen = np.zeros((2, len(encoding.choices)), int)
    chosen[1, column] = 6
    expected = teacher(seen)
    expected[1, column] = 80
    np.testing.assert_array_equal(encoding.actions(seen, chosen), expected)
    np.testing.assert_array_equal(encoding.options(seen, expected), chosen)


def test_a_released_rule_gives_the_released_row_and_it_plays_as_the_whole_one():
    problem = problem_of("farm/wearing", EVENTFUL["farm/wearing"])
    settings = {"jobs": 1, "max_wait_days": 90, "months": 6, "wind_ms": 8, "renew": 50}
    rule = problem.rule("seasonal", settings)
    row = rule(batch_of(problem, 1).observation)[0]
    assert (len(row), row[-1]) == (1 + len(problem.scenario.chartered) + 1, 50)
    short = costs(problem, lambda seen: rule(seen))
    np.testing.assert_array_equal(short, costs(problem, rule.full_actions))


def test_an_environment_has_a_decision_for_each_column_with_condition_or_on_request():
    def spaces(farm, turbines, **training):
        changes = {"years": 1, "turbines": turbines, "training": training}
        env = gymnasium.make("wtmaint/Farm-v0", scenario=farm, set=changes)
        return env.observation_space.shape, env.action_space

    assert spaces("farm/reference", 5) == ((17,), gymnasium.spaces.Discrete(8))
    _, requested = spaces("farm/reference", 5, corrects=True)
    assert len(requested.nvec) == len(action_columns(wtmaint.load("farm/reference")))
    features, decisions = spaces("farm/monitored", 5)
    assert len(decisions.nvec) == len(action_columns(wtmaint.load("farm/monitored")))
    assert spaces("farm/monitored", 20) == (features, decisions)


@pytest.mark.parametrize(
    ("farm", "training", "learner", "teacher", "corrects"),
    [
        ("reference", {}, "search", "campaign", True),
        ("reference", {"algo": "ppo"}, "ppo", "seasonal", True),
        ("reference", {"steps": 20_000}, "ppo", "seasonal", True),
        ("reference", {"learning_rate": 1e-4}, "ppo", "seasonal", True),
        ("reference", {"steps": 20_000, "pairs": 4}, "search", "campaign", True),
        ("reference", {"imitation_steps": 500}, "ppo", "seasonal", False),
        ("reference", {"imitate": "none"}, "ppo", None, False),
        ("reference", {"algo": "dqn"}, "dqn", "seasonal", False),
        ("monitored", {"steps": 20_000}, "search", "campaign", True),
        ("monitored", {"entropy": 0.01}, "ppo", "campaign", True),
    ],
)
def test_the_keys_that_are_given_choose_the_learner(farm, training, learner, teacher, corrects):
    scenario = wtmaint.load(f"farm/{farm}", {"training": training})
    settings = scenario.training_for(scenario.learner)
    assert (settings.algo, settings.teacher, settings.corrects) == (learner, teacher, corrects)


def test_a_teacher_may_be_spelt_out_in_full_though_a_name_must_be_short():
    dials = dials_of(wtmaint.load("farm/monitored"))
    spelling = "campaign:" + ",".join(f"{dial}=1" for dial in dials)
    scenario = wtmaint.load("farm/monitored", {"training.imitate": spelling})
    assert scenario.training.teacher == spelling
    with pytest.raises(InputError, match="must be text of at most 200 characters"):
        wtmaint.load("farm/monitored", {"components.0.name": spelling})


@pytest.mark.slow
@pytest.mark.usefixtures("no_rivals")
def test_the_search_mends_a_poor_teacher():
    """Vessels that cost next to nothing should be ordered long before eight jobs wait."""
    cheap = {"vessels.hlv.day_rate": 100, "vessels.hlv.charter.fee": 0, "years": 2}
    training = {"imitate": "batch:jobs=8,max_wait_days=9999", "algo": "search", "pairs": 8}
    training |= {"steps": 730 * 16 * 15, "validation_episodes": 8, "validations": 1}
    results = wtmaint.train("farm/reference", set=BRIEF | cheap | {"training": training})
    best, taught, _, learned = results["mean"]
    assert learned - best < 0.5 * (taught - best)


@pytest.mark.slow
@pytest.mark.usefixtures("no_rivals")
@pytest.mark.parametrize(
    "training",
    [
        {"algo": "search", "pairs": 4, "perturbation": 2},
        {"algo": "ppo", "corrects": True, "environments": 4, "rollout_steps": 8},
    ],
    ids=["search", "ppo"],
)
def test_a_saved_network_plays_again_and_on_a_farm_of_another_size(training):
    training |= {"imitate": TEACHER, "steps": 64, "keep_best": False, "validation_episodes": 2}
    changes = BRIEF | {"training": training}
    results = wtmaint.train("farm/reference", set=changes, runs_dir="runs", figures=False)
    algo = training["algo"]
    assert results["policy"].tolist()[1:] == [TEACHER, f"{algo}:clone=true", algo]
    _, taught, cloned, learned = results["mean"]
    assert cloned == taught
    assert wtmaint.simulate("farm/reference", results.folder, set=BRIEF)["mean"][0] == learned

    policies = [TEACHER, results.folder / "clone", results.folder]
    larger = wtmaint.evaluate("farm/reference", policies, set=BRIEF | {"turbines": 15})["mean"]
    assert larger[1] == larger[0] > taught
    with pytest.raises(InputError, match="does not fit this scenario"):
        wtmaint.simulate("farm/wearing", results.folder)


@pytest.mark.slow
@pytest.mark.usefixtures("no_rivals")
def test_a_stopped_run_with_a_released_checkpoint_goes_on_as_ppo(cli, monkeypatch):
    """The release trained PPO where today's default is the search."""

    def stop(*arguments):
        raise KeyboardInterrupt

    shutil.copy(HERE / "format-1/farm.yaml", "farm.yaml")
    monkeypatch.setattr("wtmaint.models.farm.scenario.FarmScenario.learner", "search")
    monkeypatch.setattr("wtmaint.learning.search.learn", stop)
    changes = "--set training.environments=4 --set training.batch_size=16 --steps 320"
    with pytest.raises(KeyboardInterrupt):
        cli(f"train farm.yaml {changes} --set training.imitate={TEACHER} --no-figures")
    (work,) = Path().glob("runs/*/work")
    shutil.copy(HERE / "release-0.1/checkpoints/farm-ppo.npz", work / "ppo-seed-0.npz")
    assert cli("train --resume latest").summary["policy"].iloc[-1] == "ppo"
    assert "goes on from step 160" in (work.parent / "log.txt").read_text()
